//! Tables: the answers of each variant of a call to a tabled predicate.
//!
//! This module stores them and schedules their completion. `machine/control/tabled.rs` makes the
//! calls, and `prolog_src/system/tabling.pl` has the declarations and the answer modes.

mod completion;
mod table;
mod trie;
mod variant;

pub use table::{Status, Table};
pub use variant::Unfit;

use crate::program::{Key, PredId};
use crate::term::{AtomMarks, Cell, Heap, Stored, Tag};
use completion::Completion;
use hashbrown::HashMap;
use trie::Trie;
use variant::Variant;

/// An index into [`Tables`]. It is reused once its table has been freed.
pub type TableId = usize;

/// How a predicate is tabled.
#[derive(Default)]
pub struct Declaration {
    /// The positions of the moded arguments, in order.
    pub moded: Vec<usize>,
    /// Their modes, as `tabling.pl` wants them.
    pub modes: Option<Stored>,
}

/// The tables of one predicate.
#[derive(Default)]
struct Calls {
    declaration: Declaration,
    /// A leaf's value is its table.
    trie: Trie,
    /// How many leaves have a table, and how many have lost one.
    live: usize,
    dead: usize,
}

#[derive(Default)]
pub struct Tables {
    calls: HashMap<PredId, Calls>,
    tables: Vec<Option<Table>>,
    free: Vec<TableId>,
    /// Abolished, and not freed yet.
    retired: Vec<TableId>,
    newly_retired_bytes: usize,
    completion: Completion,
    variant: Variant,
    bytes: usize,
    /// What `bytes` was when the memory limit last allowed it.
    pub granted_bytes: usize,
}

impl Tables {
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    #[inline]
    pub fn get(&self, id: TableId) -> Option<&Table> {
        self.tables.get(id)?.as_ref()
    }

    /// Changes a table, and keeps the count of bytes right.
    #[inline(always)]
    fn change<T>(
        &mut self,
        id: TableId,
        change: impl FnOnce(&mut Table, &Variant) -> T,
    ) -> Option<T> {
        let table = self.tables.get_mut(id)?.as_mut()?;
        let result = change(table, &self.variant);
        table.recount(&mut self.bytes);
        Some(result)
    }

    /// The predicate must have no complete tables.
    pub fn declare(&mut self, predicate: PredId, declaration: Declaration) {
        self.calls_of(predicate).declaration = declaration;
    }

    fn calls_of(&mut self, predicate: PredId) -> &mut Calls {
        self.calls.entry(predicate).or_insert_with(|| {
            let calls = Calls::default();
            self.bytes += calls.trie.bytes();
            calls
        })
    }

    pub fn declaration(&mut self, predicate: PredId) -> &Declaration {
        &self.calls_of(predicate).declaration
    }

    /// The table for a call, if there is one. Afterwards [`variables`](Self::variables) gives the call's.
    pub fn find(
        &mut self,
        predicate: PredId,
        heap: &Heap,
        args: &[Cell],
    ) -> Result<Result<TableId, Vacancy>, Unfit> {
        let Some(calls) = self.calls.get_mut(&predicate) else {
            unreachable!("a tabled predicate has been declared");
        };
        let moded = &calls.declaration.moded;
        let keys = args
            .iter()
            .enumerate()
            .filter(|(at, _)| !moded.contains(at));
        (self.variant).read(heap, keys.map(|(_, &arg)| arg), heap.allowance / 4)?;
        self.bytes -= calls.trie.bytes();
        let leaf = calls.trie.insert(&self.variant.tokens);
        self.bytes += calls.trie.bytes();
        Ok(calls.trie.value(leaf).ok_or(Vacancy(predicate, leaf)))
    }

    pub fn variables(&mut self) -> &mut Vec<Cell> {
        &mut self.variant.variables
    }

    /// Makes an empty table for the call that `find` has just read, and begins its evaluation at a height of the choice stack.
    pub fn begin(
        &mut self,
        Vacancy(predicate, leaf): Vacancy,
        key_width: usize,
        height: usize,
        generation: u64,
    ) -> TableId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.tables.push(None);
            self.tables.len() - 1
        });
        let position = self.completion.begin(id, height, generation);
        let table = self.tables[id].insert(Table::new(predicate, leaf, position, key_width));
        table.first_token = self.variant.tokens.first().copied();
        table.recount(&mut self.bytes);
        let calls = self.calls_of(predicate);
        calls.trie.set_value(leaf, Some(id));
        calls.live += 1;
        id
    }

    /// Reads the key of an answer for an incomplete table. False if the two do not go together.
    #[inline]
    fn read_key(&mut self, id: TableId, heap: &Heap, answer: Cell) -> Result<bool, Unfit> {
        let args = heap.compound(answer).map_or(&[][..], |(_, args)| args);
        let table = self
            .get(id)
            .filter(|it| matches!(it.status, Status::Incomplete(_)));
        let Some(key) = table.and_then(|table| args.get(..table.key_width)) else {
            return Ok(false);
        };
        (self.variant).read(heap, key.iter().copied(), heap.allowance / 4)?;
        Ok(true)
    }

    /// The common case of [`add_answer`](Self::add_answer), for a table without modes.
    /// Returns false if the answer is of another kind, and the caller must then use `add_answer`.
    #[inline(always)]
    pub fn add_flat_answer(&mut self, id: TableId, heap: &Heap, answer: Cell) -> bool {
        let (Some(Some(table)), Some((_, key))) = (self.tables.get_mut(id), heap.compound(answer))
        else {
            return false;
        };
        if !matches!(table.status, Status::Incomplete(_)) || key.len() != table.key_width {
            return false;
        }
        let outcome = table.add_flat(heap, key);
        if outcome == Some(true) {
            table.recount(&mut self.bytes);
            self.completion.wake(&mut table.idle);
        }
        outcome.is_some()
    }

    /// Adds an answer unless the table has a variant of it, and queues the consumers that wait for one.
    pub fn add_answer(
        &mut self,
        id: TableId,
        heap: &Heap,
        answer: Cell,
        is_moded: bool,
    ) -> Result<(), Unfit> {
        if !self.read_key(id, heap, answer)? {
            return Ok(());
        }
        let moded = is_moded.then(|| heap.store(answer));
        let is_new = self.change(id, |table, variant| table.add(&variant.tokens, moded));
        if let (Some(true), Some(table)) = (is_new, &mut self.tables[id]) {
            self.completion.wake(&mut table.idle);
        }
        Ok(())
    }

    /// A copy of the moded answer that has the same key as this one.
    pub fn rival_answer(
        &mut self,
        id: TableId,
        heap: &mut Heap,
        answer: Cell,
    ) -> Result<Option<Cell>, Unfit> {
        if !self.read_key(id, heap, answer)? {
            return Ok(None);
        }
        let rival = self.change(id, |table, variant| {
            let leaf = table.keys.insert(&variant.tokens);
            Some(heap.load(table.moded.get(table.keys.value(leaf)?)?.as_ref()?))
        });
        Ok(rival.flatten())
    }

    /// Unifies the answer at a position that `answer_from` gave.
    #[inline(always)]
    pub fn unify_answer(
        &mut self,
        id: TableId,
        position: usize,
        heap: &mut Heap,
        answer: Cell,
    ) -> bool {
        let is_flat = |table: &&Table| table.is_flat && answer.tag() == Tag::Struct;
        let Some(table) = self.get(id).filter(is_flat) else {
            return self.unify_any_answer(id, position, heap, answer);
        };
        let mut place = answer.address() + heap.cell(answer.address()).as_functor().arity();
        for constant in table.keys.backwards(table.found[position]) {
            if place == answer.address() || !heap.unify(heap.cell(place), constant) {
                return false;
            }
            place -= 1;
        }
        true
    }

    #[inline(never)]
    fn unify_any_answer(
        &mut self,
        id: TableId,
        position: usize,
        heap: &mut Heap,
        answer: Cell,
    ) -> bool {
        let Some(table) = &self.tables[id] else {
            return false;
        };
        if let Some(Some(whole)) = table.moded.get(position) {
            let whole = heap.load(whole);
            return heap.unify(answer, whole);
        }
        (self.variant).build(heap, table.keys.backwards(table.found[position]));
        let values = self.variant.terms.iter().rev();
        let arity = heap.compound(answer).map_or(0, |(_, args)| args.len());
        (0..arity)
            .zip(values)
            .all(|(at, &value)| heap.unify(heap.arg(answer, at), value))
    }

    /// The tables that calls can find.
    pub fn ids(&self) -> impl Iterator<Item = TableId> {
        (0..self.tables.len()).filter(|&id| {
            self.get(id)
                .is_some_and(|it| it.status != Status::Abolished)
        })
    }

    /// The tables of a predicate whose calls may unify with these arguments, judging by the first that is not moded.
    pub fn candidates(&self, predicate: PredId, heap: &Heap, args: &[Cell]) -> Vec<TableId> {
        let Some(calls) = self.calls.get(&predicate) else {
            return Vec::new();
        };
        let first = (0..args.len()).find(|at| !calls.declaration.moded.contains(at));
        let key = first.and_then(|at| Key::of(heap, args[at]));
        let wanted = key.map(|key| key.0).filter(|token| !token.is_pointer());
        let may_match = |table: &Table| {
            let tokens = wanted.zip(table.first_token);
            table.predicate == predicate
                && tokens.is_none_or(|(wanted, own)| own == wanted || own.is_var())
        };
        self.ids()
            .filter(|&id| self.get(id).is_some_and(may_match))
            .collect()
    }

    /// The arguments of a table's call, with new variables for the moded ones.
    pub fn call_of(&mut self, id: TableId, heap: &mut Heap) -> Vec<Cell> {
        let Some(table) = &self.tables[id] else {
            return Vec::new();
        };
        let calls = &self.calls[&table.predicate];
        self.variant.build(heap, calls.trie.backwards(table.call));
        let mut args: Vec<_> = self.variant.terms.iter().rev().copied().collect();
        for &at in &calls.declaration.moded {
            args.insert(at.min(args.len()), heap.var());
        }
        args
    }

    /// Makes the next call compute a table again. An incomplete one is abolished when it completes.
    pub fn abolish(&mut self, id: TableId) {
        let Some(Some(table)) = self.tables.get_mut(id) else {
            return;
        };
        match table.status {
            Status::Incomplete(_) => table.is_doomed = true,
            Status::Complete => self.retire(id),
            Status::Abolished => {}
        }
    }

    fn retire(&mut self, id: TableId) {
        let Some(table) = &mut self.tables[id] else {
            return;
        };
        table.status = Status::Abolished;
        self.newly_retired_bytes += table.counted_bytes;
        self.retired.push(id);
        let (predicate, leaf) = (table.predicate, table.call);
        let calls = self.calls_of(predicate);
        calls.trie.set_value(leaf, None);
        (calls.live, calls.dead) = (calls.live - 1, calls.dead + 1);
    }

    /// The size of the tables abolished since the last sweep.
    pub fn newly_retired_bytes(&self) -> usize {
        self.newly_retired_bytes
    }

    /// Frees the abolished tables that are not in use.
    pub fn sweep(&mut self, is_in_use: impl Fn(TableId) -> bool) {
        self.newly_retired_bytes = 0;
        let mut touched = Vec::new();
        for id in self.retired.extract_if(.., |&mut id| !is_in_use(id)) {
            if let Some(table) = self.tables[id].take() {
                self.bytes -= table.counted_bytes;
                self.free.push(id);
                touched.push(table.predicate);
            }
        }
        if self.free.len() == self.tables.len() {
            (self.tables, self.free, self.variant) = Default::default();
        }
        touched.dedup();
        touched.into_iter().for_each(|it| self.prune_calls(it));
    }

    /// A trie never drops a node, so a trie of calls is rebuilt once most of its tables have gone.
    fn prune_calls(&mut self, predicate: PredId) {
        let Some(calls) = self.calls.get_mut(&predicate) else {
            return;
        };
        if calls.dead == 0 || calls.live > 0 && calls.dead <= self.tables.len() / 2 {
            return;
        }
        let old = std::mem::take(&mut calls.trie);
        let tables = self
            .tables
            .iter_mut()
            .enumerate()
            .filter(|_| calls.live > 0);
        for (id, table) in tables.filter_map(|(id, table)| Some((id, table.as_mut()?))) {
            if table.predicate == predicate && table.status != Status::Abolished {
                let mut tokens: Vec<_> = old.backwards(table.call).collect();
                tokens.reverse();
                table.call = calls.trie.insert(&tokens);
                calls.trie.set_value(table.call, Some(id));
            }
        }
        calls.dead = 0;
        self.bytes = self.bytes + calls.trie.bytes() - old.bytes();
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        for calls in self.calls.values() {
            calls.trie.mark_atoms(marks);
            (calls.declaration.modes.iter()).for_each(|modes| marks.block(modes.cells()));
        }
        (self.tables.iter().flatten()).for_each(|table| table.mark_atoms(marks));
        self.completion.mark_atoms(marks);
    }
}

/// The place of a call that has no table yet.
pub struct Vacancy(PredId, trie::Leaf);
