//! Instructions that build, match and test terms.

use super::{Exit, Run, Step};
use crate::compile::{Instr, Orders, Types};
use crate::machine::Observer;
use crate::program::Clause;
use crate::term::{Cell, Heap, Tag};

/// The value of `S` while a structure is being written.
const WRITING: usize = 0;

/// The exit for a term that is neither what the instruction expects nor a plain variable.
#[inline(always)]
fn mismatch(term: Cell) -> Exit {
    if term.tag() == Tag::AttVar {
        std::hint::cold_path();
        return Exit::Slow;
    }
    Exit::Fail
}

impl<O: Observer> Run<'_, O> {
    #[inline(always)]
    pub fn put_variable(&mut self, i: &Instr) {
        let var = self.push_variable();
        self.set_x(i.a, var);
    }

    #[inline(always)]
    pub fn put_saved_variable(&mut self, i: &Instr) {
        let var = self.push_variable();
        self.set_x(i.a, var);
        self.set_y(i.b, var);
    }

    #[inline(always)]
    pub fn put_structure(&mut self, i: &Instr) {
        self.set_x(i.a, Cell::pointer(Tag::Struct, self.h));
        self.push(i.constant());
    }

    #[inline(always)]
    pub fn put_list(&mut self, i: &Instr) {
        self.set_x(i.a, Cell::pointer(Tag::List, self.h));
    }

    #[inline(always)]
    pub fn set_void(&mut self) {
        self.push_variable();
    }

    #[inline(always)]
    pub fn set_structure(&mut self, i: &Instr) {
        self.push(Cell::pointer(Tag::Struct, self.h + 1));
        self.push(i.constant());
    }

    #[inline(always)]
    pub fn set_list(&mut self) {
        self.push(Cell::pointer(Tag::List, self.h + 1));
    }

    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> Step {
        let (left, right) = (self.deref(left), self.deref(right));
        match (left.tag(), right.tag()) {
            (Tag::Var, Tag::Var) if left == right => {}
            (Tag::Var, Tag::Var) if left.bits() > right.bits() => self.bind(left, right),
            (_, Tag::Var) => self.bind(right, left),
            (Tag::Var, _) => self.bind(left, right),
            _ if left == right => {}
            _ if left.is_pointer() && right.is_pointer() || left.is_var() || right.is_var() => {
                return self.unify_in_full(left, right);
            }
            _ => return Err(Exit::Fail),
        }
        Ok(())
    }

    #[inline(always)]
    fn unify_in_full(&mut self, left: Cell, right: Cell) -> Step {
        if self.outside(|m| m.heap.unify_fully(left, right)) {
            Ok(())
        } else {
            Err(Exit::Fail)
        }
    }

    #[inline(always)]
    pub fn test_order(&mut self, i: &Instr) -> Step {
        let (left, right) = (self.x(i.a), self.x(i.b));
        let order = self.outside(|m| m.compare_in_full(left, right));
        self.jump_unless(Orders::contains(i.k as u16, Some(order)), i)
    }

    #[inline(always)]
    pub fn unify_with_constant(&mut self, mut term: Cell, constant: Cell) -> Step {
        while term != constant {
            if term.tag() != Tag::Var {
                return Err(mismatch(term));
            }
            let value = self.first_cell(term, Tag::Var);
            if value == term {
                self.bind(term, constant);
                break;
            }
            term = value;
        }
        Ok(())
    }

    /// The compound term of kind `tag` in a register, or `None` once the variable there
    /// is bound to one that starts at `H`.
    #[inline(always)]
    fn open(&mut self, register: u16, tag: Tag) -> Result<Option<Cell>, Exit> {
        let mut term = self.x(register);
        while term.tag() != tag {
            if term.tag() != Tag::Var {
                return Err(mismatch(term));
            }
            let value = self.first_cell(term, Tag::Var);
            if value == term {
                self.bind(term, Cell::pointer(tag, self.h));
                return Ok(None);
            }
            term = value;
        }
        Ok(Some(term))
    }

    #[inline(always)]
    pub fn read_from(&mut self, address: usize) {
        // SAFETY: no term starts among the heap's fixed cells. Knowing it lets a fused run drop its tests of the mode.
        unsafe { std::hint::assert_unchecked(address != WRITING) };
        self.s = address;
    }

    #[inline(always)]
    pub fn get_structure(&mut self, i: &Instr) -> Step {
        match self.open(i.a, Tag::Struct)? {
            Some(term) if self.first_cell(term, Tag::Struct) == i.constant() => {
                self.read_from(term.address() + 1)
            }
            Some(_) => return Err(Exit::Fail),
            None => {
                self.push(i.constant());
                self.s = WRITING;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn get_list(&mut self, i: &Instr) -> Step {
        match self.open(i.a, Tag::List)? {
            Some(list) => self.read_from(list.address()),
            None => self.s = WRITING,
        }
        Ok(())
    }

    #[inline(always)]
    pub fn unify_variable(&mut self, i: &Instr) {
        if self.s == WRITING {
            self.put_variable(i);
        } else {
            self.set_x(i.a, self.cell(self.s));
            self.read_from(self.s + 1);
        }
    }

    #[inline(always)]
    pub fn unify_value(&mut self, i: &Instr) -> Step {
        if self.s == WRITING {
            self.push(self.x(i.a));
        } else {
            self.unify(self.cell(self.s), self.x(i.a))?;
            self.read_from(self.s + 1);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn unify_constant(&mut self, i: &Instr) -> Step {
        if self.s == WRITING {
            self.push(i.constant());
        } else {
            self.unify_with_constant(self.cell(self.s), i.constant())?;
            self.read_from(self.s + 1);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn unify_void(&mut self) {
        if self.s == WRITING {
            self.set_void()
        } else {
            self.read_from(self.s + 1)
        }
    }

    /// The slow path may repeat the arguments already unified, to no effect.
    #[inline(always)]
    pub fn match_fact(&mut self, i: &Instr) -> Step {
        // SAFETY: the instruction is the first field of its clause.
        let first = unsafe { &*self.p.cast::<Clause>() }.first_constant();
        // SAFETY: the clause has `a` constants.
        let constant = |index: usize| unsafe { first.add(index).read() };
        let count = usize::from(i.a);
        // The first three are unrolled, so that each has its own branch history.
        for register in 0..3 {
            if register == count {
                return self.proceed();
            }
            self.unify_with_constant(self.x(register), constant(register))?;
        }
        for register in 3..count {
            self.unify_with_constant(self.x(register), constant(register))?;
        }
        self.proceed()
    }

    /// Handles a fact whose compound arguments all meet plain variables. In other cases the match may
    /// fail, so the slow path compares keys before it copies the clause.
    #[inline(always)]
    pub fn match_clause(&mut self, i: &Instr) -> Step {
        // SAFETY: the instruction is the first field of its clause.
        let source = &unsafe { &*self.p.cast::<Clause>() }.source;
        let (0, [root, functor, args @ ..]) = (i.a, source.cells()) else {
            return Err(Exit::Slow);
        };
        if *root != Cell::pointer(Tag::Struct, 1) {
            return Err(Exit::Slow);
        }
        let args = &args[..functor.as_functor().arity()];
        for (register, &arg) in args.iter().enumerate() {
            if !arg.is_pointer() {
                self.unify_with_constant(self.x(register), arg)?;
            } else if self.deref(self.x(register)).tag() != Tag::Var {
                return Err(Exit::Slow);
            }
        }
        let copy = self.outside(|m| m.heap.load_block(source.cells()));
        for register in (0..args.len()).filter(|&register| args[register].is_pointer()) {
            self.unify(
                self.x(register),
                self.cell(Heap::arg_address(copy, register)),
            )?;
        }
        self.proceed()
    }

    #[inline(always)]
    pub fn test_type(&mut self, i: &Instr) -> Step {
        let term = self.deref(self.x(i.a));
        let kind = match term.tag() {
            Tag::Boxed => Types::of_box(self.first_cell(term, Tag::Boxed).box_kind()),
            tag => Types::of_tag(tag),
        };
        self.jump_unless(kind & i.b != 0, i)
    }

    #[inline(always)]
    pub fn test_constant(&mut self, i: &Instr) -> Step {
        self.jump_unless((self.deref(self.x(i.a)) == i.constant()) == (i.b != 0), i)
    }

    #[inline(always)]
    pub fn test_identical(&mut self, i: &Instr) -> Step {
        let (left, right) = (self.deref(self.x(i.a)), self.deref(self.x(i.b)));
        if left != right && left.tag() == right.tag() && left.is_pointer() && !left.is_var() {
            return Err(Exit::Slow);
        }
        self.jump_unless((left == right) == (i.k != 0), i)
    }
}
