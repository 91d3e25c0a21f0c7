//! Operations on integers of any size, and the limit on that size.

use super::Function::{self, *};
use super::gcd::gcd;
use super::{Evaluator, MAX_INTEGER_BITS, Value, blame, float, zero_divisor};
use crate::term::{Cell, Throw};
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::Zero;

impl Evaluator<'_> {
    pub(super) fn integer_binary(&mut self, function: Function, x: Cell, y: Cell) -> Value {
        match function {
            Add | Plus => {
                self.check_sum(x, y)?;
                Ok(self.heap.add_integers(x, y))
            }
            Subtract => {
                self.check_sum(x, y)?;
                Ok(self.heap.subtract_integers(x, y))
            }
            Multiply => self.multiply(x, y),
            Divide | IntDivide | FloorDivide | Modulo | Remainder if y == Cell::small(0) => {
                Err(zero_divisor(function))
            }
            Divide => self.ratio(x, y),
            IntDivide | FloorDivide | Modulo | Remainder => self.divide(function, x, y),
            Gcd => {
                let divisor = gcd(
                    self.heap.magnitude(x, &mut 0).limbs,
                    self.heap.magnitude(y, &mut 0).limbs,
                )?;
                self.put_big(&divisor)
            }
            Lcm if x == Cell::small(0) || y == Cell::small(0) => Ok(Cell::small(0)),
            Lcm => {
                let divisor = self.binary(Gcd, x, y)?;
                let factor = self.binary(IntDivide, x, divisor)?;
                let multiple = self.binary(Multiply, factor, y)?;
                self.unary(Abs, multiple)
            }
            ShiftLeft | ShiftRight => self.shift(function, x, y),
            GetBit => self.get_bit(x, y),
            And => self.put_big(&(self.bigint(x) & self.bigint(y))),
            Or => self.put_big(&(self.bigint(x) | self.bigint(y))),
            Xor => self.put_big(&(self.bigint(x) ^ self.bigint(y))),
            _ => unreachable!("{function:?} is not an operation on two integers"),
        }
    }

    #[inline]
    fn check_sum(&self, x: Cell, y: Cell) -> Result<(), Throw> {
        self.check_size(self.bit_length(x).max(self.bit_length(y)) + 1)
    }

    fn multiply(&mut self, x: Cell, y: Cell) -> Value {
        self.check_size(self.bit_length(x) + self.bit_length(y))?;
        match (x.as_small(), y.as_small()) {
            (_, Some(factor)) => Ok(self.heap.multiply_by_word(x, factor)),
            (Some(factor), _) => Ok(self.heap.multiply_by_word(y, factor)),
            _ => self.put_big(&(self.bigint(x) * self.bigint(y))),
        }
    }

    fn divide(&mut self, function: Function, x: Cell, y: Cell) -> Value {
        let same_sign = self.is_negative(x) == self.is_negative(y);
        match (function, y.as_small()) {
            (Modulo | Remainder, Some(divisor)) => {
                let rest = self.heap.remainder_by_limb(x, divisor.unsigned_abs()) as i64;
                let rest = if self.is_negative(x) { -rest } else { rest };
                let wraps = function == Modulo && rest != 0 && !same_sign;
                Ok(Cell::small(if wraps { rest + divisor } else { rest }))
            }
            (_, Some(divisor)) if function == IntDivide || same_sign => {
                self.check_size(self.bit_length(x))?;
                Ok(self.heap.divide_by_word(x, divisor))
            }
            _ => {
                let (x, y) = (self.bigint(x), self.bigint(y));
                self.put_big(&match function {
                    IntDivide => x / y,
                    Remainder => x % y,
                    FloorDivide => x.div_floor(&y),
                    _ => x.mod_floor(&y),
                })
            }
        }
    }

    /// `x / y`: an integer if it is exact and ISO's rules are off, else the nearest float.
    fn ratio(&mut self, x: Cell, y: Cell) -> Value {
        if let (Some(x), Some(y)) = (x.as_small(), y.as_small()) {
            if !self.iso && x % y == 0 {
                return Ok(self.heap.integer(x / y));
            }
            if x.abs().max(y.abs()) <= 1 << f64::MANTISSA_DIGITS {
                return Ok(self.heap.float(x as f64 / y as f64));
            }
        }
        let (x, y) = (self.bigint(x), self.bigint(y));
        if !self.iso {
            let (quotient, rest) = x.div_rem(&y);
            if rest.is_zero() {
                return self.put_big(&quotient);
            }
        }
        let size = float::nearest_ratio(x.magnitude(), y.magnitude());
        self.put_float(if x.sign() == y.sign() { size } else { -size })
    }

    pub(super) fn random_below(&mut self, bound: Cell) -> Value {
        self.need_positive(Random, bound)?;
        if let Some(bound) = bound.as_small() {
            return Ok(Cell::small(self.state.random.below(bound as u64) as i64));
        }
        let bound = self.bigint(bound);
        let draw = self.state.random.below_big(bound.magnitude());
        self.put_big(&draw.into())
    }

    pub(super) fn bigint(&self, integer: Cell) -> BigInt {
        self.heap.magnitude(integer, &mut 0).to_bigint()
    }

    pub(super) fn put_big(&mut self, value: &BigInt) -> Value {
        self.check_size(value.bits())?;
        Ok(self.heap.big(value))
    }

    /// Refuses an integer of this many bits, before the work of computing it.
    #[inline]
    pub(super) fn check_size(&self, bits: u64) -> Result<(), Throw> {
        if bits > MAX_INTEGER_BITS {
            return Err(too_large());
        }
        self.heap.check_room(bits as usize / 64 + 2)
    }

    #[inline]
    pub(super) fn need_integer(&self, function: Function, x: Cell) -> Result<(), Throw> {
        match self.as_float(x) {
            None => Ok(()),
            Some(_) => Err(blame(function, Throw::type_error("integer", x))),
        }
    }

    pub(super) fn need_natural(&self, function: Function, x: Cell) -> Result<(), Throw> {
        if self.is_negative(x) {
            return Err(blame(function, Throw::domain("not_less_than_zero", x)));
        }
        Ok(())
    }

    pub(super) fn need_positive(&self, function: Function, x: Cell) -> Result<(), Throw> {
        if self.is_negative(x) || x == Cell::small(0) {
            return Err(blame(function, Throw::domain("not_less_than_one", x)));
        }
        Ok(())
    }
}

#[cold]
pub(super) fn too_large() -> Throw {
    Throw::resource("integer_size")
}
