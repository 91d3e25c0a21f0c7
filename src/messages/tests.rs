//! What a Prolog test cannot see: collected diagnostics and the status of `halt/0`.

use super::{Diagnostic, MOST_KEPT, Severity};
use crate::builtins::boot;
use crate::flags::Flags;
use crate::{Dialect, Engine, ErrorKind, Settings};

#[test]
fn a_diagnostic_shows_as_much_of_its_place_as_is_known() {
    let warning = Diagnostic::warning("odd");
    assert_eq!(warning.to_string(), "warning: odd");
    let placed = warning.at("a.pl", 3);
    assert_eq!(placed.to_string(), "a.pl:3: warning: odd");
    assert_eq!(placed.at_column(7).to_string(), "a.pl:3:7: warning: odd");
}

#[test]
fn collections_nest_and_are_bounded() {
    let mut m = boot(Settings::default(), Flags::new(Dialect::Swi));
    m.collect_diagnostics();
    m.report(Diagnostic::warning("outer"));
    m.collect_diagnostics();
    (0..=MOST_KEPT).for_each(|_| m.report(Diagnostic::warning("inner")));
    m.report(Diagnostic::error("too late"));

    let inner = m.take_diagnostics();
    let summary = Diagnostic::new(Severity::Error, "2 more messages are left out");
    assert_eq!(inner[MOST_KEPT..], [summary]);
    assert_eq!(m.take_diagnostics(), [Diagnostic::warning("outer")]);
    assert_eq!(m.errors_reported(), 1);
}

#[test]
fn halt_fails_only_after_an_error_in_a_load() {
    let late_error = "print_message(error, format(late, [])), halt";
    for (text, goal, status) in [
        ("sound.", "halt", 0),
        ("sound.", late_error, 0),
        ("singleton(X).", "halt", 0),
        ("broken(.", "halt", 1),
        (":- print_message(error, format(early, [])).", "halt", 1),
        ("broken(.", "halt(0)", 0),
    ] {
        let builder = Engine::builder().error_output(std::io::sink());
        let mut engine = builder.print_diagnostics(true).build();
        engine.consult(text).unwrap();
        let stopped = engine.query(goal).unwrap().first().unwrap_err();
        assert_eq!(stopped.kind(), ErrorKind::Halt(status), "{text} {goal}");
    }
}
