//! The table from the address of a WAM instruction to its machine code.
//!
//! Frames and choice points hold addresses of WAM instructions, so a return or a retry looks its
//! destination up here. The table uses linear probing, and machine code reads it too.

use crate::program::CodePtr;

/// The positions that an address can hash to.
const POSITIONS: usize = 1 << 13;
/// The most entries. Probing never wraps round, so the table has room for this many after the last position.
const CAPACITY: usize = POSITIONS * 3 / 4;

/// The address of an instruction, or zero if vacant; and the address of its machine code.
type Entry = [usize; 2];
pub const ENTRY_BYTES: usize = size_of::<Entry>();
/// An entry is as large as an instruction, so masking an address gives its offset in the table.
pub const OFFSET_MASK: usize = (POSITIONS - 1) * ENTRY_BYTES;

pub struct Entries {
    table: Box<[Entry; POSITIONS + CAPACITY]>,
    count: usize,
}

impl Entries {
    pub const BYTES: usize = (POSITIONS + CAPACITY) * ENTRY_BYTES;

    pub fn new() -> Entries {
        let table = vec![[0; 2]; POSITIONS + CAPACITY].try_into();
        Entries {
            table: table.expect("it has that length"),
            count: 0,
        }
    }

    pub fn address(&self) -> usize {
        self.table.as_ptr().expose_provenance()
    }

    #[inline(always)]
    fn position(&self, instruction: CodePtr) -> usize {
        let mut at = (instruction.addr() & OFFSET_MASK) / ENTRY_BYTES;
        while self.table[at][0] != instruction.addr() && self.table[at][0] != 0 {
            at += 1;
        }
        at
    }

    #[inline(always)]
    pub fn get(&self, instruction: CodePtr) -> Option<usize> {
        Some(self.table[self.position(instruction)][1]).filter(|&code| code != 0)
    }

    pub fn is_full(&self) -> bool {
        self.count == CAPACITY
    }

    pub fn insert(&mut self, instruction: CodePtr, code: usize) {
        assert!(!self.is_full());
        self.table[self.position(instruction)] = [instruction.addr(), code];
        self.count += 1;
    }
}
