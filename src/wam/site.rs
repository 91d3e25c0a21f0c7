//! The *site*: one word that says what is running now, for the sampler to read.
//!
//! ```text
//!  63      48 47                  0
//! |   kind   |       operand       |
//! ```
//!
//! # The contract for running code
//!
//! Code stores to the word only while `Machine::is_sampled`.
//! `Wam::site` starts with the word's address, which never changes, and a plain 64-bit store will do.
//! [`Activity::word`] gives each value. The last one stored gets the time, so store *before* the work:
//!
//! | before | store |
//! |---|---|
//! | a clause's code, on entering, returning or backtracking into it | `Running`: the address of the WAM instruction, with nothing added |
//! | inlined work, and the code after it | the same; `SourceMap::end_of_inlined` says where that is |
//! | a built-in in line, or a slow path, of the instruction at an address | `Detour`, and `Running` again afterwards |
//! | a called built-in | `Builtin` |
//! | choosing a clause, if that may take long | `Selecting` |
//!
//! The emulator makes these stores. Machine code makes one only on entry and before it calls Rust, since its program
//! counter says the rest: see `jit/activities.rs`. An address is only looked up, never followed, so it may be
//! stale. Any other work that takes time, such as compiling, runs inside `Machine::busy_with`.
//!
//! Each reading sets the byte [`SharedSite::wants_stack`], which follows the word. The next `Machine::poll`
//! records the callers from `E` and `CP`, and clears it. Running code stops for that at its next call or
//! return, so that the callers fit the reading.
//!
//! [`Wam::s`](super::Wam::s) has a duty too, sampler or not: it says which instruction made the last call.

use crate::program::PredId;
use std::ops::Range;
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

const KIND_SHIFT: u32 = 48;
/// The kind of built-in number 0.
const FIRST_BUILTIN: u64 = 16;

/// What a site's word says.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Activity {
    /// The instruction at an address, or one soon after it.
    Running(usize),
    /// The slow path of the instruction at an address, such as a built-in that is compiled in line.
    Detour(usize),
    /// Choosing among a predicate's clauses, matching one that has no code, or working on one of its tables.
    Selecting(PredId),
    Collecting,
    /// Compiling clauses, indexes or machine code.
    Compiling,
    /// Loading a library at its first use.
    Loading,
    /// The host's code, between queries.
    Host,
    /// A built-in, and the address of the instruction that called it, or zero.
    Builtin {
        index: u32,
        call: usize,
    },
}

impl Activity {
    #[inline(always)]
    pub fn word(self) -> u64 {
        let (kind, operand) = match self {
            Activity::Running(address) => return address as u64,
            Activity::Detour(address) => (1, address as u64),
            Activity::Selecting(id) => (2, id.0.into()),
            Activity::Collecting => (3, 0),
            Activity::Compiling => (4, 0),
            Activity::Loading => (5, 0),
            Activity::Host => (6, 0),
            Activity::Builtin { index, call } => (FIRST_BUILTIN + u64::from(index), call as u64),
        };
        kind.min(u16::MAX.into()) << KIND_SHIFT | operand & ((1 << KIND_SHIFT) - 1)
    }

    pub fn from_word(word: u64) -> Activity {
        let operand = (word & ((1 << KIND_SHIFT) - 1)) as usize;
        match word >> KIND_SHIFT {
            0 => Activity::Running(operand),
            1 => Activity::Detour(operand),
            2 => Activity::Selecting(PredId(operand as u32)),
            3 => Activity::Collecting,
            4 => Activity::Compiling,
            5 => Activity::Loading,
            6..FIRST_BUILTIN => Activity::Host,
            kind => Activity::Builtin {
                index: (kind - FIRST_BUILTIN) as u32,
                call: operand,
            },
        }
    }
}

/// What the engine shares with the sampler's signal handler or thread. The word is at its start.
#[derive(Default)]
#[repr(C)]
pub struct SharedSite {
    word: AtomicU64,
    /// Set by each reading, and cleared by the poll that records the stack.
    pub wants_stack: AtomicBool,
    /// The start and end of the machine code that a signal handler may look into.
    machine_code: [AtomicUsize; 2],
}

impl SharedSite {
    pub fn activity(&self) -> Activity {
        Activity::from_word(self.word.load(Relaxed))
    }

    /// Call it only on the engine's thread, before code is freed and after it is made.
    #[allow(dead_code, reason = "only the JIT uses it")]
    pub fn set_machine_code(&self, addresses: Range<usize>) {
        // A handler may run between the stores, and must not see a range wider than either.
        self.machine_code[1].store(0, SeqCst);
        self.machine_code[0].store(addresses.start, SeqCst);
        self.machine_code[1].store(addresses.end, SeqCst);
    }

    #[allow(dead_code, reason = "only the JIT uses it")]
    pub fn has_machine_code_at(&self, address: usize) -> bool {
        (self.machine_code[0].load(SeqCst)..self.machine_code[1].load(SeqCst)).contains(&address)
    }
}

/// Starts with the address of the word, which never changes.
#[repr(C)]
pub struct Site {
    shared: NonNull<SharedSite>,
    owner: Arc<SharedSite>,
}

impl Site {
    pub(super) fn new() -> Site {
        let owner = Arc::new(SharedSite::default());
        let shared = NonNull::from(&*owner);
        Site { shared, owner }
    }

    pub fn shared(&self) -> &Arc<SharedSite> {
        &self.owner
    }

    #[inline(always)]
    fn get(&self) -> &SharedSite {
        // SAFETY: `owner` keeps it alive.
        unsafe { self.shared.as_ref() }
    }

    #[inline(always)]
    pub fn mark(&self, activity: Activity) {
        self.get().word.store(activity.word(), Relaxed);
    }

    #[inline(always)]
    pub fn wants_stack(&self) -> bool {
        self.get().wants_stack.load(Relaxed)
    }
}
