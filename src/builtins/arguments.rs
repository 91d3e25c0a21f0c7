//! Checks of arguments that many built-ins share, with ISO's errors, and answers from a list.

use crate::compile::MAX_PREDICATE_ARITY;
use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell, Functor, Number, Throw, View};

impl Machine {
    pub fn need_atom(&self, term: Cell) -> Result<Atom, Throw> {
        let term = self.heap.deref(term);
        term.as_atom().ok_or_else(|| Throw::expected("atom", term))
    }

    /// The name of an atom.
    pub fn need_name(&self, term: Cell) -> Result<&str, Throw> {
        Ok(self.atoms.text(self.need_atom(term)?))
    }

    /// Any integer; one beyond 64 bits gives the nearest `i64`.
    #[inline]
    pub fn need_integer(&self, term: Cell) -> Result<i64, Throw> {
        term.as_small()
            .map_or_else(|| self.need_any_integer(term), Ok)
    }

    fn need_any_integer(&self, term: Cell) -> Result<i64, Throw> {
        match self.heap.view(term) {
            View::Small(value) => Ok(value),
            View::Big(big) => Ok(match Number::from(big.to_bigint()) {
                Number::Int(value) => value,
                _ if big.negative => i64::MIN,
                _ => i64::MAX,
            }),
            _ => Err(Throw::expected("integer", self.heap.deref(term))),
        }
    }

    /// As [`need_integer`](Self::need_integer), and `domain_error(not_less_than_zero, Term)`.
    pub fn need_natural(&self, term: Cell) -> Result<usize, Throw> {
        usize::try_from(self.need_integer(term)?)
            .map_err(|_| Throw::domain("not_less_than_zero", term))
    }

    /// `None` for an unbound variable.
    pub fn need_var_or_natural(&self, term: Cell) -> Result<Option<usize>, Throw> {
        if self.heap.deref(term).is_var() {
            Ok(None)
        } else {
            self.need_natural(term).map(Some)
        }
    }

    pub fn need_bool(&self, term: Cell) -> Result<bool, Throw> {
        match self.heap.deref(term) {
            Cell::TRUE => Ok(true),
            Cell::FALSE => Ok(false),
            other => Err(Throw::expected("bool", other)),
        }
    }

    /// `Name/Arity` or `Name//Arity`, either of which may be qualified, as may the name.
    pub fn need_indicator(&self, module: Atom, term: Cell) -> Result<(Atom, Functor), Throw> {
        let (module, term) = self.heap.strip_module(module, term);
        let with_extra =
            |(slash, extra)| self.heap.matches(term, slash).map(|parts| (parts, extra));
        let Some(([name, arity], extra)) = [(Atom::SLASH, 0), (Atom::DOUBLE_SLASH, 2)]
            .into_iter()
            .find_map(with_extra)
        else {
            return Err(Throw::expected("predicate_indicator", term));
        };
        let (module, name) = self.heap.strip_module(module, name);
        if name.is_var() || arity.is_var() {
            return Err(Throw::instantiation());
        }
        let (name, arity) = (
            self.need_atom(name)?,
            self.need_natural(arity)?.saturating_add(extra),
        );
        if arity > MAX_PREDICATE_ARITY {
            return Err(Throw::representation(if self.flags.iso {
                "max_arity"
            } else {
                "max_procedure_arity"
            }));
        }
        Ok((module, Functor::new(name, arity)))
    }

    /// Ends a built-in by unifying `pattern` with each of `answers` in turn.
    pub fn unify_each(
        &mut self,
        pattern: Cell,
        answers: impl IntoIterator<Item = Cell>,
    ) -> Outcome {
        let answers = self.heap.list(answers);
        next_answer(self, [pattern, answers])
    }
}

/// Looks ahead, so that the last answer that unifies leaves no choice point.
fn next_answer(m: &mut Machine, [pattern, answers]: [Cell; 2]) -> Outcome {
    let mut from_first_match = |mut list| loop {
        let (answer, rest) = m.heap.uncons(list)?;
        if m.heap.can_unify(pattern, answer) {
            return Some((list, answer, rest));
        }
        list = rest;
    };
    let Some((_, answer, rest)) = from_first_match(answers) else {
        return Ok(false);
    };
    if let Some((later, ..)) = from_first_match(rest) {
        m.push_retry(native!(next_answer), &[pattern, later]);
    }
    Ok(m.unify(pattern, answer))
}
