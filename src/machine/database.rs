//! Adding and erasing clauses, and freeing code once nothing can run it.

use super::choices::cell_address;
use super::{Machine, Native, stubs};
use crate::compile::{self, Linker, MAX_PREDICATE_ARITY, Source, well_formed_body};
use crate::program::{Clause, CodePtr, Definition, Origin, PredId, Program, Retired};
use crate::term::{Atom, Attributes, Cell, Functor, Stored, Throw};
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
}

impl Machine {
    /// # Errors
    /// The head is unbound, not callable, or has too many arguments.
    pub fn clause_parts(&self, module: Atom, clause: Cell) -> Result<ClauseParts, Throw> {
        let (body_module, clause) = self.heap.strip_module(module, clause);
        let [head, body] = self
            .heap
            .matches(clause, Atom::NECK)
            .unwrap_or([clause, Cell::TRUE]);
        let (module, functor, head) = self.head_parts(body_module, head)?;
        Ok(ClauseParts {
            module,
            functor,
            head,
            body,
            body_module,
        })
    }

    /// The module, functor and unqualified term of a head.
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
            Some((functor, _)) => Ok((module, functor, head)),
        }
    }

    /// Compiles a clause and adds it to the record `id`, which it defines if need be.
    /// Whether the predicate may be changed is the caller's business.
    pub fn add_clause(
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
        let source = Stored::new(&self.heap, term, Attributes::Drop);
        let code = self.compile(&source, is_rule, parts.module);
        let generation = self.program.generation + 1;
        let ordinal = if position == Position::First {
            -(generation as i64)
        } else {
            generation as i64
        };
        let clause = Rc::new(Clause::new(source, is_rule, code, id, ordinal, origin));
        // Clauses stop before atoms do: the query that retracts them may need an atom or two.
        self.claim_for_good(clause.bytes(), 32)?;

        self.program.generation = generation;
        self.program.bytes += clause.bytes();
        self.program.define(id);
        self.program.discard_selection(id);
        if let Some(clauses) = self.program[id].clauses_mut() {
            clauses.insert(clause.clone());
        }
        Ok(clause)
    }

    /// `None` for a clause that runs from its stored term.
    fn compile(&mut self, source: &Stored, is_rule: bool, module: Atom) -> Option<compile::Code> {
        let root = source.root();
        let (head, body) = if is_rule {
            (source.arg(root, 0), source.arg(root, 1))
        } else {
            (root, Cell::TRUE)
        };
        let head_args = source.compound(head).map_or(&[][..], |(_, args)| args);
        if self.settings.ground_terms
            && !is_rule
            && head_args.iter().all(|&arg| source.is_ground(arg))
        {
            return None;
        }
        let source = Source {
            terms: source,
            head_args,
            body,
            module,
            atoms: &self.atoms,
            settings: &self.settings,
        };
        compile::compile(
            &source,
            &mut Links {
                program: &mut self.program,
                natives: &self.natives,
            },
        )
        .ok()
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
        let Some(clauses) = self.tidied_clauses(id) else {
            return;
        };
        let was_lingering = clauses.has_erased();
        if !clauses.erase(clause, generation) {
            self.program.bytes -= clause.bytes();
        } else if !was_lingering {
            self.program.lingering.insert(id);
        }
        // A clause without code runs in one step, so no continuation can be inside it.
        if clause.code.is_some() {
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
        let search = 4096 + size_of::<Cell>() * self.frame_words() + self.choice_bytes();
        if self.program.newly_retired_bytes < search + self.program.retired.len() {
            return;
        }
        let mut in_use: Vec<CodePtr> = Vec::new();
        self.each_continuation(|_, continuation| {
            // The instruction before, since a continuation may be the end of its clause.
            let site = continuation.wrapping_sub(1);
            if in_use.last() != Some(&site) {
                in_use.push(site);
            }
        });
        for choice in &self.choices {
            let is_guard = std::ptr::eq(choice.alternative, &stubs::RETRY_GUARD);
            in_use.push(if is_guard {
                cell_address(self.saved[choice.saved_end - 1])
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

struct Links<'a> {
    program: &'a mut Program,
    natives: &'a [Native],
}

impl Linker for Links<'_> {
    fn link(&mut self, module: Atom, functor: Functor) -> u64 {
        let id = self.program.record(module, functor);
        Rc::as_ptr(&self.program[id].link).expose_provenance() as u64
    }

    fn inline_builtin(&self, functor: Functor) -> Option<u32> {
        match self.program[self.program.find(Atom::SYSTEM, functor)?].definition {
            Definition::Native(index) if self.natives[index as usize].is_inline => Some(index),
            _ => None,
        }
    }
}
