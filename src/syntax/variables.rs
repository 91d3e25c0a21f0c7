//! The named variables of the clause being read.

use crate::term::{Cell, Heap};
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::BuildHasher;
use std::ops::Range;

#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub cell: Cell,
    pub occurrences: usize,
}

struct Entry {
    name: Range<usize>,
    cell: Cell,
    occurrences: usize,
}

/// Names are not interned, so reading `_123` and its like leaves no atoms behind.
#[derive(Default)]
pub(super) struct Variables {
    names: String,
    entries: Vec<Entry>,
    by_name: HashTable<usize>,
    hasher: DefaultHashBuilder,
}

impl Variables {
    pub fn clear(&mut self) {
        /// Clearing the table takes time in proportion to its capacity, so it shrinks after a huge clause.
        const KEPT_CAPACITY: usize = 256;
        if self.by_name.capacity() > KEPT_CAPACITY {
            *self = Variables::default();
        }
        self.names.clear();
        self.entries.clear();
        self.by_name.clear();
    }

    /// Counts an occurrence, and gives the variable.
    pub fn mention(&mut self, name: &str, heap: &mut Heap) -> Cell {
        if name == "_" {
            return heap.var();
        }
        let hash = self.hasher.hash_one(name);
        let name_of = |index: usize| &self.names[self.entries[index].name.clone()];
        if let Some(&index) = self.by_name.find(hash, |&index| name_of(index) == name) {
            self.entries[index].occurrences += 1;
            return self.entries[index].cell;
        }
        self.by_name
            .insert_unique(hash, self.entries.len(), |&index| {
                self.hasher.hash_one(name_of(index))
            });
        let (cell, start) = (heap.var(), self.names.len());
        self.names.push_str(name);
        self.entries.push(Entry {
            name: start..self.names.len(),
            cell,
            occurrences: 1,
        });
        cell
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Variable<'_>> {
        self.entries.iter().map(|entry| Variable {
            name: &self.names[entry.name.clone()],
            cell: entry.cell,
            occurrences: entry.occurrences,
        })
    }
}
