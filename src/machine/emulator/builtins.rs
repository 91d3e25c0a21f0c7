//! Built-ins that run without a call.

use super::{Exit, Run, Step};
use crate::compile::{Instr, MAX_QUICK_ARITY};
use crate::machine::Observer;
use crate::term::{Atom, Cell, Functor, Heap, Tag};

impl<O: Observer> Run<'_, O> {
    /// An error is left to the slow path, which runs the built-in again.
    #[inline(always)]
    pub fn builtin(&mut self, i: &Instr) -> Step {
        match self.outside(|m| m.try_inline(i)) {
            Some(true) => Ok(()),
            Some(false) => Err(Exit::Fail),
            None => Err(Exit::Slow),
        }
    }

    #[inline(always)]
    pub fn functor(&mut self, i: &Instr) -> Step {
        let term = self.deref(self.x(i.a));
        if term.tag() == Tag::Struct
            && let functor = self.first_cell(term, Tag::Struct).as_functor()
            && functor.arity() > 0
        {
            // If the arity sends this to the slow path, unifying the name a second time does no harm.
            self.unify_with_constant(self.x(i.b), functor.name().into())?;
            return self.unify_with_constant(self.x(i.c), Cell::count(functor.arity()));
        }
        if term.tag() == Tag::Var
            && let Some(name) = self.deref(self.x(i.b)).as_atom()
            && let Some(arity) = self.deref(self.x(i.c)).as_small()
            && let arity @ 1..=MAX_QUICK_ARITY = arity as usize
            && let functor = Functor::new(name, arity)
            && functor != Functor::LIST
        {
            self.bind(term, Cell::pointer(Tag::Struct, self.h));
            self.push(functor.cell());
            (0..arity).for_each(|_| self.set_void());
            return Ok(());
        }
        self.builtin(i)
    }

    #[inline(always)]
    pub fn order(&mut self, i: &Instr) -> Step {
        let [result, left, right] = [i.a, i.b, i.c].map(|at| self.deref(self.x(at)));
        let (Tag::Var, Some(left), Some(right)) = (result.tag(), left.as_small(), right.as_small())
        else {
            return self.builtin(i);
        };
        let name = Atom::from(left.cmp(&right));
        self.bind(result, name.into());
        Ok(())
    }

    #[inline(always)]
    pub fn arg(&mut self, i: &Instr) -> Step {
        let (index, term) = (self.deref(self.x(i.b)), self.deref(self.x(i.c)));
        let arity = match term.tag() {
            Tag::Struct => self.first_cell(term, Tag::Struct).as_functor().arity(),
            Tag::List => 2,
            _ => return Err(Exit::Slow),
        };
        let index = index
            .as_small()
            .and_then(|index| usize::try_from(index).ok())
            .ok_or(Exit::Slow)?;
        if !(1..=arity).contains(&index) {
            return Err(Exit::Fail);
        }
        self.set_x(i.a, self.cell(Heap::arg_address(term, index - 1)));
        Ok(())
    }
}
