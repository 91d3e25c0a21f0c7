//! The tracer, at the level of ports or of instructions.

mod boxes;
mod instructions;
mod step;
mod terms;
mod tracer;

pub use step::{InstructionStep, Port, PortStep, Step};
pub use tracer::{Level, Listener, Tracer};
