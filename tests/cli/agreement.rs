//! All interpreters give the same environment, or the same error, on random programs.

use std::cell::RefCell;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::{Folder, INTERPRETERS};

const INPUTS: &str = "# input: a = 3, b = -7, C = 99999999999999999999\n";

/// Of every width that the bytecode and the engine tell apart.
fn literal() -> impl Strategy<Value = String> {
    prop_oneof!["-?[1-9]", "-?[1-3][0-9]{2}", "-?[1-9][0-9]{8,20}"]
}

/// One factor of a product is a literal, so that values in loops grow slowly.
fn number() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![60 => literal(), 60 => "-?[abC]", 1 => "unset|0"];
    leaf.prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            (inner.clone(), "[-+]|mod", inner.clone())
                .prop_map(|(left, operator, right)| format!("({left} {operator} {right})")),
            (inner, literal()).prop_map(|(left, right)| format!("{left} * {right}")),
        ]
    })
}

/// Half of the conditions compare equal values, where `<` and `<=` differ.
fn condition() -> impl Strategy<Value = String> {
    let right = proptest::option::of(number());
    ("(not ){0,2}", number(), "[<>]=?|==", right).prop_map(|(not, left, comparison, right)| {
        format!(
            "{not}{left} {comparison} {}",
            right.as_ref().unwrap_or(&left)
        )
    })
}

/// Each depth has a loop counter of its own, so every program ends.
fn block(depth: u32) -> BoxedStrategy<String> {
    let assignment = ("[abC]", number()).prop_map(|(name, value)| format!("{name} := {value};\n"));
    if depth == 0 {
        return vec(assignment, 0..3).prop_map(|all| all.concat()).boxed();
    }
    // The path taken stays in `trace`, whatever is assigned later.
    let branch = (condition(), block(depth - 1), block(depth - 1)).prop_map(|(test, yes, no)| {
        let mark = format!("trace := trace * 2; if {test} {{ trace := trace + 1; }}");
        format!("{mark}\nif {test} {{{yes}}} else {{{no}}}\n")
    });
    let repeat = (0..4, block(depth - 1)).prop_map(move |(turns, body)| {
        let i = format!("i{depth}");
        format!("{i} := 0; while {i} < {turns} {{{body} {i} := {i} + 1; }}\n")
    });
    let statements = vec(prop_oneof![assignment, branch, repeat], 0..7);
    statements.prop_map(|all| all.concat()).boxed()
}

#[test]
fn all_interpreters_agree() {
    let mut runner = TestRunner::new(Config {
        cases: 40,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    });
    let (folder, seen) = (Folder::with(&[]), RefCell::new(String::new()));
    let outcome = runner.run(&block(2), |body| {
        folder.write("a.acol", format!("{INPUTS}trace := 1;\n{body}"));
        let run = |interpreter| folder.run(&format!("run {interpreter} a.acol"));
        let expected = run(INTERPRETERS[0]);
        for interpreter in &INTERPRETERS[1..] {
            prop_assert_eq!(&run(interpreter), &expected, "{}", interpreter);
        }
        let style = INTERPRETERS[body.len() % 5];
        let specialised = folder.run(&format!("run {style} a.acol --specialise"));
        prop_assert_eq!(&specialised, &expected, "{}, specialised", style);
        prop_assert_ne!(expected.status, 1, "{}", expected);
        *seen.borrow_mut() += if expected.status == 0 {
            &body
        } else {
            &expected.err
        };
        Ok(())
    });
    outcome.unwrap();
    let seen = seen.into_inner();
    let operators = [
        " + ", " - ", " * ", " mod ", " < ", " <= ", " > ", " >= ", " == ", "not ",
    ];
    for piece in operators
        .iter()
        .chain(&["{}", "has no value", "modulo by zero"])
    {
        assert!(seen.contains(piece), "no case had `{piece}`");
    }
}
