//! `minilog check`: the calls of undefined predicates in some files.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use minilog::ErrorKind;

use super::engine::{self, EngineOptions};
use super::{Outcome, say};
use crate::acol::predicates;

#[derive(clap::Args)]
pub struct Arguments {
    /// The files to load; all that they load is checked too
    #[arg(value_name = "FILE.pl", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let builder = arguments.engine.builder();
    let mut engine = builder.input(io::empty()).output(io::stderr()).build();
    predicates::register(&mut engine)?;
    engine.query("'$hold_initialization'")?.first()?;
    let mut is_loaded = true;
    for file in &arguments.files {
        match engine::load(&mut engine, file) {
            Ok(loaded) => is_loaded &= loaded.errors == 0,
            Err(error) => match error.downcast_ref().map(minilog::Error::kind) {
                Some(ErrorKind::Halt(_)) => {
                    let name = file.display();
                    say(format_args!(
                        "error: a directive halted the loading of {name}"
                    ));
                    is_loaded = false;
                }
                _ => return Err(error),
            },
        }
    }
    let answer = engine.query("'$report_undefined'(Count)")?.first()?;
    let count: usize = answer
        .ok_or("the files could not be checked")?
        .get("Count")?;
    let calls = match count {
        0 => "no calls of undefined predicates".to_owned(),
        1 => "1 call of an undefined predicate".to_owned(),
        _ => format!("{count} calls of undefined predicates"),
    };
    let faults = if is_loaded {
        ""
    } else {
        ", and errors in loading"
    };
    writeln!(io::stdout(), "{calls}{faults}")?;
    Ok(match count == 0 && is_loaded {
        true => ExitCode::SUCCESS,
        false => ExitCode::FAILURE,
    })
}
