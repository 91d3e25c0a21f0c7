//! Sets of a clause's variables.

use super::ir::Var;
use crate::term::set_bits;

/// A bitmap that allocates nothing in a clause of up to 64 variables.
#[derive(Clone, Default)]
pub struct VarSet {
    first: u64,
    more: Vec<u64>,
}

impl VarSet {
    pub fn contains(&self, var: Var) -> bool {
        let word = match (var / 64).checked_sub(1) {
            None => self.first,
            Some(index) => self.more.get(index).copied().unwrap_or(0),
        };
        word >> (var % 64) & 1 == 1
    }

    fn word_mut(&mut self, index: usize) -> &mut u64 {
        if index == 0 {
            return &mut self.first;
        }
        self.more.resize(self.more.len().max(index), 0);
        &mut self.more[index - 1]
    }

    pub fn insert(&mut self, var: Var) {
        *self.word_mut(var / 64) |= 1 << (var % 64);
    }

    pub fn remove(&mut self, var: Var) {
        *self.word_mut(var / 64) &= !(1 << (var % 64));
    }

    pub fn union(&self, other: &VarSet) -> VarSet {
        let mut union = self.clone();
        (other.words()).for_each(|(index, word)| *union.word_mut(index) |= word);
        union
    }

    fn words(&self) -> impl Iterator<Item = (usize, u64)> {
        let words = std::iter::once(self.first).chain(self.more.iter().copied());
        words.enumerate()
    }

    pub fn iter(&self) -> impl Iterator<Item = Var> {
        (self.words()).flat_map(|(index, word)| set_bits(word).map(move |bit| 64 * index + bit))
    }
}

impl FromIterator<Var> for VarSet {
    fn from_iter<I: IntoIterator<Item = Var>>(vars: I) -> VarSet {
        let mut set = VarSet::default();
        vars.into_iter().for_each(|var| set.insert(var));
        set
    }
}
