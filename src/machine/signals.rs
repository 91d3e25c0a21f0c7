//! The one check at each call and return, and the goals that it wakes.

use super::live_maps::each_live_register;
use super::{Flow, Machine, stubs};
use crate::compile::{Instr, LiveSlots};
use crate::program::Link;
use crate::term::{Atom, Cell, Heap, Throw};

impl Machine {
    /// Serves whatever stopped the emulator at a call to `callee`, or at a return.
    #[cold]
    pub(super) fn serve_signals(&mut self, callee: Option<&Link>) -> Result<Flow, Throw> {
        let predicate =
            callee.map(|link| (self.program[link.id].module, self.program[link.id].functor));
        let arity = predicate.map_or(0, |(_, functor)| functor.arity());
        self.promote_probe();
        self.poll()?;
        self.sweep_retired_code();
        self.manage_memory(arity)?;
        let woken = self.take_woken();
        self.refresh_limits();
        let Some(mut goal) = woken else {
            self.p = callee.map_or(self.cp, |link| link.entry.get());
            return Ok(Flow::Continue);
        };
        if let Some((module, functor)) = predicate {
            let call = self.heap.structure(functor.name(), &self.x[..arity]);
            let call = self.heap.qualified(module, call);
            let call = self.heap.structure(Atom::CALL, &[call]);
            goal = self.heap.structure(Atom::COMMA, &[goal, call]);
        }
        self.meta_call(Atom::SYSTEM, goal, 0..0)
    }

    /// The conjunction of the woken goals, oldest first.
    pub(super) fn take_woken(&mut self) -> Option<Cell> {
        if !self.heap.has_woken() {
            return None;
        }
        let (goals, _) = self.heap.list_prefix(self.heap.cells[Heap::WOKEN]);
        self.heap.assign(Heap::WOKEN, Cell::NIL);
        goals
            .into_iter()
            .reduce(|later, earlier| self.heap.structure(Atom::COMMA, &[earlier, later]))
    }

    /// Runs the woken goals in the middle of a clause, and then the instruction at `P` again.
    /// What the clause has in registers waits in a frame, where the collector finds it.
    pub(super) fn interrupt(&mut self, site: Instr) -> Result<Flow, Throw> {
        let Some(goal) = self.take_woken() else {
            return Ok(Flow::Continue);
        };
        if self.guard.is_active() {
            self.promote_guard();
        }
        let mut live = vec![Cell::count(self.b0)];
        // SAFETY: `P` is at the interruptible instruction.
        unsafe { each_live_register(self.p, |register| live.push(self.x[register])) };
        let registers = self.heap.list(live);
        if !LiveSlots(site.wide()).has_frame() {
            self.push_frame(0)?;
        }
        self.cp = self.p.wrapping_add(1);
        self.push_frame(1)?;
        // SAFETY: the frame has one slot.
        unsafe { self.e.slot(0).write(registers) };
        self.cp = stubs::after_waking();
        self.meta_call(Atom::SYSTEM, goal, 0..0)
    }

    pub(super) fn resume(&mut self) {
        // SAFETY: `Resume` runs in the frame that `interrupt` made.
        let (registers, _) = self.heap.list_prefix(unsafe { self.e.slot(0).read() });
        self.pop_frame();
        self.p = self.cp.wrapping_sub(1);
        // SAFETY: that frame's continuation followed the interrupted instruction.
        let site = unsafe { *self.p };
        if !LiveSlots(site.wide()).has_frame() {
            self.pop_frame();
        }
        self.b0 = registers[0].address();
        let mut next = 0;
        let restore = |register| {
            next += 1;
            self.x[register] = registers[next];
        };
        // SAFETY: as above.
        unsafe { each_live_register(self.p, restore) };
    }
}
