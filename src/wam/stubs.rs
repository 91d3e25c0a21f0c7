//! Instructions that belong to no clause. A special choice point is recognised by which of these is its alternative.

use crate::compile::{Instr, LiveSlots, Op};
use crate::program::CodePtr;

/// Resumed by the choice point at the bottom of a query.
pub static ON_FAILURE: Instr = Instr::new(Op::Stop);
/// The marker that makes a throw skip the catches from a height up. Its first register is that height.
pub static CATCHES_EXITED: Instr = Instr::new(Op::TrustFail);
/// Resumed by a choice point that a soft cut has disabled.
pub static DISABLED: Instr = Instr::new(Op::TrustFail);
/// Where machine code leaves when it has matched a fact, and only the return is left to do.
pub static PROCEED: Instr = Instr::new(Op::Proceed);
pub static RETRY_NATIVE: Instr = Instr::new(Op::RetryNative);
pub static RETRY_CURSOR: Instr = Instr::new(Op::RetryCursor);
pub static RETRY_GUARD: Instr = Instr::new(Op::RetryGuard);

// The collector reads a map of live slots from the instruction before each continuation, so these start with a dummy call.
static ON_SUCCESS: [Instr; 2] = [Instr::new(Op::Call), Instr::new(Op::Stop).a(1)];
static UNREACHED: [Instr; 2] = [Instr::new(Op::Call), Instr::new(Op::Fail)];
static AFTER_WAKING: [Instr; 2] = [
    Instr::new(Op::Call).bc(LiveSlots::FRAME | 1),
    Instr::new(Op::Resume),
];

/// The continuation of a query's goal.
pub fn on_success() -> CodePtr {
    ON_SUCCESS.as_ptr().wrapping_add(1)
}

/// The continuation of goals woken in the middle of a clause. Its frame has one slot.
pub fn after_waking() -> CodePtr {
    AFTER_WAKING.as_ptr().wrapping_add(1)
}

/// A continuation that is never taken, and so keeps no slot of its frame alive.
pub fn unreached() -> CodePtr {
    UNREACHED.as_ptr().wrapping_add(1)
}
