//! Random tabled programs over small graphs, compared with SWI-Prolog.

use crate::random::Random;
use crate::{DIFFERENCES_SHOWN, results};

const DRIVER: &str = include_str!("tabling.pl");
const PROGRAMS: usize = 400;
const NODES: &str = "a b c d 1 2.5 f(a) \"s\"";

fn edge(random: &mut Random) -> String {
    format!("edge({}, {})", random.word(NODES), random.word(NODES))
}

/// A goal that binds `to` once `from` is bound, or both.
fn step(random: &mut Random, from: &str, to: &str, depth: usize) -> String {
    let inner = |random: &mut Random| step(random, from, to, depth + 1);
    match random.below(if depth == 2 { 7 } else { 13 }) {
        0 | 1 => format!("edge({from}, {to})"),
        2 => format!("edge({to}, {from})"),
        3..=5 => format!("{}({from}, {to})", random.word("p q r")),
        6 => format!("{}({to}, {from})", random.word("p q r untabled")),
        7 => format!("({} ; {})", inner(random), inner(random)),
        8 => format!(
            "catch(({}, catch(throw(a), a, true)), _, fail)",
            inner(random)
        ),
        9 => format!("call(({}, true))", inner(random)),
        10 => format!("({}, \\+ edge({to}, {to}))", inner(random)),
        11 => format!("(edge(a, b) -> {} ; {})", inner(random), inner(random)),
        _ => format!("({}, {to} @>= {from})", inner(random)),
    }
}

fn rule(random: &mut Random, name: &str) -> String {
    let path: &[&str] = [&["X", "Y"][..], &["X", "Z", "Y"], &["X", "Z", "W", "Y"]][random.below(3)];
    let steps = path
        .windows(2)
        .map(|pair| step(random, pair[0], pair[1], 0));
    format!("({name}(X, Y) :- {})", Vec::from_iter(steps).join(", "))
}

fn query(random: &mut Random) -> String {
    let name = random.word("p q r");
    match random.below(9) {
        0 => format!("{name}(_, _)"),
        1 => format!("{name}(Same, Same)"),
        2 => format!("{name}(_, {})", random.word(NODES)),
        3 => format!("{name}({}, {})", random.word(NODES), random.word(NODES)),
        4 => format!("hops({}, _, _)", random.word(NODES)),
        5 => format!("assertz({})", edge(random)),
        6 => format!("retractall(edge({}, _))", random.word(NODES)),
        _ => format!("{name}({}, _)", random.word(NODES)),
    }
}

fn program(random: &mut Random, number: usize) -> String {
    let mut clauses = Vec::from_iter((0..8).map(|_| edge(random)));
    for name in ["p", "q", "r"] {
        clauses.extend((0..1 + random.below(3)).map(|_| rule(random, name)));
    }
    let queries = Vec::from_iter((0..10).map(|_| query(random)));
    format!(
        "program(m{number}, [{}], [{}]).\n",
        clauses.join(",\n"),
        queries.join(", ")
    )
}

#[test]
fn tabled_programs_as_swipl() {
    let mut random = Random::new(1);
    let cases = Vec::from_iter((0..PROGRAMS).map(|number| program(&mut random, number)));
    let arguments = ["-f", "none", "-g", "run", "driver.pl"];
    let theirs = results("swipl", &arguments, DRIVER, &cases);
    let ours = results(
        env!("CARGO_BIN_EXE_minilog"),
        &arguments[2..],
        DRIVER,
        &cases,
    );

    let answered = theirs
        .iter()
        .filter(|line| line.contains("[p(") || line.contains("[q("));
    assert!(
        answered.count() > PROGRAMS / 4,
        "many programs must have answers"
    );
    let differences: Vec<_> = (cases.iter().zip(&ours).zip(&theirs))
        .filter(|((_, ours), theirs)| ours != theirs)
        .map(|((case, ours), theirs)| format!("{case}  minilog: {ours}\n  swipl:   {theirs}\n"))
        .collect();
    assert!(
        differences.is_empty(),
        "{} differences\n{}",
        differences.len(),
        differences[..differences.len().min(DIFFERENCES_SHOWN)].join("\n")
    );
}
