//! The clauses that a profile has rows for.

use crate::machine::Machine;
use crate::observe::excerpt::Excerpts;
use crate::observe::names::Source;
use crate::program::{Clause, PredId};
use hashbrown::HashMap;

const HEAD_DEPTH: usize = 3;

/// A clause from a file. It is described when first seen, as it may be gone by the end.
pub struct KnownClause {
    pub predicate: PredId,
    pub number: usize,
    /// Its predicate has no other.
    pub is_only: bool,
    pub head: String,
    pub source: Source,
    pub is_interpreted: bool,
}

impl KnownClause {
    /// The name of its frame in a flame graph. An only clause needs none beside its predicate's.
    pub fn frame_name(&self) -> Option<String> {
        (!self.is_only).then(|| format!("{} ({})", self.head, self.source))
    }
}

#[derive(Default)]
pub struct KnownClauses {
    pub all: Vec<KnownClause>,
    by_ordinal: HashMap<i64, usize>,
    /// The ordinals of each predicate's clauses, in order, as they were when first needed.
    ordinals: HashMap<PredId, Vec<i64>>,
    excerpts: Excerpts,
}

impl KnownClauses {
    /// A clause's position in `all`. `None` for one that was asserted.
    pub fn position(&mut self, m: &Machine, clause: &Clause) -> Option<usize> {
        if let Some(&known) = self.by_ordinal.get(&clause.ordinal) {
            return Some(known);
        }
        let source = (!clause.is_erased()).then(|| Source::of(m, clause))??;
        let clauses = m.program[clause.predicate()].clauses()?;
        let ordinals = self.ordinals.entry(clause.predicate()).or_default();
        if ordinals.binary_search(&clause.ordinal).is_err() {
            *ordinals = clauses.iter().map(|it| it.ordinal).collect();
        }
        let (head, _) = clause.split(&clause.source, clause.source.root());
        self.all.push(KnownClause {
            predicate: clause.predicate(),
            number: ordinals.binary_search(&clause.ordinal).ok()? + 1,
            is_only: clauses.len() == 1,
            head: self.excerpts.stored(m, &clause.source, head, HEAD_DEPTH),
            source,
            is_interpreted: m.is_interpreted(clause),
        });
        self.by_ordinal.insert(clause.ordinal, self.all.len() - 1);
        Some(self.all.len() - 1)
    }
}
