//! The programs in `tests/cases`, each against the output recorded beside it.

use crate::Folder;
use std::fs;
use std::path::{Path, PathBuf};

fn cases() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let files = fs::read_dir(folder).unwrap();
    let files = files.map(|entry| entry.unwrap().path());
    files
        .filter(|file| file.extension().is_some_and(|end| end == "pl"))
        .collect()
}

fn check(cases: &[PathBuf], options: &[&str]) {
    assert!(!cases.is_empty());
    for case in cases {
        let folder = Folder::with(&[]);
        let mut command = folder.command(&["-q", "-g", "main", "-t", "halt", "--timeout", "5m"]);
        let ending = folder.finish(command.args(options).arg(case));
        let expected = fs::read_to_string(case.with_extension("out")).unwrap();
        let context = format!("{}: {}", case.display(), ending.err);
        assert_eq!((ending.status, ending.out), (0, expected), "{context}");
    }
}

#[test]
fn each_prints_its_output() {
    check(&cases(), &[]);
}

#[test]
fn each_prints_its_output_on_the_plain_machine() {
    check(&cases(), &["--set", "plain"]);
}

#[test]
fn the_small_ones_print_it_with_a_collection_at_every_opportunity() {
    let mut cases = cases();
    cases.retain(|case| {
        let name = case.file_stem().unwrap().to_str().unwrap();
        let large = [
            "coroutine_dif_aliasing",
            "cont_state_handler",
            "tabling_deep_memo",
        ];
        !name.starts_with("deep_") && !large.contains(&name)
    });
    check(&cases, &["--set", "collector=always"]);
    check(&cases, &["--set", "atom_collector=always"]);
}
