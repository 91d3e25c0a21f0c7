//! The just-in-time compiler: from the paths that the emulator takes often, to x86-64 machine code.
//!
//! When an instruction turns hot, the translator records a *region* from it. It looks at the terms in
//! the registers, emits code for just that case, has the emulator run the instruction, and follows it to
//! the next, through calls and returns. Any other case is an *exit*, where the emulator starts the same
//! instruction again. An exit that turns hot gets a region of its own. `context` has what is known along a
//! path, and a predicate is compiled in a few *versions* for what its callers know. (The method is lazy
//! basic block versioning.)
//!
//! Invariants:
//! - Frames, choice points and continuations are the emulator's, so nothing else knows of machine code.
//! - Machine code never runs while goals are woken or the occurs check is on. It is entered only with no guard active.
//! - It returns to Rust for anything that can run Prolog, so it is never on the native stack when it is changed.
//!
//! | module | job |
//! |---|---|
//! | `heat`, `watch` | what is worth compiling, and when code goes stale |
//! | `translate`, `context` | recording a region |
//! | `layout`, `routines`, `backtracking`, `runtime` | the conventions between machine code and the machine |
//! | `cache`, `entries` | the code so far, and how it is found |
//! | `activities` | what the code at an address is doing, for the sampler |
//! | `assembler`, `pages`, `listing` | encoding, executable memory, and disassembly |
#![allow(unsafe_code)]

#[cfg_attr(not(all(target_os = "linux", target_env = "gnu")), allow(dead_code))]
mod activities;
mod assembler;
mod backtracking;
mod cache;
mod context;
mod entries;
mod heat;
mod layout;
mod listing;
mod pages;
mod routines;
mod runtime;
mod translate;
mod watch;

#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub use activities::Interrupted;
pub use heat::Heat;
pub use layout::HEAP_OFFSET;
pub use routines::SOLVED;
pub use runtime::{Emulator, Helpers, LOOKUP_FAILED, LOOKUP_UNKNOWN, Reply};
pub use translate::Start;

use crate::program::{CodePtr, Link, Program};
use crate::term::Heap;
use crate::wam::Wam;
use cache::{Cache, ExitKind};
use pages::Denied;
use std::sync::Arc;
use translate::Translator;
use watch::{Watch, belongs_to_predicate, instruction};

/// How many times an exit is taken before it is hot.
const EXIT_THRESHOLD: u32 = 32;

/// Translating may take about a tenth of the time that the emulator would have. These are its costs, each
/// as the number of inferences that must run to pay for it. They are not timed, so that runs are repeatable.
const REGION_COST: u64 = 5000;
const INSTRUCTION_COST: u64 = 500;
const ATTEMPT_COST: u64 = 100;
const CACHE_COST: u64 = 150_000;

/// Why machine code has returned.
#[derive(Clone, Copy)]
pub enum Leaving {
    /// It has failed, and not backtracked yet.
    Failed,
    /// It has called or returned to `P`, which has no machine code.
    Arrived,
    /// It has returned to the end of a query.
    Solved,
    /// It has called the built-in whose stub is at `P`.
    CalledBuiltin,
    /// The emulator must run the instruction at `P`.
    Exit,
    /// As `Exit`, where a region should be recorded.
    HotExit(Start),
    /// A helper has replied [`Reply::Interrupted`].
    Interrupted,
}

/// The way into machine code at one instruction. It is valid until the code is next extended or discarded.
#[derive(Clone, Copy)]
pub struct Entry {
    enter: usize,
    code: usize,
}

impl Entry {
    /// Runs the code. Pass the result to [`Compiler::settle`] before anything else.
    ///
    /// # Safety
    /// `machine` must start with the `Wam`, be at the entry's instruction, and meet the module's invariants.
    #[inline(always)]
    pub unsafe fn run(self, machine: *mut ()) -> i32 {
        // SAFETY: the routine `enter` has this signature.
        let enter: extern "sysv64" fn(*mut (), usize) -> i32 =
            unsafe { std::mem::transmute(self.enter) };
        enter(machine, self.code)
    }
}

#[derive(Default)]
pub struct Compiler {
    cache: Option<Box<Cache>>,
    watch: Watch,
    /// Translates everything at its first run, whatever that costs.
    is_eager: bool,
    is_denied: bool,
    /// The cost of the translations so far.
    spent: u64,
    retries: u64,
    pub regions: u64,
    pub code_bytes: u64,
}

impl Compiler {
    pub fn new(is_eager: bool) -> Compiler {
        Compiler {
            is_eager,
            ..Compiler::default()
        }
    }

    #[inline(always)]
    pub fn entry(&self, instruction: CodePtr) -> Option<Entry> {
        let cache = self.cache.as_deref()?;
        let (enter, code) = (cache.routines.enter, cache.entries.get(instruction)?);
        Some(Entry { enter, code })
    }

    /// As [`entry`](Self::entry) and quicker, for a link that has been [noted](Self::note_entry).
    #[inline(always)]
    pub fn noted_entry(&self, link: &Link) -> Option<Entry> {
        let (enter, code) = (
            self.cache.as_deref()?.routines.enter,
            link.machine_code.get(),
        );
        (code != 0).then_some(Entry { enter, code })
    }

    /// Notes in a link the machine code for its entry, if there is some. Stale code must have been discarded first.
    pub fn note_entry(&mut self, program: &Program, link: &Link, inferences: u64) {
        if let Some(entry) = self.entry(link.entry.get())
            && self.watch.watch(program, link.id, inferences)
        {
            link.machine_code.set(entry.code);
        }
    }

    /// Brings the machine up to date after [`Entry::run`] has returned `reason`.
    #[inline(always)]
    pub fn settle(&mut self, reason: i32, wam: &mut Wam, heap: &mut Heap) -> Leaving {
        let number = match reason {
            routines::FAILED => return Leaving::Failed,
            routines::ARRIVED => return Leaving::Arrived,
            SOLVED => return Leaving::Solved,
            routines::CALLED_BUILTIN => return Leaving::CalledBuiltin,
            number => number as usize,
        };
        let exit = &mut self.cache.as_mut().expect("its code has just run").exits[number];
        exit.context.settle(wam, heap);
        if exit.kind == ExitKind::Interrupted {
            return Leaving::Interrupted;
        }
        wam.p = exit.at;
        if exit.kind == ExitKind::Rare {
            return Leaving::Exit;
        }
        exit.countdown = exit.countdown.saturating_sub(1);
        if exit.countdown > 0 && !(self.is_eager && exit.refusals == 0) {
            return Leaving::Exit;
        }
        exit.countdown = EXIT_THRESHOLD << exit.refusals;
        Leaving::HotExit(Start::Exit(number))
    }

    /// The memory that the code and its tables take.
    pub fn bytes(&self) -> usize {
        self.cache.as_ref().map_or(0, |cache| cache.bytes)
    }

    pub fn is_full(&self) -> bool {
        self.cache.as_ref().is_some_and(|cache| cache.is_full())
    }

    /// Notes that the emulator has backtracked this many times. That work pays for translating too.
    pub fn credit(&mut self, retries: u64) {
        self.retries += retries;
    }

    /// Whether the work so far pays for another region.
    #[inline]
    pub fn can_afford(&self, inferences: u64) -> bool {
        let due = self.spent + if self.cache.is_none() { CACHE_COST } else { 0 };
        !self.is_denied && (self.is_eager || inferences + self.retries >= due)
    }

    /// Records a region from the emulator's `P`, and leaves the emulator wherever the recording ends.
    /// Returns the address for `Wam::machine_code_entries`.
    pub fn record(&mut self, emulator: &mut dyn Emulator, start: Start) -> usize {
        if self.try_to_record(emulator, start).is_err() {
            (self.cache, self.is_denied) = (None, true);
        }
        self.cache
            .as_ref()
            .map_or(0, |cache| cache.entries.address())
    }

    fn try_to_record(&mut self, emulator: &mut dyn Emulator, start: Start) -> Result<(), Denied> {
        // A built-in's stub is often hot, and is not worth starting on.
        if matches!(start, Start::Entry)
            && !belongs_to_predicate(instruction(emulator.wam().p).op.plain())
        {
            return Ok(());
        }
        if self.cache.is_none() {
            self.spent += CACHE_COST;
            let site = Arc::as_ptr(emulator.wam().site.shared()).expose_provenance();
            self.cache = Some(Box::new(Cache::new(emulator.is_sampled().then_some(site))?));
        }
        let cache = self.cache.as_deref_mut().expect("just made");
        self.spent += ATTEMPT_COST;
        if let Some(region) = Translator::record(cache, &mut self.watch, emulator, start)? {
            self.spent += REGION_COST + INSTRUCTION_COST * region.steps.len() as u64;
            self.regions += 1;
            self.code_bytes += region.code.len() as u64;
            cache.regions.push(region);
        }
        Ok(())
    }

    /// Frees all machine code. What is still hot will be recorded again.
    pub fn discard(&mut self, program: &mut Program, inferences: u64) {
        self.watch.release(program, inferences);
        self.cache = None;
    }
}
