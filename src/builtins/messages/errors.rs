//! The sentence for an exception.

use crate::machine::Machine;
use crate::syntax::WriteOptions;
use crate::term::{Atom, Cell};

/// What an exception means, for a person. It runs no Prolog code.
pub fn describe(m: &mut Machine, ball: Cell) -> String {
    let options = WriteOptions {
        max_depth: 12,
        ..WriteOptions::writeq()
    };
    let text = m.writer(Atom::USER).text(ball, &options);
    format!("unhandled exception: {}", text.unwrap_or_default())
}
