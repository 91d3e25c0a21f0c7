//! Binding a term's variables to numbered names.

use crate::arguments::TermOption;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, Heap, Tag, Throw};
use hashbrown::HashSet;

pub const BUILTINS: &[Builtin] = builtins! {
    "numbervars" => numbervars_from_zero,
    "numbervars" => numbervars,
    "numbervars" => numbervars_with,
};

/// What to do with an attributed variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Attributed {
    Bind,
    Skip,
    Refuse,
}

/// `numbervars(?Term) is det`
fn numbervars_from_zero(m: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    let end = m.heap.var();
    numbervars(m, [term, Cell::count(0), end])
}

/// `numbervars(?Term, +Start, -End) is det`
fn numbervars(m: &mut Machine, [term, start, end]: [Cell; 3]) -> Outcome {
    numbervars_with(m, [term, start, end, Cell::NIL])
}

/// `numbervars(?Term, +Start, -End, +Options) is det`
///
/// The options are `attvar(bind|skip|error)`, `singletons(Bool)` and `functor_name(Atom)`.
fn numbervars_with(m: &mut Machine, [term, start, end, options]: [Cell; 4]) -> Outcome {
    use Attributed::{Bind, Refuse, Skip};
    let mut next = m.need_integer(start)?;
    let (mut attributed, mut singletons, mut functor) = (Refuse, false, Atom::NUMBERED_VAR);
    for option in TermOption::list(m, options, "numbervar_option")? {
        match m.atoms.text(option.name) {
            "attvar" => {
                attributed =
                    option.choice(m, &[("bind", Bind), ("skip", Skip), ("error", Refuse)])?;
            }
            "singletons" => singletons = option.boolean(m)?,
            "functor_name" => functor = option.atom(m)?,
            _ => option.unknown(m)?,
        }
    }
    let mut variables = m.heap.variables(term);
    match attributed {
        Refuse if variables.iter().any(|var| var.tag() == Tag::AttVar) => {
            return Err(Throw::type_error("free_of_attvar", term));
        }
        Skip => variables.retain(|var| var.tag() != Tag::AttVar),
        _ => {}
    }
    let repeated = singletons.then(|| repeated_variables(&mut m.heap, term));
    for var in variables {
        let label = if repeated.as_ref().is_some_and(|all| !all.contains(&var)) {
            m.atom("_")
        } else {
            let number = m.heap.integer(next);
            next = (next.checked_add(1)).ok_or_else(|| Throw::representation("max_integer"))?;
            number
        };
        let name = m.heap.structure(functor, &[label]);
        m.heap.bind(var, name);
    }
    let next = m.heap.integer(next);
    Ok(m.unify(end, next))
}

/// The variables that occur more than once when the term is written out.
pub fn repeated_variables(heap: &mut Heap, term: Cell) -> HashSet<Cell> {
    let shared = heap.revisited(term, true);
    let shared = heap.list(shared);
    let mut repeated: HashSet<Cell> = heap.variables(shared).into_iter().collect();
    let mut seen = HashSet::new();
    let is_repeat = |&part: &Cell| part.is_var() && !seen.insert(part);
    repeated.extend(heap.subterms(term).filter(is_repeat));
    repeated
}
