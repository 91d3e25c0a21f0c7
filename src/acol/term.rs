//! A program as a Prolog term: as text, or built piece by piece for an engine.

use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;

use super::print::indent;
use super::syntax::ast::Stage;
use super::syntax::{Env, Expression, Node, Program, Statement};

/// One layer of a term, whose arguments are already built.
pub enum Shape<'a, T> {
    Integer(&'a BigInt),
    Atom(&'a str),
    /// A fresh variable.
    Variable,
    Compound(&'static str, Vec<T>),
    List(Vec<T>),
}

/// Builds the program's term from the leaves up, without recursion.
pub fn build<T>(program: &Program, mut make: impl FnMut(Shape<T>) -> T) -> T {
    // For each open statement: its functor, its arguments so far and the block it interrupted.
    let mut open = Vec::new();
    let mut block = Vec::new();
    for statement in &program.statements {
        match statement {
            Statement::Assign(name, value) => {
                let name = make(Shape::Atom(name));
                let target = make(Shape::Compound("id", vec![name]));
                let value = build_expression(value, &mut make);
                block.push(make(Shape::Compound("assign", vec![target, value])));
            }
            Statement::If(condition) | Statement::While(condition) => {
                let functor = if matches!(statement, Statement::If(_)) {
                    "if"
                } else {
                    "while"
                };
                let arguments = vec![build_expression(condition, &mut make)];
                open.push((functor, arguments, std::mem::take(&mut block)));
            }
            Statement::Else => {
                let (_, arguments, _) = open.last_mut().expect("markers nest");
                arguments.push(make(Shape::List(std::mem::take(&mut block))));
            }
            Statement::End => {
                let (functor, mut arguments, outer) = open.pop().expect("markers nest");
                arguments.push(make(Shape::List(std::mem::replace(&mut block, outer))));
                if functor == "while" {
                    arguments.extend([make(Shape::Variable), make(Shape::Variable)]);
                }
                block.push(make(Shape::Compound(functor, arguments)));
            }
        }
    }
    make(Shape::List(block))
}

fn build_expression<T>(expression: &Expression, make: &mut impl FnMut(Shape<T>) -> T) -> T {
    let mut stack = Vec::new();
    for node in &expression.0 {
        let (functor, arguments) = match node {
            Node::Int(value) => ("int", vec![make(Shape::Integer(value))]),
            Node::Id(name) => ("id", vec![make(Shape::Atom(name))]),
            Node::Not => ("not", stack.split_off(stack.len() - 1)),
            Node::Binary(operator) => (operator.name(), stack.split_off(stack.len() - 2)),
        };
        stack.push(make(Shape::Compound(functor, arguments)));
    }
    stack.pop().expect("an expression is one tree")
}

/// Displays as the program's term, a statement a line, with no full stop.
pub struct AsTerm<'a, T>(pub &'a T);

impl Display for AsTerm<'_, Program> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut closers = Vec::new();
        let mut block_is_empty = true;
        f.write_str("[")?;
        for statement in &self.0.statements {
            let is_marker = matches!(statement, Statement::Else | Statement::End);
            if !is_marker && !block_is_empty {
                f.write_str(",\n ")?;
                indent(f, closers.len(), 4)?;
            }
            match statement {
                Statement::Assign(name, value) => {
                    write!(f, "assign(id({}), {})", Atom(name), AsTerm(value))?;
                }
                Statement::If(condition) => {
                    closers.push("])");
                    write!(f, "if({}", AsTerm(condition))?;
                }
                Statement::While(condition) => {
                    closers.push("], _, _)");
                    write!(f, "while({}", AsTerm(condition))?;
                }
                Statement::Else => f.write_str("]")?,
                Statement::End => f.write_str(closers.pop().expect("markers nest"))?,
            }
            block_is_empty = !matches!(statement, Statement::Assign(..) | Statement::End);
            if block_is_empty {
                f.write_str(",\n")?;
                indent(f, closers.len(), 4)?;
                f.write_str("[")?;
            }
        }
        f.write_str("]")
    }
}

impl Display for AsTerm<'_, Expression> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0
            .walk()
            .try_for_each(|visit| match (visit.node, visit.stage) {
                (Node::Int(value), _) => write!(f, "int({value})"),
                (Node::Id(name), _) => write!(f, "id({})", Atom(name)),
                (Node::Not, Stage::Before) => f.write_str("not("),
                (Node::Binary(operator), Stage::Before) => write!(f, "{}(", operator.name()),
                (_, Stage::Between) => f.write_str(", "),
                (_, Stage::After) => f.write_str(")"),
            })
    }
}

/// The list that `list_to_assoc/2` takes. Names are parenthesised, as one may be an operator.
impl Display for AsTerm<'_, Env> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let pair = |(name, value): (&String, _)| format!("({})-int({value})", Atom(name));
        write!(
            f,
            "[{}]",
            self.0.iter().map(pair).collect::<Vec<_>>().join(", ")
        )
    }
}

/// An Acol name as a Prolog atom. Names hold nothing that needs an escape.
struct Atom<'a>(&'a str);

impl Display for Atom<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.0.is_ascii() && self.0.starts_with(|c: char| c.is_ascii_lowercase()) {
            f.write_str(self.0)
        } else {
            write!(f, "'{}'", self.0)
        }
    }
}
