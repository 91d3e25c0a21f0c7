//! `minilog bench`: the paper's experiment.

mod chart;
mod experiment;
mod export;
mod paper;
mod plan;
mod report;
mod statistics;
mod stop;
mod swipl;
mod table;
#[cfg(test)]
mod tests;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use minilog::Setting;

use super::engine::EngineOptions;
use super::{Outcome, Result};
use experiment::Experiment;
use export::Format;
use plan::Plan;
use stop::Stop;
use swipl::Swipl;

/// The status of a process that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    selection: plan::Selection,

    /// How often to run each interpreter on each program
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,

    /// Run the same Prolog files on another system too
    #[arg(long, value_name = "SYSTEM")]
    against: Option<OtherSystem>,

    /// Set the paper's ratios for SICStus and SWI-Prolog beside ours
    #[arg(long, conflicts_with = "goals")]
    paper: bool,

    /// Repeat the table for each value of a setting, as `minilog settings` lists them
    #[arg(long, value_name = "NAME", value_parser = Setting::named, conflicts_with = "chart")]
    vary: Option<&'static Setting>,

    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Draw the results as a bar chart
    #[arg(long, value_name = "FILE.svg")]
    chart: Option<PathBuf>,

    #[command(flatten)]
    engine: EngineOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum OtherSystem {
    /// SWI-Prolog, as `swipl -O`
    Swipl,
}

pub fn run(arguments: &Arguments) -> Outcome {
    if let Some(file) = &arguments.chart {
        check_chart_file(file)?;
    }
    let swipl = arguments.against.map(|_| Swipl::find()).transpose()?;
    let experiment = Experiment {
        plan: Plan::new(&arguments.selection, &arguments.engine)?,
        runs: arguments.runs.into(),
        swipl,
        stop: Stop::on_ctrl_c()?,
    };
    if let Some(setting) = arguments.vary {
        return vary(&experiment, setting, arguments);
    }
    let mut report = experiment.measure(&arguments.engine)?;
    report.settings.paper = arguments.paper;
    if report.benchmarks().is_empty() {
        super::say("interrupted before the first run had ended");
        return Ok(ExitCode::from(INTERRUPTED));
    }
    // Write both the table and the chart, even if one of them fails.
    let printed = export::write(&report, arguments.format, &mut io::stdout());
    if let Some(file) = &arguments.chart {
        fs::write(file, chart::svg(&report)?)
            .map_err(|error| format!("{}: {error}", file.display()))?;
    }
    printed?;
    Ok(if report.complete {
        ExitCode::SUCCESS
    } else {
        ExitCode::from(INTERRUPTED)
    })
}

/// Measures under each value in turn. The tables before an error or Ctrl-C are still printed.
fn vary(experiment: &Experiment, setting: &Setting, arguments: &Arguments) -> Outcome {
    let (mut reports, mut outcome) = (Vec::new(), Ok(ExitCode::SUCCESS));
    for value in setting.values {
        let assignment = format!("{}={value}", setting.name);
        let mut options = arguments.engine.clone();
        options.set(&assignment);
        let mut report = match experiment.measure(&options) {
            Ok(report) => report,
            Err(error) => {
                outcome = Err(format!("{assignment}: {error}").into());
                break;
            }
        };
        report.settings.paper = arguments.paper;
        let complete = report.complete;
        if !report.benchmarks().is_empty() {
            reports.push((assignment, report));
        }
        if !complete {
            outcome = Ok(ExitCode::from(INTERRUPTED));
            break;
        }
    }
    export::write_varied(&reports, arguments.format, &mut io::stdout())?;
    outcome
}

/// Refuses now what would fail after minutes of measuring, or overwrite a source file.
fn check_chart_file(file: &Path) -> Result<()> {
    let name = file.display();
    let extension = file.extension().unwrap_or_default();
    if !extension.eq_ignore_ascii_case("svg") {
        return Err(format!("{name}: a chart is SVG, so its name must end in .svg").into());
    }
    if !Path::new(".").join(file).with_file_name("").is_dir() {
        return Err(format!("{name}: its directory does not exist").into());
    }
    Ok(())
}
