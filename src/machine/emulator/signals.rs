//! Signals: the work that is done between instructions.
//!
//! Every call and return compares the heap's top with `Heap::limit`. To request a collection or to have
//! woken goals run, call `Heap::raise_signal`, which sets that limit to zero. Every call also counts down
//! the fuel, and interrupts and deadlines are polled when that runs out. Within a clause, the `wake`
//! instruction checks for woken goals.
//!
//! Calls and returns are the only places where the collector runs. There the live registers are
//! just the callee's arguments, and `CP` leads to a map of the live slots.

use crate::compile::{Instr, LiveSlots};
use crate::machine::{Flow, Machine};
use crate::program::Link;
use crate::term::{Atom, Cell, Heap, Throw};
use crate::wam::each_live_register;
use crate::wam::stubs;

impl Machine {
    /// Serves whatever stopped the emulator at a call to `callee`, or at a return.
    #[cold]
    pub(in crate::machine) fn serve_signals(
        &mut self,
        callee: Option<&Link>,
    ) -> Result<Flow, Throw> {
        if callee.is_none() {
            // An error at a return comes from no instruction, and from no last call.
            self.wam.p = stubs::unreached();
        }
        let predicate =
            callee.map(|link| (self.program[link.id].module, self.program[link.id].functor));
        let arity = predicate.map_or(0, |(_, functor)| functor.arity());
        if !self.pass_occurs_check()? {
            return Ok(Flow::FAIL);
        }
        self.wam.promote_probe(&mut self.heap);
        self.poll()?;
        self.sweep_retired_code();
        self.sweep_tables();
        self.manage_memory(arity)?;
        let woken = self.take_woken();
        self.refresh_limits();
        let Some(mut goal) = woken else {
            self.wam.p = callee.map_or(self.wam.cp, |link| link.entry.get());
            return Ok(Flow::CONTINUE);
        };
        if let Some((module, functor)) = predicate {
            let call = self.heap.structure(functor.name(), &self.wam.x[..arity]);
            let call = self.heap.qualified(module, call);
            let call = self.heap.structure(Atom::CALL, &[call]);
            goal = self.heap.structure(Atom::COMMA, &[goal, call]);
        }
        self.meta_call(Atom::SYSTEM, goal, 0..0)
    }

    /// The conjunction of the woken goals, oldest first.
    pub(in crate::machine) fn take_woken(&mut self) -> Option<Cell> {
        if !self.heap.has_woken() {
            return None;
        }
        let (goals, _) = self.heap.list_prefix(self.heap.cells[Heap::WOKEN]);
        self.heap.clear_woken();
        goals
            .into_iter()
            .reduce(|later, earlier| self.heap.structure(Atom::COMMA, &[earlier, later]))
    }

    /// Runs the woken goals in the middle of a clause, and then the instruction at `P` again.
    ///
    /// It pushes a frame whose one slot is a list of `B0` and the live registers, so that the collector
    /// can update them. The goals return to a `Resume` instruction, which restores them.
    pub(in crate::machine) fn interrupt(&mut self, site: Instr) -> Result<Flow, Throw> {
        let Some(goal) = self.take_woken() else {
            return Ok(Flow::CONTINUE);
        };
        if self.wam.guard.is_active() {
            self.wam.promote_guard(&mut self.heap);
        }
        let mut live = vec![Cell::count(self.wam.b0)];
        // SAFETY: `P` is at the interruptible instruction.
        unsafe { each_live_register(self.wam.p, |register| live.push(self.wam.x[register])) };
        if !LiveSlots(site.wide()).has_frame() {
            self.wam.push_frame(&self.heap, 0, self.limits.memory)?;
        }
        self.wam.cp = self.wam.p.wrapping_add(1);
        self.push_interruption(live)?;
        self.meta_call(Atom::SYSTEM, goal, 0..0)
    }

    /// Pushes the frame that `Resume` pops. `CP` must follow the interrupted instruction.
    pub(in crate::machine) fn push_interruption(&mut self, live: Vec<Cell>) -> Result<(), Throw> {
        let registers = self.heap.list(live);
        self.wam.push_frame(&self.heap, 1, self.limits.memory)?;
        // SAFETY: the frame has one slot.
        unsafe { self.wam.e.slot(0).write(registers) };
        self.wam.cp = stubs::after_waking();
        Ok(())
    }

    /// False if a binding since the last check has made a cyclic term, under the flag `occurs_check`.
    pub(in crate::machine) fn pass_occurs_check(&mut self) -> Result<bool, Throw> {
        if !self.heap.checks_occurs() {
            return Ok(true);
        }
        let checked = self.wam.top_choice().trail_top;
        self.heap.check_new_bindings(checked)
    }

    pub(in crate::machine) fn resume(&mut self) {
        // SAFETY: `Resume` runs in the frame that `interrupt` made.
        let (registers, _) = self.heap.list_prefix(unsafe { self.wam.e.slot(0).read() });
        self.wam.pop_frame();
        self.wam.p = self.wam.cp.wrapping_sub(1);
        // SAFETY: that frame's continuation followed the interrupted instruction.
        let site = unsafe { *self.wam.p };
        if !LiveSlots(site.wide()).has_frame() {
            self.wam.pop_frame();
        }
        self.wam.b0 = registers[0].address();
        let mut next = 0;
        let restore = |register| {
            next += 1;
            self.wam.x[register] = registers[next];
        };
        // SAFETY: as above.
        unsafe { each_live_register(self.wam.p, restore) };
    }
}
