//! The stack of frames (the WAM's environments).
//!
//! It grows downwards, so a new frame goes just below the current one, or below those
//! that a choice point protects, without knowing their sizes. A frame is the distance
//! to its parent, the continuation, and then its slots. Distances survive a move of the
//! whole stack; `E` and the frames in choice points are addresses, and are corrected.

use super::bitmap::Bitmap;
use super::{Machine, stubs};
use crate::compile::{LiveSlots, set_bits};
use crate::program::CodePtr;
use crate::term::Cell;

const HEADER: usize = 2;
const INITIAL_WORDS: usize = 512;

/// The address of a frame in [`Frames`]. An older frame compares greater.
///
/// Every method that reads or writes needs the frame to be one that was pushed and is
/// still reachable from `E` or from a choice point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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

pub struct Frames {
    /// No frame may start below this.
    pub lowest: Frame,
    words: Vec<u64>,
}

impl Frames {
    pub fn new() -> Frames {
        let frames = Frames::with_words(INITIAL_WORDS);
        // SAFETY: the root is the last two words. It is its own parent.
        unsafe {
            frames
                .root()
                .write_header(frames.root(), stubs::on_success())
        };
        frames
    }

    fn with_words(count: usize) -> Frames {
        let mut words = vec![0; count];
        Frames {
            lowest: Frame(words.as_mut_ptr()),
            words,
        }
    }

    pub fn root(&self) -> Frame {
        Frame(self.lowest.0.wrapping_add(self.words.len() - HEADER))
    }

    /// How many words a frame is below the root. Unlike its address, this never changes.
    pub fn depth(&self, frame: Frame) -> usize {
        (self.root().0.addr() - frame.0.addr()) / size_of::<u64>()
    }

    pub fn at_depth(&self, depth: usize) -> Frame {
        Frame(self.root().0.wrapping_sub(depth))
    }
}

impl Machine {
    /// The words in use, by the current frames and those that choice points protect.
    pub fn frame_words(&self) -> usize {
        self.frames.depth(self.e.min(self.frame_floor))
    }

    pub(super) fn push_frame(&mut self, slots: usize) {
        if self.e.min(self.frame_floor).below(slots) < self.frames.lowest {
            self.move_frames(2 * self.frames.words.len() + slots);
            self.heap.limit = 0;
        }
        let frame = self.e.min(self.frame_floor).below(slots);
        // SAFETY: there is room, as just ensured.
        unsafe { frame.write_header(self.e, self.cp) };
        self.e = frame;
    }

    pub(super) fn pop_frame(&mut self) {
        // SAFETY: `E` is always a valid frame.
        unsafe { (self.e, self.cp) = (self.e.parent(), self.e.continuation()) };
    }

    pub(super) fn shrink_frames(&mut self) {
        let wanted = 2 * self.frame_words() + 64 * INITIAL_WORDS;
        if self.frames.words.len() > 4 * wanted {
            self.move_frames(wanted);
        }
    }

    #[cold]
    fn move_frames(&mut self, words: usize) {
        let used = self.frame_words();
        let old = std::mem::replace(&mut self.frames, Frames::with_words(words));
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
    }

    /// Visits each continuation that the machine may yet take, with the frame it runs in.
    pub(super) fn each_continuation(&self, mut visit: impl FnMut(Frame, CodePtr)) {
        let mut visited = Bitmap::new(self.frame_words());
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

    /// The depths of the slots that hold terms still needed. Call it only at a call or a return.
    pub(super) fn live_slots(&self) -> Bitmap {
        let mut live = Bitmap::new(self.frame_words());
        self.each_continuation(|frame, continuation| {
            let mut add = |first: usize, bits: u64| {
                for bit in set_bits(bits) {
                    live.insert(self.frames.depth(frame) - HEADER - first - bit);
                }
            };
            // SAFETY: a continuation follows an instruction with a map, whose far part is in the same clause.
            unsafe {
                let site = continuation.sub(1);
                let map = LiveSlots((*site).wide());
                if !map.is_far() {
                    return add(0, map.low_bits().into());
                }
                let mut more = site.add(map.low_bits() as usize);
                add((*more).a.into(), (*more).k);
                while (*more).b != 0 {
                    more = more.add(1);
                    add((*more).a.into(), (*more).k);
                }
            }
        });
        live
    }

    /// The slot at a depth that [`live_slots`](Self::live_slots) gave.
    pub(super) fn slot_at(&self, depth: usize) -> *mut Cell {
        self.frames.at_depth(depth).0.cast()
    }
}
