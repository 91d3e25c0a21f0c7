//! What given texts read as, and how the terms are written.

use super::*;
use crate::term::Number;

/// A line is `[OPERATORS§]TEXT  ⇒  error` or `[OPERATORS§]TEXT  ⇒  WRITEQ  ≡  CANONICAL`.
/// In the text, `⏎` stands for a newline and `⇥` for a tab.
fn check_table(dialect: Dialect, table: &str) {
    let mut wrong = Vec::new();
    for line in table.lines() {
        let (case, expected) = line.split_once("  ⇒  ").unwrap();
        let (operators, text) = case.split_once('§').unwrap_or(("", case));
        let text = text.replace('⏎', "\n").replace('⇥', "\t");
        let mut desk = Desk::new(dialect);
        desk.declare(operators);
        let found = desk.read(&text).map_or("error".into(), |term| {
            assert_eq!(
                desk.end_by_trickle(&format!("{text} .\n")),
                Some(text.len() + 2),
                "{text}"
            );
            [WriteOptions::writeq(), WriteOptions::canonical()]
                .map(|options| desk.write(term, &options))
                .join("  ≡  ")
        });
        if found != expected {
            wrong.push(format!("{line}\n    found {found}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn iso_syntax() {
    check_table(Dialect::Iso, include_str!("iso.txt"));
}

#[test]
fn swi_syntax() {
    check_table(Dialect::Swi, include_str!("swi.txt"));
}

#[test]
fn depth_limits() {
    let mut desk = Desk::new(Dialect::Swi);
    let term = desk
        .read("f([1,2,3,4,5], g(h(i(j))), a+b+c+d, [[a,b],[c]])")
        .unwrap();
    for (max_depth, expected) in [
        (1, "f(...,...,...,...)"),
        (2, "f([...|...],g(...),... + ...,[...|...])"),
        (3, "f([1|...],g(h(...)),... + ... + d,[[...|...]|...])"),
        (
            4,
            "f([1,2|...],g(h(i(...))),... + ... + c+d,[[a|...],[...]])",
        ),
    ] {
        assert_eq!(
            desk.write(
                term,
                &WriteOptions {
                    max_depth,
                    ..WriteOptions::default()
                }
            ),
            expected
        );
    }
}

#[test]
fn write_options() {
    type Change = fn(&mut WriteOptions);
    let cases: [(&str, Change, &str); 7] = [
        (
            "f(a,[b,c|d],(e,f))",
            |options| options.spacing = true,
            "f(a, [b, c|d], (e, f))",
        ),
        ("[a]", |options| options.no_lists = true, "'.'(a,[])"),
        ("a+b", |options| options.priority = 499, "(a+b)"),
        ("+", |options| options.fullstop = true, "+ . "),
        (
            "a",
            |options| (options.fullstop, options.nl) = (true, true),
            "a.\n",
        ),
        (
            "{a+b}",
            |options| (options.ignore_ops, options.brace_terms) = (true, true),
            "{+(a,b)}",
        ),
        ("'a b'-\"c\"", |options| options.quoted = false, "a b-c"),
    ];
    let mut desk = Desk::new(Dialect::Swi);
    for (text, change, expected) in cases {
        let (term, mut options) = (desk.read(text).unwrap(), WriteOptions::writeq());
        change(&mut options);
        assert_eq!(desk.write(term, &options), expected);
    }
}

#[test]
fn variables_are_named_counted_and_written_back() {
    let mut desk = Desk::new(Dialect::Swi);
    let term = desk.read("f(X, _Y, Été, X) is [X|_Y]").unwrap();
    let counts: Vec<_> = desk
        .reader
        .variables()
        .map(|variable| (variable.name, variable.occurrences))
        .collect();
    assert_eq!(counts, [("X", 3), ("_Y", 2), ("Été", 1)]);
    let mut options = WriteOptions::writeq();
    options.substitutes.extend(
        desk.reader
            .variables()
            .map(|variable| (variable.cell, variable.name.into())),
    );
    assert_eq!(desk.write(term, &options), "f(X,_Y,Été,X)is[X|_Y]");

    let term = desk.read("f(_, _)").unwrap();
    assert_eq!(
        (
            desk.reader.variables().len(),
            desk.heap.variables(term).len()
        ),
        (0, 2)
    );
}

#[test]
fn operators_belong_to_modules() {
    let mut desk = Desk::new(Dialect::Iso);
    let [module, other, name, xor] = ["m", "n", "likes", "xor"].map(|text| desk.atoms.intern(text));
    let infix = |priority| Operator {
        priority,
        specifier: Specifier::Xfx,
    };
    desk.operators.define(Atom::USER, name, infix(700));
    desk.operators.define(Atom::USER, Atom::EQUALS, infix(0));
    desk.operators.define(module, name, infix(0));
    let priority = |scope, name| {
        desk.operators
            .get(scope, name, Fixity::Infix)
            .map(|operator| operator.priority)
    };
    let scopes = [
        Scope::USER,
        Scope::Module(module),
        Scope::Module(other),
        Scope::Library(other),
    ];
    assert_eq!(
        scopes.map(|scope| priority(scope, name)),
        [Some(700), None, Some(700), None]
    );
    assert_eq!(
        scopes.map(|scope| priority(scope, Atom::EQUALS)),
        [None, None, None, Some(700)]
    );
    assert_eq!(
        scopes.map(|scope| priority(scope, xor)),
        [None, None, None, Some(400)]
    );
}

#[test]
fn conversion_spares_quoted_text() {
    let mut desk = Desk::new(Dialect::Iso);
    desk.operators
        .conversions
        .extend([('é', 'a'), ('&', ','), ('^', '\''), ('。', '.')]);
    let text = "f(é&'é&'&0'é&^b c')。\ng(é é).\né.";
    desk.flags.char_conversion = true;
    assert_eq!(
        desk.clauses(text),
        ["f(a,'é&',233,'b c')", "2:5 operator_expected", "a"]
    );
    desk.flags.char_conversion = false;
    assert_eq!(desk.clauses("é."), ["é"]);
}

#[test]
fn numbers_from_text() {
    let int = |value| Some(Number::Int(value));
    for (text, in_iso, in_swi) in [
        (" \n12", int(12), int(12)),
        ("/* c */ -0x1f", int(-31), int(-31)),
        ("- 1", int(-1), None),
        ("-/**/1", None, None),
        ("+1", None, int(1)),
        ("0'a", int(97), int(97)),
        ("0''", None, int(39)),
        ("1_000", None, int(1000)),
        ("-9223372036854775808", int(i64::MIN), int(i64::MIN)),
        ("1e2", None, Some(Number::Float(100.0))),
        ("1 ", None, None),
        ("1.", None, None),
        ("0'", None, None),
        ("-", None, None),
        ("", None, None),
    ] {
        assert_eq!(
            (
                parse_number(text, true).ok(),
                parse_number(text, false).ok()
            ),
            (in_iso, in_swi),
            "{text:?}"
        );
    }
}
