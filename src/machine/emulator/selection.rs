//! The switch instructions.

use super::{Exit, Run, Step};
use crate::compile::Instr;
use crate::machine::Observer;
use crate::program::{CodePtr, Key, Switch};
use crate::term::{Heap, Tag};

impl<O: Observer> Run<'_, O> {
    /// Leaves the dereferenced term in its register and `S` at its arguments, so that
    /// the target may skip its first instruction.
    #[inline(always)]
    fn switch(&mut self, i: &Instr, target_of: impl Fn(&Switch, Key) -> CodePtr) -> Step {
        // SAFETY: a switch instruction is the first field of its `Switch`.
        let switch = unsafe { &*self.p.cast::<Switch>() };
        let mut term = self.x(i.a);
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
        self.switch(i, |switch, key| {
            debug_assert!(switch.case_of(key) < switch.cases.len());
            // SAFETY: the table is as long as the hash can reach.
            let (found, target) = unsafe { *switch.cases.get_unchecked(switch.case_of(key)) };
            if found != key {
                std::hint::cold_path();
                return switch.on_other;
            }
            target
        })
    }

    #[inline(always)]
    pub fn switch_on_integer(&mut self, i: &Instr) -> Step {
        self.switch(i, Switch::dense_target)
    }

    #[inline(always)]
    pub fn switch_on_hash(&mut self, i: &Instr) -> Step {
        self.switch(i, Switch::hashed_target)
    }

    /// A switch above has found the argument compound, and dereferenced it.
    #[inline(always)]
    pub fn inside(&mut self, i: &Instr) -> Step {
        self.set_x(i.a, self.cell(Heap::arg_address(self.x(i.b), i.c.into())));
        self.go_to(i.target())
    }
}
