//! Follows `docs/tutorial.md`: saves its program, makes its edits and runs its commands.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::Folder;

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");
const PROGRAM: &str = "tiny.pl";

#[test]
fn every_step_does_what_it_says() {
    let folder = Folder::with(&[]);
    for block in TUTORIAL.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("prolog", text) => folder.write(PROGRAM, text),
            ("diff", edit) => apply(&folder, edit),
            ("console", session) => {
                for step in format!("\n{session}").split("\n$ ").skip(1) {
                    let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                    check(&folder, command, expected);
                }
            }
            (other, _) => panic!("nothing runs a block of {other}"),
        }
    }
}

fn apply(folder: &Folder, edit: &str) {
    let without = |mark: char| -> String {
        let kept = edit.lines().filter(|line| !line.starts_with(mark));
        kept.map(|line| format!("{}\n", line.get(1..).unwrap_or("")))
            .collect()
    };
    let (old, new) = (without('+'), without('-'));
    let text = fs::read_to_string(folder.path(PROGRAM)).unwrap();
    assert!(text.contains(&old), "{PROGRAM} lacks {old}");
    folder.write(PROGRAM, text.replacen(&old, &new, 1));
}

/// The output must start as the tutorial shows, and be no longer unless that ends in `...`.
fn check(folder: &Folder, command: &str, expected: &str) {
    let binaries = Path::new(env!("CARGO_BIN_EXE_minilog")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), env::var("PATH").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("exec 2>&1; {command}")]);
    let found = folder
        .finish(shell.env("PATH", path).current_dir(&folder.0))
        .out;
    let expected = expected.replace("/home/me/", "");
    let (shown, found_lines) = (without_times(&expected), without_times(&found));
    let agree = match shown.split_last() {
        Some((last, start)) if last == &["..."] => found_lines.starts_with(start),
        _ => found_lines == shown,
    };
    assert!(agree, "$ {command}\n{found}");
}

/// The words of each line, but for decimal numbers and the rules of tables.
fn without_times(text: &str) -> Vec<Vec<&str>> {
    let varies = |word: &&str| {
        word.starts_with('─')
            || word.contains('.') && word.trim_end_matches('%').parse::<f64>().is_ok()
    };
    // The unit and the verdict that follow a mean vary with it.
    let words = |line| {
        let before_interval = str::split_whitespace(line).take_while(|word| *word != "±");
        before_interval.filter(|word| !varies(word)).collect()
    };
    let lines = text.trim_end().lines();
    // Whether a run is too short to sample well depends on the machine.
    let lines = lines.filter(|line| !line.contains("too short for reliable samples"));
    lines.map(words).collect()
}
