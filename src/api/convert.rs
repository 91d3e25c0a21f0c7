//! Rust values as terms, and back.

use super::term::{CONS, NIL, Repr};
use super::{Error, Result, Term};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::sync::Arc;

/// A Rust value that has a form as a term.
///
/// Text becomes an atom, `bool` the atom `true` or `false`, a vector, slice or array a
/// list, and a tuple `A-B`, `A-B-C` and so on.
pub trait IntoTerm {
    /// The value as a term.
    fn into_term(self) -> Term;
}

/// A Rust value that can be read from a term.
///
/// The forms are those of [`IntoTerm`]. A `String` also takes a Prolog string, and an `f64`
/// an integer.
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

impl IntoTerm for bool {
    fn into_term(self) -> Term {
        Term::atom(if self { "true" } else { "false" })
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

/// The operands of `A-B-...`.
fn operands<const N: usize>(term: &Term) -> Result<[Term; N]> {
    let mut operands: [Term; N] = std::array::from_fn(|_| term.clone());
    for index in (1..N).rev() {
        [operands[0], operands[index]] = operands[0]
            .matches("-")
            .ok_or_else(|| Error::type_error("pair", &operands[0]))?;
    }
    Ok(operands)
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
                let [a, $($name),+] = operands(term)?;
                Ok((a.get()?, $($name.get()?),+))
            }
        }
    )*};
}
tuples!((B b) (B b, C c) (B b, C c, D d) (B b, C c, D d, E e) (B b, C c, D d, E e, F f));
