//! Checks of the arguments that built-ins and directives take, with ISO's errors.
//!
//! A `need_*` function returns an argument's value, or the error for an argument of the wrong
//! kind. Those for atoms, integers and booleans are in this file.

mod options;
mod predicates;
mod streams;
mod text;

pub use options::TermOption;
pub use predicates::{conjuncts, declared_items};
pub use streams::{Unit, char_of_code, need_encoding};
pub use text::{TextKind, only_character};

use crate::machine::Machine;
use crate::term::{Atom, Cell, Number, Throw, View};

impl Machine {
    pub fn need_atom(&self, term: Cell) -> Result<Atom, Throw> {
        let term = self.heap.deref(term);
        term.as_atom().ok_or_else(|| Throw::expected("atom", term))
    }

    /// The name of an atom.
    pub fn need_name(&self, term: Cell) -> Result<&str, Throw> {
        Ok(self.atoms.text(self.need_atom(term)?))
    }

    /// Any integer; one beyond 64 bits gives the nearest `i64`.
    #[inline]
    pub fn need_integer(&self, term: Cell) -> Result<i64, Throw> {
        term.as_small()
            .map_or_else(|| self.need_any_integer(term), Ok)
    }

    fn need_any_integer(&self, term: Cell) -> Result<i64, Throw> {
        match self.heap.view(term) {
            View::Small(value) => Ok(value),
            View::Big(big) => Ok(match Number::from(big.to_bigint()) {
                Number::Int(value) => value,
                _ if big.negative => i64::MIN,
                _ => i64::MAX,
            }),
            _ => Err(Throw::expected("integer", self.heap.deref(term))),
        }
    }

    /// As [`need_integer`](Self::need_integer), and `domain_error(not_less_than_zero, Term)`.
    pub fn need_natural(&self, term: Cell) -> Result<usize, Throw> {
        usize::try_from(self.need_integer(term)?)
            .map_err(|_| Throw::domain("not_less_than_zero", term))
    }

    /// `None` for an unbound variable.
    pub fn need_var_or_natural(&self, term: Cell) -> Result<Option<usize>, Throw> {
        if self.heap.deref(term).is_var() {
            Ok(None)
        } else {
            self.need_natural(term).map(Some)
        }
    }

    pub fn need_bool(&self, term: Cell) -> Result<bool, Throw> {
        match self.heap.deref(term) {
            Cell::TRUE => Ok(true),
            Cell::FALSE => Ok(false),
            other => Err(Throw::expected("bool", other)),
        }
    }
}
