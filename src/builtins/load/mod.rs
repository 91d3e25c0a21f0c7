//! Loading Prolog text, and the module system's declarations.
//!
//! `sources` finds a text, `loading` decides whether to read it, `reading` takes it a
//! clause at a time, and `definitions` remembers which file each predicate came from.

mod conditions;
pub mod context;
pub mod declarations;
mod definitions;
mod directives;
pub mod expansion;
pub mod files;
pub mod hooks;
mod imports;
pub mod library;
mod loading;
pub mod modules;
mod reading;
mod report;
mod sources;
mod state;

#[cfg(test)]
mod tests;

use crate::machine::Machine;
use crate::term::{Atom, Throw};
use loading::Options;
use sources::{Source, Spec};
use std::borrow::Cow;

/// As `consult/1` in `user`. Returns the module that the file defines, or `user`.
/// What is wrong inside the file is reported, and is no error here.
pub fn consult_file(m: &mut Machine, name: &str) -> Result<Atom, Throw> {
    let source = sources::find(m, &Spec::Path(name.to_owned()))?;
    loading::load(m, source, Atom::USER, &Options::default())
}

/// As [`consult_file`], for a text. It replaces an earlier text of the same name.
pub fn consult_text(m: &mut Machine, name: &str, text: &str) -> Result<Atom, Throw> {
    let source = Source::text(m, name, text.to_owned());
    loading::load(m, source, Atom::USER, &Options::default())
}

/// Supplies a source file from memory, for a name that is not on disk.
pub fn add_builtin_file(m: &mut Machine, name: &str, text: Cow<'static, str>) {
    let name = sources::with_extension(name);
    m.loader().builtin_files.insert(name, text);
}

/// The module that text is being loaded into, or else the one that `module/1` chose for queries.
pub fn source_module(m: &mut Machine) -> Atom {
    *m.loader().source_module()
}
