//! Programs and environments as Acol text.

use std::fmt::{self, Display, Formatter};

use super::syntax::ast::{Place, Stage};
use super::syntax::{Env, Expression, Node, Program, Statement};

/// Blocks nested deeper than this are indented no further, which keeps the text's size linear.
const MAX_INDENT: usize = 32;

pub(super) fn indent(f: &mut Formatter, depth: usize, step: usize) -> fmt::Result {
    write!(f, "{:1$}", "", depth.min(MAX_INDENT) * step)
}

/// A run's output: `name = value`, one a line.
pub fn env_text(env: &Env) -> String {
    env.iter()
        .map(|(name, value)| format!("{name} = {value}\n"))
        .collect()
}

/// Text that parses back to an equal program.
impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if !self.inputs.is_empty() {
            let pair = |(name, value)| format!("{name} = {value}");
            let pairs: Vec<_> = self.inputs.iter().map(pair).collect();
            writeln!(f, "# input: {}", pairs.join(", "))?;
        }
        let mut depth = 0;
        let mut statements = self.statements.iter().peekable();
        while let Some(statement) = statements.next() {
            if *statement == Statement::Else && statements.peek() == Some(&&Statement::End) {
                continue;
            }
            depth -= usize::from(matches!(statement, Statement::Else | Statement::End));
            indent(f, depth, 2)?;
            match statement {
                Statement::Assign(name, value) => writeln!(f, "{name} := {value};")?,
                Statement::If(condition) => writeln!(f, "if {condition} {{")?,
                Statement::While(condition) => writeln!(f, "while {condition} {{")?,
                Statement::Else => writeln!(f, "}} else {{")?,
                Statement::End => writeln!(f, "}}")?,
            }
            depth += usize::from(!matches!(statement, Statement::Assign(..) | Statement::End));
        }
        Ok(())
    }
}

/// Infix text with no needless parentheses.
impl Display for Expression {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for visit in self.walk() {
            match (visit.node, visit.stage) {
                (Node::Int(value), _) => write!(f, "{value}")?,
                (Node::Id(name), _) => f.write_str(name)?,
                (Node::Not, Stage::Before) => f.write_str("not ")?,
                (Node::Not, _) => {}
                (Node::Binary(operator), Stage::Between) => write!(f, " {} ", operator.symbol())?,
                (Node::Binary(operator), stage) => {
                    let needs_parens = match visit.place {
                        Place::Alone => false,
                        Place::LeftOf(parent) => operator.precedence() < parent.precedence(),
                        Place::RightOf(parent) => operator.precedence() <= parent.precedence(),
                    };
                    if needs_parens {
                        f.write_str(if matches!(stage, Stage::Before) {
                            "("
                        } else {
                            ")"
                        })?;
                    }
                }
            }
        }
        Ok(())
    }
}
