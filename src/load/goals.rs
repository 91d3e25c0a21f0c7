//! Running the goal of a directive.

use super::report;
use crate::machine::{Bindings, Machine, Outcome};
use crate::messages;
use crate::term::{Atom, Attributes, Cell, Stored, Throw};

/// Runs a goal once, and undoes its bindings.
pub fn prove(m: &mut Machine, module: Atom, goal: Cell) -> Outcome {
    let query = m.open_query()?;
    let outcome = m.solve(&query, module, goal);
    let outcome = outcome.map_err(|throw| m.detach(throw));
    m.close_query(query, Bindings::Undo).and(outcome)
}

/// As [`prove`], with a warning if the goal fails.
pub fn run(m: &mut Machine, module: Atom, goal: Cell) -> Result<(), Throw> {
    // The warning shows a copy. Rooting the goal itself would keep alive everything that its
    // variables get bound to, such as the part of a long list that has been consumed.
    let copy = Stored::new(&m.heap, goal, Attributes::Drop);
    if !prove(m, module, goal)? {
        let goal = m.heap.load(&copy);
        let message = format!("directive failed: {}", messages::shown(m, goal));
        report::warning(m, message);
    }
    Ok(())
}
