//! Terms kept off the heap: clauses, solutions, exceptions. Every copy goes through here.

use super::pairs::FREE_STEPS;
use super::{AddressSet, Cell, Functor, Heap, Tag, Terms};
use hashbrown::HashMap;

/// Cells enough for most terms that are copied.
const SMALL_BLOCK: usize = 64;

/// Whether a copy of a variable has the original's attributes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attributes {
    Keep,
    Drop,
}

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
    pub fn new(terms: &Terms, term: Cell, attributes: Attributes) -> Stored {
        if let Some((functor, args)) = terms
            .compound(term)
            .filter(|&(functor, _)| functor != Functor::LIST)
            && args.iter().all(|&arg| !terms.deref(arg).is_pointer())
        {
            // A row of a table.
            let start = [Cell::pointer(Tag::Struct, 1), functor.cell()];
            return Stored(
                start
                    .into_iter()
                    .chain(args.iter().map(|&arg| terms.deref(arg)))
                    .collect(),
            );
        }
        let mut cells = Vec::with_capacity(SMALL_BLOCK);
        cells.push(Cell::NIL);
        terms.copy_into(term, attributes, &mut cells, 0);
        // Shrinking a small block in place would leave the allocator a sliver.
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

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl Terms {
    /// Appends a copy of `term` to the block `out`, and makes `out[slot]` stand for it.
    pub fn copy_into(&self, term: Cell, attributes: Attributes, out: &mut Vec<Cell>, slot: usize) {
        let start = out.len();
        let mut copier = Copier {
            from: self,
            out,
            attributes,
            copies: Copies::default(),
            sharing: false,
        };
        if !copier.copy(term, slot) {
            copier.out.truncate(start);
            copier.copies = Copies::default();
            copier.sharing = true;
            copier.copy(term, slot);
        }
    }
}

struct Copier<'a> {
    from: &'a Terms,
    out: &'a mut Vec<Cell>,
    attributes: Attributes,
    copies: Copies,
    /// Whether `copies` holds compound terms and boxes as well as variables.
    sharing: bool,
}

impl Copier<'_> {
    /// Without `sharing`, gives up when a large term turns out not to be a tree.
    fn copy(&mut self, term: Cell, slot: usize) -> bool {
        let mut entered = AddressSet::default();
        let mut steps = 0;
        // Slots that still hold a pointer into the original.
        let mut work = Vec::new();
        self.out[slot] = term;
        let mut next = Some(slot);
        while let Some(slot) = next.take().or_else(|| work.pop()) {
            let term = self.from.deref(self.out[slot]);
            if !term.is_pointer() {
                self.out[slot] = term;
                continue;
            }
            let remembered = self.sharing || term.is_var();
            if remembered && let Some(copy) = self.copies.get(term) {
                self.out[slot] = copy;
                continue;
            }
            let (copy, unfinished) = self.copy_outermost(term, slot);
            self.out[slot] = copy;
            if remembered {
                self.copies.insert(term, copy);
            } else {
                steps += self.out.len() - copy.address();
                if steps > 4 * FREE_STEPS as usize && !entered.insert(term.address()) {
                    return false;
                }
            }
            for slot in (unfinished..self.out.len()).rev() {
                if self.out[slot].is_pointer() {
                    work.extend(next.replace(slot));
                }
            }
        }
        true
    }

    /// The copy, and where the appended cells that may point into the original begin.
    #[inline]
    fn copy_outermost(&mut self, term: Cell, slot: usize) -> (Cell, usize) {
        let at = self.out.len();
        let copy = Cell::pointer(term.tag(), at);
        let original = &self.from.cells()[term.address()..];
        let (length, finished) = match term.tag() {
            Tag::Struct => (1 + original[0].as_functor().arity(), 1),
            Tag::List => (2, 0),
            Tag::Boxed => (1 + original[0].box_words(), 1 + original[0].box_words()),
            Tag::AttVar if self.attributes == Attributes::Keep => {
                self.out.extend([copy, original[1]]);
                return (copy, at + 1);
            }
            _ => return (Cell::pointer(Tag::Var, slot), at),
        };
        self.out.extend_from_slice(&original[..length]);
        (copy, at + finished)
    }
}

/// A map from originals to copies that allocates nothing for the first few.
struct Copies {
    few: [(Cell, Cell); 8],
    length: usize,
    more: HashMap<Cell, Cell>,
}

impl Default for Copies {
    fn default() -> Copies {
        Copies {
            few: [(Cell::NIL, Cell::NIL); 8],
            length: 0,
            more: HashMap::new(),
        }
    }
}

impl Copies {
    fn get(&self, original: Cell) -> Option<Cell> {
        let among_few = self.few[..self.length]
            .iter()
            .find(|entry| entry.0 == original);
        among_few
            .map(|entry| entry.1)
            .or_else(|| self.more.get(&original).copied())
    }

    fn insert(&mut self, original: Cell, copy: Cell) {
        if let Some(entry) = self.few.get_mut(self.length) {
            *entry = (original, copy);
            self.length += 1;
        } else {
            self.more.insert(original, copy);
        }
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
        self.reserve(block.len());
        let base = self.top();
        // With no branch, so that it runs on vectors. A box's raw words are put back afterwards.
        let mut has_box = 0;
        self.cells.extend(block.iter().map(|cell| {
            has_box |= cell.box_header_mask();
            cell.relocated(base)
        }));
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

    /// A copy with new variables that shares nothing with the original.
    pub fn copy(&mut self, term: Cell, attributes: Attributes) -> Cell {
        let term = self.deref(term);
        if !term.is_pointer() {
            return term;
        }
        let mut block = Vec::with_capacity(SMALL_BLOCK);
        block.push(Cell::NIL);
        self.copy_into(term, attributes, &mut block, 0);
        self.load_block(&block)
    }

    /// As [`copy`](Self::copy), and what is one subterm in the original is one in the copy,
    /// however small the term. Only destructive assignment can tell.
    pub fn duplicate(&mut self, term: Cell) -> Cell {
        let mut block = vec![Cell::NIL];
        let mut copier = Copier {
            from: self,
            out: &mut block,
            attributes: Attributes::Keep,
            copies: Copies::default(),
            sharing: true,
        };
        copier.copy(term, 0);
        self.load_block(&block)
    }
}
