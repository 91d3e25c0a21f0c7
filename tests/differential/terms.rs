//! Goals that order terms, and that write them and read them back.

use crate::Oracle;
use crate::random::Random;

const ATOMS: &str = "a b aB 'A' '_' '' 'a\\nb' '\\\\' '1' [] {} ! '#' '.' '/*'";
const PREFIX_OPERATORS: &str = "- + \\ \\+ :- ?-";
const INFIX_OPERATORS: &str = "- + * / ** ^ = is mod : :- --> ; -> ',' =.. <";

fn list(items: &[String]) -> String {
    format!("[{}]", items.join(", "))
}

fn key(random: &mut Random, oracle: Oracle, depth: usize) -> String {
    match random.below(if depth == 0 { 4 } else { 6 }) {
        0 => random.word("-1 0 1 2 10").to_owned(),
        1 => random.word("-1.0 0.5 1.0 2.5").to_owned(),
        2 if oracle == Oracle::Swi => {
            let others = "\"a\" \"B\" \"\" 18446744073709551616 -18446744073709551616";
            random.word(others).to_owned()
        }
        2 | 3 => random.word("a ab b 'B' '' z").to_owned(),
        4 => format!("{}({})", random.word("f g"), key(random, oracle, depth - 1)),
        _ => {
            let (left, right) = (key(random, oracle, depth - 1), key(random, oracle, 0));
            format!("{}({left}, {right})", random.word("a f"))
        }
    }
}

pub fn sorting(random: &mut Random, oracle: Oracle) -> String {
    let keys = random.several(8, |random| key(random, oracle, 2));
    let numbered = |(place, key)| format!("-({key}, {place})");
    let pairs: Vec<_> = keys.iter().enumerate().map(numbered).collect();
    let (keys, pairs) = (list(&keys), list(&pairs));
    match random.below(if oracle == Oracle::Swi { 6 } else { 5 }) {
        0 => format!("sort({keys}, R)"),
        1 => format!("msort({keys}, R)"),
        2 => format!("keysort({pairs}, R)"),
        3 => format!("setof(V, member(K-V, {pairs}), Vs), R = group(K, Vs)"),
        4 => {
            let (left, right) = (key(random, oracle, 2), key(random, oracle, 2));
            format!("compare(Order, {left}, {right}), R = order(Order)")
        }
        _ => format!("sort(1, {}, {pairs}, R)", random.word("@< @=< @> @>=")),
    }
}

/// A ground term, spelled without operators.
fn term(random: &mut Random, depth: usize) -> String {
    let inner = |random: &mut Random| term(random, depth - 1);
    match random.below(if depth == 0 { 5 } else { 14 }) {
        0 | 1 => random.word(ATOMS).to_owned(),
        2 | 3 => random.word("0 1 -1 1.5 -2.5").to_owned(),
        4 => format!("({})", random.word("- + * \\+ mod :- ; ',' '|'")),
        5 | 6 => format!("{}({})", random.word(PREFIX_OPERATORS), inner(random)),
        7 => list(&random.several(3, inner)),
        8 => format!("[{}|{}]", inner(random), inner(random)),
        9 => format!("{}({})", random.word("f 'F' * '{}'"), inner(random)),
        10 => format!("f({}, {})", inner(random), inner(random)),
        _ => {
            let name = random.word(INFIX_OPERATORS);
            format!("{name}({}, {})", inner(random), inner(random))
        }
    }
}

pub fn writing(random: &mut Random, _: Oracle) -> String {
    let term = term(random, 3);
    format!("written({term}, Text, Same), R = text(Text, Same)")
}
