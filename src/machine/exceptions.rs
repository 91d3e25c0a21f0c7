//! `catch/3`, `throw/1`, and the cleanup handlers that unwinding and cuts release.
//!
//! Both are choice points. A catch's resumes at a `Catch` instruction. When its goal exits with
//! no choice point left, it is popped. Otherwise a marker is pushed on top, which tells an
//! exception to pass the catch by. Backtracking into the goal pops the marker, so that the catch
//! applies again.

use super::{Flow, Machine, Outcome, stubs};
use crate::compile::Op;
use crate::program::Key;
use crate::term::{Abort, Atom, Cell, Stored, Template, Throw, ThrowKind};

impl Machine {
    /// Marks the catches from `height` up as left, until backtracking.
    pub(super) fn leave_catches(&mut self, height: usize) {
        self.push_choice(&stubs::CATCHES_LEFT, &[Cell::count(height)]);
    }

    /// Leaves a choice point that runs `handler` when it goes, whichever way it does.
    pub fn push_cleanup(&mut self, handler: Cell) {
        fn on_failure(m: &mut Machine) -> Outcome {
            let [handler] = m.args();
            let cleanup = m.cleanup_goal(handler);
            let goal = m.heap.structure(Atom::COMMA, &[cleanup, Atom::FAIL.into()]);
            m.tail_call(Atom::SYSTEM, goal)
        }
        self.cleanups.push(self.choices.len());
        // `on_failure` never returns, so the choice point must not keep the caller's slots alive.
        let continuation = std::mem::replace(&mut self.cp, stubs::unreached());
        self.push_retry(on_failure, &[handler]);
        self.cp = continuation;
        self.cleanup_height = self.choices.len();
    }

    /// Runs the newest handler now, unless its goal has left choice points.
    pub fn exit_cleanup(&mut self) {
        if self.cleanup_height == self.choices.len() {
            self.cut(self.choices.len() - 1);
        }
    }

    /// The goal that runs a disarmed handler. Time limits wait until it has.
    pub(super) fn cleanup_goal(&mut self, handler: Cell) -> Cell {
        self.hold_alarms();
        self.heap.structure(Atom::CLEANUP, &[handler])
    }

    /// Disarms the newest handler, if it is at or above `height`.
    pub(super) fn take_cleanup_from(&mut self, height: usize) -> Option<Cell> {
        loop {
            let position = self.cleanups.pop_if(|&mut position| position >= height)?;
            self.cleanup_height = self.cleanups.last().map_or(0, |below| below + 1);
            if !self.release_held(position) {
                return Some(self.registers_of(&self.choices[position])[0]);
            }
        }
    }

    /// The exception as a term off the heap, where backtracking cannot harm it.
    pub fn ball_of(&mut self, throw: Throw) -> Result<Stored, Abort> {
        let ball = match *throw.0 {
            ThrowKind::Abort(abort) => return Err(abort),
            ThrowKind::Stored(ball) => return Ok(ball),
            ThrowKind::Ball(ball) => ball,
            ThrowKind::Error { formal, context } => self.build(&Template::compound(
                "error",
                [formal, context.unwrap_or(Template::Var)],
            )),
        };
        Ok(self.heap.store(ball))
    }

    /// The same exception, safe to keep while the heap changes.
    pub fn detach(&mut self, throw: Throw) -> Throw {
        self.ball_of(throw)
            .map_or_else(ThrowKind::Abort, ThrowKind::Stored)
            .into()
    }

    /// Unwinds to the catch that takes the exception, or else to the start of the query.
    #[cold]
    pub(super) fn unwind(&mut self, throw: Throw) -> Result<Flow, Throw> {
        self.accept_interrupt(&throw);
        self.charge_for_exhaustion(&throw);
        let mut ball = self.ball_of(throw);
        self.guard.alternative = std::ptr::null();
        self.redirect = None;
        let mut left_from = usize::MAX;
        while self.choices.len() > self.query_base {
            let (position, choice) = (self.choices.len() - 1, *self.top_choice());
            if std::ptr::eq(choice.alternative, &stubs::CATCHES_LEFT) {
                left_from = left_from.min(self.registers_of(&choice)[0].address());
            }
            // SAFETY: code stays while a choice point resumes in it.
            let resume = unsafe { *choice.alternative };
            let is_catch = resume.op.plain() == Op::Catch && position < left_from;
            if is_catch || self.cleanup_height > position {
                self.restore_top_choice();
                self.drop_bags_above(position);
                self.limits.alarms.drop_above(position);
            }
            if is_catch
                && let Ok(ball) = &ball
                && self.catches(self.registers_of(&choice)[usize::from(resume.a)], ball)
            {
                let registers = &self.saved[choice.saved_start..choice.saved_end];
                self.x[..registers.len()].copy_from_slice(registers);
                self.pop_choice();
                self.refresh_limits();
                self.p = choice.alternative.wrapping_add(1);
                return Ok(Flow::Continue);
            }
            if let Some(handler) = self.take_cleanup_from(position) {
                self.limits.cleaning += 1;
                self.refresh_limits();
                let goal = self.cleanup_goal(handler);
                // The first exception wins over the handler's, unless that is the host's.
                if let Err(Err(abort)) = self
                    .once(Atom::SYSTEM, goal)
                    .map_err(|throw| self.ball_of(throw))
                {
                    ball = ball.and(Err(abort));
                }
                self.limits.cleaning -= 1;
            }
            self.pop_choice();
        }
        self.restore_top_choice();
        self.drop_bags_above(self.query_base - 1);
        self.limits.alarms.drop_above(self.query_base - 1);
        self.refresh_limits();
        Err(ball.map_or_else(ThrowKind::Abort, ThrowKind::Stored).into())
    }

    /// Unifies a catcher with a copy of the ball.
    fn catches(&mut self, catcher: Cell, ball: &Stored) -> bool {
        // A large ball may pass many catches, and is not copied for those that cannot take it.
        let keys = Key::of(&self.heap, catcher).zip(Key::of(ball, ball.root()));
        if keys.is_some_and(|(wanted, thrown)| wanted != thrown) {
            return false;
        }
        let ball = self.heap.load(ball);
        self.unify(catcher, ball)
    }
}
