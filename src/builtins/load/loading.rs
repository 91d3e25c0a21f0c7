//! One load from start to end: whether to read, what to replace, what to import and what to run.

use super::imports::{self, Imports};
use super::reading::Reading;
use super::report::{self, Place};
use super::sources::{Content, Source};
use super::state::{Deferred, Frame, Status};
use super::{definitions, directives, library, modules};
use crate::io::Encoding;
use crate::machine::{Bindings, Machine};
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
    /// That of a file which declares none.
    pub encoding: Encoding,
}

/// Returns the module that the source declares, or else `into`.
pub fn load(m: &mut Machine, source: Source, into: Atom, options: &Options) -> Result<Atom, Throw> {
    if let Content::Library(file) = source.content {
        let module = library::load(m, file)?;
        imports::import_module(m, module, into, options)?;
        return Ok(module);
    }
    let name = source.name;
    let import = |m: &mut Machine| match m.loader().file(name).module {
        Some(module) => imports::import_module(m, module, into, options).map(|()| module),
        None => Ok(into),
    };
    if !needs_reading(m, &source, into, options.reload) {
        return import(m);
    }
    let flags = m.flags;
    let outcome = read(m, source, into, options.encoding).and_then(|frame| {
        let module = import(m)?;
        initialize(m, frame).map(|()| module)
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

/// Replaces what the source defined before with what it defines now.
pub fn read(
    m: &mut Machine,
    source: Source,
    into: Atom,
    encoding: Encoding,
) -> Result<Frame, Throw> {
    let (name, base, modified) = (source.name, source.base(), source.modified());
    let is_library = matches!(source.content, Content::Library(_));
    let text = source.read(m, encoding)?;

    // A file without a header may serve several modules, each with its own copy.
    let mut hosts = m.loader().file(name).hosts.clone();
    hosts.retain(|&host| host != into);
    definitions::unload(m, name, &hosts);
    hosts.push(into);
    let file = m.loader().file(name);
    (file.status, file.is_library) = (Status::Loading, is_library);
    (file.hosts, file.modified) = (hosts, modified);

    let (flags, style) = (m.flags, m.loader().style);
    m.loader().frames.push(Frame {
        source: name,
        place: Place {
            file: name,
            line: 1,
        },
        base,
        module: into,
        term_root: None,
        flags,
        after_load: Some(Vec::new()),
    });
    let mut outcome = Reading::new(m, name, is_library).read_all(m, text);
    let file = m.loader().file(name);
    if let Some(module) = file.module {
        file.hosts.clear();
        outcome = outcome.and_then(|()| modules::check_exports(m, module));
    }
    let loader = m.loader();
    loader.style = style;
    loader.file(name).status = match outcome {
        Ok(()) => Status::Loaded,
        Err(_) => Status::Absent,
    };
    let frame = loader.frames.pop().expect("pushed above");
    outcome.map(|()| frame)
}

/// Runs the goals of `initialization/1`, for which file names are still relative to the file.
pub fn initialize(m: &mut Machine, mut frame: Frame) -> Result<(), Throw> {
    let goals = frame.after_load.take().unwrap_or_default();
    m.loader().frames.push(frame);
    let outcome = goals.iter().try_for_each(|deferred| {
        let frame = m.loader().frame();
        frame.place = deferred.place.unwrap_or(frame.place);
        run_deferred(m, deferred).or_else(|throw| report::exception(m, deferred.place, throw))
    });
    m.loader().frames.pop();
    outcome
}

fn run_deferred(m: &mut Machine, deferred: &Deferred) -> Result<(), Throw> {
    let scope = m.open_query()?;
    let goal = m.heap.load(&deferred.goal);
    let outcome = directives::run(m, deferred.module, goal);
    m.close_query(scope, Bindings::Undo).and(outcome)
}
