//! Unification and its relatives (ISO 8.2).

use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Attributes, Cell, Heap};

pub const BUILTINS: &[Builtin] = builtins! {
    "=" => unify,
    "\\=" => not_unifiable,
    "unify_with_occurs_check" => unify_with_occurs_check,
    "subsumes_term" => subsumes_term,
    "unifiable" => unifiable,
    "?=" => is_decided,
    "=@=" => variant::<true>,
    "\\=@=" => variant::<false>,
};

fn unify(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(m.unify(left, right))
}

fn not_unifiable(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    let trial = m.heap.mark();
    let (unified, has_woken) = (m.unify(left, right), m.heap.has_woken());
    m.heap.discard(trial);
    if !unified || !has_woken {
        return Ok(!unified);
    }
    // The woken goals have a say.
    let unification = m.heap.structure(Atom::EQUALS, &[left, right]);
    let goal = m.heap.structure(Atom::NOT, &[unification]);
    m.tail_call(Atom::SYSTEM, goal)
}

/// Fails where unification would make a cycle out of finite terms.
fn unify_with_occurs_check(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    let was_finite = m.heap.is_acyclic(left) && m.heap.is_acyclic(right);
    Ok(m.unify(left, right) && (!was_finite || m.heap.is_acyclic(left)))
}

/// Whether `specific` is an instance of `general`, with no binding left behind.
fn subsumes(heap: &mut Heap, general: Cell, specific: Cell) -> bool {
    let variables = heap.variables(specific);
    let trial = heap.mark();
    let holds = heap.unify(general, specific) && are_distinct_variables(heap, &variables);
    heap.discard(trial);
    holds
}

fn are_distinct_variables(heap: &Heap, terms: &[Cell]) -> bool {
    let mut seen = crate::term::AddressSet::default();
    terms
        .iter()
        .map(|&term| heap.deref(term))
        .all(|term| term.is_var() && seen.insert(term.address()))
}

fn subsumes_term(m: &mut Machine, [general, specific]: [Cell; 2]) -> Outcome {
    Ok(subsumes(&mut m.heap, general, specific))
}

/// Whether two terms are the same but for the names of their variables.
pub fn are_variants(heap: &mut Heap, left: Cell, right: Cell) -> bool {
    let trial = heap.mark();
    // Renaming one side keeps variables that the two share from confusing the test.
    let right = heap.copy(right, Attributes::Drop);
    let holds = subsumes(heap, left, right) && subsumes(heap, right, left);
    heap.discard(trial);
    holds
}

fn variant<const EXPECTED: bool>(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(are_variants(&mut m.heap, left, right) == EXPECTED)
}

/// `unifiable(@Left, @Right, -Equations)`: the `Var = Value` that would unify them, last first.
fn unifiable(m: &mut Machine, [left, right, equations]: [Cell; 3]) -> Outcome {
    let trial = m.heap.mark();
    let unified = m.unify(left, right);
    let bindings: Vec<_> = m
        .heap
        .bound_since(&trial)
        .into_iter()
        .map(|var| [var, m.heap.cells[var.address()]])
        .collect();
    m.heap.discard(trial);
    if !unified {
        return Ok(false);
    }
    let list = bindings.iter().fold(Cell::NIL, |later, binding| {
        let equation = m.heap.structure(Atom::EQUALS, binding);
        m.heap.cons(equation, later)
    });
    Ok(m.unify(equations, list))
}

/// `?=(@Left, @Right)`: no further binding can change whether they are identical.
fn is_decided(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(m.heap.identical(left, right) || !m.heap.can_unify(left, right))
}
