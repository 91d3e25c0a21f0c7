//! The text of an atom or a string, with its length and positions in constant time.
//!
//! Text is UTF-8, and programs count code points. In ASCII the two agree, and a short text is
//! scanned. Any other text has an *index*:
//!
//! ```text
//! | byte offset of character STRIDE | of character 2 * STRIDE | ... | characters | bytes |
//! ```
//!
//! A string has its index in its box, after the text. An atom's is in the atom table.

/// Characters between two entries of an index.
const STRIDE: usize = 64;
/// The most bytes in a text that is scanned.
const SHORT: usize = 64;

/// A text that knows where its characters are.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    text: &'a str,
    chars: usize,
    offsets: &'a [u64],
}

impl<'a> Text<'a> {
    /// For a text of `chars` characters that has no index.
    pub(super) fn plain(text: &'a str, chars: usize) -> Text<'a> {
        Text {
            text,
            chars,
            offsets: &[],
        }
    }

    pub(super) fn indexed(text: &'a str, index: &'a [u64]) -> Text<'a> {
        let (offsets, counts) = index.split_at(index.len() - 2);
        Text {
            text,
            chars: counts[0] as usize,
            offsets,
        }
    }

    pub fn as_str(self) -> &'a str {
        self.text
    }

    pub fn char_count(self) -> usize {
        self.chars
    }

    /// The byte offset after `chars` characters, or the end if there are fewer.
    pub fn offset(self, chars: usize) -> usize {
        if chars >= self.chars {
            return self.text.len();
        }
        if self.chars == self.text.len() {
            return chars;
        }
        let entry = (chars / STRIDE).checked_sub(1);
        let start = entry.map_or(0, |entry| self.offsets[entry] as usize);
        start + skip(&self.text.as_bytes()[start..], chars % STRIDE)
    }
}

/// Whether a text has an index. The size of a string's box gives the same answer as that of its text.
#[inline]
pub(super) const fn is_indexed(is_ascii: bool, bytes: usize) -> bool {
    !is_ascii && bytes > SHORT
}

pub(super) fn build_index(text: &str) -> Vec<u64> {
    let chars = text.chars().count();
    let mut index = Vec::with_capacity(chars / STRIDE + 2);
    let mut at = 0;
    for _ in 0..chars / STRIDE {
        at += skip(&text.as_bytes()[at..], STRIDE);
        index.push(at as u64);
    }
    index.extend([chars as u64, text.len() as u64]);
    index
}

/// The bytes that the first `chars` characters take.
fn skip(text: &[u8], mut chars: usize) -> usize {
    const LOW_BITS: u64 = u64::MAX / 0xff;
    let mut at = 0;
    while let Some(&bytes) = text[at..].first_chunk() {
        // Every byte but `10xxxxxx` starts a character. The product sums them in its top byte.
        let word = u64::from_ne_bytes(bytes);
        let starts = (((!word >> 7 | word >> 6) & LOW_BITS).wrapping_mul(LOW_BITS) >> 56) as usize;
        if starts > chars {
            break;
        }
        chars -= starts;
        at += bytes.len();
    }
    let mut starts = (at..text.len()).filter(|&at| text[at] & 0xc0 != 0x80);
    starts.nth(chars).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Atoms, Heap};

    fn check(found: Text, expected: &str) {
        assert_eq!(found.as_str(), expected);
        assert_eq!(found.char_count(), expected.chars().count());
        let offsets = expected.char_indices().map(|(at, _)| at);
        for (chars, offset) in offsets.chain([expected.len(); 2]).enumerate() {
            assert_eq!(found.offset(chars), offset, "{chars} of {expected}");
        }
        // A lookup scans less than one stride.
        let is_ascii = expected.is_ascii();
        assert!(is_ascii || found.chars <= STRIDE * (found.offsets.len() + 1));
    }

    #[test]
    fn atoms_and_strings_know_every_offset() {
        let (mut heap, mut atoms) = (Heap::default(), Atoms::default());
        for pattern in ["a", "é", "\u{1F600}", "abcdefg€", "a\0é€\u{1F600}"] {
            for length in 0..=3 * STRIDE + 1 {
                let text: String = pattern.chars().cycle().take(length).collect();
                let (string, atom) = (heap.string(&text), atoms.intern(&text));
                check(heap.string_text(string).unwrap(), &text);
                check(atoms.indexed_text(atom), &text);
            }
        }
    }

    #[test]
    fn a_reused_atom_has_its_own_index() {
        let mut atoms = Atoms::default();
        let oldest = atoms.len();
        let freed = atoms.intern(&"é".repeat(200));
        atoms.sweep(oldest, &atoms.new_marks());
        let text = "€a".repeat(150);
        assert_eq!(atoms.intern(&text), freed);
        check(atoms.indexed_text(freed), &text);
    }
}
