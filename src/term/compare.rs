//! The standard order of terms, and identity.

use super::pairs::{SMALL_STEPS, SeenPairs};
use super::{Atoms, Cell, Tag, Terms, View};
use std::cmp::Ordering;

/// Variables, then numbers, strings, atoms and compound terms.
#[derive(Clone, Copy)]
pub struct StandardOrder<'a> {
    pub terms: &'a Terms,
    pub atoms: &'a Atoms,
    /// ISO puts every float before every integer; otherwise numbers go by value.
    pub floats_first: bool,
}

impl StandardOrder<'_> {
    #[inline(always)]
    pub fn compare(&self, left: Cell, right: Cell) -> Ordering {
        self.compare_quickly(left, right)
            .unwrap_or_else(|| self.compare_others(left, right))
    }

    /// The order of two atoms or two small integers, without dereferencing them.
    #[inline(always)]
    pub fn compare_quickly(&self, left: Cell, right: Cell) -> Option<Ordering> {
        if left == right {
            return Some(Ordering::Equal);
        }
        if let (Some(left), Some(right)) = (left.as_atom(), right.as_atom()) {
            return Some(self.atoms.compare(left, right));
        }
        Some(left.as_small()?.cmp(&right.as_small()?))
    }

    #[inline(never)]
    fn compare_others(&self, left: Cell, right: Cell) -> Ordering {
        if let Some(order) = self.compare_quickly(self.terms.deref(left), self.terms.deref(right)) {
            return order;
        }
        self.terms.first_difference(left, right, |left, right| {
            self.compare_outermost(left, right)
        })
    }

    #[inline(always)]
    fn compare_outermost(&self, left: Cell, right: Cell) -> Ordering {
        if let Some(order) = self.compare_quickly(left, right) {
            return order;
        }
        if left.is_compound() && right.is_compound() && self.terms.same_outermost(left, right) {
            return Ordering::Equal;
        }
        self.compare_views(left, right)
    }

    #[inline(never)]
    fn compare_views(&self, left: Cell, right: Cell) -> Ordering {
        match (self.terms.view(left), self.terms.view(right)) {
            (View::Var(a), View::Var(b)) => a.address().cmp(&b.address()),
            (View::Small(a), View::Small(b)) => a.cmp(&b),
            (View::Atom(a), View::Atom(b)) => self.atoms.compare(a, b),
            (View::String(a), View::String(b)) => a.cmp(b),
            (View::Float(a), View::Float(b)) => b.is_nan().cmp(&a.is_nan()).then(a.total_cmp(&b)),
            (View::Compound(a, _), View::Compound(b, _)) => a
                .arity()
                .cmp(&b.arity())
                .then_with(|| self.atoms.compare(a.name(), b.name())),
            (a, b) => {
                let by_value = match (self.terms.number(left), self.terms.number(right)) {
                    (Some(a_value), Some(b_value)) if !self.floats_first || rank(a) == rank(b) => {
                        a_value.compare(&b_value)
                    }
                    _ => None,
                };
                by_value
                    .unwrap_or(Ordering::Equal)
                    .then(rank(a).cmp(&rank(b)))
            }
        }
    }
}

fn rank(view: View) -> u8 {
    match view {
        View::Var(_) => 0,
        View::Float(_) => 1,
        View::Small(_) | View::Big(_) => 2,
        View::String(_) => 3,
        View::Atom(_) => 4,
        View::Compound(..) => 5,
    }
}

impl Terms {
    /// `==/2`.
    pub fn identical(&self, left: Cell, right: Cell) -> bool {
        let differ = |left, right| {
            if self.same_outermost(left, right) {
                Ordering::Equal
            } else {
                Ordering::Less
            }
        };
        self.first_difference(left, right, differ).is_eq()
    }

    /// For two dereferenced cells that are not the same cell.
    fn same_outermost(&self, left: Cell, right: Cell) -> bool {
        match (left.tag(), right.tag()) {
            (Tag::List, Tag::List) => true,
            (Tag::Struct, Tag::Struct) => {
                self.cells()[left.address()] == self.cells()[right.address()]
            }
            (Tag::Boxed, Tag::Boxed) => self.box_parts(left) == self.box_parts(right),
            _ => false,
        }
    }

    /// Walks two terms from the left until `outermost` tells a pair of subterms apart.
    #[inline]
    fn first_difference(
        &self,
        left: Cell,
        right: Cell,
        outermost: impl Fn(Cell, Cell) -> Ordering,
    ) -> Ordering {
        self.small_difference(left, right, &outermost, &mut { SMALL_STEPS })
            .unwrap_or_else(|| self.large_difference(left, right, &outermost))
    }

    /// Gives up after entering `steps` compound terms, which also bounds the recursion.
    fn small_difference(
        &self,
        left: Cell,
        right: Cell,
        outermost: &impl Fn(Cell, Cell) -> Ordering,
        steps: &mut u32,
    ) -> Option<Ordering> {
        let (left, right) = (self.deref(left), self.deref(right));
        if left == right {
            return Some(Ordering::Equal);
        }
        let mut order = outermost(left, right);
        if order.is_eq() && left.is_compound() {
            *steps = steps.checked_sub(1)?;
            for (at, other) in self
                .argument_addresses(left)
                .zip(self.argument_addresses(right))
            {
                order =
                    self.small_difference(self.cells()[at], self.cells()[other], outermost, steps)?;
                if order.is_ne() {
                    break;
                }
            }
        }
        Some(order)
    }

    #[cold]
    fn large_difference(
        &self,
        left: Cell,
        right: Cell,
        outermost: &impl Fn(Cell, Cell) -> Ordering,
    ) -> Ordering {
        let mut work = Vec::new();
        let mut seen = SeenPairs::default();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            let (left, right) = (self.deref(left), self.deref(right));
            if left != right {
                match outermost(left, right) {
                    Ordering::Equal if left.is_compound() => {
                        seen.descend(self, left, right, &mut work)
                    }
                    Ordering::Equal => {}
                    decided => return decided,
                }
            }
            next = work.pop();
        }
        Ordering::Equal
    }
}
