//! Deciding whether a term needs `system/expand.pl`, which most do not, and that file's primitives.

use crate::builtins::introspection;
use crate::machine::{Builtin, Machine, Outcome};
use crate::program::{Clause, Clauses, PredId};
use crate::term::{Atom, Cell, Functor, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "$expansion_modules" => expansion_modules,
    "$meta_head" => meta_head,
};

/// A hook with more clauses is left to its index.
const MAX_CLAUSES_EXAMINED: usize = 16;

/// The records of the hooks that apply to a module, whether or not they have clauses yet.
#[derive(Default)]
pub(super) struct Hooks {
    terms: Vec<PredId>,
    goals: Vec<PredId>,
}

fn hook_records(m: &mut Machine, module: Atom, name: Atom) -> Vec<PredId> {
    let lineage: Vec<Atom> = m.program.lineage(module).collect();
    let record = |module| m.program.record(module, Functor::new(name, 2));
    lineage.into_iter().map(record).collect()
}

fn clauses_of(m: &Machine, hook: PredId) -> Option<&Clauses> {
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
        let has_goals = matches!(plain.name(), Atom::NECK | Atom::QUERY);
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

    /// The list of terms that `term` stands for. Without hooks, as in a library, it is a grammar rule.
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

/// `'$expansion_modules'(?Module, +Hook, -Modules)`: those whose `Hook/2` has clauses, nearest
/// first. An unbound module is the one being loaded.
fn expansion_modules(m: &mut Machine, [module, hook, modules]: [Cell; 3]) -> Outcome {
    if module.is_var() {
        let current = super::source_module(m);
        m.unify(module, current.into());
    }
    let (module, hook) = (m.need_atom(module)?, m.need_atom(hook)?);
    let mut homes: Vec<Cell> = Vec::new();
    for id in hook_records(m, module, hook) {
        let home = m.program[m.program.origin(id)].module.into();
        if clauses_of(m, id).is_some() && !homes.contains(&home) {
            homes.push(home);
        }
    }
    let homes = m.heap.list(homes);
    Ok(m.unify(modules, homes))
}

/// `'$meta_head'(+Module, +Goal, -Head)`: what `meta_predicate/1` declared for the goal.
fn meta_head(m: &mut Machine, [module, goal, head]: [Cell; 3]) -> Outcome {
    let (module, functor, _) = m.head_parts(m.need_atom(module)?, goal)?;
    let mut kept = [head];
    let found = m.keeping(&mut kept, |m| m.definition_of(module, functor))?;
    // A predicate may be declared, and called, before its first clause.
    let is_declared = |&id: &PredId| m.program[id].meta_head.is_some();
    let declared = (m.program.lineage(module))
        .filter_map(|module| m.program.find(module, functor))
        .map(|id| m.program.origin(id))
        .take_while(|&id| Some(id) != found)
        .find(is_declared);
    let modes = declared
        .or(found)
        .and_then(|id| introspection::meta_head(m, id));
    Ok(modes.is_some_and(|modes| m.unify(kept[0], modes)))
}
