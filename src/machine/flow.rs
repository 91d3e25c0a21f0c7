//! What the machine does after a step that ran outside the emulator's loop.

use crate::program::Link;

/// One of the constants, or else the address of a link to enter.
///
/// It is one word, and not an enum, so that `Result<Flow, Throw>` is returned in registers. Copying it
/// through memory stalls the processor at every call of a built-in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flow(usize);

impl Flow {
    /// Go on at `P`.
    pub const CONTINUE: Flow = Flow(0);
    /// As `CONTINUE`, where machine code has left that instruction to the emulator.
    pub const EMULATE: Flow = Flow(1);
    pub const FAIL: Flow = Flow(2);
    pub const PROCEED: Flow = Flow(3);
    /// Return to the host with a solution.
    pub const SOLVED: Flow = Flow(4);
    /// Return to the host without one.
    pub const EXHAUSTED: Flow = Flow(5);

    /// Call a predicate whose arguments are in the registers.
    #[inline(always)]
    pub fn enter(link: *const Link) -> Flow {
        Flow(link.expose_provenance())
    }

    #[inline(always)]
    pub fn callee<'a>(self) -> Option<&'a Link> {
        // SAFETY: any other word is the address of a link, and links are never freed.
        (self.0 > Flow::EXHAUSTED.0).then(|| unsafe { &*std::ptr::with_exposed_provenance(self.0) })
    }
}
