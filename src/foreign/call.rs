//! One running C function: its term handles and its pending exception.
//!
//! A handle is one of the machine's roots, so the collector keeps and updates its term. C may
//! assign any term to any handle, however old, so backtracking must never free a term that a handle
//! holds. Undoing a frame therefore frees no heap, and the heap is frozen before a query backtracks.
//! The collector frees what is left.
//!
//! The handles that a frame releases stay roots until they are reused or the function returns. So
//! a stale one still holds a valid term.

use super::queries::Nested;
use super::text::Buffers;
use super::types::{Handle, Result, Returned, invalid};
use crate::machine::Machine;
use crate::program::PredId;
use crate::term::{Abort, Atom, Cell, Template, Throw, ThrowKind};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The handle of the first root. The gap catches C that adds to the zero of a failed allocation.
const FIRST_HANDLE: usize = 1 << 30;

thread_local! {
    /// The innermost call. The interface's functions have no parameter that could lead to it.
    static CURRENT: std::cell::Cell<*mut Call<'static>> = const { std::cell::Cell::new(std::ptr::null_mut()) };
}

pub struct Call<'m> {
    pub m: &'m mut Machine,
    /// Where names without a module are looked up.
    pub module: Atom,
    /// The call's first root, which holds the pending exception.
    first: usize,
    /// The root of the next new handle.
    pub top: usize,
    has_exception: bool,
    /// C cannot clear this, and no Prolog code runs after it.
    pub abort: Option<Abort>,
    /// The open frames and queries, outermost first.
    pub nested: Vec<Nested>,
    /// The machine's newest query is a standing one of this call's.
    pub is_standing: bool,
    pub buffers: Buffers,
    /// What a nondeterministic predicate wants to be given on backtracking.
    pub retry: Option<isize>,
    /// The predicate that its errors name.
    culprit: Option<PredId>,
}

/// Runs the body of an interface function. Outside any call, as on another thread, it fails.
#[inline(always)]
pub fn with_current<T: Returned>(body: impl FnOnce(&mut Call) -> Result<T>) -> T::C {
    let value = peek_current(
        #[inline(always)]
        |call| {
            match catch_unwind(AssertUnwindSafe(|| body(call))) {
                Ok(Ok(value)) => return Some(value),
                Ok(Err(throw)) => call.raise(throw),
                Err(_) => call.abort = Some(Abort::HostPanic),
            }
            None
        },
    );
    value.map_or(T::FAILED, T::into_c)
}

/// As [`with_current`], for a body that neither throws nor panics.
#[inline(always)]
pub fn peek_current<T>(body: impl FnOnce(&mut Call) -> Option<T>) -> Option<T> {
    // SAFETY: `Call::enter` has lent the call to the C code that is calling this.
    body(unsafe { CURRENT.get().as_mut() }?)
}

/// Runs C code that may not reach an engine.
pub fn without_engine<T>(code: impl FnOnce() -> T) -> T {
    let outer = CURRENT.replace(std::ptr::null_mut());
    let result = code();
    CURRENT.set(outer);
    result
}

impl<'m> Call<'m> {
    pub fn new(m: &'m mut Machine, module: Atom, culprit: Option<PredId>) -> Call<'m> {
        let first = m.roots.len();
        m.roots.push(Cell::NIL);
        Call {
            m,
            module,
            first,
            top: first + 1,
            has_exception: false,
            abort: None,
            nested: Vec::new(),
            is_standing: false,
            buffers: Buffers::default(),
            retry: None,
            culprit,
        }
    }

    /// Runs C code, which reaches this call through the interface's functions.
    pub fn enter<T>(&mut self, code: impl FnOnce() -> T) -> T {
        let outer = CURRENT.replace(std::ptr::from_mut(self).cast());
        let result = code();
        CURRENT.set(outer);
        result
    }

    /// Closes what C has left open, frees its handles, and throws what it has left pending.
    pub fn finish(mut self) -> Result<()> {
        self.close_nested(0);
        let ball = self.exception();
        self.m.roots.truncate(self.first);
        match (self.abort, ball) {
            (Some(abort), _) => Err(abort.into()),
            (_, Some(ball)) => Err(ThrowKind::Ball(ball).into()),
            _ => Ok(()),
        }
    }

    /// Makes an exception the pending one.
    #[cold]
    #[inline(never)]
    pub fn raise(&mut self, mut throw: Throw) {
        if let Some(id) = self.culprit {
            let predicate = &self.m.program[id];
            let indicator = Template::predicate(predicate.module, predicate.functor);
            throw = throw.in_context(Template::compound("context", [indicator, Template::Var]));
        }
        if let Some(ball) = self.ball_of(throw) {
            (self.m.roots[self.first], self.has_exception) = (ball, true);
        }
    }

    /// The exception as a term on the heap. An abort is noted instead.
    pub fn ball_of(&mut self, throw: Throw) -> Option<Cell> {
        match self.m.ball_of(throw) {
            Ok(ball) => return Some(self.m.heap.load(&ball)),
            Err(abort) => self.abort = self.abort.or(Some(abort)),
        }
        None
    }

    pub fn exception(&self) -> Option<Cell> {
        self.has_exception.then(|| self.m.roots[self.first])
    }

    pub fn clear_exception(&mut self) {
        (self.m.roots[self.first], self.has_exception) = (Cell::NIL, false);
    }

    /// The handle that the next [`hold`](Self::hold) gives.
    #[inline(always)]
    pub fn next_handle(&self) -> Handle {
        Handle(FIRST_HANDLE + self.top)
    }

    #[inline(always)]
    pub fn hold(&mut self, term: Cell) -> Handle {
        let handle = self.next_handle();
        match self.m.roots.get_mut(self.top) {
            Some(root) => *root = term,
            None => self.m.roots.push(term),
        }
        self.top += 1;
        handle
    }

    /// Lets new handles reuse the roots from a position up. Those of outer calls stay.
    pub fn release_from(&mut self, root: usize) {
        self.top = root.clamp(self.first + 1, self.top);
    }

    /// The position among the roots that a handle names. It is out of range for an invalid one.
    #[inline(always)]
    pub fn root_of(handle: Handle) -> usize {
        handle.0.wrapping_sub(FIRST_HANDLE)
    }

    /// False for the root of an outer call.
    #[inline(always)]
    pub fn owns(&self, root: usize) -> bool {
        root >= self.first
    }

    /// The positions among the roots of `count` consecutive handles.
    #[inline(always)]
    pub fn roots(&self, first: Handle, count: usize) -> Result<std::ops::Range<usize>> {
        let (start, length) = (Call::root_of(first), self.m.roots.len());
        match count {
            0 => Ok(0..0),
            _ if start < length && count <= length - start => Ok(start..start + count),
            _ => Err(invalid("term_t", first.0)),
        }
    }

    /// The dereferenced term of a handle.
    #[inline(always)]
    pub fn get(&self, handle: Handle) -> Result<Cell> {
        Ok(self.m.heap.deref(self.get_raw(handle)?))
    }

    #[inline(always)]
    pub fn get_raw(&self, handle: Handle) -> Result<Cell> {
        Ok(self.m.roots[self.roots(handle, 1)?.start])
    }

    /// Assigns a term that exists already. It gives `true`, as most of the interface's functions do.
    #[inline(always)]
    pub fn set(&mut self, handle: Handle, term: Cell) -> Result<bool> {
        let root = self.roots(handle, 1)?.start;
        self.m.roots[root] = term;
        if !self.owns(root) {
            // The handle is an outer call's, and the Prolog code between the two may backtrack.
            std::hint::cold_path();
            self.m.freeze_heap();
        }
        Ok(true)
    }

    /// Assigns a term that has just been built. Terms may move.
    #[inline(always)]
    pub fn set_new(&mut self, handle: Handle, term: Cell) -> Result<bool> {
        self.set(handle, term)?;
        self.collect_if_due().map(|()| true)
    }

    /// Unifies with any term. The goals that this wakes wait for the next call or return. Terms may move.
    #[inline]
    pub fn unify(&mut self, handle: Handle, term: Cell) -> Result<bool> {
        let unified = self.m.unify_now(self.get_raw(handle)?, term)?;
        self.collect_if_due().map(|()| unified)
    }

    /// C may make any amount of garbage without calling Prolog.
    #[inline(always)]
    pub fn collect_if_due(&mut self) -> Result<()> {
        if self.m.heap.top() < self.m.heap.limit() {
            return Ok(());
        }
        self.m.collect_in_builtin()
    }
}
