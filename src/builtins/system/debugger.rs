//! `trace/0`, `spy/1` and their kin: the port tracer, writing to `user_error`.
//!
//! On a terminal it stops at each port. Anywhere else it reads nothing, and switches itself off
//! permanently after a fixed number of lines, so that a stray `trace` cannot hold up a program.

use crate::machine::{Builtin, Machine, Outcome};
use crate::observe::Pattern;
use crate::observe::trace::{Level, Listener, Port, Step, Tracer};
use crate::program::PredId;
use crate::term::{Abort, Atom, Cell, Throw};
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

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
const LINES_WITHOUT_TERMINAL: u64 = 10_000;
const HELP: &str = "Enter or c: creep, s: skip, l: leap, n: no debugging, a: abort\n";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Off,
    /// Show every port.
    Creep,
    /// Show nothing deeper than this.
    Skip(u64),
    /// Show only spy points.
    Leap,
}

#[derive(Default)]
struct State {
    mode: Mode,
    spy_points: Vec<Pattern>,
    unattended_lines: u64,
    /// The toplevel is running its own code.
    is_paused: bool,
}

/// Shared between the built-ins and the tracer.
#[derive(Clone, Default)]
struct Debugger(Arc<Mutex<State>>);

impl crate::machine::State for Debugger {}

impl Debugger {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Changes the state, and then installs or removes the tracer as that needs.
fn change(m: &mut Machine, change: impl FnOnce(&mut State)) -> Outcome {
    let debugger = m.state::<Debugger>().clone();
    // The machine's state and this function hold one reference each. A third means that a tracer is
    // installed.
    let is_installed = Arc::strong_count(&debugger.0) > 2;
    let is_needed = {
        let mut state = debugger.state();
        change(&mut state);
        state.unattended_lines < LINES_WITHOUT_TERMINAL
            && match state.mode {
                Mode::Off => false,
                Mode::Leap => !state.spy_points.is_empty(),
                Mode::Creep | Mode::Skip(_) => true,
            }
    };
    if is_needed && !m.is_observed() {
        let level = Level::Ports { builtins: true };
        m.observe(Tracer::new(level, TERM_DEPTH, false, Box::new(debugger)));
    } else if !is_needed && is_installed {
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
    m.state::<Debugger>().state().is_paused = true;
    Ok(true)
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
    change(m, |state| {
        state.spy_points.retain(|known| !patterns.contains(known));
        state.spy_points.extend(patterns);
        state.watch_spy_points();
    })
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

impl State {
    fn is_spied(&self, m: &Machine, predicate: PredId) -> bool {
        self.spy_points.iter().any(|it| it.matches(m, predicate))
    }

    fn watch_spy_points(&mut self) {
        if self.mode == Mode::Off {
            self.mode = Mode::Leap;
        }
    }
}

impl Listener for Debugger {
    fn wants(&self, m: &Machine, predicate: PredId, depth: u64) -> bool {
        let record = &m.program[predicate];
        let name = m.atoms.text(record.functor.name());
        if record.module == Atom::SYSTEM && BUILTINS.iter().any(|own| own.name == name) {
            return false;
        }
        let state = self.state();
        match state.mode {
            _ if state.is_paused => false,
            Mode::Off => false,
            Mode::Creep => true,
            Mode::Skip(limit) => depth <= limit,
            Mode::Leap => state.is_spied(m, predicate),
        }
    }

    fn hear(&mut self, m: &mut Machine, step: &Step) -> Result<ControlFlow<()>, Throw> {
        let mut state = self.state();
        let Step::Port(port) = step else {
            return Ok(ControlFlow::Continue(()));
        };
        let is_shown = match state.mode {
            Mode::Off => return Ok(ControlFlow::Break(())),
            Mode::Creep => true,
            Mode::Skip(limit) => port.depth <= limit,
            Mode::Leap => state.is_spied(m, port.id),
        };
        if !is_shown {
            return Ok(ControlFlow::Continue(()));
        }
        m.streams.flush(m.streams.user_output())?;
        if !has_terminal(m) {
            return unattended(m, &mut state, step);
        }
        let can_skip = matches!(port.port, Port::Call | Port::Redo);
        state.mode = loop {
            say(m, &format!("{step} ? "))?;
            let command = answer(m).inspect_err(|_| state.mode = Mode::Leap)?;
            break match command.as_deref().map(str::trim) {
                Some("s") if can_skip => Mode::Skip(port.depth),
                Some("" | "c" | "s") => Mode::Creep,
                Some("l") => Mode::Leap,
                Some("n") | None => Mode::Off,
                Some("a") => {
                    state.mode = Mode::Leap;
                    return Err(Abort::Interrupted.into());
                }
                Some(_) => {
                    say(m, HELP)?;
                    continue;
                }
            };
        };
        let is_idle = state.mode == Mode::Leap && state.spy_points.is_empty();
        Ok(match state.mode == Mode::Off || is_idle {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        })
    }
}

fn has_terminal(m: &Machine) -> bool {
    [m.streams.user_input(), m.streams.user_error()]
        .into_iter()
        .all(|id| m.streams.get(id).is_ok_and(|stream| stream.is_terminal()))
}

fn unattended(m: &mut Machine, state: &mut State, step: &Step) -> Result<ControlFlow<()>, Throw> {
    state.unattended_lines += 1;
    // A stream that cannot be written to is no reason for the program to stop.
    if say(m, &format!("{step}\n")).is_err() {
        state.unattended_lines = LINES_WITHOUT_TERMINAL;
    } else if state.unattended_lines == LINES_WITHOUT_TERMINAL {
        let notice = "% tracing is off: that is all that is shown without a terminal\n";
        say(m, notice)?;
    } else {
        return Ok(ControlFlow::Continue(()));
    }
    Ok(ControlFlow::Break(()))
}

fn say(m: &mut Machine, text: &str) -> Result<(), Throw> {
    let id = m.streams.user_error();
    m.streams.write(id, text)?;
    m.streams.flush(id)
}

/// Reads a command from the terminal, or `None` at its end. Input that the program has not yet read
/// is left for it.
fn answer(m: &mut Machine) -> Result<Option<String>, Throw> {
    let line = m.streams.reader(m.streams.user_input())?.line_aside();
    // Unwinding normally acknowledges an interrupt, but nothing is unwound at a query's last port.
    line.inspect_err(|throw| m.accept_interrupt(throw))
}
