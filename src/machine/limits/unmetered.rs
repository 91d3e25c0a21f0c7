//! Runs the engine's own short jobs, such as loading a library, outside the limits and the count of inferences.

use crate::machine::Machine;

/// The memory that such a job may take beyond the limit.
const HEADROOM: usize = 16 << 20;

impl Machine {
    /// `job` must end soon whatever the program has done: nothing can interrupt it.
    pub fn unmetered<T>(&mut self, job: impl FnOnce(&mut Machine) -> T) -> T {
        let counters = (self.wam.fuel, self.inferences_at_empty);
        let limits = std::mem::take(&mut self.limits);
        self.limits.memory = (limits.memory.max(self.bytes_in_use())).saturating_add(HEADROOM);
        self.refresh_limits();
        let result = job(self);
        self.limits = limits;
        (self.wam.fuel, self.inferences_at_empty) = counters;
        self.set_heap_limit();
        result
    }
}
