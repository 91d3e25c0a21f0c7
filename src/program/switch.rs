//! A switch instruction with its table from keys to code.

use super::{CodePtr, Key};
use crate::compile::{Instr, Op};
use crate::term::{BitSet, Cell};
use hashbrown::HashMap;

/// The most keys for which a perfect hash function is sought.
const MAX_PERFECT: usize = 64;
/// The most array entries that each integer key may cost.
const MAX_SPARSENESS: usize = 8;

#[repr(C)]
pub struct Switch {
    /// First, so that the instruction's address is the switch's. Its opcode says which table is in use.
    pub instr: Instr,
    pub on_var: CodePtr,
    pub on_list: CodePtr,
    /// For a key that no clause has.
    pub on_other: CodePtr,
    pub multiplier: u64,
    pub shift: u32,
    has_list: bool,
    /// The perfect hash table. `case_of` is always within it.
    pub cases: Box<[(Key, CodePtr)]>,
    pub lowest: i64,
    /// Null where no clause has the integer.
    pub dense: Box<[CodePtr]>,
    hashed: HashMap<Key, CodePtr>,
}

/// A key that no term has.
const VACANT: Key = Key(Cell::from_bits(0));

impl Switch {
    /// A switch that sends every term to `target`.
    pub(super) fn new(register: usize, target: CodePtr) -> Switch {
        Switch {
            instr: Instr::new(Op::Switch).a(register),
            on_var: target,
            on_list: target,
            on_other: target,
            multiplier: 0,
            shift: 0,
            has_list: false,
            cases: [(VACANT, target)].into(),
            lowest: 0,
            dense: Box::default(),
            hashed: HashMap::new(),
        }
    }

    /// The keys are all different.
    pub(super) fn fill(&mut self, mut table: Vec<(Key, CodePtr)>, on_other: CodePtr) {
        self.on_other = on_other;
        let list = table.iter().position(|&(key, _)| key == Key::LIST);
        self.has_list = list.is_some();
        self.on_list = list.map_or(on_other, |at| table.swap_remove(at).1);
        if !self.fill_perfect(&table) && !self.fill_dense(&table) {
            self.instr.op = Op::SwitchHash;
            self.hashed = table.into_iter().collect();
        }
    }

    fn fill_perfect(&mut self, table: &[(Key, CodePtr)]) -> bool {
        if table.len() > MAX_PERFECT {
            return false;
        }
        let least_bits = table.len().max(2).next_power_of_two().ilog2();
        self.multiplier = 0x9e37_79b9_7f4a_7c15;
        for attempt in 0..96 {
            let bits = least_bits + (attempt / 12).min(4);
            self.shift = u64::BITS - bits;
            self.multiplier = self
                .multiplier
                .wrapping_mul(0xd134_2543_de82_ef95)
                .wrapping_add(2);
            let mut taken = BitSet::new(1 << bits);
            if (table.iter()).all(|&(key, _)| taken.insert(self.case_of(key))) {
                self.cases = vec![(VACANT, self.on_other); 1 << bits].into();
                table
                    .iter()
                    .for_each(|&(key, target)| self.cases[self.case_of(key)] = (key, target));
                return true;
            }
        }
        self.multiplier = 0;
        false
    }

    fn fill_dense(&mut self, table: &[(Key, CodePtr)]) -> bool {
        let widen = |(low, high): (i64, i64), (key, _): &(Key, _)| {
            key.0.as_small().map(|key| (low.min(key), high.max(key)))
        };
        let Some((lowest, highest)) = table.iter().try_fold((i64::MAX, i64::MIN), widen) else {
            return false;
        };
        if highest.abs_diff(lowest) > (MAX_SPARSENESS * table.len()) as u64 {
            return false;
        }
        self.instr.op = Op::SwitchDense;
        self.lowest = lowest;
        self.dense = vec![std::ptr::null(); (highest - lowest) as usize + 1].into();
        table
            .iter()
            .for_each(|&(key, target)| self.set(key, target));
        true
    }

    /// Whether the tables have been made. They then stay where they are.
    pub fn is_filled(&self) -> bool {
        self.instr.op != Op::Switch || self.cases.len() > 1
    }

    /// The keys other than a list's, if they are in a perfect hash table.
    pub fn keys(&self) -> Option<impl Iterator<Item = Key>> {
        let keys = self.cases.iter().map(|case| case.0);
        (self.instr.op == Op::Switch).then(|| keys.filter(|&key| key != VACANT))
    }

    /// The only position in `cases` where a key can be.
    #[inline(always)]
    pub fn case_of(&self, key: Key) -> usize {
        (key.0.bits().wrapping_mul(self.multiplier) >> self.shift) as usize
    }

    #[inline(always)]
    fn dense_position(&self, key: Key) -> Option<usize> {
        key.0
            .as_small()
            .map(|key| key.wrapping_sub(self.lowest) as usize)
            .filter(|&at| at < self.dense.len())
    }

    #[inline(always)]
    pub fn dense_target(&self, key: Key) -> CodePtr {
        self.dense_position(key)
            .map(|at| self.dense[at])
            .filter(|target| !target.is_null())
            .unwrap_or(self.on_other)
    }

    pub fn target(&self, key: Option<Key>) -> CodePtr {
        match (key, self.instr.op) {
            (None, _) => self.on_var,
            (Some(Key::LIST), _) => self.on_list,
            (Some(key), Op::SwitchDense) => self.dense_target(key),
            (Some(key), Op::SwitchHash) => self.hashed_target(key),
            (Some(key), _) => Some(self.cases[self.case_of(key)])
                .filter(|case| case.0 == key)
                .map_or(self.on_other, |case| case.1),
        }
    }

    #[inline(always)]
    pub fn hashed_target(&self, key: Key) -> CodePtr {
        self.hashed.get(&key).copied().unwrap_or(self.on_other)
    }

    /// Redirects every key that the table was not filled with.
    pub(super) fn redirect_others(&mut self, target: CodePtr) {
        self.on_other = target;
        if !self.has_list {
            self.on_list = target;
        }
    }

    /// Redirects a key that the table was filled with.
    pub(super) fn set(&mut self, key: Key, target: CodePtr) {
        if key == Key::LIST {
            self.on_list = target;
        } else if let Some(at) = self.dense_position(key) {
            self.dense[at] = target;
        } else if let Some(entry) = self.hashed.get_mut(&key) {
            *entry = target;
        } else {
            self.cases[self.case_of(key)] = (key, target);
        }
    }

    pub(super) fn table_bytes(&self) -> usize {
        size_of_val(&*self.cases) + size_of_val(&*self.dense) + self.hashed.allocation_size()
    }
}
