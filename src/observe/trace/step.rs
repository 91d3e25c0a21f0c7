//! What a trace is made of.

use crate::machine::RetryPoint;
use crate::observe::Source;
use crate::program::PredId;
use std::fmt;

/// A way into or out of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Port {
    /// The call starts.
    Call,
    /// It has found a solution.
    Exit,
    /// Backtracking has come back into it, and it goes on to call, exit or throw.
    Redo,
    /// It has no solution, or none after a redo.
    Fail,
    /// An exception leaves it.
    Exception,
}

impl Port {
    /// Every port.
    pub const ALL: &[Port] = &[
        Port::Call,
        Port::Exit,
        Port::Redo,
        Port::Fail,
        Port::Exception,
    ];

    /// In lower case.
    pub fn name(self) -> &'static str {
        match self {
            Port::Call => "call",
            Port::Exit => "exit",
            Port::Redo => "redo",
            Port::Fail => "fail",
            Port::Exception => "exception",
        }
    }
}

/// One line of a trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Step {
    /// A call passes a port.
    Port(PortStep),
    /// An instruction has run.
    Instruction(InstructionStep),
}

/// See [`Step::Port`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PortStep {
    /// Which port.
    pub port: Port,
    /// One for the goal itself. A last call is deeper than its caller, like any other.
    pub depth: u64,
    /// `module:name/arity`, without the module for `user` and `system`.
    pub predicate: String,
    /// With its solution at an exit, and otherwise as it was called.
    pub goal: String,
    /// At an exception, the ball; of `error(Formal, Context)`, only `Formal`.
    pub ball: Option<String>,
    pub(crate) id: PredId,
    /// The address of the innermost call in the user's code that led to this one, or zero.
    pub(crate) site: usize,
    pub(crate) retry: Option<RetryPoint>,
}

/// See [`Step::Instruction`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InstructionStep {
    /// The predicate that was running.
    pub predicate: String,
    /// The clause, if it came from a file.
    pub source: Option<Source>,
    /// The instruction's place in its clause. Those that select clauses have none.
    pub position: Option<usize>,
    /// As the disassembler writes it.
    pub instruction: String,
    /// The registers that it names or passes, with their values after it.
    pub registers: Vec<(String, String)>,
    /// It failed.
    pub failed: bool,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Step::Port(step) => {
                write!(f, "{} ({}) {}", step.port.name(), step.depth, step.goal)?;
                step.ball
                    .iter()
                    .try_for_each(|ball| write!(f, " throws {ball}"))
            }
            Step::Instruction(step) => {
                let mut place = step.predicate.clone();
                place.extend(step.source.iter().map(|source| format!(" {source}")));
                place.extend(step.position.map(|position| format!(" @{position}")));
                let registers = step.registers.iter();
                let notes: Vec<_> = registers
                    .map(|(name, value)| format!("{name} = {value}"))
                    .chain(step.failed.then(|| "fails".to_owned()))
                    .collect();
                let line = format!("{place:<32} {:<28} {}", step.instruction, notes.join(", "));
                f.write_str(line.trim_end())
            }
        }
    }
}
