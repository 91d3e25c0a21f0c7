//! Global variables and destructive assignment.

use crate::machine::{Builtin, Machine, Outcome, State};
use crate::term::{Atom, AtomMarks, Cell, Heap, Stored, Throw};
use hashbrown::HashMap;

pub const INLINE: &[Builtin] = builtins! {
    "$increment" => increment,
};

pub const BUILTINS: &[Builtin] = builtins! {
    "nb_setval" => nb_setval,
    "nb_linkval" => nb_linkval,
    "b_setval" => b_setval,
    "nb_getval" => getval,
    "b_getval" => getval,
    "nb_current" => nb_current,
    "nb_delete" => nb_delete,
    "flag" => flag,
    "setarg" => setarg,
    "nb_setarg" => nb_setarg,
    "nb_linkarg" => nb_linkarg,
};

/// The names of the global variables. Each variable's value is the head of a list cell in
/// `Machine::globals`, its *holder*. The tail is `true` once `b_setval/2` has assigned to the
/// holder, because the trail may then refer to it. A holder without a value has itself as its head,
/// a term that no program can build.
#[derive(Default)]
struct Names {
    /// In the order of `Machine::globals`.
    all: Vec<Atom>,
    positions: HashMap<Atom, usize>,
}

impl State for Names {
    fn mark_atoms(&self, marks: &mut AtomMarks) {
        marks.atoms(self.all.iter().copied());
    }
}

fn new_holder(m: &mut Machine) -> Cell {
    let holder = m.heap.cons(Cell::NIL, Cell::NIL);
    m.heap.assign(holder.address(), holder);
    m.freeze_heap();
    holder
}

/// The index in `Machine::globals` of a variable, which is made if need be.
fn index_of(m: &mut Machine, name: Cell) -> Result<usize, Throw> {
    let (name, next) = (m.need_atom(name)?, m.globals.len());
    let names = m.state::<Names>();
    let index = *names.positions.entry(name).or_insert(next);
    if index == next {
        names.all.push(name);
        let holder = new_holder(m);
        m.globals.push(holder);
    }
    Ok(index)
}

fn value_of(m: &mut Machine, name: Atom) -> Option<Cell> {
    let index = *m.state::<Names>().positions.get(&name)?;
    let holder = m.globals[index];
    Some(m.heap.arg(holder, 0)).filter(|&value| value != holder)
}

/// `nb_setval(+Name, @Value) is det`
///
/// Stores a copy, which survives backtracking.
fn nb_setval(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let copy = m.heap.duplicate(value);
    nb_linkval(m, [name, copy])
}

/// `nb_linkval(+Name, ?Value) is det`: as `nb_setval/2`, without copying `Value`.
fn nb_linkval(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let index = index_of(m, name)?;
    if m.heap.arg(m.globals[index], 1) == Cell::TRUE {
        // The trail may hold a `b_setval/2` on the old holder, and undoing that would overwrite
        // this value.
        m.globals[index] = new_holder(m);
    }
    m.link_permanently(m.globals[index].address(), value);
    Ok(true)
}

/// `b_setval(+Name, ?Value) is det`
///
/// Backtracking undoes the assignment.
fn b_setval(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let index = index_of(m, name)?;
    let place = m.globals[index].address();
    m.assign_permanently(place + 1, Cell::TRUE);
    m.heap.assign(place, value);
    Ok(true)
}

/// `nb_getval(+Name, ?Value) is semidet`
///
/// Also `b_getval/2`.
fn getval(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let own = value_of(m, m.need_atom(name)?).ok_or_else(|| Throw::existence("variable", name))?;
    Ok(m.unify(value, own))
}

/// `nb_current(?Name, ?Value) is nondet`
fn nb_current(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let names = match name.as_atom() {
        Some(name) => vec![name],
        None => m.state::<Names>().all.clone(),
    };
    let pair = |name: Atom| value_of(m, name).map(|value| m.heap.cons(name.into(), value));
    let pairs: Vec<Cell> = names.into_iter().filter_map(pair).collect();
    let pattern = m.heap.cons(name, value);
    m.unify_each(pattern, pairs)
}

/// `nb_delete(+Name) is det`
fn nb_delete(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    let name = m.need_atom(name)?;
    let names = m.state::<Names>();
    if let Some(index) = names.positions.remove(&name) {
        names.all.swap_remove(index);
        if let Some(&moved) = names.all.get(index) {
            names.positions.insert(moved, index);
        }
        m.globals.swap_remove(index);
    }
    Ok(true)
}

/// The values of `flag/3`, by atom, small integer or functor.
#[derive(Default)]
struct Counters(HashMap<Cell, Stored>);

impl State for Counters {
    fn mark_atoms(&self, marks: &mut AtomMarks) {
        for (&key, value) in &self.0 {
            marks.cell(key);
            marks.block(value.cells());
        }
    }
}

/// The bytes charged for a counter besides its value. They cover its hash table slot (the table may
/// be half empty, and is copied when it grows) and the allocator's smallest block.
const COUNTER_OVERHEAD: usize = 5 * size_of::<(Cell, Stored)>();

/// `flag(+Key, ?Old, +New) is semidet`
///
/// `New` is an atom, or an expression that is evaluated after `Old` is bound.
fn flag(m: &mut Machine, [key, old, new]: [Cell; 3]) -> Outcome {
    let key = match m.heap.compound(key) {
        Some((functor, _)) => functor.cell(),
        None if key.is_pointer() => return Err(Throw::expected("key", key)),
        None => key,
    };
    let former = m.state::<Counters>().0.get(&key).cloned();
    let own = former
        .as_ref()
        .map_or(Cell::count(0), |value| m.heap.load(value));
    if !m.unify(old, own) {
        return Ok(false);
    }
    let mut new = m.heap.deref(new);
    if new.as_atom().is_none() {
        new = m.evaluator().eval(new)?;
    }
    let value = m.heap.store(new);
    let size = |value: &Stored| value.bytes() + COUNTER_OVERHEAD;
    m.claim(size(&value))?;
    m.program.charge(size(&value));
    m.program.refund(former.as_ref().map_or(0, size));
    m.state::<Counters>().0.insert(key, value);
    Ok(true)
}

/// The address of an argument, or `None` if the term has no such argument.
fn argument(m: &Machine, index: Cell, term: Cell) -> Result<Option<usize>, Throw> {
    let index = m.need_natural(index)?;
    let (functor, _) = m
        .heap
        .compound(term)
        .ok_or_else(|| Throw::expected("compound", term))?;
    Ok((1..=functor.arity())
        .contains(&index)
        .then(|| Heap::arg_address(term, index - 1)))
}

/// `setarg(+Index, +Term, ?Value) is semidet`
///
/// Backtracking undoes the assignment.
fn setarg(m: &mut Machine, [index, term, value]: [Cell; 3]) -> Outcome {
    let Some(address) = argument(m, index, term)? else {
        return Ok(false);
    };
    let own = m.heap.cell(address);
    if own.is_var() && own.address() == address {
        // The argument cell is itself an unbound variable, so assigning to it means binding it.
        return Ok(m.unify(own, value));
    }
    m.heap.assign(address, value);
    Ok(true)
}

/// `nb_setarg(+Index, +Term, @Value) is semidet`
///
/// Stores a copy, which survives backtracking.
fn nb_setarg(m: &mut Machine, [index, term, value]: [Cell; 3]) -> Outcome {
    Ok(argument(m, index, term)?
        .map(|address| m.assign_permanently(address, value))
        .is_some())
}

/// `nb_linkarg(+Index, +Term, ?Value) is semidet`: as `nb_setarg/3`, without copying `Value`.
fn nb_linkarg(m: &mut Machine, [index, term, value]: [Cell; 3]) -> Outcome {
    Ok(argument(m, index, term)?
        .map(|address| m.link_permanently(address, value))
        .is_some())
}

/// `'$increment'(+Counter) is semidet`: adds one to a small integer in the first argument, as `nb_setarg/3` would.
fn increment(m: &mut Machine, [counter]: [Cell; 1]) -> Outcome {
    let count = m
        .heap
        .compound(counter)
        .and_then(|(_, args)| args.first()?.as_small());
    let next = count
        .map(|count| count + 1)
        .filter(|&next| Cell::fits(next));
    let store = |next| m.assign_permanently(Heap::arg_address(counter, 0), Cell::small(next));
    Ok(next.map(store).is_some())
}
