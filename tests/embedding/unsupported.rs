//! A program that uses a part of SWI-Prolog that minilog leaves out is told which.

use crate::error_of;
use minilog::Engine;

#[test]
fn the_error_names_the_feature() {
    for (goal, feature) in [
        ("term_to_atom(_, 'X = _{a: 1}')", "dicts"),
        ("term_to_atom(_, 'X = point{x: 1}')", "dicts"),
        ("term_to_atom(_, 'p(D, X) :- X = D.key')", "dicts"),
        ("get_dict(a, _, _)", "dicts"),
        ("use_module(library(dicts))", "dicts"),
        ("thread_create(true, _, [])", "threads"),
        ("term_to_atom(_, 'X is 1r3')", "rational numbers"),
        ("_ is 1 rdiv 3", "rational numbers"),
        ("_ is rationalize(0.5)", "rational numbers"),
        ("use_module(library(chr))", "Constraint Handling Rules"),
    ] {
        let message = error_of(&mut Engine::new(), goal).to_string();
        assert!(
            message.contains(&format!("minilog has no {feature}")),
            "{goal}: {message}"
        );
    }
}

#[test]
fn an_ordinary_mistake_is_not_blamed_on_one() {
    for goal in [
        "term_to_atom(_, 'p(a).q(b)')",
        "term_to_atom(_, 'a b')",
        "threaded(_)",
    ] {
        let message = error_of(&mut Engine::new(), goal).to_string();
        assert!(!message.contains("minilog has no"), "{goal}: {message}");
    }
}
