//! The emulator's locals, and its unchecked access to registers, frames, heap and trail.

use super::{Exit, Step};
use crate::compile::{Instr, Op, REGISTERS};
use crate::machine::{Activity, Machine, Observer};
use crate::program::{CodePtr, PredId};
use crate::term::{Cell, Tag};
use crate::wam::Frame;
use std::ptr::NonNull;

/// The loop's locals. They stay in processor registers only as long as every method is inlined.
pub struct Run<'m, O> {
    pub m: &'m mut Machine,
    pub p: CodePtr,
    pub h: usize,
    pub e: Frame,
    pub s: usize,
    /// The heap's first cell. Anything outside the loop may move it.
    base: *mut Cell,
    /// Valid until `observation.changes` changes.
    observer: NonNull<O>,
}

impl<'m, O: Observer> Run<'m, O> {
    #[inline(always)]
    pub fn new(m: &'m mut Machine) -> Self {
        let observer = if O::ACTIVE {
            NonNull::from(m.observer_mut::<O>().expect("installed with its loop"))
        } else {
            NonNull::dangling()
        };
        Run {
            p: m.wam.p,
            h: 0,
            e: m.wam.e,
            s: 0,
            base: std::ptr::null_mut(),
            observer,
            m,
        }
    }

    #[inline(always)]
    pub fn load(&mut self) {
        (self.p, self.e, self.s) = (self.m.wam.p, self.m.wam.e, self.m.wam.s);
        self.load_heap();
    }

    #[inline(always)]
    pub fn load_heap(&mut self) {
        (self.base, self.h) = (self.m.heap.cells.as_mut_ptr(), self.m.heap.top());
    }

    #[inline(always)]
    pub fn store(&mut self) {
        (self.m.wam.p, self.m.wam.e, self.m.wam.s) = (self.p, self.e, self.s);
        self.store_heap();
    }

    #[inline(always)]
    pub fn store_heap(&mut self) {
        // SAFETY: every cell below `H` has been written.
        unsafe { self.m.heap.cells.set_len(self.h) };
    }

    /// Calls a function that may allocate or take long: stores the locals, and reloads them afterwards.
    #[inline(always)]
    pub fn outside<T>(&mut self, function: impl FnOnce(&mut Machine) -> T) -> T {
        self.store();
        self.m.pace();
        self.mark(Activity::Detour(self.p.addr()));
        let result = function(self.m);
        self.load();
        self.mark(Activity::Running(self.p.addr()));
        result
    }

    #[inline(always)]
    pub fn mark(&self, activity: Activity) {
        if O::MARKS_SITE {
            self.m.wam.site.mark(activity);
        }
    }

    /// Marks the site at a dispatch. An instruction that selects a clause leaves the mark of its call.
    #[inline(always)]
    pub fn mark_dispatch(&self, op: Op) {
        if let Op::MatchFact | Op::MatchClause = op {
            self.mark(Activity::Selecting(PredId(self.instr().wide())));
        } else if op.is_compiled() {
            self.mark(Activity::Running(self.p.addr()));
        }
    }

    /// At a call or a return: leaves the loop there if the sampler is waiting for the stack.
    #[inline(always)]
    pub fn stop_for_sample(&self) {
        if O::SAMPLING && self.m.wam.site.wants_stack() {
            std::hint::cold_path();
            self.m.heap.raise_signal();
        }
    }

    #[inline(always)]
    pub fn observe<T>(&mut self, event: impl FnOnce(&mut O, &Machine) -> T) -> Option<T> {
        if !O::ACTIVE {
            return None;
        }
        self.store();
        // SAFETY: the loop ends when the observer changes, and `&Machine` gives no way to reach it.
        Some(event(unsafe { self.observer.as_mut() }, self.m))
    }

    /// As [`observe`](Self::observe), for an event that needs no machine.
    #[inline(always)]
    pub fn note(&mut self, event: impl FnOnce(&mut O)) {
        if O::ACTIVE {
            // SAFETY: the loop ends when the observer changes.
            event(unsafe { self.observer.as_mut() });
        }
    }

    #[inline(always)]
    pub fn instr<'a>(&self) -> &'a Instr {
        // SAFETY: `P` is at an instruction, and code is only freed or rewritten outside the loop.
        unsafe { &*self.p }
    }

    #[inline(always)]
    pub fn go_to(&mut self, target: CodePtr) -> Step {
        self.p = target;
        Err(Exit::Jumped)
    }

    #[inline(always)]
    pub fn jump_unless(&mut self, condition: bool, i: &Instr) -> Step {
        if condition {
            Ok(())
        } else {
            self.go_to(self.p.wrapping_add(i.c.into()))
        }
    }

    #[inline(always)]
    pub fn x(&self, index: impl Into<usize>) -> Cell {
        let index = index.into();
        debug_assert!(index < REGISTERS);
        // SAFETY: the compiler allocates registers within the file.
        unsafe { *self.m.wam.x.get_unchecked(index) }
    }

    #[inline(always)]
    pub fn set_x(&mut self, index: impl Into<usize>, value: Cell) {
        let index = index.into();
        debug_assert!(index < REGISTERS);
        // SAFETY: the compiler allocates registers within the file.
        unsafe { *self.m.wam.x.get_unchecked_mut(index) = value };
    }

    #[inline(always)]
    pub fn y(&self, slot: u16) -> Cell {
        // SAFETY: the clause allocated a frame with this slot, and has saved to it.
        unsafe { self.e.slot(slot.into()).read() }
    }

    #[inline(always)]
    pub fn set_y(&mut self, slot: u16, value: Cell) {
        // SAFETY: the clause allocated a frame with this slot.
        unsafe { self.e.slot(slot.into()).write(value) };
    }

    #[inline(always)]
    pub fn cell(&self, address: usize) -> Cell {
        debug_assert!(address < self.h);
        // SAFETY: a term in use points only below `H`.
        unsafe { self.base.add(address).read() }
    }

    #[inline(always)]
    pub fn cell_pointer(&self, address: usize) -> *const Cell {
        self.base.wrapping_add(address)
    }

    /// Where a pointer with a known tag points. Subtracting the tag is free, unlike masking it.
    #[inline(always)]
    fn place(&self, pointer: Cell, tag: Tag) -> *mut Cell {
        debug_assert!(pointer.tag() == tag && pointer.address() < self.h);
        self.base
            .wrapping_byte_add(pointer.bits() as usize)
            .wrapping_byte_sub(tag as usize)
    }

    /// The cell that a pointer with a known tag points at.
    #[inline(always)]
    pub fn first_cell(&self, pointer: Cell, tag: Tag) -> Cell {
        // SAFETY: a term in use points only below `H`.
        unsafe { self.place(pointer, tag).read() }
    }

    #[inline(always)]
    pub fn set_cell(&mut self, address: usize, value: Cell) {
        debug_assert!(address < self.h);
        // SAFETY: the trail holds only addresses below `H`.
        unsafe { self.base.add(address).write(value) };
    }

    #[inline(always)]
    pub fn push(&mut self, value: Cell) {
        debug_assert!(self.h < self.m.heap.cells.capacity());
        // SAFETY: the heap has `SLACK` cells of room at each check, and code writes no more between two.
        unsafe { self.base.add(self.h).write(value) };
        self.h += 1;
    }

    #[inline(always)]
    pub fn push_variable(&mut self) -> Cell {
        let var = Cell::pointer(Tag::Var, self.h);
        self.push(var);
        var
    }

    #[inline(always)]
    pub fn deref(&self, mut term: Cell) -> Cell {
        while term.is_var() {
            let value = self.cell(term.address());
            if value == term {
                break;
            }
            term = value;
        }
        term
    }

    /// Binds an unbound variable without attributes.
    #[inline(always)]
    pub fn bind(&mut self, var: Cell, value: Cell) {
        // SAFETY: a term in use points only below `H`.
        unsafe { self.place(var, Tag::Var).write(value) };
        if var.address() < self.m.heap.boundary {
            let trail = &mut self.m.heap.trail;
            // SAFETY: the trail has `SLACK` entries of room at each check, and code pushes no more between two.
            unsafe {
                trail.set_len(trail.len() + 1);
                trail.as_mut_ptr().add(trail.len() - 1).write(var);
            }
            if !self.m.heap.trail_has_slack() {
                std::hint::cold_path();
                self.m.heap.raise_signal();
            }
        }
    }

    /// As `Heap::undo`, which cannot be used while `H` is in a local.
    #[inline(always)]
    pub fn undo(&mut self, length: usize) {
        let (entries, mut at) = (self.m.heap.trail.as_ptr(), self.m.heap.trail.len());
        // SAFETY: `length` was the trail's length, and an assignment's entry follows its former value.
        unsafe {
            while at > length {
                at -= 1;
                let entry = entries.add(at).read();
                if entry.is_var() {
                    self.set_cell(entry.address(), entry);
                } else {
                    // A branch, so that each entry need not wait for the one before to be read.
                    std::hint::cold_path();
                    at -= 1;
                    self.set_cell(entry.address(), entries.add(at).read());
                }
            }
            self.m.heap.trail.set_len(at);
        }
    }
}
