//! The stack of choice points, the guard that stands in for one, and cut.
//!
//! Invariant: outside a guard, `heap.boundary` and `frame_floor` are those of the newest
//! choice point, and `saved` ends with its registers.

use super::frames::Frame;
use super::{Machine, stubs};
use crate::program::CodePtr;
use crate::term::{Cell, Throw, try_grow};

#[derive(Clone, Copy)]
pub struct Choice {
    /// Where to resume.
    pub alternative: CodePtr,
    pub cp: CodePtr,
    pub e: Frame,
    pub frame_floor: Frame,
    pub heap_top: usize,
    pub trail_top: usize,
    /// Its registers are `saved[saved_start..saved_end]`.
    pub saved_start: usize,
    pub saved_end: usize,
}

/// What failure goes back to while a clause is tried without a choice point. Such a clause
/// makes no call and leaves its arguments and the frames alone, so nothing else needs keeping.
/// The same goes for a condition that calls only a fact or an accelerator (`Probe`).
#[derive(Clone, Copy)]
pub struct Guard {
    /// The instruction after the `Guard`, or null.
    pub alternative: CodePtr,
    pub heap_top: usize,
    pub trail_top: usize,
    /// The heap's boundary outside the guard.
    pub boundary: usize,
}

impl Guard {
    pub const NONE: Guard = Guard {
        alternative: std::ptr::null(),
        heap_top: 0,
        trail_top: 0,
        boundary: 0,
    };

    #[inline(always)]
    pub fn is_active(&self) -> bool {
        !self.alternative.is_null()
    }
}

/// An address of code or of a function, as a register that the collector ignores.
pub fn address_cell<T>(address: *const T) -> Cell {
    Cell::count(address.expose_provenance())
}

pub fn cell_address<T>(cell: Cell) -> *const T {
    std::ptr::with_exposed_provenance(cell.address())
}

impl Machine {
    /// The number of choice points, which is what a cut goes back to.
    #[inline]
    pub fn choice_height(&self) -> usize {
        self.choices.len()
    }

    #[inline(always)]
    pub(super) fn top_choice(&self) -> &Choice {
        debug_assert!(!self.choices.is_empty());
        // SAFETY: the bottom choice point is never popped.
        unsafe { self.choices.last().unwrap_unchecked() }
    }

    pub(super) fn registers_of(&self, choice: &Choice) -> &[Cell] {
        &self.saved[choice.saved_start..choice.saved_end]
    }

    /// Makes room for a choice point that keeps this many registers.
    pub(super) fn grow_choice_stack(&mut self, registers: usize) -> Result<(), Throw> {
        fn grow<T>(stack: &mut Vec<T>, extra: usize, limit: usize) -> bool {
            stack.capacity() - stack.len() >= extra
                || try_grow(stack, extra + 16, limit / size_of::<T>())
        }
        self.heap.raise_signal();
        let limit = self.limits.memory;
        let has_room = grow(&mut self.choices, 1, limit) && grow(&mut self.saved, registers, limit);
        has_room.then_some(()).ok_or_else(Throw::out_of_memory)
    }

    /// Pushes a choice point that keeps `registers`, after any already appended to `saved`.
    #[inline]
    pub(super) fn push_choice(&mut self, alternative: CodePtr, registers: &[Cell]) {
        self.saved.extend_from_slice(registers);
        self.choices.push(Choice {
            alternative,
            cp: self.cp,
            e: self.e,
            frame_floor: self.e.min(self.frame_floor),
            heap_top: self.heap.top(),
            trail_top: self.heap.trail.len(),
            saved_start: self.choices.last().map_or(0, |below| below.saved_end),
            saved_end: self.saved.len(),
        });
        self.settle_on_top_choice();
    }

    /// As [`push_choice`](Self::push_choice), keeping the first `count` registers and then `extra`.
    pub(super) fn push_choice_with_registers(
        &mut self,
        alternative: CodePtr,
        count: usize,
        extra: &[Cell],
    ) {
        self.saved.extend_from_slice(&self.x[..count]);
        self.push_choice(alternative, extra);
    }

    #[inline(always)]
    pub(super) fn settle_on_top_choice(&mut self) {
        let Choice {
            heap_top,
            frame_floor,
            saved_end,
            ..
        } = *self.top_choice();
        self.heap.boundary = heap_top.max(self.memory.old_top);
        self.frame_floor = frame_floor;
        debug_assert!(saved_end <= self.saved.len());
        // SAFETY: the registers of a choice point on the stack are all still there.
        unsafe { self.saved.set_len(saved_end) };
    }

    /// Drops choice points that hold no cleanup handler.
    #[inline(always)]
    pub(super) fn truncate_choices(&mut self, height: usize) {
        debug_assert!(height > 0 && height >= self.cleanup_height);
        self.choices.truncate(height);
        self.settle_on_top_choice();
    }

    /// Pops the newest choice point, and returns how many registers it kept.
    #[inline(always)]
    pub(super) fn pop_choice(&mut self) -> usize {
        let Choice {
            saved_start,
            saved_end,
            ..
        } = *self.top_choice();
        self.truncate_choices(self.choices.len() - 1);
        saved_end - saved_start
    }

    /// Cuts to a height, but never out of the query, and queues the cleanup handlers that this releases.
    /// They go one at a time, so that the rest are still armed if one throws.
    pub fn cut(&mut self, height: usize) {
        let height = height.max(self.query_base);
        let handler = self.take_cleanup_from(height);
        self.truncate_choices(height.max(self.cleanup_height));
        if let Some(handler) = handler {
            let goal = self.cleanup_goal(handler);
            self.heap.wake(goal);
        }
        if self.cleanup_height > height {
            // Catches that are about to be cut must not take a handler's exception.
            self.leave_catches(height);
            let rest = self.structure("$cut", &[Cell::count(height)]);
            self.heap.wake(rest);
        }
    }

    /// Disables the choice point at a height and keeps those above it.
    pub fn soft_cut(&mut self, height: usize) {
        if height < self.query_base
            || height >= self.choices.len()
            || self.cleanups.binary_search(&height).is_ok()
        {
            return;
        }
        if height + 1 == self.choices.len() {
            self.pop_choice();
        } else {
            let choice = &mut self.choices[height];
            (choice.alternative, choice.saved_start) = (&stubs::DISABLED, choice.saved_end);
        }
    }

    /// Puts the heap and the frames back as the newest choice point has them.
    pub(super) fn restore_top_choice(&mut self) {
        let choice = *self.top_choice();
        self.heap.undo(choice.trail_top);
        let top = self.heap_top_after_backtracking();
        self.heap.cells.truncate(top);
        (self.e, self.cp) = (choice.e, choice.cp);
    }

    /// At a call under a `Probe`'s guard, when there is more to do than the probe foresaw.
    pub(super) fn promote_probe(&mut self) {
        if self.guard.is_active() {
            self.promote_guard();
            self.b0 = self.choices.len();
        }
    }

    /// Turns the active guard into a real choice point, because goals must run before the cut.
    pub(super) fn promote_guard(&mut self) {
        let guard = std::mem::replace(&mut self.guard, Guard::NONE);
        // SAFETY: a guard's alternative follows its `Guard`, or a `TrustElse` whose `a` is zero.
        let arity = unsafe { (*guard.alternative.sub(1)).a };
        self.push_choice_with_registers(
            &stubs::RETRY_GUARD,
            arity.into(),
            &[address_cell(guard.alternative)],
        );
        if let Some(choice) = self.choices.last_mut() {
            (choice.heap_top, choice.trail_top) = (guard.heap_top, guard.trail_top);
        }
        self.settle_on_top_choice();
    }
}
