//! A hash index on one path, which follows every change to the clauses.

use super::{Clause, Key, Path};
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
    pub path: Path,
    keyed: HashMap<Key, Bucket>,
    /// The clauses with a variable on the path, which belong in every bucket.
    unkeyed: Ordered,
}

impl Index {
    pub fn new(path: Path, clauses: &Ordered) -> Index {
        let mut index = Index {
            path,
            keyed: HashMap::new(),
            unkeyed: Ordered::new(),
        };
        clauses.values().for_each(|clause| index.insert(clause));
        index
    }

    pub fn insert(&mut self, clause: &Rc<Clause>) {
        let entry = |clause: &Rc<Clause>| (clause.ordinal, clause.clone());
        let Some(key) = clause.key(self.path) else {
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
        let Some(key) = clause.key(self.path) else {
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
