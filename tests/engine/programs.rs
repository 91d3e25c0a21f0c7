//! Random programs, for `generated.pl` to run. `tests/differential` uses them too.

use proptest::prelude::*;
use proptest::sample::select;

/// Each part is Prolog text.
#[derive(Debug)]
pub struct Program {
    /// The only clause of `q/4`, with its full stop.
    pub callee: String,
    /// A list of clauses for `p/5`.
    pub clauses: String,
    /// A list of `Prelude-Arguments`: a goal to run first, and three arguments for `p/5`.
    pub calls: String,
}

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

/// As [`filled`], and also makes each `@` a term and each `$` the same new variable.
fn filled_with_terms(patterns: &[&'static str], part: Text) -> Text {
    let fill = |(pattern, terms, number): (String, Vec<String>, u16)| {
        let pattern = pattern.replace('$', &format!("V{number}"));
        terms
            .iter()
            .fold(pattern, |text, term| text.replacen('@', term, 1))
    };
    let terms = prop::collection::vec(argument(), 3);
    (filled(patterns, part), terms, any::<u16>())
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

fn argument() -> Text {
    prop_oneof![3 => variable(), 1 => term()].boxed()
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

/// Where the closure changes on backtracking, one call site sees several predicates.
fn closure_call() -> Text {
    let calls = &[
        "call(colour, #)",
        "call(swap(#), #, #)",
        "call(q(#, #), #, T)",
        "call(Home:pair, #, #)",
        "call(right:side, #)",
        "call(=, #, #)",
        "call(call, pair(#), #)",
        "call(#, #)",
        "each(colour, [#, #])",
        "each(pair(#), [#, #])",
        "(member($, [colour, only, var, note, missing]), call($, #))",
        "(member($, [pair(a), pair(b), row(#, #), swap(1, 2), =(#)]), call($, #))",
        "(member($, [left:side, right:side, user:(left:side), side]), call($, #))",
        "(member($, [left, right, user]), call($:side, #))",
        "(member($, [pair, row(a), ==, 1, _]), call($, #, #))",
        "(member($, [!, true, only(#), (colour(#), !), fail]), call($))",
    ];
    filled_with_terms(calls, argument())
}

fn simple_goal() -> Text {
    prop_oneof![
        5 => filled(&["q(#, #, #, T)", "q(#, #, #, T)", "Home:q(#, #, #, T)", "Home:only(#)", "pair(#, #)"], argument()),
        3 => closure_call(),
        1 => filled(&["throw(up)", "throw(f(#))", "catch(throw(f(#)), #, true)"], argument()),
        1 => filled_with_terms(&["arg($, h(#, #, #), #)", "arg(#, g(#, #), #)", "(arg($, h(a, #, b), #), note($))"], argument()),
        2 => callee_goal(),
        1 => one_of(&["once(throw(up))", "(throw(up) -> true ; true)", "(freeze(D, Q = right), only(D), Q:side(E))"]),
        3 => one_of(&["!", "!", "true", "fail", "litter(20)", "N = 3", "M = -2", "between(1, 2, N)"]),
        5 => filled(&["# = #", "# = #", "# \\= #", "# == #", "# \\== #"], term()),
        3 => filled(&["var(#)", "nonvar(#)", "atom(#)", "integer(#)", "compound(#)", "atomic(#)", "ground(#)"], term()),
        5 => filled(&["colour(#)", "only(#)", "swap(#, #, #)", "note(#)", "member(#, [#, #])", "lookup(a, #)", "right:side(#)"], term()),
        1 => filled(&["arg(1, f(#), #)", "arg(N, g(#, #), #)", "functor(g(#, #), #, #)", "functor(#, g, 2)", "compare(#, 1, 2)", "f(#) =.. [f, #]", "# =.. [g, #, #]", "copy_term(#, #)"], term()),
        1 => filled(&["(member(Q, [left, right]), Q:side(#))", "catch(throw(#), f(#), true)", "freeze(#, note(woken))"], term()),
        2 => filled(&["N is #", "M is #", "C is #", "# < #", "# =:= #", "# >= #", "# =\\= #"], expression()),
    ]
    .boxed()
}

/// Built-ins that take goals, and are opaque to a cut in them.
fn meta_call(goal: Text) -> Text {
    let catches = &[
        "catch((#), up, (#))",
        "catch((#), f($), (note($), #))",
        "catch((#), error(_, _), (#))",
        "catch((#), _, true)",
        "catch((#, throw(f(@))), f($), ($ = @, #))",
        "catch((colour(@), #, !, #), _, (!, #))",
        "catch((# ; throw(up)), up, (colour(@), ! ; #))",
        "catch(catch((#, throw(up)), f(_), (#)), up, (#))",
        "catch((catch(colour(@), _, note(inner)), #, throw(up)), up, (#))",
    ];
    let loops = &[
        "findall(@, (#), @)",
        "(findall(@-@, (#), $), note($))",
        "(findall(@, (colour(@), #, ! ; #), $), note($))",
        "findall(@, (#), @, @)",
        "(findall(@, (# ; #), $, @), note($))",
        "forall((#), (#))",
        "forall((colour(@), #, !), (#))",
        "forall(colour($), (#, !, note($), #))",
    ];
    let calls = &[
        "call((#))",
        "call((colour(@), !, #))",
        "($ = (#), $)",
        "call(',', (#), (#))",
        "call(;((#)), (#))",
        "call(findall(@), (#), @)",
        "ignore((#))",
    ];
    // A cleanup runs early if indexing leaves no choice point. So it notes its turn only where the
    // goal surely leaves one, or surely none.
    let cleanups = &[
        "setup_call_cleanup(count(1), (#), count(-1))",
        "setup_call_cleanup((#), (#, !), note(cleanup))",
        "setup_call_cleanup(note(setup), (call((#)) ; note(retry), fail), note(cleanup))",
        "(setup_call_cleanup(true, (call((#)) ; true), note(cleanup)), #, !)",
    ];
    prop_oneof![
        3 => filled_with_terms(catches, goal.clone()),
        3 => filled_with_terms(loops, goal.clone()),
        1 => filled_with_terms(calls, goal.clone()),
        1 => filled_with_terms(cleanups, goal),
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
        .prop_recursive(
            4,
            24,
            4,
            |inner| prop_oneof![2 => filled(constructs, inner.clone()), 1 => meta_call(inner)],
        )
        .boxed()
}

fn list(item: Text, length: std::ops::Range<usize>) -> Text {
    prop::collection::vec(item, length)
        .prop_map(|items| format!("[{}]", items.join(",\n ")))
        .boxed()
}

pub fn program() -> impl Strategy<Value = Program> {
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
        .prop_map(|(callee, clauses, calls)| Program {
            callee,
            clauses,
            calls,
        })
}
