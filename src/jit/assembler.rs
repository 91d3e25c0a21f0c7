//! x86-64 instructions, labels and sections, on top of the encoder of `iced-x86`.

use iced_x86::{Code, Encoder, IcedError, Instruction, MemoryOperand, Register};

const JUMP: u8 = 0xe9;

/// A 64-bit general register, or an SSE one.
pub type Reg = Register;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mem {
    base: Reg,
    index: Reg,
    scale: u32,
    offset: i32,
}

impl Mem {
    pub const fn at(base: Reg, offset: i32) -> Mem {
        Mem::indexed(base, Reg::None, 1, offset)
    }

    /// `base + index * scale + offset`. The base may be `Reg::None`.
    pub const fn indexed(base: Reg, index: Reg, scale: u32, offset: i32) -> Mem {
        Mem {
            base,
            index,
            scale,
            offset,
        }
    }

    fn encoded(self) -> MemoryOperand {
        // A size of 1 asks for the shortest displacement that fits.
        let size = match self.base {
            Reg::None => 8,
            _ => u32::from(self.offset != 0),
        };
        let offset = self.offset.into();
        MemoryOperand::with_base_index_scale_displ_size(
            self.base, self.index, self.scale, offset, size,
        )
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Reg(Reg),
    Mem(Mem),
    Imm(i32),
}

impl From<Reg> for Operand {
    fn from(register: Reg) -> Operand {
        Operand::Reg(register)
    }
}

impl From<Mem> for Operand {
    fn from(memory: Mem) -> Operand {
        Operand::Mem(memory)
    }
}

impl From<i32> for Operand {
    fn from(number: i32) -> Operand {
        Operand::Imm(number)
    }
}

/// A condition on the flags, numbered as in the encoding. `Below` and `Above` are unsigned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Condition(u8);

impl Condition {
    pub const OVERFLOW: Condition = Condition(0);
    pub const BELOW: Condition = Condition(2);
    pub const EQUAL: Condition = Condition(4);
    pub const ZERO: Condition = Condition::EQUAL;
    pub const ABOVE: Condition = Condition(7);
    pub const NEGATIVE: Condition = Condition(8);
    /// After comparing floats: one was not a number.
    pub const UNORDERED: Condition = Condition(10);
    pub const LESS: Condition = Condition(12);
    pub const GREATER: Condition = Condition(15);
}

impl std::ops::Not for Condition {
    type Output = Condition;

    fn not(self) -> Condition {
        Condition(self.0 ^ 1)
    }
}

/// The parts of a region, in the order they are laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Section {
    /// The path that was recorded.
    Hot,
    /// Less usual cases, which rejoin it.
    Cold,
    /// The ways out.
    Exits,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(usize);

#[derive(Clone, Copy)]
enum Position {
    Unplaced,
    Within(Section, usize),
    Absolute(usize),
}

pub struct Assembler {
    encoder: Encoder,
    sections: [Vec<u8>; 3],
    pub section: Section,
    labels: Vec<Position>,
    /// The end of each jump or call, whose last four bytes are the distance to the label.
    jumps: Vec<(Position, Label)>,
}

/// Finished code, and where its labels ended up.
pub struct Assembled {
    pub bytes: Vec<u8>,
    labels: Vec<usize>,
    /// The address that follows each jump, with its label.
    pub jumps: Vec<(usize, Label)>,
}

impl Assembled {
    pub fn address_of(&self, label: Label) -> usize {
        self.labels[label.0]
    }

    /// Where the code leads, if all that it does is jump there.
    pub fn only_jump(&self) -> Option<usize> {
        let &(_, label) = self.jumps.first()?;
        (self.bytes.len() == 5 && self.bytes[0] == JUMP).then(|| self.address_of(label))
    }
}

/// Defines a method for each two-operand instruction, from its encodings: register to register
/// or memory, memory to register, and with a long and a short immediate.
macro_rules! two_operands {
    ($($name:ident: $($code:ident)+;)*) => {$(
        pub fn $name(&mut self, to: impl Into<Operand>, from: impl Into<Operand>) {
            self.either_way([$(Code::$code),+], to.into(), from.into());
        }
    )*};
}

impl Assembler {
    pub fn new() -> Assembler {
        Assembler {
            encoder: Encoder::new(64),
            sections: [(); 3].map(|()| Vec::with_capacity(1024)),
            section: Section::Hot,
            labels: Vec::with_capacity(128),
            jumps: Vec::with_capacity(128),
        }
    }

    pub fn len(&self) -> usize {
        self.sections.iter().map(Vec::len).sum()
    }

    fn bytes(&mut self) -> &mut Vec<u8> {
        &mut self.sections[self.section as usize]
    }

    fn encode(&mut self, instruction: Result<Instruction, IcedError>) {
        let bytes = std::mem::take(self.bytes());
        self.encoder.set_buffer(bytes);
        let encoded = instruction.and_then(|it| self.encoder.encode(&it, 0));
        encoded.expect("the operands suit the encoding");
        *self.bytes() = self.encoder.take_buffer();
    }

    pub fn nullary(&mut self, code: Code) {
        self.encode(Ok(Instruction::with(code)));
    }

    pub fn unary(&mut self, code: Code, operand: impl Into<Operand>) {
        self.encode(match operand.into() {
            Operand::Reg(register) => Instruction::with1(code, register),
            Operand::Mem(memory) => Instruction::with1(code, memory.encoded()),
            Operand::Imm(number) => Instruction::with1(code, number),
        });
    }

    pub fn binary(&mut self, code: Code, to: impl Into<Operand>, from: impl Into<Operand>) {
        use Operand::{Imm, Mem, Reg};
        self.encode(match (to.into(), from.into()) {
            (Reg(to), Reg(from)) => Instruction::with2(code, to, from),
            (Reg(to), Mem(from)) => Instruction::with2(code, to, from.encoded()),
            (Reg(to), Imm(from)) => Instruction::with2(code, to, from),
            (Mem(to), Reg(from)) => Instruction::with2(code, to.encoded(), from),
            (Mem(to), Imm(from)) => Instruction::with2(code, to.encoded(), from),
            _ => unreachable!("no instruction takes these operands"),
        });
    }

    fn either_way(&mut self, [store, load, long, short]: [Code; 4], to: Operand, from: Operand) {
        let code = match from {
            Operand::Reg(_) => store,
            Operand::Mem(_) => load,
            Operand::Imm(-128..128) => short,
            Operand::Imm(_) => long,
        };
        self.binary(code, to, from);
    }

    two_operands! {
        add: Add_rm64_r64 Add_r64_rm64 Add_rm64_imm32 Add_rm64_imm8;
        sub: Sub_rm64_r64 Sub_r64_rm64 Sub_rm64_imm32 Sub_rm64_imm8;
        and: And_rm64_r64 And_r64_rm64 And_rm64_imm32 And_rm64_imm8;
        or: Or_rm64_r64 Or_r64_rm64 Or_rm64_imm32 Or_rm64_imm8;
        xor: Xor_rm64_r64 Xor_r64_rm64 Xor_rm64_imm32 Xor_rm64_imm8;
        cmp: Cmp_rm64_r64 Cmp_r64_rm64 Cmp_rm64_imm32 Cmp_rm64_imm8;
    }

    /// Leaves the flags alone, and emits nothing if the two are the same.
    pub fn mov(&mut self, to: impl Into<Operand>, from: impl Into<Operand>) {
        let (to, from, immediate) = (to.into(), from.into(), Code::Mov_rm64_imm32);
        if to != from {
            let codes = [Code::Mov_rm64_r64, Code::Mov_r64_rm64, immediate, immediate];
            self.either_way(codes, to, from);
        }
    }

    pub fn mov_word(&mut self, to: Reg, word: u64) {
        match as_immediate(word) {
            Some(number) => self.mov(to, number),
            None => self.encode(Instruction::with2(Code::Mov_r64_imm64, to, word)),
        }
    }

    /// A word as an operand: an immediate if it fits one, or else in `RAX`.
    pub fn word(&mut self, word: u64) -> Operand {
        if let Some(number) = as_immediate(word) {
            return number.into();
        }
        self.mov_word(Reg::RAX, word);
        Reg::RAX.into()
    }

    /// Overwrites `RAX`.
    pub fn store_word(&mut self, to: Mem, word: u64) {
        let word = self.word(word);
        self.mov(to, word);
    }

    /// Overwrites `RAX`.
    pub fn cmp_word(&mut self, left: impl Into<Operand>, word: u64) {
        let word = self.word(word);
        self.cmp(left, word);
    }

    pub fn store_rax_at(&mut self, address: usize) {
        let place = MemoryOperand::with_displ(address as u64, 8);
        self.encode(Instruction::with2(Code::Mov_moffs64_RAX, place, Reg::RAX));
    }

    pub fn lea(&mut self, to: Reg, address: Mem) {
        self.binary(Code::Lea_r64_m, to, address);
    }

    pub fn shl(&mut self, register: Reg, bits: i32) {
        self.binary(Code::Shl_rm64_imm8, register, bits);
    }

    pub fn shr(&mut self, register: Reg, bits: i32) {
        self.binary(Code::Shr_rm64_imm8, register, bits);
    }

    pub fn sar(&mut self, register: Reg, bits: i32) {
        self.binary(Code::Sar_rm64_imm8, register, bits);
    }

    pub fn imul(&mut self, to: Reg, by: impl Into<Operand>) {
        self.binary(Code::Imul_r64_rm64, to, by);
    }

    /// Sets the zero flag if none of these bits is set in the register's lowest byte.
    pub fn test_low(&mut self, register: Reg, bits: i32) {
        // The numbering of byte registers has AH to BH after the first four.
        let number = register as u32 - Reg::RAX as u32;
        let low = Reg::AL + if number < 4 { number } else { number + 4 };
        self.binary(Code::Test_rm8_imm8, low, bits);
    }

    pub fn cmov(&mut self, condition: Condition, to: Reg, from: impl Into<Operand>) {
        // The encodings come in threes, one for each size, in the order of the conditions.
        let code = Code::try_from(Code::Cmovo_r64_rm64 as usize + 3 * usize::from(condition.0));
        self.binary(code.expect("there is one for each condition"), to, from);
    }

    /// Emits code in the cold section, and returns its start.
    pub fn out_of_line(&mut self, emit: impl FnOnce(&mut Assembler)) -> Label {
        let outer = std::mem::replace(&mut self.section, Section::Cold);
        let start = self.here();
        emit(self);
        self.section = outer;
        start
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(Position::Unplaced);
        Label(self.labels.len() - 1)
    }

    /// A label for code that exists already.
    pub fn label_at(&mut self, address: usize) -> Label {
        self.labels.push(Position::Absolute(address));
        Label(self.labels.len() - 1)
    }

    fn position(&mut self) -> Position {
        Position::Within(self.section, self.bytes().len())
    }

    pub fn place(&mut self, label: Label) {
        self.labels[label.0] = self.position();
    }

    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    /// A label at the present end of each section.
    pub fn here_in_each_section(&mut self) -> [Label; 3] {
        let outer = self.section;
        let labels = [Section::Hot, Section::Cold, Section::Exits].map(|section| {
            self.section = section;
            self.here()
        });
        self.section = outer;
        labels
    }

    /// Every jump has a 32-bit distance, so that it can be redirected later.
    fn relative(&mut self, opcode: &[u8], label: Label) {
        self.bytes().extend_from_slice(opcode);
        self.bytes().extend_from_slice(&[0; 4]);
        let end = self.position();
        self.jumps.push((end, label));
    }

    pub fn jump(&mut self, label: Label) {
        self.relative(&[JUMP], label);
    }

    pub fn jump_if(&mut self, condition: Condition, label: Label) {
        self.relative(&[0x0f, 0x80 | condition.0], label);
    }

    pub fn call(&mut self, label: Label) {
        self.relative(&[0xe8], label);
    }

    pub fn jump_to(&mut self, address: impl Into<Operand>) {
        self.unary(Code::Jmp_rm64, address);
    }

    /// Lays the sections out from the address `start`, and fills in the jumps.
    pub fn finish(self, start: usize) -> Assembled {
        let [hot, cold, _] = self.sections.each_ref().map(Vec::len);
        let address = |position| match position {
            Position::Within(section, offset) => {
                start + [0, hot, hot + cold][section as usize] + offset
            }
            Position::Absolute(address) => address,
            Position::Unplaced => unreachable!("every label is placed"),
        };
        let labels: Vec<usize> = self.labels.into_iter().map(address).collect();
        let jumps: Vec<_> = (self.jumps.into_iter())
            .map(|(end, label)| (address(end), label))
            .collect();
        let mut bytes = self.sections.concat();
        for &(end, label) in &jumps {
            bytes[end - start - 4..end - start].copy_from_slice(&distance(end, labels[label.0]));
        }
        Assembled {
            bytes,
            labels,
            jumps,
        }
    }
}

/// The word may be the address of a static. Without the `black_box`, LLVM folds the test of its range into
/// that address, and the result is too far away to link.
fn as_immediate(word: u64) -> Option<i32> {
    i32::try_from(std::hint::black_box(word) as i64).ok()
}

/// The last four bytes of a jump that ends at `end`.
pub fn distance(end: usize, target: usize) -> [u8; 4] {
    (target.wrapping_sub(end) as i32).to_le_bytes()
}
