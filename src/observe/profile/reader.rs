//! Where the sampler's readings come from.

use super::ticker::Ticker;
use crate::machine::{Activity, Interrupter, Machine};
use std::sync::atomic::Ordering::Relaxed;

pub enum Reader {
    Signal(Interrupter),
    /// It reads by the wall clock, so a built-in that waits gets readings too.
    Thread(Ticker),
}

impl Reader {
    /// Starts to read on this thread.
    pub fn start(m: &Machine) -> Reader {
        Interrupter::start(m).map_or_else(|| Reader::Thread(Ticker::start(m, true)), Reader::Signal)
    }

    /// False if the engine has moved to a thread that this does not read.
    #[inline]
    pub fn is_here(&self) -> bool {
        match self {
            Reader::Signal(interrupter) => interrupter.is_here(),
            Reader::Thread(_) => true,
        }
    }

    /// The readings since the last call.
    pub fn take(&self, m: &Machine) -> Vec<Activity> {
        m.shared_site().wants_stack.store(false, Relaxed);
        match self {
            Reader::Signal(interrupter) => interrupter.take(),
            Reader::Thread(ticker) => ticker.take(),
        }
    }
}
