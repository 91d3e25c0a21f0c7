//! Tokens, and explanations for text that is no token.

use std::ops::Range;

use logos::Logos;
use num_bigint::BigInt;
use unicode_normalization::UnicodeNormalization;

use super::ast::Operator;
use super::error::SyntaxError;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0C]+")]
#[logos(skip(r"#[^\r\n]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"[\p{L}_][\p{L}\p{M}0-9_]*")]
    Name,
    #[regex("[0-9]+")]
    Integer,
    #[token("+", |_| Operator::Add)]
    #[token("-", |_| Operator::Sub)]
    #[token("*", |_| Operator::Mul)]
    #[token("mod", |_| Operator::Mod)]
    #[token("<", |_| Operator::Lt)]
    #[token("<=", |_| Operator::Le)]
    #[token(">", |_| Operator::Gt)]
    #[token(">=", |_| Operator::Ge)]
    #[token("==", |_| Operator::Eq)]
    Operator(Operator),
    #[token(":=")]
    #[token("=")]
    Assign,
    #[token("while")]
    While,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("not")]
    Not,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(";")]
    Semicolon,
    #[token(",")]
    Comma,
    /// Spellings from other languages, lexed whole so that the error can name them.
    #[regex(r"=<|=>|<>|[-+*]=|\*\*|[0-9]+\.[0-9]+|0[xob][0-9A-Fa-f]|[0-9]+[_eE][0-9]")]
    Foreign,
    End,
}

/// A cursor over the tokens of part of a source text.
pub struct Tokens<'a> {
    source: &'a str,
    lexer: logos::Lexer<'a, Token>,
    base: usize,
    pub current: Token,
    span: Range<usize>,
    /// Where the token before the current one ends.
    pub previous_end: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str, part: Range<usize>) -> Result<Self, SyntaxError> {
        let mut tokens = Self {
            source,
            base: part.start,
            span: part.start..part.start,
            previous_end: part.start,
            lexer: Token::lexer(&source[part]),
            current: Token::End,
        };
        tokens.advance()?;
        Ok(tokens)
    }

    pub fn advance(&mut self) -> Result<(), SyntaxError> {
        self.previous_end = self.span.end;
        let Some(token) = self.lexer.next() else {
            // Put the end of the text just after the last token, so an error has a line to show.
            self.span.start = self.span.end;
            self.current = Token::End;
            return Ok(());
        };
        let span = self.lexer.span();
        self.span = self.base + span.start..self.base + span.end;
        match token {
            Ok(Token::Foreign) | Err(()) => Err(self.error(explain(&self.source[self.start()..]))),
            Ok(token) => {
                self.current = token;
                Ok(())
            }
        }
    }

    /// Moves past the current token if it is `token`.
    pub fn accept(&mut self, token: Token) -> Result<bool, SyntaxError> {
        let found = self.current == token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn start(&self) -> usize {
        self.span.start
    }

    pub fn text(&self) -> &'a str {
        &self.source[self.span.clone()]
    }

    /// The current token, a `Name`, in Unicode's composed form (NFC). Editors and terminals differ
    /// in how they store an accented letter, and the spellings look the same.
    pub fn name(&self) -> String {
        match self.text() {
            text if text.is_ascii() => text.to_owned(),
            text => text.nfc().collect(),
        }
    }

    /// The value of the current token, which is an `Integer`.
    pub fn integer(&self) -> BigInt {
        decimal(self.text().as_bytes())
    }

    pub fn error(&self, cause: impl Into<String>) -> SyntaxError {
        self.error_at(self.start(), cause)
    }

    pub fn error_at(&self, offset: usize, cause: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.source, offset, cause)
    }

    pub fn expected(&self, wanted: &str) -> SyntaxError {
        let text: String = self.text().chars().take(40).collect();
        let found = match self.current {
            Token::End => "nothing more".to_owned(),
            Token::While | Token::If | Token::Else | Token::Not => format!("the keyword `{text}`"),
            _ => format!("`{text}`"),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }
}

/// Divide and conquer, since digit by digit is quadratic. The recursion is logarithmic in depth.
fn decimal(digits: &[u8]) -> BigInt {
    if digits.len() <= 2000 {
        return BigInt::parse_bytes(digits, 10).expect("the lexer matched only digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    decimal(high) * num_traits::pow(BigInt::from(10), low.len()) + decimal(low)
}

/// Says what is wrong with the start of `text`.
fn explain(text: &str) -> String {
    let mut chars = text.chars();
    let first = chars.next().unwrap_or_default();
    let code = format!("U+{:04X}", u32::from(first));
    match (first, chars.next()) {
        ('0'..='9', _) => {
            "malformed number: Acol has only integers, written in decimal digits".into()
        }
        ('=', Some('<')) | ('≤', _) => "less than or equal is written `<=`".into(),
        ('=', Some('>')) | ('≥', _) => "greater than or equal is written `>=`".into(),
        ('!', Some('=')) | ('<', Some('>')) | ('≠', _) => {
            "Acol has no operator for inequality; write `not a == b`".into()
        }
        ('!', _) => "negation is written `not`".into(),
        ('+' | '-' | '*', Some('=')) => {
            format!("Acol has no `{first}=`; write `x := x {first} 1;`")
        }
        ('*' | '^', _) => "Acol has no power operator".into(),
        ('/', Some('/' | '*')) => "comments start with `#`".into(),
        ('/', _) => "Acol has no division; its operators are `+`, `-`, `*` and `mod`".into(),
        ('%', _) => "unexpected `%`: the remainder is `mod`, and comments start with `#`".into(),
        (':', Some('-')) => "unexpected `:-`: this looks like Prolog, not Acol".into(),
        ('&' | '|', _) => "Acol cannot join conditions; nest `if` statements".into(),
        ('"' | '\'', _) => "unexpected quote: Acol has no strings".into(),
        ('‘' | '’' | '“' | '”' | '„', _) => {
            format!("curly quote {first} ({code}): Acol has no strings")
        }
        ('\u{A0}' | '\u{2007}' | '\u{202F}', _) => {
            format!("no-break space ({code}); replace it with an ordinary space")
        }
        ('\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\u{AD}', _) => {
            format!("invisible character ({code}); delete it")
        }
        ('\u{2010}'..='\u{2015}' | '\u{2212}', _) => {
            format!("typographic dash {first} ({code}); replace it with `-`")
        }
        ('\x1B', _) => format!("escape ({code}), as in a terminal's colour codes; delete them"),
        _ if first.is_whitespace() => {
            format!("unusual space ({code}); replace it with an ordinary space")
        }
        _ if first.is_control() => format!("control character ({code}); is this a binary file?"),
        _ if first.is_ascii() => format!("unexpected character `{first}`"),
        _ => format!("unexpected character `{first}` ({code})"),
    }
}
