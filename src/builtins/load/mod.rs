//! Loading Prolog text.

pub mod declarations;
pub mod library;

use crate::machine::{Bindings, Machine, Position};
use crate::program::Origin;
use crate::syntax::{self, Reader, Syntax};
use crate::term::{Atom, Cell, Throw};

/// Loads clauses and runs directives, up to the first error. Returns the module that the text declares.
pub fn load_text(m: &mut Machine, text: &str, mut module: Atom) -> Result<Atom, Throw> {
    let (mut reader, mut position) = (Reader::default(), syntax::Position::default());
    loop {
        let scope = m.open_query()?;
        let syntax = Syntax {
            operators: &m.operators,
            scope: m.scope(module),
            flags: m.flags,
        };
        let outcome = match reader.read(text, &mut position, &mut m.heap, &mut m.atoms, &syntax) {
            Ok(Some(clause)) => load_term(m, clause.term, &mut module).map(|()| true),
            Ok(None) => Ok(false),
            Err(error) => Err(error.into()),
        };
        let outcome = outcome.map_err(|throw| m.detach(throw));
        m.close_query(scope, Bindings::Undo)?;
        if !outcome? {
            return Ok(module);
        }
    }
}

fn load_term(m: &mut Machine, term: Cell, module: &mut Atom) -> Result<(), Throw> {
    let Some([directive]) = m.heap.matches(term, Atom::NECK) else {
        let parts = m.clause_parts(*module, term)?;
        let id = m.program.record(parts.module, parts.functor);
        return m
            .add_clause(id, &parts, Position::Last, Origin::ASSERTED)
            .map(drop);
    };
    let declares_module = m.atoms.intern_static("module");
    let Some([name, exports]) = m.heap.matches(directive, declares_module) else {
        return m.once(*module, directive).map(drop);
    };
    *module = m.need_atom(name)?;
    for export in m.heap.need_list(exports)? {
        let (_, functor) = m.need_indicator(*module, export)?;
        m.program.module_mut(*module).exports.push(functor);
    }
    Ok(())
}
