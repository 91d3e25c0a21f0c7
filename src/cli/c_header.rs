//! `minilog c-header`: the header for predicates written in C.

use std::io::{self, Write};
use std::process::ExitCode;

use super::Outcome;

pub fn run() -> Outcome {
    io::stdout().write_all(minilog::c_header().as_bytes())?;
    Ok(ExitCode::SUCCESS)
}
