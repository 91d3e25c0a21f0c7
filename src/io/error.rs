//! Operating-system errors as Prolog errors.

use super::StreamId;
use crate::term::{Template, Throw};
use std::io::{self, ErrorKind};

/// The system's words for an error, without its number.
pub(super) fn describe(error: &io::Error) -> String {
    let mut message = error.to_string();
    message.truncate(message.find(" (os error").unwrap_or(message.len()));
    message
}

/// Gives an error the context `context(_, Message)`.
pub(super) fn explained(error: Throw, message: impl Into<Template>) -> Throw {
    error.in_context(Template::compound(
        "context",
        [Template::Var, message.into()],
    ))
}

/// `io_error(Action, Stream)`.
#[cold]
pub(super) fn stream_error(action: &'static str, stream: StreamId, error: &io::Error) -> Throw {
    let formal = Template::compound("io_error", [action.into(), stream.into()]);
    explained(Throw::error(formal), describe(error))
}

/// The error for failing to do `action` to `culprit`, which names a `kind` of file.
#[cold]
pub fn file_error(
    action: &'static str,
    kind: &'static str,
    culprit: impl Into<Template>,
    error: &io::Error,
) -> Throw {
    /// `ENFILE` and `EMFILE` on Unix, for which `ErrorKind` has no name.
    const TOO_MANY_OPEN_FILES: [Option<i32>; 2] = [Some(23), Some(24)];
    let throw = match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Throw::existence(kind, culprit),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Throw::resource("disk_space"),
        _ if cfg!(unix) && TOO_MANY_OPEN_FILES.contains(&error.raw_os_error()) => {
            Throw::resource("max_files")
        }
        _ => Throw::permission(action, kind, culprit),
    };
    explained(throw, describe(error))
}
