//! `minilog trace`: every port, or every instruction.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;
use std::sync::mpsc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use minilog::observing::{Port, Step, TraceOptions};
use serde_json::{Map, Value, json};

use super::engine::EngineOptions;
use super::target::Target;
use super::{Outcome, say};

/// Raised whenever a field of the JSON is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  minilog trace interp_facts.pl power.acol --only fact_int/7 --ports call
  minilog trace family.pl -g 'ancestor(X, ann)' --level instructions")]
pub struct Arguments {
    #[command(flatten)]
    target: Target,

    /// What a step is
    #[arg(long, value_enum, default_value_t = Level::Ports)]
    level: Level,

    /// Show only this predicate; may be repeated
    #[arg(long, value_name = "[MODULE:]NAME[/ARITY]")]
    only: Vec<String>,

    /// Show only these ports
    #[arg(long, value_name = "PORT,...", value_delimiter = ',', value_parser = port_parser())]
    ports: Vec<Port>,

    /// Show the ports of built-ins too, and compile none of them in line
    #[arg(long)]
    builtins: bool,

    /// Stop after this many steps; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    limit: u64,

    /// Write subterms of an argument below this depth as ...
    #[arg(long, value_name = "N", default_value_t = 6)]
    depth: usize,

    /// Text, or a JSON object on each line
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,

    #[command(flatten)]
    engine: EngineOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Level {
    Ports,
    Instructions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

fn port_parser() -> impl TypedValueParser<Value = Port> {
    let ports = || Port::ALL.iter().copied();
    PossibleValuesParser::new(ports().map(Port::name))
        .try_map(move |name| ports().find(|port| port.name() == name).ok_or("not a port"))
}

/// Why the trace, and not the program, ended the run.
enum Stop {
    Limit,
    Unwritable(io::Error),
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut engine_options = arguments.engine.clone();
    if arguments.builtins && arguments.level == Level::Ports {
        engine_options.set("inline_builtins=off");
        engine_options.set("inline_arithmetic=off");
    }
    let target = &arguments.target;
    let (mut engine, run) = target.prepare(&engine_options, &target.file)?;

    let (stop, stopped) = mpsc::channel();
    let (show, shown) = mpsc::sync_channel(1);
    let (format, limit, mut count) = (arguments.format, arguments.limit, 0);
    let sink = move |step: &Step| {
        let _ = show.try_send(());
        count += 1;
        let written = match format {
            _ if limit > 0 && count > limit => Err(Stop::Limit),
            Format::Text => writeln!(io::stdout(), "{step}").map_err(Stop::Unwritable),
            Format::Json => writeln!(io::stdout(), "{}", as_json(step)).map_err(Stop::Unwritable),
        };
        written.map_or_else(
            |reason| {
                let _ = stop.send(reason);
                ControlFlow::Break(())
            },
            ControlFlow::Continue,
        )
    };
    let outcome = engine.trace_with(&options(arguments), sink, run);
    if shown.try_recv().is_err() && !arguments.only.is_empty() {
        say(format_args!(
            "note: no step of {}",
            arguments.only.join(" or ")
        ));
    }
    match stopped.try_recv() {
        Ok(Stop::Limit) => say(format_args!(
            "note: stopped after {limit} steps; see --limit"
        )),
        Ok(Stop::Unwritable(error)) => return Err(error.into()),
        Err(_) => outcome?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Leaves out the step limit. The sink enforces that, so it can be told from other interruptions.
fn options(arguments: &Arguments) -> TraceOptions {
    let mut options = TraceOptions::default()
        .instructions(arguments.level == Level::Instructions)
        .builtins(arguments.builtins)
        .term_depth(arguments.depth)
        .limit(u64::MAX);
    if !arguments.ports.is_empty() {
        options = options.ports(&arguments.ports);
    }
    let only = arguments.only.iter();
    only.fold(options, |options, predicate| options.only(predicate))
}

/// Every line has the version, so that a line still makes sense after `grep` or `tail`.
fn as_json(step: &Step) -> Value {
    let mut line = match step {
        Step::Port(step) => json!({
            "port": step.port.name(),
            "depth": step.depth,
            "predicate": step.predicate,
            "goal": step.goal,
            "ball": step.ball,
        }),
        Step::Instruction(step) => {
            let registers = step.registers.iter().cloned();
            let registers: Map<_, _> = registers.map(|(name, term)| (name, term.into())).collect();
            json!({
                "instruction": step.instruction,
                "predicate": step.predicate,
                "source": step.source.as_ref().map(ToString::to_string),
                "position": step.position,
                "registers": registers,
                "failed": step.failed,
            })
        }
        other => json!({ "text": other.to_string() }),
    };
    line["format_version"] = FORMAT_VERSION.into();
    line
}
