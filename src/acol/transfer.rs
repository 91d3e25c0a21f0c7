//! Programs, environments and errors on their way into and out of an engine.

use minilog::{Error, Handle, Result, Scope, Term, View};

use super::native::RunError;
use super::syntax::{Env, Expression, Node, Operator, Program, Statement};
use super::term::{Shape, build};

/// Builds the program's term in the engine.
pub fn put_program<'s>(scope: &mut Scope<'s>, program: &Program) -> Result<Handle<'s>> {
    // Each handle is a root that every collection scans, so reuse those of finished subterms.
    let mut spare = Vec::new();
    build(program, |shape: Shape<Result<Handle>>| {
        let handle = spare.pop().unwrap_or_else(|| scope.var());
        match shape {
            Shape::Integer(value) => scope.set(handle, value)?,
            Shape::Atom(name) => scope.set(handle, name)?,
            Shape::Variable => scope.set(handle, Term::var("_"))?,
            Shape::Compound(name, arguments) => {
                let arguments = arguments.into_iter().collect::<Result<Vec<_>>>()?;
                scope.set_compound(handle, name, &arguments)?;
                spare.extend(arguments);
            }
            Shape::List(items) => {
                scope.set(handle, "[]")?;
                for item in items.into_iter().rev() {
                    let item = item?;
                    scope.set_compound(handle, ".", &[item, handle])?;
                    spare.push(item);
                }
            }
        }
        Ok(handle)
    })
}

/// The reverse of [`put_program`], for a term without cycles.
pub fn program(ast: &Term) -> Result<Program> {
    enum Pending {
        Term(Term),
        Marker(Statement),
    }
    let block = |list: &Term| -> Result<_> {
        Ok(list
            .get::<Vec<Term>>()?
            .into_iter()
            .rev()
            .map(Pending::Term))
    };
    let mut pending: Vec<_> = block(ast)?.collect();
    let mut program = Program::default();
    while let Some(next) = pending.pop() {
        let term = match next {
            Pending::Term(term) => term,
            Pending::Marker(marker) => {
                program.statements.push(marker);
                continue;
            }
        };
        let (name, arguments) = parts(&term);
        program.statements.push(match (name, &arguments[..]) {
            ("assign", [target, value]) => {
                let [name] = target.unpack("id")?;
                Statement::Assign(name.get()?, expression(value, Kind::Number)?)
            }
            ("if", [condition, then, otherwise]) => {
                pending.push(Pending::Marker(Statement::End));
                pending.extend(block(otherwise)?);
                pending.push(Pending::Marker(Statement::Else));
                pending.extend(block(then)?);
                Statement::If(expression(condition, Kind::Condition)?)
            }
            ("while", [condition, body, _, _]) => {
                pending.push(Pending::Marker(Statement::End));
                pending.extend(block(body)?);
                Statement::While(expression(condition, Kind::Condition)?)
            }
            _ => return Err(Error::type_error("acol_statement", &term)),
        });
    }
    Ok(program)
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Condition,
}

/// Visits each node before its operands, right to left, which is postfix order backwards.
fn expression(root: &Term, kind: Kind) -> Result<Expression> {
    let mut nodes = Vec::new();
    let mut pending = vec![(root.clone(), kind)];
    while let Some((term, kind)) = pending.pop() {
        let (name, operands) = parts(&term);
        let fits = |operator: &Operator| {
            operator.name() == name && operator.is_comparison() == (kind == Kind::Condition)
        };
        let operator = Operator::ALL.into_iter().find(fits);
        nodes.push(match (name, &operands[..], kind, operator) {
            ("int", [value], Kind::Number, _) => Node::Int(value.get()?),
            ("id", [name], Kind::Number, _) => Node::Id(name.get()?),
            ("not", [operand], Kind::Condition, _) => {
                pending.push((operand.clone(), kind));
                Node::Not
            }
            (_, [left, right], _, Some(operator)) => {
                pending.extend([left, right].map(|operand| (operand.clone(), Kind::Number)));
                Node::Binary(operator)
            }
            (.., Kind::Number, _) => return Err(Error::type_error("acol_number", &term)),
            _ => return Err(Error::type_error("acol_condition", &term)),
        });
    }
    nodes.reverse();
    Ok(Expression(nodes))
}

fn parts(term: &Term) -> (&str, Vec<Term>) {
    match term.view() {
        View::Compound(name, arguments) => (name, arguments),
        _ => ("", Vec::new()),
    }
}

/// The ordered list of `Name-int(N)`.
pub fn pairs(env: &Env) -> Term {
    Term::list(
        env.iter()
            .map(|(name, value)| (name, Term::compound("int", [value]))),
    )
}

/// The reverse of [`pairs`].
pub fn env(pairs: &Term) -> Result<Env> {
    let entry = |(name, value): (String, Term)| {
        let [number] = value.unpack("int")?;
        Ok((name, number.get()?))
    };
    pairs.get::<Vec<_>>()?.into_iter().map(entry).collect()
}

impl RunError {
    /// The exception that the Prolog interpreters raise in the same case.
    pub fn thrown(self) -> Error {
        let acol = |cause| Term::compound("acol_error", [cause]);
        let formal = match self {
            Self::UnboundVariable(name) => acol(Term::compound("unbound_variable", [name])),
            Self::ModuloByZero => acol(Term::atom("modulo_by_zero")),
            Self::IntegerTooLarge => Term::compound("resource_error", ["memory"]),
            Self::Stopped => acol(Term::atom("stopped")),
        };
        Error::new(Term::compound("error", [formal, Term::var("_")]))
    }

    /// The error that the object space means by an exception, if it is one of its own.
    pub fn from_ball(ball: &Term) -> Option<RunError> {
        let [formal, _] = ball.unpack("error").ok()?;
        let [cause] = formal.unpack("acol_error").ok()?;
        if cause.view() == View::Atom("modulo_by_zero") {
            return Some(RunError::ModuloByZero);
        }
        let [name] = cause.unpack("unbound_variable").ok()?;
        name.get().ok().map(RunError::UnboundVariable)
    }
}
