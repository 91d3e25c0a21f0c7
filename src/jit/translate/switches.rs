//! The switch instructions.
//!
//! A few keys are compared one by one. More get a jump table, which gains each key when it turns hot.
//! A large table of facts is searched as data, so that its rows need no code.

use super::values::Value;
use super::{
    Next, Refused, Translated, Translator, belongs_to_predicate, instruction, needs_subterms,
};
use crate::compile::{Instr, Op};
use crate::jit::assembler::{Condition, Label, Mem, Reg};
use crate::jit::cache::{ExitKind, JumpTable};
use crate::jit::context::Known;
use crate::jit::layout::*;
use crate::program::{Clause, CodePtr, Key, Switch};
use crate::term::{Cell, Tag};
use iced_x86::Code;
use std::mem::offset_of;

/// The most keys of one tag that are compared one by one.
const FEW_KEYS: usize = 3;
/// The slots of a jump table for a switch that has no perfect hash function.
const LARGE_TABLE: usize = 1 << 9;
/// Multiplies a position by the size of a key and an address.
const CASE_SHIFT: i32 = 4;

/// # Safety
/// `code` must be a switch instruction, which is the first field of its `Switch`.
pub unsafe fn switch_at<'a>(code: CodePtr) -> &'a Switch {
    // SAFETY: the caller's promise.
    unsafe { &*code.cast() }
}

extern "sysv64" fn hashed_target(_machine: usize, _s: usize, key: u64, switch: &Switch) -> CodePtr {
    switch.hashed_target(Key(Cell::from_bits(key)))
}

impl Translator<'_> {
    pub(super) fn inside(&mut self, i: &Instr) -> Next {
        let mut term = self.x(i.b, LEFT);
        self.expect_as_seen(&mut term);
        let tag = term.seen.tag();
        let argument = cell_at(
            term.reg,
            tag,
            usize::from(i.c) + usize::from(tag == Tag::Struct),
        );
        self.assign(i.a.into(), argument, Known::Nothing);
        Next::At(i.target())
    }

    /// The emulator's key for the switch at `P`, if it can go in a jump table that has just missed it.
    pub(super) fn key_for_jump_table(&mut self, table: usize) -> Option<Key> {
        // SAFETY: only a switch has a jump table.
        let switch = unsafe { switch_at(self.p) };
        let term = self.emulator.wam().x[usize::from(switch.instr.a)];
        let key = Key::of(self.emulator.heap(), term)?;
        let is_vacant = self.cache.jump_tables[table].slot(key)[0] == 0;
        (is_vacant && switch.target(Some(key)) != switch.on_other).then_some(key)
    }

    pub(super) fn switch(&mut self, i: &Instr) -> Translated {
        // SAFETY: it is one.
        let switch = unsafe { switch_at(self.p) };
        let mut term = self.x(i.a, LEFT);
        let (tag, key) = (term.seen.tag(), Key::of(self.emulator.heap(), term.seen));
        let target = switch.target(key);
        // Only a target that is still to be compiled ever changes.
        let op = instruction(target).op.plain();
        if !belongs_to_predicate(op) && op != Op::IfUnbound {
            return Err(Refused);
        }
        if let Some(key) = self.key.take() {
            self.note(&mut term, Known::Key(key));
        }
        if op == Op::IfUnbound {
            return self.try_any_facts(switch, target);
        }
        let keys = switch.keys().map(|keys| {
            let of_this_tag = |key: &Key| Known::Key(*key).tag() == Some(tag);
            keys.filter(of_this_tag).collect::<Vec<_>>()
        });
        let few = keys.filter(|keys| keys.len() <= FEW_KEYS);
        match (key, tag, few) {
            (None, ..) | (_, Tag::List, _) => self.expect_as_seen(&mut term),
            (_, Tag::Boxed, Some(few)) if few.is_empty() => self.expect(&mut term, Known::Tag(tag)),
            (_, Tag::Boxed, _) => return Err(Refused),
            (Some(key), ..) if term.known == Known::Key(key) => {}
            (Some(key), _, Some(few)) if few.contains(&key) => {
                self.expect(&mut term, Known::Key(key))
            }
            (_, _, Some(few)) => self.expect_none_of(&mut term, &few),
            _ if target == switch.on_other => self.expect_other(&mut term, switch),
            _ if matches!(op, Op::MatchFact | Op::MatchClause) && switch.instr.op != Op::Switch => {
                return self.match_any_fact(term, target);
            }
            _ => return Ok(self.jump_by_table(term, switch)),
        }
        if needs_subterms(target) {
            self.read_subterms(term.reg, tag);
        }
        Ok(Next::At(target))
    }

    /// Goes on only for a term with the emulator's tag, and returns a register with its key.
    pub(super) fn load_key(&mut self, term: &mut Value) -> Reg {
        self.expect_as_seen(term);
        if !term.is_seen(Tag::Struct) {
            return term.reg;
        }
        self.asm.mov(RIGHT, cell_at(term.reg, Tag::Struct, 0));
        RIGHT
    }

    fn expect_none_of(&mut self, term: &mut Value, keys: &[Key]) {
        let key = self.load_key(term);
        for other in keys {
            self.asm.cmp_word(key, other.0.bits());
            self.mismatch_if(Condition::EQUAL);
        }
    }

    /// Goes on only for a key that leads where those of no clause do.
    fn expect_other(&mut self, term: &mut Value, switch: &Switch) {
        let (key, absent) = (self.load_key(term), self.asm.label());
        self.find_target(switch, key, term.seen.tag(), absent);
        self.asm.mov_word(S, switch.on_other.addr() as u64);
        self.asm.cmp(TEMP, S);
        self.mismatch_if(!Condition::EQUAL);
        self.asm.place(absent);
    }

    /// Points `TEMP` at the slot for a key in a table of keys and addresses.
    fn find_slot(&mut self, key: Reg, table: usize, multiplier: u64, shift: u32) {
        self.asm.mov_word(TEMP, multiplier);
        self.asm.imul(TEMP, key);
        self.asm.shr(TEMP, shift as i32);
        self.asm.shl(TEMP, CASE_SHIFT);
        self.asm.mov_word(S, table as u64);
        self.asm.add(TEMP, S);
    }

    fn jump_by_table(&mut self, mut term: Value, switch: &Switch) -> Next {
        let (length, multiplier) = match switch.instr.op {
            Op::Switch => (switch.cases.len(), switch.multiplier),
            // Keys that collide in one table get the next, with another hash function.
            _ => (
                LARGE_TABLE,
                0x9e37_79b9_7f4a_7c15_u64.wrapping_pow(1 + u32::from(self.mismatches)),
            ),
        };
        let slots: Box<[[u64; 2]]> = vec![[0; 2]; length].into();
        let table = JumpTable { slots, multiplier };
        let key = self.load_key(&mut term);
        self.find_slot(
            key,
            table.slots.as_ptr().expose_provenance(),
            multiplier,
            table.shift(),
        );
        let kind = ExitKind::NewKey {
            table: self.cache.jump_tables.len() + self.jump_tables.len(),
            mismatches: self.mismatches + 1,
        };
        let miss = self.exit(self.p, kind);
        self.asm.cmp(key, Mem::at(TEMP, 0));
        self.asm.jump_if(!Condition::EQUAL, miss);
        self.asm.jump_to(Mem::at(TEMP, CELL));
        self.jump_tables.push(table);
        Next::Gone
    }

    /// Reads a filled switch's own table, and leaves the WAM instruction for a key in `TEMP`. It may
    /// overwrite `LEFT`, `RIGHT` and `S`. A key without a case goes to `absent`, or gets the target for others.
    pub(super) fn find_target(&mut self, switch: &Switch, key: Reg, tag: Tag, absent: Label) {
        match switch.instr.op {
            Op::Switch => {
                let cases = switch.cases.as_ptr().expose_provenance();
                self.find_slot(key, cases, switch.multiplier, switch.shift);
                self.asm
                    .cmp(key, Mem::at(TEMP, offset_of!((Key, CodePtr), 0) as i32));
                self.asm.jump_if(!Condition::EQUAL, absent);
                self.asm
                    .mov(TEMP, Mem::at(TEMP, offset_of!((Key, CodePtr), 1) as i32));
            }
            Op::SwitchDense if tag == Tag::Int => {
                self.asm.mov(S, key);
                self.asm.sar(S, TAG_BITS);
                let lowest = self.asm.word(switch.lowest as u64);
                self.asm.sub(S, lowest);
                self.asm.cmp_word(S, switch.dense.len() as u64);
                self.asm.jump_if(!Condition::BELOW, absent);
                self.asm
                    .mov_word(TEMP, switch.dense.as_ptr().expose_provenance() as u64);
                self.asm.mov(TEMP, Mem::indexed(TEMP, S, CELL as u32, 0));
                self.asm.cmp(TEMP, 0);
                self.asm.jump_if(Condition::EQUAL, absent);
            }
            Op::SwitchDense => self.asm.jump(absent),
            _ => {
                self.asm.mov(LEFT, key);
                self.asm
                    .mov_word(RIGHT, std::ptr::from_ref(switch).expose_provenance() as u64);
                self.call_helper(hashed_target as *const ());
            }
        }
    }

    /// Points `S` at the arguments of the one fact of constants that a key leads to.
    pub(super) fn find_row(&mut self, switch: &Switch, term: &mut Value, otherwise: Label) {
        let key = self.load_key(term);
        self.find_target(switch, key, term.seen.tag(), otherwise);
        (self.asm).binary(Code::Cmp_rm16_imm16, Mem::at(TEMP, 0), Op::MatchFact as i32);
        self.asm.jump_if(!Condition::EQUAL, otherwise);
        self.asm.mov(S, Mem::at(TEMP, cells_offset() as i32));
        self.asm.add(S, CELL * Clause::FIRST_CONSTANT as i32);
    }
}
