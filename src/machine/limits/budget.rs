//! The limits of one query, which narrow the run's while that query is working.

use super::Bound;
use crate::io::StreamId;
use crate::machine::Machine;
use crate::term::Abort;
use std::time::{Duration, Instant};

/// What a query may still use.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Budget {
    pub inferences: Option<u64>,
    pub time: Option<Duration>,
    /// A limit on all the engine's memory, in bytes.
    pub memory: Option<usize>,
}

impl Machine {
    /// Runs `job` within a budget, and deducts what it has used. If the budget runs out, the job
    /// is stopped as a run would be, and the run then goes on.
    pub fn within<T>(&mut self, budget: &mut Budget, job: impl FnOnce(&mut Machine) -> T) -> T {
        if *budget == Budget::default() {
            return job(self);
        }
        let (started, first_inference) = (Instant::now(), self.inferences());
        let streams = (self.streams.current_input(), self.streams.current_output());
        let limits = &mut self.limits;
        let (outer, was_stopped) = (limits.run(), limits.stopped.is_some());
        let outer_memory = (limits.memory, limits.memory_ceiling);
        let inner = outer.tightest(Bound {
            deadline: budget.time.and_then(|time| started.checked_add(time)),
            last_inference: (budget.inferences).map(|count| first_inference.saturating_add(count)),
        });
        (limits.deadline, limits.last_inference) = (inner.deadline, inner.last_inference);
        if let Some(bytes) = budget.memory {
            limits.memory = limits.memory.min(bytes);
            limits.memory_ceiling = limits.memory_ceiling.min(bytes);
        }
        self.refresh_limits();
        self.hurry();

        let result = job(self);

        let made = self.inferences() - first_inference;
        let limits = &mut self.limits;
        // Running out of memory is charged by bringing the last inference nearer.
        let charged = (inner.last_inference.zip(limits.last_inference))
            .map_or(0, |(before, after)| before - after);
        budget.inferences = (budget.inferences).map(|left| left.saturating_sub(made + charged));
        budget.time = budget
            .time
            .map(|left| left.saturating_sub(started.elapsed()));
        limits.deadline = outer.deadline;
        limits.last_inference = outer
            .last_inference
            .map(|last| last.saturating_sub(charged));
        if budget.memory.is_some() {
            (limits.memory, limits.memory_ceiling) = outer_memory;
        }
        // If one of the run's own limits has been passed too, the next poll stops the run again.
        let is_limit = |abort| matches!(abort, Abort::Deadline | Abort::InferenceBudget);
        if !was_stopped && (limits.stopped.take_if(|(abort, _)| is_limit(*abort))).is_some() {
            self.restore_streams(streams);
            self.set_fuel(0);
            self.set_heap_limit();
        } else {
            self.refresh_limits();
        }
        result
    }

    /// The handlers that would have restored the current streams may have been cut short.
    fn restore_streams(&mut self, (input, output): (StreamId, StreamId)) {
        if self.streams.is_open(input) {
            self.streams.set_current_input(input);
        }
        if self.streams.is_open(output) {
            self.streams.set_current_output(output);
        }
    }
}
