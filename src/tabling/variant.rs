//! Terms as sequences of tokens, which are equal exactly when the terms are variants.
//!
//! The tokens are the subterms in prefix order: a constant or a functor as its own cell, a variable as
//! its number, and a box as its header and then each half of each word as an integer.

use crate::term::{Cell, Functor, Heap, Tag, Template, Throw};
use hashbrown::HashMap;

/// Variables are found by a search up to this many, and by hashing beyond.
const FEW_VARIABLES: usize = 16;
/// A sequence that grows this long may be endless, and its term is checked for cycles.
const LONG: usize = 1 << 14;

/// Why a term cannot go in a table.
pub enum Unfit {
    Attributed,
    Cyclic,
    TooLarge,
}

impl Unfit {
    pub fn error(self, culprit: Template) -> Throw {
        match self {
            Unfit::Attributed => Throw::type_error("free_of_attvar", culprit),
            Unfit::Cyclic => Throw::type_error("acyclic_term", culprit),
            Unfit::TooLarge => Throw::out_of_memory(),
        }
    }
}

/// The buffers of the conversions, kept so that they need not be allocated each time.
#[derive(Default)]
pub struct Variant {
    pub tokens: Vec<Cell>,
    /// In order of first occurrence.
    pub variables: Vec<Cell>,
    numbers: HashMap<Cell, usize>,
    /// A stack of terms, whose top is the leftmost.
    pub terms: Vec<Cell>,
}

impl Variant {
    /// Fills `tokens` and `variables` from terms. There may be at most `room` tokens.
    #[inline]
    pub fn read(
        &mut self,
        heap: &Heap,
        terms: impl Iterator<Item = Cell>,
        room: usize,
    ) -> Result<(), Unfit> {
        self.tokens.clear();
        self.variables.clear();
        if !self.numbers.is_empty() {
            self.numbers.clear();
        }
        for term in terms {
            let term = heap.deref(term);
            if term.is_pointer() {
                self.read_term(heap, term, room)?;
            } else {
                self.tokens.push(term);
            }
        }
        Ok(())
    }

    fn read_term(&mut self, heap: &Heap, whole: Cell, room: usize) -> Result<(), Unfit> {
        let mut check_at = self.tokens.len() + LONG;
        self.terms.clear();
        self.terms.push(whole);
        while let Some(term) = self.terms.pop() {
            let term = heap.deref(term);
            if let Some((functor, args)) = heap.compound(term) {
                self.tokens.push(functor.cell());
                self.terms.extend(args.iter().rev());
            } else {
                self.read_leaf(heap, term)?;
            }
            if self.tokens.len() + self.terms.len() > check_at {
                if check_at == room {
                    return Err(Unfit::TooLarge);
                } else if !heap.is_acyclic(whole) {
                    return Err(Unfit::Cyclic);
                }
                check_at = room;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn read_leaf(&mut self, heap: &Heap, term: Cell) -> Result<(), Unfit> {
        match term.tag() {
            Tag::AttVar => return Err(Unfit::Attributed),
            Tag::Var => {
                let number = self.number(term);
                self.tokens.push(Cell::pointer(Tag::Var, number));
            }
            Tag::Boxed => {
                let (header, words) = heap.box_parts(term);
                let halves = words
                    .iter()
                    .flat_map(|&word| [word >> 32, word & 0xffff_ffff]);
                self.tokens.push(header);
                (self.tokens).extend(halves.map(|half| Cell::count(half as usize)));
            }
            _ => self.tokens.push(term),
        }
        Ok(())
    }

    fn number(&mut self, var: Cell) -> usize {
        let next = self.variables.len();
        let number = match self
            .variables
            .iter()
            .take(FEW_VARIABLES)
            .position(|&it| it == var)
        {
            Some(number) => number,
            None if next < FEW_VARIABLES => next,
            None => *self.numbers.entry(var).or_insert(next),
        };
        if number == next {
            self.variables.push(var);
        }
        number
    }

    /// Builds the terms of a sequence that is given last token first, and leaves them in `terms`.
    #[inline]
    pub fn build(&mut self, heap: &mut Heap, backwards: impl Iterator<Item = Cell>) {
        self.terms.clear();
        self.variables.clear();
        for token in backwards {
            let term = match token.tag() {
                Tag::Var => {
                    while self.variables.len() <= token.address() {
                        self.variables.push(heap.var());
                    }
                    self.variables[token.address()]
                }
                Tag::Header if token.is_box_header() => self.build_box(heap, token),
                Tag::Header => self.build_compound(heap, token.as_functor()),
                _ => token,
            };
            self.terms.push(term);
        }
    }

    #[inline]
    fn build_compound(&mut self, heap: &mut Heap, functor: Functor) -> Cell {
        let start = self.terms.len() - functor.arity();
        self.terms[start..].reverse();
        let term = heap.compound_term(functor, &self.terms[start..]);
        self.terms.truncate(start);
        term
    }

    fn build_box(&mut self, heap: &mut Heap, header: Cell) -> Cell {
        let start = self.terms.len() - 2 * header.box_words();
        let at = heap.push(&[header]);
        for halves in self.terms[start..].rchunks(2) {
            let word = (halves[1].address() as u64) << 32 | halves[0].address() as u64;
            heap.push(&[Cell::from_bits(word)]);
        }
        self.terms.truncate(start);
        Cell::pointer(Tag::Boxed, at)
    }
}
