//! The initial environment: `# input: a = 1, b = -2`, and `NAME=INTEGER` arguments.

use std::ops::Range;

use num_bigint::BigInt;
use unicode_normalization::char::is_combining_mark;

use super::ast::{Env, Operator};
use super::error::SyntaxError;
use super::lexer::{Token, Tokens};

/// Collects the inputs from the comments before the first statement. A later value wins.
pub(super) fn read_inputs(source: &str) -> Result<Env, SyntaxError> {
    let mut inputs = Env::new();
    let mut line_start = 0;
    for line in source.split(['\n', '\r']) {
        let text = line.trim_start();
        if !text.is_empty() && !text.starts_with('#') {
            break;
        }
        if let Some(pairs) = pairs_in(line) {
            let part = line_start + pairs.start..line_start + pairs.end;
            read_pairs(Tokens::new(source, part)?, &mut inputs)?;
        }
        line_start += line.len() + 1;
    }
    Ok(inputs)
}

/// Finds the pairs in a comment. One whose marker is not followed by `name =` is only prose.
fn pairs_in(comment: &str) -> Option<Range<usize>> {
    comment.match_indices("input").find_map(|(at, word)| {
        let rest = &comment[at + word.len()..];
        let pairs = rest.strip_prefix(':').or(rest.strip_prefix("):"))?;
        let after_name = pairs
            .trim_start()
            .trim_start_matches(|c: char| c.is_alphanumeric() || c == '_' || is_combining_mark(c))
            .trim_start();
        let start = comment.len() - pairs.len();
        (after_name.starts_with('=') || after_name.starts_with(":="))
            .then(|| start..start + pairs.trim_end().trim_end_matches(['.', ',', ';']).len())
    })
}

fn read_pairs(mut tokens: Tokens, inputs: &mut Env) -> Result<(), SyntaxError> {
    loop {
        let (name, value) = read_pair(&mut tokens)?;
        inputs.insert(name, value);
        if tokens.current == Token::End {
            return Ok(());
        }
        if !tokens.accept(Token::Comma)? {
            return Err(tokens.expected("`,` between inputs"));
        }
    }
}

fn read_pair(tokens: &mut Tokens) -> Result<(String, BigInt), SyntaxError> {
    let name = tokens.name();
    if !tokens.accept(Token::Name)? {
        return Err(tokens.expected("the name of an input"));
    }
    if !tokens.accept(Token::Assign)? {
        return Err(tokens.expected("`=` after the name of an input"));
    }
    let negative = tokens.accept(Token::Operator(Operator::Sub))?;
    if tokens.current != Token::Integer {
        return Err(tokens.expected("an integer as the value of an input"));
    }
    let magnitude = tokens.integer();
    tokens.advance()?;
    Ok((name, if negative { -magnitude } else { magnitude }))
}

/// Parses a `NAME=INTEGER` argument.
pub fn parse_input(argument: &str) -> Result<(String, BigInt), SyntaxError> {
    let mut tokens = Tokens::new(argument, 0..argument.len())?;
    let pair = read_pair(&mut tokens)?;
    if !argument[tokens.previous_end..].trim().is_empty() {
        return Err(tokens.error_at(tokens.previous_end, "expected nothing after NAME=INTEGER"));
    }
    Ok(pair)
}
