//! Running machine code, and deciding when to record more.

use super::recorder::Recorder;
use super::{JitStatistics, ListedRegion, ListedStep};
use crate::jit::{Compiler, Entry, HEAP_OFFSET, Heat, Leaving, Start};
use crate::machine::memory::Lasting;
use crate::machine::{Activity, Flow, Machine};
use crate::program::CodePtr;
use crate::settings::Jit;
use crate::term::{Atom, Throw};
use std::time::{Duration, Instant};

/// Machine code may take 1/N of the memory limit, and needs this much room to start a region.
const MEMORY_SHARE: usize = 16;
const LEAST_ROOM: usize = 384 << 10;

/// Entering machine code and leaving it costs about what it saves in this many inferences.
const LEAST_STAY: u64 = 4;

const _: () = assert!(std::mem::offset_of!(Machine, heap) == HEAP_OFFSET);

pub struct MachineCode {
    heat: Heat,
    compiler: Compiler,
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
        let may_run =
            !(self.wam.guard.is_active() || self.heap.has_woken() || self.heap.checks_occurs());
        let MachineCode { heat, compiler, .. } = &mut self.machine_code;
        if let Some(entry) = compiler.entry(p) {
            heat.hold(p);
            if may_run {
                let before = self.inferences();
                let next = self.run_machine_code(entry);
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

    #[inline(always)]
    fn run_machine_code(&mut self, mut entry: Entry) -> Result<Flow, Throw> {
        loop {
            // SAFETY: the entry is current and for `P`. The caller has checked the JIT's invariants. After a
            // built-in, woken goals or the occurs check would have raised a signal.
            let reason = unsafe { entry.run(std::ptr::from_mut(self).cast()) };
            let leaving =
                (self.machine_code.compiler).settle(reason, &mut self.wam, &mut self.heap);
            let next = match leaving {
                Leaving::CalledBuiltin => self.call_stub()?,
                Leaving::Failed => return Ok(Flow::FAIL),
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
            // The code of an alternative starts by backtracking.
            let destination = match next {
                Flow::PROCEED => self.wam.cp,
                Flow::FAIL => self.wam.top_choice().alternative,
                _ => return Ok(next),
            };
            let may_go_on = self.heap.top() < self.heap.limit()
                && self.program.watched_changes.is_empty()
                && !self.wam.site.wants_stack();
            match self.machine_code.compiler.entry(destination) {
                Some(code) if may_go_on => entry = code,
                _ => return Ok(next),
            }
        }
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
        self.program.refund(bytes);
        self.program.charge(compiler.bytes());
        if compiler.entry(first).is_some() {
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
        let now = self.inferences();
        let MachineCode { heat, compiler, .. } = &mut self.machine_code;
        self.program.refund(compiler.bytes());
        compiler.discard(&mut self.program, now);
        heat.reset();
    }
}
