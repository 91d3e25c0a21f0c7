//! Running the goal of a directive, and those of `at_halt/1`.

use super::report;
use crate::machine::{Bindings, Machine, Outcome};
use crate::messages;
use crate::term::{Abort, Atom, Attributes, Cell, Functor, Stored, Throw};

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

/// Runs the goals of `at_halt/1`, and fails if one calls `cancel_halt/1`.
pub fn run_halt_hooks(m: &mut Machine) -> Outcome {
    let runner = m.atoms.intern("$run_at_halt");
    // There are none until their library has been loaded.
    match m
        .program
        .definition_of(Atom::SYSTEM, Functor::new(runner, 0))
    {
        Some(_) => prove(m, Atom::SYSTEM, runner.into()),
        None => Ok(true),
    }
}

/// Ends the run with an exit status. Fails if a goal of `at_halt/1` cancels that.
pub fn halt(m: &mut Machine, status: i32) -> Outcome {
    if run_halt_hooks(m)? {
        Err(Abort::Halt(status).into())
    } else {
        Ok(false)
    }
}
