//! Finding the calls of undefined predicates in a loaded program, without running it.

use super::define::is_library;
use super::state::Place;
use crate::compile::{GoalAddress, MAX_PREDICATE_ARITY};
use crate::machine::Machine;
use crate::messages::{self, Diagnostic};
use crate::observe::sources::{Location, locate_in};
use crate::program::{Origin, PredId};
use crate::term::{AddressSet, Atom, Cell, Functor, Heap, Stored, Terms, Throw};
use hashbrown::HashSet;

/// The modes of a meta-predicate's arguments, as a term on the heap.
pub type MetaHead = fn(&mut Machine, PredId) -> Option<Cell>;

/// How an argument is called.
#[derive(Clone, Copy)]
enum Role {
    /// With this many more arguments.
    Closure(usize),
    /// As the goal of `bagof/3`, after any `Variable^`.
    Quantified,
    GrammarBody,
}

/// A call in the term that is being searched: the address of the cell that holds it, its module and its role.
type Call = (usize, Atom, Role);

struct Undefined {
    module: Atom,
    functor: Functor,
    location: Location,
}

struct Search {
    meta_head: MetaHead,
    /// The predicates that the program creates by asserting to them.
    asserted: HashSet<(Atom, Functor)>,
}

/// Reports each call of an undefined predicate as an error, and returns their number.
pub fn report_undefined(m: &mut Machine, meta_head: MetaHead) -> Result<usize, Throw> {
    let mut goals = m.loader().held.take().unwrap_or_default();
    goals.extend(m.loader().main.take());
    let asserted = HashSet::new();
    let (mut search, mut found) = (
        Search {
            meta_head,
            asserted,
        },
        Vec::new(),
    );
    for id in m.program.ids() {
        let module = m.program[id].module;
        let clauses = m.program[id].clauses().filter(|_| !is_library(m, module));
        let rules = clauses
            .into_iter()
            .flat_map(|all| all.iter())
            .filter(|it| it.is_rule());
        for clause in rules
            .filter(|it| it.origin() != Origin::ASSERTED)
            .cloned()
            .collect::<Vec<_>>()
        {
            m.poll()?;
            let body = Heap::arg_address(clause.source.root(), 1);
            for (module, functor, goal) in search.undefined_in(m, &clause.source, body, module)? {
                let location = locate_in(m, &clause, &clause.source, goal);
                found.extend(location.map(|location| Undefined {
                    module,
                    functor,
                    location,
                }));
            }
        }
    }
    for deferred in goals {
        let Some(Place { file, line }) = deferred.place else {
            continue;
        };
        for (module, functor, _) in search.undefined_in(m, &deferred.goal, 0, deferred.module)? {
            let (file, spot) = (m.atoms.text(file).to_owned(), None);
            let location = Location { file, line, spot };
            found.push(Undefined {
                module,
                functor,
                location,
            });
        }
    }
    let is_asserted = |m: &Machine, call: &Undefined| {
        (m.program.lineage(call.module))
            .any(|module| search.asserted.contains(&(module, call.functor)))
    };
    found.retain(|call| !is_asserted(m, call));
    found.sort_by(|one, other| one.location.cmp(&other.location));
    found.iter().for_each(|call| report(m, call));
    Ok(found.len())
}

fn report(m: &mut Machine, call: &Undefined) {
    let Location { file, line, spot } = &call.location;
    let sentence = messages::unknown_procedure(m, call.module, call.functor);
    let mut diagnostic = Diagnostic::error(sentence).at(file, *line);
    if let Some(spot) = spot {
        diagnostic.column = Some(spot.column);
        diagnostic.message += &format!("\n{}", messages::pointing_at(spot, "    "));
    }
    m.report(diagnostic);
}

impl Search {
    /// Searches the body that the cell at an address holds, and the goals that it passes to meta-predicates.
    fn undefined_in(
        &mut self,
        m: &mut Machine,
        terms: &Stored,
        body: usize,
        module: Atom,
    ) -> Result<Vec<(Atom, Functor, GoalAddress)>, Throw> {
        let (mut found, mut seen) = (Vec::new(), AddressSet::default());
        let mut work: Vec<Call> = vec![(body, module, Role::Closure(0))];
        while let Some((address, module, role)) = work.pop() {
            let term = terms.deref(terms.cell(address));
            let Some((written, args)) = terms.callable(term).filter(|_| seen.insert(address))
            else {
                continue;
            };
            let arg = |index| Heap::arg_address(term, index);
            let extra = match (role, m.atoms.text(written.name()), args) {
                (_, ":", &[inner, _]) => {
                    work.extend(
                        terms
                            .deref(inner)
                            .as_atom()
                            .map(|inner| (arg(1), inner, role)),
                    );
                    continue;
                }
                (Role::Quantified, "^", [_, _]) => {
                    work.push((arg(1), module, role));
                    continue;
                }
                (Role::GrammarBody, "," | ";" | "|" | "->" | "*->", [_, _])
                | (Role::GrammarBody, "\\+", [_]) => {
                    work.extend((0..args.len()).map(|index| (arg(index), module, role)));
                    continue;
                }
                (Role::GrammarBody, "{}", [_]) => {
                    work.push((arg(0), module, Role::Closure(0)));
                    continue;
                }
                (Role::GrammarBody, _, _) if is_terminals(written) => continue,
                (Role::GrammarBody, _, _) => 2,
                (Role::Quantified, _, _) => 0,
                (Role::Closure(extra), _, _) => extra,
            };
            let functor = Functor::new(
                written.name(),
                (args.len() + extra).min(MAX_PREDICATE_ARITY),
            );
            let Some(id) = m.definition_of(module, functor)? else {
                found.push((module, functor, GoalAddress::of(terms, term, address)));
                continue;
            };
            let is_engines = is_library(m, m.program[id].module);
            match (m.atoms.text(functor.name()), args) {
                ("assert" | "asserta" | "assertz" | "retractall", &[clause, ..]) if is_engines => {
                    self.asserted.extend(predicate_of(terms, module, clause));
                }
                (">>", &[parameters, _, ..]) if is_engines => {
                    let unbound =
                        (functor.arity() - 2).checked_sub(parameter_count(terms, parameters));
                    work.push((arg(1), module, Role::Closure(unbound.unwrap_or(0))));
                }
                _ => {
                    let roles = self.roles(m, id).into_iter();
                    let passed = roles.filter(|&(index, _)| index < args.len());
                    work.extend(passed.map(|(index, role)| (arg(index), module, role)));
                }
            }
        }
        Ok(found)
    }

    /// The arguments that a predicate calls, by index.
    fn roles(&self, m: &mut Machine, id: PredId) -> Vec<(usize, Role)> {
        let top = m.heap.top();
        let head = (self.meta_head)(m, id);
        let modes = head
            .and_then(|head| m.heap.compound(head))
            .map_or(&[][..], |it| it.1);
        let role = |mode: Cell| match mode.as_atom().map(|name| m.atoms.text(name)) {
            Some("^") => Some(Role::Quantified),
            Some("//") => Some(Role::GrammarBody),
            _ => Some(Role::Closure(mode.as_small()?.try_into().ok()?)),
        };
        let roles = modes.iter().enumerate();
        let roles = roles.filter_map(|(index, &mode)| Some((index, role(m.heap.deref(mode))?)));
        let roles = roles.collect();
        m.heap.abandon(top);
        roles
    }
}

/// Whether a part of a grammar body calls nothing.
fn is_terminals(functor: Functor) -> bool {
    functor == Functor::LIST
        || functor.arity() == 0 && [Atom::NIL, Atom::CUT, Atom::CURLY].contains(&functor.name())
}

fn predicate_of(terms: &Terms, module: Atom, clause: Cell) -> Option<(Atom, Functor)> {
    let (module, clause) = terms.strip_module(module, clause);
    let head = terms
        .matches(clause, Atom::NECK)
        .map_or(clause, |[head, _]| head);
    let (module, head) = terms.strip_module(module, head);
    Some((module, terms.callable(head)?.0))
}

/// Of a lambda, whose parameters are `List` or `Free/List`.
fn parameter_count(terms: &Terms, parameters: Cell) -> usize {
    let list = terms
        .matches(parameters, Atom::SLASH)
        .map_or(parameters, |[_, list]| list);
    terms.list_prefix(list).0.len()
}
