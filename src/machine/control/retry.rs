//! The debugger's way back to the start of a call.
//!
//! A retry point is a choice point that is pushed just before a call's first instruction. It saves
//! `Serial, IsWanted, Predicate, Arguments...`. Ordinary failure passes through it. Once it is
//! wanted, backtracking to it makes the call again.

use crate::machine::{Flow, Machine, Outcome};
use crate::program::PredId;
use crate::term::Cell;
use crate::wam::{address_cell, stubs};

const IS_WANTED: usize = 1;
const FIRST_ARGUMENT: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct RetryPoint {
    /// In the choice stack.
    pub position: usize,
    /// Tells it from a later one at the same position.
    serial: usize,
}

#[derive(Default)]
struct Serials(usize);

impl crate::machine::State for Serials {}

static CALL_AGAIN: fn(&mut Machine) -> Outcome = |m| {
    let [_, is_wanted, predicate] = m.args();
    if is_wanted == Cell::FALSE {
        return Ok(false);
    }
    let predicate = &m.program[PredId(predicate.address() as u32)];
    let arguments = FIRST_ARGUMENT..FIRST_ARGUMENT + predicate.functor.arity();
    m.wam.x.copy_within(arguments, 0);
    m.natives.redirect = Some(Flow::enter(&raw const *predicate.link));
    Ok(true)
};

impl Machine {
    /// For an observer's turn before the first instruction of a call. `callee` is the caller's record.
    pub fn push_retry_point(&mut self, callee: PredId) -> RetryPoint {
        self.wam.promote_probe(&mut self.heap);
        let Serials(last) = self.state();
        *last += 1;
        let (serial, position) = (*last, self.wam.choices.len());
        let mut saved = vec![
            Cell::count(serial),
            Cell::FALSE,
            Cell::count(callee.index()),
        ];
        saved.extend(self.registers(self.program[callee].functor.arity()));
        self.push_retry(CALL_AGAIN, &saved);
        self.wam.b0 = self.wam.choices.len();
        RetryPoint { position, serial }
    }

    /// False if the point is gone, or going back to it would skip a cleanup handler or leave the query.
    pub fn can_retry(&self, point: RetryPoint) -> bool {
        let Some(choice) = self.wam.choices.get(point.position) else {
            return false;
        };
        let function = address_cell(CALL_AGAIN as *const ());
        std::ptr::eq(choice.alternative, &stubs::RETRY_NATIVE)
            && matches!(*self.wam.registers_of(choice), [serial, .., own, _, _]
                if serial == Cell::count(point.serial) && own == function)
            && point.position >= self.queries.base.max(self.wam.cleanup_height)
    }

    /// For an observer's turn: the machine backtracks to the point in place of its next instruction.
    pub fn retry(&mut self, point: RetryPoint) {
        assert!(self.can_retry(point));
        self.wam.guard.alternative = std::ptr::null();
        (self.wam).truncate_choices(&mut self.heap, point.position + 1);
        self.abandon_work_above(point.position);
        let saved = self.wam.top_choice().saved_start;
        self.wam.saved[saved + IS_WANTED] = Cell::TRUE;
        self.wam.p = stubs::unreached();
    }

    /// At the call's exit: pops the point if the call left nothing above it, so that it is as deterministic as ever.
    pub fn drop_retry_point(&mut self, point: RetryPoint) {
        if point.position + 1 == self.wam.choices.len() && self.can_retry(point) {
            self.wam.pop_choice(&mut self.heap);
        }
    }
}
