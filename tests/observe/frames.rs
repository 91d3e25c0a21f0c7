//! The frames of an exception.

use crate::{engine, every_assignment};
use minilog::Engine;

const PROGRAM: &str = "\
half(X, Y) :-
    Y is X / 2.
twice(X, Z) :-
    half(X, Y),
    half(Y, Z).
outer(X) :- middle(X), nl.
middle(X) :- last(X).
last(X) :-
    atom_length(a, _),
    atom_length(X, _).
mapped :- maplist(half, [1, a], _), nl.
variable(G) :-
    true,
    G, nl.
digit(X) --> [_],
    { _ is 1 / X }.
rule(f(X)), X \\== 0 =>
    _ is X + 1, nl.
nested :- catch_with_backtrace(middle(_), other, true), nl.
tidy :- setup_call_cleanup(true, twice(a, _), atom_length(a, _)).
same(1) :- throw(one).   same(2) :- throw(two).
";

fn frames(engine: &mut Engine, goal: &str) -> Vec<String> {
    let error = engine.query(goal).unwrap().first().unwrap_err();
    error.frames().iter().map(ToString::to_string).collect()
}

#[test]
fn no_setting_changes_the_frames() {
    let cases: &[(&str, &[(&str, usize)])] = &[
        ("twice(a, _)", &[("half/2", 2), ("twice/2", 4)]),
        (
            "outer(_)",
            &[("last/1", 10), ("middle/1", 7), ("outer/1", 6)],
        ),
        (
            "mapped",
            &[("half/2", 2), ("apply:maplist/3", 0), ("mapped/0", 11)],
        ),
        ("variable(absent)", &[("variable/1", 14)]),
        ("digit(0, [a], _)", &[("digit/3", 16)]),
        ("rule(f(a))", &[("rule/1", 18)]),
        (
            "nested",
            &[("last/1", 10), ("middle/1", 7), ("nested/0", 19)],
        ),
        ("tidy", &[("half/2", 2), ("twice/2", 4), ("tidy/0", 20)]),
    ];
    for assignment in every_assignment()
        .iter()
        .map(String::as_str)
        .chain(["inlining=on"])
    {
        let mut engine = engine(&[assignment], PROGRAM);
        // The first runs of a call site link it, and only later ones run inlined code.
        for (goal, expected) in cases.iter().flat_map(|case| [case; 5]) {
            let expected = expected.iter().map(|(name, line)| match line {
                0 => name.to_string(),
                _ => format!("{name} at test.pl:{line}"),
            });
            let found = frames(&mut engine, goal);
            assert_eq!(
                found,
                expected.collect::<Vec<_>>(),
                "{goal} with {assignment}"
            );
        }
    }
}

#[test]
fn an_error_in_a_hot_loop_has_its_place() {
    let program = "\
next(N, M) :- M is N - 1 + 0 // N.
count(N) :- next(N, M), count(M).
main :- count(300000), nl.";
    assert_eq!(
        frames(&mut engine(&[], program), "main"),
        [
            "next/2 at test.pl:1",
            "count/1 at test.pl:2",
            "main/0 at test.pl:3"
        ]
    );
}

#[test]
fn a_tabled_call_has_one_frame() {
    let program = ":- table t/1.\nt(0) :- throw(up).\nt(1) :- t(0), nl.";
    assert_eq!(
        frames(&mut engine(&[], program), "t(1)"),
        ["t/1 at test.pl:2", "t/1 at test.pl:3"]
    );
}

#[test]
fn prolog_and_rust_see_the_same_frames_and_the_plain_ball() {
    let mut engine = engine(&[], PROGRAM);
    let error = engine.query("outer(_)").unwrap().first().unwrap_err();
    let goal = "
        catch(outer(_), Plain, true),
        catch_with_backtrace(outer(_), Ball, exception_backtrace(Ball, Frames)),
        Ball =@= Plain,
        findall(Text, ( member(frame(Name, File:Line, 1), Frames),
                        format(string(Text), '~w at ~w:~w', [Name, File, Line]) ), Texts),
        \\+ exception_backtrace(another, _)";
    let answer = engine.query(goal).unwrap().first().unwrap().unwrap();
    assert_eq!(
        answer.get::<Vec<String>>("Texts").unwrap(),
        frames(&mut engine, "outer(_)")
    );
    assert_eq!(error.to_string().lines().count(), 1);
    assert!(format!("{error:#}").ends_with("\n  from outer/1 at test.pl:6"));
}

#[test]
fn backtrace_lists_the_running_predicate_and_its_callers() {
    let program = "\
inner(F) :- get_prolog_backtrace(2, F).
outer(F) :- inner(F), is_list(F).
top(T) :- outer(F), with_output_to(string(T), (current_output(S), print_prolog_backtrace(S, F))).";
    let answer = engine(&[], program).query("top(T)").unwrap().first();
    assert_eq!(
        answer.unwrap().unwrap().get::<String>("T").unwrap(),
        "  in inner/1 at test.pl:1\n  from outer/1 at test.pl:2\n"
    );
}

#[test]
fn the_text_is_that_of_the_clause_as_it_was_loaded() {
    let mut engine = engine(&[], PROGRAM);
    let mut place = |text: Option<&str>, goal| {
        if let Some(text) = text {
            engine.consult_named("test.pl", text).unwrap();
        }
        let error = engine.query(goal).unwrap().first().unwrap_err();
        let frame = &error.frames()[0];
        (
            frame.line(),
            frame.column(),
            frame.text().map(str::to_owned),
        )
    };
    let second = Some("same(2) :- throw(two).".to_owned());
    assert_eq!(place(None, "same(2)"), (Some(21), Some(37), second));
    let reloaded = "same(_) :-\r\n\tX = 'é', /* throw */ throw(X).";
    let line = Some("X = 'é', /* throw */ throw(X).".to_owned());
    assert_eq!(place(Some(reloaded), "same(2)"), (Some(2), Some(23), line));
    let asserted = "assertz((made :- throw(x))), made";
    assert_eq!(place(None, asserted), (None, None, None));
}
