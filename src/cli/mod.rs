//! The command line: one file for each subcommand.

mod bench;
mod generate;

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// How a subcommand ends: with a status, or with an error to print.
type Outcome = Result<ExitCode, Box<dyn Error>>;

/// A small, fast Prolog engine, and a laboratory for interpreters written in Prolog.
#[derive(Parser)]
#[command(name = "minilog", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print a random Acol program
    Generate(generate::Arguments),
}

pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Generate(arguments) => generate::run(&arguments),
    };
    outcome.unwrap_or_else(|error| report(&*error))
}

fn report(error: &(dyn Error + 'static)) -> ExitCode {
    // A reader that closes the pipe, as `head` does, has all it wants.
    if error
        .downcast_ref::<io::Error>()
        .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    // If standard error is closed too, the status is all that is left to say.
    let _ = writeln!(io::stderr(), "error: {error}");
    ExitCode::FAILURE
}
