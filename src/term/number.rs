//! Numbers as Rust values, and their form on the heap.
//!
//! Invariant: an integer has only one representation. If it fits a cell it is never boxed, and
//! a boxed one has no leading zero limb.

use super::{BoxKind, Cell, Heap, Tag};
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{FromPrimitive, ToPrimitive};
use std::cmp::Ordering;

/// A number off the heap. `Big` never holds a value that fits `Int`.
#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Int(i64),
    Big(BigInt),
    Float(f64),
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Number {
        value.to_i64().map_or(Number::Big(value), Number::Int)
    }
}

impl Number {
    /// Compares by exact value; `None` if either is not a number (NaN).
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        use Number::{Big, Float, Int};
        match (self, other) {
            (Int(a), Int(b)) => Some(a.cmp(b)),
            (Big(a), Big(b)) => Some(a.cmp(b)),
            (Float(a), Float(b)) => a.partial_cmp(b),
            (Big(a), Int(_)) => Some(a.sign().cmp(&Sign::NoSign)),
            (Int(a), Float(b)) if a.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => {
                (*a as f64).partial_cmp(b)
            }
            (Int(a), Float(b)) => compare_with_float(&BigInt::from(*a), *b),
            (Big(a), Float(b)) => compare_with_float(a, *b),
            (Int(_), Big(_)) | (Float(_), _) => other.compare(self).map(Ordering::reverse),
        }
    }
}

/// For an integer beyond 2^53, where no float nearby has a fraction.
fn compare_with_float(integer: &BigInt, float: f64) -> Option<Ordering> {
    match BigInt::from_f64(float) {
        Some(whole) => Some(integer.cmp(&whole)),
        None => 0.0.partial_cmp(&float),
    }
}

/// A boxed integer, read in place.
#[derive(Clone, Copy, Debug)]
pub struct BigRef<'a> {
    pub negative: bool,
    /// The magnitude, least significant limb first.
    pub limbs: &'a [u64],
}

impl BigRef<'_> {
    pub fn to_bigint(self) -> BigInt {
        let halves = self
            .limbs
            .iter()
            .flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
        let sign = if self.negative {
            Sign::Minus
        } else {
            Sign::Plus
        };
        BigInt::from_biguint(sign, BigUint::new(halves.collect()))
    }
}

impl Heap {
    #[inline]
    pub fn integer(&mut self, value: i64) -> Cell {
        if Cell::fits(value) {
            return Cell::small(value);
        }
        self.limbs(value < 0, std::iter::once(value.unsigned_abs()))
    }

    pub fn big(&mut self, value: &BigInt) -> Cell {
        match value.to_i64() {
            Some(value) => self.integer(value),
            None => self.limbs(value.sign() == Sign::Minus, value.iter_u64_digits()),
        }
    }

    #[inline]
    pub fn float(&mut self, value: f64) -> Cell {
        // Floats are the same term if their bits are, and every NaN is written alike.
        let value = if value.is_nan() { f64::NAN } else { value };
        let at = self.push(&[
            Cell::box_header(BoxKind::Float, 8),
            Cell::from_bits(value.to_bits()),
        ]);
        Cell::pointer(Tag::Boxed, at)
    }

    /// Puts a number on the heap; [`Terms::number`](super::Terms::number) reads it back.
    #[inline]
    pub fn put_number(&mut self, number: &Number) -> Cell {
        match number {
            Number::Int(value) => self.integer(*value),
            Number::Big(value) => self.big(value),
            Number::Float(value) => self.float(*value),
        }
    }

    fn limbs(&mut self, negative: bool, limbs: impl ExactSizeIterator<Item = u64>) -> Cell {
        self.reserve(1 + limbs.len());
        let at = self.push(&[big_header(negative, limbs.len())]);
        self.cells.extend(limbs.map(Cell::from_bits));
        Cell::pointer(Tag::Boxed, at)
    }
}

pub(super) fn big_header(negative: bool, limbs: usize) -> Cell {
    let kind = if negative {
        BoxKind::NegativeBig
    } else {
        BoxKind::PositiveBig
    };
    Cell::box_header(kind, 8 * limbs)
}
