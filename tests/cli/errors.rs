//! Where an error was, where a goal failed, and `minilog check`.

use insta::assert_snapshot;

use crate::Folder;

const LAMBDA: &str = "\
eval(int(N), _, N).
eval(var(X), Env, V) :- lookup(X, Env, V).
eval(add(A, B), Env, V) :-
    eval(A, Env, X),
    eval(B, Env, Y),
    add(X, Y, V).

add(X, Y, V) :-
    V is X + Y.

lookup(X, [K-W|Env], V) :- ( X == K -> V = W ; lookup(X, Env, V) ).

typed :- eval(add(int(1), add(int(2), add(int(3), int(a)))), [], V), print(V).
free :- eval(add(var(z), var(y)), [x-1, w-2, z-3], V), print(V).
small :- eval(int(1), [], V), V > 5.
summed :- sum_list([1, a], _).
even(N) :- odd(N), nl.
odd(N) :- ( N =:= 0 -> throw(bottom) ; M is N - 1, even(M), nl ).
caught :- catch_with_backtrace(typed, Ball, print_message(error, Ball)).
where :- writeln(before), backtrace(1), nl.
";

#[test]
fn an_uncaught_error_has_a_place_and_callers() {
    let folder = Folder::with(&[
        ("a.pl", LAMBDA),
        (
            "directive.pl",
            ":- [a].\n:- summed.\n:- initialization(typed, main).",
        ),
        (
            "interp.pl",
            "acol_run(Code, Env, Env) :-\n    atom_length(Code, _).",
        ),
        ("empty.acol", "x := 1;"),
        (
            "tests.pl",
            ":- [a].\n:- begin_tests(u).\ntest(t) :-\n    typed, nl.\n:- end_tests(u).",
        ),
    ]);
    let toplevel = folder.run_with_input(&["a.pl"], "summed.\nX is foo + 1.\nabort.");
    let commands = folder.transcript(&[
        "a.pl -g typed",
        "a.pl -g even(10)",
        "a.pl -g even(5000)",
        "a.pl -g caught -g where,true -t halt",
        "directive.pl",
        "run interp.pl empty.acol",
        "test tests.pl",
    ]);
    assert_snapshot!(format!("{commands}{toplevel}"));
}

#[test]
fn running_out_of_memory_names_the_cause() {
    let program = "\
size([_|Items], N) :- size(Items, M), N is M + 1.
endless :- Items = [a|Items], size(Items, _).
colour(red). colour(green).
paint :- colour(_), paint.
grow(X) :- grow(f(X)).";
    let folder = Folder::with(&[("a.pl", program)]);
    let lines =
        ["endless", "paint", "grow(a)"].map(|it| format!("a.pl --memory-limit 16M -g {it}"));
    let transcript = folder.transcript(&lines.each_ref().map(String::as_str));
    // The amounts depend on the sizes of frames and the collector's timing.
    let is_amount = |word: &str| {
        word.parse::<f64>()
            .is_ok_and(|it| it > 16.0 || word.contains('.'))
    };
    let words = transcript
        .split(' ')
        .map(|word| if is_amount(word) { "N" } else { word });
    assert_snapshot!(words.collect::<Vec<_>>().join(" "));
}

#[test]
fn the_deepest_failure_is_offered_and_shown() {
    let tests = ":- [a].\n:- begin_tests(u).\ntest(t) :- free.\ntest(expected, fail) :- free.\n:- end_tests(u).";
    let folder = Folder::with(&[
        ("a.pl", LAMBDA),
        ("main.pl", ":- [a].\n:- initialization(small, main)."),
        ("tests.pl", tests),
        (
            "interp.pl",
            "acol_run([S], Env, Env) :- step(S).\nstep(skip).",
        ),
        ("one.acol", "x := 1;"),
    ]);
    let toplevel = folder.run_with_input(
        &["a.pl"],
        "explain_failure(small).\nexplain_failure(add(1, 2, X)).",
    );
    let commands = folder.transcript(&[
        "a.pl -g free",
        "a.pl -g free --explain-failure",
        "a.pl -g (small;true) -t halt --explain-failure",
        "main.pl --explain-failure",
        "run interp.pl one.acol",
        "run interp.pl one.acol --explain-failure",
        "test tests.pl",
        "test tests.pl --explain-failure",
    ]);
    assert_snapshot!(format!("{commands}{toplevel}"));
}

#[test]
fn check_finds_undefined_calls_and_runs_no_main_goal() {
    let faulty = "\
:- use_module(part).
:- initialization(writeln(ran)).
:- initialization(mian, main).
main :-
    ( apend([], [], _) -> part(1, 2) ; \\+ part:absent ),
    setof(X, Y^pair(X, Y), _),
    foldl(step, [], 0, _),
    maplist([A]>>twice(A), [], _),
    phrase((word, [a], {inside}), []).
greeting --> [hello], surname.
";
    let sound = "\
:- dynamic declared/1.
:- initialization(halt(7)).
:- initialization(consult(late)).
main(G) :- assertz(made(1)), made(_), declared(_), G, call(G, 1), late, member(_, [not_a_goal]).
";
    let folder = Folder::with(&[
        ("faulty.pl", faulty),
        (
            "part.pl",
            ":- module(part, [part/1]).\npart(X), X > 0 => helper(X).",
        ),
        ("sound.pl", sound),
        ("late.pl", "late."),
        ("broken.pl", "a(."),
        ("halts.pl", "a :- b.\n:- halt."),
    ]);
    assert_snapshot!(folder.transcript(&[
        "check faulty.pl",
        "check sound.pl",
        "check broken.pl",
        "check halts.pl",
        "check absent.pl",
    ]));
    for interpreter in crate::INTERPRETERS {
        folder.run(&format!("check {interpreter}")).output();
    }
}

#[test]
fn a_file_named_check_is_still_loaded() {
    let folder = Folder::with(&[("check.pl", ":- write(loaded).")]);
    for line in ["check -t halt", "-t halt check"] {
        assert_eq!(folder.run(line).output(), "loaded");
    }
}
