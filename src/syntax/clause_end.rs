//! Finding where a clause ends without parsing it: for text that arrives piecemeal,
//! for skipping a faulty clause, and for character conversion.

use super::{Syntax, chars};
use std::collections::BTreeMap;

/// Each state mirrors a place in the lexer, so the two agree on every valid clause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Between,
    Word,
    Symbols,
    /// After a `.` that starts a token.
    Dot,
    /// After a `/` that starts a token.
    Slash,
    LineComment,
    BlockComment {
        after_star: bool,
    },
    /// After a `0` that starts a token.
    Zero,
    /// After other digits, with their value.
    Digits(u32),
    /// After `16'`.
    Radix(u32),
    /// After `0'`.
    Character,
    /// After `0''`.
    CharacterQuote,
    Quoted {
        quote: char,
        after_dot: bool,
    },
    /// After a backslash, in quotes or else in a character code.
    Escape(Option<char>),
    /// After a backslash and a carriage return.
    Continuation(char),
    /// Among the digits of an escape sequence.
    Code {
        quote: Option<char>,
        radix: u32,
    },
}

const STRETCH: usize = 64;

/// A resumable search for the full stop of one clause, in linear time.
#[derive(Clone, Debug, Default)]
pub struct ClauseEnd {
    state: State,
    scanned: usize,
    /// `skip_plain` found no comma or space to stop at before this offset, so it is not retried.
    plain_until: usize,
}

impl ClauseEnd {
    /// The length of the clause that `text` starts with, once the character after its
    /// full stop has arrived. Until then, call again with the same text made longer.
    /// Afterwards the search starts afresh.
    pub fn find(&mut self, text: &str, syntax: &Syntax) -> Option<usize> {
        let (iso, conversions) = (syntax.flags.iso, conversions(syntax));
        while self.scanned < text.len() {
            if conversions.is_none() && self.scanned >= self.plain_until {
                self.skip_plain(text);
            }
            let stretch = text.ceil_char_boundary(self.scanned + STRETCH);
            if let Some(end) = self.scan(&text[..stretch], iso, conversions, |_| {}) {
                return Some(end);
            }
        }
        None
    }

    /// A fast path outside quotes and comments. Skips text that has no dot, quote or comment
    /// opener, up to its last comma or space, where the state is known to be `Between`.
    fn skip_plain(&mut self, text: &str) {
        if !matches!(
            self.state,
            State::Between | State::Word | State::Symbols | State::Zero | State::Digits(_)
        ) {
            return;
        }
        let rest = &text.as_bytes()[self.scanned..];
        let is_special = |byte: u8| matches!(byte, b'.' | b'/' | b'%' | b'\'' | b'"' | b'`');
        // A whole stretch at a time, without a branch for each byte.
        let is_plain = |stretch: &&[u8]| {
            !stretch
                .iter()
                .fold(false, |found, &byte| found | is_special(byte))
        };
        let plain: usize = rest
            .chunks(STRETCH)
            .take_while(is_plain)
            .map(<[u8]>::len)
            .sum();
        let last = plain.saturating_sub(STRETCH);
        if let Some(gap) = rest[last..plain]
            .iter()
            .rposition(|byte| matches!(byte, b',' | b' '))
        {
            self.scanned += last + gap + 1;
            self.state = State::Between;
        } else {
            self.plain_until = self.scanned + plain;
        }
    }

    /// Passes each character of the clause to `emit`, converted unless it is quoted.
    pub(super) fn scan(
        &mut self,
        text: &str,
        iso: bool,
        conversions: Option<&BTreeMap<char, char>>,
        mut emit: impl FnMut(char),
    ) -> Option<usize> {
        for (offset, mut c) in text[self.scanned..].char_indices() {
            if let Some(&converted) = conversions.and_then(|table| table.get(&c))
                && !self.in_quotes()
            {
                c = converted;
            }
            if self.ends_before(c, iso) {
                return Some(std::mem::take(self).scanned + offset);
            }
            self.state = self.after(c, iso);
            emit(c);
        }
        self.scanned = text.len();
        None
    }

    fn in_quotes(&self) -> bool {
        use State::{Character, Code, Continuation, Escape, Quoted};
        matches!(
            self.state,
            Character | Quoted { .. } | Escape(_) | Continuation(_) | Code { .. }
        )
    }

    fn ends_before(&self, c: char, iso: bool) -> bool {
        match self.state {
            State::Dot => chars::follows_full_stop(Some(c)),
            // ISO forbids a newline in quotes. If the line ends in a dot, end the clause there, so
            // that one missing quote does not swallow the clauses after it.
            State::Quoted { after_dot, .. } => iso && after_dot && c == '\n',
            _ => false,
        }
    }

    fn after(&self, c: char, iso: bool) -> State {
        let within = |quote| State::Quoted {
            quote,
            after_dot: false,
        };
        let resume = |quote: Option<char>| quote.map_or(State::Between, within);
        let quoted = |quote, after_dot| match c {
            _ if c == quote || (iso && c == '\n') => State::Between,
            '\\' => State::Escape(Some(quote)),
            _ => State::Quoted {
                quote,
                after_dot: c == '.' || (after_dot && c.is_whitespace()),
            },
        };
        match (self.state, c) {
            (State::Word, _) if chars::is_alphanumeric(c) => State::Word,
            (State::Slash, '*') => State::BlockComment { after_star: false },
            (State::Symbols | State::Dot | State::Slash, _) if chars::is_symbol(c) => {
                State::Symbols
            }
            (State::LineComment, '\n' | '\r') | (State::BlockComment { after_star: true }, '/') => {
                State::Between
            }
            (State::LineComment, _) => State::LineComment,
            (State::BlockComment { .. }, _) => State::BlockComment {
                after_star: c == '*',
            },
            (State::Zero, '\'') => State::Character,
            (State::Zero, '0'..='9') => State::Digits(digit(c)),
            (State::Digits(value), '0'..='9') => {
                State::Digits(value.saturating_mul(10).saturating_add(digit(c)))
            }
            (State::Digits(radix @ 2..=36), '\'') if !iso => State::Radix(radix),
            (State::Radix(radix), _) if c.is_digit(radix) => State::Word,
            (State::Radix(_), _) => quoted('\'', false),
            (State::Character, '\\') => State::Escape(None),
            (State::Character, '\'') => State::CharacterQuote,
            (State::Character, _) | (State::CharacterQuote, '\'') => State::Between,
            (State::Quoted { quote, after_dot }, _) => quoted(quote, after_dot),
            (State::Escape(quote), 'x') => State::Code { quote, radix: 16 },
            (State::Escape(quote), '0'..='7') => State::Code { quote, radix: 8 },
            (State::Escape(quote), '\r') => State::Continuation(quote.unwrap_or('\'')),
            (State::Escape(quote), '\n') => within(quote.unwrap_or('\'')),
            (State::Continuation(quote), '\n') => within(quote),
            (State::Code { radix, .. }, _) if c.is_digit(radix) => self.state,
            (State::Escape(quote), _) | (State::Code { quote, .. }, '\\') => resume(quote),
            (
                State::Continuation(quote)
                | State::Code {
                    quote: Some(quote), ..
                },
                _,
            ) => quoted(quote, false),
            (_, '.') => State::Dot,
            (_, '/') => State::Slash,
            (_, '%') => State::LineComment,
            (_, '0') => State::Zero,
            (_, '1'..='9') => State::Digits(digit(c)),
            (_, '\'' | '"' | '`') => within(c),
            _ if chars::is_alphanumeric(c) => State::Word,
            _ if chars::is_symbol(c) => State::Symbols,
            _ => State::Between,
        }
    }
}

fn digit(c: char) -> u32 {
    u32::from(c) - u32::from('0')
}

/// The character conversions, if any is in force.
pub(super) fn conversions<'a>(syntax: &Syntax<'a>) -> Option<&'a BTreeMap<char, char>> {
    let table = &syntax.operators.conversions;
    (syntax.flags.char_conversion && !table.is_empty()).then_some(table)
}
