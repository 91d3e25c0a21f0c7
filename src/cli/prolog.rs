//! `minilog` without a command: load files, run goals, and go on to the toplevel.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Subcommand;
use minilog::{Engine, ErrorKind};

use super::engine::{self, EngineOptions, Goal};
use super::failure::FailureOptions;
use super::{Command, Outcome, Result, UNCAUGHT, say, toplevel};

#[derive(clap::Args)]
pub struct Arguments {
    /// Files to load. Later words that are no Prolog files go to the program, as does all from
    /// an unknown option on, and all after `--`
    #[arg(value_name = "FILE.pl")]
    words: Vec<PathBuf>,

    /// Load a file without starting its initialization(Goal, main)
    #[arg(short = 'l', value_name = "FILE")]
    libraries: Vec<PathBuf>,

    /// Load a file, as naming it first does
    #[arg(short = 's', value_name = "FILE")]
    scripts: Vec<PathBuf>,

    /// Set the flag optimise, as in SWI-Prolog; arithmetic is compiled with or without it
    #[arg(short = 'O', overrides_with = "optimise")]
    optimise: bool,

    /// Run a goal after loading; stop with status 1 if it fails, and 2 if it throws
    #[arg(short, long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    goals: Vec<String>,

    /// Run this goal in place of the toplevel; `-t halt` just exits
    #[arg(short, value_name = "GOAL", overrides_with = "toplevel")]
    toplevel: Option<String>,

    /// Print no banner and no informational messages
    #[arg(short, long, overrides_with = "quiet")]
    quiet: bool,

    /// Arguments for the program, which finds them in the flag argv
    #[arg(value_name = "ARGS", last = true)]
    program_arguments: Vec<OsString>,

    #[command(flatten)]
    failures: FailureOptions,

    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (files, words) = split_files(arguments)?;
    let files: Vec<_> = arguments.scripts.iter().chain(files).collect();
    let mut engine = arguments.failures.engine(&arguments.engine);
    engine.leak_on_drop();
    let words = words.iter().map(|word| word.as_os_str());
    let words = words.chain(arguments.program_arguments.iter().map(OsString::as_os_str));
    let argv: Vec<String> = words.map(|word| word.to_string_lossy().into()).collect();
    if !argv.is_empty() {
        let query = engine.query("set_prolog_flag(argv, Argv)")?;
        query.bind("Argv", argv)?.first()?;
    }
    if arguments.quiet {
        engine.query("set_prolog_flag(verbose, silent)")?.first()?;
    }
    if arguments.optimise {
        engine.query("set_prolog_flag(optimise, true)")?.first()?;
    }
    for file in arguments.libraries.iter().chain(files.iter().copied()) {
        engine::load(&mut engine, file)?;
    }
    for goal in &arguments.goals {
        if let Some(status) = attempt(&mut engine, arguments, "-g", goal)? {
            engine::run_halt_hooks(&mut engine)?;
            return Ok(status);
        }
    }
    if !files.is_empty() {
        let run_main = |engine: &mut Engine| engine.query("'$run_main'")?.first();
        let (ending, note) = arguments.failures.watch(&mut engine, run_main);
        // The program itself may halt with any status, so nothing is offered.
        if arguments.failures.explain_failure {
            note.into_iter().for_each(say);
        }
        ending?;
    }
    let Some(goal) = arguments.toplevel.as_ref().filter(|goal| *goal != "prolog") else {
        return toplevel::run(engine, arguments.quiet);
    };
    let status = match attempt(&mut engine, arguments, "-t", goal)? {
        None => attempt(&mut engine, arguments, "-t", "halt")?,
        status => status,
    };
    engine::run_halt_hooks(&mut engine)?;
    Ok(status.unwrap_or(ExitCode::SUCCESS))
}

/// Separates the files to load from the words for the program.
fn split_files(arguments: &Arguments) -> Result<(&[PathBuf], &[PathBuf])> {
    let words = &arguments.words[..];
    let prolog_files = |words: &[PathBuf]| words.iter().take_while(|word| is_prolog(word)).count();
    let ([first, rest @ ..], []) = (words, &arguments.scripts[..]) else {
        return Ok(words.split_at(prolog_files(words)));
    };
    if let Some(name) = first.to_str()
        && Command::has_subcommand(name)
        && !first.is_file()
        && !first.with_extension("pl").is_file()
    {
        return Err(format!("put the command first: `minilog {name} [OPTIONS]...`").into());
    }
    Ok(words.split_at(1 + prolog_files(rest)))
}

pub fn is_prolog(file: &Path) -> bool {
    let extension = file.extension().unwrap_or_default();
    ["pl", "plt", "pro", "prolog"]
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}

/// Runs a goal once. If it does not succeed, says so and gives the status to exit with.
fn attempt(
    engine: &mut Engine,
    arguments: &Arguments,
    flag: &str,
    goal: &str,
) -> Result<Option<ExitCode>> {
    let (solved, note) = match Goal::read(engine, goal) {
        Ok(goal) => arguments.failures.watch(engine, |engine| goal.call(engine)),
        Err(error) => (Err(error), None),
    };
    match solved {
        Ok(true) => Ok(None),
        Ok(false) => {
            say(format_args!("warning: {flag} {goal}: the goal failed"));
            note.into_iter().for_each(say);
            Ok(Some(ExitCode::FAILURE))
        }
        Err(error) if matches!(error.kind(), ErrorKind::Halt(_)) => Err(error.into()),
        Err(error) => {
            say(format_args!("error: {flag} {goal}: {error:#}"));
            Ok(Some(ExitCode::from(UNCAUGHT)))
        }
    }
}
