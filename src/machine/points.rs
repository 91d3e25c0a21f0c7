//! From the address of an instruction to its clause, and from the frames to the calls that await a return.

use super::Machine;
use crate::compile::{GoalAddress, InlinedCall, Instr, Op, Operand};
use crate::program::{Clause, CodePtr, Link, PredId};
use crate::wam::{Frame, stubs};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

/// The compiled clauses by address. Compiling only adds to a list, which the next lookup sorts in.
#[derive(Default)]
pub(super) struct CodeIndex {
    unsorted: Vec<Weak<Clause>>,
    by_start: BTreeMap<usize, Weak<Clause>>,
    /// The size at which the entries of freed clauses are next dropped.
    prune_at: usize,
}

impl CodeIndex {
    pub fn add(&mut self, clause: &Rc<Clause>) {
        if self.unsorted.len() + self.by_start.len() >= self.prune_at {
            self.unsorted.retain(|clause| clause.strong_count() > 0);
            self.by_start.retain(|_, clause| clause.strong_count() > 0);
            self.prune_at = 64 + 2 * (self.unsorted.len() + self.by_start.len());
        }
        self.unsorted.push(Rc::downgrade(clause));
    }

    fn find(&mut self, address: usize) -> Option<CodePoint> {
        for clause in self.unsorted.drain(..).filter_map(|it| it.upgrade()) {
            (self.by_start).insert(clause.entry().addr(), Rc::downgrade(&clause));
        }
        // Freed code may have started inside what is now another clause.
        let mut before = self.by_start.range(..=address).rev();
        let clause = before.find_map(|(_, clause)| clause.upgrade())?;
        let offset = address - clause.entry().addr();
        let is_inside = address < clause.code_range().end.addr();
        (is_inside && offset.is_multiple_of(size_of::<Instr>())).then(|| CodePoint {
            position: offset / size_of::<Instr>(),
            clause,
        })
    }
}

/// An instruction of a compiled clause. It keeps the code alive, but not the atoms of an erased clause.
#[derive(Clone)]
pub struct CodePoint {
    clause: Rc<Clause>,
    position: usize,
}

// SAFETY: only a machine and its observer hold points, so they change threads with the clauses.
unsafe impl Send for CodePoint {}

impl CodePoint {
    /// Every instruction of a clause that has code.
    pub fn all(clause: &Rc<Clause>) -> impl Iterator<Item = CodePoint> {
        let length = clause.code.get().map_or(0, |code| code.instructions.len());
        (0..length).map(|position| CodePoint {
            clause: clause.clone(),
            position,
        })
    }

    pub fn clause(&self) -> &Rc<Clause> {
        &self.clause
    }

    pub fn position(&self) -> usize {
        self.position
    }

    fn code(&self) -> &crate::compile::Code {
        self.clause.code.get().expect("a point is in compiled code")
    }

    pub fn op(&self) -> Op {
        self.code().instructions[self.position].get().op.plain()
    }

    /// In the innermost inlined clause, or else in this one.
    pub fn goal(&self) -> GoalAddress {
        self.code().source_map.goal_at(self.position)
    }

    /// The inlined calls that lead here, outermost first.
    pub fn inlined(&self) -> &[InlinedCall] {
        self.code().source_map.inlined_at(self.position)
    }

    /// The address at which the work of the same inlined call ends.
    pub fn end_of_inlined(&self) -> Option<usize> {
        let end = self.code().source_map.end_of_inlined(self.position)?;
        Some(self.clause.entry().wrapping_add(end).addr())
    }

    /// The calling module's record of what a `call` or an `execute` enters.
    pub fn callee(&self) -> Option<PredId> {
        let instr = self.code().instructions[self.position].get();
        // SAFETY: links are never freed.
        matches!(self.op(), Op::Call | Op::Execute).then(|| unsafe { (*instr.target::<Link>()).id })
    }

    /// The built-in that the instruction runs in line.
    pub fn native(&self) -> Option<u32> {
        let instr = self.code().instructions[self.position].get();
        matches!(self.op(), Op::Builtin | Op::Functor | Op::Order).then_some(instr.k as u32)
    }

    /// Whether the clause has a frame when it gets here. Every jump goes forwards.
    pub(super) fn has_frame(&self) -> bool {
        let mut has_frame = vec![false; self.position + 1];
        for (at, instr) in self.clause.instructions().take(self.position).enumerate() {
            let (op, before) = (instr.op.plain(), has_frame[at]);
            let is_jump = op.operands().iter().any(|it| it.1 == Operand::Label) && op != Op::Module;
            if let Some(target) = has_frame.get_mut(at + usize::from(instr.c)) {
                *target |= is_jump && before;
            }
            has_frame[at + 1] |= match op {
                Op::Allocate => true,
                Op::Deallocate | Op::Execute | Op::Proceed | Op::Jump | Op::Fail => false,
                _ => before,
            };
        }
        has_frame[self.position]
    }
}

/// What awaits the return of a running call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Return {
    /// The call instruction at this address.
    To(usize),
    /// The innermost query, which called this.
    FromGoal(PredId),
}

impl Machine {
    /// Takes any number, and finds nothing unless it is the address of an instruction in a compiled clause.
    pub fn point_at(&self, address: usize) -> Option<CodePoint> {
        self.code_index.borrow_mut().find(address)
    }

    /// The calls that have yet to return, innermost first. Call it only at a call or a return.
    pub fn returns(&self) -> impl Iterator<Item = Return> {
        self.returns_from(self.wam.e, self.wam.cp)
    }

    /// Whether the emulator is about to make a query's first call.
    pub fn is_starting_query(&self) -> bool {
        self.wam.p == stubs::unreached() && self.wam.cp == stubs::on_success()
    }

    /// As [`returns`](Self::returns), from the innermost query's goal outwards.
    pub fn returns_from_goal(&self) -> impl Iterator<Item = Return> {
        self.returns_from(self.wam.e, stubs::on_success())
    }

    /// The frame must be intact, as must the open queries' choice points.
    pub(super) fn returns_from(
        &self,
        mut frame: Frame,
        mut continuation: CodePtr,
    ) -> impl Iterator<Item = Return> {
        let (mut height, mut goal) = (self.queries.base, self.queries.goal);
        std::iter::from_fn(move || {
            while continuation == stubs::on_success() {
                if let Some(goal) = goal.take() {
                    return Some(Return::FromGoal(goal));
                }
                // A query's choice point has the continuation of the built-in that opened it.
                let mut below = self.wam.choices[..height].iter();
                height = below.rposition(|it| std::ptr::eq(it.alternative, &stubs::ON_FAILURE))?;
                (frame, continuation) = (self.wam.choices[height].e, self.wam.choices[height].cp);
            }
            let call = continuation.wrapping_sub(1).addr();
            // SAFETY: a continuation runs in its frame, so the frame is intact.
            unsafe { (frame, continuation) = (frame.parent(), frame.continuation()) };
            Some(Return::To(call))
        })
    }
}
