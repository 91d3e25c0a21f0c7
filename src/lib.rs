//! A small, fast, embeddable WAM Prolog engine.

mod arith;
mod flags;
mod io;
mod syntax;
mod term;
