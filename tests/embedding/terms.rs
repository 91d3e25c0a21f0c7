//! Owned terms, and conversions.

use crate::{formal, value_of};
use minilog::{BigInt, Engine, Error, FromTerm, IntoTerm, Result, Term, View};
use std::fmt::Debug;

#[track_caller]
fn crosses<T: IntoTerm + FromTerm + Clone + PartialEq + Debug>(value: T, text: &str) {
    let mut engine = Engine::new();
    let query = engine
        .query("copy_term(In, Out), term_to_atom(In, Text)")
        .unwrap();
    let answer = query.bind("In", &value).unwrap().first().unwrap().unwrap();
    assert_eq!(answer.get::<T>("Out").unwrap(), value);
    assert_eq!(answer.get::<String>("Text").unwrap(), text);
}

#[test]
fn values_cross_the_engine_unchanged() {
    crosses(-7_i8, "-7");
    crosses(i64::MIN, "-9223372036854775808");
    crosses(1_i64 << 60, "1152921504606846976");
    crosses(u64::MAX, "18446744073709551615");
    crosses(i128::MIN, "-170141183460469231731687303715884105728");
    crosses(BigInt::from(10).pow(30), "1000000000000000000000000000000");
    crosses(0.1, "0.1");
    crosses(true, "true");
    crosses("é). halt".to_owned(), "'é). halt'");
    crosses(vec![vec![1, 2], vec![]], "[[1,2],[]]");
    crosses((1, "a".to_owned(), (false, 2)), "1-a-(false-2)");
    crosses(Term::string("a b"), "\"a b\"");
}

#[derive(Clone, Debug, PartialEq)]
struct Point(i32, i32);

impl IntoTerm for Point {
    fn into_term(self) -> Term {
        Term::compound("point", [self.0, self.1])
    }
}

impl FromTerm for Point {
    fn from_term(term: &Term) -> Result<Point> {
        let [x, y] = term.unpack("point")?;
        Ok(Point(x.get()?, y.get()?))
    }
}

#[test]
fn a_hosts_own_type_converts() {
    crosses(vec![Point(1, -2)], "[point(1,-2)]");
    let error = Term::atom("origin").get::<Point>().unwrap_err();
    assert_eq!(error.to_string(), "expected point/2, found origin");
}

#[test]
fn a_failed_conversion_names_its_cause() {
    fn refusal<T: FromTerm + Debug>(text: &str) -> String {
        let term = value_of(&mut Engine::new(), &format!("X = {text}"));
        formal(&term.get::<T>().unwrap_err())
    }
    assert_eq!(refusal::<i64>("1.0"), "type_error(integer,1.0)");
    assert_eq!(refusal::<i64>("_"), "instantiation_error");
    assert_eq!(refusal::<u8>("256"), "representation_error(u8)");
    assert_eq!(refusal::<usize>("-1"), "representation_error(usize)");
    assert_eq!(
        refusal::<f64>("_Y, fail ; X is 10^400"),
        "representation_error(f64)"
    );
    assert_eq!(refusal::<bool>("yes"), "type_error(bool,yes)");
    assert_eq!(refusal::<String>("1"), "type_error(text,1)");
    assert_eq!(refusal::<Vec<i8>>("[1|_]"), "instantiation_error");
    assert_eq!(refusal::<Vec<i8>>("[1|a]"), "type_error(list,[1|a])");
    assert_eq!(refusal::<(i8, i8, i8)>("1-2"), "type_error(pair,1)");
    assert!(refusal::<Vec<i8>>("[0|C], C = [1,2,3|C]").contains("type_error(list,"));
}

#[test]
fn terms_display_as_writeq_does() {
    let (x, fresh) = (Term::var("_0"), Term::var("_"));
    let sum = Term::compound("+", [x, 1.into_term()]);
    let parts = [sum, fresh.clone(), Term::var("_"), fresh, "A".into_term()];
    assert_eq!(Term::list(parts).to_string(), "[_0+1,_1,_2,_1,'A']");
    assert_eq!(Term::compound("f", [0; 0]).view(), View::Atom("f"));
    assert_eq!(Term::list([0; 0]).view(), View::Atom("[]"));
}

#[test]
fn equality_is_identity() {
    let f = |arg: Term| Term::compound("f", [arg]);
    assert_eq!(f(Term::var("X")), f(Term::var("X")));
    assert_ne!(f(Term::var("X")), f(Term::var("Y")));
    assert_ne!(f(Term::var("_")), f(Term::var("_")));
    assert_ne!(f(1.into_term()), f(1.0.into_term()));
    assert_ne!(Term::atom("a"), Term::string("a"));
    assert_eq!(BigInt::from(3).into_term(), 3_u128.into_term());
    let cons = Term::compound(".", [1.into_term(), Term::atom("[]")]);
    assert_eq!(cons, Term::list([1]));
}

#[test]
fn a_cyclic_answer_can_be_walked_printed_and_passed_back() {
    let mut engine = Engine::new();
    let cycle = value_of(&mut engine, "X = f(a, X)");
    let [_, inner] = cycle.unpack("f").unwrap();
    assert_eq!(inner, cycle);
    assert_eq!(cycle, value_of(&mut engine, "X = f(a, f(a, X))"));
    assert_eq!(cycle.to_string(), "@(_S1,[_S1=f(a,_S1)])");
    let query = engine.query("Y = f(a, Y), X == g(Y)").unwrap();
    let query = query.bind("X", Term::compound("g", [cycle])).unwrap();
    assert!(query.first().unwrap().is_some());
}

#[test]
fn sharing_is_never_unfolded() {
    let doubled = |term: Term, _| Term::compound("f", [&term, &term]);
    let shared = (0..100).fold(Term::atom("a"), doubled);
    let mut engine = Engine::new();
    let query = engine
        .query("true ; X")
        .unwrap()
        .bind("X", &shared)
        .unwrap();
    let back: Term = query.first().unwrap().unwrap().get("X").unwrap();
    assert_eq!(back, shared);
    assert!(back.to_string().len() < 10_000);
}

#[test]
fn terms_and_errors_can_be_shared_between_threads() {
    fn in_thread<T: Send + Sync + ToString>(value: &T) -> String {
        std::thread::scope(|scope| scope.spawn(|| value.to_string()).join().unwrap())
    }
    assert_eq!(in_thread(&Term::list([1, 2])), "[1,2]");
    let error: Box<dyn std::error::Error + Send + Sync> = Error::new("oops").into();
    assert_eq!(in_thread(&error), "oops");
}
