//! Step 3, expanding: grammar rules and the expansion hooks.
//!
//! `system/expand.pl` does the work. Most terms need none, and this file tells which do.

use crate::machine::Machine;
use crate::program::{Clause, Clauses, PredId};
use crate::term::{Atom, Cell, Functor, Throw};

/// A hook with more clauses than this is always called, because its index is quicker than a scan.
const MAX_CLAUSES_EXAMINED: usize = 16;

/// The records of the hooks that apply to a module, whether or not they have clauses yet.
#[derive(Default)]
pub(super) struct Hooks {
    terms: Vec<PredId>,
    goals: Vec<PredId>,
}

pub fn hook_records(m: &mut Machine, module: Atom, name: Atom) -> Vec<PredId> {
    let lineage: Vec<Atom> = m.program.lineage(module).collect();
    let hooks = lineage
        .into_iter()
        .flat_map(|module| [(module, 4), (module, 2)]);
    let record = |(module, arity)| m.program.record(module, Functor::new(name, arity));
    hooks.map(record).collect()
}

pub fn clauses_of(m: &Machine, hook: PredId) -> Option<&Clauses> {
    let clauses = m.program[m.program.origin(hook)].clauses();
    clauses.filter(|clauses| clauses.len() > 0)
}

impl Hooks {
    pub fn of(m: &mut Machine, module: Atom) -> Hooks {
        let [terms, goals] = ["term_expansion", "goal_expansion"].map(|name| {
            let name = m.atoms.intern(name);
            hook_records(m, module, name)
        });
        Hooks { terms, goals }
    }

    pub fn may_change(&self, m: &Machine, term: Cell) -> bool {
        let functor_of = |term| m.heap.callable(term).map(|(functor, _)| functor);
        let Some(plain) = functor_of(m.heap.strip_module(Atom::USER, term).1) else {
            return false;
        };
        if plain == Functor::new(Atom::GRAMMAR_ARROW, 2) {
            return true;
        }
        let has_goals = matches!(plain.name(), Atom::NECK | Atom::QUERY | Atom::RULE);
        if has_goals && self.goals.iter().any(|&id| clauses_of(m, id).is_some()) {
            return true;
        }
        let may_match = |clause: &Clause| {
            let pattern = clause.source.callable(clause.head_args()[0]);
            pattern.is_none_or(|(functor, _)| Some(functor) == functor_of(term))
        };
        let mut hooks = self.terms.iter().filter_map(|&id| clauses_of(m, id));
        hooks.any(|clauses| {
            clauses.len() > MAX_CLAUSES_EXAMINED || clauses.iter().any(|clause| may_match(clause))
        })
    }

    /// Expands `term` to a list of terms. If no hook has clauses, as in a library, `term` must be a
    /// grammar rule.
    pub fn expand(&self, m: &mut Machine, module: Atom, term: Cell) -> Result<Cell, Throw> {
        let mut result = [m.heap.var()];
        let mut hooks = self.terms.iter().chain(&self.goals);
        if hooks.any(|&id| clauses_of(m, id).is_some()) {
            let goal = m.structure("$expand", &[module.into(), term, result[0]]);
            m.once_keeping(Atom::SYSTEM, goal, &mut result)?;
            Ok(result[0])
        } else {
            let goal = m.structure("dcg_translate_rule", &[term, result[0]]);
            m.once_keeping(Atom::SYSTEM, goal, &mut result)?;
            Ok(m.heap.list(result))
        }
    }
}
