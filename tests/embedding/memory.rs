//! The memory limit, and what counts towards it.

use crate::{engine_with, error_of, formal, holds};
use minilog::Engine;

const PROGRAM: &str = "
    :- dynamic fact/1.
    recurse :- recurse, true, recurse.
    branch :- ( branch ; true ).
    grow(List) :- grow([a|List]).
    double(Atom) :- atom_concat(Atom, Atom, Longer), double(Longer).
    tree(0, _, Leaf, Leaf) :- !.
    tree(N, Name, Leaf, Tree) :- M is N - 1, tree(M, Name, Leaf, T), Tree =.. [Name, T, T].
    endless(N) :- between(1, inf, N).
    names(N, Names) :- atom_concat(a, N, Name), M is N + 1, names(M, [Name|Names]), atom(Name).
";

const RUNAWAYS: &[&str] = &[
    "recurse",
    "branch",
    "grow([]), fail",
    "findall(N, endless(N), _)",
    "endless(N), assertz(fact(N)), fail",
    "names(0, _)",
];

fn limited(bytes: usize) -> Engine {
    let mut engine = Engine::builder().max_memory(bytes).build();
    engine.consult(PROGRAM).unwrap();
    engine
}

#[track_caller]
fn exhausts(bytes: usize, goal: &str) {
    let error = error_of(&mut limited(bytes), goal);
    assert_eq!(formal(&error), "resource_error(memory)", "{goal}");
}

#[test]
fn a_directive_does_not_keep_its_arguments_alive() {
    let producer = "count(0, []) :- !. count(N, [N|Rest]) :- M is N - 1, count(M, Rest).";
    // The list takes 16 MB.
    for directive in [
        ":- count(1000000, _), assertz(fact(done)).",
        ":- initialization((count(1000000, _), assertz(fact(done)))).",
        ":- initialization((count(1000000, _), assertz(fact(done))), now).",
    ] {
        let mut engine = limited(4 << 20);
        engine.consult(&format!("{producer}\n{directive}")).unwrap();
        holds(&mut engine, "fact(done)");
    }
}

#[test]
fn a_counter_is_charged_for_its_place_in_the_table() {
    let fill = "endless(N), nb_setval(count, N), flag(N, _, 1), fail";
    let goal = format!(
        "catch(({fill}), error(resource_error(_), _), true),
         nb_getval(count, Count), between(10000, 40000, Count)"
    );
    holds(&mut limited(4 << 20), &goal);
}

#[test]
fn clauses_whose_code_does_not_fit_still_run() {
    let goal = "forall(between(1, 6000, N),
                       assertz((rule(N, X) :- fact(A), fact(B), fact(C), X = f(A, B, C, N)))),
                assertz(fact(1)), rule(1, f(1, 1, 1, 1)), rule(6000, f(1, 1, 1, 6000))";
    holds(&mut limited(4 << 20), goal);
}

#[test]
fn everything_that_grows_is_counted() {
    for goal in RUNAWAYS.iter().chain(&[
        "double(a)",
        "endless(N), atom_concat(p, N, Name), assertz(Name), fail",
        "endless(N), assertz((fact(N) :- fact(N), fact(_))), fail",
        "endless(N), recordz(key, N), fail",
        "endless(N), atom_concat(k, N, Key), nb_setval(Key, f(N)), fail",
        "endless(N), open_string(abc, _), fail",
        "with_output_to(string(_), (endless(N), write(N), fail))",
        "tree(60, f, a, T), with_output_to(string(_), write(T))",
        "tree(60, f, a, T), term_to_atom(T, _)",
        "tree(60, /, a, T), consult(library(T))",
        "tree(60, ',', p/1, T), dynamic(T)",
        "format(atom(_), '~*c', [100000000000, 0'a])",
        "X is 1 << 50000000",
        "functor(_, f, 200000000)",
        "length(_, 2000000000)",
    ]) {
        exhausts(3 << 20, goal);
    }
}

#[test]
fn the_absurd_is_refused_at_once() {
    let mut engine = Engine::builder().max_inferences(100).build();
    for goal in ["X is 7 ** (10 ** 12)", "functor(_, f, 2000000000)"] {
        let refusal = formal(&error_of(&mut engine, goal));
        assert!(refusal.starts_with("resource_error("), "{goal}: {refusal}");
    }
}

#[test]
fn exhaustion_can_be_caught_and_undone() {
    let mut engine = limited(3 << 20);
    for goal in &RUNAWAYS[..5] {
        holds(
            &mut engine,
            &format!("catch(({goal}), error(resource_error(_), _), true)"),
        );
    }
    holds(&mut engine, "retractall(fact(_))");
    holds(&mut engine, "findall(N, between(1, 50000, N), _)");
}

#[test]
fn a_large_term_that_has_died_is_no_obstacle() {
    let mut engine = limited(8 << 20);
    let program = "
        big :- length(List, 400000), garbage_collect, last(List, _).
        codes(N, Codes) :- findall(0'a, between(1, N, _), Codes).";
    engine.consult(program).unwrap();
    for goal in [
        "length(_, 400000)",
        "functor(_, f, 800000)",
        "findall(N, between(1, 200000, N), _)",
        "format(atom(_), '~*c', [1800000, 0'a])",
        "format(string(S), '~*c', [1200000, 0'a]), string_concat(S, S, _)",
        "with_output_to(string(_), tab(2500000))",
        "codes(200000, Codes), atom_codes(A, Codes), atom_codes(A, _)",
        "_ is 1 << 20000000",
        "forall(between(1, 15000, N), assertz(fact(N))), retractall(fact(_))",
    ] {
        holds(&mut engine, &format!("big, \\+ \\+ ({goal})"));
    }
}

#[test]
fn a_refused_clause_is_not_added() {
    let goal = "catch(forall(endless(N), (nb_setval(last, N), assertz(fact(N)))),
                      error(resource_error(_), _), true),
                nb_getval(last, Last), \\+ fact(Last), Before is Last - 1, fact(Before)";
    holds(&mut limited(3 << 20), goal);
}

#[test]
fn control_does_not_keep_its_goals_arguments() {
    let mut engine = limited(3 << 20);
    let program = "
        count(0, []) :- !.
        count(N, [N|More]) :- M is N - 1, count(M, More).
        compiled :- catch(count(1000000, _), stop, true), forall(true, count(1000000, _)).";
    engine.consult(program).unwrap();
    for goal in [
        "compiled",
        "catch(count(1000000, _), stop, true)",
        "catch_with_backtrace(count(1000000, _), stop, true)",
        "setup_call_cleanup(true, count(1000000, _), true)",
        "call_cleanup(count(1000000, _), true)",
        "once(count(1000000, _))",
        "ignore(count(1000000, _))",
        "findall(x, count(1000000, _), _)",
        "forall(count(1000000, _), true)",
        "call_with_time_limit(1000, count(1000000, _))",
        "call_with_inference_limit(count(1000000, _), 100000000, _)",
    ] {
        holds(&mut engine, goal);
    }
}

#[test]
fn copies_share_what_is_ground() {
    let goal = "numlist(1, 20000, _Table), length(_Copies, 100),
                maplist(copy_term(job(_Table, _)), _Copies), last(_Copies, job(_Table, _))";
    holds(&mut limited(3 << 20), goal);
}

#[test]
fn the_flag_cannot_raise_the_hosts_limit() {
    let mut engine = limited(4 << 20);
    holds(&mut engine, "set_prolog_flag(stack_limit, 1000000000)");
    holds(&mut engine, "current_prolog_flag(stack_limit, 4194304)");
}

#[test]
fn asserting_and_retracting_stays_flat() {
    let mut engine = engine_with(
        ":- dynamic fact/1, rule/1.
         churn(0) :- !.
         churn(N) :-
             assertz(fact(N)), assertz((rule(X) :- fact(X), X > 0)), rule(N),
             retract(fact(N)), retract((rule(_) :- _)), !, M is N - 1, churn(M).",
    );
    holds(&mut engine, "churn(20000)");
    let warm = engine.memory_in_use();
    holds(&mut engine, "churn(100000)");
    assert!(
        engine.memory_in_use() < warm + (1 << 20),
        "{warm} {}",
        engine.memory_in_use()
    );
}

#[test]
fn queries_leave_nothing_behind() {
    let mut engine = Engine::new();
    let mut after = |count| {
        (0..count).for_each(|_| holds(&mut engine, "length(L, 50), member(X, L)"));
        engine.memory_in_use()
    };
    let warm = after(100);
    assert_eq!(after(1000), warm);
    assert!(warm < 500_000, "{warm}");
}

/// The peak of resident memory is the whole process's, so each runaway gets a process.
#[cfg(target_os = "linux")]
#[test]
fn runaways_end_below_200_megabytes_under_a_limit_of_64() {
    const GOAL: &str = "MINILOG_TEST_RUNAWAY";
    if let Ok(goal) = std::env::var(GOAL) {
        exhausts(64 << 20, &goal);
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let mut words = status
            .split_whitespace()
            .skip_while(|&word| word != "VmHWM:");
        let kilobytes: usize = words.nth(1).unwrap().parse().unwrap();
        return assert!(kilobytes < 200_000, "{kilobytes} kB");
    }
    for goal in RUNAWAYS {
        let output = std::process::Command::new(std::env::current_exe().unwrap())
            .arg("runaways_end_below")
            .env(GOAL, goal)
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains(" 1 passed"), "{goal}: {report}");
    }
}

#[test]
fn a_grammar_reads_a_stream_in_constant_memory() {
    let mut engine = limited(4 << 20);
    let program = "
        count(N0, N) --> [_], !, { N1 is N0 + 1 }, count(N1, N).
        count(N, N) --> [].
        first(Code) --> [Code], remainder(_).
        parse(Grammar) :-
            format(string(Text), '~*c', [500000, 0'a]),
            setup_call_cleanup(open_string(Text, In), phrase_from_stream(Grammar, In), close(In)).";
    engine.consult(program).unwrap();
    // As a list, the text takes twice the limit.
    holds(&mut engine, "parse(count(0, N)), N == 500000");
    holds(&mut engine, "parse(first(Code)), Code == 0'a");
}
