//! Dropping the host's objects soon after their last use.
//!
//! An object is an atom, and is dropped when that is freed. The atom collector paces itself by
//! memory, but an object may hold a file or a lock. So the end of a run collects too.

use crate::machine::{Machine, State};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Bounds the cost: an engine N times this size is collected at most once in N runs.
const SCANNED_PER_RUN: usize = 1 << 20;

#[derive(Default)]
struct Pacing {
    /// The engine's fingerprint after the last collection.
    last: u64,
    /// The bytes that the runs since then have paid for.
    credit: usize,
}

impl State for Pacing {}

impl Machine {
    /// Changes when an object arrives, and with the clauses, the tables and the global variables.
    /// If it misses a change, such as one by `nb_setarg/3`, the object waits for a later collection.
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        let (objects, frozen) = (self.atoms.object_count(), self.memory.frozen_top);
        (
            objects,
            frozen,
            self.program.generation,
            self.tables.bytes(),
        )
            .hash(&mut hasher);
        for &holder in &self.globals {
            self.heap.arg(holder, 0).hash(&mut hasher);
        }
        hasher.finish()
    }

    /// Drops the objects that nothing refers to any more, if there may be some. No query may be open.
    pub fn release_objects(&mut self) {
        if self.atoms.object_count() == 0 {
            return;
        }
        let (now, cost) = (self.fingerprint(), self.bytes_in_use());
        let pacing = self.state::<Pacing>();
        pacing.credit = cost.min(pacing.credit + SCANNED_PER_RUN);
        if pacing.last == now || pacing.credit < cost {
            return;
        }
        // Erased clauses may hold objects too. This makes their sweep due.
        self.program.newly_retired_bytes = usize::MAX;
        self.request_collection();
        // If memory is short even now, the next run is told.
        let _ = self.collect_in_builtin();
        let last = self.fingerprint();
        *self.state() = Pacing { last, credit: 0 };
    }
}
