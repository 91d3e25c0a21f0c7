//! The switch instructions.

use super::{Exit, Run, Step};
use crate::compile::Instr;
use crate::machine::Observer;
use crate::program::{CodePtr, Key, Switch};
use crate::term::{Heap, Tag};

impl Switch {
    #[inline(always)]
    pub(super) fn perfect_target(&self, key: Key) -> CodePtr {
        debug_assert!(self.case_of(key) < self.cases.len());
        // SAFETY: the table is as long as the hash can reach.
        let (found, target) = unsafe { *self.cases.get_unchecked(self.case_of(key)) };
        if found != key {
            std::hint::cold_path();
            // `black_box` forces a predicted branch. A conditional move would make the jump wait for the comparison.
            return std::hint::black_box(self.on_other);
        }
        target
    }
}

impl<O: Observer> Run<'_, O> {
    /// Leaves the dereferenced term in its register and `S` at its arguments, so that
    /// the target may skip its first instruction.
    #[inline(always)]
    fn switch(&mut self, i: &Instr, target_of: impl Fn(&Switch, Key) -> CodePtr) -> Step {
        // SAFETY: a switch instruction is the first field of its `Switch`.
        let switch = unsafe { &*self.p.cast::<Switch>() };
        // Most switches are on `X0`. Branching on that lets the processor load it before the operand `a` has arrived.
        let mut term = if i.a == 0 {
            // SAFETY: this is a reference. Volatile keeps the two reads apart.
            unsafe { std::ptr::read_volatile(&self.m.wam.x[0]) }
        } else {
            self.x(i.a)
        };
        while term.is_var() {
            let value = self.cell(term.address());
            if value == term {
                return self.go_to(switch.on_var);
            }
            term = value;
            self.set_x(i.a, term);
        }
        let key = if !term.is_pointer() {
            term
        } else if term.tag() == Tag::Struct {
            self.read_from(term.address() + 1);
            self.first_cell(term, Tag::Struct)
        } else if term.tag() == Tag::List {
            self.read_from(term.address());
            return self.go_to(switch.on_list);
        } else {
            std::hint::cold_path();
            return Err(Exit::Slow);
        };
        self.go_to(target_of(switch, Key(key)))
    }

    #[inline(always)]
    pub fn switch_on_term(&mut self, i: &Instr) -> Step {
        self.switch(i, Switch::perfect_target)
    }

    #[inline(always)]
    pub fn switch_on_integer(&mut self, i: &Instr) -> Step {
        self.switch(i, Switch::dense_target)
    }

    #[inline(always)]
    pub fn switch_on_hash(&mut self, i: &Instr) -> Step {
        self.switch(i, Switch::hashed_target)
    }

    #[inline(always)]
    pub fn if_unbound(&mut self, i: &Instr) -> Step {
        for register in i.a..i.a + i.b {
            if !self.deref(self.x(register)).is_var() {
                return self.go_to(i.target());
            }
        }
        Ok(())
    }

    /// A switch above has found the argument compound, and dereferenced it.
    #[inline(always)]
    pub fn inside(&mut self, i: &Instr) -> Step {
        self.set_x(i.a, self.cell(Heap::arg_address(self.x(i.b), i.c.into())));
        self.go_to(i.target())
    }
}
