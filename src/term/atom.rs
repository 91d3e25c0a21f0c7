//! Atoms: interned text. Each engine has its own table, and never frees an entry.

use hashbrown::{DefaultHashBuilder, HashTable};

use std::cmp::Ordering;
use std::hash::BuildHasher;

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
    /// Where the text ends in `Atoms::texts`. It starts where the one before ends.
    end: usize,
    chars: usize,
}

/// The atom table.
pub struct Atoms {
    texts: String,
    entries: Vec<Entry>,
    /// The first sixteen bytes of each, big-endian, which decide most comparisons.
    prefixes: Vec<u128>,
    by_text: HashTable<Atom>,
    /// The atoms of one ASCII character, which text as a list and most operators are made of.
    by_byte: Box<[Option<Atom>; 128]>,
    hasher: DefaultHashBuilder,
}

impl Default for Atoms {
    fn default() -> Atoms {
        let mut atoms = Atoms {
            texts: String::with_capacity(8192),
            entries: Vec::with_capacity(512),
            prefixes: Vec::with_capacity(512),
            by_text: HashTable::with_capacity(512),
            by_byte: Box::new([None; 128]),
            hasher: DefaultHashBuilder::default(),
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
        let atom = Atom(self.entries.len() as u32);
        if let [byte] = *text.as_bytes() {
            self.by_byte[usize::from(byte)] = Some(atom);
        }
        let mut prefix = [0; size_of::<u128>()];
        let shared = text.len().min(prefix.len());
        prefix[..shared].copy_from_slice(&text.as_bytes()[..shared]);
        self.prefixes.push(u128::from_be_bytes(prefix));
        self.texts.push_str(text);
        self.entries.push(Entry {
            end: self.texts.len(),
            chars: text.chars().count(),
        });
        let rehash = |&atom: &Atom| self.hasher.hash_one(&self.texts[span(&self.entries, atom)]);
        self.by_text.insert_unique(hash, atom, rehash);
        atom
    }

    #[inline]
    pub fn text(&self, atom: Atom) -> &str {
        &self.texts[span(&self.entries, atom)]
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

    /// Atoms with different prefixes are in the order of their prefixes.
    #[inline(always)]
    pub fn prefix(&self, atom: Atom) -> u128 {
        self.prefixes[atom.0 as usize]
    }

    #[inline(never)]
    fn compare_texts(&self, left: Atom, right: Atom) -> Ordering {
        self.text(left).cmp(self.text(right))
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The memory that the table holds.
    pub fn bytes(&self) -> usize {
        // The hash table's slack is counted roughly.
        self.texts.len()
            + self.len() * (size_of::<Entry>() + size_of::<u128>() + 4 * size_of::<Atom>())
    }
}

#[inline]
fn span(entries: &[Entry], atom: Atom) -> std::ops::Range<usize> {
    let index = atom.0 as usize;
    index.checked_sub(1).map_or(0, |before| entries[before].end)..entries[index].end
}
