//! The instructions of inlined calls.
//!
//! Each is a test. If it passes, the callee's work follows in line; if not, it jumps to code that
//! makes the real call. Under a tracer that shows ports it always jumps.

use super::{Exit, Run, Step};
use crate::compile::{Instr, Op, RESULT_REGISTER};
use crate::machine::{Accelerator, Lookup, Observer};
use crate::program::{Clause, Key, Link, Switch};
use crate::term::Cell;

#[inline(always)]
fn link<'a>(i: &Instr) -> &'a Link {
    // SAFETY: links are never freed.
    unsafe { &*i.target() }
}

impl<O: Observer> Run<'_, O> {
    /// Counts the inference. If the fuel has run out, the next real call or return checks the limits.
    #[inline(always)]
    fn count_inlined_call(&mut self, link: &Link) {
        self.m.wam.fuel -= 1;
        if self.m.wam.fuel <= 0 {
            std::hint::cold_path();
            self.m.heap.raise_signal();
        }
        self.observe(|observer, m| observer.inlined_call(m, link.id));
    }

    #[inline(always)]
    fn must_call(&mut self) -> bool {
        O::STEPPING && self.observe(|observer, _| observer.wants_every_call()) == Some(true)
    }

    #[inline(always)]
    fn call_after_all(&mut self, i: &Instr) -> Step {
        std::hint::cold_path();
        self.jump_unless(false, i)
    }

    #[inline(always)]
    pub fn inline(&mut self, i: &Instr) -> Step {
        let link = link(i);
        if self.must_call() || link.stamp.get() != i.stamp() {
            return self.call_after_all(i);
        }
        self.count_inlined_call(link);
        Ok(())
    }

    #[inline(always)]
    pub fn row(&mut self, i: &Instr) -> Step {
        let (link, key) = (link(i), self.deref(self.x(i.a)));
        let entry = link.entry.get();
        // SAFETY: an entry is an instruction, and a switch instruction is the first field of its `Switch`.
        let (first, switch) = (unsafe { &*entry }, || unsafe { &*entry.cast::<Switch>() });
        let target = match first.op {
            _ if self.must_call() || key.is_pointer() || first.a != 0 => {
                return self.call_after_all(i);
            }
            Op::Switch => switch().perfect_target(Key(key)),
            Op::SwitchDense => switch().dense_target(Key(key)),
            Op::SwitchHash => switch().hashed_target(Key(key)),
            _ => return self.call_after_all(i),
        };
        // SAFETY: a switch leads to an instruction.
        if unsafe { (*target).op } != Op::MatchFact {
            return self.call_after_all(i);
        }
        // SAFETY: that instruction is the first field of its clause.
        let row = unsafe { &*target.cast::<Clause>() }.first_constant();
        self.s = row.wrapping_add(1).expose_provenance();
        self.count_inlined_call(link);
        Ok(())
    }

    #[inline(always)]
    pub fn search(&mut self, i: &Instr) {
        let link = link(i);
        // SAFETY: an entry is an instruction.
        let entry = unsafe { &*link.entry.get() };
        if !self.must_call()
            && entry.op == Op::Accelerate
            && let Lookup::Result(result) = self.consult(entry, [i.a, i.b, i.c])
        {
            self.set_x(RESULT_REGISTER, result);
            self.count_inlined_call(link);
            self.s = (&raw const self.m.wam.x[RESULT_REGISTER]).expose_provenance();
        } else {
            std::hint::cold_path();
            self.s = 0;
        }
    }

    #[inline(always)]
    pub fn column(&mut self, i: &Instr) {
        let row = std::ptr::with_exposed_provenance::<Cell>(self.s);
        // SAFETY: only `Found` and other columns come between this and the `Row` or `Search` that set `S`.
        self.set_x(i.a, unsafe { row.add(i.b.into()).read() });
    }

    #[inline(always)]
    pub fn accelerate(&mut self, i: &Instr) -> Step {
        match self.consult(i, [0, 1, 2]) {
            Lookup::Result(result) => {
                self.unify(self.x(i.a), result)?;
                self.proceed()
            }
            Lookup::Failure => Err(Exit::Fail),
            Lookup::Unknown => Err(Exit::Slow),
        }
    }

    /// Runs the accelerator of an `Accelerate` instruction on three registers.
    #[inline(always)]
    fn consult(&mut self, stub: &Instr, [key, tree, value]: [u16; 3]) -> Lookup {
        // SAFETY: `Resolve` put an accelerator's address in `k`.
        let accelerator = unsafe { std::mem::transmute::<*const (), Accelerator>(stub.target()) };
        let (key, tree) = (self.deref(self.x(key)), self.deref(self.x(tree)));
        let value = self.x(value);
        self.store_heap();
        let lookup = accelerator(self.m, key, tree, value);
        self.load_heap();
        lookup
    }
}
