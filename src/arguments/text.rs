//! Text in its four forms (atom, string, codes, characters): reading it from terms, and making it.
//!
//! `[]` is both an atom and the empty list. It is the atom wherever an atom is the natural argument.

use crate::machine::{Machine, Outcome};
use crate::syntax::format_float;
use crate::term::{Cell, Tag, Text, Throw, View};
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextKind {
    Atom,
    String,
    Codes,
    Chars,
}

impl TextKind {
    /// In order, so that a kind can wait in a choice point as its index.
    pub const ALL: [TextKind; 4] = [Self::Atom, Self::String, Self::Codes, Self::Chars];
}

impl Machine {
    /// The text of an atom, a string or a number.
    pub fn atomic_text(&self, term: Cell) -> Option<Cow<'_, str>> {
        Some(match self.heap.view(term) {
            View::Atom(atom) => self.atoms.text(atom).into(),
            View::String(text) => text.into(),
            View::Small(value) => value.to_string().into(),
            View::Big(big) => big.to_bigint().to_string().into(),
            View::Float(value) => format_float(value).into(),
            View::Var(_) | View::Compound(..) => return None,
        })
    }

    /// As [`atomic_text`](Self::atomic_text); `expected` names the type in the error.
    pub fn need_atomic_text(
        &self,
        term: Cell,
        expected: &'static str,
    ) -> Result<Cow<'_, str>, Throw> {
        self.atomic_text(term)
            .ok_or_else(|| Throw::expected(expected, self.heap.deref(term)))
    }

    /// The text of anything atomic, or of a list of codes or characters. `[]` is empty.
    pub fn need_text(&self, term: Cell) -> Result<Cow<'_, str>, Throw> {
        let term = self.heap.deref(term);
        if term != Cell::NIL && term.tag() != Tag::List {
            return self.need_atomic_text(term, "text");
        }
        let text = self.list_text(term, self.list_kind(term), false)?;
        text.map(Cow::Owned).ok_or_else(Throw::instantiation)
    }

    /// The text of an atom or a string, whose length and positions take constant time.
    pub fn indexed_text(&self, term: Cell) -> Option<Text<'_>> {
        match self.heap.deref(term).as_atom() {
            Some(atom) => Some(self.atoms.indexed_text(atom)),
            None => self.heap.string_text(term),
        }
    }

    /// The text where ISO wants an atom: with the `iso` flag off, anything atomic will do.
    pub fn need_atom_text(
        &self,
        term: Cell,
        expected: &'static str,
    ) -> Result<Cow<'_, str>, Throw> {
        if self.flags.iso {
            return self.need_name(term).map(Cow::Borrowed);
        }
        self.need_atomic_text(term, expected)
    }

    /// The text where ISO wants a list of one kind: with the `iso` flag off, the other kind
    /// or a string will do. `None` if the list is partial or has a variable in it.
    pub fn spelled_text(&self, list: Cell, kind: TextKind) -> Result<Option<String>, Throw> {
        match self.heap.view(list) {
            View::String(text) => Ok(Some(text.to_owned())),
            _ if self.flags.iso => self.list_text(list, kind, true),
            _ => self.list_text(list, self.list_kind(list), false),
        }
    }

    /// Whether a list is of codes or of characters, to judge by its first bound element.
    pub fn list_kind(&self, list: Cell) -> TextKind {
        let head = match self.heap.uncons(list) {
            Some((head, _)) if head.is_var() => {
                let (items, _) = self.heap.list_prefix(list);
                items.into_iter().find(|item| !item.is_var())
            }
            parts => parts.map(|(head, _)| head),
        };
        match head.and_then(Cell::as_atom) {
            Some(_) => TextKind::Chars,
            None => TextKind::Codes,
        }
    }

    fn list_text(&self, list: Cell, kind: TextKind, iso: bool) -> Result<Option<String>, Throw> {
        let (items, tail) = self.heap.list_prefix(list);
        if tail != Cell::NIL && !tail.is_var() {
            return Err(Throw::type_error("list", list));
        }
        let mut text = String::with_capacity(items.len());
        let mut complete = tail == Cell::NIL;
        for item in items {
            match kind {
                _ if item.is_var() => complete = false,
                TextKind::Chars => text.push(self.need_character(item)?),
                _ => text.push(self.need_character_code(item, iso)?),
            }
        }
        Ok(complete.then_some(text))
    }

    /// The character of a dereferenced atom of length one.
    pub fn need_character(&self, term: Cell) -> Result<char, Throw> {
        term.as_atom()
            .and_then(|atom| only_character(self.atoms.text(atom)))
            .ok_or_else(|| Throw::expected("character", term))
    }

    /// The character of a dereferenced code, with ISO's errors or SWI-Prolog's.
    pub fn need_character_code(&self, term: Cell, iso: bool) -> Result<char, Throw> {
        let code = term.as_small().and_then(|code| u32::try_from(code).ok());
        match code.and_then(char::from_u32) {
            Some(character) => Ok(character),
            None if iso => {
                self.need_integer(term)?;
                Err(Throw::representation("character_code"))
            }
            None => Err(Throw::expected("character_code", term)),
        }
    }

    /// A term for the text, within the memory limit.
    pub fn new_text(&mut self, kind: TextKind, text: &str) -> Result<Cell, Throw> {
        match kind {
            TextKind::Atom => self.new_atom(text),
            TextKind::String => self.new_string(text),
            TextKind::Codes | TextKind::Chars => {
                self.heap.check_room(2 * text.chars().count())?;
                Ok(self.heap.list(text.chars().map(|character| match kind {
                    TextKind::Chars => self.atoms.intern_char(character).into(),
                    _ => Cell::count(character as usize),
                })))
            }
        }
    }

    /// Gives a text as a result. An argument that is text already is compared as text,
    /// whatever its form.
    pub fn unify_text(&mut self, term: Cell, kind: TextKind, text: &str) -> Outcome {
        let term = self.heap.deref(term);
        if !term.is_var() {
            let given = match kind {
                TextKind::Atom => self.atomic_text(term),
                _ => None,
            };
            if let Some(given) = given.or_else(|| self.need_text(term).ok()) {
                return Ok(given == text);
            }
        }
        let result = self.new_text(kind, text)?;
        Ok(self.unify(term, result))
    }
}

pub fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.next().is_none())
}
