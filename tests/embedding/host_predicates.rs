//! Closures as predicates.

use crate::{answers, engine_with, error_of, formal, holds, on_small_stack};
use minilog::{Each, Engine, Error, ErrorKind, Result, Term};
use std::sync::Arc;

#[test]
fn the_reply_decides_the_kind_of_predicate() -> Result<()> {
    let mut engine = Engine::new();
    let mut count = 0;
    engine.register("even", |n: i64| n % 2 == 0)?;
    engine.register("divide", |a: i64, b: i64| a.checked_div(b))?;
    engine.register("below", |n: u8| Each(0..n))?;
    engine.register("nothing", || {})?;
    engine.register("ticket", move || {
        count += 1;
        Some(count)
    })?;
    assert_eq!(
        answers(&mut engine, "below(4, X), even(X)"),
        ["X = 0", "X = 2"]
    );
    holds(
        &mut engine,
        "divide(7, 2, 3), \\+ divide(1, 0, _), \\+ below(0, _), nothing",
    );
    holds(&mut engine, "ticket(1), ticket(2), other:ticket(3)");
    assert!(engine.query("below(2, 1)")?.next().unwrap()?.is_last());
    Ok(())
}

#[test]
fn errors_are_thrown_and_name_the_predicate() -> Result<()> {
    let mut engine = Engine::new();
    engine.register("root", |x: f64| match x >= 0.0 {
        true => Ok(Some(x.sqrt())),
        false => Err(Error::domain_error("positive", x)),
    })?;
    engine.register("items", || Each([Ok(1), Err(Error::new("broken"))]))?;
    holds(&mut engine, "root(4, 2.0)");
    let error = error_of(&mut engine, "root(a, _)");
    assert_eq!(
        error.term().to_string(),
        "error(type_error(number,a),context(root/2,_0))"
    );
    holds(
        &mut engine,
        "catch(root(-1, _), error(domain_error(positive, _), _), true)",
    );
    assert_eq!(
        answers(&mut engine, "catch(items(X), broken, X = 2)"),
        ["X = 1", "X = 2"]
    );
    Ok(())
}

#[test]
fn variables_come_back_as_themselves() -> Result<()> {
    let mut engine = Engine::new();
    engine.register("wrap", |term: Term| Some(Term::compound("w", [term])))?;
    engine.register("each", |terms: Vec<Term>| Each(terms))?;
    holds(&mut engine, "wrap(f(A, B), W), W == w(f(A, B))");
    holds(
        &mut engine,
        "each([A, B, f(C)], E), garbage_collect, E == f(C)",
    );
    Ok(())
}

#[test]
fn a_definition_replaces_any_but_isos() -> Result<()> {
    let mut engine = engine_with("p(1). q(X) :- p(X).");
    holds(&mut engine, "q(1)");
    for value in [2, 3] {
        engine.register("p", move || Some(value))?;
        assert_eq!(answers(&mut engine, "q(X)"), [format!("X = {value}")]);
    }
    let refusal = engine.register("atom", |_: Term| true).unwrap_err();
    assert_eq!(
        formal(&refusal),
        "permission_error(modify,static_procedure,atom/1)"
    );
    assert!(
        engine
            .register_scoped("wide", usize::MAX, |_, _| Ok(true))
            .is_err()
    );
    Ok(())
}

#[test]
fn an_iterator_is_dropped_with_its_choice_point() -> Result<()> {
    let mut engine = Engine::builder().max_inferences(10_000).build();
    let token = Arc::new(());
    let (lent, watched) = (Arc::downgrade(&token), Arc::downgrade(&token));
    engine.register("upto", move |end: u64| {
        let token = lent.upgrade();
        Each((0..end).filter(move |_| token.is_some()))
    })?;
    engine.register("live", move || Some(watched.strong_count() - 1))?;
    engine.consult("cut(X) :- upto(9, X), upto(9, _), live(2), !.")?;
    engine.consult("condition(X) :- ( upto(9, X) -> live(0) ; fail ).")?;
    for goal in [
        "cut(_)",
        "condition(_), condition(3), \\+ condition(9)",
        "once(upto(9, _))",
        "(upto(9, X), X > 2 -> true)",
        "\\+ (upto(3, _), fail)",
        "catch((upto(9, _), throw(a)), a, true)",
        "findall(X, call_cleanup(upto(3, X), live(0)), [0, 1, 2])",
        "findall(X, (upto(3, X) *-> true ; fail), [0, 1, 2])",
    ] {
        holds(&mut engine, &format!("{goal}, live(0)"));
    }
    let mut query = engine.query("upto(9, _)")?;
    query.next();
    assert_eq!(Arc::strong_count(&token), 2);
    drop(query);
    assert_eq!(Arc::strong_count(&token), 1);
    let error = error_of(&mut engine, "upto(100000000000, _), fail");
    assert_eq!(
        (error.kind(), Arc::strong_count(&token)),
        (ErrorKind::InferenceLimit, 1)
    );
    Ok(())
}

#[test]
fn a_panic_ends_the_query_and_nothing_else() -> Result<()> {
    let mut engine = engine_with(":- dynamic cleaned/0.");
    engine.register("check", |n: i64| assert!(n > 0, "not positive: {n}"))?;
    engine.register("items", || {
        Each((0..3).inspect(|&n| assert!(n < 1, "item")))
    })?;
    engine.register_scoped("inside", 0, |scope, _| {
        let mut open = scope.query("member(X, [1, 2])")?;
        open.next();
        panic!("inside")
    })?;
    for (goal, text) in [
        ("check(0)", "not positive: 0"),
        ("items(2)", "item"),
        ("inside", "inside"),
    ] {
        let goal = format!("call_cleanup(catch({goal}, _, true), assertz(cleaned))");
        let error = error_of(&mut engine, &goal);
        assert_eq!(error.kind(), ErrorKind::Panic);
        assert_eq!(
            error.to_string(),
            format!("a Rust predicate panicked: {text}")
        );
        holds(&mut engine, "retract(cleaned), check(1)");
    }
    Ok(())
}

#[test]
fn a_closure_can_query() -> Result<()> {
    let mut engine = engine_with("p(1). p(2). p(4).");
    engine.register_scoped("total", 1, |scope, args| {
        let values = scope
            .query("p(X), garbage_collect")?
            .map(|a| a?.get::<i64>("X"));
        let sum = values.sum::<Result<i64>>()?;
        let sum = scope.put(sum)?;
        scope.unify(args[0], sum)
    })?;
    assert_eq!(
        answers(&mut engine, "p(X), total(T), X > 1"),
        ["X = 2, T = 7", "X = 4, T = 7"]
    );
    Ok(())
}

#[test]
fn rust_and_prolog_nest_only_so_deep() {
    on_small_stack(|| {
        let mut engine = engine_with("down(0) :- !. down(N) :- M is N - 1, again(M).");
        let again = engine.register_scoped("again", 1, |scope, args| {
            let count: i64 = scope.get(args[0])?;
            Ok(scope.query("down(N)")?.bind("N", count)?.first()?.is_some())
        });
        again.unwrap();
        holds(&mut engine, "down(150)");
        let error = error_of(&mut engine, "down(100000)");
        assert_eq!(formal(&error), "resource_error(nested_queries)");
    });
}
