//! The goals that an instruction stands for: one, and one more for each level of inlining.

use super::names::definition;
use crate::compile::GoalAddress;
use crate::machine::{CodePoint, Machine};
use crate::program::{Clause, PredId};
use crate::term::{Functor, Tag, Terms};
use std::rc::Rc;

/// A place in a predicate.
#[derive(Clone)]
pub struct GoalAt {
    pub predicate: PredId,
    /// `None` if it is not known, or has been erased.
    pub clause: Option<Rc<Clause>>,
    pub goal: GoalAddress,
}

impl GoalAt {
    pub fn somewhere_in(predicate: PredId) -> GoalAt {
        GoalAt {
            predicate,
            clause: None,
            goal: GoalAddress::HEAD,
        }
    }
}

/// Outermost first.
pub fn goals_at(m: &Machine, point: &CodePoint) -> Vec<GoalAt> {
    let mut place = GoalAt {
        clause: Some(point.clause().clone()).filter(|clause| !clause.is_erased()),
        ..GoalAt::somewhere_in(point.clause().predicate())
    };
    let mut goals = Vec::new();
    for call in point.inlined() {
        let Some(record) = m.program.find(call.callee.module, call.callee.functor) else {
            continue;
        };
        let callee = definition(m, record);
        // The inlined clause is the callee's only one, or this code would not run.
        let only = (m.program[callee].clauses())
            .filter(|clauses| clauses.len() == 1 && m.program[callee].accelerator.is_none())
            .and_then(|clauses| clauses.iter().next());
        let inner = GoalAt {
            clause: only.cloned(),
            ..GoalAt::somewhere_in(callee)
        };
        place.goal = call.goal;
        goals.push(std::mem::replace(&mut place, inner));
    }
    place.goal = point.goal();
    goals.push(place);
    goals
}

/// The name and arity of the goal at an address of the term that a clause was compiled from.
pub fn goal_functor(terms: &Terms, goal: GoalAddress) -> Option<Functor> {
    let cell = *terms
        .cells()
        .get(goal.index())
        .filter(|_| goal != GoalAddress::HEAD)?;
    match cell.tag() {
        Tag::Header if !cell.is_box_header() => Some(cell.as_functor()),
        _ => Some(Functor::new(cell.as_atom()?, 0)),
    }
}
