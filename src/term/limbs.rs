//! The linear-time operations on integers of any size, from heap limbs straight to heap limbs.
//!
//! Every operand is a dereferenced integer, small or boxed.

use super::number::big_header;
use super::{BigRef, BoxKind, Cell, Heap, Tag, Terms};
use std::cmp::Ordering;
use std::mem::MaybeUninit;

/// How far the carry loop is unrolled. Within one iteration the carry stays in the processor's flag.
const UNROLL: usize = 16;
/// Shorter operands gain nothing from vector instructions.
#[cfg(target_arch = "x86_64")]
const MIN_VECTOR_LIMBS: usize = 48;

/// A dividend of at least this many limbs is divided in [`PARTS`] independent parts.
const MIN_SPLIT_LIMBS: usize = 64;
const PARTS: usize = 3;

/// Room for a result's limbs.
type Output = [MaybeUninit<u64>];

impl Terms {
    /// The sign and limbs of an integer. A small one borrows `spare`; zero has no limbs.
    #[inline]
    pub fn magnitude<'a>(&'a self, integer: Cell, spare: &'a mut u64) -> BigRef<'a> {
        let Some(value) = integer.as_small() else {
            let (header, limbs) = self.box_parts(integer);
            let negative = header.box_kind() == BoxKind::NegativeBig;
            return BigRef { negative, limbs };
        };
        *spare = value.unsigned_abs();
        BigRef {
            negative: value < 0,
            limbs: &std::slice::from_ref(spare)[..usize::from(value != 0)],
        }
    }

    #[inline]
    pub fn limb_count(&self, integer: Cell) -> usize {
        self.magnitude(integer, &mut 0).limbs.len()
    }

    pub fn compare_integers(&self, left: Cell, right: Cell) -> Ordering {
        let spares = (&mut 0, &mut 0);
        let left = self.magnitude(left, spares.0);
        let right = self.magnitude(right, spares.1);
        match (left.negative, right.negative) {
            (false, false) => compare_magnitudes(left.limbs, right.limbs),
            (true, true) => compare_magnitudes(right.limbs, left.limbs),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        }
    }

    /// The remainder of the integer's magnitude by a divisor from 1 to 2^63.
    pub fn remainder_by_limb(&self, integer: Cell, divisor: u64) -> u64 {
        let spare = &mut 0;
        let limbs = self.magnitude(integer, spare).limbs;
        remainder(0, limbs, divisor)
    }
}

impl Heap {
    pub fn add_integers(&mut self, left: Cell, right: Cell) -> Cell {
        self.sum(left, right, false)
    }

    pub fn subtract_integers(&mut self, left: Cell, right: Cell) -> Cell {
        self.sum(left, right, true)
    }

    fn sum(&mut self, left: Cell, right: Cell, negate_right: bool) -> Cell {
        let room = self.limb_count(left).max(self.limb_count(right)) + 1;
        let fill = |terms: &Terms, out: &mut Output| {
            let spares = (&mut 0, &mut 0);
            let mut larger = terms.magnitude(left, spares.0);
            let mut smaller = terms.magnitude(right, spares.1);
            smaller.negative ^= negate_right;
            if compare_magnitudes(larger.limbs, smaller.limbs).is_lt() {
                std::mem::swap(&mut larger, &mut smaller);
            }
            if larger.negative == smaller.negative {
                ripple::<false>(larger.limbs, smaller.limbs, out);
            } else {
                ripple::<true>(larger.limbs, smaller.limbs, out);
            }
            larger.negative
        };
        // SAFETY: `ripple` writes one limb more than the longer operand has, which is `room`.
        unsafe { self.build_integer(room, fill) }
    }

    pub fn multiply_by_word(&mut self, integer: Cell, factor: i64) -> Cell {
        let room = self.limb_count(integer) + 1;
        let fill = |terms: &Terms, out: &mut Output| {
            let spare = &mut 0;
            let BigRef { negative, limbs } = terms.magnitude(integer, spare);
            let mut carry = 0;
            for (slot, &limb) in out.iter_mut().zip(limbs) {
                let wide = u128::from(limb) * u128::from(factor.unsigned_abs()) + u128::from(carry);
                slot.write(wide as u64);
                carry = (wide >> 64) as u64;
            }
            out[limbs.len()].write(carry);
            negative != (factor < 0)
        };
        // SAFETY: `fill` writes a limb for each of the operand's, and the carry.
        unsafe { self.build_integer(room, fill) }
    }

    /// The quotient, rounded toward zero, by a divisor that is not zero.
    pub fn divide_by_word(&mut self, integer: Cell, divisor: i64) -> Cell {
        let room = self.limb_count(integer);
        let fill = |terms: &Terms, out: &mut Output| {
            let spare = &mut 0;
            let BigRef { negative, limbs } = terms.magnitude(integer, spare);
            divide(limbs, divisor.unsigned_abs(), out);
            negative != (divisor < 0)
        };
        // SAFETY: `divide` writes all of its output.
        unsafe { self.build_integer(room, fill) }
    }

    /// Has `fill` write `room` limbs above the top and say whether they are negative,
    /// then normalises the integer.
    ///
    /// # Safety
    /// `fill` must write every limb of its output.
    #[inline(always)]
    unsafe fn build_integer(
        &mut self,
        room: usize,
        fill: impl FnOnce(&Terms, &mut Output) -> bool,
    ) -> Cell {
        self.reserve(1 + room);
        let at = self.top();
        let base = self.cells.as_mut_ptr();
        // SAFETY: the cells below the top and the room reserved above it do not overlap,
        // and a `Cell` is a `u64`.
        let (below, out) = unsafe {
            (
                std::slice::from_raw_parts(base, at),
                std::slice::from_raw_parts_mut(base.add(at + 1).cast(), room),
            )
        };
        let negative = fill(Terms::new(below), out);
        // SAFETY: the caller promises that `fill` wrote them all.
        let limbs: &[u64] = unsafe { std::slice::from_raw_parts(out.as_ptr().cast(), room) };
        let Some(last) = limbs.iter().rposition(|&limb| limb != 0) else {
            return Cell::small(0);
        };
        if let (0, Ok(value)) = (last, i64::try_from(limbs[0])) {
            return self.integer(if negative { -value } else { value });
        }
        // SAFETY: the header and the limbs up to `last` are written, in reserved room.
        unsafe {
            base.add(at).write(big_header(negative, last + 1));
            self.cells.set_len(at + last + 2);
        }
        Cell::pointer(Tag::Boxed, at)
    }
}

#[inline]
fn compare_magnitudes(left: &[u64], right: &[u64]) -> Ordering {
    (left.len().cmp(&right.len())).then_with(|| left.iter().rev().cmp(right.iter().rev()))
}

/// Adds or subtracts, writing as many limbs as `long` has and then the last carry.
#[inline(always)]
fn ripple<const SUBTRACT: bool>(long: &[u64], short: &[u64], out: &mut Output) {
    #[cfg(target_arch = "x86_64")]
    if short.len() >= MIN_VECTOR_LIMBS && is_x86_feature_detected!("avx512f") {
        // SAFETY: the processor has the feature.
        let (done, carry) = unsafe { ripple_vectors::<SUBTRACT>(long, short, out) };
        return ripple_words::<SUBTRACT>(&long[done..], &short[done..], &mut out[done..], carry);
    }
    ripple_words::<SUBTRACT>(long, short, out, 0);
}

/// Takes eight limbs a step, nearly twice as fast as the carry flag allows.
/// Returns how many limbs it wrote, and the carry out of them.
///
/// Each lane either makes a carry, passes one on, or absorbs it. With a bit a lane,
/// one ordinary addition of those masks finds every lane that a carry reaches.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn ripple_vectors<const SUBTRACT: bool>(
    long: &[u64],
    short: &[u64],
    out: &mut Output,
) -> (usize, u8) {
    use std::arch::x86_64::*;
    const LANES: usize = 8;
    // SAFETY: the array is as large as the vector, and the load needs no alignment.
    let load = |limbs: &[u64; LANES]| unsafe { _mm512_loadu_si512(limbs.as_ptr().cast()) };
    let passing = _mm512_set1_epi64(if SUBTRACT { 0 } else { -1 });
    let unit = _mm512_set1_epi64(if SUBTRACT { -1 } else { 1 });
    let (mut done, mut carry) = (0, 0);
    let blocks = long.as_chunks().0.iter().zip(short.as_chunks().0);
    for ((left, right), slots) in blocks.zip(out.as_chunks_mut::<LANES>().0) {
        let (left, right) = (load(left), load(right));
        let (lanes, makes) = if SUBTRACT {
            (
                _mm512_sub_epi64(left, right),
                _mm512_cmplt_epu64_mask(left, right),
            )
        } else {
            let sums = _mm512_add_epi64(left, right);
            (sums, _mm512_cmplt_epu64_mask(sums, left))
        };
        let passes = _mm512_cmpeq_epu64_mask(lanes, passing);
        let rippled = 2 * u32::from(makes) + u32::from(passes) + carry;
        let lanes = _mm512_mask_add_epi64(lanes, rippled as u8 ^ passes, lanes, unit);
        // SAFETY: as for the load.
        unsafe { _mm512_storeu_si512(slots.as_mut_ptr().cast(), lanes) };
        (done, carry) = (done + LANES, rippled >> LANES);
    }
    (done, carry as u8)
}

#[inline(always)]
fn ripple_words<const SUBTRACT: bool>(
    long: &[u64],
    short: &[u64],
    out: &mut Output,
    mut carry: u8,
) {
    let step = |carry, left, right| {
        if SUBTRACT {
            subtract_with_borrow(carry, left, right)
        } else {
            add_with_carry(carry, left, right)
        }
    };
    let mut put = |slot: &mut MaybeUninit<u64>, left, right| {
        let limb;
        (carry, limb) = step(carry, left, right);
        slot.write(limb);
    };
    let blocks = long.as_chunks::<UNROLL>().0.iter();
    let blocks = blocks.zip(short.as_chunks::<UNROLL>().0);
    for ((left, right), slots) in blocks.zip(out.as_chunks_mut::<UNROLL>().0) {
        for i in 0..UNROLL {
            put(&mut slots[i], left[i], right[i]);
        }
    }
    for i in short.len() - short.len() % UNROLL..short.len() {
        put(&mut out[i], long[i], short[i]);
    }
    let mut done = short.len();
    while carry != 0 && done < long.len() {
        let limb;
        (carry, limb) = step(carry, long[done], 0);
        out[done].write(limb);
        done += 1;
    }
    for (slot, &limb) in out[done..].iter_mut().zip(&long[done..]) {
        slot.write(limb);
    }
    out[long.len()].write(u64::from(carry));
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
#[allow(unused_unsafe, reason = "the intrinsic is unsafe in older compilers")]
fn add_with_carry(carry: u8, left: u64, right: u64) -> (u8, u64) {
    let mut sum = 0;
    // SAFETY: every x86-64 processor has the instruction.
    let carry = unsafe { std::arch::x86_64::_addcarry_u64(carry, left, right, &mut sum) };
    (carry, sum)
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
#[allow(unused_unsafe, reason = "the intrinsic is unsafe in older compilers")]
fn subtract_with_borrow(borrow: u8, left: u64, right: u64) -> (u8, u64) {
    let mut rest = 0;
    // SAFETY: every x86-64 processor has the instruction.
    let borrow = unsafe { std::arch::x86_64::_subborrow_u64(borrow, left, right, &mut rest) };
    (borrow, rest)
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn add_with_carry(carry: u8, left: u64, right: u64) -> (u8, u64) {
    let wide = u128::from(left) + u128::from(right) + u128::from(carry);
    ((wide >> 64) as u8, wide as u64)
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn subtract_with_borrow(borrow: u8, left: u64, right: u64) -> (u8, u64) {
    let wide = i128::from(left) - i128::from(right) - i128::from(borrow);
    (u8::from(wide < 0), wide as u64)
}

/// The remainder by a divisor of at most 2^63. `above` is one more limb, the most significant.
///
/// This is Horner's rule with the powers of 2^64 replaced by their remainders. The accumulator stays
/// within two limbs and congruent to the limbs so far, so only the last step divides.
fn remainder(above: u64, limbs: &[u64], divisor: u64) -> u64 {
    debug_assert!(divisor <= 1 << 63);
    let divisor = u128::from(divisor);
    let mut power = 1;
    let powers: [u64; 3] = std::array::from_fn(|_| {
        power = (power << 64) % divisor;
        power as u64
    });
    // Hidden from the optimiser, which would widen them and multiply by their upper halves too.
    let [base, square, cube] = std::hint::black_box(powers);
    let times = |word: u64, factor: u64| u128::from(word) * u128::from(factor);
    // Two limbs a step, where three products cannot overflow.
    let (single, pairs) = if divisor < 1 << 62 {
        limbs.as_rchunks()
    } else {
        (limbs, &[][..])
    };
    let value = pairs
        .iter()
        .rfold(above.into(), |value: u128, &[low, high]| {
            times(high, base)
                + u128::from(low)
                + times(value as u64, square)
                + times((value >> 64) as u64, cube)
        });
    let value = single.iter().rfold(value, |value, &limb| {
        u128::from(limb) + times(value as u64, base) + times((value >> 64) as u64, square)
    });
    (value % divisor) as u64
}

/// Writes as many limbs of the quotient as the dividend has.
///
/// With the remainder taken off, the division is exact, and an exact division by an odd
/// number is a multiplication by its inverse modulo 2^64, from the lowest limb up.
fn divide(limbs: &[u64], divisor: u64, out: &mut Output) {
    let twos = divisor.trailing_zeros();
    let odd = divisor >> twos;
    // An odd number is its own inverse modulo 8, and each Newton step doubles the correct bits.
    let inverse = (0..5).fold(odd, |inverse, _| {
        inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)))
    });
    let digit = |limb: u64, owed: &mut u64| {
        let (rest, borrowed) = limb.overflowing_sub(*owed);
        let digit = rest.wrapping_mul(inverse);
        *owed = ((u128::from(digit) * u128::from(odd)) >> 64) as u64 + u64::from(borrowed);
        digit
    };
    // Each digit depends on the one below. Interleaving independent parts hides the multiplier's latency.
    let length = if limbs.len() < MIN_SPLIT_LIMBS {
        0
    } else {
        limbs.len() / PARTS
    };
    let (split, top) = limbs.split_at(PARTS * length);
    let mut owed = remainder(0, top, odd);
    if length > 0 {
        let (mut owed_by, mut above) = ([0; PARTS], owed);
        for (owed, part) in owed_by.iter_mut().zip(split.chunks(length)).rev() {
            above = remainder(above, part, odd);
            *owed = above;
        }
        for at in 0..length {
            for (part, owed) in owed_by.iter_mut().enumerate() {
                out[part * length + at].write(digit(split[part * length + at], owed));
            }
        }
    }
    for (slot, &limb) in out[split.len()..].iter_mut().zip(top) {
        slot.write(digit(limb, &mut owed));
    }
    if twos > 0 {
        // SAFETY: the parts and the top are all of the output.
        let quotient = unsafe { out.assume_init_mut() };
        for at in 1..quotient.len() {
            quotient[at - 1] = quotient[at - 1] >> twos | quotient[at] << (u64::BITS - twos);
        }
        quotient
            .last_mut()
            .into_iter()
            .for_each(|last| *last >>= twos);
    }
}
