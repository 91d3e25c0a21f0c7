//! Declarations about predicates (ISO 7.4.2), as directives or as goals.

use crate::machine::{Builtin, Machine, Outcome};
use crate::program::{PredId, Predicate};
use crate::term::{Atom, Attributes, Cell, Stored, Throw, View};

pub const BUILTINS: &[Builtin] = builtins! {
    "dynamic" => dynamic,
    "discontiguous" => discontiguous,
    "multifile" => multifile,
    "meta_predicate" => meta_predicate,
};

/// The items of a conjunction or a list, each with its module.
fn items(m: &Machine, term: Cell) -> Result<Vec<(Atom, Cell)>, Throw> {
    if !m.heap.is_acyclic(term) {
        return Err(Throw::representation("acyclic_term"));
    }
    let mut found = Vec::new();
    let mut work = vec![(m.context_module(), term)];
    while let Some((module, term)) = work.pop() {
        let (module, term) = m.heap.strip_module(module, term);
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

fn declare(m: &mut Machine, indicators: Cell, mark: fn(&mut Predicate)) -> Outcome {
    for (module, indicator) in items(m, indicators)? {
        let (module, functor) = m.need_indicator(module, indicator)?;
        let id: PredId = m.program.record(module, functor);
        if m.is_iso_builtin(functor) || m.is_built_in(id) {
            return Err(m.static_procedure(id));
        }
        m.program.define(id);
        mark(&mut m.program[id]);
    }
    Ok(true)
}

fn dynamic(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    declare(m, indicators, |predicate| predicate.is_dynamic = true)
}

fn discontiguous(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    declare(m, indicators, |predicate| predicate.is_discontiguous = true)
}

fn multifile(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    declare(m, indicators, |predicate| predicate.is_multifile = true)
}

/// `meta_predicate(:Heads)`: an argument marked `0`..`9`, `:`, `^` or `//` arrives as `Module:Term`.
fn meta_predicate(m: &mut Machine, [heads]: [Cell; 1]) -> Outcome {
    for (module, head) in items(m, heads)? {
        let (module, functor, head) = m.head_parts(module, head)?;
        let mut qualified = 0;
        for index in 0..functor.arity().min(64) {
            let is_goal = matches!(
                m.heap.view(m.heap.arg(head, index)),
                View::Small(_) | View::Atom(Atom::COLON | Atom::CARET | Atom::DOUBLE_SLASH)
            );
            qualified |= u64::from(is_goal) << index;
        }
        let id = m.program.record(module, functor);
        m.program[id].meta_head = Some(Stored::new(&m.heap, head, Attributes::Drop));
        m.program[id].meta_args = qualified;
        m.program.unlink_users(id);
    }
    Ok(true)
}
