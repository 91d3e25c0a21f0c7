//! Module headers, and what happens when a module's name is taken by another file or a library.

use super::state::Status;
use super::{define, exports, report};
use crate::library;
use crate::machine::Machine;
use crate::program::{Definition, PredId};
use crate::term::{Atom, Cell, Functor, Throw};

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
        name = claim_module(m, name);
    } else {
        take_over(m, name)?;
        // A module starts with the quote flags of the outermost load, not those of the file that
        // imports it.
        let outermost = m.loader().frames[0].flags;
        (m.flags.double_quotes, m.flags.back_quotes) =
            (outermost.double_quotes, outermost.back_quotes);
    }
    m.program.module_mut(name).file = Some(source);
    m.loader().file(source).module = Some(name);
    m.loader().frame().module = name;
    exports::export_all(m, exports.into_iter().map(|item| (name, item)).collect())
}

/// Makes a module's name available, if a library or another file has declared it.
fn take_over(m: &mut Machine, name: Atom) -> Result<(), Throw> {
    let Some(former) = m.program.module_mut(name).file else {
        return Ok(());
    };
    if m.loader().file(former).is_library {
        step_aside(m, former, name);
        return Ok(());
    }
    let (module, file) = (m.atoms.text(name), m.atoms.text(former));
    let message = format!("redefining the module {module}, which was defined in {file}");
    if m.loader().file(former).status == Status::Loading {
        let error = Throw::permission("redefine", "module", name);
        return Err(report::explained(error, "its file is still being loaded"));
    }
    report::warning(m, message);
    define::unload(m, former, &[]);
    m.loader().files.remove(&former);
    Ok(())
}

/// The hooks that the engine looks up in the module that an attribute is named after.
const ATTRIBUTE_HOOKS: [(&str, usize); 2] = [("attr_unify_hook", 2), ("attribute_goals", 3)];

/// The module that a library loads into: the one it declares, or `$name` if the program already
/// uses that name.
fn claim_module(m: &mut Machine, name: Atom) -> Atom {
    let text = library::of_module(m.atoms.text(name)).map_or("", |file| file.text);
    let is_programs_own = |&id: &PredId| {
        let functor = m.program[id].functor;
        let (name, arity) = (m.atoms.text(functor.name()), functor.arity());
        !matches!(m.program[id].definition, Definition::Undefined)
            && !text.contains(&format!(":- multifile {name}/{arity}."))
    };
    let is_taken = (m.program.module(name))
        .is_some_and(|known| known.file.is_some() || known.predicates.iter().any(is_programs_own));
    let module = if is_taken { spare_name(m, name) } else { name };
    m.program.module_mut(module).is_library = true;
    define::set_parent(m, module, Atom::SYSTEM);
    module
}

fn spare_name(m: &mut Machine, name: Atom) -> Atom {
    let spare = format!("${}", m.atoms.text(name));
    m.atoms.intern(&spare)
}

/// Moves a loaded library to a spare module, because a program's file declares one of its name.
fn step_aside(m: &mut Machine, source: Atom, name: Atom) {
    let spare = claim_module(m, name);
    for id in m.program.module_mut(name).predicates.clone() {
        // The library's compiled calls point at these records, so the records move with it.
        let functor = m.program[id].functor;
        if m.loader().file(source).predicates.contains(&id)
            || m.program.definition_of(Atom::SYSTEM, functor).is_some()
            || library::autoloaded(m, functor).is_some()
        {
            m.program.move_record(id, spare);
        }
    }
    let vacated = m.program.module_mut(name);
    (vacated.file, vacated.is_library) = (None, false);
    let exports = std::mem::take(&mut vacated.exports);
    define::set_parent(m, name, Atom::USER);
    let module = m.program.module_mut(spare);
    (module.file, module.exports) = (Some(source), exports);
    m.loader().file(source).module = Some(spare);
    lend_attribute_hooks(m, spare, name);
}

/// Imports a renamed library's attribute hooks into the module of its usual name. The library's
/// attributes still carry that name, so the hooks are looked up there.
pub fn lend_attribute_hooks(m: &mut Machine, spare: Atom, name: Atom) {
    for (hook, arity) in ATTRIBUTE_HOOKS {
        let functor = Functor::new(m.atoms.intern(hook), arity);
        if let Some(from) = m.program.definition_of(spare, functor) {
            let id = m.program.record(name, functor);
            if matches!(m.program[id].definition, Definition::Undefined) {
                m.program.import(id, from);
            }
        }
    }
}
