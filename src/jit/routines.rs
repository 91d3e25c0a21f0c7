//! The machine code that all regions share: coming in from Rust, going back, calling it, and backtracking.

use super::assembler::{Assembler, Condition, Label, Mem, Reg};
use super::backtracking::{retry_row, top_choice};
use super::entries::{ENTRY_BYTES, OFFSET_MASK};
use super::layout::*;
use iced_x86::Code;

// What machine code returns, unless it is the number of an exit. The machine is then up to date.
/// It has failed, and the newest choice point has no machine code.
pub const FAILED: i32 = -1;
/// It has called or returned to `P`, which has no machine code.
pub const ARRIVED: i32 = -2;
/// It has called the built-in whose stub is at `P`.
pub const CALLED_BUILTIN: i32 = -3;

const CALLEE_SAVED: [Reg; 6] = [Reg::RBX, Reg::RBP, Reg::R12, Reg::R13, Reg::R14, Reg::R15];

#[derive(Clone, Copy)]
pub struct Routines<T> {
    /// `extern "sysv64" fn(machine, code) -> i32`
    pub enter: T,
    /// Stores the registers and returns `TEMP`.
    pub leave: T,
    /// Goes to the alternative of the newest choice point.
    pub fail: T,
    /// Leaves with [`FAILED`].
    pub fail_in_emulator: T,
    /// Goes on with a [`look_up`] of `LEFT` that has missed at the entry `TEMP`.
    pub probe: T,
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
            fail: convert(self.fail),
            fail_in_emulator: convert(self.fail_in_emulator),
            probe: convert(self.probe),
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
    asm.jump_to(Reg::RSI);

    let leave = asm.here();
    store_registers(asm, 0);
    asm.mov(STORED_E, E);
    asm.mov(STORED_S, S);
    asm.add(Reg::RSP, CELL);
    for register in CALLEE_SAVED.into_iter().rev() {
        asm.unary(Code::Pop_r64, register);
    }
    asm.nullary(Code::Retnq);

    let fail_in_emulator = asm.here();
    asm.mov(TEMP, FAILED);
    asm.jump(leave);

    let arrive = asm.here();
    asm.mov(STORED_P, LEFT);
    asm.mov(TEMP, ARRIVED);
    asm.jump(leave);

    let (fail, probe_on_arrival) = (asm.label(), probe(asm, arrive));
    let row = asm.here();
    retry_row(asm, fail, fail_in_emulator, sampled_site);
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
        fail,
        fail_in_emulator,
        probe: probe_on_arrival,
        call: call(asm, CALLEE_SAVED_X),
        call_with_registers: call(asm, 0),
    }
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

fn call(asm: &mut Assembler, first_register: usize) -> Label {
    let start = asm.here();
    store_registers(asm, first_register);
    asm.mov(STORED_E, E);
    asm.unary(Code::Push_r64, S);
    asm.lea(Reg::RDI, Mem::at(MACHINE, -BIAS));
    asm.unary(Code::Call_rm64, TEMP);
    asm.unary(Code::Pop_r64, S);
    load_registers(asm, first_register);
    asm.nullary(Code::Retnq);
    start
}

fn store_registers(asm: &mut Assembler, first: usize) {
    for (index, register) in X.into_iter().enumerate().skip(first) {
        asm.mov(stored_x(index), register);
    }
    asm.mov(CELLS.length, H);
}

fn load_registers(asm: &mut Assembler, first: usize) {
    for (index, register) in X.into_iter().enumerate().skip(first) {
        asm.mov(register, stored_x(index));
    }
    asm.mov(H, CELLS.length);
    asm.mov(BASE, CELLS.start);
}
