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
        if !left.is_pointer() && !right.is_pointer() {
            return Some(false);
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

    /// The general case of [`unify`](Self::unify), which is never inlined.
    #[inline(never)]
    pub fn unify_fully(&mut self, left: Cell, right: Cell) -> bool {
        let (left, right) = (self.deref(left), self.deref(right));
        self.unify_outermost(left, right)
            .or_else(|| self.unify_arguments(left, right, &mut { SMALL_STEPS }))
            .unwrap_or_else(|| self.unify_large(left, right))
    }

    /// Unifies the arguments of two terms with the same functor. Returns `None` after entering `steps`
    /// compound terms, which bounds the recursion; the caller then restarts with a work list.
    #[inline(always)]
    fn unify_arguments(
        &mut self,
        mut left: Cell,
        mut right: Cell,
        steps: &mut u32,
    ) -> Option<bool> {
        'terms: loop {
            *steps = steps.checked_sub(1)?;
            let own = self.argument_addresses(left);
            let (last, distance) = (own.end - 1, right.address().wrapping_sub(left.address()));
            assert!(own.end.max(own.end.wrapping_add(distance)) <= self.top());
            for at in own {
                // SAFETY: both terms' arguments are on the heap, as just checked.
                (left, right) =
                    unsafe { (self.value_at(at), self.value_at(at.wrapping_add(distance))) };
                if left == right {
                    continue;
                }
                if right.tag() == Tag::Var && (!left.is_var() || left.bits() < right.bits()) {
                    self.bind_quietly(right, left);
                    continue;
                }
                let unified = match self.unify_outermost(left, right) {
                    Some(unified) => unified,
                    None if at == last => continue 'terms,
                    None => self.unify_nested(left, right, steps)?,
                };
                if !unified {
                    return Some(false);
                }
            }
            return Some(true);
        }
    }

    #[inline(never)]
    fn unify_nested(&mut self, left: Cell, right: Cell, steps: &mut u32) -> Option<bool> {
        self.unify_arguments(left, right, steps)
    }

    /// The dereferenced term in a cell.
    ///
    /// # Safety
    /// The address must be on the heap.
    #[inline(always)]
    unsafe fn value_at(&self, address: usize) -> Cell {
        // SAFETY: the caller's promise.
        let term = unsafe { *self.cells.get_unchecked(address) };
        if term == Cell::pointer(Tag::Var, address) {
            term
        } else {
            self.deref(term)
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
