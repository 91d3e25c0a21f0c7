//! Predicates that depend on the module that calls them.
//!
//! A meta-predicate gets that module as a prefix on some arguments. A transparent predicate passes
//! it on to every goal of its clauses. Such a clause is interpreted, with `Own@Caller` in place of
//! its module: goals are looked up in `Own`, and run as if `Caller` had called them.

use crate::machine::{Flow, Machine, Outcome};
use crate::program::{Definition, PredId};
use crate::term::{Atom, Cell, Throw, set_bits};

impl Machine {
    /// Enters a meta-predicate or a transparent one from a module, with its arguments in the registers.
    #[inline]
    pub(in crate::machine) fn enter_from(
        &mut self,
        caller: Cell,
        target: PredId,
    ) -> Result<Flow, Throw> {
        let predicate = &self.program[target];
        if predicate.meta_args == 0 {
            return self.enter_transparent(caller, target);
        }
        self.wam.p = predicate.link.body.get();
        self.qualify_arguments(caller, target);
        Ok(Flow::CONTINUE)
    }

    /// Puts the calling module on the meta-arguments in the registers.
    #[inline]
    pub(in crate::machine) fn qualify_arguments(&mut self, caller: Cell, target: PredId) {
        for index in set_bits(self.program[target].meta_args) {
            self.wam.x[index] = self.qualified(caller, self.wam.x[index]);
        }
    }

    /// A term with one module prefix: its own innermost, or else the caller.
    #[inline]
    fn qualified(&mut self, caller: Cell, term: Cell) -> Cell {
        let Some([module, inner]) = self.heap.matches(term, Atom::COLON) else {
            return self.heap.structure(Atom::COLON, &[caller, term]);
        };
        match module.as_atom() {
            Some(module) if self.heap.matches::<2>(inner, Atom::COLON).is_some() => {
                let (module, inner) = self.heap.strip_module(module, inner);
                self.heap.qualified(module, inner)
            }
            _ => term,
        }
    }

    #[cold]
    fn enter_transparent(&mut self, caller: Cell, target: PredId) -> Result<Flow, Throw> {
        let (own, functor) = (self.program[target].module, self.program[target].functor);
        let head = (self.heap).structure(functor.name(), &self.wam.x[..functor.arity()]);
        let context = self.heap.structure(Atom::AT, &[own.into(), caller]);
        let state = [head, context, Cell::count(self.wam.choices.len())];
        let outcome = self.visit_clauses(target, &state, |m, clause| {
            let [head, context, height] = m.args();
            let (own_head, body) = m.load_clause(clause)?;
            let matches = m.unify(head, own_head);
            m.natives.redirect = matches.then(|| m.call_body(context, body, height.address()));
            Ok(matches)
        });
        self.flow_after(outcome)
    }

    /// As [`tail_call`](Self::tail_call) in `own`, as if from `caller`. The goal is no control construct.
    pub fn tail_call_from(&mut self, caller: Atom, own: Atom, goal: Cell) -> Outcome {
        let mut kept = [goal];
        let target = match self.heap.callable(goal) {
            Some((functor, _)) if functor.name() != Atom::COLON => {
                self.keeping(&mut kept, |m| m.definition_of(own, functor))?
            }
            _ => None,
        };
        let ordinary = self.meta_call(own, kept[0], 0..0)?;
        self.wam.b0 = self.wam.choices.len();
        self.natives.redirect = Some(match target.map(|id| (id, &self.program[id].definition)) {
            Some((_, &Definition::Native(index))) => self.call_native(index, caller)?,
            Some((id, _)) if self.program[id].needs_context() && !self.program[id].is_tabled => {
                self.enter_from(caller.into(), id)?
            }
            _ => ordinary,
        });
        Ok(true)
    }
}
