//! One load from start to end: whether to read the source, then what to import and what to run.

use super::find::{Content, Source};
use super::imports::{self, Imports};
use super::state::Status;
use super::{autoload, files};
use crate::io::Encoding;
use crate::machine::Machine;
use crate::term::{Atom, Throw};

/// When a source that is loaded already is read again.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Reload {
    #[default]
    Always,
    IfChanged,
    Never,
}

#[derive(Default)]
pub struct Options {
    pub reload: Reload,
    pub imports: Imports,
    pub reexport: bool,
    /// The encoding of a file that does not declare one.
    pub encoding: Encoding,
}

/// Returns the module that the source declares, or else `into`.
pub fn load_source(
    m: &mut Machine,
    source: Source,
    into: Atom,
    options: &Options,
) -> Result<Atom, Throw> {
    if let Content::Library(file) = source.content {
        let module = autoload::load_library(m, file)?;
        imports::import_module(m, module, into, &options.imports, options.reexport)?;
        return Ok(module);
    }
    let name = source.name;
    let import = |m: &mut Machine| match m.loader().file(name).module {
        Some(module) => imports::import_module(m, module, into, &options.imports, options.reexport)
            .map(|()| module),
        None => Ok(into),
    };
    if !needs_reading(m, &source, into, options.reload) {
        return import(m);
    }
    let flags = m.flags;
    let outcome = files::read(m, source, into, options.encoding).and_then(|frame| {
        let module = import(m)?;
        files::initialize(m, frame).map(|()| module)
    });
    (m.flags.double_quotes, m.flags.back_quotes) = (flags.double_quotes, flags.back_quotes);
    outcome
}

fn needs_reading(m: &mut Machine, source: &Source, into: Atom, reload: Reload) -> bool {
    let Some(file) = m.loader().files.get(&source.name) else {
        return true;
    };
    match (file.status, reload) {
        (Status::Loading, _) => false,
        (Status::Absent, _) | (_, Reload::Always) => true,
        _ if file.module.is_none() && !file.hosts.contains(&into) => true,
        (_, Reload::IfChanged) => file.modified != source.modified(),
        (_, Reload::Never) => false,
    }
}
