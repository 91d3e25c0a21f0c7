//! Running machine code, and deciding when to record more.

use super::recorder::Recorder;
use super::{JitStatistics, ListedRegion, ListedStep};
use crate::jit::{Compiler, HEAP_OFFSET, Heat, Leaving, SOLVED, Start};
use crate::machine::memory::Lasting;
use crate::machine::{Activity, Flow, Machine};
use crate::program::{CodePtr, Link};
use crate::settings::Jit;
use crate::term::{Atom, Throw};
use crate::wam::stubs;
use std::time::{Duration, Instant};

/// Machine code may take 1/N of the memory limit, and needs this much room to start a region.
const MEMORY_SHARE: usize = 16;
const LEAST_ROOM: usize = 384 << 10;

/// Entering machine code and leaving it costs about what it saves in this many inferences.
const LEAST_STAY: u64 = 4;

const _: () = assert!(std::mem::offset_of!(Machine, heap) == HEAP_OFFSET);

pub struct MachineCode {
    heat: Heat,
    pub(super) compiler: Compiler,
    /// What the slow path has said, when a helper has interrupted machine code.
    pub(super) outcome: Option<Result<Flow, Throw>>,
    time: Duration,
}

impl MachineCode {
    pub const IS_AVAILABLE: bool = true;

    pub fn new(setting: Jit) -> MachineCode {
        let is_eager = setting == Jit::Always;
        MachineCode {
            heat: Heat::new(is_eager),
            compiler: Compiler::new(is_eager),
            outcome: None,
            time: Duration::ZERO,
        }
    }

    /// Whether the emulator should call [`Machine::run_hot`] before it runs this instruction.
    #[inline(always)]
    pub fn count_arrival(&mut self, instruction: CodePtr) -> bool {
        self.heat.count(instruction)
    }
}

impl Machine {
    pub fn jit_statistics(&self) -> JitStatistics {
        let MachineCode { compiler, time, .. } = &self.machine_code;
        JitStatistics {
            regions: compiler.regions,
            bytes: compiler.code_bytes,
            time: *time,
        }
    }

    pub fn machine_code_listing(&mut self) -> Vec<ListedRegion> {
        self.discard_stale_code();
        let mut listing = (Vec::new(), Vec::new());
        self.machine_code.compiler.list(
            &mut listing,
            |(_, steps), (at, instr, predicate), code| {
                let address = at.addr();
                steps.push(ListedStep {
                    address,
                    instr,
                    predicate,
                    code,
                });
            },
            |(regions, steps), side_code| {
                let steps = std::mem::take(steps);
                regions.push(ListedRegion { steps, side_code });
            },
        );
        listing.0
    }

    /// Enters the machine code for `P`, or records some.
    #[inline(never)]
    pub(in crate::machine) fn run_hot(&mut self) -> Result<Flow, Throw> {
        self.discard_stale_code();
        let p = self.wam.p;
        let may_run = !(self.wam.guard.is_active()
            || self.heap.has_woken()
            || self.heap.checks_occurs()
            || self.wam.site.wants_stack());
        let MachineCode { heat, compiler, .. } = &mut self.machine_code;
        // The end of a query has an entry, but its code does nothing except return to Rust.
        if let Some(entry) = compiler.entry(p).filter(|_| p != stubs::on_success()) {
            heat.hold(p);
            if may_run {
                let before = self.inferences();
                // SAFETY: the entry is current and for `P`, and `may_run` covers the JIT's invariants.
                let reason = unsafe { entry.run(std::ptr::from_mut(self).cast()) };
                let next = self.stay_in_machine_code(reason);
                // Backtracking counts no inference, so a stay that ends in failure may have been long.
                let has_paid = !matches!(next, Ok(Flow::CONTINUE | Flow::EMULATE))
                    || self.inferences() - before >= LEAST_STAY;
                self.machine_code.heat.judge(p, has_paid);
                return next;
            }
        } else if heat.is_hot(p) && may_run {
            if p == self.wam.top_choice().alternative {
                compiler.credit(Heat::PERIOD.into());
            }
            return self.record(Start::Entry);
        }
        Ok(Flow::EMULATE)
    }

    /// Starts a call from the host, in machine code if there is some, and returns what is left to the emulator.
    #[inline(always)]
    pub(in crate::machine) fn call_machine_code(&mut self, link: &Link) -> Result<Flow, Throw> {
        let entry = self.machine_code.compiler.noted_entry(link);
        let Some(entry) = entry.filter(|_| self.wam.fuel > 1 && self.may_reenter()) else {
            self.note_entry(link);
            return Ok(self.call_in_emulator(link));
        };
        self.wam.b0 = self.wam.choices.len();
        self.wam.fuel -= 1;
        // SAFETY: the entry is current and for the callee. No guard is active while the host has control.
        match unsafe { entry.run(std::ptr::from_mut(self).cast()) } {
            SOLVED => Ok(Flow::SOLVED),
            reason => self.go_on_with_call(reason),
        }
    }

    #[inline(never)]
    fn note_entry(&mut self, link: &Link) {
        self.discard_stale_code();
        let now = self.inferences();
        (self.machine_code.compiler).note_entry(&self.program, link, now);
    }

    #[inline(never)]
    fn go_on_with_call(&mut self, reason: i32) -> Result<Flow, Throw> {
        self.stay_in_machine_code(reason)
    }

    /// Whether the code is current and no signal is pending. Woken goals and the occurs check raise one.
    #[inline(always)]
    fn may_reenter(&self) -> bool {
        self.heap.top() < self.heap.limit() && self.program.watched_changes.is_empty()
    }

    /// Goes on after machine code has returned `reason`. It runs built-ins and enters the code again, until the emulator is needed.
    #[inline(always)]
    fn stay_in_machine_code(&mut self, mut reason: i32) -> Result<Flow, Throw> {
        loop {
            let leaving =
                (self.machine_code.compiler).settle(reason, &mut self.wam, &mut self.heap);
            let mut next = match leaving {
                Leaving::CalledBuiltin => self.call_stub()?,
                Leaving::Failed => Flow::FAIL,
                Leaving::Solved => return Ok(Flow::SOLVED),
                Leaving::Arrived => return Ok(Flow::CONTINUE),
                Leaving::Exit => return Ok(Flow::EMULATE),
                Leaving::HotExit(start) => return self.record(start),
                Leaving::Interrupted => {
                    return self
                        .machine_code
                        .outcome
                        .take()
                        .expect("the helper has left it");
                }
            };
            // After `Failed` the emulator must do the backtracking. Entering the alternative's code could fail the same way for ever.
            let mut may_retry = !matches!(leaving, Leaving::Failed);
            while next == Flow::FAIL && self.resumes_builtin() {
                (next, may_retry) = (self.retry_builtin()?, true);
            }
            // The code of an alternative starts by backtracking.
            let destination = match next {
                Flow::PROCEED => self.wam.cp,
                Flow::FAIL if may_retry => self.wam.top_choice().alternative,
                _ => return Ok(next),
            };
            let may_go_on = self.may_reenter() && !self.wam.site.wants_stack();
            let Some(entry) = (self.machine_code.compiler.entry(destination)).filter(|_| may_go_on)
            else {
                return Ok(next);
            };
            // SAFETY: the entry is current and for the destination. A built-in sets no guard.
            reason = unsafe { entry.run(std::ptr::from_mut(self).cast()) };
        }
    }

    #[inline(always)]
    fn resumes_builtin(&self) -> bool {
        std::ptr::eq(self.wam.top_choice().alternative, &stubs::RETRY_NATIVE)
            && !self.wam.guard.is_active()
    }

    /// Backtracks to a built-in's choice point, and runs it again.
    #[inline(always)]
    fn retry_builtin(&mut self) -> Result<Flow, Throw> {
        self.restore_top_choice();
        self.wam.restore_registers();
        self.wam.p = &stubs::RETRY_NATIVE;
        if self.is_sampled() {
            self.mark_detour();
        }
        self.retry_native()
    }

    /// Runs the built-in whose stub is at `P`.
    #[inline(always)]
    fn call_stub(&mut self) -> Result<Flow, Throw> {
        if self.is_sampled() {
            self.mark_detour();
        }
        let stub = self.next_instruction();
        self.call_native(stub.wide(), stub.constant().as_atom().unwrap_or(Atom::USER))
    }

    #[cold]
    fn record(&mut self, start: Start) -> Result<Flow, Throw> {
        let compiler = &self.machine_code.compiler;
        let is_allowed = self.settings.jit != Jit::Off
            && self.observation.allows_machine_code
            && compiler.can_afford(self.inferences())
            && compiler.bytes() + LEAST_ROOM <= self.limits.memory / MEMORY_SHARE
            && self.has_room_for(Lasting::Code, LEAST_ROOM);
        if !is_allowed {
            return Ok(Flow::EMULATE);
        }
        if compiler.is_full() {
            self.discard_machine_code();
            return Ok(Flow::EMULATE);
        }
        let (first, started) = (self.wam.p, Instant::now());
        let mut compiler = std::mem::take(&mut self.machine_code.compiler);
        let bytes = compiler.bytes();
        let next = self.busy_with(Activity::Compiling, |m| {
            let mut recorder = Recorder::new(m);
            let entries = compiler.record(&mut recorder, start);
            let next = recorder.next;
            m.wam.machine_code_entries = entries;
            next
        });
        self.shared_site().set_machine_code(compiler.sampled_code());
        self.program.refund(bytes);
        self.program.charge(compiler.bytes());
        if compiler.entry(first).is_some() && first != stubs::on_success() {
            self.machine_code.heat.hold(first);
        } else if let Start::Entry = start {
            self.machine_code.heat.cool(first);
        }
        self.machine_code.compiler = compiler;
        self.machine_code.time += started.elapsed();
        next
    }

    #[inline(always)]
    fn discard_stale_code(&mut self) {
        if !self.program.watched_changes.is_empty() {
            self.discard_machine_code();
        }
    }

    #[cold]
    pub(in crate::machine) fn discard_machine_code(&mut self) {
        self.shared_site().set_machine_code(0..0);
        let now = self.inferences();
        let MachineCode { heat, compiler, .. } = &mut self.machine_code;
        self.program.refund(compiler.bytes());
        compiler.discard(&mut self.program, now);
        heat.reset();
    }
}
