//! The command line: one file for each subcommand.

mod bench;
#[cfg(feature = "foreign")]
mod c_header;
mod check;
mod compile;
mod disasm;
mod engine;
mod failure;
mod generate;
mod interpreter;
mod profile;
mod program;
mod prolog;
mod run;
mod script_options;
mod settings;
mod specialise;
mod target;
mod test;
mod toplevel;
mod trace;

use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use minilog::ErrorKind;

use crate::acol::native::RunError;

type Result<T, E = Box<dyn Error>> = std::result::Result<T, E>;

/// How a subcommand ends: with a status, or with an error to print.
type Outcome = Result<ExitCode>;

/// The status after an uncaught exception or an exceeded limit.
const UNCAUGHT: u8 = 2;

/// A small, fast Prolog engine, and a laboratory for interpreters written in Prolog.
///
/// Without a command: loads the files, runs the goals and starts the toplevel.
#[derive(Parser)]
#[command(name = "minilog", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "\
Examples:
  minilog family.pl
  minilog -g main -t halt script.pl
  minilog script.pl --verbose input.txt
  minilog run interp_facts.pl prime.acol V=1000003
  minilog bench --against swipl")]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    prolog: prolog::Arguments,
}

#[derive(Subcommand)]
enum Command {
    /// Run an Acol program on an interpreter written in Prolog
    Run(run::Arguments),
    /// Compile a program by specialising its interpreter, and print the result
    #[command(alias = "specialize")]
    Specialise(specialise::Arguments),
    /// Run the plunit tests of Prolog files
    Test(test::Arguments),
    /// Find the calls of undefined predicates in Prolog files, without running them
    Check(check::Arguments),
    /// Count exactly what a run does, or sample where its time goes
    Profile(profile::Arguments),
    /// Show every port or instruction of a run
    Trace(trace::Arguments),
    /// Print the code and indexes of a file's predicates
    Disasm(disasm::Arguments),
    /// List the engine's optimisations, which --set switches
    Settings(settings::Arguments),
    /// Time the interpreters, or any goals, and compare them
    Bench(bench::Arguments),
    /// Show an Acol program in the form that an interpreter runs
    Compile(compile::Arguments),
    /// Print a random Acol program
    Generate(generate::Arguments),
    /// Print SWI-Prolog.h, for compiling predicates written in C
    #[cfg(feature = "foreign")]
    CHeader,
}

pub fn main() -> ExitCode {
    let mut words: Vec<_> = std::env::args_os().collect();
    script_options::prefer_file_to_command(&mut words);
    // Building the parser is a quarter of the start-up, so it is built again only if a script has options.
    let plain = (!script_options::may_be_misread(&words)).then(|| Cli::try_parse_from(&words).ok());
    let cli = (plain.flatten())
        .unwrap_or_else(|| Cli::parse_from(script_options::set_apart(Cli::command(), words)));
    let outcome = match cli.command {
        None => prolog::run(&cli.prolog),
        Some(Command::Run(arguments)) => run::run(&arguments),
        Some(Command::Specialise(arguments)) => specialise::run(&arguments),
        Some(Command::Test(arguments)) => test::run(&arguments),
        Some(Command::Check(arguments)) => check::run(&arguments),
        Some(Command::Profile(arguments)) => profile::run(&arguments),
        Some(Command::Trace(arguments)) => trace::run(&arguments),
        Some(Command::Disasm(arguments)) => disasm::run(&arguments),
        Some(Command::Settings(arguments)) => settings::run(&arguments),
        Some(Command::Bench(arguments)) => bench::run(&arguments),
        Some(Command::Compile(arguments)) => compile::run(&arguments),
        Some(Command::Generate(arguments)) => generate::run(&arguments),
        #[cfg(feature = "foreign")]
        Some(Command::CHeader) => c_header::run(),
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
    let kind = error.downcast_ref().map(minilog::Error::kind);
    if let Some(ErrorKind::Halt(status)) = kind {
        // The system keeps only the low byte.
        return ExitCode::from(status as u8);
    }
    say(format_args!("error: {error:#}"));
    if kind.is_some() || error.is::<RunError>() {
        ExitCode::from(UNCAUGHT)
    } else {
        ExitCode::FAILURE
    }
}

/// Writes a line on standard error. A failure is ignored, as there is nowhere to report it.
fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
