//! Reading terms, whether they are on the heap or stored off it.

use super::text::is_indexed;
use super::{Atom, BigRef, BoxKind, Cell, Functor, Number, Tag, Text};

/// A block of cells whose pointers index the block itself.
/// Both [`Heap`](super::Heap) and [`Stored`](super::Stored) dereference to it.
#[repr(transparent)]
pub struct Terms([Cell]);

/// The outermost layer of a term.
#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    /// An unbound variable, with or without attributes.
    Var(Cell),
    Atom(Atom),
    Small(i64),
    /// An integer that does not fit a cell. It may still fit an `i64`.
    Big(BigRef<'a>),
    Float(f64),
    String(&'a str),
    /// A list cell is `Functor::LIST`. The arguments are not dereferenced.
    Compound(Functor, &'a [Cell]),
}

impl Terms {
    #[inline(always)]
    pub(super) fn new(cells: &[Cell]) -> &Terms {
        // SAFETY: `Terms` is a transparent wrapper of the slice.
        unsafe { &*(std::ptr::from_ref(cells) as *const Terms) }
    }

    #[inline(always)]
    pub fn cells(&self) -> &[Cell] {
        &self.0
    }

    /// The cell at an address, not dereferenced.
    #[inline(always)]
    pub fn cell(&self, address: usize) -> Cell {
        self.0[address]
    }

    /// Follows bindings to a value or an unbound variable.
    #[inline(always)]
    pub fn deref(&self, mut term: Cell) -> Cell {
        while term.is_var() {
            let value = self.0[term.address()];
            if value == term {
                break;
            }
            term = value;
        }
        term
    }

    #[inline]
    pub fn view(&self, term: Cell) -> View<'_> {
        let term = self.deref(term);
        if let Some(atom) = term.as_atom() {
            View::Atom(atom)
        } else if let Some(value) = term.as_small() {
            View::Small(value)
        } else if let Some((functor, args)) = self.compound(term) {
            View::Compound(functor, args)
        } else if term.is_var() {
            View::Var(term)
        } else {
            self.view_box(term)
        }
    }

    fn view_box(&self, term: Cell) -> View<'_> {
        let (header, words) = self.box_parts(term);
        match header.box_kind() {
            BoxKind::Float => View::Float(f64::from_bits(words[0])),
            BoxKind::PositiveBig => View::Big(BigRef {
                negative: false,
                limbs: words,
            }),
            BoxKind::NegativeBig => View::Big(BigRef {
                negative: true,
                limbs: words,
            }),
            BoxKind::String => {
                let bytes = match (is_indexed(header.box_is_ascii(), header.box_bytes()), words) {
                    (true, &[.., bytes]) => bytes as usize,
                    _ => header.box_bytes(),
                };
                // SAFETY: `Heap::string` filled this many bytes of the words from a `str`.
                View::String(unsafe {
                    let bytes = std::slice::from_raw_parts(words.as_ptr().cast(), bytes);
                    str::from_utf8_unchecked(bytes)
                })
            }
        }
    }

    /// The text of a string.
    pub fn string_text(&self, term: Cell) -> Option<Text<'_>> {
        let View::String(text) = self.view(term) else {
            return None;
        };
        let (header, words) = self.box_parts(self.deref(term));
        Some(match &words[text.len().div_ceil(8)..] {
            [] if header.box_is_ascii() => Text::plain(text, text.len()),
            [] => Text::plain(text, text.chars().count()),
            index => Text::indexed(text, index),
        })
    }

    /// The header and raw words of a dereferenced box. Equal parts mean equal terms.
    #[inline]
    pub fn box_parts(&self, term: Cell) -> (Cell, &[u64]) {
        let header = self.0[term.address()];
        let words = &self.0[term.address() + 1..][..header.box_words()];
        // SAFETY: `Cell` is a transparent wrapper of `u64`.
        (header, unsafe {
            std::slice::from_raw_parts(words.as_ptr().cast(), words.len())
        })
    }

    /// The functor and arguments of a structure or a list cell.
    #[inline(always)]
    pub fn compound(&self, term: Cell) -> Option<(Functor, &[Cell])> {
        let term = self.deref(term);
        let at = term.address();
        match term.tag() {
            Tag::Struct => {
                let functor = self.0[at].as_functor();
                Some((functor, &self.0[at + 1..][..functor.arity()]))
            }
            Tag::List => Some((Functor::LIST, &self.0[at..at + 2])),
            _ => None,
        }
    }

    /// Where the arguments of a dereferenced compound term are.
    #[inline(always)]
    pub fn argument_addresses(&self, term: Cell) -> std::ops::Range<usize> {
        let at = term.address();
        if term.tag() == Tag::List {
            at..at + 2
        } else {
            at + 1..at + 1 + self.0[at].as_functor().arity()
        }
    }

    /// As [`compound`](Self::compound), and an atom has no arguments.
    #[inline]
    pub fn callable(&self, term: Cell) -> Option<(Functor, &[Cell])> {
        match self.deref(term).as_atom() {
            Some(name) => Some((Functor::new(name, 0), &[])),
            None => self.compound(term),
        }
    }

    /// The dereferenced arguments of `term`, if it is `name/N`.
    #[inline(always)]
    pub fn matches<const N: usize>(&self, term: Cell, name: Atom) -> Option<[Cell; N]> {
        let (term, functor) = (self.deref(term), Functor::new(name, N));
        let first = match term.tag() {
            Tag::Struct if self.0[term.address()] == functor.cell() => term.address() + 1,
            Tag::List if functor == Functor::LIST => term.address(),
            _ => return None,
        };
        Some(std::array::from_fn(|i| self.deref(self.0[first + i])))
    }

    /// Argument `index`, from zero, of a compound term, dereferenced.
    ///
    /// # Panics
    /// If there is no such argument.
    #[inline(always)]
    pub fn arg(&self, term: Cell, index: usize) -> Cell {
        self.deref(self.compound(term).expect("a compound term").1[index])
    }

    pub fn number(&self, term: Cell) -> Option<Number> {
        match self.view(term) {
            View::Small(value) => Some(Number::Int(value)),
            View::Big(big) => Some(Number::from(big.to_bigint())),
            View::Float(value) => Some(Number::Float(value)),
            _ => None,
        }
    }

    /// Takes every `Module:` off a term; the innermost one wins.
    #[inline(always)]
    pub fn strip_module(&self, module: Atom, term: Cell) -> (Atom, Cell) {
        let term = self.deref(term);
        if term.tag() == Tag::Struct && self.0[term.address()] == Functor::COLON.cell() {
            self.strip_qualifiers(module, term)
        } else {
            (module, term)
        }
    }

    #[inline(never)]
    fn strip_qualifiers(&self, mut module: Atom, mut term: Cell) -> (Atom, Cell) {
        // The bound ends the loop on `T = m:T`.
        for _ in 0..self.0.len() {
            let Some([name, inner]) = self.matches(term, Atom::COLON) else {
                break;
            };
            let Some(name) = name.as_atom() else { break };
            (module, term) = (name, inner);
        }
        (module, term)
    }
}
