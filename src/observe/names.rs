//! How predicates, clauses and opcodes are named to the user, and how the user names predicates.

use crate::compile::Op;
use crate::machine::Machine;
use crate::program::{Clause, Origin, PredId};
use crate::syntax::quote_atom;
use crate::term::Atom;
use std::fmt;

/// Where a clause starts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Source {
    /// The file's path, or the name that the text was loaded under.
    pub file: String,
    /// From 1.
    pub line: u32,
}

impl Source {
    pub(super) fn of(m: &Machine, clause: &Clause) -> Option<Source> {
        (clause.origin() != Origin::ASSERTED).then(|| Source {
            file: m.atoms.text(clause.origin().file).to_owned(),
            line: clause.origin().line,
        })
    }
}

/// The file's name without its directory, which would differ between machines, and the line.
impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = self.file.rsplit(['/', '\\']).next().unwrap_or_default();
        write!(f, "{name}:{}", self.line)
    }
}

/// `module:name/arity`, without the module for `user` and `system`.
pub fn predicate_name(m: &Machine, id: PredId) -> String {
    let predicate = &m.program[id];
    let quoted = |atom| quote_atom(m.atoms.text(atom), false);
    let (name, arity) = (quoted(predicate.functor.name()), predicate.functor.arity());
    match predicate.module {
        Atom::USER | Atom::SYSTEM => format!("{name}/{arity}"),
        module => format!("{}:{name}/{arity}", quoted(module)),
    }
}

/// The record that defines what a call goes to, or the caller's own if nothing does yet.
pub fn definition(m: &Machine, callee: PredId) -> PredId {
    let record = &m.program[callee];
    m.program
        .definition_of(record.module, record.functor)
        .unwrap_or(callee)
}

/// Whether the record belongs to a module that is built into the engine.
pub fn is_library(m: &Machine, id: PredId) -> bool {
    m.program
        .module(m.program[id].module)
        .is_some_and(|module| module.is_library)
}

/// Whether the record is one of the engine's `$` helpers.
pub fn is_internal(m: &Machine, id: PredId) -> bool {
    m.atoms.text(m.program[id].functor.name()).starts_with('$') && is_library(m, id)
}

/// The names of an opcode's parts, joined by `+`.
pub fn opcode_name(op: Op) -> String {
    let parts: Vec<_> = op.parts().iter().map(|part| part.name()).collect();
    parts.join("+")
}

/// `[module:]name[/arity]`: what is left out matches anything.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub module: Option<String>,
    pub name: String,
    pub arity: Option<usize>,
}

impl Pattern {
    /// Never fails: malformed text is taken as a name, which then matches nothing.
    pub fn parse(text: &str) -> Pattern {
        let with_arity = |(name, arity): (_, &str)| Some((name, Some(arity.parse().ok()?)));
        let (text, arity) = text
            .rsplit_once('/')
            .and_then(with_arity)
            .unwrap_or((text, None));
        let is_module = |module: &str| module.starts_with(char::is_alphabetic);
        let (module, name) = match text.split_once(':') {
            Some((module, name)) if is_module(module) => (Some(module.to_owned()), name),
            _ => (None, text),
        };
        let enclosed = |open, close| name.strip_prefix(open)?.strip_suffix(close);
        let name = enclosed('\'', '\'').or(enclosed('(', ')')).unwrap_or(name);
        Pattern {
            module,
            name: name.to_owned(),
            arity,
        }
    }

    /// Whether this matches all that the other does.
    pub fn covers(&self, other: &Pattern) -> bool {
        self.name == other.name
            && (self.module.is_none() || self.module == other.module)
            && (self.arity.is_none() || self.arity == other.arity)
    }

    pub fn matches(&self, m: &Machine, id: PredId) -> bool {
        let predicate = &m.program[id];
        let module = m.atoms.text(predicate.module);
        self.name == m.atoms.text(predicate.functor.name())
            && self.module.as_ref().is_none_or(|name| name == module)
            && self
                .arity
                .is_none_or(|arity| arity == predicate.functor.arity())
    }
}
