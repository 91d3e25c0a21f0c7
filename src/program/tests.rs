//! How many clauses a call looks at, which no Prolog program can see.

use crate::Engine;
use crate::term::{Atom, Functor};

const ROWS: usize = 4000;

/// Fills `known/ARITY` as a memo table is filled: looks for each head, with `I` bound to the row's
/// number, and then asserts it. Returns how many clauses the calls looked at, for each row.
fn visits_per_row(head: &str, arity: usize, call: &str) -> usize {
    let mut engine = Engine::new();
    let program = format!(
        ":- dynamic known/{arity}.
         fill :- forall(( between(1, {ROWS}, I), Row is I // 64, Column is I mod 64 ),
                        ( \\+ {call}, assertz({head}), {call} ))."
    );
    engine.consult(&program).unwrap();
    assert!(engine.query("fill").unwrap().first().unwrap().is_some());
    let functor = Functor::new(engine.m.atoms.intern("known"), arity);
    let id = engine.m.program.record(Atom::USER, functor);
    engine.m.program[id].clauses().unwrap().visits / ROWS
}

#[test]
fn a_growing_table_is_indexed_at_any_depth_and_on_any_arguments() {
    for (head, arity) in [
        ("known(I)", 1),
        ("known(state(pos(I, 1), north))", 1),
        ("known(a(b(c(d(e(f(g(I))))))))", 1),
        ("known([0, 0, 0, Row, 0, Column])", 1),
        ("known(Row, Column)", 2),
        ("known(same, p(Row), q(r(Column)))", 3),
    ] {
        let visits = visits_per_row(head, arity, head);
        assert!(visits <= 16, "{head}: {visits}");
    }
}

#[test]
fn an_unbound_call_in_between_does_not_put_off_the_index() {
    let call = "(once((known(_, _) ; true)), known(j(I), _))";
    assert!(visits_per_row("known(j(I), x)", 2, call) <= 16);
}

#[test]
fn unbound_parts_of_a_call_are_left_out_of_the_key() {
    for (head, arity, call) in [
        ("known(Row, Column, I)", 3, "known(Row, Column, _)"),
        (
            "known(f(g(Row, I), Column))",
            1,
            "known(f(g(Row, _), Column))",
        ),
        ("known(f(g(I, _)))", 1, "known(f(g(I, x)))"),
    ] {
        let visits = visits_per_row(head, arity, call);
        assert!(visits <= 16, "{head}: {visits}");
    }
}
