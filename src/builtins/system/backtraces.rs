//! Where the program is, where an exception came from, and where a goal failed.

use crate::machine::{Backtrace, Builtin, Machine, Outcome};
use crate::messages::{self, Frame, Frames};
use crate::observe::callers::callers;
use crate::observe::predicate_name;
use crate::observe::sources::{Location, locate};
use crate::observe::trace::{deepest_failure, watch_failures};
use crate::term::{Atom, Cell, Template, Throw, ThrowKind};

pub const BUILTINS: &[Builtin] = builtins! {
    "backtrace" => backtrace,
    "get_prolog_backtrace" => get_prolog_backtrace,
    "exception_backtrace" => exception_backtrace,
    "print_prolog_backtrace" => print_prolog_backtrace,
    "$frames_text" => frames_text,
    "$pass_on" => pass_on,
    "$watch_failures" => watch,
    "$deepest_failure" => explain,
};

/// `backtrace(+MaxDepth) is det`
///
/// Prints the running predicate and its callers on `user_error`.
fn backtrace(m: &mut Machine, [depth]: [Cell; 1]) -> Outcome {
    let depth = m.need_natural(depth)?;
    let mut frames = Frames::of(m, &m.backtrace());
    frames.is_cut_short |= frames.list.len() > depth;
    frames.list.truncate(depth);
    m.streams.flush(m.streams.user_output())?;
    let stream = m.stream_term(m.streams.user_error());
    print(m, stream, &frames)
}

fn print(m: &mut Machine, stream: Cell, frames: &Frames) -> Outcome {
    let lines = format!("{frames}\n");
    m.write_text(Some(stream), &lines[1..])
}

/// `get_prolog_backtrace(+MaxDepth, -Frames) is det`
///
/// The running predicate and its callers, each as `frame(Name/Arity, File:Line, Count)`.
fn get_prolog_backtrace(m: &mut Machine, [depth, frames]: [Cell; 2]) -> Outcome {
    let list = frame_terms(m, &m.backtrace(), m.need_natural(depth)?);
    Ok(m.unify(frames, list))
}

/// `exception_backtrace(+Ball, -Frames) is semidet`
///
/// The frames at the throw of the ball that `catch_with_backtrace/3` caught last.
fn exception_backtrace(m: &mut Machine, [ball, frames]: [Cell; 2]) -> Outcome {
    Ok(m.backtrace_of(ball).is_some_and(|backtrace| {
        let list = frame_terms(m, &backtrace, usize::MAX);
        m.unify(frames, list)
    }))
}

fn frame_terms(m: &mut Machine, backtrace: &Backtrace, most: usize) -> Cell {
    let mut frames = Vec::new();
    for (place, count) in callers(m, backtrace).into_iter().take(most) {
        let line = locate(m, &place).map_or("none".into(), |Location { file, line, .. }| {
            Template::compound(":", [file.into(), Cell::count(line).into()])
        });
        let record = &m.program[place.predicate];
        let predicate = Template::predicate(record.module, record.functor);
        let parts = [predicate, line, Cell::count(count).into()];
        frames.push(Template::compound("frame", parts));
    }
    m.build(&Template::List(frames))
}

/// `print_prolog_backtrace(+Stream, +Frames) is det`
fn print_prolog_backtrace(m: &mut Machine, [stream, list]: [Cell; 2]) -> Outcome {
    let (name, mut frames) = (m.atoms.intern("frame"), Frames::default());
    for term in m.heap.need_list(list)? {
        let [predicate, place, count] = (m.heap.matches(term, name))
            .ok_or_else(|| Throw::expected("frame", m.heap.deref(term)))?;
        let (module, functor) = m.need_indicator(Atom::USER, predicate)?;
        let id = m.program.record(module, functor);
        let mut location = None;
        if let Some([file, line]) = m.heap.matches(place, Atom::COLON) {
            let (file, line) = (m.need_name(file)?.to_owned(), m.need_natural(line)?);
            let spot = None;
            location = Some(Location { file, line, spot });
        }
        frames.list.push(Frame {
            name: predicate_name(m, id),
            location,
            count: m.need_natural(count)?,
        });
    }
    print(m, stream, &frames)
}

/// `'$frames_text'(+Ball, -String) is det`
///
/// The lines to append to the ball's message, if `catch_with_backtrace/3` caught it last.
fn frames_text(m: &mut Machine, [ball, text]: [Cell; 2]) -> Outcome {
    let frames = m.backtrace_of(ball).map(|it| Frames::of(m, &it));
    let string = m.new_string(&frames.unwrap_or_default().to_string())?;
    Ok(m.unify(text, string))
}

/// `'$pass_on'(+Ball) is erroneous`
///
/// Throws a ball that `catch_with_backtrace/3` has just caught, with the frames that it had.
fn pass_on(m: &mut Machine, [ball]: [Cell; 1]) -> Outcome {
    m.keep_backtrace_in_flight();
    Err(ThrowKind::Ball(ball).into())
}

/// `'$watch_failures' is semidet`
///
/// Fails if a profile or a trace is running.
fn watch(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    let is_free = !m.is_observed();
    if is_free {
        watch_failures(m);
    }
    Ok(is_free)
}

/// `'$deepest_failure'(-String) is semidet`
///
/// Ends the watch, and describes the deepest goal that failed during it.
fn explain(m: &mut Machine, [text]: [Cell; 1]) -> Outcome {
    let Some(failure) = deepest_failure(m) else {
        return Ok(false);
    };
    let explanation = messages::explain(m, &failure);
    let string = m.new_string(&explanation)?;
    Ok(m.unify(text, string))
}
