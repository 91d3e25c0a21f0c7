//! Parts of a text, found by position or by content. Positions count code points.

use super::char_types::lower_case;
use crate::arguments::TextKind;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Cell, Text, Throw, View};

pub const BUILTINS: &[Builtin] = builtins! {
    "sub_atom" => sub_atom,
    "sub_string" => sub_string,
    "sub_atom_icasechk" => sub_atom_icasechk,
    "string_code" => string_code,
};

/// A position in a text, in both characters and bytes.
#[derive(Clone, Copy)]
struct Place {
    chars: usize,
    bytes: usize,
}

impl Place {
    /// The place one character on, unless this is the end.
    fn next(self, text: &str) -> Option<Place> {
        Some(Place {
            chars: self.chars + 1,
            bytes: self.bytes + text[self.bytes..].chars().next()?.len_utf8(),
        })
    }
}

/// The arguments of `sub_atom/5` or `sub_string/5`, checked.
#[derive(Clone, Copy)]
struct Request {
    /// An atom or a string, as is `part` if it is bound.
    whole: Cell,
    before: Cell,
    length: Cell,
    after: Cell,
    part: Cell,
    kind: TextKind,
    /// The characters in `whole`.
    total: usize,
}

/// `sub_atom(+Atom, ?Before, ?Length, ?After, ?Part) is nondet` (ISO 8.16.3)
fn sub_atom(m: &mut Machine, args: [Cell; 5]) -> Outcome {
    if m.flags.iso {
        m.need_atom(args[0])?;
        if !args[4].is_var() {
            m.need_atom(args[4])?;
        }
    }
    sub_text(m, args, TextKind::Atom, "atom")
}

/// `sub_string(+Text, ?Before, ?Length, ?After, ?Part) is nondet`
fn sub_string(m: &mut Machine, args: [Cell; 5]) -> Outcome {
    sub_text(m, args, TextKind::String, "string")
}

fn sub_text(m: &mut Machine, args: [Cell; 5], kind: TextKind, expected: &'static str) -> Outcome {
    let [whole, before, length, after, mut part] = args;
    let whole = sliceable(m, whole, kind, expected)?;
    if !part.is_var() {
        part = sliceable(m, part, kind, expected)?;
    }
    let text = indexed(m, whole);
    let total = text.char_count();
    let request = Request {
        whole,
        before,
        length,
        after,
        part,
        kind,
        total,
    };
    let before = m.need_var_or_natural(before)?;
    let mut length = m.need_var_or_natural(length)?;
    let after = m.need_var_or_natural(after)?;
    if !part.is_var() {
        length = Some(indexed(m, part).char_count());
    }
    let known = [before, length, after].into_iter().flatten();
    let Some(spare) = total.checked_sub(known.fold(0, usize::saturating_add)) else {
        return Ok(false);
    };
    let (start, length, is_only) = match (before, length, after) {
        (Some(before), Some(length), _) => (before, length, true),
        (Some(before), None, Some(_)) => (before, spare, true),
        (None, Some(length), Some(_)) => (spare, length, true),
        (None, None, Some(_)) => (0, spare, false),
        _ => (before.unwrap_or(0), length.unwrap_or(0), false),
    };
    let window = [start, start + length].map(|chars| Place {
        chars,
        bytes: text.offset(chars),
    });
    if is_only {
        return request.answer(m, window);
    }
    let first = if part.is_var() {
        Some(window)
    } else {
        request.find(m, window[0], length)
    };
    first.map_or(Ok(false), |window| request.answer_and_leave_next(m, window))
}

impl Request {
    fn answer(self, m: &mut Machine, [start, end]: [Place; 2]) -> Outcome {
        let fits = m.unify(self.before, Cell::count(start.chars))
            && m.unify(self.length, Cell::count(end.chars - start.chars))
            && m.unify(self.after, Cell::count(self.total - end.chars));
        let text = &text_of(m, self.whole)[start.bytes..end.bytes];
        if !fits || !self.part.is_var() {
            return Ok(fits && text == text_of(m, self.part));
        }
        let text = text.to_owned();
        let part = m.new_text(self.kind, &text)?;
        Ok(m.unify(self.part, part))
    }

    /// Looks ahead, so that the last answer leaves no choice point.
    fn answer_and_leave_next(self, m: &mut Machine, window: [Place; 2]) -> Outcome {
        if let Some([start, end]) = self.next(m, window) {
            let count = Cell::count;
            let state = [
                self.whole,
                self.before,
                self.length,
                self.after,
                self.part,
                count(self.kind as usize),
                count(self.total),
                count(start.chars),
                count(start.bytes),
                count(end.chars),
                count(end.bytes),
            ];
            m.push_retry(native!(resume), &state);
        }
        self.answer(m, window)
    }

    fn next(self, m: &Machine, [start, end]: [Place; 2]) -> Option<[Place; 2]> {
        let text = text_of(m, self.whole);
        if !self.part.is_var() {
            self.find(m, start.next(text)?, end.chars - start.chars)
        } else if !self.length.is_var() {
            Some([start.next(text)?, end.next(text)?])
        } else if !self.after.is_var() {
            (start.chars < end.chars).then_some([start.next(text)?, end])
        } else if let Some(end) = end.next(text) {
            Some([start, end])
        } else {
            self.before.is_var().then_some([start.next(text)?; 2])
        }
    }

    /// The first occurrence of `part`, which has `length` characters, at or after `from`.
    fn find(self, m: &Machine, from: Place, length: usize) -> Option<[Place; 2]> {
        let (rest, part) = (&text_of(m, self.whole)[from.bytes..], text_of(m, self.part));
        let skipped = &rest[..rest.find(part)?];
        let start = Place {
            chars: from.chars + skipped.chars().count(),
            bytes: from.bytes + skipped.len(),
        };
        let end = Place {
            chars: start.chars + length,
            bytes: start.bytes + part.len(),
        };
        Some([start, end])
    }
}

fn resume(m: &mut Machine, state: [Cell; 11]) -> Outcome {
    let [whole, before, length, after, part, kind, total, places @ ..] = state;
    let (kind, total) = (TextKind::ALL[kind.address()], total.address());
    let request = Request {
        whole,
        before,
        length,
        after,
        part,
        kind,
        total,
    };
    let window = [0, 2].map(|at| Place {
        chars: places[at].address(),
        bytes: places[at + 1].address(),
    });
    request.answer_and_leave_next(m, window)
}

/// An atom or a string with the term's text. Only the string predicates take lists.
fn sliceable(
    m: &mut Machine,
    term: Cell,
    kind: TextKind,
    expected: &'static str,
) -> Result<Cell, Throw> {
    let is_list = term == Cell::NIL || m.heap.uncons(term).is_some();
    let text = match m.heap.view(term) {
        _ if is_list && kind == TextKind::String => m.need_text(term)?,
        View::Atom(_) | View::String(_) => return Ok(term),
        _ => m.need_atomic_text(term, expected)?,
    };
    let text = text.into_owned();
    m.new_string(&text)
}

fn indexed(m: &Machine, sliceable: Cell) -> Text<'_> {
    m.indexed_text(sliceable)
        .expect("`sliceable` gives an atom or a string")
}

fn text_of(m: &Machine, sliceable: Cell) -> &str {
    indexed(m, sliceable).as_str()
}

/// `string_code(+Index, +Text, -Code) is semidet`, counting from 1.
fn string_code(m: &mut Machine, [index, term, code]: [Cell; 3]) -> Outcome {
    let before = m.need_natural(index)?.wrapping_sub(1);
    let found = match m.indexed_text(term) {
        Some(text) if term != Cell::NIL => text.as_str()[text.offset(before)..].chars().next(),
        _ => m.need_text(term)?.chars().nth(before),
    };
    Ok(found.is_some_and(|found| m.unify(code, Cell::count(found as usize))))
}

/// `sub_atom_icasechk(+Haystack, ?Start, +Needle) is semidet`
///
/// Ignores the case of the haystack. The needle must be in lower case.
fn sub_atom_icasechk(m: &mut Machine, [haystack, start, needle]: [Cell; 3]) -> Outcome {
    let text: String = m.need_text(haystack)?.chars().map(lower_case).collect();
    let needle = m.need_text(needle)?;
    if let Some(start) = m.need_var_or_natural(start)? {
        let mut places = text.char_indices().map(|(at, _)| at).chain([text.len()]);
        return Ok(places
            .nth(start)
            .is_some_and(|at| text[at..].starts_with(&*needle)));
    }
    let found = text.find(&*needle).map(|at| text[..at].chars().count());
    Ok(found.is_some_and(|found| m.unify(start, Cell::count(found))))
}
