//! The table of results, for a terminal and as Markdown.

use super::paper;
use super::report::{Figures, Rank, Report, printable};
use super::statistics::Estimate;

struct Column {
    heading: String,
    flush_right: bool,
}

struct Table {
    columns: Vec<Column>,
    /// The rows of each benchmark.
    groups: Vec<Vec<Vec<String>>>,
}

pub fn terminal(report: &Report) -> String {
    let table = Table::new(report, printable);
    let widths = table.widths();
    let line = |cells: &[String]| table.pad(cells, &widths).join("  ").trim_end().to_owned();
    let rule = "─".repeat(widths.iter().map(|width| width + 2).sum::<usize>() - 2);
    let mut lines = vec![line(&table.headings())];
    for group in &table.groups {
        lines.push(rule.clone());
        lines.extend(group.iter().map(|row| line(row)));
    }
    lines.push(String::new());
    lines.extend(notes(report, printable));
    lines.join("\n") + "\n"
}

pub fn markdown(report: &Report) -> String {
    let table = Table::new(report, escape_markdown);
    let widths = table.widths();
    let line = |cells: &[String]| format!("| {} |", table.pad(cells, &widths).join(" | "));
    let rule = |column: &Column| if column.flush_right { "--:" } else { "---" }.to_owned();
    let rules: Vec<_> = table.columns.iter().map(rule).collect();
    let mut lines = vec![line(&table.headings()), line(&rules)];
    lines.extend(table.groups.iter().flatten().map(|row| line(row)));
    lines.push(String::new());
    lines.extend(notes(report, escape_markdown));
    lines.join("\n") + "\n"
}

fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        if r"\`*_[]<>|&~$".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

impl Table {
    fn new(report: &Report, escape: fn(&str) -> String) -> Self {
        let column = |heading: &str, flush_right| Column {
            heading: heading.to_owned(),
            flush_right,
        };
        let subject_heading = if report.settings.scale.is_some() {
            "interpreter"
        } else {
            "goal"
        };
        let mut columns = vec![column("benchmark", false), column(subject_heading, false)];
        for system in report.systems() {
            columns.extend([
                column(&escape(system), true),
                column("ratio", true),
                column("", false),
            ]);
        }
        if report.settings.paper {
            columns.extend([column("paper: SICStus", true), column("paper: SWI", true)]);
        }
        let figures = report.figures();
        let group = |benchmark| rows(report, &figures, benchmark, escape);
        Self {
            columns,
            groups: report.benchmarks().into_iter().map(group).collect(),
        }
    }

    fn headings(&self) -> Vec<String> {
        self.columns
            .iter()
            .map(|column| column.heading.clone())
            .collect()
    }

    fn widths(&self) -> Vec<usize> {
        let width = |(index, column): (usize, &Column)| {
            let cells = self.groups.iter().flatten().map(|row| &row[index]);
            cells
                .chain([&column.heading])
                .map(|cell| cell.chars().count())
                .max()
                .unwrap_or(0)
        };
        self.columns.iter().enumerate().map(width).collect()
    }

    fn pad(&self, cells: &[String], widths: &[usize]) -> Vec<String> {
        let pad = |((cell, width), column): ((&String, &usize), &Column)| {
            let padding = " ".repeat(width.saturating_sub(cell.chars().count()));
            if column.flush_right {
                padding + cell
            } else {
                cell.clone() + &padding
            }
        };
        cells
            .iter()
            .zip(widths)
            .zip(&self.columns)
            .map(pad)
            .collect()
    }
}

fn rows(
    report: &Report,
    figures: &[Figures],
    benchmark: &str,
    escape: fn(&str) -> String,
) -> Vec<Vec<String>> {
    let figures: Vec<_> = figures
        .iter()
        .filter(|cell| cell.series.benchmark == benchmark)
        .collect();
    // One unit for the whole benchmark, so that its rows compare at a glance.
    let unit = Unit::for_seconds(
        figures
            .iter()
            .map(|cell| cell.time.mean)
            .fold(0.0, f64::max),
    );
    let mut rows = Vec::new();
    for subject in report.subjects() {
        let Some(any) = figures.iter().find(|cell| cell.series.subject == subject) else {
            continue;
        };
        let mut row = vec![
            escape(if rows.is_empty() { benchmark } else { "" }),
            escape(subject),
        ];
        for system in report.systems() {
            let cell = figures
                .iter()
                .find(|cell| cell.series.is(benchmark, subject, system));
            row.extend(cell.map(|cell| cells(cell, unit)).unwrap_or_default());
        }
        if report.settings.paper {
            let ratios = any
                .paper
                .map(|paper| [paper.sicstus, paper.swi_prolog].map(ratio_text));
            row.extend(ratios.unwrap_or_default());
        }
        rows.push(row);
    }
    rows
}

fn cells(figures: &Figures, unit: Unit) -> [String; 3] {
    let tie = if figures.ties_with_baseline {
        "≈"
    } else {
        ""
    };
    let ratio = figures
        .ratio
        .map(|ratio| format!("{tie}{}", ratio_text(ratio.mean)));
    let mark = match figures.rank {
        Rank::Fastest => "fastest",
        Rank::Tied => "tie",
        Rank::Slower | Rank::Alone => "",
    };
    [
        unit.format(figures.time),
        ratio.unwrap_or_default(),
        mark.to_owned(),
    ]
}

pub fn ratio_text(ratio: f64) -> String {
    format!("{ratio:.*}", decimals(ratio, 2))
}

/// At least `fewest`, and enough to show two significant digits.
fn decimals(value: f64, fewest: usize) -> usize {
    ((1.0 - value.log10().floor()) as usize).clamp(fewest, 9)
}

#[derive(Clone, Copy)]
struct Unit {
    seconds: f64,
    symbol: &'static str,
}

impl Unit {
    fn for_seconds(longest: f64) -> Self {
        match longest {
            1.0.. => Self {
                seconds: 1.0,
                symbol: "s",
            },
            1e-3.. => Self {
                seconds: 1e-3,
                symbol: "ms",
            },
            _ => Self {
                seconds: 1e-6,
                symbol: "µs",
            },
        }
    }

    fn format(self, time: Estimate) -> String {
        let Estimate { mean, interval } = time.divided_by(self.seconds);
        let digits = decimals(mean, 2);
        match interval {
            // The longer side, so that the printed range covers the interval.
            Some((_, high)) => {
                format!("{mean:.digits$} ± {:.digits$} {}", high - mean, self.symbol)
            }
            None => format!("{mean:.digits$} {}", self.symbol),
        }
    }
}

fn notes(report: &Report, escape: fn(&str) -> String) -> Vec<String> {
    let mut notes = vec![
        format!(
            "Geometric mean of {} ± its 0.95 confidence interval; ratios are to {}.",
            report.runs_text(),
            escape(&report.settings.baseline)
        ),
        "Overlapping intervals are ties: \"tie\" for fastest place, \"≈\" with the baseline."
            .to_owned(),
    ];
    notes.extend(
        report
            .settings
            .scale
            .map(|scale| format!("Scale: {scale} of the paper's size.")),
    );
    if report.settings.paper {
        notes.push(paper::CAVEAT.to_owned());
    }
    if !report.complete {
        notes.push("Interrupted: only the finished runs are shown.".to_owned());
    }
    notes
}
