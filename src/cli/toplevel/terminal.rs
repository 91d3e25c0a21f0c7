//! The toplevel on a terminal: editing, history and single keys.

use std::cell::RefCell;
use std::env;
use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use console::Key;
use minilog::{Engine, Term};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};

use super::answer;
use super::completion::Names;
use crate::cli::Result;

const HISTORY_FILE: &str = ".minilog_history";
const HISTORY_SIZE: usize = 1000;
const ASK: &str = "$wants_more";

pub fn converse(mut engine: Engine) -> Result<()> {
    engine.register(ASK, wants_more)?;
    let handle = engine.interrupt_handle();
    let saw_ctrl_c = Arc::new(AtomicBool::new(false));
    let signal = saw_ctrl_c.clone();
    ctrlc::set_handler(move || {
        signal.store(true, Ordering::Relaxed);
        handle.interrupt();
    })?;
    let engine = RefCell::new(engine);
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .behavior(if is_output_a_file() {
            Behavior::PreferTerm
        } else {
            Behavior::Stdio
        })
        .bracketed_paste(io::stdout().is_terminal())
        .max_history_size(HISTORY_SIZE)?
        .build();
    let mut editor = Editor::<_, DefaultHistory>::with_config(config)?;
    editor.set_helper(Some(Names(&engine)));
    // The toplevel works without a history file.
    let history = env::home_dir().map(|home| home.join(HISTORY_FILE));
    let _ = history.as_ref().map(|file| editor.load_history(file));
    let mut typed = String::new();
    loop {
        let found = split(&mut engine.borrow_mut(), &typed);
        if let Some((query, rest)) = found.as_ref().filter(|(query, _)| !query.is_empty()) {
            typed.clone_from(rest);
            editor.add_history_entry(query.trim())?;
            let _ = history.as_ref().map(|file| editor.append_history(file));
            let ask = Term::compound(":", ["user", ASK]);
            let source = Term::compound("typed", [Term::string(query), ask]);
            if !answer(&mut engine.borrow_mut(), source)? {
                break;
            }
            continue;
        }
        if found.is_some() {
            typed.clear();
        }
        saw_ctrl_c.store(false, Ordering::Relaxed);
        match editor.readline(if typed.is_empty() { "?- " } else { "|  " }) {
            // On a dumb terminal the editor reads whole lines, and does not see Ctrl-C.
            Ok(line) if saw_ctrl_c.load(Ordering::Relaxed) => typed = line + "\n",
            Ok(line) => typed += &(line + "\n"),
            Err(ReadlineError::Interrupted) => typed.clear(),
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(error.into()),
        }
    }
    super::run_halt_hooks(&mut engine.borrow_mut())
}

/// The first query, which is empty in blank text, and what follows it. `None` if it is unfinished.
fn split(engine: &mut Engine, typed: &str) -> Option<(String, String)> {
    if typed.trim().is_empty() {
        return Some(Default::default());
    }
    let mut ask = || {
        let query = engine.query("'$toplevel_split'(Typed, Query, Rest)")?;
        let answer = query.bind("Typed", Term::string(typed))?.first()?;
        let parts = answer.map(|answer| Ok((answer.get("Query")?, answer.get("Rest")?)));
        parts.transpose()
    };
    // A pending Ctrl-C interrupts the first attempt, so try twice. If a limit stops the second,
    // treat the whole text as one query.
    ask()
        .or_else(|_| ask())
        .unwrap_or_else(|_: minilog::Error| Some((typed.to_owned(), String::new())))
}

/// When standard output is a file, the line editor writes directly to the terminal. It must not do
/// so for a pipe: under `| tee`, its prompts would overtake the answers still in the pipe.
fn is_output_a_file() -> bool {
    std::fs::metadata("/dev/stdout").is_ok_and(|output| output.is_file())
}

fn wants_more() -> bool {
    matches!(
        keyboard().and_then(|keyboard| keyboard.read_key_raw()),
        Ok(Key::Char(';' | ' ' | 'n' | 'r') | Key::Tab)
    )
}

/// A `Term` reads keys only if its output is a terminal, which standard output need not be.
#[cfg(unix)]
fn keyboard() -> io::Result<console::Term> {
    let terminal = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned()?;
    let terminal = std::fs::File::from(terminal);
    Ok(console::Term::read_write_pair(io::stdin(), terminal))
}

#[cfg(not(unix))]
fn keyboard() -> io::Result<console::Term> {
    let output = Some(console::Term::stdout()).filter(console::Term::is_term);
    Ok(output.unwrap_or_else(console::Term::stderr))
}
