//! Step 4, defining: which file a predicate belongs to, and removing what a file defined.

use super::hooks;
use super::report::{self, explained};
use super::state::{Place, Style};
use crate::machine::{ClauseParts, Machine};
use crate::observe::sources;
use crate::program::{Definition, PredId};
use crate::term::{Atom, Functor, Throw};
use hashbrown::HashMap;

/// The predicates that one load has given clauses.
pub struct Definitions {
    source: Atom,
    is_library: bool,
    /// The predicates begun so far, each with whether the warning about discontiguous clauses has
    /// been given.
    begun: HashMap<PredId, bool>,
    last: Option<(Atom, Functor, PredId)>,
}

impl Definitions {
    pub fn new(source: Atom, is_library: bool) -> Definitions {
        Definitions {
            source,
            is_library,
            begun: HashMap::new(),
            last: None,
        }
    }

    /// The record to which a clause is to be added.
    ///
    /// # Errors
    /// The predicate is not the program's to define.
    pub fn target(
        &mut self,
        m: &mut Machine,
        parts: &ClauseParts,
        place: Place,
        style: Style,
    ) -> Result<PredId, Throw> {
        if let Some((module, functor, id)) = self.last
            && (module, functor) == (parts.module, parts.functor)
        {
            return Ok(id);
        }
        let own = m.program.record(parts.module, parts.functor);
        let id = Some(m.program.origin(own))
            .filter(|&origin| m.program[origin].is_multifile)
            .unwrap_or(own);
        let predicate = &m.program[id];
        let may_be_apart =
            predicate.is_discontiguous || predicate.is_multifile || predicate.is_dynamic;
        match self.begun.get_mut(&id) {
            None => {
                self.begin(m, id, place)?;
                self.begun.insert(id, false);
            }
            Some(warned) if !*warned && !may_be_apart && style.discontiguous => {
                *warned = true;
                let name = report::predicate(m, id);
                let message =
                    format!("the clauses of {name} are not together; declare it discontiguous");
                report::warning_at(m, Some(place), message);
            }
            Some(_) => {}
        }
        self.last = Some((parts.module, parts.functor, id));
        Ok(id)
    }

    /// Prepares for the first clause that this load gives a predicate: checks that it may be
    /// defined, and erases the clauses of the file that defined it before.
    fn begin(&self, m: &mut Machine, id: PredId, place: Place) -> Result<(), Throw> {
        if !self.is_library {
            check_definable(m, id)?;
            override_import(m, id, Some(place))?;
        } else if matches!(m.program[id].definition, Definition::Native(_)) {
            return Err(m.static_procedure(id));
        }
        hooks::declare(m, id);
        m.loader().file(self.source).predicates.insert(id);
        if m.program[id].is_multifile {
            return Ok(());
        }
        if let Some(former) = m.loader().owners.insert(id, self.source)
            && erase_clauses_of(m, id, former)
            && former != self.source
        {
            let (name, file) = (report::predicate(m, id), m.atoms.text(former));
            let message = format!("redefining {name}, which was defined in {file}");
            report::warning_at(m, Some(place), message);
        }
        Ok(())
    }
}

/// Refuses to define an ISO built-in in any module, or another of the engine's predicates in the
/// module that defines it.
pub fn check_definable(m: &mut Machine, id: PredId) -> Result<(), Throw> {
    let loader = m.loader();
    let is_programs = (loader.owners.get(&id))
        .and_then(|owner| loader.files.get(owner))
        .is_some_and(|file| !file.is_library);
    if m.is_iso_builtin(m.program[id].functor) || m.is_built_in(id) && !is_programs {
        return Err(m.static_procedure(id));
    }
    Ok(())
}

/// Lets a module's own definition replace an import. It is an error if the module imported that
/// predicate by name.
pub fn override_import(m: &mut Machine, id: PredId, place: Option<Place>) -> Result<(), Throw> {
    let origin = m.program.origin(id);
    if origin == id {
        return Ok(());
    }
    let from = m.program[origin].module;
    let from_name = m.atoms.text(from).to_owned();
    if m.loader().named_imports.contains(&id) {
        let error = Throw::permission("define", "procedure", m.indicator_of(id));
        return Err(explained(error, format!("it is imported from {from_name}")));
    }
    if !is_library(m, from) && m.program[origin].clauses().is_some() {
        let name = report::predicate(m, id);
        let message = format!("the definition of {name} overrides the import from {from_name}");
        report::warning_at(m, place, message);
    }
    m.program.set_definition(id, Definition::Undefined);
    Ok(())
}

pub fn is_library(m: &Machine, module: Atom) -> bool {
    m.program
        .module(module)
        .is_some_and(|module| module.is_library)
}

/// Erases the clauses that came from a source, and tells whether there were any.
fn erase_clauses_of(m: &mut Machine, id: PredId, source: Atom) -> bool {
    let mut files = vec![source];
    if let Some(file) = m.loader().files.get(&source) {
        files.extend(file.includes.iter().map(|(name, _)| name));
    }
    let clauses = m.program[id].clauses().into_iter();
    let doomed: Vec<_> = (clauses.flat_map(|clauses| clauses.iter()))
        .filter(|clause| files.contains(&clause.origin().file))
        .cloned()
        .collect();
    doomed.iter().for_each(|clause| m.erase_clause(clause));
    !doomed.is_empty()
}

/// Takes away what a source defined, except in the `spared` modules. Asserted clauses stay.
pub fn unload(m: &mut Machine, source: Atom, spared: &[Atom]) {
    // Any table may have been computed from these clauses.
    if !m.loader().file(source).predicates.is_empty() {
        m.abolish_tables(|_| true);
    }
    for id in m.loader().file(source).predicates.clone() {
        let predicate = &m.program[id];
        if spared.contains(&predicate.module) && !predicate.is_multifile {
            continue;
        }
        erase_clauses_of(m, id, source);
        let loader = m.loader();
        if loader.owners.get(&id) == Some(&source) {
            loader.owners.remove(&id);
        }
        loader.file(source).predicates.remove(&id);
        let made_dynamic = loader.file(source).made_dynamic.remove(&id);
        let predicate = &m.program[id];
        let is_empty = predicate
            .clauses()
            .is_some_and(|clauses| clauses.len() == 0);
        if is_empty && !predicate.is_multifile && (made_dynamic || !predicate.is_dynamic) {
            m.undefine(id);
        }
    }
    if spared.is_empty() {
        let included = std::mem::take(&mut m.loader().file(source).includes);
        for file in included.iter().map(|it| it.0).chain([source]) {
            sources::forget_rules(m, file);
        }
    }
    if let Some(module) = m.loader().file(source).module.take() {
        release_module(m, module);
    }
}

/// Forgets a module's header, and its imports from the program's other modules. Imports from
/// libraries stay: any definition can replace them, and they may be attribute hooks that a library
/// of the same name relies on.
fn release_module(m: &mut Machine, name: Atom) {
    m.loader().exported_operators.remove(&name);
    let module = m.program.module_mut(name);
    module.file = None;
    module.exports.clear();
    if std::mem::take(&mut module.is_library) {
        set_parent(m, name, Atom::USER);
    }
    for id in m.program.module_mut(name).predicates.clone() {
        let origin = m.program.origin(id);
        if origin != id && !is_library(m, m.program[origin].module) {
            m.loader().named_imports.remove(&id);
            m.program.set_definition(id, Definition::Undefined);
        }
    }
}

/// Makes a module inherit predicates and operators from another. False if that would be a cycle.
pub fn set_parent(m: &mut Machine, module: Atom, parent: Atom) -> bool {
    let is_set = m.program.set_parent(module, parent);
    if is_set {
        m.operators.set_parent(module, parent);
    }
    is_set
}
