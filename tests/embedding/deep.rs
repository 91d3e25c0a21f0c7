//! Terms a million deep or long, through every walk, on a small stack.

use crate::{engine_with, holds, on_small_stack};
use minilog::{Engine, IntoTerm, Term};

const SIZE: usize = 1_000_000;

const PROGRAM: &str = "
    :- dynamic kept/1.
    shape(_, 0, Leaf, Leaf) :- !.
    shape(Shape, N, Leaf, Term) :- layer(Shape, Inner, Term), M is N - 1, shape(Shape, M, Leaf, Inner).
    layer(left, T, T + 1).
    layer(list, T, [a|T]).

    walk(A, B) :- A = B.
    walk(A, B) :- unify_with_occurs_check(A, B).
    walk(A, B) :- A \\== B, compare(Order, A, B), Order \\== (=).
    walk(A, B) :- A =@= B, subsumes_term(A, B).
    walk(A, _) :- copy_term(A, C), term_variables(C, [_]), \\+ ground(C), acyclic_term(C).
    walk(A, _) :- numbervars(A, 0, 1), term_hash(A, Hash), integer(Hash).
    walk(A, B) :- findall(A, true, [B]).
    walk(A, B) :- catch(throw(A), B, true).
    walk(A, B) :- assertz(kept(A)), kept(B), retract(kept(_)).
    walk(A, B) :- nb_setval(key, A), garbage_collect, nb_getval(key, B), nb_setval(key, 0).
    walk(A, B) :- format(string(Text), '~q', [A]), term_string(B, Text).
";

fn engine_walks(shape: &'static str) {
    on_small_stack(move || {
        let make = format!("shape({shape}, {SIZE}, _, _A), shape({shape}, {SIZE}, _, _B)");
        let goal = format!("{make}, findall(x, walk(_A, _B), L), length(L, 11)");
        holds(&mut engine_with(PROGRAM), &goal);
    });
}

#[test]
fn the_engine_walks_a_term_deep_on_the_left() {
    engine_walks("left");
}

#[test]
fn the_engine_walks_a_long_list() {
    engine_walks("list");
}

#[test]
fn a_deep_term_is_built_evaluated_returned_compared_printed_and_dropped() {
    on_small_stack(|| {
        let one = 1.into_term();
        let sum = (0..SIZE).fold(one.clone(), |sum, _| Term::compound("+", [&sum, &one]));
        let mut engine = Engine::new();
        let query = engine.query("N is Sum").unwrap().bind("Sum", &sum).unwrap();
        let answer = query.first().unwrap().unwrap();
        assert_eq!(answer.get::<usize>("N").unwrap(), SIZE + 1);
        assert!(answer.get::<Term>("Sum").unwrap() == sum);
        assert_eq!(format!("{sum:?}").len(), 2 * SIZE + 1);
    });
}

#[test]
fn a_long_list_converts_both_ways() {
    on_small_stack(|| {
        let mut engine = Engine::new();
        let query = engine.query("reverse(_List, X)").unwrap();
        let answer = query.bind("_List", Term::list(0..SIZE)).unwrap().first();
        let reversed: Vec<usize> = answer.unwrap().unwrap().get("X").unwrap();
        assert!(reversed.into_iter().eq((0..SIZE).rev()));
    });
}
