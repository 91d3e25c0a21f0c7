//! A small, fast, embeddable WAM Prolog engine.

mod flags;
mod term;
