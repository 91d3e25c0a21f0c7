//! Running Prolog from Rust, whether from the host or from inside a built-in.

use crate::machine::memory::AtomGeneration;
use crate::machine::{Flow, Machine, Outcome};
use crate::program::PredId;
use crate::term::{Atom, Cell, Throw};
use crate::wam::stubs;

/// How deep Rust and Prolog may call each other. Each level takes native stack.
const MAX_QUERY_DEPTH: usize = 200;

/// The queries that are open.
pub struct Queries {
    /// The height of the choice stack at the start of the innermost one. Its own choice point is just below.
    pub base: usize,
    depth: usize,
    /// What the innermost one called, which may since have given up its frame.
    pub goal: Option<PredId>,
}

impl Default for Queries {
    fn default() -> Queries {
        Queries {
            base: 1,
            depth: 0,
            goal: None,
        }
    }
}

/// An open query. Queries nest: use only the newest, and close each.
#[must_use]
pub struct Query {
    outer_base: usize,
    outer_goal: Option<PredId>,
    /// `P` and `S`, which give a place to any error that the built-in raises after the query.
    outer_place: (usize, usize),
    outer_running: (u32, Atom),
    /// Set if the query has pinned the atoms.
    outer_atoms: Option<AtomGeneration>,
}

/// What closing a query does with its solution.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bindings {
    Keep,
    /// Also frees the terms made since the query was opened.
    Undo,
}

impl Machine {
    /// Pushes a barrier choice point: no failure, cut or throw inside the query goes past it.
    /// The atoms that exist now stay until it is closed.
    pub fn open_query(&mut self) -> Result<Query, Throw> {
        let query = self.open_host_query()?;
        Ok(Query {
            outer_atoms: Some(self.pin_atoms()),
            ..query
        })
    }

    /// As [`open_query`](Self::open_query), for a caller that holds no atom outside the roots.
    #[inline]
    pub fn open_host_query(&mut self) -> Result<Query, Throw> {
        if self.queries.depth == MAX_QUERY_DEPTH {
            return Err(Throw::resource("nested_queries"));
        }
        self.queries.depth += 1;
        self.wam.push_barrier(&mut self.heap, &stubs::ON_FAILURE);
        Ok(Query {
            outer_base: std::mem::replace(&mut self.queries.base, self.wam.choices.len()),
            outer_goal: self.queries.goal,
            outer_place: (self.wam.p.expose_provenance(), self.wam.s),
            outer_running: self.natives.running,
            outer_atoms: None,
        })
    }

    /// Runs a goal to its first solution. After an exception the query has no more.
    pub fn solve(&mut self, _: &Query, module: Atom, goal: Cell) -> Outcome {
        self.solve_in_newest(module, goal)
    }

    fn solve_in_newest(&mut self, module: Atom, goal: Cell) -> Outcome {
        self.wam.cp = stubs::on_success();
        let start = self.meta_call(module, goal, 0..0);
        self.run(start)
    }

    /// Copies the roots at these positions to the argument registers.
    #[inline(always)]
    pub fn pass_roots(&mut self, positions: impl Iterator<Item = usize>) {
        let roots = &self.roots[..];
        for (register, position) in self.wam.x.iter_mut().zip(positions) {
            // SAFETY: this is a reference. Volatile keeps a handful of cells from being copied by `memcpy`.
            unsafe { std::ptr::write_volatile(register, roots[position]) };
        }
    }

    /// As [`pass_roots`](Self::pass_roots), for consecutive ones. False if they do not all exist.
    #[cfg(feature = "foreign")]
    #[inline(always)]
    pub fn pass_roots_from(&mut self, first: usize, count: usize) -> bool {
        /// Copying this many costs less than a loop. The registers after the arguments may hold anything.
        const FEW: usize = 4;
        let Some(rest) = self.roots.get(first..) else {
            return false;
        };
        if count <= FEW && rest.len() >= FEW {
            for (register, root) in self.wam.x.iter_mut().zip(&rest[..FEW]) {
                // SAFETY: this is a reference. One vector load would stall on the recent stores to the roots.
                *register = unsafe { std::ptr::read_volatile(root) };
            }
        } else if count <= rest.len() {
            self.pass_roots(first..first + count);
        } else {
            return false;
        }
        true
    }

    /// As [`solve`](Self::solve), for a predicate whose arguments are in the registers.
    #[cfg(feature = "foreign")]
    pub fn solve_predicate(&mut self, _: &Query, id: PredId) -> Outcome {
        self.wam.cp = stubs::on_success();
        self.run(Ok(Flow::enter(&raw const *self.program[id].link)))
    }

    pub fn next_solution(&mut self, _: &Query) -> Outcome {
        self.run(Ok(Flow::FAIL))
    }

    /// Whether the newest query has choice points left.
    #[inline(always)]
    pub fn may_have_more_solutions(&self) -> bool {
        self.wam.choices.len() > self.queries.base
    }

    /// Runs the newest query's cleanup handlers, if it has any, by cutting it.
    #[inline(always)]
    pub fn run_cleanup_handlers(&mut self) -> Outcome {
        if self.wam.cleanup_height <= self.queries.base {
            return Ok(true);
        }
        std::hint::cold_path();
        self.cut(self.queries.base);
        self.solve_in_newest(Atom::SYSTEM, Cell::TRUE)
    }

    /// Cuts the query, which runs its cleanup handlers. It is closed even if one of them throws.
    #[inline]
    pub fn close_query(&mut self, query: Query, bindings: Bindings) -> Result<(), Throw> {
        let outcome = self.run_cleanup_handlers();
        if bindings == Bindings::Undo {
            self.wam.truncate_choices(&mut self.heap, self.queries.base);
            self.restore_top_choice();
        }
        let own = self.queries.base - 1;
        (self.wam.e, self.wam.cp) = (self.wam.choices[own].e, self.wam.choices[own].cp);
        self.wam.truncate_choices(&mut self.heap, own);
        self.queries.depth -= 1;
        (self.queries.base, self.natives.running) = (query.outer_base, query.outer_running);
        self.queries.goal = query.outer_goal;
        self.wam.p = std::ptr::with_exposed_provenance(query.outer_place.0);
        self.wam.s = query.outer_place.1;
        if let Some(atoms) = query.outer_atoms {
            self.memory.atoms = atoms;
        }
        outcome.map(|_| ())
    }

    /// Opens a host's query, runs `solve` in it, and closes it with the bindings kept.
    pub fn solve_once(&mut self, solve: impl FnOnce(&mut Machine, &Query) -> Outcome) -> Outcome {
        let query = self.open_host_query()?;
        let outcome = solve(self, &query);
        let closed = self.close_query(query, Bindings::Keep);
        outcome.and_then(|solved| closed.map(|()| solved))
    }

    /// `once/1`, keeping the bindings. It may collect, so the caller's cells and registers become invalid.
    pub fn once(&mut self, module: Atom, goal: Cell) -> Outcome {
        let query = self.open_query()?;
        let outcome = self.solve(&query, module, goal);
        let closed = self.close_query(query, Bindings::Keep);
        outcome.and_then(|solved| closed.map(|()| solved))
    }

    /// As [`once`](Self::once), and brings the cells in `kept` up to date.
    pub fn once_keeping(&mut self, module: Atom, goal: Cell, kept: &mut [Cell]) -> Outcome {
        self.keeping(kept, |m| m.once(module, goal))
    }

    /// Runs anything that may move terms, and brings the cells in `kept` up to date.
    pub fn keeping<T>(&mut self, kept: &mut [Cell], action: impl FnOnce(&mut Machine) -> T) -> T {
        let start = self.roots.len();
        self.roots.extend_from_slice(kept);
        let result = action(self);
        kept.iter_mut()
            .zip(self.roots.drain(start..))
            .for_each(|(cell, root)| *cell = root);
        result
    }

    #[inline(always)]
    pub(super) fn run(&mut self, start: Result<Flow, Throw>) -> Outcome {
        (self.wam.p, self.wam.s) = (stubs::unreached(), 0);
        if let Some(link) = start.as_ref().ok().and_then(|flow| flow.callee()) {
            self.queries.goal = Some(link.id);
        }
        self.emulate_from(start)
    }

    #[inline(always)]
    pub(in crate::machine) fn emulate_from(&mut self, start: Result<Flow, Throw>) -> Outcome {
        match (self.observation.emulate)(self, start) {
            Ok(Flow::SOLVED) => Ok(true),
            Ok(Flow::EXHAUSTED) => Ok(false),
            unfinished => self.run_on(unfinished),
        }
    }

    /// The emulator returns early when the observer changes, and the new observer's loop takes over.
    #[cold]
    fn run_on(&mut self, mut last: Result<Flow, Throw>) -> Outcome {
        loop {
            match last? {
                Flow::SOLVED => return Ok(true),
                Flow::EXHAUSTED => return Ok(false),
                next => last = (self.observation.emulate)(self, Ok(next)),
            }
        }
    }
}
