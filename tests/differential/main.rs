//! Generated goals and programs, compared with SWI-Prolog in the swi dialect and with GNU Prolog
//! in the iso dialect. Both must be installed: `cargo test --test differential`.

mod arithmetic;
mod bench;
mod constraints;
mod control;
mod known;
#[path = "../engine/programs.rs"]
mod programs;
mod random;
mod tabling;
mod terms;
mod text;

use random::Random;
use std::fs;
use std::process::{Command, Stdio};

const DRIVER: &str = include_str!("driver.pl");
const GOALS_OF_A_KIND: usize = 2000;
const DIFFERENCES_SHOWN: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Oracle {
    Swi,
    Gnu,
}

/// Makes the text of a goal whose result is the variable `R`.
type Generator = fn(&mut Random, Oracle) -> String;

/// The line that the driver writes for each case.
fn results(program: &str, arguments: &[&str], driver: &str, cases: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("cases"), cases.concat()).unwrap();
    fs::write(folder.path().join("driver.pl"), driver).unwrap();
    let mut command = Command::new(program);
    command.args(arguments).current_dir(&folder);
    let run = command.stdin(Stdio::null()).output();
    let run = run.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    let text = fs::read_to_string(folder.path().join("results")).unwrap_or_default();
    let lines: Vec<_> = text.lines().map(str::to_owned).collect();
    assert_eq!(lines.len(), cases.len(), "{program} stopped early: {run:?}");
    lines
}

/// The systems spell floats differently, so those are compared by value.
fn agree(ours: &str, theirs: &str) -> bool {
    let value = |word: &str| word.parse::<f64>().ok().filter(|_| word.contains('.'));
    let same = |(ours, theirs): (&str, &str)| match (value(ours), value(theirs)) {
        (Some(ours), Some(theirs)) => ours.to_bits() == theirs.to_bits(),
        _ => ours == theirs,
    };
    let marks = [',', '(', ')', '[', ']'];
    let (our_words, their_words) = (ours.split(marks), theirs.split(marks));
    ours.matches(marks).eq(theirs.matches(marks)) && our_words.zip(their_words).all(same)
}

fn compare(oracle: Oracle, generate: Generator) {
    let mut random = Random::new(1);
    let goals: Vec<_> = std::iter::repeat_with(|| generate(&mut random, oracle))
        .filter(|goal| !known::differs(oracle, goal))
        .take(GOALS_OF_A_KIND)
        .collect();
    let (dialect, program, arguments): (_, _, &[_]) = match oracle {
        Oracle::Swi => ("swi", "swipl", &["-f", "none", "-g", "run", "driver.pl"]),
        Oracle::Gnu => ("iso", "gprolog", &["--init-goal", "consult(driver), run"]),
    };
    let case = |goal| format!("case(R, ({goal})).\n");
    let cases: Vec<_> = goals.iter().map(case).collect();
    let theirs = results(program, arguments, DRIVER, &cases);
    let arguments = ["--dialect", dialect, "-g", "run", "driver.pl"];
    let ours = results(env!("CARGO_BIN_EXE_minilog"), &arguments, DRIVER, &cases);

    let solved = theirs.iter().filter(|line| line.starts_with('[')).count();
    assert!(
        solved > goals.len() / 2,
        "most goals must end without error"
    );
    let differences: Vec<_> = (goals.iter().zip(&ours).zip(&theirs))
        .filter(|((_, ours), theirs)| *ours == "unreadable" || !agree(ours, theirs))
        .map(|((goal, ours), theirs)| format!("{goal}\n  minilog: {ours}\n  {program}: {theirs}"))
        .collect();
    assert!(
        differences.is_empty(),
        "{} differences\n{}",
        differences.len(),
        differences[..differences.len().min(DIFFERENCES_SHOWN)].join("\n")
    );
}

#[test]
fn only_the_spelling_of_a_float_may_differ() {
    assert!(agree("[0.1,a]", "[0.10000000000000001,a]"));
    for other in ["[1,a]", "[-1.0,a]", "[1.0,b]", "[1.0,a],", "[1.0(a]"] {
        assert!(!agree("[1.0,a]", other), "{other}");
    }
}

#[test]
fn arithmetic_as_swipl() {
    compare(Oracle::Swi, arithmetic::goal);
}

#[test]
fn arithmetic_as_gprolog() {
    compare(Oracle::Gnu, arithmetic::goal);
}

#[test]
fn text_as_swipl() {
    compare(Oracle::Swi, text::goal);
}

#[test]
fn text_as_gprolog() {
    compare(Oracle::Gnu, text::goal);
}

#[test]
fn sorting_as_swipl() {
    compare(Oracle::Swi, terms::sorting);
}

#[test]
fn sorting_as_gprolog() {
    compare(Oracle::Gnu, terms::sorting);
}

#[test]
fn writing_and_reading_back_as_swipl() {
    compare(Oracle::Swi, terms::writing);
}

#[test]
fn writing_and_reading_back_as_gprolog() {
    compare(Oracle::Gnu, terms::writing);
}
