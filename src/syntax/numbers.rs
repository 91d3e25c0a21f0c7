//! Numbers as text, in both directions.

use super::chars;
use super::error::{Fault, SyntaxErrorKind as Kind};
use super::lexer::skip_layout;
use super::quoted::read_escape;
use crate::term::Number;
use num_bigint::BigInt;

/// The number that a whole text spells, as `number_codes/2` reads it: layout may
/// come before it, and nothing after.
pub fn parse_number(text: &str, iso: bool) -> Result<Number, Kind> {
    let skip = |at| skip_layout(text, at).map_err(|_| Kind::IllegalNumber);
    let mut at = skip(0)?;
    let negative = text[at..].starts_with('-');
    if negative || (!iso && text[at..].starts_with('+')) {
        at += 1;
        // In `-/**/1` the comment's characters belong to the name.
        if iso && !text[at..].starts_with('/') {
            at = skip(at)?;
        }
    }
    if !text[at..].starts_with(|c: char| c.is_ascii_digit()) {
        return Err(Kind::IllegalNumber);
    }
    match read_number(text, at, iso) {
        Ok((number, end)) if end == text.len() => {
            Ok(if negative { negated(number) } else { number })
        }
        Err(Fault {
            kind: Kind::FloatOverflow,
            ..
        }) => Err(Kind::FloatOverflow),
        _ => Err(Kind::IllegalNumber),
    }
}

pub(super) fn negated(number: Number) -> Number {
    match number {
        Number::Int(value) => value
            .checked_neg()
            .map_or_else(|| (-BigInt::from(value)).into(), Number::Int),
        Number::Big(value) => (-value).into(),
        // NaN is written without a sign, so a signed one would not read back.
        Number::Float(value) if value.is_nan() => Number::Float(value),
        Number::Float(value) => Number::Float(-value),
    }
}

/// Reads the longest number that starts with the digit at `start`, and gives the offset after it.
#[inline]
pub(super) fn read_number(text: &str, start: usize, iso: bool) -> Result<(Number, usize), Fault> {
    match plain_integer(&text.as_bytes()[start..]) {
        Some((value, length)) => Ok((Number::Int(value), start + length)),
        None => read_any_number(text, start, iso),
    }
}

/// The common case: a few decimal digits, and then nothing that could go on with a number.
#[inline]
fn plain_integer(bytes: &[u8]) -> Option<(i64, usize)> {
    let mut value = 0;
    for (length, &byte) in bytes.iter().enumerate().take(i64::MAX.ilog10() as usize) {
        match byte {
            b'0'..=b'9' => value = 10 * value + i64::from(byte - b'0'),
            b'\'' | b'.' | b'_' | b' ' | b'a'..=b'z' | b'A'..=b'Z' => break,
            _ => return Some((value, length)),
        }
    }
    None
}

#[inline(never)]
fn read_any_number(text: &str, start: usize, iso: bool) -> Result<(Number, usize), Fault> {
    let bytes = text.as_bytes();
    let in_radix = |at: usize, radix: u32| {
        let end = digits_end(bytes, at, radix, !iso);
        (end > at).then(|| (integer(&bytes[at..end], radix), end))
    };
    let prefixed = match bytes[start..] {
        [b'0', b'\'', ..] => read_character_code(text, start + 2, iso)?,
        [b'0', b'b', ..] => in_radix(start + 2, 2),
        [b'0', b'o', ..] => in_radix(start + 2, 8),
        [b'0', b'x', ..] => in_radix(start + 2, 16),
        _ => None,
    };
    if let Some(found) = prefixed {
        return Ok(found);
    }
    let end = digits_end(bytes, start, 10, false);
    if let Some(found) = read_float(text, start, end, iso)? {
        return Ok(found);
    }
    if !iso
        && bytes.get(end) == Some(&b'\'')
        && let Ok(radix @ 2..=36) = text[start..end].parse()
        && let Some(found) = in_radix(end + 1, radix)
    {
        return Ok(found);
    }
    let end = digits_end(bytes, start, 10, !iso);
    Ok((integer(&bytes[start..end], 10), end))
}

/// With `groups`, the digits go on after one space, or after `_` and any layout.
fn digits_end(bytes: &[u8], start: usize, radix: u32, groups: bool) -> usize {
    let is_digit = |at: usize| {
        bytes
            .get(at)
            .is_some_and(|&byte| char::from(byte).is_digit(radix))
    };
    let mut end = start;
    loop {
        while is_digit(end) {
            end += 1;
        }
        let next = match bytes.get(end) {
            Some(b'_') => bytes.len() - bytes[end + 1..].trim_ascii_start().len(),
            Some(b' ') if radix <= 10 => end + 1,
            _ => return end,
        };
        if !groups || end == start || !is_digit(next) {
            return end;
        }
        end = next;
    }
}

/// The value of some digits, passing over what separates their groups.
fn integer(source: &[u8], radix: u32) -> Number {
    let digits = source
        .iter()
        .filter_map(|&byte| char::from(byte).to_digit(radix));
    let small = digits.clone().try_fold(0_i64, |value, digit| {
        value.checked_mul(radix.into())?.checked_add(digit.into())
    });
    small.map_or_else(
        || big_integer(&digits.map(|digit| digit as u8).collect::<Vec<_>>(), radix).into(),
        Number::Int,
    )
}

/// Joins blocks of digits in pairs, since digit by digit takes quadratic time.
fn big_integer(digits: &[u8], radix: u32) -> BigInt {
    const BLOCK: usize = 1024;
    let convert =
        |block| BigInt::from_radix_be(num_bigint::Sign::Plus, block, radix).unwrap_or_default();
    if digits.len() <= BLOCK {
        return convert(digits);
    }
    let mut blocks: Vec<BigInt> = digits.rchunks(BLOCK).map(convert).collect();
    let mut weight = BigInt::from(radix).pow(BLOCK as u32);
    while blocks.len() > 1 {
        let join =
            |pair: &[BigInt]| pair.get(1).map_or(BigInt::ZERO, |high| high * &weight) + &pair[0];
        blocks = blocks.chunks(2).map(join).collect();
        if blocks.len() > 1 {
            weight = &weight * &weight;
        }
    }
    blocks.swap_remove(0)
}

/// What follows `0'`. `None` if the quote opens an atom instead.
fn read_character_code(text: &str, at: usize, iso: bool) -> Result<Option<(Number, usize)>, Fault> {
    let (character, end) = match text[at..].chars().next() {
        Some('\\') => read_escape(text, at, iso)?,
        Some('\'') if text[at + 1..].starts_with('\'') => (Some('\''), at + 2),
        Some(c) if iso && (c == '\'' || c.is_ascii_control()) => return Ok(None),
        Some(c) => (Some(c), at + c.len_utf8()),
        None => return Ok(None),
    };
    Ok(character.map(|c| (Number::Int(u32::from(c).into()), end)))
}

/// The float whose whole part is `start..whole_end`, if a fraction or an exponent follows.
fn read_float(
    text: &str,
    start: usize,
    whole_end: usize,
    iso: bool,
) -> Result<Option<(Number, usize)>, Fault> {
    let bytes = text.as_bytes();
    let mut end = match bytes[whole_end..] {
        [b'.', b'0'..=b'9', ..] => digits_end(bytes, whole_end + 1, 10, false),
        [b'e' | b'E', ..] if !iso => whole_end,
        _ => return Ok(None),
    };
    if !iso {
        for (spelling, value) in [("1.0Inf", f64::INFINITY), ("1.5NaN", f64::NAN)] {
            if let Some(rest) = text[start..].strip_prefix(spelling)
                && !rest.starts_with(chars::is_alphanumeric)
            {
                return Ok(Some((Number::Float(value), start + spelling.len())));
            }
        }
    }
    if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
        bytes[end..]
    {
        end = digits_end(bytes, end + 2, 10, false);
    }
    match text[start..end].parse::<f64>() {
        _ if end == whole_end => Ok(None),
        Ok(value) if value.is_finite() => Ok(Some((Number::Float(value), end))),
        _ => Err(Kind::FloatOverflow.at(start)),
    }
}

/// The shortest text that reads back as `value`: `0.0001`, `1.0e-5`, `1.0e+22`, `1.0Inf`.
pub fn format_float(value: f64) -> String {
    if value.is_nan() {
        return "1.5NaN".into();
    }
    if value.is_infinite() {
        return if value < 0.0 { "-1.0Inf" } else { "1.0Inf" }.into();
    }
    let plain = value == 0.0 || (1e-4..1e15).contains(&value.abs());
    let mut text = if plain {
        format!("{value}")
    } else {
        format!("{value:e}")
    };
    let mantissa_end = text.find('e').unwrap_or(text.len());
    if !plain && value.abs() > 1.0 {
        text.insert(mantissa_end + 1, '+');
    }
    if !text.contains('.') {
        text.insert_str(mantissa_end, ".0");
    }
    text
}
