//! `minilog test`: the plunit tests of some files.

use std::path::PathBuf;
use std::process::ExitCode;

use minilog::ErrorKind;

use super::engine::{self, EngineOptions};
use super::failure::FailureOptions;
use super::{Outcome, Result, say};

/// The summary is printed from Prolog, where `~N` can end a line that a test left unfinished.
const RUN_ALL: &str = "
    use_module(library(plunit), []),
    plunit:run_all(Explain, Passed, Failed),
    format(user_output, '~N~d passed, ~d failed~n', [Passed, Failed])";

#[derive(clap::Args)]
pub struct Arguments {
    /// The files to load; every unit that they define or load is run
    #[arg(value_name = "FILE.pl", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    failures: FailureOptions,

    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    match all_pass(arguments) {
        Ok(true) => Ok(ExitCode::SUCCESS),
        Ok(false) => Ok(ExitCode::FAILURE),
        Err(error) => match error.downcast_ref().map(minilog::Error::kind) {
            Some(ErrorKind::Halt(_)) => Err("the program halted before the tests ended".into()),
            _ => Err(error),
        },
    }
}

fn all_pass(arguments: &Arguments) -> Result<bool> {
    let mut engine = arguments.failures.engine(&arguments.engine);
    let mut load_errors = 0;
    for file in &arguments.files {
        load_errors += engine::load(&mut engine, file)?.errors;
    }
    if load_errors > 0 {
        say("error: the files did not load cleanly, so tests may be missing");
    }
    let query = engine.query(RUN_ALL)?;
    let counts = query
        .bind("Explain", arguments.failures.explain_failure)?
        .first()?;
    let failed: u64 = counts.ok_or("the tests could not be run")?.get("Failed")?;
    Ok(failed == 0 && load_errors == 0)
}
