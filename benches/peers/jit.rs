//! The JIT against the emulator alone, on programs that it helps and on those where it can only cost.

use crate::measure::{self, Race, geometric_mean, least};
use crate::report::{Target, memory, time, times};
use crate::{Bench, Result, systems};
use std::path::Path;

/// The goals of jit.pl, with their sizes.
const AWKWARD: [(&str, u64); 4] = [
    ("redefining", 200_000),
    ("phases", 300),
    ("many_clauses", 20_000),
    ("built_ins", 1_000_000),
];
/// Short runs are repeated this many times more often.
const SHORT_RUNS: usize = 5;

fn race(bench: &Bench, file: &Path, goal: &str, rounds: usize) -> Result<Race> {
    let commands = ["jit=on", "jit=off"].map(|setting| {
        let mut command = bench.systems.minilog(&[file], goal);
        command.args(["--set", setting]);
        command
    });
    Race::run(rounds, None, commands, None)
}

pub fn against_emulator(bench: &mut Bench) -> Result {
    let mut races = Vec::new();
    let name = |file: &Path| file.file_stem().unwrap_or_default().display().to_string();
    for file in [
        systems::programs_in("programs")?,
        systems::programs_in("constraints")?,
    ]
    .concat()
    {
        if bench.scale >= 0.1 {
            races.push((name(&file), race(bench, &file, "main", bench.rounds)?));
        }
        let short = race(bench, &file, "check", SHORT_RUNS * bench.rounds)?;
        races.push((name(&file) + ", short", short));
    }
    let awkward = systems::source("peers/jit.pl");
    for (name, size) in AWKWARD {
        let goal = format!("{name}({})", bench.scaled(size));
        races.push((name.to_owned(), race(bench, &awkward, &goal, bench.rounds)?));
    }

    // A race's second command, which is usually swipl, is here the emulator.
    let gains = Vec::from_iter(races.iter().map(|(_, race)| race.over_swipl()));
    let (mean, least) = (geometric_mean(&gains), least(&gains));
    bench.report.target(Target {
        work: "any program, against `jit=off`",
        target: "at most 15% slower",
        measured: format!(
            "{} as fast in geometric mean, the least {}",
            times(mean),
            times(least)
        ),
        is_met: least >= 1.0 / 1.15,
        gnu: None,
    });
    let row = |(name, race): &(String, Race)| {
        let [on, off] = [race.minilog, race.swipl].map(|cost| time(cost.seconds));
        [name.clone(), on, off, times(race.over_swipl())]
    };
    let method =
        "The whole process. A short run is `check/0`; the last four are from benches/peers/jit.pl.";
    let header = ["program", "`jit=on`", "`jit=off`", "gain"];
    (bench.report).details(
        "The JIT",
        method,
        header,
        &Vec::from_iter(races.iter().map(row)),
    );
    memory_under_change(bench, &awkward)
}

fn memory_under_change(bench: &mut Bench, file: &Path) -> Result {
    let peak = |changes| -> Result<f64> {
        let goal = format!("redefining({})", bench.scaled(changes));
        Ok(measure::run(&mut bench.systems.minilog(&[file], &goal))?
            .cost
            .megabytes)
    };
    let (few, many) = (peak(100_000)?, peak(1_000_000)?);
    bench.report.target(Target {
        work: "a million redefinitions of a hot predicate",
        target: "flat memory",
        measured: format!(
            "{}, against {} for a tenth as many",
            memory(many),
            memory(few)
        ),
        is_met: many <= 1.1 * few,
        gnu: None,
    });
    Ok(())
}
