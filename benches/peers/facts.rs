//! Large inputs: loading them beside the peers, and how minilog's costs grow with them.

use crate::measure::{self, Cost, Race};
use crate::report::{Target, memory, time, times};
use crate::{Bench, Result, systems};
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

/// How many different atoms the data holds.
const NAMES: u64 = 1000;
const ITEMS_PER_ROW: u64 = 100;
/// Ten times the facts may cost this much more, since they fit the caches worse.
const LINEAR: f64 = 15.0;

fn write_facts(path: &Path, count: u64) -> Result {
    let mut file = BufWriter::new(File::create(path)?);
    for n in 0..count {
        writeln!(
            file,
            "fact({n}, name_{}, point({}, {})).",
            n % NAMES,
            n % 97,
            n % 89
        )?;
    }
    Ok(file.flush()?)
}

/// A list of lists, since GNU Prolog's reader recurses along a list.
fn write_rows(path: &Path, rows: u64) -> Result {
    let mut file = BufWriter::new(File::create(path)?);
    write!(file, "[[]")?;
    for row in 0..rows {
        let numbers = row * ITEMS_PER_ROW..(row + 1) * ITEMS_PER_ROW;
        let items = numbers.map(|n| format!("item({n}, name_{}, {}+x)", n % NAMES, n % 97));
        writeln!(file, ", [{}]", Vec::from_iter(items).join(", "))?;
    }
    writeln!(file, "].")?;
    Ok(file.flush()?)
}

pub fn load(bench: &mut Bench) -> Result {
    let (facts, rows) = (bench.scaled(500_000), bench.scaled(1040));
    let (systems, driver) = (&bench.systems, systems::source("peers/facts.pl"));
    write_facts(&systems.scratch("table.pl"), facts)?;
    write_rows(&systems.scratch("term.pl"), rows)?;
    let megabytes = fs::metadata(systems.scratch("term.pl"))?.len() as f64 / 1e6;
    let race = |goal, checksum: u64, gnu| {
        let commands = systems.minilog_and_swipl(&[&driver], goal);
        Race::run(bench.rounds, Some(format!("{checksum}\n")), commands, gnu)
    };
    let read = "read_rows('term.pl')";
    let races = [
        (
            format!("consult {facts} facts"),
            race("consult_facts('table.pl')", facts.div_ceil(NAMES), None)?,
        ),
        (
            format!("read a {} term", memory(megabytes)),
            race(read, rows * ITEMS_PER_ROW, systems.gnu(&[&driver], read)?)?,
        ),
    ];
    for (work, race) in &races {
        let (own, peer) = (race.minilog.megabytes, race.swipl.megabytes);
        let speed = times(race.over_swipl());
        bench.report.target(Target {
            work,
            target: "3× swipl, in no more memory",
            measured: format!("{speed}, in {} against {}", memory(own), memory(peer)),
            is_met: race.over_swipl() >= 3.0 && own <= peer,
            gnu: race.over_gnu(),
        });
    }
    let method = "Time and peak resident memory of the whole process, which ends with one pass \
        over the data. GNU Prolog consults through another process, and is left out of that row.";
    bench.report.races("Loading", method, &races);
    Ok(())
}

pub fn growth(bench: &mut Bench) -> Result {
    let counts = [1, 10].map(|factor| factor * bench.scaled(100_000));
    let driver = systems::source("peers/facts.pl");
    let (mut rows, mut slowest, mut largest) = (Vec::new(), 0.0_f64, 0.0_f64);
    for operation in ["consult", "assert", "retract"] {
        let mut costs = [Vec::new(), Vec::new()];
        for _ in 0..bench.rounds {
            for (count, costs) in counts.iter().zip(&mut costs) {
                if operation == "consult" {
                    write_facts(&bench.systems.scratch("table.pl"), *count)?;
                }
                let goal = format!("grow({operation}, {count})");
                let mut command = bench.systems.minilog(&[&driver], &goal);
                let ([seconds], whole) = measure::figures(&mut command, &count.to_string())?;
                costs.push(Cost { seconds, ..whole });
            }
        }
        let [few, many] = costs.map(|costs| Cost::median(&costs));
        let (slower, larger) = (many.seconds / few.seconds, many.megabytes / few.megabytes);
        (slowest, largest) = (slowest.max(slower), largest.max(larger));
        rows.push([
            operation.to_owned(),
            format!("{} to {}", time(few.seconds), time(many.seconds)),
            times(slower),
            format!("{} to {}", memory(few.megabytes), memory(many.megabytes)),
            times(larger),
        ]);
    }
    bench.report.target(Target {
        work: &format!(
            "consult, assert and retract, from {} to {} facts",
            counts[0], counts[1]
        ),
        target: &format!("linear: at most {LINEAR}× the time and memory"),
        measured: format!(
            "at most {} the time, {} the memory",
            times(slowest),
            times(largest)
        ),
        is_met: slowest.max(largest) <= LINEAR,
        gnu: None,
    });
    let method = "The time of the operation alone, and the peak resident memory of its process.";
    let header = ["operation", "time", "growth", "memory", "growth"];
    bench.report.details("Growth", method, header, &rows);
    Ok(())
}
