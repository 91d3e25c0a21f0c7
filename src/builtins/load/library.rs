//! The Prolog that is built into the engine, compiled when it is first used.
//!
//! Files in `system/` add built-ins to the module `system`; their header lists them.

use super::sources::Source;
use super::state::Status;
use super::{definitions, hooks, loading, modules};
use crate::io::Encoding;
use crate::machine::Machine;
use crate::program::{Definition, PredId};
use crate::term::{Atom, Functor, Throw};
use hashbrown::HashMap;
use std::sync::LazyLock;

pub struct File {
    /// Relative to `prolog_src`, without the extension.
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(File { name: $name, text: include_str!(concat!("../../../prolog_src/", $name, ".pl")) }),*]
    };
}

/// Their exports need no import.
static AUTOLOADED: &[File] = files![
    "system/bagof",
    "system/control",
    "system/dcg",
    "system/expand",
    "system/file_names",
    "system/messages",
    "system/records",
    "system/limits",
    "system/search_path",
    "system/toplevel",
    "library/aggregate",
    "library/apply",
    "library/assoc",
    "library/avl",
    "library/block",
    "library/charsio",
    "library/codesio",
    "library/dcg/basics",
    "library/debug",
    "library/dif",
    "library/error",
    "library/filesex",
    "library/freeze",
    "library/gensym",
    "library/listing",
    "library/lists",
    "library/loops",
    "library/main",
    "library/occurs",
    "library/option",
    "library/ordsets",
    "library/pairs",
    "library/plunit",
    "library/pure_input",
    "library/random",
    "library/readutil",
    "library/residuals",
    "library/sicstus",
    "library/solution_sequences",
    "library/sort",
    "library/statistics",
    "library/swi",
    "library/terms",
    "library/when",
    "library/yall",
];

static IMPORT_ONLY: &[File] = files![
    "library/between",
    "library/dcg/high_order",
    "library/file_systems",
    "library/samsort",
    "library/system",
    "library/timeout",
];

/// Other systems' libraries, whose everyday predicates need no import here.
const BUILT_IN: &[&str] = &[
    "ansi_term",
    "apply_macros",
    "backcomp",
    "dcgs",
    "edinburgh",
    "format",
    "iso_ext",
    "operators",
    "pio",
    "prolog_stack",
    "quintus",
    "strings",
    "time",
];

static EMPTY: File = File {
    name: "library/built_in",
    text: "",
};

/// What an attribute's module is asked for by name.
const ATTRIBUTE_HOOKS: [(&str, usize); 2] = [("attr_unify_hook", 2), ("attribute_goals", 3)];

/// The file that each autoloaded predicate comes from.
static INDEX: LazyLock<HashMap<(&str, usize), &File>> = LazyLock::new(|| {
    let exports = |file: &'static File| file.exports().map(move |export| (export, file));
    AUTOLOADED.iter().flat_map(exports).collect()
});

/// The file of each library module.
static MODULES: LazyLock<HashMap<&str, &File>> =
    LazyLock::new(|| all().map(|file| (file.header().0, file)).collect());

impl File {
    /// The module's name and the text of its export list. Scanning for them is far quicker than
    /// reading, and a test holds the two to the same result.
    pub(super) fn header(&self) -> (&'static str, &'static str) {
        let split = || {
            let (name, rest) = self.text.split_once(":- module(")?.1.split_once(',')?;
            Some((name, rest.split_once('[')?.1.split_once(']')?.0))
        };
        split().unwrap_or_default()
    }

    pub(super) fn exports(&self) -> impl Iterator<Item = (&'static str, usize)> + use<> {
        let uncommented = |line: &'static str| line.split('%').next();
        let lines = self.header().1.lines().filter_map(uncommented);
        lines.flat_map(|line| line.split(',')).filter_map(|export| {
            let (name, arity) = export.trim().rsplit_once('/')?;
            let (name, extra) = name.strip_suffix('/').map_or((name, 0), |name| (name, 2));
            let name = name.trim_matches(['(', ')', '\'']);
            Some((name, arity.parse::<usize>().ok()? + extra))
        })
    }
}

pub(super) fn all() -> impl Iterator<Item = &'static File> {
    AUTOLOADED.iter().chain(IMPORT_ONLY)
}

/// The name and arity of every predicate that is written in Prolog and needs no import.
pub fn exported_names() -> impl Iterator<Item = (&'static str, usize)> {
    AUTOLOADED.iter().flat_map(File::exports)
}

/// The file that `library(Name)` means.
pub(super) fn named(name: &str) -> Option<&'static File> {
    let name = name.strip_suffix(".pl").unwrap_or(name);
    all()
        .find(|file| file.name.strip_prefix("library/") == Some(name))
        .or(BUILT_IN.contains(&name).then_some(&EMPTY))
}

fn autoloaded(m: &Machine, functor: Functor) -> Option<&'static File> {
    let index: &HashMap<(&str, usize), &'static File> = &INDEX;
    let key = (m.atoms.text(functor.name()), functor.arity());
    index.get(&key).copied()
}

/// Loads the library that exports a predicate, if it is autoloaded or `module` is its own.
pub fn autoload(m: &mut Machine, module: Atom, functor: Functor) -> Result<(), Throw> {
    let wanted = (m.atoms.text(functor.name()), functor.arity());
    let has_file = (m.program.module(module)).is_some_and(|known| known.file.is_some());
    let own = (!has_file && !matches!(module, Atom::USER | Atom::SYSTEM))
        .then(|| MODULES.get(m.atoms.text(module)).copied())
        .flatten()
        .filter(|file| file.exports().any(|export| export == wanted));
    let is_missing = m.program.definition_of(module, functor).is_none();
    match own.or_else(|| autoloaded(m, functor).filter(|_| is_missing)) {
        Some(file) => load(m, file).map(drop),
        None => {
            if is_missing {
                hooks::supply(m, module, functor);
            }
            Ok(())
        }
    }
}

/// The predicates of this name that are written in Prolog here and built into SWI-Prolog,
/// whether or not they are loaded yet.
pub fn built_ins_named(m: &Machine, name: Atom) -> impl Iterator<Item = Functor> {
    /// None of them has more arguments.
    const MAX_ARITY: usize = 8;
    let is_built_in = |file: &File| {
        file.name.starts_with("system/")
            || matches!(file.name, "library/freeze" | "library/residuals")
    };
    (0..=MAX_ARITY)
        .map(move |arity| Functor::new(name, arity))
        .filter(move |&functor| autoloaded(m, functor).is_some_and(is_built_in))
}

/// The engine's definition of a predicate, wherever it is.
pub(super) fn provider(m: &mut Machine, functor: Functor) -> Result<Option<PredId>, Throw> {
    if let Some(id) = m.definition_of(Atom::SYSTEM, functor)? {
        return Ok(Some(id));
    }
    let wanted = (m.atoms.text(functor.name()), functor.arity());
    let has_it = |file: &&File| file.exports().any(|export| export == wanted);
    let Some(file) = IMPORT_ONLY.iter().find(has_it) else {
        return Ok(None);
    };
    let module = load(m, file)?;
    Ok(m.program.find(module, functor))
}

/// Loads a library whole or not at all, and once only. Returns its module.
pub(super) fn load(m: &mut Machine, file: &'static File) -> Result<Atom, Throw> {
    let source = Source::library(m, file);
    let name = source.name;
    let module = |m: &mut Machine| m.loader().file(name).module.unwrap_or(Atom::SYSTEM);
    if m.loader().file(name).status != Status::Absent {
        return Ok(module(m));
    }
    let frame = m
        .unobserved(|m| m.unmetered(|m| loading::read(m, source, Atom::SYSTEM, Encoding::Utf8)))
        .inspect_err(|_| definitions::unload(m, name, &[]))?;
    let module = module(m);
    crate::builtins::trees::accelerate(m, module);
    if AUTOLOADED.iter().any(|other| other.name == file.name) {
        publish(m, module);
    }
    let declared = m.atoms.intern(file.header().0);
    if module != declared {
        lend_attribute_hooks(m, module, declared);
    }
    loading::initialize(m, frame)?;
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

/// The module into which a library loads: the one it names, unless the program uses that.
pub(super) fn claim_module(m: &mut Machine, name: Atom) -> Atom {
    let text = MODULES.get(m.atoms.text(name)).map_or("", |file| file.text);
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
    modules::set_parent(m, module, Atom::SYSTEM);
    module
}

fn spare_name(m: &mut Machine, name: Atom) -> Atom {
    let spare = format!("${}", m.atoms.text(name));
    m.atoms.intern(&spare)
}

/// Moves a loaded library to a spare module, because a program's file declares one of its name.
pub(super) fn step_aside(m: &mut Machine, source: Atom, name: Atom) {
    let spare = claim_module(m, name);
    for id in m.program.module_mut(name).predicates.clone() {
        // The library's call sites point at its own predicates and at the engine's.
        let functor = m.program[id].functor;
        if m.loader().file(source).predicates.contains(&id)
            || m.program.definition_of(Atom::SYSTEM, functor).is_some()
            || autoloaded(m, functor).is_some()
        {
            m.program.move_record(id, spare);
        }
    }
    let vacated = m.program.module_mut(name);
    (vacated.file, vacated.is_library) = (None, false);
    let exports = std::mem::take(&mut vacated.exports);
    modules::set_parent(m, name, Atom::USER);
    let module = m.program.module_mut(spare);
    (module.file, module.exports) = (Some(source), exports);
    m.loader().file(source).module = Some(spare);
    lend_attribute_hooks(m, spare, name);
}

/// Attributes are named after the library, even when its module is not.
fn lend_attribute_hooks(m: &mut Machine, spare: Atom, name: Atom) {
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
