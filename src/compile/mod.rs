//! The compiler: from one clause to instructions.
//!
//! [`compile`] runs the passes `lower`, `inline`, `liveness`, `generate` and `fuse` in that order.
//! `ir` is the form between them. The generator is split by construct into `unification`, `calls`,
//! `control`, `arithmetic` and `lookups`, and relies on `registers` and `assemble`.

mod arithmetic;
mod assemble;
mod body;
mod calls;
mod control;
mod fuse;
mod generate;
mod inline;
mod instruction;
mod ir;
mod levels;
mod liveness;
mod lookups;
mod lower;
mod meta_calls;
mod provenance;
mod registers;
mod table;
mod unification;

pub use body::{is_control, well_formed_body};
pub use instruction::{
    BUILT_IN_STAMP, Field, Instr, LiveRegisters, LiveSlots, MAX_PREDICATE_ARITY, MAX_QUICK_ARITY,
    Op, Operand, Orders, REGISTERS, RESULT_REGISTER, Types,
};
pub use levels::{LevelUse, Place};
pub use provenance::{GoalAddress, InlinedCall, SourceMap};
pub(crate) use table::instruction_table;

use crate::settings::Settings;
use crate::term::{Atom, Atoms, Cell, Functor, Stored, Terms};

/// A compiled clause.
pub struct Code {
    /// Mutable, because the emulator rewrites the inline cache of a `Module:Goal` call.
    pub instructions: Box<[std::cell::Cell<Instr>]>,
    /// The terms that `PutGround` instructions point at.
    pub ground_terms: Box<[Stored]>,
    /// The clause reaches a neck cut with its arguments intact, so `Guard` may try it.
    pub guarded: bool,
    /// The slots of the clause's frame, if it makes one.
    pub frame_size: u16,
    levels: Box<[(Place, LevelUse)]>,
    pub source_map: SourceMap,
}

impl Code {
    /// What the level in a slot or register is for. `None` if the place holds a term.
    pub fn level_in(&self, place: Place) -> Option<LevelUse> {
        let found = self.levels.iter().find(|level| level.0 == place);
        found.map(|level| level.1)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Code>()
            + size_of_val(&*self.instructions)
            + size_of_val(&*self.levels)
            + self.source_map.bytes()
            + self.ground_terms.iter().map(Stored::bytes).sum::<usize>()
    }
}

/// A predicate as the calling module sees it, whether or not it is defined yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Callee {
    pub module: Atom,
    pub functor: Functor,
    /// The address of its link, which is the operand of a call.
    pub link: u64,
}

/// The kinds of predicate that can be inlined. The compiled code checks at run time that the kind still holds.
pub enum Inlinable {
    /// One small clause.
    Clause {
        term: Stored,
        is_rule: bool,
        module: Atom,
        stamp: u32,
    },
    /// Facts of constants, with different first arguments.
    Table,
    /// It has an accelerator, which computes the last argument from the others.
    Tree,
}

/// What the compiler needs to know of the program.
pub trait Linker {
    fn link(&mut self, module: Atom, functor: Functor) -> Callee;
    /// The built-in that may run in place of a call, without saving registers.
    fn inline_builtin(&self, functor: Functor) -> Option<u32>;
    /// Whether the program has not, so far, given the predicate a definition of its own.
    fn is_built_in(&mut self, callee: Callee) -> bool;
    /// The module that a call on a variable module probably means.
    fn likely_module(&self, functor: Functor) -> Option<Atom>;
    fn inlinable(&self, callee: Callee) -> Option<Inlinable>;
}

/// The clause has more variables, goals or nesting than compiled code can address.
/// It is run from its stored term instead, so no clause is too large for the engine.
#[derive(Debug)]
pub struct TooLarge;

/// A clause to compile, and its surroundings.
pub struct Source<'a> {
    /// The clause's address, for its `End` instruction.
    pub address: u64,
    pub terms: &'a Terms,
    pub head_args: &'a [Cell],
    /// Checked by [`well_formed_body`].
    pub body: Cell,
    pub module: Atom,
    pub atoms: &'a Atoms,
    pub settings: &'a Settings,
    /// How deep terms and control constructs may nest. The passes recurse that far.
    pub max_depth: usize,
}

pub fn compile(source: &Source, linker: &mut dyn Linker) -> Result<Code, TooLarge> {
    let clause = lower::lower(source, linker)?;
    let inlined = inline::inline(&clause, source, linker);
    inlined
        .and_then(|inlined| encode(inlined, source).ok())
        .map_or_else(|| encode(clause, source), Ok)
}

fn encode(mut clause: ir::Clause, source: &Source) -> Result<Code, TooLarge> {
    liveness::annotate(&mut clause);
    let (mut assembly, guarded) = generate::generate(&clause, source)?;
    let mut source_map = std::mem::take(&mut assembly.source_map);
    source_map.shrink();
    let (frame_size, levels) = (assembly.frame_size, std::mem::take(&mut assembly.levels));
    let (mut instructions, ground_terms) = assembly.finish()?;
    if source.settings.fusion {
        fuse::fuse(&mut instructions);
    }
    instructions.push(Instr::new(Op::End).k(source.address));
    Ok(Code {
        frame_size: frame_size as u16,
        levels: levels.into(),
        instructions: instructions.into_iter().map(std::cell::Cell::new).collect(),
        ground_terms,
        guarded,
        source_map,
    })
}
