//! The primitives under `prolog_src/system/messages.pl`, and `halt/0`.

use crate::load::goals;
use crate::machine::{Builtin, Machine, Outcome};
use crate::messages::{Diagnostic, Severity, describe, shown};
use crate::term::{Atom, Cell};

pub const BUILTINS: &[Builtin] = builtins! {
    "halt" => halt,
    "$message_text" => message_text,
    "$report" => report,
};

/// `halt is erroneous` (ISO 8.17.3)
///
/// The status is 1 if a load has reported an error, so that a broken script does not seem to
/// succeed.
fn halt(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    let status = m.has_load_error().into();
    goals::halt(m, status)
}

/// `'$message_text'(+Ball, -String) is det`
///
/// The sentence that describes an exception.
fn message_text(m: &mut Machine, [ball, text]: [Cell; 2]) -> Outcome {
    let sentence = describe(m, ball);
    let string = m.new_string(&sentence)?;
    Ok(m.unify(text, string))
}

/// `'$report'(+Kind, +Place, +Text) is det`
///
/// Reports a diagnostic. `Place` is `File:Line` or `none`.
fn report(m: &mut Machine, [kind, place, text]: [Cell; 3]) -> Outcome {
    let severity = match kind.as_atom().map(|kind| m.atoms.text(kind)) {
        Some("error") => Severity::Error,
        Some("warning") => Severity::Warning,
        _ => Severity::Information,
    };
    let text = m
        .atomic_text(text)
        .map_or_else(|| shown(m, text), Into::into);
    let mut diagnostic = Diagnostic::new(severity, text.trim_end_matches('\n'));
    if let Some([file, line]) = m.heap.matches(place, Atom::COLON) {
        diagnostic = diagnostic.at(m.need_name(file)?, m.need_natural(line)?);
    }
    m.report(diagnostic);
    Ok(true)
}
