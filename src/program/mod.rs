//! The database: modules, predicates, clauses and indexes.
//!
//! Every module that mentions a predicate has its own record of it, and calls go
//! through that record's [`Link`]. A record without a definition stands for the one it
//! imports or inherits, so defining, importing and reloading reach call sites that
//! have already run.

mod clause;
mod clauses;
mod goal_cache;
mod index;
mod marking;
mod ordered;
mod predicate;
mod relocation;
mod retired;
mod selection;
mod shape;
mod switch;
#[cfg(test)]
mod tests;

pub use clause::{ArgumentPath, Clause, Key, Origin};
pub use clauses::{Clauses, Cursor};
pub use predicate::{CodePtr, Definition, Link, PredId, Predicate, TreeShape};
pub use retired::Retired;
pub use selection::{Chain, NO_CLAUSE};
pub use switch::Switch;

use crate::compile::BUILT_IN_STAMP;
use crate::term::{Atom, Functor};
use hashbrown::HashMap;
use std::collections::BTreeSet;

pub struct Module {
    /// Where to look for a predicate that the module neither defines nor imports.
    pub parent: Option<Atom>,
    pub exports: Vec<Functor>,
    /// The file that declared the module.
    pub file: Option<Atom>,
    /// The module is one of those built into the engine.
    pub is_library: bool,
    /// Every record of the module, defined or not, oldest first.
    pub predicates: Vec<PredId>,
}

pub struct Program {
    predicates: Vec<Predicate>,
    by_name: HashMap<(Atom, Functor), PredId>,
    modules: HashMap<Atom, Module>,
    goal_cache: goal_cache::GoalCache,
    /// Counts changes to clauses: the clock of the logical update view.
    pub generation: u64,
    pub retired: Vec<Retired>,
    /// The size of what has been retired since the last sweep.
    pub newly_retired_bytes: usize,
    /// The predicates that still hold erased clauses, because an open cursor may reach them.
    pub lingering: BTreeSet<PredId>,
    /// The watched records that have changed. While there is one, machine code must not run.
    pub watched_changes: Vec<PredId>,
    /// The process is about to exit, so dropping need not free the predicates.
    pub leaks_on_drop: bool,
    /// An estimate of the memory that all of this holds.
    bytes: usize,
}

impl Default for Program {
    fn default() -> Program {
        let mut program = Program {
            predicates: Vec::with_capacity(512),
            by_name: HashMap::with_capacity(512),
            modules: HashMap::new(),
            goal_cache: goal_cache::GoalCache::default(),
            generation: 0,
            retired: Vec::new(),
            newly_retired_bytes: 0,
            lingering: BTreeSet::new(),
            watched_changes: Vec::new(),
            leaks_on_drop: false,
            bytes: 0,
        };
        program.module_mut(Atom::SYSTEM).is_library = true;
        program.module_mut(Atom::USER);
        program
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if self.leaks_on_drop {
            std::mem::forget(std::mem::take(&mut self.predicates));
        }
    }
}

impl std::ops::Index<PredId> for Program {
    type Output = Predicate;

    #[inline]
    fn index(&self, id: PredId) -> &Predicate {
        &self.predicates[id.index()]
    }
}

impl std::ops::IndexMut<PredId> for Program {
    #[inline]
    fn index_mut(&mut self, id: PredId) -> &mut Predicate {
        &mut self.predicates[id.index()]
    }
}

impl Program {
    /// The memory that counts towards the limit: clauses, code, records, and whatever has been charged.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Counts memory that outlasts a query, until it is refunded.
    #[inline]
    pub fn charge(&mut self, bytes: usize) {
        self.bytes += bytes;
    }

    #[inline]
    pub fn refund(&mut self, bytes: usize) {
        self.bytes -= bytes;
    }

    pub fn module(&self, name: Atom) -> Option<&Module> {
        self.modules.get(&name)
    }

    /// The module, made if it is new.
    pub fn module_mut(&mut self, name: Atom) -> &mut Module {
        self.modules.entry(name).or_insert_with(|| {
            self.bytes += 2 * size_of::<Module>();
            let parent = match name {
                Atom::SYSTEM => None,
                Atom::USER => Some(Atom::SYSTEM),
                _ => Some(Atom::USER),
            };
            Module {
                parent,
                exports: Vec::new(),
                file: None,
                is_library: false,
                predicates: Vec::new(),
            }
        })
    }

    /// The names of all modules, in a repeatable order.
    pub fn module_names(&self) -> Vec<Atom> {
        let mut names: Vec<Atom> = self.modules.keys().copied().collect();
        names.sort_by_key(|name| name.index());
        names
    }

    /// The module and those it inherits from, nearest first.
    pub fn lineage(&self, module: Atom) -> impl Iterator<Item = Atom> {
        std::iter::successors(Some(module), |&name| {
            self.module(name)
                .map_or(Some(Atom::USER), |module| module.parent)
        })
    }

    /// Refuses, and returns false, if the module would come to inherit from itself.
    pub fn set_parent(&mut self, module: Atom, parent: Atom) -> bool {
        if self.lineage(parent).any(|ancestor| ancestor == module) {
            return false;
        }
        self.module_mut(module).parent = Some(parent);
        for id in self.module_mut(module).predicates.clone() {
            self.unlink_users(id);
        }
        true
    }

    /// Every record, oldest first.
    pub fn ids(&self) -> impl Iterator<Item = PredId> + use<> {
        (0..self.predicates.len() as u32).map(PredId)
    }

    /// The record, if there is one of that number.
    #[cfg(feature = "foreign")]
    #[inline]
    pub fn get(&self, id: PredId) -> Option<&Predicate> {
        self.predicates.get(id.index())
    }

    #[inline]
    pub fn find(&self, module: Atom, functor: Functor) -> Option<PredId> {
        self.by_name.get(&(module, functor)).copied()
    }

    /// The module's own record of a predicate, made if it is new.
    #[inline]
    pub fn record(&mut self, module: Atom, functor: Functor) -> PredId {
        self.find(module, functor)
            .unwrap_or_else(|| self.add_record(module, functor))
    }

    #[cold]
    fn add_record(&mut self, module: Atom, functor: Functor) -> PredId {
        let id = PredId(self.predicates.len() as u32);
        self.predicates.push(Predicate::new(id, module, functor));
        self.by_name.insert((module, functor), id);
        self.module_mut(module).predicates.push(id);
        self.bytes += 2 * size_of::<Predicate>() + size_of::<Link>();
        id
    }

    /// The record that defines the predicate for `module`, without loading any library.
    #[inline]
    pub fn definition_of(&self, module: Atom, functor: Functor) -> Option<PredId> {
        let own = self.find(module, functor);
        (own.filter(|&id| self[id].clauses().is_some()))
            .or_else(|| self.search_for_definition(module, functor))
    }

    #[inline(never)]
    fn search_for_definition(&self, module: Atom, functor: Functor) -> Option<PredId> {
        let defines = |&id: &PredId| !matches!(self[id].definition, Definition::Undefined);
        let nearest = self
            .lineage(module)
            .filter_map(|module| self.find(module, functor))
            .find(defines)?;
        Some(self.origin(nearest)).filter(defines)
    }

    /// Whether a record leads to the built-in of its name, loaded or not. If so, its link gets the
    /// built-in stamp, which a redefinition clears.
    pub fn confirm_built_in(&mut self, id: PredId) -> bool {
        let definition = self.definition_of(self[id].module, self[id].functor);
        let is_built_in = definition.is_none_or(|id| self[id].module == Atom::SYSTEM);
        if is_built_in {
            self.note_user(id);
            self[id].link.stamp.set(BUILT_IN_STAMP);
        }
        is_built_in
    }

    /// The program's own modules that have clauses for a predicate, in no order.
    pub fn definers(&self, functor: Functor) -> Vec<Atom> {
        let own = self.modules.iter().filter(|(_, module)| !module.is_library);
        let defines = |&name: &Atom| {
            (self.find(name, functor)).is_some_and(|id| self[id].clauses().is_some())
        };
        own.map(|(&name, _)| name).filter(defines).collect()
    }

    /// The record and those that it is imported from, in turn.
    fn imports(&self, id: PredId) -> impl Iterator<Item = PredId> {
        std::iter::successors(Some(id), |&id| match self[id].definition {
            Definition::Import(from) => Some(from),
            _ => None,
        })
    }

    /// The record that an import leads to, or the record itself.
    pub fn origin(&self, id: PredId) -> PredId {
        self.imports(id).last().unwrap_or(id)
    }

    /// Makes a record stand for another, unless the imports would form a cycle.
    pub fn import(&mut self, id: PredId, from: PredId) {
        if self.imports(from).all(|step| step != id) {
            self.set_definition(id, Definition::Import(from));
        }
    }

    /// Gives a record a definition by clauses, unless it has one.
    pub fn define(&mut self, id: PredId) {
        if self[id].clauses().is_none() {
            self.set_definition(id, Definition::Clauses(Box::default()));
        }
    }

    /// Replaces a definition. Erase its clauses first, if it has any: cursors may still need them.
    pub fn set_definition(&mut self, id: PredId, definition: Definition) {
        self.discard_selection(id);
        let former = std::mem::replace(&mut self[id].definition, definition);
        if let Definition::Clauses(clauses) = former {
            self[id].dormant = Some(clauses);
        } else if self[id].clauses().is_some()
            && let Some(clauses) = self[id].dormant.take()
        {
            self[id].definition = Definition::Clauses(clauses);
        }
        self.unlink_users(id);
    }

    /// Registers `user` with every record that its resolution passed, so that a change to any of them resets its link.
    pub fn note_user(&mut self, user: PredId) {
        let functor = self[user].functor;
        for module in self.lineage(self[user].module).collect::<Vec<_>>() {
            let id = self.record(module, functor);
            for step in self.imports(id).collect::<Vec<_>>() {
                if !self[step].users.contains(&user) {
                    self[step].users.push(user);
                }
            }
            if !matches!(self[id].definition, Definition::Undefined) {
                break;
            }
        }
    }

    /// Sends every call that reaches this record through `Resolve` again.
    pub fn unlink_users(&mut self, id: PredId) {
        for at in 0..self[id].users.len() {
            let user = self[id].users[at];
            let was_built_in = self[user].link.stamp.get() == BUILT_IN_STAMP;
            self.note_change(user);
            self[user].link.reset();
            // Loading or compiling the built-in itself must not undo its in-line uses.
            if was_built_in {
                self.confirm_built_in(user);
            }
        }
    }

    #[inline]
    fn note_change(&mut self, id: PredId) {
        if self[id].link.is_watched.replace(false) {
            self.watched_changes.push(id);
        }
    }

    /// Goes back to selecting with a cursor, because the clauses are changing.
    pub fn discard_selection(&mut self, id: PredId) {
        self.note_change(id);
        let Some(selection) = self[id].clauses_mut().and_then(Clauses::take_selection) else {
            return;
        };
        self.bytes -= selection.bytes;
        selection
            .chains
            .into_iter()
            .for_each(|chain| self.retire(Retired::Chain(chain)));
        let link = &self[id].link;
        link.body.set(&link.select);
        self.unlink_users(id);
    }
}
