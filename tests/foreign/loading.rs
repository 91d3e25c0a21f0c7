//! Finding a library, and what goes wrong in loading one.

use crate::{Project, printed, streams};
use std::fs;

/// C that defines `answer(-N)` when `entry` is called.
fn answering(entry: &str, number: i32) -> String {
    format!(
        "static int answer(term_t n) {{ return PL_unify_integer(n, {number}); }}
         install_t {entry}(void) {{ PL_register_foreign(\"answer\", 1, answer, 0); }}"
    )
}

fn answer_after(project: &Project, goal: &str, files: &[&str]) -> String {
    let goal = format!("{goal}, answer(N), print(N)");
    let mut run = project.minilog(&["-g", &goal, "-t", "halt"]);
    run.env("LD_LIBRARY_PATH", project.path("system"));
    printed(run.args(files))
}

#[test]
fn a_library_is_found_wherever_it_may_be() {
    let Some(project) = Project::new() else {
        return;
    };
    for (name, number) in [
        ("here", 1),
        ("app/beside", 2),
        ("lib/far", 3),
        ("system/wide", 4),
    ] {
        project.library(name, &answering("install", number));
    }
    project.write(
        "app/directive.pl",
        ":- use_foreign_library(foreign(beside)).",
    );
    project.write(
        "app/late.pl",
        ":- initialization(load_foreign_library(beside)).",
    );
    project.write("app/goal.pl", "go :- load_foreign_library(beside).");
    project.write(
        "app/module.pl",
        ":- module(m, [answer/1]).\n:- use_module(library(shlib)).\n:- load_foreign_library(beside).",
    );
    let cases: [(&str, &[&str], &str); 11] = [
        ("load_foreign_library(here)", &[], "1"),
        ("load_foreign_library('./here.so')", &[], "1"),
        (
            "use_foreign_library(\"here\"), use_foreign_library(here)",
            &[],
            "1",
        ),
        ("true", &["app/directive.pl"], "2"),
        ("true", &["app/late.pl"], "2"),
        ("go", &["app/goal.pl"], "2"),
        ("consult('app/module.pl')", &["app/module.pl"], "2"),
        ("load_foreign_library(lib/far)", &[], "3"),
        (
            "assertz(file_search_path(foreign, lib)), load_foreign_library(foreign(far))",
            &[],
            "3",
        ),
        (
            "assertz(library_directory(lib)), load_foreign_library(far)",
            &[],
            "3",
        ),
        ("load_foreign_library(wide)", &[], "4"),
    ];
    for (goal, files, expected) in cases {
        assert_eq!(
            answer_after(&project, goal, files),
            expected,
            "{goal} {files:?}"
        );
    }
}

#[test]
fn the_installation_function_is_chosen_by_name() {
    let Some(project) = Project::new() else {
        return;
    };
    let entry =
        |name: &str, number| answering(name, number).replace(" answer", &format!(" f{number}"));
    let entries = [
        entry("install", 1),
        entry("install_three", 2),
        entry("other", 3),
    ];
    project.library("three", &entries.concat());
    for (entry, expected) in [("", "2"), (", other", "3"), (", [install(install)]", "1")] {
        let goal = format!("load_foreign_library(three{entry})");
        assert_eq!(answer_after(&project, &goal, &[]), expected);
    }
}

#[test]
fn a_library_that_cannot_be_loaded_says_why() {
    let Some(project) = Project::new() else {
        return;
    };
    project.write(
        "text.so",
        "This is no library, though it is long enough to have a header of one.",
    );
    project.library("bare", "");
    project.library(
        "foreign_call",
        "int PL_halt(int); void install(void) { PL_halt(0); }",
    );
    project.library(
        "iso",
        "void install(void) { PL_register_foreign(\"atom\", 1, install, 0); }",
    );
    project.write("headless.c", "void install(void) {}\n");
    project.compile("headless", &[]);
    for (name, cause) in [
        ("absent", "no absent.so is beside the source"),
        ("text", "text.so"),
        ("bare", "it has no function install_bare or install"),
        ("foreign_call", "PL_halt"),
        ("headless", "minilog c-header"),
        ("iso", "atom/1"),
        ("_", "instantiation error"),
    ] {
        let goal = format!("load_foreign_library({name})");
        let ended = project
            .minilog(&["-g", &goal, "-t", "halt"])
            .output()
            .unwrap();
        let message = String::from_utf8(ended.stderr).unwrap();
        assert_eq!(ended.status.code(), Some(2), "{message}");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_program_keeps_its_own_use_of_the_new_names() {
    let Some(project) = Project::new() else {
        return;
    };
    project.write("c-header.pl", "load_foreign_library(mine).\n");
    let goal = "load_foreign_library(X), print(X)";
    let mut run = project.minilog(&["c-header", "-g", goal, "-t", "halt"]);
    assert_eq!(printed(&mut run), "mine");
    fs::remove_file(project.path("c-header.pl")).unwrap();
    assert_eq!(
        streams(&mut project.minilog(&["c-header"])).0,
        minilog::c_header()
    );
}
