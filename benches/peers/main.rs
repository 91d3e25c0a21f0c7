//! minilog's speed targets, measured beside SWI-Prolog and GNU Prolog: `cargo bench --bench peers`.

mod acol;
#[path = "../add/mod.rs"]
mod add;
mod calls;
mod classic;
mod collection;
mod constraints;
mod facts;
mod foreign;
mod jit;
mod measure;
mod report;
mod sampler;
mod specialise;
mod systems;
mod tabling;

use clap::{Parser, ValueEnum};
use report::Report;
use std::process::ExitCode;
use std::time::Instant;
use systems::Systems;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Prints minilog's speed targets and their measurements as Markdown.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench peers --")]
struct Arguments {
    /// What to measure [default: all but prime, whose runs are among those of interpreters]
    sections: Vec<Section>,

    /// How often to run each measurement; the median counts
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,

    /// Multiplies each section's size; below 0.1, the classic programs run check/0 for main/0
    #[arg(long, default_value_t = 1.0, value_parser = parse_scale)]
    scale: f64,

    /// `cargo bench` passes this, and `cargo test --all-targets` does not.
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Section {
    /// prime.acol on interp_ast and interp_facts
    Prime,
    /// The five pure-Prolog interpreters on prime, fib_mod and the generated programs
    Interpreters,
    /// Big integers, in fib.acol
    Fib,
    /// The programs in benches/programs
    Classic,
    /// The programs in benches/constraints
    Constraints,
    /// The programs in benches/tabling
    Tabling,
    /// Specialised interpreters: Acol's, and those in benches/specialise
    Specialise,
    /// The JIT against the emulator alone
    Jit,
    /// What `profile --sample` adds to a run
    Sampler,
    /// Start, use library(lists) and halt
    Start,
    /// Consult many facts, and read a large term
    Load,
    /// A call from the host against a call from Prolog
    Host,
    /// A bytecode loop in C, which needs a C compiler
    Foreign,
    /// Resident memory and time in the collector, on prime.acol
    Collection,
    /// Time and memory from 100,000 to a million facts
    Growth,
}

/// What every section works with.
struct Bench {
    systems: Systems,
    rounds: usize,
    scale: f64,
    report: Report,
}

impl Bench {
    fn scaled(&self, size: u64) -> u64 {
        ((size as f64 * self.scale).round() as u64).max(1)
    }
}

fn parse_scale(text: &str) -> std::result::Result<f64, &'static str> {
    let scale = text.parse().ok();
    (scale.filter(|&scale| scale > 0.0 && scale <= 1000.0))
        .ok_or("expected a number above 0 and up to 1000, such as 0.1")
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if arguments.bench
        && let Err(error) = run(&arguments)
    {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(arguments: &Arguments) -> Result {
    use Section::*;
    let mut sections = Section::value_variants().to_vec();
    sections.retain(|section| match &arguments.sections[..] {
        [] => *section != Prime,
        chosen => chosen.contains(section),
    });
    let any_of = |some: &[Section]| some.iter().any(|section| sections.contains(section));
    let mut bench = Bench {
        systems: Systems::find(
            any_of(&[
                Prime,
                Interpreters,
                Fib,
                Classic,
                Constraints,
                Tabling,
                Specialise,
                Start,
                Load,
                Foreign,
            ]),
            any_of(&[Classic, Start, Load]),
        )?,
        rounds: arguments.rounds.into(),
        scale: arguments.scale,
        report: Report::default(),
    };
    let started = Instant::now();
    // A fault in one section does not cost the figures of those before it.
    let outcome = sections.iter().try_for_each(|section| {
        let name = section.to_possible_value().expect("no section is hidden");
        eprintln!("{:4} s  {}", started.elapsed().as_secs(), name.get_name());
        let outcome = match section {
            Prime => acol::prime(&mut bench),
            Interpreters => acol::interpreters(&mut bench),
            Fib => acol::fib(&mut bench),
            Classic => classic::programs(&mut bench),
            Constraints => constraints::programs(&mut bench),
            Tabling => tabling::programs(&mut bench),
            Specialise => specialise::programs(&mut bench),
            Jit => jit::against_emulator(&mut bench),
            Sampler => sampler::overhead(&mut bench),
            Start => classic::start(&mut bench),
            Load => facts::load(&mut bench),
            Host => calls::host(&mut bench),
            Foreign => foreign::bytecode_loop(&mut bench),
            Collection => collection::prime(&mut bench),
            Growth => facts::growth(&mut bench),
        };
        outcome.map_err(|error| format!("{}: {error}", name.get_name()))
    });
    bench.report.print(&method(&bench, started))?;
    Ok(outcome?)
}

fn method(bench: &Bench, started: Instant) -> String {
    let mut text = format!(
        "Times are CPU time, user and system: medians of interleaved rounds. A ratio against a system \
         is its time over minilog's. Rounds: {}. Scale: {}. The run took {} s.\n\n{}",
        bench.rounds,
        bench.scale,
        started.elapsed().as_secs(),
        bench.systems.description(),
    );
    if bench.scale < 1.0 || cfg!(debug_assertions) {
        text +=
            "\n\n**The targets are for a release build at scale 1 or more, which this is not.**";
    }
    text
}
