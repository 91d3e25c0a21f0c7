//! `docs/json.md` describes every field of the JSON outputs, and no other.

use crate::cli::{SORTING, output};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

const MANUAL: &str = include_str!("../../docs/json.md");

/// A heading of the manual in lower case, and a path in the table under it.
type Field = (String, String);

/// Each field with the text of its type.
static DOCUMENTED: LazyLock<BTreeMap<Field, &str>> = LazyLock::new(|| {
    let (mut fields, mut heading) = (BTreeMap::new(), String::new());
    for line in MANUAL.lines() {
        if line.starts_with('#') {
            heading = line.trim_start_matches(['#', ' ']).to_lowercase();
        } else if let Some((path, rest)) = line
            .strip_prefix("| `")
            .and_then(|it| it.split_once("` | "))
        {
            let (kind, _meaning) = rest.split_once(" | ").unwrap();
            fields.insert((heading.clone(), path.to_owned()), kind);
        }
    }
    fields
});

/// Adds the fields in `value` to `found`. A type that links to a heading continues in that table.
fn collect(value: &Value, heading: &str, prefix: &str, found: &mut BTreeSet<Field>) {
    for item in value.as_array().into_iter().flatten() {
        collect(item, heading, prefix, found);
    }
    for (name, inner) in value.as_object().into_iter().flatten() {
        let field = (heading.to_owned(), format!("{prefix}{name}"));
        let kind = DOCUMENTED.get(&field).copied().unwrap_or_default();
        if let Some((table, _)) = kind.strip_prefix('[').and_then(|it| it.split_once(']')) {
            collect(inner, table, "", found);
        } else if !kind.starts_with("map") {
            collect(inner, heading, &format!("{}.", field.1), found);
        }
        found.insert(field);
    }
}

#[test]
fn the_manual_has_exactly_the_fields_that_are_written() {
    let mut found = BTreeSet::new();
    for (heading, command) in [
        (
            "bench",
            "bench --interpreters ast --programs prime --scale 0.00001 --runs 2 --paper",
        ),
        ("profile", "profile test.pl -g colour(C) --vs test.pl"),
        (
            "sampled profile",
            &format!("profile test.pl -g {SORTING} --sample --vs test.pl"),
        ),
        ("port", "trace test.pl -g colour(C)"),
        (
            "instruction",
            "trace test.pl -g colour(C) --level instructions",
        ),
    ] {
        let text = output(&format!("{command} --format json"));
        for value in serde_json::Deserializer::from_str(&text).into_iter() {
            collect(&value.unwrap(), heading, "", &mut found);
        }
    }
    let documented: BTreeSet<_> = DOCUMENTED.keys().cloned().collect();
    let missing: Vec<_> = found.difference(&documented).collect();
    assert!(missing.is_empty(), "not in the manual: {missing:?}");
    let stale: Vec<_> = documented.difference(&found).collect();
    assert!(stale.is_empty(), "never written: {stale:?}");
}
