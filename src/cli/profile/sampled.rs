//! A sampling profile, for people and for other programs.

use std::time::Duration;

use minilog::Engine;
use minilog::observing::Samples;
use serde_json::{Value, json};

use super::callgrind::Costs;
use super::export::{self, each, source_json};
use super::table::{Row, differences, number, share, table};
use super::{Report, Result, Subject};
use crate::cli::run::with_progress;
use crate::cli::say;
use crate::cli::target::Run;

/// With fewer samples than this, a share is uncertain by over five points.
const ENOUGH_SAMPLES: u64 = 100;

fn microseconds(time: Duration) -> u64 {
    time.as_micros() as u64
}

fn milliseconds(microseconds: u64) -> String {
    format!("{:.1}", microseconds as f64 / 1000.0)
}

fn summary(samples: &Samples) -> String {
    let (seconds, count) = (samples.time.as_secs_f64(), number(samples.count));
    format!("{seconds:.3} s of CPU time in {count} samples")
}

impl Report for Samples {
    const UNIT: &str = "microseconds";

    fn measure(engine: &mut Engine, run: Run) -> (Result<()>, Samples) {
        let (outcome, samples) = with_progress(engine, |engine| engine.sample(run));
        if samples.count < ENOUGH_SAMPLES && outcome.is_ok() {
            say("warning: the run was too short for reliable samples; give it a second of work");
        }
        (outcome, samples)
    }

    fn table(&self, most: usize) -> String {
        let row = |times: [Duration; 2], label| {
            let cells = (times.map(microseconds))
                .map(|time| [milliseconds(time), share(time, microseconds(self.time))]);
            Row(cells.concat(), label)
        };
        let predicates =
            (self.predicates.iter()).map(|it| row([it.own, it.inclusive], it.name.clone()));
        let clauses = (self.clauses.iter()).map(|it| {
            row(
                [it.own, it.inclusive],
                format!("{}  {}", it.source, it.head),
            )
        });
        let columns = ["self", "", "inclusive", ""];
        [
            table("Milliseconds by predicate", &columns, predicates, most),
            table("Milliseconds by clause", &columns, clauses, most),
            summary(self) + "\n",
        ]
        .concat()
    }

    fn comparison(subjects: [&Subject<Samples>; 2], most: usize) -> String {
        let columns = [&subjects[0].name, &subjects[1].name, "difference", "ratio"];
        let compare = |title, times: fn(&Samples) -> Vec<(String, u64)>| {
            let sides = subjects.map(|subject| times(&subject.profile));
            table(title, &columns, differences(sides, milliseconds), most)
        };
        let mut text = compare("Milliseconds in all", |samples| {
            vec![("total".to_owned(), microseconds(samples.time))]
        });
        text += &compare("Own milliseconds by predicate", |samples| {
            let busy = samples.predicates.iter().filter(|it| !it.own.is_zero());
            busy.map(|it| (it.name.clone(), microseconds(it.own)))
                .collect()
        });
        for subject in subjects {
            text += &format!("{}: {}\n", subject.name, summary(&subject.profile));
        }
        text
    }

    fn json(&self) -> Value {
        json!({
            "times": { "seconds": self.time.as_secs_f64() },
            "sample_count": self.count,
            "samples": each(&self.predicates, |it| json!({
                "name": it.name,
                "source": source_json(it.source.as_ref()),
                "self": it.own.as_secs_f64(),
                "inclusive": it.inclusive.as_secs_f64(),
            })),
            "clause_samples": each(&self.clauses, |it| json!({
                "predicate": it.predicate,
                "number": it.number,
                "head": it.head,
                "source": source_json(Some(&it.source)),
                "self": it.own.as_secs_f64(),
                "inclusive": it.inclusive.as_secs_f64(),
            })),
        })
    }

    fn folded(&self) -> String {
        export::folded(&self.frames, |&own| microseconds(own))
    }

    fn callgrind(&self) -> String {
        Costs::of_samples(self).text()
    }
}
