//! How an instruction is laid out, and what the table says about each opcode.

use super::table::instruction_table;
use crate::term::{BoxKind, Cell, Tag};
use std::cmp::Ordering;

/// The most arguments a predicate can have.
pub const MAX_PREDICATE_ARITY: usize = 1024;
/// The largest arity of a term that the `functor` instruction builds without calling the built-in.
pub const MAX_QUICK_ARITY: usize = 8;
/// The size of the register file.
pub const REGISTERS: usize = MAX_PREDICATE_ARITY + 64;
/// Where `Search` leaves its result for `Column`.
pub const RESULT_REGISTER: usize = REGISTERS - 1;

/// A field of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(non_camel_case_types)]
pub enum Field {
    a,
    b,
    c,
    ab,
    bc,
    k,
}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    X,
    Y,
    Count,
    Truth,
    /// An atom or a small integer.
    Constant,
    /// The bits of a float.
    Float,
    /// A constant that the emulator rewrites.
    Cache,
    /// A number that identifies one clause, so that inlined code can check that its callee is unchanged.
    Stamp,
    Functor,
    /// The address of one of the clause's ready-built terms.
    Ground,
    /// The address of a predicate's link.
    Predicate,
    /// The same, for a predicate that is not called.
    Inlined,
    /// An index into the machine's built-ins.
    Native,
    /// The index of an evaluable function.
    Function,
    /// A distance forward, in instructions.
    Label,
    /// The address of an instruction.
    Code,
    /// A set of [`Types`].
    Types,
    /// A set of [`Orders`].
    Orders,
    /// A [`LiveRegisters`] map.
    LiveRegisters,
    /// A [`LiveSlots`] map.
    LiveSlots,
}

macro_rules! define_opcodes {
    (plain { $($(#[$doc:meta])* $op:ident $name:literal ($($field:ident: $kind:ident),*))* }
     fused { $($fused:ident = $($part:ident)+;)* }) => {
        /// An opcode. The plain ones come first.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u16)]
        pub enum Op { $($(#[$doc])* $op,)* $($fused,)* }

        impl Op {
            pub const PLAIN: &[Op] = &[$(Op::$op),*];
            pub const FUSED: &[Op] = &[$(Op::$fused),*];
            const NAMES: &[&str] = &[$($name),*];
            const OPERANDS: &[&[(Field, Operand)]] = &[$(&[$((Field::$field, Operand::$kind)),*]),*];
            const PARTS: &[&[Op]] = &[$(&[Op::$op],)* $(&[$(Op::$part),+],)*];
            const FIRST: &[Op] = &[$(Op::$op,)* $([$(Op::$part),+][0],)*];
        }
    };
}
instruction_table!(define_opcodes);

impl Op {
    /// The plain instructions that one dispatch of this opcode runs.
    pub const fn parts(self) -> &'static [Op] {
        Op::PARTS[self as usize]
    }

    /// The plain opcode that this one replaced, or itself.
    #[inline(always)]
    pub const fn plain(self) -> Op {
        Op::FIRST[self as usize]
    }

    /// False for the instructions that select and enter clauses, which the compiler does not emit.
    #[inline(always)]
    pub const fn is_compiled(self) -> bool {
        let op = self.plain();
        (op as u16) < Op::Switch as u16 && !matches!(op, Op::MatchFact | Op::MatchClause)
    }

    pub fn name(self) -> &'static str {
        Op::NAMES[self.plain() as usize]
    }

    pub fn operands(self) -> &'static [(Field, Operand)] {
        Op::OPERANDS[self.plain() as usize]
    }
}

/// One instruction: two words, whatever its opcode.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Instr {
    pub op: Op,
    pub a: u16,
    pub b: u16,
    pub c: u16,
    pub k: u64,
}

impl Instr {
    pub const fn new(op: Op) -> Instr {
        Instr {
            op,
            a: 0,
            b: 0,
            c: 0,
            k: 0,
        }
    }

    pub const fn a(self, a: usize) -> Instr {
        Instr {
            a: a as u16,
            ..self
        }
    }

    pub const fn b(self, b: usize) -> Instr {
        Instr {
            b: b as u16,
            ..self
        }
    }

    pub const fn c(self, c: usize) -> Instr {
        Instr {
            c: c as u16,
            ..self
        }
    }

    pub const fn ab(self, ab: u32) -> Instr {
        Instr {
            a: ab as u16,
            b: (ab >> 16) as u16,
            ..self
        }
    }

    pub const fn bc(self, bc: u32) -> Instr {
        Instr {
            b: bc as u16,
            c: (bc >> 16) as u16,
            ..self
        }
    }

    pub const fn k(self, k: u64) -> Instr {
        Instr { k, ..self }
    }

    pub const fn cell(self, cell: Cell) -> Instr {
        self.k(cell.bits())
    }

    /// Puts an address in `k`. Its owner must outlive the instruction.
    pub fn address<T>(self, target: *const T) -> Instr {
        self.k(target.expose_provenance() as u64)
    }

    #[inline(always)]
    pub const fn stamp(&self) -> u32 {
        self.a as u32 | (self.b as u32) << 16
    }

    /// Whether a `module` instruction may change the predicate of this `call` or `execute`.
    pub const fn is_relinkable(&self) -> bool {
        self.a != 0
    }

    #[inline(always)]
    pub const fn wide(&self) -> u32 {
        self.b as u32 | (self.c as u32) << 16
    }

    #[inline(always)]
    pub const fn constant(&self) -> Cell {
        Cell::from_bits(self.k)
    }

    #[inline(always)]
    pub fn target<T>(&self) -> *const T {
        std::ptr::with_exposed_provenance(self.k as usize)
    }

    pub fn field(&self, field: Field) -> u64 {
        match field {
            Field::a => self.a.into(),
            Field::b => self.b.into(),
            Field::c => self.c.into(),
            Field::ab => self.stamp().into(),
            Field::bc => self.wide().into(),
            Field::k => self.k,
        }
    }
}

/// Which slots of the frame hold terms that are needed after an instruction.
/// The collector reads it from the instruction before each continuation.
#[derive(Clone, Copy)]
pub struct LiveSlots(pub u32);

impl LiveSlots {
    /// How many slots fit in the map itself.
    pub const NEAR: usize = 30;
    /// The clause has a frame at this point.
    pub const FRAME: u32 = 1 << 30;
    /// The low bits are the distance to the `MoreSlots` instructions that hold the map.
    pub const FAR: u32 = 1 << 31;

    pub fn has_frame(self) -> bool {
        self.0 & LiveSlots::FRAME != 0
    }

    pub fn is_far(self) -> bool {
        self.0 & LiveSlots::FAR != 0
    }

    pub fn low_bits(self) -> u32 {
        self.0 & (LiveSlots::FRAME - 1)
    }
}

/// Which registers hold terms that are needed after an instruction: a bit for each.
pub struct LiveRegisters;

impl LiveRegisters {
    /// The other bits are the distance to the `MoreSlots` instructions that hold the map.
    pub const FAR: u64 = 1 << 63;
}

/// The stamp of a built-in that is compiled in line, such as `findall/3`, while the program has not redefined it.
pub const BUILT_IN_STAMP: u32 = u32::MAX;

/// Sets of types: a bit for each tag, and one for each kind of box.
pub struct Types;

impl Types {
    pub const VAR: u16 = Types::of_tag(Tag::Var) | Types::of_tag(Tag::AttVar);
    /// Without attributes.
    pub const PLAIN_VAR: u16 = Types::of_tag(Tag::Var);
    pub const ATOM: u16 = Types::of_tag(Tag::Atom);
    pub const FLOAT: u16 = Types::of_box(BoxKind::Float);
    pub const STRING: u16 = Types::of_box(BoxKind::String);
    pub const INTEGER: u16 = Types::of_tag(Tag::Int)
        | Types::of_box(BoxKind::PositiveBig)
        | Types::of_box(BoxKind::NegativeBig);
    pub const COMPOUND: u16 = Types::of_tag(Tag::Struct) | Types::of_tag(Tag::List);
    pub const NUMBER: u16 = Types::INTEGER | Types::FLOAT;
    pub const ATOMIC: u16 = Types::NUMBER | Types::ATOM | Types::STRING;
    pub const CALLABLE: u16 = Types::ATOM | Types::COMPOUND;

    #[inline(always)]
    pub const fn of_tag(tag: Tag) -> u16 {
        1 << tag as u16
    }

    #[inline(always)]
    pub const fn of_box(kind: BoxKind) -> u16 {
        1 << (8 + kind as u16)
    }
}

/// Sets of outcomes of a comparison.
pub struct Orders;

impl Orders {
    pub const LESS: u16 = 1;
    pub const EQUAL: u16 = 2;
    pub const GREATER: u16 = 4;
    /// One side is not a number (NaN).
    pub const UNORDERED: u16 = 8;
    pub const ALL: u16 = 15;

    #[inline(always)]
    pub fn contains(set: u16, order: Option<Ordering>) -> bool {
        set >> order.map_or(3, |order| order as i32 + 1) & 1 == 1
    }
}
