//! What to measure: the command line's choice, checked before anything runs.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::paper;
use crate::acol::syntax::Program;
use crate::acol::{files, samples};
use crate::cli::engine::{self, EngineOptions};
use crate::cli::interpreter::Interpreter;
use crate::cli::{Result, program};

/// The share of the paper's work with which the whole experiment takes about two minutes.
const DEFAULT_SCALE: f64 = 0.01;
const MAX_SCALE: f64 = 1000.0;

/// The built-in interpreters that the paper's table lacks.
const OTHER_INTERPRETERS: [(&str, &str); 2] = [
    ("interp_host_assoc.pl", "C-Interface w/ assoc"),
    ("interp_native.pl", "Native"),
];

#[derive(clap::Args)]
pub struct Selection {
    /// Your interpreters, as more rows, and your programs; with -g, the files to load
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Compare goals in place of Acol interpreters; the first is the baseline
    #[arg(short, long = "goal", value_name = "GOAL", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["interpreters", "programs", "scale", "full"])]
    goals: Vec<String>,

    /// Run the goals on this version too, in engines of its own, in place of the last FILE
    #[arg(long, value_name = "OTHER.pl", requires_all = ["goals", "files"])]
    vs: Vec<PathBuf>,

    /// Only these, such as ast,facts,mine.pl [default: all eight]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    interpreters: Vec<PathBuf>,

    /// Only these, such as prime,fib,mine.acol [default: the paper's six]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    programs: Vec<PathBuf>,

    /// The share of the paper's work that the built-in programs do
    #[arg(long, value_name = "SHARE", default_value_t = DEFAULT_SCALE, value_parser = parse_scale)]
    scale: f64,

    /// Run at the paper's size, which takes hours
    #[arg(long, conflicts_with = "scale")]
    full: bool,

    /// Add a specialised row for each interpreter in pure Prolog, or each goal; only its run is timed
    #[arg(long, alias = "specialize")]
    specialise: bool,
}

fn parse_scale(text: &str) -> Result<f64, String> {
    let scale = text.parse().ok();
    (scale.filter(|&scale| scale > 0.0 && scale <= MAX_SCALE))
        .ok_or_else(|| format!("expected a number above 0 and up to {MAX_SCALE}, such as 0.1"))
}

pub struct Plan {
    /// One round, in the order of the table.
    pub trials: Vec<Trial>,
    pub scale: Option<f64>,
    pub baseline: String,
}

/// One row of the table.
pub struct Trial {
    pub benchmark: String,
    pub subject: String,
    pub work: Work,
    pub is_specialised: bool,
}

#[derive(Clone)]
pub enum Work {
    Acol(PathBuf, Rc<Program>),
    Goal(Vec<PathBuf>, String),
}

impl Plan {
    /// Loads every file once, so that its faults and warnings show at the start, and only there.
    pub fn new(selection: &Selection, options: &EngineOptions) -> Result<Plan> {
        let mut plan = if selection.goals.is_empty() {
            Plan::of_interpreters(selection, options)
        } else if selection.vs.is_empty() {
            Plan::of_goals(selection, options)
        } else {
            Plan::of_versions(selection, options)
        }?;
        if selection.specialise {
            plan.add_specialised_rows();
        }
        Ok(plan)
    }

    /// They follow the other rows of their benchmark.
    fn add_specialised_rows(&mut self) {
        let mut rest = std::mem::take(&mut self.trials).into_iter().peekable();
        let mut waiting = Vec::new();
        while let Some(trial) = rest.next() {
            if !matches!(&trial.work, Work::Acol(file, _) if files::needs_rust(file)) {
                waiting.push(Trial {
                    benchmark: trial.benchmark.clone(),
                    subject: format!("{}, specialised", trial.subject),
                    work: trial.work.clone(),
                    is_specialised: true,
                });
            }
            let is_last = (rest.peek()).is_none_or(|next| next.benchmark != trial.benchmark);
            self.trials.push(trial);
            if is_last {
                self.trials.append(&mut waiting);
            }
        }
    }

    /// Each goal is a benchmark, and each version of the program a subject.
    fn of_versions(selection: &Selection, options: &EngineOptions) -> Result<Plan> {
        let (first, shared) = (selection.files.split_last()).ok_or("--vs needs a first file")?;
        let versions = distinct([first].into_iter().chain(&selection.vs));
        if versions.len() == 1 {
            return Err(format!("--vs: {} is on both sides", text(first)).into());
        }
        let files = |version: &PathBuf| [shared, std::slice::from_ref(version)].concat();
        for version in &versions {
            check_files(&files(version), options)?;
        }
        let mut trials = Vec::new();
        for goal in distinct(&selection.goals) {
            trials.extend(versions.iter().map(|version| Trial {
                benchmark: goal.clone(),
                subject: text(version),
                work: Work::Goal(files(version), goal.clone()),
                is_specialised: false,
            }));
        }
        Ok(Plan {
            trials,
            scale: None,
            baseline: text(first),
        })
    }

    fn of_goals(selection: &Selection, options: &EngineOptions) -> Result<Plan> {
        let Selection { files, goals, .. } = selection;
        check_files(files, options)?;
        let benchmark = files.last().map_or("goals".to_owned(), |file| text(file));
        let trial = |goal: &String| Trial {
            benchmark: benchmark.clone(),
            subject: goal.clone(),
            work: Work::Goal(files.clone(), goal.clone()),
            is_specialised: false,
        };
        Ok(Plan {
            trials: distinct(goals).into_iter().map(trial).collect(),
            scale: None,
            baseline: goals[0].clone(),
        })
    }

    fn of_interpreters(selection: &Selection, options: &EngineOptions) -> Result<Plan> {
        let scale = if selection.full { 1.0 } else { selection.scale };
        let (own_programs, own_interpreters): (Vec<_>, Vec<_>) =
            (selection.files.iter()).partition(|file| files::is_program(file));

        let mut interpreters = selection.interpreters.clone();
        if interpreters.is_empty() {
            interpreters.extend(built_in_interpreters().map(|(file, _)| file.into()));
        }
        interpreters.extend(own_interpreters.into_iter().cloned());
        let interpreters = distinct(interpreters.iter().map(|file| interpreter(file)));
        for (file, _) in &interpreters {
            let mut engine = options.builder().output(std::io::sink()).build();
            Interpreter::load(&mut engine, file)?;
        }

        let mut programs = selection.programs.clone();
        programs.extend(own_programs.into_iter().cloned());
        if programs.is_empty() {
            programs.extend(samples::BENCHMARKS.map(PathBuf::from));
        }
        let mut trials = Vec::new();
        for file in distinct(programs) {
            let program = Rc::new(program::read(&file, scale)?);
            trials.extend(interpreters.iter().map(|(interpreter, name)| Trial {
                benchmark: benchmark_name(&file),
                subject: name.clone(),
                work: Work::Acol(interpreter.clone(), program.clone()),
                is_specialised: false,
            }));
        }
        let names = || interpreters.iter().map(|(_, name)| name);
        let ast = names().find(|name| *name == paper::INTERPRETERS[0].1);
        Ok(Plan {
            trials,
            scale: Some(scale),
            baseline: ast.unwrap_or(&interpreters[0].1).clone(),
        })
    }
}

fn check_files(files: &[PathBuf], options: &EngineOptions) -> Result<()> {
    let mut engine = options.builder().output(std::io::sink()).build();
    for file in files {
        if engine::load(&mut engine, file)?.errors > 0 {
            return Err(format!("{} has errors, so nothing was run", file.display()).into());
        }
    }
    Ok(())
}

fn built_in_interpreters() -> impl Iterator<Item = (&'static str, &'static str)> {
    paper::INTERPRETERS.into_iter().chain(OTHER_INTERPRETERS)
}

/// The file and the row's name. `rt-ast` is short for `interp_rt_ast.pl`.
fn interpreter(file: &Path) -> (PathBuf, String) {
    let long = PathBuf::from(format!("interp_{}", text(file).replace('-', "_")));
    let short = files::built_in(&long).filter(|_| !file.is_file());
    let built_in = files::built_in(file).or(short);
    match built_in_interpreters().find(|entry| Some(entry.0) == built_in) {
        Some((file, name)) => (file.into(), name.to_owned()),
        None => (file.to_owned(), text(file)),
    }
}

/// A built-in program drops its `.acol`. The paper's figures are looked up by that bare name, so
/// a user's file of the same name does not get them.
fn benchmark_name(file: &Path) -> String {
    let name = text(file);
    match name.strip_suffix(".acol") {
        Some(stem) if !file.is_file() => stem.to_owned(),
        _ => name,
    }
}

fn text(file: &Path) -> String {
    file.display().to_string()
}

fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
