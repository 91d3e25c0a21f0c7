//! Terms in processor registers: loading them, testing what they are, and building new ones.

use super::Translator;
use crate::jit::assembler::{Condition, Label, Mem, Operand, Reg};
use crate::jit::context::{Guarded, Known};
use crate::jit::layout::{self, *};
use crate::program::Key;
use crate::term::{BoxKind, Cell, Tag};

pub const FLOAT_HEADER: Cell = Cell::box_header(BoxKind::Float, size_of::<f64>());

/// An operand of the instruction being translated.
#[derive(Clone, Copy)]
pub struct Value {
    pub reg: Reg,
    pub known: Known,
    /// The term that the emulator has, dereferenced.
    pub seen: Cell,
    /// The emulator's term is behind a bound variable.
    is_indirect: bool,
    /// The X register that gets the dereferenced term, and what is learnt of it.
    home: Option<usize>,
}

impl Value {
    /// A term that the instruction has computed. `like` stands for the emulator's.
    pub fn computed(reg: Reg, known: Known, like: Cell) -> Value {
        Value {
            reg,
            known,
            seen: like,
            is_indirect: false,
            home: None,
        }
    }

    pub fn is_seen(&self, tag: Tag) -> bool {
        self.seen.tag() == tag
    }
}

impl Translator<'_> {
    /// An X register. It is loaded into `scratch` if it is in memory or must stay as it is.
    pub(super) fn x(&mut self, index: impl Into<usize>, scratch: Reg) -> Value {
        let index = index.into();
        let known = self.context.known(index);
        // A guard's alternative must not see a term that was reached through a binding which failure undoes.
        let is_pinned =
            matches!(self.context.guard, Guarded::Fully(_)) && index < self.context.pinned;
        let reg = match layout::x(index) {
            Operand::Reg(reg) if !is_pinned || known != Known::Nothing => reg,
            place => {
                self.asm.mov(scratch, place);
                scratch
            }
        };
        Value {
            known,
            home: (!is_pinned).then_some(index),
            ..self.observe(reg, self.emulator.wam().x[index])
        }
    }

    /// A term in a processor register, of which nothing is known. `cell` is the emulator's.
    pub(super) fn observe(&self, reg: Reg, cell: Cell) -> Value {
        let seen = self.emulator.heap().deref(cell);
        Value {
            is_indirect: seen != cell,
            ..Value::computed(reg, Known::Nothing, seen)
        }
    }

    /// The cell that the emulator's term points at: a functor, or the header of a box.
    pub(super) fn seen_header(&self, value: &Value) -> Cell {
        self.emulator.heap().cell(value.seen.address())
    }

    /// What a test could establish of the emulator's term, short of its key.
    pub(super) fn seen_kind(&self, value: &Value) -> Known {
        match value.seen.tag() {
            Tag::Var => Known::Unbound,
            Tag::AttVar => Known::Attributed,
            Tag::Boxed if self.seen_header(value) == FLOAT_HEADER => Known::Float,
            tag => Known::Tag(tag),
        }
    }

    /// Goes on only for a term of the kind that the emulator has.
    pub(super) fn expect_as_seen(&mut self, value: &mut Value) {
        self.expect(value, self.seen_kind(value));
    }

    /// Dereferences the term, and goes on only if it is as wanted. Anything else is a mismatch.
    pub(super) fn expect(&mut self, value: &mut Value, wanted: Known) {
        if !value.known.implies(wanted) {
            let mismatch = self.mismatch();
            self.expect_or(value, wanted, mismatch);
        }
    }

    /// As [`expect`](Self::expect), but any other *bound* term goes to `otherwise`. The term must not be known as a variable.
    pub(super) fn expect_or(&mut self, value: &mut Value, wanted: Known, otherwise: Label) {
        if value.known.implies(wanted) {
            return;
        }
        let header = match wanted {
            Known::Float => Some((Tag::Boxed, FLOAT_HEADER)),
            Known::Key(Key(functor)) if functor.tag() == Tag::Header => {
                Some((Tag::Struct, functor))
            }
            _ => None,
        };
        if let Some((tag, header)) = header {
            self.expect_or(value, Known::Tag(tag), otherwise);
            self.asm.cmp_word(cell_at(value.reg, tag, 0), header.bits());
            self.asm.jump_if(!Condition::EQUAL, otherwise);
        } else if value.known == Known::Nothing {
            self.dereference_until(value, wanted, otherwise);
        } else {
            self.test_for(value.reg, wanted, otherwise);
        }
        self.note(value, wanted);
    }

    pub(super) fn note(&mut self, value: &mut Value, known: Known) {
        value.known = known;
        if let Some(index) = value.home {
            self.context.learn(index, known);
        }
    }

    /// The recorded path follows one reference if the emulator's term has any. The loop is out of line.
    fn dereference_until(&mut self, value: &Value, wanted: Known, otherwise: Label) {
        let (test, if_unbound) = (self.asm.label(), self.mismatch());
        if value.is_indirect {
            self.asm.test_low(value.reg, TAG_MASK);
            self.asm.jump_if(!Condition::ZERO, test);
            self.asm.mov(value.reg, cell_at(value.reg, Tag::Var, 0));
            self.write_back(value);
        }
        self.asm.place(test);
        let not_yet = self.out_of_line(|this| {
            this.asm.test_low(value.reg, NOT_VAR_MASK);
            this.asm.jump_if(!Condition::ZERO, otherwise);
            this.follow_reference(value, if_unbound);
            this.asm.jump(test);
        });
        self.test_for(value.reg, wanted, not_yet);
    }

    /// Dereferences a term of any kind, and learns nothing of it.
    pub(super) fn dereference(&mut self, value: &Value) {
        if value.known != Known::Nothing {
            return;
        }
        let (test, done) = (self.asm.here(), self.asm.label());
        let follow = self.out_of_line(|this| {
            this.follow_reference(value, done);
            this.asm.jump(test);
        });
        self.asm.test_low(value.reg, NOT_VAR_MASK);
        self.asm.jump_if(Condition::ZERO, follow);
        self.asm.place(done);
    }

    /// As [`dereference`](Self::dereference), for a term that is as likely as not a variable.
    pub(super) fn dereference_in_line(&mut self, value: &Value) {
        let done = self.asm.label();
        self.asm.test_low(value.reg, NOT_VAR_MASK);
        self.asm.jump_if(!Condition::ZERO, done);
        let follow = self.asm.here();
        self.follow_reference(value, done);
        self.asm.test_low(value.reg, NOT_VAR_MASK);
        self.asm.jump_if(Condition::ZERO, follow);
        self.asm.place(done);
    }

    fn follow_reference(&mut self, variable: &Value, if_unbound: Label) {
        self.asm.mov(TEMP, variable.reg);
        self.asm.and(TEMP, !TAG_MASK);
        self.asm.mov(TEMP, cell_at(TEMP, Tag::Var, 0));
        self.asm.cmp(TEMP, variable.reg);
        self.asm.jump_if(Condition::EQUAL, if_unbound);
        self.asm.mov(variable.reg, TEMP);
        self.write_back(variable);
    }

    fn write_back(&mut self, value: &Value) {
        if let Some(index) = value.home {
            self.asm.mov(layout::x(index), value.reg);
        }
    }

    /// Tests the cell in a register as it is.
    fn test_for(&mut self, reg: Reg, wanted: Known, otherwise: Label) {
        let mut fails = !Condition::EQUAL;
        match wanted {
            Known::Bound => {
                self.asm.test_low(reg, NOT_VAR_MASK);
                fails = Condition::ZERO;
            }
            Known::Tag(tag) => self.test_tag(reg, tag),
            Known::Key(Key(constant)) => self.asm.cmp_word(reg, constant.bits()),
            _ => {
                let tag = if wanted == Known::Attributed {
                    Tag::AttVar
                } else {
                    Tag::Var
                };
                self.test_tag(reg, tag);
                self.asm.jump_if(fails, otherwise);
                self.asm.cmp(reg, cell_at(reg, tag, 0));
            }
        }
        self.asm.jump_if(fails, otherwise);
    }

    /// Sets the zero flag if the cell has this tag.
    pub(super) fn test_tag(&mut self, reg: Reg, tag: Tag) {
        if tag == Tag::Var {
            return self.asm.test_low(reg, TAG_MASK);
        }
        self.asm.lea(TEMP, Mem::at(reg, -(tag as i32)));
        self.asm.test_low(TEMP, TAG_MASK);
    }

    /// Moves a word, by way of `TEMP` if both places are in memory.
    pub(super) fn copy(&mut self, to: impl Into<Operand>, from: impl Into<Operand>) {
        let (to, mut from) = (to.into(), from.into());
        if let (Operand::Mem(_), Operand::Mem(_)) = (to, from) {
            self.asm.mov(TEMP, from);
            from = TEMP.into();
        }
        self.asm.mov(to, from);
    }

    /// `X[index] := from`.
    pub(super) fn assign(&mut self, index: usize, from: impl Into<Operand>, known: Known) {
        self.copy(layout::x(index), from);
        self.context.learn(index, known);
    }

    /// Where to compute the next value of an X register, before [`assign`](Self::assign).
    fn register_for(index: usize) -> Reg {
        X.get(index).copied().unwrap_or(TEMP)
    }

    pub(super) fn put_constant(&mut self, index: usize, constant: Cell) {
        let reg = Translator::register_for(index);
        self.asm.mov_word(reg, constant.bits());
        self.assign(index, reg, Known::key(constant));
    }

    /// `X[index] :=` a count from the machine, as a small integer.
    pub(super) fn put_count(&mut self, index: usize, count: Mem) {
        let reg = Translator::register_for(index);
        self.asm.mov(reg, count);
        self.asm.lea(
            reg,
            Mem::indexed(Reg::None, reg, CELL as u32, Tag::Int as i32),
        );
        self.assign(index, reg, Known::INTEGER);
    }

    /// Makes a pointer to the cell that is `ahead` of the heap's top.
    pub(super) fn point_at_top(&mut self, reg: Reg, tag: Tag, ahead: i32) {
        let offset = CELL * (self.context.unclaimed_cells + ahead) + tag as i32;
        self.asm
            .lea(reg, Mem::indexed(Reg::None, H, CELL as u32, offset));
    }

    /// Takes the next cell of the heap. The caller must write it.
    pub(super) fn new_cell(&mut self) -> Mem {
        self.context.heap_is_checked = false;
        self.context.unclaimed_cells += 1;
        Mem::indexed(
            BASE,
            H,
            CELL as u32,
            CELL * (self.context.unclaimed_cells - 1),
        )
    }

    pub(super) fn push(&mut self, term: impl Into<Operand>) {
        let cell = self.new_cell();
        self.copy(cell, term);
    }

    pub(super) fn push_word(&mut self, word: u64) {
        let word = self.asm.word(word);
        self.push(word);
    }

    pub(super) fn push_pointer(&mut self, tag: Tag, ahead: i32) {
        self.point_at_top(TEMP, tag, ahead);
        self.push(TEMP);
    }

    /// `X[index] :=` a pointer to the heap's top.
    pub(super) fn put_pointer(&mut self, index: usize, tag: Tag, known: Known) {
        let reg = Translator::register_for(index);
        self.point_at_top(reg, tag, 0);
        self.assign(index, reg, known);
    }

    pub(super) fn put_variable(&mut self, index: usize) {
        self.put_pointer(index, Tag::Var, Known::Young);
        self.push(Translator::register_for(index));
    }

    pub(super) fn put_saved_variable(&mut self, index: usize, slot: u16) {
        self.put_variable(index);
        self.asm.mov(y(slot), Translator::register_for(index));
    }

    pub(super) fn put_structure(&mut self, index: usize, functor: Cell) {
        self.put_pointer(index, Tag::Struct, Known::key(functor));
        self.push_word(functor.bits());
    }

    pub(super) fn set_structure(&mut self, functor: u64) {
        self.push_pointer(Tag::Struct, 1);
        self.push_word(functor);
    }

    /// `X[index] :=` a float, whose bits must be pushed next.
    pub(super) fn start_float(&mut self, index: usize) {
        self.put_pointer(index, Tag::Boxed, Known::Float);
        self.push_word(FLOAT_HEADER.bits());
    }

    pub(super) fn put_float(&mut self, index: usize, bits: u64) {
        self.start_float(index);
        self.push_word(bits);
    }
}
