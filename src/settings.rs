//! The switches for the engine's optimisations. No setting changes a program's answers.

/// Which arguments select a predicate's clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indexing {
    /// Every clause is tried.
    Off,
    /// The first argument.
    First,
    /// Any argument, and one level inside it, as calls need them.
    Auto,
}

/// When the heap is collected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Collector {
    /// Never: only backtracking frees the heap.
    Off,
    /// When the young generation is full.
    On,
    /// At every call and return. Very slow: for testing.
    Always,
}

/// An off switch for each optimisation. The default is everything on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Which arguments select clauses.
    pub indexing: Indexing,
    /// Compile the indexes of predicates that have stopped changing to switch and try instructions.
    pub switches: bool,
    /// Reuse the caller's frame for a clause's last call.
    pub last_call: bool,
    /// Compile `Module:Goal` on a variable module, with a cache at the call site.
    pub call_cache: bool,
    /// Compile if-then-else on a test to a branch, without a choice point.
    pub branches: bool,
    /// Try a clause up to its neck cut without a choice point.
    pub guards: bool,
    /// Compile `is/2` and the comparisons to register instructions.
    pub inline_arithmetic: bool,
    /// Run unification, type tests and term inspection without a call.
    pub inline_builtins: bool,
    /// Put a value straight into the register where the next call wants it.
    pub register_targeting: bool,
    /// Keep ground facts and large ground terms ready-built.
    pub ground_terms: bool,
    /// Run common sequences of instructions with one dispatch.
    pub fusion: bool,
    /// Search and update library(assoc) and library(avl) trees in Rust.
    pub native_trees: bool,
    /// When the heap is collected.
    pub collector: Collector,
    /// The least size of the young generation, in bytes.
    pub young_size: usize,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings::with_optimisations(true, Indexing::Auto)
    }
}

impl Settings {
    /// The textbook WAM: first-argument indexing, last-call optimisation and a collector.
    pub fn plain() -> Settings {
        Settings::with_optimisations(false, Indexing::First)
    }

    fn with_optimisations(on: bool, indexing: Indexing) -> Settings {
        Settings {
            indexing,
            switches: true,
            last_call: true,
            call_cache: on,
            branches: on,
            guards: on,
            inline_arithmetic: on,
            inline_builtins: on,
            register_targeting: on,
            ground_terms: on,
            fusion: on,
            native_trees: on,
            collector: Collector::On,
            young_size: 512 << 10,
        }
    }
}
