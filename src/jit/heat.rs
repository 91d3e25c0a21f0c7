//! Counting the emulator's arrivals at instructions, to find the hot ones and to get back into machine code.
//!
//! Addresses share counters by hashing. A counter that runs out makes the emulator leave its loop. The
//! counter of an address that has machine code is *held*: it runs out at every arrival.

use crate::compile::Instr;
use crate::program::CodePtr;

const COUNTERS: usize = 1 << 12;

const REST: u8 = 32;

pub struct Heat {
    counters: [u8; COUNTERS],
    is_held: [bool; COUNTERS],
    /// One counter for all the addresses that have no machine code, but hash to a held counter.
    strays: u8,
    /// Every arrival is hot.
    is_eager: bool,
}

#[inline(always)]
fn position(instruction: CodePtr) -> usize {
    instruction.addr() / size_of::<Instr>() % COUNTERS
}

impl Heat {
    /// The arrivals in which a counter runs out.
    pub const PERIOD: u64 = 1 << u8::BITS;

    pub fn new(is_eager: bool) -> Heat {
        Heat {
            counters: [is_eager.into(); COUNTERS],
            is_held: [is_eager; COUNTERS],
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
        self.is_held[position(instruction)] = true;
    }

    /// Lets the next few arrivals stay in the emulator, because entering machine code here did not pay.
    #[inline]
    pub fn rest(&mut self, instruction: CodePtr) {
        if !self.is_eager {
            self.counters[position(instruction)] = REST;
        }
    }

    /// For an instruction without machine code, whose counter has run out.
    #[inline]
    pub fn is_hot(&mut self, instruction: CodePtr) -> bool {
        if !self.is_held[position(instruction)] {
            return true;
        }
        self.hold(instruction);
        self.strays = self.strays.wrapping_sub(1);
        self.strays == 0 || self.is_eager
    }
}
