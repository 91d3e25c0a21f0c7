use std::fs;

use crate::{Folder, INTERPRETERS};

const POWER: &str = "base = 2\nexponent = 0\nval = 32\n";

#[test]
fn every_interpreter_runs_the_built_in_programs_in_every_dialect() {
    let folder = Folder::with(&[]);
    for interpreter in INTERPRETERS {
        let output = |rest: &str| folder.run(&format!("run {interpreter} {rest}")).output();
        for dialect in ["swi", "sicstus", "iso"] {
            assert_eq!(output(&format!("power.acol --dialect {dialect}")), POWER);
        }
        assert_eq!(
            output("prime.acol V=100003 --memory-limit 8M"),
            "V = 100003\nis_prime = 1\nstart = 100003\n"
        );
        assert!(output("fib n=100").contains("b = 354224848179261915075\n"));
    }
}

#[test]
fn the_time_goes_to_standard_error() {
    let ending = Folder::with(&[]).run("run --time interp_ast power");
    assert_eq!(ending.out, POWER);
    let (time, jit) = ending.err.split_once('\n').unwrap();
    assert!(time.starts_with("time: ") && time.ends_with(" inferences"));
    assert!(jit.starts_with("jit: ") && jit.contains(" bytes of machine code, compiled in "));
}

#[test]
fn an_interpreter_is_a_module_or_a_plain_file() {
    let folder = Folder::with(&[
        (
            "plain.pl",
            "acol_run(Ast, E0, E) :- length(Ast, N), put_assoc(n, E0, int(N), E).",
        ),
        (
            "private.pl",
            ":- module(private, []).
             acol_prepare(_, 7).
             acol_run(N, E0, E) :- put_assoc(n, E0, int(N), E).",
        ),
    ]);
    for (file, last) in [("plain.pl", "n = 2"), ("private", "n = 7")] {
        let output = folder.run(&format!("run {file} power.acol")).output();
        assert_eq!(output.lines().last(), Some(last));
    }
}

#[test]
fn the_manuals_interpreter_runs() {
    let manual = include_str!("../../docs/dispatch.md");
    let source = &manual[manual.find(":- module(worklist").unwrap()..];
    let folder = Folder::with(&[("worklist.pl", source.split("```").next().unwrap())]);
    assert_eq!(folder.run("run worklist.pl power.acol").output(), POWER);
}

#[test]
fn a_program_may_be_saved_in_many_ways() {
    let text = "#!/bin/minilog\r\n# input: größe = 2\r\n\tx := größe * 3;";
    let utf16 = "\u{FEFF}".encode_utf16().chain(text.encode_utf16());
    let folder = Folder::with(&[]);
    for (bytes, warns) in [
        (format!("\u{FEFF}{text}").into_bytes(), false),
        (text.replace('\n', "").into_bytes(), false),
        (utf16.flat_map(u16::to_le_bytes).collect(), false),
        (text.chars().map(|c| c as u8).collect::<Vec<_>>(), true),
    ] {
        folder.write("é a.acol", bytes);
        let ending = folder.run_with_input(&["run", "interp_ast.pl", "é a.acol"], "");
        assert_eq!(ending.out, "größe = 2\nx = 6\n");
        assert_eq!(ending.err.contains("Windows-1252"), warns);
    }
}

#[test]
fn an_argument_may_spell_a_name_in_either_normal_form() {
    let spellings = ["caf\u{E9}", "cafe\u{301}"];
    for (in_file, in_argument) in spellings.into_iter().zip(spellings.into_iter().rev()) {
        let folder = Folder::with(&[("a.acol", &format!("x := {in_file} * 3;"))]);
        let ending = folder.run(&format!("run interp_ast.pl a.acol {in_argument}=2"));
        assert_eq!(ending.out, "caf\u{E9} = 2\nx = 6\n");
        assert_eq!(ending.err, "");
    }
}

#[test]
fn limits_stop_every_interpreter() {
    let folder = Folder::with(&[
        ("endless.acol", "while 0 < 1 {}"),
        ("square.acol", "x := 2; while 0 < 1 { x := x * x; }"),
    ]);
    for interpreter in INTERPRETERS {
        for (rest, cause) in [
            ("endless.acol --max-inferences 30000", "inference limit"),
            ("square.acol --memory-limit 4M", "memory"),
        ] {
            let ending = folder.run(&format!("run {interpreter} {rest}"));
            let is_stopped = ending.status == 2 && ending.err.contains(cause);
            assert!(is_stopped, "{interpreter}: {ending}");
        }
    }
}

#[test]
fn messages() {
    let folder = Folder::with(&[
        ("semicolon.acol", "x := 1\ny := 2;"),
        ("unbound.acol", "x := y;"),
        ("zero.acol", "x := 1 mod 0;"),
        ("empty.pl", ""),
        ("broken.pl", "acol_run(_, E, E).\noops("),
        ("fails.pl", "acol_run(_, _, _) :- fail."),
        ("wrong.pl", "acol_run(_, _, [x=1])."),
        (
            "ill_typed.pl",
            ":- use_module(interp_native, []).
             acol_run(_, E, E) :- interp_native:acol_prepare([if(int(1), [], [])], _).",
        ),
    ]);
    fs::create_dir(folder.path("folder")).unwrap();
    folder.write("binary.acol", b"\x7FELF\0\0\0");
    insta::assert_snapshot!(folder.transcript(&[
        "run absent.pl power.acol",
        "run interp_ast.pl absent.acol",
        "run power.acol interp_ast.pl",
        "run interp_ast.pl folder",
        "run interp_ast.pl binary.acol",
        "run interp_ast.pl semicolon.acol",
        "run interp_ast.pl unbound.acol",
        "run interp_ast.pl zero.acol",
        "run interp_ast.pl power.acol Base=3",
        "run interp_ast.pl power.acol base=1.5",
        "run empty.pl power.acol",
        "run broken.pl power.acol",
        "run fails.pl power.acol",
        "run wrong.pl power.acol",
        "run ill_typed.pl power.acol",
    ]));
}
