//! Conditional compilation: `:- if`, `:- elif`, `:- else` and `:- endif`.

use super::directives;
use super::reading::Reading;
use super::report::{self, Place};
use crate::machine::{Machine, Outcome};
use crate::term::{Cell, Throw};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No condition has held so far.
    Sought,
    /// An earlier branch was taken, or the whole conditional is being skipped.
    Passed,
}

/// The open conditionals, outermost first, each with the place of its `:- if`.
#[derive(Default)]
pub struct Conditions(Vec<(Branch, Place)>);

impl Conditions {
    pub fn is_active(&self) -> bool {
        self.0
            .last()
            .is_none_or(|&(branch, _)| branch == Branch::Taken)
    }

    pub fn unclosed(&self) -> Option<Place> {
        self.0.last().map(|&(_, place)| place)
    }
}

impl Reading {
    /// Obeys a directive if it is one of the four, and tells whether it was.
    pub fn conditional(&mut self, m: &mut Machine, directive: Cell) -> Outcome {
        let Some((functor, args)) = m.heap.callable(directive) else {
            return Ok(false);
        };
        let condition = match (m.atoms.text(functor.name()), args) {
            ("if", &[condition]) => {
                let branch = if self.conditions.is_active() {
                    self.test(m, condition)?
                } else {
                    Branch::Passed
                };
                self.conditions.0.push((branch, self.place));
                return Ok(true);
            }
            ("elif", &[condition]) => Some(condition),
            ("else", []) => Some(Cell::TRUE),
            ("endif", []) => None,
            _ => return Ok(false),
        };
        match (self.conditions.0.pop(), condition) {
            (None, _) => {
                let message = format!("this :- {} has no :- if", m.atoms.text(functor.name()));
                report::error_at(m, Some(self.place), message);
            }
            (Some((Branch::Sought, place)), Some(condition)) => {
                let branch = self.test(m, condition)?;
                self.conditions.0.push((branch, place));
            }
            (Some((_, place)), Some(_)) => self.conditions.0.push((Branch::Passed, place)),
            (Some(_), None) => {}
        }
        Ok(true)
    }

    /// A condition that throws is reported, and does not hold.
    fn test(&self, m: &mut Machine, condition: Cell) -> Result<Branch, Throw> {
        match directives::prove(m, self.module, condition) {
            Ok(true) => Ok(Branch::Taken),
            Ok(false) => Ok(Branch::Sought),
            Err(throw) => self.recover(m, throw).map(|()| Branch::Sought),
        }
    }
}
