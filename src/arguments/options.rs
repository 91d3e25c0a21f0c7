//! The option lists of `read_term/3` and `write_term/3`, with each dialect's errors.

use crate::machine::Machine;
use crate::term::{Atom, Cell, Throw};

/// One `name(Value)` of an option list.
#[derive(Clone, Copy)]
pub struct TermOption {
    pub name: Atom,
    pub value: Cell,
    whole: Cell,
    /// `read_option` or `write_option`.
    domain: &'static str,
}

impl TermOption {
    /// Checks the list's form. Where streams are lax, `name = Value` is an option too.
    pub fn list(m: &Machine, list: Cell, domain: &'static str) -> Result<Vec<TermOption>, Throw> {
        if m.heap.list_prefix(list).0.iter().any(|item| item.is_var()) {
            return Err(Throw::instantiation());
        }
        let option = |whole| {
            let (name, value) = match (m.heap.compound(whole), m.heap.matches(whole, Atom::EQUALS))
            {
                (Some((functor, &[value])), _) => (Some(functor.name()), m.heap.deref(value)),
                (_, Some([name, value])) if m.has_lax_streams() => (name.as_atom(), value),
                _ => (None, whole),
            };
            let name = name.ok_or_else(|| Throw::domain(domain, whole))?;
            Ok(TermOption {
                name,
                value,
                whole,
                domain,
            })
        };
        m.heap.need_list(list)?.into_iter().map(option).collect()
    }

    pub fn invalid(self) -> Throw {
        Throw::domain(self.domain, self.whole)
    }

    /// SWI-Prolog passes over an option that it does not know; the others refuse it.
    pub fn unknown(self, m: &Machine) -> Result<(), Throw> {
        if m.has_lax_streams() {
            Ok(())
        } else {
            Err(self.invalid())
        }
    }

    /// A value of the wrong type is a type error to SWI-Prolog, and a bad option to ISO.
    fn typed<T>(self, m: &Machine, value: Result<T, Throw>) -> Result<T, Throw> {
        value.map_err(|error| {
            if self.value.is_var() || m.has_lax_streams() {
                error
            } else {
                self.invalid()
            }
        })
    }

    pub fn boolean(self, m: &Machine) -> Result<bool, Throw> {
        self.typed(m, m.need_bool(self.value))
    }

    pub fn natural(self, m: &Machine) -> Result<usize, Throw> {
        self.typed(m, m.need_natural(self.value))
    }

    pub fn atom(self, m: &Machine) -> Result<Atom, Throw> {
        self.typed(m, m.need_atom(self.value))
    }

    /// The meaning of the value, which must be one of some names.
    pub fn choice<T: Copy>(self, m: &Machine, choices: &[(&str, T)]) -> Result<T, Throw> {
        let name = m.atoms.text(self.atom(m)?);
        let chosen = choices.iter().find(|choice| choice.0 == name);
        chosen.map(|choice| choice.1).ok_or_else(|| self.invalid())
    }
}
