//! Terms kept off the heap: clauses, solutions, exceptions.

use super::{Attributes, Cell, Functor, Heap, Tag, Terms};

/// Cells enough for most terms that are stored.
const SMALL_BLOCK: usize = 64;
/// Writing out a clause's shared subterms may make it 16 times as large, plus this many cells.
const MAX_EXPANSION: usize = 1 << 16;

/// A self-contained term. Its first cell is the root.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stored(Box<[Cell]>);

impl std::ops::Deref for Stored {
    type Target = Terms;

    #[inline(always)]
    fn deref(&self) -> &Terms {
        Terms::new(&self.0)
    }
}

impl Stored {
    /// A copy in which a subterm is shared if it is in the original.
    pub fn new(terms: &Terms, term: Cell, attributes: Attributes) -> Stored {
        Stored::row(terms, term).unwrap_or_else(|| {
            let mut cells = Stored::block();
            terms.copy_into(term, attributes, &mut cells, 0);
            Stored::from_block(cells)
        })
    }

    /// A copy without attributes or sharing, which is what a clause's compiled code builds too.
    /// A term that would be endless or enormous as a tree keeps its sharing.
    pub fn clause(terms: &Terms, term: Cell) -> Stored {
        Stored::row(terms, term).unwrap_or_else(|| {
            let mut cells = Stored::block();
            let has_sharing = terms.copy_into(term, Attributes::Drop, &mut cells, 0);
            if has_sharing && terms.is_acyclic(term) {
                let mut tree = Stored::block();
                if terms.copy_as_tree(term, &mut tree, 16 * cells.len() + MAX_EXPANSION) {
                    cells = tree;
                }
            }
            Stored::from_block(cells)
        })
    }

    /// A structure of atoms and small integers, such as a row of a table, needs no walk.
    #[inline]
    fn row(terms: &Terms, term: Cell) -> Option<Stored> {
        let (functor, args) = terms.compound(term)?;
        let values = args.iter().map(|&arg| terms.deref(arg));
        if functor == Functor::LIST || values.clone().any(Cell::is_pointer) {
            return None;
        }
        let mut cells = Vec::with_capacity(2 + args.len());
        cells.extend_from_slice(&[Cell::pointer(Tag::Struct, 1), functor.cell()]);
        values.for_each(|value| cells.push(value));
        Some(Stored(cells.into()))
    }

    /// An empty block, whose first cell is reserved for the root.
    fn block() -> Vec<Cell> {
        let mut cells = Vec::with_capacity(SMALL_BLOCK);
        cells.push(Cell::NIL);
        cells
    }

    fn from_block(cells: Vec<Cell>) -> Stored {
        // Shrinking a small block in place would fragment the allocator's memory, so it is copied.
        Stored(if cells.len() <= SMALL_BLOCK {
            cells.as_slice().into()
        } else {
            cells.into()
        })
    }

    #[inline(always)]
    pub fn root(&self) -> Cell {
        self.0[0]
    }

    /// Quicker than a walk, since every cell of the block belongs to the term.
    pub fn has_variables(&self) -> bool {
        let mut at = 0;
        while let Some(cell) = self.0.get(at) {
            if cell.is_var() {
                return true;
            }
            at += 1 + if cell.is_box_header() {
                cell.box_words()
            } else {
                0
            };
        }
        false
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl Heap {
    pub fn store(&self, term: Cell) -> Stored {
        Stored::new(self, term, Attributes::Keep)
    }

    /// Puts a fresh copy of a stored term on the heap.
    #[inline]
    pub fn load(&mut self, stored: &Stored) -> Cell {
        if stored.root().is_pointer() {
            self.load_block(&stored.0)
        } else {
            stored.root()
        }
    }

    /// Appends a block that [`Terms::copy_into`] filled, and returns its first cell.
    #[inline(never)]
    pub fn load_block(&mut self, block: &[Cell]) -> Cell {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn with_wide_vectors(heap: &mut Heap, block: &[Cell]) -> Cell {
                heap.append_block(block)
            }
            // SAFETY: the processor has AVX2.
            return unsafe { with_wide_vectors(self, block) };
        }
        self.append_block(block)
    }

    #[inline(always)]
    fn append_block(&mut self, block: &[Cell]) -> Cell {
        self.reserve(block.len());
        let base = self.top();
        // The loop is branch-free so that it vectorises. It garbles the raw words of boxes, which are restored afterwards.
        let mut has_box = 0;
        let room = self.cells.spare_capacity_mut();
        for (to, cell) in room[..block.len()].iter_mut().zip(block) {
            has_box |= cell.box_header_mask();
            to.write(cell.relocated(base));
        }
        // SAFETY: those cells have just been written.
        unsafe { self.cells.set_len(base + block.len()) };
        if has_box != 0 {
            self.restore_boxes(block, base);
        }
        self.cells[base]
    }

    fn restore_boxes(&mut self, block: &[Cell], base: usize) {
        let mut at = 0;
        while let Some(cell) = block.get(at) {
            at += 1;
            if cell.is_box_header() {
                let words = &block[at..at + cell.box_words()];
                self.cells[base + at..][..words.len()].copy_from_slice(words);
                at += words.len();
            }
        }
    }

    /// A copy that shares nothing with the original. A subterm that is shared within the
    /// original is shared within the copy.
    pub fn duplicate(&mut self, term: Cell) -> Cell {
        self.duplicate_with(term, Attributes::Keep)
    }

    pub(super) fn duplicate_with(&mut self, term: Cell, attributes: Attributes) -> Cell {
        let term = self.deref(term);
        if !term.is_pointer() {
            return term;
        }
        let mut block = Stored::block();
        self.copy_into(term, attributes, &mut block, 0);
        self.load_block(&block)
    }
}
