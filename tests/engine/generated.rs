//! Compiled clauses against the same clauses through `call/1`, on generated programs.

use crate::variants;
use minilog::{Engine, Settings};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

type Text = BoxedStrategy<String>;

fn one_of(texts: &[&'static str]) -> Text {
    select(texts.to_vec()).prop_map(str::to_owned).boxed()
}

/// Fills each `#` of one of the patterns from `part`.
fn filled(patterns: &[&'static str], part: Text) -> Text {
    let fill = |(pattern, parts): (String, Vec<String>)| {
        parts
            .iter()
            .fold(pattern, |text, part| text.replacen('#', part, 1))
    };
    (one_of(patterns), prop::collection::vec(part, 4))
        .prop_map(fill)
        .boxed()
}

fn variable() -> Text {
    one_of(&["A", "B", "C", "D", "E", "F", "G", "_"])
}

fn term() -> Text {
    let constant = one_of(&[
        "a",
        "b",
        "[]",
        "0",
        "1",
        "2",
        "-3",
        "left",
        "right",
        "1.5",
        "\"s\"",
        "1152921504606846975",
        "100000000000000000000",
        "[1,2,3,4,5,6,7,f(a)]",
    ]);
    prop_oneof![3 => variable(), 2 => constant]
        .prop_recursive(3, 8, 3, |inner| prop_oneof![2 => inner.clone(), 1 => filled(&["f(#)", "g(#,#)", "[#|#]", "[#,#]", "h(#,#,#)"], inner)])
        .boxed()
}

fn expression() -> Text {
    let number = one_of(&[
        "0",
        "1",
        "2",
        "-3",
        "7",
        "0.5",
        "1152921504606846975",
        "-1152921504606846976",
    ]);
    prop_oneof![1 => one_of(&["A", "B", "N", "M"]), 3 => number]
        .prop_recursive(2, 6, 2, |inner| {
            filled(
                &[
                    "(# + #)",
                    "(# - #)",
                    "(# * #)",
                    "(# // #)",
                    "(# mod #)",
                    "max(#, #)",
                    "abs(#)",
                ],
                inner,
            )
        })
        .boxed()
}

/// Goals that need no call, or whose call can be inlined.
fn callee_goal() -> Text {
    prop_oneof![
        1 => one_of(&["!", "true", "throw(up)"]),
        4 => filled(&["# = #", "only(#)", "swap(#, #, #)", "functor(g(#, #), #, #)"], term()),
        2 => filled(&["# == #", "var(#)", "atom(#)"], term()),
        4 => filled(&["row(#, #, #)", "pair(A, #)", "get_assoc(A, T, #)", "put_assoc(b, T, #, #)"], term()),
        2 => filled(&["C is #", "# < #"], expression()),
    ]
    .boxed()
}

/// The only clause of `q/4`, whose last argument is a tree.
fn callee() -> Text {
    let constructs = &[
        "#",
        "#, #",
        "(# -> # ; #)",
        "#, (# -> # ; #)",
        "(# -> # ; #), #",
    ];
    let argument = prop_oneof![2 => variable(), 1 => term()].boxed();
    (
        filled(&["q(#, #, #, T)"], argument),
        filled(constructs, callee_goal()),
    )
        .prop_map(|(head, body)| format!("{head} :- {body}."))
        .boxed()
}

fn simple_goal() -> Text {
    let argument = prop_oneof![3 => variable(), 1 => term()].boxed();
    prop_oneof![
        5 => filled(&["q(#, #, #, T)", "q(#, #, #, T)", "Home:q(#, #, #, T)", "Home:only(#)", "pair(#, #)"], argument),
        2 => callee_goal(),
        1 => one_of(&["once(throw(up))", "(throw(up) -> true ; true)", "(freeze(D, Q = right), only(D), Q:side(E))"]),
        3 => one_of(&["!", "!", "true", "fail", "litter(20)", "N = 3", "M = -2", "between(1, 2, N)"]),
        5 => filled(&["# = #", "# = #", "# \\= #", "# == #", "# \\== #"], term()),
        3 => filled(&["var(#)", "nonvar(#)", "atom(#)", "integer(#)", "compound(#)", "atomic(#)", "ground(#)"], term()),
        5 => filled(&["colour(#)", "only(#)", "swap(#, #, #)", "note(#)", "member(#, [#, #])", "lookup(a, #)", "right:side(#)"], term()),
        1 => filled(&["arg(1, f(#), #)", "arg(N, g(#, #), #)", "functor(g(#, #), #, #)", "functor(#, g, 2)", "compare(#, 1, 2)", "f(#) =.. [#|#]", "copy_term(#, #)"], term()),
        1 => filled(&["(member(Q, [left, right]), Q:side(#))", "catch(throw(#), f(#), true)", "freeze(#, note(woken))"], term()),
        2 => filled(&["N is #", "M is #", "C is #", "# < #", "# =:= #", "# >= #", "# =\\= #"], expression()),
    ]
    .boxed()
}

fn body() -> Text {
    let constructs = &[
        "(#, #)",
        "(#, #, #)",
        "(#, #, #, #)",
        "(# ; #)",
        "(# -> # ; #)",
        "(# -> # ; #), #",
        "(# -> #)",
        "(# *-> # ; #)",
        "\\+ (#)",
        "once((#))",
        "user:(#)",
    ];
    simple_goal()
        .prop_recursive(4, 24, 4, |inner| filled(constructs, inner))
        .boxed()
}

fn list(item: Text, length: std::ops::Range<usize>) -> Text {
    prop::collection::vec(item, length)
        .prop_map(|items| format!("[{}]", items.join(",\n ")))
        .boxed()
}

fn program() -> impl Strategy<Value = (String, String, String)> {
    let clause = (filled(&["p(#, #, #, Home, T)"], term()), body())
        .prop_map(|(head, body)| format!("({head} :- {body})"));
    let prelude = one_of(&[
        "true",
        "true",
        "dif(A, a)",
        "freeze(B, member(B, [b, 1, f(_), b]))",
        "(dif(A, B), dif(C, 1))",
    ]);
    let case = (
        prelude,
        prop_oneof![one_of(&["[A,B,C]"]), list(term(), 3..4)],
    )
        .prop_map(|(prelude, args)| format!("{prelude}-{args}"));
    (
        callee(),
        list(clause.boxed(), 1..5),
        list(case.boxed(), 12..13),
    )
}

fn check(name: &str, settings: Settings, cases: u32, seed: u64) {
    let mut engine = Engine::builder().settings(settings).build();
    engine.consult(include_str!("generated.pl")).unwrap();
    let engine = std::cell::RefCell::new(engine);
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&program(), |(callee, clauses, calls)| {
        let mut engine = engine.borrow_mut();
        let defined = engine.query(&format!("define({clauses})"))?.first()?;
        prop_assert!(defined.is_some());
        engine.consult(&callee)?;
        match engine
            .query(&format!("differs({calls}, Report)"))?
            .first()?
        {
            Some(answer) => Err(TestCaseError::fail(answer.get::<String>("Report")?)),
            None => Ok(()),
        }
    });
    if let Err(failure) = outcome {
        panic!("with {name}: {failure}");
    }
}

#[test]
fn compiled_clauses_agree_with_call() {
    check("default", Settings::default(), 3000, 1);
}

#[test]
fn they_agree_with_a_collection_at_every_opportunity() {
    check("collector=always", variants::always_collecting(), 300, 2);
}

#[test]
fn they_agree_under_every_setting() {
    for (seed, (name, settings)) in (3..).zip(variants::all()) {
        check(&name, settings, 150, seed);
    }
}
