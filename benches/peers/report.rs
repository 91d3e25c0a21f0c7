//! The table of targets, and the tables of details under it.

use crate::measure::Race;
use std::io::{self, Write};

pub const NOTHING: &str = "–";

#[derive(Default)]
pub struct Report {
    targets: Vec<[String; 5]>,
    details: String,
}

pub struct Target<'a> {
    pub work: &'a str,
    pub target: &'a str,
    pub measured: String,
    pub is_met: bool,
    /// GNU Prolog's time over minilog's.
    pub gnu: Option<f64>,
}

impl Report {
    pub fn target(&mut self, row: Target) {
        self.targets.push([
            row.work.to_owned(),
            row.target.to_owned(),
            row.measured,
            if row.is_met { "yes" } else { "**no**" }.to_owned(),
            row.gnu.map_or(NOTHING.to_owned(), times),
        ]);
    }

    pub fn details<const N: usize>(
        &mut self,
        title: &str,
        method: &str,
        header: [&str; N],
        rows: &[[String; N]],
    ) {
        self.details += &format!("\n## {title}\n\n{method}\n\n{}", table(header, rows));
    }

    pub fn races(&mut self, title: &str, method: &str, races: &[(String, Race)]) {
        let row = |(name, race): &(String, Race)| {
            let [minilog, swipl, gnu] =
                [Some(race.minilog), Some(race.swipl), race.gnu].map(|cost| {
                    cost.map_or(NOTHING.to_owned(), |cost| {
                        format!("{}, {}", time(cost.seconds), memory(cost.megabytes))
                    })
                });
            let over_gnu = race.over_gnu().map_or(NOTHING.to_owned(), times);
            [
                name.clone(),
                minilog,
                swipl,
                gnu,
                times(race.over_swipl()),
                over_gnu,
            ]
        };
        let header = [
            "work",
            "minilog",
            "`swipl -O`",
            "`gplc`",
            "against swipl",
            "against gplc",
        ];
        self.details(
            title,
            method,
            header,
            &Vec::from_iter(races.iter().map(row)),
        );
    }

    pub fn print(&self, method: &str) -> io::Result<()> {
        if self.targets.is_empty() {
            return Ok(());
        }
        let header = ["work", "target", "measured", "met", "against gplc"];
        let (targets, details) = (table(header, &self.targets), &self.details);
        write!(io::stdout(), "# Speed\n\n{targets}\n{method}\n{details}")
    }
}

fn table<const N: usize>(header: [&str; N], rows: &[[String; N]]) -> String {
    let head = [header.join(" | "), ["---"; N].join(" | ")];
    let lines = head
        .into_iter()
        .chain(rows.iter().map(|row| row.join(" | ")));
    lines.map(|line| format!("| {line} |\n")).collect()
}

pub fn times(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

pub fn time(seconds: f64) -> String {
    match seconds {
        1.0.. => format!("{seconds:.2} s"),
        1e-4.. => format!("{:.1} ms", seconds * 1e3),
        _ => format!("{:.1} ns", seconds * 1e9),
    }
}

pub fn memory(megabytes: f64) -> String {
    format!("{megabytes:.1} MB")
}
