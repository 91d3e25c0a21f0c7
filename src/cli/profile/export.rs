//! A profile for other programs to read.

use std::collections::{BTreeMap, HashMap};
use std::iter::successors;

use inferno::flamegraph;
use minilog::Settings;
use minilog::observing::{Counts, Profile, Source};
use serde_json::{Map, Value, json};

use super::{INLINED_NOTE, Result, Subject, has_inlined};

/// Raised whenever a field of the JSON is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

pub fn json(subject: &Subject, other: Option<&Subject>, settings: &Settings) -> Result<String> {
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

fn source_json(source: Option<&Source>) -> Option<Value> {
    source.map(|source| json!({ "file": source.file, "line": source.line }))
}

fn each<T>(items: &[T], convert: impl Fn(&T) -> Value) -> Vec<Value> {
    items.iter().map(convert).collect()
}

fn subject_json(subject: &Subject) -> Value {
    let (profile, collections) = (&subject.profile, subject.profile.collections);
    json!({
        "file": subject.name,
        "succeeded": subject.outcome.is_ok(),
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

pub fn folded(profile: &Profile) -> String {
    let mut lines = Vec::new();
    for stack in profile.stacks.iter().filter(|it| it.own.instructions > 0) {
        let chain = successors(Some(stack), |it| Some(&profile.stacks[it.caller?]));
        // The format has no quoting, so a semicolon in a name is written as its code.
        let names = chain.map(|it| it.predicate.replace(';', "\\u003B"));
        let mut names: Vec<_> = names.collect();
        names.reverse();
        lines.push(format!("{} {}\n", names.join(";"), stack.own.instructions));
    }
    lines.sort();
    lines.concat()
}

pub fn flamegraph(subject: &Subject) -> Result<Vec<u8>> {
    let mut options = flamegraph::Options::default();
    options.title = subject.name.clone();
    options.subtitle = has_inlined(&subject.profile).then(|| INLINED_NOTE.to_owned());
    options.count_name = "instructions".to_owned();
    options.name_type = "Predicate:".to_owned();
    options.deterministic = true;
    let (stacks, mut svg) = (folded(&subject.profile), Vec::new());
    flamegraph::from_lines(&mut options, stacks.lines(), &mut svg)?;
    Ok(svg)
}

/// `callgrind_annotate` strips its working directory from `fl=` but not from `cfl=`, and then takes
/// one predicate for two. A path that starts with `/./` is left alone in both.
fn callgrind_path(file: &str) -> String {
    let start = if file.starts_with('/') { "/." } else { "" };
    format!("{start}{}", file.replace('\n', " "))
}

pub fn callgrind(profile: &Profile) -> String {
    let numbers = |counts: &Counts| counts.named().map(|(_, count)| count).collect::<Vec<_>>();
    let joined = |numbers: &[u64]| {
        let texts: Vec<_> = numbers.iter().map(u64::to_string).collect();
        texts.join(" ")
    };
    let sources: HashMap<_, _> = (profile.predicates.iter())
        .filter_map(|it| Some((it.name.as_str(), it.source.as_ref()?)))
        .collect();
    let place = |name: &str| match sources.get(name) {
        Some(source) => (callgrind_path(&source.file), source.line),
        None => ("???".to_owned(), 0),
    };
    let events: Vec<_> = profile.totals.named().map(|(name, _)| name).collect();
    let mut lines = vec![
        "# callgrind format\nversion: 1\ncreator: minilog\npositions: line".to_owned(),
        format!("events: {}", events.join(" ")),
        format!("summary: {}", joined(&numbers(&profile.totals))),
    ];
    let mut clauses: HashMap<&str, Vec<_>> = HashMap::new();
    for clause in &profile.clauses {
        clauses.entry(&clause.predicate).or_default().push(clause);
    }
    let mut calls: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for arc in &profile.arcs {
        let ((own_file, line), (file, first_line)) = (place(&arc.caller), place(&arc.callee));
        let (callee, costs) = (&arc.callee, joined(&numbers(&arc.inclusive)));
        let calls_of_arc = calls.entry(&arc.caller).or_default();
        if file != own_file {
            calls_of_arc.push(format!("cfl={file}"));
        }
        calls_of_arc.push(format!(
            "cfn={callee}\ncalls={} {first_line}\n{line} {costs}",
            arc.calls
        ));
    }
    for predicate in &profile.predicates {
        let (file, line) = place(&predicate.name);
        lines.push(format!("\nfl={file}\nfn={}", predicate.name));
        // What belongs to no clause of this file goes on the predicate's first line.
        let mut rest = numbers(&predicate.own);
        for clause in clauses.remove(predicate.name.as_str()).unwrap_or_default() {
            if callgrind_path(&clause.source.file) == file {
                let own = numbers(&clause.own);
                rest.iter_mut()
                    .zip(&own)
                    .for_each(|(rest, own)| *rest -= own);
                lines.push(format!("{} {}", clause.source.line, joined(&own)));
            }
        }
        lines.push(format!("{line} {}", joined(&rest)));
        lines.extend(calls.remove(predicate.name.as_str()).unwrap_or_default());
    }
    // The goal may have no work of its own, but a reader sums inclusive costs from its calls.
    for (goal, calls) in calls {
        lines.push(format!("\nfl=???\nfn={goal}"));
        lines.extend(calls);
    }
    lines.join("\n") + "\n"
}
