//! The host's limits on a run, and the count of inferences that paces their checking.

use super::Machine;
use crate::term::{Abort, Throw};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

/// Inferences between two looks at the limits.
const POLL_INTERVAL: u64 = 1 << 14;

/// Call [`Machine::refresh_limits`] after changing any of these.
pub struct Limits {
    /// In bytes.
    pub memory: usize,
    pub deadline: Option<Instant>,
    /// The count of inferences that must not be passed.
    pub last_inference: Option<u64>,
    pub remote: Arc<Remote>,
}

/// What another thread may see and do.
#[derive(Default)]
pub struct Remote {
    pub interrupt: AtomicBool,
    /// As of the last look at the limits.
    pub inferences: AtomicU64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            memory: 1 << 30,
            deadline: None,
            last_inference: None,
            remote: Arc::default(),
        }
    }
}

impl Machine {
    /// Calls of predicates, and retries of built-ins, since the engine was made.
    pub fn inferences(&self) -> u64 {
        self.inferences_at_empty.wrapping_sub(self.fuel as u64)
    }

    pub fn refresh_limits(&mut self) {
        let now = self.inferences();
        let allowed = self
            .limits
            .last_inference
            .map_or(u64::MAX, |last| last.saturating_sub(now).saturating_add(1));
        let fuel = allowed.min(POLL_INTERVAL);
        (self.fuel, self.inferences_at_empty) = (fuel as i64, now + fuel);
        self.set_heap_limit();
    }

    /// Stops the run if the host's time or budget is spent, or it has asked for that.
    pub fn poll(&mut self) -> Result<(), Throw> {
        let (limits, now) = (&self.limits, self.inferences());
        limits.remote.inferences.store(now, Ordering::Relaxed);
        if limits.remote.interrupt.swap(false, Ordering::Relaxed) {
            Err(Abort::Interrupted.into())
        } else if limits.last_inference.is_some_and(|last| now > last) {
            Err(Abort::InferenceBudget.into())
        } else if limits
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            Err(Abort::Deadline.into())
        } else {
            Ok(())
        }
    }
}
