//! Calls to Rust, and the built-ins that take terms apart.

use super::values::Value;
use super::{Next, Refused, Translator};
use crate::compile::{Instr, MAX_QUICK_ARITY};
use crate::jit::assembler::{Condition, Label, Mem, Reg};
use crate::jit::cache::ExitKind;
use crate::jit::context::Known;
use crate::jit::layout::*;
use crate::jit::runtime::Reply;
use crate::term::{Atom, Cell, Functor, Tag};
use crate::wam::Activity;
use iced_x86::Code;

/// A functor's name is above this many bits, and its arity above [`ARITY_SHIFT`].
const NAME_SHIFT: i32 = 32;
const ARITY_SHIFT: i32 = 4;

impl Translator<'_> {
    /// Tells the sampler, if there is one, what the helper's time goes to.
    fn call_through(&mut self, routine: Label, helper: *const (), activity: Option<Activity>) {
        if let Some((site, activity)) = self.cache.sampled_site.zip(activity) {
            self.asm.mov_word(TEMP, activity.word());
            self.asm.store_rax_at(site);
        }
        self.asm.mov_word(TEMP, helper.expose_provenance() as u64);
        self.asm.call(routine);
    }

    /// The activity of a helper that does the work of this instruction's built-in, if it has one.
    fn detour_activity(&self) -> Option<Activity> {
        self.activity().map(|activity| match activity {
            Activity::Running(address) => Activity::Detour(address),
            other => other,
        })
    }

    /// Overwrites `LEFT` and `RIGHT`. If the helper uses the heap, its new cells must have been claimed.
    pub(super) fn call_helper(&mut self, helper: *const ()) {
        self.call_through(self.routines.call, helper, self.activity());
    }

    /// Calls a helper that may take long, and compares its result with a number.
    pub(super) fn call_and_compare(&mut self, helper: *const (), number: i32) {
        self.call_through(self.routines.call, helper, self.detour_activity());
        self.asm.cmp(TEMP, number);
    }

    /// Calls a helper that reads the X registers, and leaves its [`Reply`] in `TEMP`.
    pub(super) fn call_with_registers(&mut self, helper: *const ()) {
        self.claim_cells();
        self.context.heap_is_checked = false;
        let routine = self.routines.call_with_registers;
        self.call_through(routine, helper, self.detour_activity());
        self.asm.cmp(TEMP, Reply::Interrupted as i32);
        let interrupted = self.exit(self.p, ExitKind::Interrupted);
        self.asm.jump_if(Condition::EQUAL, interrupted);
    }

    pub(super) fn fail_if_replied_so(&mut self) {
        self.asm.cmp(TEMP, Reply::Failed as i32);
        self.fail_if(Condition::EQUAL);
    }

    /// Has a helper run this whole instruction.
    fn detour(&mut self, helper: *const ()) {
        self.asm.mov_word(LEFT, self.p.addr() as u64);
        self.call_with_registers(helper);
    }

    fn slow_path(&mut self) {
        self.detour(self.emulator.helpers().slow_path);
    }

    /// For an instruction that sets an X register, and binds nothing.
    pub(super) fn compute_slowly(&mut self, result: usize) {
        self.slow_path();
        self.context.learn(result, Known::Nothing);
    }

    pub(super) fn test_slowly(&mut self) -> Next {
        self.slow_path();
        self.asm.cmp(TEMP, Reply::Succeeded as i32);
        Next::Test(Condition::EQUAL)
    }

    pub(super) fn builtin(&mut self) {
        self.prepare_for_bindings_in_rust();
        self.detour(self.emulator.helpers().builtin);
        self.fail_if_replied_so();
    }

    /// Loads the arity of a structure.
    fn load_arity(&mut self, to: Reg, structure: Reg) {
        let low_half = Reg::EAX + (to as u32 - Reg::RAX as u32);
        (self.asm).binary(
            Code::Mov_r32_rm32,
            low_half,
            cell_at(structure, Tag::Struct, 0),
        );
        self.asm.shr(to, ARITY_SHIFT);
    }

    pub(super) fn arg(&mut self, i: &Instr) -> Result<(), Refused> {
        let (mut index, mut term) = (self.x(i.b, LEFT), self.x(i.c, RIGHT));
        if !index.is_seen(Tag::Int) || !term.seen.is_compound() {
            return Err(Refused);
        }
        self.expect(&mut index, Known::INTEGER);
        self.expect_as_seen(&mut term);
        let tag = term.seen.tag();
        match tag {
            Tag::Struct => self.load_arity(TEMP, term.reg),
            _ => self.asm.mov(TEMP, 2),
        }
        self.asm.mov(S, index.reg);
        self.asm.sar(S, TAG_BITS);
        self.asm.sub(S, 1);
        self.asm.cmp(S, TEMP);
        let out_of_range = self.out_of_line(|this| {
            this.asm.cmp(index.reg, 0);
            this.rare_case_if(Condition::LESS);
            let failure = this.failure();
            this.asm.jump(failure);
        });
        self.asm.jump_if(!Condition::BELOW, out_of_range);
        self.asm.lea(S, Mem::indexed(term.reg, S, CELL as u32, 0));
        let argument = cell_at(S, tag, usize::from(tag == Tag::Struct));
        self.assign(i.a.into(), argument, Known::Nothing);
        Ok(())
    }

    pub(super) fn functor(&mut self, i: &Instr) {
        let mut term = self.x(i.a, LEFT);
        if !self.may_specialise() {
            return self.builtin();
        }
        self.expect_as_seen(&mut term);
        match term.seen.tag() {
            Tag::Struct => self.take_functor(i, term.reg),
            Tag::Var => self.make_structure(i, term),
            Tag::Atom | Tag::Int => {
                let name = self.x(i.b, RIGHT);
                self.unify(term, name);
                self.get_constant(i.c.into(), Cell::count(0));
            }
            _ => self.builtin(),
        }
    }

    fn take_functor(&mut self, i: &Instr, structure: Reg) {
        self.asm.mov(S, structure);
        self.load_arity(TEMP, S);
        self.asm.cmp(TEMP, 0);
        self.hard_case_if(Condition::EQUAL);

        self.asm.mov(RIGHT, cell_at(S, Tag::Struct, 0));
        self.asm.shr(RIGHT, NAME_SHIFT);
        self.asm.shl(RIGHT, NAME_SHIFT);
        self.asm.or(RIGHT, Tag::Atom as i32);
        let name = self.x(i.b, LEFT);
        self.unify(
            name,
            Value::computed(RIGHT, Known::Tag(Tag::Atom), Cell::NIL),
        );

        self.load_arity(RIGHT, S);
        self.asm.lea(
            RIGHT,
            Mem::indexed(Reg::None, RIGHT, CELL as u32, Tag::Int as i32),
        );
        let arity = self.x(i.c, LEFT);
        self.unify(
            arity,
            Value::computed(RIGHT, Known::INTEGER, Cell::count(0)),
        );
    }

    fn make_structure(&mut self, i: &Instr, variable: Value) {
        let (mut name, mut arity) = (self.x(i.b, S), self.x(i.c, RIGHT));
        let count = arity.seen.as_small().unwrap_or(0) as usize;
        if !name.is_seen(Tag::Atom) || !(1..=MAX_QUICK_ARITY).contains(&count) {
            return self.builtin();
        }
        self.expect_as_seen(&mut name);
        self.expect(&mut arity, Known::key(Cell::count(count)));
        if count == Functor::LIST.arity() {
            self.asm.cmp_word(name.reg, Cell::atom(Atom::DOT).bits());
            self.hard_case_if(Condition::EQUAL);
        }
        self.prepare_binding(&variable);
        self.point_at_top(TEMP, Tag::Struct, 0);
        self.asm.mov(cell_at(variable.reg, Tag::Var, 0), TEMP);
        let from_name = ((count as i32) << ARITY_SHIFT) + Tag::Header as i32 - Tag::Atom as i32;
        self.asm.lea(TEMP, Mem::at(name.reg, from_name));
        self.push(TEMP);
        (0..count).for_each(|_| self.push_pointer(Tag::Var, 0));
    }
}
