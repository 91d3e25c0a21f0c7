//! The garbage collector: mark in a bitmap, then slide the live cells down.
//!
//! It runs only at a call or a return, when `manage_memory` finds it due, and has four steps:
//!
//! 1. Tidy the trail: drop the entries that no choice point needs.
//! 2. Mark every cell that the roots reach. The roots are the argument registers, the live slots of
//!    frames, the registers of choice points, the old values that trailed assignments will restore,
//!    the terms that Rust code holds (`Machine::roots`), the global variables, the observer's terms,
//!    and the fixed cells at the bottom of the heap.
//! 3. Count the marks, which gives each live cell its new address, and update the roots.
//! 4. Slide the cells down, updating the pointers in them.
//!
//! Sliding keeps cells in order, so a lower address still means older. Backtracking can therefore
//! still free the heap by resetting its top, and variables keep their standard order.
//!
//! A major collection takes the whole heap. A minor one takes only the young cells, from
//! `Heap::old_top` up, and treats the old ones as live. After either, all survivors are old.
//!
//! Invariant: an old cell that points at a young one is on the trail, because `Heap::boundary` is
//! never below `old_top`. So the trail is the remembered set, and gives a minor collection its other roots.

use crate::compile::Op;
use crate::machine::Machine;
use crate::term::{BitSet, Cell, Heap, Stack, Tag};
use crate::wam::each_live_register;
use hashbrown::HashSet;

impl Machine {
    /// Collects the cells from address `from` up. The first `registers` registers are live.
    pub(in crate::machine) fn collect_from(&mut self, from: usize, registers: usize) {
        debug_assert!(!self.wam.guard.is_active());
        let remembered = self.tidy_trail(from);
        let slots = self.wam.live_slots();

        let mut marks = Marks {
            from,
            live: BitSet::new(self.heap.top() - from),
            work: Vec::new(),
        };
        self.each_root(registers, &slots, |root| marks.note(*root));
        remembered.iter().for_each(|&(_, value)| marks.note(value));
        marks.trace(&self.heap.cells);

        let moves = Moves::new(marks);
        self.each_root(registers, &slots, |root| *root = moves.moved(*root));
        for (address, value) in remembered {
            self.heap.cells[address] = moves.moved(value);
        }
        // Trail entries are not roots: one whose cell has died is dropped.
        self.rewrite_trail(|_, entry| {
            moves
                .is_live(entry.address())
                .then(|| moves.moved_entry(entry))
        });
        for choice in self.wam.choices.iter_mut() {
            choice.heap_top = moves.address(choice.heap_top);
        }
        self.memory.frozen_top = moves.address(self.memory.frozen_top);
        moves.slide(&mut self.heap.cells);
        self.heap.old_top = self.heap.top();
        self.wam.adopt_top_choice(&mut self.heap);
    }

    /// Drops the trail entries that backtracking does not need, and returns the cells
    /// below `from` that may point above it, with their values.
    fn tidy_trail(&mut self, from: usize) -> Vec<(usize, Cell)> {
        // The fixed cells, such as the list of woken goals, are roots in every collection.
        let mut changed = Vec::from_iter(0..Heap::FIXED_CELLS);
        let mut assigned = HashSet::new();
        let frozen_top = self.memory.frozen_top;
        self.rewrite_trail(|(choice, heap_top), entry| {
            let address = entry.address();
            if address < from {
                changed.push(address);
            }
            // Backtracking frees the cells above the choice point's heap top, so changes to them need no undoing.
            // Of several assignments to one cell, only the first holds the value to restore.
            let is_needed = address < heap_top.max(frozen_top)
                && (entry.is_var() || assigned.insert((choice, address)));
            is_needed.then_some(entry)
        });
        changed
            .into_iter()
            .map(|address| (address, self.heap.cells[address]))
            .collect()
    }

    /// Replaces or drops each trail entry, oldest first. `rewrite` also gets the position
    /// and heap top of the choice point that would undo the entry.
    fn rewrite_trail(&mut self, mut rewrite: impl FnMut((usize, usize), Cell) -> Option<Cell>) {
        let trail = &mut self.heap.trail;
        let mut kept = 0;
        for position in 0..self.wam.choices.len() {
            let end = self
                .wam
                .choices
                .get(position + 1)
                .map_or(trail.len(), |above| above.trail_top);
            let choice = &mut self.wam.choices[position];
            let mut at = std::mem::replace(&mut choice.trail_top, kept);
            while at < end {
                let is_assignment = at + 1 < end && trail[at + 1].tag() == Heap::ASSIGNMENT;
                let last = at + usize::from(is_assignment);
                if let Some(entry) = rewrite((position, choice.heap_top), trail[last]) {
                    trail[kept] = trail[at];
                    kept += usize::from(is_assignment);
                    trail[kept] = entry;
                    kept += 1;
                }
                at = last + 1;
            }
        }
        trail.truncate(kept);
    }

    /// Visits, once each, the cells outside the heap that hold a term in use.
    pub(in crate::machine) fn each_root(
        &mut self,
        registers: usize,
        slots: &BitSet,
        mut visit: impl FnMut(&mut Cell),
    ) {
        self.wam.x[..registers]
            .iter_mut()
            .chain(&mut self.roots)
            .chain(&mut self.globals)
            .chain(self.observation.kept.get_mut().iter_mut())
            .for_each(&mut visit);
        for depth in slots.iter() {
            // SAFETY: a live slot is in the stack, and has been written.
            visit(unsafe { &mut *self.wam.slot_at(depth) });
        }
        for choice in self.wam.choices.iter() {
            let registers = &mut self.wam.saved[choice.saved_start..choice.saved_end];
            // SAFETY: code stays while a choice point resumes in it, and these two instructions have a map.
            unsafe {
                if matches!((*choice.alternative).op.plain(), Op::TrustElse | Op::Catch) {
                    each_live_register(choice.alternative, |index| {
                        registers.get_mut(index).into_iter().for_each(&mut visit);
                    });
                } else {
                    registers.iter_mut().for_each(&mut visit);
                }
            }
        }
        for at in 1..self.heap.trail.len() {
            if self.heap.trail[at].tag() == Heap::ASSIGNMENT {
                visit(&mut self.heap.trail[at - 1]);
            }
        }
    }
}

/// Cells are marked one by one, since a variable inside a structure can outlive it.
struct Marks {
    from: usize,
    live: BitSet,
    /// The mark stack: pointers into the collected region whose targets are still to be marked.
    work: Vec<Cell>,
}

impl Marks {
    #[inline(always)]
    fn note(&mut self, cell: Cell) {
        if cell.is_pointer() && cell.address() >= self.from {
            self.work.push(cell);
        }
    }

    fn trace(&mut self, cells: &[Cell]) {
        while let Some(pointer) = self.work.pop() {
            let at = pointer.address();
            let targets = match pointer.tag() {
                Tag::Var => at..at + 1,
                Tag::AttVar | Tag::List => at..at + 2,
                _ if !self.live.insert(at - self.from) => continue,
                Tag::Struct => at + 1..at + 1 + cells[at].as_functor().arity(),
                _ => {
                    self.live.insert_range(
                        at + 1 - self.from,
                        at + 1 + cells[at].box_words() - self.from,
                    );
                    continue;
                }
            };
            // The last argument goes in first, so that a long list keeps the work list short.
            for target in targets.rev() {
                if self.live.insert(target - self.from) {
                    self.note(cells[target]);
                }
            }
        }
    }
}

/// Where each live cell goes: after all the live cells below it.
struct Moves {
    from: usize,
    live: BitSet,
    /// The new address of the first live cell in each word of the bitmap.
    starts: Vec<usize>,
}

impl Moves {
    fn new(Marks { from, live, .. }: Marks) -> Moves {
        let count = |next: &mut usize, word: &u64| {
            Some(std::mem::replace(next, *next + word.count_ones() as usize))
        };
        Moves {
            from,
            starts: live.words().iter().scan(from, count).collect(),
            live,
        }
    }

    fn is_live(&self, address: usize) -> bool {
        address < self.from || self.live.contains(address - self.from)
    }

    #[inline(always)]
    fn address(&self, address: usize) -> usize {
        let Some(offset) = address.checked_sub(self.from) else {
            return address;
        };
        let (word, start) = (self.live.words()[offset / 64], self.starts[offset / 64]);
        // A shortcut for a fully live word, which is common. Baseline x86-64 has no instruction to count bits.
        if word == u64::MAX {
            return start + offset % 64;
        }
        start + (word & ((1 << (offset % 64)) - 1)).count_ones() as usize
    }

    #[inline(always)]
    fn moved(&self, cell: Cell) -> Cell {
        if cell.is_pointer() {
            self.moved_entry(cell)
        } else {
            cell
        }
    }

    #[inline(always)]
    fn moved_entry(&self, entry: Cell) -> Cell {
        Cell::pointer(entry.tag(), self.address(entry.address()))
    }

    fn slide(&self, cells: &mut Stack<Cell>) {
        let (mut next, mut to) = (0, self.from);
        while let Some(offset) = self.live.next_from(next) {
            let (mut at, end) = (self.from + offset, self.from + self.live.run_end(offset));
            while at < end {
                let length = if cells[at].is_box_header() {
                    let length = 1 + cells[at].box_words();
                    cells.copy_within(at..at + length, to);
                    length
                } else {
                    cells[to] = self.moved(cells[at]);
                    1
                };
                (at, to) = (at + length, to + length);
            }
            next = at - self.from;
        }
        cells.truncate(to);
    }
}
