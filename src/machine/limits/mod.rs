//! The limits on a run, and the count of inferences that paces their checking.
//!
//! Passing one of the host's limits throws an [`Abort`], which `catch/3` cannot intercept. It is thrown
//! again at every check until the run ends, so a Rust predicate cannot swallow it either.
//!
//! The emulator only counts down its *fuel*, one for each inference. At zero it calls `poll`.

mod alarms;
mod budget;
mod unmetered;

pub use budget::Budget;

use super::Machine;
use crate::term::{Abort, Throw};
use alarms::Alarms;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Inferences between two looks at the limits.
const POLL_INTERVAL: u64 = 1 << 14;
/// Steps of unbounded cost between two looks at the clock and the interrupt.
const SLOW_STEP_INTERVAL: u8 = 16;
/// Collecting this many bytes takes about as long as an inference.
const BYTES_PER_INFERENCE: usize = 64;
/// What all the cleanup handlers of a stopped run may use between them.
const GRACE_INFERENCES: u64 = 100_000;
const GRACE_TIME: Duration = Duration::from_millis(250);

pub struct Limits {
    /// In bytes. Call [`Machine::refresh_limits`] after changing it.
    pub memory: usize,
    /// The host's limit, which `memory` must not pass.
    pub memory_ceiling: usize,
    /// For each run.
    pub timeout: Option<Duration>,
    pub max_inferences: Option<u64>,
    pub remote: Arc<Remote>,
    /// Those of the present run.
    pub deadline: Option<Instant>,
    pub last_inference: Option<u64>,
    paused_at: Option<Instant>,
    /// Why the run is ending, and how far its cleanup handlers may go.
    stopped: Option<(Abort, Bound)>,
    /// How many cleanup handlers are running because of an exception.
    pub(super) cleaning: usize,
    pub(super) alarms: Alarms,
    slow_steps: u8,
    /// Whether memory has run out in this run.
    was_exhausted: bool,
}

/// A moment and a count of inferences that must not be passed.
#[derive(Clone, Copy, Default)]
pub struct Bound {
    pub deadline: Option<Instant>,
    pub last_inference: Option<u64>,
}

impl Bound {
    pub(super) fn is_late(self) -> bool {
        self.deadline.is_some_and(|at| Instant::now() >= at)
    }

    pub(super) fn is_spent(self, inferences: u64) -> bool {
        self.last_inference.is_some_and(|last| inferences > last)
    }

    pub(super) fn tightest(self, other: Bound) -> Bound {
        Bound {
            deadline: self.deadline.into_iter().chain(other.deadline).min(),
            last_inference: (self.last_inference.into_iter().chain(other.last_inference)).min(),
        }
    }
}

/// What another thread may see and do.
#[derive(Debug, Default)]
pub struct Remote {
    pub interrupt: AtomicBool,
    /// As of the last look at the limits.
    pub inferences: AtomicU64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            memory: 1 << 30,
            memory_ceiling: 1 << 30,
            timeout: None,
            max_inferences: None,
            remote: Arc::default(),
            deadline: None,
            last_inference: None,
            paused_at: None,
            stopped: None,
            cleaning: 0,
            alarms: Alarms::default(),
            slow_steps: 0,
            was_exhausted: false,
        }
    }
}

impl Limits {
    fn run(&self) -> Bound {
        Bound {
            deadline: self.deadline,
            last_inference: self.last_inference,
        }
    }

    /// The first bound that the machine will meet.
    fn nearest(&self) -> Bound {
        match self.stopped {
            None => self.run().tightest(self.alarms.nearest()),
            Some((_, grace)) if self.cleaning > 0 => grace,
            Some(_) => Bound {
                deadline: None,
                last_inference: Some(0),
            },
        }
    }
}

impl Machine {
    /// Calls of predicates, and retries of built-ins, since the engine was made.
    pub fn inferences(&self) -> u64 {
        self.inferences_at_empty.wrapping_sub(self.wam.fuel as u64)
    }

    /// Starts the host's clock and budget.
    pub fn start_run(&mut self) {
        let now = self.inferences();
        let limits = &mut self.limits;
        limits.deadline = limits
            .timeout
            .and_then(|time| Instant::now().checked_add(time));
        limits.last_inference = limits.max_inferences.map(|count| now.saturating_add(count));
        self.refresh_limits();
    }

    pub fn end_run(&mut self) {
        let now = self.inferences();
        let limits = &mut self.limits;
        limits.remote.inferences.store(now, Ordering::Relaxed);
        (limits.deadline, limits.last_inference, limits.paused_at) = (None, None, None);
        (limits.alarms, limits.was_exhausted) = (Alarms::default(), false);
        if limits.stopped.take().is_some() {
            // The handlers that would have restored these may have been cut short.
            self.streams.set_current_input(self.streams.user_input());
            self.streams.set_current_output(self.streams.user_output());
        }
    }

    /// Stops the run's clock, while the host has control.
    pub fn pause_clock(&mut self) {
        self.limits.paused_at = self.limits.deadline.map(|_| Instant::now());
    }

    pub fn resume_clock(&mut self) {
        let limits = &mut self.limits;
        if let Some((deadline, paused_at)) = limits.deadline.zip(limits.paused_at.take()) {
            limits.deadline = deadline.checked_add(paused_at.elapsed());
        }
        self.hurry();
    }

    pub fn refresh_limits(&mut self) {
        let now = self.inferences();
        let last = self.limits.nearest().last_inference;
        let allowed = last.map_or(u64::MAX, |last| last.saturating_sub(now).saturating_add(1));
        self.set_fuel(allowed.min(POLL_INTERVAL));
        self.set_heap_limit();
        // A loop that keeps refilling the fuel, as catching an exception does, would otherwise never poll.
        self.hurry();
    }

    /// Zeroes both the fuel, which machine code tests at a call, and the heap's limit, which it tests at a return.
    #[allow(dead_code, reason = "only the JIT uses it")]
    pub(super) fn stop_at_next_call_or_return(&mut self) {
        self.set_fuel(0);
        self.heap.raise_signal();
    }

    fn set_fuel(&mut self, fuel: u64) {
        (self.wam.fuel, self.inferences_at_empty) = (fuel as i64, self.inferences() + fuel);
    }

    /// A loop that catches `resource_error(memory)` does a major collection every few inferences, so an
    /// inference budget would hardly bound its time. After a run's first such error, each is charged as inferences.
    pub(super) fn charge_for_exhaustion(&mut self, throw: &Throw) {
        if throw.is_out_of_memory() && std::mem::replace(&mut self.limits.was_exhausted, true) {
            let cost = (self.bytes_in_use() / BYTES_PER_INFERENCE) as u64;
            self.limits.last_inference = self
                .limits
                .last_inference
                .map(|last| last.saturating_sub(cost));
        }
    }

    /// Counts a step that may take long, such as a built-in. Every few of them the clock is read,
    /// since waiting for the fuel to run out could overshoot a deadline by far.
    #[inline(always)]
    pub(super) fn pace(&mut self) {
        self.limits.slow_steps = self.limits.slow_steps.wrapping_add(1);
        if self.limits.slow_steps.is_multiple_of(SLOW_STEP_INTERVAL) {
            self.hurry();
        }
    }

    /// Empties the fuel if time is up, the host has interrupted or the sampler is waiting, so that the next inference polls.
    #[cold]
    #[inline(never)]
    fn hurry(&mut self) {
        let limits = &self.limits;
        if limits.remote.interrupt.load(Ordering::Relaxed)
            || limits.nearest().is_late()
            || self.wam.site.wants_stack()
        {
            self.set_fuel(0);
        }
    }

    /// A terminal read that is interrupted throws without clearing the request. Polling clears it and stops the run.
    pub fn accept_interrupt(&mut self, throw: &Throw) {
        if matches!(*throw.0, crate::term::ThrowKind::Abort(Abort::Interrupted))
            && self.limits.remote.interrupt.load(Ordering::Relaxed)
        {
            let _ = self.poll();
        }
    }

    /// Stops the run if the host's time or budget is spent, or it has asked for that.
    /// Otherwise throws the ball of an alarm that is due.
    pub fn poll(&mut self) -> Result<(), Throw> {
        if let Some(take_sample) = self.observation.take_sample
            && self.wam.site.wants_stack()
        {
            take_sample(self)?;
        }
        let now = self.inferences();
        let limits = &mut self.limits;
        limits.remote.inferences.store(now, Ordering::Relaxed);
        let is_interrupted = limits.remote.interrupt.swap(false, Ordering::Relaxed);
        if let Some((abort, grace)) = &mut limits.stopped {
            if is_interrupted || grace.is_late() {
                grace.last_inference = Some(0);
            }
            let may_go_on = limits.cleaning > 0 && !grace.is_spent(now);
            return if may_go_on {
                Ok(())
            } else {
                Err((*abort).into())
            };
        }
        let abort = if is_interrupted {
            Abort::Interrupted
        } else if limits.run().is_spent(now) {
            Abort::InferenceBudget
        } else if limits.run().is_late() {
            Abort::Deadline
        } else {
            return self.ring_alarm(now);
        };
        let grace = Bound {
            deadline: Some(Instant::now() + GRACE_TIME),
            last_inference: Some(now + GRACE_INFERENCES),
        };
        limits.stopped = Some((abort, grace));
        Err(abort.into())
    }
}
