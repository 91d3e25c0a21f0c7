//! `minilog profile`: exact counts of a run.

mod export;
mod table;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use minilog::observing::Profile;

use super::engine::EngineOptions;
use super::run::with_progress;
use super::target::Target;
use super::{Outcome, Result, say};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  minilog profile interp_facts.pl prime.acol V=100003
  minilog profile interp_facts.pl prime.acol V=100003 --vs interp_ast.pl
  minilog profile queens.pl -g 'queens(8, _)' --set inlining=off --flamegraph queens.svg")]
pub struct Arguments {
    #[command(flatten)]
    target: Target,

    /// Run the same on another file, and set the two side by side
    #[arg(long, value_name = "OTHER.pl", conflicts_with = "flamegraph")]
    vs: Option<PathBuf>,

    /// What to write on standard output
    #[arg(long, value_enum, default_value_t = Format::Table)]
    format: Format,

    /// Also draw a flame graph of the instructions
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
    /// Stacks with their instructions, for flame graph tools
    Folded,
    /// For callgrind_annotate and KCachegrind
    Callgrind,
}

/// A profile, and the file that it is of.
struct Subject {
    name: String,
    profile: Profile,
    /// A run that fails or is stopped still has a profile.
    outcome: Result<()>,
}

const INLINED_NOTE: &str =
    "An inlined call's work counts as its caller's; --set inlining=off separates them.";

fn has_inlined(profile: &Profile) -> bool {
    profile.predicates.iter().any(|it| it.inlined_calls > 0)
}

pub fn run(arguments: &Arguments) -> Outcome {
    if arguments.vs.is_some() && matches!(arguments.format, Format::Folded | Format::Callgrind) {
        return Err("--vs goes with the formats table and json".into());
    }
    let prepare = |file: &Path| -> Result<_> {
        let prepared = arguments.target.prepare(&arguments.engine, file)?;
        Ok((file.display().to_string(), prepared))
    };
    // Load both first, so that an error in the second does not waste a run of the first.
    let first = prepare(&arguments.target.file)?;
    let second = arguments.vs.as_deref().map(prepare).transpose()?;
    let measure = |(name, (mut engine, run))| {
        let (outcome, profile) = with_progress(&mut engine, |engine| engine.profile(run));
        if !profile.has_all_callers {
            say(
                "warning: too many or too long chains of calls; inclusive counts leave out some callers",
            );
        }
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
        (Format::Table, None) => table::single(&subject.profile, rows),
        (Format::Table, Some(other)) => table::comparison([&subject, other], rows),
        (Format::Json, _) => export::json(&subject, other.as_ref(), &arguments.engine.settings())?,
        (Format::Folded, _) => export::folded(&subject.profile),
        (Format::Callgrind, _) => export::callgrind(&subject.profile),
    };
    let printed = io::stdout().write_all(report.as_bytes());
    if let Some(file) = &arguments.flamegraph {
        std::fs::write(file, export::flamegraph(&subject)?)
            .map_err(|error| format!("{}: {error}", file.display()))?;
    }
    printed?;
    subject.outcome?;
    other.map_or(Ok(()), |other| other.outcome)?;
    Ok(ExitCode::SUCCESS)
}
