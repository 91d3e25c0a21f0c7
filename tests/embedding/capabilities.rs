//! Files, the environment and the standard input are denied unless the host allows them.

use crate::{answers, holds};
use minilog::{Engine, Term};

/// The ways to reach a goal `G`.
const ROUTES: &[&str] = &[
    "G",
    "call(call, G)",
    "system:G",
    "other:G",
    "findall(x, G, _)",
    "assertz((run :- G)), run",
    "freeze(X, G), X = 1",
    "call_cleanup(true, G)",
    "format(atom(_), '~@', [G])",
    "inside(G)",
];

/// Requires every route to a goal to raise `permission_error(access, Kind, _)`.
fn is_denied(goal: &str, kind: &str) {
    let mut engine = Engine::new();
    let inside = engine.register_scoped("inside", 1, |scope, args| {
        let call = scope.predicate("user", "call", 1)?;
        scope.call(call, args)
    });
    inside.unwrap();
    let denial = format!("error(permission_error(access, {kind}, _), _)");
    for route in ROUTES {
        let route = route.replace('G', &format!("({goal})"));
        holds(
            &mut engine,
            &format!("catch(({route}, fail), {denial}, true)"),
        );
    }
    for directive in [
        format!(":- {goal}."),
        format!(":- initialization(({goal}))."),
    ] {
        let error = engine.consult(&directive).unwrap_err();
        assert!(
            error.to_string().contains("may not"),
            "{directive}: {error}"
        );
    }
}

#[test]
fn files_are_denied() {
    let directory = tempfile::tempdir().unwrap();
    let [old, new] = ["old.pl", "new"].map(|name| directory.path().join(name));
    std::fs::write(&old, "secret(1).").unwrap();
    let quoted = |path: &std::path::Path| Term::atom(path.to_str().unwrap()).to_string();
    let fill = |goal: &str| {
        let goal = goal
            .replace("OLD", &quoted(&old))
            .replace("NEW", &quoted(&new));
        goal.replace("DIR", &quoted(directory.path()))
    };
    for goal in [
        "open(OLD, read, _)",
        "open(NEW, write, _)",
        "see(OLD)",
        "tell(NEW)",
        "consult(OLD)",
        "[OLD]",
        "use_module(OLD)",
        "read_file_to_terms(OLD, _, [])",
        "exists_file(OLD)",
        "size_file(OLD, _)",
        "delete_file(OLD)",
        "rename_file(OLD, NEW)",
        "make_directory(NEW)",
        "directory_files(DIR, _)",
        "working_directory(_, DIR)",
        "absolute_file_name(OLD, _, [access(read)])",
        "tmp_file(a, _)",
    ] {
        is_denied(&fill(goal), "file");
    }
    let error = Engine::new()
        .consult(&fill(":- include(OLD)."))
        .unwrap_err();
    assert!(error.to_string().contains("may not"), "{error}");
    assert!(old.exists() && !new.exists());

    let mut allowed = Engine::builder().allow_files(true).build();
    assert_eq!(
        answers(&mut allowed, &fill("consult(OLD), secret(X)")),
        ["X = 1"]
    );
}

#[test]
fn the_environment_is_denied() {
    for goal in ["getenv(a, _)", "setenv(a, b)", "unsetenv(a)"] {
        is_denied(goal, "environment");
    }
    let mut allowed = Engine::builder().allow_environment(true).build();
    holds(&mut allowed, "setenv(a, b), getenv(a, b)");
}

#[test]
fn the_standard_input_is_denied() {
    for goal in [
        "read(_)",
        "get_char(user_input, _)",
        "peek_code(_)",
        "read_line_to_string(user_input, _)",
        "at_end_of_stream",
        "consult(user)",
    ] {
        is_denied(goal, "stream");
    }
}
