//! Where machine code keeps the WAM's state: in processor registers, and in the machine's fields.

use super::assembler::{Mem, Operand, Reg};
use crate::program::Clause;
use crate::term::{Cell, Heap, Stack, Stored, Tag};
use crate::wam::{Choice, Wam};
use std::mem::offset_of;

/// Points into the machine, [`BIAS`] bytes from its start.
pub const MACHINE: Reg = Reg::RBX;
/// The address of the heap's first cell.
pub const BASE: Reg = Reg::R15;
/// `H`, in cells, less the context's `unclaimed_cells`.
pub const H: Reg = Reg::R14;
pub const E: Reg = Reg::RBP;
/// Stands for `S`: see [`Subterms`](super::context::Subterms).
pub const S: Reg = Reg::RSI;
/// The first X registers. The rest stay in the machine.
pub const X: [Reg; 7] = [
    Reg::R12,
    Reg::R13,
    Reg::RDI,
    Reg::R8,
    Reg::R9,
    Reg::R10,
    Reg::R11,
];
/// How many of those a function in Rust preserves.
pub const CALLEE_SAVED_X: usize = 2;

// Within one WAM instruction, these two hold operands that have no processor register of their own.
pub const LEFT: Reg = Reg::RDX;
pub const RIGHT: Reg = Reg::RCX;
/// Any step of an instruction may overwrite this.
pub const TEMP: Reg = Reg::RAX;

/// Puts the busy fields within a one-byte displacement of [`MACHINE`].
pub const BIAS: i32 = offset_of!(Wam, cp) as i32 + 128;
/// The machine starts with its `Wam`, and the heap follows.
pub const HEAP_OFFSET: usize = size_of::<Wam>();

pub const CELL: i32 = size_of::<Cell>() as i32;
pub const TAG_BITS: i32 = 3;
pub const TAG_MASK: i32 = 7;
/// A cell with none of these bits points at a variable, attributed or not.
pub const NOT_VAR_MASK: i32 = 6;

pub const fn field(offset: usize) -> Mem {
    Mem::at(MACHINE, offset as i32 - BIAS)
}

/// The fields of a [`Stack`].
pub struct StackFields {
    pub start: Mem,
    pub length: Mem,
    pub capacity: Mem,
}

const fn stack(offset: usize) -> StackFields {
    let [start, length, capacity] = Stack::<Cell>::OFFSETS;
    StackFields {
        start: field(offset + start),
        length: field(offset + length),
        capacity: field(offset + capacity),
    }
}

pub const CP: Mem = field(offset_of!(Wam, cp));
pub const B0: Mem = field(offset_of!(Wam, b0));
pub const FUEL: Mem = field(offset_of!(Wam, fuel));
pub const FRAME_FLOOR: Mem = field(offset_of!(Wam, frame_floor));
pub const LOWEST_FRAME: Mem = field(offset_of!(Wam, frames.lowest));
pub const CLEANUP_HEIGHT: Mem = field(offset_of!(Wam, cleanup_height));
pub const CHOICES: StackFields = stack(offset_of!(Wam, choices));
pub const SAVED: StackFields = stack(offset_of!(Wam, saved));
pub const GUARD_ALTERNATIVE: Mem = field(offset_of!(Wam, guard.alternative));
pub const GUARD_HEAP_TOP: Mem = field(offset_of!(Wam, guard.heap_top));
pub const GUARD_TRAIL_TOP: Mem = field(offset_of!(Wam, guard.trail_top));
pub const GUARD_BOUNDARY: Mem = field(offset_of!(Wam, guard.boundary));
pub const STORED_P: Mem = field(offset_of!(Wam, p));
pub const STORED_E: Mem = field(offset_of!(Wam, e));
pub const STORED_S: Mem = field(offset_of!(Wam, s));
pub const ENTRIES: Mem = field(offset_of!(Wam, machine_code_entries));

pub const CELLS: StackFields = stack(HEAP_OFFSET + offset_of!(Heap, cells));
pub const TRAIL: StackFields = stack(HEAP_OFFSET + offset_of!(Heap, trail));
pub const BOUNDARY: Mem = field(HEAP_OFFSET + offset_of!(Heap, boundary));
pub const OLD_TOP: Mem = field(HEAP_OFFSET + offset_of!(Heap, old_top));
pub const HEAP_LIMIT: Mem = field(HEAP_OFFSET + Heap::LIMIT_OFFSET);

pub const FRAME_PARENT: Mem = Mem::at(E, 0);
pub const FRAME_CP: Mem = Mem::at(E, CELL);
pub const FRAME_HEADER_BYTES: i32 = 2 * CELL;

/// Multiplies a height by the size of a choice point.
pub const CHOICE_SHIFT: i32 = size_of::<Choice>().ilog2() as i32;
const _: () = assert!(size_of::<Choice>().is_power_of_two());

/// A field of the choice point that ends at the address in a register.
macro_rules! choice_field {
    ($end:expr, $field:ident) => {{
        use $crate::wam::Choice;
        let offset = std::mem::offset_of!(Choice, $field) as i32 - size_of::<Choice>() as i32;
        $crate::jit::assembler::Mem::at($end, offset)
    }};
}
pub(super) use choice_field;

/// Words for a step that runs out of processor registers. No call to Rust changes them.
pub const SPILL: [Mem; 3] = [spill(0), spill(1), spill(2)];

const fn spill(index: usize) -> Mem {
    field(offset_of!(Wam, machine_code_spill) + index * size_of::<usize>())
}

/// An X register's place in the machine.
pub fn stored_x(index: usize) -> Mem {
    field(offset_of!(Wam, x) + index * size_of::<Cell>())
}

/// Where an X register is while machine code runs.
pub fn x(index: usize) -> Operand {
    (X.get(index)).map_or_else(|| stored_x(index).into(), |&register| register.into())
}

pub fn y(slot: u16) -> Mem {
    Mem::at(E, FRAME_HEADER_BYTES + CELL * i32::from(slot))
}

/// The cell `index` after the one that a pointer with a known tag points at.
pub fn cell_at(pointer: Reg, tag: Tag, index: usize) -> Mem {
    Mem::indexed(BASE, pointer, 1, CELL * index as i32 - tag as i32)
}

/// Where a clause has the address of its cells. Rust does not fix which word of a boxed slice that is.
pub fn cells_offset() -> usize {
    const { assert!(size_of::<Stored>() == size_of::<Box<[Cell]>>()) };
    // SAFETY: a slice pointer is two words.
    let [first, _]: [usize; 2] = unsafe { std::mem::transmute(&[] as &[Cell]) };
    offset_of!(Clause, source) + if first == 0 { size_of::<usize>() } else { 0 }
}
