//! Predicates that an unknown one may have been meant to be.

use super::errors::{indicator, shown};
use crate::library;
use crate::machine::Machine;
use crate::program::Definition;
use crate::term::{Atom, Functor};

const MOST_SUGGESTIONS: usize = 4;
/// Longer names are not compared, since the distance takes quadratic time.
const LONGEST_NAME: usize = 100;

/// `"; did you mean a/1 or b/2?"`, or nothing.
pub(super) fn suggest(m: &Machine, module: Atom, wanted: Functor) -> String {
    let wanted_name = m.atoms.text(wanted.name());
    // A lower rank is a better suggestion. A misspelling counts only if the predicate is visible
    // and has the right arity.
    let rank = |name: &str, arity: usize, is_visible: bool| match (
        name == wanted_name,
        arity == wanted.arity(),
        is_visible,
    ) {
        (true, true, false) => Some(0),
        (true, false, true) => Some(1),
        (false, true, true) => misspelling(wanted_name, name).map(|edits| 2 + edits),
        _ => None,
    };

    let mut found = Vec::new();
    for id in m.program.ids() {
        let (owner, functor) = (m.program[id].module, m.program[id].functor);
        let name = m.atoms.text(functor.name());
        if matches!(m.program[id].definition, Definition::Undefined) || name.starts_with('$') {
            continue;
        }
        let is_visible = m.program.lineage(module).any(|ancestor| ancestor == owner);
        let is_private = m.is_built_in(id) || m.program.origin(id) != id;
        if (is_visible || !is_private)
            && let Some(rank) = rank(name, functor.arity(), is_visible)
        {
            let qualifier = if is_visible { Atom::USER } else { owner };
            let text = match (is_visible, owner) {
                (false, Atom::USER) => {
                    format!(
                        "{}:{}",
                        shown(m, owner.into()),
                        indicator(m, owner, functor)
                    )
                }
                _ => indicator(m, qualifier, functor),
            };
            found.push((rank, owner == Atom::SYSTEM, text));
        }
    }
    for (name, arity) in library::exported_names() {
        if let Some(rank) = rank(name, arity, true).filter(|_| !name.starts_with('$')) {
            found.push((rank, true, format!("{name}/{arity}")));
        }
    }
    found.sort();

    let mut names: Vec<String> = Vec::new();
    for (_, _, text) in found {
        if names.len() < MOST_SUGGESTIONS && !names.contains(&text) {
            names.push(text);
        }
    }
    match &names[..] {
        [] => String::new(),
        [only] => format!("; did you mean {only}?"),
        [others @ .., last] => format!("; did you mean {} or {last}?", others.join(", ")),
    }
}

/// The number of edits that turn `typed` into `name`, ignoring case, if it is small for the name's
/// length.
fn misspelling(typed: &str, name: &str) -> Option<usize> {
    let allowed = match typed.len() {
        0..=2 => 0,
        3..=7 => 1,
        8..=LONGEST_NAME => 2,
        _ => return None,
    };
    if typed.len().abs_diff(name.len()) > allowed {
        return None;
    }
    // Counts insertions, deletions, replacements and swaps of neighbours.
    let edits = strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase());
    (edits <= allowed).then_some(edits)
}
