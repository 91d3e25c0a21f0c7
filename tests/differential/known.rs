//! The goals that are left out, each by a rule that `docs/differences.md` records.

use crate::Oracle;

pub fn differs(oracle: Oracle, goal: &str) -> bool {
    let rules: &[fn(&str) -> bool] = match oracle {
        Oracle::Swi => &[
            divides_past_float_precision,
            dot_is_an_operator,
            leaves_a_newline_unescaped,
        ],
        Oracle::Gnu => &[
            rounds_a_tie,
            takes_the_fraction_of_a_negative_whole,
            bar_is_an_operator,
            spaces_a_word_operator,
        ],
    };
    rules.iter().any(|applies| applies(goal))
}

/// SWI-Prolog rounds the operands, and minilog only the quotient.
fn divides_past_float_precision(goal: &str) -> bool {
    let is_inexact = |word: &str| word.parse::<u128>().is_ok_and(|n| n as f64 as u128 != n);
    let mut words = goal.split(['(', ')', ',', ' ', '-']);
    goal.contains("/(") && !goal.contains("//(") && words.any(is_inexact)
}

fn dot_is_an_operator(goal: &str) -> bool {
    goal.contains("'.'")
}

fn leaves_a_newline_unescaped(goal: &str) -> bool {
    goal.starts_with("term_to_atom(") && goal.contains("\\n")
}

/// GNU Prolog rounds to even, and ISO upwards.
fn rounds_a_tie(goal: &str) -> bool {
    goal.contains("round(") && goal.ends_with(".5)")
}

/// The zero is negative in minilog.
fn takes_the_fraction_of_a_negative_whole(goal: &str) -> bool {
    goal.contains("float_fractional_part(-") && goal.ends_with(".0)")
}

fn bar_is_an_operator(goal: &str) -> bool {
    goal.contains("'|'")
}

/// GNU Prolog always writes spaces around one, and minilog only where they are needed.
fn spaces_a_word_operator(goal: &str) -> bool {
    goal.starts_with("written(") && (goal.contains("is(") || goal.contains("mod("))
}
