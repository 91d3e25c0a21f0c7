//! The greatest common divisor of long integers, by Lehmer's method.
//!
//! The first quotients of Euclid's algorithm depend only on the leading bits of the operands. So
//! the steps are worked out on single words, and applied to the whole numbers in one pass.

use super::integer::too_large;
use crate::term::{BigRef, Throw};
use num_bigint::BigInt;

/// The time is quadratic, so the smaller operand has a lower limit than other integers.
const MAX_LIMBS: usize = 1 << 17;

/// Steps on words stop before a remainder falls below this. The factors then stay below 2^31, so
/// the bits that were left out change a remainder by less than a quarter, and never its sign.
const LEAST_REMAINDER: u64 = 1 << 33;

/// Steps of Euclid's algorithm, which take `(x, y)` to `(a*x - b*y, d*y - c*x)`.
/// The determinant is 1, so they keep the common divisors.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Steps {
    a: u64,
    b: u64,
    c: u64,
    d: u64,
}

impl Steps {
    const NONE: Steps = Steps {
        a: 1,
        b: 0,
        c: 0,
        d: 1,
    };

    /// The steps that are safe for any two numbers with these leading bits.
    fn of_leading_word(x: u128, y: u128) -> Steps {
        let shift = 64u32.saturating_sub((x | y).leading_zeros());
        let (mut x, mut y) = ((x >> shift) as u64, (y >> shift) as u64);
        let mut steps = Steps::NONE;
        while x.min(y) >= LEAST_REMAINDER && x % y >= LEAST_REMAINDER {
            steps.a += x / y * steps.c;
            steps.b += x / y * steps.d;
            x %= y;
            if y % x < LEAST_REMAINDER {
                break;
            }
            steps.c += y / x * steps.a;
            steps.d += y / x * steps.b;
            y %= x;
        }
        steps
    }

    /// Two rounds on the leading 128 bits, which remove about 60 from each number. What they leave
    /// of those bits is at least 2^65 and the factors are below 2^63, so the signs are safe again.
    fn of_leading_words(x: u128, y: u128) -> Steps {
        let first = Steps::of_leading_word(x, y);
        if first == Steps::NONE {
            return first;
        }
        let times = |factor: u64, value: u128| value.wrapping_mul(factor.into());
        let second = Steps::of_leading_word(
            times(first.a, x).wrapping_sub(times(first.b, y)),
            times(first.d, y).wrapping_sub(times(first.c, x)),
        );
        Steps {
            a: second.a * first.a + second.b * first.c,
            b: second.a * first.b + second.b * first.d,
            c: second.d * first.c + second.c * first.a,
            d: second.d * first.d + second.c * first.b,
        }
    }

    /// Both numbers have the same count of limbs.
    fn apply(self, x: &mut [u64], y: &mut [u64]) {
        let times = |factor: u64, limb: u64| (u128::from(factor) * u128::from(limb)) as i128;
        let (mut next_x, mut next_y) = (0, 0);
        for (x, y) in x.iter_mut().zip(y) {
            next_x = times(self.a, *x) - times(self.b, *y) + (next_x >> 64);
            next_y = times(self.d, *y) - times(self.c, *x) + (next_y >> 64);
            (*x, *y) = (next_x as u64, next_y as u64);
        }
        debug_assert!(next_x >> 64 == 0 && next_y >> 64 == 0);
    }
}

/// The operands are magnitudes, least significant limb first.
pub(super) fn gcd(x: &[u64], y: &[u64]) -> Result<BigInt, Throw> {
    if x.len().min(y.len()) > MAX_LIMBS {
        return Err(too_large());
    }
    let (mut x, mut y) = (x.to_vec(), y.to_vec());
    loop {
        trim(&mut x);
        trim(&mut y);
        if is_less(&x, &y) {
            std::mem::swap(&mut x, &mut y);
        }
        if y.is_empty() {
            return Ok(to_bigint(&x));
        }
        if x.len() <= 2 {
            return Ok(num_integer::gcd(to_u128(&x), to_u128(&y)).into());
        }
        y.resize(x.len(), 0);
        let spare = x[x.len() - 1].leading_zeros();
        match Steps::of_leading_words(leading(&x, spare), leading(&y, spare)) {
            // The quotient is too large for a word, or the remainder too small.
            Steps::NONE => x = (to_bigint(&x) % to_bigint(&y)).iter_u64_digits().collect(),
            steps => steps.apply(&mut x, &mut y),
        }
    }
}

fn trim(limbs: &mut Vec<u64>) {
    while limbs.pop_if(|limb| *limb == 0).is_some() {}
}

fn is_less(x: &[u64], y: &[u64]) -> bool {
    let by_limbs = || x.iter().rev().cmp(y.iter().rev());
    x.len().cmp(&y.len()).then_with(by_limbs).is_lt()
}

/// The leading 128 bits of a number of three limbs or more, after skipping its top `spare` bits.
fn leading(limbs: &[u64], spare: u32) -> u128 {
    let (low, high) = limbs.split_at(limbs.len() - 2);
    to_u128(high) << spare | u128::from(low[low.len() - 1]) >> (64 - spare)
}

fn to_u128(limbs: &[u64]) -> u128 {
    (limbs.iter()).rfold(0, |high, &limb| high << 64 | u128::from(limb))
}

fn to_bigint(limbs: &[u64]) -> BigInt {
    let negative = false;
    BigRef { negative, limbs }.to_bigint()
}
