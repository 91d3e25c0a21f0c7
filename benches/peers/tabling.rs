//! Tabled programs beside SWI-Prolog, and their growth.

use crate::measure::{self, Cost, Race, least};
use crate::report::{Target, time, times};
use crate::{Bench, Result, systems};

const PROGRAMS: [&str; 4] = ["closure", "same_generation", "grammar", "knapsack"];
const SIZE: u64 = 100_000;

pub fn programs(bench: &mut Bench) -> Result {
    let size = bench.scaled(SIZE).max(10);
    let (mut races, mut growths, mut rows) = (Vec::new(), Vec::new(), Vec::new());
    for name in PROGRAMS {
        let file = systems::source(&format!("tabling/{name}.pl"));
        let goal = |size| format!("main({size})");
        let commands = bench.systems.minilog_and_swipl(&[&file], &goal(size));
        races.push((
            name.to_owned(),
            Race::run(bench.rounds, None, commands, None)?,
        ));

        let mut costs = [Vec::new(), Vec::new()];
        for _ in 0..bench.rounds {
            for (costs, size) in costs.iter_mut().zip([size / 2, 5 * size]) {
                let mut command = bench.systems.minilog(&[&file], &goal(size));
                costs.push(measure::run(command.args(["--memory-limit", "4G"]))?.cost);
            }
        }
        let [small, large] = costs.map(|costs| Cost::median(&costs).seconds);
        growths.push(large / small);
        rows.push([
            name.to_owned(),
            time(small),
            time(large),
            times(large / small),
        ]);
    }

    let slowest = least(&Vec::from_iter(races.iter().map(|it| it.1.over_swipl())));
    bench.report.target(Target {
        work: "four tabled programs",
        target: "2× `swipl -O` on each",
        measured: format!("the least {}", times(slowest)),
        is_met: slowest >= 2.0,
        gnu: None,
    });
    let steepest = growths.into_iter().fold(0.0, f64::max);
    bench.report.target(Target {
        work: "the same at ten times the size",
        target: "linear: at most 15× the time",
        measured: format!("at most {}", times(steepest)),
        is_met: steepest <= 15.0,
        gnu: None,
    });
    let method = format!(
        "`main({size})` of each file in benches/tabling, with equal outputs: the whole process."
    );
    bench.report.races("Tabling", &method, &races);
    let method = format!("`main({})` and `main({})`.", size / 2, 5 * size);
    let header = ["program", "small", "large", "growth"];
    (bench.report).details("The growth of tables", &method, header, &rows);
    Ok(())
}
