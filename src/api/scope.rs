//! The fast path: terms that stay in the engine, and predicates that are looked up once.
//!
//! A handle is one of the machine's roots. It never points at freed heap, because it is only
//! assigned between calls, each call has a barrier that it cannot fail past,
//! and the roots are dropped before anything older is backtracked to.

use super::level::Level;
use super::term::Repr;
use super::transfer::{Variables, export, import_value};
use super::{Error, FromTerm, IntoTerm, Query, Result};
use crate::compile::MAX_PREDICATE_ARITY;
use crate::machine::{Bindings, Ending, Machine};
use crate::program::PredId;
use crate::term::{Atom, Cell, Functor, MAX_ARITY, Template, Throw};
use std::fmt;
use std::marker::PhantomData;

/// Makes `'s` invariant, so that no two scopes have the same.
type Brand<'s> = PhantomData<fn(&'s ()) -> &'s ()>;

/// A place that holds a term inside the engine, and keeps it from the collector.
///
/// It lasts as long as its [`Scope`], so a loop should reuse its handles.
/// Taking one out of its scope, or to another, does not compile:
///
/// ```compile_fail
/// let mut engine = minilog::Engine::new();
/// let stale = engine.scope(|scope| scope.put(1));
/// ```
///
/// ```compile_fail,E0521
/// let (mut one, mut other) = (minilog::Engine::new(), minilog::Engine::new());
/// one.scope(|scope| {
///     let foreign = scope.put(1)?;
///     other.scope(|scope| scope.get::<i64>(foreign))
/// });
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Handle<'s>(usize, Brand<'s>);

/// A predicate that has been looked up. It is good in every scope of its engine, and
/// follows the predicate's definition when that changes.
#[derive(Clone, Copy, Debug)]
pub struct Predicate {
    engine: u64,
    id: PredId,
    arity: usize,
}

/// An engine at work: [`Engine::scope`](crate::Engine::scope) makes one, and a predicate from
/// [`Engine::register_scoped`](crate::Engine::register_scoped) is given one.
pub struct Scope<'s> {
    pub(crate) m: &'s mut Machine,
    engine: u64,
    was_deterministic: bool,
    /// The height of the choice stack while the scope's standing query is the newest. Zero before the first call.
    standing_height: usize,
    brand: Brand<'s>,
}

impl<'s> Scope<'s> {
    /// The caller drops the roots that the scope adds, and closes the levels that it leaves open.
    pub(super) fn new(m: &'s mut Machine, engine: u64) -> Scope<'s> {
        Scope {
            m,
            engine,
            was_deterministic: true,
            standing_height: 0,
            brand: PhantomData,
        }
    }

    #[inline]
    pub(super) fn hold(&mut self, cell: Cell) -> Handle<'s> {
        self.m.roots.push(cell);
        Handle(self.m.roots.len() - 1, PhantomData)
    }

    #[inline]
    fn cell(&self, handle: Handle<'s>) -> Cell {
        self.m.roots[handle.0]
    }

    /// Looks a predicate up as `module` sees it, loading its library if need be.
    ///
    /// # Errors
    /// It is not defined.
    pub fn predicate(&mut self, module: &str, name: &str, arity: usize) -> Result<Predicate> {
        let m = &mut *self.m;
        let module = m.atoms.intern(module);
        let found = functor(m, name, arity).and_then(|functor| {
            let missing = || Throw::existence("procedure", Template::predicate(module, functor));
            m.definition_of(module, functor)?.ok_or_else(missing)?;
            Ok(m.program.record(module, functor))
        });
        let id = found.map_err(|throw| Error::from_throw(m, throw))?;
        let engine = self.engine;
        Ok(Predicate { engine, id, arity })
    }

    /// A new handle on a new variable.
    pub fn var(&mut self) -> Handle<'s> {
        let var = self.m.heap.var();
        self.hold(var)
    }

    /// A new handle on a copy of a value.
    pub fn put(&mut self, value: impl IntoTerm) -> Result<Handle<'s>> {
        let handle = self.hold(Cell::NIL);
        self.set(handle, value).map(|()| handle)
    }

    /// Makes a handle hold a copy of a value. The term that it held before is not changed.
    #[inline]
    pub fn set(&mut self, handle: Handle<'s>, value: impl IntoTerm) -> Result<()> {
        let term = value.into_term();
        let cell = match term.0 {
            Repr::Integer(value) => self.m.heap.integer(value),
            _ => import_value(self.m, &term, &mut Variables::default())?,
        };
        self.store(handle, cell)
    }

    /// Makes a handle hold `name(args...)`, without copying the arguments.
    pub fn set_compound(
        &mut self,
        handle: Handle<'s>,
        name: &str,
        args: &[Handle<'s>],
    ) -> Result<()> {
        if args.len() > MAX_ARITY {
            return Err(Error::formal("representation_error", ["max_arity"]));
        }
        let args: Vec<Cell> = args.iter().map(|&arg| self.cell(arg)).collect();
        let cell = (self.m).interning(|m| m.heap.structure(m.atoms.intern(name), &args));
        self.store(handle, cell)
    }

    /// Stores a new term. The collector runs only at a call, so this makes one if a collection is due.
    #[inline]
    fn store(&mut self, handle: Handle<'s>, cell: Cell) -> Result<()> {
        self.m.roots[handle.0] = cell;
        if self.m.heap.top() >= self.m.heap.limit() {
            let collected = self.m.serve_signals_now();
            collected.map_err(|throw| Error::from_throw(self.m, throw))?;
        }
        Ok(())
    }

    /// Makes `handle` hold the term that `source` holds.
    #[inline]
    pub fn assign(&mut self, handle: Handle<'s>, source: Handle<'s>) {
        self.m.roots[handle.0] = self.cell(source);
    }

    /// Copies a term out, as any type that can be read from one.
    pub fn get<T: FromTerm>(&self, handle: Handle<'s>) -> Result<T> {
        export(&self.m.heap, &self.m.atoms, self.cell(handle)).get()
    }

    /// Unifies two terms and runs the goals that this wakes. Failure leaves no binding.
    pub fn unify(&mut self, left: Handle<'s>, right: Handle<'s>) -> Result<bool> {
        let (left, right) = (self.cell(left), self.cell(right));
        let m = &mut *self.m;
        let query = (m.open_host_query()).map_err(|throw| Error::from_throw(m, throw))?;
        let solved = match m.unify(left, right) {
            true if m.heap.has_woken() => m.solve(&query, Atom::SYSTEM, Cell::TRUE),
            unified => Ok(unified),
        };
        self.was_deterministic = !m.may_have_more_solutions();
        let bindings = match solved {
            Ok(true) => Bindings::Keep,
            _ => Bindings::Undo,
        };
        let closed = m.close_query(query, bindings);
        solved
            .and_then(|solved| closed.map(|()| solved))
            .map_err(|throw| Error::from_throw(m, throw))
    }

    /// Calls a predicate as `once/1` would, without allocating. Success keeps its bindings;
    /// failure and errors leave none.
    ///
    /// # Errors
    /// What the predicate throws; or it is of another arity, or of another engine.
    #[inline]
    pub fn call(&mut self, predicate: Predicate, args: &[Handle<'s>]) -> Result<bool> {
        self.check(predicate, args.len())?;
        self.once(predicate.id, args.iter().map(|arg| arg.0))
    }

    /// As [`call`](Self::call), with a new variable as a last argument after `inputs`.
    /// On success `output`, which may be one of the inputs, holds its value.
    #[inline(always)]
    pub fn apply(
        &mut self,
        predicate: Predicate,
        inputs: &[Handle<'s>],
        output: Handle<'s>,
    ) -> Result<bool> {
        self.check(predicate, inputs.len() + 1)?;
        let var = self.m.heap.var();
        let result = self.hold(var);
        let root = |at: usize| inputs.get(at).unwrap_or(&result).0;
        let solved = self.once(predicate.id, (0..inputs.len() + 1).map(root));
        if let (Some(value), Ok(true)) = (self.m.roots.pop(), &solved) {
            self.m.roots[output.0] = self.m.heap.deref(value);
        }
        solved
    }

    /// Whether the last call or unification had no choice point left to cut.
    pub fn was_deterministic(&self) -> bool {
        self.was_deterministic
    }

    /// As [`Engine::query`](crate::Engine::query).
    pub fn query(&mut self, text: &str) -> Result<Query<'_>> {
        let level = Level::open(self.m)?;
        Query::from_text(self.m, level, text)
    }

    /// As [`Engine::query_term`](crate::Engine::query_term).
    pub fn query_term(&mut self, goal: impl IntoTerm) -> Result<Query<'_>> {
        let goal = goal.into_term();
        let level = Level::open(self.m)?;
        Query::from_term(self.m, level, &goal)
    }

    /// As [`Engine::inferences`](crate::Engine::inferences).
    pub fn inferences(&self) -> u64 {
        self.m.inferences()
    }

    #[inline]
    fn check(&self, predicate: Predicate, arity: usize) -> Result<()> {
        if predicate.engine == self.engine && predicate.arity == arity {
            Ok(())
        } else {
            Err(self.misuse(predicate, arity))
        }
    }

    #[cold]
    fn misuse(&self, predicate: Predicate, arity: usize) -> Error {
        if predicate.engine != self.engine {
            return Error::formal("permission_error", ["call", "procedure", "foreign"])
                .saying("this predicate was looked up in another engine".to_owned());
        }
        let name = self
            .m
            .atoms
            .text(self.m.program[predicate.id].functor.name());
        Error::domain_error("arity", arity).saying(format!(
            "{name}/{} cannot be called with {arity} arguments",
            predicate.arity
        ))
    }

    /// Calls a predicate on some roots.
    #[inline(always)]
    fn once(&mut self, id: PredId, roots: impl Iterator<Item = usize>) -> Result<bool> {
        if self.m.choice_height() != self.standing_height {
            self.open_standing_query()?;
        }
        let m = &mut *self.m;
        m.pass_roots(roots);
        let ending = m.call_standing(m.link_of(id));
        self.was_deterministic = !matches!(ending, Ok(Ending::Cut));
        let ending = ending.map_err(|throw| Error::from_throw(m, throw))?;
        Ok(ending != Ending::Failed)
    }

    /// Opens the query that serves the scope's calls until it ends. If the host leaks a query on top
    /// of that one, the next call opens another.
    #[cold]
    fn open_standing_query(&mut self) -> Result<()> {
        Level::open(self.m)?;
        self.standing_height = self.m.choice_height();
        Ok(())
    }
}

impl fmt::Debug for Scope<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Scope").finish_non_exhaustive()
    }
}

/// The functor of a predicate.
pub(super) fn functor(m: &mut Machine, name: &str, arity: usize) -> Result<Functor, Throw> {
    if arity > MAX_PREDICATE_ARITY {
        return Err(Throw::representation("max_procedure_arity"));
    }
    Ok(Functor::new(m.atoms.intern(name), arity))
}
