//! The settings under which tests are repeated.

use minilog::{Collector, Jit, Settings};

fn with(assignment: &str) -> Settings {
    let mut settings = Settings::default();
    settings.set(assignment).unwrap();
    settings
}

/// A collection at every call and return.
pub fn always_collecting() -> Settings {
    with("collector=always")
}

/// Machine code from the first call, which then leaves for a collection at every call and return.
pub fn always_compiling_and_collecting() -> (String, Settings) {
    let mut settings = always_collecting();
    settings.jit = Jit::Always;
    ("jit=always collector=always".to_owned(), settings)
}

/// A collection of the heap and the atoms at every call and return.
pub fn always_collecting_atoms() -> Settings {
    with("atom_collector=always")
}

/// The default, the textbook machine, a tiny young generation, and every other value of each
/// setting in turn, short of those that collect always.
pub fn all() -> Vec<(String, Settings)> {
    let listed = Settings::ALL.iter().flat_map(|setting| {
        let assignment = move |value| format!("{}={value}", setting.name);
        setting.values.iter().map(assignment)
    });
    let others = ["plain", "young_size=2K"].map(String::from);
    let changed = (others.into_iter().chain(listed))
        .map(|assignment| (assignment.clone(), with(&assignment)))
        .filter(|(_, settings)| *settings != Settings::default() && !collects_always(settings));
    let default = ("default".to_owned(), Settings::default());
    [default].into_iter().chain(changed).collect()
}

pub fn collects_always(settings: &Settings) -> bool {
    [settings.collector, settings.atom_collector].contains(&Collector::Always)
}
