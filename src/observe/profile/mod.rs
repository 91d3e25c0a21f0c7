//! The profiler: exact counts by predicate, clause, call site and opcode.

mod contexts;
mod opcodes;
mod profiler;
mod report;
mod sites;
mod summary;

pub use profiler::Profiler;
pub use report::{
    CallArc, ClauseProfile, Collections, Counts, LeftChoicePoint, PredicateProfile, Profile, Stack,
};
