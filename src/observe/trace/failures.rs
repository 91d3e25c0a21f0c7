//! Finding the deepest goal that failed.
//!
//! A failure inside a call that went on to succeed explains nothing, so it is forgotten at that
//! call's exit. So is the failure of a call that has had a solution, since a later goal rejected that.

use super::{Level, Listener, Port, Reply, Step, Tracer};
use crate::machine::Machine;
use crate::program::PredId;
use crate::term::Throw;
use std::sync::{Arc, Mutex, PoisonError};

const TERM_DEPTH: usize = 6;
const MOST_CALLS: usize = 100;

/// A goal that failed, and the calls that failed with it.
#[derive(Default)]
pub struct Failure {
    /// Innermost first. There is at least one.
    pub calls: Vec<FailedCall>,
    pub is_cut_short: bool,
    depth: u64,
}

pub struct FailedCall {
    pub goal: String,
    /// The address of the instruction that made the call.
    pub site: usize,
}

#[derive(Default)]
struct OpenCall {
    has_exited: bool,
    deepest: Option<Box<Failure>>,
}

/// The running calls by depth, after one that stands for the caller of them all.
#[derive(Clone, Default)]
struct OpenCalls(Arc<Mutex<Vec<OpenCall>>>);

impl crate::machine::State for OpenCalls {}

/// Starts to trace in silence, in place of any other observer.
pub fn watch_failures(m: &mut Machine) {
    let calls = OpenCalls::default();
    *m.state() = calls.clone();
    let level = Level::Ports { builtins: true };
    m.observe(Tracer::new(level, TERM_DEPTH, true, Box::new(calls)));
}

/// Ends the watch. `None` unless one of the outermost calls failed.
pub fn deepest_failure(m: &mut Machine) -> Option<Box<Failure>> {
    let OpenCalls(calls) = std::mem::take(m.state());
    // The tracer holds the other reference, unless another observer has replaced it.
    if Arc::strong_count(&calls) > 1 {
        m.take_observer::<Tracer>();
    }
    let mut calls = calls.lock().unwrap_or_else(PoisonError::into_inner);
    calls.first_mut()?.deepest.take()
}

impl Listener for OpenCalls {
    fn wants(&self, _: &Machine, _: PredId, _: u64) -> bool {
        true
    }

    fn hear(&mut self, _: &mut Machine, step: &Step) -> Result<Reply, Throw> {
        let Step::Port(step) = step else {
            return Ok(Reply::Continue);
        };
        let mut calls = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let depth = step.depth as usize;
        let own = calls.get_mut(depth).map(std::mem::take).unwrap_or_default();
        calls.resize_with(depth, OpenCall::default);
        match step.port {
            Port::Call | Port::Redo => calls.push(OpenCall {
                has_exited: step.port == Port::Redo,
                deepest: None,
            }),
            Port::Fail if !own.has_exited => {
                let mut failure = own.deepest.unwrap_or_default();
                failure.depth = failure.depth.max(step.depth);
                failure.is_cut_short = failure.calls.len() == MOST_CALLS;
                if !failure.is_cut_short {
                    let (goal, site) = (step.goal.clone(), step.site);
                    failure.calls.push(FailedCall { goal, site });
                }
                // Of two that are equally deep, the later has come further.
                if let Some(OpenCall { deepest, .. }) = calls.last_mut()
                    && deepest.as_ref().is_none_or(|it| it.depth <= failure.depth)
                {
                    *deepest = Some(failure);
                }
            }
            _ => {}
        }
        Ok(Reply::Continue)
    }
}
