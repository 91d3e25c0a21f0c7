//! Code for arithmetic in registers, and for tests.

use super::assemble::Jump;
use super::generate::Generator;
use super::ir::{Expression, Term, Test};
use super::provenance::Provenance;
use super::registers::Register;
use super::{Instr, Op, TooLarge};
use crate::arith::Function;
use crate::term::Cell;

impl Generator<'_> {
    pub fn is(&mut self, result: &Term, expression: &Expression) -> Result<(), TooLarge> {
        let instr = match expression {
            Expression::Apply(function, args) => self.operation(*function, args)?,
            Expression::Term(_) => Instr::new(Op::Evaluate).b(self.values([expression])?[0]),
        };
        let register = self.result_register(result)?;
        self.emit_operation(instr.a(register))?;
        self.get(register, result)
    }

    fn emit_operation(&mut self, instr: Instr) -> Result<(), TooLarge> {
        // The result may be a float.
        self.will_write(2)?;
        self.emit(instr);
        Ok(())
    }

    /// Computes the operands, and returns the instruction to apply, without its destination.
    fn operation(&mut self, function: Function, args: &[Expression]) -> Result<Instr, TooLarge> {
        let apply = |op| Instr::new(op).k(function.index().into());
        let [left, right] = args else {
            return Ok(apply(Op::ApplyUnary).b(self.values([&args[0]])?[0]));
        };
        if let (Function::Add | Function::Subtract, Some(constant)) =
            (function, small_integer(right))
        {
            let op = if function == Function::Add {
                Op::AddSmall
            } else {
                Op::SubtractSmall
            };
            return Ok(Instr::new(op).b(self.values([left])?[0]).cell(constant));
        }
        let op = match function {
            Function::Add => Op::Add,
            Function::Subtract => Op::Subtract,
            Function::Multiply => Op::Multiply,
            Function::IntDivide => Op::IntDivide,
            Function::Modulo => Op::Modulo,
            _ => Op::ApplyBinary,
        };
        let [b, c] = self.values([left, right])?;
        Ok(apply(op).b(b).c(c))
    }

    /// Registers with the operands of the very next instruction, which may overwrite them.
    fn values<const N: usize>(
        &mut self,
        operands: [&Expression; N],
    ) -> Result<[Register; N], TooLarge> {
        let mut registers = [0; N];
        for (register, operand) in registers.iter_mut().zip(operands) {
            *register = match operand {
                Expression::Term(term) => self.operand(term)?,
                Expression::Apply(function, args) => {
                    let instr = self.operation(*function, args)?;
                    let register = self.temporary()?;
                    self.emit_operation(instr.a(register))?;
                    register
                }
            };
        }
        for (&register, operand) in registers.iter().zip(operands) {
            if let Expression::Term(term) = operand {
                self.done_with(term);
            }
            self.release(register);
        }
        Ok(registers)
    }

    /// As [`values`](Self::values), for terms that are not evaluated.
    pub fn operands<const N: usize>(
        &mut self,
        terms: [&Term; N],
    ) -> Result<[Register; N], TooLarge> {
        let mut registers = [0; N];
        for (register, term) in registers.iter_mut().zip(terms) {
            *register = self.operand(term)?;
        }
        for (&register, term) in registers.iter().zip(terms) {
            self.done_with(term);
            self.release(register);
        }
        Ok(registers)
    }

    /// Emits a test, and returns the jump that it takes when it fails.
    pub fn test(&mut self, test: &Test, from: &Provenance) -> Result<Jump, TooLarge> {
        let binary = |op, [a, b]: [Register; 2], k: u16| Instr::new(op).a(a).b(b).k(k.into());
        let instr = match test {
            Test::Type(term, types) => Instr::new(Op::TestType)
                .a(self.operands([term])?[0])
                .b((*types).into()),
            Test::Identical(term, Term::Constant(constant), expected)
            | Test::Identical(Term::Constant(constant), term, expected) => {
                Instr::new(Op::TestConstant)
                    .a(self.operands([term])?[0])
                    .b((*expected).into())
                    .cell(*constant)
            }
            Test::Identical(left, right, expected) => binary(
                Op::TestIdentical,
                self.operands([left, right])?,
                (*expected).into(),
            ),
            Test::Order(left, right, orders) => {
                binary(Op::TestOrder, self.operands([left, right])?, *orders)
            }
            Test::Unchanged(callee, stamp) => Instr::new(Op::Inline).ab(*stamp).k(callee.link),
            Test::Row(table, key) => self.row(*table, key, from)?,
            Test::Search(callee, inputs) => self.search(*callee, inputs, from)?,
            Test::Compare(left, right, orders) => match small_integer(right) {
                Some(constant) => Instr::new(Op::CompareSmall)
                    .a(self.values([left])?[0])
                    .b((*orders).into())
                    .cell(constant),
                None => binary(Op::Compare, self.values([left, right])?, *orders),
            },
        };
        Ok(self.out.emit_jump(instr))
    }
}

fn small_integer(expression: &Expression) -> Option<Cell> {
    match *expression {
        Expression::Term(Term::Constant(constant)) => constant.as_small().map(|_| constant),
        _ => None,
    }
}
