use crate::Folder;

#[test]
fn answers() {
    let folder = Folder::with(&[]);
    for (query, answer) in [
        ("true.", "true."),
        ("fail.", "false."),
        ("write(a).", "a\ntrue."),
        ("X = 1,\nY = \"a\".", "X = 1,\nY = \"a\"."),
        ("X = Y.", "X = Y."),
        ("X = Y, Y = Z, Z = 1.", "X = Y, Y = Z, Z = 1."),
        ("X = f(A, _, A).", "X = f(A, _, A)."),
        ("length(L, 1), M = f(L, _A).", "L = [_B],\nM = f([_B], _A)."),
        ("X = (a :- b), Y = (-).", "X = (a:-b),\nY = (-)."),
        ("X = # .", "X = # ."),
        ("X = 1, Y = a- @@ .", "X = 1,\nY = a- @@ ."),
        ("X = # ; X = & . ;", "X = # ;\nX = & ."),
        ("freeze(X, a), Y = '#a'.", "Y = '#a',\nfreeze(X, user:a)."),
        ("get_char(X).  \nz", "X = z."),
        ("_X = 1.", "_X = 1."),
        ("( true *-> X = 1 ; X = 2 ).", "X = 1."),
        ("catch(X = 1, _, true).", "X = 1."),
        ("X = f(X).", "X = f(X)."),
        ("X = f(Y), Y = g(Y, Z).", "X = f(Y),\nY = g(Y, Z)."),
        ("dif(X, a), Y = f(X).", "Y = f(X),\ndif(X, a)."),
        (
            "use_module(library(clpfd)).\nX #> 3.",
            "true.\n\nX in 4..sup.",
        ),
        ("between(1, 3, X).", "X = 1 ."),
        ("between(1, 3, X). ;\n;", "X = 1 ;\nX = 2 ;\nX = 3."),
        ("X = 1 ; fail.\n;", "X = 1 ;\nfalse."),
        ("X = 1 ; X = 2.\nY = 3.", "X = 1 .\n\nY = 3."),
        ("read(X).\nnext.", "X = next."),
        ("op(200, xfy, to).\nX = to(a, b).", "true.\n\nX = a to b."),
    ] {
        let output = folder.run_with_input(&[], query).output();
        assert_eq!(output, format!("{answer}\n\n"), "{query}");
    }
}

#[test]
fn errors_and_limits_leave_the_toplevel_running() {
    let input = "apend(X, Y, Z).\nfoo(.\nrepeat, fail.\nX = 1.\nunfinished(";
    let ending = Folder::with(&[]).run_with_input(&["--max-inferences", "100000"], input);
    insta::assert_snapshot!(ending);
}

#[test]
#[cfg(unix)]
fn an_unreadable_input_ends_it() {
    let folder = Folder::with(&[]);
    let directory = std::fs::File::open(folder.path("")).unwrap();
    let ending = folder.finish(folder.command(&[]).stdin(directory));
    assert_eq!((ending.status, ending.err.lines().count()), (2, 1));
}

#[test]
fn the_end_of_input_ends_it_under_any_limit() {
    let ending = Folder::with(&[]).run_with_input(&["--max-inferences", "1"], "X = 1.");
    assert_eq!((ending.status, ending.err.lines().count()), (0, 1));
}

#[test]
fn halt_ends_it_with_a_status() {
    let ending = Folder::with(&[]).run_with_input(&[], "halt(4).\nwrite(unreached).");
    assert_eq!((ending.status, ending.out.as_str()), (4, ""));
}

#[test]
fn typed_text_is_split_into_queries() {
    let goal = r#"
        \+ '$toplevel_split'("X = 'a. b',\n", _, _),
        '$toplevel_split'("% nothing.\n", "", ""),
        '$toplevel_split'("a. b", First, Rest), term_string(a, First), term_string(b, Rest),
        '$toplevel_split'("a b.\n", _, _),
        assertz(appeal), '$toplevel_completions'(appe, Names), print(Names)"#;
    let ending = Folder::with(&[]).run_with_input(&["-g", goal], "");
    assert_eq!(ending.output(), "[appeal,append]");
}

#[test]
#[cfg(target_os = "linux")]
fn an_unwritable_output_ends_it() {
    let folder = Folder::with(&[("input", "X = 1.\nX = 2.\n")]);
    let input = std::fs::File::open(folder.path("input")).unwrap();
    let full = std::fs::File::options().write(true).open("/dev/full");
    let ending = folder.finish(folder.command(&[]).stdin(input).stdout(full.unwrap()));
    assert_eq!((ending.status, ending.err.lines().count()), (2, 1));
}

#[test]
fn the_debugger_shows_only_the_queries() {
    let program = "p(1). p(2).\nportray(1) :- write(one).";
    let input = "trace.\np(X). ;\nthrow(up).\np(2).\n";
    let ending = Folder::with(&[("a.pl", program)]).run_with_input(&["a.pl"], input);
    assert_eq!(ending.out, "true.\n\nX = one ;\nX = 2.\n\ntrue.\n\n");
    let expected = [
        "call (1) p(_1)",
        "exit (1) p(1)",
        "redo (1) p(_1)",
        "exit (1) p(2)",
        "call (1) throw(up)",
        "exception (1) throw(up) throws up",
        "error: unhandled exception: up",
        "call (1) p(2)",
        "exit (1) p(2)",
    ];
    assert_eq!(Vec::from_iter(ending.err.lines()), expected);
}
