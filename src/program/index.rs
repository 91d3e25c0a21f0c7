//! A hash index on some parts of the head, which follows every change to the clauses.

use super::ordered::Ordered;
use super::shape::Shape;
use super::{Clause, Key};
use crate::term::{Cell, Terms};
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use std::rc::Rc;

enum Bucket {
    One(Rc<Clause>),
    // Boxed to keep the common bucket, of one clause, at two words.
    Many(Box<Ordered>),
}

/// The clauses that a call with some key must look at.
pub(super) enum PlainBucket<'a> {
    One(&'a Rc<Clause>),
    Many(&'a Ordered),
    NeedsMerge,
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
            unkeyed: Ordered::default(),
        };
        clauses.iter().for_each(|clause| index.insert(clause));
        index
    }

    pub fn insert(&mut self, clause: &Rc<Clause>) {
        let Some(key) = self.shape.key(&clause.source, clause.head_args()) else {
            return self.unkeyed.insert(clause.clone());
        };
        self.keyed
            .entry(key)
            .and_modify(|bucket| match bucket {
                Bucket::One(other) => {
                    let mut both = Box::<Ordered>::default();
                    both.insert(other.clone());
                    both.insert(clause.clone());
                    *bucket = Bucket::Many(both);
                }
                Bucket::Many(others) => others.insert(clause.clone()),
            })
            .or_insert_with(|| Bucket::One(clause.clone()));
    }

    pub fn remove(&mut self, clause: &Clause) {
        let Some(key) = self.shape.key(&clause.source, clause.head_args()) else {
            self.unkeyed.remove(clause.ordinal);
            return;
        };
        let Entry::Occupied(mut bucket) = self.keyed.entry(key) else {
            return;
        };
        if let Bucket::Many(clauses) = bucket.get_mut()
            && clauses.len() > 1
        {
            clauses.remove(clause.ordinal);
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

    /// Those clauses, without the merge that [`candidates`](Self::candidates) makes, if none is needed.
    #[inline]
    pub fn plain_bucket(&self, key: Key) -> PlainBucket<'_> {
        match self.keyed.get(&key) {
            None => PlainBucket::Many(&self.unkeyed),
            Some(_) if !self.unkeyed.is_empty() => PlainBucket::NeedsMerge,
            Some(Bucket::One(clause)) => PlainBucket::One(clause),
            Some(Bucket::Many(clauses)) => PlainBucket::Many(clauses),
        }
    }

    /// Those clauses, in order, from an ordinal on.
    pub fn candidates(&self, key: Key, from: i64) -> impl Iterator<Item = &Rc<Clause>> {
        let (mut one, mut many) = match self.keyed.get(&key) {
            None => (None, None),
            Some(Bucket::One(clause)) => (Some(clause).filter(|it| it.ordinal >= from), None),
            Some(Bucket::Many(clauses)) => (None, Some(clauses.iter_from(from))),
        };
        let mut unkeyed = self.unkeyed.iter_from(from).peekable();
        std::iter::from_fn(move || {
            one = one.or_else(|| many.as_mut()?.next());
            let earlier = unkeyed.next_if(|it| one.is_none_or(|keyed| it.ordinal < keyed.ordinal));
            earlier.or_else(|| one.take())
        })
    }
}
