//! `minilog settings`: the engine's switches.

use std::io::{self, Write};
use std::process::ExitCode;

use minilog::Settings;

use super::Outcome;
use super::engine::EngineOptions;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    engine: EngineOptions,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let (settings, mut out) = (arguments.engine.settings(), io::stdout().lock());
    for setting in Settings::ALL {
        let (name, values) = (setting.name, setting.values.join(", "));
        let (value, plain) = (settings.get(name)?, Settings::plain().get(name)?);
        writeln!(out, "{name}={value}  ({values}; plain: {plain})")?;
        writeln!(out, "    {}", setting.meaning)?;
    }
    writeln!(
        out,
        "\nChange one with --set NAME=VALUE. --set plain is the textbook WAM."
    )?;
    Ok(ExitCode::SUCCESS)
}
