//! `minilog disasm`: the code and indexes of a file's predicates.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::Outcome;
use super::engine::{self, EngineOptions};
use super::interpreter::Job;
use super::specialise::Task;
use super::target::prepare_goal;

#[derive(clap::Args)]
#[command(group(clap::ArgGroup::new("subject").args(["program", "goal"]).multiple(true)))]
#[command(
    after_help = "An instruction marked + is fused to the one above: they take one dispatch."
)]
pub struct Arguments {
    /// The file to load
    #[arg(value_name = "FILE.pl")]
    file: PathBuf,

    /// Only this predicate; the arity may be left out, and MODULE: put in front
    #[arg(value_name = "NAME/ARITY")]
    predicate: Option<String>,

    /// First prepare this program on the interpreter in FILE.pl, which may fill its tables
    #[arg(long, value_name = "PROGRAM.acol")]
    program: Option<PathBuf>,

    /// First run this goal
    #[arg(short, long, value_name = "GOAL", allow_hyphen_values = true)]
    goal: Option<String>,

    /// Specialise the program, or else the goal, and show the residual program
    #[arg(long, alias = "specialize", requires = "subject")]
    specialise: bool,

    /// Show the machine code that the JIT makes while the goal or the program runs
    #[arg(long)]
    machine: bool,

    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut engine = arguments.engine.builder().output(io::stderr()).build();
    let (mut load_errors, mut residual) = (0, None);
    match &arguments.program {
        None => load_errors = engine::load(&mut engine, &arguments.file)?.errors,
        Some(program) => {
            let job = Job {
                interpreter: arguments.file.clone(),
                program: program.clone(),
                inputs: Vec::new(),
            };
            let prepared = if arguments.specialise {
                let specialised = job.specialise(&mut engine)?;
                residual = Some(specialised.predicates);
                specialised.prepared
            } else {
                job.prepare(&mut engine)?
            };
            if arguments.machine {
                prepared.run(&mut engine)?;
            }
        }
    }
    match &arguments.goal {
        Some(goal) if arguments.specialise && residual.is_none() => {
            let task = Task::of_goal(&mut engine, goal, &[])?;
            residual = Some(task.specialise_aloud(&mut engine)?.predicates);
        }
        Some(goal) => prepare_goal(&mut engine, goal)?(&mut engine)?,
        None => {}
    }
    let predicate = arguments.predicate.as_deref();
    let mut list = |predicate: Option<&str>| match arguments.machine {
        true => engine.disassemble_machine_code(predicate),
        false => engine.disassemble(predicate),
    };
    let listing = match residual.filter(|names| predicate.is_none() && !names.is_empty()) {
        Some(names) => {
            let each = names.iter().map(|name| list(Some(name)));
            Some(each.flatten().collect::<Vec<_>>().join("\n"))
        }
        None => list(predicate),
    };
    let listing = listing.filter(|text| !text.is_empty()).ok_or_else(|| {
        let file = arguments.file.display();
        let subject = predicate.map_or(String::new(), |name| format!(" for {name}"));
        match arguments.machine {
            false => format!("{file} has no clauses{subject}"),
            true => format!(
                "{file} has no machine code{subject}: the JIT compiles only what runs often. \
                 Run it with -g GOAL or --program, and add --set jit=always if the run is short"
            ),
        }
    })?;
    io::stdout().write_all(listing.as_bytes())?;
    Ok(ExitCode::from(u8::from(load_errors > 0)))
}
