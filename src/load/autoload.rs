//! Loading the engine's own libraries, each when it is first needed.

use super::find::Source;
use super::state::Status;
use super::{define, files, hooks, modules};
use crate::io::Encoding;
use crate::library::{self, File};
use crate::machine::Machine;
use crate::program::{Definition, PredId};
use crate::term::{Atom, Functor, Throw};

/// Loads the library that exports a predicate, if it is autoloaded or `module` is its own.
pub fn autoload(m: &mut Machine, module: Atom, functor: Functor) -> Result<(), Throw> {
    let wanted = (m.atoms.text(functor.name()), functor.arity());
    let has_file = (m.program.module(module)).is_some_and(|known| known.file.is_some());
    let own = (!has_file && !matches!(module, Atom::USER | Atom::SYSTEM))
        .then(|| library::of_module(m.atoms.text(module)))
        .flatten()
        .filter(|file| file.exports().any(|export| export == wanted));
    let is_missing = m.program.definition_of(module, functor).is_none();
    match own.or_else(|| library::autoloaded(m, functor).filter(|_| is_missing)) {
        Some(file) => load_library(m, file).map(drop),
        None => {
            if is_missing {
                hooks::supply(m, module, functor);
            }
            Ok(())
        }
    }
}

/// The engine's definition of a predicate, wherever it is.
pub(super) fn provider(m: &mut Machine, functor: Functor) -> Result<Option<PredId>, Throw> {
    if let Some(id) = m.definition_of(Atom::SYSTEM, functor)? {
        return Ok(Some(id));
    }
    let Some(file) = library::importable(m, functor) else {
        return Ok(None);
    };
    let module = load_library(m, file)?;
    Ok(m.program.find(module, functor))
}

/// Loads a library whole or not at all, and once only. Returns its module.
pub(super) fn load_library(m: &mut Machine, file: &'static File) -> Result<Atom, Throw> {
    let source = Source::library(m, file);
    let name = source.name;
    let module = |m: &mut Machine| m.loader().file(name).module.unwrap_or(Atom::SYSTEM);
    if m.loader().file(name).status != Status::Absent {
        return Ok(module(m));
    }
    let (started, before) = (m.arithmetic.clock.thread_time(), m.loader().library_time);
    let frame =
        m.unobserved(|m| m.unmetered(|m| files::read(m, source, Atom::SYSTEM, Encoding::Utf8)));
    // This overwrites what the libraries that it loaded in turn have added.
    m.loader().library_time = before + m.arithmetic.clock.thread_time().saturating_sub(started);
    let frame = frame.inspect_err(|_| define::unload(m, name, &[]))?;
    let module = module(m);
    library::trees::accelerate(m, module);
    if file.is_autoloaded() {
        publish(m, module);
    }
    let declared = m.atoms.intern(file.header().0);
    if module != declared {
        modules::lend_attribute_hooks(m, module, declared);
    }
    files::initialize(m, frame)?;
    Ok(module)
}

/// Makes a library's exports visible everywhere, by way of `system`.
fn publish(m: &mut Machine, module: Atom) {
    for export in m.program.module_mut(module).exports.clone() {
        let id = m.program.record(Atom::SYSTEM, export);
        if matches!(m.program[id].definition, Definition::Undefined) {
            let from = m.program.record(module, export);
            m.program.import(id, from);
        }
    }
}
