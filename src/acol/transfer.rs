//! Programs, environments and errors on their way into and out of an engine.

use minilog::{Handle, Result, Scope, Term, View};

use super::native::RunError;
use super::syntax::{Env, Program};
use super::term::{Shape, build};

/// Builds the program's term in the engine.
pub fn put_program<'s>(scope: &mut Scope<'s>, program: &Program) -> Result<Handle<'s>> {
    // Every collection visits every handle, so one is used again once its term has a parent.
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
