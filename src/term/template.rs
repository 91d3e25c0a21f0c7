//! Descriptions of small terms, such as errors, for code that has no heap or atom table to build them in.

use super::{Atom, Atoms, Cell, Functor, Heap};
use std::borrow::Cow;

/// A term to be built. Its nesting is written in Rust source, so it is shallow.
#[derive(Clone, Debug)]
pub enum Template {
    Var,
    Term(Cell),
    Integer(i64),
    Atom(Cow<'static, str>),
    String(String),
    Compound(&'static str, Vec<Template>),
    List(Vec<Template>),
}

impl Template {
    pub fn compound<const N: usize>(name: &'static str, args: [Template; N]) -> Template {
        Template::Compound(name, args.into())
    }

    /// `Module:Name/Arity`, without the module for `user` and `system`.
    pub fn predicate(module: Atom, functor: Functor) -> Template {
        match module {
            Atom::USER | Atom::SYSTEM => functor.into(),
            _ => Template::compound(":", [module.into(), functor.into()]),
        }
    }

    pub fn build(&self, heap: &mut Heap, atoms: &mut Atoms) -> Cell {
        let mut build_all = |parts: &[Template]| -> Vec<Cell> {
            parts.iter().map(|part| part.build(heap, atoms)).collect()
        };
        match self {
            Template::Var => heap.var(),
            Template::Term(term) => *term,
            Template::Integer(value) => heap.integer(*value),
            Template::Atom(text) => atoms.intern(text).into(),
            Template::String(text) => heap.string(text),
            Template::Compound(name, args) => {
                let args = build_all(args);
                heap.structure(atoms.intern(name), &args)
            }
            Template::List(items) => {
                let items = build_all(items);
                heap.list(items)
            }
        }
    }
}

impl From<Cell> for Template {
    fn from(term: Cell) -> Template {
        Template::Term(term)
    }
}

impl From<Atom> for Template {
    fn from(atom: Atom) -> Template {
        Template::Term(atom.into())
    }
}

/// `Name/Arity`.
impl From<Functor> for Template {
    fn from(functor: Functor) -> Template {
        Template::compound(
            "/",
            [functor.name().into(), Cell::count(functor.arity()).into()],
        )
    }
}

impl From<i64> for Template {
    fn from(value: i64) -> Template {
        Template::Integer(value)
    }
}

/// An atom.
impl From<&'static str> for Template {
    fn from(text: &'static str) -> Template {
        Template::Atom(text.into())
    }
}

/// An atom.
impl From<String> for Template {
    fn from(text: String) -> Template {
        Template::Atom(text.into())
    }
}
