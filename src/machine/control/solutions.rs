//! The solutions that `findall/3` collects, kept off the heap while it backtracks.

use crate::machine::Machine;
use crate::term::{AtomMarks, Attributes, Cell, SLACK, Tag, Throw, try_grow};

/// A list under construction, as a block of cells whose first is the list.
struct Bag {
    cells: Vec<Cell>,
    /// The index of the list's open tail, where the next solution is linked in.
    tail: usize,
    /// The height of the choice stack when the bag was opened.
    height: usize,
    /// The depth of the frame that was current then.
    frame_depth: usize,
}

#[derive(Default)]
pub struct Bags {
    open: Vec<Bag>,
    cells: usize,
    /// The empty buffer of a small bag that has been closed, for the next one to use.
    spare: Vec<Cell>,
}

impl Bags {
    pub fn bytes(&self) -> usize {
        size_of::<Cell>() * self.cells
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        self.open.iter().for_each(|bag| marks.block(&bag.cells));
    }

    /// Whether a bag is open in the frame at this depth, or in one that it has called.
    pub(super) fn is_open_within(&self, frame_depth: usize) -> bool {
        (self.open.last()).is_some_and(|bag| bag.frame_depth >= frame_depth)
    }

    fn pop(&mut self) -> Option<Bag> {
        self.open
            .pop()
            .inspect(|bag| self.cells -= bag.cells.len() + size_of::<Bag>() / size_of::<Cell>())
    }
}

impl Machine {
    pub fn open_bag(&mut self) {
        let mut cells = std::mem::take(&mut self.bags.spare);
        cells.reserve(16);
        cells.push(Cell::NIL);
        self.bags.cells += cells.len() + size_of::<Bag>() / size_of::<Cell>();
        self.bags.open.push(Bag {
            cells,
            tail: 0,
            height: self.wam.choices.len(),
            frame_depth: self.frame_depth(),
        });
    }

    /// Adds a copy of a term to the newest bag.
    pub fn add_to_bag(&mut self, term: Cell) -> Result<(), Throw> {
        let Some(bag) = self.bags.open.last_mut() else {
            return Ok(());
        };
        let head = bag.cells.len();
        let is_nearly_full = head > SLACK && bag.cells.capacity() - head < SLACK;
        if is_nearly_full && !try_grow(&mut bag.cells, 2 * SLACK, self.heap.allowance) {
            return Err(Throw::out_of_memory());
        }
        bag.cells[bag.tail] = Cell::pointer(Tag::List, head);
        bag.cells.extend([self.heap.deref(term), Cell::NIL]);
        bag.tail = head + 1;
        if bag.cells[head].is_pointer() {
            self.heap
                .copy_into(term, Attributes::Keep, &mut bag.cells, head);
        }
        self.bags.cells += bag.cells.len() - head;
        self.claim(0)
    }

    /// Closes the newest bag, and returns its solutions as a list that ends in `tail`.
    pub fn close_bag(&mut self, tail: Cell) -> Result<Cell, Throw> {
        let size = self.bags.open.last().map_or(0, |bag| bag.cells.len());
        if !self.heap.try_reserve(size) {
            return Err(Throw::out_of_memory());
        }
        let Some(mut bag) = self.bags.pop() else {
            return Ok(tail);
        };
        let start = self.heap.top();
        self.heap.load_block(&bag.cells);
        self.heap.cells[start + bag.tail] = tail;
        if bag.cells.capacity() <= SLACK {
            bag.cells.clear();
            self.bags.spare = bag.cells;
        }
        Ok(self.heap.cells[start])
    }

    /// Drops the bags opened after the choice point at `position` was made.
    pub(in crate::machine) fn drop_bags_above(&mut self, position: usize) {
        while self
            .bags
            .open
            .last()
            .is_some_and(|bag| bag.height > position)
        {
            self.bags.pop();
        }
    }
}
