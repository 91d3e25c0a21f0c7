//! The line for an instruction. It is written after the instruction has run, because
//! only then do all the registers that it names hold terms.

use super::InstructionStep;
use super::terms::Texts;
use crate::compile::{Instr, Op, Operand, REGISTERS};
use crate::machine::Machine;
use crate::observe::names::{Source, predicate_name};
use crate::observe::operands::{Place, instruction_text, linked_predicate, operands};
use crate::program::{Clause, CodePtr, PredId};

/// An instruction that has started.
pub struct Started {
    pub instr: Instr,
    pub address: usize,
    pub predicate: PredId,
    /// The ordinal of the clause that it is in.
    pub ordinal: Option<i64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Done,
    Failed,
    /// It did not finish normally, so its registers may not hold valid terms.
    Abrupt,
}

fn position_in(clause: &Clause, address: usize) -> Option<usize> {
    let code = clause.code_range();
    let is_inside = (code.start.addr()..code.end.addr()).contains(&address);
    is_inside.then(|| (address - code.start.addr()) / size_of::<Instr>())
}

/// The ordinal of the predicate's clause that holds an address. `likely` is tried first.
pub fn clause_at(m: &Machine, id: PredId, address: usize, likely: Option<i64>) -> Option<i64> {
    let clauses = m.program[id].clauses()?;
    let likely = likely.and_then(|ordinal| clauses.get(ordinal));
    let mut candidates = likely.into_iter().chain(clauses.iter());
    let clause = candidates.find(|clause| position_in(clause, address).is_some())?;
    Some(clause.ordinal)
}

impl Started {
    /// Whether it only did one-time work, such as compiling an index, which the trace hides.
    pub fn was_preparation(&self, m: &Machine, next: &Instr) -> bool {
        let body = m.program[self.predicate].link.body.get();
        match self.instr.op.plain() {
            Op::Expand => true,
            Op::Select => m.program_counter() == body,
            Op::Try | Op::TryElse | Op::Probe => m.program_counter().addr() == self.address,
            _ => next.op == Op::Expand,
        }
    }

    pub fn step(&self, m: &Machine, texts: &mut Texts, ending: Ending) -> InstructionStep {
        let clauses = m.program[self.predicate].clauses();
        let clause = self.ordinal.and_then(|ordinal| clauses?.get(ordinal));
        let position = clause.and_then(|clause| position_in(clause, self.address));
        let label = |target: CodePtr| {
            let mut all = clauses?.iter();
            let at = all.position(|clause| position_in(clause, target.addr()).is_some())?;
            Some(format!("clause {}", at + 1))
        };
        let place = Place {
            clause: clause.map(|clause| &**clause).zip(position),
            label: &label,
        };
        InstructionStep {
            predicate: predicate_name(m, self.predicate),
            source: clause.and_then(|clause| Source::of(m, clause)),
            position,
            instruction: instruction_text(m, &mut texts.excerpts, &self.instr, place),
            registers: match ending {
                Ending::Abrupt => Vec::new(),
                _ => self.registers(m, texts),
            },
            failed: ending == Ending::Failed,
        }
    }

    fn registers(&self, m: &Machine, texts: &mut Texts) -> Vec<(String, String)> {
        let mut named = Vec::new();
        let arguments = |id: PredId| (0..m.program[id].functor.arity()).map(|at| ('X', at));
        for (kind, value) in operands(m, &self.instr) {
            match kind {
                Operand::X => named.push(('X', value as usize)),
                Operand::Y => named.push(('Y', value as usize)),
                Operand::Predicate => {
                    named.extend(linked_predicate(m, value).into_iter().flat_map(arguments));
                }
                _ => {}
            }
        }
        if self.instr.op.plain() == Op::MatchFact {
            named.extend(arguments(self.predicate));
        }
        named.dedup();
        let with_value = |(bank, index): (char, usize)| {
            let value = match bank {
                'X' => m.registers(REGISTERS)[index],
                _ => m.frame_slot(index)?,
            };
            Some((format!("{bank}{index}"), texts.term(m, value)))
        };
        named.into_iter().filter_map(with_value).collect()
    }
}
