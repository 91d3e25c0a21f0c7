//! Counting the emulator's arrivals at instructions, to find the hot ones and to get back into machine code.
//!
//! Addresses share counters by hashing. A counter that runs out makes the emulator leave its loop. The
//! counter of an address that has machine code is *held*: it runs out at every arrival.

use crate::compile::Instr;
use crate::program::CodePtr;

const COUNTERS: usize = 1 << 12;
/// The arrivals before an instruction that could not be translated is tried again.
const COOLING: u16 = 1 << 13;
/// The most doublings of a rest.
const MAX_RESTS: u8 = 8;

pub struct Heat {
    counters: [u16; COUNTERS],
    /// For a held counter, how many times in a row entering machine code has not paid.
    rests: [Option<u8>; COUNTERS],
    /// One counter for all the addresses that have no machine code, but hash to a held counter.
    strays: u16,
    /// Every arrival is hot.
    is_eager: bool,
}

#[inline(always)]
fn position(instruction: CodePtr) -> usize {
    instruction.addr() / size_of::<Instr>() % COUNTERS
}

impl Heat {
    /// The arrivals that make an instruction hot.
    pub const PERIOD: u16 = 256;

    pub fn new(is_eager: bool) -> Heat {
        Heat {
            counters: [if is_eager { 1 } else { Heat::PERIOD }; COUNTERS],
            rests: [is_eager.then_some(0); COUNTERS],
            strays: 0,
            is_eager,
        }
    }

    pub fn reset(&mut self) {
        *self = Heat::new(self.is_eager);
    }

    /// Whether the counter has run out. If so, follow with `hold` or `is_hot`.
    #[inline(always)]
    pub fn count(&mut self, instruction: CodePtr) -> bool {
        let counter = &mut self.counters[position(instruction)];
        *counter = counter.wrapping_sub(1);
        *counter == 0
    }

    #[inline(always)]
    pub fn hold(&mut self, instruction: CodePtr) {
        self.counters[position(instruction)] = 1;
        self.rests[position(instruction)].get_or_insert(0);
    }

    /// Notes whether entering machine code here has paid. If not, the next arrivals stay in the emulator:
    /// twice as many as the last time.
    #[inline(always)]
    pub fn judge(&mut self, instruction: CodePtr, has_paid: bool) {
        if let Some(rests) = &mut self.rests[position(instruction)] {
            *rests = if has_paid || self.is_eager {
                0
            } else {
                MAX_RESTS.min(*rests + 1)
            };
            self.counters[position(instruction)] = 1 << *rests;
        }
    }

    /// For an instruction without machine code, whose counter has run out.
    #[inline]
    pub fn is_hot(&mut self, instruction: CodePtr) -> bool {
        let Some(rests) = self.rests[position(instruction)] else {
            self.counters[position(instruction)] = Heat::PERIOD;
            return true;
        };
        self.counters[position(instruction)] = 1 << rests;
        self.strays = (self.strays + 1) % Heat::PERIOD;
        self.strays == 0 || self.is_eager
    }

    /// For a hot instruction that could not be translated.
    pub fn cool(&mut self, instruction: CodePtr) {
        if self.rests[position(instruction)].is_none() {
            self.counters[position(instruction)] = COOLING;
        }
    }
}
