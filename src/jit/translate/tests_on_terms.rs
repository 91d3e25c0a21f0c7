//! Type tests, `==/2` and the standard order.

use super::values::Value;
use super::{Next, Refused, Translated, Translator};
use crate::compile::{Instr, Orders, Types};
use crate::jit::assembler::Condition;
use crate::jit::context::Known;
use crate::jit::layout::*;
use crate::term::{Atom, Cell, Tag};

/// The condition that holds after a comparison of signed integers if their order is in the set.
pub fn signed_condition(orders: u16) -> Result<Condition, Refused> {
    condition(orders, Condition::LESS, Condition::GREATER)
}

pub fn condition(orders: u16, less: Condition, greater: Condition) -> Result<Condition, Refused> {
    let has = |order| orders & order != 0;
    match [Orders::LESS, Orders::EQUAL, Orders::GREATER].map(has) {
        [true, false, false] => Ok(less),
        [false, true, false] => Ok(Condition::EQUAL),
        [false, false, true] => Ok(greater),
        [false, true, true] => Ok(!less),
        [true, false, true] => Ok(!Condition::EQUAL),
        [true, true, false] => Ok(!greater),
        _ => Err(Refused),
    }
}

impl Translator<'_> {
    /// For a test whose outcome is certain here.
    fn decided(&self, i: &Instr, passes: bool) -> Next {
        if passes { self.onward() } else { self.jump(i) }
    }

    pub(super) fn test_type(&mut self, i: &Instr) -> Next {
        let mut term = self.x(i.a, LEFT);
        let bound_types = Types::ATOMIC | Types::COMPOUND;
        let kind = match term.seen.tag() {
            Tag::Boxed => Types::of_box(self.seen_header(&term).box_kind()),
            tag => Types::of_tag(tag),
        };
        if !term.seen.is_var() && [0, bound_types].contains(&(i.b & bound_types)) {
            self.expect(&mut term, Known::Bound);
        } else {
            self.expect_as_seen(&mut term);
            if term.known == Known::Tag(Tag::Boxed) {
                self.asm.mov(TEMP, cell_at(term.reg, Tag::Boxed, 0));
                self.asm.and(TEMP, Cell::BOX_KIND_MASK as i32);
                let kind = self.seen_header(&term).bits() & Cell::BOX_KIND_MASK;
                self.asm.cmp(TEMP, kind as i32);
                self.mismatch_if(!Condition::EQUAL);
            }
        }
        self.decided(i, kind & i.b != 0)
    }

    pub(super) fn test_constant(&mut self, i: &Instr) -> Next {
        let (mut term, constant) = (self.x(i.a, LEFT), i.constant());
        let wants_equal = i.b != 0;
        if term.seen.is_var() {
            self.expect_as_seen(&mut term);
            return self.decided(i, !wants_equal);
        }
        if term.seen == constant && term.known != Known::key(constant) {
            let unequal = if wants_equal {
                self.label_of(i)
            } else {
                self.p.wrapping_add(1)
            };
            let otherwise = self.edge_to(unequal);
            self.expect_or(&mut term, Known::key(constant), otherwise);
        }
        if let Known::Key(key) = term.known {
            return self.decided(i, (key.0 == constant) == wants_equal);
        }
        self.expect(&mut term, Known::Bound);
        self.asm.cmp_word(term.reg, constant.bits());
        Next::Test(if wants_equal {
            Condition::EQUAL
        } else {
            !Condition::EQUAL
        })
    }

    pub(super) fn test_identical(&mut self, i: &Instr) -> Next {
        let (mut left, mut right) = (self.x(i.a, LEFT), self.x(i.b, RIGHT));
        if !self.may_specialise() {
            return self.test_slowly();
        }
        // A constant or a variable is identical only to the same cell.
        let is_simple = |value: &Value| !value.seen.is_pointer() || value.seen.is_var();
        if !is_simple(&left) && is_simple(&right) {
            std::mem::swap(&mut left, &mut right);
        }
        self.expect_as_seen(&mut left);
        if !is_simple(&left) {
            return self.test_slowly();
        }
        self.dereference(&right);
        self.asm.cmp(left.reg, right.reg);
        Next::Test(if i.k != 0 {
            Condition::EQUAL
        } else {
            !Condition::EQUAL
        })
    }

    pub(super) fn test_order(&mut self, i: &Instr) -> Translated {
        let passes = signed_condition(i.k as u16)?;
        self.compare_terms(i.a, i.b);
        Ok(Next::Test(passes))
    }

    /// `compare/3`
    pub(super) fn order(&mut self, i: &Instr) {
        let mut result = self.x(i.a, LEFT);
        if !self.may_specialise() || !result.is_seen(Tag::Var) {
            return self.builtin();
        }
        self.expect(&mut result, Known::Unbound);
        self.compare_terms(i.b, i.c);
        self.asm.mov_word(RIGHT, Cell::atom(Atom::EQUALS).bits());
        for (condition, name) in [
            (Condition::LESS, Atom::LESS),
            (Condition::GREATER, Atom::GREATER),
        ] {
            self.asm.mov_word(TEMP, Cell::atom(name).bits());
            self.asm.cmov(condition, RIGHT, TEMP);
        }
        let result = self.x(i.a, LEFT);
        self.unify(
            result,
            Value::computed(RIGHT, Known::Tag(Tag::Atom), Cell::NIL),
        );
    }

    /// Sets the flags as for signed integers, by the standard order of two X registers.
    fn compare_terms(&mut self, left: u16, right: u16) {
        let (mut left, mut right) = (self.x(left, LEFT), self.x(right, RIGHT));
        if self.may_specialise() && left.is_seen(Tag::Int) && right.is_seen(Tag::Int) {
            self.expect(&mut left, Known::INTEGER);
            self.expect(&mut right, Known::INTEGER);
            return self.asm.cmp(left.reg, right.reg);
        }
        self.claim_cells();
        self.asm.mov(LEFT, left.reg);
        self.asm.mov(RIGHT, right.reg);
        self.call_and_compare(self.emulator.helpers().compare, 0);
    }
}
