//! Matching, binding and the trail.
//!
//! The left operand of a unification is in `LEFT` or in an X register, and the right one in `RIGHT` or in an X register.

use super::values::Value;
use super::{Refused, Translator, instruction};
use crate::compile::{Instr, Op};
use crate::jit::assembler::{Condition, Mem, Reg};
use crate::jit::context::{Guarded, Known, Subterms};
use crate::jit::layout::{self, *};
use crate::jit::runtime::Reply;
use crate::term::{Cell, Functor, SLACK, Tag};
use iced_x86::Code;

/// Two structures of at most this arity are unified in line, down to their arguments.
const MAX_UNROLLED_ARITY: usize = 8;

impl Translator<'_> {
    pub(super) fn get_value(&mut self, left: usize, right: usize) {
        let (left, right) = (self.x(left, LEFT), self.x(right, RIGHT));
        self.unify(left, right);
    }

    pub(super) fn get_constant(&mut self, index: usize, constant: Cell) {
        let term = self.x(index, LEFT);
        self.unify_with_constant(term, constant);
    }

    /// `get_structure`, or without a functor `get_list`.
    pub(super) fn get_compound(
        &mut self,
        index: usize,
        functor: Option<Cell>,
    ) -> Result<(), Refused> {
        let mut term = self.x(index, LEFT);
        let tag = functor.map_or(Tag::List, |_| Tag::Struct);
        if term.is_seen(Tag::AttVar) {
            return Err(Refused);
        }
        if term.is_seen(Tag::Var) {
            self.expect(&mut term, Known::Unbound);
            self.prepare_binding(&term);
            self.point_at_top(TEMP, tag, 0);
            self.asm.mov(cell_at(term.reg, Tag::Var, 0), TEMP);
            if let Some(functor) = functor {
                self.push_word(functor.bits());
            }
            self.context.subterms = Subterms::Writing;
        } else {
            self.expect_or_fail(&mut term, functor.map_or(Known::Tag(tag), Known::key));
            self.read_subterms(term.reg, tag);
        }
        Ok(())
    }

    pub(super) fn expect_or_fail(&mut self, term: &mut Value, wanted: Known) {
        if !term.known.implies(wanted) {
            let failure = self.failure();
            self.expect_or(term, wanted, failure);
        }
    }

    pub(super) fn read_subterms(&mut self, term: Reg, tag: Tag) {
        self.asm.mov(S, term);
        self.context.subterms = Subterms::Reading(tag, usize::from(tag == Tag::Struct));
    }

    /// The four `unify_` instructions, whose mode is always known here.
    pub(super) fn unify_argument(&mut self, i: &Instr) {
        let (op, a) = (i.op.plain(), usize::from(i.a));
        let Subterms::Reading(tag, index) = self.context.subterms else {
            return match op {
                Op::UnifyVariable => self.put_variable(a),
                Op::UnifyValue => self.push(layout::x(a)),
                Op::UnifyConstant => self.push_word(i.k),
                _ => self.push_pointer(Tag::Var, 0),
            };
        };
        let cell = cell_at(S, tag, index);
        if op == Op::UnifyVariable {
            self.assign(a, cell, Known::Nothing);
        } else if op != Op::UnifyVoid {
            self.asm.mov(LEFT, cell);
            let argument = self.observe(LEFT, self.emulator.heap().cell(self.emulator.wam().s));
            if op == Op::UnifyValue {
                let value = self.x(a, RIGHT);
                self.unify(argument, value);
            } else {
                self.unify_with_constant(argument, i.constant());
            }
        }
        self.context.subterms = Subterms::Reading(tag, index + 1);
    }

    pub(super) fn unify_with_constant(&mut self, mut term: Value, constant: Cell) {
        if !term.seen.is_var() && self.may_specialise() {
            return self.expect_or_fail(&mut term, Known::key(constant));
        }
        self.asm.mov_word(RIGHT, constant.bits());
        self.unify(term, Value::computed(RIGHT, Known::key(constant), constant));
    }

    pub(super) fn unify(&mut self, mut left: Value, mut right: Value) {
        if !self.may_specialise() {
            self.unify_in_rust(&left, &right);
        } else if left.is_seen(Tag::Var) || right.is_seen(Tag::Var) {
            let (mut variable, mut value) = if left.is_seen(Tag::Var) {
                (left, right)
            } else {
                (right, left)
            };
            self.expect(&mut variable, Known::Unbound);
            if !value.seen.is_var() && self.mismatches == 0 {
                self.expect(&mut value, Known::Bound);
            }
            self.bind(variable, value);
        } else if left.seen.is_var() || right.seen.is_var() {
            let attributed = if left.seen.is_var() {
                &mut left
            } else {
                &mut right
            };
            self.expect(attributed, Known::Attributed);
            self.unify_in_rust(&left, &right);
        } else {
            self.unify_bound(left, right);
        }
    }

    fn unify_bound(&mut self, mut left: Value, mut right: Value) {
        let heap = self.emulator.heap();
        let functor = |value: &Value| heap.compound(value.seen).map(|(functor, _)| functor);
        if left.seen.is_compound()
            && right.seen.is_compound()
            && let Some(functor) = functor(&left).filter(|&own| Some(own) == functor(&right))
            && functor.arity() <= MAX_UNROLLED_ARITY
        {
            return self.unify_arguments(left, right, functor);
        }
        let is_constant = |value: &Value| matches!(value.known.tag(), Some(Tag::Int | Tag::Atom));
        if !is_constant(&left) && !is_constant(&right) {
            match (left.seen.is_pointer(), right.seen.is_pointer()) {
                (false, _) => self.expect_as_seen(&mut left),
                (_, false) => self.expect_as_seen(&mut right),
                _ => {}
            }
        }
        self.expect(&mut left, Known::Bound);
        self.expect(&mut right, Known::Bound);
        if is_constant(&left) || is_constant(&right) {
            self.asm.cmp(left.reg, right.reg);
            return self.fail_if(!Condition::EQUAL);
        }
        // The two paths must meet in one context.
        self.prepare_for_bindings_in_rust();
        let done = self.asm.label();
        self.asm.cmp(left.reg, right.reg);
        self.asm.jump_if(Condition::EQUAL, done);
        self.unify_in_rust(&left, &right);
        self.asm.place(done);
    }

    /// Unifies two terms with the emulator's functor. Each argument has its own code, and so its own branch history.
    fn unify_arguments(&mut self, mut left: Value, mut right: Value, functor: Functor) {
        let tag = left.seen.tag();
        let wanted = if tag == Tag::List {
            Known::Tag(tag)
        } else {
            Known::key(functor.cell())
        };
        self.expect(&mut left, wanted);
        self.expect(&mut right, wanted);
        // From here on the paths through each argument meet in one context.
        self.prepare_for_bindings_in_rust();
        let done = self.asm.label();
        self.asm.cmp(left.reg, right.reg);
        self.asm.jump_if(Condition::EQUAL, done);
        self.asm.mov(SPILL[0], left.reg);
        self.asm.mov(SPILL[1], right.reg);
        for index in 0..functor.arity() {
            let [left, right] = [(LEFT, SPILL[0]), (RIGHT, SPILL[1])].map(|(reg, parent)| {
                self.asm.mov(reg, parent);
                self.asm.mov(
                    reg,
                    cell_at(reg, tag, index + usize::from(tag == Tag::Struct)),
                );
                Value::computed(reg, Known::Nothing, Cell::NIL)
            });
            self.unify_any(left, right);
        }
        self.asm.place(done);
    }

    /// Unifies `LEFT` with `RIGHT`, and assumes nothing of them. Only two compound terms or attributes need Rust.
    fn unify_any(&mut self, left: Value, right: Value) {
        let [right_is_var, bind_right, bind_left, done] = [(); 4].map(|()| self.asm.label());
        self.dereference_in_line(&left);
        self.dereference_in_line(&right);
        self.asm.cmp(LEFT, RIGHT);
        self.asm.jump_if(Condition::EQUAL, done);
        self.asm.test_low(RIGHT, TAG_MASK);
        self.asm.jump_if(Condition::ZERO, right_is_var);
        self.asm.test_low(LEFT, TAG_MASK);
        self.asm.jump_if(Condition::ZERO, bind_left);
        let in_rust = self.out_of_line(|this| {
            this.unify_in_rust(&left, &right);
            this.asm.jump(done);
        });
        // The tags of the two kinds of constant are the only ones with both these bits.
        let constant_bits = Tag::Atom as i32 & Tag::Int as i32;
        self.asm.mov(TEMP, LEFT);
        self.asm.and(TEMP, RIGHT);
        self.asm.and(TEMP, constant_bits);
        self.asm.cmp(TEMP, constant_bits);
        self.fail_if(Condition::EQUAL);
        self.asm.jump(in_rust);

        self.asm.place(right_is_var);
        self.asm.test_low(LEFT, TAG_MASK);
        self.asm.jump_if(!Condition::ZERO, bind_right);
        self.asm.cmp(LEFT, RIGHT);
        self.asm.jump_if(Condition::ABOVE, bind_left);
        self.asm.place(bind_right);
        self.asm.binary(Code::Xchg_rm64_r64, LEFT, RIGHT);
        self.asm.place(bind_left);
        self.asm.mov(cell_at(LEFT, Tag::Var, 0), RIGHT);
        self.trail_if_old(&left);
        self.asm.place(done);
    }

    pub(super) fn prepare_for_bindings_in_rust(&mut self) {
        self.claim_cells();
        self.store_guard();
        self.context.forget_variables();
        self.context.heap_is_checked = false;
    }

    pub(super) fn unify_in_rust(&mut self, left: &Value, right: &Value) {
        self.prepare_for_bindings_in_rust();
        self.asm.mov(LEFT, left.reg);
        self.asm.mov(RIGHT, right.reg);
        self.call_and_compare(self.emulator.helpers().unify, Reply::Succeeded as i32);
        self.fail_if(Condition::BELOW);
        // Goals have been woken. The emulator unifies again, to no effect, and then runs them.
        self.rare_case_if(Condition::ABOVE);
    }

    /// Unifies an unbound variable without attributes with any term.
    pub(super) fn bind(&mut self, mut variable: Value, mut value: Value) {
        if !value.known.is_bound() && value.known != Known::Attributed {
            self.dereference(&value);
            // Of two plain variables the younger is bound. They may change places, so each needs a scratch register.
            let (own, other) = if variable.reg == RIGHT || value.reg == LEFT {
                (RIGHT, LEFT)
            } else {
                (LEFT, RIGHT)
            };
            self.asm.mov(own, variable.reg);
            self.asm.mov(other, value.reg);
            (variable.reg, value.reg) = (own, other);
            let ordered = self.asm.label();
            self.asm.test_low(other, TAG_MASK);
            self.asm.jump_if(!Condition::ZERO, ordered);
            self.asm.mov(TEMP, own);
            self.asm.cmp(own, other);
            self.asm.cmov(Condition::BELOW, own, other);
            self.asm.cmov(Condition::BELOW, other, TEMP);
            self.asm.place(ordered);
        }
        self.prepare_binding(&variable);
        self.asm.mov(cell_at(variable.reg, Tag::Var, 0), value.reg);
    }

    /// Does all of a binding but the store: sets a lazy guard, and trails the variable if it is old.
    pub(super) fn prepare_binding(&mut self, variable: &Value) {
        if matches!(self.context.guard, Guarded::Lazily(_)) && self.cannot_fail_before_commit() {
            self.drop_guard();
        }
        let is_older_than_guard = matches!(self.context.guard, Guarded::Lazily(_));
        self.store_guard();
        self.context.forget_variables();
        if is_older_than_guard {
            self.push_on_trail(variable.reg);
        } else if variable.known != Known::Young {
            self.trail_if_old(variable);
        }
    }

    fn trail_if_old(&mut self, variable: &Value) {
        let done = self.asm.label();
        self.asm.mov(TEMP, variable.reg);
        self.asm.shr(TEMP, TAG_BITS);
        self.asm.cmp(TEMP, BOUNDARY);
        self.asm.jump_if(!Condition::BELOW, done);
        self.push_on_trail(variable.reg);
        self.asm.place(done);
    }

    fn push_on_trail(&mut self, variable: Reg) {
        self.context.heap_is_checked = false;
        self.asm.mov(TEMP, TRAIL.length);
        self.asm.shl(TEMP, TAG_BITS);
        self.asm.add(TEMP, TRAIL.start);
        self.asm.mov(Mem::at(TEMP, 0), variable);
        self.asm.mov(TEMP, TRAIL.length);
        self.asm.add(TEMP, 1);
        self.asm.mov(TRAIL.length, TEMP);
        // As `Heap::trail_has_slack`.
        self.asm.add(TEMP, SLACK as i32 + 2);
        self.asm.cmp(TEMP, TRAIL.capacity);
        let done = self.asm.label();
        let is_short = self.out_of_line(|this| {
            this.raise_signal();
            this.asm.jump(done);
        });
        self.asm.jump_if(!Condition::BELOW, is_short);
        self.asm.place(done);
    }

    /// Whether all that follows this instruction's binding, up to the end of the guard, only builds terms.
    fn cannot_fail_before_commit(&self) -> bool {
        let mut is_writing = match instruction(self.p).op.plain() {
            Op::Accelerate => return true,
            Op::GetStructure | Op::GetList => true,
            Op::GetValue | Op::GetConstant | Op::UnifyValue | Op::UnifyConstant => false,
            _ => return false,
        };
        // The registers that hold new variables.
        let (mut code, mut new) = (self.p, Vec::new());
        loop {
            code = code.wrapping_add(1);
            let i = instruction(code);
            let was_new = new.contains(&i.a);
            match i.op.plain() {
                Op::NeckCut => return true,
                Op::UnifyVariable if is_writing => new.push(i.a),
                Op::UnifyValue | Op::UnifyConstant if is_writing => {}
                Op::UnifyVoid | Op::Wake => {}
                Op::UnifyVariable | Op::Move => new.retain(|&other| other != i.a),
                Op::GetStructure | Op::GetList if was_new => {
                    is_writing = true;
                    new.retain(|&other| other != i.a);
                }
                _ => return false,
            }
        }
    }
}
