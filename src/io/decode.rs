//! The bytes of a source file, as people save them, to text.

use super::Encoding;
use super::encoding::windows_1252;
use super::error::describe;
use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// How many leading bytes decide whether a file is text.
const SAMPLE: usize = 8192;

/// The text of a source file. Lines end in LF and keep their numbers.
#[derive(Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: Cow<'static, str>,
    pub warning: Option<NotUtf8>,
    /// The file began with a byte-order mark.
    pub is_marked: bool,
    /// How the end of the text was decoded, or `None` if it cannot be decoded in another way.
    encoding: Option<Encoding>,
    /// Where bytes that were not UTF-8 stand, in order, as distances from the end of the text.
    strays: Vec<usize>,
}

impl Decoded {
    /// A text that came as characters, so that no declared encoding can change it.
    pub fn fixed(text: Cow<'static, str>) -> Decoded {
        Decoded {
            text,
            warning: None,
            is_marked: false,
            encoding: None,
            strays: Vec::new(),
        }
    }

    pub fn encoding(&self) -> Option<Encoding> {
        self.encoding
    }

    /// Decodes the text from `offset`, which is on `line`, again. The warning is then about that
    /// part only. UTF-16 changes nothing: only a byte-order mark can declare it.
    pub fn switch_to(&mut self, encoding: Encoding, offset: usize, line: usize) {
        let is_utf16 = matches!(encoding, Encoding::Utf16Le | Encoding::Utf16Be);
        if is_utf16 || self.encoding.is_none_or(|current| current == encoding) {
            return;
        }
        let bytes = self.bytes_from(offset);
        let text = self.text.to_mut();
        text.truncate(offset);
        if encoding == Encoding::Utf8 {
            let rest = from_utf8(bytes, line);
            text.push_str(&rest.text);
            (self.warning, self.strays) = (rest.warning, rest.strays);
        } else {
            text.extend(bytes.into_iter().map(char::from));
            (self.warning, self.strays) = (None, Vec::new());
        }
        self.encoding = Some(encoding);
    }

    /// The bytes that the text from `offset` was decoded from.
    fn bytes_from(&self, offset: usize) -> Vec<u8> {
        let rest = &self.text[offset..];
        if self.encoding != Some(Encoding::Utf8) {
            return rest.chars().map(|character| character as u8).collect();
        }
        let mut bytes = Vec::with_capacity(rest.len());
        let mut copied = 0;
        for at in self
            .strays
            .iter()
            .filter_map(|&distance| rest.len().checked_sub(distance))
        {
            let stray = rest[at..].chars().next().expect("a stray is a character");
            bytes.extend(&rest.as_bytes()[copied..at]);
            bytes.extend((0x80..=0xFF).find(|&byte| windows_1252(byte) == stray));
            copied = at + stray.len_utf8();
        }
        bytes.extend(&rest.as_bytes()[copied..]);
        bytes
    }
}

/// Some bytes were not UTF-8, and were read as Windows-1252.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotUtf8 {
    /// The line of the first, from 1.
    pub line: usize,
}

impl fmt::Display for NotUtf8 {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "line {} has a byte that is not UTF-8; such bytes are read as Windows-1252",
            self.line
        )
    }
}

/// Why a file gave no text. The message follows the file's name: `a.pl: {error}`.
#[derive(Debug)]
pub enum DecodeError {
    Io(io::Error),
    Directory,
    Binary,
    Utf16WithoutMark,
    Utf32,
    /// The bytes contradict the byte-order mark.
    MalformedUtf16 {
        line: usize,
    },
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            DecodeError::Io(error) => f.write_str(&describe(error)),
            DecodeError::Directory => f.write_str("this is a directory, not a file"),
            DecodeError::Binary => f.write_str("this is a binary file, not text"),
            DecodeError::Utf16WithoutMark => {
                f.write_str("this looks like UTF-16 without a byte-order mark; save it as UTF-8")
            }
            DecodeError::Utf32 => f.write_str("this is UTF-32; save it as UTF-8"),
            DecodeError::MalformedUtf16 { line } => write!(
                f,
                "the byte-order mark says UTF-16, but line {line} is not valid UTF-16"
            ),
        }
    }
}

impl std::error::Error for DecodeError {}

/// Reads and decodes a file. The caller has checked that files are allowed.
pub fn read_source(path: &Path) -> Result<Decoded, DecodeError> {
    if path.is_dir() {
        return Err(DecodeError::Directory);
    }
    let mut file = File::open(path).map_err(DecodeError::Io)?;
    let mut bytes = Vec::new();
    // Check a sample first, so that a huge or endless binary file is refused at once.
    let mut sample = file.by_ref().take(SAMPLE as u64);
    sample.read_to_end(&mut bytes).map_err(DecodeError::Io)?;
    check_is_text(&bytes)?;
    file.read_to_end(&mut bytes).map_err(DecodeError::Io)?;
    decode(bytes)
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark, and blanks a `#!` line.
pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, DecodeError> {
    check_is_text(&bytes[..bytes.len().min(SAMPLE)])?;
    let marked = Encoding::from_mark(&bytes);
    bytes.drain(..marked.map_or(0, |encoding| encoding.mark().len()));
    let utf16 = marked.filter(|&encoding| encoding != Encoding::Utf8);
    if let Some(utf16) = utf16 {
        bytes = decode_utf16(utf16, &bytes)?.into_bytes();
    }
    Ok(Decoded {
        is_marked: marked.is_some(),
        encoding: utf16.is_none().then_some(Encoding::Utf8),
        ..from_utf8(tidy(bytes), 1)
    })
}

/// Decodes bytes that begin on `line`. Each byte that is not UTF-8 is read as Windows-1252, which
/// suits both a file in that encoding and a stray byte among UTF-8.
fn from_utf8(bytes: Vec<u8>, line: usize) -> Decoded {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Decoded::fixed(text.into()),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let line = line - 1 + line_after(&bytes[..error.utf8_error().valid_up_to()]);
    let (mut text, mut strays) = (String::with_capacity(bytes.len()), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            strays.push(text.len());
            text.push(windows_1252(byte));
        }
    }
    strays.iter_mut().for_each(|at| *at = text.len() - *at);
    Decoded {
        warning: Some(NotUtf8 { line }),
        strays,
        ..Decoded::fixed(text.into())
    }
}

/// Makes every line end in LF, and blanks a `#!` line.
fn tidy(mut bytes: Vec<u8>) -> Vec<u8> {
    if bytes.contains(&b'\r') {
        let mut after_return = false;
        bytes.retain_mut(|byte| {
            let is_kept = !(after_return && *byte == b'\n');
            after_return = *byte == b'\r';
            if after_return {
                *byte = b'\n';
            }
            is_kept
        });
    }
    if bytes.starts_with(b"#!") {
        let end = bytes.iter().position(|&byte| byte == b'\n');
        bytes.drain(..end.unwrap_or(bytes.len()));
    }
    bytes
}

fn decode_utf16(encoding: Encoding, bytes: &[u8]) -> Result<String, DecodeError> {
    let malformed = |text: &str| DecodeError::MalformedUtf16 {
        line: line_after(text.as_bytes()),
    };
    let mut text = String::with_capacity(bytes.len() / 2);
    for character in char::decode_utf16(encoding.utf16_units(bytes)) {
        text.push(character.map_err(|_| malformed(&text))?);
    }
    if bytes.len() % 2 == 1 {
        return Err(malformed(&text));
    }
    Ok(text)
}

/// The number of the line on which the byte after `bytes` stands.
fn line_after(bytes: &[u8]) -> usize {
    let ends_line = |at: &usize| match bytes[*at] {
        b'\n' => true,
        b'\r' => bytes.get(at + 1) != Some(&b'\n'),
        _ => false,
    };
    1 + (0..bytes.len()).filter(ends_line).count()
}

fn check_is_text(sample: &[u8]) -> Result<(), DecodeError> {
    if sample.starts_with(b"\xFF\xFE\0\0") || sample.starts_with(b"\0\0\xFE\xFF") {
        Err(DecodeError::Utf32)
    } else if Encoding::from_mark(sample).is_some() {
        Ok(())
    } else if looks_like_utf16(sample) {
        Err(DecodeError::Utf16WithoutMark)
    } else if looks_binary(sample) {
        Err(DecodeError::Binary)
    } else {
        Ok(())
    }
}

/// Source text is mostly ASCII, which UTF-16 pairs with a zero byte, always on the same side.
fn looks_like_utf16(sample: &[u8]) -> bool {
    let is_ascii_text = |&unit: &u16| matches!(unit, 0x09..=0x0D | 0x20..0x7F);
    [Encoding::Utf16Le, Encoding::Utf16Be].iter().any(|order| {
        let ascii = order.utf16_units(sample).filter(is_ascii_text).count();
        ascii >= 2 && ascii > sample.len() / 4
    })
}

fn looks_binary(sample: &[u8]) -> bool {
    const SIGNATURES: [&[u8]; 5] = [
        b"\x7FELF",
        b"\x89PNG",
        b"%PDF-1.",
        b"PK\x03\x04",
        b"\x1F\x8B",
    ];
    if SIGNATURES.iter().any(|start| sample.starts_with(start)) {
        return true;
    }
    let stray: usize = sample
        .split(|&byte| byte == b'\n')
        .map(stray_controls)
        .sum();
    // The sample may end in the middle of a character.
    let is_utf8 = !str::from_utf8(sample).is_err_and(|error| error.error_len().is_some());
    // A rare control character in text is left to the parser, which can say where it is.
    let bytes_per_stray = if is_utf8 { 20 } else { 200 };
    stray * bytes_per_stray > sample.len()
}

/// Counts the control characters of a line that cannot be inside quotes.
fn stray_controls(line: &[u8]) -> usize {
    let is_quote = |byte: &u8| matches!(byte, b'\'' | b'"' | b'`');
    let is_control = |byte: &&u8| matches!(byte, 0x00..0x09 | 0x0E..0x1A | 0x1C..0x20);
    let first = line.iter().position(is_quote).unwrap_or(0);
    let last = line.iter().rposition(is_quote).unwrap_or(0);
    let outside = line[..first].iter().chain(&line[last..]);
    outside.filter(is_control).count()
}
