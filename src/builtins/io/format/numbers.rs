//! Numbers as `~d`, `~D`, `~I`, `~e`, `~f` and `~g` write them.

use crate::term::Number;
use num_bigint::BigInt;

/// No float has more decimals than this, and Rust's formatting takes at most 65,535.
const EXACT_DIGITS: usize = 1100;

fn split_sign(text: &str) -> (&str, &str) {
    text.split_at(usize::from(text.starts_with('-')))
}

fn zeros(count: usize) -> String {
    "0".repeat(count)
}

/// Puts `separator` between groups of `size` digits of an integer's text.
pub fn grouped(integer: &str, size: usize, separator: char) -> String {
    let (sign, digits) = split_sign(integer);
    let mut text = String::from(sign);
    for (index, digit) in digits.char_indices() {
        if index > 0 && size > 0 && (digits.len() - index) % size == 0 {
            text.push(separator);
        }
        text.push(digit);
    }
    text
}

/// Writes the last `decimals` digits of an integer's text after a point.
pub fn scaled(integer: &str, decimals: usize, thousands: bool) -> String {
    let (sign, digits) = split_sign(integer);
    let digits = zeros((decimals + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let whole = grouped(whole, if thousands { 3 } else { 0 }, ',');
    format!("{sign}{}", with_point(&whole, fraction))
}

fn with_point(whole: &str, fraction: &str) -> String {
    match fraction {
        "" => whole.to_owned(),
        _ => format!("{whole}.{fraction}"),
    }
}

/// The text of an infinity or a NaN.
fn special(number: &Number) -> Option<String> {
    match number {
        Number::Float(value) if !value.is_finite() => Some(value.to_string().to_lowercase()),
        _ => None,
    }
}

/// As C's `%.Nf`, and exact for any integer.
pub fn fixed(number: &Number, decimals: usize) -> String {
    special(number).unwrap_or_else(|| match number {
        Number::Int(value) => with_point(&value.to_string(), &zeros(decimals)),
        Number::Big(value) => with_point(&value.to_string(), &zeros(decimals)),
        Number::Float(value) => {
            let exact = decimals.min(EXACT_DIGITS);
            format!("{value:.exact$}") + &zeros(decimals - exact)
        }
    })
}

/// A finite number rounded to `d.ddd` times a power of ten.
struct Rounded {
    sign: &'static str,
    digits: String,
    exponent: i64,
}

impl Rounded {
    /// Rounds to `count` digits, at least one; a tie goes to the even digit.
    fn new(number: &Number, count: usize) -> Rounded {
        let (negative, digits, exponent) = match number {
            Number::Int(value) => round_integer(&BigInt::from(*value), count),
            Number::Big(value) => round_integer(value, count),
            Number::Float(value) => {
                let text = format!("{:.*e}", (count - 1).min(EXACT_DIGITS), value.abs());
                let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
                let exponent = exponent.parse().unwrap_or(0);
                (value.is_sign_negative(), digits.replace('.', ""), exponent)
            }
        };
        Rounded {
            sign: if negative { "-" } else { "" },
            digits: format!("{digits}{}", zeros(count - digits.len())),
            exponent,
        }
    }

    fn with_exponent(&self) -> String {
        let (first, rest) = self.digits.split_at(1);
        let mantissa = with_point(first, rest);
        format!("{}{mantissa}e{:+03}", self.sign, self.exponent)
    }
}

/// Whether `value` is negative, its first `count` digits at most, and its power of ten.
fn round_integer(value: &BigInt, count: usize) -> (bool, String, i64) {
    let text = value.to_string();
    let (sign, digits) = split_sign(&text);
    let (kept, dropped) = digits.split_at(count.min(digits.len()));
    let rounds_up = match dropped.trim_end_matches('0') {
        "5" => kept.ends_with(['1', '3', '5', '7', '9']),
        dropped => dropped > "5",
    };
    let mut rounded = match kept.parse::<BigInt>() {
        Ok(kept) if rounds_up => (kept + 1u8).to_string(),
        _ => kept.to_owned(),
    };
    let exponent = rounded.len() + dropped.len() - 1;
    rounded.truncate(count);
    (!sign.is_empty(), rounded, exponent as i64)
}

/// As C's `%.Ne`.
pub fn scientific(number: &Number, decimals: usize) -> String {
    special(number).unwrap_or_else(|| Rounded::new(number, decimals + 1).with_exponent())
}

/// As C's `%.Ng`.
pub fn general(number: &Number, precision: usize) -> String {
    special(number).unwrap_or_else(|| {
        let precision = precision.max(1);
        let mut rounded = Rounded::new(number, precision);
        let significant = rounded.digits.trim_end_matches('0').len().max(1);
        if rounded.exponent < -4 || rounded.exponent >= precision as i64 {
            rounded.digits.truncate(significant);
            return rounded.with_exponent();
        }
        let digits = zeros((-rounded.exponent).max(0) as usize) + &rounded.digits;
        let (whole, fraction) = digits.split_at(rounded.exponent.max(0) as usize + 1);
        let magnitude = with_point(whole, fraction.trim_end_matches('0'));
        format!("{}{magnitude}", rounded.sign)
    })
}
