//! The toplevel's loop. `prolog_src/system/toplevel.pl` solves each query and writes its answers.

mod terminal;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use minilog::{Engine, ErrorKind, Term};

use super::{Outcome, Result, say};

pub fn run(mut engine: Engine, quiet: bool) -> Outcome {
    if io::stdin().is_terminal() {
        if !quiet {
            let version = env!("CARGO_PKG_VERSION");
            say(format_args!(
                "minilog {version}. Press ; for more answers, Tab to complete and Ctrl-D to leave."
            ));
        }
        terminal::converse(engine)?;
    } else {
        while answer(&mut engine, Term::atom("piped"))? {}
    }
    Ok(ExitCode::SUCCESS)
}

/// Answers one query, and tells whether the input goes on.
fn answer(engine: &mut Engine, source: Term) -> Result<bool> {
    let query = engine.query_term(Term::compound("$toplevel_query", [source]))?;
    let error = match query.first() {
        Ok(answer) => return Ok(answer.is_some()),
        Err(error) if is_fatal(&error) => return Err(error.into()),
        Err(error) => error,
    };
    // Should this meet a limit too, the first error is still the one to tell.
    let _ = engine.query("format(user_output, '~N', [])")?.first();
    match error.kind() {
        ErrorKind::Interrupted => say("\n% interrupted"),
        _ => say(format_args!("error: {error}")),
    }
    Ok(true)
}

/// A halt, or a standard input that cannot be read: trying again would never end.
fn is_fatal(error: &minilog::Error) -> bool {
    let io_error = (error.term().unpack("error")).and_then(|[formal, _]| formal.unpack("io_error"));
    let is_input = |stream: &Term| stream.to_string().contains("user_input");
    matches!(error.kind(), ErrorKind::Halt(_))
        || io_error.is_ok_and(|[_, stream]| is_input(&stream))
}
