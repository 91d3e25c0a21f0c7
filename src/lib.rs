//! A small, fast, embeddable WAM Prolog engine.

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
