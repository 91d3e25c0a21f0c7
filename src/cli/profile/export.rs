//! A profile for other programs to read.

use std::iter::successors;

use inferno::flamegraph;
use minilog::Settings;
use minilog::observing::{Counts, FlameFrame, Profile, Source};
use serde_json::{Map, Value, json};

use super::{Report, Result, Subject};

/// Raised whenever a field of the JSON is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

pub fn json<P: Report>(
    subject: &Subject<P>,
    other: Option<&Subject<P>>,
    settings: &Settings,
) -> Result<String> {
    let mut report = subject_json(subject);
    report["format_version"] = FORMAT_VERSION.into();
    for setting in Settings::ALL {
        report["settings"][setting.name] = settings.get(setting.name)?.into();
    }
    if let Some(other) = other {
        report["vs"] = subject_json(other);
    }
    Ok(serde_json::to_string_pretty(&report)? + "\n")
}

fn counts_json(counts: &Counts) -> Map<String, Value> {
    let entry = |(name, count): (&str, u64)| (name.to_owned(), count.into());
    counts.named().map(entry).collect()
}

pub fn source_json(source: Option<&Source>) -> Option<Value> {
    source.map(|source| json!({ "file": source.file, "line": source.line }))
}

pub fn each<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Vec<Value> {
    items.iter().map(convert).collect()
}

fn subject_json<P: Report>(subject: &Subject<P>) -> Value {
    let mut report = subject.profile.json();
    report["file"] = subject.name.as_str().into();
    report["succeeded"] = subject.outcome.is_ok().into();
    report
}

pub fn profile_json(profile: &Profile) -> Value {
    let collections = profile.collections;
    json!({
        "has_all_callers": profile.has_all_callers,
        "totals": counts_json(&profile.totals),
        "collections": {
            "minor": collections.minor,
            "major": collections.major,
            "words_kept": collections.words_kept,
            "words_freed": collections.words_freed,
        },
        "times": {
            "seconds": profile.time.as_secs_f64(),
            "collector_seconds": collections.time.as_secs_f64(),
        },
        "predicates": each(&profile.predicates, |it| json!({
            "name": it.name,
            "source": source_json(it.source.as_ref()),
            "self": counts_json(&it.own),
            "inclusive": counts_json(&it.inclusive),
            "inlined_calls": it.inlined_calls,
            "interpreted_clauses": it.interpreted_clauses,
        })),
        "clauses": each(&profile.clauses, |it| json!({
            "predicate": it.predicate,
            "number": it.number,
            "head": it.head,
            "source": source_json(Some(&it.source)),
            "entries": it.entries,
            "interpreted": it.is_interpreted,
            "self": counts_json(&it.own),
        })),
        "left_choice_points": each(&profile.left_choice_points, |it| json!({
            "caller": it.caller,
            "caller_source": source_json(it.caller_source.as_ref()),
            "through": it.through,
            "callee": it.callee,
            "callee_source": source_json(it.callee_source.as_ref()),
            "count": it.count,
        })),
        "opcodes": each(&profile.opcodes, |(name, count)| json!({ "opcode": name, "count": count })),
        "pairs": each(&profile.pairs, |(names, count)| json!({ "opcodes": names, "count": count })),
        "dispatches": each(&profile.dispatches, |(name, count)| json!({ "opcode": name, "count": count })),
    })
}

pub fn folded<T>(frames: &[FlameFrame<T>], weight: impl Fn(&T) -> u64) -> String {
    let mut lines = Vec::new();
    for frame in frames.iter().filter(|it| weight(&it.own) > 0) {
        let chain = successors(Some(frame), |it| Some(&frames[it.parent?]));
        // The format has no quoting, so a semicolon in a name is written as its code.
        let names = chain.map(|it| it.name.replace(';', "\\u003B"));
        let mut names: Vec<_> = names.collect();
        names.reverse();
        lines.push(format!("{} {}\n", names.join(";"), weight(&frame.own)));
    }
    lines.sort();
    lines.concat()
}

pub fn flamegraph<P: Report>(subject: &Subject<P>) -> Result<Vec<u8>> {
    let mut options = flamegraph::Options::default();
    options.title = subject.name.clone();
    options.count_name = P::UNIT.to_owned();
    options.name_type = "Predicate or clause:".to_owned();
    options.deterministic = true;
    let (stacks, mut svg) = (subject.profile.folded(), Vec::new());
    if stacks.is_empty() {
        return Err("the run was too short to draw".into());
    }
    let lines: Vec<_> = stacks.lines().map(with_short_clause_names).collect();
    flamegraph::from_lines(&mut options, lines.iter().map(String::as_str), &mut svg)?;
    Ok(svg)
}

/// A narrow bar shows only the start of its label. So a clause's starts with the arguments that
/// tell it from the others, and leaves the name to its predicate's bar below.
fn with_short_clause_names(stack: &str) -> String {
    let mut below = "";
    let shortened = stack.split(';').map(|frame| {
        let predicate = std::mem::replace(&mut below, frame).rsplit_once('/');
        let is_own = |name: &str| predicate.is_some_and(|(own, _)| own.ends_with(name));
        match frame.find('(') {
            Some(at) if at > 0 && is_own(&frame[..at]) => &frame[at..],
            _ => frame,
        }
    });
    shortened.collect::<Vec<_>>().join(";")
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_clauses_bar_starts_with_its_arguments() {
        let stack = "m:step/2;step(add,A) (m.pl:3);eval/1;(collector) 7";
        let shortened = "m:step/2;(add,A) (m.pl:3);eval/1;(collector) 7";
        assert_eq!(super::with_short_clause_names(stack), shortened);
    }
}
