//! The hooks through which profilers and tracers watch the emulator, and what they may read.
//!
//! The emulator is compiled once for each type of observer, so an observer's methods are
//! inlined into its own loop, and the unobserved loop has no trace of them.

use super::machine_code::MachineCode;
use super::{Activity, Flow, Machine, emulator};
use crate::compile::{Field, Instr, LiveSlots, Op, Operand};
use crate::program::{CodePtr, PredId};
use crate::settings::{Collector, Jit, Settings};
use crate::term::{Cell, Throw};
use crate::wam::stubs;
use std::any::Any;
use std::cell::{RefCell, RefMut};
use std::time::{Duration, Instant};

/// Every method that gets the machine sees it with all its registers stored.
#[allow(unused_variables)]
pub trait Observer: Any + Send {
    /// False if the loop calls none of the hooks below.
    const ACTIVE: bool = true;
    /// Run fused instructions part by part, and call [`instruction`](Self::instruction) before each.
    const STEPPING: bool = false;
    /// True only for the sampler, under which the engine runs as it does unobserved, machine code
    /// included. It is not active, and gets a [`turn`](Self::turn) at the poll after each sample.
    const SAMPLING: bool = false;
    /// The loop looks for hot instructions, and hands over to their machine code.
    const COMPILING: bool = Self::SAMPLING && MachineCode::IS_AVAILABLE;
    /// Running code says what it is doing in `Wam::site`.
    const MARKS_SITE: bool = Self::SAMPLING;

    /// False for a sampler that cannot tell what machine code is doing. The JIT then compiles nothing.
    fn allows_machine_code(&self) -> bool {
        true
    }

    /// Tells whether the observer wants a [`turn`](Self::turn) before the instruction runs.
    fn instruction(&mut self, machine: &Machine, instr: &Instr) -> bool {
        false
    }

    /// May use the streams, but not the heap or the stacks. An error is thrown in the program.
    fn turn(&mut self, machine: &mut Machine) -> Result<(), Throw> {
        Ok(())
    }

    /// At each dispatch of a plain or fused opcode, unless stepping.
    fn dispatch(&mut self, op: Op) {}

    /// When a fused run jumps, fails or leaves the loop, with the number of its parts that have started.
    fn leave(&mut self, op: Op, started: usize) {}

    /// Before each [`step`](Self::step): whether the observer wants a call of [`cross`](Self::cross) first.
    fn is_crossing<const OP: usize>(&mut self, instruction: CodePtr) -> bool {
        false
    }

    fn cross(&mut self, machine: &Machine) {}

    /// Before each plain instruction, which is `Op::PLAIN[OP]`.
    fn step<const OP: usize>(&mut self) {}

    /// At each call, with the arguments in the registers. `callee` is the calling module's record.
    /// If goals have been woken they run instead, and make this call again.
    fn call(&mut self, machine: &Machine, callee: PredId) {}

    /// Whether an inlined callee must be called all the same. Asked only when stepping.
    fn wants_every_call(&self) -> bool {
        false
    }

    /// In place of a call and its return, when the callee's work is done in the caller's code.
    fn inlined_call(&mut self, machine: &Machine, callee: PredId) {}

    /// Before control goes to the continuation, or to woken goals that will proceed there.
    fn proceed(&mut self, machine: &Machine) {}

    /// After an instruction has pushed a choice point. Any other is seen by [`back_from`](Self::back_from).
    fn choice(&mut self, machine: &Machine) {}

    /// At a failure, before anything is undone.
    fn fail(&mut self, machine: &Machine) {}

    /// After a failure has restored a guard or the newest choice point.
    fn backtrack(&mut self, machine: &Machine) {}

    /// Before an exception unwinds the stacks.
    /// A stepping observer gets any ball as a stored term.
    fn throw(&mut self, machine: &Machine, throw: &Throw) {}

    /// After a catch has taken the ball and popped its choice point.
    fn caught(&mut self, machine: &Machine) {}

    /// After work outside the loop: a built-in, an instruction's slow path or a signal.
    fn back_from(&mut self, machine: &Machine, detour: Detour) {}

    /// When a query starts to look for a solution, or the observer arrives in the middle of one.
    fn begin(&mut self, machine: &Machine) {}

    /// When that search ends in a solution, a failure or an exception. An error becomes its outcome.
    fn end(&mut self, machine: &mut Machine) -> Result<(), Throw> {
        Ok(())
    }
}

/// The state of the machine when the emulator left its loop for a slow path, a built-in or a signal.
#[derive(Clone, Copy)]
pub struct Detour {
    /// The plain instruction that ran outside; none for a signal.
    pub op: Option<Op>,
    /// Its operand `k`, as it was.
    pub operand: u64,
    pub choice_height: usize,
    /// A guard was active. If the detour pushed choice points, the first of them is that guard, promoted.
    pub was_guarded: bool,
}

/// What a choice point resumes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Resumption {
    /// The second branch of a clause's body, which has a frame or not.
    Branch {
        has_frame: bool,
    },
    Builtin,
    /// Nothing: it belongs to a `catch/3`, and stays only while the goal has choice points.
    Catch,
    /// Another clause, or nothing.
    Other,
}

/// An observer's terms, which the collector keeps and updates. The observer must
/// drop each when backtracking or an exception frees the heap that it points to.
#[derive(Default)]
pub struct Kept {
    pub arguments: Vec<Cell>,
    pub variables: Vec<Cell>,
}

impl Kept {
    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.arguments.iter_mut().chain(&mut self.variables)
    }
}

pub(super) struct Unobserved;

impl Observer for Unobserved {
    const ACTIVE: bool = false;
}

/// As [`Unobserved`], with the JIT on.
struct Compiling;

impl Observer for Compiling {
    const ACTIVE: bool = false;
    const COMPILING: bool = true;
}

/// The loop for when there is no observer.
fn usual_loop(settings: &Settings) -> Emulate {
    if MachineCode::IS_AVAILABLE && settings.jit != Jit::Off {
        emulator::emulate::<Compiling>
    } else {
        emulator::emulate::<Unobserved>
    }
}

type Turn = fn(&mut Machine) -> Result<(), Throw>;
type Emulate = fn(&mut Machine, Result<Flow, Throw>) -> Result<Flow, Throw>;

pub(super) struct Observation {
    pub emulate: Emulate,
    observer: Option<Box<dyn Any + Send>>,
    /// Counts changes of observer, which a running emulator must notice.
    pub changes: u32,
    pub kept: RefCell<Kept>,
    is_dismissed: bool,
    #[allow(dead_code, reason = "only the JIT uses it")]
    pub allows_machine_code: bool,
    /// Gives the sampler its turn.
    pub take_sample: Option<Turn>,
    /// How often work has been hidden from this observer, and for how long.
    hidden: (u32, Duration),
}

impl Observation {
    pub fn none(settings: &Settings) -> Observation {
        Observation {
            emulate: usual_loop(settings),
            observer: None,
            changes: 0,
            kept: RefCell::default(),
            is_dismissed: false,
            allows_machine_code: true,
            take_sample: None,
            hidden: (0, Duration::ZERO),
        }
    }
}

/// The emulator's loop for `O`, between the observer's `begin` and `end`.
fn watch<O: Observer>(machine: &mut Machine, next: Result<Flow, Throw>) -> Result<Flow, Throw> {
    let changes = machine.observation.changes;
    machine.with_observer(|observer: &mut O, m| observer.begin(m));
    let outer = machine.activity();
    let flow = emulator::emulate::<O>(machine, next);
    machine.wam.site.mark(outer);
    if machine.observation.changes == changes {
        machine.with_observer(O::end).transpose()?;
    }
    flow
}

impl Machine {
    /// Installs an observer in place of any other. From a built-in, it takes over at the next call or return.
    pub fn observe<O: Observer>(&mut self, observer: O) {
        let allows_machine_code = observer.allows_machine_code();
        self.change_observation(watch::<O>, Some(Box::new(observer)));
        self.observation.allows_machine_code = allows_machine_code;
        if O::SAMPLING {
            // Only code that is compiled under the sampler can be sampled.
            self.discard_machine_code();
            self.observation.take_sample = Some(Machine::give_turn::<O>);
        }
    }

    /// Removes the observer and returns it, if it is an `O`.
    pub fn take_observer<O: Observer>(&mut self) -> Option<O> {
        self.observer_mut::<O>()?;
        let observer = self.change_observation(usual_loop(&self.settings), None)?;
        observer.downcast().ok().map(|observer| *observer)
    }

    /// Goes back to the unobserved loop at the next call or return. For an observer's own turn.
    pub fn dismiss_observer(&mut self) {
        self.heap.raise_signal();
        let observation = &mut self.observation;
        observation.emulate = usual_loop(&self.settings);
        observation.changes = observation.changes.wrapping_add(1);
        observation.is_dismissed = true;
        observation.kept.take();
    }

    pub fn is_observed(&self) -> bool {
        self.observation.observer.is_some() && !self.observation.is_dismissed
    }

    /// As `is_observed`, and also true for an observer that has been dismissed. It is quicker.
    #[inline(always)]
    pub(super) fn has_observer(&self) -> bool {
        self.observation.observer.is_some()
    }

    pub fn is_sampled(&self) -> bool {
        self.observation.take_sample.is_some()
    }

    pub fn observer_mut<O: Observer>(&mut self) -> Option<&mut O> {
        self.observation.observer.as_mut()?.downcast_mut()
    }

    fn change_observation(
        &mut self,
        emulate: Emulate,
        observer: Option<Box<dyn Any + Send>>,
    ) -> Option<Box<dyn Any + Send>> {
        self.heap.raise_signal();
        if self.is_sampled() {
            self.discard_machine_code();
        }
        let observation = Observation {
            emulate,
            observer,
            changes: self.observation.changes.wrapping_add(1),
            ..Observation::none(&self.settings)
        };
        std::mem::replace(&mut self.observation, observation).observer
    }

    fn with_observer<O: Observer, T>(
        &mut self,
        action: impl FnOnce(&mut O, &mut Machine) -> T,
    ) -> Option<T> {
        let mut observer = self.observation.observer.take()?;
        let result = observer
            .downcast_mut()
            .map(|observer| action(observer, self));
        self.observation.observer = Some(observer);
        result
    }

    #[cold]
    pub(super) fn give_turn<O: Observer>(&mut self) -> Result<(), Throw> {
        self.with_observer(O::turn).unwrap_or(Ok(()))
    }

    /// Runs the engine's own housekeeping, such as autoloading, out of the observer's sight.
    /// Nothing is collected meanwhile, so the observer's terms stay where they are.
    pub fn unobserved<T>(&mut self, action: impl FnOnce(&mut Machine) -> T) -> T {
        if !self.is_observed() {
            return action(self);
        }
        let started = Instant::now();
        let observation =
            std::mem::replace(&mut self.observation, Observation::none(&self.settings));
        self.observation.emulate = emulator::emulate::<Unobserved>;
        let collector = std::mem::replace(&mut self.settings.collector, Collector::Off);
        let result = self.busy_with(Activity::Loading, action);
        (self.observation, self.settings.collector) = (observation, collector);
        self.heap.raise_signal();
        self.observation.hidden.0 += 1;
        self.observation.hidden.1 += started.elapsed();
        result
    }

    /// How often [`unobserved`](Self::unobserved) has hidden work from the observer, and for how long.
    pub fn hidden_work(&self) -> (u32, Duration) {
        self.observation.hidden
    }

    #[inline(always)]
    pub(super) fn detour(&self, instr: Option<&Instr>) -> Detour {
        Detour {
            op: instr.map(|instr| instr.op.plain()),
            operand: instr.map_or(0, |instr| instr.k),
            choice_height: self.wam.choices.len(),
            was_guarded: self.wam.guard.is_active(),
        }
    }

    pub fn kept(&self) -> RefMut<'_, Kept> {
        self.observation.kept.borrow_mut()
    }

    /// The address of the instruction about to run, or of the one that is calling, proceeding or failing.
    #[inline(always)]
    pub fn program_counter(&self) -> CodePtr {
        self.wam.p
    }

    /// The instruction at `P`. Call it only when a detour has left the machine at an instruction.
    pub fn next_instruction(&self) -> Instr {
        // SAFETY: `P` is at an instruction.
        unsafe { *self.wam.p }
    }

    /// Whether the detour of a `Select` has only compiled the predicate's selection.
    pub fn has_compiled_selection(&self, select: Detour) -> bool {
        let clauses = self.program[PredId(select.operand as u32)].clauses();
        clauses.is_some_and(|clauses| clauses.selection().is_some())
            && self.wam.p == self.program[PredId(select.operand as u32)].link.body.get()
    }

    /// Identifies the current frame for as long as it lives. A newer frame is deeper.
    #[inline(always)]
    pub fn frame_depth(&self) -> usize {
        self.wam.frames.depth(self.wam.e)
    }

    /// At a call: whether it will return to the calling clause, unlike a last call.
    #[inline(always)]
    pub fn call_returns_here(&self) -> bool {
        self.wam.cp == self.wam.p.wrapping_add(1)
    }

    /// Whether the continuation is the end of a query.
    pub fn returns_to_host(&self) -> bool {
        self.wam.cp == stubs::on_success()
    }

    /// Whether the detour has interrupted a clause, to run woken goals above a new frame.
    #[inline]
    pub fn has_interrupted(&self, detour: Detour) -> bool {
        let can_be_interrupted =
            |op: Op| op.operands().contains(&(Field::k, Operand::LiveRegisters));
        self.wam.cp == stubs::after_waking() && detour.op.is_some_and(can_be_interrupted)
    }

    /// Whether a failure now goes back to a guard, and not to a choice point.
    #[inline(always)]
    pub fn is_guarded(&self) -> bool {
        self.wam.guard.is_active()
    }

    /// The position of the choice point at the bottom of the innermost query.
    pub fn query_choice(&self) -> usize {
        self.queries.base - 1
    }

    /// What the choice point at a position resumes, and the depth of the frame that it restores.
    #[inline]
    pub fn resumption_of(&self, position: usize) -> (Resumption, usize) {
        let choice = &self.wam.choices[position];
        // SAFETY: code stays while a choice point resumes in it.
        let resume = unsafe { *choice.alternative };
        let resumption = match resume.op.plain() {
            Op::Catch => Resumption::Catch,
            _ if std::ptr::eq(choice.alternative, &stubs::CATCHES_EXITED) => Resumption::Catch,
            Op::TrustElse => Resumption::Branch {
                has_frame: LiveSlots(resume.wide()).has_frame(),
            },
            Op::RetryNative => Resumption::Builtin,
            _ => Resumption::Other,
        };
        (resumption, self.wam.frames.depth(choice.e))
    }

    /// A slot of the current frame. Only one that an instruction has just used holds a term.
    pub fn frame_slot(&self, slot: usize) -> Option<Cell> {
        // SAFETY: the word is in the stack, between this frame's header and the root.
        (slot + 2 < self.frame_depth()).then(|| unsafe { self.wam.e.slot(slot).read() })
    }
}
