//! Profiles, traces and disassembly, made from the machine's hooks and the table of instructions.
//!
//! The machine has no stack of calls: last calls leave nothing behind, and backtracking revives
//! calls that have exited. So each observer saves its current call in a
//! [`Shadow`](shadow::Shadow) stack beside each frame and choice point, and restores it on a
//! return or on backtracking.

pub mod callers;
mod disassembly;
mod excerpt;
pub mod goals;
pub mod last_calls;
mod machine_code;
mod names;
mod operands;
pub mod profile;
mod shadow;
pub mod sources;
pub mod trace;

pub use disassembly::disassemble;
pub use machine_code::disassemble_machine_code;
pub use names::{Pattern, Source, is_internal, predicate_name};
