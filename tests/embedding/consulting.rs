//! Loading texts and files, and hearing what was wrong with them.

use crate::{Shared, answers, holds};
use minilog::{Engine, Severity, SourceText};

#[test]
fn errors_come_back_as_values_and_the_rest_is_loaded() {
    let errors = Shared::default();
    let mut engine = Engine::builder().error_output(errors.clone()).build();
    let text = "a(1).\na(2 x).\nb(Alone).\n";
    let error = engine.consult_named("rules.pl", text).unwrap_err();
    let places: Vec<_> = error
        .diagnostics()
        .iter()
        .map(|d| (d.severity, d.line))
        .collect();
    assert_eq!(
        places,
        [(Severity::Error, Some(2)), (Severity::Warning, Some(3))]
    );
    assert!(
        error
            .to_string()
            .starts_with("rules.pl:2:5: error: syntax error"),
        "{error}"
    );
    holds(&mut engine, "a(1), b(_)");
    assert_eq!(errors.take(), "");
}

#[test]
fn warnings_do_not_fail_a_consult() {
    let consulted = Engine::new()
        .consult(":- module(m, []). b(Alone).")
        .unwrap();
    assert_eq!(consulted.module, "m");
    assert!(consulted.warnings[0].message.contains("Alone"));
}

#[test]
fn diagnostics_can_be_printed_instead() {
    let errors = Shared::default();
    let builder = Engine::builder().error_output(errors.clone());
    let consulted = builder.print_diagnostics(true).build().consult("a(2 x).");
    assert_eq!(consulted.unwrap().errors, 1);
    assert!(errors.take().contains("syntax error"));
}

#[test]
fn only_a_text_of_the_same_name_is_replaced() {
    let mut engine = Engine::new();
    engine.consult("a(1).").unwrap();
    engine.consult("b(1).").unwrap();
    engine.consult_named("c", "c(1).").unwrap();
    engine.consult_named("c", "c(2).").unwrap();
    assert_eq!(answers(&mut engine, "a(1), b(1), c(X)"), ["X = 2"]);
}

#[test]
fn supplied_files_need_no_permission() {
    let mut engine = Engine::builder()
        .source_file("base.pl", ":- module(base, [p/1]). p(1).")
        .source_file(
            "top.pl",
            ":- module(top, [q/1]). :- use_module(base). q(X) :- p(X).",
        )
        .build();
    assert_eq!(engine.consult_file("top").unwrap().module, "top");
    assert_eq!(answers(&mut engine, "q(X)"), ["X = 1"]);
}

#[test]
fn the_host_can_load_a_file_however_it_was_saved() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("é b.pl");
    let utf16 = "\u{feff}p('é').\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes);
    let forms = [
        (b"#!/bin/prolog\rp('\xC3\xA9').".to_vec(), 0),
        (utf16.collect(), 0),
        (b"p('\xE9').\n".to_vec(), 1),
    ];
    for (bytes, warnings) in forms {
        std::fs::write(&path, bytes).unwrap();
        let source = SourceText::read(&path).unwrap();
        assert_eq!(
            (source.text.trim(), source.warning.iter().count()),
            ("p('é').", warnings)
        );
        for allowed in [false, true] {
            let mut engine = Engine::builder().allow_files(allowed).build();
            assert_eq!(engine.consult_file(&path).unwrap().warnings.len(), warnings);
            assert_eq!(answers(&mut engine, "p(X)"), ["X = é"]);
        }
    }
    let error = Engine::new().consult_file(directory.path()).unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("this is a directory, not a file")
    );
}
