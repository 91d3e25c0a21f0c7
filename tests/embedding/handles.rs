//! Scopes, handles and predicates that are looked up once.

use crate::{answers, engine_with, formal, holds};
use minilog::{Collector, Engine, Result, Settings, Term};
use std::panic::{AssertUnwindSafe, catch_unwind};

const PROGRAM: &str = "
    add(int(X), int(Y), int(Z)) :- Z is X + Y.
    cycle(X) :- X = f(X).
    bind_and_fail(f(_)) :- garbage_collect, numlist(1, 9, _), fail.
    bind_and_throw(f(X)) :- garbage_collect, numlist(1, 3, X), throw(ball(X)).
    either(1). either(2).
    positive(X) :- freeze(X, X > 0).
";

fn int(value: i64) -> Term {
    Term::compound("int", [value])
}

fn always_collecting() -> Engine {
    let mut settings = Settings::default();
    settings.collector = Collector::Always;
    let mut engine = Engine::builder().settings(settings).build();
    engine.consult(PROGRAM).unwrap();
    engine
}

#[test]
fn a_million_calls_run_in_constant_memory() -> Result<()> {
    let mut engine = Engine::builder().max_memory(2 << 20).build();
    engine.consult(PROGRAM)?;
    let add = engine.predicate("user", "add", 3)?;
    engine.register_scoped("count", 2, move |scope, args| {
        let (sum, one) = (scope.put(int(0))?, scope.put(int(1))?);
        for _ in 0..scope.get::<u32>(args[0])? {
            assert!(scope.apply(add, &[sum, one], sum)?);
        }
        for _ in 0..300_000 {
            scope.set(one, 0.5)?;
        }
        scope.unify(sum, args[1])
    })?;
    assert_eq!(
        answers(&mut engine, "count(1000000, X)"),
        ["X = int(1000000)"]
    );
    Ok(())
}

#[test]
fn handles_survive_collection_failure_and_errors() -> Result<()> {
    always_collecting().scope(|scope| {
        let (kept, var, cycle) = (scope.put(int(1 << 62))?, scope.var(), scope.var());
        let make_cycle = scope.predicate("user", "cycle", 1)?;
        let fail = scope.predicate("user", "bind_and_fail", 1)?;
        let throw = scope.predicate("user", "bind_and_throw", 1)?;
        assert!(scope.call(make_cycle, &[cycle])?);
        assert!(!scope.call(fail, &[var])?);
        assert!(!scope.apply(fail, &[], kept)?);
        for error in [scope.call(throw, &[var]), scope.apply(throw, &[], kept)] {
            assert_eq!(error.unwrap_err().term().to_string(), "ball([1,2,3])");
        }
        let all = scope.var();
        scope.set_compound(all, "all", &[kept, var, cycle])?;
        scope.assign(kept, all);
        assert_eq!(
            scope.get::<Term>(kept)?.to_string(),
            "@(all(int(4611686018427387904),_0,_S1),[_S1=f(_S1)])"
        );
        Ok(())
    })
}

#[test]
fn unification_is_all_or_nothing_and_wakes_goals() -> Result<()> {
    always_collecting().scope(|scope| {
        let left = scope.put((Term::var("_"), 1))?;
        let right = scope.put((0, 2))?;
        assert!(!scope.unify(left, right)?);
        assert_eq!(scope.get::<Term>(left)?.to_string(), "_0-1");

        let (var, zero, one) = (scope.var(), scope.put(0)?, scope.put(1)?);
        let positive = scope.predicate("user", "positive", 1)?;
        assert!(scope.call(positive, &[var])?);
        assert!(!scope.unify(var, zero)?);
        assert!(scope.unify(var, one)?);
        Ok(())
    })
}

#[test]
fn a_call_tells_whether_it_left_a_choice_point() -> Result<()> {
    engine_with(PROGRAM).scope(|scope| {
        let (either, value) = (scope.predicate("user", "either", 1)?, scope.var());
        assert!(scope.call(either, &[value])? && !scope.was_deterministic());
        assert!(scope.call(either, &[value])? && scope.was_deterministic());
        Ok(())
    })
}

#[test]
fn a_misused_predicate_is_an_error() -> Result<()> {
    let foreign = engine_with(PROGRAM).predicate("user", "cycle", 1)?;
    engine_with(PROGRAM).scope(|scope| {
        let (own, var) = (scope.predicate("user", "cycle", 1)?, scope.var());
        let error = scope.call(foreign, &[var]).unwrap_err();
        assert_eq!(
            error.to_string(),
            "this predicate was looked up in another engine"
        );
        let error = scope.apply(own, &[var], var).unwrap_err();
        assert_eq!(
            error.to_string(),
            "cycle/1 cannot be called with 2 arguments"
        );
        let error = scope.predicate("m", "absent", 0).unwrap_err();
        assert_eq!(formal(&error), "existence_error(procedure,m:absent/0)");
        Ok(())
    })
}

#[test]
fn a_query_leaked_in_a_scope_harms_no_handle() -> Result<()> {
    let mut engine = always_collecting();
    engine.register_scoped("leak", 1, |scope, args| {
        let mut query = scope.query("member(X, [f(1), f(2)])")?;
        query.next();
        std::mem::forget(query);
        let value = scope.put(int(7))?;
        assert_eq!(scope.query("either(_)")?.count(), 2);
        scope.unify(args[0], value)
    })?;
    let expected = ["X = 1, Y = int(7)", "X = 2, Y = int(7)"];
    assert_eq!(answers(&mut engine, "either(X), leak(Y)"), expected);
    Ok(())
}

#[test]
fn a_leaked_query_may_collect_when_its_scope_ends() -> Result<()> {
    let mut engine = engine_with(":- dynamic cleaned/0.");
    let numlist = engine.predicate("user", "numlist", 3)?;
    engine.scope(|scope| {
        let (low, high, older) = (scope.put(1)?, scope.put(5000)?, scope.var());
        let goal = "setup_call_cleanup(true, repeat, (garbage_collect, assertz(cleaned)))";
        let mut query = scope.query(goal)?;
        query.next();
        std::mem::forget(query);
        scope.apply(numlist, &[low, high], older)?;
        scope.set(older, Term::list(0..5000))
    })?;
    holds(&mut engine, "cleaned");
    Ok(())
}

#[test]
fn a_panic_in_a_scope_leaves_the_engine_whole() {
    let mut engine = always_collecting();
    let panic = catch_unwind(AssertUnwindSafe(|| {
        engine.scope::<()>(|scope| panic!("{:?}", scope.put(int(1))))
    }));
    assert!(panic.is_err());
    holds(&mut engine, "add(int(1), int(2), int(3))");
}
