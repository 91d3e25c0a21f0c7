//! Prolog text: the lexer, the reader, the writer and the operators they share.
//!
//! With the `iso` flag both directions follow ISO 13211-1 and its corrigenda to
//! the letter; without it they follow SWI-Prolog. Nothing here uses native recursion.

pub mod chars;
mod clause_end;
mod error;
mod lexer;
mod numbers;
mod operators;
mod parser;
mod quoted;
mod reader;
mod spelling;
mod variables;
mod words;
mod write_options;
mod writer;

#[cfg(test)]
mod tests;

pub use clause_end::ClauseEnd;
pub use error::{Position, SyntaxError, caret, excerpt};
pub use numbers::{format_float, parse_number};
pub use operators::{Fixity, MAX_PRIORITY, Operator, Operators, Scope, Specifier};
pub use reader::Reader;
pub use spelling::{numbered_variable, quote_atom};
pub use variables::Variable;
pub use words::{Word, words};
pub use write_options::WriteOptions;
pub use writer::Writer;

use crate::flags::Flags;

/// The priority of an argument or a list element.
pub const ARGUMENT_PRIORITY: u16 = 999;

/// All that decides how text and terms correspond at one place in a program.
#[derive(Clone, Copy)]
pub struct Syntax<'a> {
    pub operators: &'a Operators,
    pub scope: Scope,
    pub flags: Flags,
}
