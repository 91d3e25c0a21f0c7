//! Rules with single-sided unification, `Head, Guard => Body`.
//!
//! A rule is stored as `Head :- Guard, !, Body`, so that indexes and `clause/2` see its patterns.
//! Before it is compiled or interpreted, the patterns become tests that bind nothing in the call:
//!
//! ```text
//! p(f(X), X), g(X) => b.        p(A, B) :- nonvar(A), A = f(X), B == X, g(X), !, b.
//! ```
//!
//! The predicate ends in a hidden clause, its *refusal*, which throws the error for a call that no rule matches.

use super::{ClauseParts, Position};
use crate::flags::Dialect;
use crate::machine::Machine;
use crate::program::{Clause, Origin, PredId};
use crate::syntax::{Fixity, MAX_PRIORITY, Specifier};
use crate::term::{AddressSet, Atom, Cell, Functor, Heap, Template, Throw};
use std::rc::Rc;

impl Machine {
    /// Whether `=>` makes a rule in a module. It does not if the program has taken the name for its
    /// own, by changing the operator or by declaring the predicate in that module.
    pub(super) fn has_rule_syntax(&self, module: Atom) -> bool {
        let operator = (self.operators).get(self.scope(module), Atom::RULE, Fixity::Infix);
        let own = self.program.find(module, Functor::new(Atom::RULE, 2));
        self.flags.dialect == Dialect::Swi
            && operator
                .is_some_and(|it| (it.priority, it.specifier) == (MAX_PRIORITY, Specifier::Xfx))
            && own.is_none_or(|id| self.program[id].clauses().is_none())
    }

    pub(super) fn add_rule(
        &mut self,
        id: PredId,
        (rule, guard): (&ClauseParts, Cell),
        position: Position,
        origin: Origin,
    ) -> Result<Rc<Clause>, Throw> {
        if !self.heap.is_acyclic(rule.head) || !self.heap.is_acyclic(guard) {
            return Err(Throw::representation("acyclic_term"));
        }
        let goals = (guard != Cell::TRUE).then_some(guard).into_iter();
        let body = conjoin(
            &mut self.heap,
            goals.chain([Atom::CUT.into()]).collect(),
            rule.body,
        );
        let former_last = self.program[id].clauses().and_then(|it| it.last().cloned());
        // Sharing can make a small head stand for more tests than there is room for.
        self.match_patterns(rule.head, body)?;
        let added = self.store_clause(id, &ClauseParts { body, ..*rule }, position, origin)?;
        self.program[id].has_rules = true;
        let refusal = self.refusal(rule);
        self.store_clause(id, &refusal, Position::Last, origin)?;
        if let Some(former) = former_last.filter(|clause| is_refusal(clause)) {
            self.erase_clause(&former);
        }
        Ok(added)
    }

    /// Whether this is the hidden last clause of a predicate of rules.
    #[inline]
    pub fn is_hidden(&self, clause: &Clause) -> bool {
        self.program[clause.predicate()].has_rules && is_refusal(clause)
    }

    /// A copy of a clause's head and body, in the form that runs.
    pub(in crate::machine) fn load_clause(
        &mut self,
        clause: &Clause,
    ) -> Result<(Cell, Cell), Throw> {
        let copy = self.heap.load(&clause.source);
        let (head, body) = clause.split(&self.heap, copy);
        if self.program[clause.predicate()].has_rules {
            self.match_patterns(head, body)
        } else {
            Ok((head, body))
        }
    }

    /// A head of distinct variables, and a body that first tests whether the patterns subsume them.
    fn match_patterns(&mut self, head: Cell, mut body: Cell) -> Result<(Cell, Cell), Throw> {
        let (mut seen, mut work, mut goals) = (AddressSet::default(), Vec::new(), Vec::new());
        let mut in_guard = Vec::new();
        while let Some((pattern, rest)) = leading_pattern(&mut self.heap, head, body) {
            in_guard.push(pattern);
            body = rest;
        }
        work.extend(in_guard.into_iter().rev());
        let head = hollow(&mut self.heap, head, &mut seen, &mut work);
        while let Some((var, pattern)) = work.pop() {
            // Sharing can make a small pattern stand for an enormous one.
            self.claim(8 * size_of_val(&*goals))?;
            let heap = &mut self.heap;
            if pattern.is_compound() && !heap.is_ground(pattern) {
                let outermost = hollow(heap, pattern, &mut seen, &mut work);
                goals.push(heap.structure(Atom::NONVAR, &[var]));
                goals.push(heap.structure(Atom::EQUALS, &[var, outermost]));
            } else {
                goals.push(heap.structure(Atom::IDENTICAL, &[var, pattern]));
            }
        }
        Ok((head, conjoin(&mut self.heap, goals, body)))
    }

    /// The clause for a call that no rule matches.
    fn refusal(&mut self, rule: &ClauseParts) -> ClauseParts {
        let head = self.heap.fresh_structure(rule.functor);
        let goal = match rule.module {
            Atom::USER => head,
            module => self.heap.qualified(module, head),
        };
        let formal = Template::compound("existence_error", ["matching_rule".into(), goal.into()]);
        let context = [
            Template::predicate(rule.module, rule.functor),
            Template::Var,
        ];
        let error = Template::compound("error", [formal, Template::compound("context", context)]);
        let body = self.build(&Template::compound("throw", [error]));
        ClauseParts {
            head,
            body,
            body_module: rule.module,
            ..*rule
        }
    }
}

fn conjoin(heap: &mut Heap, goals: Vec<Cell>, rest: Cell) -> Cell {
    (goals.into_iter()).rfold(rest, |rest, goal| {
        heap.structure(Atom::COMMA, &[goal, rest])
    })
}

/// If a body starts with `Argument = Pattern`, for an argument of the head: those two, and the rest.
/// As in SWI-Prolog, such a guard is part of the match.
fn leading_pattern(heap: &mut Heap, head: Cell, body: Cell) -> Option<((Cell, Cell), Cell)> {
    let [mut first, mut rest] = heap.matches(body, Atom::COMMA)?;
    while let Some([left, right]) = heap.matches(first, Atom::COMMA) {
        (first, rest) = (left, heap.structure(Atom::COMMA, &[right, rest]));
    }
    let [left, right] = heap.matches(first, Atom::EQUALS)?;
    let (var, pattern) = if left.is_var() {
        (left, right)
    } else {
        (right, left)
    };
    let is_argument = (heap.compound(head)?.1.iter()).any(|&arg| heap.deref(arg) == var);
    (var.is_var() && is_argument && !pattern.is_var()).then_some(((var, pattern), rest))
}

/// A copy of a term's outermost layer. An argument stays if it is the first occurrence of a variable.
/// Any other is replaced by a new variable, and the two are pushed on `work`.
fn hollow(
    heap: &mut Heap,
    term: Cell,
    seen: &mut AddressSet,
    work: &mut Vec<(Cell, Cell)>,
) -> Cell {
    let Some((functor, args)) = heap.compound(term) else {
        return term;
    };
    let (mut args, start) = (args.to_vec(), work.len());
    for arg in &mut args {
        let pattern = heap.deref(*arg);
        if !pattern.is_var() || !seen.insert(pattern.address()) {
            *arg = heap.var();
            work.push((*arg, pattern));
        }
    }
    work[start..].reverse();
    heap.compound_term(functor, &args)
}

/// Every rule's body is a conjunction, with its cut.
fn is_refusal(clause: &Clause) -> bool {
    let (_, body) = clause.split(&clause.source, clause.source.root());
    clause.source.matches::<1>(body, Atom::THROW).is_some()
}
