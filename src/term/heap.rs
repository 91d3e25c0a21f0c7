//! The heap: where every term and every unbound variable lives.
//!
//! Allocation never collects, so a [`Cell`] stays valid until the machine next
//! runs Prolog code or backtracks.
//!
//! Invariant: after any allocation here, [`SLACK`] more cells fit without growing. That lets
//! the emulator write without checking for room.

use super::text::{build_index, is_indexed};
use super::{Atom, Cell, Functor, OccursCheck, Stack, Tag, Terms, Throw};

/// Cells, and trail entries, that compiled code may write between two checks of the heap's top.
pub const SLACK: usize = 1024;

/// The heap and its trail. Only `term` and `machine` touch the fields; their layout is fixed.
#[repr(C)]
pub struct Heap {
    pub(crate) cells: Stack<Cell>,
    pub(crate) trail: Stack<Cell>,
    /// The WAM's `HB`: a change to a cell below this address is trailed.
    pub(crate) boundary: usize,
    /// The emulator leaves its loop at the next call or return once the top reaches this.
    limit: std::cell::Cell<usize>,
    /// The top of the old generation: the cells that have survived a collection or been frozen.
    pub(crate) old_top: usize,
    /// All ones if every binding must be trailed, whatever its age; otherwise zero.
    pub(super) trail_all: usize,
    pub(super) occurs_check: OccursCheck,
    /// The most cells that the memory limit leaves for the heap.
    pub(crate) allowance: usize,
    /// A work list that unification reuses, to avoid allocating one each time.
    pub(super) scratch: Vec<(Cell, Cell)>,
}

impl Default for Heap {
    fn default() -> Heap {
        let mut heap = Heap {
            cells: Stack::default(),
            trail: Stack::default(),
            boundary: Heap::FIXED_CELLS,
            limit: 0.into(),
            old_top: Heap::FIXED_CELLS,
            trail_all: 0,
            occurs_check: OccursCheck::Off,
            allowance: usize::MAX,
            scratch: Vec::new(),
        };
        heap.push(&[Cell::NIL; Heap::FIXED_CELLS]);
        heap
    }
}

impl std::ops::Deref for Heap {
    type Target = Terms;

    #[inline(always)]
    fn deref(&self) -> &Terms {
        Terms::new(&self.cells)
    }
}

impl Heap {
    /// The address of the list of woken goals, newest first. It is a heap cell
    /// so that backtracking forgets them.
    pub const WOKEN: usize = 0;
    /// The address of a cell that is assigned only to leave a mark on the trail: see `occurs.rs`.
    pub(super) const CHECKED: usize = 1;
    /// The address of the variables given attributes inside `call_residue_vars/2`; `[]` outside it.
    pub const RESIDUES: usize = 2;
    /// Cells at the bottom that belong to no term.
    pub const FIXED_CELLS: usize = 3;
    pub const LIMIT_OFFSET: usize = std::mem::offset_of!(Heap, limit);

    #[inline(always)]
    pub fn top(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub fn trail_length(&self) -> usize {
        self.trail.len()
    }

    #[inline(always)]
    pub fn limit(&self) -> usize {
        self.limit.get()
    }

    pub fn set_limit(&mut self, limit: usize) {
        self.limit.set(limit.min(self.cells.capacity() - SLACK));
    }

    /// Makes the emulator leave its loop at the next call or return. The machine then runs
    /// woken goals, checks the limits and collects, as far as each is due.
    #[inline(always)]
    pub fn raise_signal(&self) {
        self.limit.set(0);
    }

    /// Refuses an allocation that the limit or the system has no room for. Call it first wherever
    /// the size comes from a number and not from a term that exists.
    ///
    /// What is on the heap may all be garbage, so it does not count here. If it turns out to be
    /// in use, the collection at the next call or return raises the error.
    pub fn check_room(&self, cells: usize) -> Result<(), Throw> {
        let system_has_room = || {
            let mut trial = Vec::<Cell>::new();
            let outcome = trial.try_reserve_exact(cells + 2 * SLACK);
            // Keeps the compiler from removing the allocation.
            std::hint::black_box(trial);
            outcome.is_ok()
        };
        if cells > self.allowance || !self.has_room(cells) && !system_has_room() {
            return Err(Throw::out_of_memory());
        }
        Ok(())
    }

    /// False if the system has no more memory to give.
    #[inline]
    pub fn try_reserve(&mut self, cells: usize) -> bool {
        self.has_room(cells) || self.cells.try_grow(cells + 2 * SLACK, self.allowance)
    }

    /// Makes the room that compiled code needs on the heap and the trail, if the system has it.
    #[inline]
    pub fn try_reserve_slack(&mut self) -> bool {
        self.try_reserve(SLACK) && self.try_reserve_trail()
    }

    #[inline(always)]
    fn has_room(&self, cells: usize) -> bool {
        self.cells.capacity() - self.cells.len() >= cells + SLACK
    }

    #[inline(always)]
    pub fn reserve(&mut self, cells: usize) {
        if !self.has_room(cells) {
            self.grow(cells);
        }
    }

    #[cold]
    fn grow(&mut self, cells: usize) {
        if !self.try_reserve(cells) {
            self.raise_signal();
            self.cells.reserve_exact(cells + 2 * SLACK);
        }
    }

    /// Returns spare capacity to the allocator, keeping room for `cells` more cells.
    pub fn shrink(&mut self, cells: usize) {
        self.cells.shrink_to(self.top() + cells + SLACK);
        self.trail
            .shrink_to(4 * self.trail.len() + cells + 2 * SLACK);
    }

    /// Appends cells and returns the address of the first.
    #[inline(always)]
    pub fn push(&mut self, cells: &[Cell]) -> usize {
        self.reserve(cells.len());
        let at = self.top();
        self.cells.extend_from_slice(cells);
        at
    }

    #[inline]
    pub fn var(&mut self) -> Cell {
        let var = Cell::pointer(Tag::Var, self.top());
        self.push(&[var]);
        var
    }

    /// Fills the places with new variables, unless that would make a collection due.
    #[cfg(feature = "foreign")]
    #[inline(always)]
    pub fn try_fill_with_vars(&mut self, places: &mut [Cell]) -> bool {
        let (first, start) = (self.top(), self.cells.as_mut_ptr());
        if first + places.len() >= self.limit() {
            return false;
        }
        // SAFETY: the limit is at least `SLACK` below the capacity, and each new cell is written.
        unsafe {
            self.cells.set_len(first + places.len());
            for (address, place) in (first..).zip(places) {
                *place = Cell::pointer(Tag::Var, address);
                // Volatile, or the compiler would vectorise a loop of two or three turns.
                start.add(address).write_volatile(*place);
            }
        }
        true
    }

    /// A new variable whose attributes are `att(Module, Value, More)` or `[]`.
    pub fn attributed_var(&mut self, attributes: Cell) -> Cell {
        let var = Cell::pointer(Tag::AttVar, self.top());
        self.push(&[var, attributes]);
        var
    }

    #[inline]
    pub fn cons(&mut self, head: Cell, tail: Cell) -> Cell {
        Cell::pointer(Tag::List, self.push(&[head, tail]))
    }

    /// `name(args...)`: a list cell for `'.'/2`, and the atom itself for no arguments.
    #[inline]
    pub fn structure(&mut self, name: Atom, args: &[Cell]) -> Cell {
        if args.is_empty() {
            return Cell::atom(name);
        }
        self.compound_term(Functor::new(name, args.len()), args)
    }

    /// `args` must be as many as the functor's arity. With none, this is `name()` and not the atom.
    #[inline]
    pub fn compound_term(&mut self, functor: Functor, args: &[Cell]) -> Cell {
        let term = self.open_structure(functor);
        self.cells.extend_from_slice(args);
        term
    }

    /// A compound term whose arguments are new variables. `name/0` gives the atom.
    pub fn fresh_structure(&mut self, functor: Functor) -> Cell {
        if functor.arity() == 0 {
            return Cell::atom(functor.name());
        }
        let term = self.open_structure(functor);
        let args = self.top()..self.top() + functor.arity();
        self.cells
            .extend(args.map(|at| Cell::pointer(Tag::Var, at)));
        term
    }

    /// Starts a compound term and makes room for its arguments.
    #[inline(always)]
    fn open_structure(&mut self, functor: Functor) -> Cell {
        self.reserve(1 + functor.arity());
        let at = self.top();
        if functor == Functor::LIST {
            return Cell::pointer(Tag::List, at);
        }
        self.cells.push(functor.cell());
        Cell::pointer(Tag::Struct, at)
    }

    /// `Module:Term`.
    pub fn qualified(&mut self, module: Atom, term: Cell) -> Cell {
        self.structure(Atom::COLON, &[module.into(), term])
    }

    pub fn string(&mut self, text: &str) -> Cell {
        let is_ascii = text.is_ascii();
        let (mut bytes, mut index) = (text.len(), Vec::new());
        if is_indexed(is_ascii, bytes) {
            index = build_index(text);
            bytes = bytes.next_multiple_of(8) + size_of_val(&*index);
        }
        let header = Cell::string_header(bytes, is_ascii);
        self.reserve(1 + header.box_words());
        let at = self.push(&[header]);
        self.cells.extend(text.as_bytes().chunks(8).map(|chunk| {
            let mut word = [0; 8];
            word[..chunk.len()].copy_from_slice(chunk);
            Cell::from_bits(u64::from_ne_bytes(word))
        }));
        self.cells.extend(index.into_iter().map(Cell::from_bits));
        Cell::pointer(Tag::Boxed, at)
    }

    /// Fills in a cell of a term that is still being built. Nothing is trailed.
    #[inline(always)]
    pub fn initialise(&mut self, address: usize, value: Cell) {
        debug_assert!(address >= self.old_top);
        self.cells[address] = value;
    }

    /// Frees the cells from `top` up. They must be new, and nothing may refer to them.
    #[inline(always)]
    pub fn abandon(&mut self, top: usize) {
        debug_assert!(top >= self.old_top);
        self.cells.truncate(top);
    }

    /// The address of argument `index`, from zero, of a dereferenced compound term.
    pub fn arg_address(term: Cell, index: usize) -> usize {
        term.address() + index + usize::from(term.tag() == Tag::Struct)
    }
}
