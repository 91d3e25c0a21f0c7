//! Ctrl-C, which ends the experiment but not the process.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use minilog::{Engine, InterruptHandle};

use crate::cli::Result;

#[derive(Clone, Default)]
pub struct Stop(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    is_requested: bool,
    engine: Option<InterruptHandle>,
}

impl Stop {
    /// A second Ctrl-C ends the process, in case a run does not respond to the first.
    pub fn on_ctrl_c() -> Result<Stop> {
        let stop = Stop::default();
        let shared = stop.clone();
        ctrlc::set_handler(move || {
            let mut state = shared.state();
            if std::mem::replace(&mut state.is_requested, true) {
                std::process::exit(super::INTERRUPTED.into());
            }
            state.engine.iter().for_each(InterruptHandle::interrupt);
        })?;
        Ok(stop)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_requested(&self) -> bool {
        self.state().is_requested
    }

    /// Makes this the engine that Ctrl-C interrupts.
    pub fn watch(&self, engine: &Engine) {
        let (mut state, handle) = (self.state(), engine.interrupt_handle());
        if state.is_requested {
            handle.interrupt();
        }
        state.engine = Some(handle);
    }
}
