//! When a table is complete: SLG resolution with local scheduling.
//!
//! The first call of a variant begins an *evaluation*, which runs the predicate's clauses to exhaustion.
//! A call that meets an incomplete table is suspended as a *consumer*, and is later resumed with each
//! of that table's answers.
//!
//! Incomplete tables stand on a stack, oldest first. If nothing in an evaluation has consumed from a table
//! older than its own, it is a *leader*: it resumes consumers until no answer is new, and then every
//! table from its own up is complete. Otherwise it hands its work to the evaluation that called it.
//! This is the path-based algorithm for strongly connected components.

use super::table::Sources;
use super::{Status, TableId, Tables};
use crate::program::PredId;
use crate::term::{AtomMarks, Stored};
use std::collections::VecDeque;
use std::rc::Rc;

/// An index into `Completion::consumers`.
pub type ConsumerId = usize;

#[derive(Default)]
pub(super) struct Completion {
    incomplete: Vec<TableId>,
    /// Oldest first.
    consumers: Vec<Consumer>,
    /// Outermost first.
    evaluations: Vec<Evaluation>,
}

/// Invariant: a consumer is either running, or in an evaluation's queue, or in its table's idle list.
struct Consumer {
    table: TableId,
    /// The position of the first answer that it has not seen.
    next: usize,
    /// The term that takes an answer, and the frames to go on with.
    suspension: Stored,
}

struct Evaluation {
    /// The position of its own table on the completion stack.
    position: usize,
    /// The position of the oldest table that it has consumed from, or its own.
    oldest: usize,
    first_consumer: ConsumerId,
    /// The consumers with answers to see. First in, first out, so that a moded table improves breadth first.
    queue: VecDeque<ConsumerId>,
    /// The height of the choice stack when it began.
    height: usize,
    sources: Sources,
}

impl Completion {
    /// Returns the table's position.
    pub fn begin(&mut self, table: TableId, height: usize, generation: u64) -> usize {
        let position = self.incomplete.len();
        self.incomplete.push(table);
        self.evaluations.push(Evaluation {
            position,
            oldest: position,
            first_consumer: self.consumers.len(),
            queue: VecDeque::new(),
            height,
            sources: Sources {
                predicates: Vec::new(),
                generation,
            },
        });
        position
    }

    #[inline]
    pub fn wake(&mut self, idle: &mut Vec<ConsumerId>) {
        if !idle.is_empty()
            && let Some(evaluation) = self.evaluations.last_mut()
        {
            evaluation.queue.extend(idle.drain(..));
        }
    }

    pub fn mark_atoms(&self, marks: &mut AtomMarks) {
        (self.consumers.iter()).for_each(|it| marks.block(it.suspension.cells()));
    }
}

impl Tables {
    /// Notes that the tables being evaluated depend on an incremental predicate.
    pub fn note_source(&mut self, predicate: PredId) {
        if let Some(Evaluation { sources, .. }) = self.completion.evaluations.last_mut()
            && !sources.predicates.contains(&predicate)
        {
            sources.predicates.push(predicate);
        }
    }

    /// Adds a consumer of an incomplete table.
    pub fn suspend(&mut self, table: TableId, suspension: Stored) {
        let status = self.get(table).map(|table| table.status);
        let Completion {
            evaluations,
            consumers,
            ..
        } = &mut self.completion;
        if let (Some(Status::Incomplete(position)), Some(evaluation)) =
            (status, evaluations.last_mut())
        {
            evaluation.oldest = evaluation.oldest.min(position);
            evaluation.queue.push_back(consumers.len());
            self.bytes += size_of::<Consumer>() + suspension.bytes();
            consumers.push(Consumer {
                table,
                next: 0,
                suspension,
            });
        }
    }

    /// The next consumer that has answers to see, if the innermost evaluation is a leader.
    pub fn next_consumer(&mut self) -> Option<(ConsumerId, &Stored)> {
        loop {
            let evaluation = self.completion.evaluations.last_mut()?;
            if evaluation.oldest < evaluation.position {
                return None;
            }
            let id = evaluation.queue.pop_front()?;
            if self.unseen_answer(id).is_some() {
                return Some((id, &self.completion.consumers[id].suspension));
            }
        }
    }

    /// The next answer for a running consumer. If there is none, the consumer becomes idle.
    #[inline]
    fn unseen_answer(&mut self, id: ConsumerId) -> Option<(TableId, usize)> {
        let consumer = self.completion.consumers.get(id)?;
        let table = self.tables[consumer.table].as_mut()?;
        let position = table.answer_from(consumer.next);
        if position.is_none() {
            table.idle.push(id);
        }
        Some((consumer.table, position?))
    }

    /// As `unseen_answer`, and counts the answer as seen.
    #[inline]
    pub fn take_answer(&mut self, id: ConsumerId) -> Option<(TableId, usize)> {
        let (table, position) = self.unseen_answer(id)?;
        self.completion.consumers[id].next = position + 1;
        let unseen = &mut self.tables[table].as_mut()?.unseen;
        *unseen = (position + 1).max(*unseen);
        Some((table, position))
    }

    /// Ends the innermost evaluation: completes its tables if it is a leader, and otherwise merges it into its caller.
    pub fn finish(&mut self, is_incremental: impl Fn(PredId) -> bool) {
        let Some(mut evaluation) = self.completion.evaluations.pop() else {
            return;
        };
        if evaluation.oldest < evaluation.position
            && let Some(caller) = self.completion.evaluations.last_mut()
        {
            caller.oldest = caller.oldest.min(evaluation.oldest);
            // Moving the shorter queue keeps a long chain of merges from being quadratic.
            if caller.queue.len() < evaluation.queue.len() {
                std::mem::swap(&mut caller.queue, &mut evaluation.queue);
            }
            caller.queue.append(&mut evaluation.queue);
            return (evaluation.sources.predicates.iter()).for_each(|&it| self.note_source(it));
        }
        self.drop_consumers_from(evaluation.first_consumer);
        let sources = Some(evaluation.sources).filter(|it| !it.predicates.is_empty());
        let sources = sources.map(Rc::new);
        while let Some(id) = self.pop_incomplete(evaluation.position) {
            let is_doomed = self.change(id, |table, _| {
                table.complete();
                table.sources = sources.clone().filter(|_| is_incremental(table.predicate));
                table.is_doomed
            });
            if is_doomed == Some(true) {
                self.retire(id);
            }
        }
    }

    /// Discards the evaluations begun after the choice point at `position` was made, with their tables.
    pub fn abandon_above(&mut self, position: usize) {
        while let Some(evaluation) = (self.completion.evaluations).pop_if(|it| it.height > position)
        {
            // Some of its consumers may be waiting on older tables, which stay.
            let first = evaluation.first_consumer;
            for consumer in &self.completion.consumers[first..] {
                if let Some(table) = &mut self.tables[consumer.table] {
                    table.idle.retain(|&id| id < first);
                }
            }
            self.drop_consumers_from(first);
            while let Some(id) = self.pop_incomplete(evaluation.position) {
                self.retire(id);
            }
        }
    }

    fn pop_incomplete(&mut self, lowest: usize) -> Option<TableId> {
        let incomplete = &mut self.completion.incomplete;
        (incomplete.len() > lowest).then(|| incomplete.pop())?
    }

    fn drop_consumers_from(&mut self, first: ConsumerId) {
        for consumer in self.completion.consumers.drain(first..) {
            self.bytes -= size_of::<Consumer>() + consumer.suspension.bytes();
        }
    }
}
