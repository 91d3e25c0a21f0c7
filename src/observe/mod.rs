//! Profiles, traces and disassembly, made from the machine's hooks and the table of instructions.
//!
//! The machine has no stack of calls: last calls leave nothing behind, and backtracking revives
//! calls that have exited. So each observer keeps its idea of where the program is in a
//! [`Shadow`](shadow::Shadow) of the frames and choice points, and takes it back from there.

mod disassembly;
mod excerpt;
mod names;
mod operands;
pub mod profile;
mod shadow;
pub mod trace;

pub use disassembly::disassemble;
pub use names::{Pattern, Source};
