//! Which predicates a program may define or change.
//!
//! ISO's built-ins mean the same in every module, which lets the compiler do them in line.
//! Any other built-in or library predicate gives way to a module's own definition.

use super::load::hooks;
use crate::machine::Machine;
use crate::program::{Definition, PredId};
use crate::term::{Atom, Functor, Template, Throw};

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

    /// The dynamic predicate that a change in `module` acts on, made if there is none.
    ///
    /// # Errors
    /// `permission_error(modify, static_procedure, Indicator)`.
    pub fn need_dynamic(&mut self, module: Atom, functor: Functor) -> Result<PredId, Throw> {
        let mut id = self.changed_record(module, functor);
        if self.program[id].is_dynamic {
            return Ok(id);
        }
        if self.program[id].module != module && self.is_built_in(id) {
            // An import from a library gives way.
            id = self.program.record(module, functor);
        } else if !matches!(self.program[id].definition, Definition::Undefined) {
            return Err(self.static_procedure(id));
        }
        if self.is_iso_builtin(functor) {
            return Err(self.static_procedure(id));
        }
        self.claim(0)?;
        hooks::declare(self, id);
        self.program.define(id);
        self.program[id].is_dynamic = true;
        Ok(id)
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
