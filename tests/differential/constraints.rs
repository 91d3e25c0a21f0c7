//! The random problems of `tests/constraints`, compared with SWI-Prolog: the domains after
//! posting, and the order of the solutions.

use crate::{DIFFERENCES_SHOWN, results};

const DRIVER: &str = concat!(
    include_str!("../constraints/problems.pl"),
    include_str!("constraints.pl")
);

/// All but `power` and `partial`: SWI-Prolog loops, throws or loses solutions where a power or
/// `rdiv` is undefined.
const KINDS: &str = "linear sum product quotient residue extremum absolute bitwise nested reified \
    connective all_different all_distinct element tuples_in global_cardinality circuit serialized \
    cumulative disjoint2 automaton chain lex_chain zcompare mixed";

/// On `tuples_in` with the seed 60, SWI-Prolog 9.0.4 accepts a tuple that is in no row.
const SEEDS: usize = 50;

#[test]
fn constraints_as_swipl() {
    let of_kind = |kind| (1..=SEEDS).map(move |seed| format!("case({kind}, {seed}).\n"));
    let cases: Vec<_> = KINDS.split_whitespace().flat_map(of_kind).collect();
    let arguments = ["-f", "none", "-g", "problems:run", "driver.pl"];
    let theirs = results("swipl", &arguments, DRIVER, &cases);
    let minilog = env!("CARGO_BIN_EXE_minilog");
    let ours = results(minilog, &arguments[2..], DRIVER, &cases);

    let solved = theirs.iter().filter(|line| line.starts_with("[["));
    assert!(
        solved.count() > cases.len() / 2,
        "most problems must have a solution"
    );
    let differences: Vec<_> = (cases.iter().zip(&ours).zip(&theirs))
        .filter(|((_, ours), theirs)| ours != theirs)
        .map(|((case, ours), theirs)| format!("{case}  minilog: {ours}\n  swipl:   {theirs}"))
        .collect();
    assert!(
        differences.is_empty(),
        "{} differences\n{}",
        differences.len(),
        differences[..differences.len().min(DIFFERENCES_SHOWN)].join("\n")
    );
}
