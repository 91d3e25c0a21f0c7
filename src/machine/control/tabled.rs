//! Calls to tabled predicates.
//!
//! A call passes its answers in the term `ret(Variable..., ModedArgument...)`. If its table is complete,
//! it returns them by backtracking. If there is no table, `'$evaluate'/5` in `tabling.pl` fills one first.
//! If the table is incomplete, the call's frames are captured, up to the `'$produce'/4` that is
//! running the enclosing tabled clause, and it fails; its leader later restores them for each answer.

use super::continuations::{Barrier, Levels};
use super::sites::Role;
use crate::machine::memory::Lasting;
use crate::machine::{Flow, Machine, Outcome};
use crate::program::PredId;
use crate::tabling::{Declaration, Status, TableId, Unfit};
use crate::term::{Atom, BitSet, Cell, Functor, Template, Throw};
use crate::wam::stubs;

/// The first register of a choice point that returns the answers of a complete table. The second is the table.
const RETURNING: Cell = Cell::atom(Atom::EVALUATE);
/// A trie numbers its nodes with 32 bits.
const MAX_BYTES: u64 = 60 << 30;

impl Machine {
    /// Tables a predicate from its next call on, and drops any tables that it has.
    pub fn table(&mut self, id: PredId, declaration: Declaration) -> Result<(), Throw> {
        let is_running = |table| {
            let table = self.tables.get(table);
            table.is_some_and(|it| it.predicate == id && it.status != Status::Complete)
        };
        if self.tables.ids().any(is_running) {
            return Err(Throw::permission(
                "table",
                "incomplete_table",
                self.indicator(id),
            ));
        }
        self.untable(id);
        self.tables.declare(id, declaration);
        self.program[id].is_tabled = true;
        self.program.unlink_users(id);
        Ok(())
    }

    pub fn untable(&mut self, id: PredId) {
        if std::mem::take(&mut self.program[id].is_tabled) {
            self.program.unlink_users(id);
            self.abolish_tables(|predicate| predicate == id);
        }
    }

    pub fn abolish_tables(&mut self, of: impl Fn(PredId) -> bool) {
        let is_chosen = |&id: &TableId| self.tables.get(id).is_some_and(|it| of(it.predicate));
        let chosen: Vec<_> = self.tables.ids().filter(is_chosen).collect();
        chosen.into_iter().for_each(|id| self.tables.abolish(id));
        self.sweep_tables();
    }

    /// Frees the abolished tables that no choice point is reading, once they are large enough to pay for the search.
    #[inline]
    pub fn sweep_tables(&mut self) {
        if self.tables.newly_retired_bytes() <= self.wam.choice_bytes() / 16 {
            return;
        }
        let retries = self.wam.choices.iter();
        let retries = retries.filter(|it| std::ptr::eq(it.alternative, &stubs::RETRY_NATIVE));
        let read = retries.filter_map(|choice| match *self.wam.registers_of(choice) {
            [RETURNING, table, ..] => usize::try_from(table.as_small()?).ok(),
            _ => None,
        });
        let read: BitSet = read.filter(|&id| self.tables.get(id).is_some()).collect();
        self.tables.sweep(|id| read.contains(id));
    }

    fn indicator(&self, id: PredId) -> Template {
        Template::predicate(self.program[id].module, self.program[id].functor)
    }

    /// The `tabled` instruction. The arguments are in the registers.
    pub(in crate::machine) fn enter_tabled(
        &mut self,
        caller: Cell,
        id: PredId,
    ) -> Result<Flow, Throw> {
        self.qualify_arguments(caller, id);
        let outcome = self.call_tabled(id).map_err(|throw| {
            throw.in_context(Template::compound(
                "context",
                [self.indicator(id), Template::Var],
            ))
        });
        self.flow_after(outcome)
    }

    fn call_tabled(&mut self, id: PredId) -> Outcome {
        let (module, functor) = (self.program[id].module, self.program[id].functor);
        let found = loop {
            self.sweep_tables();
            let args = &self.wam.x[..functor.arity()];
            match self.tables.find(id, &self.heap, args) {
                Ok(Ok(table)) if self.is_out_of_date(table) => self.tables.abolish(table),
                Ok(found) => break found,
                Err(unfit) => {
                    let goal = self.heap.structure(functor.name(), args);
                    return Err(unfit.error(self.heap.qualified(module, goal).into()));
                }
            }
        };
        let key_width = self.tables.variables().len();
        let answer = self.answer_term(id, key_width)?;
        let vacancy = match found {
            Ok(table) => return self.answer_from(table, answer),
            Err(vacancy) => vacancy,
        };

        self.claim_for_tables()?;
        // The clauses get fresh variables for the moded arguments, in case the caller's are aliased.
        let declaration = self.tables.declaration(id);
        for &at in &declaration.moded {
            self.wam.x[at] = self.heap.var();
        }
        let modes = declaration.modes.as_ref().map(|it| self.heap.load(it));
        let found = match modes {
            Some(_) => self.answer_term(id, key_width)?,
            None => answer,
        };
        let goal = (self.heap).structure(functor.name(), &self.wam.x[..functor.arity()]);
        let height = self.wam.choices.len();
        let table = (self.tables).begin(vacancy, key_width, height, self.program.generation);
        if self.program[id].is_incremental && self.program[id].is_dynamic {
            self.tables.note_source(id);
        }
        let args = [
            modes.unwrap_or(Cell::NIL),
            goal,
            Cell::count(table),
            found,
            answer,
        ];
        self.wam.x[..args.len()].copy_from_slice(&args);
        let evaluate = self.enter(Atom::SYSTEM, Functor::new(Atom::EVALUATE, args.len()));
        self.natives.redirect = Some(evaluate);
        Ok(true)
    }

    fn is_out_of_date(&self, table: TableId) -> bool {
        let sources = self.tables.get(table).and_then(|it| it.sources.as_deref());
        sources.is_some_and(|sources| {
            let mut predicates = sources.predicates.iter();
            predicates.any(|&id| self.program[id].changed_at > sources.generation)
        })
    }

    /// `ret(Variable..., ModedArgument...)` for the call that `Tables::find` has just read.
    fn answer_term(&mut self, id: PredId, key_width: usize) -> Result<Cell, Throw> {
        let mut parts = std::mem::take(self.tables.variables());
        parts.truncate(key_width);
        for &at in &self.tables.declaration(id).moded {
            let argument = self.heap.deref(self.wam.x[at]);
            if !argument.is_var() {
                return Err(Throw::uninstantiation(argument));
            }
            parts.push(argument);
        }
        let answer = self.heap.structure(Atom::ANSWER, &parts);
        *self.tables.variables() = parts;
        Ok(answer)
    }

    fn claim_for_tables(&mut self) -> Result<(), Throw> {
        if self.tables.bytes() as u64 > MAX_BYTES {
            return Err(Throw::out_of_memory());
        }
        self.claim_lasting(Lasting::Clause, 0)?;
        self.tables.granted_bytes = self.tables.bytes();
        Ok(())
    }

    /// Ends the running built-in by running the clauses of a table's predicate, without consulting its tables.
    pub fn run_tabled_clauses(&mut self, table: TableId, goal: Cell) -> Outcome {
        let predicate = self.tables.get(table).map(|it| &self.program[it.predicate]);
        let Some((predicate, (functor, args))) = predicate.zip(self.heap.callable(goal)) else {
            return Ok(false);
        };
        if functor != predicate.functor {
            return Ok(false);
        }
        self.wam.x[..args.len()].copy_from_slice(args);
        self.wam.p = predicate.link.body.get();
        self.natives.redirect = Some(Flow::CONTINUE);
        Ok(true)
    }

    /// Adds an answer to an incomplete table.
    #[inline(always)]
    pub fn add_answer(
        &mut self,
        table: TableId,
        answer: Cell,
        is_moded: bool,
    ) -> Result<(), Throw> {
        self.mark_table(table);
        if is_moded || !self.tables.add_flat_answer(table, &self.heap, answer) {
            let outcome = self.tables.add_answer(table, &self.heap, answer, is_moded);
            outcome.map_err(|unfit| self.unfit_answer(table, unfit, answer))?;
        }
        if self.tables.bytes() == self.tables.granted_bytes {
            return Ok(());
        }
        self.claim_for_tables()
            .map_err(|throw| self.blame_table(table, throw))
    }

    /// The table's answer with the same key as this one.
    pub fn rival_answer(&mut self, table: TableId, answer: Cell) -> Result<Option<Cell>, Throw> {
        self.mark_table(table);
        let outcome = self.tables.rival_answer(table, &mut self.heap, answer);
        outcome.map_err(|unfit| self.unfit_answer(table, unfit, answer))
    }

    #[cold]
    fn unfit_answer(&self, table: TableId, unfit: Unfit, answer: Cell) -> Throw {
        self.blame_table(table, unfit.error(answer.into()))
    }

    #[cold]
    fn blame_table(&self, table: TableId, throw: Throw) -> Throw {
        let culprit = self
            .tables
            .get(table)
            .map(|it| self.indicator(it.predicate));
        let context = [culprit.unwrap_or(Template::Var), Template::Var];
        throw.in_context(Template::compound("context", context))
    }

    /// Resumes the consumers of the innermost evaluation by backtracking, and fails when none has an
    /// answer to see. Each resumption ends in failure too, in its `'$produce'/4`.
    pub fn resume_consumers(&mut self) -> Outcome {
        let Some((consumer, suspension)) = self.tables.next_consumer() else {
            return Ok(false);
        };
        // The choice point comes first, so that backtracking frees the copy.
        let resumption = self
            .natives
            .resumption(Machine::resume_consumers as *const ());
        (self.wam).push_choice(&mut self.heap, &stubs::RETRY_NATIVE, &resumption);
        let suspension = self.heap.load(suspension);
        let [answer, mut frames, has_catches] = [0, 1, 2].map(|at| self.heap.arg(suspension, at));
        // One copy of the frames serves every answer, unless a catch's choice point must be pushed for each.
        if has_catches == Cell::FALSE {
            self.restore_frames_with(std::mem::replace(&mut frames, Cell::NIL), Levels::Above(1))?;
        }
        self.wam.x[..3].copy_from_slice(&[Cell::count(consumer), answer, frames]);
        self.feed_consumer()
    }

    fn feed_consumer(&mut self) -> Outcome {
        let state @ [consumer, answer, frames] = self.args();
        let Some((table, position)) = self.tables.take_answer(consumer.address()) else {
            return Ok(false);
        };
        self.mark_table(table);
        self.push_retry(Machine::feed_consumer, &state);
        if !(self.tables).unify_answer(table, position, &mut self.heap, answer) {
            return Ok(false);
        }
        if frames != Cell::NIL {
            self.restore_frames(frames)?;
        }
        Ok(true)
    }

    /// Ends the evaluation that a call began, and goes on with that call.
    pub fn finish_evaluation(&mut self, table: TableId, answer: Cell) -> Outcome {
        self.mark_table(table);
        (self.tables).finish(|id| self.program[id].is_incremental);
        self.answer_from(table, answer)
    }

    fn answer_from(&mut self, id: TableId, answer: Cell) -> Outcome {
        let Some(table) = self.tables.get(id) else {
            return Ok(false);
        };
        if let Status::Incomplete(_) = table.status {
            return self
                .suspend(id, answer)
                .map_err(|throw| self.blame_table(id, throw));
        }
        if let Some(sources) = table.sources.clone() {
            (sources.predicates.iter()).for_each(|&it| self.tables.note_source(it));
        }
        Ok(self.return_answer(id, 0, answer))
    }

    #[inline(always)]
    fn return_answer(&mut self, id: TableId, position: usize, answer: Cell) -> bool {
        fn retry(m: &mut Machine) -> Outcome {
            let [_, table, position, answer] = m.args();
            m.mark_table(table.address());
            Ok(m.return_answer(table.address(), position.address(), answer))
        }
        let has_answer = |at| {
            self.tables
                .get(id)
                .is_some_and(|it| it.answer_from(at).is_some())
        };
        if !has_answer(position) {
            return false;
        }
        if has_answer(position + 1) {
            self.push_retry(
                retry,
                &[
                    RETURNING,
                    Cell::count(id),
                    Cell::count(position + 1),
                    answer,
                ],
            );
        }
        (self.tables).unify_answer(id, position, &mut self.heap, answer)
    }

    fn suspend(&mut self, table: TableId, answer: Cell) -> Outcome {
        let reason = match self.frames_up_to(|_, _, site| site.role == Role::Producer)? {
            Ok(segment) => {
                let frames = self.capture(&segment);
                let has_catches = Cell::boolean(segment.iter().any(|it| !it.1.catches.is_empty()));
                let suspension = self
                    .heap
                    .structure(Atom::MINUS, &[answer, frames, has_catches]);
                self.tables.suspend(table, self.heap.store(suspension));
                return self.claim_for_tables().map(|()| false);
            }
            Err(Barrier::Findall) => {
                "it depends on its own answers through findall/3 or an aggregate"
            }
            Err(Barrier::End) => "it depends on its own answers through a call from a built-in",
        };
        let predicate = self
            .tables
            .get(table)
            .map(|it| self.indicator(it.predicate));
        let predicate = predicate.unwrap_or(Template::Var);
        let context = Template::compound("context", [Template::Var, reason.into()]);
        Err(Throw::permission("read", "incomplete_table", predicate).in_context(context))
    }
}
