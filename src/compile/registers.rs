//! Register allocation: which register or slot holds each variable.

use super::generate::Generator;
use super::ir::{Term, Var};
use super::{Instr, Op, REGISTERS, TooLarge};

pub type Register = usize;

/// The last register is reserved for the emulator.
const USABLE: usize = REGISTERS - 1;

/// What a register holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Occupant {
    Nothing,
    /// A value without a name, until it is released.
    Temporary,
    Var(Var),
}

impl Generator<'_> {
    pub fn is_live(&self, var: Var) -> bool {
        self.pending[var] > 0 || self.live_after.contains(var)
    }

    /// Notes that one occurrence of a variable is compiled.
    pub fn used(&mut self, var: Var) {
        self.pending[var] -= 1;
    }

    pub fn register_of(&self, var: Var) -> Option<Register> {
        self.path
            .registers
            .iter()
            .position(|&occupant| occupant == Occupant::Var(var))
    }

    /// Whether this is the variable's first occurrence on this path.
    pub fn is_new(&self, var: Var) -> bool {
        self.register_of(var).is_none() && !self.path.saved.contains(var)
    }

    /// Whether this is the variable's only occurrence on this path.
    pub fn is_void(&self, var: Var) -> bool {
        self.is_new(var) && self.pending[var] == 1 && !self.live_after.contains(var)
    }

    pub fn occupant(&self, register: Register) -> Occupant {
        self.path
            .registers
            .get(register)
            .copied()
            .unwrap_or(Occupant::Nothing)
    }

    pub fn hold(&mut self, register: Register, occupant: Occupant) {
        if self.path.registers.len() <= register {
            self.path.registers.resize(register + 1, Occupant::Nothing);
        }
        self.path.registers[register] = occupant;
    }

    pub fn is_free(&self, register: Register) -> bool {
        register >= self.pinned
            && match self.occupant(register) {
                Occupant::Nothing => true,
                Occupant::Temporary => false,
                Occupant::Var(var) => !self.is_live(var),
            }
    }

    pub fn release(&mut self, register: Register) {
        if self.occupant(register) == Occupant::Temporary {
            self.hold(register, Occupant::Nothing);
        }
    }

    /// Takes a free register at or above `lowest`.
    pub fn temporary_from(&mut self, lowest: Register) -> Result<Register, TooLarge> {
        let register = (lowest..USABLE)
            .find(|&register| self.is_free(register))
            .ok_or(TooLarge)?;
        self.hold(register, Occupant::Temporary);
        Ok(register)
    }

    /// Takes a free register that the next call does not need.
    pub fn temporary(&mut self) -> Result<Register, TooLarge> {
        self.temporary_from(self.next_call.len())
    }

    /// Takes a register for a variable's value: where the next call wants it, if that is free.
    pub fn temporary_for(&mut self, var: Var) -> Result<Register, TooLarge> {
        let wanted = self
            .next_call
            .iter()
            .position(|arg| matches!(arg, Term::Var(other) if *other == var));
        match wanted
            .filter(|&register| self.source.settings.register_targeting && self.is_free(register))
        {
            Some(register) => self.temporary_from(register),
            None => self.temporary(),
        }
    }

    /// The register for the next instruction to put a variable in.
    pub fn define(&mut self, var: Var) -> Result<Register, TooLarge> {
        let register = self.temporary_for(var)?;
        self.hold(register, Occupant::Var(var));
        Ok(register)
    }

    /// A register that holds the variable, loading or creating it if none does.
    pub fn fetch(&mut self, var: Var) -> Result<Register, TooLarge> {
        if let Some(register) = self.register_of(var) {
            return Ok(register);
        }
        let register = self.temporary_for(var)?;
        self.put_var(register, var)?;
        Ok(register)
    }

    /// Puts a variable in a given register, from wherever it is.
    pub fn put_var(&mut self, register: Register, var: Var) -> Result<(), TooLarge> {
        let instr = if let Some(from) = self.register_of(var) {
            Instr::new(Op::Move).b(from)
        } else if self.path.saved.contains(var) {
            Instr::new(Op::Load).b(self.slot(var))
        } else {
            self.will_write(1)?;
            Instr::new(Op::PutVariable)
        };
        self.emit(instr.a(register));
        self.hold(register, Occupant::Var(var));
        Ok(())
    }

    pub fn slot(&mut self, var: Var) -> usize {
        *self.slots[var].get_or_insert_with(|| {
            self.out.frame_size += 1;
            self.out.frame_size - 1
        })
    }

    /// Copies to the frame each variable in a register that is needed after this goal.
    pub fn save_survivors(&mut self) {
        for register in 0..self.path.registers.len() {
            if let Occupant::Var(var) = self.occupant(register)
                && self.live_after.contains(var)
                && !self.path.saved.contains(var)
            {
                let slot = self.slot(var);
                self.emit(Instr::new(Op::Save).a(slot).b(register));
                self.path.saved.insert(var);
            }
        }
    }

    /// The registers that hold something still needed, lowest first.
    pub fn live_registers(&self) -> Vec<Register> {
        let is_live = |&register: &Register| match self.occupant(register) {
            Occupant::Nothing => false,
            Occupant::Temporary => true,
            Occupant::Var(var) => self.is_live(var),
        };
        (0..self.path.registers.len()).filter(is_live).collect()
    }

    /// A parallel move: performs all the moves `(to, from)` as if at once.
    pub fn shuffle(&mut self, mut moves: Vec<(Register, Register)>) -> Result<(), TooLarge> {
        let spare = moves
            .iter()
            .map(|&(to, _)| to + 1)
            .fold(self.path.registers.len(), usize::max);
        moves.retain(|(to, from)| to != from);
        while let Some(&(blocked, _)) = moves.first() {
            let ready = moves
                .iter()
                .position(|&(to, _)| moves.iter().all(|&(_, from)| from != to));
            let (to, from) = match ready {
                Some(index) => moves.remove(index),
                None if spare >= USABLE => return Err(TooLarge),
                None => {
                    // Every move is in a cycle: break one by setting a value aside.
                    moves
                        .iter_mut()
                        .filter(|(_, from)| *from == blocked)
                        .for_each(|(_, from)| *from = spare);
                    (spare, blocked)
                }
            };
            self.emit(Instr::new(Op::Move).a(to).b(from));
            self.hold(to, self.occupant(from));
        }
        Ok(())
    }
}
