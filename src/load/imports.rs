//! Import lists, and making one module's predicates and operators visible in another.

use super::define::is_library;
use super::exports::{self, Item};
use super::state::ExportedOperator;
use super::{autoload, report};
use crate::machine::Machine;
use crate::program::{Definition, PredId};
use crate::term::{Atom, Cell, Functor, Throw};

#[derive(Default)]
pub enum Imports {
    #[default]
    All,
    Only(Vec<Item>),
    /// An item with a new name is renamed; any other is left out.
    Except(Vec<Item>),
}

impl Imports {
    /// `all`, a list, or `except(List)`.
    pub fn parse(m: &mut Machine, term: Cell) -> Result<Imports, Throw> {
        let except = m.atoms.intern("except");
        if m.heap.deref(term) == m.atom("all") {
            Ok(Imports::All)
        } else if let Some([list]) = m.heap.matches(term, except) {
            Item::parse_list(m, list).map(Imports::Except)
        } else {
            Item::parse_list(m, term).map(Imports::Only)
        }
    }
}

pub fn import_module(
    m: &mut Machine,
    from: Atom,
    into: Atom,
    imports: &Imports,
    reexport: bool,
) -> Result<(), Throw> {
    if from == into {
        return Ok(());
    }
    for (functor, name) in chosen_predicates(m, from, imports) {
        let local = Functor::new(name, functor.arity());
        if matches!(imports, Imports::Only(_)) {
            import_by_name(m, from, functor, into, local)?;
        } else {
            let source = m.program.record(from, functor);
            import(m, source, into, local);
        }
        if reexport {
            exports::export_predicate(m, into, local);
        }
    }
    for operator in chosen_operators(m, from, imports) {
        if reexport {
            exports::export_operator(m, into, operator)?;
        } else {
            exports::declare_operator(m, into, &operator)?;
        }
    }
    Ok(())
}

/// The predicates to import, each with its name in the importing module.
fn chosen_predicates(m: &mut Machine, from: Atom, imports: &Imports) -> Vec<(Functor, Atom)> {
    let listed = |items: &[Item]| -> Vec<(Functor, Option<Atom>)> {
        let predicate = |item: &Item| match *item {
            Item::Predicate(functor, name) => Some((functor, name)),
            Item::Operator(_) => None,
        };
        items.iter().filter_map(predicate).collect()
    };
    let exceptions = match imports {
        Imports::Only(items) => {
            let named = |(functor, name): (Functor, Option<Atom>)| {
                (functor, name.unwrap_or(functor.name()))
            };
            return listed(items).into_iter().map(named).collect();
        }
        Imports::Except(items) => listed(items),
        Imports::All => Vec::new(),
    };
    let chosen = |&export: &Functor| match exceptions.iter().find(|item| item.0 == export) {
        Some(&(_, name)) => name.map(|name| (export, name)),
        None => Some((export, export.name())),
    };
    let exports = &m.program.module_mut(from).exports;
    exports.iter().filter_map(chosen).collect()
}

/// An `op/3` term in an import list is a pattern for the exported ones.
fn chosen_operators(m: &mut Machine, from: Atom, imports: &Imports) -> Vec<ExportedOperator> {
    let exported = m.loader().exported_operators.get(&from).cloned();
    let mut operators = exported.unwrap_or_default();
    let (items, wanted) = match imports {
        Imports::All => return operators,
        Imports::Only(items) => (items, true),
        Imports::Except(items) => (items, false),
    };
    operators.retain(|operator| {
        let operator = m.heap.load(operator);
        let is_listed = items.iter().any(|item| match item {
            Item::Operator(pattern) => {
                let pattern = m.heap.load(pattern);
                m.heap.can_unify(pattern, operator)
            }
            Item::Predicate(..) => false,
        });
        is_listed == wanted
    });
    operators
}

pub fn import_by_name(
    m: &mut Machine,
    from: Atom,
    functor: Functor,
    into: Atom,
    local: Functor,
) -> Result<(), Throw> {
    if local != functor && m.is_iso_builtin(local) {
        return Err(Throw::permission("modify", "static_procedure", local));
    }
    let is_from_library = is_library(m, from);
    let mut source = m.program.record(from, functor);
    if !m.program.module_mut(from).exports.contains(&functor) {
        // Other systems keep the predicate in this library and minilog in another, so import it
        // from there.
        if is_from_library && let Some(elsewhere) = autoload::provider(m, functor)? {
            source = elsewhere;
        } else {
            let name = report::indicator(m, from, functor);
            let message = format!("{name} is not exported, but is imported all the same");
            report::warning(m, message);
        }
    }
    if let Some(id) = import(m, source, into, local)
        && !is_from_library
    {
        m.loader().named_imports.insert(id);
    }
    Ok(())
}

/// Imports `source` and returns the importing record, or `None` if `into` keeps a definition that
/// it already has.
fn import(m: &mut Machine, source: PredId, into: Atom, local: Functor) -> Option<PredId> {
    let id = m.program.record(into, local);
    let (present, offered) = (m.program.origin(id), m.program.origin(source));
    if present == offered {
        return (present != id).then_some(id);
    }
    let is_undefined = matches!(m.program[present].definition, Definition::Undefined);
    if is_undefined || present != id && is_library(m, m.program[present].module) {
        m.loader().named_imports.remove(&id);
        m.program.import(id, source);
        return Some(id);
    }
    if !is_library(m, m.program[offered].module) {
        let (offered, present) = (report::predicate(m, offered), report::predicate(m, present));
        let into = m.atoms.text(into);
        let message = format!("{offered} is not imported into {into}, which has {present} already");
        report::warning(m, message);
    }
    None
}
