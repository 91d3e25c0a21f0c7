//! Predicates written in Rust, and what they can ask of the machine.

use super::{Flow, Machine};
use crate::compile::Instr;
use crate::program::{Definition, PredId, TreeShape};
use crate::term::{Atom, Cell, Functor, Throw};
use crate::wam::stubs;
use crate::wam::{address_cell, cell_address};

/// Success, failure or an exception.
pub type Outcome = Result<bool, Throw>;

/// Computes a predicate's last argument from the two or three before it, of which the first two are
/// dereferenced. It binds nothing.
pub type Accelerator = fn(&mut Machine, Cell, Cell, Cell) -> Lookup;

/// What an [`Accelerator`] has found out.
pub enum Lookup {
    Result(Cell),
    Failure,
    /// The predicate's clauses must decide.
    Unknown,
}

/// A row of a table of built-ins.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub run: fn(&mut Machine) -> Outcome,
}

pub struct Native {
    pub predicate: PredId,
    run: fn(&mut Machine) -> Outcome,
    /// The compiler may run it without a call. It must take at most three arguments, leave the
    /// registers and control stacks alone, and be one that programs cannot redefine.
    pub is_inline: bool,
}

/// The built-ins of one engine.
pub struct Natives {
    pub table: Vec<Native>,
    /// The built-in that is running, and the module that it was called from.
    pub running: (u32, Atom),
    /// Where the running built-in has asked control to go when it succeeds, in place of returning.
    pub(super) redirect: Option<Flow>,
}

impl Default for Natives {
    fn default() -> Natives {
        Natives {
            table: Vec::with_capacity(512),
            running: (0, Atom::USER),
            redirect: None,
        }
    }
}

impl Natives {
    /// The three registers that a retry's choice point ends with: its function, and the running built-in and its module.
    pub(super) fn resumption(&self, function: *const ()) -> [Cell; 3] {
        [
            address_cell(function),
            Cell::count(self.running.0 as usize),
            self.running.1.into(),
        ]
    }
}

impl Machine {
    /// Defines a predicate in Rust, and returns its index.
    pub fn define_native(
        &mut self,
        module: Atom,
        functor: Functor,
        run: fn(&mut Machine) -> Outcome,
    ) -> u32 {
        let (predicate, index) = (
            self.program.record(module, functor),
            self.natives.table.len() as u32,
        );
        self.natives.table.push(Native {
            predicate,
            run,
            is_inline: false,
        });
        self.program
            .set_definition(predicate, Definition::Native(index));
        index
    }

    /// As [`define_native`](Self::define_native), in place of any other definition of the record.
    pub fn redefine_native(&mut self, id: PredId, run: fn(&mut Machine) -> Outcome) -> u32 {
        if let Definition::Native(index) = self.program[id].definition {
            self.natives.table[index as usize].run = run;
            return index;
        }
        self.undefine(id);
        self.define_native(self.program[id].module, self.program[id].functor, run)
    }

    /// Has a library predicate try an accelerator before its clauses.
    pub fn accelerate(
        &mut self,
        module: Atom,
        functor: Functor,
        accelerator: Accelerator,
        shape: TreeShape,
    ) {
        let predicate = self.program.record(module, functor);
        self.program[predicate].accelerator =
            Some(((accelerator as *const ()).expose_provenance() as u64, shape));
        self.program.unlink_users(predicate);
    }

    pub fn native(&self, index: u32) -> &Native {
        &self.natives.table[index as usize]
    }

    pub fn allow_inline(&mut self, index: u32) {
        self.natives.table[index as usize].is_inline = true;
    }

    /// The dereferenced arguments of the running built-in.
    #[inline(always)]
    pub fn args<const N: usize>(&self) -> [Cell; N] {
        std::array::from_fn(|index| self.heap.deref(self.wam.x[index]))
    }

    /// The first registers, as they are. Only those in use hold terms.
    pub fn registers(&self, count: usize) -> &[Cell] {
        &self.wam.x[..count]
    }

    /// The index of the running built-in.
    pub fn running_native(&self) -> u32 {
        self.natives.running.0
    }

    /// The module that the running built-in was called from.
    pub fn context_module(&self) -> Atom {
        self.natives.running.1
    }

    /// Takes `Module:` off an argument, with the caller's module as the default.
    pub fn strip_module(&self, term: Cell) -> (Atom, Cell) {
        self.heap.strip_module(self.context_module(), term)
    }

    /// Unifies, and applies the flag `occurs_check` without waiting for the next call.
    #[cfg(feature = "foreign")]
    #[inline]
    pub fn unify_now(&mut self, left: Cell, right: Cell) -> Outcome {
        Ok(self.unify(left, right) && self.pass_occurs_check()?)
    }

    /// Leaves a choice point. Backtracking to it pops it and runs `retry`, whose arguments
    /// are `state`. Call this before binding anything for the present solution.
    #[inline(always)]
    pub fn push_retry(&mut self, retry: fn(&mut Machine) -> Outcome, state: &[Cell]) {
        self.wam.saved.extend_from_slice(state);
        let resumption = self.natives.resumption(retry as *const ());
        self.wam
            .push_choice(&mut self.heap, &stubs::RETRY_NATIVE, &resumption);
    }

    /// Reads a [`resumption`](Natives::resumption) that ends at register `end`, and returns its function.
    pub(super) fn resume_native(&mut self, end: usize) -> *const () {
        let [function, index, module] = [
            self.wam.x[end - 3],
            self.wam.x[end - 2],
            self.wam.x[end - 1],
        ];
        self.natives.running = (
            index.address() as u32,
            module.as_atom().unwrap_or(Atom::USER),
        );
        cell_address(function)
    }

    /// Ends the running built-in by calling a goal, as its last call: `return m.tail_call(..)`.
    pub fn tail_call(&mut self, module: Atom, goal: Cell) -> Outcome {
        self.tail_call_with(module, goal, 0..0)
    }

    /// As [`tail_call`](Self::tail_call), adding the arguments in `registers` to the goal's.
    #[inline]
    pub fn tail_call_with(
        &mut self,
        module: Atom,
        goal: Cell,
        registers: std::ops::Range<usize>,
    ) -> Outcome {
        self.natives.redirect = Some(self.meta_call(module, goal, registers)?);
        Ok(true)
    }

    #[inline(always)]
    pub(super) fn call_native(&mut self, index: u32, module: Atom) -> Result<Flow, Throw> {
        self.natives.running = (index, module);
        self.pace();
        let outcome = (self.natives.table[index as usize].run)(self);
        self.flow_after(outcome)
    }

    #[inline(always)]
    pub(super) fn flow_after(&mut self, outcome: Outcome) -> Result<Flow, Throw> {
        match outcome {
            Ok(true) => Ok(self.natives.redirect.take().unwrap_or(Flow::PROCEED)),
            Ok(false) => Ok(Flow::FAIL),
            Err(throw) => Err(self.blame_running_native(throw)),
        }
    }

    #[cold]
    fn blame_running_native(&self, throw: Throw) -> Throw {
        throw.in_builtin(self.program[self.native(self.natives.running.0).predicate].functor)
    }

    #[inline(always)]
    pub(super) fn retry_native(&mut self) -> Result<Flow, Throw> {
        // This comes first. If it throws, the choice point's cleanup handler is still listed, and unwinding runs it.
        self.count_retry()?;
        if self.wam.cleanup_height == self.wam.choices.len() {
            self.take_cleanup_from(self.wam.choices.len() - 1);
        }
        let count = self.wam.pop_choice(&mut self.heap);
        // SAFETY: `push_retry` stored a function of this type.
        let retry = unsafe {
            std::mem::transmute::<*const (), fn(&mut Machine) -> Outcome>(self.resume_native(count))
        };
        let outcome = retry(self);
        self.flow_after(outcome)
    }

    /// A retry counts as an inference, so that a loop such as `repeat, fail` meets the limits.
    #[inline(always)]
    pub(super) fn count_retry(&mut self) -> Result<(), Throw> {
        self.pace();
        self.wam.fuel -= 1;
        if self.wam.fuel <= 0 {
            self.poll()?;
            self.refresh_limits();
            self.heap.raise_signal();
        }
        Ok(())
    }

    /// As [`call_inline`](Self::call_inline); `None` on an error, before which nothing is bound.
    #[inline(never)]
    pub(super) fn try_inline(&mut self, instr: &Instr) -> Option<bool> {
        self.call_inline(instr.k as u32, [instr.a, instr.b, instr.c])
            .ok()
    }

    /// Runs a built-in on any three registers, and leaves every register as it was.
    #[inline(always)]
    pub(super) fn call_inline(&mut self, index: u32, registers: [u16; 3]) -> Outcome {
        let args = registers.map(|register| self.wam.x[usize::from(register)]);
        // Volatile keeps these as three loads. One vector load would stall on the recent stores to the registers.
        // SAFETY: these are references.
        let kept = [0, 1, 2].map(|at| unsafe { std::ptr::read_volatile(&self.wam.x[at]) });
        self.wam.x[..3].copy_from_slice(&args);
        self.natives.running.0 = index;
        self.pace();
        let outcome = (self.natives.table[index as usize].run)(self);
        self.wam.x[..3].copy_from_slice(&kept);
        outcome.map_err(|throw| self.blame_running_native(throw))
    }
}
