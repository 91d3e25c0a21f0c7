//! The common case of the tree accelerators, in line: a key that is an atom or a small integer, among others of its kind.

use super::Translator;
use crate::jit::assembler::{Condition, Label, Mem, Reg};
use crate::jit::layout::*;
use crate::jit::runtime::LOOKUP_FAILED;
use crate::program::TreeShape;
use crate::term::{Cell, SLACK, Tag};
use iced_x86::Code;

/// Turns an atom's cell into the offset of its prefix, which takes 16 bytes.
const PREFIX_SHIFT: i32 = 32 - 4;

const LEVELS_LEFT: Mem = SPILL[0];
const NEW_ROOT: Mem = SPILL[1];
/// An atom that is sought. The low and high halves of its prefix are then in `LEFT` and `S`.
const ATOM: Mem = SPILL[2];

fn node_cell(index: usize) -> Mem {
    cell_at(RIGHT, Tag::Struct, index)
}

fn new_node_cell(index: usize) -> Mem {
    Mem::indexed(BASE, H, CELL as u32, CELL * index as i32)
}

impl Translator<'_> {
    /// Looks for the key in `LEFT`, which has this tag, in the tree in `RIGHT`. Leaves the accelerator's reply in
    /// `TEMP`: the key's value, or with `new_value` a copy of the tree that has the value in that X register.
    /// Any other case goes to `give_up`, and leaves at most garbage on the heap.
    pub(super) fn search_tree(
        &mut self,
        shape: TreeShape,
        tag: Tag,
        new_value: Option<usize>,
        give_up: Label,
    ) {
        if new_value.is_some() {
            let most_cells = TreeShape::MAX_DEPTH * TreeShape::NODE_CELLS + SLACK;
            self.asm.lea(TEMP, Mem::at(H, most_cells as i32));
            self.asm.cmp(TEMP, CELLS.capacity);
            self.asm.jump_if(Condition::ABOVE, give_up);
            self.point_at_top(TEMP, Tag::Struct, 0);
            self.asm.mov(NEW_ROOT, TEMP);
        }
        if tag == Tag::Atom {
            self.asm.mov(ATOM, LEFT);
            let [low, high] = self.prefix_of(LEFT);
            self.asm.mov(S, high);
            self.asm.mov(LEFT, low);
        }
        self.asm.mov(LEVELS_LEFT, TreeShape::MAX_DEPTH as i32);
        let [visit, descend, go_left, found, done] = [(); 5].map(|()| self.asm.label());
        let not_a_node = self.out_of_line(|this| {
            let is_bound = this.asm.label();
            this.asm.test_low(RIGHT, TAG_MASK);
            this.asm.jump_if(!Condition::ZERO, is_bound);
            this.asm.mov(RIGHT, cell_at(RIGHT, Tag::Var, 0));
            this.asm.jump(descend);
            this.asm.place(is_bound);
            // Atoms with the same prefix may have led the search the wrong way.
            if new_value.is_none() && tag != Tag::Atom {
                this.asm.cmp_word(RIGHT, Cell::atom(shape.empty).bits());
                this.asm.mov_word(TEMP, LOOKUP_FAILED.bits());
                this.asm.jump_if(Condition::EQUAL, done);
            }
            this.asm.jump(give_up);
        });

        self.asm.place(visit);
        self.test_tag(RIGHT, Tag::Struct);
        self.asm.jump_if(!Condition::ZERO, not_a_node);
        self.asm.mov_word(TEMP, shape.node.cell().bits());
        self.asm.cmp(node_cell(0), TEMP);
        self.asm.jump_if(!Condition::EQUAL, give_up);
        if new_value.is_some() {
            self.asm.mov(new_node_cell(0), TEMP);
            (1..TreeShape::NODE_CELLS)
                .for_each(|index| self.copy(new_node_cell(index), node_cell(index)));
        }
        let is_before = self.compare_with_node(tag, found, give_up);
        self.asm.jump_if(is_before, go_left);
        self.take_branch(TreeShape::RIGHT, new_value.is_some());
        self.asm.place(descend);
        self.count_level(visit, give_up);
        self.asm.place(go_left);
        self.take_branch(TreeShape::LEFT, new_value.is_some());
        self.count_level(visit, give_up);

        self.asm.place(found);
        match new_value {
            None => self.asm.mov(TEMP, node_cell(TreeShape::VALUE)),
            Some(index) => {
                self.copy(new_node_cell(TreeShape::VALUE), x(index));
                self.asm.add(H, TreeShape::NODE_CELLS as i32);
                self.asm.mov(TEMP, NEW_ROOT);
            }
        }
        self.asm.place(done);
    }

    /// The low and high halves of the prefix of an atom, whose register is overwritten.
    fn prefix_of(&mut self, atom: Reg) -> [Mem; 2] {
        self.asm.shr(atom, PREFIX_SHIFT);
        (self.asm).add(atom, field(self.emulator.helpers().atom_prefixes));
        [Mem::at(atom, 0), Mem::at(atom, CELL)]
    }

    /// Returns the condition that the key sought comes before the node's.
    fn compare_with_node(&mut self, tag: Tag, found: Label, give_up: Label) -> Condition {
        self.asm.mov(TEMP, node_cell(TreeShape::KEY));
        match tag {
            Tag::Int => self.asm.cmp(TEMP, LEFT),
            _ => self.asm.cmp(TEMP, ATOM),
        }
        self.asm.jump_if(Condition::EQUAL, found);
        if tag == Tag::Int {
            self.test_tag(TEMP, tag);
            self.asm.jump_if(!Condition::ZERO, give_up);
            self.asm.cmp(LEFT, node_cell(TreeShape::KEY));
            return Condition::LESS;
        }
        // The low half of an atom's cell is just its tag.
        self.asm.binary(Code::Cmp_rm32_imm8, Reg::EAX, tag as i32);
        self.asm.jump_if(!Condition::EQUAL, give_up);
        let [low, high] = self.prefix_of(TEMP);
        self.asm.cmp(low, LEFT);
        self.asm.mov(TEMP, high);
        self.asm.binary(Code::Sbb_rm64_r64, TEMP, S);
        !Condition::BELOW
    }

    fn take_branch(&mut self, side: usize, is_copying: bool) {
        self.asm.mov(RIGHT, node_cell(side));
        if is_copying {
            self.point_at_top(TEMP, Tag::Struct, TreeShape::NODE_CELLS as i32);
            self.asm.mov(new_node_cell(side), TEMP);
            self.asm.add(H, TreeShape::NODE_CELLS as i32);
        }
    }

    /// The count ends the search of a cyclic term, or of an unbound variable.
    fn count_level(&mut self, visit: Label, give_up: Label) {
        self.asm.sub(LEVELS_LEFT, 1);
        self.asm.jump_if(!Condition::ZERO, visit);
        self.asm.jump(give_up);
    }
}
