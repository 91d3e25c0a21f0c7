//! From a clause to instructions, one file a pass.

mod arithmetic;
mod assemble;
mod body;
mod calls;
mod control;
mod fuse;
mod generate;
mod instruction;
mod ir;
mod liveness;
mod lower;
mod registers;
mod table;
mod unification;

pub use body::{is_control, well_formed_body};
pub use instruction::{
    Field, Instr, LiveSlots, MAX_PREDICATE_ARITY, Op, Operand, Orders, REGISTERS, Types, set_bits,
};
pub(crate) use table::instruction_table;

use crate::settings::Settings;
use crate::term::{Atom, Atoms, Cell, Functor, Stored, Terms};

/// A compiled clause.
pub struct Code {
    /// In cells, because the emulator rewrites the caches of qualified calls.
    pub instructions: Box<[std::cell::Cell<Instr>]>,
    /// The terms that `PutGround` instructions point at.
    pub ground_terms: Box<[Stored]>,
    /// The clause reaches a neck cut with its arguments intact, so `Guard` may try it.
    pub guarded: bool,
}

impl Code {
    pub fn bytes(&self) -> usize {
        size_of::<Code>()
            + size_of_val(&*self.instructions)
            + self.ground_terms.iter().map(Stored::bytes).sum::<usize>()
    }
}

/// What the compiler needs to know of the program.
pub trait Linker {
    /// The address that a call to this predicate holds.
    fn link(&mut self, module: Atom, functor: Functor) -> u64;
    /// The built-in that may run in place of a call, without saving registers.
    fn inline_builtin(&self, functor: Functor) -> Option<u32>;
}

/// The clause has more variables, goals or nesting than compiled code can address.
/// It is run from its stored term instead, so no clause is too large for the engine.
#[derive(Debug)]
pub struct TooLarge;

/// A clause to compile, and its surroundings.
pub struct Source<'a> {
    pub terms: &'a Terms,
    pub head_args: &'a [Cell],
    /// Checked by [`well_formed_body`].
    pub body: Cell,
    pub module: Atom,
    pub atoms: &'a Atoms,
    pub settings: &'a Settings,
}

pub fn compile(source: &Source, linker: &mut dyn Linker) -> Result<Code, TooLarge> {
    let mut clause = lower::lower(source, linker)?;
    liveness::annotate(&mut clause);
    let (assembly, guarded) = generate::generate(&clause, source)?;
    let (mut instructions, ground_terms) = assembly.finish()?;
    if source.settings.fusion {
        fuse::fuse(&mut instructions);
    }
    Ok(Code {
        instructions: instructions.into_iter().map(std::cell::Cell::new).collect(),
        ground_terms,
        guarded,
    })
}
