//! Terms that the host owns.
//!
//! Compound terms live in shared, immutable graphs. Within a graph they refer to each other
//! by position, which is how a cycle is held without a leak. A graph also holds terms made
//! before it, so wrapping a term never copies it.

use super::transfer::Scratch;
use super::{Arguments, Error, FromTerm, IntoTerm, Result};
use crate::term::{MAX_ARITY, Object};
use num_bigint::BigInt;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub(super) const CONS: &str = ".";
pub(super) const NIL: &str = "[]";

/// A Prolog term that belongs to no engine. It may be cyclic and of any depth, and cloning
/// it takes constant time.
///
/// Equality is that of `==/2`. It displays as `writeq/1` would write it with the default
/// operators, and its nameless variables are numbered by appearance. It parses from
/// Prolog text with the same operators: `"f(X, 1)".parse::<Term>()`.
#[derive(Clone)]
pub struct Term(pub(super) Repr);

#[derive(Clone)]
pub(super) enum Repr {
    Named(Arc<String>),
    /// A variable: the batch that it was made in, and its number there.
    Nameless(u64, u32),
    Integer(i64),
    /// Never one that fits an `i64`.
    Big(Arc<BigInt>),
    Float(f64),
    Atom(Arc<String>),
    String(Arc<String>),
    Opaque(Arc<Object>),
    /// The position of a [`Slot::Functor`].
    Compound(Arc<Graph>, u32),
}

pub(super) enum Slot {
    /// The arguments follow. `name` is the position of an atom.
    Functor {
        name: u32,
        arity: u32,
    },
    /// A compound term of the same graph.
    Inner(u32),
    Term(Term),
}

pub(super) struct Graph(pub Vec<Slot>);

impl Graph {
    /// The name and arguments of the compound term at a position.
    pub fn node(&self, at: u32) -> (&str, &[Slot]) {
        if let Slot::Functor { name, arity } = self.0[at as usize]
            && let Slot::Term(Term(Repr::Atom(name))) = &self.0[name as usize]
        {
            return (name, &self.0[at as usize + 1..][..arity as usize]);
        }
        unreachable!("a compound term starts with its functor")
    }

    pub fn term(self: &Arc<Graph>, argument: &Slot) -> Term {
        match argument {
            Slot::Term(term) => term.clone(),
            &Slot::Inner(at) => Term(Repr::Compound(self.clone(), at)),
            Slot::Functor { .. } => unreachable!("a functor is no argument"),
        }
    }
}

impl Drop for Graph {
    /// Empties the graphs that only this one holds, so that their own drops do not recurse.
    fn drop(&mut self) {
        while let Some(slot) = self.0.pop() {
            if let Slot::Term(Term(Repr::Compound(graph, _))) = slot
                && let Some(mut graph) = Arc::into_inner(graph)
            {
                self.0.append(&mut graph.0);
            }
        }
    }
}

/// An index as a position in a graph. Only a term of more than 64 GB overflows it.
pub(super) fn position(index: usize) -> u32 {
    u32::try_from(index).expect("a term has fewer than 2^32 parts")
}

/// A number that this process has not used before.
pub(super) fn unique_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// The outermost layer of a [`Term`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum View<'a> {
    /// An unbound variable.
    Var,
    /// An integer that fits an `i64`.
    Integer(i64),
    /// Any other integer.
    BigInt(&'a BigInt),
    /// A float.
    Float(f64),
    /// An atom. The empty list is the atom `[]`.
    Atom(&'a str),
    /// A string.
    String(&'a str),
    /// A name and one or more arguments. A list cell is `'.'(Head, Tail)`.
    Compound(&'a str, Vec<Term>),
    /// A Rust object, with the text that it is written as. Read it as an [`Opaque`](crate::Opaque).
    Opaque(&'a str),
}

impl Term {
    /// An atom. An engine frees it some time after its last use.
    pub fn atom(name: impl Into<String>) -> Term {
        Term(Repr::Atom(Arc::new(name.into())))
    }

    /// A string, which an engine collects like any other term.
    pub fn string(text: impl Into<String>) -> Term {
        Term(Repr::String(Arc::new(text.into())))
    }

    /// A variable. Those with one name are one variable, but each `"_"` is a new one.
    pub fn var(name: &str) -> Term {
        Term(match name {
            "_" => Repr::Nameless(unique_number(), 0),
            _ => Repr::Named(Arc::new(name.to_owned())),
        })
    }

    /// `name(args...)`, or the atom if there are no arguments. The arguments are not copied.
    ///
    /// Give an iterator, or for mixed types a tuple: `Term::compound("f", ("a", 1))`.
    ///
    /// # Panics
    /// If there are 2<sup>28</sup> arguments or more.
    pub fn compound<Form>(name: &str, args: impl Arguments<Form>) -> Term {
        let args = args.into_argument_terms();
        let mut slots = Vec::with_capacity(2 + args.size_hint().0);
        slots.extend([Slot::Term(Term::atom(name)), Slot::Inner(0)]);
        slots.extend(args.map(Slot::Term));
        let arity = position(slots.len() - 2);
        assert!(arity as usize <= MAX_ARITY, "too many arguments");
        if arity == 0 {
            return Term::atom(name);
        }
        slots[1] = Slot::Functor { name: 0, arity };
        Term(Repr::Compound(Arc::new(Graph(slots)), 1))
    }

    /// A proper list.
    pub fn list(items: impl IntoIterator<Item: IntoTerm>) -> Term {
        let mut slots = vec![Slot::Term(Term::atom(CONS))];
        for item in items {
            let next = Slot::Inner(position(slots.len() + 3));
            let cons = Slot::Functor { name: 0, arity: 2 };
            slots.extend([cons, Slot::Term(item.into_term()), next]);
        }
        let [_, .., end] = &mut slots[..] else {
            return Term::atom(NIL);
        };
        *end = Slot::Term(Term::atom(NIL));
        Term(Repr::Compound(Arc::new(Graph(slots)), 1))
    }

    /// What kind of term this is, and its parts.
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            Repr::Named(_) | Repr::Nameless(..) => View::Var,
            Repr::Integer(value) => View::Integer(*value),
            Repr::Big(value) => View::BigInt(value),
            Repr::Float(value) => View::Float(*value),
            Repr::Atom(name) => View::Atom(name),
            Repr::String(text) => View::String(text),
            Repr::Opaque(object) => View::Opaque(&object.text),
            Repr::Compound(graph, at) => {
                let (name, args) = graph.node(*at);
                View::Compound(name, args.iter().map(|arg| graph.term(arg)).collect())
            }
        }
    }

    /// Converts the term to a Rust value.
    pub fn get<T: FromTerm>(&self) -> Result<T> {
        T::from_term(self)
    }

    /// The arguments of a compound term `name/N`. Any other term is a type error.
    pub fn unpack<const N: usize>(&self, name: &str) -> Result<[Term; N]> {
        self.matches(name)
            .ok_or_else(|| Error::type_error(&format!("{name}/{N}"), self))
    }

    pub(super) fn matches<const N: usize>(&self, name: &str) -> Option<[Term; N]> {
        let Repr::Compound(graph, at) = &self.0 else {
            return None;
        };
        let (own, args) = graph.node(*at);
        (own == name && args.len() == N).then(|| std::array::from_fn(|i| graph.term(&args[i])))
    }

    pub(super) fn is_var(&self) -> bool {
        matches!(self.0, Repr::Named(_) | Repr::Nameless(..))
    }

    /// Whether both are the very same compound term, and not merely equal.
    pub(super) fn is_same_node(&self, other: &Term) -> bool {
        matches!((&self.0, &other.0), (Repr::Compound(a, at), Repr::Compound(b, other_at))
            if Arc::ptr_eq(a, b) && at == other_at)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        match (&self.0, &other.0) {
            (Repr::Named(a), Repr::Named(b))
            | (Repr::Atom(a), Repr::Atom(b))
            | (Repr::String(a), Repr::String(b)) => a == b,
            (Repr::Nameless(a, i), Repr::Nameless(b, j)) => (a, i) == (b, j),
            (Repr::Integer(a), Repr::Integer(b)) => a == b,
            (Repr::Big(a), Repr::Big(b)) => a == b,
            (Repr::Float(a), Repr::Float(b)) => a.to_bits() == b.to_bits(),
            (Repr::Opaque(a), Repr::Opaque(b)) => a.identity() == b.identity(),
            (Repr::Compound(..), Repr::Compound(..)) => {
                self.is_same_node(other) || Scratch::default().identical(self, other)
            }
            _ => false,
        }
    }
}

impl Eq for Term {}

/// Looks at a few thousand subterms at most, outermost first, and so ends on a cyclic term.
impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        const MOST_SUBTERMS: usize = 4096;
        let (mut queue, mut next) = (vec![self.clone()], 0);
        while let Some(Term(term)) = queue.get(next).cloned() {
            next += 1;
            std::mem::discriminant(&term).hash(state);
            match term {
                Repr::Named(text) | Repr::Atom(text) | Repr::String(text) => text.hash(state),
                Repr::Nameless(batch, number) => (batch, number).hash(state),
                Repr::Integer(value) => value.hash(state),
                Repr::Big(value) => value.hash(state),
                // Inside a compound term, every NaN equals every other.
                Repr::Float(value) => (!value.is_nan()).then(|| value.to_bits()).hash(state),
                Repr::Opaque(object) => object.identity().hash(state),
                Repr::Compound(graph, at) => {
                    let (name, args) = graph.node(at);
                    (name, args.len()).hash(state);
                    let room = MOST_SUBTERMS - queue.len();
                    queue.extend(args.iter().take(room).map(|arg| graph.term(arg)));
                }
            }
        }
    }
}

/// Reads one term, with or without a full stop. Its variables keep their names.
impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Term> {
        Scratch::default().read(text)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&Scratch::default().texts([self], 1200).concat())
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
