//! The limits of one query.

use crate::{answers, engine_with, formal, holds};
use minilog::{Engine, ErrorKind, Query};
use std::time::Duration;

const SPIN: &str = "catch((repeat, fail), _, true)";

fn ending(query: Query) -> ErrorKind {
    query.first().unwrap_err().kind()
}

#[test]
fn a_limit_ends_its_own_query_only() {
    let mut engine = Engine::new();
    let query = engine.query(SPIN).unwrap().max_inferences(1000);
    assert_eq!(ending(query), ErrorKind::InferenceLimit);
    assert!(engine.inferences() < 1010);
    let query = engine.query("sleep(60)").unwrap();
    assert_eq!(
        ending(query.timeout(Duration::from_millis(5))),
        ErrorKind::Timeout
    );

    let large = "set_prolog_flag(stack_limit, 100 000 000), length(_L, 500 000), _L = [_|_], ground(_L) ; true";
    let query = engine.query(large).unwrap().max_memory(2 << 20);
    let error = query.first().unwrap_err();
    assert_eq!(formal(&error), "resource_error(memory)");
    assert!(error.to_string().contains("limit is 2 MiB"), "{error}");
    holds(&mut engine, large);
    holds(&mut engine, "forall(between(1, 5000, _), true)");
}

#[test]
fn a_limit_never_extends_the_engines() {
    let mut engine = Engine::builder()
        .max_inferences(1000)
        .max_memory(2 << 20)
        .build();
    let query = engine.query(SPIN).unwrap().max_inferences(u64::MAX);
    assert_eq!(
        ending(query.timeout(Duration::MAX)),
        ErrorKind::InferenceLimit
    );
    let query = engine
        .query("length(_L, 500 000)")
        .unwrap()
        .max_memory(usize::MAX);
    assert_eq!(
        formal(&query.first().unwrap_err()),
        "resource_error(memory)"
    );
}

#[test]
fn the_answers_share_one_budget() {
    let mut engine = Engine::new();
    let query = engine
        .query("between(1, inf, N)")
        .unwrap()
        .max_inferences(100);
    let results: Vec<_> = query.collect();
    assert!((90..=101).contains(&results.len()), "{}", results.len());
    let last = results.last().unwrap().as_ref().unwrap_err();
    assert_eq!(last.kind(), ErrorKind::InferenceLimit);
}

#[test]
fn cleanup_handlers_run_and_are_limited_too() {
    let mut engine = engine_with(":- dynamic cleaned/0.");
    let goal = format!("setup_call_cleanup(true, {SPIN}, assertz(cleaned))");
    let query = engine.query(&goal).unwrap().max_inferences(1000);
    assert_eq!(ending(query), ErrorKind::InferenceLimit);
    holds(&mut engine, "cleaned");
    let goal = format!("setup_call_cleanup(true, repeat, {SPIN})");
    let query = engine.query(&goal).unwrap().max_inferences(1000);
    assert_eq!(ending(query), ErrorKind::InferenceLimit);
}

#[test]
fn the_run_outlives_an_inner_query_and_still_has_its_own_limit() {
    let mut engine = Engine::builder().max_inferences(10_000).build();
    let attempt = engine.register_scoped("gives_up", 0, |scope, _| {
        let query = scope.query(SPIN)?.max_inferences(1000);
        Ok(ending(query) == ErrorKind::InferenceLimit)
    });
    attempt.unwrap();
    let goal = "with_output_to(atom(A), (gives_up, write(on))), gives_up";
    assert_eq!(answers(&mut engine, goal), ["A = on"]);
    let (before, query) = (engine.inferences(), engine.query("repeat, gives_up, fail"));
    assert_eq!(ending(query.unwrap()), ErrorKind::InferenceLimit);
    assert!(engine.inferences() - before < 10_100);
}
