//! What an engine keeps for its C libraries between calls.

use super::library::Library;
use super::predicates::Definition;
use crate::machine::State;
use crate::term::{Atom, AtomMarks, Atoms, Stored};
use hashbrown::HashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Foreign {
    pub libraries: Vec<Arc<Library>>,
    /// By the index of the machine's built-in.
    pub definitions: HashMap<u32, Definition>,
    /// The atoms that C holds, and how many times.
    pub registered: HashMap<Atom, usize>,
    /// The text that C has been given for each atom. The atom table's own has no zero at its end, and moves.
    pub atom_texts: HashMap<Atom, Vec<u8>>,
    pub records: HashMap<usize, Stored>,
    pub last_record: usize,
}

impl Foreign {
    pub fn register(&mut self, atom: Atom) {
        *self.registered.entry(atom).or_default() += 1;
    }
}

impl State for Foreign {
    fn mark_atoms(&self, marks: &mut AtomMarks) {
        marks.atoms(self.registered.keys().copied());
        (self.records.values()).for_each(|record| marks.block(record.cells()));
    }

    fn forget_atoms(&mut self, atoms: &Atoms) {
        self.atom_texts.retain(|&atom, _| atoms.is_alive(atom));
    }
}
