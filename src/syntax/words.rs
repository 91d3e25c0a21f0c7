//! The names and variables of a text, without parsing it.

use super::lexer::{Lexer, Token};
use crate::flags::Flags;
use crate::term::{Atom, Atoms, Heap};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Word<'a> {
    Name(Atom),
    Variable(&'a str),
}

/// Each word with its offset, up to the end of the text or its first faulty token.
pub fn words<'a>(text: &'a str, atoms: &mut Atoms, flags: Flags) -> Vec<(usize, Word<'a>)> {
    let mut lexer = Lexer {
        text,
        token: Token::EndOfText,
        start: 0,
        end: 0,
        heap: &mut Heap::default(),
        atoms,
        flags,
        buffer: &mut String::new(),
    };
    let mut found = Vec::new();
    while lexer.advance().is_ok() && lexer.token != Token::EndOfText {
        let word = match lexer.token {
            Token::Name(name) => Word::Name(name),
            Token::Variable => Word::Variable(&text[lexer.start..lexer.end]),
            _ => continue,
        };
        found.push((lexer.start, word));
    }
    found
}
