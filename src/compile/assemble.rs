//! The instructions being written, and the operands that are only known at the end.

use super::{Callee, InlinedRun, Instr, LiveSlots, Op, TooLarge};
use crate::term::Stored;

/// An instruction whose jump has no destination yet.
#[must_use]
pub struct Jump(usize);

#[derive(Default)]
pub struct Assembly {
    instructions: Vec<Instr>,
    ground_terms: Vec<Stored>,
    /// Maps too long for their instruction: its index, and the slots as a bitmap.
    long_maps: Vec<(usize, Vec<u64>)>,
    pub frame_size: usize,
    pub(super) inlined: Vec<InlinedRun>,
}

impl Assembly {
    pub fn emit(&mut self, instr: Instr) {
        self.instructions.push(instr);
    }

    /// Notes the inlined predicates that the next instructions come from.
    pub fn come_from(&mut self, predicates: &[Callee]) {
        if predicates != self.inlined.last().map_or(&[][..], |run| &run.predicates) {
            self.inlined.push(InlinedRun {
                start: self.instructions.len(),
                predicates: predicates.into(),
            });
        }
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
        let mut near = 0;
        let mut far = Vec::new();
        for slot in slots {
            if slot < LiveSlots::NEAR {
                near |= 1 << slot;
            } else {
                far.resize(far.len().max(slot / 64 + 1), 0);
                far[slot / 64] |= 1 << (slot % 64);
            }
        }
        if let Some(first) = far.first_mut() {
            *first |= u64::from(near);
            self.long_maps.push((self.instructions.len(), far));
        }
        self.emit(instr.bc(LiveSlots::FRAME | near));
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
        for (at, words) in long_maps {
            let distance = (instructions.len() - at) as u32;
            instructions[at] = instructions[at].bc(LiveSlots::FRAME | LiveSlots::FAR | distance);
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
