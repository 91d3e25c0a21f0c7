//! `minilog disasm`: the code and indexes of a file's predicates.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::Outcome;
use super::engine::{self, EngineOptions};

#[derive(clap::Args)]
#[command(
    after_help = "An instruction marked + is fused to the one above: they take one dispatch."
)]
pub struct Arguments {
    /// The file to load
    #[arg(value_name = "FILE.pl")]
    file: PathBuf,

    /// Only this predicate; the arity may be left out, and MODULE: put in front
    #[arg(value_name = "NAME/ARITY")]
    predicate: Option<String>,

    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut engine = arguments.engine.builder().output(io::stderr()).build();
    let loaded = engine::load(&mut engine, &arguments.file)?;
    let predicate = arguments.predicate.as_deref();
    let listing = engine.disassemble(predicate).ok_or_else(|| {
        let file = arguments.file.display();
        match predicate {
            Some(predicate) => format!("{file} has no clauses for {predicate}"),
            None => format!("{file} has no clauses"),
        }
    })?;
    io::stdout().write_all(listing.as_bytes())?;
    Ok(ExitCode::from(u8::from(loaded.errors > 0)))
}
