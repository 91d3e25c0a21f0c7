//! The atoms that the database refers to, for the atom collector.

use super::{Clause, Program, Retired};
use crate::compile::Operand;
use crate::term::AtomMarks;

impl Program {
    /// Records and modules are never freed, and nor are their names.
    pub fn mark_names(&self, marks: &mut AtomMarks) {
        for predicate in &self.predicates {
            marks.atom(predicate.functor.name());
            if let Some(head) = &predicate.meta_head {
                marks.block(head.cells());
            }
        }
        for (&name, module) in &self.modules {
            marks.atoms(
                [Some(name), module.parent, module.file]
                    .into_iter()
                    .flatten(),
            );
            marks.functors(module.exports.iter().copied());
        }
    }

    /// Includes the erased clauses that may still run. Indexes and selections have no other atoms.
    pub fn mark_clause_atoms(&self, marks: &mut AtomMarks) {
        for predicate in &self.predicates {
            let definitions = predicate.clauses().into_iter();
            for clauses in definitions.chain(predicate.dormant.as_deref()) {
                (clauses.with_erased()).for_each(|clause| mark_clause(clause, marks));
            }
        }
        for code in &self.retired {
            match code {
                Retired::Clause(clause) => mark_clause(clause, marks),
                Retired::Chain(chain) => chain.clauses.iter().for_each(|it| mark_clause(it, marks)),
            }
        }
    }
}

fn mark_clause(clause: &Clause, marks: &mut AtomMarks) {
    marks.block(clause.source.cells());
    marks.atom(clause.origin().file);
    // Code also has the constants of the clauses that it inlines, which may since have been erased.
    let Some(code) = clause.code.get() else {
        return;
    };
    (code.ground_terms.iter()).for_each(|term| marks.block(term.cells()));
    for instr in clause.instructions() {
        let mut kinds = instr.op.operands().iter().map(|&(_, kind)| kind);
        if kinds.any(|kind| matches!(kind, Operand::Constant | Operand::Functor)) {
            marks.cell(instr.constant());
        }
    }
}
