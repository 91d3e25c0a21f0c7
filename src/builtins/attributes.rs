//! Attributed variables. Attributes are a chain `att(Module, Value, More)`, as in SWI-Prolog.

use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{AddressSet, Atom, Cell, Heap, Tag, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "attvar" => attvar,
    "get_attr" => get_attr,
    "put_attr" => put_attr,
    "del_attr" => del_attr,
    "get_attrs" => get_attrs,
    "del_attrs" => del_attrs,
    "term_attvars" => term_attvars,
};

fn chain(heap: &Heap, var: Cell) -> Cell {
    if var.tag() == Tag::AttVar {
        heap.cells[var.address() + 1]
    } else {
        Cell::NIL
    }
}

/// The `[Module, Value, More]` of each attribute.
fn attributes(heap: &Heap, var: Cell) -> impl Iterator<Item = [Cell; 3]> {
    // `setarg/3` could have made the chain cyclic.
    std::iter::successors(
        heap.matches(chain(heap, var), Atom::ATT),
        |&[_, _, more]| heap.matches(more, Atom::ATT),
    )
    .take(heap.top())
}

/// Gives a variable exactly these attributes, until backtracking.
fn set_attributes(heap: &mut Heap, var: Cell, attributes: &[[Cell; 3]]) {
    let chain = attributes
        .iter()
        .rfold(Cell::NIL, |more, &[module, value, _]| {
            heap.structure(Atom::ATT, &[module, value, more])
        });
    if var.tag() == Tag::AttVar && chain != Cell::NIL {
        return heap.assign(var.address() + 1, chain);
    }
    let replacement = if chain == Cell::NIL {
        heap.var()
    } else {
        heap.attributed_var(chain)
    };
    heap.bind_quietly(var, replacement);
}

fn attvar(_: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    Ok(term.tag() == Tag::AttVar)
}

/// `get_attr(@Var, +Module, -Value)`
fn get_attr(m: &mut Machine, [var, module, value]: [Cell; 3]) -> Outcome {
    m.need_atom(module)?;
    let found = attributes(&m.heap, var).find(|attribute| attribute[0] == module);
    Ok(found.is_some_and(|[_, own, _]| m.unify(value, own)))
}

/// `put_attr(-Var, +Module, +Value)`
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

fn get_attrs(m: &mut Machine, [var, attributes]: [Cell; 2]) -> Outcome {
    Ok(var.tag() == Tag::AttVar && m.unify(attributes, chain(&m.heap, var)))
}

fn del_attrs(m: &mut Machine, [var]: [Cell; 1]) -> Outcome {
    if var.tag() == Tag::AttVar {
        set_attributes(&mut m.heap, var, &[]);
    }
    Ok(true)
}

/// `term_attvars(@Term, -Vars)`: also those inside the attributes of others.
fn term_attvars(m: &mut Machine, [term, vars]: [Cell; 2]) -> Outcome {
    let mut seen = AddressSet::default();
    let mut found = Vec::new();
    let mut work = vec![term];
    while let Some(term) = work.pop() {
        let term = m.heap.deref(term);
        match m.heap.compound(term) {
            // The address of a list cell may also be that of a variable in it, but never of an attributed one.
            Some((_, args)) if seen.insert(term.address()) => work.extend(args.iter().rev()),
            None if term.tag() == Tag::AttVar && seen.insert(term.address()) => {
                found.push(term);
                work.push(chain(&m.heap, term));
            }
            _ => {}
        }
    }
    let list = m.heap.list(found);
    Ok(m.unify(vars, list))
}
