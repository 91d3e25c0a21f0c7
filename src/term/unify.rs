//! Unification of rational trees.

use super::pairs::{SMALL_STEPS, SeenPairs};
use super::{Cell, Heap, Tag};

impl Heap {
    /// Unifies two terms. On failure some bindings may remain, for backtracking to undo.
    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        // Most often a built-in is binding its result.
        if left.tag() == Tag::Var && !right.is_var() {
            self.bind_quietly(left, right);
            return true;
        }
        self.unify_fully(left, right)
    }

    /// Whether two terms unify, ignoring attributes and leaving no binding.
    pub fn can_unify(&mut self, left: Cell, right: Cell) -> bool {
        let mark = self.mark();
        let unified = self.unify(left, right);
        self.rewind(mark);
        unified
    }

    /// The answer for two dereferenced terms, or `None` if it depends on their arguments.
    #[inline(always)]
    fn unify_outermost(&mut self, left: Cell, right: Cell) -> Option<bool> {
        if left == right {
            return Some(true);
        }
        match (left.tag(), right.tag()) {
            // The younger variable is bound, as it is less likely to need trailing.
            (Tag::Var, Tag::Var) | (Tag::AttVar, Tag::AttVar)
                if left.address() < right.address() =>
            {
                self.bind(right, left)
            }
            (Tag::Var, _) => self.bind_quietly(left, right),
            (_, Tag::Var) => self.bind_quietly(right, left),
            (Tag::AttVar, _) => self.bind(left, right),
            (_, Tag::AttVar) => self.bind(right, left),
            (Tag::List, Tag::List) => return None,
            (Tag::Struct, Tag::Struct)
                if self.cells[left.address()] == self.cells[right.address()] =>
            {
                return None;
            }
            (Tag::Boxed, Tag::Boxed) => return Some(self.box_parts(left) == self.box_parts(right)),
            _ => return Some(false),
        }
        Some(true)
    }

    /// As [`unify`](Self::unify), with no part in line.
    #[inline(never)]
    pub fn unify_fully(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        self.unify_outermost(left, right)
            .or_else(|| self.unify_small(left, right, &mut { SMALL_STEPS }))
            .unwrap_or_else(|| self.unify_large(left, right))
    }

    /// Gives up after entering `steps` compound terms, which also bounds the recursion.
    fn unify_small(&mut self, mut left: Cell, mut right: Cell, steps: &mut u32) -> Option<bool> {
        'terms: loop {
            *steps = steps.checked_sub(1)?;
            let (own, others) = (
                self.argument_addresses(left),
                self.argument_addresses(right),
            );
            let last = own.end - 1;
            for (at, other) in own.zip(others) {
                (left, right) = (self.cells[at], self.cells[other]);
                if left == right {
                    continue;
                }
                (left, right) = (self.deref(left), self.deref(right));
                let unified = match self.unify_outermost(left, right) {
                    Some(unified) => unified,
                    None if at == last => continue 'terms,
                    None => self.unify_small(left, right, steps)?,
                };
                if !unified {
                    return Some(false);
                }
            }
            return Some(true);
        }
    }

    #[cold]
    fn unify_large(&mut self, left: Cell, right: Cell) -> bool {
        let mut work = std::mem::take(&mut self.scratch);
        let mut seen = SeenPairs::default();
        let mut unified = true;
        seen.descend(self, left, right, &mut work);
        while unified && let Some((left, right)) = work.pop() {
            let (left, right) = (self.deref(left), self.deref(right));
            match self.unify_outermost(left, right) {
                Some(outcome) => unified = outcome,
                None => seen.descend(self, left, right, &mut work),
            }
        }
        work.clear();
        self.scratch = work;
        unified
    }
}
