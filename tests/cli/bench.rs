use std::fs;

use serde_json::Value;

use crate::Folder;

const ADAPTER: &str = ":- use_module(interp_ast, []).
    acol_run(Ast, Env0, Env) :- write(noise), interp_ast:acol_run(Ast, Env0, Env).";

fn column<'a>(document: &'a Value, field: &str) -> Vec<&'a str> {
    let results = document["results"].as_array().unwrap().iter();
    results.map(|row| row[field].as_str().unwrap()).collect()
}

#[test]
fn a_users_interpreter_is_one_more_row() {
    let folder = Folder::with(&[("mine.pl", ADAPTER)]);
    let line = "bench mine.pl --programs prime --scale 0.00001 --runs 2 --paper --format json";
    let output = folder.run(&format!("{line} --chart a.svg")).output();
    let document: Value = serde_json::from_str(&output).unwrap();
    assert_eq!(
        column(&document, "subject").join(", "),
        "AST, Sub-Bytecodes, Facts, C-Interface, AST w/ Rational Trees, BC w/ Rational Trees, \
         C-Interface w/ assoc, Native, mine.pl"
    );
    let facts = &document["results"][2];
    assert_eq!(facts["seconds"].as_array().unwrap().len(), 2);
    assert_eq!(facts["paper"]["sicstus"], 1.35);
    assert_eq!(document["settings"]["scale"], 0.00001);
    assert_eq!(document["settings"]["engine"]["dialect"], "swi");
    let chart = fs::read_to_string(folder.path("a.svg")).unwrap();
    assert!(chart.contains("mine.pl"));
}

#[test]
fn each_goal_runs_on_a_fresh_engine() {
    let source = ":- dynamic seen/0.\nfresh :- \\+ seen, assertz(seen).";
    let folder = Folder::with(&[("a.pl", source)]);
    let output = folder.run("bench a.pl -g fresh -g fresh,nl --format json");
    let document: Value = serde_json::from_str(&output.output()).unwrap();
    assert_eq!(column(&document, "subject"), ["fresh", "fresh,nl"]);
    assert_eq!(document["settings"]["baseline"], "fresh");
    let seconds = document["results"][1]["seconds"].as_array().unwrap();
    assert_eq!(seconds.len(), 10);
}

#[test]
fn versions_of_a_program_never_share_an_engine() {
    let folder = Folder::with(&[
        ("shared.pl", "main :- version(_)."),
        (
            "old.pl",
            "old.\nversion(1) :- \\+ current_predicate(new/0).",
        ),
        (
            "new.pl",
            "new.\nversion(2) :- \\+ current_predicate(old/0).",
        ),
    ]);
    let output = folder.run("bench shared.pl old.pl --vs new.pl -g main --runs 2 --format json");
    let document: Value = serde_json::from_str(&output.output()).unwrap();
    assert_eq!(column(&document, "subject"), ["old.pl", "new.pl"]);
    assert_eq!(column(&document, "benchmark"), ["main", "main"]);
    assert_eq!(document["settings"]["baseline"], "old.pl");
}

#[test]
fn a_missing_swipl_is_named() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(&["bench", "--against", "swipl"]);
    let ending = folder.finish(command.env("PATH", folder.path("")));
    assert_eq!(ending.status, 1);
    assert!(ending.err.contains("no `swipl` is on the PATH"));
}

#[test]
fn messages() {
    let folder = Folder::with(&[("lazy.pl", "acol_run(_, Env, Env).")]);
    insta::assert_snapshot!(folder.transcript(&[
        "bench --interpreters rt-ast,lazy.pl --programs power",
        "bench -g true -g fail",
        "bench --chart lazy.pl",
        "bench --chart absent/a.svg",
        "bench --scale 0",
    ]));
}
