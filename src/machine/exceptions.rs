//! `catch/3`, `throw/1`, and the cleanup handlers that unwinding and cuts release.
//!
//! Both are choice points. A catch is active while its frame is among the current frames,
//! so it stops catching when its goal exits and starts again on a redo.

use super::{Flow, Machine, Outcome, stubs};
use crate::program::Key;
use crate::term::{Abort, Atom, Cell, Stored, Template, Throw, ThrowKind};

impl Machine {
    /// Starts a catch in the calling clause. A ball that unifies with `catcher` resumes
    /// that clause after this call, with `caught` bound.
    pub fn push_catch(&mut self, catcher: Cell, caught: Cell) {
        self.push_choice(&stubs::CATCH, &[catcher, caught]);
    }

    /// Drops the catch's choice point, unless its goal has left others.
    pub fn exit_catch(&mut self) {
        if std::ptr::eq(self.top_choice().alternative, &stubs::CATCH) {
            self.pop_choice();
        }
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
        self.push_retry(on_failure, &[handler]);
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
        self.charge_for_exhaustion(&throw);
        let mut ball = self.ball_of(throw);
        self.guard.alternative = std::ptr::null();
        self.redirect = None;
        // The depth of a frame that was current at the throw, and of none that a choice point below has not passed.
        let mut current = self.frames.depth(self.e);
        while self.choices.len() > self.query_base {
            let (position, choice) = (self.choices.len() - 1, *self.top_choice());
            let is_catch = std::ptr::eq(choice.alternative, &stubs::CATCH);
            if is_catch || self.cleanup_height > position {
                let mut frame = self.frames.at_depth(current);
                while frame < choice.frame_floor || is_catch && frame < choice.e {
                    // SAFETY: no frame has been pushed over this one since the throw.
                    frame = unsafe { frame.parent() };
                }
                current = self.frames.depth(frame);
                self.restore_top_choice();
                self.drop_bags_above(position);
                self.limits.alarms.drop_above(position);
                if is_catch
                    && frame == choice.e
                    && ball.as_ref().is_ok_and(|ball| self.catches(ball))
                {
                    self.refresh_limits();
                    return Ok(Flow::Proceed);
                }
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

    /// If the newest choice point's catcher takes the ball, pops it.
    fn catches(&mut self, ball: &Stored) -> bool {
        let &[catcher, caught] = self.registers_of(self.top_choice()) else {
            return false;
        };
        // A large ball may pass many catches, and is not copied for those that cannot take it.
        let keys = Key::of(&self.heap, catcher).zip(Key::of(ball, ball.root()));
        if keys.is_some_and(|(wanted, thrown)| wanted != thrown) {
            return false;
        }
        let ball = self.heap.load(ball);
        let taken = self.unify(catcher, ball) && self.unify(caught, Cell::TRUE);
        if taken {
            self.pop_choice();
        }
        taken
    }
}
