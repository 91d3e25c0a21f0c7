//! How much memory is in use, and whether the limit leaves room for more.
//!
//! Nothing is refused because of garbage. A built-in cannot collect in the middle of its work, so a
//! claim that would fit if the heap and the young atoms were all garbage is granted as an
//! *overdraft*. The next call or return then collects everything, and raises the error if the
//! program is still over its limit.

use super::CELL;
use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell, Throw};

/// Bytes that the stacks may use even when clauses and atoms fill the limit, so that
/// the engine can still run the query that frees them.
const RESERVE: usize = 1 << 20;

/// Memory that outlasts a query. A kind whose value is N must leave `min(limit, 64 MB) / N` bytes free,
/// so that the next query still has room. Atoms may use more than clauses, because the query that
/// retracts the clauses may need a few.
#[derive(Clone, Copy)]
pub enum Lasting {
    Code = 4,
    Clause = 32,
    Atom = 64,
}

impl Machine {
    pub fn frame_bytes(&self) -> usize {
        CELL * self.wam.frame_words()
    }

    pub fn choice_bytes(&self) -> usize {
        self.wam.choice_bytes()
    }

    /// What backtracking and the end of a query free, apart from the heap.
    pub(in crate::machine) fn stack_bytes(&self) -> usize {
        CELL * (self.wam.frame_words() + self.heap.trail.len() + self.roots.len())
            + self.choice_bytes()
            + self.bags.bytes()
    }

    fn lasting_bytes(&self) -> usize {
        self.program.bytes() + self.tables.bytes() + self.atoms.bytes() + self.streams.bytes()
    }

    /// Everything that counts towards the memory limit.
    pub fn bytes_in_use(&self) -> usize {
        CELL * self.heap.top() + self.stack_bytes() + self.lasting_bytes()
    }

    /// The bytes that the heap may take.
    pub(in crate::machine) fn room_for_heap(&self) -> usize {
        let for_stacks = self.limits.memory.saturating_sub(self.lasting_bytes());
        for_stacks.max(RESERVE).saturating_sub(self.stack_bytes())
    }

    /// The bytes that would be free if the whole heap and every collectable atom were garbage.
    pub fn bytes_free(&self) -> usize {
        let certain = self.stack_bytes() + self.lasting_bytes() - self.collectable_atom_bytes();
        self.limits.memory.saturating_sub(certain)
    }

    /// Whether the bytes fit beside the atoms, and the terms that the last major collection kept.
    #[inline]
    fn fits(&self, bytes: usize) -> bool {
        let used = CELL * self.memory.live_after_major + self.stack_bytes() + self.lasting_bytes();
        used.saturating_add(bytes) < self.limits.memory
    }

    fn kept_from(&self, kind: Lasting) -> usize {
        self.limits.memory.min(64 * RESERVE) / kind as usize
    }

    /// Whether there is room for lasting memory without a collection.
    #[inline]
    pub(in crate::machine) fn has_room_for(&self, kind: Lasting, bytes: usize) -> bool {
        self.fits(bytes + self.kept_from(kind))
    }

    /// Asks for room off the heap.
    ///
    /// # Errors
    /// `resource_error(memory)`, now or at the next call or return.
    #[inline]
    pub fn claim(&self, bytes: usize) -> Result<(), Throw> {
        self.claim_leaving(bytes, 0)
    }

    #[inline]
    pub(in crate::machine) fn claim_lasting(
        &self,
        kind: Lasting,
        bytes: usize,
    ) -> Result<(), Throw> {
        self.claim_leaving(bytes, self.kept_from(kind))
    }

    #[inline]
    fn claim_leaving(&self, bytes: usize, left_free: usize) -> Result<(), Throw> {
        let wanted = bytes.saturating_add(left_free);
        if !self.fits(wanted) {
            std::hint::cold_path();
            if wanted >= self.bytes_free() {
                return Err(Throw::out_of_memory());
            }
            self.overdraw(left_free);
        }
        Ok(())
    }

    /// Has the next call or return collect everything, and check that `left_free` bytes are then free.
    fn overdraw(&self, left_free: usize) {
        // Without the margin, a program near its limit would collect at every claim.
        let wanted = Some(left_free + self.limits.memory / 64);
        let overdraft = &self.memory.overdraft;
        overdraft.set(overdraft.get().max(wanted));
        self.heap.raise_signal();
    }

    /// An atom, within the memory limit.
    pub fn new_atom(&mut self, text: &str) -> Result<Cell, Throw> {
        if let Some(known) = self.atoms.find(text) {
            return Ok(known.into());
        }
        self.claim_lasting(Lasting::Atom, text.len())?;
        let atom = self.atoms.intern(text);
        if self.atoms_are_due() {
            self.heap.raise_signal();
        }
        Ok(atom.into())
    }

    /// Runs a job that interns atoms without a claim. The next call or return applies the memory limit to them.
    #[inline]
    pub fn interning<T>(&mut self, job: impl FnOnce(&mut Machine) -> T) -> T {
        let before = self.atoms.len();
        let result = job(self);
        if self.atoms.len() > before {
            if !self.has_room_for(Lasting::Atom, 0) {
                self.overdraw(0);
            } else if self.atoms_are_due() {
                self.heap.raise_signal();
            }
        }
        result
    }

    /// A string, within the memory limit.
    pub fn new_string(&mut self, text: &str) -> Result<Cell, Throw> {
        self.claim(text.len())?;
        self.heap.check_room(text.len() / CELL)?;
        Ok(self.heap.string(text))
    }

    /// As `Heap::check_room`, but collects first if the cells would take the heap past the limit.
    /// Terms may move, and `kept` is brought up to date. The caller must hold no other term or atom.
    pub fn make_room(&mut self, cells: usize, kept: &mut [Cell]) -> Result<(), Throw> {
        let fits = |m: &mut Machine| {
            m.heap.top().saturating_add(cells) <= m.room_for_heap() / CELL
                && m.heap.try_reserve(cells)
        };
        if fits(self) {
            return Ok(());
        }
        if cells <= self.heap.allowance {
            self.request_collection();
            self.keeping(kept, Machine::serve_signals_now)?;
        }
        fits(self).then_some(()).ok_or_else(Throw::out_of_memory)
    }

    /// Runs a built-in that adds a clause, and again after a collection if there was no room for it.
    #[inline]
    pub fn retry_after_collecting<const N: usize>(
        &mut self,
        mut args: [Cell; N],
        builtin: impl Fn(&mut Machine, [Cell; N]) -> Outcome,
    ) -> Outcome {
        match builtin(self, args) {
            Err(throw) if throw.is_out_of_memory() => {
                self.overdraw(self.kept_from(Lasting::Clause));
                self.keeping(&mut args, Machine::serve_signals_now)?;
                builtin(self, args)
            }
            // Not passed on whole: that would be a wide load, which stalls on the narrow stores.
            Ok(succeeded) => Ok(succeeded),
            Err(throw) => Err(throw),
        }
    }

    /// Makes a call, so that any collection that is due happens now. The caller must hold no
    /// term or atom that is not a root.
    #[cold]
    pub fn serve_signals_now(&mut self) -> Result<(), Throw> {
        self.solve_once(|m, query| m.solve(query, Atom::SYSTEM, Cell::TRUE))
            .map(drop)
    }

    /// Collects if that is due, and checks the memory limit. Unlike a call, it runs no woken goal.
    /// The caller must hold no term or atom that is not a root.
    #[cold]
    pub fn collect_in_builtin(&mut self) -> Result<(), Throw> {
        self.sweep_retired_code();
        self.sweep_tables();
        let collected = self.manage_memory(0);
        self.set_heap_limit();
        collected
    }
}
