//! A failed conversion, and the path to the field where it failed.

use crate::api::{Error, Term};
use std::fmt;

#[derive(Debug)]
pub struct Fault {
    cause: Cause,
    /// Innermost first: `.name` or `[index]`.
    path: Vec<String>,
}

#[derive(Debug)]
enum Cause {
    Error(Error),
    /// What a type's own code has said. It does not know the term.
    Message(String),
}

/// One step of a path.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Name(&'a str),
    Index(usize),
    Key(&'a Term),
}

impl Fault {
    /// Puts a step at the front of the path.
    pub fn inside(mut self, step: Step) -> Fault {
        self.path.push(match step {
            Step::Name(name) => format!(".{name}"),
            Step::Index(index) => format!("[{index}]"),
            Step::Key(key) => format!("[{key}]"),
        });
        self
    }

    /// Makes a bare message a domain error about the term that was being read.
    pub fn about(mut self, term: Term) -> Fault {
        if let Cause::Message(message) = self.cause {
            let error = Error::domain_error("valid_value", term);
            self.cause = Cause::Error(error.saying(message));
        }
        self
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        let (cause, path) = (Cause::Error(error), Vec::new());
        Fault { cause, path }
    }
}

/// The message is also in the term, as `context(_, Message)`, so that a program that catches it has the path.
impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        let message = fault.to_string();
        let formal = match &fault.cause {
            Cause::Error(error) => error.term().matches("error").map(|[formal, _]| formal),
            Cause::Message(_) => None,
        };
        let formal = formal.unwrap_or_else(|| Term::compound("representation_error", ["term"]));
        let context = Term::compound("context", (Term::var("_"), Term::string(&message)));
        Error::new(Term::compound("error", [formal, context])).saying(message)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !self.path.is_empty() {
            let path: String = self.path.iter().rev().map(String::as_str).collect();
            write!(f, "at {}: ", path.trim_start_matches('.'))?;
        }
        match &self.cause {
            Cause::Error(error) => error.fmt(f),
            Cause::Message(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Fault {}

impl serde::ser::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Fault {
        let (cause, path) = (Cause::Message(message.to_string()), Vec::new());
        Fault { cause, path }
    }
}

impl serde::de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Fault {
        serde::ser::Error::custom(message)
    }
}
