//! Numbers and conditions, by the shunting-yard algorithm.
//!
//! An opening parenthesis may start either, so both are read as one kind of expression whose
//! operands are type-checked as each operator is applied.

use super::ast::{Expression, Node, Operator, Precedence};
use super::error::SyntaxError;
use super::lexer::{Token, Tokens};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Number,
    Condition,
}

/// What is still waiting for its right-hand side.
#[derive(Clone, Copy)]
enum Pending {
    Paren,
    Not,
    Negation,
    Binary(Operator),
}

struct Yard<'t, 'a> {
    tokens: &'t mut Tokens<'a>,
    output: Vec<Node>,
    /// Both stacks pair an entry with its offset in the source.
    pending: Vec<(Pending, usize)>,
    operands: Vec<(Type, usize)>,
    open_parens: usize,
}

/// Reads the longest expression that starts at the current token.
pub fn parse_expression(tokens: &mut Tokens, wanted: Type) -> Result<Expression, SyntaxError> {
    let mut yard = Yard {
        tokens,
        output: Vec::new(),
        pending: Vec::new(),
        operands: Vec::new(),
        open_parens: 0,
    };
    loop {
        yard.operand()?;
        yard.closing_parens()?;
        let Token::Operator(operator) = yard.tokens.current else {
            return yard.finish(wanted);
        };
        yard.apply_down_to(operator.precedence())?;
        yard.defer(Pending::Binary(operator))?;
    }
}

impl Yard<'_, '_> {
    /// Reads any prefix operators and opening parentheses, then an integer or a name.
    fn operand(&mut self) -> Result<(), SyntaxError> {
        loop {
            let start = self.tokens.start();
            let leaf = match self.tokens.current {
                Token::Integer => Node::Int(self.tokens.integer()),
                Token::Name => Node::Id(self.tokens.name()),
                Token::OpenParen => {
                    self.open_parens += 1;
                    self.defer(Pending::Paren)?;
                    continue;
                }
                Token::Not => {
                    self.defer(Pending::Not)?;
                    continue;
                }
                Token::Operator(Operator::Sub) => {
                    self.tokens.advance()?;
                    if self.tokens.current != Token::Integer {
                        self.output.push(Node::Int(0.into()));
                        self.pending.push((Pending::Negation, start));
                        continue;
                    }
                    Node::Int(-self.tokens.integer())
                }
                _ => return Err(self.tokens.expected("an integer, a name or `(`")),
            };
            self.output.push(leaf);
            self.operands.push((Type::Number, start));
            return self.tokens.advance();
        }
    }

    fn defer(&mut self, pending: Pending) -> Result<(), SyntaxError> {
        self.pending.push((pending, self.tokens.start()));
        self.tokens.advance()
    }

    fn closing_parens(&mut self) -> Result<(), SyntaxError> {
        while self.tokens.current == Token::CloseParen {
            if self.open_parens == 0 {
                return Err(self.tokens.error("this `)` closes nothing"));
            }
            self.apply_down_to(Precedence::Not)?;
            self.pending.pop();
            self.open_parens -= 1;
            self.tokens.advance()?;
        }
        Ok(())
    }

    /// Applies the pending operators that bind at least as tightly as `floor`, back to a parenthesis.
    fn apply_down_to(&mut self, floor: Precedence) -> Result<(), SyntaxError> {
        while let Some(&(pending, offset)) = self.pending.last() {
            let (node, operand) = match pending {
                Pending::Not if floor == Precedence::Not => {
                    self.take(Type::Condition)?;
                    (Node::Not, (Type::Condition, offset))
                }
                Pending::Negation => {
                    self.take(Type::Number)?;
                    (Node::Binary(Operator::Sub), (Type::Number, offset))
                }
                Pending::Binary(operator) if operator.precedence() >= floor => {
                    self.take(Type::Number)?;
                    let start = self.take(Type::Number)?;
                    let result = if operator.is_comparison() {
                        Type::Condition
                    } else {
                        Type::Number
                    };
                    (Node::Binary(operator), (result, start))
                }
                _ => break,
            };
            self.pending.pop();
            self.output.push(node);
            self.operands.push(operand);
        }
        Ok(())
    }

    /// Pops an operand that must have the type `wanted`, and returns where it starts.
    fn take(&mut self, wanted: Type) -> Result<usize, SyntaxError> {
        let (found, start) = self
            .operands
            .pop()
            .expect("operands and operators alternate");
        let cause = match found {
            _ if found == wanted => return Ok(start),
            Type::Condition => "a condition is used as a number",
            Type::Number => "a number is used as a condition; compare it, as in `x > 0`",
        };
        Err(self.tokens.error_at(start, cause))
    }

    fn finish(mut self, wanted: Type) -> Result<Expression, SyntaxError> {
        // Check the next token first, or the error would blame the expression before it.
        if wanted == Type::Condition {
            match self.tokens.text() {
                "=" | ":=" => return Err(self.tokens.error("equality is tested with `==`")),
                "and" | "or" => {
                    return Err(self
                        .tokens
                        .error("Acol cannot join conditions; nest `if` statements"));
                }
                _ => {}
            }
        }
        self.apply_down_to(Precedence::Not)?;
        if let Some(&(_, offset)) = self.pending.last() {
            return Err(match self.tokens.current {
                Token::Name | Token::Integer | Token::OpenParen | Token::Comma => {
                    self.tokens.expected("an operator or `)`")
                }
                _ => self.tokens.error_at(offset, "this `(` is never closed"),
            });
        }
        self.take(wanted)?;
        Ok(Expression(self.output))
    }
}
