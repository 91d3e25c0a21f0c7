//! Reading and changing clauses (ISO 8.8, 8.9).
//!
//! A reference to a clause is `'$clause'(Predicate, Ordinal)`.

use super::properties::strip_any_module;
use crate::flags::Dialect;
use crate::library;
use crate::load::hooks;
use crate::machine::{Builtin, Machine, Outcome, Position};
use crate::program::{Clause, Definition, Origin, PredId};
use crate::term::{Atom, Cell, Functor, Throw};
use std::rc::Rc;

pub const BUILTINS: &[Builtin] = builtins! {
    "assert" => assertz::<1>,
    "assert" => assertz::<2>,
    "assertz" => assertz::<1>,
    "assertz" => assertz::<2>,
    "asserta" => asserta::<1>,
    "asserta" => asserta::<2>,
    "clause" => clause::<2>,
    "clause" => clause::<3>,
    "retract" => retract,
    "retractall" => retractall,
    "abolish" => abolish,
    "abolish" => abolish_name_and_arity,
    "erase" => erase,
    "$any_clause" => any_clause,
    "$clause_origin" => clause_origin,
};

/// `assertz(:Clause, -Reference) is det` (ISO 8.9.2)
///
/// The reference is optional. Also `assert/1,2`.
fn assertz<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    m.retry_after_collecting(args, |m, args| {
        assert(m, args[0], args.get(1).copied(), Position::Last)
    })
}

/// `asserta(:Clause, -Reference) is det` (ISO 8.9.1)
///
/// The reference is optional.
fn asserta<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    m.retry_after_collecting(args, |m, args| {
        assert(m, args[0], args.get(1).copied(), Position::First)
    })
}

fn assert(m: &mut Machine, clause: Cell, reference: Option<Cell>, position: Position) -> Outcome {
    if let Some(bound) = reference.filter(|reference| !reference.is_var()) {
        return Err(Throw::uninstantiation(bound));
    }
    let mut parts = m.clause_parts(m.context_module(), clause)?;
    if parts.body != Cell::TRUE {
        // Check the body first, so that an error does not leave a new, empty predicate.
        parts.body = crate::compile::well_formed_body(&mut m.heap, parts.body)?;
    }
    let id = m.need_dynamic(parts.module, parts.functor)?;
    parts.module = m.program[id].module;
    let clause = m.add_clause(id, &parts, position, Origin::ASSERTED)?;
    Ok(reference.is_none_or(|reference| unify_reference(m, reference, &clause)))
}

fn unify_reference(m: &mut Machine, reference: Cell, clause: &Clause) -> bool {
    let term = m.structure(
        "$clause",
        &[
            Cell::count(clause.predicate().index()),
            Cell::small(clause.ordinal),
        ],
    );
    m.unify(reference, term)
}

/// The predicate and the ordinal in a clause reference.
fn reference_parts(m: &mut Machine, reference: Cell) -> Result<(Option<PredId>, i64), Throw> {
    let name = m.atoms.intern("$clause");
    let numbers = m
        .heap
        .matches(reference, name)
        .and_then(|[id, ordinal]| id.as_small().zip(ordinal.as_small()));
    let (id, ordinal) = numbers.ok_or_else(|| Throw::expected("db_reference", reference))?;
    let id = usize::try_from(id)
        .ok()
        .and_then(|id| m.program.ids().nth(id));
    Ok((id, ordinal))
}

/// `None` if the clause has been erased.
fn referenced_clause(m: &mut Machine, reference: Cell) -> Result<Option<Rc<Clause>>, Throw> {
    let (id, ordinal) = reference_parts(m, reference)?;
    Ok(id
        .and_then(|id| m.program[id].clauses()?.get(ordinal))
        .cloned())
}

fn unify_clause(m: &mut Machine, clause: &Clause, head: Cell, body: Cell) -> bool {
    let copy = m.heap.load(&clause.source);
    let (own_head, own_body) = clause.split(&m.heap, copy);
    m.unify(head, own_head) && m.unify(body, own_body)
}

/// As [`unify_clause`], for a dereferenced head that has the clause's functor. A row needs no copy.
#[inline(always)]
fn unify_candidate(m: &mut Machine, clause: &Clause, head: Cell, body: Cell) -> bool {
    if !clause.is_row() {
        return unify_clause(m, clause, head, body);
    }
    let unify = |m: &mut Machine, term, constant| {
        let term = m.heap.deref(term);
        term == constant || term.is_var() && m.unify(term, constant)
    };
    for (at, &constant) in (head.address() + 1..).zip(clause.head_args()) {
        if !unify(m, m.heap.cell(at), constant) {
            return false;
        }
    }
    unify(m, body, Cell::TRUE)
}

/// Unifies a head and a body with a clause of any module. An unbound head is qualified with the
/// clause's module, unless that is the caller's.
fn unify_referenced(m: &mut Machine, clause: &Clause, head: Cell, body: Cell) -> bool {
    let (id, context) = (clause.predicate(), m.context_module());
    let (home, functor) = (m.program[id].module, m.program[id].functor);
    let (module, mut head) = strip_any_module(m, context.into(), head);
    let module_fits = match module.as_atom() {
        None => m.unify(module, home.into()),
        Some(module) if module == home => true,
        Some(module) if module != context => m.program.definition_of(module, functor) == Some(id),
        Some(_) if head.is_var() => {
            let plain = m.heap.var();
            let qualified = m.heap.qualified(home, plain);
            m.unify(std::mem::replace(&mut head, plain), qualified)
        }
        Some(_) => true,
    };
    module_fits && unify_clause(m, clause, head, body)
}

/// `clause(:Head, ?Body, ?Reference) is nondet` (ISO 8.8.1)
///
/// The reference is optional.
fn clause<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    if let Some(&reference) = args.get(2).filter(|reference| !reference.is_var()) {
        let clause = referenced_clause(m, reference)?;
        return Ok(clause.is_some_and(|clause| unify_referenced(m, &clause, args[0], args[1])));
    }
    let (module, functor, head) = m.head_parts(m.context_module(), args[0])?;
    if m.flags.iso && !args[1].is_var() && m.heap.callable(args[1]).is_none() {
        return Err(Throw::type_error("callable", args[1]));
    }
    let private = |functor: Functor| Throw::permission("access", "private_procedure", functor);
    let mut state = args;
    state[0] = head;
    let found = match m.program.definition_of(module, functor) {
        Some(id) if m.program[id].is_dynamic => Some(id),
        _ if m.is_iso_builtin(functor) => return Err(private(functor)),
        Some(id) if m.program[id].module == module => Some(id),
        // A meta-interpreter that asks for the program's `edges/2` must not get those of library(ugraphs).
        None if library::is_seldom_used(m, functor) => None,
        _ => m.keeping(&mut state, |m| m.definition_of(module, functor))?,
    };
    let Some(id) = found else {
        return Ok(false);
    };
    if m.program[id].clauses().is_none() || m.flags.iso && !m.program[id].is_dynamic {
        return Err(private(functor));
    }
    m.visit_clauses(id, &state, |m, clause| {
        let state: [Cell; N] = m.args();
        Ok(unify_candidate(m, clause, state[0], state[1])
            && state
                .get(2)
                .is_none_or(|&reference| unify_reference(m, reference, clause)))
    })
}

/// The dynamic predicate that `retract/1` acts on, if there is any predicate.
#[inline(always)]
fn existing_dynamic(
    m: &mut Machine,
    module: Atom,
    functor: Functor,
) -> Result<Option<PredId>, Throw> {
    match m.program.definition_of(module, functor) {
        Some(id) if m.program[id].is_dynamic => Ok(Some(id)),
        None if !m.is_iso_builtin(functor) => Ok(None),
        Some(id)
            if m.is_built_in(id)
                && !m.is_iso_builtin(functor)
                && m.program[id].module != module =>
        {
            Ok(None)
        }
        Some(id) => Err(m.static_procedure(id)),
        None => Err(Throw::permission("modify", "static_procedure", functor)),
    }
}

/// `retract(:Clause) is nondet` (ISO 8.9.3)
fn retract(m: &mut Machine, [clause]: [Cell; 1]) -> Outcome {
    let parts = m.clause_parts(m.context_module(), clause)?;
    let Some(id) = existing_dynamic(m, parts.module, parts.functor)? else {
        return Ok(false);
    };
    // Under ISO, `retract/1` also succeeds for a clause that something else erased after this call
    // began.
    m.visit_clauses(id, &[parts.head, parts.body], |m, clause| {
        let [head, body] = m.args();
        let matches = unify_candidate(m, clause, head, body);
        if matches {
            m.erase_clause(clause);
        }
        Ok(matches)
    })
}

/// `retractall(:Head) is det` (ISO 8.9.5)
///
/// An unknown predicate becomes dynamic.
fn retractall(m: &mut Machine, [head]: [Cell; 1]) -> Outcome {
    let (module, functor, head) = m.head_parts(m.context_module(), head)?;
    let id = match existing_dynamic(m, module, functor)? {
        Some(id) => id,
        None => m.need_dynamic(module, functor)?,
    };
    for clause in m.candidates(id, head) {
        let trial = m.heap.mark();
        let body = m.heap.var();
        let matches = unify_candidate(m, &clause, head, body);
        m.heap.discard(trial);
        if matches {
            m.erase_clause(&clause);
        }
    }
    Ok(true)
}

/// `abolish(:Name/Arity) is det` (ISO 8.9.4)
///
/// Without the `iso` flag it also removes a static predicate that the program defined.
fn abolish(m: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    let (module, functor) = m.need_indicator(m.context_module(), indicator)?;
    let id = m.program.record(module, functor);
    let predicate = &m.program[id];
    let is_static = !predicate.is_dynamic && !matches!(predicate.definition, Definition::Undefined);
    if m.is_iso_builtin(functor) || m.is_built_in(id) || is_static && m.flags.iso {
        return Err(m.static_procedure(id));
    }
    m.undefine(id);
    Ok(true)
}

/// `abolish(:Name, +Arity) is det`
fn abolish_name_and_arity(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    let indicator = m.heap.structure(Atom::SLASH, &args);
    abolish(m, [indicator])
}

/// `erase(+Reference) is semidet`. If the clause is gone, it fails in the swi dialect and throws in the others.
fn erase(m: &mut Machine, [reference]: [Cell; 1]) -> Outcome {
    let Some(clause) = referenced_clause(m, reference)? else {
        return match m.flags.dialect {
            Dialect::Swi => Ok(false),
            _ => Err(Throw::existence("db_reference", reference)),
        };
    };
    if !m.program[clause.predicate()].is_dynamic {
        return Err(m.static_procedure(clause.predicate()));
    }
    m.erase_clause(&clause);
    Ok(true)
}

impl Machine {
    /// The dynamic predicate that a change in `module` acts on, made if there is none.
    ///
    /// # Errors
    /// `permission_error(modify, static_procedure, Indicator)`.
    #[inline]
    pub fn need_dynamic(&mut self, module: Atom, functor: Functor) -> Result<PredId, Throw> {
        match self.program.find(module, functor) {
            Some(id) if self.program[id].is_dynamic && self.program[id].clauses().is_some() => {
                Ok(id)
            }
            _ => self.find_or_make_dynamic(module, functor),
        }
    }

    #[inline(never)]
    fn find_or_make_dynamic(&mut self, module: Atom, functor: Functor) -> Result<PredId, Throw> {
        let mut id = self.changed_record(module, functor);
        if self.program[id].is_dynamic {
            return Ok(id);
        }
        if self.program[id].module != module && self.is_built_in(id) {
            // A module's own definition replaces an import from a library.
            id = self.program.record(module, functor);
        } else if !matches!(self.program[id].definition, Definition::Undefined) {
            return Err(self.static_procedure(id));
        }
        if self.is_iso_builtin(functor) {
            return Err(self.static_procedure(id));
        }
        self.claim(0)?;
        hooks::declare(self, id);
        self.program.define(id);
        self.program[id].is_dynamic = true;
        Ok(id)
    }
}

/// `'$any_clause'(:Head, -Body) is nondet`: as `clause/2`, even where ISO calls the predicate private.
fn any_clause(m: &mut Machine, [head, body]: [Cell; 2]) -> Outcome {
    let (module, functor, head) = m.head_parts(m.context_module(), head)?;
    let id = m.program.definition_of(module, functor);
    let Some(id) = id.filter(|&id| m.program[id].clauses().is_some()) else {
        return Ok(false);
    };
    m.visit_clauses(id, &[head, body], |m, clause| {
        let [head, body] = m.args();
        Ok(unify_candidate(m, clause, head, body))
    })
}

/// `'$clause_origin'(+Reference, -Indicator, -Origin) is det`
///
/// `Indicator` is `Module:Name/Arity`, and `Origin` is `File:Line`, `asserted` or `erased`.
fn clause_origin(m: &mut Machine, [reference, indicator, origin]: [Cell; 3]) -> Outcome {
    let (id, _) = reference_parts(m, reference)?;
    let id = id.ok_or_else(|| Throw::existence("db_reference", reference))?;
    let place = match referenced_clause(m, reference)?.map(|clause| clause.origin()) {
        None => m.atom("erased"),
        Some(place) if place.file == Origin::ASSERTED.file => m.atom("asserted"),
        Some(place) => m.heap.qualified(place.file, Cell::small(place.line.into())),
    };
    let plain = m.build(&m.program[id].functor.into());
    let qualified = m.heap.qualified(m.program[id].module, plain);
    Ok(m.unify(indicator, qualified) && m.unify(origin, place))
}
