//! Arithmetic on small integers and floats. The functions work on tagged cells, and give `None`
//! where the result is not small or there is none.

use super::{Exit, Run, Step};
use crate::arith::Function;
use crate::compile::{Instr, Orders};
use crate::machine::Observer;
use crate::term::{BoxKind, Cell, Tag};
use std::ops::Div;

const FLOAT_HEADER: Cell = Cell::box_header(BoxKind::Float, 8);
const ZERO: i64 = Cell::small(0).bits() as i64;

#[inline(always)]
fn signed(cell: Cell) -> i64 {
    cell.bits() as i64
}

#[inline(always)]
fn cell(bits: i64) -> Cell {
    Cell::from_bits(bits as u64)
}

#[inline(always)]
fn value(small: Cell) -> i64 {
    signed(small) >> 3
}

#[inline(always)]
pub fn add(left: Cell, right: Cell) -> Option<Cell> {
    signed(left).checked_add(signed(right) ^ ZERO).map(cell)
}

#[inline(always)]
pub fn subtract(left: Cell, right: Cell) -> Option<Cell> {
    signed(left).checked_sub(signed(right) ^ ZERO).map(cell)
}

#[inline(always)]
pub fn multiply(left: Cell, right: Cell) -> Option<Cell> {
    (signed(left) ^ ZERO)
        .checked_mul(value(right))
        .map(|product| cell(product | ZERO))
}

/// A 32-bit division takes a fraction of the time on most processors.
#[inline(always)]
fn both_narrow(left: Cell, right: Cell) -> Option<(u32, u32)> {
    ((value(left) | value(right)) >> 32 == 0).then_some((value(left) as u32, value(right) as u32))
}

#[inline(always)]
pub fn divide(left: Cell, right: Cell) -> Option<Cell> {
    if let Some((left, right)) = both_narrow(left, right) {
        return left
            .checked_div(right)
            .map(|quotient| Cell::small(quotient.into()));
    }
    (value(right) > 0).then(|| Cell::small(value(left) / value(right)))
}

#[inline(always)]
pub fn modulo(left: Cell, right: Cell) -> Option<Cell> {
    if let Some((left, right)) = both_narrow(left, right) {
        return left
            .checked_rem(right)
            .map(|remainder| Cell::small(remainder.into()));
    }
    (value(right) > 0).then(|| Cell::small(value(left).rem_euclid(value(right))))
}

#[inline(always)]
fn if_small(value: i64) -> Option<Cell> {
    (Cell::MIN_SMALL..=Cell::MAX_SMALL)
        .contains(&value)
        .then(|| Cell::small(value))
}

#[inline(always)]
fn unary(function: u16, x: i64) -> Option<Cell> {
    if_small(match Function::from_index(function) {
        Function::Negate => -x,
        Function::Abs => x.abs(),
        Function::Complement => !x,
        Function::Lsb if x > 0 => x.trailing_zeros().into(),
        Function::Msb if x > 0 => x.ilog2().into(),
        Function::PopCount if x >= 0 => x.count_ones().into(),
        _ => return None,
    })
}

#[inline(always)]
fn binary(function: u16, x: i64, y: i64) -> Option<Cell> {
    if_small(match Function::from_index(function) {
        Function::And => x & y,
        Function::Or => x | y,
        Function::Xor => x ^ y,
        Function::ShiftLeft if (0..63).contains(&y) => x.checked_mul(1 << y)?,
        Function::ShiftRight if (0..63).contains(&y) => x >> y,
        Function::Min => x.min(y),
        Function::Max => x.max(y),
        _ => return None,
    })
}

/// For an instruction that has no use for floats.
pub const NO_FLOATS: Option<fn(f64, f64) -> f64> = None;

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    fn small(&self, mut term: Cell) -> Option<Cell> {
        while term.tag() != Tag::Int {
            if term.tag() != Tag::Var || self.first_cell(term, Tag::Var) == term {
                return None;
            }
            term = self.first_cell(term, Tag::Var);
        }
        Some(term)
    }

    /// The value of a float or a small integer.
    #[inline(always)]
    fn real(&self, number: Cell) -> Result<f64, Exit> {
        let number = self.deref(number);
        if number.tag() == Tag::Boxed && self.first_cell(number, Tag::Boxed) == FLOAT_HEADER {
            return Ok(f64::from_bits(self.cell(number.address() + 1).bits()));
        }
        number
            .as_small()
            .map(|small| small as f64)
            .ok_or(Exit::Slow)
    }

    #[inline(always)]
    pub fn put_float(&mut self, i: &Instr, bits: u64) {
        self.set_x(i.a, Cell::pointer(Tag::Boxed, self.h));
        self.push(FLOAT_HEADER);
        self.push(Cell::from_bits(bits));
    }

    /// `X[a] is X[b] op right`, where `right` is a register's term, or else the small integer `k`.
    #[inline(always)]
    pub fn calculate(
        &mut self,
        i: &Instr,
        right: Option<Cell>,
        on_integers: impl Fn(Cell, Cell) -> Option<Cell>,
        on_floats: Option<impl Fn(f64, f64) -> f64>,
    ) -> Step {
        let left = self.x(i.b);
        if let Some(left) = self.small(left)
            && let Some(right) = right.map_or(Some(i.constant()), |right| self.small(right))
        {
            self.set_x(i.a, on_integers(left, right).ok_or(Exit::Slow)?);
            return Ok(());
        }
        let on_floats = on_floats.ok_or(Exit::Slow)?;
        let (left, right) = self.reals(left, right.unwrap_or(i.constant()))?;
        let result = on_floats(left, right);
        if !result.is_finite() {
            return Err(Exit::Slow);
        }
        self.put_float(i, result.to_bits());
        Ok(())
    }

    /// Two operands of which at least one is a float.
    #[inline(always)]
    fn reals(&self, left: Cell, right: Cell) -> Result<(f64, f64), Exit> {
        std::hint::cold_path();
        // `small` gives up at an attributed variable, even one bound to an integer.
        if self.deref(left).tag() != Tag::Boxed && self.deref(right).tag() != Tag::Boxed {
            return Err(Exit::Slow);
        }
        Ok((self.real(left)?, self.real(right)?))
    }

    /// Of the functions without an instruction of their own, the cheapest are done here.
    #[inline(always)]
    pub fn apply_binary(&mut self, i: &Instr) -> Step {
        if i.k == Function::Divide.index().into() {
            return self.calculate(i, Some(self.x(i.c)), |_, _| None, Some(f64::div));
        }
        let on_integers = |left, right| binary(i.k as u16, value(left), value(right));
        self.calculate(i, Some(self.x(i.c)), on_integers, NO_FLOATS)
    }

    #[inline(always)]
    pub fn apply_unary(&mut self, i: &Instr) -> Step {
        let operand = self.small(self.x(i.b)).ok_or(Exit::Slow)?;
        self.set_x(i.a, unary(i.k as u16, value(operand)).ok_or(Exit::Slow)?);
        Ok(())
    }

    /// As [`calculate`](Self::calculate) takes `right`.
    #[inline(always)]
    pub fn compare(&mut self, i: &Instr, right: Option<Cell>, orders: u16) -> Step {
        let left = self.x(i.a);
        if let Some(left) = self.small(left)
            && let Some(right) = right.map_or(Some(i.constant()), |right| self.small(right))
        {
            return self.jump_unless(
                Orders::contains(orders, Some(signed(left).cmp(&signed(right)))),
                i,
            );
        }
        let (left, right) = self.reals(left, right.unwrap_or(i.constant()))?;
        self.jump_unless(Orders::contains(orders, left.partial_cmp(&right)), i)
    }
}
