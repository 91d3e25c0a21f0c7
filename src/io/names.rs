//! File names as text: their parts, and wildcards. Only [`expand`] looks at the disk.

use std::path::{Path, is_separator};

/// The most patterns that the braces of one pattern may stand for.
const MAX_ALTERNATIVES: usize = 10_000;

/// Drops separators from the end, unless the name is nothing else.
fn trimmed(name: &str) -> &str {
    match name.trim_end_matches(is_separator) {
        "" => &name[..name.len().min(1)],
        trimmed => trimmed,
    }
}

pub fn base_name(name: &str) -> &str {
    let name = trimmed(name);
    match name.rsplit_once(is_separator) {
        Some((_, base)) if !base.is_empty() => base,
        _ => name,
    }
}

pub fn directory_name(name: &str) -> &str {
    let name = trimmed(name);
    name.rfind(is_separator)
        .map_or(".", |at| trimmed(&name[..=at]))
}

/// The name before the last dot of its base name, and the extension after it.
pub fn split_extension(name: &str) -> (&str, &str) {
    name.rsplit_once('.')
        .filter(|(_, extension)| !extension.contains(is_separator))
        .unwrap_or((name, ""))
}

pub fn has_wildcards(pattern: &str) -> bool {
    pattern.contains(['*', '?', '[', '{'])
}

/// The files that match `*`, `?`, `[a-z]` and `{a,b}` in a pattern, sorted, and relative to
/// `directory` if the pattern is. `None` if the braces stand for too many patterns.
pub fn expand(directory: &Path, pattern: &str) -> Option<Vec<String>> {
    let mut found = Vec::new();
    for pattern in alternatives(pattern)? {
        let mut names = vec![String::new()];
        for segment in pattern.split_inclusive(is_separator) {
            names = names
                .iter()
                .flat_map(|prefix| extensions_of(directory, prefix, segment))
                .collect();
        }
        names.retain(|name| directory.join(name).symlink_metadata().is_ok());
        found.append(&mut names);
    }
    found.sort();
    found.dedup();
    Some(found)
}

/// `prefix` followed by each name that one segment, with its separator, stands for.
fn extensions_of(directory: &Path, prefix: &str, segment: &str) -> Vec<String> {
    if !has_wildcards(segment) {
        return vec![format!("{prefix}{segment}")];
    }
    let (pattern, separator) = segment.split_at(segment.trim_end_matches(is_separator).len());
    // An unreadable directory holds no matches.
    let entries = directory.join(prefix).read_dir().into_iter().flatten();
    entries
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .filter(|name| pattern.starts_with('.') || !name.starts_with('.'))
        .filter(|name| matches(pattern, name))
        .map(|name| format!("{prefix}{name}{separator}"))
        .collect()
}

/// Spells out the braces, innermost first.
fn alternatives(pattern: &str) -> Option<Vec<String>> {
    let (mut waiting, mut done) = (vec![pattern.to_owned()], Vec::new());
    while let Some(pattern) = waiting.pop() {
        let braces = pattern
            .rsplit_once('{')
            .and_then(|(before, rest)| Some((before, rest.split_once('}')?)));
        let Some((before, (choices, after))) = braces else {
            done.push(pattern);
            continue;
        };
        for choice in choices.split(',') {
            waiting.push(format!("{before}{choice}{after}"));
            if waiting.len() + done.len() > MAX_ALTERNATIVES {
                return None;
            }
        }
    }
    Some(done)
}

fn matches(mut pattern: &str, mut name: &str) -> bool {
    // On a mismatch, it is enough to backtrack to the most recent `*`.
    let mut last_star = None;
    loop {
        if let Some(rest) = pattern.strip_prefix('*') {
            pattern = rest;
            last_star = Some((rest, name.chars()));
            continue;
        }
        let Some(character) = name.chars().next() else {
            return pattern.is_empty();
        };
        if let Some(rest) = match_one(pattern, character) {
            (pattern, name) = (rest, &name[character.len_utf8()..]);
        } else if let Some((after_star, untaken)) = &mut last_star {
            untaken.next();
            (pattern, name) = (after_star, untaken.as_str());
        } else {
            return false;
        }
    }
}

/// The rest of the pattern, if its first element matches `character`.
fn match_one(pattern: &str, character: char) -> Option<&str> {
    let class = pattern.strip_prefix('[');
    let Some((class, rest)) = class.and_then(|class| class.split_once(']')) else {
        return pattern.strip_prefix(['?', character]);
    };
    let members: Vec<char> = class.chars().collect();
    let mut members = members.as_slice();
    while let [low, '-', high, more @ ..] | [low @ high, more @ ..] = members {
        if (*low..=*high).contains(&character) {
            return Some(rest);
        }
        members = more;
    }
    None
}
