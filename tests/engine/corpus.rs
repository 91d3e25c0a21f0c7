//! The plunit files of `tests/prolog` and the classic benchmarks, under every setting.

use crate::variants;
use minilog::{Collector, Dialect, Engine, Indexing, Settings, Term};
use std::fs;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The folders of `tests/prolog`, and the dialects that each runs in.
const SUITES: [(&str, Dialect); 6] = [
    ("iso", Dialect::Iso),
    ("builtins", Dialect::Swi),
    ("library", Dialect::Swi),
    ("portable", Dialect::Swi),
    ("portable", Dialect::Sicstus),
    ("sicstus", Dialect::Sicstus),
];

/// Turns a test that would never end into a failure.
const PATIENCE: Duration = Duration::from_secs(600);

/// The tests, as `Unit:Test`, that are not run under these settings.
fn excused(settings: Settings) -> Vec<&'static str> {
    let mut tests = Vec::new();
    // These test the very mechanism that is off.
    if settings.indexing != Indexing::Auto {
        tests.push("dcg:a_first_terminal_selects_the_rule");
        tests.push("large_tables:a_second_argument_selects");
    }
    if settings.indexing == Indexing::Off {
        tests.push("large_tables:in_order");
    }
    if settings.collector == Collector::Off {
        tests.push("flags:collections");
    }
    if settings.collector == Collector::Off || settings.young_size > Settings::default().young_size
    {
        tests.push("machine:assignments_do_not_pile_up_on_the_trail");
    }
    // These keep so much alive that collecting at every step takes quadratic time.
    if variants::collects_always(&settings) {
        tests.extend(LARGE);
    }
    tests
}

const LARGE: &[&str] = &[
    "assoc:stays_balanced",
    "avl:stays_balanced",
    "dif:all_different",
    "dif:long_lists",
    "flags:stack_limit",
    "interpreters:a_term_of_megabytes_ends_at_the_last_byte",
    "loading:a_large_file",
    "messages:short",
    "term_io:terms_across_buffers",
    "text:every_character_of_a_long_text",
];

const RUN_UNITS: &str = "
    findall(Unit:Names,
            ( plunit:known_unit(Unit, _, Module, _),
              findall(Name,
                      ( Module:'unit test'(Name, _, _, _),
                        format(atom(Label), '~w:~w', [Unit, Name]),
                        \\+ memberchk(Label, Excused)
                      ),
                      Names)
            ),
            Spec),
    plunit:run_spec(Spec, Passed, Failed)";

fn programs_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|end| end == "pl"));
    files.sort();
    assert!(!files.is_empty(), "{folder} has no programs");
    files
}

fn contents(mut file: fs::File) -> String {
    let mut text = String::new();
    file.rewind().unwrap();
    file.read_to_string(&mut text).unwrap();
    text
}

/// How many tests passed and how many failed.
fn run_units(mut engine: Engine, file: &Path, settings: Settings) -> minilog::Result<(u64, u64)> {
    engine.consult_file(file)?;
    let excused: Vec<Term> = excused(settings).into_iter().map(Term::atom).collect();
    let counts = engine.query(RUN_UNITS)?.bind("Excused", excused)?.first()?;
    let counts = counts.expect("running the units does not fail");
    Ok((counts.get("Passed")?, counts.get("Failed")?))
}

/// What went wrong with a plunit file, if anything did.
fn fault_in(file: &Path, dialect: Dialect, settings: Settings) -> Option<String> {
    let log = tempfile::tempfile().unwrap();
    let engine = Engine::builder()
        .dialect(dialect)
        .settings(settings)
        .timeout(PATIENCE)
        .allow_files(true)
        .allow_environment(true)
        .input(io::empty())
        .output(io::sink())
        .error_output(log.try_clone().unwrap())
        .build();
    let fault = match run_units(engine, file, settings) {
        Ok((0, 0)) => "no test ran".to_owned(),
        Ok((_, 0)) => return None,
        Ok(_) => contents(log),
        Err(error) => error.to_string(),
    };
    Some(format!("{} ({dialect:?}): {fault}", file.display()))
}

fn check_units(variants: &[(String, Settings)]) {
    let mut faults = Vec::new();
    for (suite, dialect) in SUITES {
        for file in programs_in(&format!("tests/prolog/{suite}")) {
            for (name, settings) in variants {
                let fault = fault_in(&file, dialect, *settings);
                faults.extend(fault.map(|fault| format!("[{name}] {fault}")));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

fn always_collecting() -> (String, Settings) {
    ("collector=always".to_owned(), variants::always_collecting())
}

#[test]
fn every_folder_is_a_suite() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/prolog");
    for entry in fs::read_dir(root).unwrap() {
        let name = entry.unwrap().file_name();
        assert!(SUITES.iter().any(|(suite, _)| name == *suite), "{name:?}");
    }
}

#[test]
fn units_pass_by_default() {
    check_units(&variants::all()[..1]);
}

#[test]
fn units_pass_under_every_other_setting() {
    check_units(&variants::all()[1..]);
}

#[test]
fn units_pass_with_a_collection_at_every_opportunity() {
    check_units(&[always_collecting()]);
}

#[test]
fn units_pass_in_machine_code_with_a_collection_at_every_opportunity() {
    check_units(&[variants::always_compiling_and_collecting()]);
}

#[test]
fn units_pass_with_a_collection_of_atoms_at_every_opportunity() {
    let name = "atom_collector=always".to_owned();
    check_units(&[(name, variants::always_collecting_atoms())]);
}

#[test]
fn a_failed_test_a_load_error_and_a_file_without_tests_are_faults() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("unit.pl");
    for (clauses, is_sound) in [
        ("test(a).", true),
        ("test(a). test(b) :- fail.", false),
        ("test(a). test(b) :- (.", false),
        ("", false),
    ] {
        let text = format!(":- begin_tests(unit).\n{clauses}\n:- end_tests(unit).\n");
        fs::write(&file, text).unwrap();
        let fault = fault_in(&file, Dialect::Swi, Settings::default());
        assert_eq!(fault.is_none(), is_sound, "{clauses}: {fault:?}");
    }
}

#[test]
fn benchmarks_print_their_output_under_every_setting() {
    for file in programs_in("benches/programs") {
        let expected = fs::read_to_string(file.with_extension("out")).unwrap();
        for (name, settings) in variants::all().into_iter().chain([always_collecting()]) {
            let output = tempfile::tempfile().unwrap();
            let builder = Engine::builder().settings(settings).timeout(PATIENCE);
            let mut engine = builder.output(output.try_clone().unwrap()).build();
            engine.consult_file(&file).unwrap();
            let answer = engine.query("check, flush_output").unwrap().first();
            let context = format!("[{name}] {}", file.display());
            assert!(matches!(answer, Ok(Some(_))), "{context}: {answer:?}");
            assert_eq!(contents(output), expected, "{context}");
        }
    }
}
