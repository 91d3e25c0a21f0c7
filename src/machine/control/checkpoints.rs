//! What a built-in needs that runs for long and keeps all its terms in roots, as a C predicate does.
//!
//! A *checkpoint* is a choice point that is never resumed. It only marks the trail, in a way that
//! the collector keeps up to date. The built-in must drop its checkpoints before it returns.

use crate::machine::wam::stubs;
use crate::machine::{Machine, Outcome};
use crate::term::Cell;

impl Machine {
    #[inline(always)]
    pub fn push_checkpoint(&mut self) {
        self.wam.push_barrier(&mut self.heap, &stubs::DISABLED);
    }

    /// Undoes the bindings since the newest choice point, which is a checkpoint. It frees no term.
    pub fn undo_to_checkpoint(&mut self) {
        self.heap.undo(self.wam.top_choice().trail_top);
    }

    /// Drops the newest choice point, which is a checkpoint, and keeps the bindings.
    #[inline(always)]
    pub fn drop_checkpoint(&mut self) {
        self.wam.pop_choice(&mut self.heap);
    }

    /// Unifies, and applies the flag `occurs_check` without waiting for the next call.
    #[inline]
    pub fn unify_now(&mut self, left: Cell, right: Cell) -> Outcome {
        Ok(self.unify(left, right) && self.pass_occurs_check()?)
    }
}
