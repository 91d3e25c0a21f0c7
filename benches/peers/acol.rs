//! The Acol interpreters, through `minilog bench`, which also compares their results.

use crate::measure::{self, geometric_mean, least, median};
use crate::report::{Target, time, times};
use crate::{Bench, Result, systems};
use serde::Deserialize;

#[derive(Deserialize)]
struct Document {
    results: Vec<Series>,
}

#[derive(Deserialize)]
struct Series {
    benchmark: String,
    subject: String,
    system: String,
    seconds: Vec<f64>,
}

pub fn prime(bench: &mut Bench) -> Result {
    let ratios = compare(bench, "prime.acol", "ast,facts", "prime", 0.03)?;
    bench.report.target(Target {
        work: "prime.acol on interp_ast and interp_facts",
        target: "4× `swipl -O` on both",
        measured: Vec::from_iter(ratios.iter().copied().map(times)).join(" and "),
        is_met: least(&ratios) >= 4.0,
        gnu: None,
    });
    Ok(())
}

pub fn interpreters(bench: &mut Bench) -> Result {
    let interpreters = "ast,subbc,facts,rt-ast,rt-bc";
    let programs = "prime,fib_mod,generated1,generated2,generated3";
    let ratios = compare(bench, "Interpreters", interpreters, programs, 0.04)?;
    let (mean, least) = (geometric_mean(&ratios), least(&ratios));
    bench.report.target(Target {
        work: "five pure-Prolog interpreters on prime, fib_mod and the generated programs",
        target: "20× `swipl -O` in geometric mean, none below 14×",
        measured: format!("{}, the least {}", times(mean), times(least)),
        is_met: mean >= 20.0 && least >= 14.0,
        gnu: None,
    });
    Ok(())
}

/// A small share would time the interpreter, and not the big integers.
pub fn fib(bench: &mut Bench) -> Result {
    let ratios = compare(bench, "Big integers", "ast,facts", "fib", 0.25)?;
    bench.report.target(Target {
        work: "fib.acol on interp_ast and interp_facts",
        target: "3× `swipl -O`",
        measured: Vec::from_iter(ratios.iter().copied().map(times)).join(" and "),
        is_met: least(&ratios) >= 3.0,
        gnu: None,
    });
    Ok(())
}

/// swipl's time over minilog's, for each program and interpreter. `share` is of the paper's work.
fn compare(
    bench: &mut Bench,
    title: &str,
    interpreters: &str,
    programs: &str,
    share: f64,
) -> Result<Vec<f64>> {
    let (share, rounds) = (share * bench.scale, bench.rounds);
    let arguments = format!(
        "bench --against swipl --interpreters {interpreters} --programs {programs} \
         --scale {} --runs {rounds}",
        share as f32
    );
    let mut command = systems::minilog();
    command
        .args(arguments.split(' '))
        .args(["--format", "json"]);
    let Document { results } = serde_json::from_str(&measure::run(&mut command)?.output)?;

    let (mut rows, mut ratios) = (Vec::new(), Vec::new());
    let of = |system| results.iter().filter(move |series| series.system == system);
    for own in of("minilog") {
        let (program, interpreter) = (&own.benchmark, &own.subject);
        let peer =
            of("swipl").find(|peer| peer.benchmark == *program && peer.subject == *interpreter);
        let peer = peer.ok_or_else(|| format!("swipl did not run {interpreter} on {program}"))?;
        let [own, peer] = [own, peer].map(|series| median(series.seconds.iter().copied()));
        ratios.push(peer / own);
        rows.push([
            program.clone(),
            interpreter.clone(),
            time(own),
            time(peer),
            times(peer / own),
        ]);
    }
    let method = format!(
        "`acol_run/3` alone, by `minilog {arguments}`. GNU Prolog has no modules, so it cannot run these files."
    );
    let header = [
        "program",
        "interpreter",
        "minilog",
        "`swipl -O`",
        "against swipl",
    ];
    bench.report.details(title, &method, header, &rows);
    Ok(ratios)
}
