//! Programs whose hot spot is known by construction. Each runs until it has been sampled often
//! enough, and the bounds are wide, so the speed of the machine does not matter.

use crate::engine;
use minilog::observing::Samples;

const ENOUGH_SAMPLES: u64 = 150;

/// Samples a goal that takes a number of rounds.
fn sample(assignments: &[&str], program: &str, goal: &str) -> Samples {
    let mut engine = engine(assignments, program);
    let runs = (0..30).map(|doublings| {
        let goal = format!("{goal}({})", 1_u64 << doublings);
        let (answer, samples) = engine.sample(|engine| engine.query(&goal)?.first());
        assert!(answer.unwrap().is_some());
        samples
    });
    { runs }
        .find(|samples| samples.count >= ENOUGH_SAMPLES)
        .unwrap()
}

/// A row's own and inclusive shares of the time.
fn shares(samples: &Samples, name: &str) -> (f64, f64) {
    let row = samples.predicates.iter().find(|row| row.name == name);
    let share = |time: std::time::Duration| time.div_duration_f64(samples.time);
    row.map_or((0.0, 0.0), |row| (share(row.own), share(row.inclusive)))
}

#[track_caller]
fn assert_hot(samples: &Samples, own: &str, callers: &[&str]) {
    assert!(
        shares(samples, own).0 > 0.5,
        "{own} in {:#?}",
        samples.predicates
    );
    for caller in callers {
        let (own, inclusive) = shares(samples, caller);
        assert!(
            own < 0.4 && inclusive > 0.5,
            "{caller} in {:#?}",
            samples.predicates
        );
    }
}

/// Calls `hot(List)` and then a cheap predicate, which must not get the time.
fn around(hot: &str) -> String {
    format!(
        "main(N) :- numlist(1, 5000, L), loop(N, L).
         loop(0, _) :- !.
         loop(N, L) :- hot(L), cheap(N), M is N - 1, loop(M, L).
         cheap(0). cheap(_).
         hot(L) :- {hot}."
    )
}

#[test]
fn a_built_in_gets_its_own_time_whether_called_or_in_line() {
    for (goal, name) in [
        ("length(L, _)", "length/2"),
        ("copy_term(f(L, _), _)", "copy_term/2"),
        ("msort(L, _), true = true", "msort/2"),
        ("L = [X|_], _ is (X + 6) ** 20000", "is/2"),
    ] {
        let samples = sample(&[], &around(goal), "main");
        assert_hot(&samples, name, &["hot/1", "loop/2", "main/1"]);
        assert!(shares(&samples, "cheap/1").1 < 0.2);
    }
}

#[test]
fn the_busy_clause_is_found_under_the_caller_that_made_it_busy() {
    let program = "\
spin(0) :- !.
spin(N) :- M is N - 1, spin(M).
long(N) :- M is 900 * N, spin(M).
short(N) :- M is 100 * N, spin(M).
main(N) :- short(N), long(N), short(0).
";
    let samples = sample(&[], program, "main");
    assert_hot(&samples, "spin/1", &["long/1", "main/1"]);
    assert!(shares(&samples, "short/1").1 < 0.35);
    assert_eq!(samples.clauses[0].source.line, 2);
}

#[test]
fn callers_are_found_below_a_deep_recursion() {
    let program = "\
down(0, N) :- !, numlist(1, 5000, L), forall(between(1, N, _), msort(L, _)).
down(D, N) :- E is D - 1, down(E, N), down(D).
down(_).
outer(N) :- down(5000, N), down(0).
main(N) :- outer(N), down(0).
";
    assert_hot(
        &sample(&[], program, "main"),
        "msort/2",
        &["down/2", "outer/1"],
    );
}

#[test]
fn the_collector_has_a_row() {
    let samples = sample(&[], &around("garbage_collect, L = [_|_]"), "main");
    assert_hot(&samples, "(collector)", &["loop/2"]);
}

#[test]
fn the_compiler_has_a_row() {
    let program = "\
:- dynamic p/1.
body(0, _, true) :- !.
body(N, X, (( X > N -> true ; true ), Rest)) :- M is N - 1, body(M, X, Rest).
main(N) :- body(50, X, Body),
    forall(between(1, N, _), ( assertz((p(X) :- Body)), p(1), retract((p(_) :- _)) )).
";
    assert_hot(&sample(&[], program, "main"), "(compiler)", &["main/1"]);
}

#[test]
fn waiting_is_not_cpu_time() {
    let mut engine = engine(&[], "");
    let (answer, samples) = engine.sample(|engine| engine.query("sleep(0.5)")?.first());
    assert!(answer.unwrap().is_some());
    assert!(samples.time.as_secs_f64() < 0.25, "{:?}", samples.time);
}
