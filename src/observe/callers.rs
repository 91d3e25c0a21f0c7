//! A backtrace as the user sees it: with inlined calls and last calls put back, and the insides of libraries left out.

use super::goals::{GoalAt, goals_at};
use super::last_calls;
use super::names::{definition, is_internal, is_library};
use crate::machine::{Backtrace, Entry, Machine};
use crate::program::PredId;
use crate::term::Atom;
use hashbrown::HashMap;

/// Innermost first, each with the number of frames in a row that it stands for.
pub fn callers(m: &Machine, backtrace: &Backtrace) -> Vec<(GoalAt, usize)> {
    let all = with_last_calls(m, backtrace);
    let is_users = |place: &GoalAt| {
        !is_library(m, place.predicate) && m.program[place.predicate].clauses().is_some()
    };
    // Of a library, only the predicate that the program called. A built-in is plain from that call.
    let is_entry = |at: usize, id: PredId| {
        is_library(m, id)
            && m.program[id].module != Atom::SYSTEM
            && !is_internal(m, id)
            && all.get(at + 1).is_some_and(|caller| is_users(&caller.0))
    };
    let shown = all.iter().enumerate().filter_map(|(at, (place, count))| {
        if is_users(place) {
            return Some((place.clone(), *count));
        }
        is_entry(at, place.predicate).then(|| (GoalAt::somewhere_in(place.predicate), *count))
    });
    let mut shown: Vec<_> = shown.collect();
    // A tabled predicate is entered before the library code that runs its clause.
    shown.dedup_by(|(outer, _), (inner, _)| {
        outer.predicate == inner.predicate
            && outer.clause.is_none()
            && m.program[outer.predicate].is_tabled
    });
    shown
}

fn with_last_calls(m: &Machine, backtrace: &Backtrace) -> Vec<(GoalAt, usize)> {
    let (mut all, mut routes) = (Vec::<(GoalAt, usize)>::new(), HashMap::new());
    for entry in &backtrace.entries {
        let (callee, own, count) = match entry {
            Entry::At(point, count) => (point.callee(), goals_at(m, point), *count),
            Entry::Goal(goal) => (Some(*goal), Vec::new(), 1),
        };
        let callee = callee.map(|callee| definition(m, callee));
        let between = match (callee, all.last()) {
            (Some(from), Some((inner, _))) => routes
                .entry((from, inner.predicate))
                .or_insert_with(|| route(m, from, inner.predicate))
                .clone(),
            (Some(goal), None) if own.is_empty() => vec![GoalAt::somewhere_in(goal)],
            _ => Vec::new(),
        };
        all.extend(between.into_iter().rev().map(|place| (place, 1)));
        all.extend(own.into_iter().rev().map(|place| (place, count)));
    }
    all
}

/// Outermost first.
fn route(m: &Machine, from: PredId, to: PredId) -> Vec<GoalAt> {
    let hops = last_calls::route(m, from, to).into_iter();
    let places = hops.flat_map(|hop| match hop.call {
        Some(call) => goals_at(m, &call),
        None => vec![GoalAt::somewhere_in(hop.predicate)],
    });
    places.collect()
}
