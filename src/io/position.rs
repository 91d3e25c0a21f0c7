//! How far a stream has been read or written.

/// The counts of what has passed through a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub chars: u64,
    /// From 1.
    pub line: u64,
    /// From 0. A tab moves it to the next multiple of 8.
    pub column: u64,
    pub bytes: u64,
}

impl Default for Position {
    fn default() -> Position {
        Position {
            chars: 0,
            line: 1,
            column: 0,
            bytes: 0,
        }
    }
}

impl Position {
    /// Counts the characters of `text`. The bytes depend on the encoding, so the caller counts them.
    pub fn pass_text(&mut self, text: &str) {
        let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
        for stretch in text.as_bytes().chunks(64) {
            if stretch
                .iter()
                .fold(true, |plain, &byte| plain & (b' '..0x80).contains(&byte))
            {
                self.chars += stretch.len() as u64;
                self.column += stretch.len() as u64;
            } else {
                stretch
                    .iter()
                    .filter(|&&byte| !is_continuation(byte))
                    .for_each(|&byte| self.pass(byte));
            }
        }
    }

    pub(super) fn pass_byte(&mut self, byte: u8) {
        self.pass(byte);
        self.bytes += 1;
    }

    /// Counts one character, given its first byte in UTF-8.
    #[inline]
    fn pass(&mut self, first_byte: u8) {
        self.chars += 1;
        self.column = match first_byte {
            b'\n' => {
                self.line += 1;
                0
            }
            b'\r' => 0,
            b'\t' => (self.column | 7) + 1,
            b'\x08' => self.column.saturating_sub(1),
            _ => self.column + 1,
        };
    }
}
