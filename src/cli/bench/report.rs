//! What an experiment measured, and the figures derived from it.

use std::collections::BTreeMap;

use serde::Serialize;

use super::paper::{self, Published};
use super::statistics::Estimate;

/// Raw timings and their circumstances. Everything is shown in the order first recorded.
#[derive(Clone, Debug)]
pub struct Report {
    pub hardware: Hardware,
    pub settings: Settings,
    /// False if the experiment was interrupted.
    pub complete: bool,
    series: Vec<Series>,
}

/// The computer that the experiment ran on.
#[derive(Clone, Debug, Serialize)]
pub struct Hardware {
    pub processor: Option<String>,
    pub cores: Option<usize>,
    pub os: String,
    pub architecture: String,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct Settings {
    pub runs: usize,
    /// The share of the paper's work that the built-in benchmarks did. Goals have none.
    pub scale: Option<f64>,
    /// The subject to which the others are normalised.
    pub baseline: String,
    /// Whether the paper's ratios stand beside ours.
    pub paper: bool,
    /// The version of each Prolog system.
    pub versions: BTreeMap<String, String>,
    /// The engine's switches.
    pub engine: BTreeMap<String, String>,
}

/// The runs of one subject, an interpreter or a goal, on one benchmark and one Prolog system.
#[derive(Clone, Debug, Serialize)]
pub struct Series {
    pub benchmark: String,
    pub subject: String,
    pub system: String,
    pub seconds: Vec<f64>,
}

/// A series compared with the others of its benchmark and system.
#[derive(Debug, Serialize)]
pub struct Figures<'a> {
    #[serde(flatten)]
    pub series: &'a Series,
    pub time: Estimate,
    /// `time` over the baseline's mean, if the baseline has run.
    pub ratio: Option<Estimate>,
    pub rank: Rank,
    pub ties_with_baseline: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper: Option<Published>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Rank {
    /// The lowest mean, with an interval clear of all others.
    Fastest,
    /// The lowest mean, or one whose interval overlaps it, when there are several.
    Tied,
    Slower,
    /// There is nothing to compare with.
    Alone,
}

impl Hardware {
    pub fn detect() -> Self {
        let cpuinfo = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model = cpuinfo
            .lines()
            .find_map(|line| line.strip_prefix("model name")?.split_once(':'));
        Self {
            processor: model.map(|(_, name)| name.trim().to_owned()),
            cores: std::thread::available_parallelism().ok().map(usize::from),
            os: std::env::consts::OS.to_owned(),
            architecture: std::env::consts::ARCH.to_owned(),
        }
    }
}

impl Report {
    pub fn new(hardware: Hardware, settings: Settings) -> Self {
        Self {
            hardware,
            settings,
            complete: true,
            series: Vec::new(),
        }
    }

    /// Adds the time of one run.
    pub fn record(&mut self, benchmark: &str, subject: &str, system: &str, seconds: f64) {
        match self
            .series
            .iter_mut()
            .find(|series| series.is(benchmark, subject, system))
        {
            Some(series) => series.seconds.push(seconds),
            None => self.series.push(Series {
                benchmark: benchmark.to_owned(),
                subject: subject.to_owned(),
                system: system.to_owned(),
                seconds: vec![seconds],
            }),
        }
    }

    pub fn benchmarks(&self) -> Vec<&str> {
        self.distinct(|series| &series.benchmark)
    }

    pub fn subjects(&self) -> Vec<&str> {
        self.distinct(|series| &series.subject)
    }

    pub fn systems(&self) -> Vec<&str> {
        self.distinct(|series| &series.system)
    }

    fn distinct(&self, key: fn(&Series) -> &String) -> Vec<&str> {
        let mut names = Vec::new();
        for name in self.series.iter().map(key) {
            if !names.contains(&name.as_str()) {
                names.push(name.as_str());
            }
        }
        names
    }

    /// The figures of every series.
    pub fn figures(&self) -> Vec<Figures<'_>> {
        let timed: Vec<_> = (self.series.iter())
            .filter_map(|series| Some((series, Estimate::of(&series.seconds)?)))
            .collect();
        let compare = |&(series, time): &_| self.compare(series, time, &timed);
        timed.iter().map(compare).collect()
    }

    fn compare<'a>(
        &self,
        series: &'a Series,
        time: Estimate,
        all: &[(&Series, Estimate)],
    ) -> Figures<'a> {
        let group = || {
            all.iter().filter(|(other, _)| {
                other.benchmark == series.benchmark && other.system == series.system
            })
        };
        let times = || group().map(|entry| entry.1);
        let best = times()
            .min_by(|a, b| a.mean.total_cmp(&b.mean))
            .unwrap_or(time);
        let rank = match times().filter(|other| other.ties_with(best)).count() {
            _ if group().count() == 1 => Rank::Alone,
            _ if !time.ties_with(best) => Rank::Slower,
            1 => Rank::Fastest,
            _ => Rank::Tied,
        };
        let baseline = group()
            .find(|(other, _)| other.subject == self.settings.baseline)
            .map(|entry| entry.1);
        Figures {
            series,
            time,
            ratio: baseline.map(|baseline| time.divided_by(baseline.mean)),
            rank,
            ties_with_baseline: series.subject != self.settings.baseline
                && baseline.is_some_and(|baseline| time.ties_with(baseline)),
            paper: paper::published(&series.benchmark, &series.subject)
                .filter(|_| self.settings.paper),
        }
    }

    /// How many runs stand behind each figure: "1 run", "10 runs" or "3 to 4 runs".
    pub fn runs_text(&self) -> String {
        let counts = || self.series.iter().map(|series| series.seconds.len());
        match (counts().min().unwrap_or(0), counts().max().unwrap_or(0)) {
            (1, 1) => "1 run".to_owned(),
            (fewest, most) if fewest == most => format!("{most} runs"),
            (fewest, most) => format!("{fewest} to {most} runs"),
        }
    }
}

impl Series {
    pub fn is(&self, benchmark: &str, subject: &str, system: &str) -> bool {
        self.benchmark == benchmark && self.subject == subject && self.system == system
    }
}

/// A user's name or goal on one line, with nothing that commands a terminal or is illegal in XML.
pub fn printable(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'),
        " ",
    )
}
