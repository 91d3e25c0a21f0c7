//! The classes and cases of characters, and the predicates that map them over a text.

use crate::arguments::{TextKind, only_character};
use crate::machine::{Builtin, Machine, Outcome};
use crate::syntax::chars::{
    is_alphanumeric, is_layout, is_small_letter, is_symbol, starts_variable,
};
use crate::term::{Atom, Cell, Throw, View};

pub const BUILTINS: &[Builtin] = builtins! {
    "char_type" => char_type,
    "code_type" => code_type,
    "upcase_atom" => upcase_atom,
    "downcase_atom" => downcase_atom,
    "string_upper" => string_upper,
    "string_lower" => string_lower,
    "normalize_space" => normalize_space,
};

#[derive(Clone, Copy)]
enum Class {
    /// An atom that is true of some characters.
    Plain(fn(char) -> bool),
    /// `Name(Weight)`, for the digits of a radix.
    Digit(u32),
    /// `Name(Other)`: from a character to the other, and back.
    Case(fn(char) -> Option<char>, fn(char) -> Option<char>),
}
use Class::{Case, Digit, Plain};

const CLASSES: &[(&str, Class)] = &[
    ("alnum", Plain(char::is_alphanumeric)),
    ("alpha", Plain(is_letter)),
    ("csym", Plain(|c| c.is_alphanumeric() || c == '_')),
    ("csymf", Plain(|c| is_letter(c) || c == '_')),
    ("prolog_var_start", Plain(starts_variable)),
    ("prolog_atom_start", Plain(is_small_letter)),
    ("prolog_identifier_continue", Plain(is_alphanumeric)),
    ("prolog_symbol", Plain(is_symbol)),
    ("ascii", Plain(|c| c.is_ascii())),
    ("white", Plain(|c| c == ' ' || c == '\t')),
    ("cntrl", Plain(char::is_control)),
    ("digit", Plain(|c| c.is_ascii_digit())),
    ("space", Plain(is_space)),
    ("print", Plain(|c| !c.is_control())),
    ("graph", Plain(is_graphic)),
    ("upper", Plain(char::is_uppercase)),
    ("lower", Plain(char::is_lowercase)),
    ("punct", Plain(|c| is_graphic(c) && !c.is_alphanumeric())),
    ("end_of_line", Plain(|c| ('\n'..='\r').contains(&c))),
    ("newline", Plain(|c| c == '\n')),
    ("period", Plain(|c| matches!(c, '.' | '?' | '!'))),
    ("quote", Plain(|c| matches!(c, '\'' | '"' | '`'))),
    ("paren", Plain(|c| "()[]{}".contains(c))),
    (
        "paren",
        Case(|c| partner(c, "([{", ")]}"), |c| partner(c, ")]}", "([{")),
    ),
    ("upper", Case(lower_of_upper, upper_of_lower)),
    ("lower", Case(upper_of_lower, lower_of_upper)),
    (
        "to_lower",
        Case(|c| Some(upper_case(c)), |c| Some(lower_case(c))),
    ),
    (
        "to_upper",
        Case(|c| Some(lower_case(c)), |c| Some(upper_case(c))),
    ),
    ("digit", Digit(10)),
    ("xdigit", Digit(16)),
];

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() && !c.is_ascii_digit()
}

fn partner(c: char, these: &str, those: &str) -> Option<char> {
    those.chars().nth(these.find(c)?)
}

fn is_space(c: char) -> bool {
    is_layout(c) && c != '\u{85}'
}

fn is_graphic(c: char) -> bool {
    !c.is_control() && !is_space(c)
}

/// Maps one character to one character. `ß`, whose upper case is `SS`, is left as it is.
fn upper_case(c: char) -> char {
    let mut upper = c.to_uppercase();
    upper.next().filter(|_| upper.len() == 0).unwrap_or(c)
}

pub(super) fn lower_case(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

fn lower_of_upper(c: char) -> Option<char> {
    c.is_uppercase().then(|| lower_case(c))
}

fn upper_of_lower(c: char) -> Option<char> {
    c.is_lowercase().then(|| upper_case(c))
}

/// `char_type(?Char, ?Type) is nondet`
fn char_type(m: &mut Machine, [character, class]: [Cell; 2]) -> Outcome {
    classify(m, character, class, false)
}

/// `code_type(?Code, ?Type) is nondet`
fn code_type(m: &mut Machine, [character, class]: [Cell; 2]) -> Outcome {
    classify(m, character, class, true)
}

/// `char_type/2` and `code_type/2` both accept a character or a code. `codes` decides which they
/// return.
fn classify(m: &mut Machine, character: Cell, class: Cell, codes: bool) -> Outcome {
    let end_of_file = Cell::atom(Atom::END_OF_FILE);
    if character == Cell::small(-1) || character == end_of_file {
        return Ok(m.unify(class, end_of_file));
    }
    if class == end_of_file {
        return Ok(m.unify(character, if codes { Cell::small(-1) } else { end_of_file }));
    }
    if class.is_var() {
        let c = need_any_character(m, character)?;
        let mut classes = Vec::new();
        for &(name, class) in CLASSES.iter().filter(|(_, class)| class.holds(c)) {
            let argument = class.argument(m, c, codes);
            classes.push(m.structure(name, argument.as_slice()));
        }
        return m.unify_each(class, classes);
    }
    let (row, argument) = need_class(m, class)?;
    let class = CLASSES[row].1;
    if !character.is_var() {
        let c = need_any_character(m, character)?;
        return Ok(class.holds(c) && class.unify_argument(m, c, argument, codes)?);
    }
    let found = match class {
        Digit(radix) if !argument.is_var() => {
            let weight = argument
                .as_small()
                .and_then(|weight| u32::try_from(weight).ok());
            weight.and_then(|weight| char::from_digit(weight, radix))
        }
        Case(_, back) if !argument.is_var() => back(need_any_character(m, argument)?),
        _ => {
            let [row, from] = [row, 0].map(Cell::count);
            return each_member(m, [character, argument, row, from, Cell::boolean(codes)]);
        }
    };
    Ok(found.is_some_and(|c| {
        let found = character_term(m, c, codes);
        m.unify(character, found)
    }))
}

fn each_member(m: &mut Machine, [character, argument, row, from, codes]: [Cell; 5]) -> Outcome {
    let class = CLASSES[row.address()].1;
    let mut candidates = (from.address() as u32..=char::MAX as u32).filter_map(char::from_u32);
    let Some(c) = candidates.find(|&c| class.holds(c)) else {
        return Ok(false);
    };
    let from = Cell::count(c as usize + 1);
    m.push_retry(
        native!(each_member),
        &[character, argument, row, from, codes],
    );
    let codes = codes == Cell::TRUE;
    let found = character_term(m, c, codes);
    Ok(m.unify(character, found) && class.unify_argument(m, c, argument, codes)?)
}

impl Class {
    fn holds(self, c: char) -> bool {
        match self {
            Plain(test) => test(c),
            Digit(radix) => c.is_digit(radix),
            Case(other, _) => other(c).is_some(),
        }
    }

    fn argument(self, m: &mut Machine, c: char, codes: bool) -> Option<Cell> {
        match self {
            Plain(_) => None,
            Digit(radix) => Some(Cell::count(c.to_digit(radix)? as usize)),
            Case(other, _) => Some(character_term(m, other(c)?, codes)),
        }
    }

    fn unify_argument(self, m: &mut Machine, c: char, argument: Cell, codes: bool) -> Outcome {
        match self {
            Case(other, back) if !argument.is_var() => {
                let given = need_any_character(m, argument)?;
                Ok(other(c) == Some(given) || back(given) == Some(c))
            }
            _ => Ok(self
                .argument(m, c, codes)
                .is_none_or(|own| m.unify(argument, own))),
        }
    }
}

/// The class's row in [`CLASSES`], and its argument, or `[]` if it has none.
fn need_class(m: &Machine, class: Cell) -> Result<(usize, Cell), Throw> {
    let row = m.heap.callable(class).and_then(|(functor, args)| {
        let name = m.atoms.text(functor.name());
        let row = CLASSES.iter().position(|&(own, class)| {
            own == name && args.len() == usize::from(!matches!(class, Plain(_)))
        })?;
        Some((
            row,
            args.first().map_or(Cell::NIL, |&arg| m.heap.deref(arg)),
        ))
    });
    row.ok_or_else(|| Throw::type_error("char_type", class))
}

fn need_any_character(m: &Machine, term: Cell) -> Result<char, Throw> {
    match m.heap.view(term) {
        View::Small(_) => m.need_character_code(term, m.flags.iso),
        View::String(text) => {
            only_character(text).ok_or_else(|| Throw::expected("character", term))
        }
        _ => m.need_character(term),
    }
}

fn character_term(m: &mut Machine, c: char, as_code: bool) -> Cell {
    if as_code {
        Cell::count(c as usize)
    } else {
        m.atoms.intern_char(c).into()
    }
}

/// `upcase_atom(+Text, -Upper) is det`
fn upcase_atom(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    map_text(m, args, TextKind::Atom, upper_case)
}

/// `downcase_atom(+Text, -Lower) is det`
fn downcase_atom(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    map_text(m, args, TextKind::Atom, lower_case)
}

/// `string_upper(+Text, -Upper) is det`
fn string_upper(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    map_text(m, args, TextKind::String, upper_case)
}

/// `string_lower(+Text, -Lower) is det`
fn string_lower(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    map_text(m, args, TextKind::String, lower_case)
}

fn map_text(
    m: &mut Machine,
    [from, to]: [Cell; 2],
    kind: TextKind,
    map: fn(char) -> char,
) -> Outcome {
    let text = match kind {
        TextKind::Atom => m.need_atomic_text(from, "atomic")?,
        _ => m.need_text(from)?,
    };
    let text: String = text.chars().map(map).collect();
    m.unify_text(to, kind, &text)
}

/// `normalize_space(+Sink, +Text) is det`
///
/// The sink is as for `format/3`.
fn normalize_space(m: &mut Machine, [output, text]: [Cell; 2]) -> Outcome {
    let text = m.need_text(text)?;
    let words: Vec<&str> = text
        .split(is_space)
        .filter(|word| !word.is_empty())
        .collect();
    let text = words.join(" ");
    let string = m.new_string(&text)?;
    let args = [output, m.atom("~w"), m.heap.list([string])];
    let goal = m.structure("format", &args);
    m.tail_call(Atom::SYSTEM, goal)
}
