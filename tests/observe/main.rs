//! Settings, profiles, traces, the debugger and the disassembler.

#[cfg(feature = "cli")]
mod cli;
mod debugger;
mod frames;
#[cfg(feature = "cli")]
mod json;
mod profile;
mod samples;
mod settings;
mod trace;

use minilog::{Engine, Settings};

fn settings(assignments: &[&str]) -> Settings {
    let mut settings = Settings::default();
    for assignment in assignments {
        settings.set(assignment).unwrap();
    }
    settings
}

fn engine(assignments: &[&str], program: &str) -> Engine {
    let mut engine = Engine::builder().settings(settings(assignments)).build();
    engine.consult_named("test.pl", program).unwrap();
    engine
}

/// `plain`, and every value of every setting.
fn every_assignment() -> Vec<String> {
    let assignments = Settings::ALL.iter().flat_map(|setting| {
        let values = setting.values.iter();
        values.map(|value| format!("{}={value}", setting.name))
    });
    let default = Settings::default();
    assignments
        .filter(|assignment| settings(&[assignment]) != default)
        .chain(["plain".to_owned()])
        .collect()
}
