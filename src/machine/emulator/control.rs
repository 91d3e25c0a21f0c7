//! Instructions for frames, calls, choice points and cuts, and backtracking.

use super::{Exit, Run, Step};
use crate::compile::{Instr, Op};
use crate::machine::{Activity, Observer};
use crate::program::{CodePtr, Link};
use crate::term::{Cell, Functor, Heap, Tag};
use crate::wam::Choice;

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub fn allocate(&mut self, i: &Instr) -> Step {
        let frame = self.e.min(self.m.wam.frame_floor).below(i.a.into());
        if frame < self.m.wam.frames.lowest {
            std::hint::cold_path();
            return Err(Exit::Slow);
        }
        // SAFETY: the frame lies in the stack, as just checked.
        unsafe { frame.write_header(self.e, self.m.wam.cp) };
        self.e = frame;
        Ok(())
    }

    #[inline(always)]
    pub fn deallocate(&mut self) {
        // SAFETY: `E` is always a valid frame.
        unsafe { (self.e, self.m.wam.cp) = (self.e.parent(), self.e.continuation()) };
    }

    #[inline(always)]
    pub fn call(&mut self, i: &Instr) -> Step {
        self.m.wam.cp = self.p.wrapping_add(1);
        self.execute(i)
    }

    #[inline(always)]
    pub fn execute(&mut self, i: &Instr) -> Step {
        self.s = self.p.addr();
        // SAFETY: links are never freed.
        self.enter(unsafe { &*i.target() })
    }

    /// Leaves a miss in the cache to the built-in, and so all control constructs and errors.
    #[inline(always)]
    pub fn meta_call(&mut self, i: &Instr) -> Step {
        const MOST_ARGUMENTS: usize = 64;
        let (mut module, mut goal) = (i.constant(), self.deref(self.x(0_usize)));
        if goal.tag() == Tag::Struct && self.first_cell(goal, Tag::Struct) == Functor::COLON.cell()
        {
            module = self.deref(self.cell(goal.address() + 1));
            goal = self.deref(self.cell(goal.address() + 2));
        }
        let closure = match goal.as_atom() {
            Some(name) => Functor::new(name, 0),
            None if goal.tag() == Tag::Struct => self.first_cell(goal, Tag::Struct).as_functor(),
            None => return Err(Exit::Native),
        };
        let (own, extra) = (closure.arity(), usize::from(i.a));
        if own > MOST_ARGUMENTS {
            return Err(Exit::Native);
        }
        let functor = Functor::new(closure.name(), own + extra);
        let link = (self.m.program.cached_link(module, functor)).ok_or(Exit::Native)?;
        let x = self.m.wam.x.as_mut_ptr();
        // SAFETY: the register file is far longer than `own + extra`, and the closure's arguments are on the heap.
        unsafe {
            if own == 0 {
                copy_registers(x.add(1), x, extra);
            } else if own > 1 {
                for index in (0..extra).rev() {
                    x.add(own + index).write(x.add(1 + index).read_volatile());
                }
            }
            copy_registers(self.cell_pointer(goal.address() + 1), x, own);
        }
        // SAFETY: links are never freed.
        self.enter(unsafe { &*link })
    }

    #[inline(always)]
    pub fn enter(&mut self, link: &Link) -> Step {
        self.m.wam.b0 = self.m.wam.choices.len();
        self.m.wam.fuel -= 1;
        self.observe(|observer, m| observer.call(m, link.id));
        self.stop_for_sample();
        self.mark(Activity::Selecting(link.id));
        self.p = std::ptr::from_ref(link).cast();
        // The exits differ only so that LLVM does not merge the two tests, which makes slower code.
        if self.m.wam.fuel <= 0 {
            std::hint::cold_path();
            return Err(Exit::OutOfFuel);
        }
        if self.h >= self.m.heap.limit() {
            std::hint::cold_path();
            return Err(Exit::CallSignal);
        }
        self.arrive(link.entry.get())
    }

    #[inline(always)]
    pub fn proceed(&mut self) -> Step {
        self.observe(|observer, m| observer.proceed(m));
        self.stop_for_sample();
        if self.h >= self.m.heap.limit() {
            std::hint::cold_path();
            return Err(Exit::ReturnSignal);
        }
        self.arrive(self.m.wam.cp)
    }

    /// Goes to an instruction at which machine code may start.
    #[inline(always)]
    pub fn arrive(&mut self, target: CodePtr) -> Step {
        self.p = target;
        if O::COMPILING && self.m.machine_code.count_arrival(target) {
            std::hint::cold_path();
            return Err(Exit::Hot);
        }
        Err(Exit::Jumped)
    }

    #[inline(always)]
    pub fn check_module(&mut self, i: &Instr) -> Step {
        let module = self.x(i.a);
        if module == i.constant() || self.deref(module) == i.constant() {
            Ok(())
        } else {
            Err(Exit::Slow)
        }
    }

    #[inline(always)]
    pub fn wake(&mut self) -> Step {
        if self.cell(Heap::WOKEN) == Cell::NIL {
            Ok(())
        } else {
            Err(Exit::Slow)
        }
    }

    #[inline(always)]
    pub fn get_level(&mut self, i: &Instr) {
        self.set_x(i.a, Cell::count(self.m.wam.b0));
    }

    #[inline(always)]
    pub fn get_choice(&mut self, i: &Instr) {
        self.set_x(i.a, Cell::count(self.m.wam.choices.len()));
    }

    /// Drops the choice points above `height`, unless one has a cleanup handler: see `control/cut.rs`.
    #[inline(always)]
    pub fn cut(&mut self, height: usize) -> Step {
        if height < self.m.wam.choices.len() {
            if height < self.m.wam.cleanup_height {
                std::hint::cold_path();
                return Err(Exit::Slow);
            }
            self.m.wam.truncate_choices(&mut self.m.heap, height);
        }
        Ok(())
    }

    /// A neck cut, or the cut after a `Probe`. Under a guard there is no choice point to drop, only the guard.
    #[inline(always)]
    pub fn commit(&mut self, height: usize) -> Step {
        if !self.m.wam.guard.is_active() {
            return self.cut(height);
        }
        self.drop_guard();
        Ok(())
    }

    #[inline(always)]
    fn drop_guard(&mut self) {
        self.m.wam.guard.alternative = std::ptr::null();
        self.m.heap.boundary = self.m.wam.guard.boundary;
    }

    #[inline(always)]
    pub fn guard(&mut self, i: &Instr) -> Step {
        self.set_guard(self.p.wrapping_add(1));
        self.go_to(i.target())
    }

    #[inline(always)]
    pub fn probe(&mut self, i: &Instr) -> Step {
        // SAFETY: `P + b` is a call in this clause; links are never freed, and their entries are instructions.
        let callee = unsafe { &*(*(*self.p.add(i.b.into())).target::<Link>()).entry.get() };
        let second = self.p.wrapping_add(i.c.into());
        if matches!(callee.op, Op::Accelerate | Op::MatchFact) {
            // The guard resumes after the `TrustElse`, since there is no choice point to pop.
            self.set_guard(second.wrapping_add(1));
            return Ok(());
        }
        self.push_choice(second, second.wrapping_add(1), 0)
    }

    #[inline(always)]
    fn set_guard(&mut self, alternative: CodePtr) {
        self.m.wam.set_guard(&mut self.m.heap, alternative, self.h);
    }

    #[inline(always)]
    fn push_choice(&mut self, alternative: CodePtr, cp: CodePtr, registers: usize) -> Step {
        let (height, saved_start) = (self.m.wam.choices.len(), self.m.wam.saved.len());
        let saved_end = saved_start + registers;
        if height == self.m.wam.choices.capacity() || saved_end > self.m.wam.saved.capacity() {
            std::hint::cold_path();
            return Err(Exit::Slow);
        }
        let frame_floor = self.e.min(self.m.wam.frame_floor);
        let trail_top = self.m.heap.trail.len();
        let choice = Choice {
            alternative,
            cp,
            e: self.e,
            frame_floor,
            heap_top: self.h,
            trail_top,
            saved_start,
            saved_end,
        };
        // SAFETY: both vectors have room, as just checked, and the register file is longer than any arity.
        unsafe {
            copy_registers(
                self.m.wam.x.as_ptr(),
                self.m.wam.saved.as_mut_ptr().add(saved_start),
                registers,
            );
            self.m.wam.saved.set_len(saved_end);
            self.m.wam.choices.as_mut_ptr().add(height).write(choice);
            self.m.wam.choices.set_len(height + 1);
        }
        self.m.heap.set_boundary(self.h);
        self.m.wam.frame_floor = frame_floor;
        self.observe(|observer, m| observer.choice(m));
        Ok(())
    }

    #[inline(always)]
    pub fn try_else(&mut self, i: &Instr) -> Step {
        let alternative = self.p.wrapping_add(i.c.into());
        // If the clause has a frame, its real continuation is saved there. The choice point's `CP` can then
        // point just after the `trust_me`, whose map tells the collector which slots the second branch needs.
        let cp = if i.b != 0 {
            alternative.wrapping_add(1)
        } else {
            self.m.wam.cp
        };
        self.push_choice(alternative, cp, i.a.into())
    }

    #[inline(always)]
    pub fn trust_else(&mut self) {
        self.m.wam.pop_choice(&mut self.m.heap);
    }

    #[inline(always)]
    pub fn trust_fail(&mut self) -> Step {
        self.m.wam.pop_choice(&mut self.m.heap);
        Err(Exit::Fail)
    }

    #[inline(always)]
    pub fn exit_catch(&mut self, i: &Instr) -> Step {
        if self.m.wam.choices.len() != self.x(i.a).address() + 1 {
            return Err(Exit::Slow);
        }
        self.m.wam.pop_choice(&mut self.m.heap);
        Ok(())
    }

    #[inline(always)]
    pub fn try_clause(&mut self, i: &Instr) -> Step {
        self.push_choice(self.p.wrapping_add(1), self.m.wam.cp, i.a.into())?;
        self.go_to(i.target())
    }

    #[inline(always)]
    pub fn retry_clause(&mut self, i: &Instr) -> Step {
        self.m.wam.b0 = self.m.wam.choices.len() - 1;
        if let Some(choice) = self.m.wam.choices.last_mut() {
            choice.alternative = self.p.wrapping_add(1);
        }
        self.go_to(i.target())
    }

    #[inline(always)]
    pub fn trust_clause(&mut self, i: &Instr) -> Step {
        self.m.wam.pop_choice(&mut self.m.heap);
        self.m.wam.b0 = self.m.wam.choices.len();
        self.go_to(i.target())
    }

    /// Resumes at the guard if one is active, or else at the newest choice point. The instruction there pops it.
    #[inline(always)]
    pub fn backtrack(&mut self) -> Step {
        self.observe(|observer, m| observer.fail(m));
        if self.m.wam.guard.is_active() {
            self.undo(self.m.wam.guard.trail_top);
            (self.p, self.h) = (self.m.wam.guard.alternative, self.m.wam.guard.heap_top);
            self.drop_guard();
        } else {
            let choice = *self.m.wam.top_choice();
            self.undo(choice.trail_top);
            self.h = self.m.heap_top_after_backtracking();
            (self.p, self.e, self.m.wam.cp) = (choice.alternative, choice.e, choice.cp);
            // SAFETY: the choice point's registers are in `saved`, and came from a file of this size.
            unsafe {
                let saved = self.m.wam.saved.as_ptr().add(choice.saved_start);
                copy_registers(
                    saved,
                    self.m.wam.x.as_mut_ptr(),
                    choice.saved_end - choice.saved_start,
                );
            }
            if let Err(Exit::Hot) = self.arrive(self.p) {
                return Err(Exit::Hot);
            }
        }
        self.observe(|observer, m| observer.backtrack(m));
        Ok(())
    }
}

/// Volatile, or the compiler would call `memcpy` for what is a handful of cells.
#[inline(always)]
unsafe fn copy_registers(from: *const Cell, to: *mut Cell, count: usize) {
    for index in 0..count {
        // SAFETY: the caller has `count` cells at both places.
        unsafe { to.add(index).write(from.add(index).read_volatile()) };
    }
}
