//! Conditional compilation: `:- if`, `:- elif`, `:- else` and `:- endif`.

use super::report;
use super::state::Place;
use crate::machine::{Machine, Outcome};
use crate::term::Cell;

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

    /// Obeys a directive if it is one of the four, and tells whether it was.
    /// `holds` runs a condition.
    pub fn obey(
        &mut self,
        m: &mut Machine,
        directive: Cell,
        here: Place,
        holds: impl Fn(&mut Machine, Cell) -> Outcome,
    ) -> Outcome {
        let test = |m: &mut Machine, condition| {
            holds(m, condition).map(|holds| if holds { Branch::Taken } else { Branch::Sought })
        };
        let Some((functor, args)) = m.heap.callable(directive) else {
            return Ok(false);
        };
        let condition = match (m.atoms.text(functor.name()), args) {
            ("if", &[condition]) => {
                let branch = if self.is_active() {
                    test(m, condition)?
                } else {
                    Branch::Passed
                };
                self.0.push((branch, here));
                return Ok(true);
            }
            ("elif", &[condition]) => Some(condition),
            ("else", []) => Some(Cell::TRUE),
            ("endif", []) => None,
            _ => return Ok(false),
        };
        match (self.0.pop(), condition) {
            (None, _) => {
                let message = format!("this :- {} has no :- if", m.atoms.text(functor.name()));
                report::error_at(m, Some(here), message);
            }
            (Some((Branch::Sought, place)), Some(condition)) => {
                let branch = test(m, condition)?;
                self.0.push((branch, place));
            }
            (Some((_, place)), Some(_)) => self.0.push((Branch::Passed, place)),
            (Some(_), None) => {}
        }
        Ok(true)
    }
}
