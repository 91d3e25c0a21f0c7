//! Reading quoted text and its escape sequences.

use super::chars;
use super::error::{Fault, SyntaxErrorKind as Kind};
use crate::flags::{Dialect, Flags};

/// Reads the text whose opening quote is at `start`, and gives the offset after it.
/// `buffer` is used only if the text differs from its source.
pub fn read_quoted<'a>(
    text: &'a str,
    start: usize,
    flags: &Flags,
    buffer: &'a mut String,
) -> Result<(&'a str, usize), Fault> {
    let (bytes, iso) = (text.as_bytes(), flags.iso);
    let quote = bytes[start];
    let special = |&byte: &u8| byte == quote || byte == b'\\' || byte.is_ascii_control();
    let unclosed = || Kind::UnclosedQuote(quote.into()).at(start);
    buffer.clear();
    let mut at = start + 1;
    loop {
        let stop = at + bytes[at..].iter().position(special).ok_or_else(unclosed)?;
        let (byte, next) = (bytes[stop], bytes.get(stop + 1).copied());
        let closes = byte == quote && next != Some(quote);
        if closes && buffer.is_empty() {
            return Ok((&text[at..stop], stop + 1));
        }
        buffer.push_str(&text[at..stop]);
        at = stop + 1;
        match byte {
            _ if closes => return Ok((buffer, at)),
            _ if byte == quote => {
                buffer.push(quote.into());
                at += 1;
            }
            b'\\' if next.is_none() => return Err(unclosed()),
            b'\\' => {
                let (character, end) = read_escape(text, stop, iso)?;
                buffer.extend(character);
                at = end;
                // Only SWI-Prolog drops the indentation of a continued line.
                if matches!(next, Some(b'\n' | b'\r')) && !iso && flags.dialect == Dialect::Swi {
                    at += chars::span(&text[at..], |c| c == ' ' || c == '\t');
                }
            }
            b'\n' | b'\r' if iso => return Err(Kind::NewlineInQuotes.at(start)),
            _ if iso => return Err(Kind::ControlInQuotes(byte.into()).at(stop)),
            b'\r' if next == Some(b'\n') => {}
            _ => buffer.push(byte.into()),
        }
    }
}

/// Reads the escape sequence whose backslash is at `start`, and gives the offset
/// after it. A continuation stands for no character.
pub fn read_escape(text: &str, start: usize, iso: bool) -> Result<(Option<char>, usize), Fault> {
    let letter = text[start + 1..]
        .chars()
        .next()
        .ok_or_else(|| Kind::MalformedEscape.at(start))?;
    let mut end = start + 1 + letter.len_utf8();
    let character = match letter {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '\\' | '\'' | '"' | '`' => letter,
        '0'..='7' => return read_code(text, start, start + 1, 8, iso),
        'x' => return read_code(text, start, end, 16, iso),
        '\n' | '\r' => {
            end += usize::from(letter == '\r' && text[end..].starts_with('\n'));
            return Ok((None, end));
        }
        'c' if !iso => return Ok((None, end + chars::span(&text[end..], chars::is_layout))),
        'e' if !iso => '\x1b',
        's' if !iso => ' ',
        'u' | 'U' if !iso => {
            let length = if letter == 'u' { 4 } else { 8 };
            let digits = text
                .get(end..end + length)
                .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
            end += length;
            decode(
                digits.ok_or_else(|| Kind::MalformedEscape.at(start))?,
                16,
                start,
            )?
        }
        _ => return Err(Kind::UnknownEscape(letter).at(start)),
    };
    Ok((Some(character), end))
}

/// The digits of `\101\` or `\x41\`. Only ISO insists on the closing backslash.
fn read_code(
    text: &str,
    start: usize,
    digits: usize,
    radix: u32,
    iso: bool,
) -> Result<(Option<char>, usize), Fault> {
    let end = digits + chars::span(&text[digits..], |c| c.is_digit(radix));
    let closed = text[end..].starts_with('\\');
    if end == digits || (iso && !closed) {
        return Err(Kind::MalformedEscape.at(start));
    }
    let character = decode(&text[digits..end], radix, start)?;
    Ok((Some(character), end + usize::from(closed)))
}

fn decode(digits: &str, radix: u32, start: usize) -> Result<char, Fault> {
    let code = u32::from_str_radix(digits, radix).ok();
    code.and_then(char::from_u32)
        .ok_or_else(|| Kind::NoSuchCharacter.at(start))
}
