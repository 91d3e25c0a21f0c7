//! Terms as a trace writes them: short, with variables numbered as they appear.
//!
//! Addresses change at each collection and depend on the compiler, so they cannot serve as names.
//! Named variables are kept as roots, which the collector updates. Variables that have been
//! unified take the lowest of their numbers.

use crate::machine::Machine;
use crate::observe::excerpt::{Excerpts, Request};
use crate::term::{Atom, Cell};

/// A variable keeps its number if it is shown again before this many other variables are.
/// The bound keeps the search, and the roots, small.
const REMEMBERED: usize = 512;

/// A point in the trace, measured by the count of names recorded so far.
pub type Moment = u64;

#[derive(Default)]
struct Names {
    /// For each of the machine's kept variables, its number and when that was noted.
    notes: Vec<(u64, Moment)>,
    last_number: u64,
    now: Moment,
}

impl Names {
    fn name(&mut self, m: &Machine, var: Cell) -> String {
        let variables = &mut m.kept().variables;
        let recent = variables.len().saturating_sub(2 * REMEMBERED)..variables.len();
        let known = recent
            .filter(|&at| m.heap.deref(variables[at]) == var)
            .map(|at| (self.notes[at].0, variables.len() - at))
            .min();
        let (number, age) = known.unwrap_or_else(|| {
            self.last_number += 1;
            (self.last_number, usize::MAX)
        });
        if age > REMEMBERED {
            if variables.len() >= 4 * REMEMBERED {
                variables.drain(..2 * REMEMBERED);
                self.notes.drain(..2 * REMEMBERED);
            }
            variables.push(var);
            self.notes.push((number, self.now));
            self.now += 1;
        }
        format!("_{number}")
    }
}

pub struct Texts {
    pub excerpts: Excerpts,
    pub depth: usize,
    names: Names,
}

impl Texts {
    pub fn new(depth: usize) -> Texts {
        Texts {
            excerpts: Excerpts::default(),
            depth,
            names: Names::default(),
        }
    }

    pub fn term(&mut self, m: &Machine, term: Cell) -> String {
        let request = Request {
            terms: &m.heap,
            depth: self.depth,
            name_variable: &mut |var| self.names.name(m, var),
        };
        self.excerpts.term(m, request, term)
    }

    pub fn goal(&mut self, m: &Machine, name: Atom, args: &[Cell]) -> String {
        let request = Request {
            terms: &m.heap,
            depth: self.depth,
            name_variable: &mut |var| self.names.name(m, var),
        };
        self.excerpts.goal(m, request, name, args)
    }

    pub fn now(&self) -> Moment {
        self.names.now
    }

    /// Forgets the names recorded since `moment`, because backtracking may have freed their variables.
    pub fn forget_since(&mut self, m: &Machine, moment: Moment) {
        let notes = &mut self.names.notes;
        notes.truncate(notes.partition_point(|&(_, noted)| noted < moment));
        m.kept().variables.truncate(notes.len());
    }
}
