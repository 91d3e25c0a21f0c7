//! Options, characters, maps and mixed arguments; hashing and parsing terms; plain replies.

use crate::{answers, error_of, formal, holds, value_of};
use minilog::{Each, Engine, Error, FromTerm, IntoTerm, Result, Term};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt::Debug;

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

#[track_caller]
fn converts<T: IntoTerm + FromTerm + Clone + PartialEq + Debug>(value: T, text: &str) {
    assert_eq!(value.clone().into_term(), term(text));
    assert_eq!(term(text).get::<T>().unwrap(), value);
}

#[track_caller]
fn refusal<T: FromTerm + Debug>(text: &str) -> String {
    term(text).get::<T>().unwrap_err().to_string()
}

#[test]
fn further_types_convert_both_ways() {
    converts(Some(1), "some(1)");
    converts(None::<i32>, "none");
    converts(Some(None::<i32>), "some(none)");
    converts(Some("none".to_owned()), "some(none)");
    converts('λ', "λ");
    converts(1.5_f32, "1.5");
    converts(BTreeMap::from([('b', 2), ('a', 1)]), "[a-1, b-2]");
    converts(HashMap::from([((1, 2), vec![true])]), "[1-2-[true]]");
    assert_eq!(0.1_f32.into_term().get::<f32>().unwrap(), 0.1);
    assert_eq!(
        term("[_, 7]").get::<Vec<Option<u8>>>().unwrap(),
        [None, Some(7)]
    );

    assert_eq!(refusal::<char>("ab"), "expected character, found ab");
    assert_eq!(refusal::<f32>("1.0e300"), "the value does not fit f32");
    assert_eq!(
        refusal::<Option<u8>>("some(a)"),
        "expected integer, found a"
    );
    assert_eq!(refusal::<BTreeMap<u8, u8>>("[1]"), "expected pair, found 1");
    assert_eq!(
        refusal::<HashMap<u8, u8>>("[1-2, 1-3]"),
        "the key 1 appears twice"
    );
}

#[test]
fn a_tuple_gives_mixed_arguments() {
    let mixed = Term::compound("f", ("a", 1, 2.5, Term::var("X"), (1, 2), vec!['c']));
    assert_eq!(mixed, term("f(a, 1, 2.5, X, 1-2, [c])"));
    assert_eq!(Term::compound("f", (1,)), term("f(1)"));
    assert_eq!(Term::compound("f", [(1, 2)]), term("f(1-2)"));
}

#[test]
fn a_term_parses_with_its_variables_names() {
    assert_eq!(
        term("X = [Y|_], Y \\== \"s\".").to_string(),
        "X=[Y|_0],Y\\==\"s\""
    );
    let mut engine = Engine::new();
    let answer = engine.query_term(term("X is 6 * 7")).unwrap().first();
    assert_eq!(answer.unwrap().unwrap().to_string(), "X = 42");
    for text in ["", "f(", "a. b."] {
        let error = text.parse::<Term>().unwrap_err();
        assert!(
            formal(&error).starts_with("syntax_error("),
            "{text}: {error}"
        );
    }
    let error = "f(a b)".parse::<Term>().unwrap_err();
    assert!(
        error.to_string().starts_with("1:5: syntax error"),
        "{error}"
    );
}

#[test]
fn equal_terms_hash_alike() {
    let mut engine = Engine::new();
    let terms = [
        term("f([1, 2], \"s\", 1.5, 100000000000000000000)"),
        value_of(&mut engine, "_N is 10 ** 20, X = f([1, 2], \"s\", 1.5, _N)"),
        value_of(&mut engine, "X = g(X)"),
        value_of(&mut engine, "X = g(g(X))"),
        Term::compound("h", [f64::NAN]),
        Term::compound("h", [-f64::NAN]),
    ];
    assert_eq!(HashSet::from(terms).len(), 3);
}

#[test]
fn a_closure_may_return_a_plain_value() {
    struct Point(i64);
    impl IntoTerm for Point {
        fn into_term(self) -> Term {
            Term::compound("point", [self.0])
        }
    }
    let mut engine = Engine::new();
    engine.register("sq", |n: i64| n * n).unwrap();
    engine.register("greeting", || "hello").unwrap();
    engine.register("point", Point).unwrap();
    let halve = |n: u32| match n % 2 {
        0 => Ok(vec![n / 2; 2]),
        _ => Err(Error::domain_error("even", n)),
    };
    engine.register("halves", halve).unwrap();
    let goal = "sq(7, A), greeting(B), point(1, C), halves(4, D)";
    assert_eq!(
        answers(&mut engine, goal),
        ["A = 49, B = hello, C = point(1), D = [2,2]"]
    );
    holds(&mut engine, "\\+ sq(7, 50)");
    assert_eq!(
        formal(&error_of(&mut engine, "halves(3, _)")),
        "domain_error(even,3)"
    );
}

#[test]
fn bool_and_option_still_mean_success_or_failure() {
    let mut engine = Engine::new();
    engine.register("test", |yes: bool| yes).unwrap();
    engine
        .register("maybe", |yes: bool| yes.then_some(yes))
        .unwrap();
    engine
        .register("checked", |yes: bool| Ok(yes.then_some(Some(1))))
        .unwrap();
    holds(
        &mut engine,
        "test(true), \\+ test(false), maybe(true, true), \\+ maybe(false, _)",
    );
    holds(&mut engine, "checked(true, some(1)), \\+ checked(false, _)");
}

/// Each line leans on inference that the first release allowed.
#[test]
#[expect(
    clippy::needless_borrows_for_generic_args,
    reason = "a borrowed vector must go on compiling"
)]
fn types_are_inferred_as_before() -> Result<()> {
    fn wrap<I: IntoIterator<Item: IntoTerm>>(args: I) -> Term {
        Term::compound("f", args)
    }
    let terms = [
        wrap(1..3),
        Term::compound("f", [1.5, 0.1]),
        Term::compound("f", Some(1)),
        Term::compound("f", ["a"].iter().map(|name| Term::atom(*name))),
        Term::compound("f", &vec![Term::atom("a")]),
        Term::compound("f", BTreeMap::from([(1, 2)])),
        0.1.into_term(),
    ];
    assert_eq!(
        Term::list(terms),
        term("[f(1,2), f(1.5,0.1), f(1), f(a), f(a), f(1-2), 0.1]")
    );

    let mut engine = Engine::new();
    engine.register("unit", || Ok(()))?;
    engine.register("next", |t: Term| Ok(Some(t.get::<i64>()? + 1)))?;
    engine.register("tenth", || Some(0.1))?;
    engine.register("each", || Ok(Each([Ok(1), Ok(2)])))?;
    holds(&mut engine, "unit, next(1, 2), tenth(0.1), each(2)");
    Ok(())
}

#[test]
fn values_load_as_facts() {
    let mut engine = Engine::builder().max_inferences(100).build();
    let squares = (0..1000).map(|n| Term::compound("square", (n, n * n)));
    assert_eq!(engine.add_facts(squares).unwrap(), 1000);
    assert_eq!(answers(&mut engine, "square(N, 998001)"), ["N = 999"]);

    engine.consult("fixed(1).").unwrap();
    for (text, cause) in [
        ("fixed(2)", "permission"),
        ("7", "type"),
        ("p :- halt", "permission"),
    ] {
        let error = engine.add_facts([term(text)]).unwrap_err();
        assert!(formal(&error).starts_with(cause), "{text}: {error}");
    }
}
