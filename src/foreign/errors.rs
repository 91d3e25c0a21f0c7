//! Raising and inspecting exceptions. A function that raises one fails, and C is to fail in turn.

use super::types::{Chars, Handle, QueryId, Result};
use crate::term::{Cell, Template, Throw, ThrowKind};
use std::ffi::c_int;

/// `error(name(Words..., Culprit), _)`.
fn error(name: &'static str, words: &[Chars], culprit: Option<Cell>) -> Result<bool> {
    let words = words.iter().map(|word| word.name().map(Template::from));
    let args = words.chain(culprit.map(|term| Ok(term.into())));
    let formal = Template::Compound(name, args.collect::<Result<_>>()?);
    Err(Throw::error(formal))
}

c_functions!(
    fn PL_raise_exception(c: &mut Call, ball: Handle) -> Result<bool> {
        Err(match c.get(ball)? {
            ball if ball.is_var() => Throw::instantiation(),
            ball => ThrowKind::Ball(ball).into(),
        })
    }

    /// A limit, an interrupt and `halt/1` all appear as `'$aborted'`.
    fn PL_exception(c: &mut Call, query: QueryId) -> Result<Handle> {
        let ball = match query.0 {
            _ if c.abort.is_some() => Some(c.m.atom("$aborted")),
            0 => c.exception(),
            _ => c.exception_of(query)?,
        };
        Ok(ball.map_or(Handle(0), |ball| c.hold(ball)))
    }

    fn PL_clear_exception(c: &mut Call) -> Result<()> {
        c.clear_exception();
        Ok(())
    }

    /// Checks the limits, for a loop that never calls Prolog. It gives -1 if one has been passed.
    fn PL_handle_signals(c: &mut Call) -> Result<c_int> {
        let polled = c.m.poll().map_err(|throw| c.raise(throw));
        Ok(-c_int::from(polled.is_err() || c.abort.is_some()))
    }

    fn PL_instantiation_error(_c: &mut Call, _culprit: Handle) -> Result<bool> {
        Err(Throw::instantiation())
    }

    fn PL_uninstantiation_error(c: &mut Call, culprit: Handle) -> Result<bool> {
        Err(Throw::uninstantiation(c.get(culprit)?))
    }

    fn PL_type_error(c: &mut Call, expected: Chars, culprit: Handle) -> Result<bool> {
        match c.get(culprit)? {
            culprit if culprit.is_var() => Err(Throw::instantiation()),
            culprit => error("type_error", &[expected], Some(culprit)),
        }
    }

    fn PL_domain_error(c: &mut Call, expected: Chars, culprit: Handle) -> Result<bool> {
        error("domain_error", &[expected], Some(c.get(culprit)?))
    }

    fn PL_existence_error(c: &mut Call, kind: Chars, culprit: Handle) -> Result<bool> {
        error("existence_error", &[kind], Some(c.get(culprit)?))
    }

    fn PL_permission_error(
        c: &mut Call,
        action: Chars,
        kind: Chars,
        culprit: Handle,
    ) -> Result<bool> {
        error("permission_error", &[action, kind], Some(c.get(culprit)?))
    }

    fn PL_representation_error(_c: &mut Call, limit: Chars) -> Result<bool> {
        error("representation_error", &[limit], None)
    }

    fn PL_resource_error(_c: &mut Call, resource: Chars) -> Result<bool> {
        error("resource_error", &[resource], None)
    }
);
