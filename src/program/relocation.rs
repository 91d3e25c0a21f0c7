//! Moving a record to another module, with the call sites and imports that point at it.

use super::{PredId, Program};
use crate::term::Atom;

impl Program {
    pub fn move_record(&mut self, id: PredId, module: Atom) {
        let (former, functor) = (self[id].module, self[id].functor);
        self.by_name.remove(&(former, functor));
        let siblings = &mut self.module_mut(former).predicates;
        siblings.retain(|&other| other != id);
        self.by_name.insert((module, functor), id);
        self.module_mut(module).predicates.push(id);
        self[id].module = module;
        self.goal_cache = Default::default();
        self.note_change(id);
        self[id].link.reset();
        self.unlink_users(id);
    }
}
