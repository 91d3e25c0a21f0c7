//! What the debugger's predicates and its console share.

use super::ancestors::Ancestors;
use crate::machine::Machine;
use crate::observe::Pattern;
use crate::program::PredId;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub const LINES_WITHOUT_TERMINAL: u64 = 10_000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Off,
    /// Show every port.
    Creep,
    /// Show nothing deeper than this.
    Skip(u64),
    /// Show only spy points.
    Leap,
}

#[derive(Default)]
pub struct State {
    pub mode: Mode,
    pub spy_points: Vec<Pattern>,
    pub unattended_lines: u64,
    /// The toplevel is running its own code.
    pub is_paused: bool,
    pub ancestors: Ancestors,
    /// The call whose source line was shown last.
    pub shown_site: usize,
}

impl State {
    pub fn is_spied(&self, m: &Machine, predicate: PredId) -> bool {
        self.spy_points.iter().any(|it| it.matches(m, predicate))
    }

    pub fn watch_spy_points(&mut self) {
        if self.mode == Mode::Off {
            self.mode = Mode::Leap;
        }
    }

    /// Whether any port may yet be shown.
    pub fn needs_tracer(&self) -> bool {
        self.unattended_lines < LINES_WITHOUT_TERMINAL
            && match self.mode {
                Mode::Off => false,
                Mode::Leap => !self.spy_points.is_empty(),
                Mode::Creep | Mode::Skip(_) => true,
            }
    }
}

#[derive(Clone, Default)]
pub struct Debugger(pub Arc<Mutex<State>>);

impl crate::machine::State for Debugger {}

impl Debugger {
    pub fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
