//! A call from the host against a call from Prolog, in this process.

use crate::add::Adder;
use crate::measure::median;
use crate::report::{Target, time};
use crate::{Bench, Result};
use cpu_time::ThreadTime;

pub fn host(bench: &mut Bench) -> Result {
    let calls = bench.scaled(1_000_000) * 10;
    let mut adder = Adder::new()?;
    let callers = [Adder::count_in_host, Adder::count_in_prolog];
    let mut samples = [Vec::new(), Vec::new()];
    for _ in 0..bench.rounds {
        for (count, samples) in callers.iter().zip(&mut samples) {
            let start = ThreadTime::now();
            let sum = count(&mut adder, calls)?;
            samples.push(start.elapsed().as_secs_f64() / calls as f64);
            if sum != calls {
                return Err(format!("{calls} calls of add/3 counted to {sum}").into());
            }
        }
    }
    let [host, prolog] = samples.map(median);
    bench.report.target(Target {
        work: "a host-to-Prolog call of `add/3`",
        target: "no dearer than five calls from Prolog",
        measured: format!("{:.2} calls", host / prolog),
        is_met: host <= 5.0 * prolog,
        gnu: None,
    });
    let method = format!("The time of one call among {calls}. The host uses `Scope::apply`.");
    let (header, row) = (["from the host", "from Prolog"], [host, prolog].map(time));
    bench.report.details("Calls", &method, header, &[row]);
    Ok(())
}
