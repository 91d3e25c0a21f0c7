mod errors;
mod round_trip;
mod size;
mod tables;

use super::reader::Clause;
use super::*;
use crate::flags::Dialect;
use crate::term::{Atom, Atoms, Cell, Heap};

/// The parts of an engine that reading and writing need.
struct Desk {
    heap: Heap,
    atoms: Atoms,
    operators: Operators,
    flags: Flags,
    reader: Reader,
}

impl Desk {
    fn new(dialect: Dialect) -> Desk {
        let mut atoms = Atoms::default();
        Desk {
            heap: Heap::default(),
            operators: Operators::new(dialect, &mut atoms),
            atoms,
            flags: Flags::new(dialect),
            reader: Reader::default(),
        }
    }

    fn syntax(&self) -> Syntax<'_> {
        Syntax {
            operators: &self.operators,
            scope: Scope::USER,
            flags: self.flags,
        }
    }

    fn next(&mut self, text: &str, position: &mut Position) -> Result<Option<Clause>, SyntaxError> {
        let syntax = Syntax {
            operators: &self.operators,
            scope: Scope::USER,
            flags: self.flags,
        };
        self.reader
            .read(text, position, &mut self.heap, &mut self.atoms, &syntax)
    }

    /// The term in a text that lacks only its full stop.
    fn read(&mut self, text: &str) -> Result<Cell, SyntaxError> {
        let clause = self.next(&format!("{text} ."), &mut Position::default())?;
        Ok(clause.expect("a clause").term)
    }

    fn writer(&self) -> Writer<'_> {
        Writer {
            terms: &self.heap,
            atoms: &self.atoms,
            syntax: self.syntax(),
        }
    }

    fn write(&self, term: Cell, options: &WriteOptions) -> String {
        self.writer().text(term, options).unwrap()
    }

    /// Each clause of a text as `writeq/1` writes it, or else its error's place and kind.
    fn clauses(&mut self, text: &str) -> Vec<String> {
        let mut position = Position::default();
        let next = || {
            Some(match self.next(text, &mut position).transpose()? {
                Ok(clause) => self.write(clause.term, &WriteOptions::writeq()),
                Err(error) => format!(
                    "{}:{} {}",
                    error.position.line,
                    error.position.column,
                    error.kind.atom()
                ),
            })
        };
        std::iter::from_fn(next).collect()
    }

    /// Obeys `op(P, T, Names), ...`.
    fn declare(&mut self, goals: &str) {
        let goals = self.read(&format!("[{goals}]")).unwrap();
        for goal in self.heap.need_list(goals).unwrap() {
            let [priority, specifier, names] = [0, 1, 2].map(|index| self.heap.arg(goal, index));
            let operator = Operator {
                priority: priority.as_small().unwrap() as u16,
                specifier: Specifier::from_name(self.atoms.text(specifier.as_atom().unwrap()))
                    .unwrap(),
            };
            for name in self.heap.need_list(names).unwrap_or(vec![names]) {
                self.operators
                    .define(Atom::USER, name.as_atom().unwrap(), operator);
            }
        }
    }

    /// Where the first clause ends, when its text arrives one character at a time.
    fn end_by_trickle(&self, text: &str) -> Option<usize> {
        let mut search = ClauseEnd::default();
        text.char_indices()
            .find_map(|(at, c)| search.find(&text[..at + c.len_utf8()], &self.syntax()))
    }
}
