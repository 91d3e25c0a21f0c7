//! The instructions of inlined calls, and accelerators.

use super::calls::link_of;
use super::switches::switch_at;
use super::values::Value;
use super::{Next, Refused, Translated, Translator, instruction};
use crate::compile::{Instr, Op};
use crate::jit::assembler::{Condition, Mem};
use crate::jit::context::{Known, Subterms};
use crate::jit::layout::{self, *};
use crate::jit::runtime::{LOOKUP_FAILED, LOOKUP_UNKNOWN};
use crate::program::{CodePtr, PredId};
use crate::term::{Cell, Tag};
use iced_x86::Code;

impl Translator<'_> {
    pub(super) fn inline(&mut self, i: &Instr) -> Next {
        let link = link_of(i);
        let is_current = link.stamp.get() == i.stamp();
        if !is_current || !self.watch_link(link) {
            self.asm
                .mov_word(TEMP, link.stamp.as_ptr().expose_provenance() as u64);
            (self.asm).binary(Code::Cmp_rm32_imm32, Mem::at(TEMP, 0), i.stamp() as i32);
            self.mismatch_if(if is_current {
                !Condition::EQUAL
            } else {
                Condition::EQUAL
            });
        }
        if !is_current {
            return self.jump(i);
        }
        self.context.unpaid_fuel += 1;
        self.onward()
    }

    pub(super) fn row(&mut self, i: &Instr) -> Translated {
        let link = link_of(i);
        let is_switch = |op| matches!(op, Op::Switch | Op::SwitchDense | Op::SwitchHash);
        let Some(entry) = self.watch_entry(link) else {
            if is_switch(instruction(link.entry.get()).op) {
                return Err(Refused);
            }
            // The table is changing, and is called for as long as it has no switch.
            self.load_entry(TEMP, link);
            (self.asm).binary(Code::Movzx_r64_rm16, TEMP, Mem::at(TEMP, 0));
            self.asm.sub(TEMP, Op::Switch as i32);
            self.asm
                .cmp(TEMP, Op::SwitchHash as i32 - Op::Switch as i32);
            self.mismatch_if(!Condition::ABOVE);
            return Ok(self.jump(i));
        };
        if !is_switch(instruction(entry).op) || instruction(entry).a != 0 {
            return Ok(self.jump(i));
        }
        // SAFETY: it is one, as just checked.
        let switch = unsafe { switch_at(entry) };
        let mut key = self.x(i.a, LEFT);
        self.expect_as_seen(&mut key);
        if key.seen.is_pointer() {
            return Ok(self.jump(i));
        }
        if !switch.is_filled() {
            return Err(Refused);
        }
        let call = self.edge_to(self.label_of(i));
        self.find_row(switch, &mut key, call);
        self.context.subterms = Subterms::Row;
        self.context.unpaid_fuel += 1;
        Ok(self.onward())
    }

    pub(super) fn column(&mut self, index: usize, column: u16) {
        match self.context.subterms {
            Subterms::Row => self.assign(
                index,
                Mem::at(S, CELL * (1 + i32::from(column))),
                Known::Bound,
            ),
            _ => self.assign(index, S, Known::Nothing),
        }
    }

    /// Runs the accelerator of a stub on three X registers, and compares its reply in `TEMP` with [`LOOKUP_UNKNOWN`].
    fn consult(&mut self, stub: CodePtr, registers: [u16; 3]) {
        const { assert!(LOOKUP_FAILED.bits() < LOOKUP_UNKNOWN.bits()) };
        let predicate = &self.emulator.program()[PredId(instruction(stub).wide())];
        let (shape, is_store) = (
            predicate.accelerator.map(|(_, shape)| shape),
            predicate.functor.arity() > registers.len(),
        );
        let mut key = self.x(registers[0], LEFT);
        let shape = shape.filter(|_| !key.seen.is_pointer() && self.may_specialise());
        if shape.is_some() {
            self.expect_as_seen(&mut key);
        }
        self.claim_cells();
        self.context.heap_is_checked &= !is_store;
        let in_rust = |this: &mut Self| {
            for (to, index) in [LEFT, RIGHT, S].into_iter().zip(registers) {
                this.asm.mov(to, layout::x(index.into()));
            }
            this.asm.store_word(STORED_P, stub.addr() as u64);
            this.call_helper(this.emulator.helpers().accelerate);
        };
        if let Some(shape) = shape {
            let done = self.asm.label();
            let give_up = self.out_of_line(|this| {
                in_rust(this);
                this.asm.jump(done);
            });
            self.asm.mov(LEFT, key.reg);
            self.asm.mov(RIGHT, layout::x(registers[1].into()));
            let new_value = is_store.then_some(registers[2].into());
            self.search_tree(shape, key.seen.tag(), new_value, give_up);
            self.asm.place(done);
        } else {
            in_rust(self);
        }
        self.asm.cmp(TEMP, LOOKUP_UNKNOWN.bits() as i32);
    }

    /// Also does the work of the `found` that follows.
    pub(super) fn search(&mut self, i: &Instr) -> Result<(), Refused> {
        let stub = self.watch_entry(link_of(i));
        let stub = stub
            .filter(|&stub| instruction(stub).op == Op::Accelerate)
            .ok_or(Refused)?;
        self.consult(stub, [i.a, i.b, i.c]);
        let found = self.p.wrapping_add(1);
        let call = self.edge_to(found.wrapping_add(instruction(found).c.into()));
        self.asm.jump_if(!Condition::ABOVE, call);
        self.asm.mov(S, TEMP);
        self.context.subterms = Subterms::Found;
        self.context.unpaid_fuel += 1;
        Ok(())
    }

    pub(super) fn accelerate(&mut self, i: &Instr) -> Translated {
        if !self.can_proceed() {
            return Err(Refused);
        }
        let mut output = self.x(i.a, LEFT);
        if output.is_seen(Tag::Var) {
            self.expect(&mut output, Known::Unbound);
        }
        self.consult(self.p, [0, 1, 2]);
        self.fail_if(Condition::BELOW);
        self.rare_case_if(Condition::EQUAL);
        self.asm.mov(RIGHT, TEMP);
        let (output, result) = (
            self.x(i.a, LEFT),
            Value::computed(RIGHT, Known::Nothing, Cell::NIL),
        );
        if output.known.implies(Known::Unbound) {
            self.bind(output, result);
        } else {
            self.unify_in_rust(&output, &result);
        }
        self.proceed()
    }
}
