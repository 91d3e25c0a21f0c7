//! Places in a text, and what can be wrong there.

use super::chars;
use crate::term::{Template, Throw};
use std::fmt;

/// A place in a text. Lines and columns count from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// In bytes.
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

impl Default for Position {
    fn default() -> Position {
        Position {
            offset: 0,
            line: 1,
            column: 1,
        }
    }
}

impl Position {
    /// The place of a later `offset`, found by looking only at the text between.
    pub fn advanced(mut self, text: &str, offset: usize) -> Position {
        let mut passed = &text[self.offset..offset];
        if let Some(last) = passed.rfind('\n') {
            self.line += 1 + passed[..last].matches('\n').count();
            self.column = 1;
            passed = &passed[last + 1..];
        }
        self.column += passed.chars().count();
        self.offset = offset;
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    OperatorExpected,
    Dict,
    Rational,
    PriorityClash,
    BareOperator,
    TermExpected,
    UnexpectedFullStop,
    EndOfFile,
    FullStopExpected,
    /// This closing bracket is missing.
    Unclosed(char),
    /// This closing bracket has no partner.
    Unopened(char),
    ListTail,
    TooManyArguments,
    UnclosedComment,
    UnclosedQuote(char),
    NewlineInQuotes,
    ControlInQuotes(char),
    UnknownEscape(char),
    MalformedEscape,
    NoSuchCharacter,
    BackQuotes,
    IllegalNumber,
    FloatOverflow,
    IllegalCharacter(char),
}

impl SyntaxErrorKind {
    /// The argument of `syntax_error/1`.
    pub fn atom(self) -> &'static str {
        match self {
            Self::OperatorExpected | Self::Dict | Self::Rational => "operator_expected",
            Self::PriorityClash => "operator_clash",
            Self::BareOperator => "operator_balance",
            Self::TermExpected | Self::Unopened(_) => "cannot_start_term",
            Self::UnexpectedFullStop => "end_of_clause",
            Self::EndOfFile => "end_of_file",
            Self::FullStopExpected => "end_of_clause_expected",
            Self::Unclosed(_) => "unclosed_bracket",
            Self::ListTail => "list_rest",
            Self::TooManyArguments => "too_many_arguments",
            Self::UnclosedComment => "end_of_file_in_block_comment",
            Self::UnclosedQuote(_) => "end_of_file_in_quoted",
            Self::NewlineInQuotes => "newline_in_quoted",
            Self::UnknownEscape(_) | Self::MalformedEscape => "undefined_char_escape",
            Self::NoSuchCharacter => "illegal_character_code",
            Self::BackQuotes => "back_quoted_string",
            Self::IllegalNumber => "illegal_number",
            Self::FloatOverflow => "float_overflow",
            Self::ControlInQuotes(_) | Self::IllegalCharacter(_) => "illegal_character",
        }
    }
}

impl fmt::Display for SyntaxErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match *self {
            Self::OperatorExpected => "operator expected; is a comma or a full stop missing?",
            Self::Dict => {
                "this looks like a dict, and minilog has no dicts; or is a space missing?"
            }
            Self::Rational => "this is a rational number, and minilog has no rational numbers",
            Self::PriorityClash => "operator priority clash; add parentheses",
            Self::BareOperator => "an operator used as an operand needs parentheses",
            Self::TermExpected => "a term is expected here",
            Self::UnexpectedFullStop => "the clause ends where a term is expected",
            Self::EndOfFile => "unexpected end of file; is a full stop missing?",
            Self::FullStopExpected => "more text follows the term",
            Self::ListTail => "only one term can follow the `|` of a list",
            Self::TooManyArguments => "too many arguments",
            Self::UnclosedComment => "this comment is never closed by `*/`",
            Self::NewlineInQuotes => "the line ends inside quotes; close them, or write \\n",
            Self::MalformedEscape => "malformed escape sequence; write one as \\x41\\ or \\101\\",
            Self::NoSuchCharacter => "no Unicode character has this code",
            Self::BackQuotes => "back-quoted text is not a term in ISO Prolog",
            Self::IllegalNumber => "illegal number",
            Self::FloatOverflow => "this number is too large for a float",
            Self::Unclosed(c) => return write!(f, "a closing `{c}` is expected here"),
            Self::Unopened(c) => return write!(f, "this `{c}` closes no bracket"),
            Self::UnclosedQuote(c) => return write!(f, "this {c} is never closed"),
            Self::UnknownEscape(c) => {
                return write!(f, "unknown escape sequence \\{}", c.escape_debug());
            }
            Self::ControlInQuotes(c) => {
                return write!(
                    f,
                    "control character U+{:04X} in quotes; write an escape sequence",
                    u32::from(c)
                );
            }
            Self::IllegalCharacter(c) => return describe_character(c, f),
        })
    }
}

fn describe_character(c: char, f: &mut fmt::Formatter) -> fmt::Result {
    let code = u32::from(c);
    if chars::is_curly_quote(c) {
        write!(
            f,
            "curly quote {c} (U+{code:04X}); write a straight ' or \""
        )
    } else if chars::is_no_break_space(c) {
        write!(f, "no-break space (U+{code:04X}); write an ordinary space")
    } else if chars::is_dash(c) {
        write!(f, "typographic dash {c} (U+{code:04X}); write a plain -")
    } else if c == '\u{feff}' {
        write!(f, "byte-order mark (U+FEFF) inside the text; delete it")
    } else if c == '\x1b' {
        write!(
            f,
            "escape (U+001B), as in a terminal's colour codes; delete them"
        )
    } else if c.is_control() {
        write!(f, "control character U+{code:04X}; is this a text file?")
    } else if chars::is_visible(c) {
        write!(f, "the character {c} (U+{code:04X}) cannot start a token")
    } else {
        write!(f, "invisible character U+{code:04X}; delete it")
    }
}

/// An error before its line and column are worked out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault {
    pub kind: SyntaxErrorKind,
    pub offset: usize,
}

impl SyntaxErrorKind {
    #[cold]
    pub(super) fn at(self, offset: usize) -> Fault {
        Fault { kind: self, offset }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub position: Position,
    /// The offending line; of a very long one, the part around the error.
    pub excerpt: String,
    /// The error's column within `excerpt`, from 1.
    pub excerpt_column: usize,
}

/// How many characters of the line are kept on each side of an error.
const EXCERPT_REACH: usize = 160;

/// The line around an offset, fit to print, and the offset's column in that, from 1.
pub fn excerpt(text: &str, offset: usize) -> (String, usize) {
    let (before, after) = text.split_at(offset);
    let in_line = |c: &char| !matches!(c, '\n' | '\r');
    let before: Vec<char> = before
        .chars()
        .rev()
        .take(EXCERPT_REACH)
        .take_while(in_line)
        .collect();
    let after = after.chars().take(EXCERPT_REACH).take_while(in_line);
    // Control characters would act on the terminal that shows the message.
    let harmless = |c: char| {
        if c.is_control() && c != '\t' {
            char::REPLACEMENT_CHARACTER
        } else {
            c
        }
    };
    let column = before.len() + 1;
    let line = before.into_iter().rev().chain(after).map(harmless);
    (line.collect(), column)
}

/// A line that points at a column when it is printed under `excerpt`.
pub fn caret(excerpt: &str, column: usize) -> String {
    let before = excerpt.chars().take(column - 1);
    before
        .map(|c| if c == '\t' { c } else { ' ' })
        .chain(['^'])
        .collect()
}

impl SyntaxError {
    pub(super) fn new(kind: SyntaxErrorKind, text: &str, position: Position) -> SyntaxError {
        let (excerpt, excerpt_column) = excerpt(text, position.offset);
        SyntaxError {
            kind,
            position,
            excerpt,
            excerpt_column,
        }
    }

    /// The arguments of `error(syntax_error(Kind), position(Line, Column, Sentence, Excerpt))`.
    pub fn into_parts(self) -> [Template; 2] {
        let place = [
            Template::Integer(self.position.line as i64),
            Template::Integer(self.position.column as i64),
            Template::String(self.kind.to_string()),
            Template::String(self.excerpt),
        ];
        [
            Template::compound("syntax_error", [self.kind.atom().into()]),
            Template::compound("position", place),
        ]
    }

    /// A line that points at the error when it is printed under `excerpt`.
    pub fn caret(&self) -> String {
        caret(&self.excerpt, self.excerpt_column)
    }
}

/// `LINE:COLUMN: syntax error: ...`, then the line and a caret.
impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Position { line, column, .. } = self.position;
        write!(
            f,
            "{line}:{column}: syntax error: {}\n{}\n{}",
            self.kind,
            self.excerpt,
            self.caret()
        )
    }
}

impl From<SyntaxError> for Throw {
    fn from(error: SyntaxError) -> Throw {
        let [formal, context] = error.into_parts();
        Throw::error(formal).in_context(context)
    }
}
