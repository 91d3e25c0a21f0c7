//! Making handles, and testing, reading, building and unifying their terms. Text is in `text.rs`.

use super::call::Call;
use super::quick;
use super::state::Foreign;
use super::types::{CAtom, CFunctor, Handle, Out, Record, Result, invalid};
use crate::term::{Cell, Functor, MAX_ARITY, Tag, Throw, View};
use num_traits::ToPrimitive;
use std::ffi::c_int;

/// The kinds of term, list and text. The header defines each under its name.
pub mod kind {
    use std::ffi::c_int;

    c_constants!(c_int:
        PL_VARIABLE = 1, PL_ATOM = 2, PL_NIL = 3, PL_INTEGER = 4, PL_FLOAT = 5, PL_STRING = 6,
        PL_TERM = 7, PL_LIST_PAIR = 8, PL_LIST = 9, PL_PARTIAL_LIST = 10, PL_CYCLIC_TERM = 11,
        PL_NOT_A_LIST = 12, PL_CODE_LIST = 13, PL_CHAR_LIST = 14,
    );
}

impl Call<'_> {
    fn view(&self, handle: Handle) -> Result<View<'_>> {
        Ok(self.m.heap.view(self.get_raw(handle)?))
    }

    /// Argument `index`, from one.
    fn arg(&self, index: usize, handle: Handle) -> Result<Option<Cell>> {
        let compound = self.m.heap.compound(self.get_raw(handle)?);
        Ok(compound.and_then(|(_, args)| args.get(index.checked_sub(1)?).copied()))
    }

    fn fresh_structure(&mut self, functor: Functor) -> Result<Cell> {
        self.m.heap.check_room(functor.arity())?;
        Ok(self.m.heap.fresh_structure(functor))
    }

    fn split_list(&mut self, list: Handle, head: Handle, tail: Handle) -> Result<bool> {
        match self.m.heap.uncons(self.get_raw(list)?) {
            Some((first, rest)) => self.set(head, first).and(self.set(tail, rest)),
            None => Ok(false),
        }
    }

    /// Succeeds if the term has this functor, or can be bound to a new term that has.
    fn unify_functor(&mut self, handle: Handle, functor: Functor) -> Result<bool> {
        let term = self.get(handle)?;
        if !term.is_var() {
            return Ok(self
                .m
                .heap
                .callable(term)
                .is_some_and(|(own, _)| own == functor));
        }
        let new = self.fresh_structure(functor)?;
        self.unify(handle, new)
    }
}

c_functions!(
    #[quickly(quick::new_term_refs)]
    fn PL_new_term_refs(c: &mut Call, count: usize) -> Result<Handle> {
        c.collect_if_due()?;
        if count > crate::term::SLACK {
            c.m.heap.check_room(count.saturating_mul(2))?;
        }
        let first = c.next_handle();
        for _ in 0..count {
            let var = c.m.heap.var();
            c.hold(var);
        }
        Ok(first)
    }

    fn PL_copy_term_ref(c: &mut Call, from: Handle) -> Result<Handle> {
        Ok(c.hold(c.get_raw(from)?))
    }

    fn PL_reset_term_refs(c: &mut Call, first: Handle) -> Result<()> {
        c.release_from(c.roots(first, 1)?.start);
        Ok(())
    }

    fn PL_term_type(c: &mut Call, term: Handle) -> Result<c_int> {
        Ok(match c.view(term)? {
            View::Var(_) => kind::PL_VARIABLE,
            View::Atom(atom) if Cell::atom(atom) == Cell::NIL => kind::PL_NIL,
            View::Atom(_) => kind::PL_ATOM,
            View::Small(_) | View::Big(_) => kind::PL_INTEGER,
            View::Float(_) => kind::PL_FLOAT,
            View::String(_) => kind::PL_STRING,
            View::Compound(Functor::LIST, _) => kind::PL_LIST_PAIR,
            View::Compound(..) => kind::PL_TERM,
        })
    }

    fn PL_is_ground(c: &mut Call, term: Handle) -> Result<bool> {
        Ok(c.m.heap.is_ground(c.get(term)?))
    }

    fn PL_is_acyclic(c: &mut Call, term: Handle) -> Result<bool> {
        Ok(c.m.heap.is_acyclic(c.get(term)?))
    }

    fn PL_compare(c: &mut Call, left: Handle, right: Handle) -> Result<c_int> {
        Ok(c.m.compare(c.get(left)?, c.get(right)?) as c_int)
    }

    fn PL_get_atom(c: &mut Call, term: Handle, atom: Out<CAtom>) -> Result<bool> {
        Ok(atom.offer(c.get(term)?.as_atom().map(CAtom::from)))
    }

    /// A float that is a whole number will do.
    fn PL_get_int64(c: &mut Call, term: Handle, value: Out<i64>) -> Result<bool> {
        Ok(value.offer(match c.view(term)? {
            View::Small(small) => Some(small),
            View::Big(big) => big.to_bigint().to_i64(),
            View::Float(float) if float.fract() == 0.0 => float.to_i64(),
            _ => None,
        }))
    }

    fn PL_get_uint64(c: &mut Call, term: Handle, value: Out<u64>) -> Result<bool> {
        Ok(value.offer(match c.view(term)? {
            View::Small(small) => small.to_u64(),
            View::Big(big) => big.to_bigint().to_u64(),
            _ => None,
        }))
    }

    fn PL_get_float(c: &mut Call, term: Handle, value: Out<f64>) -> Result<bool> {
        Ok(value.offer(match c.view(term)? {
            View::Small(small) => small.to_f64(),
            View::Big(big) => big.to_bigint().to_f64().filter(|float| float.is_finite()),
            View::Float(float) => Some(float),
            _ => None,
        }))
    }

    fn PL_get_functor(c: &mut Call, term: Handle, functor: Out<CFunctor>) -> Result<bool> {
        let parts = c.m.heap.callable(c.get(term)?);
        Ok(functor.offer(parts.map(|(functor, _)| functor.into())))
    }

    fn PL_get_arg(c: &mut Call, index: usize, term: Handle, arg: Handle) -> Result<bool> {
        c.arg(index, term)?.map_or(Ok(false), |own| c.set(arg, own))
    }

    fn PL_get_list(c: &mut Call, list: Handle, head: Handle, tail: Handle) -> Result<bool> {
        c.split_list(list, head, tail)
    }

    fn PL_skip_list(c: &mut Call, list: Handle, tail: Handle, length: Out<usize>) -> Result<c_int> {
        let end = c.m.heap.skip_list(c.get(list)?);
        length.set(end.length);
        if tail.0 != 0 {
            c.set(tail, end.tail)?;
        }
        Ok(match end.tail {
            Cell::NIL => kind::PL_LIST,
            rest if rest.is_var() => kind::PL_PARTIAL_LIST,
            rest if rest.tag() == Tag::List => kind::PL_CYCLIC_TERM,
            _ => kind::PL_NOT_A_LIST,
        })
    }

    #[quickly(quick::put_term)]
    fn PL_put_term(c: &mut Call, to: Handle, from: Handle) -> Result<bool> {
        c.set(to, c.get_raw(from)?)
    }

    fn PL_put_variable(c: &mut Call, to: Handle) -> Result<bool> {
        let var = c.m.heap.var();
        c.set_new(to, var)
    }

    fn PL_put_atom(c: &mut Call, to: Handle, atom: CAtom) -> Result<bool> {
        c.set(to, atom.get()?.into())
    }

    #[quickly(quick::put_int64)]
    fn PL_put_int64(c: &mut Call, to: Handle, value: i64) -> Result<bool> {
        let integer = c.m.heap.integer(value);
        c.set_new(to, integer)
    }

    fn PL_put_uint64(c: &mut Call, to: Handle, value: u64) -> Result<bool> {
        let integer = c.m.heap.big(&value.into());
        c.set_new(to, integer)
    }

    fn PL_put_float(c: &mut Call, to: Handle, value: f64) -> Result<bool> {
        let float = c.m.heap.float(value);
        c.set_new(to, float)
    }

    fn PL_put_functor(c: &mut Call, to: Handle, functor: CFunctor) -> Result<bool> {
        let term = c.fresh_structure(functor.get()?)?;
        c.set_new(to, term)
    }

    fn PL_cons_functor_v(
        c: &mut Call,
        to: Handle,
        functor: CFunctor,
        args: Handle,
    ) -> Result<bool> {
        let functor = functor.get()?;
        let args = c.roots(args, functor.arity())?;
        let term = c.m.heap.structure(functor.name(), &c.m.roots[args]);
        c.set_new(to, term)
    }

    fn PL_cons_list(c: &mut Call, to: Handle, head: Handle, tail: Handle) -> Result<bool> {
        let (head, tail) = (c.get_raw(head)?, c.get_raw(tail)?);
        let list = c.m.heap.cons(head, tail);
        c.set_new(to, list)
    }

    fn PL_unify(c: &mut Call, left: Handle, right: Handle) -> Result<bool> {
        c.unify(left, c.get_raw(right)?)
    }

    fn PL_unify_atom(c: &mut Call, term: Handle, atom: CAtom) -> Result<bool> {
        c.unify(term, atom.get()?.into())
    }

    fn PL_unify_int64(c: &mut Call, term: Handle, value: i64) -> Result<bool> {
        let integer = c.m.heap.integer(value);
        c.unify(term, integer)
    }

    fn PL_unify_uint64(c: &mut Call, term: Handle, value: u64) -> Result<bool> {
        let integer = c.m.heap.big(&value.into());
        c.unify(term, integer)
    }

    fn PL_unify_float(c: &mut Call, term: Handle, value: f64) -> Result<bool> {
        let float = c.m.heap.float(value);
        c.unify(term, float)
    }

    fn PL_unify_functor(c: &mut Call, term: Handle, functor: CFunctor) -> Result<bool> {
        c.unify_functor(term, functor.get()?)
    }

    fn PL_unify_list(c: &mut Call, list: Handle, head: Handle, tail: Handle) -> Result<bool> {
        Ok(c.unify_functor(list, Functor::LIST)? && c.split_list(list, head, tail)?)
    }

    fn PL_unify_arg(c: &mut Call, index: usize, term: Handle, arg: Handle) -> Result<bool> {
        c.arg(index, term)?
            .map_or(Ok(false), |own| c.unify(arg, own))
    }

    /// Its name stays for as long as the engine.
    fn PL_new_functor(c: &mut Call, name: CAtom, arity: usize) -> Result<CFunctor> {
        if arity > MAX_ARITY {
            return Err(Throw::representation("max_arity"));
        }
        c.m.state::<Foreign>().register(name.get()?);
        Ok(Functor::new(name.get()?, arity).into())
    }

    fn PL_functor_name(_c: &mut Call, functor: CFunctor) -> Result<CAtom> {
        Ok(functor.get()?.name().into())
    }

    fn PL_functor_arity(_c: &mut Call, functor: CFunctor) -> Result<usize> {
        Ok(functor.get()?.arity())
    }

    fn PL_record(c: &mut Call, term: Handle) -> Result<Record> {
        let stored = c.m.heap.store(c.get(term)?);
        let foreign = c.m.state::<Foreign>();
        foreign.last_record += 1;
        foreign.records.insert(foreign.last_record, stored);
        Ok(Record(foreign.last_record))
    }

    fn PL_recorded(c: &mut Call, record: Record, to: Handle) -> Result<bool> {
        let stored = c.m.state::<Foreign>().records.remove(&record.0);
        let stored = stored.ok_or_else(|| invalid("record_t", record.0))?;
        let term = c.m.heap.load(&stored);
        c.m.state::<Foreign>().records.insert(record.0, stored);
        c.set_new(to, term)
    }

    fn PL_erase(c: &mut Call, record: Record) -> Result<()> {
        let erased = c.m.state::<Foreign>().records.remove(&record.0);
        (erased.map(drop)).ok_or_else(|| invalid("record_t", record.0))
    }
);
