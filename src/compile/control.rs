//! Code for disjunction and if-then-else, and for the join after them.

use super::assemble::Jump;
use super::generate::{Generator, PathState, Sequel};
use super::ir::{Action, Check, Goal, Term, Test, VarSet, first_call};
use super::liveness::live_before;
use super::registers::Occupant;
use super::{Instr, Op, TooLarge, Types};

impl<'a> Generator<'a> {
    /// Tells whether control can come out after the branches.
    pub fn branch(
        &mut self,
        goal: &Goal,
        tests: &[Check],
        branches: &'a [Vec<Goal>; 2],
        sequel: Sequel<'a>,
    ) -> Result<bool, TooLarge> {
        let [first, second] = branches;
        let live_after = &goal.live_after;
        let live_in_second = live_before(second, live_after);
        let live_in_either = live_before(first, live_after).union(live_in_second);
        self.live_after = live_in_either.clone();
        self.wake();

        let mut resume = Instr::new(Op::TrustElse);
        if let Some(&Action::Catch(catcher)) = second.first().map(|goal| &goal.action) {
            // The choice point keeps this register, where an exception finds the catcher.
            resume = Instr::new(Op::Catch).a(self.fetch(catcher)?);
        }

        // Registers do not survive a call. If a branch has one, both branches join with every live variable in the frame.
        let meet_in_frame =
            !sequel.is_end && branches.iter().any(|branch| first_call(branch).is_some());
        if meet_in_frame {
            self.live_after = live_after.clone();
            self.enter_frame();
            self.save_survivors();
        }

        self.live_after = live_in_second.clone();
        let mut second_path = self.path_keeping(live_in_second);
        let mut first = first.as_slice();
        let to_second = if let [
            call,
            Goal {
                action: Action::Commit(_),
                ..
            },
            ..,
        ] = first
        {
            first = &first[1..];
            vec![self.probe(call, live_in_second, &mut second_path)?]
        } else if tests.is_empty() {
            let registers = self.live_registers().last().map_or(0, |last| last + 1);
            vec![
                self.out.emit_jump(
                    Instr::new(Op::TryElse)
                        .a(registers)
                        .b(self.path.has_frame.into()),
                ),
            ]
        } else {
            self.live_after = live_in_either;
            let mut jumps = Vec::new();
            for Check { test, from } in tests {
                // `var/1` holds at a variable's first occurrence, and need not make the variable.
                if let Test::Type(Term::Var(var), Types::VAR) = *test
                    && self.is_new(var)
                {
                    self.used(var);
                    continue;
                }
                self.out.come_from(from);
                jumps.push(self.test(test, from)?);
                // What a test builds stays on the heap when it fails.
                second_path.cells_written = second_path.cells_written.max(self.path.cells_written);
            }
            jumps
        };

        let mut meeting = None;
        if self.goals(first, sequel)? {
            self.arrive(live_after, meet_in_frame, None)?;
            meeting = Some((
                self.out.emit_jump(Instr::new(Op::Jump)),
                std::mem::take(&mut self.path),
            ));
        }

        self.path = second_path;
        to_second.into_iter().for_each(|jump| self.out.land(jump));
        if tests.is_empty() {
            self.out.come_from(&goal.from);
            self.live_after = live_in_second.clone();
            self.emit_interruptible(resume);
        }
        let second_arrives = self.goals(second, sequel)?;
        if second_arrives {
            self.arrive(
                live_after,
                meet_in_frame,
                meeting.as_ref().map(|(_, path)| path),
            )?;
        }

        let Some((jump, mut path)) = meeting else {
            return Ok(second_arrives);
        };
        self.out.land(jump);
        if second_arrives {
            path.may_wake |= self.path.may_wake;
            path.must_wake |= self.path.must_wake;
            path.cells_written = path.cells_written.max(self.path.cells_written);
        }
        self.path = path;
        Ok(true)
    }

    /// Compiles a condition that is one call. The second branch's variables are saved in the
    /// frame first, since a guard saves no registers.
    fn probe(
        &mut self,
        call: &'a Goal,
        live_in_second: &VarSet,
        second: &mut PathState,
    ) -> Result<Jump, TooLarge> {
        let Action::Call {
            callee,
            module,
            args,
        } = &call.action
        else {
            unreachable!("`Commit` follows a call")
        };
        self.out.come_from(&call.from);
        call.action.each_var(&mut |var| self.pending[var] += 1);
        self.live_after = call.live_after.union(live_in_second);
        self.enter_frame();
        self.save_survivors();
        *second = self.path_keeping(live_in_second);
        second.registers.clear();

        let relink = self.check_module(*module)?;
        let to_second = self.out.emit_jump(Instr::new(Op::Probe));
        self.call(callee.link, relink, args, false)?;
        self.out.aim_probe(&to_second);
        Ok(to_second)
    }

    /// A copy of the current state that has forgotten the variables outside `live`.
    fn path_keeping(&self, live: &VarSet) -> PathState {
        let mut path = self.path.clone();
        for occupant in &mut path.registers {
            if !matches!(*occupant, Occupant::Var(var) if live.contains(var)) {
                *occupant = Occupant::Nothing;
            }
        }
        path.saved = (self.path.saved.iter().filter(|&var| live.contains(var))).collect();
        path
    }

    /// Ends a branch at the join: initialises the live variables that it never mentioned, and moves each
    /// live variable to where the other branch left it.
    fn arrive(
        &mut self,
        live: &VarSet,
        in_frame: bool,
        other: Option<&PathState>,
    ) -> Result<(), TooLarge> {
        self.live_after = live.clone();
        for var in live.iter() {
            if self.is_new(var) {
                self.fetch(var)?;
            }
        }
        if in_frame {
            self.save_survivors();
            self.path.registers.clear();
        } else if let Some(other) = other {
            let moves = other
                .registers
                .iter()
                .enumerate()
                .filter_map(|(to, &occupant)| match occupant {
                    Occupant::Var(_) if self.occupant(to) == occupant => None,
                    Occupant::Var(var) => self.register_of(var).map(|from| (to, from)),
                    _ => None,
                });
            self.shuffle(moves.collect())?;
        } else {
            // Forget the registers that merely copy a slot, so that the other branch need not load them too.
            for occupant in &mut self.path.registers {
                if matches!(*occupant, Occupant::Var(var) if self.path.saved.contains(var)) {
                    *occupant = Occupant::Nothing;
                }
            }
        }
        self.path = self.path_keeping(live);
        Ok(())
    }
}
