//! The directives that a program defines with `format_predicate/2`.

use crate::arguments::char_of_code;
use crate::machine::{Machine, Outcome, State};
use crate::term::{Atom, AtomMarks, Cell, Functor, Throw};
use std::collections::BTreeMap;

/// The module and the predicate for each letter.
#[derive(Default)]
struct Handlers(BTreeMap<char, (Atom, Functor)>);

impl State for Handlers {
    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for &(module, functor) in self.0.values() {
            marks.atoms([module, functor.name()]);
        }
    }
}

pub fn handler(m: &mut Machine, letter: char) -> Option<(Atom, Functor)> {
    m.state::<Handlers>().0.get(&letter).copied()
}

/// `format_predicate(+Letter, :Head) is det`: `Letter` is a character or its code.
pub fn format_predicate(m: &mut Machine, [letter, head]: [Cell; 2]) -> Outcome {
    let letter = match letter.as_small().and_then(char_of_code) {
        Some(letter) => letter,
        None => m.need_character(letter)?,
    };
    let (module, functor, head) = m.head_parts(m.context_module(), head)?;
    if functor.arity() == 0 {
        return Err(Throw::domain("format_predicate", head));
    }
    m.state::<Handlers>().0.insert(letter, (module, functor));
    Ok(true)
}

/// `current_format_predicate(?Code, :Head) is nondet`
pub fn current_format_predicate(m: &mut Machine, [code, head]: [Cell; 2]) -> Outcome {
    let (caller, head) = m.strip_module(head);
    let mut answers = Vec::new();
    for (letter, (module, functor)) in m.state::<Handlers>().0.clone() {
        let mut own = m.heap.fresh_structure(functor);
        if module != caller || m.heap.matches::<2>(head, Atom::COLON).is_some() {
            own = m.heap.qualified(module, own);
        }
        answers.push(m.heap.cons(Cell::count(letter as usize), own));
    }
    let pattern = m.heap.cons(code, head);
    m.unify_each(pattern, answers)
}
