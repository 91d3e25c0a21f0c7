//! The visited set that makes unification and comparison terminate on cyclic terms.

use super::{AddressSet, Cell, Terms};
use hashbrown::HashMap;

/// How many compound terms a walk enters before it starts a visited set. Small terms never need one.
pub(super) const FREE_STEPS: u32 = 256;

/// How many compound terms a walk enters by native recursion before it restarts with a work list.
pub(super) const SMALL_STEPS: u32 = 64;

/// Pairs of compound terms already taken to be equal.
#[derive(Default)]
pub(super) struct SeenPairs {
    steps: u32,
    visited: Option<Box<Visited>>,
}

#[derive(Default)]
struct Visited {
    /// A term met for the first time cannot close a cycle, so a tree never reaches the union-find.
    met: AddressSet,
    /// Union-find over the terms assumed equal. It keeps the walk linear even if two cycles differ in length.
    parents: HashMap<Cell, Cell>,
}

impl SeenPairs {
    /// Queues the pairs of arguments of two terms with one functor, so that the
    /// leftmost is popped first, unless the two are known to be equal.
    #[inline]
    pub fn descend(
        &mut self,
        terms: &Terms,
        left: Cell,
        right: Cell,
        work: &mut Vec<(Cell, Cell)>,
    ) {
        if self.steps < FREE_STEPS {
            self.steps += 1;
        } else if !self.visited.get_or_insert_default().join(left, right) {
            return;
        }
        if let (Some((_, left)), Some((_, right))) = (terms.compound(left), terms.compound(right)) {
            work.extend(left.iter().copied().zip(right.iter().copied()).rev());
        }
    }
}

impl Visited {
    /// Whether the pair is new.
    fn join(&mut self, left: Cell, right: Cell) -> bool {
        if self.met.insert(left.address()) {
            return true;
        }
        let (left, right) = (self.root(left), self.root(right));
        left != right && self.parents.insert(left, right).is_none()
    }

    fn root(&mut self, mut term: Cell) -> Cell {
        while let Some(&parent) = self.parents.get(&term) {
            let Some(&grandparent) = self.parents.get(&parent) else {
                return parent;
            };
            self.parents.insert(term, grandparent);
            term = grandparent;
        }
        term
    }
}
