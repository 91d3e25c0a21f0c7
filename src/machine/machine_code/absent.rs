//! The machine's side of the JIT, in a build that has none.

use super::{JitStatistics, ListedRegion};
use crate::machine::{Flow, Machine};
use crate::program::{CodePtr, Link};
use crate::settings::Jit;
use crate::term::Throw;

pub struct MachineCode;

impl MachineCode {
    pub const IS_AVAILABLE: bool = false;

    pub fn new(_: Jit) -> MachineCode {
        MachineCode
    }

    pub fn count_arrival(&mut self, _: CodePtr) -> bool {
        false
    }
}

impl Machine {
    pub fn jit_statistics(&self) -> JitStatistics {
        JitStatistics::default()
    }

    pub fn machine_code_listing(&mut self) -> Vec<ListedRegion> {
        Vec::new()
    }

    pub(in crate::machine) fn run_hot(&mut self) -> Result<Flow, Throw> {
        Ok(Flow::EMULATE)
    }

    pub(in crate::machine) fn call_machine_code(&mut self, link: &Link) -> Result<Flow, Throw> {
        Ok(self.call_in_emulator(link))
    }

    pub(in crate::machine) fn discard_machine_code(&mut self) {}
}
