//! Running the goal of a directive.

use super::report;
use crate::machine::{Bindings, Machine, Outcome};
use crate::messages;
use crate::term::{Atom, Cell, Throw};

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
