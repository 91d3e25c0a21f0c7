//! Queries, their answers, and an engine's streams.

use crate::{Shared, answers, engine_with, error_of, formal, holds};
use minilog::{Dialect, Engine, ErrorKind, IntoTerm, Term};
use std::io;

#[test]
fn answers_come_one_at_a_time() {
    let mut engine = engine_with("p(1). p(2).");
    let query = engine.query("p(X).").unwrap();
    let seen = query
        .map(Result::unwrap)
        .map(|a| (a.get("X").unwrap(), a.is_last()));
    assert_eq!(seen.collect::<Vec<(u8, bool)>>(), [(1, false), (2, true)]);
    assert_eq!(engine.query("repeat").unwrap().take(3).count(), 3);
    assert!(engine.query("p(3)").unwrap().first().unwrap().is_none());
}

#[test]
fn an_answer_shares_variables_and_hides_underscored_ones() {
    let goal = "X = f(_A, _B), Y = (_B :- _A), _C = 1";
    assert_eq!(
        answers(&mut Engine::new(), goal),
        ["X = f(_0,_1), Y = (_1:-_0)"]
    );
}

#[test]
fn a_query_ends_at_its_error() {
    let mut engine = Engine::new();
    let mut query = engine.query("X = 1 ; throw(f(2)) ; X = 3").unwrap();
    assert_eq!(query.next().unwrap().unwrap().to_string(), "X = 1");
    let error = query.next().unwrap().unwrap_err();
    assert_eq!(*error.term(), Term::compound("f", [2]));
    assert!(query.next().is_none());
}

#[test]
fn bad_text_is_an_error() {
    let mut engine = Engine::new();
    for text in ["foo(", "", "a. b.", "X = “a”"] {
        let error = engine.query(text).unwrap_err();
        assert!(formal(&error).starts_with("syntax_error("), "{text}");
    }
    assert_eq!(formal(&error_of(&mut engine, "X")), "instantiation_error");
    assert_eq!(
        formal(&error_of(&mut engine, "1")),
        "type_error(callable,1)"
    );
}

#[test]
fn binding_is_checked() {
    let mut engine = Engine::new();
    let unknown = engine.query("X = 1").unwrap().bind("Y", 1).unwrap_err();
    assert_eq!(unknown.to_string(), "the query has no variable Y");
    let once = engine.query("X = 1").unwrap().bind("X", 1).unwrap();
    assert!(once.bind("X", 2).is_err());
    let mut started = engine.query("repeat, var(X)").unwrap();
    started.next();
    assert!(started.bind("X", 1).is_err());
}

#[test]
fn a_query_can_be_a_term() {
    let args = [Term::var("Front"), [2].into_term(), [1, 2].into_term()];
    let mut engine = Engine::new();
    let query = engine.query_term(Term::compound("append", args)).unwrap();
    assert_eq!(query.first().unwrap().unwrap().to_string(), "Front = [1]");
}

#[test]
fn a_dropped_or_leaked_query_is_cleaned_up() {
    let mut engine = engine_with(":- dynamic done/1.");
    let goal = "call_cleanup(member(X, [1, 2, 3]), assertz(done(yes)))";
    engine.query(goal).unwrap().next();
    assert_eq!(answers(&mut engine, "retract(done(X))"), ["X = yes"]);

    for _ in 0..300 {
        let mut leaked = engine.query(goal).unwrap();
        leaked.next();
        std::mem::forget(leaked);
    }
    holds(
        &mut engine,
        "garbage_collect, aggregate_all(count, done(_), 300)",
    );
}

#[test]
fn first_reports_an_error_in_a_cleanup_handler() {
    let mut engine = Engine::new();
    let query = engine.query("call_cleanup(repeat, throw(late))").unwrap();
    assert_eq!(*query.first().unwrap_err().term(), Term::atom("late"));
}

#[test]
fn halt_returns_to_the_host() {
    let mut engine = Engine::new();
    let error = error_of(&mut engine, "catch(halt(3), _, true)");
    assert_eq!(error.kind(), ErrorKind::Halt(3));
    let error = engine.consult(":- halt.").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Halt(0));
}

#[test]
fn streams_can_be_redirected() {
    let (output, errors) = (Shared::default(), Shared::default());
    let builder = Engine::builder().input("f(x).".as_bytes());
    let mut engine = builder
        .output(output.clone())
        .error_output(errors.clone())
        .build();
    holds(&mut engine, "read(T), write(T), write(user_error, oops)");
    assert_eq!([output.take(), errors.take()], ["f(x)", "oops"]);
}

#[test]
fn a_panicking_stream_is_an_io_error() {
    struct Broken;
    impl io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("broken")
        }
    }
    let error = error_of(&mut Engine::builder().input(Broken).build(), "read(_)");
    assert!(formal(&error).starts_with("io_error(read,"), "{error}");
}

#[test]
fn the_dialect_decides_what_quotes_mean() {
    let mut engine = Engine::builder().dialect(Dialect::Iso).build();
    assert_eq!(answers(&mut engine, "X = \"a\""), ["X = [97]"]);
}

#[test]
fn engines_move_to_threads_and_share_nothing() {
    let threads: Vec<_> = (0..8)
        .map(|number| {
            let mut engine = engine_with(&format!("own({number})."));
            std::thread::spawn(move || {
                holds(
                    &mut engine,
                    "numlist(1, 20000, _L), sum_list(_L, 200010000)",
                );
                engine
            })
        })
        .collect();
    for (number, thread) in threads.into_iter().enumerate() {
        let mut engine = thread.join().unwrap();
        assert_eq!(answers(&mut engine, "own(X)"), [format!("X = {number}")]);
    }
}
