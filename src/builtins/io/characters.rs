//! Reading and writing one character, code or byte (ISO 8.12, 8.13), and Edinburgh's forms.
//!
//! Each predicate also comes without its `Stream` argument, for the current input or output.

use super::lines::{code_or_end, scan};
use crate::arguments::only_character;
use crate::arguments::{Unit, char_of_code};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "get_char" => get_char::<1>,
    "get_char" => get_char::<2>,
    "peek_char" => peek_char::<1>,
    "peek_char" => peek_char::<2>,
    "get_code" => get_code::<1>,
    "get_code" => get_code::<2>,
    "peek_code" => peek_code::<1>,
    "peek_code" => peek_code::<2>,
    "get_byte" => get_byte::<1>,
    "get_byte" => get_byte::<2>,
    "peek_byte" => peek_byte::<1>,
    "peek_byte" => peek_byte::<2>,
    "put_char" => put_char::<1>,
    "put_char" => put_char::<2>,
    "put_code" => put_code::<1>,
    "put_code" => put_code::<2>,
    "put_byte" => put_byte::<1>,
    "put_byte" => put_byte::<2>,
    "nl" => nl::<0>,
    "nl" => nl::<1>,
    "get0" => get_code::<1>,
    "get0" => get_code::<2>,
    "get" => get::<1>,
    "get" => get::<2>,
    "skip" => skip::<1>,
    "skip" => skip::<2>,
    "$skip_blank_rest_of_line" => skip_blank_rest_of_line,
    "put" => put::<1>,
    "put" => put::<2>,
    "tab" => tab::<1>,
    "tab" => tab::<2>,
};

#[derive(Clone, Copy)]
enum Step {
    Get,
    Peek,
}

/// The stream, if it is given, and the last argument. An unbound stream raises its error before the
/// last argument is checked.
fn stream_and_item(args: &[Cell]) -> Result<(Option<Cell>, Cell), Throw> {
    match *args {
        [stream, _] if stream.is_var() => Err(Throw::instantiation()),
        [stream, item] => Ok((Some(stream), item)),
        _ => Ok((None, args[0])),
    }
}

fn single_char(m: &Machine, term: Cell) -> Option<char> {
    only_character(m.atoms.text(term.as_atom()?))
}

/// Under the `iso` flag a NUL is taken for binary data: `representation_error(character)`.
fn next_char(m: &mut Machine, stream: Option<Cell>, step: Step) -> Result<Option<char>, Throw> {
    let mut reader = m.begin_reading(stream, Unit::Text)?;
    let character = match step {
        Step::Get => reader.get_char()?,
        Step::Peek => reader.peek_char()?,
    };
    if character == Some('\0') && m.flags.iso {
        return Err(Throw::representation("character"));
    }
    Ok(character)
}

/// The body of `get_char/2` and `peek_char/2`. Throws `type_error(in_character, Char)`.
fn input_char(m: &mut Machine, args: &[Cell], step: Step) -> Outcome {
    let (stream, item) = stream_and_item(args)?;
    let end = Cell::atom(Atom::END_OF_FILE);
    if !item.is_var() && item != end && single_char(m, item).is_none() {
        return Err(Throw::type_error("in_character", item));
    }
    let found = next_char(m, stream, step)?.map_or(end, |next| m.atoms.intern_char(next).into());
    Ok(m.unify(item, found))
}

/// The body of `get_code/2` and `peek_code/2`. Throws `type_error(integer, Code)` or
/// `representation_error(in_character_code)`.
fn input_code(m: &mut Machine, args: &[Cell], step: Step) -> Outcome {
    let (stream, item) = stream_and_item(args)?;
    if !item.is_var() {
        let code = m.need_integer(item)?;
        if code != -1 && char_of_code(code).is_none() {
            m.need_input(stream, Unit::Text)?;
            return Err(Throw::representation("in_character_code"));
        }
    }
    let found = code_or_end(next_char(m, stream, step)?);
    Ok(m.unify(item, found))
}

/// The body of `get_byte/2` and `peek_byte/2`. Throws `type_error(in_byte, Byte)`.
fn input_byte(m: &mut Machine, args: &[Cell], step: Step) -> Outcome {
    let (stream, item) = stream_and_item(args)?;
    if !item.is_var() && !matches!(item.as_small(), Some(-1..=255)) {
        return Err(Throw::type_error("in_byte", item));
    }
    let mut reader = m.begin_reading(stream, Unit::Byte)?;
    let byte = match step {
        Step::Get => reader.get_byte()?,
        Step::Peek => reader.peek_byte()?,
    };
    Ok(m.unify(item, Cell::small(byte.map_or(-1, i64::from))))
}

/// `get_char(+Stream, ?Char) is semidet` (ISO 8.12.1)
fn get_char<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    input_char(m, &args, Step::Get)
}

/// `peek_char(+Stream, ?Char) is semidet` (ISO 8.12.2)
fn peek_char<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    input_char(m, &args, Step::Peek)
}

/// `get_code(+Stream, ?Code) is semidet` (ISO 8.12.1)
///
/// Also `get0/1,2`.
fn get_code<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    input_code(m, &args, Step::Get)
}

/// `peek_code(+Stream, ?Code) is semidet` (ISO 8.12.2)
fn peek_code<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    input_code(m, &args, Step::Peek)
}

/// `get_byte(+Stream, ?Byte) is semidet` (ISO 8.13.1)
fn get_byte<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    input_byte(m, &args, Step::Get)
}

/// `peek_byte(+Stream, ?Byte) is semidet` (ISO 8.13.2)
fn peek_byte<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    input_byte(m, &args, Step::Peek)
}

/// `nl(+Stream) is det` (ISO 8.12.3)
fn nl<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    m.write_text(args.first().copied(), "\n")
}

fn write_char(m: &mut Machine, stream: Option<Cell>, character: char) -> Outcome {
    m.write_text(stream, character.encode_utf8(&mut [0; 4]))
}

/// `put_char(+Stream, +Char) is det` (ISO 8.12.3)
///
/// Throws `type_error(character, Char)`.
fn put_char<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let (stream, item) = stream_and_item(&args)?;
    write_char(m, stream, m.need_character(item)?)
}

/// `put_code(+Stream, +Code) is det` (ISO 8.12.3)
///
/// Throws `type_error(integer, Code)` or `representation_error(character_code)`.
fn put_code<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let (stream, item) = stream_and_item(&args)?;
    let Some(character) = char_of_code(m.need_integer(item)?) else {
        m.need_output(stream, Unit::Text)?;
        return Err(Throw::representation("character_code"));
    };
    write_char(m, stream, character)
}

/// `put_byte(+Stream, +Byte) is det` (ISO 8.13.3)
///
/// Throws `type_error(byte, Byte)`.
fn put_byte<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let (stream, item) = stream_and_item(&args)?;
    let byte = item.as_small().and_then(|byte| u8::try_from(byte).ok());
    let byte = byte.ok_or_else(|| Throw::expected("byte", item))?;
    let id = m.need_output(stream, Unit::Byte)?;
    m.streams.write_bytes(id, &[byte]).map(|()| true)
}

/// A character given as a code, or as any text of length one.
fn any_char(m: &Machine, item: Cell) -> Result<char, Throw> {
    let character = match item.as_small() {
        Some(code) => char_of_code(code),
        None => m
            .need_text(item)
            .ok()
            .and_then(|text| only_character(&text)),
    };
    character.ok_or_else(|| Throw::expected("character", item))
}

/// `put(+Stream, +Char) is det`
fn put<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let (stream, item) = stream_and_item(&args)?;
    write_char(m, stream, any_char(m, item)?)
}

/// `get(+Stream, ?Code) is semidet`
///
/// Reads the next character that is not blank.
fn get<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let (stream, item) = stream_and_item(&args)?;
    let id = m.begin_input(stream, Unit::Text)?;
    let is_visible = |next: char| !next.is_whitespace() && !next.is_control();
    let found = scan(m, id, is_visible, |_, _| Ok(()))?;
    Ok(m.unify(item, code_or_end(found)))
}

/// `skip(+Stream, +Char) is det`
///
/// Reads past the next `Char`, or to the end.
fn skip<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let (stream, item) = stream_and_item(&args)?;
    let (wanted, id) = (any_char(m, item)?, m.begin_input(stream, Unit::Text)?);
    scan(m, id, |next| next == wanted, |_, _| Ok(()))?;
    Ok(true)
}

/// `'$skip_blank_rest_of_line' is det`
///
/// Skips the rest of the line on `user_input` if it is blank. It never waits for input.
fn skip_blank_rest_of_line(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    let mut reader = m.streams.reader(m.streams.user_input())?;
    reader.skip_blank_rest_of_line();
    Ok(true)
}

/// `tab(+Stream, +Count) is det`
///
/// `Count` is evaluated.
fn tab<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let (stream, count) = stream_and_item(&args)?;
    const SPACES: &str = "                                                                ";
    let id = m.need_output(stream, Unit::Text)?;
    let count = m.evaluator().eval(count)?;
    let mut left = usize::try_from(m.need_integer(count)?).unwrap_or(0);
    while left > SPACES.len() {
        m.streams.write(id, SPACES)?;
        left -= SPACES.len();
        m.poll()?;
    }
    m.streams.write(id, &SPACES[..left]).map(|()| true)
}
