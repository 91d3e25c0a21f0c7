//! Rust objects as opaque terms.

use crate::{engine_with, error_of, formal, holds, value_of};
use minilog::{Engine, IntoTerm, Opaque, Term, View};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

/// Holds a count of references that the test can read.
struct Token(#[expect(dead_code)] Arc<()>);

/// An engine whose `token/1` makes an object, and how many of those exist.
fn engine_with_tokens(program: &str) -> (Engine, impl Fn() -> usize + use<>) {
    let (mut engine, counted) = (engine_with(program), Arc::new(()));
    let watched = Arc::downgrade(&counted);
    let token = move || Opaque::new(Token(counted.clone()));
    engine.register("token", token).unwrap();
    (engine, move || watched.strong_count().saturating_sub(1))
}

#[test]
fn an_object_comes_back_as_itself() {
    let mut engine = Engine::new();
    let push = |list: Opaque<Mutex<Vec<i64>>>, item: i64| list.lock().unwrap().push(item);
    engine.register("push", push).unwrap();
    let list = Opaque::new(Mutex::new(vec![1_i64]));
    let goal = "A == B, assertz(kept(f(A))), kept(f(_C)), push(_C, 2), findall(A, true, [X])";
    let query = engine.query(goal).unwrap();
    let query = query.bind("A", &list).unwrap().bind("B", &list).unwrap();
    let back: Term = query.first().unwrap().unwrap().get("X").unwrap();
    assert_eq!(*list.lock().unwrap(), [1, 2]);
    assert_eq!(back, list.into_term());
    assert!(matches!(back.view(), View::Opaque(text) if text.starts_with("<Mutex<Vec<i64>>>(0x")));
    assert!(back.get::<Opaque<String>>().is_err() && back.get::<String>().is_err());
}

#[test]
fn a_program_cannot_make_an_object_from_its_text() {
    let (mut engine, _) = engine_with_tokens("");
    engine.register("spend", |_: Opaque<Token>| ()).unwrap();
    holds(&mut engine, "token(A), token(B), A \\== B, spend(A)");
    let forge = "token(A), atom_codes(A, Codes), atom_codes(B, Codes)";
    holds(
        &mut engine,
        &format!("{forge}, A \\== B, sort([A, B], [_, _])"),
    );
    let error = error_of(&mut engine, &format!("{forge}, spend(B)"));
    assert!(formal(&error).starts_with("type_error('Token',"), "{error}");
}

#[test]
fn an_object_lasts_as_long_as_something_refers_to_it() {
    let (mut engine, alive) = engine_with_tokens(":- table tabled/1. tabled(X) :- token(X).");
    holds(&mut engine, "token(_)");
    assert_eq!(alive(), 0);
    let held = value_of(&mut engine, "token(X)");
    assert_eq!(alive(), 1);
    drop(held);
    assert_eq!(alive(), 0);
    for (keep, forget) in [
        ("token(T), assertz(kept(T))", "retract(kept(_))"),
        (
            "token(T), assertz((rule(X) :- X = f(T))), rule(_)",
            "retractall(rule(_))",
        ),
        ("token(T), nb_setval(kept, T)", "nb_setval(kept, 0)"),
        ("token(T), nb_setval(kept, f(T))", "nb_delete(kept)"),
        (
            "token(T), recorda(kept, T)",
            "recorded(kept, _, R), erase(R)",
        ),
        ("tabled(_)", "abolish_all_tables"),
    ] {
        holds(&mut engine, keep);
        holds(&mut engine, "garbage_collect_atoms");
        assert_eq!(alive(), 1, "{keep}");
        holds(&mut engine, forget);
        assert_eq!(alive(), 0, "{forget}");
    }
    holds(&mut engine, "token(T), assertz(kept(T))");
    drop(engine);
    assert_eq!(alive(), 0);
}

#[test]
fn a_long_run_drops_objects_as_it_goes() {
    let (mut engine, alive) = engine_with_tokens("");
    let most = Arc::new(AtomicUsize::new(0));
    let noted = most.clone();
    let note = move || _ = noted.fetch_max(alive(), Ordering::Relaxed);
    engine.register("note", note).unwrap();
    holds(
        &mut engine,
        "forall(between(1, 20000, _), (token(_), note))",
    );
    assert!(
        (1..1000).contains(&most.load(Ordering::Relaxed)),
        "{most:?}"
    );
}

#[test]
fn a_destructor_may_panic() {
    struct Bomb;
    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("dropped");
        }
    }
    let mut engine = Engine::new();
    engine.register("bomb", || Opaque::new(Bomb)).unwrap();
    holds(&mut engine, "bomb(_)");
    holds(&mut engine, "X is 6 * 7, X == 42");
}
