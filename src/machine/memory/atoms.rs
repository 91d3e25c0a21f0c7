//! The atom collector: mark the atoms that anything refers to, and have the table free the rest.
//!
//! It runs straight after a major collection, when the heap holds only live terms.
//!
//! A built-in that runs a query may have atoms in its Rust variables, where no marking can find
//! them. So while the query runs, every atom that existed when it was opened is *pinned*.

use super::CELL;
use crate::machine::{Machine, State};
use crate::settings::Collector;

/// New atoms may take this many bytes before the first collection.
const LEAST_GROWTH: usize = 256 << 10;
/// What one of the host's objects counts as towards that. Its real size is unknown.
const OBJECT_BYTES: usize = 1 << 10;

/// The atoms that the innermost query may free.
#[derive(Clone, Copy, Default)]
pub struct AtomGeneration {
    /// How many of the oldest atoms are pinned.
    pub pinned: usize,
    /// The size of the others after their last collection.
    kept_bytes: usize,
}

impl Machine {
    /// Keeps every atom that exists now, until the generation that this returns is put back.
    pub fn pin_atoms(&mut self) -> AtomGeneration {
        let inner = AtomGeneration {
            pinned: self.atoms.len(),
            kept_bytes: self.attached_bytes(),
        };
        std::mem::replace(&mut self.memory.atoms, inner)
    }

    #[inline]
    pub(in crate::machine) fn collectable_atom_bytes(&self) -> usize {
        self.atoms.bytes_after(self.memory.atoms.pinned)
    }

    /// What is freed with atoms: the host's objects, and the sites of continuations with their retracted clauses.
    #[inline]
    fn attached_bytes(&self) -> usize {
        self.sites.bytes() + OBJECT_BYTES * self.atoms.object_count()
    }

    /// An observer may refer to clauses that have been erased, so any but the sampler keeps all atoms.
    pub(in crate::machine) fn may_collect_atoms(&self) -> bool {
        self.settings.atom_collector != Collector::Off
            && self.settings.collector != Collector::Off
            && self.atoms.len() > self.memory.atoms.pinned
            && (!self.is_observed() || self.is_sampled())
    }

    /// A collection scans the whole engine, so the next waits for new atoms in proportion to its size.
    #[inline]
    pub(in crate::machine) fn atoms_are_due(&self) -> bool {
        let bytes = self.collectable_atom_bytes() + self.attached_bytes();
        let kept = self.memory.atoms.kept_bytes;
        let scanned = || {
            self.program.bytes()
                + self.tables.bytes()
                + CELL * self.memory.live_after_major
                + self.stack_bytes()
        };
        let is_due = bytes > 2 * kept + LEAST_GROWTH && bytes > 2 * kept + scanned() / 4;
        (is_due || self.settings.atom_collector == Collector::Always) && self.may_collect_atoms()
    }

    pub(in crate::machine) fn collect_atoms(&mut self, registers: usize) {
        let mut marks = self.atoms.new_marks();
        let version = (self.program.generation, self.program.bytes());
        let known = self.memory.clause_atoms.take();
        let (_, in_clauses) = known.filter(|known| known.0 == version).unwrap_or_else(|| {
            let mut in_clauses = self.atoms.new_marks();
            self.program.mark_clause_atoms(&mut in_clauses);
            (version, in_clauses)
        });
        marks.include(&in_clauses);
        self.memory.clause_atoms = Some((version, in_clauses));

        marks.block(&self.heap.cells);
        let slots = self.wam.live_slots();
        self.each_root(registers, &slots, |root| marks.cell(*root));
        self.bags.mark_atoms(&mut marks);
        self.tables.mark_atoms(&mut marks);
        self.program.mark_names(&mut marks);
        self.operators.mark_atoms(&mut marks);
        for state in &self.states {
            State::mark_atoms(&**state, &mut marks);
        }

        self.atoms.sweep(self.memory.atoms.pinned, &marks);
        for state in &mut self.states {
            state.forget_atoms(&self.atoms);
        }
        self.arithmetic.forget_functors();
        self.sites.forget_unnamed(&self.atoms);
        self.memory.atoms.kept_bytes = self.collectable_atom_bytes() + self.attached_bytes();
    }
}
