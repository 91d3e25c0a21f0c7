//! The sentences that say what filled the memory.

use super::frames::Frame;
use crate::machine::{CodePoint, Machine, Usage};
use crate::observe::goals::goals_at;
use crate::observe::{is_internal, predicate_name};
use std::cmp::Reverse;

/// Fewer than these are nothing unusual. One choice point can keep much alive.
const MANY_FRAMES: usize = 1000;
const MANY_CHOICES: usize = 100;
const MOST_NAMED: usize = 3;

pub(super) fn culprits(m: &mut Machine, usage: &Usage) -> Vec<String> {
    let mut sentences = Vec::new();
    let choices = largest(&usage.choices, MANY_CHOICES, |&id| !is_internal(m, id));
    // A choice point keeps the frames below it, so it is the likelier cause.
    for (&id, count) in choices {
        let name = predicate_name(m, id);
        sentences.push(format!("{name} has left {count} choice points"));
    }
    let is_named = |point: &CodePoint| !is_internal(m, point.clause().predicate());
    for (point, count) in largest(&usage.frames, MANY_FRAMES, is_named) {
        let call = goals_at(m, point).swap_remove(0);
        let frame = Frame::at(m, &call, 1);
        sentences.push(format!("{frame} has recursed {count} calls deep"));
    }
    let stacks = usage.frame_bytes + usage.choice_bytes;
    let other = usage.total_bytes.saturating_sub(usage.heap_bytes + stacks);
    let parts = [
        ("terms", usage.heap_bytes),
        ("frames", usage.frame_bytes),
        ("choice points", usage.choice_bytes),
        ("clauses, atoms, tables and collected solutions", other),
    ];
    let parts = parts.iter().filter(|part| part.1 >= m.limits.memory / 10);
    let parts = parts.map(|&(name, bytes)| format!("{:.1} MiB of {name}", mebibytes(bytes)));
    let parts: Vec<_> = parts.collect();
    if !parts.is_empty() {
        sentences.push(format!("in use: {}", parts.join("; ")));
    }
    sentences
}

pub(super) fn mebibytes(bytes: usize) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}

/// The items with the highest counts, down to a tenth of the first.
fn largest<T>(
    counts: &[(T, usize)],
    many: usize,
    is_named: impl Fn(&T) -> bool,
) -> Vec<(&T, usize)> {
    let many = counts.iter().filter(|it| it.1 >= many && is_named(&it.0));
    let mut found: Vec<_> = many.map(|(item, count)| (item, *count)).collect();
    found.sort_by_key(|it| Reverse(it.1));
    found.truncate(MOST_NAMED);
    let least = found.first().map_or(0, |first| first.1 / 10);
    found.retain(|it| it.1 >= least);
    found
}
