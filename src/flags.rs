//! The Prolog flags that the engine itself consults, and the dialects that preset them.

/// A set of flag defaults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Double quotes make strings, and text built-ins take any text.
    #[default]
    Swi,
    /// Double quotes make code lists.
    Sicstus,
    /// Code lists, and strict syntax, errors and arithmetic.
    Iso,
}

/// What quoted text reads as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotes {
    Codes,
    Chars,
    Atom,
    String,
}

/// What a call to an undefined predicate does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    Error,
    Fail,
    Warning,
}

#[derive(Clone, Copy, Debug)]
pub struct Flags {
    pub dialect: Dialect,
    /// Strict ISO syntax, errors and arithmetic.
    pub iso: bool,
    pub double_quotes: Quotes,
    pub back_quotes: Quotes,
    pub char_conversion: bool,
    pub unknown: Unknown,
}

impl Flags {
    pub fn new(dialect: Dialect) -> Flags {
        Flags {
            dialect,
            iso: dialect == Dialect::Iso,
            double_quotes: if dialect == Dialect::Swi {
                Quotes::String
            } else {
                Quotes::Codes
            },
            back_quotes: Quotes::Codes,
            char_conversion: false,
            unknown: Unknown::Error,
        }
    }
}

/// The flag `max_arity` in ISO mode: low enough for a program to build a list that passes it.
pub const STRICT_MAX_ARITY: usize = (1 << 20) - 1;
