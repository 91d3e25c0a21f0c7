//! A *standing query* serves many calls from the host, each as `once/1`, without being opened for each.
//!
//! It is an open query with no choice point but its barrier. Each call moves the barrier up to the
//! present tops of the heap and the trail, so that a failure undoes that call and no more.
//!
//! A *checkpoint* is a barrier that has been left where it is, with a new one above it. It marks
//! the trail in a way that the collector keeps up to date.
//!
//! Every method here requires the newest query to be a standing one.

use crate::machine::{Flow, Machine, Outcome};
use crate::program::PredId;
use crate::wam::stubs;
use std::rc::Rc;

impl Machine {
    /// Moves the barrier to the present tops of the heap and the trail.
    #[inline(always)]
    fn raise_barrier(&mut self) {
        debug_assert!(!self.may_have_more_solutions());
        // SAFETY: the barrier is on the stack, above the bottom choice point.
        let [below, barrier] = unsafe { self.wam.choices.last_chunk_mut().unwrap_unchecked() };
        let heap = &mut self.heap;
        // The last call has usually trailed one binding, its result. If the variable is young and newer than
        // the choice point below, nothing needs the entry, and dropping it here saves the collector the work.
        if heap.trail.len() == barrier.trail_top + 1
            && let Some(&entry) = heap.trail.last()
            && entry.address() >= below.heap_top.max(heap.old_top)
            && !heap.checks_occurs()
        {
            heap.trail.truncate(barrier.trail_top);
        }
        (barrier.heap_top, barrier.trail_top) = (heap.top(), heap.trail.len());
        heap.set_boundary(heap.top());
    }

    /// Calls a predicate on the argument registers. If it leaves choice points, [`cut_standing`](Self::cut_standing) must follow.
    #[inline(always)]
    pub fn call_standing(&mut self, id: PredId) -> Outcome {
        let link = Rc::as_ptr(&self.program[id].link);
        self.raise_barrier();
        self.wam.cp = stubs::on_success();
        self.run(Ok(Flow::enter(link)))
    }

    /// Drops the choice points that a successful call has left, and runs their cleanup handlers.
    #[cold]
    pub fn cut_standing(&mut self) -> Outcome {
        let outcome = self.run_cleanup_handlers();
        self.wam.truncate_choices(&mut self.heap, self.queries.base);
        outcome.map(|_| true)
    }
}

#[cfg(feature = "foreign")]
impl Machine {
    /// Marks the present bindings, for [`undo_to_checkpoint`](Self::undo_to_checkpoint).
    #[inline(always)]
    pub fn push_checkpoint(&mut self) {
        self.raise_barrier();
        self.wam.push_barrier(&mut self.heap, &stubs::ON_FAILURE);
        self.queries.base += 1;
    }

    /// Undoes the bindings since the newest checkpoint. It frees no term.
    pub fn undo_to_checkpoint(&mut self) {
        if let [.., checkpoint, barrier] = &mut *self.wam.choices {
            self.heap.undo(checkpoint.trail_top);
            barrier.trail_top = checkpoint.trail_top;
        }
    }

    /// Makes the newest checkpoint the barrier again, and keeps the bindings.
    #[inline(always)]
    pub fn drop_checkpoint(&mut self) {
        self.wam.pop_choice(&mut self.heap);
        self.queries.base -= 1;
    }
}
