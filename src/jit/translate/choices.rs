//! Choice points, guards, cuts and backtracking.

use super::calls::link_of;
use super::{Next, Refused, Translated, Translator, instruction, is_alternative};
use crate::compile::{Instr, Op};
use crate::jit::assembler::{Condition, Mem};
use crate::jit::backtracking::{pop_choice, restore, top_choice, truncate_choices, undo};
use crate::jit::context::Guarded;
use crate::jit::layout::{self, *};
use crate::program::{CodePtr, PredId};

/// Backtracking through a table with more rows is left to one shared routine. Code for each row would overflow the caches.
const MAX_COMPILED_ROWS: usize = 32;

impl Translator<'_> {
    /// An instruction of a chain.
    pub(super) fn try_clause(&mut self, i: &Instr) -> Translated {
        let clauses = self.emulator.program()[PredId(i.wide())].clauses();
        let is_large_table = instruction(i.target()).op == Op::MatchFact
            && clauses.is_some_and(|clauses| clauses.len() > MAX_COMPILED_ROWS);
        if is_large_table && is_alternative(i.op) || !self.watch_code(i.target()) {
            return Err(Refused);
        }
        let next = self.p.wrapping_add(1);
        match i.op {
            Op::Guard => self.start_guard(next, i.a.into()),
            Op::Try => self.push_choice(next, None, i.a.into()),
            Op::Retry => {
                // `restore_choice` has left the choice point in `RIGHT`.
                self.asm
                    .store_word(choice_field!(RIGHT, alternative), next.addr() as u64);
                self.asm.mov(TEMP, CHOICES.length);
                self.asm.sub(TEMP, 1);
                self.asm.mov(B0, TEMP);
            }
            Op::Trust => {
                self.pop_choice();
                self.context.b0_is_height = true;
            }
            _ => {}
        }
        Ok(Next::At(i.target()))
    }

    pub(super) fn try_else(&mut self, i: &Instr) {
        let alternative = self.label_of(i);
        // As in the emulator, a clause with a frame gets a `CP` that has the second branch's map of slots.
        let continuation = (i.b != 0).then(|| alternative.wrapping_add(1));
        self.push_choice(alternative, continuation, i.a.into());
    }

    pub(super) fn probe(&mut self, i: &Instr) -> Result<(), Refused> {
        let (call, second) = (self.p.wrapping_add(i.b.into()), self.label_of(i));
        let link = link_of(&instruction(call));
        if link.entry.get() == &raw const link.resolve {
            return Err(Refused);
        }
        let is_lookup = |entry| matches!(instruction(entry).op, Op::Accelerate | Op::MatchFact);
        if !is_lookup(link.entry.get()) || self.watch_entry(link).is_none() {
            self.push_choice(second, Some(second.wrapping_add(1)), 0);
            return Ok(());
        }
        if instruction(call).is_relinkable() {
            self.expect_unchanged(call);
        }
        self.start_guard(second.wrapping_add(1), 0);
        Ok(())
    }

    fn push_choice(
        &mut self,
        alternative: CodePtr,
        continuation: Option<CodePtr>,
        registers: usize,
    ) {
        self.push_choice_without_alternative(continuation, registers);
        self.asm
            .store_word(choice_field!(RIGHT, alternative), alternative.addr() as u64);
    }

    /// Leaves the end of the choice point in `RIGHT`.
    pub(super) fn push_choice_without_alternative(
        &mut self,
        continuation: Option<CodePtr>,
        registers: usize,
    ) {
        self.claim_cells();
        self.asm.mov(RIGHT, CHOICES.length);
        self.asm.cmp(RIGHT, CHOICES.capacity);
        self.rare_case_if(Condition::EQUAL);
        self.asm.mov(LEFT, SAVED.length);
        self.asm.lea(S, Mem::at(LEFT, registers as i32));
        if registers > 0 {
            self.asm.cmp(S, SAVED.capacity);
            self.rare_case_if(Condition::ABOVE);
            self.asm.mov(SAVED.length, S);
        }
        if std::mem::take(&mut self.context.b0_is_height) {
            self.asm.mov(B0, RIGHT);
        }
        self.asm.add(RIGHT, 1);
        self.asm.mov(CHOICES.length, RIGHT);
        self.asm.shl(RIGHT, CHOICE_SHIFT);
        self.asm.add(RIGHT, CHOICES.start);
        self.asm.mov(choice_field!(RIGHT, saved_start), LEFT);
        self.asm.mov(choice_field!(RIGHT, saved_end), S);
        self.each_saved_register(registers, |this, index, place| {
            this.copy(place, layout::x(index))
        });

        match continuation {
            Some(code) => self
                .asm
                .store_word(choice_field!(RIGHT, cp), code.addr() as u64),
            None => self.copy_continuation(choice_field!(RIGHT, cp)),
        }
        self.asm.mov(choice_field!(RIGHT, e), E);
        self.asm.mov(TEMP, FRAME_FLOOR);
        self.asm.cmp(E, TEMP);
        self.asm.cmov(Condition::BELOW, TEMP, E);
        self.asm.mov(choice_field!(RIGHT, frame_floor), TEMP);
        self.asm.mov(FRAME_FLOOR, TEMP);
        self.copy(choice_field!(RIGHT, trail_top), TRAIL.length);
        self.asm.mov(choice_field!(RIGHT, heap_top), H);
        self.asm.mov(BOUNDARY, H);
        self.context.age_variables();
    }

    /// Gives each register's place in `Wam::saved`, from the position in `LEFT`.
    fn each_saved_register(&mut self, count: usize, emit: impl Fn(&mut Self, usize, Mem)) {
        if count > 0 {
            self.asm.mov(S, SAVED.start);
        }
        for index in 0..count {
            emit(
                self,
                index,
                Mem::indexed(S, LEFT, CELL as u32, CELL * index as i32),
            );
        }
    }

    /// Backtracks to the newest choice point, and leaves its end in `RIGHT`. This starts the code of an
    /// alternative. If the emulator enters there it has backtracked already, and doing so again changes nothing.
    pub(super) fn restore_choice(&mut self) {
        top_choice(&mut self.asm, RIGHT);
        restore(&mut self.asm, self.routines.fail_in_emulator);
        // A `trust_fail` reads no register, and is the alternative of choice points with any number of them.
        if instruction(self.p).op != Op::TrustFail {
            let choice = self.emulator.wam().top_choice();
            let count = choice.saved_end - choice.saved_start;
            self.asm.mov(LEFT, choice_field!(RIGHT, saved_start));
            self.each_saved_register(count, |this, index, place| {
                this.copy(layout::x(index), place)
            });
        }
    }

    pub(super) fn fail(&mut self) -> Next {
        let (Guarded::Lazily(alternative) | Guarded::Fully(alternative)) = self.context.guard
        else {
            let failure = self.failure();
            self.asm.jump(failure);
            return Next::Gone;
        };
        if self.context.guard == Guarded::Fully(alternative) {
            undo(&mut self.asm, GUARD_TRAIL_TOP);
            self.asm.mov(H, GUARD_HEAP_TOP);
        }
        self.context.unclaimed_cells = 0;
        self.context.forget_from(self.context.pinned);
        self.drop_guard();
        Next::At(alternative)
    }

    pub(super) fn trust_fail(&mut self) -> Next {
        self.pop_choice();
        self.fail()
    }

    fn start_guard(&mut self, alternative: CodePtr, pinned: usize) {
        self.claim_cells();
        (self.context.guard, self.context.pinned) = (Guarded::Lazily(alternative), pinned);
    }

    /// Sets a lazy guard in the machine, before the first binding under it. Overwrites only `TEMP`.
    pub(super) fn store_guard(&mut self) {
        let Guarded::Lazily(alternative) = self.context.guard else {
            return;
        };
        self.claim_cells();
        self.asm
            .store_word(GUARD_ALTERNATIVE, alternative.addr() as u64);
        self.asm.mov(GUARD_HEAP_TOP, H);
        self.copy(GUARD_TRAIL_TOP, TRAIL.length);
        self.copy(GUARD_BOUNDARY, BOUNDARY);
        self.asm.mov(BOUNDARY, H);
        self.context.guard = Guarded::Fully(alternative);
        self.context.age_variables();
    }

    pub(super) fn drop_guard(&mut self) {
        if let Guarded::Fully(_) = self.context.guard {
            self.asm.mov(GUARD_ALTERNATIVE, 0);
            self.copy(BOUNDARY, GUARD_BOUNDARY);
        }
        (self.context.guard, self.context.pinned) = (Guarded::No, 0);
    }

    pub(super) fn get_level(&mut self, index: usize) {
        self.put_count(
            index,
            if self.context.b0_is_height {
                CHOICES.length
            } else {
                B0
            },
        );
    }

    pub(super) fn neck_cut(&mut self) {
        if self.context.guard != Guarded::No {
            self.drop_guard();
        } else if !self.context.b0_is_height {
            self.asm.mov(RIGHT, B0);
            self.cut();
        }
    }

    pub(super) fn commit(&mut self, level: usize) {
        match self.context.guard {
            Guarded::No => self.cut_to_register(level),
            _ => self.drop_guard(),
        }
    }

    pub(super) fn cut_to_register(&mut self, level: usize) {
        self.store_b0();
        self.load_level(level);
        self.cut();
    }

    fn load_level(&mut self, index: usize) {
        self.asm.mov(RIGHT, layout::x(index));
        self.asm.shr(RIGHT, TAG_BITS);
    }

    /// Cuts to the height in `RIGHT`.
    fn cut(&mut self) {
        let done = self.asm.label();
        self.asm.cmp(RIGHT, CHOICES.length);
        self.asm.jump_if(!Condition::BELOW, done);
        self.asm.cmp(RIGHT, CLEANUP_HEIGHT);
        self.rare_case_if(Condition::BELOW);
        truncate_choices(&mut self.asm);
        self.asm.place(done);
    }

    pub(super) fn exit_catch(&mut self, level: usize) {
        self.store_b0();
        self.load_level(level);
        self.asm.lea(TEMP, Mem::at(RIGHT, 1));
        self.asm.cmp(TEMP, CHOICES.length);
        self.rare_case_if(!Condition::EQUAL);
        truncate_choices(&mut self.asm);
    }

    pub(super) fn pop_choice(&mut self) {
        pop_choice(&mut self.asm);
    }
}
