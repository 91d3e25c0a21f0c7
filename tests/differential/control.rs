//! The random programs of `tests/engine`, compared with SWI-Prolog.

use crate::programs::{Program, program};
use crate::{DIFFERENCES_SHOWN, results};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};

const DRIVER: &str = concat!(
    include_str!("../engine/generated.pl"),
    include_str!("control.pl")
);
const PROGRAMS: usize = 1500;

fn programs() -> Vec<Program> {
    let mut runner = TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(1),
        ..Config::default()
    });
    let strategy = program();
    std::iter::repeat_with(|| strategy.new_tree(&mut runner).unwrap().current())
        .take(PROGRAMS)
        .collect()
}

#[test]
fn programs_as_swipl() {
    let case = |Program {
                    callee,
                    clauses,
                    calls,
                }| { format!("program({callee:?},\n{clauses},\n{calls}).\n") };
    let cases: Vec<_> = programs().into_iter().map(case).collect();
    let arguments = ["-f", "none", "-g", "run", "driver.pl"];
    let for_swipl = |case: &String| {
        case.replace("atom(", "iso_atom(")
            .replace("arg(", "unaliased_arg(")
    };
    let their_cases: Vec<_> = cases.iter().map(for_swipl).collect();
    let theirs = results("swipl", &arguments, DRIVER, &their_cases);
    let ours = results(
        env!("CARGO_BIN_EXE_minilog"),
        &arguments[2..],
        DRIVER,
        &cases,
    );

    let answered = theirs.iter().filter(|line| line.contains("answer("));
    assert!(
        answered.count() > PROGRAMS / 2,
        "most programs must have an answer"
    );
    let first_difference = |((case, ours), theirs): ((&String, &String), &String)| {
        let mut calls = ours.split('\t').zip(theirs.split('\t'));
        let (ours, theirs) = calls.find(|(ours, theirs)| ours != theirs)?;
        Some(format!("{case}  minilog: {ours}\n  swipl:   {theirs}\n"))
    };
    let mut differences: Vec<_> = (cases.iter().zip(&ours).zip(&theirs))
        .filter_map(first_difference)
        .collect();
    differences.sort_by_key(String::len);
    assert!(
        differences.is_empty(),
        "{} differences\n{}",
        differences.len(),
        differences[..differences.len().min(DIFFERENCES_SHOWN)].join("\n")
    );
}
