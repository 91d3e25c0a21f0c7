//! Code that works on the newest choice point, for regions and shared routines alike.

use super::assembler::{Assembler, Condition, Label, Mem, Reg};
use super::layout::*;
use crate::compile::{Instr, Op};
use crate::program::Clause;
use crate::term::{Heap, SLACK, Tag};
use iced_x86::Code;
use std::mem::offset_of;

/// Points a register at the end of the newest choice point.
pub fn top_choice(asm: &mut Assembler, end: Reg) {
    asm.mov(end, CHOICES.length);
    asm.shl(end, CHOICE_SHIFT);
    asm.add(end, CHOICES.start);
}

/// Restores the heap, `E` and `CP` from the choice point that ends at `RIGHT`. If that would free part of the
/// old generation, it goes to `in_emulator` instead.
pub fn restore(asm: &mut Assembler, in_emulator: Label) {
    asm.mov(TEMP, choice_field!(RIGHT, heap_top));
    asm.cmp(TEMP, OLD_TOP);
    asm.jump_if(Condition::BELOW, in_emulator);
    asm.mov(H, TEMP);
    undo(asm, choice_field!(RIGHT, trail_top));
    asm.mov(E, choice_field!(RIGHT, e));
    asm.mov(TEMP, choice_field!(RIGHT, cp));
    asm.mov(CP, TEMP);
}

/// Undoes the trail down to a length. Overwrites `LEFT` and `S`.
pub fn undo(asm: &mut Assembler, length: Mem) {
    let (entry, done) = (Mem::indexed(S, LEFT, CELL as u32, 0), asm.label());
    asm.mov(LEFT, TRAIL.length);
    asm.cmp(LEFT, length);
    asm.jump_if(!Condition::ABOVE, done);
    asm.mov(S, TRAIL.start);
    let (next, undone) = (asm.here(), asm.label());
    asm.sub(LEFT, 1);
    asm.mov(TEMP, entry);
    let not_plain = asm.out_of_line(|asm| {
        let assignment = asm.label();
        asm.test_low(TEMP, NOT_VAR_MASK);
        asm.jump_if(!Condition::ZERO, assignment);
        asm.mov(cell_at(TEMP, Tag::AttVar, 0), TEMP);
        asm.jump(undone);
        asm.place(assignment);
        asm.sub(LEFT, 1);
        asm.binary(Code::Movsd_xmm_xmmm64, Reg::XMM0, entry);
        asm.binary(
            Code::Movsd_xmmm64_xmm,
            cell_at(TEMP, Heap::ASSIGNMENT, 0),
            Reg::XMM0,
        );
        asm.jump(undone);
    });
    asm.test_low(TEMP, TAG_MASK);
    asm.jump_if(!Condition::ZERO, not_plain);
    asm.mov(cell_at(TEMP, Tag::Var, 0), TEMP);
    asm.place(undone);
    asm.cmp(LEFT, length);
    asm.jump_if(Condition::ABOVE, next);
    asm.mov(TRAIL.length, LEFT);
    asm.place(done);
}

pub fn pop_choice(asm: &mut Assembler) {
    asm.mov(RIGHT, CHOICES.length);
    asm.sub(RIGHT, 1);
    truncate_choices(asm);
}

/// As `Wam::truncate_choices`, to the height in `RIGHT`.
pub fn truncate_choices(asm: &mut Assembler) {
    asm.mov(CHOICES.length, RIGHT);
    asm.shl(RIGHT, CHOICE_SHIFT);
    asm.add(RIGHT, CHOICES.start);
    asm.mov(TEMP, choice_field!(RIGHT, heap_top));
    asm.cmp(TEMP, OLD_TOP);
    asm.cmov(Condition::BELOW, TEMP, OLD_TOP);
    asm.mov(BOUNDARY, TEMP);
    asm.mov(TEMP, choice_field!(RIGHT, frame_floor));
    asm.mov(FRAME_FLOOR, TEMP);
    asm.mov(TEMP, choice_field!(RIGHT, saved_end));
    asm.mov(SAVED.length, TEMP);
}

/// Backtracks to the choice point that ends at `RIGHT`, if its alternative, in `LEFT`, is a `retry` or `trust`
/// of a fact of constants. It reads the chain and the fact as data. If the fact matches, it falls through, ready
/// to return. The choice point changes last, so that any other case can go to `in_emulator` and backtrack there.
/// Returns the label just after the test for `retry` or `trust`. From there on, the first X register points at that instruction.
pub fn retry_row(asm: &mut Assembler, fail: Label, in_emulator: Label) -> Label {
    // A fact needs no registers, so they are all free.
    let [step, argument, end, constant, term, trail, _] = X;
    let has_op = |asm: &mut Assembler, code: Reg, op: Op| {
        asm.binary(Code::Cmp_rm16_imm16, Mem::at(code, 0), op as i32);
    };
    let [is_chain, next, compare, differs, matched, done] = [(); 6].map(|()| asm.label());
    asm.mov(step, LEFT);
    has_op(asm, step, Op::Retry);
    asm.jump_if(Condition::EQUAL, is_chain);
    has_op(asm, step, Op::Trust);
    asm.jump_if(!Condition::EQUAL, in_emulator);
    asm.place(is_chain);
    asm.mov(constant, Mem::at(step, offset_of!(Instr, k) as i32));
    has_op(asm, constant, Op::MatchFact);
    asm.jump_if(!Condition::EQUAL, in_emulator);
    restore(asm, in_emulator);
    asm.cmp(H, HEAP_LIMIT);
    asm.jump_if(!Condition::BELOW, in_emulator);

    asm.mov(argument, choice_field!(RIGHT, saved_start));
    asm.mov(end, choice_field!(RIGHT, saved_end));
    // The trail must keep its slack even if every argument is bound.
    asm.mov(trail, TRAIL.length);
    asm.lea(TEMP, Mem::indexed(trail, end, 1, SLACK as i32 + 2));
    asm.sub(TEMP, argument);
    asm.cmp(TEMP, TRAIL.capacity);
    asm.jump_if(!Condition::BELOW, in_emulator);
    asm.mov(constant, Mem::at(constant, cells_offset() as i32));
    asm.mov(S, SAVED.start);
    asm.jump(matched);

    asm.place(next);
    asm.mov(term, Mem::indexed(S, argument, CELL as u32, 0));
    asm.mov(
        LEFT,
        Mem::at(constant, CELL * Clause::FIRST_CONSTANT as i32),
    );
    asm.add(argument, 1);
    asm.add(constant, CELL);
    asm.place(compare);
    asm.cmp(term, LEFT);
    asm.jump_if(Condition::EQUAL, matched);
    asm.test_low(term, TAG_MASK);
    asm.jump_if(!Condition::ZERO, differs);
    asm.mov(TEMP, term);
    asm.mov(term, cell_at(term, Tag::Var, 0));
    asm.cmp(term, TEMP);
    asm.jump_if(!Condition::EQUAL, compare);
    asm.mov(cell_at(term, Tag::Var, 0), LEFT);
    asm.mov(TEMP, TRAIL.start);
    asm.mov(Mem::indexed(TEMP, trail, CELL as u32, 0), term);
    asm.add(trail, 1);
    asm.mov(TRAIL.length, trail);
    asm.place(matched);
    asm.cmp(argument, end);
    asm.jump_if(Condition::BELOW, next);

    let pass_row = |asm: &mut Assembler, then: Label| {
        asm.lea(TEMP, Mem::at(step, size_of::<Instr>() as i32));
        asm.mov(choice_field!(RIGHT, alternative), TEMP);
        has_op(asm, step, Op::Retry);
        asm.jump_if(Condition::EQUAL, then);
        pop_choice(asm);
        asm.jump(then);
    };
    pass_row(asm, done);
    asm.place(differs);
    // An attributed variable.
    asm.test_low(term, NOT_VAR_MASK);
    asm.jump_if(Condition::ZERO, in_emulator);
    pass_row(asm, fail);
    asm.place(done);
    is_chain
}
