//! Control that the emulator's loop does not do by itself: cuts that run cleanup handlers,
//! exceptions, all-solutions bags, calling contexts, continuations, tabled calls, and queries from Rust.

mod contexts;
mod continuations;
mod cut;
mod exceptions;
mod owners;
mod query;
mod retry;
mod sites;
mod solutions;
mod standing;
mod tabled;

pub use query::{Bindings, Queries, Query};
pub use retry::RetryPoint;
pub use sites::Sites;
pub use solutions::Bags;
pub use standing::Ending;
