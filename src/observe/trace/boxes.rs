//! The calls being traced, as the boxes of Byrd's model, and the ports that they pass.
//!
//! Whether a call leaves a choice point that leads nowhere depends on indexing. So a redo is
//! reported only once the call does something, and a call that fails before that stays silent.
//!
//! Invariant: boxes are in the order of their calls, and going back to a choice point drops
//! those made since. So a box never outlives the heap that its arguments are on.

use super::terms::Texts;
use super::{Port, PortStep, Step};
use crate::machine::{Machine, RetryPoint};
use crate::observe::names::predicate_name;
use crate::program::PredId;

/// A box's position, or none for the goal's caller.
pub type BoxId = Option<usize>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Running,
    Exited,
    /// Backtracking is inside it, and that has not been reported.
    Reentered,
}

struct CallBox {
    parent: BoxId,
    predicate: PredId,
    depth: u64,
    state: State,
    /// The goal as it was called.
    text: String,
    /// Where its arguments start in `m.kept().arguments`, which the collector treats as roots.
    arguments: usize,
    site: usize,
    retry: Option<RetryPoint>,
}

impl CallBox {
    fn bytes(&self) -> usize {
        size_of::<CallBox>() + self.text.capacity()
    }

    fn step(&self, m: &Machine, port: Port) -> PortStep {
        PortStep {
            port,
            depth: self.depth,
            predicate: predicate_name(m, self.predicate),
            goal: self.text.clone(),
            ball: None,
            id: self.predicate,
            site: self.site,
            retry: self.retry,
        }
    }
}

#[derive(Default)]
pub struct Boxes {
    all: Vec<CallBox>,
    pub bytes: usize,
    /// Steps that the listener has yet to get.
    pub steps: Vec<Step>,
}

impl Boxes {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    /// Reports a call whose arguments are in the registers, and opens its box.
    pub fn call(
        &mut self,
        m: &Machine,
        texts: &mut Texts,
        parent: BoxId,
        (predicate, depth, site): (PredId, u64, usize),
    ) -> BoxId {
        let functor = m.program[predicate].functor;
        let args = m.registers(functor.arity());
        let text = texts.goal(m, functor.name(), args);
        let kept = &mut m.kept().arguments;
        let opened = CallBox {
            parent,
            predicate,
            depth,
            state: State::Running,
            text,
            arguments: kept.len(),
            site,
            retry: None,
        };
        kept.extend(args);
        self.bytes += opened.bytes();
        self.steps.push(Step::Port(opened.step(m, Port::Call)));
        self.all.push(opened);
        Some(self.all.len() - 1)
    }

    /// Gives the newest box a way back to its call port.
    pub fn set_retry_point(&mut self, point: RetryPoint) {
        if let Some(newest) = self.all.last_mut() {
            newest.retry = Some(point);
        }
    }

    /// Whether a call that has yet to exit has a retry point.
    pub fn has_retry_points(&self) -> bool {
        (self.all.iter()).any(|call| call.retry.is_some() && call.state != State::Exited)
    }

    /// Takes back the exits of a box and those around it, which were never reported.
    pub fn resume(&mut self, resumed: BoxId) {
        for at in self.chain(resumed).collect::<Vec<_>>() {
            self.all[at].state = State::Running;
        }
    }

    /// A box and those around it, innermost first.
    fn chain(&self, from: BoxId) -> impl Iterator<Item = usize> {
        std::iter::successors(from, |&at| self.all[at].parent)
    }

    fn chain_in(&self, from: BoxId, state: State) -> Vec<usize> {
        let is_in_state = |&at: &usize| self.all[at].state == state;
        self.chain(from).take_while(is_in_state).collect()
    }

    /// Reports the delayed redo ports, now that the re-entered calls have gone on to do something.
    pub fn confirm_redos(&mut self, m: &Machine, current: BoxId) {
        for at in self.chain_in(current, State::Reentered).into_iter().rev() {
            self.all[at].state = State::Running;
            self.steps
                .push(Step::Port(self.all[at].step(m, Port::Redo)));
        }
    }

    pub fn reenter(&mut self, resumed: BoxId) {
        for at in self.chain_in(resumed, State::Exited) {
            self.all[at].state = State::Reentered;
        }
    }

    /// Exits from the current box and those around it that are inside `caller`.
    pub fn exit(&mut self, m: &Machine, texts: &mut Texts, current: BoxId, caller: BoxId) {
        let leaving: Vec<_> = self
            .chain(current)
            .take_while(|&at| Some(at) > caller)
            .collect();
        if !leaving.is_empty() {
            self.confirm_redos(m, current);
        }
        for at in leaving {
            let call = &mut self.all[at];
            let functor = m.program[call.predicate].functor;
            let args = m.kept().arguments[call.arguments..][..functor.arity()].to_vec();
            call.state = State::Exited;
            self.steps.push(Step::Port(PortStep {
                goal: texts.goal(m, functor.name(), &args),
                ..call.step(m, Port::Exit)
            }));
        }
    }

    /// Drops all but the first `count` boxes, and returns the innermost running one that is left.
    /// Those that were running pass a port, if one is given.
    pub fn abandon(
        &mut self,
        m: &Machine,
        current: BoxId,
        count: usize,
        port: Option<(Port, Option<&str>)>,
    ) -> BoxId {
        let leaving: Vec<_> = self.chain(current).take_while(|&at| at >= count).collect();
        let left = leaving.last().map_or(current, |&at| self.all[at].parent);
        for at in leaving {
            if let (State::Running, Some((port, ball))) = (self.all[at].state, port) {
                self.steps.push(Step::Port(PortStep {
                    ball: ball.map(str::to_owned),
                    ..self.all[at].step(m, port)
                }));
            }
        }
        self.truncate(m, count);
        left
    }

    /// Drops the newest boxes that have exited and cannot be redone. Choice points refer only to
    /// the first `count`.
    pub fn drop_finished(&mut self, m: &Machine, count: usize) {
        let newer = self.all.iter().skip(count).rev();
        let finished = newer.take_while(|call| call.state == State::Exited).count();
        self.truncate(m, self.all.len() - finished);
    }

    pub fn truncate(&mut self, m: &Machine, count: usize) {
        if let Some(first) = self.all.get(count) {
            m.kept().arguments.truncate(first.arguments);
            self.bytes -= self.all.drain(count..).map(|it| it.bytes()).sum::<usize>();
        }
    }
}
