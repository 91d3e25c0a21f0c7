//! `minilog profile`: exact counts of a run, or samples of its CPU time.

mod callgrind;
mod export;
mod sampled;
mod table;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use minilog::Engine;
use minilog::observing::{Profile, Samples};
use serde_json::Value;

use super::engine::EngineOptions;
use super::run::with_progress;
use super::target::{Run, Target};
use super::{Outcome, Result, say};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  minilog profile interp_facts.pl prime.acol V=100003
  minilog profile interp_facts.pl prime.acol V=100003 --vs interp_ast.pl
  minilog profile queens.pl -g 'queens(11, _)' --sample --flamegraph queens.svg")]
pub struct Arguments {
    #[command(flatten)]
    target: Target,

    /// Measure CPU time on the engine as it really runs, in place of counting instructions
    #[arg(long)]
    sample: bool,

    /// Run the same on another file, and set the two side by side
    #[arg(long, value_name = "OTHER.pl", conflicts_with = "flamegraph")]
    vs: Option<PathBuf>,

    /// What to write on standard output
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,

    /// Also draw a flame graph, with a bar for each predicate and clause
    #[arg(long, value_name = "FILE.svg")]
    flamegraph: Option<PathBuf>,

    /// The most rows in each table; 0 for all
    #[arg(long, value_name = "N", default_value_t = 20)]
    top: usize,

    #[command(flatten)]
    engine: EngineOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    /// Stacks with their instructions or microseconds, for flame graph tools
    Folded,
    /// For callgrind_annotate and KCachegrind
    Callgrind,
}

/// A profile of either kind, and the file that it is of.
struct Subject<P> {
    name: String,
    profile: P,
    /// A run that fails or is stopped still has a profile.
    outcome: Result<()>,
}

/// A kind of profile: how to take it, and how to write it in each format.
trait Report: Sized {
    /// What the numbers of its folded stacks count.
    const UNIT: &str;

    fn measure(engine: &mut Engine, run: Run) -> (Result<()>, Self);
    /// `most` is the most rows in a table.
    fn table(&self, most: usize) -> String;
    fn comparison(subjects: [&Subject<Self>; 2], most: usize) -> String;
    fn json(&self) -> Value;
    fn folded(&self) -> String;
    fn callgrind(&self) -> String;
}

impl Report for Profile {
    const UNIT: &str = "instructions";

    fn measure(engine: &mut Engine, run: Run) -> (Result<()>, Profile) {
        let (outcome, profile) = with_progress(engine, |engine| engine.profile(run));
        if !profile.has_all_callers {
            say(
                "warning: too many or too long chains of calls; inclusive counts leave out some callers",
            );
        }
        (outcome, profile)
    }

    fn table(&self, most: usize) -> String {
        table::single(self, most)
    }

    fn comparison(subjects: [&Subject<Profile>; 2], most: usize) -> String {
        table::comparison(subjects, most)
    }

    fn json(&self) -> Value {
        export::profile_json(self)
    }

    fn folded(&self) -> String {
        export::folded(&self.frames, |own| own.instructions)
    }

    fn callgrind(&self) -> String {
        callgrind::Costs::of_counts(self).text()
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    if arguments.vs.is_some() && matches!(arguments.format, Format::Folded | Format::Callgrind) {
        return Err("--vs goes with the formats table and json".into());
    }
    if arguments.sample {
        report::<Samples>(arguments)
    } else {
        report::<Profile>(arguments)
    }
}

fn report<P: Report>(arguments: &Arguments) -> Outcome {
    let prepare = |file: &Path| -> Result<_> {
        let prepared = arguments.target.prepare(&arguments.engine, file)?;
        Ok((file.display().to_string(), prepared))
    };
    // Load both first, so that an error in the second does not waste a run of the first.
    let first = prepare(&arguments.target.file)?;
    let second = arguments.vs.as_deref().map(prepare).transpose()?;
    let measure = |(name, (mut engine, run))| {
        let (outcome, profile) = P::measure(&mut engine, run);
        Subject {
            name,
            profile,
            outcome,
        }
    };
    let (subject, other) = (measure(first), second.map(measure));

    let rows = Some(arguments.top).filter(|&top| top > 0);
    let rows = rows.unwrap_or(usize::MAX);
    let report = match (arguments.format, &other) {
        (Format::Table, None) => subject.profile.table(rows),
        (Format::Table, Some(other)) => P::comparison([&subject, other], rows),
        (Format::Json, _) => export::json(&subject, other.as_ref(), &arguments.engine.settings())?,
        (Format::Folded, _) => subject.profile.folded(),
        (Format::Callgrind, _) => subject.profile.callgrind(),
    };
    let printed = io::stdout().write_all(report.as_bytes());
    if let Some(file) = &arguments.flamegraph {
        let written = export::flamegraph(&subject).and_then(|svg| Ok(std::fs::write(file, svg)?));
        written.map_err(|error| format!("{}: {error}", file.display()))?;
    }
    printed?;
    subject.outcome?;
    other.map_or(Ok(()), |other| other.outcome)?;
    Ok(ExitCode::SUCCESS)
}
