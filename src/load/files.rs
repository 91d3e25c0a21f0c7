//! Reading a file in place of its earlier version, and running its `initialization/1` goals.

use super::find::{Content, Source};
use super::pipeline::Pipeline;
use super::state::{Deferred, Frame, Place, Status};
use super::{define, exports, goals, report};
use crate::io::Encoding;
use crate::machine::{Bindings, Machine};
use crate::term::{Atom, Throw};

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

    // A file without a module header may be loaded into several modules, each with its own copy.
    // The others' copies stay.
    let mut hosts = m.loader().file(name).hosts.clone();
    hosts.retain(|&host| host != into);
    define::unload(m, name, &hosts);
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
    let mut outcome = Pipeline::new(m, name, is_library).read_all(m, text);
    let file = m.loader().file(name);
    if let Some(module) = file.module {
        file.hosts.clear();
        outcome = outcome.and_then(|()| exports::check_exports(m, module));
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
    let mut goals = frame.after_load.take().unwrap_or_default();
    if !m.loader().file(frame.source).is_library
        && let Some(mut held) = m.loader().held.take()
    {
        held.extend(goals.extract_if(.., |deferred| !only_loads(m, deferred)));
        m.loader().held = Some(held);
    }
    m.loader().frames.push(frame);
    let outcome = goals.iter().try_for_each(|deferred| {
        let frame = m.loader().frame();
        frame.place = deferred.place.unwrap_or(frame.place);
        run_deferred(m, deferred).or_else(|throw| report::exception(m, deferred.place, throw))
    });
    m.loader().frames.pop();
    outcome
}

fn only_loads(m: &Machine, deferred: &Deferred) -> bool {
    let goal = deferred.goal.callable(deferred.goal.root());
    matches!(
        goal.map_or("", |(functor, _)| m.atoms.text(functor.name())),
        "consult"
            | "ensure_loaded"
            | "load_files"
            | "use_module"
            | "load_foreign_library"
            | "use_foreign_library"
    )
}

fn run_deferred(m: &mut Machine, deferred: &Deferred) -> Result<(), Throw> {
    let scope = m.open_query()?;
    let goal = m.heap.load(&deferred.goal);
    let outcome = goals::run(m, deferred.module, goal);
    m.close_query(scope, Bindings::Undo).and(outcome)
}
