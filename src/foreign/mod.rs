//! Predicates written in C, against the source interface that SWI-Prolog documents.
//!
//! | module | job |
//! |---|---|
//! | `header` | writes `SWI-Prolog.h`, from `template.h` and the list of functions |
//! | `library` | opens a shared library, and fills its table of functions |
//! | `predicates` | defines and runs the predicates that a library registers |
//! | `call` | one running C function: its term handles and its pending exception |
//! | `terms`, `text`, `queries`, `errors` | the functions that C calls |
//! | `quick` | the common cases of the busiest of them |
//! | `function`, `types` | how those are declared, and their C types |
//!
//! A library refers to no symbol of the engine. It calls through a table that the header defines
//! and the loader fills, so it needs no linker flag and works with any build of the host.
//!
//! Nothing unwinds through C. A function that meets an exception, a limit or a panic notes it and
//! returns failure, and the machine throws it once the C predicate has returned.
#![allow(unsafe_code)]

#[macro_use]
mod function;

mod call;
mod errors;
mod header;
mod library;
mod predicates;
mod queries;
mod quick;
mod state;
mod terms;
mod text;
mod types;

pub use header::header;
pub use library::load;

/// Every function in the table.
fn functions() -> impl Iterator<Item = &'static function::Function> {
    let chapters = [
        terms::FUNCTIONS,
        text::FUNCTIONS,
        queries::FUNCTIONS,
        errors::FUNCTIONS,
        predicates::FUNCTIONS,
    ];
    chapters.into_iter().flatten()
}
