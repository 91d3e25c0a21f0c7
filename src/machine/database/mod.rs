//! Adding and erasing clauses, and freeing code once nothing can run it.

mod compiling;
mod cursors;
mod linking;
mod rules;

use crate::compile::{MAX_PREDICATE_ARITY, well_formed_body};
use crate::machine::Machine;
use crate::machine::memory::Lasting;
use crate::program::{Clause, CodePtr, Definition, Origin, PredId, Retired};
use crate::term::{Atom, Cell, Functor, Stored, Template, Throw};
use crate::wam::cell_address;
use crate::wam::stubs;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    First,
    Last,
}

/// A clause taken apart. The head is callable, and belongs to `module`.
#[derive(Clone, Copy)]
pub struct ClauseParts {
    pub module: Atom,
    pub functor: Functor,
    pub head: Cell,
    pub body: Cell,
    pub body_module: Atom,
    /// Set for `Head, Guard => Body`; `true` if the rule has no guard.
    pub guard: Option<Cell>,
}

impl Machine {
    /// # Errors
    /// The head is unbound, not callable, or has too many arguments.
    #[inline(always)]
    pub fn clause_parts(&self, module: Atom, clause: Cell) -> Result<ClauseParts, Throw> {
        let (body_module, clause) = self.heap.strip_module(module, clause);
        let ([head, body], guard) = match self.heap.matches(clause, Atom::RULE) {
            Some([left, body]) if self.has_rule_syntax(body_module) => {
                let parts = self.heap.matches(left, Atom::COMMA);
                let [head, guard] = parts.unwrap_or([left, Cell::TRUE]);
                ([head, body], Some(guard))
            }
            _ => {
                let parts = self.heap.matches(clause, Atom::NECK);
                (parts.unwrap_or([clause, Cell::TRUE]), None)
            }
        };
        let (module, functor, head) = self.head_parts(body_module, head)?;
        Ok(ClauseParts {
            module,
            functor,
            head,
            body,
            body_module,
            guard,
        })
    }

    /// The module, functor and unqualified term of a head.
    #[inline(always)]
    pub fn head_parts(&self, module: Atom, head: Cell) -> Result<(Atom, Functor, Cell), Throw> {
        let (module, head) = self.heap.strip_module(module, head);
        match self.heap.callable(head) {
            None => Err(Throw::expected("callable", head)),
            Some((Functor::COLON, args)) => {
                Err(Throw::expected("module", self.heap.deref(args[0])))
            }
            Some((functor, _)) if functor.arity() > MAX_PREDICATE_ARITY => {
                Err(Throw::representation("max_procedure_arity"))
            }
            // `f()` defines `f/0`.
            Some((functor, [])) => Ok((module, functor, functor.name().into())),
            Some((functor, _)) => Ok((module, functor, head)),
        }
    }

    /// Adds a clause to the record `id`, which it defines if need be.
    /// The caller must have checked that the predicate may be changed.
    pub fn add_clause(
        &mut self,
        id: PredId,
        parts: &ClauseParts,
        position: Position,
        origin: Origin,
    ) -> Result<Rc<Clause>, Throw> {
        let predicate = &mut self.program[id];
        if predicate.has_rules != parts.guard.is_some() {
            if predicate.clauses().is_some_and(|clauses| clauses.len() > 0) {
                let name = Template::predicate(predicate.module, predicate.functor);
                let context = [
                    Template::Var,
                    "a predicate cannot have both => rules and other clauses".into(),
                ];
                let error = Throw::permission("define", "procedure", name);
                return Err(error.in_context(Template::compound("context", context)));
            }
            predicate.has_rules = false;
        }
        match parts.guard {
            Some(guard) => self.add_rule(id, (parts, guard), position, origin),
            None => self.store_clause(id, parts, position, origin),
        }
    }

    #[inline]
    fn store_clause(
        &mut self,
        id: PredId,
        parts: &ClauseParts,
        position: Position,
        origin: Origin,
    ) -> Result<Rc<Clause>, Throw> {
        let is_rule = parts.body != Cell::TRUE;
        let mut term = parts.head;
        if is_rule {
            let mut body = well_formed_body(&mut self.heap, parts.body)?;
            if parts.body_module != parts.module {
                body = self.heap.qualified(parts.body_module, body);
            }
            term = self.heap.structure(Atom::NECK, &[term, body]);
        }
        let source = Stored::clause(&self.heap, term);
        let generation = self.program.generation + 1;
        let ordinal = if position == Position::First {
            -(generation as i64)
        } else {
            generation as i64
        };
        let clause = Rc::new(Clause::new(source, is_rule, id, ordinal, origin));
        // An overdraft raises its error later, when the clause has been added. So an assert must fit
        // now, and only a clause that is being loaded may overdraw.
        if origin != Origin::ASSERTED {
            self.claim_lasting(Lasting::Clause, clause.bytes())?;
        } else if !self.has_room_for(Lasting::Clause, clause.bytes()) {
            return Err(Throw::out_of_memory());
        }

        (self.program.generation, self.program[id].changed_at) = (generation, generation);
        self.program.charge(clause.bytes());
        self.program.define(id);
        self.program.discard_selection(id);
        let needs_code = self.needs_code(&clause);
        if let Some(clauses) = self.program[id].clauses_mut() {
            clauses.insert(clause.clone(), needs_code);
        }
        Ok(clause)
    }

    /// Removes a clause for every call that begins from now on.
    pub fn erase_clause(&mut self, clause: &Rc<Clause>) {
        if clause.is_erased() {
            return;
        }
        let id = clause.predicate();
        self.program.discard_selection(id);
        self.program.generation += 1;
        let generation = self.program.generation;
        self.program[id].changed_at = generation;
        let Some(clauses) = self.tidied_clauses(id) else {
            return;
        };
        let was_lingering = clauses.has_erased();
        if !clauses.erase(clause, generation) {
            self.program.refund(clause.bytes());
        } else if !was_lingering {
            self.program.lingering.insert(id);
        }
        // A clause without code runs in one step, so no continuation can be inside it.
        if clause.code.get().is_some() {
            self.program.retire(Retired::Clause(clause.clone()));
        }
    }

    /// Erases all of a predicate's clauses, and forgets that it was ever defined.
    pub fn undefine(&mut self, id: PredId) {
        let clauses: Vec<_> = self.program[id]
            .clauses()
            .into_iter()
            .flat_map(|clauses| clauses.iter().cloned())
            .collect();
        clauses.iter().for_each(|clause| self.erase_clause(clause));
        let predicate = &mut self.program[id];
        (
            predicate.is_dynamic,
            predicate.is_multifile,
            predicate.is_discontiguous,
        ) = (false, false, false);
        (
            predicate.meta_head,
            predicate.meta_args,
            predicate.accelerator,
        ) = (None, 0, None);
        (predicate.is_transparent, predicate.is_incremental) = (false, false);
        self.untable(id);
        self.program.set_definition(id, Definition::Undefined);
    }

    /// Frees the retired code that no frame or choice point refers to, once there is enough of
    /// it to pay for the search. Call it only at a call or a return.
    pub(super) fn sweep_retired_code(&mut self) {
        for id in std::mem::take(&mut self.program.lingering) {
            if self
                .tidied_clauses(id)
                .is_some_and(|clauses| clauses.has_erased())
            {
                self.program.lingering.insert(id);
            }
        }
        let search = 4096 + size_of::<Cell>() * self.wam.frame_words() + self.choice_bytes();
        if self.program.newly_retired_bytes < search + self.program.retired.len() {
            return;
        }
        let mut in_use: Vec<CodePtr> = Vec::new();
        self.wam.each_continuation(|_, continuation| {
            // The instruction before, since a continuation may be the end of its clause.
            let site = continuation.wrapping_sub(1);
            if in_use.last() != Some(&site) {
                in_use.push(site);
            }
        });
        for choice in self.wam.choices.iter() {
            let is_guard = std::ptr::eq(choice.alternative, &stubs::RETRY_GUARD);
            in_use.push(if is_guard {
                cell_address(self.wam.saved[choice.saved_end - 1])
            } else {
                choice.alternative
            });
        }
        in_use.sort_unstable();
        self.program.free_retired(|code| {
            in_use
                .get(in_use.partition_point(|&at| at < code.start))
                .is_some_and(|at| code.contains(at))
        });
    }
}
