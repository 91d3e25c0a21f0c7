//! Obeying directives, of which a few mean something only in a source text.

use super::{goals, modules};
use crate::arguments::need_encoding;
use crate::io::Encoding;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Throw};

/// What a directive asks of whoever is reading the text.
pub enum Request {
    Include(Cell),
    Encoding(Encoding),
}

/// Obeys `:- Goal`, which stands in `source` and is loaded into `module`.
pub fn obey(
    m: &mut Machine,
    source: Atom,
    module: Atom,
    goal: Cell,
) -> Result<Option<Request>, Throw> {
    let Some((functor, args)) = m.heap.callable(goal) else {
        return Err(Throw::expected("callable", m.heap.deref(goal)));
    };
    match (m.atoms.text(functor.name()), args) {
        ("module", &[name, exports] | &[name, exports, _]) => {
            modules::declare(m, source, name, exports)?;
        }
        ("include", &[spec]) => return Ok(Some(Request::Include(spec))),
        _ if m.program.definition_of(module, functor).is_some() => goals::run(m, module, goal)?,
        ("encoding", &[name]) => return Ok(Some(Request::Encoding(need_encoding(m, name)?))),
        ("mode" | "public" | "volatile", [_]) => {}
        _ => goals::run(m, module, goal)?,
    }
    Ok(None)
}
