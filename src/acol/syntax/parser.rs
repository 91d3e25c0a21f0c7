//! Statements and blocks.

use super::ast::{Program, Statement};
use super::error::SyntaxError;
use super::expression::{Type, parse_expression};
use super::inputs::read_inputs;
use super::lexer::{Token, Tokens};

/// Keeps every address of the byte form within 32 bits.
const MAX_SOURCE_BYTES: usize = 256 << 20;

/// A block that has begun and not ended. The offset is that of its `{`.
enum Open {
    Then(usize),
    /// The body of a loop or an `else` branch.
    Last(usize),
    /// The braceless branch of an `else if`, which ends when that `if` does.
    ElseIf,
}

struct Parser<'a> {
    source: &'a str,
    tokens: Tokens<'a>,
    statements: Vec<Statement>,
    open: Vec<Open>,
}

/// Parses a whole program, or reports its first fault.
pub fn parse(source: &str) -> Result<Program, SyntaxError> {
    let source = source.strip_prefix('\u{FEFF}').unwrap_or(source);
    if source.len() > MAX_SOURCE_BYTES {
        return Err(SyntaxError::new(
            source,
            0,
            "the program is larger than 256 MiB",
        ));
    }
    let inputs = read_inputs(source)?;
    let mut parser = Parser {
        source,
        tokens: Tokens::new(source, 0..source.len())?,
        statements: Vec::new(),
        open: Vec::new(),
    };
    while parser.tokens.current != Token::End {
        parser.step()?;
    }
    if let Some(&(Open::Then(brace) | Open::Last(brace))) = parser.open.last() {
        return Err(parser.tokens.error_at(brace, "this `{` is never closed"));
    }
    let statements = parser.statements;
    Ok(Program { inputs, statements })
}

impl Parser<'_> {
    /// Reads an assignment, the head of a block, or the end of one.
    fn step(&mut self) -> Result<(), SyntaxError> {
        match self.tokens.current {
            Token::Name => self.assignment(),
            Token::If | Token::While => self.head(),
            Token::CloseBrace => self.close_block(),
            Token::Else => Err(self
                .tokens
                .error("this `else` does not follow the `}` of an `if`")),
            Token::Semicolon => Err(self
                .tokens
                .error("stray `;`: one ends an assignment, and none follows `}`")),
            _ => Err(self.tokens.expected("an assignment, `if` or `while`")),
        }
    }

    fn assignment(&mut self) -> Result<(), SyntaxError> {
        let name = self.tokens.name();
        self.tokens.advance()?;
        if !self.tokens.accept(Token::Assign)? {
            return Err(self.tokens.expected("`:=` after a variable's name"));
        }
        let value = parse_expression(&mut self.tokens, Type::Number)?;
        self.statements.push(Statement::Assign(name, value));
        if self.tokens.accept(Token::Semicolon)? {
            return Ok(());
        }
        let end = self.tokens.previous_end;
        let ends_line = self.source[end..self.tokens.start()].contains(['\n', '\r']);
        if ends_line || matches!(self.tokens.current, Token::End | Token::CloseBrace) {
            Err(self
                .tokens
                .error_at(end, "missing semicolon: an assignment ends with `;`"))
        } else {
            Err(self.tokens.expected("an operator or a semicolon"))
        }
    }

    fn head(&mut self) -> Result<(), SyntaxError> {
        let keyword = self.tokens.current;
        self.tokens.advance()?;
        let condition = parse_expression(&mut self.tokens, Type::Condition)?;
        let brace = self.open_brace("`{` after the condition")?;
        let (statement, block) = match keyword {
            Token::If => (Statement::If(condition), Open::Then(brace)),
            _ => (Statement::While(condition), Open::Last(brace)),
        };
        self.statements.push(statement);
        self.open.push(block);
        Ok(())
    }

    fn open_brace(&mut self, wanted: &str) -> Result<usize, SyntaxError> {
        let offset = self.tokens.start();
        if self.tokens.accept(Token::OpenBrace)? {
            Ok(offset)
        } else {
            Err(self.tokens.expected(wanted))
        }
    }

    fn close_block(&mut self) -> Result<(), SyntaxError> {
        let Some(block) = self.open.pop() else {
            return Err(self.tokens.error("this `}` closes nothing"));
        };
        self.tokens.advance()?;
        if let Open::Then(_) = block {
            self.statements.push(Statement::Else);
            if self.tokens.accept(Token::Else)? {
                let branch = match self.tokens.current {
                    Token::If => Open::ElseIf,
                    _ => Open::Last(self.open_brace("`{` or `if` after `else`")?),
                };
                self.open.push(branch);
                return Ok(());
            }
        }
        self.statements.push(Statement::End);
        while self
            .open
            .pop_if(|block| matches!(block, Open::ElseIf))
            .is_some()
        {
            self.statements.push(Statement::End);
        }
        Ok(())
    }
}
