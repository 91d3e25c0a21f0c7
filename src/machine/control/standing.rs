//! A *standing query* serves many calls from the host, each as `once/1`, without being opened for each.
//!
//! It is an open query with no choice point but its barrier. Each call moves the barrier up to the
//! present tops of the heap and the trail, so that a failure undoes that call and no more.
//!
//! A *checkpoint* is a barrier that has been left where it is, with a new one above it. It marks
//! the trail in a way that the collector keeps up to date.
//!
//! Every method here requires the newest query to be a standing one.

use crate::machine::{Activity, Flow, Machine};
use crate::program::{Link, PredId};
use crate::term::Throw;
use crate::wam::stubs;
use std::rc::Rc;

/// How a call has ended. It is as wide as a pointer, so that its `Result` is returned in registers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
pub enum Ending {
    Failed,
    /// It has succeeded, and left no choice point.
    Exited,
    /// It has succeeded, and its choice points have been cut.
    Cut,
}

impl Machine {
    /// A record's link, for as long as the machine lives.
    #[inline(always)]
    pub fn link_of<'a>(&self, id: PredId) -> &'a Link {
        // SAFETY: links are never freed.
        unsafe { &*Rc::as_ptr(&self.program[id].link) }
    }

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
            heap.trail.pop();
        }
        (barrier.heap_top, barrier.trail_top) = (heap.top(), heap.trail.len());
        heap.set_boundary(heap.top());
    }

    /// Calls a predicate on the argument registers, as `once/1` would.
    #[inline(always)]
    pub fn call_standing(&mut self, link: &Link) -> Result<Ending, Throw> {
        self.raise_barrier();
        (self.wam.cp, self.queries.goal) = (stubs::on_success(), Some(link.id));
        let rest = match self.has_observer() {
            false => self.call_machine_code(link),
            true => self.call_observed(link),
        };
        if matches!(rest, Ok(Flow::SOLVED)) && !self.may_have_more_solutions() {
            return Ok(Ending::Exited);
        }
        self.finish_standing(rest)
    }

    #[inline(never)]
    fn call_observed(&mut self, link: &Link) -> Result<Flow, Throw> {
        if !self.is_sampled() || self.wam.site.wants_stack() {
            return Ok(self.call_in_emulator(link));
        }
        // A sampled call enters machine code directly too, or sampling would slow a loop in the host.
        match self.busy_with(Activity::Selecting(link.id), |m| m.call_machine_code(link))? {
            // The emulator runs the final `stop`, so that the sampler has its turn before the query ends.
            Flow::SOLVED if self.wam.site.wants_stack() => Ok(Flow::EMULATE),
            rest => Ok(rest),
        }
    }

    /// The flow that makes the emulator start a call from the host.
    #[inline(always)]
    pub(in crate::machine) fn call_in_emulator(&mut self, link: &Link) -> Flow {
        (self.wam.p, self.wam.s) = (stubs::unreached(), 0);
        Flow::enter(link)
    }

    /// Emulates the rest of a call. Then drops the choice points that it has left, and runs their cleanup handlers.
    #[inline(never)]
    fn finish_standing(&mut self, rest: Result<Flow, Throw>) -> Result<Ending, Throw> {
        if !matches!(rest, Ok(Flow::SOLVED)) && !self.emulate_from(rest)? {
            return Ok(Ending::Failed);
        }
        if !self.may_have_more_solutions() {
            return Ok(Ending::Exited);
        }
        let outcome = self.run_cleanup_handlers();
        self.wam.truncate_choices(&mut self.heap, self.queries.base);
        outcome.map(|_| Ending::Cut)
    }
}

#[cfg(feature = "foreign")]
impl Machine {
    #[inline(always)]
    pub fn has_room_for_checkpoint(&self) -> bool {
        self.wam.choices.len() < self.wam.choices.capacity()
    }

    /// Marks the present bindings, for [`undo_to_checkpoint`](Self::undo_to_checkpoint).
    #[inline(always)]
    pub fn push_checkpoint(&mut self) {
        let has_room = self.has_room_for_checkpoint();
        self.raise_barrier();
        // SAFETY: moving the barrier adds no choice point. The compiler cannot tell.
        unsafe { std::hint::assert_unchecked(has_room == self.has_room_for_checkpoint()) };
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
