//! Running child processes in interleaved rounds, and summing up their costs.

use crate::Result;
use std::io::{self, Seek};
use std::process::{Command, Stdio};
use wait4::Wait4;

pub struct Run {
    pub output: String,
    pub cost: Cost,
}

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time.
    pub seconds: f64,
    /// Peak resident memory. A child starts from its parent's, so this program holds little.
    pub megabytes: f64,
}

pub fn run(command: &mut Command) -> Result<Run> {
    let (mut output, mut errors) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null());
    command.stdout(output.try_clone()?);
    command.stderr(errors.try_clone()?);
    let child = command.spawn();
    let ended = child
        .map_err(|error| format!("cannot start {command:?}: {error}"))?
        .wait4()?;
    output.rewind()?;
    errors.rewind()?;
    let (output, errors) = (io::read_to_string(output)?, io::read_to_string(errors)?);
    if !ended.status.success() {
        let status = ended.status;
        return Err(
            format!("{command:?} ended with {status}\n{output:.2000}{errors:.2000}").into(),
        );
    }
    let cost = Cost {
        seconds: (ended.rusage.utime + ended.rusage.stime).as_secs_f64(),
        megabytes: ended.rusage.maxrss as f64 / 1e6,
    };
    Ok(Run { output, cost })
}

/// Runs a command that must print `expected` and then `N` numbers, which are returned.
pub fn figures<const N: usize>(command: &mut Command, expected: &str) -> Result<([f64; N], Cost)> {
    let Run { output, cost } = run(command)?;
    let parse = || {
        let mut words = output.split_whitespace();
        words.next().filter(|first| *first == expected)?;
        let numbers: Option<Vec<f64>> = words.map(|word| word.parse().ok()).collect();
        numbers?.try_into().ok()
    };
    let wrong = || format!("{command:?} printed {output:?}, not {expected} and {N} numbers");
    Ok((parse().ok_or_else(wrong)?, cost))
}

/// The median cost of the same work on each system.
pub struct Race {
    pub minilog: Cost,
    pub swipl: Cost,
    pub gnu: Option<Cost>,
}

impl Race {
    /// Every run must print `expected`, or else what the first run, which is swipl's, printed.
    pub fn run(
        rounds: usize,
        mut expected: Option<String>,
        [minilog, swipl]: [Command; 2],
        gnu: Option<Command>,
    ) -> Result<Race> {
        let commands = [swipl, minilog].into_iter().chain(gnu);
        let mut lanes: Vec<_> = commands.map(|command| (command, Vec::new())).collect();
        for _ in 0..rounds {
            for (command, costs) in &mut lanes {
                let Run { output, cost } = run(command)?;
                let expected = expected.get_or_insert_with(|| output.clone());
                if output != *expected {
                    return Err(format!("{command:?} printed {output:?}, not {expected:?}").into());
                }
                costs.push(cost);
            }
        }
        let costs: Vec<_> = lanes.iter().map(|lane| Cost::median(&lane.1)).collect();
        Ok(Race {
            swipl: costs[0],
            minilog: costs[1],
            gnu: costs.get(2).copied(),
        })
    }

    pub fn over_swipl(&self) -> f64 {
        self.swipl.seconds / self.minilog.seconds
    }

    pub fn over_gnu(&self) -> Option<f64> {
        self.gnu.map(|gnu| gnu.seconds / self.minilog.seconds)
    }
}

impl Cost {
    pub fn median(costs: &[Cost]) -> Cost {
        Cost {
            seconds: median(costs.iter().map(|cost| cost.seconds)),
            megabytes: median(costs.iter().map(|cost| cost.megabytes)),
        }
    }
}

pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

pub fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}
