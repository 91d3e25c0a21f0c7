//! The calls around the port at which the debugger has stopped.

use crate::machine::Machine;
use crate::messages::{Frame, Frames};
use crate::observe::sources::location_of_call;
use crate::observe::trace::{Port, PortStep};

struct Traced {
    step: PortStep,
    /// From the machine's frames, if its caller is not traced.
    callers: Frames,
}

/// The traced calls that are running, outermost first.
#[derive(Default)]
pub struct Ancestors(Vec<Traced>);

impl Ancestors {
    /// Makes the step's call the innermost.
    pub fn enter(&mut self, m: &mut Machine, step: &PortStep) {
        if !matches!(step.port, Port::Call | Port::Redo) {
            return self.0.retain(|call| call.step.depth <= step.depth);
        }
        self.0.retain(|call| call.step.depth < step.depth);
        let is_caller = |call: &Traced| call.step.depth + 1 == step.depth;
        let callers = match step.port == Port::Call && !self.0.last().is_some_and(is_caller) {
            true => Frames::of(m, &m.backtrace_of_call()),
            false => Frames::default(),
        };
        let step = step.clone();
        self.0.push(Traced { step, callers });
    }

    /// Forgets the step's call if it has ended.
    pub fn leave(&mut self, step: &PortStep) {
        if !matches!(step.port, Port::Call | Port::Redo) {
            self.0.retain(|call| call.step.depth < step.depth);
        }
    }

    /// A traced caller has its arguments, as it was called, and any other its name and arity.
    pub fn frames(&self, m: &mut Machine) -> Frames {
        let (mut list, mut calls) = (Vec::new(), self.0.iter().rev().peekable());
        while let Some(inner) = calls.next() {
            let Some(caller) = calls
                .peek()
                .filter(|it| it.step.depth + 1 == inner.step.depth)
            else {
                let mut frames = inner.callers.clone();
                frames.list.splice(..0, list);
                return frames;
            };
            list.push(Frame {
                name: caller.step.goal.clone(),
                location: location_of_call(m, inner.step.site),
                count: 1,
            });
        }
        Frames::default()
    }
}
