//! Goals that evaluate and compare numbers.

use crate::Oracle;
use crate::random::Random;

/// Either side of where an integer outgrows a cell, a word and a float's precision.
const LARGE: &str = "9007199254740993 1152921504606846975 1152921504606846976
    9223372036854775807 9223372036854775808 18446744073709551616 123456789012345678901234567890";
const FLOATS: &str = "0.5 1.0 1.5 2.5 0.1 3.75 100.0 1.0e-3";
const EXTREME_FLOATS: &str = "0.0 1.0e10 1.0e20 9007199254740992.0 1.0e308 5.0e-324";

fn signed(random: &mut Random, magnitude: &str) -> String {
    format!("{}{magnitude}", random.pick(&["", "", "-"]))
}

/// GNU Prolog's integers are bounded, so its operands are too small to overflow.
fn integer(random: &mut Random, oracle: Oracle) -> String {
    let magnitude = match random.below(4) {
        0 if oracle == Oracle::Swi => random.word(LARGE).to_owned(),
        1 => random.below(1000).to_string(),
        _ => random.below(8).to_string(),
    };
    signed(random, &magnitude)
}

fn float(random: &mut Random, oracle: Oracle) -> String {
    let is_extreme = oracle == Oracle::Swi && random.below(4) == 0;
    let magnitude = random.word(if is_extreme { EXTREME_FLOATS } else { FLOATS });
    signed(random, magnitude)
}

fn number(random: &mut Random, oracle: Oracle) -> String {
    match random.below(3) {
        0 => float(random, oracle),
        _ => integer(random, oracle),
    }
}

fn integer_expression(random: &mut Random, oracle: Oracle, depth: usize) -> String {
    if depth == 0 {
        return integer(random, oracle);
    }
    let left = integer_expression(random, oracle, depth - 1);
    match random.below(6) {
        0 => format!("{}({left})", random.word("- + abs sign \\")),
        1 => format!("{}({left}, {})", random.word("<< >>"), random.below(9)),
        _ => {
            let name = random.word("+ - * // mod rem div min max gcd /\\ \\/ xor");
            let right = integer_expression(random, oracle, depth - 1);
            format!("{name}({left}, {right})")
        }
    }
}

/// Only functions that IEEE 754 rounds exactly, so that results do not depend on a C library.
fn mixed_expression(random: &mut Random, oracle: Oracle, depth: usize) -> String {
    if depth == 0 {
        return number(random, oracle);
    }
    let left = mixed_expression(random, oracle, depth - 1);
    match random.below(5) {
        0 => format!("{}({left})", random.word("- abs sign float")),
        1 => format!("sqrt(abs({left}))"),
        _ => {
            let name = random.word("+ - * /");
            format!("{name}({left}, {})", number(random, oracle))
        }
    }
}

pub fn goal(random: &mut Random, oracle: Oracle) -> String {
    let expression = match random.below(8) {
        0 | 1 => {
            let nested = integer_expression(random, oracle, 2);
            return format!("value_or_fault({nested}, R)");
        }
        2 => {
            let nested = mixed_expression(random, oracle, 3);
            return format!("value_or_fault({nested}, R)");
        }
        3 => {
            let (left, right) = (number(random, oracle), number(random, oracle));
            let name = random.word("< =< =:= =\\= >= >");
            return format!("holds({name}({left}, {right}), R)");
        }
        4 => {
            let name = random
                .word("truncate round ceiling floor float_integer_part float_fractional_part");
            format!("{name}({})", float(random, oracle))
        }
        5 => {
            let name = random.word("// mod rem div /\\ >>");
            format!(
                "{name}({}, {})",
                number(random, oracle),
                random.below(70) % 60
            )
        }
        6 if oracle == Oracle::Swi && random.below(2) == 0 => {
            let name = random.word("min max copysign");
            format!(
                "{name}({}, {})",
                number(random, oracle),
                number(random, oracle)
            )
        }
        6 => format!("^({}, {})", integer(random, oracle), random.below(6)),
        _ => mixed_expression(random, oracle, 1),
    };
    format!("R is {expression}")
}
