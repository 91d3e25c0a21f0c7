//! A bytecode loop in C that calls Prolog for each operation, beside SWI-Prolog.

use crate::measure::{self, Race};
use crate::report::{Target, times};
use crate::{Bench, Result, systems};
use std::fs;
use std::path::Path;
use std::process::Command;

const TURNS: u64 = 3_000_000;
/// The ratio is within the noise of its target, so it takes this many times more rounds.
const MORE_ROUNDS: usize = 5;

/// Compiles the loop in a folder of its own, against the header in `include`.
fn compile(folder: &Path, include: &Path) -> Result {
    for name in ["loop.c", "loop.pl", "stack.c", "stack.h"] {
        let source = systems::source(&format!("../tests/foreign/{name}"));
        fs::copy(source, folder.join(name))?;
    }
    let mut cc = Command::new("cc");
    cc.args([
        "-O3", "-shared", "-fPIC", "-o", "loop.so", "loop.c", "stack.c",
    ]);
    measure::run(cc.arg("-I").arg(include).current_dir(folder)).map(drop)
}

pub fn bytecode_loop(bench: &mut Bench) -> Result {
    let [own, other] = ["c_minilog", "c_swipl"].map(|name| bench.systems.scratch(name));
    fs::create_dir(&own)?;
    fs::create_dir(&other)?;
    let header = measure::run(systems::minilog().arg("c-header"))?.output;
    fs::write(own.join("SWI-Prolog.h"), header)?;
    compile(&own, &own)?;
    let ask_home = "current_prolog_flag(home, Home), write(Home)";
    let [_, mut swipl] = bench.systems.minilog_and_swipl(&[], ask_home);
    compile(
        &other,
        &Path::new(&measure::run(&mut swipl)?.output).join("include"),
    )?;

    let goal = format!("main({})", bench.scaled(TURNS));
    let [mut minilog, mut swipl] =
        (bench.systems).minilog_and_swipl(&[Path::new("loop.pl")], &goal);
    minilog.current_dir(&own);
    swipl.current_dir(&other).env("LD_LIBRARY_PATH", &other);
    let race = Race::run(MORE_ROUNDS * bench.rounds, None, [minilog, swipl], None)?;
    bench.report.target(Target {
        work: "a bytecode loop in C",
        target: "4× `swipl -O`",
        measured: times(race.over_swipl()),
        is_met: race.over_swipl() >= 4.0,
        gnu: None,
    });
    let method = format!(
        "`{goal}` of tests/foreign/loop.pl, with equal outputs: the whole process. A turn calls \
         Prolog nine times."
    );
    let races = [("loop.c".to_owned(), race)];
    bench.report.races("Calls from C", &method, &races);
    Ok(())
}
