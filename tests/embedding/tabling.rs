//! Tables and continuations under a host's limits, reloads and changes.

use crate::{answers, engine_with, error_of, formal, holds};
use minilog::{Engine, ErrorKind};

const COUNTING: &str = "
    :- table count/2.
    count(_, 0).
    count(Limit, N) :- count(Limit, M), ( Limit == none -> true ; M < Limit ), N is M + 1.";

fn small_engine(program: &str) -> Engine {
    let mut engine = Engine::builder().max_memory(4 << 20).build();
    engine.consult(program).unwrap();
    engine
}

#[test]
fn tables_count_against_the_memory_limit_and_are_then_discarded() {
    let mut engine = small_engine(COUNTING);
    let error = error_of(&mut engine, "count(none, _)");
    assert_eq!(formal(&error), "resource_error(memory)");
    holds(&mut engine, "aggregate_all(count, count(30000, _), 30001)");
}

#[test]
fn a_handler_has_the_memory_of_the_discarded_tables() {
    for megabytes in [3, 4, 5, 6, 8] {
        let mut engine = Engine::builder().max_memory(megabytes << 20).build();
        engine.consult(COUNTING).unwrap();
        let handler = "statistics(table_space_used, Bytes), Bytes < 10000, term_to_atom(Error, _)";
        let source = format!("go :- catch(count(none, _), error(Error, _), true), {handler}.");
        engine.consult(&source).unwrap();
        holds(&mut engine, "go");
    }
}

#[test]
fn a_hosts_limit_discards_the_unfinished_tables() {
    let mut engine = Engine::builder().max_inferences(5000).build();
    engine.consult(COUNTING).unwrap();
    let error = error_of(&mut engine, "count(100000, _)");
    assert_eq!(error.kind(), ErrorKind::InferenceLimit);
    holds(&mut engine, "\\+ current_table(_, _), count(3, 3)");
}

#[test]
fn abolished_tables_are_freed() {
    let mut engine = small_engine(COUNTING);
    let churn = "forall(between(1, 60000, I), (Limit is -I, count(Limit, _), abolish_table_subgoals(count(Limit, _))))";
    holds(
        &mut engine,
        &format!("count(2, _), {churn}, current_table(count(2, _), _)"),
    );
}

#[test]
fn superseded_answers_abandoned_tables_and_bound_residues_are_freed() {
    let mut engine = small_engine(
        ":- table greatest(max), throws/1.
         greatest(N) :- between(1, 200000, N).
         throws(_) :- throw(stop).
         freezes(0) :- !.
         freezes(N) :- freeze(X, true), X = 1, M is N - 1, freezes(M).",
    );
    holds(&mut engine, "greatest(N), N == 200000");
    holds(
        &mut engine,
        "forall(between(1, 50000, N), catch(throws(N), stop, true))",
    );
    holds(&mut engine, "call_residue_vars(freezes(100000), [])");
}

#[test]
fn reloading_a_file_drops_its_tables() {
    let mut engine = Engine::new();
    for (declaration, colour, count) in [
        (":- table c/1.", "red", 1),
        (":- table c/1.", "blue", 1),
        ("", "green", 2),
    ] {
        let text = format!("{declaration} c({colour}). c({colour}).");
        engine.consult_named("colours.pl", &text).unwrap();
        assert_eq!(
            answers(&mut engine, "c(X)"),
            vec![format!("X = {colour}"); count]
        );
    }
}

#[test]
fn an_incremental_table_follows_the_hosts_facts_in_flat_memory() {
    let mut engine = small_engine(
        ":- dynamic member_of/2 as incremental.
         :- table within/2 as incremental.
         within(X, Group) :- within(X, Inner), member_of(Inner, Group).
         within(X, Group) :- member_of(X, Group).
         member_of(ann, staff).",
    );
    for round in 0..20_000 {
        let query = engine.query("retractall(member_of(staff, _)), assertz(member_of(staff, G)), findall(X, within(ann, X), [staff, G])");
        let answer = query
            .unwrap()
            .bind("G", format!("group {round}"))
            .unwrap()
            .first();
        assert!(matches!(answer, Ok(Some(_))), "{round}: {answer:?}");
    }
}

#[test]
fn a_handler_resumes_for_ever_in_flat_memory() {
    let mut engine = small_engine(
        "ticks(0) :- !.
         ticks(N) :- shift(tick), M is N - 1, ticks(M).
         handle(Goal) :- reset(Goal, _, Rest), ( Rest == 0 -> true ; handle(Rest) ).",
    );
    holds(&mut engine, "handle(ticks(300000))");
}

#[test]
fn code_that_only_a_dead_continuation_holds_is_freed() {
    let mut engine = small_engine(":- dynamic p/1.");
    let once =
        "assertz((p(X) :- shift(a), X = I)), reset(p(Y), _, Rest), retractall(p(_)), Rest, Y == I";
    holds(
        &mut engine,
        &format!("forall(between(1, 30000, I), ({once}))"),
    );
}

#[test]
fn a_shift_from_deep_in_a_recursion_does_not_copy_it_again() {
    let mut engine = engine_with(
        "deep(0) :- !.
         deep(N) :- shift(N), M is N - 1, deep(M), atom(a), ground(N).
         last_size(Goal, Size0, Size) :-
             reset(Goal, _, Rest),
             ( Rest = call_continuation(Parts) -> length(Parts, Now), last_size(Rest, Now, Size) ; Size = Size0 ).",
    );
    holds(&mut engine, "last_size(deep(1000), 0, Size), Size =< 3");
}
