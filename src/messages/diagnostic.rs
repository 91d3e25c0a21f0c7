//! A message for the user, and the place that it is about.

use std::fmt;

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// Something was not done: a clause was not added, or a directive raised an exception.
    Error,
    /// Something was done that may not be what was meant.
    Warning,
    /// Nothing is wrong.
    Information,
}

/// An error, a warning or a remark, displayed as `file:line:column: error: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How serious it is.
    pub severity: Severity,
    /// The file, or the name given to a text that was loaded.
    pub file: Option<String>,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The column, from 1, in characters.
    pub column: Option<usize>,
    /// What happened. It may have several lines, and has no final newline.
    pub message: String,
}

impl Diagnostic {
    /// A diagnostic that is about no place.
    pub fn new(severity: Severity, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity,
            file: None,
            line: None,
            column: None,
            message: message.into(),
        }
    }

    /// An error that is about no place.
    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message)
    }

    /// A warning that is about no place.
    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message)
    }

    /// The same diagnostic, about a line of a file.
    #[must_use]
    pub fn at(mut self, file: impl Into<String>, line: usize) -> Diagnostic {
        (self.file, self.line) = (Some(file.into()), Some(line));
        self
    }

    /// The same diagnostic, about a column of its line.
    #[must_use]
    pub fn at_column(mut self, column: usize) -> Diagnostic {
        self.column = Some(column);
        self
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Information => "note",
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}:")?;
        }
        for number in [self.line, self.column].into_iter().flatten() {
            write!(f, "{number}:")?;
        }
        if self.file.is_some() || self.line.is_some() || self.column.is_some() {
            f.write_str(" ")?;
        }
        write!(f, "{}: {}", self.severity, self.message)
    }
}
