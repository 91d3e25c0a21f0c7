//! The stack of choice points, and the guard that stands in for one.
//!
//! Choice points have a fixed size, and are named by their position in the stack. Their argument
//! registers go on a second stack:
//!
//! ```text
//! choices: | bottom | ... | alternative, CP, E, frame_floor, H, TR, saved_start, saved_end |
//! saved:   | ...          | X0 ... Xn |
//! ```
//!
//! Invariant: unless a guard is active, `Heap::boundary` and `frame_floor` come from the newest
//! choice point, and `saved` ends with its registers.

use super::{Frame, Wam, stubs};
use crate::program::CodePtr;
use crate::term::{Cell, Heap, Stack, Throw};

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Choice {
    /// The instruction that backtracking resumes at.
    pub alternative: CodePtr,
    pub cp: CodePtr,
    pub e: Frame,
    /// The newest frame that this choice point, or an older one, will need again.
    pub frame_floor: Frame,
    pub heap_top: usize,
    pub trail_top: usize,
    /// Its registers are `saved[saved_start..saved_end]`.
    pub saved_start: usize,
    pub saved_end: usize,
}

/// A light choice point, for shallow backtracking.
///
/// Up to its neck cut, a guarded clause makes no call and changes neither its arguments nor the
/// frames. To try the next clause, failure need only reset the heap and the trail. The same goes
/// for a condition that only calls a fact or an accelerator (`Probe`). Guards never nest.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Guard {
    /// The instruction that failure resumes at; null while no guard is active.
    pub alternative: CodePtr,
    pub heap_top: usize,
    pub trail_top: usize,
    /// `Heap::boundary` as it was before the guard raised it.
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

/// Disguises a machine address as an integer, so that it can sit in a register that the collector scans.
pub fn address_cell<T>(address: *const T) -> Cell {
    Cell::count(address.expose_provenance())
}

pub fn cell_address<T>(cell: Cell) -> *const T {
    std::ptr::with_exposed_provenance(cell.address())
}

impl Wam {
    #[inline(always)]
    pub fn top_choice(&self) -> &Choice {
        debug_assert!(!self.choices.is_empty());
        // SAFETY: the bottom choice point is never popped.
        unsafe { self.choices.last().unwrap_unchecked() }
    }

    pub fn registers_of(&self, choice: &Choice) -> &[Cell] {
        &self.saved[choice.saved_start..choice.saved_end]
    }

    /// Copies the newest choice point's registers back.
    #[inline(always)]
    pub fn restore_registers(&mut self) {
        let choice = *self.top_choice();
        let saved = &self.saved[choice.saved_start..choice.saved_end];
        for (register, &cell) in self.x.iter_mut().zip(saved) {
            // SAFETY: this is a reference. Volatile keeps a handful of cells from being copied by `memcpy`.
            unsafe { std::ptr::write_volatile(register, cell) };
        }
    }

    pub fn choice_bytes(&self) -> usize {
        size_of_val(&*self.choices) + size_of_val(&*self.saved)
    }

    /// Makes room for a choice point that saves this many registers. `limit` is the memory limit.
    pub fn grow_choice_stack(&mut self, registers: usize, limit: usize) -> Result<(), Throw> {
        fn grow<T: Copy>(stack: &mut Stack<T>, extra: usize, limit: usize) -> bool {
            stack.capacity() - stack.len() >= extra
                || stack.try_grow(extra + 16, limit / size_of::<T>())
        }
        let has_room = grow(&mut self.choices, 1, limit) && grow(&mut self.saved, registers, limit);
        has_room.then_some(()).ok_or_else(Throw::out_of_memory)
    }

    /// Pushes a choice point. Its registers are any that the caller has appended to `saved`, and then `registers`.
    #[inline(always)]
    pub fn push_choice(&mut self, heap: &mut Heap, alternative: CodePtr, registers: &[Cell]) {
        self.saved.extend_from_slice(registers);
        let saved_start = self.choices.last().map_or(0, |below| below.saved_end);
        self.push_saving_from(heap, alternative, saved_start);
    }

    /// As [`push_choice`](Self::push_choice) with no registers, and quicker.
    #[inline(always)]
    pub fn push_barrier(&mut self, heap: &mut Heap, alternative: CodePtr) {
        self.push_saving_from(heap, alternative, self.saved.len());
    }

    #[inline(always)]
    fn push_saving_from(&mut self, heap: &mut Heap, alternative: CodePtr, saved_start: usize) {
        let heap_top = heap.top();
        self.frame_floor = self.e.min(self.frame_floor);
        self.choices.push(Choice {
            alternative,
            cp: self.cp,
            e: self.e,
            frame_floor: self.frame_floor,
            heap_top,
            trail_top: heap.trail.len(),
            saved_start,
            saved_end: self.saved.len(),
        });
        heap.set_boundary(heap_top);
    }

    /// Pushes a choice point that saves the first `count` registers, and then `extra`.
    pub fn push_choice_with_registers(
        &mut self,
        heap: &mut Heap,
        alternative: CodePtr,
        count: usize,
        extra: &[Cell],
    ) {
        self.saved.extend_from_slice(&self.x[..count]);
        self.push_choice(heap, alternative, extra);
    }

    /// Restores the module's invariant after the newest choice point has changed.
    #[inline(always)]
    pub fn adopt_top_choice(&mut self, heap: &mut Heap) {
        let Choice {
            heap_top,
            frame_floor,
            saved_end,
            ..
        } = *self.top_choice();
        heap.set_boundary(heap_top.max(heap.old_top));
        self.frame_floor = frame_floor;
        debug_assert!(saved_end <= self.saved.len());
        // SAFETY: the registers of a choice point on the stack are all still there.
        unsafe { self.saved.set_len(saved_end) };
    }

    /// Drops the choice points above a height. None of them may have a cleanup handler.
    #[inline(always)]
    pub fn truncate_choices(&mut self, heap: &mut Heap, height: usize) {
        debug_assert!(height > 0 && height >= self.cleanup_height);
        self.choices.truncate(height);
        self.adopt_top_choice(heap);
    }

    /// Pops the newest choice point, and returns how many registers it had saved.
    #[inline(always)]
    pub fn pop_choice(&mut self, heap: &mut Heap) -> usize {
        let Choice {
            saved_start,
            saved_end,
            ..
        } = *self.top_choice();
        self.truncate_choices(heap, self.choices.len() - 1);
        saved_end - saved_start
    }

    #[inline(always)]
    pub fn set_guard(&mut self, heap: &mut Heap, alternative: CodePtr, heap_top: usize) {
        let boundary = heap.boundary;
        heap.set_boundary(heap_top);
        self.guard = Guard {
            alternative,
            heap_top,
            trail_top: heap.trail.len(),
            boundary,
        };
    }

    /// A `Probe` sets a guard when its callee is a plain lookup. If the call turns out to need more,
    /// such as a collection or the callee's clauses, the guard must become a choice point first.
    pub fn promote_probe(&mut self, heap: &mut Heap) {
        if self.guard.is_active() {
            self.promote_guard(heap);
            self.b0 = self.choices.len();
        }
    }

    /// Turns the active guard into a real choice point, because other goals must run before the cut.
    pub fn promote_guard(&mut self, heap: &mut Heap) {
        let guard = std::mem::replace(&mut self.guard, Guard::NONE);
        // SAFETY: a guard's alternative follows its `Guard`, or a `TrustElse` whose `a` is zero.
        let arity = unsafe { (*guard.alternative.sub(1)).a };
        let alternative = [address_cell(guard.alternative)];
        self.push_choice_with_registers(heap, &stubs::RETRY_GUARD, arity.into(), &alternative);
        if let Some(choice) = self.choices.last_mut() {
            (choice.heap_top, choice.trail_top) = (guard.heap_top, guard.trail_top);
        }
        self.adopt_top_choice(heap);
    }
}
