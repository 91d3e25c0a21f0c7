//! Very deep, long and shared terms, on a small native stack.

use super::*;
use crate::term::Number;
use num_bigint::BigInt;

const MILLION: usize = 1_000_000;

fn on_small_stack(test: fn()) {
    std::thread::Builder::new()
        .stack_size(2 << 20)
        .spawn(test)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn a_million_levels_are_read_and_written() {
    on_small_stack(|| {
        for (before, after) in [
            ("f(", ")"),
            ("[", "]"),
            ("{", "}"),
            ("a,", ""),
            ("", "+a"),
            ("- ", ""),
        ] {
            let text = format!("{}-a{}", before.repeat(MILLION), after.repeat(MILLION));
            let mut desk = Desk::new(Dialect::Iso);
            let term = desk.read(&text).unwrap();
            assert!(
                desk.write(term, &WriteOptions::writeq()) == text,
                "{before}{after}"
            );
        }
        let text = format!("{}true{}", "(".repeat(MILLION), ")".repeat(MILLION));
        assert_eq!(Desk::new(Dialect::Swi).read(&text), Ok(Cell::TRUE));
    });
}

#[test]
fn many_distinct_variables() {
    let names: Vec<String> = (0..400_000)
        .map(|index| format!("V{}", index / 2))
        .collect();
    let mut desk = Desk::new(Dialect::Swi);
    desk.read(&format!("f({})", names.join(","))).unwrap();
    assert_eq!(
        desk.reader
            .variables()
            .filter(|variable| variable.occurrences == 2)
            .count(),
        200_000
    );
}

#[test]
fn long_integers() {
    for exponent in [1211, 1212, 9_000, 50_000] {
        let value = BigInt::from(7).pow(exponent);
        assert_eq!(
            parse_number(&value.to_string(), true),
            Ok(Number::Big(value))
        );
    }
}

#[test]
fn sharing_is_written_once_or_refused() {
    let mut desk = Desk::new(Dialect::Swi);
    let term = (0..100).fold(Cell::NIL, |inner, _| {
        desk.heap.structure(Atom::MINUS, &[inner, inner])
    });
    let mut options = WriteOptions {
        limit: 2000,
        ..WriteOptions::default()
    };
    let mut out = String::from("before");
    assert!(desk.writer().write(&mut out, term, &options).is_err() && out == "before");
    options.shared = true;
    assert!(
        desk.write(term, &options)
            .starts_with("@(_S99-_S99,[_S1=[]-[],_S2=_S1-_S1,")
    );
}

#[test]
fn cycles_are_cut() {
    let mut desk = Desk::new(Dialect::Swi);
    let equation = desk.read("X = [a, f(X) | X]").unwrap();
    let term = desk.heap.arg(equation, 0);
    assert!(desk.heap.unify(term, desk.heap.arg(equation, 1)));
    assert_eq!(
        desk.write(term, &WriteOptions::writeq()),
        "@(_S1,[_S1=[a,f(_S1)|_S1]])"
    );
    assert_eq!(
        desk.write(
            term,
            &WriteOptions {
                max_depth: 3,
                ..WriteOptions::default()
            }
        ),
        "[a,f(...)|...]"
    );
}
