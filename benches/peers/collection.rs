//! What a long run costs in memory and in collection.

use crate::report::{Target, memory, time};
use crate::{Bench, Result, measure, systems};
use std::fs::File;

/// The paper's input.
const FULL_SIZE: u64 = 34_265_341;

pub fn prime(bench: &mut Bench) -> Result {
    for program in ["prime", "generated1"] {
        let mut command = systems::minilog();
        command.args(["compile", "--to", "ast", &format!("{program}.acol")]);
        command.stdout(File::create(
            bench.systems.scratch(&format!("{program}.ast")),
        )?);
        if !command.status()?.success() {
            return Err(format!("{command:?} failed").into());
        }
    }
    let size = bench.scaled(FULL_SIZE);
    let is_prime = (2..=size.isqrt()).all(|divisor| !size.is_multiple_of(divisor));
    let (driver, mut rows) = (systems::source("peers/collection.pl"), Vec::new());
    let mut run = |live: &str| -> Result<(f64, f64)> {
        let goal = format!("prime({size}, '{live}.ast')");
        let mut command = bench.systems.minilog(&[&driver], &goal);
        let expected = u8::from(is_prime).to_string();
        let ([elapsed, collecting], cost) = measure::figures(&mut command, &expected)?;
        let share = 100.0 * collecting / elapsed.max(1.0);
        let (seconds, peak) = (time(cost.seconds), memory(cost.megabytes));
        rows.push([
            format!("{live}.acol"),
            seconds,
            peak,
            format!("{share:.1}%"),
        ]);
        Ok((share, cost.megabytes))
    };
    let ((alone, megabytes), (beside, _)) = (run("prime")?, run("generated1")?);
    bench.report.target(Target {
        work: &format!("prime.acol at V={size}"),
        target: "under 24 MB resident; collection under 10%, also with a generated program live",
        measured: format!("{}; {alone:.1}% and {beside:.1}%", memory(megabytes)),
        is_met: megabytes < 24.0 && alone.max(beside) < 10.0,
        gnu: None,
    });
    let method = "One run each on interp_facts, with a program's syntax tree live on the heap. \
        The share is of `acol_run/3`, by the wall clock.";
    let header = ["live", "time", "peak resident", "in collection"];
    bench.report.details("Collection", method, header, &rows);
    Ok(())
}
