//! What a stream is and where it stands (ISO 8.11.8, 8.11.9), and changing that.

use super::open_close::{buffering_named, need_stream_term, option_parts};
use crate::arguments::Unit;
use crate::io::{Buffering, Encoding, EndOfStream, EofAction, Position, StreamId, Unencodable};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Cell, Template, Throw, View};
use std::io::SeekFrom;

pub const BUILTINS: &[Builtin] = builtins! {
    "stream_property" => stream_property,
    "at_end_of_stream" => at_end_of_stream::<0>,
    "at_end_of_stream" => at_end_of_stream::<1>,
    "set_stream_position" => set_stream_position,
    "stream_position_data" => stream_position_data,
    "seek" => seek,
    "is_stream" => is_stream,
    "current_stream" => current_stream,
    "set_stream" => set_stream,
    "character_count" => character_count,
    "line_count" => line_count,
    "line_position" => line_position,
    "byte_count" => byte_count,
    "prompt" => prompt,
};

const POSITION: &str = "$stream_position";
/// The names of its arguments.
const POSITION_FIELDS: [&str; 4] = ["char_count", "line_count", "line_position", "byte_count"];

/// Every property's name and arity.
const PROPERTIES: [(&str, usize); 17] = [
    ("file_name", 1),
    ("mode", 1),
    ("input", 0),
    ("output", 0),
    ("alias", 1),
    ("position", 1),
    ("end_of_stream", 1),
    ("eof_action", 1),
    ("reposition", 1),
    ("type", 1),
    ("encoding", 1),
    ("buffer", 1),
    ("buffer_size", 1),
    ("representation_errors", 1),
    ("newline", 1),
    ("file_no", 1),
    ("tty", 1),
];

/// `'$stream_position'(Chars, Line, Column, Bytes)`.
pub fn position_term(at: Position) -> Template {
    let fields = [at.chars, at.line, at.column, at.bytes];
    Template::compound(POSITION, fields.map(|n| Template::Integer(n as i64)))
}

fn need_position(m: &Machine, term: Cell) -> Result<Position, Throw> {
    let parse = || {
        let fields: [Cell; 4] = m.heap.matches(term, m.atoms.find(POSITION)?)?;
        let [chars, line, column, bytes] = fields.map(|n| u64::try_from(n.as_small()?).ok());
        Some(Position {
            chars: chars?,
            line: line?,
            column: column?,
            bytes: bytes?,
        })
    };
    parse().ok_or_else(|| match term.is_var() {
        true => Throw::instantiation(),
        false => Throw::domain("stream_position", term),
    })
}

/// A stream's properties of one name.
fn properties(m: &mut Machine, id: StreamId, name: &'static str) -> Result<Vec<Template>, Throw> {
    let stream = m.streams.get(id)?;
    let with = |value: Template| Template::compound(name, [value]);
    let value = match name {
        "input" if stream.is_input() => return Ok(vec![name.into()]),
        "output" if !stream.is_input() => return Ok(vec![name.into()]),
        "alias" => {
            let aliases = m.streams.aliases_of(id);
            return Ok(aliases.map(|alias| with(alias.to_owned().into())).collect());
        }
        "file_name" => stream.file_name.clone().map(Template::from),
        "mode" => Some(stream.mode.name().into()),
        "position" => Some(position_term(stream.position())),
        "end_of_stream" if stream.is_input() => {
            Some(match m.streams.reader(id)?.end_of_stream()? {
                EndOfStream::Not => "not".into(),
                EndOfStream::At => "at".into(),
                EndOfStream::Past => "past".into(),
            })
        }
        "eof_action" => Some(stream.eof_action().name().into()),
        "reposition" => Some(Cell::boolean(stream.reposition).into()),
        "type" => Some(if stream.binary { "binary" } else { "text" }.into()),
        "encoding" => Some(stream.encoding().name().into()),
        "buffer" => stream.buffering().map(|buffering| match buffering {
            Buffering::Full => "full".into(),
            Buffering::Line => "line".into(),
            Buffering::None => "false".into(),
        }),
        "buffer_size" => Some(Template::Integer(stream.buffer_size() as i64)),
        "representation_errors" => stream.unencodable().map(|choice| choice.name().into()),
        "newline" if !stream.binary => Some(if stream.is_dos() { "dos" } else { "posix" }.into()),
        "file_no" if id.is_standard() => Some(Template::Integer(id.number() as i64)),
        "tty" if stream.is_terminal() => Some(Cell::TRUE.into()),
        _ => None,
    };
    Ok(value.map(with).into_iter().collect())
}

/// `stream_property(?Stream, ?Property) is nondet` (ISO 8.11.8)
///
/// # Errors
/// `domain_error(stream, Stream)`, `domain_error(stream_property, Property)`.
fn stream_property(m: &mut Machine, [stream, property]: [Cell; 2]) -> Outcome {
    let ids = match stream.is_var() {
        true => m.streams.ids().collect(),
        false => vec![need_stream_term(m, stream)?],
    };
    let asked = m.heap.callable(property);
    let asked = asked.map(|(functor, _)| (m.atoms.text(functor.name()), functor.arity()));
    let mut names = PROPERTIES.to_vec();
    names.retain(|&known| property.is_var() || Some(known) == asked);
    if names.is_empty() {
        return Err(Throw::domain("stream_property", property));
    }
    let mut answers = Vec::new();
    for id in ids {
        let owner = if stream.is_var() {
            m.stream_term(id)
        } else {
            stream
        };
        for &(name, _) in &names {
            for found in properties(m, id, name)? {
                let found = m.build(&found);
                answers.push(m.heap.cons(owner, found));
            }
        }
    }
    let pattern = m.heap.cons(stream, property);
    m.unify_each(pattern, answers)
}

/// `at_end_of_stream(+Stream) is semidet` (ISO 8.11.8). It waits for input if it must.
fn at_end_of_stream<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let id = m.need_input(args.first().copied(), Unit::Any)?;
    Ok(m.streams.reader(id)?.peek_byte()?.is_none())
}

fn check_repositions(m: &Machine, id: StreamId, stream: Cell) -> Result<(), Throw> {
    match m.streams.get(id)?.reposition {
        true => Ok(()),
        false => Err(Throw::permission("reposition", "stream", stream)),
    }
}

/// `set_stream_position(+Stream, +Position) is det` (ISO 8.11.9)
///
/// # Errors
/// `domain_error(stream_position, Position)`, `permission_error(reposition, stream, Stream)`.
fn set_stream_position(m: &mut Machine, [stream, position]: [Cell; 2]) -> Outcome {
    if position.is_var() {
        return Err(Throw::instantiation());
    }
    let (id, position) = (m.need_stream(stream)?, need_position(m, position)?);
    check_repositions(m, id, stream)?;
    m.streams.set_position(id, position).map(|()| true)
}

/// `stream_position_data(?Field, +Position, ?Value) is nondet`
fn stream_position_data(m: &mut Machine, [field, position, value]: [Cell; 3]) -> Outcome {
    need_position(m, position)?;
    let pair = |(index, name)| {
        let (name, value) = (m.atom(name), m.heap.arg(position, index));
        m.heap.cons(name, value)
    };
    let answers: Vec<Cell> = POSITION_FIELDS.into_iter().enumerate().map(pair).collect();
    let pattern = m.heap.cons(field, value);
    m.unify_each(pattern, answers)
}

/// `seek(+Stream, +Offset, +Method, -Location) is det`, in bytes from `bof`, `current` or `eof`.
fn seek(m: &mut Machine, [stream, offset, method, location]: [Cell; 4]) -> Outcome {
    let (id, distance) = (m.need_stream(stream)?, m.need_integer(offset)?);
    let target = match m.need_name(method)? {
        "bof" => SeekFrom::Start(m.need_natural(offset)? as u64),
        "current" => SeekFrom::Current(distance),
        "eof" => SeekFrom::End(distance),
        _ => return Err(Throw::domain("seek_method", method)),
    };
    check_repositions(m, id, stream)?;
    let reached = m.streams.seek(id, target)?;
    let position = m.streams.get_mut(id)?.position_mut();
    match reached {
        0 => *position = Position::default(),
        _ => position.chars = reached,
    }
    let reached = m.heap.integer(reached as i64);
    Ok(m.unify(location, reached))
}

/// `current_stream(?Object, ?Mode, ?Stream) is nondet`
///
/// The object is a file name, the number of a standard stream, or `[]`.
fn current_stream(m: &mut Machine, args: [Cell; 3]) -> Outcome {
    let mut answers = Vec::new();
    for id in m.streams.ids().collect::<Vec<_>>() {
        let stream = m.streams.get(id)?;
        let object = match &stream.file_name {
            Some(name) => name.clone().into(),
            None if id.is_standard() => Template::Integer(id.number() as i64),
            None => Cell::NIL.into(),
        };
        let mode = if stream.is_input() { "read" } else { "write" };
        answers.push(m.build(&Template::List(vec![object, mode.into(), id.into()])));
    }
    let pattern = m.heap.list(args);
    m.unify_each(pattern, answers)
}

/// `set_stream(+Stream, +Attribute) is det`
///
/// # Errors
/// `domain_error(stream_attribute, Attribute)`.
fn set_stream(m: &mut Machine, [stream, attribute]: [Cell; 2]) -> Outcome {
    let id = m.need_stream(stream)?;
    let invalid = || match attribute.is_var() {
        true => Throw::instantiation(),
        false => Throw::domain("stream_attribute", attribute),
    };
    let (name, value) = option_parts(m, attribute).ok_or_else(invalid)?;
    if name == "line_position" {
        let column = m.need_natural(value)?;
        m.streams.get_mut(id)?.position_mut().column = column as u64;
        return Ok(true);
    }
    if name == "buffer_size" {
        let bytes = usize::try_from(m.need_integer(value)?)
            .ok()
            .filter(|&bytes| bytes > 0);
        let bytes = bytes.ok_or_else(|| Throw::domain("not_less_than_one", value))?;
        m.streams.get_mut(id)?.set_buffer_size(bytes);
        return Ok(true);
    }
    let word = match m.heap.view(value) {
        View::String(text) if name == "file_name" => text,
        View::Atom(word) => m.atoms.text(word),
        View::Var(_) => return Err(Throw::instantiation()),
        _ if name == "alias" || name == "file_name" => m.need_name(value)?,
        _ => return Err(invalid()),
    };
    let (name, word) = (name.to_owned(), word.to_owned());
    match (name.as_str(), word.as_str()) {
        ("alias", "user_input") => drop(m.need_input(Some(stream), Unit::Any)?),
        ("alias", "user_output" | "user_error") => drop(m.need_output(Some(stream), Unit::Any)?),
        _ => {}
    }
    let stream = m.streams.get_mut(id)?;
    match (name.as_str(), word.as_str()) {
        ("alias", alias) => m.streams.set_alias(alias, id),
        ("buffer", word) => stream.set_buffering(buffering_named(word).ok_or_else(invalid)?),
        ("eof_action", word) => {
            stream.set_eof_action(EofAction::from_name(word).ok_or_else(invalid)?)
        }
        ("encoding", word) => stream.set_encoding(Encoding::from_name(word).ok_or_else(invalid)?),
        ("representation_errors", word) => {
            stream.set_unencodable(Unencodable::from_name(word).ok_or_else(invalid)?)
        }
        ("file_name", _) => stream.file_name = Some(word),
        ("type", "text" | "binary") => {
            stream.binary = word == "binary";
            stream.set_encoding(if stream.binary {
                Encoding::Octet
            } else {
                Encoding::Utf8
            });
        }
        ("newline", "posix") => stream.set_dos(false),
        ("newline", "dos") if !stream.is_input() => stream.set_dos(true),
        // Every stream already behaves this way.
        ("timeout", "infinite" | "inf") | ("write_errors", "error") => {}
        // These have no effect: positions are always recorded, an abort closes no stream, and there
        // are no child processes.
        ("record_position" | "close_on_abort" | "close_on_exec", "true" | "false") => {}
        _ => return Err(invalid()),
    }
    Ok(true)
}

fn count(m: &mut Machine, [stream, count]: [Cell; 2], field: fn(Position) -> u64) -> Outcome {
    let value = field(m.streams.get(m.need_stream(stream)?)?.position());
    let value = m.heap.integer(value as i64);
    Ok(m.unify(count, value))
}

/// `prompt(-Old, +New) is det`
fn prompt(m: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let current = m.atoms.intern(&m.streams.prompt);
    if !m.unify(old, current.into()) {
        return Ok(false);
    }
    m.streams.prompt = m.need_text(new)?.into_owned().into();
    Ok(true)
}

/// `is_stream(@Term) is semidet`
fn is_stream(m: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    Ok(m.find_stream(term).is_some())
}

/// `character_count(+Stream, -Count) is det`
fn character_count(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    count(m, args, |at| at.chars)
}

/// `line_count(+Stream, -Count) is det`
fn line_count(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    count(m, args, |at| at.line)
}

/// `line_position(+Stream, -Column) is det`
fn line_position(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    count(m, args, |at| at.column)
}

/// `byte_count(+Stream, -Count) is det`
fn byte_count(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    count(m, args, |at| at.bytes)
}
