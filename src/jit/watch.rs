//! The predicates that machine code depends on, and those that change too often to depend on.
//!
//! Machine code has the addresses and contents of links, switches and clauses built in. So the translator
//! *watches* a record before it reads any of these, and a change to a watched record discards all the code.

use crate::compile::{Instr, Op};
use crate::program::{Clause, CodePtr, NO_CLAUSE, PredId, Program};
use crate::wam::stubs;
use hashbrown::HashMap;

/// The inferences for which a predicate must stay the same, after a change to it has discarded the code.
/// Each further time multiplies this by four.
const QUIET_INFERENCES: u64 = 1 << 12;

struct Changes {
    count: u32,
    /// The predicate's `changed_at` when last seen, and the count of inferences when that was first seen.
    last: (u64, u64),
}

#[derive(Default)]
pub struct Watch {
    watched: Vec<PredId>,
    changes: HashMap<PredId, Changes>,
}

impl Watch {
    /// False if the predicate has changed too lately. `now` is the count of inferences.
    pub fn watch(&mut self, program: &Program, id: PredId, now: u64) -> bool {
        let predicate = &program[id];
        if predicate.link.is_watched.get() {
            return true;
        }
        if let Some(Changes { count, last }) = self.changes.get_mut(&id) {
            if last.0 != predicate.changed_at {
                *last = (predicate.changed_at, now);
            }
            if now - last.1 < QUIET_INFERENCES << (2 * (*count).min(24)) {
                return false;
            }
        }
        predicate.link.is_watched.set(true);
        self.watched.push(id);
        true
    }

    /// Watches the predicate that an instruction belongs to. It must not be a stub in a link.
    pub fn watch_code(&mut self, program: &Program, code: CodePtr, now: u64) -> bool {
        match owner(code) {
            Owner::Nobody => true,
            Owner::Selection(id) => self.watch(program, id, now),
            // Nothing reports when an erased clause is freed.
            Owner::Clause(clause) => {
                !clause.is_erased() && self.watch(program, clause.predicate(), now)
            }
        }
    }

    /// Stops watching, because the code is being discarded.
    pub fn release(&mut self, program: &mut Program, now: u64) {
        for id in self.watched.drain(..) {
            program[id].link.is_watched.set(false);
            program[id].link.machine_code.set(0);
        }
        for id in std::mem::take(&mut program.watched_changes) {
            let count = self.changes.get(&id).map_or(0, |changes| changes.count) + 1;
            let last = (program[id].changed_at, now);
            self.changes.insert(id, Changes { count, last });
        }
    }
}

/// False for the stubs in links, and for the instructions that only the emulator runs.
pub fn belongs_to_predicate(op: Op) -> bool {
    op.is_compiled()
        || is_alternative(op)
        || matches!(
            op,
            Op::Switch | Op::SwitchDense | Op::SwitchHash | Op::Inside
        )
        || matches!(
            op,
            Op::Guard | Op::Try | Op::Goto | Op::MatchFact | Op::MatchClause
        )
}

/// Whether the instruction is reached only by backtracking to a choice point.
pub fn is_alternative(op: Op) -> bool {
    matches!(
        op,
        Op::Retry | Op::Trust | Op::TrustElse | Op::TrustFail | Op::Catch
    )
}

/// `None` for a static instruction.
pub fn predicate_of(code: CodePtr) -> Option<PredId> {
    match owner(code) {
        Owner::Nobody => None,
        Owner::Selection(id) => Some(id),
        Owner::Clause(clause) => Some(clause.predicate()),
    }
}

enum Owner<'a> {
    /// The instruction is static.
    Nobody,
    Selection(PredId),
    Clause(&'a Clause),
}

fn owner<'a>(mut code: CodePtr) -> Owner<'a> {
    loop {
        let instr = instruction(code);
        code = match instr.op.plain() {
            _ if code == &raw const NO_CLAUSE || code == stubs::unreached() => {
                return Owner::Nobody;
            }
            _ if code == &raw const stubs::PROCEED => return Owner::Nobody,
            Op::TrustFail => return Owner::Nobody,
            Op::Switch
            | Op::SwitchDense
            | Op::SwitchHash
            | Op::Guard
            | Op::Try
            | Op::Retry
            | Op::Trust
            | Op::Goto => {
                return Owner::Selection(PredId(instr.wide()));
            }
            // SAFETY: these instructions are the first field of their clause.
            Op::MatchFact | Op::MatchClause => return Owner::Clause(unsafe { &*code.cast() }),
            // SAFETY: compiled code ends with the address of its clause.
            Op::End => return Owner::Clause(unsafe { &*instr.target() }),
            Op::Inside => instr.target(),
            op => {
                assert!(
                    op.is_compiled() || op == Op::MoreSlots,
                    "{op:?} belongs to no predicate"
                );
                code.wrapping_add(1)
            }
        }
    }
}

/// The instruction at an address that the emulator has reached, or that one such leads to.
pub fn instruction(code: CodePtr) -> Instr {
    // SAFETY: code is not freed while it is being translated.
    unsafe { *code }
}
