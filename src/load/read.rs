//! Step 2, reading: the next term of a text, with its syntax errors and singleton variables.

use super::report;
use super::state::Place;
use crate::flags::{Dialect, Flags};
use crate::machine::Machine;
use crate::syntax::{Position, Reader, Scope, Syntax, SyntaxError, Variable};
use crate::term::{Atom, Cell};
use std::borrow::Cow;

/// Reads terms, and remembers the variables of the last one.
pub struct TermReader {
    reader: Reader,
    /// A library has one syntax, whatever the program's flags and operators are.
    is_library: bool,
}

impl TermReader {
    pub fn new(is_library: bool) -> TermReader {
        TermReader {
            reader: Reader::default(),
            is_library,
        }
    }

    /// The next term and where it starts, or `None` at the end of the text.
    pub fn read(
        &mut self,
        m: &mut Machine,
        module: Atom,
        text: &str,
        position: &mut Position,
    ) -> Result<Option<(Cell, Position)>, SyntaxError> {
        let (scope, flags) = if self.is_library {
            (Scope::Library(module), Flags::new(Dialect::Swi))
        } else {
            (Scope::Module(module), m.flags)
        };
        let syntax = Syntax {
            operators: &m.operators,
            scope,
            flags,
        };
        let clause = (self.reader).read(text, position, &mut m.heap, &mut m.atoms, &syntax)?;
        let clause = clause.filter(|clause| clause.term != Atom::END_OF_FILE.into());
        Ok(clause.map(|clause| (clause.term, clause.start)))
    }

    pub fn check_singletons(&self, m: &mut Machine, place: Place) {
        let singletons: Vec<&str> = (self.reader.variables())
            .filter(|variable| variable.occurrences == 1 && !variable.name.starts_with('_'))
            .map(|variable| variable.name)
            .collect();
        if !singletons.is_empty() {
            let message = format!("singleton variables: {}", singletons.join(", "));
            report::warning_at(m, Some(place), message);
        }
    }

    /// `Name = Variable` for each variable of the term last read.
    pub fn variable_names(&self, m: &mut Machine) -> Cell {
        let binding = |variable: Variable| {
            let name = m.atoms.intern(variable.name).into();
            m.heap.structure(Atom::EQUALS, &[name, variable.cell])
        };
        let bindings: Vec<Cell> = self.reader.variables().map(binding).collect();
        m.heap.list(bindings)
    }
}

/// Frees the part of a large text that has been read, so that the text and its clauses are not both
/// in memory. It waits until that part is half of the text, which keeps the total copying linear.
pub fn release_read_text(text: &mut Cow<str>, position: &mut Position) {
    const LARGE: usize = 1 << 18;
    /// Enough for the line that a syntax error shows.
    const KEPT: usize = 1024;
    if let Cow::Owned(text) = text
        && position.offset > LARGE.max(text.len() / 2)
        && let Some(end) = (0..position.offset - KEPT).rfind(|&at| text.is_char_boundary(at))
    {
        text.drain(..end);
        text.shrink_to_fit();
        position.offset -= end;
    }
}
