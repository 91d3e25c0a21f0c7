//! A profile of either kind in the format of callgrind.

use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use minilog::observing::{Counts, Profile, Samples, Source};

/// A predicate's or a clause's own costs, one for each event.
struct Own<'a> {
    predicate: &'a str,
    source: Option<&'a Source>,
    costs: Vec<u64>,
}

struct Arc<'a> {
    caller: &'a str,
    callee: &'a str,
    calls: u64,
    costs: Vec<u64>,
}

pub struct Costs<'a> {
    events: Vec<&'static str>,
    totals: Vec<u64>,
    predicates: Vec<Own<'a>>,
    clauses: Vec<Own<'a>>,
    arcs: Vec<Arc<'a>>,
}

impl<'a> Costs<'a> {
    pub fn of_counts(profile: &'a Profile) -> Costs<'a> {
        let numbers = |counts: &Counts| counts.named().map(|(_, count)| count).collect();
        let own = |predicate: &'a String, source, counts| Own {
            predicate,
            source,
            costs: numbers(counts),
        };
        Costs {
            events: profile.totals.named().map(|(name, _)| name).collect(),
            totals: numbers(&profile.totals),
            predicates: (profile.predicates.iter())
                .map(|it| own(&it.name, it.source.as_ref(), &it.own))
                .collect(),
            clauses: (profile.clauses.iter())
                .map(|it| own(&it.predicate, Some(&it.source), &it.own))
                .collect(),
            arcs: Vec::from_iter(profile.arcs.iter().map(|it| Arc {
                caller: &it.caller,
                callee: &it.callee,
                calls: it.calls,
                costs: numbers(&it.inclusive),
            })),
        }
    }

    /// Samples do not count calls, but the format needs a number, so each arc has one.
    pub fn of_samples(samples: &'a Samples) -> Costs<'a> {
        let numbers = |time: Duration| vec![time.as_nanos() as u64];
        let own = |predicate: &'a String, source, time| Own {
            predicate,
            source,
            costs: numbers(time),
        };
        Costs {
            events: vec!["nanoseconds"],
            totals: numbers(samples.time),
            predicates: (samples.predicates.iter())
                .map(|it| own(&it.name, it.source.as_ref(), it.own))
                .collect(),
            clauses: (samples.clauses.iter())
                .map(|it| own(&it.predicate, Some(&it.source), it.own))
                .collect(),
            arcs: Vec::from_iter(samples.arcs.iter().map(|it| Arc {
                caller: &it.caller,
                callee: &it.callee,
                calls: 1,
                costs: numbers(it.inclusive),
            })),
        }
    }

    pub fn text(&self) -> String {
        let sources: HashMap<_, _> = (self.predicates.iter())
            .map(|it| (it.predicate, it.source))
            .collect();
        let place = |name: &str| place(sources.get(name).copied().flatten());
        let mut lines = vec![
            "# callgrind format\nversion: 1\ncreator: minilog\npositions: line".to_owned(),
            format!("events: {}", self.events.join(" ")),
            format!("summary: {}", joined(&self.totals)),
        ];
        let mut clauses: HashMap<&str, Vec<_>> = HashMap::new();
        for clause in &self.clauses {
            clauses.entry(clause.predicate).or_default().push(clause);
        }
        let mut calls: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for arc in &self.arcs {
            let ((own_file, line), (file, first_line)) = (place(arc.caller), place(arc.callee));
            let (callee, costs) = (arc.callee, joined(&arc.costs));
            let calls_of_arc = calls.entry(arc.caller).or_default();
            if file != own_file {
                calls_of_arc.push(format!("cfl={file}"));
            }
            calls_of_arc.push(format!(
                "cfn={callee}\ncalls={} {first_line}\n{line} {costs}",
                arc.calls
            ));
        }
        for Own {
            predicate, costs, ..
        } in &self.predicates
        {
            let (file, line) = place(predicate);
            lines.push(format!("\nfl={file}\nfn={predicate}"));
            // What belongs to no clause of this file goes on the predicate's first line.
            let mut rest = costs.clone();
            for clause in clauses.remove(predicate).unwrap_or_default() {
                let (own_file, line) = self::place(clause.source);
                if own_file == file {
                    (rest.iter_mut().zip(&clause.costs)).for_each(|(rest, own)| *rest -= own);
                    lines.push(format!("{line} {}", joined(&clause.costs)));
                }
            }
            lines.push(format!("{line} {}", joined(&rest)));
            lines.extend(calls.remove(predicate).unwrap_or_default());
        }
        // The goal may have no work of its own, but a reader sums inclusive costs from its calls.
        for (goal, calls) in calls {
            lines.push(format!("\nfl=???\nfn={goal}"));
            lines.extend(calls);
        }
        lines.join("\n") + "\n"
    }
}

fn joined(numbers: &[u64]) -> String {
    let texts: Vec<_> = numbers.iter().map(u64::to_string).collect();
    texts.join(" ")
}

fn place(source: Option<&Source>) -> (String, u32) {
    source.map_or(("???".to_owned(), 0), |it| {
        (callgrind_path(&it.file), it.line)
    })
}

/// `callgrind_annotate` strips its working directory from `fl=` but not from `cfl=`, and then takes
/// one predicate for two. A path that starts with `/./` is left alone in both.
fn callgrind_path(file: &str) -> String {
    let start = if file.starts_with('/') { "/." } else { "" };
    format!("{start}{}", file.replace('\n', " "))
}
