//! Queries and their answers.

use super::level::Level;
use super::transfer::{Scratch, Variables, export_all, import_value};
use super::{Error, FromTerm, IntoTerm, Result, Term};
use crate::machine::{Bindings, Budget, Machine};
use crate::syntax::{Reader, Syntax};
use crate::term::{Atom, Cell, Throw};
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// An iterator over the answers to a goal, which runs in the module `user`.
///
/// It ends after an error. Dropping it cuts the goal and runs its cleanup handlers.
#[must_use = "a query does nothing until it is asked for an answer"]
pub struct Query<'e> {
    m: &'e mut Machine,
    level: Level,
    state: State,
    budget: Budget,
}

enum State {
    /// No Prolog code has run yet, so no collection can have moved these cells.
    Ready {
        goal: Cell,
        variables: Variables,
    },
    /// The variables are the machine's roots from `first_root` up.
    Running {
        names: Arc<[String]>,
        first_root: usize,
    },
    Closed,
}

impl<'e> Query<'e> {
    pub(super) fn from_text(m: &'e mut Machine, level: Level, text: &str) -> Result<Query<'e>> {
        let mut query = Query::new(m, level);
        let m = &mut *query.m;
        let mut reader = Reader::default();
        let read = |m: &mut Machine| {
            let syntax = Syntax {
                operators: &m.operators,
                scope: m.scope(Atom::USER),
                flags: m.flags,
            };
            reader.read_whole(text, &mut m.heap, &mut m.atoms, &syntax)
        };
        let goal = m
            .interning(read)
            .map_err(Throw::from)
            .and_then(|goal| goal.ok_or_else(|| Throw::syntax("end_of_file")))
            .map_err(|throw| Error::from_throw(m, throw))?;
        let mut variables = Variables::default();
        for variable in reader.variables() {
            variables.name(variable.name, variable.cell);
        }
        query.state = State::Ready { goal, variables };
        Ok(query)
    }

    pub(super) fn from_term(m: &'e mut Machine, level: Level, goal: &Term) -> Result<Query<'e>> {
        let mut query = Query::new(m, level);
        let mut variables = Variables::default();
        let goal = import_value(query.m, goal, &mut variables)?;
        query.state = State::Ready { goal, variables };
        Ok(query)
    }

    fn new(m: &'e mut Machine, level: Level) -> Query<'e> {
        if level.is_run() {
            m.pause_clock();
        }
        let state = State::Ready {
            goal: Cell::TRUE,
            variables: Variables::default(),
        };
        Query {
            m,
            level,
            state,
            budget: Budget::default(),
        }
    }

    /// Gives a variable of the goal a value, before the first answer is asked for.
    ///
    /// # Errors
    /// The goal has no such variable, it has a value already, or the query has started;
    /// or the value cannot be serialized.
    pub fn bind(mut self, name: &str, value: impl IntoTerm) -> Result<Self> {
        let refusal = |why| {
            Error::formal("permission_error", ["bind", "variable", name])
                .saying(format!("cannot bind {name}: {why}"))
        };
        let State::Ready { variables, .. } = &mut self.state else {
            return Err(refusal("the query has started"));
        };
        let variable = variables.find(name).ok_or_else(|| no_variable(name))?;
        if !self.m.heap.deref(variable).is_var() {
            return Err(refusal("it has a value already"));
        }
        let value = import_value(self.m, &value.into_term(), variables)?;
        self.m.unify(variable, value);
        Ok(self)
    }

    /// Limits the inferences that this query may make from now on, for all its answers together.
    /// Passing the limit is an [`ErrorKind::InferenceLimit`](crate::ErrorKind::InferenceLimit).
    ///
    /// A query's limits never extend the engine's. Passing one ends only this query.
    pub fn max_inferences(mut self, count: u64) -> Self {
        self.budget.inferences = Some(count);
        self
    }

    /// Limits this query's wall-clock time, not counting the host's time between its answers.
    /// Passing the limit is an [`ErrorKind::Timeout`](crate::ErrorKind::Timeout).
    pub fn timeout(mut self, time: Duration) -> Self {
        self.budget.time = Some(time);
        self
    }

    /// Limits the bytes that this query may use beyond what the engine holds now. Its stacks always get 1 MiB.
    /// Passing the limit throws `resource_error(memory)`.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.budget.memory = Some(self.m.bytes_in_use().saturating_add(bytes));
        self
    }

    /// The first answer, or `None` if the goal fails. Unlike dropping the query, this
    /// reports an error in a cleanup handler.
    pub fn first(mut self) -> Result<Option<Answer>> {
        let answer = self.next().transpose()?;
        self.close().map(|()| answer)
    }

    fn close(&mut self) -> Result<()> {
        match std::mem::replace(&mut self.state, State::Closed) {
            State::Closed => return Ok(()),
            // A handler's exception backtracks, which frees the cells that the variables' roots point at.
            State::Running { first_root, .. } => self.m.roots.truncate(first_root),
            State::Ready { .. } => {}
        }
        if self.level.is_run() {
            self.m.resume_clock();
        }
        // The cleanup handlers are part of the query, so its budget applies to them.
        let clean = |m: &mut Machine, _: &_| m.run_cleanup_handlers();
        let cleaned = self.level.step(self.m, &mut self.budget, clean);
        cleaned.and(self.level.close(self.m, Bindings::Undo))
    }

    fn advance(&mut self) -> Result<Option<Answer>> {
        let m = &mut *self.m;
        let mut start = None;
        if let State::Ready { goal, variables } = &mut self.state {
            start = Some(*goal);
            let first_root = m.roots.len();
            let shown = variables
                .named
                .drain(..)
                .filter(|(name, _)| !name.starts_with('_'));
            let (names, cells): (Vec<String>, Vec<Cell>) = shown.unzip();
            m.roots.extend(cells);
            let names = names.into();
            self.state = State::Running { names, first_root };
        }
        let State::Running { names, first_root } = &self.state else {
            return Ok(None);
        };
        let is_run = self.level.is_run();
        if is_run {
            m.resume_clock();
        }
        let solved = (self.level).step(m, &mut self.budget, |m, query| match start {
            Some(goal) => m.solve(query, Atom::USER, goal),
            None => m.next_solution(query),
        });
        if is_run {
            m.pause_clock();
        }
        if !matches!(solved, Ok(true)) {
            // Drop the variables' roots, since backtracking has freed the cells they point at.
            m.roots.truncate(*first_root);
            return solved.map(|_| None);
        }
        if is_run {
            m.streams
                .flush_all()
                .map_err(|throw| Error::from_throw(m, throw))?;
        }
        Ok(Some(Answer {
            names: names.clone(),
            values: export_all(&m.heap, &m.atoms, &m.roots[*first_root..]).terms,
            is_last: !m.may_have_more_solutions(),
        }))
    }
}

impl Iterator for Query<'_> {
    type Item = Result<Answer>;

    fn next(&mut self) -> Option<Result<Answer>> {
        match self.advance() {
            Ok(Some(answer)) if !answer.is_last => Some(Ok(answer)),
            last => {
                let closed = self.close();
                last.and_then(|answer| closed.map(|()| answer)).transpose()
            }
        }
    }
}

impl std::iter::FusedIterator for Query<'_> {}

impl Drop for Query<'_> {
    fn drop(&mut self) {
        // `drop` cannot return a cleanup handler's error. `first` does.
        let _ = self.close();
    }
}

impl fmt::Debug for Query<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Query").finish_non_exhaustive()
    }
}

fn no_variable(name: &str) -> Error {
    Error::formal("existence_error", ["variable", name])
        .saying(format!("the query has no variable {name}"))
}

/// The values of a query's variables, except those whose names start with `_`.
///
/// It displays as `X = 1, Y = a`, or as `true` if there are none.
#[derive(Clone)]
pub struct Answer {
    names: Arc<[String]>,
    values: Vec<Term>,
    is_last: bool,
}

impl Answer {
    /// A variable's value, as any type that can be read from a term.
    pub fn get<T: FromTerm>(&self, name: &str) -> Result<T> {
        let binding = self.bindings().find(|&(own, _)| own == name);
        binding.ok_or_else(|| no_variable(name))?.1.get()
    }

    /// The variables' names and values, in the order of the query's text.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.names.iter().map(String::as_str).zip(&self.values)
    }

    /// Whether the goal left no choice point, so that there is sure to be no further answer.
    pub fn is_last(&self) -> bool {
        self.is_last
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const RIGHT_OF_EQUALS: u16 = 699;
        if self.values.is_empty() {
            return f.write_str("true");
        }
        let texts = Scratch::default().texts(&self.values, RIGHT_OF_EQUALS);
        for (index, (name, text)) in self.names.iter().zip(texts).enumerate() {
            let comma = if index == 0 { "" } else { ", " };
            write!(f, "{comma}{name} = {text}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
