//! Arithmetic on small integers. The functions work on tagged cells, and give `None`
//! where the result is not small or there is none.

use super::{Exit, Run, Step};
use crate::compile::{Instr, Orders};
use crate::machine::Observer;
use crate::term::{Cell, Tag};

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

#[inline(always)]
pub fn divide(left: Cell, right: Cell) -> Option<Cell> {
    (value(right) > 0).then(|| Cell::small(value(left) / value(right)))
}

#[inline(always)]
pub fn modulo(left: Cell, right: Cell) -> Option<Cell> {
    (value(right) > 0).then(|| Cell::small(value(left).rem_euclid(value(right))))
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    fn small(&self, mut term: Cell) -> Result<Cell, Exit> {
        while term.tag() != Tag::Int {
            if term.tag() != Tag::Var || self.first_cell(term, Tag::Var) == term {
                return Err(Exit::Slow);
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
        let result = function(self.small(self.x(i.b))?, self.small(right)?).ok_or(Exit::Slow)?;
        self.set_x(i.a, result);
        Ok(())
    }

    #[inline(always)]
    pub fn calculate_small(
        &mut self,
        i: &Instr,
        function: impl Fn(Cell, Cell) -> Option<Cell>,
    ) -> Step {
        let result = function(self.small(self.x(i.b))?, i.constant()).ok_or(Exit::Slow)?;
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
}
