//! The trail: changes to the heap that backtracking must undo.
//!
//! Invariant: every change to a cell below `Heap::boundary` is on the trail. The
//! boundary is the heap's top at the newest choice point, or the top of the old
//! generation if that is higher, so the trail is also the collector's write barrier.
//!
//! A binding is one entry, the variable itself. An assignment is two: the former
//! value, then the cell's address tagged [`Heap::ASSIGNMENT`].
//!
//! Like the heap, the trail has room for [`SLACK`] more entries at every call and return. The
//! emulator can then push without a call to the allocator, which would cost it registers.

use super::{Atom, Cell, Heap, SLACK, Tag};

/// A point to come back to after a trial unification.
#[must_use]
pub struct Mark {
    pub(super) trail: usize,
    top: usize,
    boundary: usize,
}

impl Heap {
    pub const ASSIGNMENT: Tag = Tag::Header;

    /// Binds an unbound variable, and queues its wake-up if it has attributes.
    #[inline]
    pub fn bind(&mut self, var: Cell, value: Cell) {
        self.bind_quietly(var, value);
        if var.tag() == Tag::AttVar {
            let goal = self.structure(Atom::WAKE, &[self.cells[var.address() + 1], value]);
            self.wake(goal);
        }
    }

    /// Binds an unbound variable and wakes nothing.
    #[inline(always)]
    pub fn bind_quietly(&mut self, var: Cell, value: Cell) {
        debug_assert_eq!(self.cells[var.address()], var);
        self.cells[var.address()] = value;
        if var.address() < self.boundary {
            self.push_on_trail(&[var]);
        }
    }

    #[inline(always)]
    fn push_on_trail(&mut self, entries: &[Cell]) {
        if !self.try_reserve_trail() {
            self.raise_signal();
            self.trail.reserve_exact(2 * SLACK);
        }
        self.trail.extend_from_slice(entries);
    }

    #[inline(always)]
    pub fn trail_has_slack(&self) -> bool {
        self.trail.capacity() - self.trail.len() > SLACK + 2
    }

    /// False if the system has no more memory to give.
    #[inline(always)]
    pub fn try_reserve_trail(&mut self) -> bool {
        self.trail_has_slack() || self.trail.try_grow(2 * SLACK, self.allowance)
    }

    /// Queues a goal of module `system` to run before the next call, cut or test.
    #[cold]
    pub fn wake(&mut self, goal: Cell) {
        let woken = self.cons(goal, self.cells[Heap::WOKEN]);
        self.assign(Heap::WOKEN, woken);
        self.raise_signal();
    }

    #[inline(always)]
    pub fn has_woken(&self) -> bool {
        self.cells[Heap::WOKEN].is_compound()
    }

    pub fn clear_woken(&mut self) {
        self.assign(Heap::WOKEN, self.no_woken_goals());
    }

    /// Has changes below `top` trailed from now on.
    #[inline(always)]
    pub fn set_boundary(&mut self, top: usize) {
        self.boundary = top | self.trail_all;
    }

    /// Overwrites a cell until backtracking.
    pub fn assign(&mut self, address: usize, value: Cell) {
        let former = std::mem::replace(&mut self.cells[address], value);
        if address < self.boundary {
            self.push_on_trail(&[former, Cell::pointer(Heap::ASSIGNMENT, address)]);
        }
    }

    /// Undoes the changes trailed since the trail was `length` long.
    #[inline]
    pub fn undo(&mut self, length: usize) {
        while self.trail.len() > length {
            let Some(entry) = self.trail.pop() else { break };
            let former = if entry.is_var() {
                Some(entry)
            } else {
                self.trail.pop()
            };
            self.cells[entry.address()] = former.unwrap_or(entry);
        }
    }

    /// Trails every change from now until [`rewind`](Self::rewind) or [`commit`](Self::commit).
    pub fn mark(&mut self) -> Mark {
        let mark = Mark {
            trail: self.trail.len(),
            top: self.top(),
            boundary: self.boundary,
        };
        self.set_boundary(mark.top);
        mark
    }

    /// The variables bound since `mark`, oldest binding first.
    pub fn bound_since(&self, mark: &Mark) -> Vec<Cell> {
        let mut vars = Vec::new();
        let mut entries = self.trail[mark.trail..].iter().rev();
        while let Some(&entry) = entries.next() {
            if entry.is_var() {
                vars.push(entry);
            } else {
                entries.next();
            }
        }
        vars.reverse();
        vars
    }

    /// Undoes the changes since `mark`, wake-ups included. Terms built since then stay.
    pub fn rewind(&mut self, mark: Mark) {
        self.undo(mark.trail);
        self.commit(mark);
    }

    /// As [`rewind`](Self::rewind), and also frees the terms built since `mark`.
    pub fn discard(&mut self, mark: Mark) {
        let top = mark.top;
        self.rewind(mark);
        self.cells.truncate(top);
    }

    /// Keeps the changes since `mark`.
    pub fn commit(&mut self, mark: Mark) {
        self.boundary = mark.boundary;
    }
}
