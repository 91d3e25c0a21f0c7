//! The random generator: SplitMix64, whose whole state is one word. Not for secrets.

use num_bigint::BigUint;
use std::hash::{BuildHasher, RandomState};

pub struct Random {
    state: u64,
}

/// A generator with an unpredictable seed.
impl Default for Random {
    fn default() -> Random {
        Random::from_state(RandomState::new().hash_one(()))
    }
}

impl Random {
    /// Any word is a good seed.
    pub fn from_state(state: u64) -> Random {
        Random { state }
    }

    pub fn state(&self) -> u64 {
        self.state
    }

    pub fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// Uniform between 0 and 1, and never either.
    pub fn float(&mut self) -> f64 {
        ((self.word() >> 12) as f64 + 0.5) * f64::EPSILON
    }

    /// Uniform below a bound that is not zero.
    pub fn below(&mut self, bound: u64) -> u64 {
        loop {
            let draw = self.word() >> bound.leading_zeros();
            if draw < bound {
                return draw;
            }
        }
    }

    pub(super) fn below_big(&mut self, bound: &BigUint) -> BigUint {
        let digits = bound.bits().div_ceil(32);
        loop {
            let draw = BigUint::new((0..digits).map(|_| self.word() as u32).collect());
            let draw = draw >> (32 * digits - bound.bits());
            if draw < *bound {
                return draw;
            }
        }
    }
}
