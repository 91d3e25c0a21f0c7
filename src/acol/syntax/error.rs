//! Syntax errors that point into the source.

use std::fmt;

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 80;

/// Displays as `LINE:COLUMN: syntax error: CAUSE`, then the line with a caret under the fault.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    pub cause: String,
    before: String,
    after: String,
}

impl SyntaxError {
    pub(super) fn new(source: &str, offset: usize, cause: impl Into<String>) -> Self {
        let (head, tail) = source.split_at(offset);
        let line_ends = head.matches(['\n', '\r']).count() - head.matches("\r\n").count();
        let before = head.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = tail.split(['\n', '\r']).next().unwrap_or_default();
        Self {
            line: line_ends + 1,
            column: before.chars().count() + 1,
            cause: cause.into(),
            before: excerpt(before.chars().rev()).chars().rev().collect(),
            after: excerpt(after.chars()),
        }
    }
}

/// The first characters, without any that would command a terminal.
fn excerpt(mut chars: impl Iterator<Item = char>) -> String {
    let printable = |c: char| match c {
        '\t' => c,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    let mut text: String = chars.by_ref().take(CONTEXT).map(printable).collect();
    if chars.next().is_some() {
        text.push_str("...");
    }
    text
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        // Tabs are kept, so that the caret lines up whatever their width.
        let blank = |c| if c == '\t' { c } else { ' ' };
        let padding: String = self.before.chars().map(blank).collect();
        writeln!(
            f,
            "{}:{}: syntax error: {}",
            self.line, self.column, self.cause
        )?;
        write!(f, "    {}{}\n    {padding}^", self.before, self.after)
    }
}

impl std::error::Error for SyntaxError {}
