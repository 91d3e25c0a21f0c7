//! The heap's generations, and when to collect them.

mod accounting;
mod atoms;
mod collector;
mod objects;

pub use accounting::Lasting;
pub use atoms::AtomGeneration;

use super::{Activity, Machine};
use crate::settings::{Collector, Settings};
use crate::term::{AtomMarks, Cell, Heap, SLACK, Throw};
use std::time::{Duration, Instant};

const CELL: usize = size_of::<Cell>();
/// The young generation is sized at eight times the last collection's survivors, up to this many cells.
/// Only deep stacks make it larger.
const MAX_STRETCH: usize = 4 << 20;

/// An old generation under 1/N of the young one is collected every time. That costs next to nothing,
/// and a dead old cell then cannot keep a growing young list alive.
const SMALL_OLD_GENERATION: usize = 256;

pub struct Memory {
    /// Backtracking never frees the cells below this, since `nb_setval/2` and its kin have put terms there.
    pub frozen_top: usize,
    /// How many young cells make a minor collection due.
    young_cells: usize,
    /// How many old cells make a major one due.
    major_at: usize,
    pub live_after_major: usize,
    /// Set when a claim has been granted on the hope that enough is garbage. The next collection
    /// must leave this many bytes free.
    pub overdraft: std::cell::Cell<Option<usize>>,
    pub atoms: AtomGeneration,
    /// The atoms of all clauses, and the program's generation and size when they were marked.
    pub clause_atoms: Option<((u64, usize), AtomMarks)>,
    pub statistics: Collections,
}

/// The collector's work so far.
#[derive(Clone, Copy, Default)]
pub struct Collections {
    pub minor: u64,
    pub major: u64,
    pub words_kept: u64,
    pub words_freed: u64,
    pub time: Duration,
}

impl Memory {
    pub fn new(settings: &Settings) -> Memory {
        let young_cells = least_young_cells(settings);
        Memory {
            frozen_top: Heap::FIXED_CELLS,
            young_cells,
            major_at: 2 * young_cells,
            live_after_major: 0,
            overdraft: None.into(),
            atoms: AtomGeneration::default(),
            clause_atoms: None,
            statistics: Collections::default(),
        }
    }
}

fn least_young_cells(settings: &Settings) -> usize {
    (settings.young_size / CELL).clamp(16, usize::MAX / 1024)
}

impl Machine {
    pub fn collections(&self) -> Collections {
        self.memory.statistics
    }

    /// Makes everything now on the heap survive backtracking, until it is collected.
    pub fn freeze_heap(&mut self) {
        let top = self.heap.top();
        (self.memory.frozen_top, self.heap.old_top) = (top, top);
        self.heap.set_boundary(top);
    }

    /// Binds an unbound variable, in a way that wakes nothing and that backtracking does not undo.
    pub fn bind_permanently(&mut self, var: Cell, value: Cell) {
        self.freeze_heap();
        self.heap.cells[var.address()] = value;
    }

    /// Overwrites a cell with a copy of `value`, in a way that backtracking does not undo.
    pub fn assign_permanently(&mut self, address: usize, value: Cell) {
        let copy = self.heap.duplicate(value);
        self.link_permanently(address, copy);
    }

    /// As [`Machine::assign_permanently`], without the copy. Backtracking may still undo bindings inside `value`.
    pub fn link_permanently(&mut self, address: usize, value: Cell) {
        if value.is_pointer() {
            self.freeze_heap();
        }
        self.heap.cells[address] = value;
    }

    /// Undoes the bindings made since the newest choice point, and restores its heap top, `E` and `CP`.
    #[inline(always)]
    pub(super) fn restore_top_choice(&mut self) {
        let choice = *self.wam.top_choice();
        self.heap.undo(choice.trail_top);
        let top = self.heap_top_after_backtracking();
        self.heap.cells.truncate(top);
        (self.wam.e, self.wam.cp) = (choice.e, choice.cp);
    }

    /// The heap top to restore when backtracking to the newest choice point.
    #[inline]
    pub(super) fn heap_top_after_backtracking(&mut self) -> usize {
        let top = self.wam.top_choice().heap_top;
        if top < self.heap.old_top {
            self.lower_old_top(top)
        } else {
            top
        }
    }

    /// Backtracking is about to free part of the old generation. Frozen cells must stay.
    #[cold]
    fn lower_old_top(&mut self, top: usize) -> usize {
        let top = top.max(self.memory.frozen_top);
        if top < self.heap.old_top {
            self.heap.old_top = top;
            self.memory.live_after_major = self.memory.live_after_major.min(top);
            self.heap.raise_signal();
        }
        if let Some(choice) = self.wam.choices.last_mut() {
            choice.heap_top = top;
        }
        self.heap.set_boundary(top);
        top
    }

    /// Asks for a major collection at the next call or return.
    pub fn request_collection(&mut self) {
        self.memory.major_at = 0;
        self.heap.raise_signal();
    }

    /// Collects if that is due, and checks the memory limit. Call it only at a call or a return.
    pub(super) fn manage_memory(&mut self, registers: usize) -> Result<(), Throw> {
        let old_top = self.heap.old_top;
        let Memory {
            young_cells,
            major_at,
            statistics,
            ..
        } = self.memory;
        let overdraft = self.memory.overdraft.take();
        let is_full =
            CELL * self.heap.top() >= self.room_for_heap() || !self.heap.try_reserve_slack();
        let is_short = is_full || overdraft.is_some();
        if is_short {
            self.discard_machine_code();
        }
        let frees_atoms =
            self.may_collect_atoms() && (is_short || major_at == 0 || self.atoms_are_due());
        let always = self.settings.collector == Collector::Always;
        // `setarg/3` can fill the trail without growing the heap, so a long trail also makes a collection due.
        let is_due =
            self.heap.top() >= old_top + young_cells || self.heap.trail.len() >= young_cells;
        let is_major = is_short
            || frees_atoms
            || old_top >= major_at
            || is_due && old_top < young_cells / SMALL_OLD_GENERATION
            || always && (statistics.minor + statistics.major) % 8 == 7;
        if self.settings.collector != Collector::Off && (is_major || always || is_due) {
            self.busy_with(Activity::Collecting, |m| {
                m.collect(is_major, frees_atoms, registers)
            });
        }
        if is_full && self.is_heap_nearly_full()
            || overdraft.is_some_and(|wanted| self.bytes_in_use() + wanted > self.limits.memory)
        {
            return Err(Throw::out_of_memory());
        }
        Ok(())
    }

    /// Under a sixteenth free counts as full, or the program would do little but collect.
    fn is_heap_nearly_full(&mut self) -> bool {
        let room = self.room_for_heap();
        let margin = self.limits.memory.min(room + self.stack_bytes()) / 16;
        let top = self.heap.top();
        CELL * top + margin >= room
            || !self.heap.try_reserve(SLACK + top / 32)
            || !self.heap.try_reserve_trail()
    }

    fn collect(&mut self, is_major: bool, frees_atoms: bool, registers: usize) {
        let started = Instant::now();
        let from = if is_major {
            Heap::FIXED_CELLS
        } else {
            self.heap.old_top
        };
        let before = self.heap.top();
        self.collect_from(from, registers);
        let kept = self.heap.top() - from;
        if frees_atoms {
            self.collect_atoms(registers);
        }

        // Each minor collection scans all the stacks and copies the survivors, so the next
        // waits for allocation in proportion to both.
        let least = least_young_cells(&self.settings);
        let survivors = match is_major {
            // The program asked for this collection, probably between two phases, so start again from the least size.
            true if self.memory.major_at == 0 => 0,
            true => (8 * kept).min(MAX_STRETCH),
            // The next collection is major, and may find that these survivors were only kept by dead old cells.
            false if self.heap.old_top >= self.memory.major_at => self.memory.young_cells,
            false => (8 * kept).min(MAX_STRETCH),
        };
        self.memory.young_cells = least
            .max(survivors)
            .max(2 * (self.stack_bytes() - self.bags.bytes()) / CELL);
        if is_major {
            self.memory.live_after_major = kept;
            self.memory.major_at = 2 * (kept + self.memory.young_cells);
            let wanted = self.memory.major_at + self.memory.young_cells;
            if self.heap.cells.capacity() > 4 * wanted {
                self.heap.shrink(wanted);
            }
            self.wam.shrink_frames();
            self.wam
                .choices
                .shrink_to(4 * self.wam.choices.len() + 4096);
            self.wam.saved.shrink_to(4 * self.wam.saved.len() + 4096);
        }

        let statistics = &mut self.memory.statistics;
        *(if is_major {
            &mut statistics.major
        } else {
            &mut statistics.minor
        }) += 1;
        statistics.words_kept += kept as u64;
        statistics.words_freed += (before - self.heap.top()) as u64;
        statistics.time += started.elapsed();
    }

    /// Sets the heap top at which the emulator next leaves its loop: zero if a signal is already due.
    pub(super) fn set_heap_limit(&mut self) {
        let room = self.room_for_heap() / CELL;
        self.heap.allowance = room + self.collectable_atom_bytes() / CELL;
        self.streams
            .set_allowance(self.bytes_free() + self.streams.bytes());
        let due = match self.settings.collector {
            _ if self.heap.has_woken()
                || self.heap.checks_occurs()
                || self.memory.overdraft.get().is_some() =>
            {
                0
            }
            Collector::Off => room,
            Collector::On if self.memory.major_at == 0 || self.atoms_are_due() => 0,
            Collector::On => room.min(self.heap.old_top + self.memory.young_cells),
            Collector::Always => 0,
        };
        // `set_limit` also stops at the heap's capacity, so the heap grows only as it fills.
        let has_room = self.heap.try_reserve_slack();
        self.heap.set_limit(if has_room { due } else { 0 });
    }
}
