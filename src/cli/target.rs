//! What `profile` and `trace` watch: an Acol program on an interpreter, or a goal.

use std::io;
use std::path::{Path, PathBuf};

use minilog::{BigInt, Engine};

use super::engine::{EngineOptions, Goal};
use super::interpreter::Job;
use super::specialise::{Task, load_without_errors};
use super::{Result, program};

/// The part of the work that is profiled or traced.
pub type Run = Box<dyn FnOnce(&mut Engine) -> Result<()>>;

#[derive(clap::Args)]
pub struct Target {
    /// An Acol interpreter, or with -g any Prolog file
    #[arg(value_name = "FILE.pl")]
    pub file: PathBuf,

    /// The Acol program; acol_run/3 alone is watched
    #[arg(value_name = "PROGRAM.acol", required_unless_present = "goal")]
    program: Option<PathBuf>,

    /// Add or replace an input of the program
    #[arg(value_name = "NAME=INTEGER", value_parser = program::parse_input)]
    inputs: Vec<(String, BigInt)>,

    /// Watch this goal up to its first solution
    #[arg(
        short,
        long,
        value_name = "GOAL",
        conflicts_with = "program",
        allow_hyphen_values = true
    )]
    goal: Option<String>,

    /// Specialise the program or the goal first, and watch the residual program
    #[arg(long, alias = "specialize")]
    specialise: bool,
}

/// Parses the goal in advance, so that a syntax error gives a message and not an empty report.
pub fn prepare_goal(engine: &mut Engine, text: &str) -> Result<Run> {
    // Unlike `Goal::read`, this refuses text after the full stop.
    drop(engine.query(text)?);
    Ok(must_succeed(Goal::read(engine, text)?, text))
}

fn must_succeed(goal: Goal, text: &str) -> Run {
    let failure = format!("-g {text}: the goal failed");
    Box::new(move |engine| match goal.call(engine)? {
        true => Ok(()),
        false => Err(failure.into()),
    })
}

impl Target {
    /// Does all that comes before the part that is watched, with `file` as the Prolog file.
    /// The program writes to standard error, which leaves standard output to the report.
    pub fn prepare(&self, options: &EngineOptions, file: &Path) -> Result<(Engine, Run)> {
        let mut engine = options.builder().output(io::stderr()).build();
        let run: Run = match &self.goal {
            Some(goal) => {
                load_without_errors(&mut engine, file)?;
                if self.specialise {
                    let task = Task::of_goal(&mut engine, goal, &[])?;
                    must_succeed(Goal(task.specialise_aloud(&mut engine)?.code), goal)
                } else {
                    prepare_goal(&mut engine, goal)?
                }
            }
            None => {
                let job = Job {
                    interpreter: file.to_owned(),
                    program: self.program.clone().unwrap_or_default(),
                    inputs: self.inputs.clone(),
                };
                let prepared = match self.specialise {
                    true => job.specialise(&mut engine)?.prepared,
                    false => job.prepare(&mut engine)?,
                };
                Box::new(prepared.into_bare_run(&mut engine)?)
            }
        };
        Ok((engine, run))
    }
}
