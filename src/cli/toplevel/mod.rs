//! The toplevel's loop. `prolog_src/system/toplevel.pl` solves each query and writes its answers.

mod completion;
mod terminal;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use minilog::{Engine, ErrorKind, Term};

use super::engine::run_halt_hooks;
use super::{Outcome, Result, say};

pub fn run(mut engine: Engine, quiet: bool) -> Outcome {
    pause_debugger(&mut engine);
    if io::stdin().is_terminal() {
        if !quiet {
            let version = env!("CARGO_PKG_VERSION");
            say(format_args!(
                "minilog {version}. Press ; for more answers, Tab to complete and Ctrl-D to leave."
            ));
        }
        terminal::converse(engine)?;
    } else {
        answer_piped(&mut engine)?;
        run_halt_hooks(&mut engine)?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Hides the toplevel's own calls, until the next query's goal starts.
fn pause_debugger(engine: &mut Engine) {
    let mut pause = || engine.query("'$pause_debugger'")?.first();
    // A Ctrl-C that came just after the query ended interrupts this call, so try twice.
    let _ = pause().or_else(|_| pause());
}

/// Answers one query, and tells whether the input goes on.
fn answer(engine: &mut Engine, source: Term) -> Result<bool> {
    let query = engine.query_term(Term::compound("$toplevel_query", [source]))?;
    let outcome = query.first();
    pause_debugger(engine);
    let error = match outcome {
        Ok(answer) => return Ok(answer.is_some()),
        Err(error) if matches!(error.kind(), ErrorKind::Halt(_)) => return Err(error.into()),
        Err(error) => error,
    };
    if is_output_lost(engine, &error) {
        return Err(error.into());
    }
    // Ends any unfinished line. If this hits a limit too, the query's own error is the one to report.
    let _ = engine.query("format(user_output, '~N', [])")?.first();
    match error.kind() {
        ErrorKind::Interrupted => {
            let _ = engine.query("system:notrace")?.first();
            say("\n% interrupted");
        }
        _ => say(format_args!("error: {error:#}")),
    }
    Ok(true)
}

/// Goes on after a syntax error, but stops at any other error in reading. That may have consumed
/// no input, so retrying could loop forever.
fn answer_piped(engine: &mut Engine) -> Result<()> {
    loop {
        let read = engine.query("read_term(user_input, Query, [variable_names(Names)])")?;
        match read.first() {
            Ok(None) => return Ok(()),
            Ok(Some(read)) => {
                let parts: [Term; 2] = [read.get("Query")?, read.get("Names")?];
                // Tested in Rust, since a limit could stop `toplevel.pl` before its own test.
                if parts[0] == Term::atom("end_of_file") {
                    return Ok(());
                }
                answer(engine, Term::compound("piped", parts))?;
            }
            Err(error) if is_syntax_error(&error) => say(format_args!("error: {error}")),
            Err(error) => return Err(error.into()),
        }
    }
}

fn is_syntax_error(error: &minilog::Error) -> bool {
    let parts = error.term().unpack("error");
    parts.is_ok_and(|[formal, _]| formal.unpack::<1>("syntax_error").is_ok())
}

/// Whether the error is a failed write to where the answers go.
fn is_output_lost(engine: &mut Engine, error: &minilog::Error) -> bool {
    let goal = "Ball = error(io_error(_, Stream), _), stream_property(Stream, alias(user_output))";
    let query = engine.query(goal);
    let answer = query.and_then(|query| query.bind("Ball", error.term().clone())?.first());
    matches!(answer, Ok(Some(_)))
}
