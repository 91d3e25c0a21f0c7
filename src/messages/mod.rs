//! What the engine tells its user: errors, warnings, and the sentences for exceptions.

mod diagnostic;
mod errors;
mod failures;
mod frames;
mod memory;
mod suggestions;
#[cfg(test)]
mod tests;
mod unsupported;

pub use diagnostic::{Diagnostic, Severity};
pub use errors::{describe, shown, unknown_procedure};
pub use failures::explain;
pub use frames::{Frame, Frames, pointing_at};

use crate::machine::{Machine, Outcome};
use crate::term::{Stored, Throw};

/// The most diagnostics that one call of `collect_diagnostics` keeps.
const MOST_KEPT: usize = 1000;
/// The most text that one collection keeps, in bytes.
const MOST_KEPT_BYTES: usize = 1 << 20;

#[derive(Default)]
struct Reports {
    errors: usize,
    /// An error has named a place in a file, as those of a load do.
    has_load_error: bool,
    /// The open collections, outermost first.
    collections: Vec<Collection>,
}

impl crate::machine::State for Reports {}

#[derive(Default)]
struct Collection {
    kept: Vec<Diagnostic>,
    bytes: usize,
    left_out: usize,
    /// An error is among those left out.
    lost_error: bool,
}

impl Collection {
    fn add(&mut self, diagnostic: Diagnostic) {
        if self.kept.len() < MOST_KEPT && self.bytes < MOST_KEPT_BYTES {
            self.bytes += diagnostic.message.len();
            self.kept.push(diagnostic);
        } else {
            self.left_out += 1;
            self.lost_error |= diagnostic.severity == Severity::Error;
        }
    }

    fn finish(mut self) -> Vec<Diagnostic> {
        if self.left_out > 0 {
            let severity = if self.lost_error {
                Severity::Error
            } else {
                Severity::Warning
            };
            let message = format!("{} more messages are left out", self.left_out);
            self.kept.push(Diagnostic::new(severity, message));
        }
        self.kept
    }
}

impl Machine {
    /// Prints a diagnostic on `user_error`, or keeps it for the innermost open collection.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let reports = self.state::<Reports>();
        if diagnostic.severity == Severity::Error {
            reports.errors += 1;
            reports.has_load_error |= diagnostic.file.is_some();
        }
        if let Some(collection) = reports.collections.last_mut() {
            return collection.add(diagnostic);
        }
        // A failure to print has nowhere to be reported; closing the stream raises it again.
        let (output, error) = (self.streams.user_output(), self.streams.user_error());
        let _ = self.streams.flush(output);
        let _ = self.streams.write(error, &format!("{diagnostic}\n"));
        let _ = self.streams.flush(error);
    }

    /// Keeps diagnostics, unprinted, until the matching [`take_diagnostics`](Self::take_diagnostics).
    pub fn collect_diagnostics(&mut self) {
        self.state::<Reports>()
            .collections
            .push(Collection::default());
    }

    /// Ends the innermost collection. If it overflowed, the last diagnostic says so.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let collection = self.state::<Reports>().collections.pop();
        collection.unwrap_or_default().finish()
    }

    /// Whether loading a file has reported an error.
    pub fn has_load_error(&mut self) -> bool {
        self.state::<Reports>().has_load_error
    }

    /// How many errors have been reported since the engine was made.
    pub fn errors_reported(&mut self) -> usize {
        self.state::<Reports>().errors
    }
}

/// Where a ball was thrown, if it has only just left a query.
pub fn frames_of_uncaught(m: &mut Machine, ball: &Stored) -> Frames {
    let backtrace = m.take_backtrace_in_flight(ball);
    backtrace.map_or_default(|it| Frames::of(m, &it))
}

/// Reports a call to an undefined predicate under the flag `unknown(warning)`.
pub fn warn_unknown(m: &mut Machine, error: Throw) -> Outcome {
    let ball = m.ball_of(error)?;
    let ball = m.heap.load(&ball);
    let message = describe(m, ball);
    m.report(Diagnostic::warning(message));
    Ok(true)
}
