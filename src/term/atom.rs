//! Atoms: interned text. Each engine has its own table.
//!
//! The machine finds out which atoms are in use, and [`Atoms::sweep`] frees the rest. A freed
//! atom's index is given to a later one.

use super::Stack;
use super::text::{build_index, is_indexed};
use super::{BitSet, Cell, Functor, Object, Tag, Text};
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use std::cmp::Ordering;
use std::hash::BuildHasher;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

/// An index into [`Atoms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Atom(u32);

impl Atom {
    #[inline(always)]
    pub const fn index(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub const fn from_index(index: u32) -> Atom {
        Atom(index)
    }
}

/// Atoms that every table starts with, so that code can match on them.
macro_rules! known_atoms {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name),* }
        const KNOWN_TEXTS: &[&str] = &[$($text),*];
        impl Atom { $(pub const $name: Atom = Atom(Known::$name as u32);)* }
    };
}

known_atoms! {
    NIL = "[]",
    DOT = ".",
    CURLY = "{}",
    EMPTY = "",
    TRUE = "true",
    FALSE = "false",
    FAIL = "fail",
    COMMA = ",",
    SEMICOLON = ";",
    BAR = "|",
    ARROW = "->",
    SOFT_ARROW = "*->",
    NOT = "\\+",
    CUT = "!",
    NECK = ":-",
    RULE = "=>",
    QUERY = "?-",
    GRAMMAR_ARROW = "-->",
    COLON = ":",
    CALL = "call",
    EQUALS = "=",
    NOT_UNIFIABLE = "\\=",
    IDENTICAL = "==",
    NOT_IDENTICAL = "\\==",
    IS = "is",
    LESS = "<",
    GREATER = ">",
    LESS_EQUAL = "=<",
    GREATER_EQUAL = ">=",
    ARITH_EQUAL = "=:=",
    ARITH_NOT_EQUAL = "=\\=",
    TERM_LESS = "@<",
    TERM_GREATER = "@>",
    TERM_LESS_EQUAL = "@=<",
    TERM_GREATER_EQUAL = "@>=",
    MINUS = "-",
    SLASH = "/",
    DOUBLE_SLASH = "//",
    CARET = "^",
    AT = "@",
    VAR = "var",
    NONVAR = "nonvar",
    ATOM = "atom",
    NUMBER = "number",
    ATOMIC = "atomic",
    COMPOUND = "compound",
    INTEGER = "integer",
    FLOAT = "float",
    CALLABLE = "callable",
    ARG = "arg",
    FUNCTOR = "functor",
    COMPARE = "compare",
    ONCE = "once",
    NUMBERED_VAR = "$VAR",
    END_OF_FILE = "end_of_file",
    USER = "user",
    SYSTEM = "system",
    ERROR = "error",
    ATT = "att",
    LEAF = "t",
    NODE = "node",
    EMPTY_TREE = "empty",
    CALL_BODY = "$call",
    THROW = "throw",
    WAKE = "$wake",
    CLEANUP = "$cleanup",
    CATCH = "catch",
    PRIMITIVE_CATCH = "$catch",
    TRACING_CATCHER = "$tracing",
    FINDALL = "findall",
    FORALL = "forall",
    OPEN_BAG = "$open_bag",
    ADD_TO_BAG = "$add_to_bag",
    CLOSE_BAG = "$close_bag",
    DELIMIT = "$delimit",
    PRODUCE = "$produce",
    EVALUATE = "$evaluate",
    ANSWER = "ret",
}

/// The name that `compare/3` gives an order.
impl From<Ordering> for Atom {
    #[inline(always)]
    fn from(order: Ordering) -> Atom {
        match order {
            Ordering::Less => Atom::LESS,
            Ordering::Equal => Atom::EQUALS,
            Ordering::Greater => Atom::GREATER,
        }
    }
}

struct Entry {
    /// Where the text is in `Atoms::texts`.
    span: Range<usize>,
    chars: usize,
}

/// What an atom takes besides its text. The hash table's slack is counted roughly.
const OVERHEAD: usize = size_of::<Entry>() + size_of::<u128>() + 4 * size_of::<Atom>();

/// The atom table.
pub struct Atoms {
    /// In the order of `by_age`, with no gaps.
    texts: String,
    entries: Vec<Entry>,
    /// The first sixteen bytes of each, big-endian, which decide most comparisons.
    prefixes: Stack<u128>,
    /// Every atom, oldest first.
    by_age: Vec<Atom>,
    /// The indexes of freed atoms.
    free: Vec<Atom>,
    by_text: HashTable<Atom>,
    /// For the atoms whose [`Text`] has an index. It adds an eighth at most, and is not counted.
    text_indexes: HashMap<Atom, Vec<u64>>,
    /// A direct table of the atoms of one ASCII character, which lists of characters need all the time.
    by_byte: Box<[Option<Atom>; 128]>,
    hasher: DefaultHashBuilder,
    /// The atoms that stand for the host's objects. They are not in `by_text`.
    objects: HashMap<Atom, Arc<Object>>,
    by_identity: HashMap<usize, Atom>,
}

impl Default for Atoms {
    fn default() -> Atoms {
        let mut atoms = Atoms {
            texts: String::with_capacity(8192),
            entries: Vec::with_capacity(512),
            prefixes: Stack::default(),
            by_age: Vec::with_capacity(512),
            free: Vec::new(),
            by_text: HashTable::with_capacity(512),
            text_indexes: HashMap::new(),
            by_byte: Box::new([None; 128]),
            hasher: DefaultHashBuilder::default(),
            objects: HashMap::new(),
            by_identity: HashMap::new(),
        };
        for text in KNOWN_TEXTS {
            atoms.intern(text);
        }
        atoms
    }
}

impl Atoms {
    #[inline]
    pub fn intern(&mut self, text: &str) -> Atom {
        match *text.as_bytes() {
            [byte] if let Some(&Some(atom)) = self.by_byte.get(usize::from(byte)) => atom,
            _ => self.intern_by_hash(text),
        }
    }

    fn intern_by_hash(&mut self, text: &str) -> Atom {
        let hash = self.hasher.hash_one(text);
        self.find_hashed(text, hash)
            .unwrap_or_else(|| self.add(text, hash))
    }

    pub fn intern_char(&mut self, character: char) -> Atom {
        self.intern(character.encode_utf8(&mut [0; 4]))
    }

    pub fn find(&self, text: &str) -> Option<Atom> {
        self.find_hashed(text, self.hasher.hash_one(text))
    }

    #[inline(always)]
    fn find_hashed(&self, text: &str, hash: u64) -> Option<Atom> {
        let bytes = |atom| &self.texts.as_bytes()[span(&self.entries, atom)];
        let mut candidates = self.by_text.iter_hash(hash).copied();
        candidates.find(|&atom| bytes(atom) == text.as_bytes())
    }

    #[inline(never)]
    fn add(&mut self, text: &str, hash: u64) -> Atom {
        let atom = self.add_entry(text);
        let rehash = |&atom: &Atom| self.hasher.hash_one(&self.texts[span(&self.entries, atom)]);
        self.by_text.insert_unique(hash, atom, rehash);
        atom
    }

    /// The atom that stands for an object. The table keeps the object until the atom is freed.
    pub fn intern_object(&mut self, object: &Arc<Object>) -> Atom {
        if let Some(&known) = self.by_identity.get(&object.identity()) {
            return known;
        }
        let atom = self.add_entry(&object.text);
        self.by_identity.insert(object.identity(), atom);
        self.objects.insert(atom, object.clone());
        atom
    }

    pub fn object(&self, atom: Atom) -> Option<&Arc<Object>> {
        self.objects.get(&atom)
    }

    #[inline]
    pub fn object_count(&self) -> usize {
        self.objects.len()
    }

    #[inline(always)]
    fn add_entry(&mut self, text: &str) -> Atom {
        let atom = self.free.pop().unwrap_or(Atom(self.entries.len() as u32));
        if let [byte] = *text.as_bytes() {
            self.by_byte[usize::from(byte)] = Some(atom);
        }
        let mut prefix = [0; size_of::<u128>()];
        let shared = text.len().min(prefix.len());
        prefix[..shared].copy_from_slice(&text.as_bytes()[..shared]);
        let entry = Entry {
            span: self.texts.len()..self.texts.len() + text.len(),
            chars: text.chars().count(),
        };
        if is_indexed(entry.chars == text.len(), text.len()) {
            self.text_indexes.insert(atom, build_index(text));
        }
        let (index, prefix) = (atom.0 as usize, u128::from_be_bytes(prefix));
        if index == self.entries.len() {
            self.entries.push(entry);
            self.prefixes.push(prefix);
        } else {
            (self.entries[index], self.prefixes[index]) = (entry, prefix);
        }
        self.texts.push_str(text);
        self.by_age.push(atom);
        atom
    }

    #[inline]
    pub fn text(&self, atom: Atom) -> &str {
        &self.texts[span(&self.entries, atom)]
    }

    pub fn indexed_text(&self, atom: Atom) -> Text<'_> {
        let (text, chars) = (self.text(atom), self.char_count(atom));
        if is_indexed(chars == text.len(), text.len()) {
            return Text::indexed(text, &self.text_indexes[&atom]);
        }
        Text::plain(text, chars)
    }

    /// The length in code points; equal to the length in bytes for ASCII.
    pub fn char_count(&self, atom: Atom) -> usize {
        self.entries[atom.0 as usize].chars
    }

    /// Alphabetical order, by code point.
    #[inline(always)]
    pub fn compare(&self, left: Atom, right: Atom) -> Ordering {
        self.prefix(left)
            .cmp(&self.prefix(right))
            .then_with(|| self.compare_texts(left, right))
    }

    /// Where machine code finds the address of the first [`prefix`](Self::prefix).
    pub const PREFIXES_OFFSET: usize =
        std::mem::offset_of!(Atoms, prefixes) + Stack::<u128>::OFFSETS[0];

    /// Atoms with different prefixes are in the order of their prefixes.
    #[inline(always)]
    pub fn prefix(&self, atom: Atom) -> u128 {
        self.prefixes[atom.0 as usize]
    }

    #[inline(never)]
    fn compare_texts(&self, left: Atom, right: Atom) -> Ordering {
        // Only an object's atom has the text of another.
        (self.text(left), left.0).cmp(&(self.text(right), right.0))
    }

    /// Whether an atom has survived the last sweep. Ask before any atom is added.
    pub fn is_alive(&self, atom: Atom) -> bool {
        atom == Atom::EMPTY || !span(&self.entries, atom).is_empty()
    }

    pub fn len(&self) -> usize {
        self.by_age.len()
    }

    /// The memory that the table holds.
    pub fn bytes(&self) -> usize {
        self.texts.len() + self.len() * OVERHEAD
    }

    /// The memory that all but the `oldest` atoms hold.
    pub fn bytes_after(&self, oldest: usize) -> usize {
        self.texts.len() - self.text_start(oldest) + (self.len() - oldest) * OVERHEAD
    }

    /// Where the text of the atom at a position in `by_age` starts.
    fn text_start(&self, position: usize) -> usize {
        let atom = self.by_age.get(position);
        atom.map_or(self.texts.len(), |&atom| span(&self.entries, atom).start)
    }

    /// An empty set with room for every atom.
    pub fn new_marks(&self) -> AtomMarks {
        AtomMarks(BitSet::new(self.entries.len()))
    }

    /// Frees the unmarked atoms, except among the `oldest`.
    pub fn sweep(&mut self, oldest: usize, marks: &AtomMarks) {
        let is_marked = |atom: &Atom| marks.0.contains(atom.0 as usize);
        let survivors = self.by_age[oldest..].iter().copied().take_while(is_marked);
        let first_dead = oldest + survivors.count();
        let offset = self.text_start(first_dead);
        let texts = self.texts.split_off(offset);
        for atom in self.by_age.split_off(first_dead) {
            let span = &mut self.entries[atom.0 as usize].span;
            let text = &texts[span.start - offset..span.end - offset];
            if is_marked(&atom) {
                *span = self.texts.len()..self.texts.len() + text.len();
                self.texts.push_str(text);
                self.by_age.push(atom);
                continue;
            }
            *span = 0..0;
            if let [byte] = *text.as_bytes() {
                self.by_byte[usize::from(byte)] = None;
            }
            let hash = self.hasher.hash_one(text);
            if let Ok(entry) = self.by_text.find_entry(hash, |&other| other == atom) {
                entry.remove();
            }
            if let Some(object) = self.objects.remove(&atom) {
                self.by_identity.remove(&object.identity());
                // A collection cannot throw, so a panic in the host's destructor is swallowed.
                let _ = catch_unwind(AssertUnwindSafe(|| drop(object)));
            }
            self.free.push(atom);
        }
        let mut text_indexes = std::mem::take(&mut self.text_indexes);
        text_indexes.retain(|&atom, _| self.is_alive(atom));
        self.text_indexes = text_indexes;
        self.texts.shrink_to(2 * self.texts.len() + (1 << 20));
    }
}

#[inline]
fn span(entries: &[Entry], atom: Atom) -> Range<usize> {
    entries[atom.0 as usize].span.clone()
}

/// The atoms that have been found in use.
pub struct AtomMarks(BitSet);

impl AtomMarks {
    #[inline]
    pub fn atom(&mut self, atom: Atom) {
        self.0.insert(atom.0 as usize);
    }

    pub fn atoms(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        atoms.into_iter().for_each(|atom| self.atom(atom));
    }

    pub fn functors(&mut self, functors: impl IntoIterator<Item = Functor>) {
        self.atoms(functors.into_iter().map(Functor::name));
    }

    /// Marks an atom or a functor's name, and ignores any other cell.
    #[inline]
    pub fn cell(&mut self, cell: Cell) {
        if matches!(cell.tag(), Tag::Atom | Tag::Header) {
            self.atom(cell.as_functor().name());
        }
    }

    /// Marks every atom in a heap or a stored term.
    pub fn block(&mut self, cells: &[Cell]) {
        let mut at = 0;
        while let Some(&cell) = cells.get(at) {
            at += 1;
            if cell.is_box_header() {
                at += cell.box_words();
            } else {
                self.cell(cell);
            }
        }
    }

    pub fn include(&mut self, other: &AtomMarks) {
        self.0.insert_all(&other.0);
    }
}
