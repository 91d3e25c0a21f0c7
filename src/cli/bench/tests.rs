use serde_json::{Value, json};

use super::chart;
use super::export::{self, Format};
use super::paper::{self, Published};
use super::report::{Hardware, Rank, Report, Settings};

fn empty_report() -> Report {
    let settings = Settings {
        runs: 3,
        scale: Some(0.01),
        baseline: "AST".to_owned(),
        paper: true,
        ..Settings::default()
    };
    Report::new(Hardware::detect(), settings)
}

fn record(report: &mut Report, benchmark: &str, subject: &str, system: &str, mean: f64) {
    for seconds in [mean / 1.01, mean, mean * 1.01] {
        report.record(benchmark, subject, system, seconds);
    }
}

fn report() -> Report {
    let mut report = empty_report();
    for (benchmark, subject, system, mean) in [
        ("prime", "AST", "minilog", 2.0),
        ("prime", "Facts", "minilog", 3.0),
        ("prime", "mine.pl", "minilog", 2.02),
        ("prime", "AST", "swipl", 20.0),
        ("fib", "AST", "minilog", 0.5),
        ("fib", "mine.pl", "minilog", 0.004),
    ] {
        record(&mut report, benchmark, subject, system, mean);
    }
    report
}

fn text(report: &Report, format: Format) -> String {
    let mut bytes = Vec::new();
    export::write(report, format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn ranks_and_ratios_stay_within_a_benchmark_and_system() {
    let summary: Vec<_> = (report().figures().iter())
        .map(|cell| {
            (
                (cell.ratio.unwrap().mean * 1000.0).round(),
                cell.rank,
                cell.ties_with_baseline,
            )
        })
        .collect();
    assert_eq!(
        summary,
        [
            (1000.0, Rank::Tied, false),
            (1500.0, Rank::Slower, false),
            (1010.0, Rank::Tied, true),
            (1000.0, Rank::Alone, false),
            (1000.0, Rank::Slower, false),
            (8.0, Rank::Fastest, false),
        ]
    );
}

#[test]
fn published_ratios_are_found_by_name() {
    let ratios = |sicstus, swi_prolog| {
        Some(Published {
            sicstus,
            swi_prolog,
        })
    };
    assert_eq!(paper::published("prime", "C-Interface"), ratios(2.20, 0.23));
    assert_eq!(paper::published("generated3", "Facts"), ratios(1.62, 1.27));
    assert_eq!(paper::published("power", "Facts"), None);
}

#[test]
fn the_terminal_table() {
    insta::assert_snapshot!(text(&report(), Format::Table));
}

#[test]
fn an_interrupted_report_in_markdown() {
    let mut report = empty_report();
    report.settings.paper = false;
    report.complete = false;
    record(&mut report, "fib_mod", "Facts", "minilog", 1.0);
    report.record("fib_mod", "a|b <i>\n", "minilog", 2.0);
    insta::assert_snapshot!(text(&report, Format::Markdown));
}

#[test]
fn json_keeps_the_samples_and_circumstances() {
    let document: Value = serde_json::from_str(&text(&report(), Format::Json)).unwrap();
    assert_eq!(document["format_version"], 1);
    assert_eq!(document["machine"]["os"], std::env::consts::OS);
    assert_eq!(document["settings"]["scale"], 0.01);
    let facts = &document["results"][1];
    assert_eq!(facts["subject"], "Facts");
    assert_eq!(facts["seconds"][1], 3.0);
    assert_eq!(facts["rank"], "slower");
    assert_eq!(
        facts["paper"],
        json!({ "sicstus": 1.35, "swi_prolog": 1.36 })
    );
}

#[test]
fn csv_keeps_a_goal_as_text() {
    let mut report = empty_report();
    report.record("a.pl", "=(X, \"y\")", "minilog", 1.0);
    insta::assert_snapshot!(text(&report, Format::Csv));
}

#[test]
fn the_chart_labels_every_bar_and_escapes_names() {
    let mut report = report();
    record(&mut report, "fib", "X<1 & </svg>\x1B", "minilog", 0.625);
    let svg = chart::svg(&report).unwrap();
    for label in [
        "time relative to AST",
        "swipl",
        "prime",
        "1.50",
        "1.01",
        "0.0080",
        "1.25",
        "X&lt;1 &amp; &lt;/svg&gt;",
    ] {
        assert!(svg.lines().any(|line| line.trim() == label), "{label}");
    }
}

#[test]
fn the_chart_falls_back_to_seconds_and_refuses_nothing_at_all() {
    let mut report = empty_report();
    assert!(chart::svg(&report).is_err());
    report.record("fib", "Facts", "minilog", 0.0);
    assert!(chart::svg(&report).unwrap().contains("time in seconds"));
}
