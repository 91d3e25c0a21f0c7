//! Joining texts, and splitting them again.

use crate::arguments::TextKind;
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Cell, Tag, Throw, View};
use std::borrow::Cow;

pub const BUILTINS: &[Builtin] = builtins! {
    "atom_concat" => atom_concat,
    "string_concat" => string_concat,
    "text_concat" => text_concat,
    "atomic_list_concat" => atomic_list_concat,
    "atomic_list_concat" => atomic_list_concat_with,
    "split_string" => split_string,
};

/// How a predicate reads the text of a bound argument.
type ReadText = fn(&Machine, Cell) -> Result<Cow<str>, Throw>;

/// `atom_concat(?Start, ?End, ?Whole) is nondet` (ISO 8.16.2)
fn atom_concat(m: &mut Machine, parts: [Cell; 3]) -> Outcome {
    concat(m, parts, TextKind::Atom, |m, part| {
        m.need_atom_text(part, "atomic")
    })
}

/// `string_concat(?Start, ?End, ?Whole) is nondet`
fn string_concat(m: &mut Machine, parts: [Cell; 3]) -> Outcome {
    concat(m, parts, TextKind::String, |m, part| {
        match m.heap.view(part) {
            View::Compound(..) if part.tag() == Tag::Struct => {
                Err(Throw::type_error("atomic", part))
            }
            _ => m.need_text(part),
        }
    })
}

/// `text_concat(?Start, ?End, ?Whole) is nondet`
///
/// The results are strings if any argument is a string, else lists if any is a list, else atoms.
fn text_concat(m: &mut Machine, parts: [Cell; 3]) -> Outcome {
    let is_string = |&part: &Cell| matches!(m.heap.view(part), View::String(_));
    let kind = match parts.iter().find(|part| part.tag() == Tag::List) {
        _ if parts.iter().any(is_string) => TextKind::String,
        Some(&list) => m.list_kind(list),
        None => TextKind::Atom,
    };
    concat(m, parts, kind, Machine::need_text)
}

fn concat(m: &mut Machine, parts: [Cell; 3], kind: TextKind, read: ReadText) -> Outcome {
    let [front, back, whole] = parts;
    if whole.is_var() && (front.is_var() || back.is_var()) {
        return Err(Throw::instantiation());
    }
    let known = |part: Cell| (!part.is_var()).then(|| read(m, part)).transpose();
    let (unknown, text) = match (known(front)?, known(back)?, known(whole)?) {
        (Some(front), Some(back), Some(whole)) => {
            return Ok(whole.strip_prefix(&*front) == Some(&*back));
        }
        (Some(front), Some(back), None) => {
            m.claim(front.len() + back.len())?;
            (whole, Some([front, back].concat()))
        }
        (Some(front), None, Some(whole)) => (back, whole.strip_prefix(&*front).map(String::from)),
        (None, Some(back), Some(whole)) => (front, whole.strip_suffix(&*back).map(String::from)),
        (.., text) => {
            let text = text.unwrap_or_default().into_owned();
            let whole = m.new_string(&text)?;
            return each_split(
                m,
                [
                    front,
                    back,
                    whole,
                    Cell::count(kind as usize),
                    Cell::count(0),
                ],
            );
        }
    };
    text.map_or(Ok(false), |text| m.unify_text(unknown, kind, &text))
}

/// Splits the string `whole` at byte `at`, and on backtracking at each later character.
fn each_split(m: &mut Machine, [front, back, whole, kind, at]: [Cell; 5]) -> Outcome {
    let text = m.need_text(whole)?.into_owned();
    let (before, after) = text.split_at(at.address());
    if let Some(next) = after.chars().next() {
        let at = Cell::count(before.len() + next.len_utf8());
        m.push_retry(native!(each_split), &[front, back, whole, kind, at]);
    }
    let kind = TextKind::ALL[kind.address()];
    Ok(m.unify_text(front, kind, before)? && m.unify_text(back, kind, after)?)
}

/// `atomic_list_concat(+Parts, ?Atom) is semidet`
fn atomic_list_concat(m: &mut Machine, [parts, whole]: [Cell; 2]) -> Outcome {
    let parts = m.heap.need_list(parts)?;
    join(m, &parts, "", whole)
}

/// `atomic_list_concat(?Parts, +Separator, ?Atom) is semidet`
///
/// Joins the parts if all are bound, and otherwise splits the atom.
fn atomic_list_concat_with(m: &mut Machine, [list, separator, whole]: [Cell; 3]) -> Outcome {
    let between = m.need_atomic_text(separator, "text")?.into_owned();
    m.heap.need_partial_list(list)?;
    let (parts, tail) = m.heap.list_prefix(list);
    if tail == Cell::NIL && !parts.iter().any(|part| part.is_var()) {
        return join(m, &parts, &between, whole);
    }
    let text = m.need_atomic_text(whole, "text")?.into_owned();
    if between.is_empty() {
        return Err(Throw::domain("non_empty_atom", separator));
    }
    unify_fields(m, list, TextKind::Atom, text.split(&between))
}

fn join(m: &mut Machine, parts: &[Cell], separator: &str, whole: Cell) -> Outcome {
    let mut text = String::new();
    for (index, &part) in parts.iter().enumerate() {
        let part = m.need_atomic_text(part, "text")?;
        m.claim(text.len() + separator.len() + part.len())?;
        if index > 0 {
            text.push_str(separator);
        }
        text.push_str(&part);
    }
    let atom = m.new_atom(&text)?;
    Ok(m.unify(whole, atom))
}

/// `split_string(+Text, +Separators, +Padding, -Strings) is det`
///
/// Padding after a separator is skipped, so a run of separators that are also padding counts as
/// one.
fn split_string(m: &mut Machine, [text, separators, padding, list]: [Cell; 4]) -> Outcome {
    let text = m.need_text(text)?.into_owned();
    let separators: Vec<char> = m.need_text(separators)?.chars().collect();
    let padding: Vec<char> = m.need_text(padding)?.chars().collect();
    let (separators, padding) = (separators.as_slice(), padding.as_slice());
    let mut remaining = Some(text.trim_matches(padding));
    let fields = std::iter::from_fn(|| {
        let text = remaining?;
        let (field, rest) = text.split_at(text.find(separators).unwrap_or(text.len()));
        remaining = if rest.starts_with(padding) {
            Some(rest.trim_start_matches(padding))
        } else {
            rest.strip_prefix(separators)
        };
        Some(field.trim_matches(padding))
    });
    unify_fields(m, list, TextKind::String, fields)
}

fn unify_fields<'a>(
    m: &mut Machine,
    list: Cell,
    kind: TextKind,
    fields: impl Iterator<Item = &'a str>,
) -> Outcome {
    let mut items = Vec::new();
    for field in fields {
        m.heap.check_room(2 * items.len())?;
        items.push(m.new_text(kind, field)?);
    }
    let items = m.heap.list(items);
    Ok(m.unify(list, items))
}
