//! Conversions between atoms, strings, numbers and lists of codes or characters; their lengths.

use crate::arguments::TextKind::{self, Chars, Codes};
use crate::machine::{Builtin, Machine, Outcome};
use crate::syntax::parse_number;
use crate::term::{Cell, Number, Throw, View};

pub const BUILTINS: &[Builtin] = builtins! {
    "atom_length" => atom_length,
    "string_length" => string_length,
    "char_code" => char_code,
    "atom_chars" => atom_chars,
    "atom_codes" => atom_codes,
    "number_chars" => number_chars,
    "number_codes" => number_codes,
    "string_chars" => string_chars,
    "string_codes" => string_codes,
    "name" => name,
    "atom_number" => atom_number,
    "number_string" => number_string,
    "atom_string" => atom_string,
    "string_to_atom" => string_to_atom,
    "text_to_string" => text_to_string,
};

/// `atom_length(+Atom, ?Length) is semidet` (ISO 8.16.1)
fn atom_length(m: &mut Machine, [atom, length]: [Cell; 2]) -> Outcome {
    if atom.as_atom().is_none() && !m.flags.iso {
        return string_length(m, [atom, length]);
    }
    let count = m.atoms.char_count(m.need_atom(atom)?);
    unify_length(m, length, count)
}

/// `string_length(+Text, ?Length) is semidet`
fn string_length(m: &mut Machine, [text, length]: [Cell; 2]) -> Outcome {
    let count = match m.indexed_text(text) {
        Some(indexed) if text != Cell::NIL => indexed.char_count(),
        _ => m.need_text(text)?.chars().count(),
    };
    unify_length(m, length, count)
}

fn unify_length(m: &mut Machine, length: Cell, count: usize) -> Outcome {
    if !length.is_var() && m.need_integer(length)? < 0 && m.flags.iso {
        return Err(Throw::domain("not_less_than_zero", length));
    }
    Ok(m.unify(length, Cell::count(count)))
}

/// `char_code(?Char, ?Code) is semidet` (ISO 8.16.6)
fn char_code(m: &mut Machine, [character, code]: [Cell; 2]) -> Outcome {
    let given = (!character.is_var())
        .then(|| m.need_character(character))
        .transpose()?;
    if let (Some(given), true) = (given, code.is_var()) {
        return Ok(m.unify(code, Cell::count(given as usize)));
    }
    m.need_integer(code)?;
    let coded = m.need_character_code(code, m.flags.iso)?;
    let atom = m.atoms.intern_char(coded);
    Ok(m.unify(character, atom.into()))
}

/// `atom_chars(?Atom, ?Chars) is semidet` (ISO 8.16.4)
fn atom_chars(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    spell_atom(m, args, Chars)
}

/// `atom_codes(?Atom, ?Codes) is semidet` (ISO 8.16.5)
fn atom_codes(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    spell_atom(m, args, Codes)
}

/// `number_chars(?Number, ?Chars) is semidet` (ISO 8.16.7)
fn number_chars(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    spell_number(m, args, Chars)
}

/// `number_codes(?Number, ?Codes) is semidet` (ISO 8.16.8)
fn number_codes(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    spell_number(m, args, Codes)
}

/// `string_chars(?String, ?Chars) is semidet`
fn string_chars(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    spell_string(m, args, Chars)
}

/// `string_codes(?String, ?Codes) is semidet`
fn string_codes(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    spell_string(m, args, Codes)
}

/// The text of a list that must be complete.
fn need_spelled(m: &Machine, list: Cell, kind: TextKind) -> Result<String, Throw> {
    m.spelled_text(list, kind)?.ok_or_else(Throw::instantiation)
}

/// Unifies a list with the spelling of `text`, once the list has passed its checks.
fn unify_spelling(m: &mut Machine, list: Cell, kind: TextKind, text: &str) -> Outcome {
    if let Some(given) = m.spelled_text(list, kind)? {
        return Ok(given == text);
    }
    let spelling = m.new_text(kind, text)?;
    Ok(m.unify(list, spelling))
}

fn spell_atom(m: &mut Machine, [atom, list]: [Cell; 2], kind: TextKind) -> Outcome {
    if atom.is_var() {
        let text = need_spelled(m, list, kind)?;
        return m.unify_text(atom, TextKind::Atom, &text);
    }
    let text = m.need_atom_text(atom, "atom")?.into_owned();
    unify_spelling(m, list, kind, &text)
}

fn spell_string(m: &mut Machine, [string, list]: [Cell; 2], kind: TextKind) -> Outcome {
    if string.is_var() {
        let text = need_spelled(m, list, kind)?;
        return m.unify_text(string, TextKind::String, &text);
    }
    let text = m.need_text(string)?.into_owned();
    unify_spelling(m, list, kind, &text)
}

/// A complete list is read even if the number is given, since a number has many spellings.
fn spell_number(m: &mut Machine, [number, list]: [Cell; 2], kind: TextKind) -> Outcome {
    if !number.is_var() {
        need_number(m, number)?;
    }
    let Some(text) = m.spelled_text(list, kind)? else {
        let text = number_text(m, number)?;
        return unify_spelling(m, list, kind, &text);
    };
    let value = parse_number(&text, m.flags.iso).map_err(|kind| Throw::syntax(kind.atom()))?;
    Ok(unify_number(m, number, &value))
}

fn need_number(m: &Machine, term: Cell) -> Result<(), Throw> {
    match m.heap.view(term) {
        View::Small(_) | View::Big(_) | View::Float(_) => Ok(()),
        _ => Err(Throw::expected("number", term)),
    }
}

fn number_text(m: &Machine, number: Cell) -> Result<String, Throw> {
    need_number(m, number)?;
    Ok(m.need_atomic_text(number, "number")?.into_owned())
}

fn unify_number(m: &mut Machine, term: Cell, value: &Number) -> bool {
    let value = m.heap.put_number(value);
    m.unify(term, value)
}

/// The number that a text spells, with no layout around it.
fn bare_number(text: &str) -> Option<Number> {
    let bare = text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+');
    bare.then(|| parse_number(text, false).ok())?
}

/// `name(?Atomic, ?Codes) is semidet`
///
/// Codes that spell a number give that number.
fn name(m: &mut Machine, [atomic, list]: [Cell; 2]) -> Outcome {
    let Some(text) = m.spelled_text(list, Codes)? else {
        let text = m.need_atomic_text(atomic, "atomic")?.into_owned();
        return unify_spelling(m, list, Codes, &text);
    };
    if !atomic.is_var() && m.need_atomic_text(atomic, "atomic")? == text {
        return Ok(true);
    }
    match bare_number(&text) {
        Some(value) => Ok(unify_number(m, atomic, &value)),
        None => m.unify_text(atomic, TextKind::Atom, &text),
    }
}

/// `atom_number(?Atom, ?Number) is semidet`
///
/// Fails if the atom does not spell a number.
fn atom_number(m: &mut Machine, [atom, number]: [Cell; 2]) -> Outcome {
    let value = match m.heap.view(atom) {
        View::Atom(name) => bare_number(m.atoms.text(name)),
        View::String(text) => bare_number(text),
        View::Var(_) => {
            let text = number_text(m, number)?;
            return m.unify_text(atom, TextKind::Atom, &text);
        }
        _ => return Err(Throw::type_error("atom", atom)),
    };
    Ok(value.is_some_and(|value| unify_number(m, number, &value)))
}

/// `number_string(?Number, ?String) is semidet`
///
/// Fails if the string does not spell a number.
fn number_string(m: &mut Machine, [number, string]: [Cell; 2]) -> Outcome {
    if string.is_var() {
        let text = number_text(m, number)?;
        return m.unify_text(string, TextKind::String, &text);
    }
    let value = bare_number(&m.need_text(string)?);
    Ok(value.is_some_and(|value| unify_number(m, number, &value)))
}

/// `atom_string(?Atom, ?String) is semidet`
fn atom_string(m: &mut Machine, [atom, string]: [Cell; 2]) -> Outcome {
    if atom.is_var() {
        let text = m.need_text(string)?.into_owned();
        return m.unify_text(atom, TextKind::Atom, &text);
    }
    let text = match m.heap.uncons(atom) {
        Some(_) => m.need_text(atom)?,
        None => m.need_atomic_text(atom, "atom")?,
    };
    let text = text.into_owned();
    m.unify_text(string, TextKind::String, &text)
}

/// `string_to_atom(?String, ?Atom) is semidet`
fn string_to_atom(m: &mut Machine, [string, atom]: [Cell; 2]) -> Outcome {
    atom_string(m, [atom, string])
}

/// `text_to_string(+Text, -String) is det`
fn text_to_string(m: &mut Machine, [text, string]: [Cell; 2]) -> Outcome {
    if need_number(m, text).is_ok() {
        return Err(Throw::type_error("text", text));
    }
    let text = m.need_text(text)?.into_owned();
    m.unify_text(string, TextKind::String, &text)
}
