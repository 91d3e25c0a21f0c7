//! Copying terms. A subterm that occurs twice in the original is one subterm in the copy too,
//! whatever the term's size, since `setarg/3` can tell.
//!
//! Remembering the copy of every subterm would be slow for large terms, most of which are trees.
//! So a walk maps only the first few subterms to their copies, and puts the rest in a visited set.
//! If it meets one of the rest again, it starts over with a full map.

use super::{AddressSet, Cell, Heap, Tag, Terms};
use hashbrown::HashMap;

/// Whether a copy of a variable has the original's attributes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Attributes {
    Keep,
    Drop,
}

/// What a walk remembers about the compound terms that it has copied.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Recall {
    /// Each occurrence gets a copy of its own.
    Nothing,
    FirstFew,
    Everything,
}

/// The walk has met a subterm whose copy it did not remember, or has passed its budget.
struct GaveUp;

const FEW: usize = 24;

/// A map from dereferenced originals to their copies, which allocates nothing for the first few.
struct Copies {
    recall: Recall,
    few: [(Cell, Cell); FEW],
    length: usize,
    /// A bit for each address in `few`, modulo 64, so that most lookups need no search.
    filter: u64,
    more: HashMap<Cell, Cell>,
    forgotten: AddressSet,
    /// Whether a compound term has been met twice.
    has_sharing: bool,
}

impl Copies {
    fn new(recall: Recall) -> Copies {
        Copies {
            recall,
            few: [(Cell::from_bits(0), Cell::from_bits(0)); FEW],
            length: 0,
            filter: 0,
            more: HashMap::new(),
            forgotten: AddressSet::default(),
            has_sharing: false,
        }
    }

    #[inline(always)]
    fn get(&mut self, original: Cell) -> Option<Cell> {
        let mut copy = None;
        if self.filter >> (original.address() % 64) & 1 == 1 {
            let entry = self.few[..self.length].iter().find(|it| it.0 == original);
            copy = entry.map(|entry| entry.1);
        }
        if copy.is_none() && !self.more.is_empty() && self.is_remembered(original) {
            copy = self.more.get(&original).copied();
        }
        self.has_sharing |= copy.is_some() && original.is_compound();
        copy
    }

    #[inline(always)]
    fn is_remembered(&self, original: Cell) -> bool {
        original.is_var() || self.recall != Recall::FirstFew
    }

    #[inline(always)]
    fn insert(&mut self, original: Cell, copy: Cell) -> Result<(), GaveUp> {
        if self.recall == Recall::Nothing && original.is_compound() {
            return Ok(());
        }
        if let Some(entry) = self.few.get_mut(self.length) {
            *entry = (original, copy);
            self.length += 1;
            self.filter |= 1 << (original.address() % 64);
        } else if self.is_remembered(original) {
            self.more.insert(original, copy);
        } else if !self.forgotten.insert(original.address()) {
            return Err(GaveUp);
        }
        Ok(())
    }
}

/// A stack of slots, which allocates nothing for the first few.
#[derive(Default)]
struct Slots {
    few: [usize; 8],
    more: Vec<usize>,
    length: usize,
}

impl Slots {
    #[inline(always)]
    fn push(&mut self, slot: usize) {
        match self.few.get_mut(self.length) {
            Some(place) => *place = slot,
            None => self.more.push(slot),
        }
        self.length += 1;
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<usize> {
        self.length = self.length.checked_sub(1)?;
        (self.few.get(self.length).copied()).or_else(|| self.more.pop())
    }
}

impl Terms {
    /// Appends a copy of `term` to the block `out`, and makes `out[slot]` stand for it.
    /// Tells whether a compound term occurs in it twice.
    #[inline]
    pub fn copy_into(
        &self,
        term: Cell,
        attributes: Attributes,
        out: &mut Vec<Cell>,
        slot: usize,
    ) -> bool {
        let (term, start) = (self.deref(term), out.len());
        // A structure of constants needs no walk.
        if term.tag() == Tag::Struct
            && let cells = &self.cells()[term.address()..self.argument_addresses(term).end]
            && cells[1..].iter().all(|&arg| !self.deref(arg).is_pointer())
        {
            out[slot] = Cell::pointer(Tag::Struct, start);
            out.extend(cells.iter().map(|&cell| self.deref(cell)));
            return false;
        }
        let mut attempt = |recall| {
            out.truncate(start);
            out[slot] = term;
            self.copy_slot(out, slot, attributes, recall, usize::MAX)
        };
        let outcome = attempt(Recall::FirstFew).or_else(|GaveUp| attempt(Recall::Everything));
        outcome.unwrap_or(true)
    }

    /// As [`copy_into`](Self::copy_into) for the first cell of `out`, with a copy for each
    /// occurrence of a compound term. False if that takes more than `budget` cells.
    pub(super) fn copy_as_tree(&self, term: Cell, out: &mut Vec<Cell>, budget: usize) -> bool {
        out[0] = term;
        (self.copy_slot(out, 0, Attributes::Drop, Recall::Nothing, budget)).is_ok()
    }

    /// Replaces `out[slot]`, a term of this block, by a copy.
    fn copy_slot(
        &self,
        out: &mut Vec<Cell>,
        slot: usize,
        attributes: Attributes,
        recall: Recall,
        budget: usize,
    ) -> Result<bool, GaveUp> {
        let mut copies = Copies::new(recall);
        // Slots that still hold a dereferenced pointer into the original.
        let mut work = Slots::default();
        out[slot] = self.deref(out[slot]);
        let mut next = out[slot].is_pointer().then_some(slot);
        while let Some(slot) = next.take().or_else(|| work.pop()) {
            let term = out[slot];
            if let Some(copy) = copies.get(term) {
                out[slot] = copy;
                continue;
            }
            let (copy, unfinished) = self.copy_outermost(term, out, slot, attributes);
            out[slot] = copy;
            copies.insert(term, copy)?;
            if out.len() > budget {
                return Err(GaveUp);
            }
            for (offset, cell) in out[unfinished..].iter_mut().enumerate().rev() {
                *cell = self.deref(*cell);
                if cell.is_pointer()
                    && let Some(later) = next.replace(unfinished + offset)
                {
                    work.push(later);
                }
            }
        }
        Ok(copies.has_sharing)
    }

    /// Copies the outermost layer. Returns the copy, and the first appended cell that may still point into the original.
    #[inline(always)]
    fn copy_outermost(
        &self,
        term: Cell,
        out: &mut Vec<Cell>,
        slot: usize,
        attributes: Attributes,
    ) -> (Cell, usize) {
        let at = out.len();
        let copy = Cell::pointer(term.tag(), at);
        let original = &self.cells()[term.address()..];
        let (length, finished) = match term.tag() {
            // The common sizes are copied in line.
            Tag::List => {
                out.extend_from_slice(&original[..2]);
                return (copy, at);
            }
            Tag::Struct if original[0].as_functor().arity() == 2 => {
                out.extend_from_slice(&original[..3]);
                return (copy, at + 1);
            }
            Tag::Struct => (1 + original[0].as_functor().arity(), 1),
            Tag::Boxed => (1 + original[0].box_words(), 1 + original[0].box_words()),
            Tag::AttVar if attributes == Attributes::Keep => {
                out.extend([copy, original[1]]);
                return (copy, at + 1);
            }
            _ => return (Cell::pointer(Tag::Var, slot), at),
        };
        out.extend_from_slice(&original[..length]);
        (copy, at + finished)
    }
}

/// Why renaming a term's variables has stopped.
enum Obstacle {
    Sharing,
    Cycle,
}

/// A compound term whose arguments are being renamed.
struct Open {
    original: Cell,
    /// The address of the argument being renamed.
    argument: usize,
    /// The original, until an argument turns out to hold a variable.
    copy: Cell,
}

/// The state of [`Heap::copy`].
struct Renaming {
    attributes: Attributes,
    copies: Copies,
    ground: AddressSet,
    /// Compound terms finished so far. The first few ground ones are cheaper to walk again than to remember.
    finished: usize,
    /// New attributed variables that still have their originals' attributes.
    attributed: Vec<Cell>,
}

impl Heap {
    /// `copy_term/2`: a copy with new variables, which shares its ground subterms with the original.
    pub fn copy(&mut self, term: Cell, attributes: Attributes) -> Cell {
        let top = self.top();
        for recall in [Recall::FirstFew, Recall::Everything] {
            let outcome = self.rename(term, attributes, recall);
            if outcome.is_err() {
                self.cells.truncate(top);
            }
            match outcome {
                Ok(copy) => return copy,
                Err(Obstacle::Sharing) => {}
                Err(Obstacle::Cycle) => break,
            }
        }
        if self.is_ground(term) {
            term
        } else {
            self.duplicate_with(term, attributes)
        }
    }

    fn rename(
        &mut self,
        term: Cell,
        attributes: Attributes,
        recall: Recall,
    ) -> Result<Cell, Obstacle> {
        let mut renaming = Renaming {
            attributes,
            copies: Copies::new(recall),
            ground: AddressSet::default(),
            finished: 0,
            attributed: Vec::new(),
        };
        let copy = self.rename_subterms(term, &mut renaming)?;
        // Attributes come last, since they often refer to enclosing terms and would look like a cycle.
        while let Some(var) = renaming.attributed.pop() {
            let place = var.address() + 1;
            self.cells[place] = self.rename_subterms(self.cells[place], &mut renaming)?;
        }
        Ok(copy)
    }

    /// Walks depth first, and copies a compound term only if one of its arguments has changed.
    fn rename_subterms(&mut self, term: Cell, state: &mut Renaming) -> Result<Cell, Obstacle> {
        let mut path: Vec<Open> = Vec::new();
        let mut next = term;
        loop {
            let mut original = self.deref(next);
            let Some(mut copy) = self.rename_at_once(original, state) else {
                // Brent's cycle test: compare with the open term at the last power of two.
                let milestone = path.len().checked_ilog2().map(|log| (1 << log) - 1);
                if milestone.is_some_and(|at| path[at].original == original) {
                    return Err(Obstacle::Cycle);
                }
                let argument = Heap::arg_address(original, 0);
                path.push(Open {
                    original,
                    argument,
                    copy: original,
                });
                next = self.cells[argument];
                continue;
            };
            loop {
                let Some(open) = path.last_mut() else {
                    return Ok(copy);
                };
                let end = self.argument_addresses(open.original).end;
                if copy != original {
                    let start = open.original.address();
                    if open.copy == open.original {
                        self.reserve(end - start);
                        open.copy = Cell::pointer(open.original.tag(), self.top());
                        self.cells.extend_from_within(start..end);
                    }
                    self.cells[open.copy.address() + open.argument - start] = copy;
                }
                open.argument += 1;
                if open.argument < end {
                    next = self.cells[open.argument];
                    break;
                }
                (original, copy) = (open.original, open.copy);
                path.pop();
                state.finished += 1;
                if copy != original {
                    (state.copies.insert(original, copy)).map_err(|GaveUp| Obstacle::Sharing)?;
                } else if state.finished > FEW {
                    state.ground.insert(original.address());
                }
            }
        }
    }

    /// The copy of a dereferenced term, unless that takes a walk over its arguments.
    #[inline(always)]
    fn rename_at_once(&mut self, term: Cell, state: &mut Renaming) -> Option<Cell> {
        if !term.is_var() && !term.is_compound() {
            return Some(term);
        }
        if let Some(copy) = state.copies.get(term) {
            return Some(copy);
        }
        if term.is_compound() {
            let is_ground = self.argument_addresses(term).is_empty()
                || state.finished > FEW && state.ground.contains(term.address());
            return is_ground.then_some(term);
        }
        let copy = if term.tag() == Tag::AttVar && state.attributes == Attributes::Keep {
            let var = self.attributed_var(self.cells[term.address() + 1]);
            state.attributed.push(var);
            var
        } else {
            self.var()
        };
        state.copies.insert(term, copy).ok().and(Some(copy))
    }
}
