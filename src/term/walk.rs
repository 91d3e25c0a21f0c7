//! Walks over one term: its subterms, its variables, its cycles.

use super::pairs::FREE_STEPS;
use super::{Cell, Terms};
use hashbrown::HashMap;

/// A sparse set of heap addresses. A walk over a small term cannot afford a [`BitSet`](super::BitSet) as long as the heap.
#[derive(Default)]
pub struct AddressSet {
    words: HashMap<usize, u64>,
    /// A cache of the word last changed, with its index. It overrides `words`, so that neighbouring
    /// addresses need no hashing.
    latest: (usize, u64),
}

impl AddressSet {
    #[inline(always)]
    fn word_mut(&mut self, address: usize) -> &mut u64 {
        if self.latest.0 != address / 64 {
            self.move_to(address / 64);
        }
        &mut self.latest.1
    }

    fn move_to(&mut self, index: usize) {
        let word = self.words.get(&index).copied().unwrap_or(0);
        let (former, bits) = std::mem::replace(&mut self.latest, (index, word));
        if bits != 0 || !self.words.is_empty() {
            self.words.insert(former, bits);
        }
    }

    /// Whether the address is new.
    #[inline]
    pub fn insert(&mut self, address: usize) -> bool {
        let (word, bit) = (self.word_mut(address), 1 << (address % 64));
        let new = *word & bit == 0;
        *word |= bit;
        new
    }

    pub fn remove(&mut self, address: usize) {
        *self.word_mut(address) &= !(1 << (address % 64));
    }

    #[inline]
    pub fn contains(&self, address: usize) -> bool {
        let word = match self.latest {
            (index, word) if index == address / 64 => word,
            _ => self.words.get(&(address / 64)).copied().unwrap_or(0),
        };
        word >> (address % 64) & 1 == 1
    }
}

impl Terms {
    /// The dereferenced subterms, depth first from the left. A subterm that occurs several times is
    /// yielded at least once, but perhaps not once for each occurrence.
    pub fn subterms(&self, term: Cell) -> impl Iterator<Item = Cell> {
        let mut first = Some(term);
        let mut work = Vec::new();
        let mut steps = 0;
        let mut entered = AddressSet::default();
        std::iter::from_fn(move || {
            let term = self.deref(first.take().or_else(|| work.pop())?);
            if let Some((_, args)) = self.compound(term) {
                steps = FREE_STEPS.min(steps + 1);
                if steps < FREE_STEPS || entered.insert(term.address()) {
                    work.extend(args.iter().rev());
                }
            }
            Some(term)
        })
    }

    pub fn is_ground(&self, term: Cell) -> bool {
        !self.subterms(term).any(Cell::is_var)
    }

    /// The distinct variables, in order of first occurrence.
    pub fn variables(&self, term: Cell) -> Vec<Cell> {
        let mut seen = AddressSet::default();
        self.subterms(term)
            .filter(|term| term.is_var() && seen.insert(term.address()))
            .collect()
    }

    pub fn is_acyclic(&self, term: Cell) -> bool {
        let small = self.subterms(term).nth(FREE_STEPS as usize - 1).is_none();
        small || self.revisited(term, false).is_empty()
    }

    /// One compound subterm from each cycle, in order of discovery. With `shared`, also every
    /// compound subterm that occurs twice.
    pub fn revisited(&self, term: Cell, shared: bool) -> Vec<Cell> {
        enum Step {
            Enter(Cell),
            Leave(usize),
        }
        let mut found = Vec::new();
        let [mut entered, mut on_path, mut reported]: [AddressSet; 3] = Default::default();
        let mut work = vec![Step::Enter(self.deref(term))];
        while let Some(step) = work.pop() {
            let term = match step {
                Step::Enter(term) => term,
                Step::Leave(address) => {
                    on_path.remove(address);
                    continue;
                }
            };
            let Some((_, args)) = self.compound(term) else {
                continue;
            };
            let address = term.address();
            if entered.insert(address) {
                on_path.insert(address);
                work.push(Step::Leave(address));
                let args = args.iter().rev().map(|&arg| self.deref(arg));
                work.extend(args.filter(|arg| arg.is_compound()).map(Step::Enter));
            } else if (shared || on_path.contains(address)) && reported.insert(address) {
                found.push(term);
            }
        }
        found
    }
}
