//! What the toplevel's completion cannot learn from `current_predicate/1`.

use crate::library;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::Cell;

pub const BUILTINS: &[Builtin] = builtins! {
    "$library_names" => library_names,
};

/// `'$library_names'(-Names) is det`
///
/// The names of all predicates that can be autoloaded.
fn library_names(m: &mut Machine, [list]: [Cell; 1]) -> Outcome {
    let atoms = library::exported_names().map(|(name, _)| m.atoms.intern(name).into());
    let atoms: Vec<Cell> = atoms.collect();
    let names = m.heap.list(atoms);
    Ok(m.unify(list, names))
}
