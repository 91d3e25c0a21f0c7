//! The stack of frames (the WAM's environments).
//!
//! ```text
//!       | Yn ... Y0                        |  higher addresses: older frames
//!       | CP                               |  the call before CP has the map of the *parent's* live slots
//! E ->  | distance to the parent frame     |
//!       | free                             |  the stack grows downwards
//! ```
//!
//! A new frame goes just below `E`, or below `frame_floor` if a choice point protects newer frames
//! than that. Since the stack grows downwards, neither needs the size of the frame above.
//!
//! When the stack is reallocated, the distances stay valid. Only `E`, `frame_floor` and the frames in
//! choice points are addresses, and are corrected.

use super::live_maps::each_live_slot;
use super::{Wam, stubs};
use crate::program::CodePtr;
use crate::term::{BitSet, Cell, Heap, Throw};

const HEADER: usize = 2;
const INITIAL_WORDS: usize = 512;

/// The address of a frame in [`Frames`]. An older frame compares greater.
///
/// Every method that reads or writes needs the frame to be one that was pushed and is
/// still reachable from `E` or from a choice point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Frame(*mut u64);

impl Frame {
    /// Where a frame with this many slots starts, just below this one.
    #[inline(always)]
    pub fn below(self, slots: usize) -> Frame {
        Frame(self.0.wrapping_sub(HEADER + slots))
    }

    #[inline(always)]
    pub unsafe fn write_header(self, parent: Frame, continuation: CodePtr) {
        // SAFETY: the caller has checked that the frame lies in the stack.
        unsafe {
            self.0.write((parent.0.addr() - self.0.addr()) as u64);
            self.0.add(1).cast::<CodePtr>().write(continuation);
        }
    }

    #[inline(always)]
    pub unsafe fn parent(self) -> Frame {
        // SAFETY: `write_header` stored the distance to a frame in the same stack.
        unsafe { Frame(self.0.byte_add(self.0.read() as usize)) }
    }

    #[inline(always)]
    pub unsafe fn continuation(self) -> CodePtr {
        // SAFETY: `write_header` stored it.
        unsafe { self.0.add(1).cast::<CodePtr>().read() }
    }

    #[inline(always)]
    pub fn slot(self, index: usize) -> *mut Cell {
        self.0.wrapping_add(HEADER + index).cast()
    }
}

#[repr(C)]
pub struct Frames {
    /// No frame may start below this.
    pub lowest: Frame,
    /// Owns the memory. Its length stays zero and the frames live in its spare capacity, so that pages are not touched early.
    words: Vec<u64>,
}

impl Frames {
    pub fn new() -> Frames {
        let frames = Frames::in_block(Vec::with_capacity(INITIAL_WORDS));
        // SAFETY: the root is the last two words. It is its own parent.
        unsafe {
            frames
                .root()
                .write_header(frames.root(), stubs::on_success())
        };
        frames
    }

    fn in_block(mut words: Vec<u64>) -> Frames {
        Frames {
            lowest: Frame(words.as_mut_ptr()),
            words,
        }
    }

    pub fn root(&self) -> Frame {
        Frame(self.lowest.0.wrapping_add(self.words.capacity() - HEADER))
    }

    /// How many words a frame is below the root. Unlike its address, this never changes.
    pub fn depth(&self, frame: Frame) -> usize {
        (self.root().0.addr() - frame.0.addr()) / size_of::<u64>()
    }

    pub fn at_depth(&self, depth: usize) -> Frame {
        Frame(self.root().0.wrapping_sub(depth))
    }
}

impl Wam {
    /// The words in use, by the current frames and those that choice points protect.
    pub fn frame_words(&self) -> usize {
        self.frames.depth(self.e.min(self.frame_floor))
    }

    /// `allocate`, growing the stack if need be. `limit` is the memory limit.
    pub fn push_frame(&mut self, heap: &Heap, slots: usize, limit: usize) -> Result<(), Throw> {
        if self.e.min(self.frame_floor).below(slots) < self.frames.lowest {
            let size = self.frames.words.capacity();
            let below_limit = (limit / size_of::<u64>()).saturating_sub(size);
            self.move_frames(size + size.min(below_limit).max(size / 16) + HEADER + slots)?;
            heap.raise_signal();
        }
        let frame = self.e.min(self.frame_floor).below(slots);
        // SAFETY: there is room, as just ensured.
        unsafe { frame.write_header(self.e, self.cp) };
        self.e = frame;
        Ok(())
    }

    pub fn pop_frame(&mut self) {
        // SAFETY: `E` is always a valid frame.
        unsafe { (self.e, self.cp) = (self.e.parent(), self.e.continuation()) };
    }

    pub fn shrink_frames(&mut self) {
        let wanted = 2 * self.frame_words() + 64 * INITIAL_WORDS;
        if self.frames.words.capacity() > 4 * wanted {
            // If there is no memory for the smaller stack, the larger one will do.
            let _ = self.move_frames(wanted);
        }
    }

    #[cold]
    fn move_frames(&mut self, words: usize) -> Result<(), Throw> {
        let (used, mut block) = (self.frame_words(), Vec::new());
        (block.try_reserve_exact(words)).map_err(|_| Throw::out_of_memory())?;
        let old = std::mem::replace(&mut self.frames, Frames::in_block(block));
        let new = &self.frames;
        // SAFETY: both stacks hold `used` words and the root.
        unsafe {
            new.at_depth(used)
                .0
                .copy_from_nonoverlapping(old.at_depth(used).0, used + HEADER)
        };
        let in_choices = self
            .choices
            .iter_mut()
            .flat_map(|choice| [&mut choice.e, &mut choice.frame_floor]);
        for frame in in_choices.chain([&mut self.e, &mut self.frame_floor]) {
            *frame = new.at_depth(old.depth(*frame));
        }
        Ok(())
    }

    /// Visits every continuation reachable from `E` or a choice point, with the frame that it runs in.
    /// A frame may be visited with several continuations, but its ancestors are walked only once.
    pub fn each_continuation(&self, mut visit: impl FnMut(Frame, CodePtr)) {
        let mut visited = BitSet::new(self.frame_words());
        let in_choices = self.choices.iter().map(|choice| (choice.e, choice.cp));
        for (mut frame, mut continuation) in in_choices.chain([(self.e, self.cp)]) {
            visit(frame, continuation);
            while visited.insert(self.frames.depth(frame)) {
                // SAFETY: the frame is reachable from `E` or a choice point.
                unsafe { (frame, continuation) = (frame.parent(), frame.continuation()) };
                visit(frame, continuation);
            }
        }
    }

    /// The depths of the slots that some continuation will still read. Other slots may hold stale pointers.
    /// Call it only at a call or a return, where `CP` is valid.
    pub fn live_slots(&self) -> BitSet {
        let mut live = BitSet::new(self.frame_words());
        self.each_continuation(|frame, continuation| {
            let add = |slot| {
                live.insert(self.frames.depth(frame) - HEADER - slot);
            };
            // SAFETY: a continuation follows an instruction with a map.
            unsafe { each_live_slot(continuation.sub(1), add) };
        });
        live
    }

    /// The slot at a depth that [`live_slots`](Self::live_slots) gave.
    pub fn slot_at(&self, depth: usize) -> *mut Cell {
        self.frames.at_depth(depth).0.cast()
    }
}
