//! The clauses of one predicate, under the logical update view.
//!
//! There are two ways to select among them. A cursor over hash indexes is always
//! right and costs little to keep up. Once the clauses have stopped changing for long
//! enough to pay for it, calls get a compiled [`Selection`] instead.

use super::index::{Index, PlainBucket};
use super::ordered::Ordered;
use super::selection::Selection;
use super::shape::Shape;
use super::{ArgumentPath, Clause, Key};
use crate::settings::Indexing;
use crate::term::{Cell, Terms};
use std::rc::Rc;

/// Few enough clauses to look at each in turn.
const FEW: usize = 8;
const LARGE: usize = 10_000;
/// How many candidates are looked at to design an index.
const SAMPLE: usize = 16;
/// Every index slows each assert, so a further combination of arguments replaces the oldest.
const MAX_COMBINATIONS: usize = 8;

/// A walk over the clauses that may match one call.
#[derive(Clone, Copy)]
pub struct Cursor {
    generation: u64,
    /// The ordinal to go on from.
    next: i64,
    /// An index's number, and the call's key in it. If the index goes, the cursor looks at every clause.
    bucket: Option<(u32, Key)>,
}

#[derive(Default)]
pub struct Clauses {
    /// Includes the erased clauses that a cursor may still reach.
    all: Ordered,
    erased: Vec<Rc<Clause>>,
    /// First those on several or nested parts of the head (`Shape::Combination`), newest first; then those on one argument.
    indexes: Vec<Index>,
    combinations: usize,
    indexes_made: u32,
    /// How many clauses cursors have looked at.
    pub(super) visits: usize,
    /// The value of `visits` when a combination was last considered.
    visits_spent: usize,
    /// The cells of the largest clause so far.
    largest: usize,
    /// The cursors that choice points hold, each with its choice point's position, oldest first.
    /// A cut does not update this list, so the machine drops the stale entries before each use.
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
    #[inline]
    pub fn len(&self) -> usize {
        self.all.len() - self.erased.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.all.iter().filter(|clause| !clause.is_erased())
    }

    pub fn last(&self) -> Option<&Rc<Clause>> {
        self.all.iter_backwards().find(|clause| !clause.is_erased())
    }

    pub(super) fn with_erased(&self) -> impl Iterator<Item = &Rc<Clause>> {
        self.all.iter()
    }

    pub fn get(&self, ordinal: i64) -> Option<&Rc<Clause>> {
        self.all.get(ordinal).filter(|clause| !clause.is_erased())
    }

    pub fn selection(&self) -> Option<&Selection> {
        self.selection.as_deref()
    }

    #[inline]
    pub(super) fn take_selection(&mut self) -> Option<Box<Selection>> {
        // The first selection is compiled at once. After a change, the next waits until cursors have done
        // about as much work as compiling it takes, so that alternating asserts and calls stay linear.
        self.steps_to_wait = if self.has_been_compiled {
            self.len() / 2 + FEW
        } else {
            0
        };
        self.selection.take()
    }

    /// Counts a call through a cursor, and tells whether to compile a selection now.
    pub fn is_worth_compiling(&mut self, terms: &Terms, args: &[Cell]) -> bool {
        // The first full scan of a large table uses a cursor. Its chain would add a tenth to the table's size.
        if self.len() > LARGE
            && args.iter().all(|&arg| terms.deref(arg).is_var())
            && !std::mem::replace(&mut self.has_been_scanned, true)
        {
            return false;
        }
        self.has_been_compiled |= self.steps_to_wait == 0;
        self.steps_to_wait == 0 && self.selection.is_none()
    }

    /// Takes the batch to compile: every clause added since the oldest one that still needs code.
    #[inline]
    pub fn take_uncompiled(&mut self) -> Option<Vec<Rc<Clause>>> {
        let from = self.uncompiled_from.take()?;
        let in_front = self.all.iter().take_while(|it| it.ordinal <= -from);
        let clauses = in_front.chain(self.all.iter_from(from));
        Some(clauses.filter(|it| !it.is_erased()).cloned().collect())
    }

    pub fn awaits_compiler(&self, clause: &Clause) -> bool {
        (self.uncompiled_from).is_some_and(|from| clause.ordinal.abs() >= from)
    }

    pub fn insert(&mut self, clause: Rc<Clause>, needs_code: bool) {
        if needs_code {
            self.uncompiled_from.get_or_insert(clause.ordinal.abs());
        }
        self.largest = self.largest.max(clause.source.cells().len());
        self.indexes
            .iter_mut()
            .for_each(|index| index.insert(&clause));
        self.all.insert(clause);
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
        // Only a few cursors are examined. If there are more, the clause is kept to be safe.
        cursors.by_ref().take(FEW).any(|(_, cursor)| {
            cursor.next <= clause.ordinal && clause.is_visible(cursor.generation)
        }) || cursors.next().is_some()
    }

    fn remove(&mut self, clause: &Clause) {
        self.indexes
            .iter_mut()
            .for_each(|index| index.remove(clause));
        self.all.remove(clause.ordinal);
    }

    #[inline]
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
    #[inline(always)]
    pub fn cursor(
        &mut self,
        terms: &Terms,
        args: &[Cell],
        indexing: Indexing,
        generation: u64,
    ) -> Cursor {
        let mut best = (self.all.len(), None);
        if best.0 > FEW {
            self.find_best_bucket(&mut best, terms, args, indexing);
        }
        Cursor {
            generation,
            next: i64::MIN,
            bucket: best.1,
        }
    }

    #[inline(always)]
    fn find_best_bucket(
        &mut self,
        best: &mut (usize, Option<(u32, Key)>),
        terms: &Terms,
        args: &[Cell],
        indexing: Indexing,
    ) {
        let mut combinations = 0..self.combinations;
        while best.0 > FEW
            && let Some(position) = combinations.next()
        {
            self.indexes[position].narrow(best, terms, args);
        }
        for argument in 0..indexed_arguments(indexing, args.len()) {
            if best.0 <= FEW {
                break;
            }
            if !terms.deref(args[argument]).is_var() {
                self.index_on(argument).narrow(best, terms, args);
            }
        }
    }

    #[inline]
    fn index_on(&mut self, argument: usize) -> &Index {
        let is_wanted =
            |index: &Index| matches!(index.shape, Shape::Argument(own) if own == argument);
        match self.indexes.iter().position(is_wanted) {
            Some(position) => &self.indexes[position],
            None => self.add_index(self.indexes.len(), Shape::Argument(argument)),
        }
    }

    #[cold]
    fn add_index(&mut self, position: usize, shape: Shape) -> &Index {
        self.indexes_made = self.indexes_made.wrapping_add(1);
        let index = Index::new(self.indexes_made, shape, &self.all);
        self.indexes.insert_mut(position, index)
    }

    /// Builds an index on all that the call has bound, if that would rule out half of its candidates.
    #[inline(never)]
    fn combine_arguments(
        &mut self,
        bucket: Option<(u32, Key)>,
        terms: &Terms,
        args: &[Cell],
    ) -> Option<&Index> {
        let count =
            (self.find_bucket(bucket)).map_or(self.all.len(), |(index, key)| index.count(key));
        if count <= FEW || args.iter().all(|&arg| terms.deref(arg).is_var()) {
            return None;
        }
        self.visits_spent = self.visits;
        let candidates: Box<dyn Iterator<Item = &Rc<Clause>>> = match self.find_bucket(bucket) {
            Some((index, key)) => Box::new(index.candidates(key, i64::MIN)),
            None => Box::new(self.all.iter()),
        };
        let sample = candidates.step_by(count.div_ceil(SAMPLE));
        let sample: Vec<_> = sample.map(|it| (&*it.source, it.head_args())).collect();
        let shape = Shape::common_to((terms, args), &sample, self.largest.next_power_of_two());
        let key = shape.key(terms, args)?;
        let keys = sample
            .iter()
            .filter_map(|&(terms, args)| shape.key(terms, args));
        let ruled_out = keys.filter(|&other| other != key).count();
        if 2 * ruled_out < sample.len() || self.indexes.iter().any(|index| index.shape == shape) {
            return None;
        }
        if self.combinations == MAX_COMBINATIONS {
            self.indexes.remove(MAX_COMBINATIONS - 1);
        } else {
            self.combinations += 1;
        }
        Some(self.add_index(0, shape))
    }

    #[inline]
    fn find_bucket(&self, bucket: Option<(u32, Key)>) -> Option<(&Index, Key)> {
        let (number, key) = bucket?;
        Some((self.indexes.iter().find(|it| it.number == number)?, key))
    }

    /// The cursor's next clause, and the cursor to go on with if another may match.
    #[inline(always)]
    pub fn advance(
        &mut self,
        cursor: Cursor,
        terms: &Terms,
        args: &[Cell],
        indexing: Indexing,
    ) -> Option<(Rc<Clause>, Option<Cursor>)> {
        self.steps_to_wait = self.steps_to_wait.saturating_sub(1);
        let mut lookahead = Lookahead {
            cursor,
            terms,
            args: &args[..indexed_arguments(indexing, args.len())],
            looks_inside: indexing == Indexing::Auto,
            visits: 0,
        };
        let (first, second) = match self.find_bucket(cursor.bucket) {
            None => lookahead.first_two(self.all.iter_from(cursor.next)),
            Some((index, key)) => match index.plain_bucket(key) {
                PlainBucket::One(only) => {
                    lookahead.first_two(Some(only).filter(|it| it.ordinal >= cursor.next))
                }
                PlainBucket::Many(clauses) => lookahead.first_two(clauses.iter_from(cursor.next)),
                PlainBucket::NeedsMerge => lookahead.first_two(index.candidates(key, cursor.next)),
            },
        };
        let step = first.map(|first| (first.clone(), second.map(|next| Cursor { next, ..cursor })));
        let visits = lookahead.visits;
        self.visits += visits;
        // Building an index takes a pass over all the clauses, so it waits until cursors have done
        // comparable work. It is designed for a call that is doing that work, and serves the next.
        if (visits > FEW || cursor.next != i64::MIN)
            && self.visits - self.visits_spent > self.all.len() / 2
            && indexing == Indexing::Auto
        {
            self.combine_arguments(cursor.bucket, terms, args);
        }
        step
    }
}

/// One step of a cursor, which looks a clause ahead so that the last candidate leaves no choice point.
struct Lookahead<'a> {
    cursor: Cursor,
    terms: &'a Terms,
    args: &'a [Cell],
    looks_inside: bool,
    visits: usize,
}

impl Lookahead<'_> {
    /// The first candidate that may match, and the ordinal of the second.
    #[inline(always)]
    fn first_two<'c>(
        &mut self,
        candidates: impl IntoIterator<Item = &'c Rc<Clause>>,
    ) -> (Option<&'c Rc<Clause>>, Option<i64>) {
        let (
            Cursor {
                generation, next, ..
            },
            mut first,
        ) = (self.cursor, None);
        for clause in candidates {
            if clause.ordinal > generation as i64 {
                break;
            }
            if !clause.is_visible(generation) {
                continue;
            }
            self.visits += 1;
            // The step before this one stopped at `next` because it may match.
            if clause.ordinal == next || clause.may_match(self.terms, self.args, self.looks_inside)
            {
                if first.is_some() {
                    return (first, Some(clause.ordinal));
                }
                first = Some(clause);
            }
        }
        (first, None)
    }
}

#[inline]
pub(super) fn indexed_arguments(indexing: Indexing, arity: usize) -> usize {
    arity.min(match indexing {
        Indexing::Off => 0,
        Indexing::First => 1,
        Indexing::Auto => ArgumentPath::MAX_ARGUMENTS,
    })
}
