//! The 64-bit tagged word that every term is made of.
//!
//! ```text
//!                63                    32 31             4  3  2   0
//! pointer       | heap index                                  | tag |   Var, AttVar, Struct, List, Boxed
//! small integer | value, 61 bits                              | Int |
//! atom          | atom index             | 0                  | Atom |
//! functor       | atom index             | arity          | 0 | Header |
//! box header    | length in bytes, ASCII flag, kind       | 1 | Header |
//! ```
//!
//! A pointer holds a heap *index*, never a machine address, so the heap can be
//! reallocated freely and a term can be moved by adding a constant.

use super::Atom;
use std::fmt;

/// The most arguments a compound term can have.
pub const MAX_ARITY: usize = (1 << 28) - 1;

const TAG_BITS: u32 = 3;
const TAG_MASK: u64 = (1 << TAG_BITS) - 1;
/// Tells a box's header from a functor; both carry [`Tag::Header`].
const BOX_HEADER: u64 = 1 << TAG_BITS;
/// In the header of a string whose characters are one byte each.
const ASCII_STRING: u64 = 1 << 6;

/// The low three bits of a cell. The order matters: one comparison tests for a pointer, and one mask for a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Tag {
    /// Points at a variable's cell, which points at itself while unbound.
    Var,
    /// As `Var`, and the next cell holds the variable's attributes.
    AttVar,
    /// Points at a functor, which the arguments follow.
    Struct,
    /// Points at a head, which the tail follows.
    List,
    /// Points at the header of a float, big integer or string.
    Boxed,
    Atom,
    /// A functor or a box's header. Never a term by itself.
    Header,
    /// An integer of 61 bits.
    Int,
}

/// What the raw words after a box's header mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxKind {
    Float,
    /// The magnitude in 64-bit limbs, least significant first.
    PositiveBig,
    NegativeBig,
    /// UTF-8, padded with zeros, and then the index if the [`Text`](super::Text) has one.
    String,
}

/// One word of a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Cell(u64);

impl Cell {
    pub const NIL: Cell = Cell::atom(Atom::NIL);
    pub const TRUE: Cell = Cell::atom(Atom::TRUE);
    pub const FALSE: Cell = Cell::atom(Atom::FALSE);
    /// The bits of a box's header that hold its kind.
    pub const BOX_KIND_MASK: u64 = 3 << 4;
    pub const MIN_SMALL: i64 = i64::MIN >> TAG_BITS;
    pub const MAX_SMALL: i64 = i64::MAX >> TAG_BITS;

    #[inline(always)]
    pub const fn from_bits(bits: u64) -> Cell {
        Cell(bits)
    }

    #[inline(always)]
    pub const fn bits(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub const fn pointer(tag: Tag, address: usize) -> Cell {
        Cell((address as u64) << TAG_BITS | tag as u64)
    }

    #[inline(always)]
    pub const fn atom(atom: Atom) -> Cell {
        Cell((atom.index() as u64) << 32 | Tag::Atom as u64)
    }

    /// An integer known to fit; [`Heap::integer`](super::Heap::integer) takes any.
    #[inline(always)]
    pub const fn small(value: i64) -> Cell {
        debug_assert!(Cell::fits(value));
        Cell((value << TAG_BITS) as u64 | Tag::Int as u64)
    }

    /// A length or an index, which always fits.
    #[inline(always)]
    pub const fn count(count: usize) -> Cell {
        Cell::small(count as i64)
    }

    pub const fn boolean(value: bool) -> Cell {
        if value { Cell::TRUE } else { Cell::FALSE }
    }

    #[inline(always)]
    pub const fn fits(value: i64) -> bool {
        Cell::MIN_SMALL <= value && value <= Cell::MAX_SMALL
    }

    pub const fn box_header(kind: BoxKind, bytes: usize) -> Cell {
        Cell((bytes as u64) << 7 | (kind as u64) << 4 | BOX_HEADER | Tag::Header as u64)
    }

    pub const fn string_header(bytes: usize, is_ascii: bool) -> Cell {
        let ascii = if is_ascii { ASCII_STRING } else { 0 };
        Cell(Cell::box_header(BoxKind::String, bytes).0 | ascii)
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        // SAFETY: `Tag` has a variant for each value of three bits.
        unsafe { std::mem::transmute::<u8, Tag>((self.0 & TAG_MASK) as u8) }
    }

    /// Whether this points at a variable's cell. After dereferencing, that means the term is unbound.
    #[inline(always)]
    pub const fn is_var(self) -> bool {
        self.0 & (TAG_MASK - 1) == 0
    }

    #[inline(always)]
    pub const fn is_pointer(self) -> bool {
        self.0 & TAG_MASK <= Tag::Boxed as u64
    }

    #[inline(always)]
    pub const fn is_compound(self) -> bool {
        matches!(self.tag(), Tag::Struct | Tag::List)
    }

    /// The heap index that a pointer holds.
    #[inline(always)]
    pub const fn address(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    /// Adds `cells` to a pointer's address, and leaves any other cell unchanged. Branch-free.
    #[inline(always)]
    pub const fn relocated(self, cells: usize) -> Cell {
        let is_other = ((self.0 & TAG_MASK) + (TAG_MASK - Tag::Boxed as u64)) >> TAG_BITS;
        Cell(
            self.0
                .wrapping_add((cells as u64) << TAG_BITS & is_other.wrapping_sub(1)),
        )
    }

    /// One if this is a box header, otherwise zero. Branch-free.
    #[inline(always)]
    pub const fn box_header_mask(self) -> u64 {
        (self.0 & (BOX_HEADER | TAG_MASK) ^ (BOX_HEADER | Tag::Header as u64)).wrapping_sub(1) >> 63
    }

    #[inline(always)]
    pub const fn as_atom(self) -> Option<Atom> {
        match self.tag() {
            Tag::Atom => Some(Atom::from_index((self.0 >> 32) as u32)),
            _ => None,
        }
    }

    #[inline(always)]
    pub const fn as_small(self) -> Option<i64> {
        match self.tag() {
            Tag::Int => Some(self.0 as i64 >> TAG_BITS),
            _ => None,
        }
    }

    /// Reads a cell known to be a functor.
    #[inline(always)]
    pub const fn as_functor(self) -> Functor {
        Functor(self.0)
    }

    #[inline(always)]
    pub const fn is_box_header(self) -> bool {
        self.0 & (BOX_HEADER | TAG_MASK) == BOX_HEADER | Tag::Header as u64
    }

    pub const fn box_kind(self) -> BoxKind {
        match (self.0 & Cell::BOX_KIND_MASK) >> 4 {
            0 => BoxKind::Float,
            1 => BoxKind::PositiveBig,
            2 => BoxKind::NegativeBig,
            _ => BoxKind::String,
        }
    }

    pub const fn box_bytes(self) -> usize {
        (self.0 >> 7) as usize
    }

    pub const fn box_is_ascii(self) -> bool {
        self.0 & ASCII_STRING != 0
    }

    /// How many raw words follow this box header.
    pub const fn box_words(self) -> usize {
        self.box_bytes().div_ceil(8)
    }
}

impl From<Atom> for Cell {
    fn from(atom: Atom) -> Cell {
        Cell::atom(atom)
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.tag() {
            Tag::Int => write!(f, "{}", self.0 as i64 >> TAG_BITS),
            Tag::Atom | Tag::Header => write!(f, "{:?}({:#x})", self.tag(), self.0),
            pointer => write!(f, "{pointer:?}@{}", self.address()),
        }
    }
}

/// A name with an arity, packed as the cell that heads a structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Functor(u64);

impl Functor {
    pub const LIST: Functor = Functor::new(Atom::DOT, 2);
    pub const COLON: Functor = Functor::new(Atom::COLON, 2);

    #[inline(always)]
    pub const fn new(name: Atom, arity: usize) -> Functor {
        debug_assert!(arity <= MAX_ARITY);
        Functor((name.index() as u64) << 32 | (arity as u64) << 4 | Tag::Header as u64)
    }

    #[inline(always)]
    pub const fn name(self) -> Atom {
        Atom::from_index((self.0 >> 32) as u32)
    }

    #[inline(always)]
    pub const fn arity(self) -> usize {
        (self.0 as u32 >> 4) as usize
    }

    #[inline(always)]
    pub const fn cell(self) -> Cell {
        Cell(self.0)
    }
}
