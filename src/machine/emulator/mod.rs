//! The emulator's loop.
//!
//! It keeps `P`, `H`, `E` and `S` in locals, and does only the common case of each instruction.
//! For any other case a handler returns [`Exit::Slow`] *before it has changed anything*. The loop
//! then stores its locals, and `slow.rs` runs the whole instruction.
//!
//! Nothing here checks bounds in a release build. The compiler guarantees that registers and
//! slots are in range and hold terms when read, and that code writes at most `SLACK` cells
//! between two checks of the heap's top.

mod arithmetic;
mod builtins;
mod control;
mod inlined;
mod registers;
mod selection;
mod signals;
mod slow;
mod terms;

use super::observer::Observer;
use super::{Flow, Machine};
use crate::compile::{Instr, Op, instruction_table};
use crate::program::Link;
use crate::term::{Atom, Throw};
use arithmetic::{NO_FLOATS, add, divide, modulo, multiply, subtract};
use registers::Run;
use std::ops::{Add, Mul, Sub};

/// Why a handler does not just go on with the next instruction.
enum Exit {
    /// `P` has been set.
    Jumped,
    Fail,
    Slow,
    Native,
    /// A signal is pending at a call: see `signals.rs`. `P` holds the callee's link.
    CallSignal,
    OutOfFuel,
    ReturnSignal,
    /// `P` has been set to an instruction that may have machine code, or deserve some.
    Hot,
    Stop,
}

type Step = Result<(), Exit>;

impl Exit {
    /// For a handler that only exits. The `black_box` keeps the handler from being empty; LLVM would
    /// otherwise hoist the exit value into every dispatch.
    #[inline(always)]
    fn at_once(self) -> Step {
        std::hint::black_box(());
        Err(self)
    }
}

/// Runs until a query stops. Returns early if the observer changes, since each observer has its own copy of the loop.
pub(super) fn emulate<O: Observer>(
    machine: &mut Machine,
    mut next: Result<Flow, Throw>,
) -> Result<Flow, Throw> {
    let changes = machine.observation.changes;
    let mut run = Run::<O>::new(machine);
    loop {
        if O::ACTIVE && run.m.observation.changes != changes {
            return next.or_else(|throw| run.m.unwind(throw));
        }
        run.load();
        let first = match next {
            Ok(Flow::CONTINUE) => run.arrive(run.p),
            Ok(Flow::EMULATE) => Err(Exit::Jumped),
            Ok(Flow::PROCEED) => run.proceed(),
            Ok(Flow::FAIL) => Err(Exit::Fail),
            Ok(flow) => match flow.callee() {
                Some(link) => run.enter(link),
                None => return Ok(flow),
            },
            Err(mut throw) => {
                if O::STEPPING {
                    throw = run.m.detach(throw);
                    run.load();
                }
                run.observe(|observer, m| observer.throw(m, &throw));
                next = Ok(run.m.unwind(throw)?);
                if O::ACTIVE && run.m.observation.changes == changes {
                    run.load();
                    run.observe(|observer, m| observer.caught(m));
                }
                continue;
            }
        };
        let exit = if O::STEPPING {
            run.single_steps(first)
        } else {
            Ok(run.full_speed(first))
        };
        run.store();
        let is_step = matches!(exit, Ok(Exit::Native | Exit::Slow));
        if O::MARKS_SITE && is_step {
            run.m.mark_detour();
        }
        let detour = O::ACTIVE.then(|| run.m.detour(is_step.then(|| run.instr())));
        next = match exit {
            Ok(Exit::Native) => {
                let stub = run.instr();
                run.m
                    .call_native(stub.wide(), stub.constant().as_atom().unwrap_or(Atom::USER))
            }
            Ok(Exit::Hot) => run.m.run_hot(),
            Ok(Exit::Stop) if run.instr().a != 0 => return Ok(Flow::SOLVED),
            Ok(Exit::Stop) => return Ok(Flow::EXHAUSTED),
            Ok(signal @ (Exit::CallSignal | Exit::OutOfFuel | Exit::ReturnSignal)) => {
                // SAFETY: `enter` left the link in `P`.
                let callee = (!matches!(signal, Exit::ReturnSignal))
                    .then(|| unsafe { &*run.p.cast::<Link>() });
                let next = run.m.serve_signals(callee);
                if run.m.observation.changes != changes {
                    return next.or_else(|throw| run.m.unwind(throw));
                }
                next
            }
            Ok(_) => run.m.slow_step(),
            Err(throw) => Err(throw),
        };
        if let Some(detour) = detour
            && run.m.observation.changes == changes
        {
            run.load();
            run.observe(|observer, m| observer.back_from(m, detour));
        }
    }
}

/// Runs the one plain instruction at `P`, for the JIT's recorder. It runs no Prolog and collects nothing:
/// where that is due, it returns the flow that makes the emulator's loop do it.
#[cfg(all(feature = "jit", unix, target_arch = "x86_64"))]
pub(super) fn step_once(machine: &mut Machine) -> Result<Flow, Throw> {
    use crate::compile::Op::{Accelerate, Commit, Cut, NeckCut, Wake};
    let mut run = Run::<super::observer::Unobserved>::new(machine);
    run.load();
    let op = run.instr().op.plain();
    let mut step = run.dispatch_plain(op);
    if matches!(step, Err(Exit::Fail)) && run.m.wam.guard.is_active() {
        step = run.backtrack();
    }
    run.store();
    Ok(match step {
        Ok(()) | Err(Exit::Jumped) => Flow::CONTINUE,
        Err(Exit::Fail) => Flow::FAIL,
        Err(Exit::ReturnSignal) => Flow::PROCEED,
        Err(Exit::CallSignal | Exit::OutOfFuel) => {
            // The loop counts the call again.
            run.m.wam.fuel += 1;
            Flow::enter(run.p.cast())
        }
        Err(Exit::Slow) if !matches!(op, Wake | Cut | NeckCut | Commit | Accelerate) => {
            return run.m.slow_step();
        }
        Err(_) => Flow::EMULATE,
    })
}

macro_rules! define_dispatch {
    (plain { $($(#[$doc:meta])* $op:ident $name:literal $operands:tt)* }
     fused { $($fused:ident = $($part:ident)+;)* }) => {
        impl<O: Observer> Run<'_, O> {
            /// Dispatches until a handler neither goes on nor jumps. Each arm tests its own result, which
            /// the compiler resolves to a direct jump. One shared test after the `match` would cost a branch.
            #[inline(always)]
            fn dispatch(&mut self) -> Exit {
                loop {
                    match self.instr().op {
                        $(Op::$op => {
                            self.mark_dispatch(Op::$op);
                            self.note(|observer| observer.dispatch(Op::$op));
                            match self.step::<{ Op::$op as usize }>() {
                                Ok(()) | Err(Exit::Jumped) => {}
                                Err(exit) => return exit,
                            }
                        })*
                        $(Op::$fused => {
                            self.mark_dispatch(Op::$fused);
                            self.note(|observer| observer.dispatch(Op::$fused));
                            let mut started = 0;
                            $(started += 1;
                            match self.step::<{ Op::$part as usize }>() {
                                Ok(()) => {}
                                Err(Exit::Jumped) => {
                                    self.note(|observer| observer.leave(Op::$fused, started));
                                    continue;
                                }
                                Err(exit) => {
                                    self.note(|observer| observer.leave(Op::$fused, started));
                                    return exit;
                                }
                            })+
                        })*
                    }
                }
            }

            #[inline(always)]
            fn dispatch_plain(&mut self, op: Op) -> Step {
                match op {
                    $(Op::$op => self.step::<{ Op::$op as usize }>(),)*
                    _ => unreachable!("{op:?} is fused"),
                }
            }
        }
    };
}
instruction_table!(define_dispatch);

impl<O: Observer> Run<'_, O> {
    /// Backtracks if the step failed. Passes on any exit that needs the slow path.
    #[inline(always)]
    fn follow(&mut self, step: Step) -> Step {
        match step {
            Ok(()) | Err(Exit::Jumped) => {}
            Err(Exit::Fail) => self.backtrack()?,
            Err(exit) => return Err(exit),
        }
        Ok(())
    }

    /// Unoptimised, the handlers take over 100 KB of stack, which must be gone before a
    /// built-in runs a query of its own. Hence a debug build does not inline this.
    #[cfg_attr(debug_assertions, inline(never))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn full_speed(&mut self, mut step: Step) -> Exit {
        loop {
            if let Err(exit) = self.follow(step) {
                return exit;
            }
            step = Err(self.dispatch());
        }
    }

    /// Shows the observer each plain instruction before it runs.
    #[cfg_attr(debug_assertions, inline(never))]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn single_steps(&mut self, mut step: Step) -> Result<Exit, Throw> {
        loop {
            if let Err(exit) = self.follow(step) {
                return Ok(exit);
            }
            let instr = *self.instr();
            if self.observe(|observer, m| observer.instruction(m, &instr)) == Some(true) {
                self.m.give_turn::<O>()?;
                // The debugger has gone back to an earlier call.
                if self.m.wam.p != self.p {
                    step = Err(Exit::Fail);
                    continue;
                }
            }
            step = self.dispatch_plain(instr.op.plain());
        }
    }

    /// Runs the plain instruction at `P`. The match is decided when this is compiled.
    #[inline(always)]
    fn step<const OP: usize>(&mut self) -> Step {
        let i: &Instr = self.instr();
        if O::ACTIVE {
            let (p, mut is_crossing) = (self.p, false);
            self.note(|observer| is_crossing = observer.is_crossing::<OP>(p));
            if is_crossing {
                self.observe(|observer, m| observer.cross(m));
            }
        }
        self.note(|observer| observer.step::<OP>());
        match const { Op::PLAIN[OP] } {
            Op::Move => self.set_x(i.a, self.x(i.b)),
            Op::Save => self.set_y(i.a, self.x(i.b)),
            Op::Load => self.set_x(i.a, self.y(i.b)),

            Op::PutVariable | Op::SetVariable => self.put_variable(i),
            Op::PutSaved => self.put_saved_variable(i),
            Op::PutConstant => self.set_x(i.a, i.constant()),
            Op::PutFloat => self.put_float(i, i.k),
            Op::PutStructure => self.put_structure(i),
            Op::PutList => self.put_list(i),
            Op::SetValue => self.push(self.x(i.a)),
            Op::SetSaved => self.push(self.y(i.a)),
            Op::SetConstant => self.push(i.constant()),
            Op::SetVoid => self.set_void(),
            Op::SetStructure => self.set_structure(i),
            Op::SetList => self.set_list(),

            Op::GetValue => self.unify(self.x(i.a), self.x(i.b))?,
            Op::GetConstant => self.unify_with_constant(self.x(i.a), i.constant())?,
            Op::GetStructure => self.get_structure(i)?,
            Op::GetList => self.get_list(i)?,
            Op::UnifyVariable => self.unify_variable(i),
            Op::UnifyValue => self.unify_value(i)?,
            Op::UnifyConstant => self.unify_constant(i)?,
            Op::UnifyVoid => self.unify_void(),
            Op::MatchFact => self.match_fact(i)?,
            Op::MatchClause => self.match_clause(i)?,

            Op::Allocate => self.allocate(i)?,
            Op::Deallocate => self.deallocate(),
            Op::Call => self.call(i)?,
            Op::Execute => self.execute(i)?,
            Op::Proceed => self.proceed()?,
            Op::Module => self.check_module(i)?,
            Op::Jump => self.jump_unless(false, i)?,
            Op::Fail => Exit::Fail.at_once()?,
            Op::Wake => self.wake()?,

            Op::Inline => self.inline(i)?,
            Op::Row => self.row(i)?,
            Op::Search => self.search(i),
            Op::Found => self.jump_unless(self.s != 0, i)?,
            Op::Column => self.column(i),

            Op::GetLevel => self.get_level(i),
            Op::GetChoice => self.get_choice(i),
            Op::Cut => self.cut(self.x(i.a).address())?,
            Op::NeckCut => self.commit(self.m.wam.b0)?,
            Op::Commit => self.commit(self.x(i.a).address())?,
            Op::Probe => self.probe(i)?,
            Op::TryElse => self.try_else(i)?,
            Op::TrustElse => self.trust_else(),
            Op::TrustFail | Op::Catch => self.trust_fail()?,
            Op::ExitCatch => self.exit_catch(i)?,

            Op::TestType => self.test_type(i)?,
            Op::TestConstant => self.test_constant(i)?,
            Op::TestIdentical => self.test_identical(i)?,
            Op::Compare => self.compare(i, Some(self.x(i.b)), i.k as u16)?,
            Op::CompareSmall => self.compare(i, None, i.b)?,

            Op::Add => self.calculate(i, Some(self.x(i.c)), add, Some(f64::add))?,
            Op::Subtract => self.calculate(i, Some(self.x(i.c)), subtract, Some(f64::sub))?,
            Op::Multiply => self.calculate(i, Some(self.x(i.c)), multiply, Some(f64::mul))?,
            Op::IntDivide => self.calculate(i, Some(self.x(i.c)), divide, NO_FLOATS)?,
            Op::Modulo => self.calculate(i, Some(self.x(i.c)), modulo, NO_FLOATS)?,
            Op::AddSmall => self.calculate(i, None, add, NO_FLOATS)?,
            Op::SubtractSmall => self.calculate(i, None, subtract, NO_FLOATS)?,
            Op::Evaluate => self.calculate(i, None, |value, _| Some(value), NO_FLOATS)?,
            Op::ApplyUnary => self.apply_unary(i)?,
            Op::ApplyBinary => self.apply_binary(i)?,
            Op::Arg => self.arg(i)?,
            Op::Builtin => self.builtin(i)?,
            Op::Functor => self.functor(i)?,
            Op::Order => self.order(i)?,
            Op::TestOrder => self.test_order(i)?,

            Op::Switch => self.switch_on_term(i)?,
            Op::SwitchDense => self.switch_on_integer(i)?,
            Op::SwitchHash => self.switch_on_hash(i)?,
            Op::Inside => self.inside(i)?,
            Op::IfUnbound => self.if_unbound(i)?,
            Op::Guard => self.guard(i)?,
            Op::Try => self.try_clause(i)?,
            Op::Retry => self.retry_clause(i)?,
            Op::Trust => self.trust_clause(i)?,
            Op::Goto => self.go_to(i.target())?,

            Op::Native => Exit::Native.at_once()?,
            Op::MetaCall => self.meta_call(i)?,
            Op::Accelerate => self.accelerate(i)?,
            Op::Stop => Exit::Stop.at_once()?,
            _ => Exit::Slow.at_once()?,
        }
        self.p = self.p.wrapping_add(1);
        Ok(())
    }
}
