//! The public interface, used as a host uses it.

mod atoms;
mod capabilities;
mod consulting;
mod conversions;
mod cyclic;
mod deep;
mod handles;
mod host_predicates;
mod limits;
mod memory;
mod objects;
mod program_limits;
mod queries;
mod query_limits;
#[cfg(feature = "serde")]
mod serialized;
mod streams;
mod tabling;
mod terms;
mod unsupported;

use minilog::{Engine, Error, Term};
use std::io::{self, Write};
use std::sync::{Arc, Mutex};

fn engine_with(program: &str) -> Engine {
    let mut engine = Engine::new();
    engine.consult(program).unwrap();
    engine
}

/// Every answer, as text.
#[track_caller]
fn answers(engine: &mut Engine, goal: &str) -> Vec<String> {
    let answers: Result<Vec<_>, Error> = engine.query(goal).unwrap().collect();
    let answers = answers.unwrap_or_else(|error| panic!("{goal}: {error}"));
    answers.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn holds(engine: &mut Engine, goal: &str) {
    let answer = engine.query(goal).unwrap().first();
    assert!(matches!(answer, Ok(Some(_))), "{goal}: {answer:?}");
}

/// The error that a goal ends in. The engine must go on working after it.
#[track_caller]
fn error_of(engine: &mut Engine, goal: &str) -> Error {
    let error = engine.query(goal).unwrap().find_map(Result::err);
    assert_eq!(answers(engine, "X is 6 * 7"), ["X = 42"], "after {goal}");
    error.unwrap_or_else(|| panic!("{goal} raised no error"))
}

/// The first argument of `error/2`, as text.
#[track_caller]
fn formal(error: &Error) -> String {
    let [formal, _] = error.term().unpack("error").unwrap();
    formal.to_string()
}

#[track_caller]
fn value_of(engine: &mut Engine, goal: &str) -> Term {
    let answer = engine.query(goal).unwrap().first().unwrap();
    answer.unwrap().get("X").unwrap()
}

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(test).unwrap().join().unwrap();
}

/// A writer whose text the test can still read.
#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Vec<u8>>>);

impl Shared {
    fn take(&self) -> String {
        String::from_utf8(std::mem::take(&mut self.0.lock().unwrap())).unwrap()
    }
}

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
