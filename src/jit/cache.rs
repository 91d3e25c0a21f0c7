//! An engine's machine code, and what it takes to extend it. It only grows, and is discarded as a whole.

use super::assembler::{Assembler, distance};
use super::context::Context;
use super::entries::Entries;
use super::pages::{Denied, Pages};
use super::routines::{self, Routines};
use crate::program::{CodePtr, Key};
use crate::wam::{Activity, stubs};
use hashbrown::HashMap;
use std::ops::Range;

/// The addresses set aside for code.
const CODE_BYTES: usize = 8 << 20;
/// More than the longest region takes.
const REGION_BYTES: usize = 1 << 20;
const REGION_ALIGNMENT: usize = 16;

/// A way out of machine code, to the WAM instruction that the emulator goes on with.
pub struct Exit {
    pub at: CodePtr,
    pub context: Context,
    pub kind: ExitKind,
    /// How many more times it must be taken to be hot.
    pub countdown: u32,
    /// How many times it has been hot, and nothing could be translated from it.
    pub refusals: u8,
    /// The address after each jump that leads to it.
    pub jumps: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ExitKind {
    /// A path that has not been translated yet. When it is hot, its jumps are redirected to a new region.
    Untranslated,
    /// As `Untranslated`, after this many translations of the instruction have met a case that they were not made for.
    Mismatch(u8),
    /// As `Mismatch`, after a miss in the jump table with this number.
    NewKey { table: usize, mismatches: u8 },
    /// Something that is always left to the emulator, such as a signal or a full stack.
    Rare,
    /// The instruction's slow path has run and set `P`, and the machine holds its outcome.
    Interrupted,
}

/// The cases of a switch that have been hot: a direct-mapped table from keys to machine code.
pub struct JumpTable {
    /// A vacant slot has the key zero, which no term has.
    pub slots: Box<[[u64; 2]]>,
    pub multiplier: u64,
}

impl JumpTable {
    pub fn shift(&self) -> u32 {
        u64::BITS - self.slots.len().ilog2()
    }

    pub fn slot(&mut self, Key(key): Key) -> &mut [u64; 2] {
        &mut self.slots[(key.bits().wrapping_mul(self.multiplier) >> self.shift()) as usize]
    }
}

/// The code for one recorded path.
pub struct Region {
    pub code: Range<usize>,
    /// Each WAM instruction on the path, and the address of its code.
    pub steps: Box<[(CodePtr, usize)]>,
    /// Where the path's own code ends, and that for its side cases begins.
    pub path_end: usize,
}

pub struct Cache {
    pub pages: Pages,
    /// The address after the last region.
    top: usize,
    /// The address of the shared site, if the code is made for a sampler.
    pub sampled_site: Option<usize>,
    /// Under a sampler, the start of each stretch of code with what it is doing, in order of address.
    pub activities: Vec<(usize, Option<Activity>)>,
    pub routines: Routines<usize>,
    pub entries: Entries,
    pub exits: Vec<Exit>,
    pub jump_tables: Vec<JumpTable>,
    pub regions: Vec<Region>,
    /// Code that other regions may join: the translations from an instruction on, with the context that each assumes.
    pub versions: HashMap<CodePtr, Vec<(Context, usize)>>,
    /// How many times each instruction has been translated.
    pub copies: HashMap<CodePtr, u8>,
    /// An estimate of the memory that all this takes.
    pub bytes: usize,
}

impl Cache {
    pub fn new(sampled_site: Option<usize>) -> Result<Cache, Denied> {
        let (mut pages, mut asm) = (Pages::new(CODE_BYTES)?, Assembler::new());
        let routines = routines::assemble(&mut asm, sampled_site);
        let start = pages.addresses().start;
        let code = asm.finish(start);
        pages.write(&[(start, &code.bytes)])?;
        let mut entries = Entries::new();
        entries.insert(stubs::on_success(), code.address_of(routines.solved));
        Ok(Cache {
            pages,
            sampled_site,
            activities: Vec::new(),
            top: start + code.bytes.len(),
            routines: routines.map(|label| code.address_of(label)),
            entries,
            exits: Vec::new(),
            jump_tables: Vec::new(),
            regions: Vec::new(),
            versions: HashMap::new(),
            copies: HashMap::new(),
            bytes: Entries::BYTES,
        })
    }

    pub fn is_full(&self) -> bool {
        self.entries.is_full() || self.top + REGION_BYTES > self.pages.addresses().end
    }

    pub fn next_address(&self) -> usize {
        self.top.next_multiple_of(REGION_ALIGNMENT)
    }

    /// Adds code at [`next_address`](Self::next_address), and redirects to `target` the jumps that end at these addresses.
    pub fn append(&mut self, code: &[u8], jumps: &[usize], target: usize) -> Result<(), Denied> {
        let distances: Vec<_> = jumps
            .iter()
            .map(|&end| (end - 4, distance(end, target)))
            .collect();
        let mut runs: Vec<_> = distances
            .iter()
            .map(|(at, bytes)| (*at, &bytes[..]))
            .collect();
        runs.push((self.next_address(), code));
        self.top = self.next_address() + code.len();
        self.bytes += code.len();
        self.pages.write(&runs)
    }
}
