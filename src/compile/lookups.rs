//! Code for the lookups that need no call: in a table of facts, and in a tree.

use super::generate::Generator;
use super::ir::Term;
use super::provenance::Provenance;
use super::{Callee, Instr, Op, TooLarge};

impl Generator<'_> {
    /// Emits what loads the key, and returns the test that finds its row.
    pub fn row(&mut self, table: Callee, key: &Term, from: &Provenance) -> Result<Instr, TooLarge> {
        let [key] = self.operands([key])?;
        self.out.come_from(&from.entering(table));
        Ok(Instr::new(Op::Row).a(key).k(table.link))
    }

    /// Emits the search, and returns the test of its outcome.
    pub fn search(
        &mut self,
        callee: Callee,
        inputs: &[Term],
        from: &Provenance,
    ) -> Result<Instr, TooLarge> {
        let [a, b, c] = match inputs {
            [key, tree] => self.operands([key, tree]).map(|[a, b]| [a, b, b])?,
            [key, tree, value] => self.operands([key, tree, value])?,
            _ => unreachable!("an accelerator has two or three inputs"),
        };
        self.out.come_from(&from.entering(callee));
        self.emit(Instr::new(Op::Search).a(a).b(b).c(c).k(callee.link));
        Ok(Instr::new(Op::Found))
    }

    /// Loads every column before unifying any, because a unification may overwrite `S`.
    pub fn columns(&mut self, args: &[Term]) -> Result<(), TooLarge> {
        let mut registers = Vec::new();
        for (column, arg) in args.iter().enumerate() {
            let register = self.result_register(arg)?;
            self.emit(Instr::new(Op::Column).a(register).b(column));
            registers.push(register);
        }
        (registers.into_iter().zip(args)).try_for_each(|(register, arg)| self.get(register, arg))
    }
}
