//! `library(specialise)`: a residual goal does what its goal would, and does it in fewer steps.

use minilog::{Dialect, Engine};
use std::path::Path;

/// Loads files by their paths from the project's root, and proves a goal.
fn prove(dialect: Dialect, files: &[&str], goal: &str) {
    let builder = Engine::builder().dialect(dialect).allow_files(true);
    let mut engine = builder.print_diagnostics(true).build();
    for file in files {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
        assert_eq!(engine.consult_file(path).unwrap().errors, 0, "{file}");
    }
    let answer = engine.query(goal).unwrap().first().unwrap();
    assert!(answer.is_some(), "{goal} failed on {files:?}");
}

#[test]
fn chosen_cases() {
    prove(Dialect::Swi, &["tests/specialise/cases.pl"], "run_tests");
}

#[test]
fn generated_programs_agree() {
    let files = ["tests/specialise/generated.pl"];
    prove(Dialect::Swi, &files, "check_seeds(1, 100)");
}

#[test]
fn generated_programs_agree_in_the_other_dialects() {
    let files = ["tests/specialise/generated.pl"];
    prove(Dialect::Iso, &files, "check_seeds(201, 215)");
    prove(Dialect::Sicstus, &files, "check_seeds(216, 230)");
}

#[test]
fn generated_programs_for_the_example_interpreters_agree() {
    for name in ["registers", "tape", "functions", "matcher", "effects"] {
        let example = format!("benches/specialise/{name}.pl");
        let files = [example.as_str(), "tests/specialise/guests.pl"];
        let goal = format!("check_guests({name}, 1, 25)");
        prove(Dialect::Swi, &files, &goal);
    }
}

#[test]
fn the_example_interpreters_are_compiled_away() {
    for name in "registers tape functions matcher meta effects".split(' ') {
        let example = format!("benches/specialise/{name}.pl");
        let files = [example.as_str(), "tests/specialise/examples.pl"];
        prove(Dialect::Swi, &files, "check_example");
    }
}
