//! The dispatch loop over the byte form, apart from what its instructions mean.

use super::bytes::*;
use super::syntax::Operator;

/// An operand stack and variables, with the operations on them.
pub trait StackMachine {
    type Error;

    fn push_integer(&mut self, value: i32) -> Result<(), Self::Error>;
    /// Pushes an entry of [`Bytecode::constants`].
    fn push_constant(&mut self, index: usize) -> Result<(), Self::Error>;
    /// Pushes a variable. Slots index [`Bytecode::names`].
    fn load(&mut self, slot: usize) -> Result<(), Self::Error>;
    /// Pops into a variable.
    fn assign(&mut self, slot: usize) -> Result<(), Self::Error>;
    /// Pops the right operand, then the left, and pushes the result.
    fn binary(&mut self, operator: Operator) -> Result<(), Self::Error>;
    fn not(&mut self) -> Result<(), Self::Error>;
    /// Pops a condition and tells whether it is `truth`.
    fn pop_is(&mut self, truth: bool) -> Result<bool, Self::Error>;
    /// Called at each unconditional jump, so in every turn of a loop: a chance to stop the run.
    fn poll(&mut self) -> Result<(), Self::Error>;
}

/// Runs `bytecode` from its start to its `HALT`.
pub fn execute<M: StackMachine>(bytecode: &Bytecode, machine: &mut M) -> Result<(), M::Error> {
    let mut pc = 0;
    loop {
        pc = match bytecode.code[pc] {
            HALT => return Ok(()),
            JUMP => machine.poll().map(|()| bytecode.index(pc))?,
            JUMP_IF_FALSE if machine.pop_is(false)? => bytecode.index(pc),
            JUMP_IF_TRUE if machine.pop_is(true)? => bytecode.index(pc),
            JUMP_IF_FALSE | JUMP_IF_TRUE => pc + 5,
            PUSH1 => {
                machine.push_integer(bytecode.code[pc + 1].cast_signed().into())?;
                pc + 2
            }
            PUSH4 => {
                machine.push_integer(i32::from_le_bytes(bytecode.argument(pc)))?;
                pc + 5
            }
            PUSH_CONSTANT => machine.push_constant(bytecode.index(pc)).map(|()| pc + 5)?,
            LOAD => machine.load(bytecode.index(pc)).map(|()| pc + 5)?,
            ASSIGN => machine.assign(bytecode.index(pc)).map(|()| pc + 5)?,
            NOT => machine.not().map(|()| pc + 1)?,
            MOD => machine.binary(Operator::Mod).map(|()| pc + 1)?,
            MUL => machine.binary(Operator::Mul).map(|()| pc + 1)?,
            SUB => machine.binary(Operator::Sub).map(|()| pc + 1)?,
            ADD => machine.binary(Operator::Add).map(|()| pc + 1)?,
            EQ => machine.binary(Operator::Eq).map(|()| pc + 1)?,
            LE => machine.binary(Operator::Le).map(|()| pc + 1)?,
            LT => machine.binary(Operator::Lt).map(|()| pc + 1)?,
            GE => machine.binary(Operator::Ge).map(|()| pc + 1)?,
            GT => machine.binary(Operator::Gt).map(|()| pc + 1)?,
            opcode => unreachable!("no compiler emits opcode {opcode}"),
        };
    }
}
