//! `minilog bench --against swipl` runs both systems under the same conditions.

use std::fs;
use std::process::Command;

/// The error output of a comparison of goals, which is empty if they succeed on both systems.
fn errors(files: &[(&str, &[u8])], arguments: &[&str]) -> String {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let output = Command::new(env!("CARGO_BIN_EXE_minilog"))
        .args(["bench", "--against", "swipl", "--runs", "1"])
        .args(arguments)
        .env("LC_ALL", "C")
        .current_dir(&folder)
        .output()
        .unwrap();
    match output.status.success() {
        true => String::new(),
        false => format!(
            "{}: {}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        ),
    }
}

#[test]
fn the_time_limit_stops_swipl_whatever_it_catches() {
    let program = b"
        stuck :- \\+ current_prolog_flag(version_data, swi(_, _, _, _)), !.
        stuck :- repeat, catch((repeat, fail), _, fail).";
    for (file, goal) in [("a.pl", "stuck"), ("b.pl", "true")] {
        let files = [("a.pl", &program[..]), ("b.pl", b":- consult(a), stuck.")];
        let errors = errors(&files, &[file, "-g", goal, "--timeout", "2"]);
        assert!(
            errors.contains("on swipl: the time limit was exceeded"),
            "{errors}"
        );
    }
}

#[test]
fn swipl_gets_the_memory_limit() {
    let goal = "current_prolog_flag(stack_limit, 67108864)";
    assert_eq!(errors(&[], &["-g", goal, "--memory-limit", "64M"]), "");
}

#[test]
fn swipl_reads_the_same_text_in_any_locale() {
    let utf16 = "\u{feff}utf16('é€')."
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    let files = [
        ("é.pl", "utf8('é€').".as_bytes()),
        ("windows.pl", b":- consult(imported).\nwindows('\xe9\x80')."),
        ("imported.pl", "imported('é€').".as_bytes()),
        ("latin.pl", b":- encoding(iso_latin_1).\nlatin('\xe9')."),
        ("utf16.pl", &utf16.collect::<Vec<_>>()),
    ];
    let goal =
        "X = 'é€', atom_length(X, 2), utf8(X), windows(X), imported(X), utf16(X), latin('é')";
    assert_eq!(
        errors(
            &files,
            &["é.pl", "windows", "utf16.pl", "latin.pl", "-g", goal]
        ),
        ""
    );
}

#[test]
fn swipl_gets_the_dialect() {
    let files = [("a.pl", &b":- module(a, [text/1]).\ntext(\"a\")."[..])];
    for (dialect, goal) in [
        ("swi", "text(X), string(X), X == \"a\", 2 is 4 / 2"),
        (
            "sicstus",
            "text([97]), \"a\" = [97], 2 is 4 / 2, _ = (a do b)",
        ),
        ("iso", "text([97]), \"a\" = [97], 2.0 is 4 / 2"),
    ] {
        assert_eq!(
            errors(&files, &["a.pl", "--dialect", dialect, "-g", goal]),
            ""
        );
        let interpreters = [
            "--dialect",
            dialect,
            "--programs",
            "prime",
            "--scale",
            "0.00001",
        ];
        assert_eq!(errors(&[], &interpreters), "");
    }
}
