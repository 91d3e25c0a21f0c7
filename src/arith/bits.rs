//! Shifts, and questions about an integer's bits.

use super::Function::{self, *};
use super::{Evaluator, Value};
use crate::term::Cell;

impl Evaluator<'_> {
    /// The number of bits in the magnitude.
    #[inline]
    pub(super) fn bit_length(&self, integer: Cell) -> u64 {
        let spare = &mut 0;
        let limbs = self.heap.magnitude(integer, spare).limbs;
        let length = |top: &u64| 64 * limbs.len() as u64 - u64::from(top.leading_zeros());
        limbs.last().map_or(0, length)
    }

    /// A negative distance shifts the other way.
    pub(super) fn shift(&mut self, function: Function, x: Cell, distance: Cell) -> Value {
        let leftward = (function == ShiftLeft) != self.is_negative(distance);
        let distance = distance.as_small().map_or(u64::MAX, i64::unsigned_abs);
        let length = self.bit_length(x);
        if length == 0 {
            Ok(x)
        } else if leftward {
            self.check_size(length.saturating_add(distance))?;
            self.put_big(&(self.bigint(x) << distance))
        } else {
            self.put_big(&(self.bigint(x) >> distance.min(length)))
        }
    }

    /// `msb`, `lsb` and `popcount`.
    pub(super) fn count_bits(&self, function: Function, x: Cell) -> Value {
        if function == PopCount {
            self.need_natural(function, x)?;
        } else {
            self.need_positive(function, x)?;
        }
        let spare = &mut 0;
        let limbs = self.heap.magnitude(x, spare).limbs;
        Ok(Cell::count(match function {
            Msb => self.bit_length(x) as usize - 1,
            Lsb => {
                let empty = limbs.iter().take_while(|&&limb| limb == 0).count();
                64 * empty + limbs[empty].trailing_zeros() as usize
            }
            _ => limbs.iter().map(|limb| limb.count_ones() as usize).sum(),
        }))
    }

    pub(super) fn get_bit(&self, x: Cell, index: Cell) -> Value {
        self.need_natural(GetBit, x)?;
        self.need_natural(GetBit, index)?;
        let spare = &mut 0;
        let limbs = self.heap.magnitude(x, spare).limbs;
        let bit = index.as_small().and_then(|index| {
            let limb = limbs.get(usize::try_from(index / 64).ok()?)?;
            Some(limb >> (index % 64) & 1)
        });
        Ok(Cell::small(bit.unwrap_or(0) as i64))
    }
}
