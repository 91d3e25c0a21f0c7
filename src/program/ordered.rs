//! Clauses in the order of their ordinals. A cursor is just an ordinal, so clauses can come and go under it.
//!
//! A new clause always goes at one end, so a sorted deque will do. Removing a clause leaves a gap
//! that keeps its ordinal, and the gaps are squeezed out once they outnumber the clauses.
//!
//! Invariant: the first and the last entry are not gaps.

use super::Clause;
use std::cell::Cell;
use std::collections::VecDeque;
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Ordered {
    entries: VecDeque<Entry>,
    gaps: usize,
}

struct Entry {
    /// A copy of the clause's, so that a search need not touch the clauses.
    ordinal: i64,
    content: Content,
}

enum Content {
    Clause(Rc<Clause>),
    /// At least this many entries from here on are gaps.
    Gap(Cell<usize>),
}

impl Entry {
    #[inline]
    fn clause(&self) -> Option<&Rc<Clause>> {
        match &self.content {
            Content::Clause(clause) => Some(clause),
            Content::Gap(_) => None,
        }
    }
}

impl Ordered {
    #[inline]
    pub fn len(&self) -> usize {
        self.entries.len() - self.gaps
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Adds a clause that comes before or after all the others.
    #[inline]
    pub fn insert(&mut self, clause: Rc<Clause>) {
        let ordinal = clause.ordinal;
        let content = Content::Clause(clause);
        if (self.entries.back()).is_none_or(|last| last.ordinal < ordinal) {
            self.entries.push_back(Entry { ordinal, content });
        } else {
            debug_assert!(ordinal < self.entries[0].ordinal);
            self.entries.push_front(Entry { ordinal, content });
        }
    }

    pub fn remove(&mut self, ordinal: i64) {
        let position = self.position(ordinal);
        let last = self.entries.len().wrapping_sub(1);
        let entry = self.entries.get_mut(position);
        let Some(entry) = entry.filter(|it| it.ordinal == ordinal && it.clause().is_some()) else {
            return;
        };
        entry.content = Content::Gap(Cell::new(1));
        self.gaps += 1;
        let is_gap = |entry: &mut Entry| entry.clause().is_none();
        while position == 0 && self.entries.pop_front_if(is_gap).is_some() {
            self.gaps -= 1;
        }
        while position == last && self.entries.pop_back_if(is_gap).is_some() {
            self.gaps -= 1;
        }
        if self.entries.capacity() > 4 * self.len() + 16 || self.gaps > self.len() + 4 {
            self.squeeze();
        }
    }

    #[cold]
    fn squeeze(&mut self) {
        self.entries.retain(|entry| entry.clause().is_some());
        self.entries.shrink_to(2 * self.entries.len());
        self.gaps = 0;
    }

    pub fn get(&self, ordinal: i64) -> Option<&Rc<Clause>> {
        let entry = self.entries.get(self.position(ordinal))?;
        entry.clause().filter(|_| entry.ordinal == ordinal)
    }

    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter { list: self, at: 0 }
    }

    /// The clauses from an ordinal on.
    #[inline]
    pub fn iter_from(&self, ordinal: i64) -> Iter<'_> {
        let at = self.position(ordinal);
        Iter { list: self, at }
    }

    pub fn iter_backwards(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.entries.iter().rev().filter_map(Entry::clause)
    }

    /// The number of entries before an ordinal.
    #[inline]
    fn position(&self, ordinal: i64) -> usize {
        let Some(first) = self.entries.front().filter(|it| it.ordinal < ordinal) else {
            return 0;
        };
        // Clauses that were added in one go have consecutive ordinals.
        let guess = (ordinal - first.ordinal) as usize;
        match self.entries.get(guess) {
            Some(entry) if entry.ordinal == ordinal => guess,
            _ => self.entries.partition_point(|it| it.ordinal < ordinal),
        }
    }

    /// The position of the first clause after a gap. The gaps on the way are made to lead straight
    /// there, or a queue behind a lasting first clause would take quadratic time.
    #[inline(never)]
    fn skip_gaps(&self, start: usize) -> usize {
        let mut end = start;
        while let Content::Gap(length) = &self.entries[end].content {
            end += length.get();
        }
        let mut at = start;
        while let Content::Gap(length) = &self.entries[at].content {
            at += length.replace(end - at);
        }
        end
    }
}

pub(super) struct Iter<'a> {
    list: &'a Ordered,
    at: usize,
}

impl<'a> Iterator for Iter<'a> {
    type Item = &'a Rc<Clause>;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a Rc<Clause>> {
        loop {
            if let Some(clause) = self.list.entries.get(self.at)?.clause() {
                self.at += 1;
                return Some(clause);
            }
            self.at = self.list.skip_gaps(self.at);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::{Origin, PredId};
    use crate::term::{Cell, Heap};
    use proptest::prelude::*;
    use std::collections::BTreeSet;

    fn clause(ordinal: i64) -> Rc<Clause> {
        let source = Heap::default().store(Cell::TRUE);
        Clause::new(source, false, PredId(0), ordinal, Origin::ASSERTED).into()
    }

    proptest! {
        #[test]
        fn it_acts_as_a_sorted_set(steps in prop::collection::vec((0..7, 0..400usize), 0..400)) {
            let (mut list, mut model) = (Ordered::default(), BTreeSet::new());
            for (generation, (action, choice)) in (1..).zip(steps) {
                let chosen = model.iter().nth(choice % model.len().max(1)).copied();
                if action > 2 {
                    let ordinal = if action == 3 { -generation } else { generation };
                    list.insert(clause(ordinal));
                    model.insert(ordinal);
                } else if let Some(ordinal) = chosen {
                    list.remove(ordinal);
                    model.remove(&ordinal);
                }
                let from = choice as i64 - 100;
                let found = list.iter_from(from).map(|clause| clause.ordinal);
                prop_assert!(found.eq(model.range(from..).copied()));
                prop_assert_eq!(list.get(from).is_some(), model.contains(&from));
                prop_assert_eq!(list.len(), model.len());
                prop_assert!(list.gaps <= list.len() + 4);
            }
        }
    }

    #[test]
    fn a_run_of_gaps_is_walked_only_once() {
        let mut list = Ordered::default();
        (1..=100).for_each(|ordinal| list.insert(clause(ordinal)));
        (2..=40).for_each(|ordinal| list.remove(ordinal));
        assert_eq!(list.iter().nth(1).unwrap().ordinal, 41);
        assert!(matches!(&list.entries[1].content, Content::Gap(length) if length.get() == 39));
    }
}
