//! Text to tokens. Logos finds each token's class and its ASCII part; what depends
//! on flags or on Unicode tables is finished by hand.

use super::chars;
use super::error::{Fault, SyntaxErrorKind as Kind};
use super::numbers::read_number;
use super::quoted::read_quoted;
use crate::flags::{Flags, Quotes};
use crate::term::{Atom, Atoms, Cell, Heap};
use logos::Logos;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name(Atom),
    /// Its name is the token's text.
    Variable,
    Number(Cell),
    /// Double-quoted or back-quoted text, as the term that the flags ask for.
    Text(Cell),
    /// `(`, `[` or `{`.
    Open(u8),
    /// `)`, `]` or `}`.
    Close(u8),
    Comma,
    Bar,
    FullStop,
    EndOfText,
}

#[derive(Logos, Clone, Copy)]
enum Class {
    #[regex("[a-z][a-zA-Z0-9_]*")]
    Word,
    #[regex("[A-Z_][a-zA-Z0-9_]*")]
    Variable,
    #[regex(r"[#$&*+\-./:<=>?@^~\\]+")]
    Symbols,
    #[regex("[!;]")]
    Solo,
    #[regex("[0-9]")]
    Digit,
    #[regex("['\"`]")]
    Quote,
    #[regex(r"[(\[{]")]
    Open,
    #[regex(r"[)\]}]")]
    Close,
    #[token(",")]
    Comma,
    #[token("|")]
    Bar,
}

impl Class {
    /// For a character that logos has no rule for.
    #[cold]
    fn beyond_ascii(c: char) -> Option<Class> {
        match c {
            _ if chars::is_small_letter(c) => Some(Class::Word),
            _ if chars::starts_variable(c) => Some(Class::Variable),
            _ if chars::is_symbol(c) => Some(Class::Symbols),
            _ => chars::is_solo(c).then_some(Class::Solo),
        }
    }
}

/// The offset of the first token at or after `at`, or of the end of the text.
#[inline]
pub fn skip_layout(text: &str, mut at: usize) -> Result<usize, Fault> {
    loop {
        at += match text.as_bytes()[at..] {
            [b' ' | b'\t'..=b'\r', ..] => 1,
            [b'%', ..] => chars::span(&text[at..], |c| c != '\n' && c != '\r'),
            [b'/', b'*', ..] => {
                4 + text[at + 2..]
                    .find("*/")
                    .ok_or_else(|| Kind::UnclosedComment.at(at))?
            }
            [0x80..=0xff, ..] => match chars::span(&text[at..], chars::is_layout) {
                0 => return Ok(at),
                length => length,
            },
            _ => return Ok(at),
        }
    }
}

/// Holds one token, at `start..end`. Its value is already interned or on the heap.
pub struct Lexer<'a> {
    pub text: &'a str,
    pub token: Token,
    pub start: usize,
    pub end: usize,
    pub heap: &'a mut Heap,
    pub atoms: &'a mut Atoms,
    pub flags: Flags,
    pub buffer: &'a mut String,
}

impl Lexer<'_> {
    /// Whether `(` follows the token with no layout between.
    #[inline]
    pub fn touches_parenthesis(&self) -> bool {
        self.text.as_bytes().get(self.end) == Some(&b'(')
    }

    pub fn advance(&mut self) -> Result<(), Fault> {
        let starts_token = |&byte: &u8| byte.is_ascii_graphic() && !b"%/".contains(&byte);
        self.start = match &self.text.as_bytes()[self.end..] {
            [next, ..] if starts_token(next) => self.end,
            [b' ', next, ..] if starts_token(next) => self.end + 1,
            _ => skip_layout(self.text, self.end)?,
        };
        self.end = self.start;
        let rest = &self.text[self.start..];
        let Some(first) = rest.chars().next() else {
            self.token = Token::EndOfText;
            return Ok(());
        };
        let mut classes = Class::lexer(rest);
        let class = if let Some(Ok(class)) = classes.next() {
            self.end += classes.span().end;
            class
        } else {
            self.end += first.len_utf8();
            Class::beyond_ascii(first)
                .ok_or_else(|| Kind::IllegalCharacter(first).at(self.start))?
        };
        self.token = match class {
            Class::Word => {
                self.extend_beyond_ascii(first, chars::is_alphanumeric);
                self.name()
            }
            Class::Variable => {
                self.extend_beyond_ascii(first, chars::is_alphanumeric);
                Token::Variable
            }
            Class::Symbols
                if first == '.' && chars::follows_full_stop(rest[1..].chars().next()) =>
            {
                Token::FullStop
            }
            Class::Symbols => {
                self.extend_beyond_ascii(first, chars::is_symbol);
                self.name()
            }
            Class::Solo => self.name(),
            Class::Digit => {
                let (number, end) = read_number(self.text, self.start, self.flags.iso)?;
                self.end = end;
                Token::Number(self.heap.put_number(&number))
            }
            Class::Quote => self.quoted(first)?,
            Class::Open => Token::Open(first as u8),
            Class::Close => Token::Close(first as u8),
            Class::Comma => Token::Comma,
            Class::Bar => Token::Bar,
        };
        Ok(())
    }

    #[inline]
    fn extend_beyond_ascii(&mut self, first: char, continues: fn(char) -> bool) {
        if !first.is_ascii()
            || self
                .text
                .as_bytes()
                .get(self.end)
                .is_some_and(|byte| !byte.is_ascii())
        {
            self.end += chars::span(&self.text[self.end..], continues);
        }
    }

    #[inline]
    fn name(&mut self) -> Token {
        Token::Name(self.atoms.intern(&self.text[self.start..self.end]))
    }

    fn quoted(&mut self, quote: char) -> Result<Token, Fault> {
        let (text, end) = read_quoted(self.text, self.start, &self.flags, self.buffer)?;
        self.end = end;
        let meaning = match quote {
            '\'' => return Ok(Token::Name(self.atoms.intern(text))),
            '"' => self.flags.double_quotes,
            _ if self.flags.iso => return Err(Kind::BackQuotes.at(self.start)),
            _ => self.flags.back_quotes,
        };
        Ok(Token::Text(match meaning {
            Quotes::Atom if self.flags.iso => return Ok(Token::Name(self.atoms.intern(text))),
            Quotes::Atom => self.atoms.intern(text).into(),
            Quotes::String => self.heap.string(text),
            Quotes::Codes => self
                .heap
                .list(text.chars().map(|c| Cell::count(c as usize))),
            Quotes::Chars => self
                .heap
                .list(text.chars().map(|c| self.atoms.intern_char(c).into())),
        }))
    }
}
