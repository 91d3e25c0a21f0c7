//! Finding and reading the Acol program that a command names.

use std::path::Path;

use minilog::{BigInt, SourceText};

use super::prolog::is_prolog;
use super::{Result, say};
use crate::acol::samples;
use crate::acol::syntax::{self, Program};

/// Reads a file, or else takes the built-in program of that name at `scale` times its work.
pub fn read(file: &Path, scale: f64) -> Result<Program> {
    let name = file.display();
    if is_prolog(file) {
        return Err(format!("{name} is a Prolog file, where an Acol program is expected").into());
    }
    if !file.is_file()
        && let Some(program) = file.to_str().and_then(|name| samples::program(name, scale))
    {
        return Ok(program);
    }
    if matches!(file.try_exists(), Ok(false)) {
        let names: Vec<_> = samples::names().map(|own| format!("{own}.acol")).collect();
        let names = names.join(", ");
        return Err(format!("{name}: no such file; the built-in programs are {names}").into());
    }
    let source = SourceText::read(file).map_err(|error| error.to_string())?;
    if let Some(warning) = source.warning {
        say(format_args!("warning: {name}: {warning}"));
    }
    Ok(syntax::parse(&source.text).map_err(|error| format!("{name}:{error}"))?)
}

/// A `NAME=INTEGER` argument.
pub fn parse_input(argument: &str) -> Result<(String, BigInt), String> {
    syntax::parse_input(argument).map_err(|error| error.cause)
}

/// Adds or replaces inputs, and warns of those that can have no effect.
pub fn set_inputs(program: &mut Program, inputs: &[(String, BigInt)]) {
    for (name, value) in inputs {
        if !program.mentions(name) && !program.inputs.contains_key(name) {
            let alike = |known: &&String| known.eq_ignore_ascii_case(name);
            let hint = program.inputs.keys().find(alike);
            let hint = hint.map_or(String::new(), |known| format!("; did you mean `{known}`?"));
            say(format_args!(
                "warning: the program never mentions `{name}`{hint}"
            ));
        }
        program.inputs.insert(name.clone(), value.clone());
    }
}
