//! The abstract machine: emulator, frames, choice points, exceptions and the collector.
//!
//! Built-ins see it through [`Machine`]'s safe methods. One rule binds them: a [`Cell`]
//! is only good until Prolog code runs, since the collector moves terms. To keep a term
//! across [`Machine::once`] or a query, push it on [`Machine::roots`]. An [`Atom`] is good until
//! the built-in returns. To keep one longer, put it in a [`State`] that marks it.
#![allow(unsafe_code)]

mod accounting;
mod alarms;
mod atom_collector;
mod choices;
mod collector;
mod compiling;
mod contexts;
mod cursors;
mod database;
mod emulator;
mod exceptions;
mod frames;
mod holders;
mod limits;
mod linking;
mod live_maps;
mod memory;
mod natives;
mod observer;
mod query;
mod signals;
mod slow;
mod solutions;
mod stubs;
mod unmetered;

pub use database::{ClauseParts, Position};
pub use limits::{Bound, Limits, Remote};
pub use natives::{Accelerator, Builtin, Native, Outcome, Shortcut};
pub use observer::{Detour, Observer, Resumption};
pub use query::{Bindings, Query};

use crate::arith::{Arithmetic, Evaluator};
use crate::compile::REGISTERS;
use crate::flags::Flags;
use crate::io::Streams;
use crate::program::{CodePtr, Link, Program};
use crate::settings::Settings;
use crate::syntax::{Operators, Scope, Syntax, Writer};
use crate::term::{Atom, AtomMarks, Atoms, Cell, Functor, Heap, StandardOrder, Template, Throw};
use choices::{Choice, Guard};
use frames::{Frame, Frames};
use std::any::Any;
use std::cmp::Ordering;

/// What the machine does after a step that ran outside the emulator's loop.
#[derive(Clone, Copy)]
enum Flow {
    /// Go on at `P`.
    Continue,
    Fail,
    Proceed,
    /// Call a predicate whose arguments are in the registers.
    Enter(*const Link),
    /// Return to the host, with or without a solution.
    Stop(bool),
}

/// What the machine needs from the layers above it.
#[derive(Clone, Copy)]
pub struct Hooks {
    /// Loads the library, if any, that a module needs for a predicate which it does not define.
    pub autoload: fn(&mut Machine, Atom, Functor) -> Result<(), Throw>,
    /// Reports a call to an undefined predicate under the flag `unknown(warning)`.
    pub warn_unknown: fn(&mut Machine, Throw) -> Outcome,
}

/// What a topic keeps in the engine between calls. It may hold no pointer into the heap.
pub trait State: Any + Send {
    /// Marks every atom that the state holds. Any other may be freed.
    fn mark_atoms(&self, _: &mut AtomMarks) {}
}

#[repr(C)]
pub struct Machine {
    /// First, so that the emulator needs no second pointer for it.
    x: [Cell; REGISTERS],
    cp: CodePtr,
    b0: usize,
    /// Inferences left before the next look at the limits.
    fuel: i64,
    /// Frames from here up are protected by a choice point.
    frame_floor: Frame,
    guard: Guard,
    choices: Vec<Choice>,
    pub heap: Heap,
    /// The registers that choice points keep.
    saved: Vec<Cell>,
    frames: Frames,
    /// A cut below this height has cleanup handlers to run.
    cleanup_height: usize,
    memory: memory::Memory,
    // The emulator keeps these three in locals, and stores them before it leaves its loop.
    p: CodePtr,
    e: Frame,
    /// The address of the next argument to read; zero in write mode.
    s: usize,

    /// The positions of the choice points that hold cleanup handlers, oldest first.
    cleanups: Vec<usize>,
    /// The height of the choice stack at the start of the innermost query.
    query_base: usize,
    query_depth: usize,
    bags: solutions::Bags,
    natives: Vec<Native>,
    /// The built-in that is running, and the module it was called from.
    running: (u32, Atom),
    /// Where the running built-in has asked control to go when it succeeds.
    redirect: Option<Flow>,
    /// The count of inferences at which `fuel` runs out.
    inferences_at_empty: u64,
    observation: observer::Observation,
    extensions: Vec<Box<dyn State>>,
    hooks: Hooks,

    /// Terms that the collector keeps and updates. A root must not outlive the heap
    /// that it points to: pop it before backtracking past its making, or [`Machine::freeze_heap`].
    pub roots: Vec<Cell>,
    /// As `roots`, for terms on frozen heap that stay for good.
    pub globals: Vec<Cell>,
    pub atoms: Atoms,
    pub program: Program,
    pub settings: Settings,
    pub flags: Flags,
    pub limits: Limits,
    pub operators: Operators,
    pub streams: Streams,
    pub arithmetic: Arithmetic,
}

// SAFETY: every raw pointer and every `Rc` in a machine points at memory that the same
// machine owns, and none is handed to the host, so they all change threads together.
unsafe impl Send for Machine {}

impl Machine {
    /// A machine without built-ins.
    pub fn new(settings: Settings, flags: Flags, hooks: Hooks) -> Box<Machine> {
        let frames = Frames::new();
        let mut atoms = Atoms::default();
        let mut machine = Box::new(Machine {
            cp: stubs::on_success(),
            b0: 0,
            fuel: 0,
            frame_floor: frames.root(),
            guard: Guard::NONE,
            choices: Vec::new(),
            heap: Heap::default(),
            saved: Vec::new(),
            cleanup_height: 0,
            memory: memory::Memory::new(&settings),
            p: stubs::on_success(),
            e: frames.root(),
            s: 0,
            frames,
            cleanups: Vec::new(),
            query_base: 1,
            query_depth: 0,
            bags: solutions::Bags::default(),
            natives: Vec::with_capacity(512),
            running: (0, Atom::USER),
            redirect: None,
            inferences_at_empty: 0,
            observation: observer::Observation::default(),
            extensions: Vec::new(),
            hooks,
            roots: Vec::new(),
            globals: Vec::new(),
            program: Program::default(),
            settings,
            flags,
            limits: Limits::default(),
            operators: Operators::new(flags.dialect, &mut atoms),
            atoms,
            streams: Streams::default(),
            arithmetic: Arithmetic::default(),
            x: [Cell::NIL; REGISTERS],
        });
        // The choice stack is never empty.
        machine.push_choice(&stubs::ON_FAILURE, &[]);
        machine.refresh_limits();
        machine
    }

    /// A topic's own state in this engine, made at first use.
    pub fn state<T: State + Default>(&mut self) -> &mut T {
        let is_wanted = |state: &dyn State| (state as &dyn Any).is::<T>();
        let found = self.extensions.iter().position(|state| is_wanted(&**state));
        let index = found.unwrap_or_else(|| {
            self.extensions.push(Box::new(T::default()));
            self.extensions.len() - 1
        });
        let state: &mut dyn Any = &mut *self.extensions[index];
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
