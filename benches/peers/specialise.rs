//! Specialised interpreters: against swipl, against the loop in Rust, and against themselves.

use crate::measure::{self, geometric_mean, least, median};
use crate::report::{Target, time, times};
use crate::{Bench, Result, systems};
use serde_json::Value;
use std::fs;

const STYLES: [&str; 5] = ["ast", "subbc", "facts", "rt_ast", "rt_bc"];
/// Each program, the input that sets its work, and that input's usual value.
const LOOPS: [(&str, &str, u64); 2] = [("prime", "V", 34_265_341), ("fib_mod", "n", 10_000_000)];
/// swipl does this share of a loop's turns, and its time is scaled up.
const SWIPL_SHARE: f64 = 0.01;
const EXAMPLES: [&str; 6] = [
    "registers",
    "tape",
    "functions",
    "matcher",
    "meta",
    "effects",
];
const EXAMPLE_SIZE: u64 = 1000;

pub fn programs(bench: &mut Bench) -> Result {
    loops(bench)?;
    large_program(bench)?;
    examples(bench)
}

/// The medians of `minilog run --time`: the seconds to specialise, if it did, and to run.
fn timed(bench: &Bench, arguments: &[&str]) -> Result<[f64; 2]> {
    let mut rounds = Vec::new();
    for _ in 0..bench.rounds {
        let mut command = systems::minilog();
        let output = command.args(["run", "--time"]).args(arguments).output()?;
        let errors = String::from_utf8(output.stderr)?;
        let seconds = |label| {
            let rest = errors.lines().find_map(|line| line.strip_prefix(label))?;
            rest.split(' ').next()?.parse().ok()
        };
        let running = seconds("time: ").ok_or_else(|| format!("{command:?}: {errors}"))?;
        rounds.push([seconds("specialising: ").unwrap_or(0.0), running]);
    }
    Ok([0, 1].map(|part| median(rounds.iter().map(|round| round[part]))))
}

fn on_swipl(bench: &Bench, style: &str, program: &str) -> Result<f64> {
    let arguments = format!(
        "bench --against swipl --format json --interpreters {style} --programs {program} \
         --scale {} --runs {}",
        SWIPL_SHARE * bench.scale,
        bench.rounds
    );
    let output = measure::run(systems::minilog().args(arguments.split(' ')))?.output;
    let document: Value = serde_json::from_str(&output)?;
    let mut results = document["results"].as_array().into_iter().flatten();
    let series = results.find(|series| series["system"] == "swipl");
    let seconds = series.and_then(|series| series["seconds"].as_array());
    let seconds = seconds.ok_or("swipl gave no times")?;
    Ok(median(seconds.iter().filter_map(Value::as_f64)) / SWIPL_SHARE)
}

fn loops(bench: &mut Bench) -> Result {
    let (mut rows, mut over_swipl, mut over_native) = (Vec::new(), Vec::new(), Vec::new());
    for (program, input, size) in LOOPS {
        let file = format!("{program}.acol");
        let input = format!("{input}={}", bench.scaled(size));
        let [_, native] = timed(bench, &["interp_native.pl", &file, &input])?;
        for style in STYLES {
            let interpreter = format!("interp_{style}.pl");
            let [specialising, own] = timed(bench, &[&interpreter, &file, &input, "--specialise"])?;
            let swipl = on_swipl(bench, style, program)?;
            over_swipl.push(swipl / own);
            over_native.push(native / own);
            rows.push([
                program.to_owned(),
                interpreter,
                time(specialising),
                time(own),
                times(swipl / own),
                times(native / own),
            ]);
        }
    }
    let (mean, native) = (geometric_mean(&over_swipl), least(&over_native));
    bench.report.target(Target {
        work: "five styles on prime and fib_mod, specialised",
        target: "1,000× `swipl -O` interpreting, in geometric mean; faster than interp_native.pl",
        measured: format!("{}; at least {}", times(mean), times(native)),
        is_met: mean >= 1000.0 && native > 1.0,
        gnu: None,
    });
    let method = format!(
        "`minilog run --time --specialise`. swipl interprets {SWIPL_SHARE} of the turns, and its time is scaled up."
    );
    let header = [
        "program",
        "interpreter",
        "specialising",
        "running",
        "against swipl",
        "against native",
    ];
    (bench.report).details("Specialised loops", &method, header, &rows);
    Ok(())
}

fn large_program(bench: &mut Bench) -> Result {
    // Below scale 1, a short program of the same kind stands in.
    let recipe = if bench.scale < 1.0 {
        "generate --seed 10 --depth 2 --block-size 2-3"
    } else {
        "generate --seed 45"
    };
    let text = measure::run(systems::minilog().args(recipe.split(' ')))?.output;
    let [once, twice] = ["once.acol", "twice.acol"].map(|name| bench.systems.scratch(name));
    fs::write(&twice, text.repeat(2))?;
    fs::write(&once, text)?;
    let [once, twice] = [once, twice].map(|path| path.display().to_string());

    let (mut rows, mut gains, mut growths) = (Vec::new(), Vec::new(), Vec::new());
    for style in STYLES {
        let interpreter = format!("interp_{style}.pl");
        let [_, plain] = timed(bench, &[&interpreter, &once, "--set", "jit=off"])?;
        let [specialising, running] = timed(bench, &[&interpreter, &once, "--specialise"])?;
        let [doubled, _] = timed(bench, &[&interpreter, &twice, "--specialise"])?;
        gains.push(plain / (specialising + running));
        growths.push(doubled / specialising);
        rows.push([
            interpreter,
            time(plain),
            time(specialising),
            time(running),
            times(doubled / specialising),
        ]);
    }
    let (gain, growth) = (least(&gains), growths.into_iter().fold(0.0, f64::max));
    bench.report.target(Target {
        work: "generated1.acol: specialising and running together",
        target: "faster than interpreting under `jit=off`; at most 2.5× the time for twice the program",
        measured: format!("at least {}; at most {}", times(gain), times(growth)),
        is_met: gain > 1.0 && growth <= 2.5,
        gnu: None,
    });
    let method = format!("The program of `minilog {recipe}`, and the same text twice over.");
    let header = [
        "interpreter",
        "interpreting, `jit=off`",
        "specialising",
        "running",
        "specialising twice the program",
    ];
    (bench.report).details("Specialising a large program", &method, header, &rows);
    Ok(())
}

fn examples(bench: &mut Bench) -> Result {
    let goal = format!("measure({})", bench.scaled(EXAMPLE_SIZE));
    let (mut rows, mut gains) = (Vec::new(), Vec::new());
    for name in EXAMPLES {
        let [file, driver] =
            [name, "measure"].map(|name| systems::source(&format!("specialise/{name}.pl")));
        let mut rounds: Vec<[f64; 3]> = Vec::new();
        for _ in 0..bench.rounds {
            let mut command = bench.systems.minilog(&[&file, &driver], &goal);
            rounds.push(measure::figures(&mut command, "agree")?.0);
        }
        let [plain, specialising, running] =
            [0, 1, 2].map(|part| median(rounds.iter().map(|round| round[part])));
        gains.push(plain / running);
        rows.push([
            name.to_owned(),
            time(plain),
            time(specialising),
            time(running),
            times(plain / running),
        ]);
    }
    let (mean, least) = (geometric_mean(&gains), least(&gains));
    bench.report.target(Target {
        work: "six other interpreters, specialised",
        target: "5× the interpreter in geometric mean, none slower",
        measured: format!("{}, the least {}", times(mean), times(least)),
        is_met: mean >= 5.0 && least >= 1.0,
        gnu: None,
    });
    let method = format!("`{goal}` of each file in benches/specialise, with equal results.");
    let header = ["file", "interpreting", "specialising", "running", "gain"];
    (bench.report).details("Other interpreters", &method, header, &rows);
    Ok(())
}
