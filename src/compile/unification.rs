//! Code that matches terms (the head, `=/2`) and code that builds them.

use super::generate::Generator;
use super::ir::{Term, Var};
use super::registers::{Occupant, Register};
use super::{Instr, Op, TooLarge};
use crate::term::{Functor, SLACK, View};

impl Generator<'_> {
    pub fn head(&mut self, args: &[Term]) -> Result<(), TooLarge> {
        self.path.registers = vec![Occupant::Temporary; args.len()];
        args.iter()
            .for_each(|arg| arg.each_var(&mut |var| self.pending[var] += 1));
        // A variable that is a whole argument is in its register already.
        let mut unmatched = Vec::new();
        for (register, arg) in args.iter().enumerate() {
            match arg {
                Term::Var(var) if self.is_new(*var) => self.get(register, arg)?,
                _ => unmatched.push((register, arg)),
            }
        }
        unmatched
            .into_iter()
            .try_for_each(|(register, arg)| self.get(register, arg))
    }

    pub fn unify(&mut self, left: &Term, right: &Term) -> Result<(), TooLarge> {
        for (this, other) in [(left, right), (right, left)] {
            if let Some(var) = self.sole_first_occurrence(this) {
                if let Some(register) = self.last_occurrence(other) {
                    self.hold(register, Occupant::Temporary);
                    self.done_with(other);
                    return self.get(register, this);
                }
                let register = self.temporary_for(var)?;
                self.put(register, other)?;
                return self.get(register, this);
            }
        }
        let (value, pattern) = if matches!(right, Term::Var(_)) {
            (right, left)
        } else {
            (left, right)
        };
        let register = self.operand(value)?;
        self.done_with(value);
        self.get(register, pattern)
    }

    /// `term` as a variable, if this is its first occurrence and its only one in this goal.
    pub fn sole_first_occurrence(&self, term: &Term) -> Option<Var> {
        match *term {
            Term::Var(var) if self.is_new(var) && self.pending[var] == 1 => Some(var),
            _ => None,
        }
    }

    /// If `term` is a variable at its last use, its register.
    fn last_occurrence(&self, term: &Term) -> Option<Register> {
        match *term {
            Term::Var(var) if self.pending[var] == 1 && !self.live_after.contains(var) => self
                .register_of(var)
                .filter(|_| self.source.settings.register_targeting),
            _ => None,
        }
    }

    /// A register with the term's value. It stays taken until [`done_with`](Self::done_with)
    /// the term and [`release`](Self::release) of the register.
    pub fn operand(&mut self, term: &Term) -> Result<Register, TooLarge> {
        if let Term::Var(var) = term {
            return self.fetch(*var);
        }
        let register = self.temporary()?;
        self.put(register, term)?;
        Ok(register)
    }

    pub fn done_with(&mut self, operand: &Term) {
        if let Term::Var(var) = operand {
            self.used(*var);
        }
    }

    /// Unifies a register with a term, and releases the register.
    pub fn get(&mut self, register: Register, term: &Term) -> Result<(), TooLarge> {
        match term {
            Term::Var(var) if self.is_new(*var) => {
                if self.occupant(register) == Occupant::Temporary {
                    self.hold(register, Occupant::Var(*var));
                } else {
                    let copy = self.define(*var)?;
                    self.emit(Instr::new(Op::Move).a(copy).b(register));
                }
                self.used(*var);
                return Ok(());
            }
            Term::Var(_) | Term::Ground(_) => {
                // The register's own variable may have died, but its value is still needed.
                let occupant = self.occupant(register);
                let other = match term {
                    Term::Var(var) if occupant == Occupant::Var(*var) => register,
                    _ => {
                        self.hold(register, Occupant::Temporary);
                        self.operand(term)?
                    }
                };
                self.hold(register, occupant);
                self.will_write(1)?;
                self.emit(Instr::new(Op::GetValue).a(register).b(other));
                self.done_with(term);
                self.release(other);
                self.release(register);
            }
            Term::Constant(constant) => {
                self.will_write(1)?;
                self.emit(Instr::new(Op::GetConstant).a(register).cell(*constant));
                self.release(register);
            }
            Term::Compound(functor, args) => self.get_compound(register, *functor, args)?,
        }
        self.path.may_wake = true;
        Ok(())
    }

    fn get_compound(
        &mut self,
        register: Register,
        functor: Functor,
        args: &[Term],
    ) -> Result<(), TooLarge> {
        self.will_write(1 + args.len())?;
        self.emit(open(functor, Op::GetList, Op::GetStructure).a(register));
        self.release(register);
        let mut nested = Vec::new();
        for arg in args {
            let instr = match *arg {
                Term::Constant(constant) => Instr::new(Op::UnifyConstant).cell(constant),
                Term::Var(var) if self.is_void(var) => Instr::new(Op::UnifyVoid),
                Term::Var(var) if self.is_new(var) => {
                    Instr::new(Op::UnifyVariable).a(self.define(var)?)
                }
                Term::Var(var) => Instr::new(Op::UnifyValue).a(self.fetch(var)?),
                Term::Ground(_) | Term::Compound(..) => {
                    let register = self.temporary()?;
                    nested.push((register, arg));
                    Instr::new(Op::UnifyVariable).a(register)
                }
            };
            self.emit(instr);
            self.done_with(arg);
        }
        nested
            .into_iter()
            .try_for_each(|(register, arg)| self.get(register, arg))
    }

    /// Puts a term in a register that is taken for it.
    pub fn put(&mut self, register: Register, term: &Term) -> Result<(), TooLarge> {
        match term {
            Term::Var(var) => {
                if self.is_new(*var) {
                    self.fetch(*var)?;
                }
                self.put_var(register, *var)?;
                self.hold(register, Occupant::Temporary);
                self.used(*var);
            }
            Term::Constant(constant) => {
                self.emit(Instr::new(Op::PutConstant).a(register).cell(*constant))
            }
            Term::Ground(term) if let View::Float(value) = term.view(term.root()) => {
                self.will_write(2)?;
                self.emit(Instr::new(Op::PutFloat).a(register).k(value.to_bits()));
            }
            Term::Ground(term) => self.out.emit_ground(register, term.clone()),
            Term::Compound(functor, args) => self.put_compound(register, *functor, args)?,
        }
        Ok(())
    }

    /// Builds the spine, a term and its last arguments, in one run of cells.
    /// Other compound arguments are built first.
    fn put_compound(
        &mut self,
        register: Register,
        functor: Functor,
        args: &[Term],
    ) -> Result<(), TooLarge> {
        let mut spine = vec![(functor, args)];
        let mut cells = 1 + args.len();
        // One run may write at most `SLACK` cells, so the tail of a longer spine is built first, separately.
        while let Some((_, [.., Term::Compound(functor, args)])) = spine.last()
            && cells + 1 + args.len() <= SLACK
        {
            cells += 1 + args.len();
            spine.push((*functor, args));
        }
        let last = spine.len() - 1;
        let side_args = |(i, &(_, args)): (usize, &(Functor, _))| -> &[Term] {
            let args: &[Term] = args;
            &args[..args.len() - usize::from(i < last)]
        };
        let mut built = std::collections::VecDeque::new();
        for arg in spine.iter().enumerate().flat_map(side_args) {
            if matches!(arg, Term::Ground(_) | Term::Compound(..)) {
                built.push_back(self.operand(arg)?);
            }
        }
        self.will_write(cells)?;
        for (i, node) in spine.iter().enumerate() {
            self.emit(match i {
                0 => open(node.0, Op::PutList, Op::PutStructure).a(register),
                _ => open(node.0, Op::SetList, Op::SetStructure),
            });
            for arg in side_args((i, node)) {
                let instr = match *arg {
                    Term::Constant(constant) => Instr::new(Op::SetConstant).cell(constant),
                    Term::Var(var) => self.set_var(var)?,
                    Term::Ground(_) | Term::Compound(..) => {
                        let register = built.pop_front().expect("built in the same order");
                        self.release(register);
                        Instr::new(Op::SetValue).a(register)
                    }
                };
                self.emit(instr);
                self.done_with(arg);
            }
        }
        Ok(())
    }

    fn set_var(&mut self, var: Var) -> Result<Instr, TooLarge> {
        Ok(match self.register_of(var) {
            Some(register) => Instr::new(Op::SetValue).a(register),
            None if self.is_void(var) => Instr::new(Op::SetVoid),
            None if self.is_new(var) => Instr::new(Op::SetVariable).a(self.define(var)?),
            None => Instr::new(Op::SetSaved).a(self.slot(var)),
        })
    }
}

fn open(functor: Functor, list: Op, structure: Op) -> Instr {
    if functor == Functor::LIST {
        Instr::new(list)
    } else {
        Instr::new(structure).cell(functor.cell())
    }
}
