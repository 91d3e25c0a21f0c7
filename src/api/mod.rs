//! The public interface: all that a host, the command line included, sees of the engine.

mod arguments;
mod builder;
mod consult;
mod convert;
mod error;
mod host;
mod level;
pub mod observe;
mod opaque;
mod query;
mod scope;
#[cfg(feature = "serde")]
mod serde;
mod term;
mod transfer;

#[cfg(feature = "serde")]
pub use self::serde::{Serde, from_term, to_term};
pub use arguments::Arguments;
pub use builder::Builder;
pub use consult::{Consulted, SourceText};
pub use convert::{FromTerm, IntoTerm};
pub use error::{Error, ErrorKind, Result};
pub use host::{Each, HostFn, Reply};
pub use opaque::Opaque;
pub use query::{Answer, Query};
pub use scope::{Handle, Predicate, Scope};
pub use term::{Term, View};

use crate::machine::{Machine, Remote};
use host::Closure;
use level::Level;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering;

/// A Prolog system, which shares nothing with any other. It can move between threads.
pub struct Engine {
    pub(crate) m: Box<Machine>,
    /// Tells this engine's predicates from another's.
    number: u64,
    loading: consult::Loading,
}

impl Default for Engine {
    fn default() -> Engine {
        Engine::builder().build()
    }
}

impl Engine {
    /// An engine with the default options.
    pub fn new() -> Engine {
        Engine::default()
    }

    /// Starts choosing an engine's options.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Reads a goal, with or without a full stop. Pass values to it with [`Query::bind`].
    ///
    /// # Errors
    /// The text is not one term.
    pub fn query(&mut self, text: &str) -> Result<Query<'_>> {
        let level = Level::start_run(&mut self.m)?;
        Query::from_text(&mut self.m, level, text)
    }

    /// A query from a term. Its answers have the values of the term's named variables.
    pub fn query_term(&mut self, goal: impl IntoTerm) -> Result<Query<'_>> {
        let goal = goal.into_term();
        let level = Level::start_run(&mut self.m)?;
        Query::from_term(&mut self.m, level, &goal)
    }

    /// Works on terms that stay inside the engine, and frees them at the end.
    pub fn scope<T>(
        &mut self,
        work: impl for<'s> FnOnce(&mut Scope<'s>) -> Result<T>,
    ) -> Result<T> {
        level::run(&mut self.m, |m| work(&mut Scope::new(m, self.number)))
    }

    /// As [`Scope::predicate`].
    pub fn predicate(&mut self, module: &str, name: &str, arity: usize) -> Result<Predicate> {
        self.scope(|scope| scope.predicate(module, name, arity))
    }

    /// Defines a predicate of the module `user` by a closure, in place of any other definition.
    ///
    /// The closure's parameters are the first arguments, and one that does not convert is a
    /// type error. Its result decides the rest: see [`Reply`].
    ///
    /// # Errors
    /// The predicate is one of ISO's built-ins.
    pub fn register<Args, F: HostFn<Args>>(&mut self, name: &str, closure: F) -> Result<()> {
        self.define(name, F::INPUTS + F::outputs(), Closure::typed(closure))
    }

    /// As [`register`](Self::register), for a closure that gets its arguments as handles,
    /// can call Prolog, and tells whether it succeeded.
    pub fn register_scoped<F>(&mut self, name: &str, arity: usize, closure: F) -> Result<()>
    where
        F: for<'s> Fn(&mut Scope<'s>, &[Handle<'s>]) -> Result<bool> + Send + Sync + 'static,
    {
        self.define(name, arity, Closure::Scoped(self.number, Arc::new(closure)))
    }

    fn define(&mut self, name: &str, arity: usize, closure: Closure) -> Result<()> {
        Level::close_leaked(&mut self.m);
        host::define(&mut self.m, name, arity, closure)
    }

    /// A handle with which another thread can watch and stop this engine.
    pub fn interrupt_handle(&self) -> InterruptHandle {
        InterruptHandle(self.m.limits.remote.clone())
    }

    /// The calls of predicates, and the retries of built-ins, since the engine was made.
    pub fn inferences(&self) -> u64 {
        self.m.inferences()
    }

    /// The bytes that count towards the memory limit now.
    pub fn memory_in_use(&self) -> usize {
        self.m.bytes_in_use()
    }

    /// Makes dropping this engine leave its clauses' memory to the operating system. That saves time if the
    /// database is large and the process is about to exit. Streams are still flushed, and objects dropped.
    pub fn leak_on_drop(&mut self) {
        self.m.program.leaks_on_drop = true;
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}

/// The text of `SWI-Prolog.h`, with which to compile a library of C predicates. See `docs/c.md`.
#[cfg(feature = "foreign")]
pub fn c_header() -> String {
    crate::foreign::header()
}

/// Watches and stops an [`Engine`] from any thread.
#[derive(Clone, Debug)]
pub struct InterruptHandle(Arc<Remote>);

impl InterruptHandle {
    /// Ends the engine's run with [`ErrorKind::Interrupted`], or its next run if it is idle.
    pub fn interrupt(&self) {
        self.0.interrupt.store(true, Ordering::Relaxed);
    }

    /// As [`Engine::inferences`]. During a run it lags by a few thousand.
    pub fn inferences(&self) -> u64 {
        self.0.inferences.load(Ordering::Relaxed)
    }
}
