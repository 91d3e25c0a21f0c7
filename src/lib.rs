//! A small, fast, embeddable WAM Prolog engine.

mod api;
mod arith;
mod builtins;
mod compile;
mod flags;
mod io;
mod machine;
mod program;
mod settings;
mod syntax;
mod term;

pub use api::{
    Answer, Builder, Consulted, Each, Engine, Error, ErrorKind, FromTerm, Handle, HostFn,
    InterruptHandle, IntoTerm, Predicate, Query, Reply, Result, Scope, SourceText, Term, View,
};
pub use builtins::messages::{Diagnostic, Severity};
pub use flags::Dialect;
pub use num_bigint::BigInt;
pub use settings::{Collector, Indexing, Settings};
