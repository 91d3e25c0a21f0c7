//! Running directives, and those few that mean something only in a text.

use super::modules;
use super::reading::Reading;
use super::report::{self, explained};
use crate::builtins::messages;
use crate::io::Encoding;
use crate::machine::{Bindings, Machine, Outcome};
use crate::term::{Atom, Cell, Throw};

impl Reading {
    pub fn directive(&mut self, m: &mut Machine, goal: Cell) -> Result<(), Throw> {
        let Some((functor, args)) = m.heap.callable(goal) else {
            return Err(Throw::expected("callable", m.heap.deref(goal)));
        };
        match (m.atoms.text(functor.name()), args) {
            ("module", &[name, exports] | &[name, exports, _]) => {
                modules::declare(m, self.source, name, exports)
            }
            ("include", &[spec]) => self.include(m, spec),
            _ if m.program.definition_of(self.module, functor).is_some() => {
                run(m, self.module, goal)
            }
            ("encoding", &[name]) => {
                self.encoding = need_encoding(m, name)?;
                Ok(())
            }
            ("mode" | "public" | "volatile", [_]) => Ok(()),
            ("table", &[predicates]) => Err(explained(
                Throw::permission("table", "procedure", predicates),
                "tabling is not supported",
            )),
            _ => run(m, self.module, goal),
        }
    }
}

pub fn need_encoding(m: &Machine, name: Cell) -> Result<Encoding, Throw> {
    Encoding::from_name(m.need_name(name)?).ok_or_else(|| Throw::domain("encoding", name))
}

/// Runs a goal once, and undoes its bindings.
pub fn prove(m: &mut Machine, module: Atom, goal: Cell) -> Outcome {
    let query = m.open_query()?;
    let outcome = m.solve(&query, module, goal);
    let outcome = outcome.map_err(|throw| m.detach(throw));
    m.close_query(query, Bindings::Undo).and(outcome)
}

/// As [`prove`], with a warning if the goal fails.
pub fn run(m: &mut Machine, module: Atom, goal: Cell) -> Result<(), Throw> {
    let mut kept = [goal];
    if !m.keeping(&mut kept, |m| prove(m, module, goal))? {
        let message = format!("directive failed: {}", messages::shown(m, kept[0]));
        report::warning(m, message);
    }
    Ok(())
}
