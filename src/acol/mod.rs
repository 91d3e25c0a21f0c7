//! Acol, the small imperative language whose interpreters minilog compares.
//!
//! This module belongs to the binary: the engine knows nothing of it.

pub mod bytes;
pub mod dispatch;
pub mod files;
pub mod generate;
mod host;
pub mod native;
pub mod predicates;
pub mod print;
pub mod samples;
pub mod syntax;
pub mod term;
#[cfg(test)]
mod tests;
pub mod transfer;
