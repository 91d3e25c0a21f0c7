use crate::{engine, every_assignment};
use insta::assert_snapshot;
use minilog::observing::{Port, TraceOptions};

fn trace_with(program: &str, goal: &str, options: &TraceOptions) -> String {
    engine(&[], program).trace(goal, options).unwrap()
}

/// The ports, which no setting may change.
fn ports(program: &str, goal: &str) -> String {
    let options = TraceOptions::default();
    let expected = trace_with(program, goal, &options);
    for assignment in every_assignment() {
        let trace = engine(&[&assignment], program).trace(goal, &options);
        assert_eq!(trace.unwrap(), expected, "{assignment}");
    }
    // Reading registers must be safe wherever the program goes.
    let mut engine = engine(&["collector=always"], program);
    assert!(engine.trace(goal, &options.instructions(true)).is_ok());
    expected
}

#[test]
fn backtracking() {
    let program = "
        top(X) :- once_only(a), pick(X), big(X).
        once_only(a). once_only(b).
        pick(X) :- digit(X).
        digit(1). digit(2).
        big(X) :- X > 5.";
    assert_snapshot!(ports(program, "top(X)"));
}

#[test]
fn cuts_conditions_and_aliases() {
    let program = "
        top(X, Y) :- X = Z, kind(Z, K), ( \\+ same(K, atom) -> same(Y, Z) ; true ), once(same(X, 1)).
        kind(X, atom) :- atom(X), !.
        kind(_, other).
        same(X, X).";
    assert_snapshot!(ports(program, "top(X, Y)"));
}

#[test]
fn conditions_that_are_lookups() {
    let program = "
        top :- ( two(_) -> true ; true ), look(a), look(b), look(b), look(a).
        look(K) :- ( known(K) -> note(yes) ; note(no) ), list_to_assoc([a-1], A),
            ( get_assoc(K, A, V) -> note(V) ; note(none) ).
        two(1). two(2).
        known(a).
        note(_).";
    assert_snapshot!(ports(program, "top"));
}

#[test]
fn exceptions_and_cleanup() {
    let program = "
        top :- catch(outer, error(_, _), note(caught)), inner(a).
        outer :- setup_call_cleanup(true, (choose(X), inner(X)), note(cleanup)).
        choose(0). choose(X) :- X is foo + 1.
        inner(X) :- X > 0.
        note(_).";
    assert_snapshot!(ports(program, "top"));
}

#[test]
fn libraries_are_closed_boxes() {
    let program = "
        top(L, V) :- findall(X, member(X, [1, 2]), Xs), maplist(double, Xs, L),
            list_to_assoc([k-L], A), M = assoc, M:get_assoc(k, A, V).
        double(X, Y) :- Y is 2 * X.";
    assert_snapshot!(ports(program, "top(L, V)"));
}

#[test]
fn woken_goals_and_unknown_predicates() {
    let program = "
        top :- freeze(X, note(X)), bind(X), freeze(Y, note(Y)), test(Y), missing(Y).
        bind(1).
        test(Y) :- Y = 2, Y > 1, !, note(after).
        test(_).
        note(_).";
    assert_snapshot!(ports(program, "top"));
}

#[test]
fn cyclic_and_huge_terms_are_short() {
    let program = "
        top :- X = f(X, X), show(X), L = [a|L], show(L), length(Vs, 100000), show(Vs),
            functor(F, f, 100000), show(F), N is 7 ** 100000, show(N),
            format(atom(A), '~`xt~100000|', []), show(A), dag(60, D), show(D).
        dag(0, leaf) :- !.
        dag(N, n(D, D)) :- M is N - 1, dag(M, D).
        show(_).";
    let options = TraceOptions::default().only("show/1").ports(&[Port::Call]);
    let trace = trace_with(program, "top", &options);
    let lines: Vec<_> = trace.lines().collect();
    assert_eq!(lines[0], "call (2) show(f(...,...))");
    assert_eq!(lines[1], "call (2) show([a|...])");
    assert_eq!(lines[2], "call (2) show([_1,_2,_3,_4,_5,_6|...])");
    assert_eq!(lines.len(), 7);
    let deepest = trace_with(program, "top", &options.term_depth(usize::MAX));
    assert!(
        lines
            .into_iter()
            .chain(deepest.lines())
            .all(|line| line.len() < 2000)
    );
}

const COUNT: &str = "count(N, End) :- step(N, M), count(M, End).  step(N, M) :- M is N + 1.";

#[test]
fn the_limit_ends_an_endless_run_and_the_engine_goes_on() {
    let mut engine = engine(&[], COUNT);
    let options = TraceOptions::default().only("count").limit(2);
    let trace = engine
        .trace("catch(count(0, X), _, true)", &options)
        .unwrap();
    assert_eq!(trace, "call (1) count(0,_1)\ncall (2) count(1,_1)\n...\n");
    let trace = engine.trace("step(1, X)", &TraceOptions::default().limit(2));
    assert_eq!(trace.unwrap(), "call (1) step(1,_1)\nexit (1) step(1,2)\n");
    assert!(engine.trace("step(", &options).is_err());
}

#[test]
fn a_variable_keeps_its_name_through_a_long_run_with_collections() {
    let mut engine = engine(&["young_size=1K"], COUNT);
    let trace = engine
        .trace("count(0, X)", &TraceOptions::default().limit(9001))
        .unwrap();
    assert!(trace.ends_with("exit (3001) step(2999,3000)\ncall (3001) count(3000,_1)\n...\n"));
}

#[test]
fn builtins_on_request() {
    let mut engine = engine(&["plain"], COUNT);
    let trace = engine.trace(
        "step(1, X), atom_length(X, 1)",
        &TraceOptions::default().builtins(true),
    );
    assert_snapshot!(trace.unwrap());
}

#[test]
fn instructions_with_their_registers() {
    let program = "\
first(X, f(X, [Y]), Y) :- X > 1.
first(_, none, _).
top(T) :- first(1, T, 2), first(2, _, 3).
";
    let options = TraceOptions::default().instructions(true);
    assert_snapshot!(trace_with(program, "top(T)", &options));
}
