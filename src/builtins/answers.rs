//! Giving the elements of a list as a built-in's answers, one on each retry.

use crate::machine::{Machine, Outcome};
use crate::term::Cell;

impl Machine {
    /// Ends a built-in by unifying `pattern` with each of `answers` in turn.
    pub fn unify_each(
        &mut self,
        pattern: Cell,
        answers: impl IntoIterator<Item = Cell>,
    ) -> Outcome {
        let answers = self.heap.list(answers);
        next_answer(self, [pattern, answers])
    }
}

/// Looks ahead, so that the last answer that unifies leaves no choice point.
fn next_answer(m: &mut Machine, [pattern, answers]: [Cell; 2]) -> Outcome {
    let mut from_first_match = |mut list| loop {
        let (answer, rest) = m.heap.uncons(list)?;
        if m.heap.can_unify(pattern, answer) {
            return Some((list, answer, rest));
        }
        list = rest;
    };
    let Some((_, answer, rest)) = from_first_match(answers) else {
        return Ok(false);
    };
    if let Some((later, ..)) = from_first_match(rest) {
        m.push_retry(native!(next_answer), &[pattern, later]);
    }
    Ok(m.unify(pattern, answer))
}
