//! Export lists: the predicates and operators that a module offers.

use super::state::{ExportedOperator, Place};
use super::{goals, report};
use crate::machine::Machine;
use crate::program::Definition;
use crate::term::{Atom, Cell, Functor, Stored, Throw};
use std::sync::Arc;

pub enum Item {
    Predicate(Functor, Option<Atom>),
    Operator(ExportedOperator),
}

impl Item {
    pub fn parse_list(m: &mut Machine, list: Cell) -> Result<Vec<Item>, Throw> {
        let items = m.heap.need_list(list)?.into_iter();
        items.map(|item| Item::parse(m, item)).collect()
    }

    pub fn parse(m: &mut Machine, term: Cell) -> Result<Item, Throw> {
        let [op, renamed] = ["op", "as"].map(|name| m.atoms.intern(name));
        if m.heap.matches::<3>(term, op).is_some() {
            return Ok(Item::Operator(Arc::new(m.heap.store(term))));
        }
        let (indicator, name) = match m.heap.matches(term, renamed) {
            Some([indicator, name]) => (indicator, Some(m.need_atom(name)?)),
            None => (term, None),
        };
        let (_, functor) = m.need_indicator(Atom::USER, indicator)?;
        Ok(Item::Predicate(functor, name))
    }
}

/// Exports every item that is well formed, and then throws for the first that is not.
pub fn export_all(m: &mut Machine, items: Vec<(Atom, Cell)>) -> Result<(), Throw> {
    let parse = |(module, item)| {
        (
            module,
            Item::parse(m, item).map_err(|throw| m.detach(throw)),
        )
    };
    let items: Vec<_> = items.into_iter().map(parse).collect();
    let mut outcome = Ok(());
    for (module, item) in items {
        outcome = outcome.and(item.and_then(|item| match item {
            Item::Predicate(functor, _) => {
                export_predicate(m, module, functor);
                Ok(())
            }
            Item::Operator(operator) => export_operator(m, module, operator),
        }));
    }
    outcome
}

pub fn export_predicate(m: &mut Machine, module: Atom, functor: Functor) {
    let exports = &mut m.program.module_mut(module).exports;
    if !exports.contains(&functor) {
        exports.push(functor);
    }
}

pub fn export_operator(
    m: &mut Machine,
    module: Atom,
    operator: ExportedOperator,
) -> Result<(), Throw> {
    declare_operator(m, module, &operator)?;
    let operators = &mut m.loader().exported_operators;
    operators.entry(module).or_default().push(operator);
    Ok(())
}

/// Warns of exports that are undefined at the end of a module's file. An export may also be a
/// predicate that the module inherits.
pub fn check_exports(m: &mut Machine, module: Atom) -> Result<(), Throw> {
    for functor in m.program.module_mut(module).exports.clone() {
        let id = m.program.record(module, functor);
        if !matches!(m.program[id].definition, Definition::Undefined) {
            continue;
        }
        if let Some(inherited) = m.definition_of(module, functor)? {
            m.program.import(id, inherited);
        } else {
            let message = format!("{} is exported but not defined", report::predicate(m, id));
            let place = report::current_place(m).map(|place| Place { line: 1, ..place });
            report::warning_at(m, place, message);
        }
    }
    Ok(())
}

pub fn declare_operator(m: &mut Machine, module: Atom, operator: &Stored) -> Result<(), Throw> {
    let goal = m.heap.load(operator);
    goals::prove(m, module, goal).map(drop)
}
