//! Which goal of which clause each instruction comes from, for backtraces and profiles.
//! Running code never reads this.

use super::Callee;
use crate::term::{Cell, Terms};

/// A goal in the term that a clause was compiled from: the address of its functor, or for an atom,
/// of the cell that holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GoalAddress(u32);

impl GoalAddress {
    /// Stands for the head, and for code that belongs to no goal. No goal starts at the root.
    pub const HEAD: GoalAddress = GoalAddress(0);

    /// The address of `goal`. An atom has none of its own, so it is looked for from the cell `from` on.
    pub fn of(terms: &Terms, goal: Cell, from: usize) -> GoalAddress {
        let address = match goal.is_compound() {
            true => Some(goal.address()),
            false => (from..terms.cells().len()).find(|&at| terms.cells()[at] == goal),
        };
        GoalAddress(address.and_then(|it| it.try_into().ok()).unwrap_or(0))
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A call whose work is done in the caller's code.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct InlinedCall {
    /// In the caller.
    pub goal: GoalAddress,
    pub callee: Callee,
}

/// Where a goal or a test was written.
#[derive(Clone, Default)]
pub struct Provenance {
    /// The inlined calls that lead to it, outermost first.
    pub inlined: Vec<InlinedCall>,
    /// In the clause of the last inlined callee, or else in the clause being compiled.
    pub goal: GoalAddress,
}

impl Provenance {
    /// The head of a predicate that this goal calls, and that is inlined.
    pub(super) fn entering(&self, callee: Callee) -> Provenance {
        let goal = self.goal;
        Provenance {
            inlined: [&self.inlined[..], &[InlinedCall { goal, callee }]].concat(),
            goal: GoalAddress::HEAD,
        }
    }
}

impl From<GoalAddress> for Provenance {
    fn from(goal: GoalAddress) -> Provenance {
        let inlined = Vec::new();
        Provenance { inlined, goal }
    }
}

/// The instructions from `start` to the start of the next run come from one goal.
#[derive(Clone, Copy)]
struct Run {
    start: u16,
    /// One more than a position in [`SourceMap::chains`], or zero if nothing is inlined.
    chain: u16,
    goal: GoalAddress,
}

/// The provenance of each of a clause's instructions.
#[derive(Default)]
pub struct SourceMap {
    runs: Vec<Run>,
    chains: Vec<Box<[InlinedCall]>>,
}

impl SourceMap {
    /// Notes where the instructions from `start` on come from.
    pub(super) fn add(&mut self, start: usize, from: &Provenance) {
        let chain = if from.inlined.is_empty() {
            0
        } else if let Some(known) = self.chains.iter().position(|it| **it == *from.inlined) {
            known + 1
        } else {
            self.chains.push(from.inlined[..].into());
            self.chains.len()
        };
        // A clause whose positions do not fit is refused as too large.
        let (start, chain, goal) = (start as u16, chain as u16, from.goal);
        self.runs.pop_if(|last| last.start == start);
        if (self.runs.last()).is_none_or(|last| (last.chain, last.goal) != (chain, goal)) {
            self.runs.push(Run { start, chain, goal });
        }
    }

    pub(super) fn shrink(&mut self) {
        self.runs.shrink_to_fit();
        self.chains.shrink_to_fit();
    }

    /// The runs up to and including that of a position, and those after it.
    fn split(&self, position: usize) -> (&[Run], &[Run]) {
        let has_started = |run: &Run| usize::from(run.start) <= position;
        self.runs.split_at(self.runs.partition_point(has_started))
    }

    pub fn goal_at(&self, position: usize) -> GoalAddress {
        let run = self.split(position).0.last();
        run.map_or(GoalAddress::HEAD, |run| run.goal)
    }

    /// The inlined calls that lead to an instruction, outermost first.
    pub fn inlined_at(&self, position: usize) -> &[InlinedCall] {
        let run = self.split(position).0.last();
        let chain = run.and_then(|run| usize::from(run.chain).checked_sub(1));
        chain.map_or(&[], |chain| &self.chains[chain])
    }

    /// The first later position that has other inlined calls leading to it than this one.
    pub fn end_of_inlined(&self, position: usize) -> Option<usize> {
        let (before, after) = self.split(position);
        let chain = before.last().map_or(0, |run| run.chain);
        let next = after.iter().find(|run| run.chain != chain)?;
        Some(next.start.into())
    }

    pub(super) fn bytes(&self) -> usize {
        let chains = self.chains.iter().map(|chain| size_of_val(&**chain));
        size_of_val(&*self.runs) + size_of_val(&*self.chains) + chains.sum::<usize>()
    }
}
