//! Control that the emulator's loop does not do by itself: cuts that run cleanup handlers,
//! exceptions, all-solutions bags, calling contexts, and queries from Rust.

mod contexts;
mod cut;
mod exceptions;
mod owners;
mod query;
mod solutions;

pub use query::{Bindings, Queries, Query};
pub use solutions::Bags;
