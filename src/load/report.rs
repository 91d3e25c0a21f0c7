//! Telling the user what is wrong in a text, and where.

use super::state::Place;
use crate::machine::Machine;
use crate::messages::{self, Diagnostic, Severity};
use crate::program::PredId;
use crate::syntax::{SyntaxError, quote_atom};
use crate::term::{Atom, Functor, Template, Throw, ThrowKind};

/// The term being loaded, if there is one.
pub fn current_place(m: &mut Machine) -> Option<Place> {
    m.loader().frames.last().map(|frame| frame.place)
}

fn report(
    m: &mut Machine,
    severity: Severity,
    place: Option<Place>,
    column: Option<usize>,
    message: String,
) {
    m.report(Diagnostic {
        severity,
        file: place.map(|place| m.atoms.text(place.file).to_owned()),
        line: place.map(|place| place.line),
        column,
        message,
    });
}

pub fn warning_at(m: &mut Machine, place: Option<Place>, message: String) {
    report(m, Severity::Warning, place, None, message);
}

pub fn error_at(m: &mut Machine, place: Option<Place>, message: String) {
    report(m, Severity::Error, place, None, message);
}

/// A warning about the term being loaded.
pub fn warning(m: &mut Machine, message: String) {
    let place = current_place(m);
    warning_at(m, place, message);
}

pub fn syntax_error(m: &mut Machine, file: Atom, error: &SyntaxError) {
    let (line, column) = (error.position.line, error.position.column);
    let (kind, excerpt, caret) = (&error.kind, &error.excerpt, error.caret());
    let message = format!("syntax error: {kind}\n{excerpt}\n{caret}");
    let place = Some(Place { file, line });
    report(m, Severity::Error, place, Some(column), message);
}

/// Reports an exception. An abort is passed up instead, as is the exception of a time or inference
/// limit set around the load.
pub fn exception(m: &mut Machine, place: Option<Place>, throw: Throw) -> Result<(), Throw> {
    let ball = m.ball_of(throw)?;
    if ball.root().as_atom().is_some() && m.outer_alarm_rang(m.alarm_depth()) {
        return Err(ThrowKind::Stored(ball).into());
    }
    let frames = messages::frames_of_uncaught(m, &ball);
    let ball = m.heap.load(&ball);
    let message = messages::describe(m, ball);
    error_at(m, place, format!("{message}{frames}"));
    Ok(())
}

/// `Name/Arity`, with its module unless that is `user`.
pub fn indicator(m: &Machine, module: Atom, functor: Functor) -> String {
    let quoted = |atom| quote_atom(m.atoms.text(atom), false);
    let (name, arity) = (quoted(functor.name()), functor.arity());
    if module == Atom::USER {
        format!("{name}/{arity}")
    } else {
        format!("{}:{name}/{arity}", quoted(module))
    }
}

pub fn predicate(m: &Machine, id: PredId) -> String {
    indicator(m, m.program[id].module, m.program[id].functor)
}

/// Adds a sentence to an error, as `context(_, Sentence)`.
pub fn explained(error: Throw, sentence: impl Into<String>) -> Throw {
    let context = [Template::Var, sentence.into().into()];
    error.in_context(Template::compound("context", context))
}
