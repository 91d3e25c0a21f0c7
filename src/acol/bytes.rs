//! The byte form: the paper's opcodes, each followed by its little-endian argument.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::syntax::{Expression, Node, Operator, Program, Statement};

pub const HALT: u8 = 0;
pub const JUMP: u8 = 10;
pub const JUMP_IF_FALSE: u8 = 11;
pub const JUMP_IF_TRUE: u8 = 12;
/// Its argument is a signed byte.
pub const PUSH1: u8 = 20;
pub const PUSH4: u8 = 21;
/// Not in the paper: pushes an entry of the constant pool, for integers beyond 32 bits.
pub const PUSH_CONSTANT: u8 = 22;
pub const LOAD: u8 = 40;
pub const ASSIGN: u8 = 45;
pub const MOD: u8 = 197;
pub const MUL: u8 = 198;
pub const SUB: u8 = 199;
pub const ADD: u8 = 200;
pub const NOT: u8 = 240;
pub const EQ: u8 = 251;
pub const LE: u8 = 252;
pub const LT: u8 = 253;
pub const GE: u8 = 254;
pub const GT: u8 = 255;

const OPERATORS: [(Operator, u8); 9] = [
    (Operator::Mod, MOD),
    (Operator::Mul, MUL),
    (Operator::Sub, SUB),
    (Operator::Add, ADD),
    (Operator::Eq, EQ),
    (Operator::Le, LE),
    (Operator::Lt, LT),
    (Operator::Ge, GE),
    (Operator::Gt, GT),
];

/// A compiled program. It displays as a listing.
///
/// Invariant: `code` holds whole instructions, ends in `HALT`, keeps its stack balanced and well
/// typed, and indexes only what exists. The loops rely on it, so only this module's parent builds one.
#[derive(Clone, Debug, Default)]
pub struct Bytecode {
    pub(super) code: Vec<u8>,
    pub(super) names: Vec<String>,
    pub(super) constants: Vec<BigInt>,
}

impl Bytecode {
    pub fn compile(program: &Program) -> Self {
        let mut compiler = Compiler::default();
        for statement in &program.statements {
            compiler.statement(statement);
        }
        compiler.output.code.push(HALT);
        compiler.output
    }

    /// The variables' names, by slot.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The constant pool.
    pub fn constants(&self) -> &[BigInt] {
        &self.constants
    }

    /// The four-byte argument of the instruction at `address`.
    #[inline(always)]
    pub(super) fn argument(&self, address: usize) -> [u8; 4] {
        let bytes = &self.code[address + 1..address + 5];
        [bytes[0], bytes[1], bytes[2], bytes[3]]
    }

    /// That argument as an address, a slot or a place in the pool.
    #[inline(always)]
    pub(super) fn index(&self, address: usize) -> usize {
        u32::from_le_bytes(self.argument(address)) as usize
    }

    /// The width and the meaning of the instruction at `address`.
    fn describe(&self, address: usize) -> (usize, String) {
        let index = || self.index(address);
        match self.code[address] {
            HALT => (1, "halt".to_owned()),
            JUMP => (5, format!("jump {}", index())),
            JUMP_IF_FALSE => (5, format!("jump-if-false {}", index())),
            JUMP_IF_TRUE => (5, format!("jump-if-true {}", index())),
            PUSH1 => (2, format!("push1 {}", self.code[address + 1].cast_signed())),
            PUSH4 => (
                5,
                format!("push4 {}", i32::from_le_bytes(self.argument(address))),
            ),
            PUSH_CONSTANT => (5, format!("push-constant {}", self.constants[index()])),
            LOAD => (5, format!("load {}", self.names[index()])),
            ASSIGN => (5, format!("assign {}", self.names[index()])),
            NOT => (1, "not".to_owned()),
            opcode => {
                let entry = OPERATORS.iter().find(|entry| entry.1 == opcode);
                (
                    1,
                    entry
                        .expect("every other opcode is an operator")
                        .0
                        .name()
                        .to_owned(),
                )
            }
        }
    }
}

impl Display for Bytecode {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "address  {:19}  instruction", "bytes")?;
        let mut address = 0;
        while address < self.code.len() {
            let (width, meaning) = self.describe(address);
            let bytes = &self.code[address..address + width];
            let bytes: Vec<_> = bytes.iter().map(|byte| format!("{byte:3}")).collect();
            writeln!(f, "{address:7}  {:19}  {meaning}", bytes.join(" "))?;
            address += width;
        }
        Ok(())
    }
}

/// A block being compiled.
struct Open {
    /// The address of the jump to patch with the block's end, once that is known.
    exit_jump: usize,
    /// For a loop, the address of its condition.
    loop_start: Option<usize>,
}

#[derive(Default)]
struct Compiler<'a> {
    output: Bytecode,
    slots: HashMap<&'a str, usize>,
    open: Vec<Open>,
}

impl<'a> Compiler<'a> {
    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Assign(name, value) => {
                self.expression(value);
                let slot = self.slot(name);
                self.emit(ASSIGN, slot);
            }
            Statement::If(condition) => {
                self.expression(condition);
                self.open_block(JUMP_IF_FALSE, None);
            }
            Statement::While(condition) => {
                let start = self.output.code.len();
                self.expression(condition);
                self.open_block(JUMP_IF_FALSE, Some(start));
            }
            Statement::Else => {
                let then = self.open.pop().expect("markers nest");
                self.open_block(JUMP, None);
                self.land_here(then.exit_jump);
            }
            Statement::End => {
                let block = self.open.pop().expect("markers nest");
                if let Some(start) = block.loop_start {
                    self.emit(JUMP, start);
                }
                self.land_here(block.exit_jump);
            }
        }
    }

    fn open_block(&mut self, jump: u8, loop_start: Option<usize>) {
        let exit_jump = self.output.code.len();
        self.open.push(Open {
            exit_jump,
            loop_start,
        });
        self.emit(jump, 0);
    }

    fn land_here(&mut self, jump: usize) {
        let here = encode(self.output.code.len());
        self.output.code[jump + 1..jump + 5].copy_from_slice(&here);
    }

    fn expression(&mut self, expression: &'a Expression) {
        for node in &expression.0 {
            match node {
                Node::Int(value) => self.push(value),
                Node::Id(name) => {
                    let slot = self.slot(name);
                    self.emit(LOAD, slot);
                }
                Node::Not => self.output.code.push(NOT),
                Node::Binary(operator) => {
                    let entry = OPERATORS.iter().find(|entry| entry.0 == *operator);
                    self.output
                        .code
                        .push(entry.expect("every operator has an opcode").1);
                }
            }
        }
    }

    fn push(&mut self, value: &BigInt) {
        if let Some(byte) = value.to_i8() {
            self.output.code.extend([PUSH1, byte.cast_unsigned()]);
        } else if let Some(word) = value.to_i32() {
            self.output.code.push(PUSH4);
            self.output.code.extend(word.to_le_bytes());
        } else {
            self.emit(PUSH_CONSTANT, self.output.constants.len());
            self.output.constants.push(value.clone());
        }
    }

    fn slot(&mut self, name: &'a str) -> usize {
        *self.slots.entry(name).or_insert_with(|| {
            self.output.names.push(name.to_owned());
            self.output.names.len() - 1
        })
    }

    fn emit(&mut self, opcode: u8, index: usize) {
        self.output.code.push(opcode);
        self.output.code.extend(encode(index));
    }
}

fn encode(index: usize) -> [u8; 4] {
    let index = u32::try_from(index).expect("the parser and the generator bound a program's size");
    index.to_le_bytes()
}
