//! The ways out of a region, and the updates of the machine that a context has put off.

use super::{Translator, instruction};
use crate::compile::Op;
use crate::jit::EXIT_THRESHOLD;
use crate::jit::assembler::{Condition, Label, Mem, Section};
use crate::jit::cache::{Exit, ExitKind};
use crate::jit::context::{Context, Guarded, Subterms};
use crate::jit::layout::*;
use crate::program::{CodePtr, NO_CLAUSE};

/// After this many mismatches, an instruction gets code for all cases at once, if there is such code.
const MAX_SPECIALISATIONS: u8 = 4;

impl Translator<'_> {
    pub(super) fn exit(&mut self, at: CodePtr, kind: ExitKind) -> Label {
        self.exit_in(self.context.clone(), at, kind)
    }

    fn exit_in(&mut self, context: Context, at: CodePtr, kind: ExitKind) -> Label {
        let is_same = |exit: &Exit| (exit.at, exit.kind, &exit.context) == (at, kind, &context);
        if let Some((_, label)) = self.exits.iter().rev().take(4).find(|it| is_same(&it.0)) {
            return *label;
        }
        let number = self.cache.exits.len() + self.exits.len();
        let label = self.in_section(Section::Exits, |this| {
            let label = this.asm.here();
            this.asm.mov(TEMP, number as i32);
            this.asm.jump(this.routines.leave);
            label
        });
        let exit = Exit {
            at,
            context,
            kind,
            countdown: EXIT_THRESHOLD,
            refusals: 0,
            jumps: Vec::new(),
        };
        self.exits.push((exit, label));
        label
    }

    /// Starts this instruction again, for terms that its code was not made for.
    pub(super) fn mismatch(&mut self) -> Label {
        self.exit(self.p, ExitKind::Mismatch(self.mismatches + 1))
    }

    /// As [`mismatch`](Self::mismatch), for a case that only the general code can do.
    pub(super) fn hard_case(&mut self) -> Label {
        self.exit(
            self.p,
            ExitKind::Mismatch(MAX_SPECIALISATIONS.max(self.mismatches + 1)),
        )
    }

    pub(super) fn may_specialise(&self) -> bool {
        self.mismatches < MAX_SPECIALISATIONS
    }

    /// Has the emulator start this instruction again, however often that happens.
    pub(super) fn rare_case(&mut self) -> Label {
        self.exit(self.p, ExitKind::Rare)
    }

    pub(super) fn mismatch_if(&mut self, condition: Condition) {
        let exit = self.mismatch();
        self.asm.jump_if(condition, exit);
    }

    pub(super) fn hard_case_if(&mut self, condition: Condition) {
        let exit = self.hard_case();
        self.asm.jump_if(condition, exit);
    }

    pub(super) fn rare_case_if(&mut self, condition: Condition) {
        let exit = self.rare_case();
        self.asm.jump_if(condition, exit);
    }

    pub(super) fn fail_if(&mut self, condition: Condition) {
        let failure = self.failure();
        self.asm.jump_if(condition, failure);
    }

    /// Leads to another instruction of the same clause.
    pub(super) fn edge_to(&mut self, target: CodePtr) -> Label {
        match instruction(target).op.plain() {
            Op::Fail => self.failure(),
            _ => self.exit(target, ExitKind::Untranslated),
        }
    }

    /// Ends the region before this instruction.
    pub(super) fn go_to_exit(&mut self) {
        let exit = self.edge_to(self.p);
        self.asm.jump(exit);
    }

    /// Leads to backtracking.
    pub(super) fn failure(&mut self) -> Label {
        if self.context.guard != Guarded::No {
            let mut context = self.context.clone();
            context.subterms = Subterms::Unused;
            context.forget_from(context.pinned);
            return self.exit_in(context, &raw const NO_CLAUSE, ExitKind::Untranslated);
        }
        let (fuel, fail) = (self.context.unpaid_fuel, self.routines.fail);
        if fuel == 0 {
            return fail;
        }
        self.in_section(Section::Exits, |this| {
            let start = this.asm.here();
            this.asm.sub(FUEL, fuel);
            this.asm.jump_if(Condition::GREATER, fail);
            this.raise_signal();
            this.asm.jump(fail);
            start
        })
    }

    pub(super) fn raise_signal(&mut self) {
        self.asm.mov(HEAP_LIMIT, 0);
    }

    /// Moves `H` past the cells that have been written. Leaves the flags alone.
    pub(super) fn claim_cells(&mut self) {
        let cells = std::mem::take(&mut self.context.unclaimed_cells);
        if cells != 0 {
            self.asm.lea(H, Mem::at(H, cells));
        }
    }

    /// Pays for the inlined calls so far. If they have emptied the fuel, the exit raises the signal.
    pub(super) fn pay_fuel(&mut self) {
        let fuel = std::mem::take(&mut self.context.unpaid_fuel);
        if fuel != 0 {
            self.asm.sub(FUEL, fuel);
            self.rare_case_if(!Condition::GREATER);
        }
    }

    pub(super) fn store_continuation(&mut self) {
        if let Some(continuation) = self.context.continuation.take() {
            self.asm.store_word(CP, continuation.addr() as u64);
        }
    }

    pub(super) fn store_b0(&mut self) {
        if std::mem::take(&mut self.context.b0_is_height) {
            self.copy(B0, CHOICES.length);
        }
    }

    /// Brings the machine up to date, and forgets all that is known. There must be no guard.
    pub(super) fn become_plain(&mut self) {
        self.claim_cells();
        self.pay_fuel();
        self.store_continuation();
        self.store_b0();
        self.context = Context::PLAIN;
    }
}
