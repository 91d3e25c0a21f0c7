//! The machine code that all regions share: coming in from Rust, going back, calling it, and backtracking.

use super::assembler::{Assembler, Condition, Label, Mem, Reg};
use super::backtracking::{retry_row, top_choice};
use super::entries::{ENTRY_BYTES, OFFSET_MASK};
use super::layout::*;
use crate::wam::{Activity, SharedSite, stubs};
use iced_x86::Code;
use std::mem::offset_of;

// What machine code returns, unless it is the number of an exit. The machine is then up to date.
/// It has failed, and the newest choice point has no machine code.
pub const FAILED: i32 = -1;
/// It has called or returned to `P`, which has no machine code.
pub const ARRIVED: i32 = -2;
/// It has called the built-in whose stub is at `P`.
pub const CALLED_BUILTIN: i32 = -3;
/// It has returned to the end of a query.
pub const SOLVED: i32 = -4;

const CALLEE_SAVED: [Reg; 6] = [Reg::RBX, Reg::RBP, Reg::R12, Reg::R13, Reg::R14, Reg::R15];

#[derive(Clone, Copy)]
pub struct Routines<T> {
    /// `extern "sysv64" fn(machine, code) -> i32`
    pub enter: T,
    /// Stores the registers and returns `TEMP`.
    pub leave: T,
    /// Leaves with [`SOLVED`]. It is the machine code for the continuation of a query's goal.
    pub solved: T,
    /// Goes to the alternative of the newest choice point.
    pub fail: T,
    /// Leaves with [`FAILED`].
    pub fail_in_emulator: T,
    /// Goes on with a [`look_up`] of `LEFT` that has missed at the entry `TEMP`.
    pub probe: T,
    /// Between these, `retry_row` has the chain's instruction in the first X register.
    pub row_start: T,
    pub row_end: T,
    /// Calls the function at `TEMP` on the machine, `S`, `LEFT` and `RIGHT`, and leaves its result in
    /// `TEMP`. The function may use the heap, but not the X registers.
    pub call: T,
    /// As `call`, for a function that reads and writes the X registers.
    pub call_with_registers: T,
}

impl<T> Routines<T> {
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Routines<U> {
        Routines {
            enter: convert(self.enter),
            leave: convert(self.leave),
            solved: convert(self.solved),
            fail: convert(self.fail),
            fail_in_emulator: convert(self.fail_in_emulator),
            probe: convert(self.probe),
            row_start: convert(self.row_start),
            row_end: convert(self.row_end),
            call: convert(self.call),
            call_with_registers: convert(self.call_with_registers),
        }
    }
}

pub fn assemble(asm: &mut Assembler, sampled_site: Option<usize>) -> Routines<Label> {
    let enter = asm.here();
    for register in CALLEE_SAVED {
        asm.unary(Code::Push_r64, register);
    }
    // Aligns the stack for calls.
    asm.sub(Reg::RSP, CELL);
    asm.lea(MACHINE, Mem::at(Reg::RDI, BIAS));
    asm.mov(E, STORED_E);
    load_registers(asm, 0);
    if let Some(site) = sampled_site {
        // Clears the last mark. A sample taken just after the code leaves would otherwise go to an earlier built-in.
        asm.mov_word(TEMP, Activity::Running(0).word());
        asm.store_rax_at(site);
        stop_if_sample_waits(asm, site);
    }
    asm.jump_to(Reg::RSI);

    let leave = asm.here();
    store_x_registers(asm, 0);
    asm.mov(STORED_S, S);
    return_to_rust(asm);

    let solved = asm.here();
    asm.store_word(STORED_P, stubs::on_success().addr() as u64);
    asm.mov(TEMP, SOLVED);
    return_to_rust(asm);

    let fail_in_emulator = asm.here();
    asm.mov(TEMP, FAILED);
    asm.jump(leave);

    let arrive = asm.here();
    asm.mov(STORED_P, LEFT);
    asm.mov(TEMP, ARRIVED);
    asm.jump(leave);

    let (fail, probe_on_arrival) = (asm.label(), probe(asm, arrive));
    let row = asm.here();
    let row_start = retry_row(asm, fail, fail_in_emulator);
    let row_end = asm.here();
    if sampled_site.is_some() {
        asm.mov_word(LEFT, (&raw const stubs::PROCEED).addr() as u64);
        asm.cmp(H, HEAP_LIMIT);
        asm.jump_if(!Condition::BELOW, arrive);
    }
    asm.mov(LEFT, CP);
    look_up(asm, probe_on_arrival);

    let probe_after_failing = probe(asm, row);
    asm.place(fail);
    top_choice(asm, RIGHT);
    asm.mov(LEFT, choice_field!(RIGHT, alternative));
    look_up(asm, probe_after_failing);

    Routines {
        enter,
        leave,
        solved,
        fail,
        fail_in_emulator,
        probe: probe_on_arrival,
        row_start,
        row_end,
        call: call(asm, CALLEE_SAVED_X, sampled_site),
        call_with_registers: call(asm, 0, sampled_site),
    }
}

fn return_to_rust(asm: &mut Assembler) {
    asm.mov(CELLS.length, H);
    asm.mov(STORED_E, E);
    asm.add(Reg::RSP, CELL);
    for register in CALLEE_SAVED.into_iter().rev() {
        asm.unary(Code::Pop_r64, register);
    }
    asm.nullary(Code::Retnq);
}

/// Jumps to the machine code for the WAM instruction whose address is in `LEFT`.
pub fn look_up(asm: &mut Assembler, on_miss: Label) {
    asm.mov(TEMP, LEFT);
    asm.and(TEMP, OFFSET_MASK as i32);
    asm.add(TEMP, ENTRIES);
    jump_if_found(asm, on_miss);
}

fn jump_if_found(asm: &mut Assembler, on_miss: Label) {
    asm.cmp(LEFT, Mem::at(TEMP, 0));
    asm.jump_if(!Condition::EQUAL, on_miss);
    asm.jump_to(Mem::at(TEMP, CELL));
}

fn probe(asm: &mut Assembler, if_absent: Label) -> Label {
    let next = asm.here();
    asm.cmp(Mem::at(TEMP, 0), 0);
    asm.jump_if(Condition::EQUAL, if_absent);
    asm.add(TEMP, ENTRY_BYTES as i32);
    jump_if_found(asm, next);
    next
}

fn call(asm: &mut Assembler, first_register: usize, sampled_site: Option<usize>) -> Label {
    let start = asm.here();
    store_x_registers(asm, first_register);
    asm.mov(CELLS.length, H);
    asm.mov(STORED_E, E);
    asm.unary(Code::Push_r64, S);
    asm.lea(Reg::RDI, Mem::at(MACHINE, -BIAS));
    asm.unary(Code::Call_rm64, TEMP);
    asm.unary(Code::Pop_r64, S);
    load_registers(asm, first_register);
    if let Some(site) = sampled_site {
        stop_if_sample_waits(asm, site);
    }
    asm.nullary(Code::Retnq);
    start
}

/// Zeroes the heap's limit, which stops the next call or return, if a sample was taken while Rust was running.
/// Overwrites `RIGHT`.
fn stop_if_sample_waits(asm: &mut Assembler, site: usize) {
    let done = asm.label();
    asm.mov_word(RIGHT, (site + offset_of!(SharedSite, wants_stack)) as u64);
    asm.binary(Code::Cmp_rm8_imm8, Mem::at(RIGHT, 0), 0);
    asm.jump_if(Condition::EQUAL, done);
    asm.mov(HEAP_LIMIT, 0);
    asm.place(done);
}

fn store_x_registers(asm: &mut Assembler, first: usize) {
    for (index, register) in X.into_iter().enumerate().skip(first) {
        asm.mov(stored_x(index), register);
    }
}

fn load_registers(asm: &mut Assembler, first: usize) {
    for (index, register) in X.into_iter().enumerate().skip(first) {
        asm.mov(register, stored_x(index));
    }
    asm.mov(H, CELLS.length);
    asm.mov(BASE, CELLS.start);
}
