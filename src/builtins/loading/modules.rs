//! Exporting, importing, and choosing the current module.

use crate::arguments::{conjuncts, declared_items};
use crate::load::{autoload, define, exports, imports};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Cell, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "export" => export,
    "import" => import,
    "module" => module,
    "set_module" => set_module,
    "$module_lineage" => module_lineage,
    "$set_source_module" => set_source_module,
};

/// `export(:Indicators) is det`
fn export(m: &mut Machine, [items]: [Cell; 1]) -> Outcome {
    let mut exports = Vec::new();
    for (module, item) in declared_items(m, items)? {
        // `Module:Name/Arity` has its module on the name.
        let indicator = m.need_indicator(module, item);
        exports.push((indicator.map_or(module, |(module, _)| module), item));
    }
    exports::export_all(m, exports).map(|()| true)
}

/// `import(:Indicators) is det`, on one `Module:Name/Arity`, or a conjunction or a list of them.
fn import(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    let into = m.context_module();
    // Loading a library may move the terms, so all are parsed first.
    let wanted = conjuncts(m, indicators, |_| None)?
        .into_iter()
        .map(|(module, indicator)| m.need_indicator(module, indicator))
        .collect::<Result<Vec<_>, Throw>>()?;
    for (from, functor) in wanted {
        autoload::autoload(m, from, functor)?;
        imports::import_by_name(m, from, functor, into, functor)?;
    }
    Ok(true)
}

/// `module(+Module) is det`
///
/// Chooses the module for the clauses or queries that follow.
fn module(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    let name = m.need_atom(name)?;
    m.program.module_mut(name);
    *m.loader().source_module() = name;
    Ok(true)
}

/// `'$set_source_module'(-Old, +New) is det`
fn set_source_module(m: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let current = *m.loader().source_module();
    Ok(m.unify(old, current.into()) && module(m, [new])?)
}

/// `set_module(:Property) is det`
///
/// `base(Parent)` sets the module to inherit from. `class(_)` is accepted and ignored.
fn set_module(m: &mut Machine, [property]: [Cell; 1]) -> Outcome {
    let (module, property) = m.strip_module(property);
    let [base, class] = ["base", "class"].map(|name| m.atoms.intern(name));
    if let Some([parent]) = m.heap.matches(property, base) {
        let parent = m.need_atom(parent)?;
        if define::is_library(m, module) || !define::set_parent(m, module, parent) {
            return Err(Throw::permission("inherit_from", "module", parent));
        }
    } else if property.is_var() {
        return Err(Throw::instantiation());
    } else if m.heap.matches::<1>(property, class).is_none() {
        return Err(Throw::domain("module_property", property));
    }
    Ok(true)
}

/// `'$module_lineage'(+Module, -Modules) is det`: `Module`, then those that it inherits from.
fn module_lineage(m: &mut Machine, [module, lineage]: [Cell; 2]) -> Outcome {
    let ancestors = m.program.lineage(m.need_atom(module)?);
    let names: Vec<Cell> = ancestors.map(Cell::from).collect();
    let list = m.heap.list(names);
    Ok(m.unify(lineage, list))
}
