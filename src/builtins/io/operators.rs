//! Operators and character conversions (ISO 8.14.3 to 8.14.6).
//!
//! As in SWI-Prolog, these built-ins and those that read and write use the operators of
//! the module being loaded, or else of `user`, whichever module calls them.

use crate::arguments::only_character;
use crate::load::source_module;
use crate::machine::{Builtin, Machine, Outcome};
use crate::syntax::{Fixity, MAX_PRIORITY, Operator, Specifier};
use crate::term::{Atom, Cell, Throw};
use std::collections::BTreeSet;

pub const BUILTINS: &[Builtin] = builtins![
    "op" => op,
    "current_op" => current_op,
    "char_conversion" => char_conversion,
    "current_char_conversion" => current_char_conversion,
];

/// ISO's lowest priority for `|` as an operator. Below it, `[A|B]` would be ambiguous.
const LOWEST_BAR_PRIORITY: u16 = 1001;

impl Machine {
    /// `op/3`, in `module` unless the names are qualified. On an error nothing changes.
    fn declare_operators(
        &mut self,
        module: Atom,
        [priority, specifier, names]: [Cell; 3],
    ) -> Result<(), Throw> {
        let (module, names) = self.heap.strip_module(module, names);
        let is_one_name = names.as_atom().is_some() && (names != Cell::NIL || self.flags.iso);
        let (items, tail) = if is_one_name {
            (vec![names], Cell::NIL)
        } else {
            self.heap.list_prefix(names)
        };
        if [priority, specifier, tail]
            .iter()
            .chain(&items)
            .any(|&term| self.heap.deref(term).is_var())
        {
            return Err(Throw::instantiation());
        }
        self.need_integer(priority)?;
        self.need_atom(specifier)?;
        if tail != Cell::NIL {
            return Err(Throw::type_error("list", names));
        }
        let qualified = |item| {
            let (module, name) = self.heap.strip_module(module, item);
            Ok((module, self.need_atom(name)?))
        };
        let names = items
            .into_iter()
            .map(qualified)
            .collect::<Result<Vec<_>, Throw>>()?;
        let operator = Operator {
            priority: need_priority(self, priority)?,
            specifier: need_specifier(self, specifier)?,
        };
        for &(module, name) in &names {
            check_permission(self, module, name, operator)?;
        }
        for (module, name) in names {
            self.operators.define(module, name, operator);
        }
        Ok(())
    }
}

fn need_priority(m: &Machine, term: Cell) -> Result<u16, Throw> {
    let priority = m
        .heap
        .deref(term)
        .as_small()
        .and_then(|value| u16::try_from(value).ok());
    priority
        .filter(|&priority| priority <= MAX_PRIORITY)
        .ok_or_else(|| Throw::domain("operator_priority", term))
}

fn need_specifier(m: &Machine, term: Cell) -> Result<Specifier, Throw> {
    let name = m.heap.deref(term).as_atom();
    name.and_then(|name| Specifier::from_name(m.atoms.text(name)))
        .ok_or_else(|| Throw::domain("operator_specifier", term))
}

fn check_permission(
    m: &Machine,
    module: Atom,
    name: Atom,
    operator: Operator,
) -> Result<(), Throw> {
    let (fixity, removes) = (operator.specifier.fixity(), operator.priority == 0);
    let is_also = |other| m.operators.get(m.scope(module), name, other).is_some();
    let refused = match (name, fixity) {
        (Atom::COMMA, _) => return Err(Throw::permission("modify", "operator", name)),
        (Atom::BAR, Fixity::Infix) => !removes && operator.priority < LOWEST_BAR_PRIORITY,
        (Atom::BAR | Atom::NIL | Atom::CURLY, _) => true,
        _ if removes || !m.flags.iso => false,
        (_, Fixity::Infix) => is_also(Fixity::Postfix),
        (_, Fixity::Postfix) => is_also(Fixity::Infix),
        (_, Fixity::Prefix) => false,
    };
    if refused {
        Err(Throw::permission("create", "operator", name))
    } else {
        Ok(())
    }
}

/// `op(+Priority, +Specifier, :Names) is det` (ISO 8.14.3)
fn op(m: &mut Machine, args: [Cell; 3]) -> Outcome {
    let module = source_module(m);
    m.declare_operators(module, args).map(|()| true)
}

/// `current_op(?Priority, ?Specifier, :Name) is nondet` (ISO 8.14.4)
fn current_op(m: &mut Machine, [priority, specifier, name]: [Cell; 3]) -> Outcome {
    let module = source_module(m);
    let (module, name) = m.heap.strip_module(module, name);
    if !priority.is_var() {
        need_priority(m, priority)?;
    }
    if !specifier.is_var() {
        need_specifier(m, specifier)?;
    }
    let scope = m.scope(module);
    let operators = if name.is_var() {
        m.operators.visible(scope)
    } else {
        let name = m.need_atom(name)?;
        let fixities = [Fixity::Prefix, Fixity::Infix, Fixity::Postfix].into_iter();
        fixities
            .filter_map(|fixity| Some((name, m.operators.get(scope, name, fixity)?)))
            .collect()
    };
    let answer = |(name, operator): (Atom, Operator)| {
        let fields = [
            Cell::small(operator.priority.into()),
            m.atom(operator.specifier.name()),
            name.into(),
        ];
        m.heap.list(fields)
    };
    let answers: Vec<Cell> = operators.into_iter().map(answer).collect();
    let pattern = m.heap.list([priority, specifier, name]);
    m.unify_each(pattern, answers)
}

fn character(m: &Machine, term: Cell) -> Option<char> {
    only_character(m.atoms.text(term.as_atom()?))
}

/// `char_conversion(+From, +To) is det` (ISO 8.14.5)
fn char_conversion(m: &mut Machine, [from, to]: [Cell; 2]) -> Outcome {
    if from.is_var() || to.is_var() {
        return Err(Throw::instantiation());
    }
    let (from, to) = character(m, from)
        .zip(character(m, to))
        .ok_or_else(|| Throw::representation("character"))?;
    if from == to {
        m.operators.conversions.remove(&from);
    } else {
        m.operators.conversions.insert(from, to);
    }
    Ok(true)
}

/// `current_char_conversion(?From, ?To) is nondet` (ISO 8.14.6)
///
/// Of the characters that convert to themselves, only the first 256 are enumerated.
fn current_char_conversion(m: &mut Machine, [from, to]: [Cell; 2]) -> Outcome {
    let given = |term: Cell| match character(m, term) {
        None if !term.is_var() => Err(Throw::type_error("character", term)),
        found => Ok(found),
    };
    let converted = m.operators.conversions.keys().copied();
    let sources: BTreeSet<char> = match (given(from)?, given(to)?) {
        (Some(from), _) => [from].into(),
        (None, Some(to)) => converted.chain([to]).collect(),
        (None, None) => converted.chain('\0'..='\u{ff}').collect(),
    };
    let answer = |source: char| {
        let target = m
            .operators
            .conversions
            .get(&source)
            .copied()
            .unwrap_or(source);
        let [source, target] = [source, target].map(|c| m.atoms.intern_char(c).into());
        m.heap.cons(source, target)
    };
    let answers: Vec<Cell> = sources.into_iter().map(answer).collect();
    let pattern = m.heap.cons(from, to);
    m.unify_each(pattern, answers)
}
