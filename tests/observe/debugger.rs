//! `trace/0` and `spy/1` without a terminal.

use insta::assert_snapshot;
use minilog::Engine;
use std::io::{self, Write};
use std::sync::{Arc, Mutex};

const PROGRAM: &str = "
    top(X) :- trace, double(2, X), notrace, double(3, _).
    double(X, Y) :- plus(X, X, Y).
    count(0) :- !.
    count(N) :- trace, M is N - 1, count(M).";

#[derive(Clone, Default)]
struct Errors(Arc<Mutex<Vec<u8>>>);

impl Write for Errors {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn engine(errors: &Errors) -> Engine {
    let builder = Engine::builder().error_output(errors.clone());
    let mut engine = builder.input("unread.\n".as_bytes()).build();
    engine.consult(PROGRAM).unwrap();
    engine
}

/// What the goals, which must succeed, write to `user_error`.
fn debugged(goals: &[&str]) -> String {
    let errors = Errors::default();
    let mut engine = engine(&errors);
    for goal in goals.iter().chain(&["nodebug, read(unread)"]) {
        assert!(
            engine.query(goal).unwrap().first().unwrap().is_some(),
            "{goal}"
        );
    }
    String::from_utf8(errors.0.lock().unwrap().clone()).unwrap()
}

#[test]
fn trace_starts_and_stops_in_the_middle_of_a_clause() {
    assert_snapshot!(debugged(&["top(4)"]));
}

#[test]
fn spy_points_last_from_query_to_query() {
    let goals = [
        "spy(double/2)",
        "double(1, _)",
        "nodebug, double(2, _)",
        "debug, double(3, _)",
        "nospy(double), double(4, _)",
    ];
    assert_snapshot!(debugged(&goals));
}

#[test]
fn a_long_run_is_not_flooded() {
    let trace = debugged(&["count(100000)"]);
    assert_eq!(trace.lines().count(), 10_001);
    assert!(trace.ends_with("without a terminal\n"));
}

#[test]
fn trace_inside_a_directive_or_a_failing_branch_is_harmless() {
    let goals = [
        "( member(X, [1, 2]), trace, X > 1 -> notrace ; fail )",
        "catch((trace, throw(up)), up, notrace)",
        "with_output_to(string(S), (trace, write(a))), garbage_collect, S == \"a\"",
    ];
    assert!(debugged(&goals).contains("exception (1) throw(up) throws up\n"));
}

#[test]
fn a_bad_spy_point_is_an_error() {
    let goals = [
        "catch(spy(_), error(instantiation_error, _), true)",
        "catch(spy([f(x)]), error(type_error(predicate_indicator, f(x)), _), true)",
        "double(1, _)",
    ];
    assert_eq!(debugged(&goals), "");
}

#[test]
fn a_spy_point_on_an_unknown_predicate_is_set_with_a_warning() {
    let goals = [
        "spy([duble/2, later, append/3, double])",
        "assertz(later), later",
    ];
    assert_snapshot!(debugged(&goals));
}

#[test]
fn the_debugger_leaves_a_profile_alone() {
    let errors = Errors::default();
    let (_, profile) = engine(&errors).profile(|engine| engine.query("top(_)")?.first());
    assert_eq!(profile.totals.inferences, 7);
    assert!(errors.0.lock().unwrap().is_empty());
}
