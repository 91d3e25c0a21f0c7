//! Rust values as terms, and back.

use super::host::sealed::{Internal, Solutions};
use super::term::{CONS, NIL, Repr};
use super::{Error, Result, Term};
use crate::arguments::only_character;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

/// A Rust value that has a form as a term.
///
/// Text becomes an atom, `bool` the atom `true` or `false`, a vector, slice or array a
/// list, a tuple `A-B`, `A-B-C` and so on, a map a list of `Key-Value`, and an `Option`
/// `some(Value)` or `none`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no form as a Prolog term",
    note = "implement `IntoTerm` for it, or wrap it in `minilog::Serde` or `minilog::Opaque`"
)]
pub trait IntoTerm {
    /// The value as a term.
    fn into_term(self) -> Term;

    // `bool` and `Option` mean success or failure when a closure returns them. Rust cannot exempt
    // two types from a blanket implementation of `Reply`, so they override these instead.
    #[doc(hidden)]
    fn outputs_as_reply(_: Internal) -> usize
    where
        Self: Sized,
    {
        1
    }

    #[doc(hidden)]
    fn solutions_as_reply(self, _: Internal) -> Solutions
    where
        Self: Sized,
    {
        Solutions::One(self.into_term())
    }
}

/// A Rust value that can be read from a term.
///
/// The forms are those of [`IntoTerm`]. A `String` also takes a Prolog string, a float an
/// integer, and an `Option` a bare value, or an unbound variable as `None`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be read from a Prolog term",
    note = "use an owned type, such as `String` for `&str`",
    note = "for a type of your own, implement `FromTerm`, or wrap it in `minilog::Serde` or `minilog::Opaque`"
)]
pub trait FromTerm: Sized {
    /// The value, or the error that a built-in would raise for such an argument.
    fn from_term(term: &Term) -> Result<Self>;
}

impl IntoTerm for Term {
    #[inline]
    fn into_term(self) -> Term {
        self
    }
}

impl FromTerm for Term {
    fn from_term(term: &Term) -> Result<Term> {
        Ok(term.clone())
    }
}

impl<T: IntoTerm + Clone> IntoTerm for &T {
    fn into_term(self) -> Term {
        self.clone().into_term()
    }
}

macro_rules! integers {
    ($($type:ident)*) => {$(
        impl IntoTerm for $type {
            #[inline]
            fn into_term(self) -> Term {
                match self.to_i64() {
                    Some(value) => Term(Repr::Integer(value)),
                    None => Term(Repr::Big(Arc::new(self.into()))),
                }
            }
        }

        impl FromTerm for $type {
            #[inline]
            fn from_term(term: &Term) -> Result<$type> {
                integer(term, stringify!($type))
            }
        }
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize BigInt);

#[inline]
fn integer<T: TryFrom<i64> + TryFrom<BigInt>>(term: &Term, name: &str) -> Result<T> {
    let value = match &term.0 {
        Repr::Integer(value) => T::try_from(*value).ok(),
        Repr::Big(value) => T::try_from(BigInt::clone(value)).ok(),
        _ => return Err(Error::type_error("integer", term)),
    };
    value.ok_or_else(|| Error::formal("representation_error", [name]))
}

impl IntoTerm for f64 {
    #[inline]
    fn into_term(self) -> Term {
        Term(Repr::Float(self))
    }
}

impl FromTerm for f64 {
    fn from_term(term: &Term) -> Result<f64> {
        match &term.0 {
            Repr::Float(value) => Ok(*value),
            Repr::Integer(value) => Ok(*value as f64),
            Repr::Big(value) => (value.to_f64().filter(|value| value.is_finite()))
                .ok_or_else(|| Error::formal("representation_error", ["f64"])),
            _ => Err(Error::type_error("number", term)),
        }
    }
}

impl IntoTerm for f32 {
    fn into_term(self) -> Term {
        f64::from(self).into_term()
    }
}

impl FromTerm for f32 {
    fn from_term(term: &Term) -> Result<f32> {
        let wide = f64::from_term(term)?;
        let nearest = Some(wide as f32).filter(|it| it.is_finite() == wide.is_finite());
        nearest.ok_or_else(|| Error::formal("representation_error", ["f32"]))
    }
}

impl IntoTerm for bool {
    fn into_term(self) -> Term {
        Term::atom(if self { "true" } else { "false" })
    }

    fn outputs_as_reply(_: Internal) -> usize {
        0
    }

    fn solutions_as_reply(self, _: Internal) -> Solutions {
        Solutions::Test(self)
    }
}

impl FromTerm for bool {
    fn from_term(term: &Term) -> Result<bool> {
        let value = match &term.0 {
            Repr::Atom(name) => name.parse().ok(),
            _ => None,
        };
        value.ok_or_else(|| Error::type_error("bool", term))
    }
}

impl IntoTerm for &str {
    fn into_term(self) -> Term {
        Term::atom(self)
    }
}

impl IntoTerm for String {
    fn into_term(self) -> Term {
        Term::atom(self)
    }
}

impl FromTerm for String {
    fn from_term(term: &Term) -> Result<String> {
        match &term.0 {
            Repr::Atom(text) | Repr::String(text) => Ok(String::clone(text)),
            _ => Err(Error::type_error("text", term)),
        }
    }
}

impl IntoTerm for char {
    fn into_term(self) -> Term {
        Term::atom(self)
    }
}

impl FromTerm for char {
    fn from_term(term: &Term) -> Result<char> {
        let character = match &term.0 {
            Repr::Atom(text) | Repr::String(text) => only_character(text),
            _ => None,
        };
        character.ok_or_else(|| Error::type_error("character", term))
    }
}

impl<T: IntoTerm> IntoTerm for Option<T> {
    fn into_term(self) -> Term {
        self.map_or_else(
            || Term::atom("none"),
            |value| Term::compound("some", [value]),
        )
    }

    fn solutions_as_reply(self, _: Internal) -> Solutions {
        self.map_or(Solutions::Test(false), |value| {
            Solutions::One(value.into_term())
        })
    }
}

impl<T: FromTerm> FromTerm for Option<T> {
    fn from_term(term: &Term) -> Result<Option<T>> {
        optional(term).map(|value| value.get()).transpose()
    }
}

/// The value of `some(Value)`, nothing for `none` or a variable, and any other term itself.
pub(super) fn optional(term: &Term) -> Option<Term> {
    let is_none = term.is_var() || matches!(&term.0, Repr::Atom(name) if **name == "none");
    let value = || term.matches("some").map_or(term.clone(), |[value]| value);
    (!is_none).then(value)
}

impl<T: IntoTerm> IntoTerm for Vec<T> {
    fn into_term(self) -> Term {
        Term::list(self)
    }
}

impl<T: IntoTerm, const N: usize> IntoTerm for [T; N] {
    fn into_term(self) -> Term {
        Term::list(self)
    }
}

impl<T: IntoTerm + Clone> IntoTerm for &[T] {
    fn into_term(self) -> Term {
        Term::list(self)
    }
}

impl<T: FromTerm> FromTerm for Vec<T> {
    fn from_term(list: &Term) -> Result<Vec<T>> {
        let mut items = Vec::new();
        // Brent's cycle detection: `milestone` moves up to the current cell at each power of two.
        let (mut rest, mut milestone) = (list.clone(), list.clone());
        while let Some([head, tail]) = rest.matches(CONS) {
            items.push(head.get()?);
            rest = tail;
            if rest.is_same_node(&milestone) {
                break;
            }
            if items.len().is_power_of_two() {
                milestone = rest.clone();
            }
        }
        match &rest.0 {
            Repr::Atom(name) if **name == NIL => Ok(items),
            _ if rest.is_var() => Err(Error::type_error("list", rest)),
            _ => Err(Error::type_error("list", list)),
        }
    }
}

impl<K: IntoTerm, V: IntoTerm, S> IntoTerm for HashMap<K, V, S> {
    fn into_term(self) -> Term {
        Term::list(self)
    }
}

impl<K: IntoTerm, V: IntoTerm> IntoTerm for BTreeMap<K, V> {
    fn into_term(self) -> Term {
        Term::list(self)
    }
}

impl<K: FromTerm + Eq + Hash, V: FromTerm, S: BuildHasher + Default> FromTerm for HashMap<K, V, S> {
    fn from_term(list: &Term) -> Result<Self> {
        entries(list)?.iter().map(read_entry).collect()
    }
}

impl<K: FromTerm + Ord, V: FromTerm> FromTerm for BTreeMap<K, V> {
    fn from_term(list: &Term) -> Result<Self> {
        entries(list)?.iter().map(read_entry).collect()
    }
}

fn read_entry<K: FromTerm, V: FromTerm>((key, value): &(Term, Term)) -> Result<(K, V)> {
    Ok((key.get()?, value.get()?))
}

/// The pairs of a list of `Key-Value`. A repeated key is an error, as a map would lose a value.
pub(super) fn entries(list: &Term) -> Result<Vec<(Term, Term)>> {
    let (pairs, mut seen) = (list.get::<Vec<(Term, Term)>>()?, HashSet::new());
    match pairs.iter().find(|(key, _)| !seen.insert(key)) {
        Some((key, _)) => {
            Err(Error::domain_error("unique_key", key)
                .saying(format!("the key {key} appears twice")))
        }
        None => Ok(pairs),
    }
}

/// Fills a slice with the operands of its first item, which is `A-B-...`.
pub(super) fn operands(operands: &mut [Term]) -> Result<()> {
    for index in (1..operands.len()).rev() {
        [operands[0], operands[index]] = operands[0]
            .matches("-")
            .ok_or_else(|| Error::type_error("pair", &operands[0]))?;
    }
    Ok(())
}

macro_rules! tuples {
    ($(($($type:ident $name:ident),+))*) => {$(
        impl<A: IntoTerm, $($type: IntoTerm),+> IntoTerm for (A, $($type),+) {
            fn into_term(self) -> Term {
                let (a, $($name),+) = self;
                let join = |left, right| Term::compound("-", [left, right]);
                [$($name.into_term()),+].into_iter().fold(a.into_term(), join)
            }
        }

        impl<A: FromTerm, $($type: FromTerm),+> FromTerm for (A, $($type),+) {
            fn from_term(term: &Term) -> Result<Self> {
                let mut parts = std::array::from_fn(|_| term.clone());
                operands(&mut parts)?;
                let [a, $($name),+] = parts;
                Ok((a.get()?, $($name.get()?),+))
            }
        }
    )*};
}
tuples!((B b) (B b, C c) (B b, C c, D d) (B b, C c, D d, E e) (B b, C c, D d, E e, F f));
