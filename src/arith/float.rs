//! Operations on floats, and conversions between floats and integers.
//!
//! `inf` and `nan` can be compared and negated, but an operation that would give one is an error.

use super::Function::{self, *};
use super::{Evaluator, Value, blame, undefined, zero_divisor};
use crate::term::{BigRef, BoxKind, Cell, Tag, Throw};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::FromPrimitive;

/// The exponent of the smallest positive float.
const LEAST_EXPONENT: i64 = -1074;

impl Evaluator<'_> {
    /// The value of a number that is a float already.
    #[inline(always)]
    pub(super) fn as_float(&self, x: Cell) -> Option<f64> {
        if x.tag() != Tag::Boxed {
            return None;
        }
        let parts = &self.heap.cells()[x.address()..][..2];
        (parts[0].box_kind() == BoxKind::Float).then(|| f64::from_bits(parts[1].bits()))
    }

    /// The float nearest to any number.
    #[inline(always)]
    pub(super) fn to_float(&self, x: Cell) -> Result<f64, Throw> {
        match (x.as_small(), self.as_float(x)) {
            (Some(small), _) => Ok(small as f64),
            (_, Some(float)) => Ok(float),
            _ => big_to_float(self.heap.magnitude(x, &mut 0)),
        }
    }

    #[inline(always)]
    pub(super) fn put_float(&mut self, value: f64) -> Value {
        Ok(self.heap.float(finite(value)?))
    }

    pub(super) fn float_unary(&mut self, function: Function, x: f64) -> Value {
        self.put_float(match function {
            Float => x,
            Sqrt => x.sqrt(),
            Exp => x.exp(),
            Log | Log2 | Log10 if self.iso && x == 0.0 => return Err(undefined()),
            Log => x.ln(),
            Log2 => x.log2(),
            Log10 => x.log10(),
            Sin => x.sin(),
            Cos => x.cos(),
            Tan => x.tan(),
            Cot if x == 0.0 => return Err(undefined()),
            Cot => x.tan().recip(),
            Asin => x.asin(),
            Acos => x.acos(),
            Atan => x.atan(),
            Acot => x.recip().atan(),
            Sinh => x.sinh(),
            Cosh => x.cosh(),
            Tanh => x.tanh(),
            Asinh => libm::asinh(x),
            Acosh => libm::acosh(x),
            Atanh => libm::atanh(x),
            LogGamma => libm::lgamma(x),
            Erf => libm::erf(x),
            Erfc => libm::erfc(x),
            _ => unreachable!("{function:?} is not an operation on one float"),
        })
    }

    #[inline(always)]
    pub(super) fn float_binary(&mut self, function: Function, x: f64, y: f64) -> Value {
        self.put_float(match function {
            Add | Plus => x + y,
            Subtract => x - y,
            Multiply => x * y,
            Divide if y == 0.0 && x != 0.0 && x.is_finite() => return Err(zero_divisor(function)),
            Divide => x / y,
            Atan2 | AtanOfRatio if self.iso && x == 0.0 && y == 0.0 => return Err(undefined()),
            Atan2 | AtanOfRatio => x.atan2(y),
            LogBase if x <= 0.0 || y <= 0.0 || x == 1.0 => return Err(undefined()),
            LogBase => y.ln() / x.ln(),
            NextToward => libm::nextafter(x, y),
            _ => unreachable!("{function:?} is not an operation on two floats"),
        })
    }

    /// The functions that round, or split a number at its point.
    pub(super) fn round(&mut self, function: Function, number: Cell) -> Value {
        let Some(x) = self.as_float(number) else {
            return match function {
                Integer => Ok(number),
                _ if self.iso => Err(blame(function, Throw::type_error("float", number))),
                FractionalPart => Ok(Cell::small(0)),
                _ => Ok(number),
            };
        };
        let whole = match function {
            IntegerPart => return self.put_float(x.trunc()),
            FractionalPart => return self.put_float(x.fract().copysign(x)),
            // ISO rounds a half upward, not away from zero.
            Round if self.iso && x.fract() == -0.5 => x.ceil(),
            Round | Integer => x.round(),
            Ceiling | Ceil => x.ceil(),
            Floor => x.floor(),
            _ => x.trunc(),
        };
        if whole.abs() < i64::MAX as f64 {
            return Ok(self.heap.integer(whole as i64));
        }
        match BigInt::from_f64(whole) {
            Some(big) => self.put_big(&big),
            None if self.iso => Err(undefined()),
            None => Ok(number),
        }
    }
}

#[inline(always)]
fn finite(value: f64) -> Result<f64, Throw> {
    if value.is_finite() {
        Ok(value)
    } else if value.is_nan() {
        Err(undefined())
    } else {
        Err(Throw::evaluation("float_overflow"))
    }
}

#[inline(never)]
fn big_to_float(big: BigRef) -> Result<f64, Throw> {
    let (lower, top) = big.limbs.split_at(big.limbs.len().saturating_sub(2));
    let top = (top.iter().rev()).fold(0, |wide, &limb| wide << 64 | u128::from(limb));
    // The lower limbs matter only to break a tie, for which one low bit does as well.
    let sticky = u128::from(lower.iter().any(|&limb| limb != 0));
    let size = scale((top | sticky) as f64, 64 * lower.len() as i64);
    finite(if big.negative { -size } else { size })
}

/// The float nearest to `x / y`, ties to even, rounded once even if it is subnormal.
pub(super) fn nearest_ratio(x: &BigUint, y: &BigUint) -> f64 {
    let scaled = |exponent: i64| (x << (-exponent).max(0), y << exponent.max(0));
    // The exponents of the quotient's first bit, and of the last that a float can hold.
    let mut first = x.bits() as i64 - y.bits() as i64;
    let (high, low) = scaled(first);
    first -= i64::from(high < low);
    let last = (first + 1 - i64::from(f64::MANTISSA_DIGITS)).max(LEAST_EXPONENT);
    let (dividend, divisor) = scaled(last);
    let (quotient, rest) = dividend.div_rem(&divisor);
    let mantissa = quotient.iter_u64_digits().next().unwrap_or(0);
    let half_way = (&rest << 1u8).cmp(&divisor);
    let up = half_way.is_gt() || half_way.is_eq() && mantissa % 2 == 1;
    scale((mantissa + u64::from(up)) as f64, last)
}

fn scale(value: f64, exponent: i64) -> f64 {
    libm::scalbn(value, exponent.min(i32::MAX.into()) as i32)
}
