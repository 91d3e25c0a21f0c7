//! Running a plan: in interleaved rounds, each run on a fresh engine, all results compared.

use std::collections::BTreeMap;
use std::io;

use cpu_time::ProcessTime;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::plan::{Plan, Trial, Work};
use super::report::{Hardware, Report, Settings, printable};
use super::stop::Stop;
use super::swipl::Swipl;
use crate::acol::syntax::Env;
use crate::cli::Result;
use crate::cli::engine::{self, EngineOptions};
use crate::cli::interpreter::{Interpreter, Prepared};
use crate::cli::specialise::Task;

const MINILOG: &str = "minilog";
const SWIPL: &str = "swipl";
const BAR: &str = "{bar:30} {pos}/{len} runs, {eta} left  {wide_msg}";

pub struct Experiment {
    pub plan: Plan,
    pub runs: usize,
    pub swipl: Option<Swipl>,
    pub stop: Stop,
}

/// One run. A goal's environment is empty.
pub struct Sample {
    pub seconds: f64,
    pub env: Env,
}

impl Experiment {
    /// The whole table for one kind of engine. After Ctrl-C it holds the runs that had ended.
    pub fn measure(&self, options: &EngineOptions) -> Result<Report> {
        let mut round = Vec::new();
        for trial in &self.plan.trials {
            round.push((trial, None));
            let on_swipl = !trial.is_specialised && Swipl::can_run(&trial.work);
            let swipl = self.swipl.as_ref().filter(|_| on_swipl);
            round.extend(swipl.map(|swipl| (trial, Some(swipl))));
        }
        let total = round.len() * self.runs;
        let bar = ProgressBar::new(total as u64)
            .with_style(ProgressStyle::with_template(BAR)?)
            .with_finish(ProgressFinish::AndClear);
        let mut report = Report::new(Hardware::detect(), self.settings(options));
        let mut first_results = BTreeMap::new();
        for &(trial, swipl) in round.iter().cycle().take(total) {
            let system = swipl.map_or(MINILOG, |_| SWIPL);
            let (benchmark, who) = (&trial.benchmark, format!("{} on {system}", trial.subject));
            bar.set_message(printable(&format!("{benchmark}: {who}")));
            let sample = match swipl {
                Some(swipl) => swipl.run(&trial.work, options, &self.stop),
                None => self.run(trial, options),
            };
            if self.stop.is_requested() {
                report.complete = false;
                break;
            }
            let sample = sample.map_err(|error| format!("{benchmark}: {who}: {error}"))?;
            let (first, expected) = first_results
                .entry(benchmark)
                .or_insert_with(|| (who.clone(), sample.env.clone()));
            if let Some((one, other)) = difference(expected, &sample.env) {
                let sides = format!("{first} gives {one}, but {who} gives {other}");
                return Err(format!("{benchmark}: the results disagree: {sides}").into());
            }
            report.record(benchmark, &trial.subject, system, sample.seconds);
            bar.inc(1);
        }
        Ok(report)
    }

    fn settings(&self, options: &EngineOptions) -> Settings {
        let own = (MINILOG.to_owned(), env!("CARGO_PKG_VERSION").to_owned());
        let other = (self.swipl.iter()).map(|swipl| (SWIPL.to_owned(), swipl.version.clone()));
        Settings {
            runs: self.runs,
            scale: self.plan.scale,
            baseline: self.plan.baseline.clone(),
            versions: other.chain([own]).collect(),
            engine: options.description(),
            ..Settings::default()
        }
    }

    fn run(&self, trial: &Trial, options: &EngineOptions) -> Result<Sample> {
        let silent = options.builder().output(io::sink());
        let mut engine = silent.error_output(io::sink()).build();
        self.stop.watch(&engine);
        match &trial.work {
            Work::Acol(file, program) => {
                let interpreter = Interpreter::load(&mut engine, file)?;
                let prepared = if trial.is_specialised {
                    let task = interpreter.task(&mut engine, program, &trial.benchmark)?;
                    let residual = task.specialise(&mut engine)?;
                    Prepared::of_residual(&mut engine, residual.code, program)?
                } else {
                    interpreter.prepare(&mut engine, program)?
                };
                let finished = prepared.run(&mut engine)?;
                Ok(Sample {
                    seconds: finished.time.as_secs_f64(),
                    env: finished.env,
                })
            }
            Work::Goal(files, goal) => {
                for file in files {
                    engine::load(&mut engine, file)?;
                }
                let goal = if trial.is_specialised {
                    let task = Task::of_goal(&mut engine, goal, &[])?;
                    engine::Goal(task.specialise(&mut engine)?.code)
                } else {
                    engine::Goal::read(&mut engine, goal)?
                };
                let (loading, start) = (engine.library_loading_time(), ProcessTime::now());
                let time = goal.call(&mut engine)?.then(|| start.elapsed());
                let time = time.ok_or("the goal failed")?;
                let loading = engine.library_loading_time() - loading;
                Ok(Sample {
                    seconds: time.saturating_sub(loading).as_secs_f64(),
                    env: Env::new(),
                })
            }
        }
    }
}

/// The first variable on which two environments differ, as each has it.
fn difference(one: &Env, other: &Env) -> Option<(String, String)> {
    let mut names = one.keys().chain(other.keys());
    let name = names.find(|&name| one.get(name) != other.get(name))?;
    let describe = |env: &Env| match env.get(name).map(ToString::to_string) {
        Some(digits) if digits.len() > 40 => {
            let (head, tail) = (&digits[..16], &digits[digits.len() - 16..]);
            format!("{name} = {head}...{tail}")
        }
        Some(digits) => format!("{name} = {digits}"),
        None => format!("no {name}"),
    };
    Some((describe(one), describe(other)))
}
