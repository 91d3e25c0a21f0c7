//! The one error type, and its passage to and from the machine's exceptions.

use super::transfer::{Variables, export, import};
use super::{IntoTerm, Term, View};
use crate::machine::Machine;
use crate::messages::{Diagnostic, Frame, Frames, describe, frames_of_uncaught};
use crate::term::{Abort, Atom, Template, Throw, ThrowKind};
use std::any::Any;
use std::fmt;

/// The result of anything that an engine does.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A Prolog exception, or another reason why a run stopped. The engine stays usable.
///
/// `{}` displays its message, and `{:#}` adds the lines that say where it was thrown.
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    term: Term,
    /// Without one, the term is described when the error is displayed.
    message: Option<String>,
    diagnostics: Vec<Diagnostic>,
    frames: Frames,
}

/// Why a run stopped. `catch/3` can only intercept an [`Exception`](ErrorKind::Exception).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A term was thrown. Syntax errors, failed conversions and exhausted memory are of this kind.
    Exception,
    /// The program called `halt/1` with this status.
    Halt(i32),
    /// [`InterruptHandle::interrupt`](crate::InterruptHandle::interrupt) was called.
    Interrupted,
    /// The time set by [`Builder::timeout`](crate::Builder::timeout) ran out.
    Timeout,
    /// The budget set by [`Builder::max_inferences`](crate::Builder::max_inferences) ran out.
    InferenceLimit,
    /// A Rust predicate panicked.
    Panic,
}

/// The text of the panic that is stopping the run.
#[derive(Default)]
struct PanicText(String);

impl crate::machine::State for PanicText {}

impl Error {
    /// The exception that `throw(Ball)` raises.
    #[cold]
    pub fn new(ball: impl IntoTerm) -> Error {
        Error(Box::new(Details {
            kind: ErrorKind::Exception,
            term: ball.into_term(),
            message: None,
            diagnostics: Vec::new(),
            frames: Frames::default(),
        }))
    }

    /// `error(type_error(Expected, Culprit), _)`, or an instantiation error for a variable.
    #[cold]
    pub fn type_error(expected: &str, culprit: impl IntoTerm) -> Error {
        let culprit = culprit.into_term();
        if culprit.is_var() {
            return Error::formal("instantiation_error", [""; 0]);
        }
        Error::formal("type_error", [Term::atom(expected), culprit])
    }

    /// `error(domain_error(Domain, Culprit), _)`.
    #[cold]
    pub fn domain_error(domain: &str, culprit: impl IntoTerm) -> Error {
        Error::formal("domain_error", [Term::atom(domain), culprit.into_term()])
    }

    /// Why the run stopped.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The term that was thrown. For the other kinds it is `unwind(Reason)`.
    pub fn term(&self) -> &Term {
        &self.0.term
    }

    /// The errors and warnings of the consult that this error ended.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// The predicate that threw the exception, and then its callers. Of a library, only the
    /// predicate that the program called has a frame.
    ///
    /// ```
    /// let mut engine = minilog::Engine::new();
    /// engine.consult_named("half.pl", "half(X, Y) :-\n    Y is X / 2.")?;
    /// let error = engine.query("half(a, Y)")?.first().unwrap_err();
    /// assert_eq!(error.frames()[0].to_string(), "half/2 at half.pl:2");
    /// assert_eq!(error.frames()[0].text(), Some("Y is X / 2."));
    /// # Ok::<(), minilog::Error>(())
    /// ```
    pub fn frames(&self) -> &[Frame] {
        &self.0.frames.list
    }

    pub(super) fn with_diagnostics(mut self, diagnostics: Vec<Diagnostic>) -> Error {
        self.0.diagnostics = diagnostics;
        self
    }

    /// `error(name(args...), _)`.
    #[cold]
    pub(super) fn formal(name: &str, args: impl IntoIterator<Item: IntoTerm>) -> Error {
        Error::new(Term::compound(
            "error",
            [Term::compound(name, args), Term::var("_")],
        ))
    }

    pub(super) fn saying(mut self, message: String) -> Error {
        self.0.message = Some(message);
        self
    }

    /// Call it before anything backtracks, as the exception may point into the heap.
    #[cold]
    pub(crate) fn from_throw(m: &mut Machine, throw: Throw) -> Error {
        let abort = match m.ball_of(throw) {
            Ok(ball) => {
                let mark = m.heap.mark();
                let copy = m.heap.load(&ball);
                let message = describe(m, copy);
                m.heap.discard(mark);
                let mut error = Error::new(export(&ball, &m.atoms, ball.root())).saying(message);
                error.0.frames = frames_of_uncaught(m, &ball);
                return error;
            }
            Err(abort) => abort,
        };
        let (kind, reason, message) = match abort {
            Abort::Halt(status) => (
                ErrorKind::Halt(status),
                Term::compound("halt", [status]),
                format!("the program halted with status {status}"),
            ),
            Abort::Interrupted => (
                ErrorKind::Interrupted,
                Term::atom("interrupted"),
                "interrupted".to_owned(),
            ),
            Abort::Deadline => (
                ErrorKind::Timeout,
                Term::atom("timeout"),
                "the time limit was exceeded".to_owned(),
            ),
            Abort::InferenceBudget => (
                ErrorKind::InferenceLimit,
                Term::atom("inference_limit"),
                "the inference limit was exceeded".to_owned(),
            ),
            Abort::HostPanic => {
                let PanicText(text) = m.state();
                let reason = Term::compound("panic", [Term::string(&*text)]);
                let message = format!("a Rust predicate panicked: {text}");
                (ErrorKind::Panic, reason, message)
            }
        };
        let mut error = Error::new(Term::compound("unwind", [reason])).saying(message);
        error.0.kind = kind;
        error
    }

    /// The exception that a Rust predicate raises by returning this error.
    #[cold]
    pub(super) fn into_throw(self, m: &mut Machine) -> Throw {
        let abort = match self.kind() {
            ErrorKind::Halt(status) => Abort::Halt(status),
            ErrorKind::Interrupted => Abort::Interrupted,
            ErrorKind::Timeout => Abort::Deadline,
            ErrorKind::InferenceLimit => Abort::InferenceBudget,
            ErrorKind::Panic => Abort::HostPanic,
            ErrorKind::Exception if self.term().is_var() => return Throw::instantiation(),
            ErrorKind::Exception => {
                let ball = import(m, self.term(), &mut Variables::default());
                let running = m.program[m.native(m.running_native()).predicate].functor;
                let name = m.atoms.intern("context");
                return match m.heap.matches(ball, Atom::ERROR) {
                    Some([formal, context]) => {
                        let message = match m.heap.matches(context, name) {
                            Some([place, message]) if place.is_var() => message.into(),
                            None if context.is_var() => Template::Var,
                            _ => return ThrowKind::Ball(ball).into(),
                        };
                        let place = Template::compound("context", [running.into(), message]);
                        Throw::error(formal).in_context(place)
                    }
                    None => ThrowKind::Ball(ball).into(),
                };
            }
        };
        abort.into()
    }
}

/// Stops the run because the host's code panicked.
#[cold]
pub(super) fn panicked(m: &mut Machine, payload: &(dyn Any + Send)) -> Throw {
    let text = (payload.downcast_ref::<&str>().copied())
        .or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    *m.state() = PanicText(text.unwrap_or("no message").to_owned());
    Abort::HostPanic.into()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(message) = &self.0.message {
            f.write_str(message)?;
            return match f.alternate() {
                true => self.0.frames.fmt(f),
                false => Ok(()),
            };
        }
        let Some([formal, _]) = self.term().matches("error") else {
            return self.term().fmt(f);
        };
        match formal.view() {
            View::Atom("instantiation_error") => f.write_str("expected a value, found a variable"),
            View::Compound("type_error" | "domain_error", args) if args.len() == 2 => {
                write!(f, "expected {}, found {}", plain(&args[0]), args[1])
            }
            View::Compound("representation_error", args) => {
                write!(f, "the value does not fit {}", plain(&args[0]))
            }
            _ => formal.fmt(f),
        }
    }
}

/// An atom without its quotes.
fn plain(term: &Term) -> String {
    term.get().unwrap_or_else(|_| term.to_string())
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl std::error::Error for Error {}
