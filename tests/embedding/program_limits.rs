//! `call_with_inference_limit/3`, `call_with_time_limit/2` and `sleep/1`.

use crate::{answers, engine_with, error_of, formal, holds};
use minilog::{Engine, Term};

fn engine() -> Engine {
    engine_with(
        "p(1). p(2). p(3).
         loop :- loop.
         walk([]). walk([_|T]) :- walk(T).
         count(0) :- !.
         count(N) :- M is N - 1, count(M).",
    )
}

const EXCEEDED: &str = "R = inference_limit_exceeded";

#[test]
fn the_inference_limit_is_exact() {
    let engine = &mut engine();
    let within = |goal, limit| format!("call_with_inference_limit({goal}, {limit}, R)");
    assert_eq!(answers(engine, &within("true", 0)), [EXCEEDED]);
    assert_eq!(answers(engine, &within("true", 1)), ["R = !"]);
    assert_eq!(answers(engine, &within("walk([a, b, c])", 3)), [EXCEEDED]);
    assert_eq!(answers(engine, &within("walk([a, b, c])", 4)), ["R = !"]);
    assert!(answers(engine, &within("fail", 1)).is_empty());
}

#[test]
fn each_solution_has_the_whole_limit_and_its_continuation_none() {
    let engine = &mut engine();
    let goal = "call_with_inference_limit((p(_), count(60)), 80, R), count(1000)";
    assert_eq!(answers(engine, goal), ["R = true", "R = true", "R = !"]);
    let goal = "call_with_inference_limit((p(_X), (_X == 2 -> loop ; true)), 80, R)";
    assert_eq!(answers(engine, goal), ["R = true", EXCEEDED]);
}

#[test]
fn a_limit_ends_with_its_goal() {
    let engine = &mut engine();
    holds(
        engine,
        "\\+ call_with_inference_limit(fail, 9, _), count(1000)",
    );
    holds(
        engine,
        "catch(call_with_inference_limit(throw(a), 9, _), a, count(1000))",
    );
    holds(
        engine,
        "once(call_with_inference_limit(p(_), 9, _)), count(1000)",
    );
    holds(
        engine,
        "catch(call_with_time_limit(0.01, throw(a)), _, true), sleep(0.02), count(1)",
    );
}

#[test]
fn inference_limits_nest() {
    let engine = &mut engine();
    let inner = "call_with_inference_limit(loop, 1000, Inner)";
    let mut within = |goal: &str, limit| {
        answers(
            engine,
            &format!("call_with_inference_limit(({goal}), {limit}, R)"),
        )
    };
    let inner_exceeded = ["Inner = inference_limit_exceeded, R = !"];
    assert_eq!(within(&format!("{inner}, count(9)"), 9000), inner_exceeded);
    assert_eq!(within(inner, 100), inner_exceeded);
    let outer_exceeded = [format!("Inner = _0, {EXCEEDED}")];
    assert_eq!(within(&format!("{inner}, loop"), 100), outer_exceeded);
    assert_eq!(
        within(&format!("repeat, {inner}, fail"), 9000),
        outer_exceeded
    );
}

#[test]
fn loading_a_library_is_not_charged() {
    let goal = "call_with_inference_limit(ord_union([a], [b], X), 20, _R), _R \\== inference_limit_exceeded";
    assert_eq!(answers(&mut engine(), goal), ["X = [a,b]"]);
}

#[test]
fn time_limits_nest() {
    let engine = &mut engine();
    for goal in [
        "call_with_time_limit(0, true)",
        "call_with_time_limit(0.01, loop)",
        "call_with_time_limit(0.01, sleep(1000000))",
        "call_with_time_limit(0.01, call_with_time_limit(1000000, loop))",
        "call_with_time_limit(0.01, call_with_inference_limit(loop, 1000000000000, _))",
        "call_with_time_limit(1000000, call_with_time_limit(0.01, loop))",
    ] {
        assert_eq!(
            *error_of(engine, goal).term(),
            Term::atom("time_limit_exceeded"),
            "{goal}"
        );
    }
    let inner = "catch(call_with_time_limit(0.01, loop), time_limit_exceeded, p(X))";
    assert_eq!(
        answers(engine, &format!("call_with_time_limit(1000000, {inner})")),
        ["X = 1"]
    );
}

#[test]
fn bad_limits_are_errors() {
    let engine = &mut engine();
    for (goal, expected) in [
        (
            "call_with_inference_limit(true, -1, _)",
            "domain_error(not_less_than_zero,-1)",
        ),
        (
            "call_with_inference_limit(true, a, _)",
            "type_error(integer,a)",
        ),
        ("call_with_time_limit(_, true)", "instantiation_error"),
        ("sleep(a)", "type_error(float,a)"),
    ] {
        assert_eq!(formal(&error_of(engine, goal)), expected);
    }
    holds(engine, "sleep(-1)");
}
