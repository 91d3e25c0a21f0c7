//! A small, fast, embeddable WAM Prolog engine.

mod arith;
mod flags;
mod syntax;
mod term;
