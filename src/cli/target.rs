//! What `profile` and `trace` watch: an Acol program on an interpreter, or a goal.

use std::io;
use std::path::{Path, PathBuf};

use minilog::{BigInt, Engine};

use super::engine::{self, EngineOptions, Goal};
use super::interpreter::Job;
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
}

/// Parses the goal in advance, so that a syntax error gives a message and not an empty report.
pub fn prepare_goal(engine: &mut Engine, text: &str) -> Result<Run> {
    // Unlike `Goal::read`, this refuses text after the full stop.
    drop(engine.query(text)?);
    let (goal, failure) = (
        Goal::read(engine, text)?,
        format!("-g {text}: the goal failed"),
    );
    Ok(Box::new(move |engine| match goal.call(engine)? {
        true => Ok(()),
        false => Err(failure.into()),
    }))
}

impl Target {
    /// Does all that comes before the part that is watched, with `file` as the Prolog file.
    /// The program writes to standard error, which leaves standard output to the report.
    pub fn prepare(&self, options: &EngineOptions, file: &Path) -> Result<(Engine, Run)> {
        let mut engine = options.builder().output(io::stderr()).build();
        let run: Run = match &self.goal {
            Some(goal) => {
                if engine::load(&mut engine, file)?.errors > 0 {
                    return Err(format!("{} has errors, so nothing was run", file.display()).into());
                }
                prepare_goal(&mut engine, goal)?
            }
            None => {
                let job = Job {
                    interpreter: file.to_owned(),
                    program: self.program.clone().unwrap_or_default(),
                    inputs: self.inputs.clone(),
                };
                Box::new(job.prepare(&mut engine)?.into_bare_run(&mut engine)?)
            }
        };
        Ok((engine, run))
    }
}
