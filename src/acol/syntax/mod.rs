//! From Acol text to a [`Program`], in one pass and without recursion.
//!
//! Nothing here refers to the rest of the crate, so a fuzz target can include this file by path.

pub mod ast;
pub mod error;
mod expression;
mod inputs;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;

pub use ast::{Env, Expression, Node, Operator, Program, Statement};
pub use inputs::parse_input;
pub use parser::parse;
