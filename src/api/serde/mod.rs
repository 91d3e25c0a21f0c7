//! Any `Serialize` value as a term, and any `Deserialize` value from one. `docs/serde.md` has the forms.

mod access;
mod fault;
mod read;
mod write;

use super::transfer::Unconvertible;
use super::{Answer, FromTerm, IntoTerm, Opaque, Result, Term};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The name of the term that stands for a field which `skip_serializing_if` has left out.
const SKIPPED: &str = "skipped";

/// Converts a value by its `Serialize` or `Deserialize`, wherever [`IntoTerm`] or [`FromTerm`] is wanted.
///
/// If a value cannot be serialized, the call that gives it to an engine returns the error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Serde<T>(pub T);

impl<T: Serialize> IntoTerm for Serde<T> {
    fn into_term(self) -> Term {
        let failed = |error| Opaque::new(Unconvertible(error)).into_term();
        to_term(&self.0).unwrap_or_else(failed)
    }
}

impl<T: DeserializeOwned> FromTerm for Serde<T> {
    fn from_term(term: &Term) -> Result<Serde<T>> {
        from_term(term).map(Serde)
    }
}

/// A value as a term. Structs and variants become compound terms.
///
/// # Errors
/// The value's `Serialize` fails. The message gives the path to the field.
pub fn to_term<T: Serialize + ?Sized>(value: &T) -> Result<Term> {
    Ok(value.serialize(write::Writer)?)
}

/// Reads a value from a term of the form that [`to_term`] gives it.
///
/// # Errors
/// The term has another form. The message gives the path to the field.
pub fn from_term<T: DeserializeOwned>(term: &Term) -> Result<T> {
    let read = read::Reader::new(term.clone()).seed(std::marker::PhantomData::<T>);
    Ok(read?)
}

impl Answer {
    /// Reads the whole answer into a struct or a map. The variable `UserName` fills the field `user_name`.
    ///
    /// # Errors
    /// A field has no variable, or its value has another form. The message gives the path to it.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T> {
        let read = T::deserialize(access::Bindings(self));
        Ok(read.map_err(|fault| fault.about(Term::string(self.to_string())))?)
    }
}

/// A Rust name as Prolog would spell it: `HTTPError` as `http_error`. One that starts with no capital is kept.
fn snake_case(name: &str) -> String {
    if !name.starts_with(char::is_uppercase) {
        return name.to_owned();
    }
    let (letters, mut text) = (Vec::from_iter(name.chars()), String::new());
    for (at, letter) in letters.iter().enumerate() {
        let ends_acronym = || letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        let starts_word = letter.is_uppercase()
            && (letters[..at].last()).is_some_and(|last| {
                last.is_alphanumeric() && (!last.is_uppercase() || ends_acronym())
            });
        text.extend(starts_word.then_some('_'));
        text.extend(letter.to_lowercase());
    }
    text
}
