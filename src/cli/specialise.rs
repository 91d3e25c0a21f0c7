//! `minilog specialise`, and the option `--specialise` of other commands.
//!
//! The work is done by `library(specialise)`, through `prolog_src/acol/specialise_job.pl`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use minilog::{BigInt, Engine, ErrorKind, Term};

use super::engine::{self, EngineOptions};
use super::interpreter::Job;
use super::run::with_progress;
use super::{Outcome, Result, program, say};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  minilog specialise interp_facts.pl prime.acol
  minilog specialise matcher.pl -g 'match(star(char(a)), Text)'")]
pub struct Arguments {
    /// An Acol interpreter, or with -g any Prolog file
    #[arg(value_name = "FILE.pl")]
    file: PathBuf,

    /// The Acol program; the values of its inputs stay unknown
    #[arg(value_name = "PROGRAM.acol", required_unless_present = "goal")]
    program: Option<PathBuf>,

    /// Add or replace an input, which the printed main/0 passes
    #[arg(value_name = "NAME=INTEGER", value_parser = program::parse_input)]
    inputs: Vec<(String, BigInt)>,

    /// Specialise this goal: what is bound is known, and its variables are not
    #[arg(short, long, value_name = "GOAL")]
    #[arg(conflicts_with = "program", allow_hyphen_values = true)]
    goal: Option<String>,

    /// With -g, take this dynamic predicate as it is now
    #[arg(long, value_name = "NAME/ARITY", requires = "goal")]
    constant: Vec<String>,

    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut engine = arguments.engine.builder().output(io::stderr()).build();
    let file = &arguments.file;
    let task = match &arguments.goal {
        Some(goal) => {
            load_without_errors(&mut engine, file)?;
            Task::of_goal(&mut engine, goal, &arguments.constant)?
        }
        None => {
            let job = Job {
                interpreter: file.clone(),
                program: arguments.program.clone().unwrap_or_default(),
                inputs: arguments.inputs.clone(),
            };
            let (interpreter, program) = job.load(&mut engine)?;
            let name = job.program.file_stem().unwrap_or_default();
            interpreter.task(&mut engine, &program, &name.to_string_lossy())?
        }
    };
    let file = Term::atom(file.to_string_lossy());
    let printed = with_progress(&mut engine, |engine| {
        call(engine, "listing", &[&task.0, &file])
    })?;
    let (text, notes): (String, Vec<String>) = printed.get()?;
    io::stdout().write_all(text.as_bytes())?;
    show_notes(&notes);
    Ok(ExitCode::SUCCESS)
}

pub fn load_without_errors(engine: &mut Engine, file: &Path) -> Result<()> {
    match engine::load(engine, file)?.errors {
        0 => Ok(()),
        _ => Err(format!("{} has errors, so nothing was run", file.display()).into()),
    }
}

/// Something to specialise, as `specialise_job.pl` describes it.
pub struct Task(Term);

/// A specialised program, installed in its engine.
pub struct Residual {
    /// For a goal, the goal to call. For an Acol program, the code for `specialise_job:run/3`.
    pub code: Term,
    /// As `MODULE:NAME/ARITY`.
    pub predicates: Vec<String>,
    /// What was left to the interpreter, and why.
    pub notes: Vec<String>,
}

impl Task {
    pub fn of_goal(engine: &mut Engine, text: &str, constants: &[String]) -> Result<Task> {
        // Unlike the reading in Prolog, this refuses text after the full stop.
        drop(engine.query(text)?);
        let constants = Term::list(constants.iter().map(Term::atom));
        Ok(Task(Term::compound("goal", [Term::atom(text), constants])))
    }

    /// `prepare` gives the code and the inputs. The tables that it fills count as constant.
    pub fn of_acol(
        engine: &mut Engine,
        module: &str,
        name: &str,
        prepare: impl FnOnce(&mut Engine) -> Result<(Term, Term)>,
    ) -> Result<Task> {
        let tables = call(engine, "tables", &[])?;
        let (code, inputs) = prepare(engine)?;
        let parts = [Term::atom(module), Term::atom(name), code, inputs, tables];
        Ok(Task(Term::compound("acol", parts)))
    }

    pub fn specialise(&self, engine: &mut Engine) -> Result<Residual> {
        let [code, predicates, notes] = call(engine, "residual", &[&self.0])?.unpack("residual")?;
        Ok(Residual {
            code,
            predicates: predicates.get()?,
            notes: notes.get()?,
        })
    }

    /// As a command does it: showing progress, and then the notes.
    pub fn specialise_aloud(&self, engine: &mut Engine) -> Result<Residual> {
        let residual = with_progress(engine, |engine| self.specialise(engine))?;
        show_notes(&residual.notes);
        Ok(residual)
    }
}

fn show_notes(notes: &[String]) {
    for note in notes {
        say(format_args!("note: {note}"));
    }
}

/// Calls a predicate of `specialise_job.pl`, and gives its last argument.
fn call(engine: &mut Engine, name: &str, inputs: &[&Term]) -> Result<Term> {
    if engine.predicate("specialise_job", "tables", 1).is_err() {
        engine.consult_named("specialise_job.pl", JOB)?;
    }
    let predicate = engine.predicate("specialise_job", name, inputs.len() + 1)?;
    let result = engine.scope(|scope| {
        let inputs = inputs.iter().map(|&input| scope.put(input));
        let inputs = inputs.collect::<minilog::Result<Vec<_>>>()?;
        let output = scope.var();
        let solved = scope.apply(predicate, &inputs, output)?;
        solved.then(|| scope.get(output)).transpose()
    });
    let result = match result {
        // The lines after the first would point into the specialiser.
        Err(error) if error.kind() == ErrorKind::Exception => {
            return Err(error.to_string().lines().next().unwrap_or_default().into());
        }
        result => result?,
    };
    Ok(result.ok_or("the specialiser failed")?)
}

const JOB: &str = include_str!("../../prolog_src/acol/specialise_job.pl");
