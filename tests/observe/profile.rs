//! Counts worked out from the programs, not copied from a run.

use crate::{engine, every_assignment};
use minilog::Engine;
use minilog::observing::{Counts, PredicateProfile, Profile};

const NREV: &str = "\
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
nrev([], []).
nrev([H|T], R) :- nrev(T, S), app(S, [H], R).
";

fn profile_in(engine: &mut Engine, goal: &str) -> Profile {
    let (answer, profile) = engine.profile(|engine| engine.query(goal)?.first());
    assert!(answer.unwrap().is_some(), "{goal} failed");
    profile
}

fn profile(program: &str, goal: &str) -> Profile {
    profile_in(&mut engine(&[], program), goal)
}

fn nrev_of_30() -> String {
    format!("nrev({:?}, _)", Vec::from_iter(1..=30))
}

fn predicate<'a>(profile: &'a Profile, name: &str) -> &'a PredicateProfile {
    let found = profile.predicates.iter().find(|it| it.name == name);
    found.unwrap_or_else(|| panic!("{name} is not in the profile"))
}

/// Own and inclusive.
fn inferences(profile: &Profile, name: &str) -> (u64, u64) {
    let predicate = predicate(profile, name);
    (predicate.own.inferences, predicate.inclusive.inferences)
}

fn entries(profile: &Profile) -> Vec<(u32, u64)> {
    let clauses = profile
        .clauses
        .iter()
        .filter(|it| it.source.file == "test.pl");
    let mut entries: Vec<_> = clauses.map(|it| (it.source.line, it.entries)).collect();
    entries.sort();
    entries
}

fn left(profile: &Profile) -> Vec<(&str, u32, &str, u64)> {
    let line =
        |source: &Option<minilog::observing::Source>| source.as_ref().map_or(0, |it| it.line);
    let all = profile.left_choice_points.iter();
    all.map(|it| (&*it.caller, line(&it.caller_source), &*it.callee, it.count))
        .collect()
}

#[test]
fn naive_reverse() {
    let profile = profile(NREV, &nrev_of_30());
    assert_eq!(inferences(&profile, "nrev/2"), (31, 496));
    assert_eq!(inferences(&profile, "app/3"), (465, 465));
    assert_eq!(entries(&profile), [(1, 30), (2, 435), (3, 1), (4, 30)]);
    let totals = profile.totals;
    assert_eq!(totals.inferences, 496);
    assert_eq!(totals.environments, 30);
    assert_eq!(totals.choice_points, 0);
    assert_eq!((totals.index_hits, totals.index_misses), (496, 0));
    // A list cell for each step of app/3, and for each of nrev/2 a list cell and a variable.
    assert_eq!(totals.heap_words, 435 * 2 + 30 * 3);
    assert_eq!(totals.trail_entries, 0);
    assert!(totals.dispatches < totals.instructions);
}

#[test]
fn naive_reverse_is_496_inferences_under_every_setting() {
    for assignment in every_assignment() {
        let profile = profile_in(&mut engine(&[&assignment], NREV), &nrev_of_30());
        assert_eq!(inferences(&profile, "nrev/2"), (31, 496), "{assignment}");
        assert_eq!(profile.totals.inferences, 496, "{assignment}");
    }
}

#[test]
fn without_indexing_every_call_makes_a_choice_point() {
    for switches in ["switches=on", "switches=off"] {
        let mut engine = engine(&["indexing=off", switches], NREV);
        let profile = profile_in(&mut engine, &nrev_of_30());
        assert_eq!(profile.totals.choice_points, 496);
        assert_eq!(
            (profile.totals.index_hits, profile.totals.index_misses),
            (0, 496)
        );
        assert_eq!(entries(&profile), [(1, 465), (2, 435), (3, 31), (4, 30)]);
    }
}

#[test]
fn without_fusion_each_instruction_is_a_dispatch() {
    let fused = profile(NREV, &nrev_of_30());
    let plain = profile_in(&mut engine(&["fusion=off"], NREV), &nrev_of_30());
    assert_eq!(plain.totals.dispatches, plain.totals.instructions);
    assert_eq!(plain.opcodes, fused.opcodes);
    assert_eq!(plain.pairs, fused.pairs);
}

const BUSY: &str = "
:- dynamic fact/2.
fact(a, 1). fact(b, 2). fact(b, 3).
deep(0) :- !.
deep(N) :- M is N - 1, ( deep(M) ; true ).
run(M) :-
    findall(K-V, fact(K, V), Pairs), M:pairs_keys(Pairs, Keys), last(Keys, b),
    list_to_assoc([k-1], Assoc), get_assoc(k, Assoc, 1),
    catch(atom_length(_, _), _, true),
    freeze(X, deep(3)), X = 1, X > 0,
    between(1, 5, N), N > 4,
    deep(2000).
";

#[test]
fn the_parts_add_up() {
    let profile = profile(BUSY, "run(pairs)");
    let sum = |counts: &mut dyn Iterator<Item = Counts>| {
        counts.fold(Counts::default(), |mut sum, more| {
            sum += more;
            sum
        })
    };
    let totals = profile.totals;
    assert_eq!(sum(&mut profile.predicates.iter().map(|it| it.own)), totals);
    assert_eq!(sum(&mut profile.stacks.iter().map(|it| it.own)), totals);
    assert_eq!(predicate(&profile, "run/1").inclusive, totals);
    for callee in &profile.predicates {
        let arcs = profile.arcs.iter().filter(|arc| arc.callee == callee.name);
        assert_eq!(sum(&mut arcs.map(|arc| arc.inclusive)), callee.inclusive);
    }
    assert_eq!(
        profile.opcodes.iter().map(|it| it.1).sum::<u64>(),
        totals.instructions
    );
    assert_eq!(
        profile.pairs.iter().map(|it| it.1).sum::<u64>(),
        totals.instructions - 1
    );
    assert_eq!(
        profile.dispatches.iter().map(|it| it.1).sum::<u64>(),
        totals.dispatches
    );
}

#[test]
fn autoloading_linking_and_indexing_are_not_counted() {
    let mut engine = engine(&["collector=off"], BUSY);
    let [first, second] = [(); 2].map(|()| profile_in(&mut engine, "run(user)"));
    let repeatable = |profile: &Profile| {
        let mut totals = profile.totals;
        // Growing the stack of frames splits a fused instruction.
        totals.dispatches = 0;
        (totals, profile.opcodes.clone(), profile.pairs.clone())
    };
    assert_eq!(repeatable(&first), repeatable(&second));
    assert_eq!(predicate(&first, "lists:last/2").own.inferences, 1);
}

#[test]
fn inclusive_counts_follow_last_calls_and_count_recursion_once() {
    let program = "
        top :- even(10), leaf.
        even(0) :- !, leaf.
        even(N) :- M is N - 1, odd(M).
        odd(N) :- M is N - 1, even(M).
        leaf.";
    let profile = profile(program, "top");
    assert_eq!(inferences(&profile, "top/0"), (1, 14));
    assert_eq!(inferences(&profile, "even/1"), (6, 12));
    // All but the first call of even/1 are under odd/1, as is the first leaf.
    assert_eq!(inferences(&profile, "odd/1"), (5, 11));
    assert_eq!(inferences(&profile, "leaf/0"), (2, 2));
    let mut stacks: Vec<String> = Vec::new();
    for stack in &profile.stacks {
        let caller = stack.caller.map(|at| format!("{} ", stacks[at]));
        stacks.push(caller.unwrap_or_default() + &stack.predicate);
    }
    stacks.retain(|stack| stack != "(query)");
    stacks.sort();
    let under_top = ["", " even/1", " even/1 leaf/0", " even/1 odd/1", " leaf/0"];
    assert_eq!(stacks, under_top.map(|rest| format!("top/0{rest}")));
}

#[test]
fn backtracking_and_exceptions_return_to_the_right_caller() {
    let program = "
        top :- search, guarded, leaf.
        search :- pick(X), check(X).
        pick(1) :- leaf.
        pick(2) :- leaf, leaf.
        check(2).
        guarded :- catch(risky, _, leaf).
        risky :- leaf, throw(up), leaf.
        leaf.";
    let profile = profile(program, "top");
    assert_eq!(inferences(&profile, "pick/1"), (1, 4));
    assert_eq!(inferences(&profile, "check/1"), (2, 2));
    assert_eq!(inferences(&profile, "search/0"), (1, 7));
    assert_eq!(inferences(&profile, "risky/0"), (1, 3));
    let calls_to_leaf = |caller| {
        let mut arcs = profile.arcs.iter();
        let arc = arcs.find(|arc| arc.caller == caller && arc.callee == "leaf/0");
        arc.map(|arc| arc.calls)
    };
    assert_eq!(calls_to_leaf("top/0"), Some(1));
    assert_eq!(calls_to_leaf("guarded/0"), Some(1));
}

#[test]
fn only_bindings_older_than_a_choice_point_are_trailed() {
    let program = "p(X, Y) :- q(X, Y), Y == 2.  q(a, 1). q(b, 2).";
    // Both variables under the choice point of q/2, and neither once that has gone.
    assert_eq!(profile(program, "p(_, _)").totals.trail_entries, 2);
}

#[test]
fn retries_of_builtins_are_inferences() {
    let profile = profile("p :- between(1, 9, X), X >= 4.", "p");
    assert_eq!(inferences(&profile, "between/3"), (4, 4));
    assert_eq!(profile.totals.choice_points, 1);
}

#[test]
fn the_call_that_leaves_a_choice_point_is_named() {
    let program = "\
loop(0) :- !.
loop(N) :- wrapper(N), tidy(N), M is N - 1, loop(M).
wrapper(N) :- sign(N, _).
sign(N, plus) :- N > 0.
sign(N, minus) :- N < 0.
tidy(N) :- ( leaf(N) -> true ; true ), catch(leaf(N), _, true), branch.
leaf(_).
branch :- ( leaf(1), leaf(2) ; true ).
";
    let profile = profile(program, "loop(7)");
    let mut found = left(&profile);
    found.sort();
    assert_eq!(
        found,
        [("tidy/1", 6, "branch/0", 7), ("wrapper/1", 3, "sign/2", 7)]
    );
}

#[test]
fn an_inlined_call_is_an_inference_and_work_of_the_callee() {
    let program = "\
next(N, M) :- M is N - 1.
count(0) :- !.
count(N) :- next(N, M), count(M).
";
    let [inlined, called] = ["inlining=on", "inlining=off"]
        .map(|setting| profile_in(&mut engine(&[setting], program), "count(100)"));
    for profile in [&inlined, &called] {
        assert_eq!(inferences(profile, "next/2"), (100, 100));
        assert_eq!(inferences(profile, "count/1"), (101, 201));
        assert_eq!(entries(profile), [(1, 100), (2, 1), (3, 100)]);
    }
    // Each call subtracts; a real one also unifies the result and returns.
    assert_eq!(predicate(&inlined, "next/2").own.instructions, 98 + 2 * 3);
    assert_eq!(predicate(&called, "next/2").own.instructions, 100 * 3);
    // The first two calls are real ones, which link the call site.
    assert_eq!(inlined.totals.environments, 2);
    assert_eq!(called.totals.environments, 100);
}

#[test]
fn inlined_work_goes_to_its_clause_through_branches_and_levels() {
    let program = "\
wrap(X, f(X, X)).
pick(N, T) :- ( N mod 2 =:= 0 -> wrap(N, T) ; T = g(N) ).
run(0, []) :- !.
run(N, [T|Ts]) :- pick(N, T), M is N - 1, run(M, Ts).
";
    let profile = profile(program, "run(100, _)");
    assert!(predicate(&profile, "wrap/2").inlined_calls > 40);
    let words = |line| {
        let mut clauses = profile.clauses.iter();
        clauses
            .find(|it| it.source.line == line)
            .unwrap()
            .own
            .heap_words
    };
    assert_eq!((words(1), words(2)), (50 * 3, 50 * 2));
}

#[test]
fn tabled_clauses_have_rows() {
    let program = "\
:- table fib/2.
fib(N, 1) :- N < 2.
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.
";
    // Each of the 11 tables tries both clauses once.
    assert_eq!(entries(&profile(program, "fib(10, _)")), [(2, 11), (3, 11)]);
}

#[test]
fn a_call_in_an_inlined_clause_belongs_to_that_clause() {
    let program = "\
leaf(_).
colour(red, 1). colour(green, 2).
twice(X) :- leaf(X), leaf(X).
paint(C) :- colour(C, _).
run(0) :- !.
run(N) :- twice(N), paint(_), M is N - 1, run(M).
";
    for (setting, inlines) in [("inlining=on", true), ("inlining=off", false)] {
        let profile = profile_in(&mut engine(&[setting], program), "run(100)");
        assert_eq!(inferences(&profile, "twice/1"), (100, 300));
        assert_eq!(inferences(&profile, "paint/1"), (100, 200));
        assert_eq!(left(&profile), [("paint/1", 4, "colour/2", 100)]);
        let to_leaf = profile.arcs.iter().filter(|arc| arc.callee == "leaf/1");
        let to_leaf: Vec<_> = to_leaf.map(|arc| (&*arc.caller, arc.calls)).collect();
        assert_eq!(to_leaf, [("twice/1", 200)]);
        assert_eq!(predicate(&profile, "twice/1").inlined_calls > 90, inlines);
    }
}

#[test]
fn a_choice_point_left_under_a_library_is_traced_to_the_users_clause() {
    let program = "\
p(1). p(2).
one(X) :- member(X, [1, 2]).
two(X) :- member(X, [3, 4]).
all(L) :- maplist(p, L).
in_line(X) :- catch(p(X), _, true).
";
    let profile = profile(program, "one(_), two(_), all([_]), in_line(_)");
    let mut calls: Vec<_> = (profile.left_choice_points.iter())
        .map(|it| {
            (
                it.caller_source.as_ref().map(|it| it.line),
                it.through.as_deref(),
            )
        })
        .collect();
    calls.sort();
    let through = [
        Some("lists:member/2"),
        Some("lists:member/2"),
        Some("apply:maplist/2"),
        None,
    ];
    let expected = (2..).zip(through).map(|(line, name)| (Some(line), name));
    assert_eq!(calls, Vec::from_iter(expected));
}

#[test]
fn a_very_long_chain_of_predicates_keeps_its_own_counts() {
    let step = |n| format!("c{}(X) :- c{n}(X).\n", n + 1);
    let program = "c0(_).\n".to_owned() + &String::from_iter((0..3000).map(step));
    let profile = profile(&program, "c3000(a)");
    assert_eq!(profile.totals.inferences, 3001);
    assert!(!profile.has_all_callers);
}

#[test]
fn a_cache_misses_when_the_module_changes() {
    let program = "a:p. b:p. run([]). run([M|Ms]) :- M:p, run(Ms).";
    assert_eq!(profile(program, "run([a,a,a])").totals.cache_misses, 0);
    assert_eq!(profile(program, "run([a,b,b,a,b])").totals.cache_misses, 3);
}

#[test]
fn collections_do_not_change_the_words_counted() {
    let program = "churn(0, _) :- !. churn(N, _) :- M is N - 1, churn(M, f(N, N)).";
    for (setting, collects) in [("young_size=4K", true), ("collector=off", false)] {
        let profile = profile_in(&mut engine(&[setting], program), "churn(5000, a)");
        assert_eq!(profile.totals.heap_words, 3 * 5000);
        assert_eq!(profile.collections.minor > 0, collects);
        assert_eq!(profile.collections.words_freed > 10_000, collects);
    }
}

#[test]
fn clauses_that_come_and_go_add_no_rows() {
    let program = "
        :- dynamic n/1.
        n(0).
        count :- n(N), retract(n(N)), M is N + 1, assertz(n(M)), ( M < 500 -> count ; true ).";
    let profile = profile(program, "count");
    assert_eq!(inferences(&profile, "n/1"), (500, 500));
    assert_eq!(entries(&profile), [(3, 1), (4, 500)]);
}
