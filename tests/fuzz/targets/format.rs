//! Any template, with any arguments, gives text or a Prolog error and leaves the engine sound.
//!
//! The input's last line picks the arguments, one for each byte. The rest is the template.

#![no_main]

mod sandbox;

use minilog::{ErrorKind, Term};
use sandbox::Sandbox;
use std::cell::RefCell;

thread_local! {
    static SANDBOXES: RefCell<[Sandbox; 2]> = Sandbox::both_modes(include_str!("format.pl")).into();
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (template, picks) = input.rsplit_once('\n').unwrap_or((input, ""));
    SANDBOXES.with_borrow_mut(|sandboxes| {
        let engine = sandboxes[input.len() % 2].engine();
        let picks = Term::list(picks.bytes().map(i64::from));
        let goal = Term::compound("check", [Term::string(template), picks]);
        match engine.query_term(goal).unwrap().first() {
            Ok(answer) => assert!(answer.is_some(), "check/2 failed"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::InferenceLimit, "{}", error.term()),
        }
    });
});
