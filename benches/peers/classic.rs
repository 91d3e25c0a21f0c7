//! Whole processes on all three systems: the classic programs, and starting up.

use crate::measure::{Race, geometric_mean, least};
use crate::report::{Target, times};
use crate::{Bench, Result, systems};
use std::fs;

/// GNU Prolog's integers are bounded.
const NEEDS_BIG_INTEGERS: &str = "pi_digits";
const STARTS_PER_ROUND: usize = 20;

pub fn programs(bench: &mut Bench) -> Result {
    let files = systems::programs_in("programs")?;
    let is_tiny = bench.scale < 0.1;
    let goal = if is_tiny { "check" } else { "main" };
    let mut races = Vec::new();
    for file in &files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        let expected = is_tiny.then(|| fs::read_to_string(file.with_extension("out")));
        let commands = bench.systems.minilog_and_swipl(&[file], goal);
        let gnu = match &*name {
            NEEDS_BIG_INTEGERS => None,
            _ => bench.systems.gnu(&[file], goal)?,
        };
        let race = Race::run(bench.rounds, expected.transpose()?, commands, gnu)?;
        races.push((name.into_owned(), race));
    }

    let ratios = Vec::from_iter(races.iter().map(|(_, race)| race.over_swipl()));
    let over_gnu = Vec::from_iter(races.iter().filter_map(|(_, race)| race.over_gnu()));
    let others = races.iter().filter(|(name, _)| name != NEEDS_BIG_INTEGERS);
    let least = least(&Vec::from_iter(others.map(|(_, race)| race.over_swipl())));
    let mean = geometric_mean(&ratios);
    bench.report.target(Target {
        work: &format!("{} classic programs", races.len()),
        target: "6× `swipl -O` in geometric mean, none below 2.5× but for long division",
        measured: format!("{}, the least {}", times(mean), times(least)),
        is_met: mean >= 6.0 && least >= 2.5,
        gnu: (!over_gnu.is_empty()).then(|| geometric_mean(&over_gnu)),
    });
    let method = format!(
        "`{goal}/0` of each file in benches/programs, with equal outputs: time and peak resident \
         memory of the whole process. Compiling with `gplc` is not counted. GNU Prolog indexes only \
         the first argument, so database weighs heavily in the mean against it."
    );
    bench.report.races("Classic programs", &method, &races);
    Ok(())
}

pub fn start(bench: &mut Bench) -> Result {
    let work = "start, use library(lists), halt";
    let goal = "last([a, b], X), write(X), nl";
    let importing = format!("use_module(library(lists)), {goal}");
    let runs = bench.rounds * STARTS_PER_ROUND;
    let commands = bench.systems.minilog_and_swipl(&[], &importing);
    let race = Race::run(
        runs,
        Some("b\n".to_owned()),
        commands,
        bench.systems.gnu(&[], goal)?,
    )?;
    bench.report.target(Target {
        work,
        target: "5× swipl",
        measured: times(race.over_swipl()),
        is_met: race.over_swipl() >= 5.0,
        gnu: race.over_gnu(),
    });
    let method = format!("`{importing}`, {runs} times. GNU Prolog has `last/2` built in.");
    bench
        .report
        .races("Start-up", &method, &[(work.to_owned(), race)]);
    Ok(())
}
