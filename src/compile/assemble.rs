//! The instructions being written, and the operands that are only known at the end.

use super::provenance::{Provenance, SourceMap};
use super::{Instr, LevelUse, LiveRegisters, LiveSlots, Op, Operand, Place, TooLarge};
use crate::term::{BitSet, Stored};

/// An instruction whose jump has no destination yet.
#[must_use]
pub struct Jump(usize);

/// A map of live slots or registers that is too long for its instruction.
struct LongMap {
    /// The instruction's position.
    at: usize,
    kind: Operand,
    members: BitSet,
}

#[derive(Default)]
pub struct Assembly {
    instructions: Vec<Instr>,
    ground_terms: Vec<Stored>,
    long_maps: Vec<LongMap>,
    pub frame_size: usize,
    pub levels: Vec<(Place, LevelUse)>,
    pub source_map: SourceMap,
}

impl Assembly {
    pub fn emit(&mut self, instr: Instr) {
        self.instructions.push(instr);
    }

    /// Notes that a register holds a level at the next instruction.
    pub fn note_level(&mut self, register: usize, level: LevelUse) {
        let (position, register) = (self.instructions.len() as u16, register as u16);
        (self.levels).push((Place::Register { position, register }, level));
    }

    /// Notes where the next instructions come from.
    pub fn come_from(&mut self, from: &Provenance) {
        self.source_map.add(self.instructions.len(), from);
    }

    pub fn emit_jump(&mut self, instr: Instr) -> Jump {
        self.emit(instr);
        Jump(self.instructions.len() - 1)
    }

    /// Makes the next instruction the jump's destination.
    pub fn land(&mut self, Jump(from): Jump) {
        self.instructions[from].c = (self.instructions.len() - from) as u16;
    }

    /// Tells a `Probe` that its call is the last instruction.
    pub fn aim_probe(&mut self, &Jump(probe): &Jump) {
        self.instructions[probe].b = (self.instructions.len() - 1 - probe) as u16;
    }

    pub fn emit_ground(&mut self, register: usize, term: Stored) {
        self.emit(
            Instr::new(Op::PutGround)
                .a(register)
                .k(self.ground_terms.len() as u64),
        );
        self.ground_terms.push(term);
    }

    /// Emits an instruction with its map of live slots; `None` if there is no frame.
    pub fn emit_with_slots(&mut self, instr: Instr, slots: Option<impl Iterator<Item = usize>>) {
        let Some(slots) = slots else {
            return self.emit(instr);
        };
        let near = self.map(Operand::LiveSlots, slots, LiveSlots::NEAR);
        self.emit(instr.bc(LiveSlots::FRAME | near as u32));
    }

    /// The map of live registers for the next instruction.
    pub fn register_map(&mut self, registers: impl Iterator<Item = usize>) -> u64 {
        self.map(
            Operand::LiveRegisters,
            registers,
            LiveRegisters::FAR.ilog2() as usize,
        )
    }

    /// A map of `room` bits. If a member does not fit, `finish` gives the next instruction a long map instead.
    fn map(&mut self, kind: Operand, members: impl Iterator<Item = usize>, room: usize) -> u64 {
        let members: BitSet = members.collect();
        if members.next_from(room).is_none() {
            return members.words().first().copied().unwrap_or(0);
        }
        let at = self.instructions.len();
        self.long_maps.push(LongMap { at, kind, members });
        0
    }

    pub fn finish(self) -> Result<(Vec<Instr>, Box<[Stored]>), TooLarge> {
        let Assembly {
            mut instructions,
            ground_terms,
            long_maps,
            frame_size,
            ..
        } = self;
        let ground_terms = ground_terms.into_boxed_slice();
        for instr in &mut instructions {
            match instr.op {
                Op::Allocate => *instr = instr.a(frame_size),
                Op::PutGround => *instr = instr.address(&ground_terms[instr.k as usize]),
                _ => {}
            }
        }
        for LongMap { at, kind, members } in long_maps {
            let words = members.words();
            let (instr, distance) = (instructions[at], (instructions.len() - at) as u32);
            instructions[at] = match kind {
                Operand::LiveSlots => instr.bc(LiveSlots::FRAME | LiveSlots::FAR | distance),
                _ => instr.k(LiveRegisters::FAR | u64::from(distance)),
            };
            for (i, &word) in words.iter().enumerate() {
                instructions.push(
                    Instr::new(Op::MoreSlots)
                        .a(64 * i)
                        .b(usize::from(i + 1 < words.len()))
                        .k(word),
                );
            }
        }
        if instructions.len() > u16::MAX.into() {
            return Err(TooLarge);
        }
        Ok((instructions, ground_terms))
    }
}
