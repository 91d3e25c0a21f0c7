//! A hash index on some parts of the head, which follows every change to the clauses.

use super::shape::Shape;
use super::{Clause, Key};
use crate::term::{Cell, Terms};
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use std::collections::BTreeMap;
use std::rc::Rc;

/// Clauses by ordinal. A cursor is just an ordinal, so clauses can come and go under it.
pub(super) type Ordered = BTreeMap<i64, Rc<Clause>>;

enum Bucket {
    One(Rc<Clause>),
    // Boxed to keep the common bucket, of one clause, at two words.
    #[allow(clippy::box_collection)]
    Many(Box<Ordered>),
}

pub(super) struct Index {
    /// Tells the index from every other that the predicate has had.
    pub number: u32,
    pub shape: Shape,
    keyed: HashMap<Key, Bucket>,
    /// The clauses with a variable in those parts, which belong in every bucket.
    unkeyed: Ordered,
}

impl Index {
    pub fn new(number: u32, shape: Shape, clauses: &Ordered) -> Index {
        let mut index = Index {
            number,
            shape,
            keyed: HashMap::new(),
            unkeyed: Ordered::new(),
        };
        clauses.values().for_each(|clause| index.insert(clause));
        index
    }

    pub fn insert(&mut self, clause: &Rc<Clause>) {
        let entry = |clause: &Rc<Clause>| (clause.ordinal, clause.clone());
        let Some(key) = self.shape.key(&clause.source, clause.head_args()) else {
            return self.unkeyed.extend([entry(clause)]);
        };
        self.keyed
            .entry(key)
            .and_modify(|bucket| match bucket {
                Bucket::One(other) => {
                    *bucket = Bucket::Many(Box::new([entry(other), entry(clause)].into()))
                }
                Bucket::Many(others) => others.extend([entry(clause)]),
            })
            .or_insert_with(|| Bucket::One(clause.clone()));
    }

    pub fn remove(&mut self, clause: &Clause) {
        let Some(key) = self.shape.key(&clause.source, clause.head_args()) else {
            self.unkeyed.remove(&clause.ordinal);
            return;
        };
        let Entry::Occupied(mut bucket) = self.keyed.entry(key) else {
            return;
        };
        if let Bucket::Many(clauses) = bucket.get_mut()
            && clauses.len() > 1
        {
            clauses.remove(&clause.ordinal);
        } else {
            bucket.remove();
        }
    }

    /// Replaces the best bucket so far, with its count of candidates, if this index has a smaller one for the call.
    #[inline]
    pub fn narrow(&self, best: &mut (usize, Option<(u32, Key)>), terms: &Terms, args: &[Cell]) {
        if let Some(key) = self.shape.key(terms, args)
            && let count = self.count(key)
            && count < best.0
        {
            *best = (count, Some((self.number, key)));
        }
    }

    /// How many clauses a call with this key must look at.
    pub fn count(&self, key: Key) -> usize {
        self.unkeyed.len()
            + match self.keyed.get(&key) {
                None => 0,
                Some(Bucket::One(_)) => 1,
                Some(Bucket::Many(clauses)) => clauses.len(),
            }
    }

    /// The common case of [`candidates`](Self::candidates), or `None` if there may be several.
    #[inline]
    pub fn at_most_one(&self, key: Key) -> Option<Option<&Rc<Clause>>> {
        match self.keyed.get(&key) {
            _ if !self.unkeyed.is_empty() => None,
            None => Some(None),
            Some(Bucket::One(clause)) => Some(Some(clause)),
            Some(Bucket::Many(_)) => None,
        }
    }

    /// Those clauses, in order, from an ordinal on.
    pub fn candidates(&self, key: Key, from: i64) -> impl Iterator<Item = &Rc<Clause>> {
        let (mut one, mut many) = match self.keyed.get(&key) {
            None => (None, Default::default()),
            Some(Bucket::One(clause)) => (
                Some(clause).filter(|clause| clause.ordinal >= from),
                Default::default(),
            ),
            Some(Bucket::Many(clauses)) => (None, clauses.range(from..)),
        };
        let mut unkeyed = self.unkeyed.range(from..).peekable();
        std::iter::from_fn(move || {
            one = one.or_else(|| many.next().map(|(_, clause)| clause));
            let earlier =
                unkeyed.next_if(|&(&ordinal, _)| one.is_none_or(|keyed| ordinal < keyed.ordinal));
            earlier.map(|(_, clause)| clause).or_else(|| one.take())
        })
    }
}
