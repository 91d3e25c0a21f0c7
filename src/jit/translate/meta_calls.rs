//! `call/N`, and the calls of meta-predicates.

use super::{Next, Refused, Translated, Translator, belongs_to_predicate, instruction};
use crate::compile::Instr;
use crate::jit::assembler::Condition;
use crate::jit::context::{Known, Subterms};
use crate::jit::layout::{self, *};
use crate::program::{CodePtr, PredId};
use crate::term::{Atom, Cell, Functor, Tag, set_bits};

/// A closure with more arguments is left to the emulator.
const MAX_CLOSURE_ARITY: usize = 32;

impl Translator<'_> {
    /// The code of the meta-predicate that a `qualify` stub leads to, if it can be relied on.
    pub(super) fn watch_body(&mut self, stub: &Instr) -> Option<CodePtr> {
        let predicate = &self.emulator.program()[PredId(stub.wide())];
        let body = predicate.link.body.get();
        let is_plain =
            predicate.meta_args != 0 && belongs_to_predicate(instruction(body).op.plain());
        (is_plain && self.watch_code(body)).then_some(body)
    }

    /// Gives each meta-argument the caller's module, unless it has a prefix. Nested prefixes are left to the emulator.
    pub(super) fn qualify(&mut self, stub: &Instr) -> Translated {
        let body = self.watch_body(stub).ok_or(Refused)?;
        let mut bare = Vec::new();
        for index in set_bits(self.emulator.program()[PredId(stub.wide())].meta_args) {
            let mut term = self.x(index, LEFT);
            if self
                .emulator
                .heap()
                .matches::<2>(term.seen, Atom::COLON)
                .is_some()
            {
                self.expect(&mut term, Known::key(Functor::COLON.cell()));
                self.asm.mov(LEFT, cell_at(term.reg, Tag::Struct, 2));
                term = self.observe(LEFT, self.emulator.heap().arg(term.seen, 1));
                if self
                    .emulator
                    .heap()
                    .matches::<2>(term.seen, Atom::COLON)
                    .is_some()
                {
                    return Err(Refused);
                }
            } else {
                bare.push(index);
            }
            self.expect_as_seen(&mut term);
            if term.is_seen(Tag::Struct) {
                (self.asm).cmp_word(
                    cell_at(term.reg, Tag::Struct, 0),
                    Functor::COLON.cell().bits(),
                );
                self.mismatch_if(Condition::EQUAL);
            }
        }
        for index in bare {
            self.asm.mov(LEFT, layout::x(index));
            self.put_structure(index, Functor::COLON.cell());
            self.push_word(stub.k);
            self.push(LEFT);
        }
        Ok(Next::Predicate(body))
    }

    /// `call/N`, for the module and the closure's functor that the emulator has.
    pub(super) fn meta_call(&mut self, i: &Instr) -> Translated {
        let Subterms::CallSite(call_site) = self.context.subterms else {
            return Err(Refused);
        };
        let heap = self.emulator.heap();
        let term = heap.deref(self.emulator.wam().x[0]);
        let prefixed = heap
            .compound(term)
            .filter(|it| it.0 == Functor::COLON)
            .map(|it| [it.1[0], it.1[1]]);
        let [module, goal] = prefixed.unwrap_or([i.constant(), term]);
        let (closure, _) = heap.callable(heap.deref(goal)).ok_or(Refused)?;
        let (own, extra) = (closure.arity(), usize::from(i.a));
        if own > MAX_CLOSURE_ARITY || heap.deref(goal).tag() == Tag::List {
            return Err(Refused);
        }
        let functor = Functor::new(closure.name(), own + extra);
        let link = self
            .emulator
            .program()
            .cached_link(heap.deref(module), functor);
        // SAFETY: links are never freed.
        let link = unsafe { &*link.ok_or(Refused)? };
        let route = self.route(link)?;

        let mut closure_value = self.x(0_usize, LEFT);
        if prefixed.is_some() {
            self.expect(&mut closure_value, Known::key(Functor::COLON.cell()));
            self.asm
                .mov(RIGHT, cell_at(closure_value.reg, Tag::Struct, 1));
            self.asm
                .mov(LEFT, cell_at(closure_value.reg, Tag::Struct, 2));
            let mut module = self.observe(RIGHT, module);
            let name = module.seen;
            self.expect(&mut module, Known::key(name));
            closure_value = self.observe(LEFT, goal);
        }
        let is_atom = closure_value.is_seen(Tag::Atom);
        let key = if is_atom {
            Cell::atom(closure.name())
        } else {
            closure.cell()
        };
        self.expect(&mut closure_value, Known::key(key));
        self.asm.mov(LEFT, closure_value.reg);
        self.count_call();

        let mut moves: Vec<_> = (0..extra).map(|index| (own + index, 1 + index)).collect();
        if own > 1 {
            moves.reverse();
        }
        for (to, from) in moves.into_iter().filter(|(to, from)| to != from) {
            self.assign(to, layout::x(from), self.context.known(from));
        }
        for index in 0..own {
            self.assign(index, cell_at(LEFT, Tag::Struct, 1 + index), Known::Nothing);
        }
        Ok(self.enter(link, route, call_site))
    }
}
