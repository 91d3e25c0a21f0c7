//! Frames, calls and returns.

use super::{Next, Refused, Translated, Translator, belongs_to_predicate, instruction};
use crate::compile::{Instr, Op};
use crate::jit::assembler::{Condition, Mem, Reg};
use crate::jit::context::{Guarded, Known, Subterms};
use crate::jit::layout::*;
use crate::jit::routines::{CALLED_BUILTIN, look_up};
use crate::program::{CodePtr, Link};
use std::mem::offset_of;

/// How a call gets to its predicate.
#[derive(Clone, Copy)]
pub enum Route {
    /// The recording goes on at this instruction.
    Direct(CodePtr),
    /// Rust runs the built-in of this stub.
    Builtin(CodePtr),
    /// The link is read at run time.
    Indirect,
}

pub fn link_of<'a>(i: &Instr) -> &'a Link {
    // SAFETY: links are never freed.
    unsafe { &*i.target() }
}

impl Translator<'_> {
    pub(super) fn allocate(&mut self, slots: u16) {
        self.asm.mov(RIGHT, FRAME_FLOOR);
        self.asm.cmp(E, RIGHT);
        self.asm.cmov(Condition::BELOW, RIGHT, E);
        self.asm
            .sub(RIGHT, FRAME_HEADER_BYTES + CELL * i32::from(slots));
        self.asm.cmp(RIGHT, LOWEST_FRAME);
        self.rare_case_if(Condition::BELOW);
        self.asm.sub(E, RIGHT);
        self.asm.mov(Mem::at(RIGHT, 0), E);
        self.asm.mov(E, RIGHT);
        self.copy_continuation(FRAME_CP);
    }

    pub(super) fn copy_continuation(&mut self, to: Mem) {
        match self.context.continuation {
            Some(continuation) => self.asm.store_word(to, continuation.addr() as u64),
            None => self.copy(to, CP),
        }
    }

    pub(super) fn deallocate(&mut self) {
        self.context.continuation = None;
        self.copy(CP, FRAME_CP);
        self.asm.add(E, FRAME_PARENT);
    }

    /// The link's entry, if the code may rely on it. `Resolve` changes an entry without notice.
    pub(super) fn watch_entry(&mut self, link: &Link) -> Option<CodePtr> {
        let entry = link.entry.get();
        let op = instruction(entry).op.plain();
        let is_settled = !matches!(op, Op::Resolve | Op::Select)
            && (!belongs_to_predicate(op) || self.watch_code(entry))
            && self.watch_link(link);
        is_settled.then_some(entry)
    }

    pub(super) fn watch_link(&mut self, link: &Link) -> bool {
        (self.watch).watch(self.emulator.program(), link.id, self.emulator.inferences())
    }

    pub(super) fn route(&mut self, link: &Link) -> Result<Route, Refused> {
        let route = match self
            .watch_entry(link)
            .map(|at| (at, instruction(at).op.plain()))
        {
            Some((stub, Op::Native)) => Route::Builtin(stub),
            Some((stub, Op::MetaCall | Op::Accelerate)) => Route::Direct(stub),
            Some((stub, Op::Qualify)) if self.watch_body(&instruction(stub)).is_some() => {
                Route::Direct(stub)
            }
            Some((entry, op)) if belongs_to_predicate(op) => Route::Direct(entry),
            // The emulator is about to link it, and a later recording can go straight there.
            None if link.entry.get() == &raw const link.resolve => return Err(Refused),
            _ => Route::Indirect,
        };
        let is_allowed = self.context.guard == Guarded::No || matches!(route, Route::Direct(_));
        is_allowed.then_some(route).ok_or(Refused)
    }

    /// Goes on only while an instruction that the emulator rewrites has the operand `k` that it has now.
    pub(super) fn expect_unchanged(&mut self, code: CodePtr) {
        self.asm.mov_word(RIGHT, code.addr() as u64);
        self.asm.cmp_word(
            Mem::at(RIGHT, offset_of!(Instr, k) as i32),
            instruction(code).k,
        );
        self.mismatch_if(!Condition::EQUAL);
    }

    pub(super) fn check_module(&mut self, i: &Instr) -> Result<(), Refused> {
        let mut module = self.x(i.a, LEFT);
        if module.seen != i.constant() {
            return Err(Refused);
        }
        self.expect(&mut module, Known::key(i.constant()));
        self.expect_unchanged(self.p);
        Ok(())
    }

    /// `call` and `execute`.
    pub(super) fn call(&mut self, i: &Instr) -> Translated {
        let route = self.route(link_of(i))?;
        if i.is_relinkable() {
            self.expect_unchanged(self.p);
        }
        self.count_call();
        if i.op.plain() == Op::Call {
            self.context.continuation = Some(self.p.wrapping_add(1));
        }
        Ok(self.enter(link_of(i), route, self.p))
    }

    fn check_signals(&mut self) {
        self.claim_cells();
        if !self.context.heap_is_checked {
            self.asm.cmp(H, HEAP_LIMIT);
            self.rare_case_if(!Condition::BELOW);
            self.context.heap_is_checked = true;
        }
    }

    /// Leaves the call to the emulator if a signal is due.
    pub(super) fn count_call(&mut self) {
        self.check_signals();
        self.asm.sub(FUEL, self.context.unpaid_fuel + 1);
        // The emulator will count this call itself.
        self.context.unpaid_fuel = -1;
        self.rare_case_if(!Condition::GREATER);
        self.context.unpaid_fuel = 0;
    }

    pub(super) fn enter(&mut self, link: &Link, route: Route, call_site: CodePtr) -> Next {
        self.context.b0_is_height = true;
        self.context
            .forget_from(self.emulator.program()[link.id].functor.arity());
        let site = call_site.addr() as u64;
        match route {
            Route::Direct(entry) => {
                let op = instruction(entry).op.plain();
                if belongs_to_predicate(op) {
                    return Next::Predicate(entry);
                }
                self.context.subterms = Subterms::CallSite(call_site);
                return Next::At(entry);
            }
            Route::Builtin(stub) => {
                self.become_plain();
                self.asm.store_word(STORED_P, stub.addr() as u64);
                self.asm.mov_word(S, site);
                self.asm.mov(TEMP, CALLED_BUILTIN);
                self.asm.jump(self.routines.leave);
            }
            Route::Indirect => {
                self.become_plain();
                self.load_entry(LEFT, link);
                self.asm.mov_word(S, site);
                look_up(&mut self.asm, self.routines.probe);
            }
        }
        Next::Gone
    }

    pub(super) fn load_entry(&mut self, to: Reg, link: &Link) {
        self.asm
            .mov_word(to, link.entry.as_ptr().expose_provenance() as u64);
        self.asm.mov(to, Mem::at(to, 0));
    }

    /// Machine code is entered only without a guard, so a return under one must know where it goes.
    pub(super) fn can_proceed(&self) -> bool {
        self.context.continuation.is_some() || self.context.guard == Guarded::No
    }

    pub(super) fn proceed(&mut self) -> Translated {
        if !self.can_proceed() {
            return Err(Refused);
        }
        // The sampler may zero the heap's limit at any instruction, and needs the frames as they are before this return.
        self.context.heap_is_checked &= self.cache.sampled_site.is_none();
        self.check_signals();
        self.pay_fuel();
        self.context.forget_from(0);
        // After a call, a clause has no more use for `B0`.
        self.context.b0_is_height = false;
        if let Some(continuation) = self.context.continuation {
            self.is_shared = false;
            return Ok(Next::At(continuation));
        }
        self.asm.mov(LEFT, CP);
        look_up(&mut self.asm, self.routines.probe);
        Ok(Next::Gone)
    }
}
