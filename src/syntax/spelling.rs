//! How single tokens are written, and when two need a space between them.

use super::chars;
use std::borrow::Cow;

/// Which characters are escaped between quotes, and how.
#[derive(Clone, Copy)]
pub(super) struct Escapes {
    pub iso: bool,
    /// Every later character is escaped.
    pub last: char,
    /// Those are written with `\u` or `\U`.
    pub unicode: bool,
}

/// An atom as `writeq/1` writes it.
pub fn quote_atom(text: &str, iso: bool) -> Cow<'_, str> {
    let (last, unicode) = (char::MAX, false);
    spell_atom(text, Escapes { iso, last, unicode })
}

pub(super) fn spell_atom(text: &str, escapes: Escapes) -> Cow<'_, str> {
    let is_encodable = || escapes.last == char::MAX || text.chars().all(|c| c <= escapes.last);
    if is_bare_atom(text) && is_encodable() {
        text.into()
    } else {
        quote(text, '\'', escapes).into()
    }
}

pub(super) fn is_bare_atom(text: &str) -> bool {
    let mut characters = text.chars();
    match characters.next() {
        Some(first) if chars::is_small_letter(first) => characters.all(chars::is_alphanumeric),
        Some(first) if chars::is_symbol(first) => {
            text != "." && !text.starts_with("/*") && characters.all(chars::is_symbol)
        }
        Some(first) if chars::is_solo(first) => characters.next().is_none(),
        _ => text == "[]" || text == "{}",
    }
}

pub(super) fn is_variable_name(text: &str) -> bool {
    text.starts_with(chars::starts_variable) && text.chars().all(chars::is_alphanumeric)
}

pub(super) fn quote(text: &str, quote: char, escapes: Escapes) -> String {
    let Escapes { iso, last, unicode } = escapes;
    let mut out = String::with_capacity(text.len() + 2);
    out.push(quote);
    for c in text.chars() {
        match c {
            '\\' => out.push_str("\\\\"),
            '\x07' => out.push_str("\\a"),
            '\x08' => out.push_str("\\b"),
            '\t' => out.push_str("\\t"),
            '\n' => out.push_str("\\n"),
            '\x0b' => out.push_str("\\v"),
            '\x0c' => out.push_str("\\f"),
            '\r' => out.push_str("\\r"),
            _ if c == quote => out.extend([if iso { quote } else { '\\' }, quote]),
            _ if c <= last && chars::is_visible(c) => out.push(c),
            _ if iso => out.push_str(&format!("\\{:o}\\", u32::from(c))),
            ..='\u{FFFF}' if c > last && unicode => {
                out.push_str(&format!("\\u{:04X}", u32::from(c)))
            }
            _ if c > last && unicode => out.push_str(&format!("\\U{:08X}", u32::from(c))),
            _ => out.push_str(&format!("\\x{:X}\\", u32::from(c))),
        }
    }
    out.push(quote);
    out
}

/// The name of `'$VAR'(number)`: `A` to `Z`, then `A1` and so on.
pub fn numbered_variable(number: u64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    match number / 26 {
        0 => letter.into(),
        round => format!("{letter}{round}"),
    }
}

/// Whether a token ending in `last` and one starting with `first` would read as something else.
#[inline]
pub(super) fn would_fuse(last: char, first: char) -> bool {
    match first {
        '\'' => last == '\'' || last.is_ascii_digit(),
        '"' => last == '"',
        _ if chars::is_alphanumeric(first) => chars::is_alphanumeric(last),
        _ => chars::is_symbol(last) && chars::is_symbol(first),
    }
}
