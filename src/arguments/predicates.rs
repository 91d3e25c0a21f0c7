//! Arguments that name predicates, and which predicates a program may define or change.
//!
//! ISO's built-ins mean the same in every module, which lets the compiler do them in line.
//! Any other built-in or library predicate can be replaced by a module's own definition.

use crate::compile::MAX_PREDICATE_ARITY;
use crate::machine::Machine;
use crate::program::{Definition, PredId};
use crate::term::{Atom, Cell, Functor, Template, Throw};

fn is_iso(name: &str, arity: usize) -> bool {
    match name {
        "!" | "true" | "fail" | "false" | "repeat" => arity == 0,
        "halt" | "nl" | "flush_output" | "at_end_of_stream" => arity <= 1,
        "call" => (1..=8).contains(&arity),
        "\\+" | "once" | "throw" | "var" | "nonvar" | "atom" | "number" | "atomic" | "compound"
        | "integer" | "float" | "callable" | "ground" | "acyclic_term" | "asserta" | "assertz"
        | "retract" | "retractall" | "abolish" | "current_predicate" | "current_input"
        | "current_output" | "set_input" | "set_output" | "dynamic" | "discontiguous"
        | "multifile" | "initialization" => arity == 1,
        "close" | "get_char" | "get_code" | "get_byte" | "peek_char" | "peek_code"
        | "peek_byte" | "put_char" | "put_code" | "put_byte" | "read" | "write" | "writeq"
        | "write_canonical" => arity == 1 || arity == 2,
        ","
        | ";"
        | "->"
        | "*->"
        | ":"
        | ":-"
        | "="
        | "\\="
        | "=="
        | "\\=="
        | "@<"
        | "@>"
        | "@=<"
        | "@>="
        | "=.."
        | "is"
        | "<"
        | ">"
        | "=<"
        | ">="
        | "=:="
        | "=\\="
        | "unify_with_occurs_check"
        | "subsumes_term"
        | "copy_term"
        | "term_variables"
        | "sort"
        | "keysort"
        | "clause"
        | "atom_length"
        | "atom_chars"
        | "atom_codes"
        | "char_code"
        | "number_chars"
        | "number_codes"
        | "stream_property"
        | "set_stream_position"
        | "char_conversion"
        | "current_char_conversion"
        | "set_prolog_flag"
        | "current_prolog_flag" => arity == 2,
        "read_term" | "write_term" => arity == 2 || arity == 3,
        "catch" | "findall" | "bagof" | "setof" | "functor" | "arg" | "compare" | "atom_concat"
        | "op" | "current_op" => arity == 3,
        "open" => arity == 3 || arity == 4,
        "sub_atom" => arity == 5,
        _ => false,
    }
}

impl Machine {
    /// `Name/Arity` or `Name//Arity`, either of which may be qualified, as may the name.
    pub fn need_indicator(&self, module: Atom, term: Cell) -> Result<(Atom, Functor), Throw> {
        let (module, term) = self.heap.strip_module(module, term);
        let with_extra =
            |(slash, extra)| self.heap.matches(term, slash).map(|parts| (parts, extra));
        let Some(([name, arity], extra)) = [(Atom::SLASH, 0), (Atom::DOUBLE_SLASH, 2)]
            .into_iter()
            .find_map(with_extra)
        else {
            return Err(Throw::expected("predicate_indicator", term));
        };
        let (module, name) = self.heap.strip_module(module, name);
        if name.is_var() || arity.is_var() {
            return Err(Throw::instantiation());
        }
        let (name, arity) = (
            self.need_atom(name)?,
            self.need_natural(arity)?.saturating_add(extra),
        );
        if arity > MAX_PREDICATE_ARITY {
            return Err(Throw::representation(if self.flags.iso {
                "max_arity"
            } else {
                "max_procedure_arity"
            }));
        }
        Ok((module, Functor::new(name, arity)))
    }

    pub fn is_iso_builtin(&self, functor: Functor) -> bool {
        is_iso(self.atoms.text(functor.name()), functor.arity())
    }

    /// Whether the engine, and not the program, defines this record.
    pub fn is_built_in(&self, id: PredId) -> bool {
        let predicate = &self.program[id];
        matches!(predicate.definition, Definition::Native(_))
            || self
                .program
                .module(predicate.module)
                .is_some_and(|module| module.is_library)
                && predicate.clauses().is_some()
                && !predicate.is_dynamic
                && !predicate.is_multifile
    }

    /// The record that `assert/1` and `retract/1` in a module act on: its own, or the one it imports.
    pub fn changed_record(&mut self, module: Atom, functor: Functor) -> PredId {
        let own = self.program.record(module, functor);
        self.program.origin(own)
    }

    pub fn indicator_of(&self, id: PredId) -> Template {
        let predicate = &self.program[id];
        let module = if self.is_iso_builtin(predicate.functor) {
            Atom::SYSTEM
        } else {
            predicate.module
        };
        Template::predicate(module, predicate.functor)
    }

    pub fn static_procedure(&self, id: PredId) -> Throw {
        Throw::permission("modify", "static_procedure", self.indicator_of(id))
    }
}

/// The items of a conjunction or a list, each with its module, and without any `as Options`.
pub fn declared_items(m: &Machine, term: Cell) -> Result<Vec<(Atom, Cell)>, Throw> {
    conjuncts(m, term, |term| match m.heap.compound(term)? {
        (functor, &[inner, _]) if m.atoms.text(functor.name()) == "as" => Some(inner),
        _ => None,
    })
}

/// The items of a conjunction or a list, each with its module. Where `unwrap` gives a term,
/// that is taken apart instead.
pub fn conjuncts(
    m: &Machine,
    term: Cell,
    unwrap: impl Fn(Cell) -> Option<Cell>,
) -> Result<Vec<(Atom, Cell)>, Throw> {
    if !m.heap.is_acyclic(term) {
        return Err(Throw::representation("acyclic_term"));
    }
    let mut found = Vec::new();
    let mut work = vec![(m.context_module(), term)];
    // Sharing can make a small term stand for an enormous list.
    let mut steps = 0;
    while let Some((module, term)) = work.pop() {
        steps += 1;
        m.claim(steps * size_of::<(Atom, Cell)>())?;
        let (module, term) = m.heap.strip_module(module, term);
        if let Some(inner) = unwrap(term) {
            work.push((module, inner));
            continue;
        }
        match m
            .heap
            .matches(term, Atom::COMMA)
            .or_else(|| m.heap.matches(term, Atom::DOT))
        {
            Some([first, rest]) => work.extend([(module, rest), (module, first)]),
            None if term == Cell::NIL => {}
            None => found.push((module, term)),
        }
    }
    Ok(found)
}
