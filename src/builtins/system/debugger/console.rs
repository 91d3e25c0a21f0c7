//! Showing ports, and taking the user's commands.
//!
//! On a terminal the debugger stops at each port. Anywhere else it reads nothing, and switches itself
//! off permanently after a fixed number of lines, so that a stray `trace` cannot hold up a program.

use super::state::{Debugger, LINES_WITHOUT_TERMINAL, Mode, State};
use crate::machine::Machine;
use crate::observe::sources::location_of_call;
use crate::observe::trace::{Listener, Port, PortStep, Reply, Step};
use crate::program::PredId;
use crate::term::{Abort, Atom, Throw};

const OWN_PREDICATES: [&str; 6] = ["trace", "notrace", "debug", "nodebug", "spy", "nospy"];
const HELP: &str =
    "Enter or c: creep, s: skip, l: leap, r: retry, g: ancestors, n: no debugging, a: abort\n";

impl Listener for Debugger {
    fn wants(&self, m: &Machine, predicate: PredId, depth: u64) -> bool {
        let record = &m.program[predicate];
        let name = m.atoms.text(record.functor.name());
        if record.module == Atom::SYSTEM && OWN_PREDICATES.contains(&name) {
            return false;
        }
        let state = self.state();
        !state.is_paused && is_shown(m, &state, predicate, depth)
    }

    fn hear(&mut self, m: &mut Machine, step: &Step) -> Result<Reply, Throw> {
        let mut state = self.state();
        let mut reply = Reply::Continue;
        if let Step::Port(port) = step {
            if is_shown(m, &state, port.id, port.depth) {
                m.streams.flush(m.streams.user_output())?;
                match has_terminal(m) {
                    true => reply = converse(m, &mut state, step, port)?,
                    false => unattended(m, &mut state, step)?,
                }
            }
            state.ancestors.leave(port);
        }
        Ok(match state.needs_tracer() {
            true => reply,
            false => Reply::Dismiss,
        })
    }
}

fn is_shown(m: &Machine, state: &State, predicate: PredId, depth: u64) -> bool {
    match state.mode {
        Mode::Off => false,
        Mode::Creep => true,
        Mode::Skip(limit) => depth <= limit,
        Mode::Leap => state.is_spied(m, predicate),
    }
}

fn converse(
    m: &mut Machine,
    state: &mut State,
    step: &Step,
    port: &PortStep,
) -> Result<Reply, Throw> {
    state.ancestors.enter(m, port);
    show_source(m, state, port.site)?;
    let can_skip = matches!(port.port, Port::Call | Port::Redo);
    state.mode = loop {
        say(m, &format!("{step} ? "))?;
        let command = answer(m).inspect_err(|_| state.mode = Mode::Leap)?;
        let remark = match command.as_deref().map(str::trim) {
            Some("s") if can_skip => break Mode::Skip(port.depth),
            Some("" | "c" | "s") => break Mode::Creep,
            Some("l") => break Mode::Leap,
            Some("n") | None => break Mode::Off,
            Some("a") => {
                state.mode = Mode::Leap;
                return Err(Abort::Interrupted.into());
            }
            Some("r") => match port.retry.filter(|&point| m.can_retry(point)) {
                Some(point) => {
                    state.mode = Mode::Creep;
                    return Ok(Reply::Retry(point));
                }
                None if port.port == Port::Call => continue,
                None => "% this call cannot be retried from here\n".to_owned(),
            },
            Some("g") => match state.ancestors.frames(m).to_string().strip_prefix('\n') {
                Some(lines) => format!("{lines}\n"),
                None => "% the query made this call\n".to_owned(),
            },
            Some(_) => HELP.to_owned(),
        };
        say(m, &remark)?;
    };
    Ok(match port.port {
        Port::Call => Reply::AllowRetry,
        _ => Reply::Continue,
    })
}

/// The line that made the call, unless it was the last one shown.
fn show_source(m: &mut Machine, state: &mut State, site: usize) -> Result<(), Throw> {
    if std::mem::replace(&mut state.shown_site, site) != site
        && let Some(location) = location_of_call(m, site)
    {
        let text = location.spot.as_ref().map(|it| format!(": {}", it.text));
        say(m, &format!("% {location}{}\n", text.unwrap_or_default()))?;
    }
    Ok(())
}

fn has_terminal(m: &Machine) -> bool {
    [m.streams.user_input(), m.streams.user_error()]
        .into_iter()
        .all(|id| m.streams.get(id).is_ok_and(|stream| stream.is_terminal()))
}

fn unattended(m: &mut Machine, state: &mut State, step: &Step) -> Result<(), Throw> {
    state.unattended_lines += 1;
    // A stream that cannot be written to is no reason for the program to stop.
    if say(m, &format!("{step}\n")).is_err() {
        state.unattended_lines = LINES_WITHOUT_TERMINAL;
    } else if state.unattended_lines == LINES_WITHOUT_TERMINAL {
        let notice = "% tracing is off: that is all that is shown without a terminal\n";
        say(m, notice)?;
    }
    Ok(())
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
