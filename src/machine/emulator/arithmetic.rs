//! Arithmetic on small integers. The functions work on tagged cells, and give `None`
//! where the result is not small or there is none. Floats get a second look in the loop.

use super::{Exit, Run, Step};
use crate::arith::Function;
use crate::compile::{Instr, Op, Orders};
use crate::machine::Observer;
use crate::term::{BoxKind, Cell, Tag};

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

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    fn small(&self, mut term: Cell) -> Result<Cell, Exit> {
        while term.tag() != Tag::Int {
            if term.tag() != Tag::Var || self.first_cell(term, Tag::Var) == term {
                return Err(Exit::NotSmall);
            }
            term = self.first_cell(term, Tag::Var);
        }
        Ok(term)
    }

    #[inline(always)]
    pub fn calculate(
        &mut self,
        i: &Instr,
        right: Cell,
        function: impl Fn(Cell, Cell) -> Option<Cell>,
    ) -> Step {
        let result =
            function(self.small(self.x(i.b))?, self.small(right)?).ok_or(Exit::NotSmall)?;
        self.set_x(i.a, result);
        Ok(())
    }

    #[inline(always)]
    pub fn calculate_small(
        &mut self,
        i: &Instr,
        function: impl Fn(Cell, Cell) -> Option<Cell>,
    ) -> Step {
        let result = function(self.small(self.x(i.b))?, i.constant()).ok_or(Exit::NotSmall)?;
        self.set_x(i.a, result);
        Ok(())
    }

    #[inline(always)]
    pub fn compare(&mut self, left: Cell, right: Cell, orders: u16, i: &Instr) -> Step {
        let order = signed(self.small(left)?).cmp(&signed(self.small(right)?));
        self.jump_unless(Orders::contains(orders, Some(order)), i)
    }

    #[inline(always)]
    pub fn compare_small(&mut self, i: &Instr) -> Step {
        let order = signed(self.small(self.x(i.a))?).cmp(&signed(i.constant()));
        self.jump_unless(Orders::contains(i.b, Some(order)), i)
    }

    /// The value of a dereferenced float or small integer.
    #[inline(always)]
    fn real(&self, number: Cell) -> Result<f64, Exit> {
        match number.as_small() {
            Some(small) => Ok(small as f64),
            None if number.tag() == Tag::Boxed
                && self.first_cell(number, Tag::Boxed) == FLOAT_HEADER =>
            {
                Ok(f64::from_bits(self.cell(number.address() + 1).bits()))
            }
            None => Err(Exit::Slow),
        }
    }

    /// Runs the arithmetic instruction at `P`, if an operand is a float and nothing is unusual.
    #[inline(always)]
    pub fn with_floats(&mut self) -> Step {
        let i = self.instr();
        let op = i.op.plain();
        let (left, right) = match op {
            Op::Compare => (self.x(i.a), self.x(i.b)),
            Op::CompareSmall => (self.x(i.a), i.constant()),
            Op::AddSmall | Op::SubtractSmall => (self.x(i.b), i.constant()),
            Op::Evaluate => return Err(Exit::Slow),
            _ => (self.x(i.b), self.x(i.c)),
        };
        let (left, right) = (self.deref(left), self.deref(right));
        if left.tag() == Tag::Int && right.tag() == Tag::Int {
            return Err(Exit::Slow);
        }
        let (left, right) = (self.real(left)?, self.real(right)?);
        let result = match op {
            Op::Add | Op::AddSmall => left + right,
            Op::Subtract | Op::SubtractSmall => left - right,
            Op::Multiply => left * right,
            Op::ApplyBinary if i.k == Function::Divide.index().into() => left / right,
            Op::Compare | Op::CompareSmall => {
                let orders = if op == Op::Compare { i.k as u16 } else { i.b };
                let holds = Orders::contains(orders, left.partial_cmp(&right));
                self.p = self.p.wrapping_add(if holds { 1 } else { i.c.into() });
                return Ok(());
            }
            _ => return Err(Exit::Slow),
        };
        if !result.is_finite() {
            return Err(Exit::Slow);
        }
        self.set_x(i.a, Cell::pointer(Tag::Boxed, self.h));
        self.push(FLOAT_HEADER);
        self.push(Cell::from_bits(result.to_bits()));
        self.p = self.p.wrapping_add(1);
        Ok(())
    }
}
