//! The deepest goal that failed, and the calls around it.

use super::frames::{Frame, Frames};
use crate::machine::Machine;
use crate::observe::sources::location_of_call;
use crate::observe::trace::Failure;

pub fn explain(m: &mut Machine, failure: &Failure) -> String {
    let frames = failure.calls.array_windows().map(|[inner, caller]| Frame {
        name: caller.goal.clone(),
        location: location_of_call(m, inner.site),
        count: 1,
    });
    let frames = Frames {
        list: frames.collect(),
        is_cut_short: failure.is_cut_short,
        remarks: Vec::new(),
    };
    let goal = &failure.calls[0].goal;
    format!("the deepest goal that failed is {goal}{frames}")
}
