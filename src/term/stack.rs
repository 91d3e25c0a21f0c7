//! A growable array whose fields have a fixed layout, which `Vec`'s do not.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut, Range};

/// A vector of this many bytes grows only if the allocator could also supply as many more, or a sixteenth of the vector.
const LARGE: usize = 4 << 20;

/// The parts of a `Vec`, where generated code can find them.
#[repr(C)]
pub struct Stack<T: Copy> {
    start: *mut T,
    length: usize,
    capacity: usize,
}

// SAFETY: a stack owns its items, as a `Vec` does.
unsafe impl<T: Copy + Send> Send for Stack<T> {}
// SAFETY: as above.
unsafe impl<T: Copy + Sync> Sync for Stack<T> {}

impl<T: Copy> Default for Stack<T> {
    fn default() -> Stack<T> {
        Stack {
            start: std::ptr::dangling_mut(),
            length: 0,
            capacity: 0,
        }
    }
}

impl<T: Copy> Drop for Stack<T> {
    fn drop(&mut self) {
        self.with_vec(|items| *items = Vec::new());
    }
}

impl<T: Copy> Deref for Stack<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `length` items have been written.
        unsafe { std::slice::from_raw_parts(self.start, self.length) }
    }
}

impl<T: Copy> DerefMut for Stack<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`.
        unsafe { std::slice::from_raw_parts_mut(self.start, self.length) }
    }
}

impl<T: Copy> Stack<T> {
    /// Of the start, the length and the capacity.
    pub const OFFSETS: [usize; 3] = [
        std::mem::offset_of!(Self, start),
        std::mem::offset_of!(Self, length),
        std::mem::offset_of!(Self, capacity),
    ];

    /// Lends the items out as a `Vec`, and takes back its parts even if `change` panics.
    #[inline(always)]
    fn with_vec<R>(&mut self, change: impl FnOnce(&mut Vec<T>) -> R) -> R {
        struct Loan<'a, T: Copy>(&'a mut Stack<T>, ManuallyDrop<Vec<T>>);
        impl<T: Copy> Drop for Loan<'_, T> {
            #[inline(always)]
            fn drop(&mut self) {
                let Loan(stack, items) = self;
                (stack.start, stack.length) = (items.as_mut_ptr(), items.len());
                stack.capacity = items.capacity();
            }
        }
        // SAFETY: the fields are the parts of a `Vec`, or of an empty one.
        let items = unsafe { Vec::from_raw_parts(self.start, self.length, self.capacity) };
        change(&mut Loan(self, ManuallyDrop::new(items)).1)
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.length
    }

    #[inline(always)]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Good for the whole capacity, until the stack grows or shrinks.
    #[inline(always)]
    pub fn as_mut_ptr(&mut self) -> *mut T {
        self.start
    }

    #[inline(always)]
    pub fn spare_capacity_mut(&mut self) -> &mut [std::mem::MaybeUninit<T>] {
        let spare = self.capacity - self.length;
        // SAFETY: the allocation has room for `capacity` items.
        unsafe { std::slice::from_raw_parts_mut(self.start.add(self.length).cast(), spare) }
    }

    /// # Safety
    /// The first `length` items must have been written.
    #[inline(always)]
    pub unsafe fn set_len(&mut self, length: usize) {
        debug_assert!(length <= self.capacity);
        self.length = length;
    }

    #[inline(always)]
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let last = *self.last()?;
        self.length -= 1;
        Some(last)
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.extend_from_slice(&[item]);
    }

    #[inline(always)]
    pub fn extend_from_slice(&mut self, items: &[T]) {
        if self.capacity - self.length < items.len() {
            self.reserve(items.len());
        }
        // SAFETY: there is room, and `items` cannot borrow from this stack.
        unsafe {
            (self.start.add(self.length)).copy_from_nonoverlapping(items.as_ptr(), items.len())
        };
        self.length += items.len();
    }

    #[inline(always)]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) {
        self.with_vec(|own| own.extend(items));
    }

    #[inline]
    pub fn extend_from_within(&mut self, range: Range<usize>) {
        self.with_vec(|items| items.extend_from_within(range));
    }

    #[cold]
    #[inline(never)]
    fn reserve(&mut self, extra: usize) {
        self.with_vec(|items| items.reserve(extra));
    }

    pub fn reserve_exact(&mut self, extra: usize) {
        self.with_vec(|items| items.reserve_exact(extra));
    }

    /// See [`try_grow`].
    pub fn try_grow(&mut self, extra: usize, ceiling: usize) -> bool {
        self.with_vec(|items| try_grow(items, extra, ceiling))
    }

    pub fn shrink_to(&mut self, capacity: usize) {
        self.with_vec(|items| items.shrink_to(capacity));
    }
}

/// Makes room for `extra` more items, or returns false if the system refuses the memory.
/// The vector doubles, but not past `ceiling` items. Beyond that it grows in small steps.
#[cold]
pub fn try_grow<T>(items: &mut Vec<T>, extra: usize, ceiling: usize) -> bool {
    let length = items.len();
    let small_step = extra.max(length / 32);
    let doubling = length.min(ceiling.saturating_sub(length));
    // The collector's tables, and small allocations that cannot fail gracefully, need some memory too.
    let bytes = length * size_of::<T>();
    let headroom = if bytes < LARGE {
        0
    } else {
        (length / 16).max(LARGE / size_of::<T>())
    };
    let mut grow_by = |step: usize| {
        let is_grown = items
            .try_reserve_exact(step.saturating_add(headroom))
            .is_ok();
        items.shrink_to(if is_grown { length + step } else { usize::MAX });
        is_grown
    };
    grow_by(small_step.max(doubling)) || grow_by(small_step)
}
