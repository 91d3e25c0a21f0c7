//! From a goal or a call site to the code that answers it.

use crate::compile::{Instr, MAX_PREDICATE_ARITY, Op, is_control, well_formed_body};
use crate::flags::Unknown;
use crate::machine::{Flow, Machine};
use crate::program::{Definition, Link, PredId};
use crate::term::{Atom, Cell, Functor, Template, Throw};
use std::ops::Range;
use std::rc::Rc;

impl Machine {
    /// The record that defines a predicate for a module, loading its library if need be.
    /// That may run Prolog code, and so move terms.
    pub fn definition_of(
        &mut self,
        module: Atom,
        functor: Functor,
    ) -> Result<Option<PredId>, Throw> {
        let found = self.program.definition_of(module, functor);
        if found.is_some_and(|id| self.program[id].module != Atom::USER || module == Atom::USER) {
            return Ok(found);
        }
        // `module` may be a library that is not loaded yet. Its own definition must win over the one in `user`.
        self.unobserved(|m| (m.hooks.autoload)(m, module, functor))?;
        Ok(self.program.definition_of(module, functor))
    }

    /// Links a record to its definition, and goes there.
    #[cold]
    pub(in crate::machine) fn resolve(&mut self, id: PredId) -> Result<Flow, Throw> {
        let (module, functor) = (self.program[id].module, self.program[id].functor);
        let roots = self.roots.len();
        self.roots.extend_from_slice(&self.wam.x[..functor.arity()]);
        let found = self.definition_of(module, functor);
        self.wam.x[..functor.arity()].copy_from_slice(&self.roots[roots..]);
        self.roots.truncate(roots);
        self.wam.b0 = self.wam.choices.len();
        let Some(target) = found? else {
            return self.unknown(id);
        };

        self.program.note_user(id);
        let (link, target) = (&self.program[id].link, &self.program[target]);
        let in_module = |op| Instr::new(op).cell(module.into());
        let is_call = target.module == Atom::SYSTEM && target.functor.name() == Atom::CALL;
        let needs_context =
            target.meta_args != 0 || target.is_transparent && target.module != module;
        let stub = match (&target.definition, target.accelerator) {
            (&Definition::Native(index), _) if is_call && self.settings.call_cache => {
                Some(in_module(Op::MetaCall).a(functor.arity() - 1).bc(index))
            }
            (&Definition::Native(index), _) => Some(in_module(Op::Native).bc(index)),
            _ if target.is_tabled => Some(in_module(Op::Tabled).bc(target.link.id.0)),
            _ if target.is_incremental => Some(in_module(Op::Depend).bc(target.link.id.0)),
            (_, Some((address, _))) if self.settings.native_trees => {
                let stub = Instr::new(Op::Accelerate).a(functor.arity() - 1);
                Some(stub.bc(target.link.id.0).k(address))
            }
            _ => needs_context.then(|| in_module(Op::Qualify).bc(target.link.id.0)),
        };
        link.entry.set(stub.map_or(target.link.body.get(), |stub| {
            link.stub.set(stub);
            link.stub.as_ptr()
        }));
        self.wam.p = link.entry.get();
        let only = target.clauses().filter(|clauses| clauses.len() == 1);
        if let Some(only) = only.and_then(|clauses| clauses.iter().next())
            && only.entry() == self.wam.p
        {
            link.stamp.set(only.stamp());
        }
        Ok(Flow::CONTINUE)
    }

    fn unknown(&mut self, id: PredId) -> Result<Flow, Throw> {
        let indicator = Template::predicate(self.program[id].module, self.program[id].functor);
        let error = Throw::existence("procedure", indicator.clone()).in_context(indicator);
        match self.flags.unknown {
            Unknown::Error => Err(error),
            Unknown::Warning => (self.hooks.warn_unknown)(self, error).map(|_| Flow::FAIL),
            Unknown::Fail => Ok(Flow::FAIL),
        }
    }

    /// Points the call that follows a `Module` instruction at the module now in its register.
    #[cold]
    pub(in crate::machine) fn relink_call_site(&mut self, site: Instr) -> Result<(), Throw> {
        let name = self.heap.deref(self.wam.x[usize::from(site.a)]);
        let module = name
            .as_atom()
            .ok_or_else(|| Throw::expected("module", name))?;
        // SAFETY: `P + c` is a call in the same clause, whose instructions are in cells; links are never freed.
        unsafe {
            let (site, call) = (
                self.wam.p.cast_mut(),
                self.wam.p.add(site.c.into()).cast_mut(),
            );
            let functor = self.program[(*(*call).target::<Link>()).id].functor;
            let id = self.program.record(module, functor);
            *call = (*call).address(Rc::as_ptr(&self.program[id].link));
            *site = (*site).cell(name);
        }
        Ok(())
    }

    /// Prepares a call to a goal, with the terms in `extra` registers as further arguments.
    pub(in crate::machine) fn meta_call(
        &mut self,
        module: Atom,
        goal: Cell,
        extra: Range<usize>,
    ) -> Result<Flow, Throw> {
        let (module, goal) = self.heap.strip_module(module, goal);
        let Some((functor, args)) = self.heap.callable(goal) else {
            return Err(Throw::expected("callable", goal));
        };
        if functor == Functor::COLON {
            // A cyclic `T = m:T` also ends up here.
            return Err(Throw::expected("module", self.heap.deref(args[0])));
        }
        let arity = args.len() + extra.len();
        if arity > MAX_PREDICATE_ARITY {
            return Err(Throw::representation("max_procedure_arity"));
        }
        if !extra.is_empty() {
            self.wam.x.copy_within(extra, args.len());
        }
        self.wam.x[..args.len()].copy_from_slice(args);
        let functor = Functor::new(functor.name(), arity);
        if is_control(functor) {
            let body = self.heap.structure(functor.name(), &self.wam.x[..arity]);
            let body = well_formed_body(&mut self.heap, body)?;
            return Ok(self.call_body(module.into(), body, self.wam.choices.len()));
        }
        Ok(self.enter(module, functor))
    }

    /// Prepares a call to the interpreter of control constructs. A cut in `body` cuts to `height`.
    pub(in crate::machine) fn call_body(
        &mut self,
        module: Cell,
        body: Cell,
        height: usize,
    ) -> Flow {
        self.wam.x[..3].copy_from_slice(&[body, module, Cell::count(height)]);
        self.enter(Atom::SYSTEM, Functor::new(Atom::CALL_BODY, 3))
    }

    #[inline]
    pub(in crate::machine) fn enter(&mut self, module: Atom, functor: Functor) -> Flow {
        Flow::enter(self.program.link_for_goal(module, functor))
    }
}
