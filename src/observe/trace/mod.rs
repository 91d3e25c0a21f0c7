//! The tracer, at the level of ports or of instructions.

mod boxes;
mod failures;
mod instructions;
mod step;
mod terms;
mod tracer;

pub use failures::{Failure, deepest_failure, watch_failures};
pub use step::{InstructionStep, Port, PortStep, Step};
pub use tracer::{Level, Listener, Reply, Tracer};
