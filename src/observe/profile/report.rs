//! What a profile holds. Every list but the stacks and frames is sorted, largest first.

use super::FlameFrame;
use crate::observe::Source;
use std::ops::AddAssign;
use std::time::Duration;

/// Work that is the same on every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Calls of predicates, and retries of built-ins. Built-ins compiled in line are not counted.
    pub inferences: u64,
    /// Plain WAM instructions.
    pub instructions: u64,
    /// Jumps of the emulator's loop. A fused run of instructions takes one.
    pub dispatches: u64,
    /// Choice points pushed.
    pub choice_points: u64,
    /// Environments allocated.
    pub environments: u64,
    /// Words written to the heap, whatever frees them later.
    pub heap_words: u64,
    /// Words written to the trail.
    pub trail_entries: u64,
    /// Calls of a dynamic predicate, or one of several clauses, that were left at most one to try.
    pub index_hits: u64,
    /// Such calls that were left more than one.
    pub index_misses: u64,
    /// Calls of `Module:Goal` with another module than the last at the same place.
    pub cache_misses: u64,
}

impl Counts {
    /// Each count with the name of its field.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        let mut copy = *self;
        copy.fields()
            .map(|(name, count)| (name, *count))
            .into_iter()
    }

    fn fields(&mut self) -> [(&'static str, &mut u64); 10] {
        [
            ("inferences", &mut self.inferences),
            ("instructions", &mut self.instructions),
            ("dispatches", &mut self.dispatches),
            ("choice_points", &mut self.choice_points),
            ("environments", &mut self.environments),
            ("heap_words", &mut self.heap_words),
            ("trail_entries", &mut self.trail_entries),
            ("index_hits", &mut self.index_hits),
            ("index_misses", &mut self.index_misses),
            ("cache_misses", &mut self.cache_misses),
        ]
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Counts) {
        for ((_, count), (_, more)) in self.fields().into_iter().zip(other.named()) {
            *count += more;
        }
    }
}

/// The result of [`Engine::profile`](crate::Engine::profile).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Profile {
    /// The sum of every predicate's own counts.
    pub totals: Counts,
    /// The collector's work.
    pub collections: Collections,
    /// By inclusive instructions. `(query)` stands for the goal itself.
    pub predicates: Vec<PredicateProfile>,
    /// By instructions. Asserted clauses count only towards their predicates.
    pub clauses: Vec<ClauseProfile>,
    /// The calls that exited and left a choice point of their own.
    pub left_choice_points: Vec<LeftChoicePoint>,
    /// Who called whom.
    pub arcs: Vec<CallArc>,
    /// A tree, in which each comes after its caller.
    pub stacks: Vec<Stack>,
    /// The same tree, with a bar for each clause between a predicate and what the clause calls.
    pub frames: Vec<FlameFrame<Counts>>,
    /// How often each plain instruction ran.
    pub opcodes: Vec<(&'static str, u64)>,
    /// How often each plain instruction ran right after another.
    pub pairs: Vec<([&'static str; 2], u64)>,
    /// How often each opcode was dispatched. A fused one is named by its parts, joined by `+`.
    pub dispatches: Vec<(String, u64)>,
    /// False if the run had too many or too long chains of calls to keep. Inclusive counts,
    /// arcs and stacks then leave out some callers; all other counts are still exact.
    pub has_all_callers: bool,
    /// The time of the run under the profiler, which varies.
    pub time: Duration,
    /// Estimates of the parts of that time which the counts do not reflect: those of each built-in,
    /// and of the collector. [`Engine::sample`](crate::Engine::sample) measures them properly.
    pub uncounted: Vec<(String, Duration)>,
}

/// The collector's work during a profile.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Collections {
    /// Collections of the young generation.
    pub minor: u64,
    /// Collections of the whole heap.
    pub major: u64,
    /// Words that survived, summed over all collections.
    pub words_kept: u64,
    /// Words freed.
    pub words_freed: u64,
    /// The time they took, which varies.
    pub time: Duration,
}

/// One predicate's work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PredicateProfile {
    /// `module:name/arity`, without the module for `user` and `system`.
    pub name: String,
    /// Its first clause.
    pub source: Option<Source>,
    /// In its own clauses and indexes. Its inferences are the calls to it.
    pub own: Counts,
    /// Its own work and that of all it called, last calls included. Recursion counts once.
    pub inclusive: Counts,
    /// The calls to it whose work was done in the caller's code. That work counts as its own all the same.
    pub inlined_calls: u64,
    /// How many of the clauses that it has at the end, asserted ones too, are
    /// [interpreted](ClauseProfile::is_interpreted).
    pub interpreted_clauses: usize,
}

/// One clause's own work, with that of selecting it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ClauseProfile {
    /// As [`PredicateProfile::name`].
    pub predicate: String,
    /// Its place in the predicate, from 1.
    pub number: usize,
    /// Its head, cut short.
    pub head: String,
    /// Where it starts.
    pub source: Source,
    /// How often it was tried, whether or not its head unified.
    pub entries: u64,
    /// It is too large for the compiler, or its code for the memory limit, so each call copies it.
    pub is_interpreted: bool,
    /// A call's inference, and its index hit or miss, count for the first clause that it tried.
    pub own: Counts,
}

/// Calls from one clause to one predicate that left a choice point behind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LeftChoicePoint {
    /// The calling predicate, which is the nearest that is not a library's.
    pub caller: String,
    /// The calling clause.
    pub caller_source: Option<Source>,
    /// The library predicate that the clause called, if the callee ran under that.
    pub through: Option<String>,
    /// The predicate that made the choice point.
    pub callee: String,
    /// The callee's first clause.
    pub callee_source: Option<Source>,
    /// How many choice points were still there when the call exited.
    pub count: u64,
}

/// The calls from one predicate to another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CallArc {
    /// The calling predicate.
    pub caller: String,
    /// The predicate called.
    pub callee: String,
    /// How many calls.
    pub calls: u64,
    /// The work under those that were not recursive. A callee's arcs add up to its inclusive counts.
    pub inclusive: Counts,
}

/// A chain of calls, where a recursive call goes back to the earlier one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stack {
    /// The rest of the chain, as a position in [`Profile::stacks`].
    pub caller: Option<usize>,
    /// The last predicate of the chain.
    pub predicate: String,
    /// Its own work.
    pub own: Counts,
}
