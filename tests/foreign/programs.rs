//! The two programs of this folder, on minilog and on SWI-Prolog.

use crate::{Project, printed, streams};
use std::process::Stdio;
use wait4::Wait4;

const INTERFACE: &str = include_str!("interface.out");

const LOOP_GOAL: &str = "main(1000), run(power, 20, Big), print(Big), nl,
    catch(run(zero_divisor, 1, _), error(Error, _), true), print(Error), nl";

fn residues(turns: u64) -> String {
    let sum = (0..turns).fold(1, |sum, turn| (sum * 31 + turn) % 65521);
    format!("[int({turns}),int({turns}),int({sum})]\n")
}

fn loop_output() -> String {
    let power = minilog::BigInt::from(257).pow(20);
    residues(1000) + &format!("[int(20),int(20),int({power})]\nevaluation_error(zero_divisor)\n")
}

/// Options that change how terms and atoms move, and how calls run.
const VARIANTS: [&[&str]; 3] = [
    &[],
    &["--set", "plain"],
    &[
        "--set",
        "collector=always",
        "--set",
        "atom_collector=always",
    ],
];

#[test]
fn the_loop_computes_under_every_setting() {
    let Some(project) = Project::new() else {
        return;
    };
    project.compile("loop", &["stack.c"]);
    for options in &VARIANTS[..2] {
        let mut run = project.minilog(&["-g", LOOP_GOAL, "-t", "halt", "loop.pl"]);
        assert_eq!(printed(run.args(*options)), loop_output());
    }
    let mut run = project.minilog(&["-g", "main(30)", "-t", "halt", "loop.pl"]);
    assert_eq!(printed(run.args(VARIANTS[2])), residues(30));
}

#[test]
fn the_loop_runs_in_flat_memory() {
    let Some(project) = Project::new() else {
        return;
    };
    project.compile("loop", &["stack.c"]);
    let peak = |turns: u64| {
        let expected = residues(turns);
        let goal = format!("run(residues, {turns}, Values), Values == {expected}");
        let mut run = project.minilog(&["--memory-limit", "4M", "-g", &goal, "-t", "halt"]);
        let child = run.arg("loop.pl").stdout(Stdio::null()).spawn();
        let ended = child.unwrap().wait4().unwrap();
        assert!(ended.status.success());
        ended.rusage.maxrss
    };
    let (short, long) = (peak(20_000), peak(400_000));
    assert!(long < short + (2 << 20), "{short} bytes, then {long}");
}

#[test]
fn the_loop_can_be_profiled() {
    let Some(project) = Project::new() else {
        return;
    };
    project.compile("loop", &["stack.c"]);
    let mut profile = project.minilog(&["profile", "-g", "main(1234)", "loop.pl"]);
    let (out, err) = streams(&mut profile);
    let report = out + &err;
    let row = report.lines().find(|row| row.contains("multiply/3"));
    assert!(row.is_some_and(|row| row.contains("1,234")), "{report}");
}

#[test]
fn the_interface_behaves_as_documented() {
    let Some(project) = Project::new() else {
        return;
    };
    project.compile("interface", &[]);
    for options in VARIANTS {
        let mut run = project.minilog(&["-g", "main", "-t", "halt(0)", "interface.pl"]);
        let (out, err) = streams(run.args(options));
        for (line, expected) in out.lines().zip(INTERFACE.lines()) {
            assert_eq!(line, expected, "with {options:?}");
        }
        assert_eq!(out, INTERFACE);
        // The indented lines give each error's place.
        let errors = Vec::from_iter(err.lines().filter(|line| !line.starts_with(' ')));
        assert_eq!(errors, ["error: unhandled exception: up"; 3]);
    }
}

#[test]
fn the_header_compiles_as_any_version_of_c() {
    let Some(project) = Project::new() else {
        return;
    };
    for standard in ["-std=gnu89", "-std=c99", "-std=c2x"] {
        let mut cc = project.command("cc", &["-fsyntax-only", "-I.", "-Wall", "-Wextra"]);
        let pedantic = (standard != "-std=gnu89").then_some("-pedantic");
        printed(cc.args([standard, "loop.c"]).args(pedantic));
    }
}

#[test]
#[ignore = "needs swipl"]
fn swi_prolog_gives_the_same_results() {
    let project = Project::new().expect("a C compiler");
    std::fs::remove_file(project.path("SWI-Prolog.h")).unwrap();
    let swipl = |goal, file| {
        let mut swipl =
            project.command("swipl", &["-f", "none", "-g", goal, "-t", "halt(0)", file]);
        streams(swipl.env("LD_LIBRARY_PATH", project.path(""))).0
    };
    project.write(
        "home.pl",
        "home :- current_prolog_flag(home, Home), write(Home).",
    );
    let include = format!("-I{}/include", swipl("home", "home.pl"));
    project.compile("loop", &["stack.c", &include, "-w"]);
    project.compile("interface", &[&include, "-w"]);
    assert_eq!(swipl(LOOP_GOAL, "loop.pl"), loop_output());
    assert_eq!(swipl("main", "interface.pl"), INTERFACE);
}
