//! The Prolog that is built into the engine, compiled when it is first used.
//!
//! Files in `system/` add built-ins to the module `system`; their header lists them.

use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Functor};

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
const AUTOLOADED: &[File] = files![
    "system/control",
    "system/bagof",
    "system/file_names",
    "library/assoc",
    "library/lists",
];

impl File {
    /// Whether the header's export list has `name/arity`.
    fn exports(&self, name: &str, arity: usize) -> bool {
        let header = self
            .text
            .split_once(":- module(")
            .and_then(|(_, rest)| rest.split_once("])."));
        let list = header
            .and_then(|(header, _)| header.split_once('['))
            .map_or("", |(_, list)| list);
        list.split(',')
            .filter_map(|export| export.trim().rsplit_once('/'))
            .any(|(own, count)| {
                own.trim_matches(['(', ')', '\'']) == name && count.parse() == Ok(arity)
            })
    }
}

pub fn autoload(m: &mut Machine, functor: Functor) -> Outcome {
    let name = m.atoms.text(functor.name());
    let Some(file) = AUTOLOADED
        .iter()
        .find(|file| file.exports(name, functor.arity()))
    else {
        return Ok(false);
    };
    let module = super::load_text(m, file.text, Atom::SYSTEM)?;
    m.program.module_mut(module).is_library = true;
    m.program.set_parent(module, Atom::SYSTEM);
    crate::builtins::trees::accelerate(m, module);
    for export in m.program.module_mut(module).exports.clone() {
        let (id, from) = (
            m.program.record(Atom::SYSTEM, export),
            m.program.record(module, export),
        );
        m.program.import(id, from);
    }
    Ok(true)
}
