//! Pass 3: for each goal, the variables that may still be needed, found backwards.

use super::ir::{Action, Clause, Goal, VarSet};

pub fn annotate(clause: &mut Clause) {
    annotate_goals(&mut clause.body, VarSet::default());
}

/// The variables live on entry to `goals`, given those live after them.
pub fn live_before<'a>(goals: &'a [Goal], live_after: &'a VarSet) -> &'a VarSet {
    goals.first().map_or(live_after, |goal| &goal.live_before)
}

fn annotate_goals(goals: &mut [Goal], mut live: VarSet) -> VarSet {
    for goal in goals.iter_mut().rev() {
        goal.live_after = live.clone();
        match &mut goal.action {
            Action::Branch {
                branches: [first, second],
                ..
            } => {
                live = annotate_goals(first, live.clone()).union(&annotate_goals(second, live));
            }
            Action::Fail => live = VarSet::default(),
            _ => {}
        }
        goal.action.each_var(&mut |var| _ = live.insert(var));
        if let Action::GetChoice(level) = goal.action {
            // `GetChoice` defines this variable, so it is dead before. If it stayed live, an earlier join of
            // two branches would initialise it as an unbound Prolog variable.
            live.remove(level);
        }
        goal.live_before = live.clone();
    }
    live
}
