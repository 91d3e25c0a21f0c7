//! Characters to bytes and back.

/// How a text stream stores its characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Octet,
    Ascii,
    Latin1,
    Utf16Le,
    Utf16Be,
}

/// What is written for a character that the encoding lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unencodable {
    /// Nothing: writing it throws.
    Error,
    /// `\x3BB\`
    Prolog,
    /// `\u03BB`
    Unicode,
    /// `&#955;`
    Xml,
}

impl Unencodable {
    pub fn from_name(name: &str) -> Option<Unencodable> {
        [Self::Error, Self::Prolog, Self::Unicode, Self::Xml]
            .into_iter()
            .find(|choice| choice.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Prolog => "prolog",
            Self::Unicode => "unicode",
            Self::Xml => "xml",
        }
    }

    /// `text` with an escape for each character past `last`, unless those are errors.
    pub(super) fn escape(self, text: &str, last: char) -> Option<String> {
        let mut escaped = String::with_capacity(text.len());
        for character in text.chars() {
            let code = u32::from(character);
            match self {
                _ if character <= last => escaped.push(character),
                Self::Error => return None,
                Self::Prolog => escaped += &format!("\\x{code:X}\\"),
                Self::Unicode if code <= 0xFFFF => escaped += &format!("\\u{code:04X}"),
                Self::Unicode => escaped += &format!("\\U{code:08X}"),
                Self::Xml => escaped += &format!("&#{code};"),
            }
        }
        Some(escaped)
    }
}

/// The encodings that have a byte-order mark.
const MARKED: [Encoding; 3] = [Encoding::Utf8, Encoding::Utf16Le, Encoding::Utf16Be];

impl Encoding {
    pub fn from_name(name: &str) -> Option<Encoding> {
        Some(match name {
            "utf8" | "utf-8" | "UTF-8" | "text" | "default" => Encoding::Utf8,
            "octet" => Encoding::Octet,
            "ascii" => Encoding::Ascii,
            "iso_latin_1" | "latin1" | "ISO-8859-1" => Encoding::Latin1,
            "utf16le" | "unicode_le" => Encoding::Utf16Le,
            "utf16be" | "unicode_be" => Encoding::Utf16Be,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf8",
            Encoding::Octet => "octet",
            Encoding::Ascii => "ascii",
            Encoding::Latin1 => "iso_latin_1",
            Encoding::Utf16Le => "utf16le",
            Encoding::Utf16Be => "utf16be",
        }
    }

    /// The encoding has every character up to this one, and no other.
    pub fn last_character(self) -> char {
        match self {
            Encoding::Ascii => '\x7F',
            Encoding::Octet | Encoding::Latin1 => '\u{FF}',
            Encoding::Utf8 | Encoding::Utf16Le | Encoding::Utf16Be => char::MAX,
        }
    }

    /// The byte-order mark; empty if the encoding has none.
    pub(super) fn mark(self) -> &'static [u8] {
        match self {
            Encoding::Utf8 => b"\xEF\xBB\xBF",
            Encoding::Utf16Le => b"\xFF\xFE",
            Encoding::Utf16Be => b"\xFE\xFF",
            Encoding::Octet | Encoding::Ascii | Encoding::Latin1 => b"",
        }
    }

    /// The encoding whose byte-order mark starts `bytes`.
    pub(super) fn from_mark(bytes: &[u8]) -> Option<Encoding> {
        MARKED
            .into_iter()
            .find(|encoding| bytes.starts_with(encoding.mark()))
    }

    /// Whether more bytes could turn these into a byte-order mark.
    pub(super) fn is_partial_mark(bytes: &[u8]) -> bool {
        MARKED
            .map(Encoding::mark)
            .iter()
            .any(|mark| mark.len() > bytes.len() && mark.starts_with(bytes))
    }

    /// The first character and its length in bytes, or `None` if it needs more bytes.
    ///
    /// With `complete`, no more will come, so only an empty slice gives `None`. A byte that
    /// is not UTF-8 reads as Windows-1252, and broken UTF-16 as U+FFFD.
    #[inline]
    pub(super) fn decode(self, bytes: &[u8], complete: bool) -> Option<(char, usize)> {
        let first = *bytes.first()?;
        match self {
            Encoding::Utf8 if !first.is_ascii() => decode_utf8(bytes, complete),
            Encoding::Utf16Le | Encoding::Utf16Be => {
                let needed = match self.utf16_units(bytes).next() {
                    Some(0xD800..0xDC00) => 4,
                    _ => 2,
                };
                if bytes.len() < needed {
                    return complete.then_some((char::REPLACEMENT_CHARACTER, bytes.len()));
                }
                let decoded = char::decode_utf16(self.utf16_units(bytes)).next()?;
                let character = decoded.unwrap_or(char::REPLACEMENT_CHARACTER);
                Some((character, 2 * character.len_utf16()))
            }
            _ => Some((char::from(first), 1)),
        }
    }

    pub(super) fn utf16_units(self, bytes: &[u8]) -> impl Iterator<Item = u16> {
        bytes.as_chunks().0.iter().map(move |&pair| match self {
            Encoding::Utf16Be => u16::from_be_bytes(pair),
            _ => u16::from_le_bytes(pair),
        })
    }

    /// Appends all of `text`, or nothing if the encoding lacks the character returned.
    pub(super) fn encode(self, text: &str, bytes: &mut Vec<u8>) -> Result<(), char> {
        match self {
            Encoding::Utf8 => bytes.extend_from_slice(text.as_bytes()),
            Encoding::Utf16Le => bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes)),
            Encoding::Utf16Be => bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes)),
            Encoding::Octet | Encoding::Ascii | Encoding::Latin1 => {
                let last = self.last_character();
                if let Some(lacking) = text.chars().find(|&character| character > last) {
                    return Err(lacking);
                }
                bytes.extend(text.chars().map(|character| character as u8));
            }
        }
        Ok(())
    }
}

fn decode_utf8(bytes: &[u8], complete: bool) -> Option<(char, usize)> {
    let head = &bytes[..bytes.len().min(4)];
    if let Some(character) = head.utf8_chunks().next()?.valid().chars().next() {
        return Some((character, character.len_utf8()));
    }
    let cut_short = str::from_utf8(head).is_err_and(|error| error.error_len().is_none());
    (complete || !cut_short).then(|| (windows_1252(bytes[0]), 1))
}

pub(super) fn windows_1252(byte: u8) -> char {
    const FROM_0X80: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž',
        '\u{8F}', '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}',
        'ž', 'Ÿ',
    ];
    match byte {
        0x80..0xA0 => FROM_0X80[usize::from(byte - 0x80)],
        _ => char::from(byte),
    }
}
