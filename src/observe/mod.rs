//! Profiles, traces and disassembly, made from the machine's hooks and the table of instructions.
//!
//! The machine has no stack of calls: last calls leave nothing behind, and backtracking revives
//! calls that have exited. So each observer saves its current call in a
//! [`Shadow`](shadow::Shadow) stack beside each frame and choice point, and restores it on a
//! return or on backtracking.

mod disassembly;
mod excerpt;
pub mod goals;
pub mod last_calls;
mod names;
mod operands;
pub mod profile;
mod shadow;
pub mod trace;

pub use disassembly::disassemble;
pub use names::{Pattern, Source, definition, is_internal, is_library, predicate_name};
