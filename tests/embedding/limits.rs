//! The host's budget, deadline and interrupt.

use crate::{Shared, error_of, holds};
use minilog::{Builder, Engine, ErrorKind, Result};
use std::time::Duration;

const PROGRAM: &str = "
    :- dynamic cleaned/0.
    loop :- loop.
    stubborn :- catch(loop, _, stubborn).
    hydra :- call_cleanup(loop, (hydra ; hydra)).
    nested(N) :- N > 0, !, M is N - 1, call_cleanup(nested(M), loop).
    nested(_) :- loop.
    count(0) :- !.
    count(N) :- M is N - 1, count(M).
";

/// Each would run for ever.
const EVASIONS: &[&str] = &[
    "loop",
    "repeat, fail",
    "between(1, inf, _), fail",
    "length(_, _), fail",
    "stubborn",
    "hydra",
    "nested(1000)",
    "call_cleanup(true, loop)",
    "catch(call_cleanup(throw(a), loop), _, true)",
    "freeze(X, loop), X = 1",
    "with_output_to(atom(_), loop)",
    "format(atom(_), '~@', [loop])",
    "call_with_inference_limit(loop, 1000000000000, _)",
    "call_with_time_limit(1000000, loop)",
    "open_string(':- loop. :- loop.', S), load_files(text, [stream(S)])",
    "repeat, swallow, fail",
];

/// A busy computer can make anything miss a short deadline.
fn patiently<T>(mut attempt: impl FnMut() -> Result<T>) -> T {
    (0..100).find_map(|_| attempt().ok()).unwrap()
}

fn engine(builder: Builder) -> Engine {
    let mut engine = builder.build();
    let swallow = engine.register_scoped("swallow", 0, |scope, _| {
        Ok(scope.query("loop")?.first().is_err())
    });
    swallow.unwrap();
    patiently(|| engine.consult_named("program", PROGRAM));
    engine
}

#[test]
fn nothing_evades_the_budget() {
    let mut engine = engine(Engine::builder().max_inferences(20_000));
    for goal in EVASIONS {
        let before = engine.inferences();
        assert_eq!(
            error_of(&mut engine, goal).kind(),
            ErrorKind::InferenceLimit,
            "{goal}"
        );
        assert!(engine.inferences() - before < 130_000, "{goal}");
    }
}

#[test]
fn nothing_evades_the_deadline() {
    let mut engine = engine(
        Engine::builder()
            .timeout(Duration::from_millis(20))
            .output(std::io::sink()),
    );
    let slow_steps = [
        "sleep(1.0e30)",
        "call_cleanup(loop, sleep(1000000))",
        "tab(1000000000000000)",
    ];
    for goal in EVASIONS.iter().chain(&slow_steps) {
        let error = engine.query(goal).unwrap().first().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Timeout, "{goal}");
        assert!(patiently(|| engine.query("count(9)")?.first()).is_some());
    }
}

#[track_caller]
fn times_out(program: &str, goal: &str) {
    let mut engine = Engine::builder()
        .timeout(Duration::from_millis(200))
        .build();
    patiently(|| engine.consult_named("program", program));
    let error = engine.query(goal).unwrap().first().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Timeout, "{goal}");
}

#[test]
fn the_deadline_stops_a_loop_of_comparisons_of_huge_terms() {
    let terms = "length(A, 500000), length(B, 500000), A = B";
    times_out(
        "same(A, B) :- A == B, same(A, B).",
        &format!("{terms}, same(A, B)"),
    );
}

#[test]
fn the_deadline_stops_backtracking_that_makes_no_call() {
    let choices = "(true ; X = _), ".repeat(60);
    times_out(&format!("search(X) :- {choices}fail."), "search(_)");
}

#[test]
fn the_budget_is_exact_and_for_each_run() {
    let mut engine = engine(Engine::builder().max_inferences(1000));
    for _ in 0..3 {
        holds(&mut engine, "count(999)");
    }
    assert_eq!(
        error_of(&mut engine, "count(1000)").kind(),
        ErrorKind::InferenceLimit
    );
    let all_answers = error_of(&mut engine, "between(1, 3, _), count(400)");
    assert_eq!(all_answers.kind(), ErrorKind::InferenceLimit);
    let consult = engine.consult(":- count(600). :- count(600).").unwrap_err();
    assert_eq!(consult.kind(), ErrorKind::InferenceLimit);
}

#[test]
fn catching_the_exhaustion_of_memory_over_and_over_spends_the_budget() {
    let mut engine = engine(
        Engine::builder()
            .max_memory(2 << 20)
            .max_inferences(1_000_000),
    );
    engine.consult("spin :- catch(spin, _, spin).").unwrap();
    assert_eq!(
        error_of(&mut engine, "spin").kind(),
        ErrorKind::InferenceLimit
    );
    assert!(engine.inferences() < 200_000);
}

#[test]
fn the_budget_covers_a_whole_scope() {
    let error = engine(Engine::builder().max_inferences(1000)).scope(|scope| -> Result<()> {
        let succeed = scope.predicate("user", "true", 0)?;
        loop {
            scope.call(succeed, &[])?;
        }
    });
    assert_eq!(error.unwrap_err().kind(), ErrorKind::InferenceLimit);
}

#[test]
fn cleanup_handlers_run_after_a_limit() {
    let output = Shared::default();
    let mut engine = engine(
        Engine::builder()
            .max_inferences(1000)
            .output(output.clone()),
    );
    error_of(
        &mut engine,
        "call_cleanup(loop, (count(5000), assertz(cleaned)))",
    );
    error_of(&mut engine, "open_null_stream(S), set_output(S), loop");
    holds(&mut engine, "cleaned, write(seen)");
    assert_eq!(output.take(), "seen");
}

#[test]
fn another_thread_can_watch_and_interrupt() {
    let mut engine = engine(Engine::builder());
    for goal in [
        "stubborn",
        "hydra",
        "repeat, swallow, fail",
        "count(20000), sleep(1000000)",
    ] {
        let (handle, start) = (engine.interrupt_handle(), engine.inferences());
        let watcher = std::thread::spawn(move || {
            while handle.inferences() < start + 10_000 {
                std::thread::yield_now();
            }
            handle.interrupt();
        });
        assert_eq!(
            error_of(&mut engine, goal).kind(),
            ErrorKind::Interrupted,
            "{goal}"
        );
        watcher.join().unwrap();
    }
    engine.interrupt_handle().interrupt();
    assert_eq!(error_of(&mut engine, "true").kind(), ErrorKind::Interrupted);
}

#[test]
fn the_largest_limits_are_no_limits() {
    let builder = Engine::builder()
        .timeout(Duration::MAX)
        .max_inferences(u64::MAX);
    holds(&mut engine(builder.max_memory(usize::MAX)), "count(100000)");
}
