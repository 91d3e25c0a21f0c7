//! Walking a predicate's clauses with a cursor: for calls to a predicate that is
//! changing, and for `clause/2` and its kin.

use crate::machine::{Activity, Flow, Machine, Outcome};
use crate::program::{Clause, Clauses, Cursor, PredId};
use crate::settings::Indexing;
use crate::term::{Cell, Throw};
use crate::wam::stubs;
use std::rc::Rc;

/// Gets each clause in turn, with the built-in's state in the registers.
pub type Visitor = fn(&mut Machine, &Rc<Clause>) -> Outcome;

/// A cursor's choice point keeps its registers, a resumption (whose function is the
/// visitor, or null for a call), and the predicate.
const TRAILER: usize = 4;

impl Machine {
    /// The predicate's clauses, after dropping the cursors that have been cut and the erased clauses that only they needed.
    #[inline(always)]
    pub(in crate::machine) fn tidied_clauses(&mut self, id: PredId) -> Option<&mut Clauses> {
        let clauses = self.program[id].walked_clauses()?;
        if !clauses.suspended.is_empty() || clauses.has_erased() {
            self.tidy_clauses(id);
        }
        self.program[id].walked_clauses()
    }

    fn tidy_clauses(&mut self, id: PredId) {
        let owner = Cell::count(id.index());
        let is_stale = |&mut (position, _): &mut (usize, Cursor)| {
            !self.wam.choices.get(position).is_some_and(|choice| {
                std::ptr::eq(choice.alternative, &stubs::RETRY_CURSOR)
                    && self.wam.saved[choice.saved_end - 1] == owner
            })
        };
        if let Some(clauses) = self.program[id].walked_clauses() {
            while clauses.suspended.pop_if(is_stale).is_some() {}
            let freed = clauses.purge();
            self.program.refund(freed);
        }
    }

    pub(in crate::machine) fn select(&mut self, id: PredId) -> Result<Flow, Throw> {
        self.compile_new_clauses(id);
        let args = &self.wam.x[..self.program[id].functor.arity()];
        let is_worthwhile = |clauses: &mut Clauses| clauses.is_worth_compiling(&self.heap, args);
        if self.settings.switches && self.program[id].clauses_mut().is_some_and(is_worthwhile) {
            self.busy_with(Activity::Compiling, |m| {
                m.program.compile_selection(id, &m.settings)
            });
            self.wam.p = self.program[id].link.body.get();
            return Ok(Flow::CONTINUE);
        }
        let clause = self.first_clause(id, self.program[id].functor.arity(), None);
        Ok(self.enter_clause(clause))
    }

    /// Ends the running built-in by trying `visitor` on each clause that may match the head,
    /// which is `state[0]`. The last candidate leaves no choice point.
    #[inline(always)]
    pub fn visit_clauses(&mut self, id: PredId, state: &[Cell], visitor: Visitor) -> Outcome {
        self.wam.x[..state.len()].copy_from_slice(state);
        let clause = self.first_clause(id, state.len(), Some(visitor));
        self.visit(clause, visitor)
    }

    /// The clauses that may match a head now.
    pub fn candidates(&mut self, id: PredId, head: Cell) -> Vec<Rc<Clause>> {
        let (generation, mut found) = (self.program.generation, Vec::new());
        let args = self.heap.compound(head).map_or(&[][..], |(_, args)| args);
        let Some(clauses) = self.program[id].clauses_mut() else {
            return found;
        };
        let mut next = Some(clauses.cursor(&self.heap, args, Indexing::Auto, generation));
        while let Some((clause, rest)) =
            next.and_then(|cursor| clauses.advance(cursor, &self.heap, args, Indexing::Auto))
        {
            found.push(clause);
            next = rest;
        }
        found.retain(|clause| !self.is_hidden(clause));
        found
    }

    pub(in crate::machine) fn retry_cursor(&mut self) -> Result<Flow, Throw> {
        let id = PredId(self.wam.saved[self.wam.top_choice().saved_end - 1].address() as u32);
        let cursor = self
            .tidied_clauses(id)
            .and_then(|clauses| clauses.suspended.pop());
        let (_, cursor) = cursor.expect("a cursor lives as long as its choice point");
        let count = self.wam.pop_choice(&mut self.heap);
        self.wam.b0 = self.wam.choices.len();
        // SAFETY: `next_clause` stored a visitor, or null.
        let visitor = unsafe {
            std::mem::transmute::<*const (), Option<Visitor>>(self.resume_native(count - 1))
        };
        let clause = self.next_clause(id, Some(cursor), count - TRAILER, visitor);
        let Some(visitor) = visitor else {
            return Ok(self.enter_clause(clause));
        };
        let outcome = self.visit(clause, visitor);
        self.flow_after(outcome)
    }

    #[inline(always)]
    fn enter_clause(&mut self, clause: Option<Rc<Clause>>) -> Flow {
        let Some(clause) = clause else {
            return Flow::FAIL;
        };
        // Dropping this reference is safe: the predicate holds the clause until at least its next use.
        self.wam.p = clause.entry();
        Flow::CONTINUE
    }

    #[inline(always)]
    fn visit(&mut self, clause: Option<Rc<Clause>>, visitor: Visitor) -> Outcome {
        match clause {
            Some(clause) if !self.is_hidden(&clause) => visitor(self, &clause),
            _ => Ok(false),
        }
    }

    #[inline(never)]
    fn first_clause(
        &mut self,
        id: PredId,
        registers: usize,
        visitor: Option<Visitor>,
    ) -> Option<Rc<Clause>> {
        self.tidied_clauses(id);
        self.next_clause(id, None, registers, visitor)
    }

    /// Finds the cursor's next clause, and leaves a choice point if there may be another.
    /// Without a cursor it starts one. The choice point saves `registers` registers.
    #[inline(always)]
    fn next_clause(
        &mut self,
        id: PredId,
        cursor: Option<Cursor>,
        registers: usize,
        visitor: Option<Visitor>,
    ) -> Option<Rc<Clause>> {
        let (indexing, generation) = (self.settings.indexing, self.program.generation);
        let clauses = self.program[id].walked_clauses()?;
        let args = match visitor {
            Some(_) => self
                .heap
                .compound(self.wam.x[0])
                .map_or(&[][..], |(_, args)| args),
            None => &self.wam.x[..registers],
        };
        let cursor =
            cursor.unwrap_or_else(|| clauses.cursor(&self.heap, args, indexing, generation));
        let (clause, rest) = clauses.advance(cursor, &self.heap, args, indexing)?;
        if let Some(rest) = rest {
            clauses.suspended.push((self.wam.choices.len(), rest));
            let [function, native, module] = self
                .natives
                .resumption(visitor.map_or(std::ptr::null(), |visitor| visitor as *const ()));
            self.wam.push_choice_with_registers(
                &mut self.heap,
                &stubs::RETRY_CURSOR,
                registers,
                &[function, native, module, Cell::count(id.index())],
            );
        }
        Some(clause)
    }
}
