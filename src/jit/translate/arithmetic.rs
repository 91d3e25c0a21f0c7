//! Arithmetic on small integers, which stay tagged, and on floats. Any other number takes the slow path.

use super::tests_on_terms::{condition, signed_condition};
use super::values::Value;
use super::{Next, Translated, Translator};
use crate::arith::Function;
use crate::compile::{Instr, Op};
use crate::jit::assembler::{Assembler, Condition, Mem, Operand, Reg};
use crate::jit::context::Known;
use crate::jit::layout::*;
use crate::term::{Cell, Tag};
use iced_x86::Code;

/// The cell of the integer zero, which is the tag of every small integer.
const ZERO: i32 = Tag::Int as i32;
/// A float with all these bits of its exponent set is infinite, or not a number.
const EXPONENT_MASK: i32 = 0x7ff;
const MANTISSA_BITS: i32 = f64::MANTISSA_DIGITS as i32 - 1;

/// What an instruction's operands have been found to be.
#[derive(PartialEq, Eq)]
enum Numbers {
    Integers,
    /// At least one is a float, and any other a small integer.
    Floats,
    Others,
}

/// A small integer that is known, as an immediate for its cell.
fn immediate(value: &Value) -> Option<i32> {
    i32::try_from(Cell::small(value.known.small_integer()?).bits() as i64).ok()
}

fn operand(value: &Value) -> Operand {
    immediate(value).map_or(value.reg.into(), Operand::Imm)
}

impl Translator<'_> {
    /// The right operand of an instruction that has it in `k`. It is loaded only if no immediate can hold it.
    fn constant(&mut self, i: &Instr) -> Value {
        let value = Value::computed(RIGHT, Known::key(i.constant()), i.constant());
        if immediate(&value).is_none() {
            self.asm.mov_word(RIGHT, i.k);
        }
        value
    }

    /// Goes on only for operands of the kinds that the emulator has.
    fn expect_numbers(&mut self, operands: &mut [Value]) -> Numbers {
        if !self.may_specialise() {
            return Numbers::Others;
        }
        let is_quick = |kind| kind == Known::INTEGER || kind == Known::Float;
        if let Some(other) = operands.iter_mut().find(|it| !is_quick(self.seen_kind(it))) {
            self.expect_as_seen(other);
            return Numbers::Others;
        }
        operands
            .iter_mut()
            .for_each(|number| self.expect_as_seen(number));
        match operands.iter().all(|number| number.is_seen(Tag::Int)) {
            true => Numbers::Integers,
            false => Numbers::Floats,
        }
    }

    pub(super) fn compare(&mut self, i: &Instr) -> Translated {
        let left = self.x(i.a, LEFT);
        let (right, orders) = match i.op.plain() {
            Op::Compare => (self.x(i.b, RIGHT), i.k as u16),
            _ => (self.constant(i), i.b),
        };
        let (signed, mut operands) = (signed_condition(orders)?, [left, right]);
        Ok(match self.expect_numbers(&mut operands) {
            Numbers::Integers => {
                self.asm.cmp(left.reg, operand(&operands[1]));
                Next::Test(signed)
            }
            Numbers::Floats => {
                self.load_floats(&operands);
                self.asm
                    .binary(Code::Ucomisd_xmm_xmmm64, Reg::XMM0, Reg::XMM1);
                self.rare_case_if(Condition::UNORDERED);
                Next::Test(condition(orders, Condition::BELOW, Condition::ABOVE)?)
            }
            Numbers::Others => self.test_slowly(),
        })
    }

    pub(super) fn binary(&mut self, i: &Instr) {
        let (op, result) = (i.op.plain(), usize::from(i.a));
        let left = self.x(i.b, LEFT);
        let (function, right) = match op {
            Op::AddSmall => (Function::Add, self.constant(i)),
            Op::SubtractSmall => (Function::Subtract, self.constant(i)),
            _ => (Function::from_index(i.k as u16), self.x(i.c, RIGHT)),
        };
        let on_floats = match function {
            Function::Add => Some(Code::Addsd_xmm_xmmm64),
            Function::Subtract => Some(Code::Subsd_xmm_xmmm64),
            Function::Multiply => Some(Code::Mulsd_xmm_xmmm64),
            Function::Divide => Some(Code::Divsd_xmm_xmmm64),
            _ => None,
        };
        let mut operands = [left, right];
        match (self.expect_numbers(&mut operands), on_floats) {
            (Numbers::Integers, _) if self.on_integers(function, &operands) => {
                self.assign(result, TEMP, Known::INTEGER);
            }
            (Numbers::Floats, Some(code)) => {
                self.load_floats(&operands);
                self.asm.binary(code, Reg::XMM0, Reg::XMM1);
                self.box_float(result);
            }
            _ => self.compute_slowly(result),
        }
    }

    /// Leaves the result in `TEMP`. False, having emitted nothing, for a function that has no code here.
    fn on_integers(&mut self, function: Function, [left, right]: &[Value; 2]) -> bool {
        match function {
            Function::Add | Function::Subtract => {
                let untagged = match immediate(right).and_then(|it| it.checked_sub(ZERO)) {
                    Some(number) => Operand::Imm(number),
                    None => self.without_tag(RIGHT, right).into(),
                };
                self.asm.mov(TEMP, left.reg);
                match function {
                    Function::Add => self.asm.add(TEMP, untagged),
                    _ => self.asm.sub(TEMP, untagged),
                }
                self.hard_case_if(Condition::OVERFLOW);
            }
            Function::Multiply => {
                self.without_tag(TEMP, left);
                self.load_value(RIGHT, right);
                self.asm.imul(TEMP, RIGHT);
                self.hard_case_if(Condition::OVERFLOW);
                self.asm.or(TEMP, ZERO);
            }
            Function::IntDivide
            | Function::FloorDivide
            | Function::Modulo
            | Function::Remainder => {
                self.divide(function, left, right);
            }
            Function::And | Function::Or | Function::Xor => {
                self.asm.mov(TEMP, left.reg);
                match function {
                    Function::And => self.asm.and(TEMP, right.reg),
                    Function::Or => self.asm.or(TEMP, right.reg),
                    _ => {
                        self.asm.xor(TEMP, right.reg);
                        self.asm.or(TEMP, ZERO);
                    }
                }
            }
            Function::Min | Function::Max => {
                let is_worse = if function == Function::Min {
                    Condition::GREATER
                } else {
                    Condition::LESS
                };
                self.asm.mov(TEMP, left.reg);
                self.asm.cmp(TEMP, right.reg);
                self.asm.cmov(is_worse, TEMP, right.reg);
            }
            Function::ShiftLeft | Function::ShiftRight => self.shift(function, left, right),
            _ => return false,
        }
        true
    }

    /// Loads eight times a small integer.
    fn without_tag(&mut self, to: Reg, integer: &Value) -> Reg {
        self.asm.lea(to, Mem::at(integer.reg, -ZERO));
        to
    }

    fn load_value(&mut self, to: Reg, integer: &Value) {
        match integer.known.small_integer() {
            Some(number) => self.asm.mov_word(to, number as u64),
            None => {
                self.asm.mov(to, integer.reg);
                self.asm.sar(to, TAG_BITS);
            }
        }
    }

    /// Turns a number that fits into a small integer in `TEMP`.
    fn tag_result(&mut self, number: Reg) {
        self.asm
            .lea(TEMP, Mem::indexed(Reg::None, number, CELL as u32, ZERO));
    }

    /// Division by a positive number. The processor leaves the quotient in `TEMP`, and the remainder in `LEFT`.
    fn divide(&mut self, function: Function, left: &Value, right: &Value) {
        if let Some(divisor @ 2..) = right.known.small_integer() {
            return self.divide_by_constant(function, left, divisor as u64);
        }
        self.load_value(RIGHT, right);
        if right
            .known
            .small_integer()
            .is_none_or(|divisor| divisor <= 0)
        {
            self.asm.cmp(RIGHT, 0);
            self.hard_case_if(!Condition::GREATER);
        }
        self.load_value(TEMP, left);
        let is_narrow = |value: &Value| value.seen.as_small().is_some_and(|it| it >> 32 == 0);
        if is_narrow(left) && is_narrow(right) {
            // A 32-bit division takes a fraction of the time on most processors.
            self.asm.mov(LEFT, TEMP);
            self.asm.or(LEFT, RIGHT);
            self.asm.shr(LEFT, 32);
            self.mismatch_if(!Condition::ZERO);
            self.asm.unary(Code::Div_rm32, Reg::ECX);
        } else {
            self.asm.nullary(Code::Cqo);
            self.asm.unary(Code::Idiv_rm64, RIGHT);
            if matches!(function, Function::FloorDivide | Function::Modulo) {
                // Rounds down, by a mask that is all ones if the remainder is negative.
                self.asm.mov(S, LEFT);
                self.asm.sar(S, 63);
                self.asm.add(TEMP, S);
                self.asm.and(S, RIGHT);
                self.asm.add(LEFT, S);
            }
        }
        let is_quotient = matches!(function, Function::IntDivide | Function::FloorDivide);
        self.tag_result(if is_quotient { TEMP } else { LEFT });
    }

    /// Multiplies by the divisor's reciprocal, rounded up. A small integer has few enough bits for that to be exact.
    fn divide_by_constant(&mut self, function: Function, dividend: &Value, divisor: u64) {
        let extra_bits = (divisor - 1).ilog2();
        let reciprocal = (1_u128 << (u64::BITS + extra_bits)).div_ceil(divisor.into());
        // A negative number is divided by way of its complement, which rounds down, or of its negation.
        let flip_if_negative = |asm: &mut Assembler| {
            asm.xor(LEFT, S);
            if matches!(function, Function::IntDivide | Function::Remainder) {
                asm.sub(LEFT, S);
            }
        };
        self.load_value(RIGHT, dividend);
        self.asm.mov(S, RIGHT);
        self.asm.sar(S, 63);
        self.asm.mov(LEFT, RIGHT);
        flip_if_negative(&mut self.asm);
        self.asm.mov_word(TEMP, reciprocal as u64);
        self.asm.unary(Code::Mul_rm64, LEFT);
        self.asm.shr(LEFT, extra_bits as i32);
        flip_if_negative(&mut self.asm);
        if matches!(function, Function::IntDivide | Function::FloorDivide) {
            return self.tag_result(LEFT);
        }
        self.asm.mov_word(TEMP, divisor);
        self.asm.imul(LEFT, TEMP);
        self.asm.sub(RIGHT, LEFT);
        self.tag_result(RIGHT);
    }

    fn shift(&mut self, function: Function, left: &Value, right: &Value) {
        self.load_value(RIGHT, right);
        self.asm.cmp(RIGHT, 63);
        self.hard_case_if(!Condition::BELOW);
        self.without_tag(TEMP, left);
        if function == Function::ShiftLeft {
            // No bit is lost if shifting back gives the same number.
            self.asm.mov(S, TEMP);
            self.asm.binary(Code::Shl_rm64_CL, TEMP, Reg::CL);
            self.asm.mov(LEFT, TEMP);
            self.asm.binary(Code::Sar_rm64_CL, LEFT, Reg::CL);
            self.asm.cmp(LEFT, S);
            self.hard_case_if(!Condition::EQUAL);
        } else {
            self.asm.binary(Code::Sar_rm64_CL, TEMP, Reg::CL);
        }
        self.asm.or(TEMP, ZERO);
    }

    pub(super) fn unary(&mut self, i: &Instr) {
        let (result, mut operands) = (usize::from(i.a), [self.x(i.b, LEFT)]);
        let function = (i.op.plain() == Op::ApplyUnary).then(|| Function::from_index(i.k as u16));
        let numbers = self.expect_numbers(&mut operands);
        let [number] = operands;
        match (numbers, function) {
            (Numbers::Integers, None) => self.assign(result, number.reg, number.known),
            (Numbers::Integers, Some(function)) if self.on_integer(function, &number) => {
                self.assign(result, TEMP, Known::INTEGER);
            }
            (
                Numbers::Integers | Numbers::Floats,
                Some(function @ (Function::Sqrt | Function::Float)),
            ) => {
                self.load_floats(&operands);
                if function == Function::Sqrt {
                    self.asm
                        .binary(Code::Sqrtsd_xmm_xmmm64, Reg::XMM0, Reg::XMM0);
                }
                self.box_float(result);
            }
            _ => self.compute_slowly(result),
        }
    }

    /// As [`on_integers`](Self::on_integers), for one operand.
    fn on_integer(&mut self, function: Function, number: &Value) -> bool {
        let count_bits = match function {
            Function::Negate | Function::Abs => {
                self.asm.mov(TEMP, 2 * ZERO);
                self.asm.sub(TEMP, number.reg);
                self.hard_case_if(Condition::OVERFLOW);
                if function == Function::Abs {
                    self.asm.cmov(Condition::NEGATIVE, TEMP, number.reg);
                }
                return true;
            }
            Function::Complement => {
                self.asm.mov(TEMP, number.reg);
                self.asm.xor(TEMP, !ZERO);
                return true;
            }
            Function::Lsb => Code::Bsf_r64_rm64,
            Function::Msb => Code::Bsr_r64_rm64,
            Function::PopCount if is_x86_feature_detected!("popcnt") => Code::Popcnt_r64_rm64,
            _ => return false,
        };
        self.load_value(TEMP, number);
        self.asm
            .cmp(TEMP, i32::from(function != Function::PopCount));
        self.hard_case_if(Condition::LESS);
        self.asm.binary(count_bits, TEMP, TEMP);
        self.tag_result(TEMP);
        true
    }

    /// Loads floats or small integers into `XMM0` and `XMM1`.
    fn load_floats(&mut self, numbers: &[Value]) {
        for (number, to) in numbers.iter().zip([Reg::XMM0, Reg::XMM1]) {
            if number.known == Known::Float {
                self.asm.binary(
                    Code::Movsd_xmm_xmmm64,
                    to,
                    cell_at(number.reg, Tag::Boxed, 1),
                );
            } else {
                self.load_value(TEMP, number);
                // The conversion would otherwise wait for the register's last value.
                self.asm.binary(Code::Xorps_xmm_xmmm128, to, to);
                self.asm.binary(Code::Cvtsi2sd_xmm_rm64, to, TEMP);
            }
        }
    }

    /// `X[result] := XMM0`, unless that is an error.
    fn box_float(&mut self, result: usize) {
        self.asm.binary(Code::Movq_rm64_xmm, TEMP, Reg::XMM0);
        self.asm.shr(TEMP, MANTISSA_BITS);
        self.asm.and(TEMP, EXPONENT_MASK);
        self.asm.cmp(TEMP, EXPONENT_MASK);
        self.rare_case_if(Condition::EQUAL);
        self.start_float(result);
        let cell = self.new_cell();
        self.asm.binary(Code::Movsd_xmmm64_xmm, cell, Reg::XMM0);
    }
}
