//! Rust objects that pass through Prolog unconverted.

use super::term::Repr;
use super::{Error, FromTerm, IntoTerm, Result, Term};
use crate::term::Object;
use std::any::{Any, type_name};
use std::ops::Deref;
use std::sync::Arc;

/// A shared Rust object as a term. Prolog can pass it on, store it and compare it, but can neither
/// look inside it nor make one. It is dropped once neither the host nor an engine refers to it.
///
/// ```
/// use minilog::{Engine, Opaque};
/// use std::collections::HashSet;
///
/// let mut engine = Engine::new();
/// engine.register("in_set", |set: Opaque<HashSet<i64>>, n: i64| set.contains(&n))?;
/// let primes = Opaque::new(HashSet::from([2_i64, 3, 5]));
/// assert!(engine.query("in_set(Set, 3)")?.bind("Set", &primes)?.first()?.is_some());
/// # Ok::<(), minilog::Error>(())
/// ```
#[derive(Debug)]
pub struct Opaque<T>(Arc<T>);

impl<T> Opaque<T> {
    /// Wraps an object. One that must change needs a `Mutex` or the like inside.
    pub fn new(object: T) -> Opaque<T> {
        Opaque(Arc::new(object))
    }
}

impl<T> Clone for Opaque<T> {
    fn clone(&self) -> Opaque<T> {
        Opaque(self.0.clone())
    }
}

impl<T> Deref for Opaque<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// The same object gives the same term, however often it is wrapped.
impl<T> From<Arc<T>> for Opaque<T> {
    fn from(object: Arc<T>) -> Opaque<T> {
        Opaque(object)
    }
}

impl<T> From<Opaque<T>> for Arc<T> {
    fn from(opaque: Opaque<T>) -> Arc<T> {
        opaque.0
    }
}

impl<T: Any + Send + Sync> IntoTerm for Opaque<T> {
    fn into_term(self) -> Term {
        Term(Repr::Opaque(Object::new(&short_name::<T>(), self.0)))
    }
}

impl<T: Any + Send + Sync> FromTerm for Opaque<T> {
    fn from_term(term: &Term) -> Result<Opaque<T>> {
        let object = match &term.0 {
            Repr::Opaque(object) => object.downcast(),
            _ => None,
        };
        (object.map(Opaque)).ok_or_else(|| Error::type_error(&short_name::<T>(), term))
    }
}

/// A type's name without paths: `Mutex<File>`.
fn short_name<T>() -> String {
    let mut parts: Vec<&str> = type_name::<T>().split("::").collect();
    let last = parts.pop();
    let before_path = |part| str::trim_end_matches(part, |c: char| c.is_alphanumeric() || c == '_');
    parts.into_iter().map(before_path).chain(last).collect()
}
