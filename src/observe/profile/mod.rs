//! The two profilers: exact counts by predicate, clause, call site and opcode; and samples of CPU time.

mod contexts;
mod flames;
mod known_clauses;
mod opcodes;
mod profiler;
mod reader;
mod report;
mod sampler;
mod samples;
mod sites;
mod summary;
mod ticker;

pub use flames::FlameFrame;
pub use profiler::Profiler;
pub use report::{
    CallArc, ClauseProfile, Collections, Counts, LeftChoicePoint, PredicateProfile, Profile, Stack,
};
pub use sampler::Sampler;
pub use samples::{SampledArc, SampledClause, SampledPredicate, Samples};
