//! Whole processes that solve constraint problems with each system's `library(clpfd)`.

use crate::measure::{Race, least};
use crate::report::{Target, times};
use crate::{Bench, Result, systems};
use std::fs;

const PROGRAMS: [&str; 4] = ["queens", "sudoku", "cryptarithms", "magic_squares"];

pub fn programs(bench: &mut Bench) -> Result {
    let is_tiny = bench.scale < 0.1;
    let goal = if is_tiny { "check" } else { "main" };
    let mut races = Vec::new();
    for name in PROGRAMS {
        let file = systems::source(&format!("constraints/{name}.pl"));
        let expected = is_tiny.then(|| fs::read_to_string(file.with_extension("out")));
        let commands = bench.systems.minilog_and_swipl(&[&file], goal);
        let race = Race::run(bench.rounds, expected.transpose()?, commands, None)?;
        races.push((name.to_owned(), race));
    }

    let ratios = Vec::from_iter(races.iter().map(|(_, race)| race.over_swipl()));
    bench.report.target(Target {
        work: "queens, sudoku, cryptarithms and magic squares in library(clpfd)",
        target: "5× `swipl -O` on each",
        measured: Vec::from_iter(ratios.iter().copied().map(times)).join(", "),
        is_met: least(&ratios) >= 5.0,
        gnu: None,
    });
    let method = format!(
        "`{goal}/0` of each file in benches/constraints, with equal outputs: time and peak resident \
         memory of the whole process, which includes loading the library."
    );
    bench.report.races("Constraints", &method, &races);
    Ok(())
}
