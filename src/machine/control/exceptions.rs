//! `throw/1` and `catch/3`.
//!
//! `catch(Goal, Catcher, Recovery)` is compiled as a disjunction. It pushes a choice point whose
//! alternative is a `catch` instruction, followed by the code for `Recovery`:
//!
//! ```text
//!     get_choice L; try_me_else 1; <Goal>; exit_catch L; ...
//! 1:  catch Xc; <Recovery>; ...
//! ```
//!
//! Ordinary failure runs the `catch` instruction, which pops the choice point and fails on.
//! A throw copies its ball off the heap and pops choice points, running the cleanup handlers that
//! it meets. At each catch it undoes the bindings, and tries to unify the ball with the catcher.
//! If they unify, it resumes just after the `catch` instruction.
//!
//! A catch applies only while its goal is running. If the goal exits deterministically,
//! `exit_catch` pops the catch. Otherwise the catch is buried under the goal's choice points, so a
//! marker is pushed on top that tells a throw to skip it. Backtracking into the goal pops the marker,
//! and the catch applies again.
//!
//! `catch_with_backtrace/3` wraps its catcher in `'$tracing'(Catcher, Goal)`: see `backtrace.rs`.

use crate::compile::Op;
use crate::machine::{Backtrace, Entry, Flow, Machine};
use crate::program::{CodePtr, Key};
use crate::term::{Abort, Atom, Cell, Stored, Template, Throw, ThrowKind};
use crate::wam::stubs;

impl Machine {
    /// Pushes the marker that makes a throw skip the catches between `height` and the marker.
    pub(in crate::machine) fn leave_catches(&mut self, height: usize) {
        self.wam.push_choice(
            &mut self.heap,
            &stubs::CATCHES_EXITED,
            &[Cell::count(height)],
        );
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

    /// Unwinds to the catch that takes the exception. If there is none, unwinds to the start of the
    /// innermost query and returns the exception. An [`Abort`] is not a term, and passes every catch.
    #[cold]
    pub(in crate::machine) fn unwind(&mut self, throw: Throw) -> Result<Flow, Throw> {
        self.accept_interrupt(&throw);
        self.charge_for_exhaustion(&throw);
        let thrown_at = self.throw_point();
        let usage = throw.is_out_of_memory().then(|| self.usage());
        let mut ball = self.ball_of(throw);
        let mut backtrace =
            (ball.as_ref().ok()).and_then(|ball| self.take_backtrace_in_flight(ball));
        let walk = |m: &Machine| Backtrace {
            usage: usage.clone(),
            ..m.backtrace_from(thrown_at)
        };
        self.wam.guard.alternative = std::ptr::null();
        self.natives.redirect = None;
        // The catches from this position up have exited, according to the markers passed so far.
        let mut exited_from = usize::MAX;
        while self.wam.choices.len() > self.queries.base {
            let (position, choice) = (self.wam.choices.len() - 1, *self.wam.top_choice());
            if std::ptr::eq(choice.alternative, &stubs::CATCHES_EXITED) {
                exited_from = exited_from.min(self.wam.registers_of(&choice)[0].address());
            }
            // SAFETY: code stays while a choice point resumes in it.
            let resume = unsafe { *choice.alternative };
            let is_catch = resume.op.plain() == Op::Catch && position < exited_from;
            if is_catch || self.wam.cleanup_height > position {
                self.restore_top_choice();
                self.abandon_work_above(position);
            }
            if is_catch && let Ok(ball) = &ball {
                let catcher = self.wam.registers_of(&choice)[usize::from(resume.a)];
                let tracing = self.heap.matches(catcher, Atom::TRACING_CATCHER);
                if let Some([_, goal]) = tracing {
                    let backtrace = backtrace.get_or_insert_with(|| walk(self));
                    self.note_caught_goal(backtrace, choice.alternative, goal);
                }
                if self.catches(tracing.map_or(catcher, |[inner, _]| inner), ball) {
                    if let Some(backtrace) = backtrace.filter(|_| tracing.is_some()) {
                        self.keep_backtrace(ball, backtrace, false);
                    }
                    self.wam.restore_registers();
                    self.wam.pop_choice(&mut self.heap);
                    self.refresh_limits();
                    self.wam.p = choice.alternative.wrapping_add(1);
                    return Ok(Flow::CONTINUE);
                }
            }
            if let Some(handler) = self.take_cleanup_from(position) {
                self.limits.cleaning += 1;
                self.refresh_limits();
                if let Ok(ball) = &ball {
                    backtrace.get_or_insert_with(|| walk(self));
                    self.tell_handler(handler, ball);
                }
                let goal = self.cleanup_goal(handler);
                // If the handler throws too, its exception is dropped, unless it is an abort such as a timeout.
                if let Err(Err(abort)) = self
                    .once(Atom::SYSTEM, goal)
                    .map_err(|throw| self.ball_of(throw))
                {
                    ball = ball.and(Err(abort));
                }
                self.limits.cleaning -= 1;
            }
            self.wam.pop_choice(&mut self.heap);
        }
        if let Ok(ball) = &ball {
            let backtrace = backtrace.unwrap_or_else(|| walk(self));
            self.keep_backtrace(ball, backtrace, true);
        }
        // Reset `P`, so that if the built-in that opened this query throws next, its backtrace does
        // not start at an instruction of the finished query.
        (self.wam.p, self.wam.s) = (stubs::unreached(), 0);
        self.restore_top_choice();
        self.abandon_work_above(self.queries.base - 1);
        self.refresh_limits();
        Err(ball.map_or_else(ThrowKind::Abort, ThrowKind::Stored).into())
    }

    /// Adds the goal of `catch_with_backtrace/3`, given as `Module:Skeleton`, inside the frame of its catch.
    /// That is the innermost such frame that has no goal yet.
    fn note_caught_goal(
        &self,
        backtrace: &mut Backtrace,
        catch: CodePtr,
        goal: Cell,
    ) -> Option<()> {
        let (module, goal) = self.heap.strip_module(Atom::USER, goal);
        let goal = self.program.find(module, self.heap.callable(goal)?.0)?;
        let is_catch = |entry: &Entry| matches!(entry, Entry::At(point, _) if point.clause().code_range().contains(&catch));
        let entries = &backtrace.entries;
        let has_goal = |at: usize| matches!(entries[..at].last(), Some(Entry::Goal(_)));
        let position = (0..entries.len()).find(|&at| is_catch(&entries[at]) && !has_goal(at))?;
        backtrace.entries.insert(position, Entry::Goal(goal));
        Some(())
    }

    /// Gives the ball to the handler of `setup_call_catcher_cleanup/4`, in its first argument.
    fn tell_handler(&mut self, handler: Cell, ball: &Stored) {
        let name = self.atoms.intern("$report_ending");
        let (_, goal) = self.heap.strip_module(Atom::SYSTEM, handler);
        if let Some([slot, _, _, _]) = self.heap.matches(goal, name) {
            self.catches(slot, ball);
        }
    }

    /// Drops what was begun since the choice point at `position` was made, and an exception leaves
    /// unfinished: the solutions of `findall/3`, the program's own limits, and incomplete tables.
    pub(super) fn abandon_work_above(&mut self, position: usize) {
        self.drop_bags_above(position);
        self.limits.alarms.drop_above(position);
        self.tables.abandon_above(position);
        // The handler of a memory error needs the room that the unfinished tables took.
        self.sweep_tables();
    }

    /// Unifies a catcher with a copy of the ball.
    fn catches(&mut self, catcher: Cell, ball: &Stored) -> bool {
        // Comparing the outermost functors first avoids copying a large ball at every catch that it passes.
        let keys = Key::of(&self.heap, catcher).zip(Key::of(ball, ball.root()));
        if keys.is_some_and(|(wanted, thrown)| wanted != thrown) {
            return false;
        }
        let ball = self.heap.load(ball);
        self.unify(catcher, ball)
    }
}
