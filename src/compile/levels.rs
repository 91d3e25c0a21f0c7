//! Where a clause keeps *levels*: heights of the choice stack, saved for a later cut.
//!
//! At run time a level looks like any integer. It is only valid on the choice stack that it was taken
//! from, so a continuation that is called elsewhere must replace it, and needs to be told where it is.

use super::ir::{Action, Clause, Term, each_action};
use crate::term::Atom;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LevelUse {
    /// By a cut or `exit_catch`.
    Cut,
    SoftCut,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    Slot(u16),
    /// A register, at the interruptible instruction with this position.
    Register {
        position: u16,
        register: u16,
    },
}

/// For each variable, what it is used for if it is a level.
pub(super) fn find(clause: &Clause) -> Vec<Option<LevelUse>> {
    let mut uses = vec![None; clause.variables];
    each_action(&clause.body, &mut |action| match action {
        &(Action::Cut(var) | Action::Commit(var) | Action::ExitCatch(var)) => {
            uses[var] = Some(LevelUse::Cut);
        }
        &Action::SoftCut(var) => uses[var] = Some(LevelUse::SoftCut),
        // The interpreter of control constructs passes its level as an argument.
        Action::Call { callee, args, .. }
            if (callee.module, callee.functor.name()) == (Atom::SYSTEM, Atom::CALL_BODY)
                && let &[_, _, Term::Var(var)] = &args[..] =>
        {
            uses[var] = Some(LevelUse::Cut);
        }
        _ => {}
    });
    uses
}
