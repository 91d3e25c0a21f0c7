//! Programs whose hot spot is known by construction. Each runs until it has been sampled often
//! enough, and the bounds are wide, so the speed of the machine does not matter.

use crate::engine;
use minilog::Engine;
use minilog::observing::Samples;

const ENOUGH_SAMPLES: u64 = 100;

/// Samples a goal that takes a number of rounds.
fn sample(assignments: &[&str], program: &str, goal: &str) -> Samples {
    sample_rounds(&mut engine(assignments, program), |engine, rounds| {
        succeed(engine, &format!("{goal}({rounds})"));
    })
}

fn sample_rounds(engine: &mut Engine, run: impl Fn(&mut Engine, u64)) -> Samples {
    (0..32)
        .map(|doublings| engine.sample(|engine| run(engine, 1 << doublings)).1)
        .find(|samples| samples.count >= ENOUGH_SAMPLES)
        .unwrap()
}

fn succeed(engine: &mut Engine, goal: &str) {
    assert!(engine.query(goal).unwrap().first().unwrap().is_some());
}

/// A row's own and inclusive shares of the time.
fn shares(samples: &Samples, name: &str) -> (f64, f64) {
    let row = samples.predicates.iter().find(|row| row.name == name);
    let share = |time: std::time::Duration| time.div_duration_f64(samples.time);
    row.map_or((0.0, 0.0), |row| (share(row.own), share(row.inclusive)))
}

#[track_caller]
fn assert_hot(samples: &Samples, own: &str, callers: &[&str]) {
    assert!(
        shares(samples, own).0 > 0.5,
        "{own} in {:#?}",
        samples.predicates
    );
    for caller in callers {
        let (own, inclusive) = shares(samples, caller);
        assert!(
            own < 0.4 && inclusive > 0.5,
            "{caller} in {:#?}",
            samples.predicates
        );
    }
}

/// Calls `hot(List)` and then a cheap predicate, which must not get the time.
fn around(hot: &str) -> String {
    format!(
        "main(N) :- numlist(1, 5000, L), loop(N, L).
         loop(0, _) :- !.
         loop(N, L) :- hot(L), cheap(N), M is N - 1, loop(M, L).
         cheap(0). cheap(_).
         hot(L) :- {hot}."
    )
}

#[test]
fn a_built_in_gets_its_own_time_whether_called_or_in_line() {
    for (goal, name) in [
        ("length(L, _)", "length/2"),
        ("copy_term(f(L, _), _)", "copy_term/2"),
        ("msort(L, _), true = true", "msort/2"),
        ("L = [X|_], _ is (X + 6) ** 20000", "is/2"),
    ] {
        let samples = sample(&[], &around(goal), "main");
        assert_hot(&samples, name, &["hot/1", "loop/2", "main/1"]);
        assert!(shares(&samples, "cheap/1").1 < 0.2);
    }
}

#[test]
fn the_busy_clause_is_found_under_the_caller_that_made_it_busy() {
    let program = "\
spin(0) :- !.
spin(N) :- M is N - 1, spin(M).
long(N) :- M is 900 * N, spin(M).
short(N) :- M is 100 * N, spin(M).
main(N) :- short(N), long(N), short(0).
";
    let samples = sample(&[], program, "main");
    assert_hot(&samples, "spin/1", &["long/1", "main/1"]);
    assert!(shares(&samples, "short/1").1 < 0.35);
    assert_eq!(samples.clauses[0].source.line, 2);
}

#[test]
fn callers_are_found_below_a_deep_recursion() {
    let program = "\
down(0, N) :- !, numlist(1, 5000, L), forall(between(1, N, _), msort(L, _)).
down(D, N) :- E is D - 1, down(E, N), down(D).
down(_).
outer(N) :- down(5000, N), down(0).
main(N) :- outer(N), down(0).
";
    assert_hot(
        &sample(&[], program, "main"),
        "msort/2",
        &["down/2", "outer/1"],
    );
}

#[test]
fn the_collector_has_a_row() {
    let samples = sample(&[], &around("garbage_collect, L = [_|_]"), "main");
    assert_hot(&samples, "(collector)", &["loop/2"]);
}

#[test]
fn the_compiler_has_a_row() {
    let program = "\
:- dynamic p/1.
body(0, _, true) :- !.
body(N, X, (( X > N -> true ; true ), Rest)) :- M is N - 1, body(M, X, Rest).
main(N) :- body(50, X, Body),
    forall(between(1, N, _), ( assertz((p(X) :- Body)), p(1), retract((p(_) :- _)) )).
";
    assert_hot(&sample(&[], program, "main"), "(compiler)", &["main/1"]);
}

#[test]
fn waiting_is_not_cpu_time() {
    let mut engine = engine(&[], "");
    let (answer, samples) = engine.sample(|engine| engine.query("sleep(0.5)")?.first());
    assert!(answer.unwrap().is_some());
    assert!(samples.time.as_secs_f64() < 0.25, "{:?}", samples.time);
}

const SPIN: &str = "spin(0) :- !.  spin(N) :- M is N - 1, spin(M).";

/// The two callers take turns far more often than samples are taken.
#[test]
fn brief_work_is_charged_to_its_own_caller() {
    let program = "\
:- dynamic row/2.
:- forall(between(1, 300, N), assertz(row(N, N))).
scan :- row(N, _), N < 0.
scan.
sorted(L) :- msort(L, _), done(L).
idle(L) :- done(L), done(L).
done([]). done([_|_]).
turns(0, _, _) :- !.
turns(N, Goal, L) :- call(Goal), idle(L), M is N - 1, turns(M, Goal, L).
scans(N) :- turns(N, scan, []).
sorts(N) :- numlist(1, 100, L), turns(N, sorted(L), L).
";
    for jit in ["jit=on", "jit=off"] {
        for (goal, caller) in [("scans", "scan/0"), ("sorts", "sorted/1")] {
            let samples = sample(&[jit], program, goal);
            let inclusive = ["turns/3", caller, "idle/1"].map(|name| shares(&samples, name).1);
            assert!(
                matches!(inclusive, [(0.8..), (0.7..), (..0.15)]),
                "{jit}: {:#?}",
                samples.predicates
            );
        }
    }
}

/// A clause that always fails makes no call and no return, where a sample could wait for it.
#[test]
fn a_clause_that_fails_gets_its_own_time() {
    let steps = String::from_iter((1..30).map(|at| format!("X{at} is X{} mod N + 7, ", at - 1)));
    let program = format!(
        "try(N) :- X0 = N, {steps} X29 < 0.\n\
         try(_).\n\
         main(0) :- !.\n\
         main(N) :- try(N), M is N - 1, main(M)."
    );
    let samples = sample(&[], &program, "main");
    assert_hot(&samples, "try/1", &["main/1"]);
    assert_eq!(samples.clauses[0].source.line, 1);
}

#[test]
fn an_engine_is_followed_to_another_thread() {
    let samples = sample_rounds(&mut engine(&[], SPIN), |engine, rounds| {
        succeed(engine, "spin(10)");
        std::thread::scope(|threads| {
            threads.spawn(|| succeed(engine, &format!("spin({rounds})")));
        });
        succeed(engine, "spin(10)");
    });
    assert_hot(&samples, "spin/1", &[]);
}

#[test]
fn calls_from_the_host_are_sampled() {
    let mut engine = engine(&[], SPIN);
    let spin = engine.predicate("user", "spin", 1).unwrap();
    let samples = sample_rounds(&mut engine, |engine, rounds| {
        let calls = engine.scope(|scope| {
            let turns = scope.put(1000)?;
            (0..rounds).try_for_each(|_| scope.call(spin, &[turns]).map(drop))
        });
        calls.unwrap();
    });
    assert_hot(&samples, "spin/1", &[]);
}

#[test]
fn a_host_predicates_own_time_is_not_under_its_callback() {
    let mut engine = engine(&[], "callback. main(N) :- drive(N), callback.");
    let callback = engine.predicate("user", "callback", 0).unwrap();
    let drive = engine.register_scoped("drive", 1, move |scope, args| {
        for _ in 0..scope.get::<u64>(args[0])? {
            (0..5000).for_each(|turn| _ = std::hint::black_box(turn));
            scope.call(callback, &[])?;
        }
        Ok(true)
    });
    drive.unwrap();
    let samples = sample_rounds(&mut engine, |engine, rounds| {
        succeed(engine, &format!("main({rounds})"));
    });
    assert_hot(&samples, "drive/1", &["main/1"]);
    assert!(shares(&samples, "callback/0").1 < 0.3);
}

#[test]
fn a_brief_callback_is_under_the_host_predicate() {
    let program = format!("{SPIN} callback :- spin(100), spin(0). main(N) :- drive(N), spin(0).");
    let mut engine = engine(&[], &program);
    let callback = engine.predicate("user", "callback", 0).unwrap();
    let drive = engine.register_scoped("drive", 1, move |scope, args| {
        (0..scope.get::<u64>(args[0])?).try_fold(true, |_, _| scope.call(callback, &[]))
    });
    drive.unwrap();
    let samples = sample_rounds(&mut engine, |engine, rounds| {
        succeed(engine, &format!("main({rounds})"));
    });
    assert!(shares(&samples, "drive/1").1 > 0.9, "{samples:#?}");
}

#[cfg(unix)]
mod signals {
    use super::*;
    use nix::sys::signal::{SigSet, Signal};
    use std::io::Read;
    use std::os::unix::net::UnixStream;
    use std::time::Duration;

    #[test]
    fn a_thread_that_blocks_signals_is_sampled_and_keeps_its_mask() {
        SigSet::from(Signal::SIGURG).thread_block().unwrap();
        assert_hot(&sample(&[], SPIN, "spin"), "spin/1", &[]);
        assert!(SigSet::thread_get_mask().unwrap().contains(Signal::SIGURG));
    }

    #[test]
    #[cfg(all(
        feature = "jit",
        target_os = "linux",
        target_env = "gnu",
        target_arch = "x86_64"
    ))]
    fn work_between_waits_keeps_its_time() {
        let program =
            format!("{SPIN} main(N) :- forall(between(1, N, _), (spin(1000000), sleep(0.002))).");
        assert_hot(&sample(&[], &program, "main"), "spin/1", &["main/1"]);
    }

    /// A read with a timeout is never restarted after a signal.
    #[test]
    fn a_host_predicate_is_not_interrupted() {
        let mut engine = engine(&[], SPIN);
        let times_out = || {
            let (mut socket, _other_end) = UnixStream::pair().unwrap();
            let pause = Duration::from_millis(1);
            socket.set_read_timeout(Some(pause)).unwrap();
            socket.read(&mut [0]).unwrap_err().kind() != std::io::ErrorKind::Interrupted
        };
        engine.register("times_out", times_out).unwrap();
        engine.sample(|engine| {
            succeed(
                engine,
                "forall(between(1, 100, _), (spin(100000), times_out))",
            )
        });
    }
}
