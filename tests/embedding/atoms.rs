//! The collection of atoms.

use crate::{error_of, formal, holds};
use minilog::{Engine, Term};

fn limited(bytes: usize) -> Engine {
    let mut engine = Engine::builder().max_memory(bytes).build();
    engine.consult(":- dynamic seen/1.").unwrap();
    engine
}

#[test]
fn three_million_fresh_atoms_are_asserted_and_retracted_in_16_megabytes() {
    let goal = "forall(between(1, 3000000, N),
                       ( atom_concat(name_, N, A), assertz(seen(A)), retract(seen(A)) ))";
    holds(&mut limited(16 << 20), goal);
}

#[test]
fn a_million_queries_with_fresh_names_run_in_16_megabytes() {
    let mut engine = limited(16 << 20);
    for number in 0..1_000_000 {
        let name = format!("request {number}");
        let query = engine.query("atom_length(Name, Length)").unwrap();
        let answer = query.bind("Name", &*name).unwrap().first().unwrap();
        assert_eq!(answer.unwrap().get::<usize>("Length").unwrap(), name.len());
    }
    assert!(engine.memory_in_use() < 2 << 20);
}

#[test]
fn every_source_of_atoms_is_collected() {
    let mut engine = limited(2 << 20);
    let name = |number: i64| format!("a_name_that_is_new_{number}");
    engine.register("name", move |n| Some(name(n))).unwrap();
    for step in [
        "name(N, _)",
        "format(atom(_), 'formatted ~d', [N])",
        "with_output_to(atom(_), (atom_concat(inner, N, A), write(A)))",
        "string_concat(\"read(text\", N, S), string_concat(S, \")\", T), term_string(_, T)",
        "name(N, A), nb_setval(A, A), nb_delete(A)",
        "name(N, A), recordz(key, A, Reference), erase(Reference)",
        "name(N, A), assertz((seen(X) :- X = A)), seen(_), retract((seen(_) :- _))",
        "name(N, A), T =.. [A, 1], catch(throw(T), _, true)",
    ] {
        holds(
            &mut engine,
            &format!("forall(between(1, 60000, N), ({step}))"),
        );
    }
    for number in 0..60_000 {
        holds(&mut engine, &format!("atom({})", name(number)));
    }
    let scoped = engine.scope(|scope| {
        let handle = scope.var();
        (0..60_000).try_for_each(|number| scope.set(handle, name(number)))?;
        (0..60_000).try_for_each(|number| scope.set_compound(handle, &name(number), &[]))?;
        scope.get::<String>(handle)
    });
    assert_eq!(scoped.unwrap(), name(59_999));
}

#[test]
fn atoms_from_the_host_count_towards_the_limit() {
    let mut engine = limited(4 << 20);
    let query = engine.query("atom_length(Name, _)").unwrap();
    let huge = Term::atom("a".repeat(8 << 20));
    let error = query.bind("Name", huge).unwrap().first().unwrap_err();
    assert_eq!(formal(&error), "resource_error(memory)");
    holds(&mut engine, "atom_concat(a, b, ab)");
    assert!(engine.memory_in_use() < 1 << 20);
}

#[test]
fn atoms_that_filled_the_memory_are_freed_with_their_clauses() {
    let mut engine = limited(4 << 20);
    let fill = "between(1, inf, N), format(atom(A), '~`xt~d~1000|', [N]), assertz(seen(A)), fail";
    assert_eq!(
        formal(&error_of(&mut engine, fill)),
        "resource_error(memory)"
    );
    holds(&mut engine, "retractall(seen(_)), length(_, 200000)");
}

/// Each pair keeps an atom where only the engine refers to it, and then finds it there.
#[test]
fn atoms_in_use_survive() {
    for (keep, find) in [
        ("assertz(seen(A))", "seen(A)"),
        (
            "T =.. [A, 1], assertz(seen(T))",
            "seen(T), functor(T, A, 1)",
        ),
        ("assertz((seen(X) :- X = A)), seen(_)", "seen(A)"),
        (
            "assertz(A)",
            "current_predicate(A/0), sub_atom(A, 0, _, _, kept)",
        ),
        ("assertz(A:inside)", "current_predicate(A:inside/0)"),
        ("nb_setval(key, A)", "nb_getval(key, A)"),
        ("nb_setval(A, 77)", "nb_current(A, 77)"),
        ("flag(key, _, A)", "flag(key, A, A)"),
        ("flag(A, _, 77)", "atom_concat(kept, 1, A), flag(A, 77, 77)"),
        ("recordz(A, 77)", "recorded(A, 77)"),
        ("op(333, xfx, A)", "current_op(333, xfx, A)"),
        (
            "create_prolog_flag(A, 77, [])",
            "current_prolog_flag(A, 77)",
        ),
        (
            "create_prolog_flag(mine, A, [])",
            "current_prolog_flag(mine, A)",
        ),
    ] {
        let mut engine = limited(16 << 20);
        holds(&mut engine, &format!("atom_concat(kept, 1, A), {keep}"));
        holds(&mut engine, "garbage_collect_atoms");
        holds(
            &mut engine,
            "findall(A, (between(1, 99, N), atom_concat(other, N, A)), _)",
        );
        holds(&mut engine, &format!("{find}, atom_concat(kept, '1', A)"));
    }
}

#[test]
fn solutions_and_exceptions_keep_their_atoms() {
    let mut engine = limited(16 << 20);
    holds(
        &mut engine,
        "findall(A, (between(1, 3, N), atom_concat(n, N, A), garbage_collect_atoms), As),
         atomic_list_concat(As, Joined), atom_chars(Joined, [n, '1', n, '2', n, '3'])",
    );
    holds(
        &mut engine,
        "catch(call_cleanup((atom_concat(b, 1, A), throw(A)),
                            (garbage_collect_atoms, atom_concat(c, 2, _))), Ball, true),
         atom_chars(Ball, [b, '1'])",
    );
}

#[test]
fn a_freed_function_name_does_not_lend_its_meaning() {
    let mut engine = limited(16 << 20);
    holds(&mut engine, "atom_concat(ms, b, A), T =.. [A, 8], 3 is T");
    holds(&mut engine, "garbage_collect_atoms");
    let goal = "forall((between(1, 200, N), atom_concat(f, N, A), T =.. [A, 8]),
                       catch((_ is T, fail), error(type_error(evaluable, _), _), true))";
    holds(&mut engine, goal);
}
