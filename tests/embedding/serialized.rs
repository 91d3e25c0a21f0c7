//! Values that convert by serde.

use crate::{answers, error_of, formal, value_of};
use minilog::{Each, Engine, Serde, Term, from_term, to_term};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use std::collections::BTreeMap;
use std::fmt::Debug;

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
enum Role {
    Admin,
    HTTPClient(u16),
    Between(u8, u8),
    Editor { section: String },
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
struct UserAccount {
    name: String,
    roles: Vec<Role>,
    age: Option<u8>,
}

fn ada() -> UserAccount {
    let (name, section) = ("ada".to_owned(), "news".to_owned());
    let (roles, age) = (vec![Role::Admin, Role::Editor { section }], Some(36));
    UserAccount { name, roles, age }
}

const ADA: &str = "user_account(ada,[admin,editor(news)],some(36))";

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

#[track_caller]
fn converts<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, text: &str) {
    assert_eq!(to_term(&value).unwrap(), term(text));
    assert_eq!(from_term::<T>(&term(text)).unwrap(), value);
}

#[track_caller]
fn refusal<T: DeserializeOwned + Debug>(text: &str) -> String {
    from_term::<T>(&term(text)).unwrap_err().to_string()
}

#[test]
fn every_shape_converts_both_ways() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Nothing;
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct UserId(u128);
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Pair(char, f32);
    converts(ada(), ADA);
    converts(
        vec![Role::HTTPClient(80), Role::Between(1, 2)],
        "[http_client(80), between(1, 2)]",
    );
    converts((Nothing, (), Pair('c', 0.5)), "nothing-none-pair(c, 0.5)");
    converts(UserId(u128::MAX), &format!("user_id({})", u128::MAX));
    converts(((1, 2), (3,), [4, 5]), "1-2-[3]-(4-5)");
    converts(
        BTreeMap::from([((1, true), Some(None::<u8>))]),
        "[1-true-some(none)]",
    );
    converts(vec!["[]".to_owned(), "true".to_owned()], "[[], true]");
    converts(std::time::Duration::new(1, 2), "duration(1, 2)");
    let by_name = term("[roles-[admin, editor(\"news\")], age-36, name-ada]");
    assert_eq!(from_term::<UserAccount>(&by_name).unwrap(), ada());
}

#[test]
fn the_attributes_of_serde_are_honoured() {
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Sparse {
        #[serde(skip_serializing_if = "String::is_empty", default)]
        note: String,
        #[serde(skip)]
        cache: u8,
        #[serde(skip_serializing_if = "Option::is_none", alias = "other")]
        first: Option<u8>,
        last: u8,
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "kind")]
    enum Tagged {
        Circle { radius: u8 },
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(tag = "kind", content = "value")]
    enum Beside {
        Empty,
        Size(u8),
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    #[serde(untagged)]
    enum Either {
        Number(i8),
        Text(String),
    }
    #[derive(Serialize, Deserialize, Debug, PartialEq)]
    struct Flat {
        id: u8,
        #[serde(flatten)]
        rest: BTreeMap<String, Either>,
    }
    let sparse = |note: &str, first| Sparse {
        note: note.to_owned(),
        cache: 0,
        first,
        last: 9,
    };
    converts(sparse("", None), "sparse(skipped(note), skipped(first), 9)");
    converts(sparse("n", Some(1)), "sparse(n, some(1), 9)");
    converts(Tagged::Circle { radius: 2 }, "tagged('Circle', 2)");
    converts(Beside::Empty, "beside(empty)");
    converts(Beside::Size(2), "beside(size, 2)");
    let rest = [
        ("a".into(), Either::Number(-1)),
        ("b".into(), Either::Text("t".into())),
    ];
    converts(
        Flat {
            id: 1,
            rest: rest.into(),
        },
        "[id-1, a-(-1), b-t]",
    );
}

#[test]
fn an_error_gives_the_path_to_the_field() {
    for (text, message) in [
        ("user(ada)", "expected user_account/3, found user(ada)"),
        (
            "user_account(1, [], none)",
            "at name: expected text, found 1",
        ),
        (
            "user_account(a, _, none)",
            "at roles: expected a value, found a variable",
        ),
        (
            "user_account(a, [], 256)",
            "at age: the value does not fit u8",
        ),
        (
            "user_account(a, [admin, editor(f(x))], 1)",
            "at roles[1].editor.section: expected text, found f(x)",
        ),
        (
            "user_account(a, [admin(1)], 1)",
            "at roles[0].admin: expected admin/0, found admin(1)",
        ),
        (
            "user_account(a, [root], 1)",
            "at roles[0]: expected one of admin, http_client, between, editor, found root",
        ),
        (
            "user_account(a, [])",
            "invalid length 2, expected struct UserAccount with 3 elements",
        ),
        ("[name-a]", "missing field `roles`"),
    ] {
        assert_eq!(refusal::<UserAccount>(text), message);
    }
    assert_eq!(
        refusal::<BTreeMap<u8, (u8, u8)>>("[7-(1-x)]"),
        "at [7][1]: expected integer, found x"
    );
    assert_eq!(
        refusal::<[u8; 2]>("[1, 2, 3]"),
        "invalid length 3, expected 2 parts"
    );
}

#[test]
fn a_cyclic_term_is_an_error() {
    #[derive(Deserialize, Debug)]
    struct Chain(#[expect(dead_code)] Option<Box<Chain>>);
    let cycle = value_of(&mut Engine::new(), "X = chain(X)");
    let error = from_term::<Chain>(&cycle).unwrap_err();
    assert_eq!(formal(&error), "representation_error(max_depth)");
}

#[test]
fn values_pass_through_queries_predicates_and_facts() {
    #[derive(Deserialize, Debug, PartialEq)]
    struct Row {
        the_user: UserAccount,
        role: Role,
        unbound: Option<u8>,
    }
    let mut engine = Engine::new();
    let roles = |Serde(user): Serde<UserAccount>| Each(user.roles.into_iter().map(Serde));
    engine.register("role", roles).unwrap();
    engine.register("ada", || Serde(ada())).unwrap();
    let query = engine
        .query("ada(TheUser), role(TheUser, Role), Other = Unbound")
        .unwrap();
    let answer = query
        .bind("TheUser", Serde(&ada()))
        .unwrap()
        .first()
        .unwrap()
        .unwrap();
    assert_eq!(answer.get::<Serde<Role>>("Role").unwrap().0, Role::Admin);
    let (the_user, role, unbound) = (ada(), Role::Admin, None);
    assert_eq!(
        answer.deserialize::<Row>().unwrap(),
        Row {
            the_user,
            role,
            unbound
        }
    );

    let answer = engine
        .query("TheUser = 1, B = b")
        .unwrap()
        .first()
        .unwrap()
        .unwrap();
    assert_eq!(answer.deserialize::<(u8, char)>().unwrap(), (1, 'b'));
    let error = answer.deserialize::<Row>().unwrap_err();
    assert_eq!(
        error.to_string(),
        "at the_user: expected user_account/3, found 1"
    );

    let error = error_of(&mut engine, "role(user_account(a, [], old), _)");
    assert_eq!(formal(&error), "type_error(integer,old)");
    assert!(error.to_string().starts_with("role/2: "), "{error}");
    assert!(
        error
            .to_string()
            .contains("at age: expected integer, found old"),
        "{error}"
    );

    assert_eq!(engine.add_facts([ada()].iter().map(Serde)).unwrap(), 1);
    assert_eq!(
        answers(&mut engine, "user_account(Name, [admin|_], _)"),
        ["Name = ada"]
    );
}

#[test]
fn a_value_that_cannot_be_serialized_is_an_error_wherever_it_goes() {
    fn refuse<S: Serializer>(_: &(), _: S) -> Result<S::Ok, S::Error> {
        Err(serde::ser::Error::custom("it is secret"))
    }
    #[derive(Serialize, Clone, Copy, Default)]
    struct Vault {
        #[serde(serialize_with = "refuse")]
        key: (),
    }
    let (mut engine, vault) = (Engine::new(), Serde(Vault::default()));
    engine.register("vault", move || vault).unwrap();
    let errors = [
        to_term(&vault.0).unwrap_err(),
        engine
            .query("X = X")
            .unwrap()
            .bind("X", vec![vault])
            .unwrap_err(),
        engine
            .query_term(Term::compound("atom", [vault]))
            .unwrap_err(),
        engine
            .scope(|scope| scope.put(vault).map(drop))
            .unwrap_err(),
        engine.add_facts([vault]).unwrap_err(),
        error_of(&mut engine, "vault(_)"),
    ];
    for error in errors {
        assert!(
            error.to_string().contains("at key: it is secret"),
            "{error}"
        );
    }
}
