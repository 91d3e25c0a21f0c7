//! The bookkeeping that makes a walk over two terms at once end on cycles.

use super::{AddressSet, Cell, Terms};
use hashbrown::HashMap;

/// Compound terms that a walk enters before it starts keeping books.
pub(super) const FREE_STEPS: u32 = 256;

/// Compound terms that a walk enters by native recursion before it starts again with a work list.
pub(super) const SMALL_STEPS: u32 = 64;

/// Pairs of compound terms already taken to be equal.
#[derive(Default)]
pub(super) struct SeenPairs {
    steps: u32,
    books: Option<Box<Books>>,
}

#[derive(Default)]
struct Books {
    /// A term met for the first time needs no class, so trees pay only for this set.
    met: AddressSet,
    /// Union-find, which keeps the walk linear whatever the cycles' periods.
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
        } else if !self.books.get_or_insert_default().join(left, right) {
            return;
        }
        if let (Some((_, left)), Some((_, right))) = (terms.compound(left), terms.compound(right)) {
            work.extend(left.iter().copied().zip(right.iter().copied()).rev());
        }
    }
}

impl Books {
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
