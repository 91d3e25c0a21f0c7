//! The emulator as the JIT's translator sees it, while a region is being recorded.

use super::helpers::HELPERS;
use crate::jit::{Emulator, Helpers};
use crate::machine::{Flow, Machine, emulator};
use crate::program::Program;
use crate::term::{Heap, Throw};
use crate::wam::Wam;

pub struct Recorder<'m> {
    machine: &'m mut Machine,
    /// How the emulator goes on when the recording ends.
    pub next: Result<Flow, Throw>,
}

impl Recorder<'_> {
    pub fn new(machine: &mut Machine) -> Recorder<'_> {
        let next = Ok(Flow::EMULATE);
        Recorder { machine, next }
    }
}

impl Emulator for Recorder<'_> {
    fn wam(&self) -> &Wam {
        &self.machine.wam
    }

    fn heap(&self) -> &Heap {
        &self.machine.heap
    }

    fn program(&self) -> &Program {
        &self.machine.program
    }

    fn inferences(&self) -> u64 {
        self.machine.inferences()
    }

    fn step(&mut self) -> bool {
        match emulator::step_once(self.machine) {
            Ok(Flow::CONTINUE) => !self.machine.heap.has_woken(),
            other => {
                self.next = other;
                false
            }
        }
    }

    fn is_sampled(&self) -> bool {
        self.machine.is_sampled()
    }

    fn helpers(&self) -> Helpers {
        HELPERS
    }
}
