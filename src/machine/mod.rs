//! The abstract machine.
//!
//! | module | job |
//! |---|---|
//! | `emulator` | runs instructions on the [`Wam`] and the heap |
//! | `machine_code` | goes between the emulator and the JIT's code |
//! | `control` | cut, exceptions, bags of solutions, and queries from Rust |
//! | `database` | adds, compiles, links and selects the clauses of the [`Program`] |
//! | `memory` | the collectors, and the memory limit |
//! | `limits` | time, inferences and interrupts |
//! | `natives` | calls predicates written in Rust |
//! | `observer`, `sampling` | the hooks of profilers and tracers |
//! | `points`, `backtrace` | from addresses and frames back to clauses |
//!
//! Built-ins use only [`Machine`]'s public, safe methods, under two rules:
//!
//! - A [`Cell`] is valid only until Prolog code runs, since the collector moves terms. To keep a
//!   term across [`Machine::once`] or a query, use [`Machine::keeping`] or [`Machine::roots`].
//! - An [`Atom`] is valid until the built-in returns. To keep one longer, put it in a [`State`] that marks it.
#![allow(unsafe_code)]

mod backtrace;
mod control;
mod database;
mod emulator;
mod flow;
mod limits;
mod machine_code;
mod memory;
mod natives;
mod observer;
mod points;
mod sampling;

pub use crate::wam::{Activity, SharedSite};
pub use backtrace::{Backtrace, Entry, Usage};
pub use control::{Bindings, Ending, Query, RetryPoint};
pub use database::{ClauseParts, Position};
pub use limits::{Bound, Budget, Limits, Remote};
pub use machine_code::{Interrupter, JitStatistics, ListedRegion};
pub use natives::{Accelerator, Builtin, Lookup, Native, Outcome};
pub use observer::{Detour, Observer, Resumption};
pub use points::{CodePoint, Return};

use crate::arith::{Arithmetic, Evaluator};
use crate::flags::Flags;
use crate::io::Streams;
use crate::program::Program;
use crate::settings::Settings;
use crate::syntax::{Operators, Scope, Syntax, Writer};
use crate::tabling::Tables;
use crate::term::{Atom, AtomMarks, Atoms, Cell, Functor, Heap, StandardOrder, Template, Throw};
use crate::wam::{Wam, stubs};
use flow::Flow;
use std::any::Any;
use std::cmp::Ordering;

/// What the machine needs from the layers above it.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Loads the library, if any, that a module needs for a predicate which it does not define.
    pub autoload: fn(&mut Machine, Atom, Functor) -> Result<(), Throw>,
    /// Reports a call to an undefined predicate under the flag `unknown(warning)`.
    pub warn_unknown: fn(&mut Machine, Throw) -> Outcome,
}

/// Data that a group of built-ins keeps between calls. It may hold no pointer into the heap.
pub trait State: Any + Send {
    /// Marks every atom that the state holds. Any other may be freed.
    fn mark_atoms(&self, _: &mut AtomMarks) {}

    /// Drops what the state knows of atoms that have just been freed, before their indexes are reused.
    fn forget_atoms(&mut self, _: &Atoms) {}
}

#[repr(C)]
pub struct Machine {
    // What running code touches, at fixed offsets from the machine's address.
    wam: Wam,
    pub heap: Heap,

    // The machine's own bookkeeping, which only slow paths touch.
    /// The positions of the choice points that have cleanup handlers, oldest first.
    cleanups: Vec<usize>,
    /// The count of inferences at which the fuel runs out.
    inferences_at_empty: u64,
    queries: control::Queries,
    bags: control::Bags,
    sites: control::Sites,
    memory: memory::Memory,
    machine_code: machine_code::MachineCode,
    natives: natives::Natives,
    observation: observer::Observation,
    code_index: std::cell::RefCell<points::CodeIndex>,
    thrown: Option<backtrace::Thrown>,
    states: Vec<Box<dyn State>>,
    hooks: Hooks,

    // The services that built-ins use.
    /// Terms that the collector keeps and updates. A root must not outlive the heap
    /// that it points to: pop it before backtracking past its making, or [`Machine::freeze_heap`].
    pub roots: Vec<Cell>,
    /// As `roots`, for terms on frozen heap that stay for good.
    pub globals: Vec<Cell>,
    pub atoms: Atoms,
    pub program: Program,
    pub tables: Tables,
    pub settings: Settings,
    pub flags: Flags,
    pub limits: Limits,
    pub operators: Operators,
    pub streams: Streams,
    pub arithmetic: Arithmetic,
}

const _: () = assert!(std::mem::offset_of!(Machine, wam.x) == 0);

// SAFETY: every raw pointer and every `Rc` in a machine points at memory that the same
// machine owns, and none is handed to the host, so they all change threads together.
unsafe impl Send for Machine {}

impl Machine {
    /// A machine without built-ins.
    pub fn new(settings: Settings, flags: Flags, hooks: Hooks) -> Box<Machine> {
        let mut atoms = Atoms::default();
        let mut machine = Box::new(Machine {
            wam: Wam::new(),
            heap: Heap::default(),
            cleanups: Vec::new(),
            inferences_at_empty: 0,
            queries: control::Queries::default(),
            bags: control::Bags::default(),
            sites: control::Sites::default(),
            memory: memory::Memory::new(&settings),
            machine_code: machine_code::MachineCode::new(settings.jit),
            natives: natives::Natives::default(),
            observation: observer::Observation::none(&settings),
            code_index: Default::default(),
            thrown: None,
            states: Vec::new(),
            hooks,
            roots: Vec::new(),
            globals: Vec::new(),
            program: Program::default(),
            tables: Tables::default(),
            settings,
            flags,
            limits: Limits::default(),
            operators: Operators::new(flags.dialect, &mut atoms),
            atoms,
            streams: Streams::default(),
            arithmetic: Arithmetic::default(),
        });
        // The choice stack is never empty.
        (machine.wam).push_choice(&mut machine.heap, &stubs::ON_FAILURE, &[]);
        machine.refresh_limits();
        machine
    }

    /// This engine's [`State`] of a given type, made at first use.
    pub fn state<T: State + Default>(&mut self) -> &mut T {
        let is_wanted = |state: &dyn State| (state as &dyn Any).is::<T>();
        let found = self.states.iter().position(|state| is_wanted(&**state));
        let index = found.unwrap_or_else(|| {
            self.states.push(Box::new(T::default()));
            self.states.len() - 1
        });
        let state: &mut dyn Any = &mut *self.states[index];
        state.downcast_mut().expect("found by its type")
    }

    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        self.heap.unify(left, right)
    }

    #[inline]
    pub fn order(&self) -> StandardOrder<'_> {
        StandardOrder {
            terms: &self.heap,
            atoms: &self.atoms,
            floats_first: self.flags.iso,
        }
    }

    #[inline(always)]
    pub fn compare(&self, left: Cell, right: Cell) -> Ordering {
        self.order()
            .compare_quickly(left, right)
            .unwrap_or_else(|| self.compare_in_full(left, right))
    }

    #[inline(never)]
    fn compare_in_full(&self, left: Cell, right: Cell) -> Ordering {
        self.order()
            .compare(self.heap.deref(left), self.heap.deref(right))
    }

    #[inline]
    pub fn evaluator(&mut self) -> Evaluator<'_> {
        Evaluator {
            heap: &mut self.heap,
            atoms: &self.atoms,
            state: &mut self.arithmetic,
            iso: self.flags.iso,
        }
    }

    /// Whose operators a module reads and writes with.
    pub fn scope(&self, module: Atom) -> Scope {
        let is_library = self
            .program
            .module(module)
            .is_some_and(|module| module.is_library);
        if is_library {
            Scope::Library(module)
        } else {
            Scope::Module(module)
        }
    }

    /// A writer of terms on the heap, with a module's operators.
    pub fn writer(&self, module: Atom) -> Writer<'_> {
        let syntax = Syntax {
            operators: &self.operators,
            scope: self.scope(module),
            flags: self.flags,
        };
        Writer {
            terms: &self.heap,
            atoms: &self.atoms,
            syntax,
        }
    }

    pub fn build(&mut self, template: &Template) -> Cell {
        template.build(&mut self.heap, &mut self.atoms)
    }

    /// An atom whose name is in the source; [`new_atom`](Self::new_atom) is for a program's text.
    pub fn atom(&mut self, name: &'static str) -> Cell {
        self.atoms.intern(name).into()
    }

    pub fn structure(&mut self, name: &'static str, args: &[Cell]) -> Cell {
        self.heap.structure(self.atoms.intern(name), args)
    }
}
