//! Loading Prolog text. A source goes through four steps:
//!
//! 1. `find` turns its name into its text.
//! 2. `read` takes the next term, and `conditions` skips it if an `:- if` says so.
//! 3. `expand` applies grammar rules and the expansion hooks.
//! 4. `define` finds the predicate for a clause, or `directives` obeys a directive.
//!
//! `pipeline` repeats steps 2 to 4 to the end of a text. Above it, `files` replaces a file's
//! earlier definitions, `autoload` loads the engine's libraries, and `consult` decides whether a
//! source needs reading and then `imports` from it. `modules` and `exports` handle module headers.
//! `check` searches what has been loaded for calls of undefined predicates.
//!
//! No file here imports one that imports it. A directive that loads another file runs on the
//! machine, and comes back in through a built-in such as `use_module/1`.

pub mod autoload;
pub mod check;
mod conditions;
mod consult;
pub mod define;
mod directives;
pub mod expand;
pub mod exports;
mod files;
pub mod find;
pub mod goals;
pub mod hooks;
pub mod imports;
mod modules;
mod pipeline;
mod read;
pub mod report;
pub mod state;

#[cfg(test)]
mod tests;

pub use consult::{Options, Reload, load_source};

use crate::machine::Machine;
use crate::term::{Atom, Throw};
use find::{Source, Spec};
use std::borrow::Cow;

/// As `consult/1` in `user`. Returns the module that the file defines, or `user`.
/// What is wrong inside the file is reported, and is no error here.
pub fn consult_file(m: &mut Machine, name: &str) -> Result<Atom, Throw> {
    let source = find::find(m, &Spec::Path(name.to_owned()))?;
    load_source(m, source, Atom::USER, &Options::default())
}

/// As [`consult_file`], for a text. It replaces an earlier text of the same name.
pub fn consult_text(m: &mut Machine, name: &str, text: &str) -> Result<Atom, Throw> {
    let source = Source::text(m, name, text.to_owned());
    load_source(m, source, Atom::USER, &Options::default())
}

/// Supplies a source file from memory, for a name that is not on disk.
pub fn add_builtin_file(m: &mut Machine, name: &str, text: Cow<'static, str>) {
    let name = find::with_extension(name);
    m.loader().builtin_files.insert(name, text);
}

/// The module that text is being loaded into, or else the one that `module/1` chose for queries.
pub fn source_module(m: &mut Machine) -> Atom {
    *m.loader().source_module()
}
