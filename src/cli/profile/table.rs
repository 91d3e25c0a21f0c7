//! A profile for people to read.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use indicatif::HumanCount;
use minilog::observing::{Profile, Source};

use super::Subject;

/// The exact profile speaks up when built-ins and the collector take this share of its time, and this long.
/// Counting slows instructions down several times, so their share of an ordinary run is much larger.
const NOTABLE: (f64, Duration) = (0.1, Duration::from_millis(5));

/// Numbers to the right in their columns, and then a label of any length.
pub struct Row(pub Vec<String>, pub String);

pub fn table(
    title: &str,
    columns: &[&str],
    rows: impl Iterator<Item = Row>,
    most: usize,
) -> String {
    let mut rows: Vec<_> = rows.collect();
    if rows.is_empty() {
        return String::new();
    }
    let omitted = rows.len().saturating_sub(most);
    rows.truncate(most);
    if !columns.is_empty() {
        let header = columns.iter().map(|&column| column.to_owned());
        rows.insert(0, Row(header.collect(), String::new()));
    }
    let width = |column: usize| rows.iter().map(|row| row.0[column].chars().count()).max();
    let widths: Vec<_> = (0..rows[0].0.len()).filter_map(width).collect();
    let mut text = format!("{title}\n");
    for Row(cells, label) in &rows {
        let cells = cells.iter().zip(&widths);
        let cells: Vec<_> = cells
            .map(|(cell, width)| format!("{cell:>width$}"))
            .collect();
        text += format!("  {}  {label}", cells.join("  ")).trim_end();
        text += "\n";
    }
    if omitted > 0 {
        text += &format!("  ... and {omitted} more; see --top\n");
    }
    text + "\n"
}

pub fn number(count: u64) -> String {
    HumanCount(count).to_string()
}

pub fn share(part: u64, whole: u64) -> String {
    format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64)
}

fn placed(name: &str, source: Option<&Source>) -> String {
    source.map_or(name.to_owned(), |source| format!("{name} ({source})"))
}

fn totals(profile: &Profile) -> impl Iterator<Item = (String, u64)> {
    let collections = profile.collections;
    let of_collector = [
        ("minor collections", collections.minor),
        ("major collections", collections.major),
        ("words kept by collections", collections.words_kept),
    ];
    let all = profile.totals.named().chain(of_collector);
    all.map(|(name, count)| (name.replace('_', " "), count))
}

fn times(profile: &Profile) -> String {
    let (all, collecting) = (profile.time, profile.collections.time);
    let (all, collecting) = (all.as_secs_f64(), collecting.as_secs_f64());
    format!("{all:.6} s under the profiler, {collecting:.6} s of it collecting")
}

fn uncounted_note(profile: &Profile) -> String {
    let uncounted: Duration = profile.uncounted.iter().map(|it| it.1).sum();
    let share = uncounted.div_duration_f64(profile.time);
    if uncounted < NOTABLE.1 || share < NOTABLE.0 {
        return String::new();
    }
    let largest = profile.uncounted.iter().take(3).map(|it| it.0.as_str());
    format!(
        "  About {:.0}% of it went to work that these counts cannot see, chiefly {}; --sample measures that.\n",
        100.0 * share,
        Vec::from_iter(largest).join(", ")
    )
}

/// Names the predicates, since their rows may be among those left out.
fn interpreted_note(profiles: &[&Profile]) -> String {
    let predicates = profiles.iter().flat_map(|profile| &profile.predicates);
    let interpreted = predicates.filter(|it| it.interpreted_clauses > 0);
    let names: BTreeSet<_> = interpreted.map(|it| it.name.as_str()).collect();
    if names.is_empty() {
        return String::new();
    }
    let names = Vec::from_iter(names).join(", ");
    format!(
        "  Clauses of {names} are interpreted: too large for the compiler or the memory limit.\n\n"
    )
}

pub fn single(profile: &Profile, most: usize) -> String {
    let all = profile.totals.instructions;
    let totals = totals(profile).map(|(name, count)| Row(vec![number(count)], name));
    let left = profile.left_choice_points.iter().map(|it| {
        let callee = placed(&it.callee, it.callee_source.as_ref());
        let caller = placed(&it.caller, it.caller_source.as_ref());
        let through = it.through.as_ref().map(|name| format!(" through {name}"));
        Row(
            vec![number(it.count)],
            format!(
                "{callee}, called by {caller}{}",
                through.unwrap_or_default()
            ),
        )
    });
    let predicates = profile.predicates.iter().map(|it| {
        let cells = vec![
            number(it.own.inferences),
            number(it.own.instructions),
            share(it.own.instructions, all),
            number(it.inclusive.instructions),
            share(it.inclusive.instructions, all),
            number(it.own.choice_points),
            number(it.own.heap_words),
        ];
        let mark = if it.inlined_calls > 0 {
            " (inlined)"
        } else {
            ""
        };
        let interpreted = match it.interpreted_clauses {
            0 => String::new(),
            1 => " (1 clause interpreted)".to_owned(),
            count => format!(" ({count} clauses interpreted)"),
        };
        Row(cells, format!("{}{mark}{interpreted}", it.name))
    });
    let clauses = profile.clauses.iter().map(|it| {
        let cells = vec![
            number(it.entries),
            number(it.own.instructions),
            share(it.own.instructions, all),
            number(it.own.choice_points),
            number(it.own.heap_words),
        ];
        let mark = if it.is_interpreted {
            " (interpreted)"
        } else {
            ""
        };
        Row(cells, format!("{}  {}{mark}", it.source, it.head))
    });
    let counted = |name: String, count| Row(vec![number(count), share(count, all)], name);
    let opcodes = (profile.opcodes.iter()).map(|&(name, count)| counted(name.to_owned(), count));
    let pairs = (profile.pairs.iter()).map(|(names, count)| counted(names.join(", "), *count));
    let by_predicate = ["calls", "self", "", "inclusive", "", "choices", "heap"];
    let by_clause = ["entries", "self", "", "choices", "heap"];
    [
        table("Totals", &[], totals, usize::MAX),
        table("Calls that left a choice point", &[], left, most),
        table("Instructions by predicate", &by_predicate, predicates, most),
        interpreted_note(&[profile]),
        table("Instructions by clause", &by_clause, clauses, most),
        table("Instructions by opcode", &[], opcodes, most),
        table("Instructions by adjacent pair", &[], pairs, most),
        format!("Times, which vary\n  {}\n", times(profile)),
        uncounted_note(profile),
    ]
    .concat()
}

/// A row for each name that either side has, largest difference first.
pub fn differences(
    sides: [Vec<(String, u64)>; 2],
    number: fn(u64) -> String,
) -> impl Iterator<Item = Row> {
    let mut by_name: BTreeMap<String, [u64; 2]> = BTreeMap::new();
    for (side, counts) in sides.into_iter().enumerate() {
        for (name, count) in counts {
            by_name.entry(name).or_default()[side] += count;
        }
    }
    let mut rows: Vec<_> = by_name.into_iter().collect();
    rows.sort_by_key(|&(_, [first, second])| Reverse(first.abs_diff(second)));
    rows.into_iter().map(move |(name, [first, second])| {
        let sign = match second.cmp(&first) {
            std::cmp::Ordering::Less => "-",
            std::cmp::Ordering::Equal => "",
            std::cmp::Ordering::Greater => "+",
        };
        let difference = format!("{sign}{}", number(first.abs_diff(second)));
        let ratio =
            (first > 0 && second > 0).then(|| format!("{:.2}", second as f64 / first as f64));
        let cells = vec![
            number(first),
            number(second),
            difference,
            ratio.unwrap_or_default(),
        ];
        Row(cells, name)
    })
}

pub fn comparison(subjects: [&Subject<Profile>; 2], most: usize) -> String {
    let columns = [&subjects[0].name, &subjects[1].name, "difference", "ratio"];
    let compare = |title, most, counts: fn(&Profile) -> Vec<(String, u64)>| {
        let rows = differences(subjects.map(|subject| counts(&subject.profile)), number);
        table(title, &columns, rows, most)
    };
    let mut text = [
        compare("Totals", usize::MAX, |profile| totals(profile).collect()),
        compare("Choice points left by calls", most, |profile| {
            let all = profile.left_choice_points.iter();
            all.map(|it| (placed(&it.callee, it.callee_source.as_ref()), it.count))
                .collect()
        }),
        compare("Own instructions by predicate", most, |profile| {
            let all = profile.predicates.iter();
            all.map(|it| (it.name.clone(), it.own.instructions))
                .collect()
        }),
        interpreted_note(&subjects.map(|subject| &subject.profile)),
        compare("Instructions by opcode", most, |profile| {
            let all = profile.opcodes.iter();
            all.map(|&(name, count)| (name.to_owned(), count)).collect()
        }),
        "Times, which vary\n".to_owned(),
    ]
    .concat();
    for subject in subjects {
        text += &format!("  {}: {}\n", subject.name, times(&subject.profile));
        text += &uncounted_note(&subject.profile);
    }
    text
}
