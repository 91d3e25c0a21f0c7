//! The report in each output format.

use std::io::{self, Write};

use serde::Serialize;

use super::report::{Figures, Hardware, Rank, Report, Settings};
use super::table;

/// Raised whenever a field of the JSON is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Table,
    /// With the raw samples, the machine and the settings
    Json,
    Csv,
    Markdown,
}

pub fn write(report: &Report, format: Format, output: &mut impl Write) -> io::Result<()> {
    let bytes = match format {
        Format::Table => table::terminal(report).into_bytes(),
        Format::Markdown => table::markdown(report).into_bytes(),
        Format::Json => json(&Document::of(report))?,
        Format::Csv => csv([(None, report)])?,
    };
    output.write_all(&bytes)
}

/// The reports for the values of one setting, each with its `name=value`.
pub fn write_varied(
    reports: &[(String, Report)],
    format: Format,
    output: &mut impl Write,
) -> io::Result<()> {
    let tables = |table: fn(&str, &Report) -> String| {
        let tables = reports.iter().map(|(value, report)| table(value, report));
        tables.collect::<Vec<_>>().join("\n").into_bytes()
    };
    let bytes = match format {
        Format::Table => tables(|value, report| format!("{value}\n\n{}", table::terminal(report))),
        Format::Markdown => {
            tables(|value, report| format!("### `{value}`\n\n{}", table::markdown(report)))
        }
        Format::Json => {
            let documents = reports.iter().map(|(_, report)| Document::of(report));
            json(&documents.collect::<Vec<_>>())?
        }
        Format::Csv => csv(reports
            .iter()
            .map(|(value, report)| (Some(&**value), report)))?,
    };
    output.write_all(&bytes)
}

#[derive(Serialize)]
struct Document<'a> {
    format_version: u32,
    complete: bool,
    machine: &'a Hardware,
    settings: &'a Settings,
    results: Vec<Figures<'a>>,
}

impl Document<'_> {
    fn of(report: &Report) -> Document<'_> {
        Document {
            format_version: FORMAT_VERSION,
            complete: report.complete,
            machine: &report.hardware,
            settings: &report.settings,
            results: report.figures(),
        }
    }
}

fn json(value: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = serde_json::to_vec_pretty(value)?;
    bytes.push(b'\n');
    Ok(bytes)
}

#[derive(Serialize)]
struct Record<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    setting: Option<&'a str>,
    benchmark: String,
    subject: String,
    system: String,
    scale: Option<f64>,
    runs: usize,
    mean_seconds: f64,
    low_seconds: Option<f64>,
    high_seconds: Option<f64>,
    ratio: Option<f64>,
    rank: Rank,
    ties_with_baseline: bool,
    paper_sicstus: Option<f64>,
    paper_swi_prolog: Option<f64>,
}

fn csv<'a>(
    reports: impl IntoIterator<Item = (Option<&'a str>, &'a Report)>,
) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let rows = reports.into_iter().flat_map(|(setting, report)| {
        let figures = report.figures().into_iter();
        figures.map(move |figures| (setting, report, figures))
    });
    for (setting, report, figures) in rows {
        let (low_seconds, high_seconds) = figures.time.interval.unzip();
        writer.serialize(Record {
            setting,
            benchmark: never_a_formula(&figures.series.benchmark),
            subject: never_a_formula(&figures.series.subject),
            system: never_a_formula(&figures.series.system),
            scale: report.settings.scale,
            runs: figures.series.seconds.len(),
            mean_seconds: figures.time.mean,
            low_seconds,
            high_seconds,
            ratio: figures.ratio.map(|ratio| ratio.mean),
            rank: figures.rank,
            ties_with_baseline: figures.ties_with_baseline,
            paper_sicstus: figures.paper.map(|paper| paper.sicstus),
            paper_swi_prolog: figures.paper.map(|paper| paper.swi_prolog),
        })?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// A spreadsheet would evaluate a goal such as `=(X, 1)`; an apostrophe makes it text.
fn never_a_formula(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    format!("{}{text}", if is_formula { "'" } else { "" })
}
