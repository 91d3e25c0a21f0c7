//! Code for calls, and for the built-ins that need none.

use super::assemble::Jump;
use super::generate::Generator;
use super::ir::{Term, Var};
use super::registers::Occupant;
use super::{Instr, MAX_QUICK_ARITY, Op, TooLarge};
use crate::term::{Atom, Functor};

impl Generator<'_> {
    /// For a call on a variable module, emits the `Module` check. The caller must land the returned jump on the call.
    pub fn check_module(&mut self, module: Option<Var>) -> Result<Option<Jump>, TooLarge> {
        let Some(module) = module else {
            return Ok(None);
        };
        // A woken goal may bind the module.
        self.wake();
        let register = self.fetch(module)?;
        self.used(module);
        // The cached module `k` starts as zero, a pointer to heap cell 0. No term is that, so the first run relinks.
        Ok(Some(self.out.emit_jump(Instr::new(Op::Module).a(register))))
    }

    pub fn call(
        &mut self,
        link: u64,
        relink: Option<Jump>,
        args: &[Term],
        is_last: bool,
    ) -> Result<(), TooLarge> {
        if !is_last {
            self.enter_frame();
            self.save_survivors();
        }
        self.put_arguments(args)?;
        if is_last {
            self.leave_frame();
        }
        let is_relinkable = relink.is_some();
        let call = |op| Instr::new(op).a(is_relinkable.into()).k(link);
        if let Some(relink) = relink {
            self.out.land(relink);
        }
        if is_last {
            self.emit(call(Op::Execute));
        } else {
            self.emit_with_slots(call(Op::Call));
        }
        self.path.registers.clear();
        (self.path.may_wake, self.path.must_wake) = (false, false);
        self.path.cells_written = 0;
        Ok(())
    }

    /// Loads the argument registers. Compound terms are built first, while every value is still in its
    /// register. Then come the moves between registers, and last the arguments that read no register.
    fn put_arguments(&mut self, args: &[Term]) -> Result<(), TooLarge> {
        let mut moves = Vec::new();
        for (to, arg) in args.iter().enumerate() {
            if let Term::Compound(..) = arg {
                let in_place = self.source.settings.register_targeting && self.is_free(to);
                let from = if in_place {
                    self.temporary_from(to)?
                } else {
                    self.temporary()?
                };
                self.put(from, arg)?;
                moves.push((to, from));
            }
        }
        self.save_survivors();
        let mut rest = Vec::new();
        for (to, arg) in args.iter().enumerate() {
            match *arg {
                Term::Var(var) if self.occupant(to) == Occupant::Var(var) => {}
                Term::Var(var) => match self.register_of(var) {
                    Some(from) => moves.push((to, from)),
                    None => rest.push((to, arg)),
                },
                Term::Constant(_) | Term::Ground(_) => rest.push((to, arg)),
                Term::Compound(..) => {}
            }
        }
        self.shuffle(moves)?;
        // Grouping instructions of one kind lets more of them fuse.
        rest.sort_by_key(|&(_, arg)| match *arg {
            Term::Var(var) if self.is_new(var) => 2,
            Term::Var(_) => 1,
            _ => 0,
        });
        for (to, arg) in rest {
            match *arg {
                Term::Var(var) if self.is_new(var) && self.live_after.contains(var) => {
                    self.will_write(1)?;
                    let slot = self.slot(var);
                    self.emit(Instr::new(Op::PutSaved).a(to).b(slot));
                    self.path.saved.insert(var);
                }
                Term::Var(var) => self.put_var(to, var)?,
                _ => self.put(to, arg)?,
            }
        }
        args.iter().for_each(|arg| self.done_with(arg));
        Ok(())
    }

    pub fn builtin(
        &mut self,
        functor: Functor,
        native: u32,
        args: &[Term],
    ) -> Result<(), TooLarge> {
        let mut registers = [0; 3];
        for (register, arg) in registers.iter_mut().zip(args) {
            *register = self.operand(arg)?;
        }
        let op = match (functor.name(), args.len()) {
            (Atom::FUNCTOR, 3) => {
                self.will_write(1 + MAX_QUICK_ARITY)?;
                Op::Functor
            }
            (Atom::COMPARE, 3) => {
                self.will_write(1)?;
                Op::Order
            }
            _ => Op::Builtin,
        };
        self.emit(
            Instr::new(op)
                .a(registers[0])
                .b(registers[1])
                .c(registers[2])
                .k(native.into()),
        );
        for (&register, arg) in registers.iter().zip(args) {
            self.done_with(arg);
            self.release(register);
        }
        self.path.may_wake = true;
        Ok(())
    }

    pub fn arg(&mut self, [index, term, result]: &[Term; 3]) -> Result<(), TooLarge> {
        let (b, c) = (self.operand(index)?, self.operand(term)?);
        for (register, operand) in [(b, index), (c, term)] {
            self.done_with(operand);
            self.release(register);
        }
        let a = self.result_register(result)?;
        self.will_write(1)?;
        self.emit(Instr::new(Op::Arg).a(a).b(b).c(c));
        self.path.may_wake = true;
        self.get(a, result)
    }

    /// A register for a value that is then unified with `result`.
    pub fn result_register(&mut self, result: &Term) -> Result<usize, TooLarge> {
        match *result {
            Term::Var(var) if self.is_new(var) => self.temporary_for(var),
            _ => self.temporary(),
        }
    }
}
