//! The settings under which tests are repeated.

use minilog::{Collector, Indexing, Settings};

fn changed(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

/// A collection at every call and return.
pub fn always_collecting() -> Settings {
    changed(|settings| settings.collector = Collector::Always)
}

/// The default, the textbook machine, and each optimisation off in turn.
pub fn all() -> Vec<(&'static str, Settings)> {
    vec![
        ("default", Settings::default()),
        ("plain", Settings::plain()),
        ("indexing=off", changed(|s| s.indexing = Indexing::Off)),
        ("indexing=first", changed(|s| s.indexing = Indexing::First)),
        ("switches", changed(|s| s.switches = false)),
        ("last_call", changed(|s| s.last_call = false)),
        ("call_cache", changed(|s| s.call_cache = false)),
        ("branches", changed(|s| s.branches = false)),
        ("guards", changed(|s| s.guards = false)),
        (
            "inline_arithmetic",
            changed(|s| s.inline_arithmetic = false),
        ),
        ("inline_builtins", changed(|s| s.inline_builtins = false)),
        (
            "register_targeting",
            changed(|s| s.register_targeting = false),
        ),
        ("ground_terms", changed(|s| s.ground_terms = false)),
        ("fusion", changed(|s| s.fusion = false)),
        ("native_trees", changed(|s| s.native_trees = false)),
        ("collector=off", changed(|s| s.collector = Collector::Off)),
        ("young_size", changed(|s| s.young_size = 2048)),
    ]
}
