//! `trace/0`, `spy/1` and their kin: the port tracer, writing to `user_error`.

mod ancestors;
mod console;
mod state;

use crate::library;
use crate::machine::{Builtin, Machine, Outcome};
use crate::messages::{Diagnostic, shown, unknown_procedure};
use crate::observe::Pattern;
use crate::observe::trace::{Level, Tracer};
use crate::program::Definition;
use crate::term::{Atom, Cell, Functor, Throw};
use state::{Debugger, Mode, State};
use std::sync::Arc;

pub const BUILTINS: &[Builtin] = builtins! {
    "trace" => trace,
    "notrace" => notrace,
    "debug" => debug,
    "nodebug" => nodebug,
    "spy" => spy,
    "nospy" => nospy,
    "$pause_debugger" => pause,
    "$resume_debugger" => resume,
};

const TERM_DEPTH: usize = 10;

/// Changes the state, and then installs or removes the tracer as that needs.
fn change(m: &mut Machine, change: impl FnOnce(&mut State)) -> Outcome {
    let debugger = m.state::<Debugger>().clone();
    // The machine's state and this function hold one reference each. A third means that a tracer is
    // installed.
    let is_installed = Arc::strong_count(&debugger.0) > 2;
    let is_needed = {
        let mut state = debugger.state();
        change(&mut state);
        state.needs_tracer()
    };
    if is_needed && !m.is_observed() {
        let level = Level::Ports { builtins: true };
        m.observe(Tracer::new(level, TERM_DEPTH, false, Box::new(debugger)));
    } else if !is_needed
        && is_installed
        && !m
            .observer_mut()
            .is_some_and(|it: &mut Tracer| it.has_retry_points())
    {
        m.take_observer::<Tracer>();
    }
    Ok(true)
}

/// `trace is det`
fn trace(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    change(m, |state| state.mode = Mode::Creep)
}

/// `notrace is det`
///
/// Stops tracing. Spy points stay on.
fn notrace(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    change(m, |state| {
        if state.mode != Mode::Off {
            state.mode = Mode::Leap;
        }
    })
}

/// `debug is det`
fn debug(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    change(m, State::watch_spy_points)
}

/// `nodebug is det`
fn nodebug(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    change(m, |state| state.mode = Mode::Off)
}

/// `'$pause_debugger' is det`: hides new calls, but keeps the mode and the open calls.
fn pause(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    change(m, |state| {
        state.is_paused = true;
        (state.ancestors, state.shown_site) = Default::default();
    })
}

/// `'$resume_debugger' is det`
fn resume(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    let mut state = m.state::<Debugger>().state();
    state.is_paused = false;
    // If a skip is still in progress, a limit ended the skipped call before its exit port.
    if let Mode::Skip(_) = state.mode {
        state.mode = Mode::Creep;
    }
    Ok(true)
}

/// `spy(:Predicates) is det`
fn spy(m: &mut Machine, [predicates]: [Cell; 1]) -> Outcome {
    let patterns = patterns(m, predicates)?;
    for pattern in &patterns {
        warn_if_unknown(m, pattern);
    }
    change(m, |state| {
        state.spy_points.retain(|known| !patterns.contains(known));
        state.spy_points.extend(patterns);
        state.watch_spy_points();
    })
}

/// The spy point is set all the same, since the predicate may be defined later.
fn warn_if_unknown(m: &mut Machine, pattern: &Pattern) {
    let is_defined = |id| !matches!(m.program[id].definition, Definition::Undefined);
    let is_autoloaded =
        |(name, arity)| name == pattern.name && pattern.arity.is_none_or(|it| it == arity);
    if m.program
        .ids()
        .any(|id| is_defined(id) && pattern.matches(m, id))
        || library::exported_names().any(is_autoloaded)
    {
        return;
    }
    let name = m.atoms.intern(&pattern.name);
    let module = (pattern.module.as_ref()).map_or(Atom::USER, |it| m.atoms.intern(it));
    let sentence = match pattern.arity {
        Some(arity) => unknown_procedure(m, module, Functor::new(name, arity)),
        None => format!("no predicate is named {}", shown(m, name.into())),
    };
    m.report(Diagnostic::warning(format!("spy/1: {sentence}")));
}

/// `nospy(:Predicates) is det`
fn nospy(m: &mut Machine, [predicates]: [Cell; 1]) -> Outcome {
    let patterns = patterns(m, predicates)?;
    change(m, |state| {
        let is_named = |known: &Pattern| patterns.iter().any(|pattern| pattern.covers(known));
        state.spy_points.retain(|known| !is_named(known));
    })
}

/// A name, an indicator, or a list of them. Without a module, it is of any module.
fn patterns(m: &Machine, predicates: Cell) -> Result<Vec<Pattern>, Throw> {
    let (items, tail) = m.heap.list_prefix(predicates);
    let pattern = |term| {
        let (module, term) = m.heap.strip_module(Atom::EMPTY, term);
        let (module, name, arity) = match term.as_atom() {
            Some(name) => (module, name, None),
            None => m
                .need_indicator(module, term)
                .map(|(module, functor)| (module, functor.name(), Some(functor.arity())))?,
        };
        Ok(Pattern {
            module: (module != Atom::EMPTY).then(|| m.atoms.text(module).to_owned()),
            name: m.atoms.text(name).to_owned(),
            arity,
        })
    };
    match tail {
        Cell::NIL => items.into_iter().map(pattern).collect(),
        _ => Ok(vec![pattern(predicates)?]),
    }
}
