//! The hook through which profilers and tracers watch the emulator.
//!
//! The emulator is compiled once for each type of observer, so an observer's methods are
//! inlined into its own loop, and the unobserved loop has no trace of them.

use super::{Flow, Machine, emulator};
use crate::compile::Instr;
use crate::program::{CodePtr, PredId};
use crate::term::Throw;
use std::any::Any;

/// Every method sees the machine with all its registers stored.
#[allow(unused_variables)]
pub trait Observer: Any + Send {
    /// False only for the absence of an observer.
    const ACTIVE: bool = true;

    /// Before each plain instruction. One that heads a fused run has the fused opcode,
    /// but the parts are run and reported one by one. An error is thrown in the program.
    fn instruction(&mut self, machine: &Machine, instr: &Instr) -> Result<(), Throw> {
        Ok(())
    }

    /// At each inference, with the arguments in the registers. `callee` is the calling module's record.
    fn call(&mut self, machine: &Machine, callee: PredId) {}

    /// Before control goes to the continuation.
    fn proceed(&mut self, machine: &Machine) {}

    /// After a failure has restored a guard or the newest choice point.
    fn backtrack(&mut self, machine: &Machine) {}

    /// Before an exception unwinds the stacks.
    fn throw(&mut self, machine: &Machine, throw: &Throw) {}
}

pub(super) struct Unobserved;

impl Observer for Unobserved {
    const ACTIVE: bool = false;
}

type Emulate = fn(&mut Machine, Result<Flow, Throw>) -> Result<Flow, Throw>;

pub(super) struct Observation {
    pub emulate: Emulate,
    pub observer: Option<Box<dyn Any + Send>>,
    /// Counts changes of observer, which a running emulator must notice.
    pub changes: u32,
}

impl Default for Observation {
    fn default() -> Observation {
        Observation {
            emulate: emulator::emulate::<Unobserved>,
            observer: None,
            changes: 0,
        }
    }
}

impl Machine {
    /// Installs an observer in place of any other. From a built-in, it takes over at the next call or return.
    pub fn observe<O: Observer>(&mut self, observer: O) {
        self.change_observation(emulator::emulate::<O>, Some(Box::new(observer)));
    }

    /// Removes the observer and returns it, if it is an `O`.
    pub fn take_observer<O: Observer>(&mut self) -> Option<O> {
        self.observer_mut::<O>()?;
        let observer = self.change_observation(emulator::emulate::<Unobserved>, None)?;
        observer.downcast().ok().map(|observer| *observer)
    }

    pub fn observer_mut<O: Observer>(&mut self) -> Option<&mut O> {
        self.observation.observer.as_mut()?.downcast_mut()
    }

    fn change_observation(
        &mut self,
        emulate: Emulate,
        observer: Option<Box<dyn Any + Send>>,
    ) -> Option<Box<dyn Any + Send>> {
        self.heap.limit = 0;
        let changes = self.observation.changes.wrapping_add(1);
        std::mem::replace(
            &mut self.observation,
            Observation {
                emulate,
                observer,
                changes,
            },
        )
        .observer
    }

    /// The address of the instruction about to run.
    pub fn program_counter(&self) -> CodePtr {
        self.p
    }
}
