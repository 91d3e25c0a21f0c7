//! Testing, taking apart and making terms (ISO 8.3, 8.5).

use crate::compile::Types;
use crate::flags::{Dialect, STRICT_MAX_ARITY};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Attributes, Cell, Functor, MAX_ARITY, Tag, Throw};
use hashbrown::HashSet;

pub const INLINE: &[Builtin] = builtins! {
    "functor" => functor,
    "=.." => univ,
    "copy_term" => copy_term,
    "ground" => ground,
};

pub const BUILTINS: &[Builtin] = builtins! {
    "var" => has_type::<{ Types::VAR }>,
    "nonvar" => has_type::<{ !Types::VAR }>,
    "atom" => has_type::<{ Types::ATOM }>,
    "number" => has_type::<{ Types::NUMBER }>,
    "integer" => has_type::<{ Types::INTEGER }>,
    "rational" => has_type::<{ Types::INTEGER }>,
    "float" => has_type::<{ Types::FLOAT }>,
    "string" => has_type::<{ Types::STRING }>,
    "atomic" => has_type::<{ Types::ATOMIC }>,
    "compound" => has_type::<{ Types::COMPOUND }>,
    "callable" => has_type::<{ Types::CALLABLE }>,
    "acyclic_term" => acyclic::<true>,
    "cyclic_term" => acyclic::<false>,
    "arg" => arg,
    "compound_name_arity" => compound_name_arity,
    "compound_name_arguments" => compound_name_arguments,
    "duplicate_term" => duplicate_term,
    "copy_term_nat" => copy_term_nat,
    "term_variables" => term_variables,
    "term_variables" => term_variables_with_tail,
    "term_singletons" => term_singletons,
    "term_size" => term_size,
    "same_term" => same_term,
};

/// `var(@Term) is semidet` (ISO 8.3.1 to 8.3.9)
///
/// Also the other type tests: `atom/1`, `integer/1`, `callable/1` and so on.
fn has_type<const TYPES: u16>(m: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    let kind = match term.tag() {
        Tag::Boxed => Types::of_box(m.heap.box_parts(term).0.box_kind()),
        tag => Types::of_tag(tag),
    };
    Ok(kind & TYPES != 0)
}

/// `ground(@Term) is semidet` (ISO 8.3.10)
fn ground(m: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    Ok(m.heap.is_ground(term))
}

/// `acyclic_term(@Term) is semidet` (ISO 8.3.11)
///
/// Also `cyclic_term/1`.
fn acyclic<const EXPECTED: bool>(m: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    Ok(m.heap.is_acyclic(term) == EXPECTED)
}

/// `functor(?Term, ?Name, ?Arity) is semidet` (ISO 8.5.1)
fn functor(m: &mut Machine, [term, name, arity]: [Cell; 3]) -> Outcome {
    if let Some((functor, _)) = m.heap.compound(term) {
        refuse_empty(m, term)?;
        return Ok(
            m.unify(name, functor.name().into()) && m.unify(arity, Cell::count(functor.arity()))
        );
    }
    if !term.is_var() {
        return Ok(m.unify(name, term) && m.unify(arity, Cell::count(0)));
    }
    if name.is_var() || arity.is_var() {
        return Err(Throw::instantiation());
    }
    if name.is_compound() {
        return Err(Throw::type_error("atomic", name));
    }
    let made = match m.need_natural(arity)? {
        0 => name,
        arity => {
            let functor = functor_of(m, name, arity)?;
            m.heap.fresh_structure(functor)
        }
    };
    Ok(m.unify(term, made))
}

/// `functor/3` and `=../2` cannot tell `f()` from `f`, so they refuse it.
fn refuse_empty(m: &Machine, term: Cell) -> Result<(), Throw> {
    match m.heap.compound(term) {
        Some((_, [])) => Err(Throw::domain("compound_non_zero_arity", term)),
        _ => Ok(()),
    }
}

/// `Name()`, in the swi dialect. The others have no such term, and give the atom.
fn empty_compound(m: &mut Machine, name: Cell) -> Result<Cell, Throw> {
    let functor = Functor::new(m.need_atom(name)?, 0);
    Ok(match m.flags.dialect {
        Dialect::Swi => m.heap.compound_term(functor, &[]),
        _ => name,
    })
}

/// The functor of a term about to be made, within the limits.
fn functor_of(m: &Machine, name: Cell, arity: usize) -> Result<Functor, Throw> {
    let name = m.need_atom(name)?;
    if m.flags.iso && arity > STRICT_MAX_ARITY {
        return Err(Throw::representation("max_arity"));
    }
    if arity > MAX_ARITY {
        return Err(Throw::out_of_memory());
    }
    m.heap.check_room(arity)?;
    Ok(Functor::new(name, arity))
}

/// `arg(?Index, +Term, ?Arg) is nondet` (ISO 8.5.2)
///
/// Without the `iso` flag, an unbound index enumerates the arguments.
fn arg(m: &mut Machine, [index, term, arg]: [Cell; 3]) -> Outcome {
    if index.is_var() && m.flags.iso {
        return Err(Throw::instantiation());
    }
    let (functor, _) = m
        .heap
        .compound(term)
        .ok_or_else(|| Throw::expected("compound", term))?;
    if index.is_var() {
        return Ok(functor.arity() > 0 && each_arg(m, [index, term, arg, Cell::count(1)])?);
    }
    let index = m.need_natural(index)?;
    Ok((1..=functor.arity()).contains(&index) && m.unify(arg, m.heap.arg(term, index - 1)))
}

fn each_arg(m: &mut Machine, [index, term, arg, at]: [Cell; 4]) -> Outcome {
    if m.heap
        .compound(term)
        .is_some_and(|(functor, _)| at.address() < functor.arity())
    {
        m.push_retry(
            native!(each_arg),
            &[index, term, arg, Cell::count(at.address() + 1)],
        );
    }
    Ok(m.unify(arg, m.heap.arg(term, at.address() - 1)) && m.unify(index, at))
}

/// `?Term =.. ?List is semidet` (ISO 8.5.3)
fn univ(m: &mut Machine, [term, list]: [Cell; 2]) -> Outcome {
    if !term.is_var() {
        m.heap.need_partial_list(list)?;
        refuse_empty(m, term)?;
        let (name, args) = m
            .heap
            .compound(term)
            .map_or((term, Vec::new()), |(functor, args)| {
                (functor.name().into(), args.to_vec())
            });
        let parts = m.heap.list(std::iter::once(name).chain(args));
        return Ok(m.unify(list, parts));
    }
    let made = match m.heap.need_list(list)?[..] {
        [] => return Err(Throw::domain("non_empty_list", list)),
        [name] if name.is_var() || name.is_compound() => {
            return Err(Throw::expected("atomic", name));
        }
        [name] => name,
        [name, ref args @ ..] => m
            .heap
            .structure(functor_of(m, name, args.len())?.name(), args),
    };
    Ok(m.unify(term, made))
}

fn need_compound_or_var(term: Cell) -> Result<(), Throw> {
    if term.is_var() || term.is_compound() {
        Ok(())
    } else {
        Err(Throw::type_error("compound", term))
    }
}

/// `compound_name_arity(?Compound, ?Name, ?Arity) is semidet`
fn compound_name_arity(m: &mut Machine, [term, name, arity]: [Cell; 3]) -> Outcome {
    need_compound_or_var(term)?;
    if let Some((functor, [])) = m.heap.compound(term) {
        return Ok(m.unify(name, functor.name().into()) && m.unify(arity, Cell::count(0)));
    }
    if term.is_var() && arity == Cell::count(0) {
        let made = empty_compound(m, name)?;
        return Ok(m.unify(term, made));
    }
    functor(m, [term, name, arity])
}

/// `compound_name_arguments(?Compound, ?Name, ?Arguments) is semidet`
fn compound_name_arguments(m: &mut Machine, [term, name, args]: [Cell; 3]) -> Outcome {
    need_compound_or_var(term)?;
    if let Some((functor, [])) = m.heap.compound(term) {
        return Ok(m.unify(name, functor.name().into()) && m.unify(args, Cell::NIL));
    }
    if term.is_var() && args == Cell::NIL {
        let made = empty_compound(m, name)?;
        return Ok(m.unify(term, made));
    }
    let list = m.heap.cons(name, args);
    univ(m, [term, list])
}

/// `copy_term(@Term, ?Copy) is semidet` (ISO 8.5.4)
fn copy_term(m: &mut Machine, [term, copy]: [Cell; 2]) -> Outcome {
    let made = m.heap.copy(term, Attributes::Keep);
    Ok(m.unify(copy, made))
}

/// `duplicate_term(@Term, -Copy) is det`
fn duplicate_term(m: &mut Machine, [term, copy]: [Cell; 2]) -> Outcome {
    let made = m.heap.duplicate(term);
    Ok(m.unify(copy, made))
}

/// `copy_term_nat(@Term, -Copy) is det`
///
/// The copy has no attributes.
fn copy_term_nat(m: &mut Machine, [term, copy]: [Cell; 2]) -> Outcome {
    let made = m.heap.copy(term, Attributes::Drop);
    Ok(m.unify(copy, made))
}

/// `term_variables(@Term, ?Variables) is semidet` (ISO 8.5.5)
fn term_variables(m: &mut Machine, [term, variables]: [Cell; 2]) -> Outcome {
    m.heap.need_partial_list(variables)?;
    term_variables_with_tail(m, [term, variables, Cell::NIL])
}

/// `term_variables(@Term, -Variables, ?Tail) is det`
fn term_variables_with_tail(m: &mut Machine, [term, variables, tail]: [Cell; 3]) -> Outcome {
    let list = m.heap.list_with_tail(m.heap.variables(term), tail);
    Ok(m.unify(variables, list))
}

/// `same_term(@Left, @Right) is semidet`
fn same_term(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(left == right || !left.is_compound() && m.heap.identical(left, right))
}

/// `term_singletons(@Term, -Variables) is det`: those that occur once.
fn term_singletons(m: &mut Machine, [term, singletons]: [Cell; 2]) -> Outcome {
    let repeated = super::repeated_variables(&mut m.heap, term);
    let mut variables = m.heap.variables(term);
    variables.retain(|var| !repeated.contains(var));
    let list = m.heap.list(variables);
    Ok(m.unify(singletons, list))
}

/// `term_size(@Term, -Cells) is det`: a shared subterm counts once.
fn term_size(m: &mut Machine, [term, size]: [Cell; 2]) -> Outcome {
    let own_cells = |part: Cell| match m.heap.compound(part) {
        Some((Functor::LIST, _)) => 2,
        Some((_, args)) => 1 + args.len(),
        None if part.tag() == Tag::Boxed => 1 + m.heap.box_parts(part).1.len(),
        None => 0,
    };
    let mut seen = HashSet::new();
    let parts = m.heap.subterms(term);
    let distinct = parts.filter(|&part| part.is_pointer() && seen.insert(part));
    let cells = distinct.map(own_cells).sum();
    Ok(m.unify(size, Cell::count(cells)))
}
