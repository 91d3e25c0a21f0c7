//! The answers of one tabled call.

use super::trie::{Leaf, Trie};
use crate::program::PredId;
use crate::term::{AtomMarks, Cell, Stored, Terms};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// Its position on the completion stack.
    Incomplete(usize),
    Complete,
    /// No call finds it any more, but a choice point may still be returning its answers.
    Abolished,
}

/// What a complete incremental table was computed from.
pub struct Sources {
    pub predicates: Vec<PredId>,
    /// The program's generation when the evaluation began.
    pub generation: u64,
}

/// An answer binds the call's variables, which are its *key*, and gives a value to each moded argument.
pub struct Table {
    pub predicate: PredId,
    /// Its place in the predicate's trie of calls.
    pub(super) call: Leaf,
    /// The call's first token, which rules out most tables in a search without building their calls.
    pub(super) first_token: Option<Cell>,
    pub status: Status,
    /// Abolished while incomplete, which takes effect at completion.
    pub(super) is_doomed: bool,
    pub key_width: usize,
    /// A leaf's value is its position in `found`.
    pub(super) keys: Trie,
    /// In the order found, so that a consumer's progress is one number.
    pub(super) found: Vec<Leaf>,
    /// Every answer so far is a row of atoms and small integers, and there are no modes.
    pub(super) is_flat: bool,
    /// In a moded table, each whole answer. `None` once a better one for its key has been appended.
    pub(super) moded: Vec<Option<Stored>>,
    moded_bytes: usize,
    /// No consumer has seen an answer from this position on, so a better one may take its place.
    pub(super) unseen: usize,
    /// The consumers that have seen every answer so far.
    pub(super) idle: Vec<usize>,
    pub sources: Option<Rc<Sources>>,
    /// Its share of `Tables::bytes`.
    pub(super) counted_bytes: usize,
}

impl Table {
    pub(super) fn new(predicate: PredId, call: Leaf, position: usize, key_width: usize) -> Table {
        Table {
            predicate,
            call,
            first_token: None,
            status: Status::Incomplete(position),
            is_doomed: false,
            key_width,
            keys: Trie::default(),
            found: Vec::new(),
            is_flat: true,
            moded: Vec::new(),
            moded_bytes: 0,
            unseen: 0,
            idle: Vec::new(),
            sources: None,
            counted_bytes: 0,
        }
    }

    /// The position of the first answer from `position` on.
    #[inline]
    pub fn answer_from(&self, position: usize) -> Option<usize> {
        (position..self.found.len()).find(|&at| self.moded.get(at).is_none_or(Option::is_some))
    }

    /// As `add`, for a key of one or more atoms and small integers in a table without modes. `None` for any other key.
    #[inline(always)]
    pub(super) fn add_flat(&mut self, heap: &Terms, key: &[Cell]) -> Option<bool> {
        let key = Some(key).filter(|key| !key.is_empty())?;
        let (leaf, is_new) = self.keys.insert_constants(heap, key)?;
        if is_new {
            self.append(leaf);
        }
        Some(is_new)
    }

    /// Returns whether `found` has grown. A moded answer replaces any other with its key.
    #[inline]
    pub(super) fn add(&mut self, key: &[Cell], moded: Option<Stored>) -> bool {
        self.is_flat = false;
        let leaf = self.keys.insert(key);
        let former = self.keys.value(leaf);
        if let Some(answer) = moded {
            let worse = former.and_then(|at| self.moded.get_mut(at)?.take());
            self.moded_bytes = self.moded_bytes + answer.bytes() - worse.map_or(0, |it| it.bytes());
            if let Some(place) = former
                .filter(|&at| at >= self.unseen)
                .and_then(|at| self.moded.get_mut(at))
            {
                *place = Some(answer);
                return false;
            }
            self.moded.push(Some(answer));
        } else if former.is_some() {
            return false;
        }
        self.append(leaf);
        true
    }

    #[inline(always)]
    fn append(&mut self, leaf: Leaf) {
        self.keys.set_value(leaf, Some(self.found.len()));
        self.found.push(leaf);
    }

    pub(super) fn complete(&mut self) {
        self.status = Status::Complete;
        self.idle = Vec::new();
        self.keys.seal();
        if !self.moded.is_empty() {
            self.moded.retain(Option::is_some);
            self.moded.shrink_to_fit();
            // Only the number of answers is still needed.
            self.found.truncate(self.moded.len());
            self.keys = Trie::default();
        }
        self.found.shrink_to_fit();
    }

    /// Brings a total up to date with the table's size.
    #[inline(always)]
    pub(super) fn recount(&mut self, total: &mut usize) {
        let bytes = self.bytes();
        *total = *total + bytes - std::mem::replace(&mut self.counted_bytes, bytes);
    }

    #[inline(always)]
    fn bytes(&self) -> usize {
        size_of::<Table>()
            + self.keys.bytes()
            + size_of::<Leaf>() * self.found.capacity()
            + size_of::<Option<Stored>>() * self.moded.capacity()
            + self.moded_bytes
    }

    pub(super) fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.keys.mark_atoms(marks);
        (self.moded.iter().flatten()).for_each(|answer| marks.block(answer.cells()));
    }
}
