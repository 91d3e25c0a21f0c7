//! A stored clause, and the keys that indexes file it under.

use super::{CodePtr, PredId};
use crate::compile::{BUILT_IN_STAMP, Code, Instr, Op};
use crate::term::{Atom, BoxKind, Cell, Functor, Stored, Tag, Terms};
use std::cell::OnceCell;
use std::ops::Range;

/// Where a clause was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    pub file: Atom,
    pub line: u32,
}

impl Origin {
    /// The clause came from no file.
    pub const ASSERTED: Origin = Origin {
        file: Atom::EMPTY,
        line: 0,
    };
}

/// Kept to seven words, since a table may have millions of clauses.
#[repr(C)]
pub struct Clause {
    /// The entry point while the clause has no compiled code: one instruction that matches `source`.
    /// It comes first, so that the emulator can cast `P` to the clause. Its unused operands hold the
    /// predicate and the origin.
    stored_entry: Instr,
    /// `Head :- Body` for a rule, else the head alone.
    pub source: Stored,
    /// Set at the predicate's next call, unless the clause runs from its stored term.
    pub code: OnceCell<Box<Code>>,
    /// The sort key among the predicate's clauses: the generation at which the clause was added, negated by `asserta/1`.
    pub ordinal: i64,
    erased_at: std::cell::Cell<u64>,
}

impl Clause {
    #[inline]
    pub fn new(
        source: Stored,
        is_rule: bool,
        predicate: PredId,
        ordinal: i64,
        origin: Origin,
    ) -> Clause {
        let args = source
            .compound(source.root())
            .map_or(&[][..], |(_, args)| args);
        let entry = if is_rule
            || source.root().tag() == Tag::List
            || args.iter().any(|arg| arg.is_pointer())
        {
            Instr::new(Op::MatchClause).a(is_rule.into())
        } else {
            Instr::new(Op::MatchFact).a(args.len())
        };
        let origin = u64::from(origin.file.index()) << 32 | u64::from(origin.line);
        Clause {
            stored_entry: entry.bc(predicate.0).k(origin),
            source,
            code: OnceCell::new(),
            ordinal,
            erased_at: u64::MAX.into(),
        }
    }

    #[inline]
    pub fn is_rule(&self) -> bool {
        self.stored_entry.op == Op::MatchClause && self.stored_entry.a != 0
    }

    #[inline]
    pub fn predicate(&self) -> PredId {
        PredId(self.stored_entry.wide())
    }

    pub fn origin(&self) -> Origin {
        Origin {
            file: Atom::from_index((self.stored_entry.k >> 32) as u32),
            line: self.stored_entry.k as u32,
        }
    }

    /// Where a [row](Self::is_row) has its arguments: after the root and the functor.
    pub const FIRST_CONSTANT: usize = 2;

    #[inline(always)]
    pub fn first_constant(&self) -> *const Cell {
        self.source
            .cells()
            .as_ptr()
            .wrapping_add(Clause::FIRST_CONSTANT)
    }

    #[inline]
    pub fn entry(&self) -> CodePtr {
        match self.code.get() {
            Some(code) => code.instructions.as_ptr().cast(),
            None => std::ptr::from_ref(self).cast(),
        }
    }

    /// The addresses of the clause's instructions.
    pub fn code_range(&self) -> Range<CodePtr> {
        self.entry()
            ..self
                .entry()
                .wrapping_add(self.code.get().map_or(1, |code| code.instructions.len()))
    }

    pub fn instructions(&self) -> impl Iterator<Item = Instr> {
        let code = self.code.get();
        let compiled = code
            .into_iter()
            .flat_map(|code| code.instructions.iter().map(std::cell::Cell::get));
        let compiled = compiled.take_while(|instr| instr.op != Op::End);
        compiled.chain(code.is_none().then_some(self.stored_entry))
    }

    /// Whether this is a fact whose arguments are all atoms or small integers.
    #[inline]
    pub fn is_row(&self) -> bool {
        self.stored_entry.op == Op::MatchFact
    }

    /// A number unique to this clause, which code that inlines it checks. Zero if the numbers have run out.
    pub fn stamp(&self) -> u32 {
        let stamp = self.ordinal.unsigned_abs().try_into().ok();
        stamp.filter(|&it| it != BUILT_IN_STAMP).unwrap_or(0)
    }

    /// The head and body of `term`, which is this clause's source or a copy of it.
    #[inline]
    pub fn split(&self, terms: &Terms, term: Cell) -> (Cell, Cell) {
        if self.is_rule() {
            (
                terms.cell(term.address() + 1),
                terms.cell(term.address() + 2),
            )
        } else {
            (term, Cell::TRUE)
        }
    }

    /// The head's arguments, as cells of `source`.
    #[inline(always)]
    pub fn head_args(&self) -> &[Cell] {
        // A rule's head follows the root and the functor `:-`.
        let head = self.source.cell(if self.is_rule() { 2 } else { 0 });
        match head.is_compound() {
            true => &self.source.cells()[self.source.argument_addresses(head)],
            false => &[],
        }
    }

    pub fn key(&self, path: ArgumentPath) -> Option<Key> {
        path.key(&self.source, self.head_args())
    }

    /// Whether the first arguments of a call may unify with the head's, judging by their keys, and
    /// optionally by the keys of their own arguments.
    #[inline(always)]
    pub fn may_match(&self, terms: &Terms, args: &[Cell], looks_inside: bool) -> bool {
        let source = &*self.source;
        for (&own, &given) in self.head_args().iter().zip(args) {
            let agree = match compare_outermost((source, own), (terms, given)) {
                Some(agree) => agree,
                None => !looks_inside || arguments_may_match((source, own), (terms, given)),
            };
            if !agree {
                return false;
            }
        }
        true
    }

    #[inline]
    pub fn is_erased(&self) -> bool {
        self.erased_at.get() != u64::MAX
    }

    pub(super) fn erase(&self, generation: u64) {
        self.erased_at.set(generation);
    }

    /// Whether a call that began at `generation` sees this clause.
    #[inline]
    pub fn is_visible(&self, generation: u64) -> bool {
        self.ordinal.unsigned_abs() <= generation && generation < self.erased_at.get()
    }

    /// With an allowance for the allocator and for the clause's place in lists and indexes.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of::<Clause>()
            + self.source.bytes()
            + self.code.get().map_or(0, |code| code.bytes())
            + 96
    }
}

/// Whether a stored term and another may unify, or `None` if they are compound with the same functor.
#[inline(always)]
fn compare_outermost(
    (source, own): (&Terms, Cell),
    (terms, given): (&Terms, Cell),
) -> Option<bool> {
    // A stored term has no bound variables.
    if own.is_var() {
        return Some(true);
    }
    let given = terms.deref(given);
    if given.is_var() || !own.is_pointer() {
        return Some(given.is_var() || own == given);
    }
    match own.tag() {
        tag if tag != given.tag() => Some(false),
        Tag::Boxed => Some(source.box_parts(own) == terms.box_parts(given)),
        Tag::Struct if source.cell(own.address()) != terms.cell(given.address()) => Some(false),
        _ => None,
    }
}

#[inline(never)]
fn arguments_may_match((source, own): (&Terms, Cell), (terms, given): (&Terms, Cell)) -> bool {
    let (own, given) = (
        source.argument_addresses(own),
        terms.argument_addresses(terms.deref(given)),
    );
    let mut pairs = own.zip(given).take(ArgumentPath::MAX_ARGUMENTS);
    pairs.all(|(own, given)| {
        compare_outermost((source, source.cell(own)), (terms, terms.cell(given))) != Some(false)
    })
}

/// The outermost layer of a term. Terms with different keys do not unify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key(pub Cell);

impl Key {
    pub const LIST: Key = Key(Functor::LIST.cell());

    /// A constant's own cell, a compound term's functor, or a box's hash.
    #[inline(always)]
    pub fn of(terms: &Terms, term: Cell) -> Option<Key> {
        let term = terms.deref(term);
        Some(match term.tag() {
            Tag::Var | Tag::AttVar => return None,
            Tag::Struct => Key(terms.cells()[term.address()]),
            Tag::List => Key::LIST,
            Tag::Boxed => {
                let (header, words) = terms.box_parts(term);
                match words {
                    // The ends of a long integer tell it apart well enough, in constant time.
                    &[lowest, _, .., highest] if header.box_kind() != BoxKind::String => {
                        Key::hashed(header.bits(), &[lowest, highest])
                    }
                    _ => Key::hashed(header.bits(), words),
                }
            }
            Tag::Atom | Tag::Int | Tag::Header => Key(term),
        })
    }

    pub(super) fn hashed(seed: u64, words: &[u64]) -> Key {
        let hash = words.iter().copied().fold(Key::mix(0, seed), Key::mix);
        Key(Cell::pointer(Tag::Boxed, (hash >> 3) as usize))
    }

    #[inline(always)]
    pub(super) fn mix(hash: u64, word: u64) -> u64 {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    }

    /// The arity of the terms with this key.
    pub fn arity(self) -> usize {
        if self.0.tag() == Tag::Header {
            self.0.as_functor().arity()
        } else {
            0
        }
    }
}

/// A place in the head that a switch looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArgumentPath {
    pub argument: u8,
    /// An argument of that argument.
    pub inside: Option<u8>,
}

impl ArgumentPath {
    /// Arguments after these get no switch, and no index of their own.
    pub const MAX_ARGUMENTS: usize = 16;

    pub fn argument(index: usize) -> ArgumentPath {
        ArgumentPath {
            argument: index as u8,
            inside: None,
        }
    }

    /// The paths one level inside an argument whose key is `key`.
    pub fn within(self, key: Key) -> impl Iterator<Item = ArgumentPath> {
        let count = if self.inside.is_none() {
            key.arity().min(ArgumentPath::MAX_ARGUMENTS)
        } else {
            0
        };
        (0..count as u8).map(move |index| ArgumentPath {
            inside: Some(index),
            ..self
        })
    }

    /// Whether a term here with this key has arguments that no path reaches.
    pub fn hides_parts(self, key: Key) -> bool {
        key.arity() > self.within(key).count()
    }

    /// `None` where a variable is in the way. If the argument has no subterm at that place, the result
    /// is the argument's own key. That is sound, since it cannot unify with a term that has one.
    #[inline]
    pub fn key(self, terms: &Terms, args: &[Cell]) -> Option<Key> {
        let arg = args[usize::from(self.argument)];
        let inner = self
            .inside
            .and_then(|index| terms.compound(arg)?.1.get(usize::from(index)));
        Key::of(terms, *inner.unwrap_or(&arg))
    }
}
