//! Cut, and the cleanup handlers of `setup_call_cleanup/3` that it releases.
//!
//! A cut truncates the choice stack to an earlier *height*: `B0` for a cut in a clause, or the height
//! that `get_choice` noted for an if-then-else or `\+`. A clause saves `B0` with `get_level` if it makes
//! a call before its cut. The emulator does the truncation by itself, and comes here only if it would
//! drop a cleanup handler. A neck cut often has nothing to truncate: its clause was entered under a
//! guard (see `wam/choices.rs`) instead of a choice point, and the cut just switches the guard off.
//!
//! A handler is the one saved register of a choice point, whose position is listed in
//! `Machine::cleanups`. It is started at most once, when that choice point goes: by the goal's last
//! exit, by failure, by a cut or by an exception. Only an abort or an inference limit can cut it short.

use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell};
use crate::wam::stubs;

impl Machine {
    /// The number of choice points, which is what a cut goes back to.
    #[inline]
    pub fn choice_height(&self) -> usize {
        self.wam.choices.len()
    }

    /// Cuts to a height, but never out of the innermost query.
    ///
    /// The cut stops at the newest handler in its way, and queues it as a woken goal. If there are
    /// more, it then queues the rest of the cut. So if one handler throws, the others are still on
    /// the stack, and the exception runs them.
    pub fn cut(&mut self, height: usize) {
        let height = height.max(self.queries.base);
        let handler = self.take_cleanup_from(height);
        self.wam
            .truncate_choices(&mut self.heap, height.max(self.wam.cleanup_height));
        if let Some(handler) = handler {
            let goal = self.cleanup_goal(handler);
            self.heap.wake(goal);
        }
        if self.wam.cleanup_height > height {
            // The catches above `height` stay on the stack until the rest of the cut runs. They are
            // logically gone already, so an exception from this handler must skip them.
            self.leave_catches(height);
            let rest = self.structure("$cut", &[Cell::count(height)]);
            self.heap.wake(rest);
        }
    }

    /// The commit of `*->`: disables the choice point at position `height`, and keeps those above it.
    pub fn soft_cut(&mut self, height: usize) {
        if height < self.queries.base
            || height >= self.wam.choices.len()
            || self.cleanups.binary_search(&height).is_ok()
        {
            return;
        }
        if height + 1 == self.wam.choices.len() {
            self.wam.pop_choice(&mut self.heap);
        } else {
            let choice = &mut self.wam.choices[height];
            (choice.alternative, choice.saved_start) = (&stubs::DISABLED, choice.saved_end);
        }
    }

    /// Pushes a choice point that runs `handler` however it is removed.
    pub fn push_cleanup(&mut self, handler: Cell) {
        fn on_failure(m: &mut Machine) -> Outcome {
            let [handler] = m.args();
            let cleanup = m.cleanup_goal(handler);
            let goal = m.heap.structure(Atom::COMMA, &[cleanup, Atom::FAIL.into()]);
            m.tail_call(Atom::SYSTEM, goal)
        }
        self.cleanups.push(self.wam.choices.len());
        // `on_failure` never returns, so the choice point must not keep the caller's slots alive.
        let continuation = std::mem::replace(&mut self.wam.cp, stubs::unreached());
        self.push_retry(on_failure, &[handler]);
        self.wam.cp = continuation;
        self.wam.cleanup_height = self.wam.choices.len();
    }

    /// Called when the goal of `setup_call_cleanup/3` exits. Runs its handler if the exit was deterministic.
    /// A continuation may exit the goal above another handler's choice point, so the handler is compared.
    pub fn exit_cleanup(&mut self, handler: Cell) {
        let newest = self.wam.registers_of(self.wam.top_choice()).first();
        if self.wam.cleanup_height == self.wam.choices.len() && newest == Some(&handler) {
            self.cut(self.wam.choices.len() - 1);
        }
    }

    /// The goal that runs a handler. It also postpones the program's time limits until the handler ends.
    pub(in crate::machine) fn cleanup_goal(&mut self, handler: Cell) -> Cell {
        self.hold_alarms();
        self.heap.structure(Atom::CLEANUP, &[handler])
    }

    /// Takes the newest handler off the list, if its position is at or above `height`.
    /// Entries that own a Rust value instead (see `owners.rs`) are removed on the way, and their values dropped.
    pub(in crate::machine) fn take_cleanup_from(&mut self, height: usize) -> Option<Cell> {
        loop {
            let position = self.cleanups.pop_if(|&mut position| position >= height)?;
            self.wam.cleanup_height = self.cleanups.last().map_or(0, |below| below + 1);
            if !self.drop_owned(position) {
                return Some(self.wam.registers_of(&self.wam.choices[position])[0]);
            }
        }
    }
}
