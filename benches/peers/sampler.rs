//! What `profile --sample` adds to a run.

use crate::measure::{self, geometric_mean, median};
use crate::report::{Target, time};
use crate::{Bench, Result, systems};
use std::process::Command;

/// The difference is smaller than the noise, so it takes this many times more rounds.
const MORE_ROUNDS: usize = 5;
const PRIME_SIZE: u64 = 2_000_003;

fn minilog(arguments: &[&str]) -> Command {
    let mut command = systems::minilog();
    command.args(arguments);
    command
}

pub fn overhead(bench: &mut Bench) -> Result {
    let mut pairs = Vec::new();
    let size = format!("V={}", bench.scaled(PRIME_SIZE));
    for interpreter in ["interp_ast.pl", "interp_facts.pl"] {
        let plain = minilog(&["run", interpreter, "prime.acol", &size]);
        let sampled = minilog(&["profile", interpreter, "prime.acol", &size, "--sample"]);
        pairs.push((interpreter.to_owned(), [plain, sampled]));
    }
    let goal = if bench.scale < 0.1 { "check" } else { "main" };
    for file in systems::programs_in("programs")? {
        let mut sampled = minilog(&["profile", "--sample", "-g", goal]);
        sampled.arg(&file);
        let name = file.file_stem().unwrap_or_default().display().to_string();
        pairs.push((name, [bench.systems.minilog(&[&file], goal), sampled]));
    }

    let percent = |ratio: f64| format!("{:+.0}%", 100.0 * (ratio - 1.0));
    let (mut ratios, mut rows) = (Vec::new(), Vec::new());
    for (name, [mut plain, mut sampled]) in pairs {
        let mut rounds = Vec::new();
        for _ in 0..MORE_ROUNDS * bench.rounds {
            let plain = measure::run(&mut plain)?.cost.seconds;
            rounds.push((plain, measure::run(&mut sampled)?.cost.seconds / plain));
        }
        let ratio = median(rounds.iter().map(|round| round.1));
        let seconds = median(rounds.iter().map(|round| round.0));
        rows.push([name, time(seconds), percent(ratio)]);
        ratios.push(ratio);
    }
    let (mean, most) = (
        geometric_mean(&ratios),
        ratios.into_iter().fold(0.0, f64::max),
    );
    bench.report.target(Target {
        work: "`profile --sample`",
        target: "adds under 5%",
        measured: format!(
            "{} in geometric mean, at most {}",
            percent(mean),
            percent(most)
        ),
        is_met: mean < 1.05,
        gnu: None,
    });
    let method = "The whole process, with the report: the median over pairs of runs.";
    let header = ["program", "without", "with `--sample`"];
    bench.report.details("The sampler", method, header, &rows);
    Ok(())
}
