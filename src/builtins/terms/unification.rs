//! Unification and its relatives (ISO 8.2).

use super::attributes::{attributed_variables, chain};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Attributes, Cell, Heap, Tag};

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

/// `?Left = ?Right is semidet` (ISO 8.2.1)
fn unify(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(m.unify(left, right))
}

/// `@Left \= @Right is semidet` (ISO 8.2.3)
fn not_unifiable(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    let trial = m.heap.mark();
    let (unified, has_woken) = (m.unify(left, right), m.heap.may_refuse_bindings());
    m.heap.discard(trial);
    if !unified || !has_woken {
        return Ok(!unified);
    }
    // A woken goal or the occurs check may yet refuse it. `\+ Left = Right` runs them.
    let unification = m.heap.structure(Atom::EQUALS, &[left, right]);
    let goal = m.heap.structure(Atom::NOT, &[unification]);
    m.tail_call(Atom::SYSTEM, goal)
}

/// `unify_with_occurs_check(?Left, ?Right) is semidet` (ISO 8.2.2): makes no new cycle.
fn unify_with_occurs_check(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    if m.heap.is_acyclic(left) && m.heap.is_acyclic(right) {
        return Ok(m.unify(left, right) && m.heap.is_acyclic(left));
    }
    // The terms may be cyclic already, so testing the result for cycles would not do. Each binding
    // is checked separately.
    let bind = |heap: &mut Heap, [var, value]: [Cell; 2]| {
        !heap.subterms(value).any(|part| part == var) && heap.unify(var, value)
    };
    let bindings = unifier(&mut m.heap, left, right);
    Ok(bindings.is_some_and(|all| all.into_iter().all(|binding| bind(&mut m.heap, binding))))
}

/// Each `[Var, Value]` that unification would bind, in order. Nothing is bound or woken.
fn unifier(heap: &mut Heap, left: Cell, right: Cell) -> Option<Vec<[Cell; 2]>> {
    let trial = heap.mark();
    let bindings = (heap.unify(left, right) && heap.passes_occurs_check(&trial)).then(|| {
        let bound = heap.bound_since(&trial).into_iter();
        bound.map(|var| [var, heap.cell(var.address())]).collect()
    });
    heap.discard(trial);
    bindings
}

fn are_distinct_variables(heap: &Heap, terms: &[Cell]) -> bool {
    let mut seen = crate::term::AddressSet::default();
    terms
        .iter()
        .map(|&term| heap.deref(term))
        .all(|term| term.is_var() && seen.insert(term.address()))
}

/// `subsumes_term(@General, @Specific) is semidet` (ISO 8.2.4)
fn subsumes_term(m: &mut Machine, [general, specific]: [Cell; 2]) -> Outcome {
    let variables = m.heap.variables(specific);
    let trial = m.heap.mark();
    let unified = m.unify(general, specific);
    let holds = unified && are_distinct_variables(&m.heap, &variables);
    let has_woken = m.heap.has_woken();
    m.heap.discard(trial);
    if !unified || !has_woken {
        return Ok(holds);
    }
    // The unification woke goals, which may fail or bind more variables. Run the test in Prolog so
    // that they are called.
    let (before, after) = (m.heap.list(variables), m.heap.var());
    let unification = m.heap.structure(Atom::EQUALS, &[general, specific]);
    let search = m.structure("term_variables", &[before, after]);
    let comparison = m.heap.structure(Atom::IDENTICAL, &[before, after]);
    let test = m.heap.structure(Atom::COMMA, &[search, comparison]);
    let trial = m.heap.structure(Atom::COMMA, &[unification, test]);
    let negation = m.heap.structure(Atom::NOT, &[trial]);
    let goal = m.heap.structure(Atom::NOT, &[negation]);
    m.tail_call(Atom::SYSTEM, goal)
}

/// Whether two terms, and their attributes, are the same but for the names of their variables.
fn are_variants(heap: &mut Heap, left: Cell, right: Cell) -> bool {
    if let Some(answer) = SmallVariants::default().compare(heap, left, right) {
        return answer;
    }
    let trial = heap.mark();
    // Renaming one side keeps variables that the two share from confusing the test.
    let mut sides = [left, heap.copy(right, Attributes::Keep)];
    let mut variables = sides.map(|side| heap.variables(side));
    if (variables.iter().flatten()).any(|var| var.tag() == Tag::AttVar) {
        sides = sides.map(|side| expose_attributes(heap, side));
        variables = sides.map(|side| heap.variables(side));
    }
    let holds = heap.unify(sides[0], sides[1])
        && (variables.iter()).all(|side| are_distinct_variables(heap, side));
    heap.discard(trial);
    holds
}

/// The variant test for small terms without attributes, which allocates nothing.
#[derive(Default)]
struct SmallVariants {
    /// The addresses of the variables that have been matched, left and right.
    pairs: [(usize, usize); 16],
    length: usize,
    compounds: usize,
}

impl SmallVariants {
    /// Also bounds the recursion.
    const MAX_COMPOUNDS: usize = 64;

    /// `None` if the general test must decide.
    fn compare(&mut self, heap: &Heap, left: Cell, right: Cell) -> Option<bool> {
        let (left, right) = (heap.deref(left), heap.deref(right));
        match (left.tag(), right.tag()) {
            (Tag::AttVar, _) | (_, Tag::AttVar) => None,
            (Tag::Var, Tag::Var) => {
                let new = (left.address(), right.address());
                let mut known = self.pairs[..self.length].iter();
                if let Some(&old) = known.find(|old| old.0 == new.0 || old.1 == new.1) {
                    return Some(old == new);
                }
                *self.pairs.get_mut(self.length)? = new;
                self.length += 1;
                Some(true)
            }
            (Tag::Boxed, Tag::Boxed) => Some(heap.box_parts(left) == heap.box_parts(right)),
            _ => match heap.compound(left).zip(heap.compound(right)) {
                Some(((functor, lefts), (other, rights))) if functor == other => {
                    self.compounds += 1;
                    if self.compounds > Self::MAX_COMPOUNDS {
                        return None;
                    }
                    for (&left, &right) in lefts.iter().zip(rights) {
                        if !self.compare(heap, left, right)? {
                            return Some(false);
                        }
                    }
                    Some(true)
                }
                _ => Some(left == right),
            },
        }
    }
}

/// Binds each attributed variable to `att(Marker, NewVariable, Attributes)`, and returns
/// `[Marker|Term]`. The marker is a new variable, so no part of the term can pass for one of these.
fn expose_attributes(heap: &mut Heap, term: Cell) -> Cell {
    let marker = heap.var();
    for var in attributed_variables(heap, term) {
        let parts = [marker, heap.var(), chain(heap, var)];
        let exposed = heap.structure(Atom::ATT, &parts);
        heap.bind_quietly(var, exposed);
    }
    heap.cons(marker, term)
}

/// `@Left =@= @Right is semidet`
///
/// Also `\=@=`.
fn variant<const EXPECTED: bool>(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(are_variants(&mut m.heap, left, right) == EXPECTED)
}

/// `unifiable(@Left, @Right, -Equations) is semidet`
///
/// `Equations` lists the `Var = Value` bindings that would unify the terms, last first.
fn unifiable(m: &mut Machine, [left, right, equations]: [Cell; 3]) -> Outcome {
    // Two variables keep their sides, whichever is the older.
    let bindings = if left.is_var() && right.is_var() && left != right {
        Some(vec![[left, right]])
    } else {
        unifier(&mut m.heap, left, right)
    };
    let Some(bindings) = bindings else {
        return Ok(false);
    };
    let list = bindings.iter().fold(Cell::NIL, |later, binding| {
        let equation = m.heap.structure(Atom::EQUALS, binding);
        m.heap.cons(equation, later)
    });
    Ok(m.unify(equations, list))
}

/// `?=(@Left, @Right) is semidet`
///
/// True if no further binding can change whether the terms are identical.
fn is_decided(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(m.heap.identical(left, right) || unifier(&mut m.heap, left, right).is_none())
}
