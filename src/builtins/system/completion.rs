//! What the toplevel's completion and `help/1` cannot learn from `current_predicate/1`.

use crate::library;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::Cell;

pub const BUILTINS: &[Builtin] = builtins! {
    "$library_names" => library_names,
    "$library_text" => library_text,
    "$reference_text" => reference_text,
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

/// `'$library_text'(+Library, -String) is det`
///
/// The source of a library, followed by that of its parts.
fn library_text(m: &mut Machine, [library, text]: [Cell; 2]) -> Outcome {
    let name = format!("library/{}", m.need_name(library)?);
    let is_own = |rest: &str| rest.is_empty() || rest.starts_with('/');
    let files = library::all().filter(|file| file.name.strip_prefix(&name).is_some_and(is_own));
    let string = m.new_string(&files.map(library::File::source).collect::<String>())?;
    Ok(m.unify(text, string))
}

/// `'$reference_text'(-String) is det`
fn reference_text(m: &mut Machine, [text]: [Cell; 1]) -> Outcome {
    let string = m.new_string(include_str!("../../../docs/builtins.md"))?;
    Ok(m.unify(text, string))
}
