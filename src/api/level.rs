//! The machine's queries that the host has open.
//!
//! They are listed in the engine and not in the values that the host holds, so that one
//! which the host has leaked is still closed. The outermost is a *run*, which the limits
//! on time and inferences apply to.

use super::{Error, Result};
use crate::machine::{self, Bindings, Budget, Machine, Outcome};

#[derive(Default)]
struct Open(Vec<Entry>);

impl machine::State for Open {}

struct Entry {
    /// Taken out while the machine runs it.
    query: Option<machine::Query>,
    roots: usize,
}

/// A position in the list. Closing it closes those after it too.
#[derive(Clone, Copy)]
pub(super) struct Level(usize);

impl Level {
    const OUTERMOST: Level = Level(0);

    /// The level that would be opened next.
    pub fn next(m: &mut Machine) -> Level {
        Level(m.state::<Open>().0.len())
    }

    pub fn open(m: &mut Machine) -> Result<Level> {
        let level = Level::next(m);
        let query = m
            .open_host_query()
            .map_err(|throw| Error::from_throw(m, throw))?;
        let (query, roots) = (Some(query), m.roots.len());
        m.state::<Open>().0.push(Entry { query, roots });
        Ok(level)
    }

    /// Opens the outermost level.
    pub fn start_run(m: &mut Machine) -> Result<Level> {
        Level::close_leaked(m);
        m.start_run();
        Level::open(m)
    }

    pub fn close_leaked(m: &mut Machine) {
        if !m.state::<Open>().0.is_empty() {
            m.resume_clock();
            // Errors are ignored, as when a query is dropped: there is no caller to return them to.
            let _ = Level::OUTERMOST.close(m, Bindings::Undo);
        }
    }

    pub fn is_run(self) -> bool {
        self.0 == Level::OUTERMOST.0
    }

    /// Runs the machine on this level's query, which must be the newest, and charges that to a budget.
    pub fn step(
        self,
        m: &mut Machine,
        budget: &mut Budget,
        step: impl FnOnce(&mut Machine, &machine::Query) -> Outcome,
    ) -> Result<bool> {
        let Some(query) = m.state::<Open>().0[self.0].query.take() else {
            return Ok(false);
        };
        // An error is described within the budget, since its message may give the limit.
        let outcome = m.within(budget, |m| {
            step(m, &query).map_err(|throw| Error::from_throw(m, throw))
        });
        m.state::<Open>().0[self.0].query = Some(query);
        outcome
    }

    /// Drops the level's roots, and then its choice points, which runs their cleanup handlers.
    pub fn close(self, m: &mut Machine, bindings: Bindings) -> Result<()> {
        let mut outcome = Ok(());
        // All the roots go first. An older one may hold a term that closing a later level frees.
        if let Some(&Entry { roots, .. }) = m.state::<Open>().0.get(self.0) {
            m.roots.truncate(roots);
        }
        // Pop each entry only after its cleanup handlers have run. Otherwise a query that a handler
        // opens could look like the outermost one, and restart the limits.
        while let Some(entry) = m
            .state::<Open>()
            .0
            .get_mut(self.0..)
            .and_then(<[_]>::last_mut)
        {
            if let Some(query) = entry.query.take() {
                let closed = m.close_query(query, bindings);
                outcome = outcome.and(closed.map_err(|throw| Error::from_throw(m, throw)));
            }
            m.state::<Open>().0.pop();
        }
        if self.is_run() {
            m.end_run();
            m.release_objects();
            let flushed = m.streams.flush_all();
            outcome = outcome.and(flushed.map_err(|throw| Error::from_throw(m, throw)));
        }
        outcome
    }
}

/// Does something as a run of its own, and frees the terms that it made, even if it panics.
pub(super) fn run<T>(m: &mut Machine, action: impl FnOnce(&mut Machine) -> Result<T>) -> Result<T> {
    let level = Level::start_run(m)?;
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| action(m)));
    let closed = level.close(m, Bindings::Undo);
    let value = outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    closed.map(|()| value)
}
