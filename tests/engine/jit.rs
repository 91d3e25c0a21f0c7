//! Machine code against the emulator: the same answers, errors and counts of inferences.
#![cfg(all(feature = "jit", unix, target_arch = "x86_64"))]

use crate::programs::{Program, program};
use minilog::{Collector, Engine, ErrorKind, Jit, Settings, Term};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::time::Duration;

fn settings(jit: Jit) -> Settings {
    let mut settings = Settings::default();
    settings.jit = jit;
    settings
}

fn engine_with(settings: Settings, source: &str) -> Engine {
    let mut engine = Engine::builder().settings(settings).build();
    engine.consult(source).unwrap();
    engine
}

fn workloads(settings: Settings) -> Engine {
    engine_with(settings, include_str!("jit.pl"))
}

/// What a goal binds `Text` to, and the engine's count of inferences afterwards.
fn text_of(engine: &mut Engine, goal: &str) -> (String, u64) {
    let answer = engine.query(goal).unwrap().first().unwrap();
    (answer.unwrap().get("Text").unwrap(), engine.inferences())
}

fn succeeds(engine: &mut Engine, goal: &str) {
    assert!(engine.query(goal).unwrap().first().unwrap().is_some());
}

#[test]
fn workloads_give_the_same_reports() {
    let mut small_heap = settings(Jit::Always);
    small_heap.young_size = 4096;
    let names = [
        "arithmetic",
        "comparisons",
        "tests_on_terms",
        "inspection",
        "selection",
    ];
    for name in names
        .into_iter()
        .chain(["tables", "scans", "groups", "joins"])
        .chain(["trees", "control", "changes"])
    {
        let goal = format!("report({name}, Text)");
        let (expected, inferences) = text_of(&mut workloads(settings(Jit::Off)), &goal);
        assert!(expected.len() > 100, "{name}: {expected}");
        for settings in [settings(Jit::Always), settings(Jit::On), small_heap] {
            let mut engine = workloads(settings);
            let found = text_of(&mut engine, &goal);
            let same = found
                .0
                .chars()
                .zip(expected.chars())
                .take_while(|(a, b)| a == b);
            let start = same.count().saturating_sub(100);
            let excerpt = |text: &str| text.chars().skip(start).take(200).collect::<String>();
            assert_eq!(
                excerpt(&found.0),
                excerpt(&expected),
                "{name}, {settings:?}"
            );
            assert_eq!(found.1, inferences, "{name}, {settings:?}");
            assert!(settings.jit == Jit::On || engine.jit_statistics().regions > 0);
        }
    }
}

/// Each program gets new engines, since a predicate that keeps changing is not compiled. Its calls
/// are repeated, since code runs only from the second time on, and each time may add an exit's.
fn check_generated(settings_under_test: Settings, cases: u32, seed: u64) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&program(), |program: Program| {
        let run = |settings| {
            let mut engine = engine_with(settings, include_str!("generated.pl"));
            succeeds(&mut engine, &format!("define({})", program.clauses));
            engine.consult(&program.callee).unwrap();
            let goal = format!(
                "findall(O, (between(1, 6, _), member(C, {}), outcome(p, C, O)), Os),
                 numbervars(Os, 0, _), format(string(Text), '~p', [Os])",
                program.calls
            );
            text_of(&mut engine, &goal)
        };
        let mut reference = settings_under_test;
        reference.jit = Jit::Off;
        prop_assert_eq!(run(settings_under_test), run(reference));
        Ok(())
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

#[test]
fn generated_programs_give_the_same_outcomes() {
    check_generated(settings(Jit::Always), 400, 1);
}

#[test]
fn they_do_with_a_collection_at_every_opportunity() {
    let mut settings = settings(Jit::Always);
    settings.collector = Collector::Always;
    check_generated(settings, 20, 2);
}

#[test]
fn they_do_on_the_textbook_machine() {
    let mut settings = Settings::plain();
    assert_eq!(settings.jit, Jit::Off);
    settings.jit = Jit::Always;
    check_generated(settings, 100, 3);
}

#[test]
fn a_limit_strikes_at_the_same_inference() {
    let stops = |jit| {
        let mut engine = workloads(settings(jit));
        let mut stop_after = |limit| {
            let query = engine.query("count_from(0)").unwrap();
            let error = query.max_inferences(limit).first().unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InferenceLimit);
            let progress = "nb_getval(reached, N), nb_getval(depth, D), term_string(N-D, Text)";
            text_of(&mut engine, progress)
        };
        (400_000..400_001)
            .chain(1000..1040)
            .map(&mut stop_after)
            .collect::<Vec<_>>()
    };
    let expected = stops(Jit::Off);
    assert_eq!(stops(Jit::Always), expected);
    assert_eq!(stops(Jit::On), expected);
}

/// The last of many paths is the first with a key for the table, whose index is then not yet built.
#[test]
fn paths_may_join_at_a_lookup_that_is_left_to_the_emulator() {
    let tests = String::from_iter((1..=24).map(|path| format!("K =:= {path} -> true ; ")));
    let source = format!(
        "t(1, a). t(2, b). t(3, c). t(4, d).
         w(_).
         p(K, X, Y) :- ( {tests} true ), t(X, Y), w(Y).
         often(Goal) :- forall(between(1, 10, _), once(Goal))."
    );
    for paths in 12..20 {
        let mut engine = engine_with(settings(Jit::Always), &source);
        let goal = format!("forall(between(1, {paths}, K), often(p(K, _, _))), often(p(24, 2, b))");
        succeeds(&mut engine, &goal);
    }
}

#[test]
fn a_loop_that_catches_meets_a_deadline() {
    for jit in [Jit::Off, Jit::Always] {
        let mut engine = workloads(settings(jit));
        let query = engine.query("spin_throwing").unwrap();
        let error = query
            .timeout(Duration::from_millis(20))
            .first()
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Timeout);
    }
}

#[test]
fn a_tight_loop_meets_a_deadline_and_an_interrupt() {
    let mut engine = workloads(settings(Jit::Always));
    let query = engine.query("spin").unwrap();
    let error = query
        .timeout(Duration::from_millis(20))
        .first()
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Timeout);

    let (handle, start) = (engine.interrupt_handle(), engine.inferences());
    let interrupter = std::thread::spawn(move || {
        while handle.inferences() < start + 1_000_000 {
            std::thread::yield_now();
        }
        handle.interrupt();
    });
    let error = engine.query("spin").unwrap().first().unwrap_err();
    interrupter.join().unwrap();
    assert_eq!(error.kind(), ErrorKind::Interrupted);
    assert!(engine.disassemble_machine_code(Some("spin/0")).is_some());
}

const SUM: &str = "
    sum(0, Sum, Sum) :- !.
    sum(N, Sum0, Sum) :- weight(N, W), Sum1 is Sum0 + W, M is N - 1, sum(M, Sum1, Sum).";

fn sum_of(engine: &mut Engine, count: i64) -> i64 {
    let query = engine.query("sum(N, 0, Sum)").unwrap().bind("N", count);
    query.unwrap().first().unwrap().unwrap().get("Sum").unwrap()
}

#[test]
fn only_hot_code_is_compiled() {
    let source = format!("{SUM} weight(_, 1).");
    for (jit, short, long) in [(Jit::On, false, true), (Jit::Off, false, false)] {
        let mut engine = engine_with(settings(jit), &source);
        for (count, is_compiled) in [(100, short), (1_000_000, long)] {
            assert_eq!(sum_of(&mut engine, count), count);
            assert_eq!(engine.jit_statistics().bytes > 0, is_compiled);
            let listing = engine.disassemble_machine_code(Some("sum/3"));
            assert_eq!(
                listing.is_some_and(|text| text.contains("jo ")),
                is_compiled
            );
        }
    }
}

#[test]
fn redefinitions_reach_machine_code_and_leave_no_memory_behind() {
    for jit in [Jit::On, Jit::Always] {
        let mut engine = engine_with(settings(jit), SUM);
        let mut sizes = Vec::new();
        for weight in 0..3000 {
            let goal =
                format!("retractall(weight(_, _)), assertz((weight(_, W) :- W is {weight} + 0))");
            succeeds(&mut engine, &goal);
            assert_eq!(sum_of(&mut engine, 500), 500 * weight);
            succeeds(&mut engine, "garbage_collect");
            sizes.push(engine.memory_in_use());
        }
        assert!(engine.jit_statistics().regions > 0);
        let most = |sizes: &[usize]| sizes.iter().copied().max().unwrap();
        assert!(most(&sizes[1500..]) < most(&sizes[..1500]) + 50_000);
    }
}

#[test]
fn reloading_an_inlined_clause_reaches_machine_code() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("weight.pl");
    let mut engine = engine_with(settings(Jit::On), SUM);
    for weight in 1..4 {
        std::fs::write(&file, format!("weight(_, W) :- W is {weight} + 0.")).unwrap();
        engine.consult_file(&file).unwrap();
        let regions = engine.jit_statistics().regions;
        assert_eq!(sum_of(&mut engine, 500_000), 500_000 * weight);
        assert!(engine.jit_statistics().regions > regions);
    }
}

/// The host's calls enter machine code without passing through the emulator.
#[test]
fn calls_from_the_host_have_the_same_outcomes() {
    let source = "
        :- dynamic step/1.
        next(N, _) :- N mod 7 =:= 0, !, fail.
        next(N, _) :- N mod 11 =:= 0, !, throw(ball(N)).
        next(N, M) :- N mod 13 =:= 0, !, between(N, 9999, M).
        next(N, M) :- N mod 17 =:= 0, !, freeze(X, M = woken(X)), X = N.
        next(N, f(M, [M])) :- step(Step), M is N + Step.";
    let outcomes = |jit| {
        let mut settings = settings(jit);
        settings.young_size = 4096;
        let mut engine = engine_with(settings, source);
        let next = engine.predicate("user", "next", 2).unwrap();
        let mut outcomes = Vec::new();
        for step in 1..4 {
            let change = format!("retractall(step(_)), assertz(step({step}))");
            succeeds(&mut engine, &change);
            let calls = engine.scope(|scope| {
                let (input, output) = (scope.var(), scope.var());
                for n in 1..2000 {
                    scope.set(input, n)?;
                    let outcome = scope.apply(next, &[input], output);
                    let result = outcome
                        .is_ok_and(|it| it)
                        .then(|| scope.get::<Term>(output));
                    let text = result.transpose()?.map(|term| term.to_string());
                    outcomes.push((text, scope.was_deterministic(), scope.inferences()));
                }
                Ok(())
            });
            calls.unwrap();
        }
        assert!(jit != Jit::Always || engine.jit_statistics().regions > 0);
        outcomes
    };
    let expected = outcomes(Jit::Off);
    assert_eq!(expected[0].0.as_deref(), Some("f(2,[2])"));
    assert!(outcomes(Jit::Always) == expected);
}

#[test]
fn a_budget_stops_a_loop_in_the_host() {
    let builder = Engine::builder().settings(settings(Jit::Always));
    let mut engine = builder.max_inferences(100_000).build();
    engine.consult("p(_).").unwrap();
    let p = engine.predicate("user", "p", 1).unwrap();
    let mut calls = 0;
    let stopped = engine.scope(|scope| {
        let term = scope.var();
        while calls < 200_000 {
            scope.call(p, &[term])?;
            calls += 1;
        }
        Ok(())
    });
    assert_eq!(stopped.unwrap_err().kind(), ErrorKind::InferenceLimit);
    assert_eq!(calls, 100_000);
}

#[test]
fn no_memory_is_writable_and_executable() {
    let mut engine = engine_with(settings(Jit::Always), &format!("{SUM} weight(_, 1)."));
    assert_eq!(sum_of(&mut engine, 1000), 1000);
    assert!(engine.jit_statistics().regions > 0);
    if cfg!(target_os = "linux") {
        let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
        assert!(
            maps.contains(" r-xp 00000000 00:00 0") && !maps.contains(" rwx"),
            "{maps}"
        );
    }
}
