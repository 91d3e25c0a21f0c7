//! A call from the host against a call from Prolog, in this process.

use crate::add::Adder;
use crate::measure::median;
use crate::report::{Target, time};
use crate::{Bench, Result};
use cpu_time::ThreadTime;
use minilog::Settings;

pub fn host(bench: &mut Bench) -> Result {
    let calls = bench.scaled(1_000_000) * 10;
    let mut without_inlining = Settings::default();
    without_inlining.inlining = false;
    let callers = [
        Adder::count_in_host,
        Adder::count_in_prolog,
        Adder::count_in_prolog,
    ];
    let settings = [Settings::default(), Settings::default(), without_inlining];
    let mut samples = [const { Vec::new() }; 3];
    for _ in 0..bench.rounds {
        for ((count, settings), samples) in callers.iter().zip(settings).zip(&mut samples) {
            let mut adder = Adder::new(settings)?;
            let start = ThreadTime::now();
            let sum = count(&mut adder, calls)?;
            samples.push(start.elapsed().as_secs_f64() / calls as f64);
            if sum != calls {
                return Err(format!("{calls} calls of add/3 counted to {sum}").into());
            }
        }
    }
    let [host, prolog, not_inlined] = samples.map(median);
    bench.report.target(Target {
        work: "a host-to-Prolog call of `add/3`",
        target: "no dearer than five calls from Prolog",
        measured: format!(
            "{:.2} inlined calls, or {:.2} real ones",
            host / prolog,
            host / not_inlined
        ),
        is_met: host <= 5.0 * prolog,
        gnu: None,
    });
    let method = format!("The time of one call among {calls}. The host uses `Scope::apply`.");
    let header = [
        "from the host",
        "from Prolog",
        "from Prolog, with `inlining=off`",
    ];
    let row = [host, prolog, not_inlined].map(time);
    bench.report.details("Calls", &method, header, &[row]);
    Ok(())
}
