//! What the translator and its code need from the machine.

use crate::program::Program;
use crate::term::{Cell, Heap};
use crate::wam::Wam;

/// The emulator, which runs each instruction just after it has been translated.
pub trait Emulator {
    fn wam(&self) -> &Wam;
    fn heap(&self) -> &Heap;
    fn program(&self) -> &Program;
    fn inferences(&self) -> u64;
    /// Runs the plain instruction at `P`. False if recording must end, as when a signal is due.
    fn step(&mut self) -> bool;
    fn is_sampled(&self) -> bool;
    fn helpers(&self) -> Helpers;
}

/// The addresses of the `extern "sysv64"` functions that machine code calls. Each takes the machine, and
/// then the registers `S`, `LEFT` and `RIGHT`. None may collect, run a query or change the program.
#[derive(Clone, Copy)]
pub struct Helpers {
    /// Runs the slow path of the instruction at `LEFT`, and returns a [`Reply`].
    pub slow_path: *const (),
    /// As `slow_path`, for a built-in that is compiled in line.
    pub builtin: *const (),
    /// Unifies the arguments with those of the stored fact at `LEFT`, and returns a [`Reply`].
    pub match_fact: *const (),
    /// Unifies `LEFT` with `RIGHT`, and returns a [`Reply`].
    pub unify: *const (),
    /// The standard order of `LEFT` and `RIGHT`, as a negative number, zero or a positive one.
    pub compare: *const (),
    /// Runs the accelerator of the stub at `P` on `LEFT`, `RIGHT` and `S`. Returns its result, or else
    /// [`LOOKUP_FAILED`] or [`LOOKUP_UNKNOWN`].
    pub accelerate: *const (),
    /// Not a function: the offset in the machine of the address of the atoms' prefixes.
    pub atom_prefixes: usize,
}

#[derive(Clone, Copy)]
#[repr(u64)]
pub enum Reply {
    Failed,
    Succeeded,
    /// A test has gone to its label.
    Jumped,
    /// There is an exception, or goals have been woken.
    Interrupted,
}

// Pointers to the heap's first cell, which is no term.
pub const LOOKUP_FAILED: Cell = Cell::from_bits(0);
pub const LOOKUP_UNKNOWN: Cell = Cell::from_bits(1);
