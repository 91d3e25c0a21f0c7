//! What Tab completes: the name of a file where one is expected, and otherwise that of a predicate.

use std::cell::RefCell;

use minilog::Engine;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

/// The predicates whose argument is a source, which needs neither quotes nor `.pl`.
const LOADERS: &[&str] = &[
    "consult",
    "ensure_loaded",
    "load_files",
    "reconsult",
    "use_module",
];

pub struct Names<'a>(pub &'a RefCell<Engine>);

impl Names<'_> {
    fn predicates(&self, prefix: &str) -> minilog::Result<Vec<String>> {
        let mut engine = self.0.borrow_mut();
        let query = engine.query("'$toplevel_completions'(Prefix, Names)")?;
        let answer = query.bind("Prefix", prefix)?.first()?;
        answer.map_or(Ok(Vec::new()), |answer| answer.get("Names"))
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The offset of a quote that is still open at the end of the text.
fn open_quote(text: &str) -> Option<usize> {
    let (mut open, mut characters) = (None, text.char_indices());
    while let Some((at, c)) = characters.next() {
        match (open, c) {
            (None, '\'') if text[..at].ends_with('0') => drop(characters.next()),
            (None, '\'' | '"') => open = Some((at, c)),
            (Some(_), '\\') => drop(characters.next()),
            (Some((_, quote)), _) if c == quote => open = None,
            _ => {}
        }
    }
    open.map(|(at, _)| at)
}

/// The paths that start with a text. A folder's ends in a slash.
fn paths(start: &str) -> Vec<Pair> {
    // In single quotes the completer takes the text as it is, and escapes nothing.
    let quoted = format!("'{start}");
    let found = FilenameCompleter::new().complete_path(&quoted, quoted.len());
    found.map_or_default(|(_, paths)| paths)
}

/// Whether a source is expected after this text: in a list that is the query, or as a loader's argument.
fn expects_source(before: &str) -> bool {
    let is_in_list = |c| is_in_name(c) || " ,/.'".contains(c);
    let list = before.trim_end_matches(is_in_list).strip_suffix('[');
    let outer = list.unwrap_or(before).trim();
    match outer.strip_suffix('(') {
        Some(call) => LOADERS.contains(&&call[call.trim_end_matches(is_in_name).len()..]),
        None => list.is_some() && outer.is_empty(),
    }
}

/// The folders and the Prolog files that can be named without quotes.
fn sources(start: &str) -> Vec<Pair> {
    let is_bare = |part: &str| part.starts_with(char::is_lowercase) && part.chars().all(is_in_name);
    let source = |path: Pair| {
        let (full, is_folder) = (&path.replacement, path.replacement.ends_with('/'));
        let name = match is_folder {
            true => full,
            false => full.strip_suffix(".pl")?,
        };
        name.split_terminator('/').all(is_bare).then(|| Pair {
            replacement: name.to_owned(),
            display: path.display.clone(),
        })
    };
    paths(start).into_iter().filter_map(source).collect()
}

impl Completer for Names<'_> {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..cursor];
        if let Some(at) = open_quote(typed) {
            let quote = &typed[at..=at];
            let escaped = |path: Pair| Pair {
                replacement: (path.replacement.replace('\\', "\\\\"))
                    .replace(quote, &format!("\\{quote}")),
                ..path
            };
            return Ok((
                at + 1,
                paths(&typed[at + 1..]).into_iter().map(escaped).collect(),
            ));
        }
        let before_path = typed.trim_end_matches(|c| is_in_name(c) || c == '/');
        if expects_source(before_path) {
            return Ok((before_path.len(), sources(&typed[before_path.len()..])));
        }
        let start = typed.trim_end_matches(is_in_name).len();
        let names = match &typed[start..] {
            "" => Vec::new(),
            prefix => self.predicates(prefix).unwrap_or_default(),
        };
        let pair = |name: String| Pair {
            display: name.clone(),
            replacement: name,
        };
        Ok((start, names.into_iter().map(pair).collect()))
    }
}

impl Hinter for Names<'_> {
    type Hint = String;
}

impl Highlighter for Names<'_> {}

impl Validator for Names<'_> {}

impl Helper for Names<'_> {}
