//! Any text gives terms and syntax errors, and each term, written quoted, reads back the same.

#![no_main]

mod sandbox;

use minilog::Term;
use sandbox::Sandbox;
use std::cell::RefCell;

thread_local! {
    static SANDBOXES: RefCell<[Sandbox; 2]> = Sandbox::both_modes(include_str!("reader.pl")).into();
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    SANDBOXES.with_borrow_mut(|sandboxes| {
        for sandbox in sandboxes {
            let goal = Term::compound("check", [Term::string(text)]);
            match sandbox.engine().query_term(goal).unwrap().first() {
                Ok(answer) => assert!(answer.is_some(), "check/1 failed"),
                Err(error) => panic!("{}", error.term()),
            }
        }
    });
});
