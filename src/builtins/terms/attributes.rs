//! Attributed variables. Attributes are a chain `att(Module, Value, More)`, as in SWI-Prolog.

use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{AddressSet, Atom, Cell, Heap, Tag, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "attvar" => attvar,
    "get_attr" => get_attr,
    "put_attr" => put_attr,
    "del_attr" => del_attr,
    "get_attrs" => get_attrs,
    "put_attrs" => put_attrs,
    "del_attrs" => del_attrs,
    "term_attvars" => term_attvars,
    "$swap_residues" => swap_residues,
};

pub const INLINE: &[Builtin] = builtins! {
    "$attribute" => attribute_or_nil,
};

pub(super) fn chain(heap: &Heap, var: Cell) -> Cell {
    if var.tag() == Tag::AttVar {
        heap.cell(var.address() + 1)
    } else {
        Cell::NIL
    }
}

/// The `[Module, Value, More]` of each attribute.
fn attributes(heap: &Heap, var: Cell) -> impl Iterator<Item = [Cell; 3]> {
    links(heap, chain(heap, var))
}

fn links(heap: &Heap, chain: Cell) -> impl Iterator<Item = [Cell; 3]> {
    let next = |&[_, _, more]: &[Cell; 3]| heap.matches(more, Atom::ATT);
    // `take` stops the walk if the chain is cyclic.
    std::iter::successors(heap.matches(chain, Atom::ATT), next).take(heap.top())
}

/// Gives a variable exactly these attributes, until backtracking.
fn set_attributes(heap: &mut Heap, var: Cell, attributes: &[[Cell; 3]]) {
    let chain = attributes
        .iter()
        .rfold(Cell::NIL, |more, &[module, value, _]| {
            heap.structure(Atom::ATT, &[module, value, more])
        });
    if var.tag() == Tag::AttVar {
        heap.assign(var.address() + 1, chain);
        if chain == Cell::NIL {
            // It becomes a plain variable in the same cell, and so keeps its standard order.
            heap.bind_quietly(var, Cell::pointer(Tag::Var, var.address()));
        }
    } else if chain != Cell::NIL {
        let attributed = heap.attributed_var(chain);
        heap.bind_quietly(var, attributed);
    }
    if heap.cell(Heap::RESIDUES) != Cell::NIL {
        // Dropping the latest entries that are bound by now keeps the list short in a loop.
        let mut rest = heap.cell(Heap::RESIDUES);
        while let Some((latest, earlier)) = heap.uncons(rest)
            && (latest.tag() != Tag::AttVar || latest == var)
            && earlier != Cell::NIL
        {
            rest = earlier;
        }
        let noted = heap.cons(var, rest);
        heap.assign(Heap::RESIDUES, noted);
    }
}

/// `'$swap_residues'(-Old, +New) is det`: the list to which a variable is added when its attributes change, unless that is `[]`.
fn swap_residues(m: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let former = m.heap.cell(Heap::RESIDUES);
    m.heap.assign(Heap::RESIDUES, new);
    Ok(m.unify(old, former))
}

/// `attvar(@Term) is semidet`
fn attvar(_: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    Ok(term.tag() == Tag::AttVar)
}

/// `get_attr(@Var, +Module, ?Value) is semidet`
fn get_attr(m: &mut Machine, [var, module, value]: [Cell; 3]) -> Outcome {
    m.need_atom(module)?;
    let found = attributes(&m.heap, var).find(|attribute| attribute[0] == module);
    Ok(found.is_some_and(|[_, own, _]| m.unify(value, own)))
}

/// `'$attribute'(@Var, +Module, -Value) is det`: as `get_attr/3`, but gives `[]` where that
/// fails, so that its caller needs no choice point.
fn attribute_or_nil(m: &mut Machine, [var, module, value]: [Cell; 3]) -> Outcome {
    let found = attributes(&m.heap, var).find(|attribute| attribute[0] == module);
    Ok(m.unify(value, found.map_or(Cell::NIL, |[_, own, _]| own)))
}

/// `put_attr(-Var, +Module, ?Value) is det`
fn put_attr(m: &mut Machine, [var, module, value]: [Cell; 3]) -> Outcome {
    if !var.is_var() {
        return Err(Throw::uninstantiation(var));
    }
    m.need_atom(module)?;
    let mut all: Vec<_> = attributes(&m.heap, var).collect();
    match all.iter_mut().find(|attribute| attribute[0] == module) {
        Some(attribute) => attribute[1] = value,
        None => all.push([module, value, Cell::NIL]),
    }
    set_attributes(&mut m.heap, var, &all);
    Ok(true)
}

/// `del_attr(@Var, +Module) is det`
fn del_attr(m: &mut Machine, [var, module]: [Cell; 2]) -> Outcome {
    m.need_atom(module)?;
    if var.tag() == Tag::AttVar {
        let others: Vec<_> = attributes(&m.heap, var)
            .filter(|attribute| attribute[0] != module)
            .collect();
        set_attributes(&mut m.heap, var, &others);
    }
    Ok(true)
}

/// `get_attrs(@Var, -Attributes) is semidet`
fn get_attrs(m: &mut Machine, [var, attributes]: [Cell; 2]) -> Outcome {
    Ok(var.tag() == Tag::AttVar && m.unify(attributes, chain(&m.heap, var)))
}

/// `put_attrs(-Var, +Attributes) is det`: replaces them all by a chain such as `get_attrs/2` gives.
fn put_attrs(m: &mut Machine, [var, chain]: [Cell; 2]) -> Outcome {
    if !var.is_var() {
        return Err(Throw::uninstantiation(var));
    }
    let all: Vec<_> = links(&m.heap, chain).collect();
    let end = all.last().map_or(chain, |&[_, _, more]| more);
    if end != Cell::NIL {
        return Err(Throw::expected("attributes", end));
    }
    for &[module, ..] in &all {
        m.need_atom(module)?;
    }
    set_attributes(&mut m.heap, var, &all);
    Ok(true)
}

/// `del_attrs(@Var) is det`
fn del_attrs(m: &mut Machine, [var]: [Cell; 1]) -> Outcome {
    if var.tag() == Tag::AttVar {
        set_attributes(&mut m.heap, var, &[]);
    }
    Ok(true)
}

/// `term_attvars(@Term, -Vars) is det`
///
/// It also finds the attributed variables inside attributes.
fn term_attvars(m: &mut Machine, [term, vars]: [Cell; 2]) -> Outcome {
    let found = attributed_variables(&m.heap, term);
    let list = m.heap.list(found);
    Ok(m.unify(vars, list))
}

pub(super) fn attributed_variables(heap: &Heap, term: Cell) -> Vec<Cell> {
    let mut seen = AddressSet::default();
    let mut found = Vec::new();
    let mut work = vec![term];
    while let Some(term) = work.pop() {
        let term = heap.deref(term);
        match heap.compound(term) {
            // One set serves compound terms and attributed variables, since these never share an
            // address.
            Some((_, args)) if seen.insert(term.address()) => work.extend(args.iter().rev()),
            None if term.tag() == Tag::AttVar && seen.insert(term.address()) => {
                found.push(term);
                work.push(chain(heap, term));
            }
            _ => {}
        }
    }
    found
}
