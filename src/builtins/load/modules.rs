//! Module headers, exports, and the built-ins that manage modules.

use super::imports::{self, ExportedOperator, Item};
use super::state::Status;
use super::{declarations, definitions, library, report};
use crate::machine::{Builtin, Machine, Outcome};
use crate::program::Definition;
use crate::term::{Atom, Cell, Functor, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "export" => export,
    "import" => import,
    "module" => module,
    "set_module" => set_module,
    "$set_source_module" => set_source_module,
};

/// `:- module(Name, Exports)` in `source`.
pub(super) fn declare(
    m: &mut Machine,
    source: Atom,
    name: Cell,
    exports: Cell,
) -> Result<(), Throw> {
    let mut name = m.need_atom(name)?;
    let exports = m.heap.need_list(exports)?;
    let is_library = m.loader().file(source).is_library;
    if m.loader().file(source).module.is_some() || name == Atom::SYSTEM && !is_library {
        let error = Throw::permission("create", "module", name);
        return Err(match name {
            Atom::SYSTEM => error,
            _ => report::explained(error, "a file holds one module"),
        });
    }
    if matches!(name, Atom::USER | Atom::SYSTEM) {
        m.loader().frame().module = name;
        return Ok(());
    }
    if is_library {
        name = library::claim_module(m, name);
    } else {
        take_over(m, name)?;
        // What another file chose for its own text does not reach into this module.
        let outermost = m.loader().frames[0].flags;
        (m.flags.double_quotes, m.flags.back_quotes) =
            (outermost.double_quotes, outermost.back_quotes);
    }
    m.program.module_mut(name).file = Some(source);
    m.loader().file(source).module = Some(name);
    m.loader().frame().module = name;
    export_all(m, exports.into_iter().map(|item| (name, item)).collect())
}

/// Frees a module's name from the library or the file that has it.
fn take_over(m: &mut Machine, name: Atom) -> Result<(), Throw> {
    let Some(former) = m.program.module_mut(name).file else {
        return Ok(());
    };
    if m.loader().file(former).is_library {
        library::step_aside(m, former, name);
        return Ok(());
    }
    let (module, file) = (m.atoms.text(name), m.atoms.text(former));
    let message = format!("redefining the module {module}, which was defined in {file}");
    if m.loader().file(former).status == Status::Loading {
        let error = Throw::permission("redefine", "module", name);
        return Err(report::explained(error, "its file is still being loaded"));
    }
    report::warning(m, message);
    definitions::unload(m, former, &[]);
    m.loader().files.remove(&former);
    Ok(())
}

/// Exports every item that is well formed, and then throws for the first that is not.
fn export_all(m: &mut Machine, items: Vec<(Atom, Cell)>) -> Result<(), Throw> {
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

pub(super) fn export_predicate(m: &mut Machine, module: Atom, functor: Functor) {
    let exports = &mut m.program.module_mut(module).exports;
    if !exports.contains(&functor) {
        exports.push(functor);
    }
}

pub(super) fn export_operator(
    m: &mut Machine,
    module: Atom,
    operator: ExportedOperator,
) -> Result<(), Throw> {
    imports::declare_operator(m, module, &operator)?;
    let operators = &mut m.loader().exported_operators;
    operators.entry(module).or_default().push(operator);
    Ok(())
}

/// At the end of a module's file: an export without a definition may be an inherited predicate.
pub(super) fn check_exports(m: &mut Machine, module: Atom) -> Result<(), Throw> {
    for functor in m.program.module_mut(module).exports.clone() {
        let id = m.program.record(module, functor);
        if !matches!(m.program[id].definition, Definition::Undefined) {
            continue;
        }
        if let Some(inherited) = m.definition_of(module, functor)? {
            m.program.import(id, inherited);
        } else {
            let message = format!("{} is exported but not defined", report::predicate(m, id));
            let place = report::current_place(m).map(|place| report::Place { line: 1, ..place });
            report::warning_at(m, place, message);
        }
    }
    Ok(())
}

/// `export(:Indicators) is det`
fn export(m: &mut Machine, [items]: [Cell; 1]) -> Outcome {
    let mut exports = Vec::new();
    for (module, item) in declarations::items(m, items)? {
        // `Module:Name/Arity` has its module on the name.
        let indicator = m.need_indicator(module, item);
        exports.push((indicator.map_or(module, |(module, _)| module), item));
    }
    export_all(m, exports).map(|()| true)
}

/// `import(:Indicators) is det`, on one `Module:Name/Arity`, or a conjunction or a list of them.
fn import(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    let into = m.context_module();
    // Loading a library may move the terms, so all are parsed first.
    let wanted = declarations::conjuncts(m, indicators, |_| None)?
        .into_iter()
        .map(|(module, indicator)| m.need_indicator(module, indicator))
        .collect::<Result<Vec<_>, Throw>>()?;
    for (from, functor) in wanted {
        library::autoload(m, from, functor)?;
        imports::import_by_name(m, from, functor, into, functor)?;
    }
    Ok(true)
}

/// `module(+Module)`: chooses the module for the clauses or queries that follow.
fn module(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    let name = m.need_atom(name)?;
    m.program.module_mut(name);
    *m.loader().source_module() = name;
    Ok(true)
}

/// `'$set_source_module'(-Old, +New)`
fn set_source_module(m: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let current = *m.loader().source_module();
    Ok(m.unify(old, current.into()) && module(m, [new])?)
}

/// Makes a module inherit predicates and operators from another. False if that would be a cycle.
pub(super) fn set_parent(m: &mut Machine, module: Atom, parent: Atom) -> bool {
    let is_set = m.program.set_parent(module, parent);
    if is_set {
        m.operators.set_parent(module, parent);
    }
    is_set
}

/// `set_module(:base(Parent))`. A module's `class(_)` means nothing here, and is accepted.
fn set_module(m: &mut Machine, [property]: [Cell; 1]) -> Outcome {
    let (module, property) = m.strip_module(property);
    let [base, class] = ["base", "class"].map(|name| m.atoms.intern(name));
    if let Some([parent]) = m.heap.matches(property, base) {
        let parent = m.need_atom(parent)?;
        if definitions::is_library(m, module) || !set_parent(m, module, parent) {
            return Err(Throw::permission("inherit_from", "module", parent));
        }
    } else if property.is_var() {
        return Err(Throw::instantiation());
    } else if m.heap.matches::<1>(property, class).is_none() {
        return Err(Throw::domain("module_property", property));
    }
    Ok(true)
}
