//! ISO's conversion of a term to a clause body (7.6.2), for `assert/1` and `call/1` alike.

use crate::term::{Atom, Cell, Functor, Heap, Terms, Throw};
use hashbrown::HashMap;

/// Whether a cut inside a goal with this functor reaches outside it.
pub fn is_control(functor: Functor) -> bool {
    is_connective(functor) || functor == Functor::new(Atom::CUT, 0)
}

fn is_connective(functor: Functor) -> bool {
    functor.arity() == 2
        && matches!(
            functor.name(),
            Atom::COMMA | Atom::SEMICOLON | Atom::ARROW | Atom::SOFT_ARROW
        )
}

/// The name and arguments of a control construct, and the index of the first that is a goal.
fn construct(terms: &Terms, goal: Cell) -> Option<(Atom, [Cell; 2], usize)> {
    let (functor, &[left, right]) = terms.compound(goal)? else {
        return None;
    };
    let args = [terms.deref(left), terms.deref(right)];
    if is_connective(functor) {
        Some((functor.name(), args, 0))
    } else {
        (functor == Functor::COLON && args[0].as_atom().is_some()).then_some((Atom::COLON, args, 1))
    }
}

/// Whether every goal of `body` is callable or a variable.
pub(super) fn is_well_formed(terms: &Terms, body: Cell) -> bool {
    inspect(terms, body).is_ok()
}

/// Whether every goal of `body` is callable, so that no binding can change its control structure.
pub(super) fn is_settled(terms: &Terms, body: Cell) -> bool {
    matches!(inspect(terms, body), Ok(false))
}

/// `body`, with `call/1` around each goal that is a variable.
///
/// # Errors
/// - `type_error(callable, Body)`: a goal is a number or a string.
/// - `representation_error(acyclic_term)`: the control constructs form a cycle.
pub fn well_formed_body(heap: &mut Heap, body: Cell) -> Result<Cell, Throw> {
    let body = heap.deref(body);
    Ok(if inspect(heap, body)? {
        wrap_variables(heap, body)
    } else {
        body
    })
}

/// Checks that `body` is well formed, and returns whether any of its goals is a variable.
fn inspect(terms: &Terms, body: Cell) -> Result<bool, Throw> {
    /// How many constructs are entered before a visited set is started.
    const FREE_STEPS: usize = 64;
    enum Step {
        Enter(Cell),
        Leave(Cell),
    }
    let mut has_variable = false;
    let mut steps = 0;
    let mut finished = HashMap::new();
    let mut work = Vec::new();
    let mut next = Some(Step::Enter(terms.deref(body)));
    while let Some(step) = next.take().or_else(|| work.pop()) {
        let goal = match step {
            Step::Enter(goal) => goal,
            Step::Leave(goal) => {
                finished.insert(goal, true);
                continue;
            }
        };
        let Some((_, args, first_goal)) = construct(terms, goal) else {
            has_variable |= goal.is_var();
            if !goal.is_var() && terms.callable(goal).is_none() {
                return Err(Throw::type_error("callable", body));
            }
            continue;
        };
        steps += 1;
        if steps > FREE_STEPS {
            match finished.get(&goal) {
                Some(true) => continue,
                Some(false) => return Err(Throw::representation("acyclic_term")),
                None => finished.insert(goal, false),
            };
            work.push(Step::Leave(goal));
        }
        for &goal in args[first_goal..].iter().rev() {
            // Most goals are plain, and need not wait in the work list.
            if construct(terms, goal).is_some() || terms.callable(goal).is_none() {
                work.extend(next.replace(Step::Enter(goal)));
            }
        }
    }
    Ok(has_variable)
}

fn wrap_variables(heap: &mut Heap, body: Cell) -> Cell {
    let result = heap.var();
    let mut rebuilt = HashMap::new();
    // Each entry is a goal, and the variable to bind to its converted form.
    let mut work = vec![(body, result)];
    while let Some((goal, hole)) = work.pop() {
        let new = if goal.is_var() {
            heap.structure(Atom::CALL, &[goal])
        } else if let Some((name, mut args, first_goal)) = construct(heap, goal) {
            *rebuilt.entry(goal).or_insert_with(|| {
                for arg in &mut args[first_goal..] {
                    let hole = heap.var();
                    work.push((std::mem::replace(arg, hole), hole));
                }
                heap.structure(name, &args)
            })
        } else {
            goal
        };
        heap.bind(hole, new);
    }
    heap.deref(result)
}
