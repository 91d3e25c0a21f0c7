//! The clauses of one predicate, under the logical update view.
//!
//! There are two ways to select among them. A cursor over hash indexes is always
//! right and costs little to keep up. Once the clauses have stopped changing for long
//! enough to pay for it, calls get a compiled [`Selection`] instead.

use super::index::{Index, Ordered};
use super::selection::Selection;
use super::{Clause, Key, Path};
use crate::settings::Indexing;
use crate::term::{Cell, Terms};
use std::rc::Rc;

/// Few enough clauses to look at each in turn.
const FEW: usize = 8;
const LARGE: usize = 10_000;

/// A walk over the clauses that may match one call.
#[derive(Clone, Copy)]
pub struct Cursor {
    generation: u64,
    /// The ordinal to go on from.
    next: i64,
    /// An index and the call's key in it.
    bucket: Option<(usize, Key)>,
}

#[derive(Default)]
pub struct Clauses {
    /// With the erased clauses that a cursor may still reach.
    all: Ordered,
    erased: Vec<Rc<Clause>>,
    indexes: Vec<Index>,
    /// The cursors that choice points hold, each with its choice point's position, oldest first.
    /// A cut does not say so here: the machine drops stale ones before each use.
    pub suspended: Vec<(usize, Cursor)>,
    pub(super) selection: Option<Box<Selection>>,
    /// Cursor steps still to take before a selection is worth compiling.
    steps_to_wait: usize,
    has_been_compiled: bool,
    has_been_scanned: bool,
    /// The generation of the oldest clause that waits to be compiled.
    uncompiled_from: Option<i64>,
}

impl Clauses {
    pub fn len(&self) -> usize {
        self.all.len() - self.erased.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.all.values().filter(|clause| !clause.is_erased())
    }

    pub fn get(&self, ordinal: i64) -> Option<&Rc<Clause>> {
        self.all.get(&ordinal).filter(|clause| !clause.is_erased())
    }

    pub fn selection(&self) -> Option<&Selection> {
        self.selection.as_deref()
    }

    pub(super) fn take_selection(&mut self) -> Option<Box<Selection>> {
        // The first selection is free; each later one must be earned by as much work as it takes.
        self.steps_to_wait = if self.has_been_compiled {
            self.len() / 2 + FEW
        } else {
            0
        };
        self.selection.take()
    }

    /// Counts a call through a cursor, and tells whether to compile a selection now.
    pub fn is_worth_compiling(&mut self, terms: &Terms, args: &[Cell]) -> bool {
        // One pass over a large table needs no code, which would be a tenth of the table's size.
        if self.len() > LARGE
            && args.iter().all(|&arg| terms.deref(arg).is_var())
            && !std::mem::replace(&mut self.has_been_scanned, true)
        {
            return false;
        }
        self.has_been_compiled |= self.steps_to_wait == 0;
        self.steps_to_wait == 0 && self.selection.is_none()
    }

    /// The clauses added since the last call of this, from the first that needs code.
    #[inline]
    pub fn take_uncompiled(&mut self) -> Option<Vec<Rc<Clause>>> {
        let from = self.uncompiled_from.take()?;
        let added = self.all.range(..=-from).chain(self.all.range(from..));
        let clauses = added.map(|(_, clause)| clause);
        Some(clauses.filter(|it| !it.is_erased()).cloned().collect())
    }

    pub fn insert(&mut self, clause: Rc<Clause>, needs_code: bool) {
        if needs_code {
            self.uncompiled_from.get_or_insert(clause.ordinal.abs());
        }
        self.indexes
            .iter_mut()
            .for_each(|index| index.insert(&clause));
        self.all.insert(clause.ordinal, clause);
    }

    /// Hides a clause from later calls, and tells whether a cursor still needs it.
    pub fn erase(&mut self, clause: &Rc<Clause>, generation: u64) -> bool {
        clause.erase(generation);
        let needed = self.is_needed(clause);
        if needed {
            self.erased.push(clause.clone());
        } else {
            self.remove(clause);
        }
        needed
    }

    fn is_needed(&self, clause: &Clause) -> bool {
        let began_after =
            |&&(_, cursor): &&(usize, Cursor)| cursor.generation >= clause.ordinal.unsigned_abs();
        let mut cursors = self.suspended.iter().rev().take_while(began_after);
        // Among many cursors, assume that one needs it.
        cursors.by_ref().take(FEW).any(|(_, cursor)| {
            cursor.next <= clause.ordinal && clause.is_visible(cursor.generation)
        }) || cursors.next().is_some()
    }

    fn remove(&mut self, clause: &Clause) {
        self.indexes
            .iter_mut()
            .for_each(|index| index.remove(clause));
        self.all.remove(&clause.ordinal);
    }

    pub fn has_erased(&self) -> bool {
        !self.erased.is_empty()
    }

    /// Lets go of the latest erased clauses that no cursor needs, and returns their size.
    #[inline]
    pub fn purge(&mut self) -> usize {
        let mut bytes = 0;
        while let Some(clause) = self
            .erased
            .last()
            .filter(|clause| !self.is_needed(clause))
            .cloned()
        {
            self.erased.pop();
            self.remove(&clause);
            bytes += clause.bytes();
        }
        bytes
    }

    /// Starts a walk, building an index if the call needs one that is missing.
    pub fn cursor(
        &mut self,
        terms: &Terms,
        args: &[Cell],
        indexing: Indexing,
        generation: u64,
    ) -> Cursor {
        let mut cursor = Cursor {
            generation,
            next: i64::MIN,
            bucket: None,
        };
        let mut fewest = self.all.len();
        let arguments = (0..indexed_arguments(indexing, args.len())).map(Path::argument);
        for path in arguments.clone() {
            if fewest <= FEW {
                return cursor;
            }
            self.narrow(&mut cursor, &mut fewest, path, path.key(terms, args));
        }
        for argument in arguments.filter(|_| indexing == Indexing::Auto) {
            for path in argument
                .key(terms, args)
                .into_iter()
                .flat_map(|key| argument.within(key))
            {
                if fewest <= FEW {
                    return cursor;
                }
                self.narrow(&mut cursor, &mut fewest, path, path.key(terms, args));
            }
        }
        cursor
    }

    /// Moves a cursor to the index on `path`, if that leaves fewer than the fewest clauses so far.
    #[inline(always)]
    fn narrow(&mut self, cursor: &mut Cursor, fewest: &mut usize, path: Path, key: Option<Key>) {
        let Some(key) = key else { return };
        let index = self
            .indexes
            .iter()
            .position(|index| index.path == path)
            .unwrap_or_else(|| {
                self.indexes.push(Index::new(path, &self.all));
                self.indexes.len() - 1
            });
        let count = self.indexes[index].count(key);
        if count < *fewest {
            (*fewest, cursor.bucket) = (count, Some((index, key)));
        }
    }

    /// The cursor's next clause, and the cursor to go on with if another may match.
    pub fn advance(
        &mut self,
        cursor: Cursor,
        terms: &Terms,
        args: &[Cell],
        indexing: Indexing,
    ) -> Option<(Rc<Clause>, Option<Cursor>)> {
        fn first_two<'a>(
            candidates: impl Iterator<Item = &'a Rc<Clause>>,
            cursor: Cursor,
            may_match: impl Fn(&Clause) -> bool,
        ) -> Option<(Rc<Clause>, Option<Cursor>)> {
            let mut first = None;
            for clause in candidates {
                if clause.ordinal > cursor.generation as i64 {
                    break;
                }
                if clause.is_visible(cursor.generation) && may_match(clause) {
                    if let Some(first) = first {
                        return Some((
                            first,
                            Some(Cursor {
                                next: clause.ordinal,
                                ..cursor
                            }),
                        ));
                    }
                    first = Some(clause.clone());
                }
            }
            Some((first?, None))
        }
        self.steps_to_wait = self.steps_to_wait.saturating_sub(1);
        let (count, depth) = (
            indexed_arguments(indexing, args.len()),
            u32::from(indexing == Indexing::Auto),
        );
        let may_match = |clause: &Clause| clause.may_match(terms, args, count, depth);
        match cursor.bucket {
            Some((index, key)) if let Some(only) = self.indexes[index].at_most_one(key) => {
                first_two(
                    only.filter(|clause| clause.ordinal >= cursor.next)
                        .into_iter(),
                    cursor,
                    may_match,
                )
            }
            Some((index, key)) => first_two(
                self.indexes[index].candidates(key, cursor.next),
                cursor,
                may_match,
            ),
            None => first_two(
                self.all.range(cursor.next..).map(|(_, clause)| clause),
                cursor,
                may_match,
            ),
        }
    }
}

pub(super) fn indexed_arguments(indexing: Indexing, arity: usize) -> usize {
    arity.min(match indexing {
        Indexing::Off => 0,
        Indexing::First => 1,
        Indexing::Auto => Path::MAX_ARGUMENTS,
    })
}
