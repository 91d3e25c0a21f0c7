//! Compiled clauses against the same clauses through `call/1`, on generated programs.

use crate::programs::{Program, program};
use crate::variants;
use minilog::{Engine, Settings};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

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
    let outcome = TestRunner::new(config).run(&program(), |program| {
        let Program {
            callee,
            clauses,
            calls,
        } = program;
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
