//! Pass 4: walk the clause forwards and emit its instructions.
//!
//! The generator knows, along each path, where every variable is. A variable that is in no register
//! and no slot is at its first occurrence. A variable is saved in the frame only when a call is
//! about to overwrite its register, and the frame is not allocated before that.

use super::assemble::{Assembly, Jump};
use super::ir::{Action, Clause, Goal, Term, Var, VarSet, first_call};
use super::liveness::live_before;
use super::provenance::Provenance;
use super::registers::Occupant;
use super::{Instr, LevelUse, Op, Place, Source, TooLarge, levels};
use crate::term::SLACK;

/// What is known at one point of one path through the clause.
#[derive(Clone, Default)]
pub struct PathState {
    pub registers: Vec<Occupant>,
    /// The variables that have been saved in their slots.
    pub saved: VarSet,
    pub has_frame: bool,
    /// A binding since the last call or `Wake` may have woken a goal.
    pub may_wake: bool,
    /// A built-in may have queued a goal, which must run before even a unification.
    pub must_wake: bool,
    /// Heap cells written since room was last ensured.
    pub cells_written: usize,
}

pub struct Generator<'a> {
    pub source: &'a Source<'a>,
    pub out: Assembly,
    pub path: PathState,
    /// Each variable's slot. Two variables never share one, since backtracking into an earlier call needs its old value.
    pub slots: Vec<Option<usize>>,
    pub levels: Vec<Option<LevelUse>>,
    /// The occurrences of each variable that the current goal has yet to compile.
    pub pending: Vec<u32>,
    pub live_after: VarSet,
    /// The arguments of the next call, which say where values are wanted.
    pub next_call: &'a [Term],
    /// Under a guard, the argument registers below this must stay intact for the next clause.
    pub pinned: usize,
    /// The jumps of tests whose failure backtracks.
    pub failures: Vec<Jump>,
}

/// What follows a sequence of goals.
#[derive(Clone, Copy)]
pub struct Sequel<'a> {
    /// The clause ends after these goals.
    pub is_end: bool,
    pub next_call: &'a [Term],
}

/// The instructions, and whether `Guard` may try them.
pub fn generate<'a>(
    clause: &'a Clause,
    source: &'a Source<'a>,
) -> Result<(Assembly, bool), TooLarge> {
    let guarded = source.settings.guards
        && clause
            .body
            .iter()
            .any(|goal| matches!(goal.action, Action::NeckCut));
    let mut generator = Generator {
        source,
        out: Assembly::default(),
        path: PathState::default(),
        slots: vec![None; clause.variables],
        levels: levels::find(clause),
        pending: vec![0; clause.variables],
        live_after: live_before(&clause.body, &VarSet::default()).clone(),
        next_call: first_call(&clause.body).unwrap_or_default(),
        pinned: if guarded { clause.head.len() } else { 0 },
        failures: Vec::new(),
    };
    generator.head(&clause.head)?;
    if generator.live_after.contains(clause.level) {
        let register = generator.define(clause.level)?;
        generator.emit(Instr::new(Op::GetLevel).a(register));
    }
    generator.goals(
        &clause.body,
        Sequel {
            is_end: true,
            next_call: &[],
        },
    )?;
    let Generator {
        mut out,
        failures,
        slots,
        levels,
        ..
    } = generator;
    let in_slots = slots.into_iter().zip(levels);
    (out.levels)
        .extend(in_slots.filter_map(|(slot, level)| Some((Place::Slot(slot? as u16), level?))));
    if !failures.is_empty() {
        failures.into_iter().for_each(|jump| out.land(jump));
        out.come_from(&Provenance::default());
        out.emit(Instr::new(Op::Fail));
    }
    Ok((out, guarded))
}

impl<'a> Generator<'a> {
    pub fn emit(&mut self, instr: Instr) {
        self.out.emit(instr);
    }

    /// Accounts for the heap cells, or the trail entries, that the next instructions may write.
    pub fn will_write(&mut self, cells: usize) -> Result<(), TooLarge> {
        if cells > SLACK {
            return Err(TooLarge);
        }
        if self.path.cells_written + cells > SLACK {
            self.emit(Instr::new(Op::Reserve));
            self.path.cells_written = 0;
        }
        self.path.cells_written += cells;
        Ok(())
    }

    /// Compiles goals in sequence, and tells whether control can come out at their end.
    pub fn goals(&mut self, goals: &'a [Goal], sequel: Sequel<'a>) -> Result<bool, TooLarge> {
        for (i, goal) in goals.iter().enumerate() {
            let rest = &goals[i + 1..];
            let sequel = Sequel {
                is_end: sequel.is_end && rest.is_empty(),
                next_call: first_call(rest).unwrap_or(sequel.next_call),
            };
            self.next_call = first_call(&goals[i..]).unwrap_or(sequel.next_call);
            self.live_after = goal.live_after.clone();
            self.out.come_from(&goal.from);
            goal.action.each_var(&mut |var| self.pending[var] += 1);
            if !self.goal(goal, sequel)? {
                return Ok(false);
            }
        }
        if sequel.is_end {
            self.out.come_from(&Provenance::default());
            self.leave_frame();
            self.emit(Instr::new(Op::Proceed));
        }
        Ok(!sequel.is_end)
    }

    fn goal(&mut self, goal: &'a Goal, sequel: Sequel<'a>) -> Result<bool, TooLarge> {
        match &goal.action {
            Action::Call {
                callee,
                module,
                args,
            } => {
                // A throw never returns, so it is a last call wherever it stands. Its branch then needs no frame.
                let is_last =
                    sequel.is_end && self.source.settings.last_call || goal.action.is_throw();
                if is_last {
                    self.live_after = VarSet::default();
                }
                let relink = self.check_module(*module)?;
                self.call(callee.link, relink, args, is_last)?;
                return Ok(!is_last);
            }
            Action::Branch { tests, branches } => {
                return self.branch(goal, tests, branches, sequel);
            }
            Action::Unify(left, right) => {
                if self.path.must_wake {
                    self.wake();
                }
                self.unify(left, right)?;
            }
            action => {
                self.wake();
                let goes_on = self.inline_goal(action, &goal.from)?;
                self.path.must_wake = self.path.may_wake && !matches!(action, Action::Columns(_));
                return Ok(goes_on);
            }
        }
        Ok(true)
    }

    fn inline_goal(&mut self, action: &'a Action, from: &Provenance) -> Result<bool, TooLarge> {
        match action {
            Action::Test(test) => {
                let jump = self.test(test, from)?;
                self.failures.push(jump);
            }
            Action::Is(result, expression) => self.is(result, expression)?,
            Action::Arg(args) => self.arg(args)?,
            Action::Builtin(functor, native, args) => self.builtin(*functor, *native, args)?,
            Action::Columns(args) => self.columns(args)?,
            Action::Wake => {}
            Action::NeckCut => {
                self.pinned = 0;
                self.emit_interruptible(Instr::new(Op::NeckCut));
            }
            Action::GetChoice(level) => {
                let register = self.define(*level)?;
                self.used(*level);
                self.emit(Instr::new(Op::GetChoice).a(register));
            }
            Action::Cut(level) => self.cut(Op::Cut, *level)?,
            Action::Commit(level) => self.cut(Op::Commit, *level)?,
            Action::SoftCut(level) => self.cut(Op::SoftCut, *level)?,
            Action::Catch(catcher) => {
                self.used(*catcher);
                self.path.may_wake = true;
            }
            Action::ExitCatch(level) => {
                let register = self.fetch(*level)?;
                self.emit(Instr::new(Op::ExitCatch).a(register));
                self.used(*level);
            }
            Action::Fail => {
                self.emit(Instr::new(Op::Fail));
                return Ok(false);
            }
            Action::Call { .. } | Action::Branch { .. } | Action::Unify(..) => {
                unreachable!("compiled by `goal`")
            }
        }
        Ok(true)
    }

    fn cut(&mut self, op: Op, level: Var) -> Result<(), TooLarge> {
        let register = self.fetch(level)?;
        self.emit_interruptible(Instr::new(op).a(register));
        self.used(level);
        Ok(())
    }

    /// Lets woken goals run here, if there can be any.
    pub fn wake(&mut self) {
        self.path.must_wake = false;
        if std::mem::take(&mut self.path.may_wake) {
            self.emit_interruptible(Instr::new(Op::Wake));
        }
    }

    /// Emits an instruction at which other goals may run, with the maps of what must survive them.
    pub fn emit_interruptible(&mut self, instr: Instr) {
        let registers = self.live_registers();
        for &register in &registers {
            if let Occupant::Var(var) = self.occupant(register)
                && let Some(level) = self.levels[var]
            {
                self.out.note_level(register, level);
            }
        }
        let map = self.out.register_map(registers.into_iter());
        self.emit_with_slots(instr.k(map));
    }

    pub fn emit_with_slots(&mut self, instr: Instr) {
        let (pending, live_after, slots) = (&self.pending, &self.live_after, &self.slots);
        let live = self
            .path
            .saved
            .iter()
            .filter(|&var| pending[var] > 0 || live_after.contains(var));
        self.out.emit_with_slots(
            instr,
            self.path
                .has_frame
                .then(|| live.filter_map(|var| slots[var])),
        );
    }

    pub fn enter_frame(&mut self) {
        if !std::mem::replace(&mut self.path.has_frame, true) {
            self.emit(Instr::new(Op::Allocate));
        }
    }

    pub fn leave_frame(&mut self) {
        if self.path.has_frame {
            self.emit(Instr::new(Op::Deallocate));
        }
    }
}
