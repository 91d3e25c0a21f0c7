//! Calling Prolog from C, and the frames that scope handles and bindings.

use super::call::Call;
use super::quick;
use super::state::Foreign;
use super::types::{
    CAtom, CFunctor, Chars, FrameId, Handle, Module, Out, Predicate, QueryId, Result, invalid,
};
use crate::compile::MAX_PREDICATE_ARITY;
use crate::load::report;
use crate::machine::{Bindings, Ending, Machine, Outcome, Query};
use crate::program::{Link, PredId};
use crate::term::{Atom, Cell, Functor, Throw, ThrowKind};
use flag::*;
use std::ffi::c_int;
use std::ops::Range;

pub mod flag {
    c_constants!(std::ffi::c_int:
        PL_Q_CATCH_EXCEPTION = 4, PL_Q_PASS_EXCEPTION = 8, PL_Q_EXT_STATUS = 16,
        PL_S_EXCEPTION = -1, PL_S_FALSE = 0, PL_S_TRUE = 1, PL_S_LAST = 2,
    );
}

/// Something that a call has open. A `top` is the first root that closing it releases.
pub enum Nested {
    /// A checkpoint of the standing query below it.
    Frame { top: usize },
    /// The machine's query for frames and `PL_call_predicate`. It is opened at first need, and again inside a search.
    Standing(Box<Query>),
    /// A query of C's own.
    Search { top: usize, search: Box<Search> },
}

pub struct Search {
    predicate: PredId,
    flags: c_int,
    /// The roots that hold the arguments. The next one holds the exception.
    args: Range<usize>,
    /// It is opened at the first search for a solution, so that failure keeps the terms made until then.
    query: Option<Query>,
    has_thrown: bool,
}

/// The record of a predicate that C names.
pub fn record(m: &mut Machine, module: Atom, name: Atom, arity: usize) -> Result<PredId> {
    if arity > MAX_PREDICATE_ARITY {
        return Err(Throw::representation("max_procedure_arity"));
    }
    Ok(m.program.record(module, Functor::new(name, arity)))
}

impl Call<'_> {
    /// The module that C names, or the call's own for `NULL`.
    pub fn module_named(&mut self, name: Chars) -> Result<Atom> {
        if name.is_null() {
            return Ok(self.module);
        }
        Ok(self.m.atoms.intern(&name.name()?))
    }

    /// The record to call, and the roots of its arguments.
    #[inline(always)]
    fn goal(
        &mut self,
        context: Module,
        predicate: Predicate,
        args: Handle,
    ) -> Result<(PredId, Range<usize>)> {
        let id = PredId(predicate.0.wrapping_sub(1) as u32);
        let found = self.m.program.get(id);
        let found = found.ok_or_else(|| invalid("predicate_t", predicate.0))?;
        let args = self.roots(args, found.functor.arity())?;
        if context.0 == 0 && found.module != Atom::SYSTEM {
            return Ok((id, args));
        }
        Ok((self.seen_from(context.or(self.module)?, id), args))
    }

    /// Fills the registers for a call in the standing query, and gives the record to call. `None` after an abort.
    #[cold]
    #[inline(never)]
    fn prepare_call(
        &mut self,
        context: Module,
        predicate: Predicate,
        args: Handle,
    ) -> Result<Option<PredId>> {
        let (id, args) = self.goal(context, predicate, args)?;
        if self.abort.is_some() {
            return Ok(None);
        }
        self.need_standing_query()?;
        self.m.pass_roots(args);
        Ok(Some(id))
    }

    /// The common case of `prepare_call`.
    #[inline(always)]
    fn prepare_usual_call<'a>(
        &mut self,
        context: Module,
        predicate: Predicate,
        args: Handle,
    ) -> Option<&'a Link> {
        let id = PredId(predicate.0.wrapping_sub(1) as u32);
        let found = self.m.program.get(id)?;
        let is_usual = context.0 == 0 && found.module != Atom::SYSTEM;
        let (link, arity) = (self.m.link_of(id), found.functor.arity());
        if !(is_usual && self.is_standing && self.abort.is_none()) {
            std::hint::cold_path();
            return None;
        }
        (self.m.pass_roots_from(Call::root_of(args), arity)).then_some(link)
    }

    /// A meta-predicate takes its context from the record that is called. So this gives the
    /// context's own record, if that leads to the same definition.
    #[cold]
    fn seen_from(&mut self, context: Atom, id: PredId) -> PredId {
        let program = &mut self.m.program;
        let (module, functor) = (program[id].module, program[id].functor);
        if program.definition_of(context, functor) == program.definition_of(module, functor) {
            return program.record(context, functor);
        }
        id
    }

    /// Does what a query's flags ask for with an exception that it has thrown.
    #[cold]
    fn handle(&mut self, throw: Throw, flags: c_int) {
        if flags & PL_Q_PASS_EXCEPTION != 0 || matches!(*throw.0, ThrowKind::Abort(_)) {
            self.raise(throw);
        } else if flags & PL_Q_CATCH_EXCEPTION == 0
            && let Err(limit) = report::exception(self.m, None, throw)
        {
            self.raise(limit);
        }
    }

    /// Whether a goal has succeeded, once its exception has been handled.
    #[inline(always)]
    fn settle(&mut self, outcome: Outcome, flags: c_int) -> bool {
        outcome.unwrap_or_else(|throw| {
            self.handle(throw, flags);
            false
        })
    }

    #[inline(always)]
    fn need_standing_query(&mut self) -> Result<()> {
        if self.is_standing {
            return Ok(());
        }
        self.open_standing_query()
    }

    #[cold]
    fn open_standing_query(&mut self) -> Result<()> {
        let query = self.m.open_host_query()?;
        self.nested.push(Nested::Standing(Box::new(query)));
        self.is_standing = true;
        Ok(())
    }

    /// Closes all that is inside a frame, and releases its handles. False if it is not open.
    #[inline(always)]
    fn empty_frame(&mut self, frame: FrameId) -> bool {
        let Some(&Nested::Frame { top }) = self.nested.get(frame.0.wrapping_sub(1)) else {
            return false;
        };
        if self.nested.len() > frame.0 {
            self.close_nested(frame.0);
        }
        self.top = top;
        true
    }

    fn search(&mut self, query: QueryId) -> Result<&mut Search> {
        match self.nested.get_mut(query.0.wrapping_sub(1)) {
            Some(Nested::Search { search, .. }) => Ok(search),
            _ => Err(invalid("qid_t", query.0)),
        }
    }

    /// Closes the frames and queries from a position up, and keeps their bindings.
    pub fn close_nested(&mut self, position: usize) {
        while self.nested.len() > position {
            if let Err(throw) = self.close_newest(Bindings::Keep) {
                self.raise(throw);
            }
        }
    }

    fn close_newest(&mut self, bindings: Bindings) -> Result<()> {
        let newest = self.nested.pop();
        self.is_standing = !matches!(self.nested.last(), None | Some(Nested::Search { .. }));
        match newest {
            Some(Nested::Frame { .. }) => self.m.drop_checkpoint(),
            Some(Nested::Standing(query)) => self.m.close_query(*query, bindings)?,
            Some(Nested::Search { top, search }) => {
                self.top = top;
                if let Some(query) = search.query {
                    // A cleanup handler's exception backtracks too.
                    self.m.freeze_heap();
                    self.m.close_query(query, bindings)?;
                }
            }
            None => {}
        }
        Ok(())
    }

    fn close_query(&mut self, id: QueryId, bindings: Bindings) -> Result<bool> {
        self.search(id)?;
        self.close_nested(id.0);
        self.close_newest(bindings).map(|()| true)
    }

    fn next_solution(&mut self, id: QueryId) -> Outcome {
        let search = self.search(id)?;
        let (predicate, args, started) =
            (search.predicate, search.args.clone(), search.query.take());
        self.close_nested(id.0);
        self.top = args.end + 1;
        let is_first = started.is_none();
        let query = started.map_or_else(|| self.m.open_host_query(), Ok)?;
        let solved = match self.abort {
            Some(abort) => Err(abort.into()),
            None if is_first => {
                self.m.pass_roots(args);
                self.m.solve_predicate(&query, predicate)
            }
            None => {
                self.m.freeze_heap();
                self.m.next_solution(&query)
            }
        };
        self.search(id)?.query = Some(query);
        solved
    }

    /// The exception that a query has thrown.
    pub fn exception_of(&mut self, query: QueryId) -> Result<Option<Cell>> {
        let search = self.search(query)?;
        let root = search.has_thrown.then_some(search.args.end);
        Ok(root.map(|root| self.m.roots[root]))
    }
}

c_functions!(
    #[quickly(quick::open_frame)]
    fn PL_open_foreign_frame(c: &mut Call) -> Result<FrameId> {
        c.need_standing_query()?;
        c.m.push_checkpoint();
        c.nested.push(Nested::Frame { top: c.top });
        Ok(FrameId(c.nested.len()))
    }

    #[quickly(quick::close_frame)]
    fn PL_close_foreign_frame(c: &mut Call, frame: FrameId) -> Result<()> {
        if c.empty_frame(frame) {
            c.nested.pop();
            c.m.drop_checkpoint();
        }
        Ok(())
    }

    fn PL_rewind_foreign_frame(c: &mut Call, frame: FrameId) -> Result<()> {
        if c.empty_frame(frame) {
            c.m.undo_to_checkpoint();
        }
        Ok(())
    }

    /// The predicate need not be defined yet.
    fn PL_predicate(c: &mut Call, name: Chars, arity: c_int, module: Chars) -> Result<Predicate> {
        let (name, module) = (c.m.atoms.intern(&name.name()?), c.module_named(module)?);
        let id = record(c.m, module, name, arity as usize)?;
        Ok(Predicate(id.0 as usize + 1))
    }

    fn PL_pred(c: &mut Call, functor: CFunctor, module: Module) -> Result<Predicate> {
        let functor = functor.get()?;
        let id = record(c.m, module.or(c.module)?, functor.name(), functor.arity())?;
        Ok(Predicate(id.0 as usize + 1))
    }

    fn PL_call_predicate(
        c: &mut Call,
        context: Module,
        flags: c_int,
        predicate: Predicate,
        args: Handle,
    ) -> Result<bool> {
        let link = match c.prepare_usual_call(context, predicate, args) {
            Some(link) => link,
            None => match c.prepare_call(context, predicate, args)? {
                Some(id) => c.m.link_of(id),
                None => return Ok(false),
            },
        };
        let ending = c.m.call_standing(link);
        Ok(c.settle(ending.map(|it| it != Ending::Failed), flags))
    }

    fn PL_call(c: &mut Call, goal: Handle, module: Module) -> Result<bool> {
        let (goal, module) = (c.get(goal)?, module.or(c.module)?);
        if c.abort.is_some() {
            return Ok(false);
        }
        let outcome = c.m.solve_once(|m, query| m.solve(query, module, goal));
        Ok(c.settle(outcome, 0))
    }

    fn PL_open_query(
        c: &mut Call,
        context: Module,
        flags: c_int,
        predicate: Predicate,
        args: Handle,
    ) -> Result<QueryId> {
        let (predicate, given) = c.goal(context, predicate, args)?;
        let (top, arity) = (c.top, given.len());
        for term in [&c.m.roots[given], &[Cell::NIL]].concat() {
            c.hold(term);
        }
        let search = Box::new(Search {
            predicate,
            flags,
            args: top..top + arity,
            query: None,
            has_thrown: false,
        });
        c.nested.push(Nested::Search { top, search });
        c.is_standing = false;
        Ok(QueryId(c.nested.len()))
    }

    fn PL_next_solution(c: &mut Call, query: QueryId) -> Result<c_int> {
        let search = c.search(query)?;
        let (flags, ball_root) = (search.flags, search.args.end);
        let status = match c.next_solution(query) {
            Ok(true) if c.m.may_have_more_solutions() => PL_S_TRUE,
            Ok(true) => PL_S_LAST,
            Ok(false) => PL_S_FALSE,
            Err(throw) => {
                if let Some(ball) = c.ball_of(throw) {
                    (c.m.roots[ball_root], c.search(query)?.has_thrown) = (ball, true);
                    c.handle(ThrowKind::Ball(ball).into(), flags);
                }
                PL_S_EXCEPTION
            }
        };
        Ok(match flags & PL_Q_EXT_STATUS {
            0 => (status >= PL_S_TRUE).into(),
            _ => status,
        })
    }

    fn PL_cut_query(c: &mut Call, query: QueryId) -> Result<bool> {
        c.close_query(query, Bindings::Keep)
    }

    fn PL_close_query(c: &mut Call, query: QueryId) -> Result<bool> {
        c.close_query(query, Bindings::Undo)
    }

    fn PL_context(c: &mut Call) -> Result<Module> {
        Ok(c.module.into())
    }

    fn PL_new_module(c: &mut Call, name: CAtom) -> Result<Module> {
        c.m.state::<Foreign>().register(name.get()?);
        Ok(name.get()?.into())
    }

    fn PL_module_name(c: &mut Call, module: Module) -> Result<CAtom> {
        Ok(module.or(c.module)?.into())
    }

    fn PL_strip_module(
        c: &mut Call,
        term: Handle,
        module: Out<Module>,
        plain: Handle,
    ) -> Result<bool> {
        let default = module.get().unwrap_or(Module(0)).or(c.module)?;
        let (name, inner) = c.m.heap.strip_module(default, c.get(term)?);
        c.m.state::<Foreign>().register(name);
        module.set(name.into());
        c.set(plain, inner)
    }
);
