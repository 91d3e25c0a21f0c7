//! Reading runs of text: lines, fields and whole streams.

use crate::arguments::TextKind;
use crate::arguments::Unit;
use crate::io::{EndOfStream, StreamId};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, Throw};

pub const BUILTINS: &[Builtin] = builtins! {
    "read_line_to_string" => read_line_to_string,
    "read_line_to_codes" => read_line_to_codes,
    "read_string" => read_string,
    "read_string" => read_field,
    "peek_string" => peek_string,
    "copy_stream_data" => copy_all,
    "copy_stream_data" => copy_some,
    "$read_block" => read_block,
    "$bind_permanently" => bind_permanently,
};

/// The most bytes of text in one block of a lazy list.
const BLOCK: usize = 4096;

/// Reads up to and including the first character that `stops`, and returns it; `None` at the
/// end, which is then passed. `take` gets the text before it, piece by piece.
pub(super) fn scan(
    m: &mut Machine,
    id: StreamId,
    mut stops: impl FnMut(char) -> bool,
    mut take: impl FnMut(&mut Machine, &str) -> Result<(), Throw>,
) -> Result<Option<char>, Throw> {
    loop {
        let mut reader = m.streams.reader(id)?;
        if reader.peek_char()?.is_none() {
            reader.pass_end();
            return Ok(None);
        }
        let unread = reader.unread();
        let stop = unread.char_indices().find(|&(_, next)| stops(next));
        let piece = unread[..stop.map_or(unread.len(), |(at, _)| at)].to_owned();
        reader.consume(piece.len() + stop.map_or(0, |(_, stop)| stop.len_utf8()));
        take(m, &piece)?;
        match stop {
            Some((_, stop)) => return Ok(Some(stop)),
            None => m.poll()?,
        }
    }
}

/// As [`scan`], over `count` characters or all of them. It does not wait for input beyond the last
/// one.
fn scan_count(
    m: &mut Machine,
    id: StreamId,
    count: Option<usize>,
    mut take: impl FnMut(&mut Machine, &str) -> Result<(), Throw>,
) -> Result<(), Throw> {
    let mut left = count.unwrap_or(usize::MAX);
    if left == 0 {
        return Ok(());
    }
    let is_last = |_| {
        left -= 1;
        left == 0
    };
    match scan(m, id, is_last, &mut take)? {
        Some(last) => take(m, last.encode_utf8(&mut [0; 4])),
        None => Ok(()),
    }
}

/// Appends to `text`, within the memory limit.
fn gather(text: &mut String) -> impl FnMut(&mut Machine, &str) -> Result<(), Throw> {
    |m, piece| {
        // The text will be copied to the heap.
        m.claim(2 * (text.len() + piece.len()))?;
        text.push_str(piece);
        Ok(())
    }
}

/// Reads a line without its LF or CRLF, or gives `end_of_file`.
fn read_line(m: &mut Machine, [stream, line]: [Cell; 2], kind: TextKind) -> Outcome {
    let id = m.begin_input(Some(stream), Unit::Text)?;
    let mut text = String::new();
    let found = match scan(m, id, |next| next == '\n', gather(&mut text))? {
        None if text.is_empty() => Atom::END_OF_FILE.into(),
        stop => {
            if stop.is_none() {
                // The last line had no newline. Stay at the end of the stream, not past it, so that
                // the next read gives `end_of_file`.
                m.streams.reader(id)?.stay_at_end();
            }
            m.new_text(kind, text.strip_suffix('\r').unwrap_or(&text))?
        }
    };
    Ok(m.unify(line, found))
}

/// `read_string(+Stream, ?Length, -String) is det`
///
/// Reads at most `Length` characters, or all the rest if `Length` is unbound.
fn read_string(m: &mut Machine, [stream, length, string]: [Cell; 3]) -> Outcome {
    let count = m.need_var_or_natural(length)?;
    let id = m.begin_input(Some(stream), Unit::Text)?;
    let mut text = String::new();
    scan_count(m, id, count, gather(&mut text))?;
    if !text.is_empty() {
        m.streams.reader(id)?.stay_at_end();
    }
    let found = m.new_string(&text)?;
    let counted = count.is_some() || m.unify(length, Cell::count(text.chars().count()));
    Ok(counted && m.unify(string, found))
}

/// `read_string(+Stream, +Separators, +Padding, -Separator, -String) is det`
///
/// Skips padding, reads to a separator or the end (-1), and drops the padding before that.
fn read_field(
    m: &mut Machine,
    [stream, separators, padding, separator, string]: [Cell; 5],
) -> Outcome {
    let (separators, padding) = (
        m.need_text(separators)?.into_owned(),
        m.need_text(padding)?.into_owned(),
    );
    let id = m.begin_input(Some(stream), Unit::Text)?;
    let is_padding = |next| padding.contains(next);
    let (mut text, mut started) = (String::new(), false);
    let stops = |next| {
        started |= !is_padding(next);
        started && separators.contains(next)
    };
    let stop = scan(m, id, stops, gather(&mut text))?;
    let found = m.new_string(text.trim_matches(is_padding))?;
    Ok(m.unify(separator, code_or_end(stop)) && m.unify(string, found))
}

/// `peek_string(+Stream, +Length, -String) is det`
fn peek_string(m: &mut Machine, [stream, length, string]: [Cell; 3]) -> Outcome {
    let length = m.need_natural(length)?;
    let mut reader = m.begin_reading(Some(stream), Unit::Text)?;
    let (mut text, mut missing) = (String::new(), length);
    loop {
        let more = reader.unread()[text.len()..].chars().take(missing);
        text.extend(more.inspect(|_| missing -= 1));
        if missing == 0 || !reader.fetch()? {
            break;
        }
    }
    let found = m.new_string(&text)?;
    Ok(m.unify(string, found))
}

/// `'$read_block'(+Stream, -Codes, -Tail) is det`
///
/// Reads the next block of codes or bytes, for library(pure_input). It waits only for the first of
/// them. `Tail` is `[]` if the stream is known to end there.
fn read_block(m: &mut Machine, [stream, codes, tail]: [Cell; 3]) -> Outcome {
    let mut reader = m.begin_reading(Some(stream), Unit::Any)?;
    reader.peek_char()?;
    let unread = reader.unread();
    let block = &unread[..unread.floor_char_boundary(BLOCK)];
    let items: Vec<_> = block.chars().map(|c| Cell::count(c as usize)).collect();
    reader.consume(block.len());
    let is_last = items.is_empty() || reader.end_of_stream()? != EndOfStream::Not;
    let list = (m.heap).list_with_tail(items, if is_last { Cell::NIL } else { tail });
    Ok(m.unify(codes, list) && (!is_last || m.unify(tail, Cell::NIL)))
}

/// `'$bind_permanently'(-Var, +Value) is det`
///
/// Binds the tail of a lazy list, for library(pure_input). The binding wakes no goal, copies
/// nothing and survives backtracking.
fn bind_permanently(m: &mut Machine, [var, value]: [Cell; 2]) -> Outcome {
    if !var.is_var() {
        return Err(Throw::uninstantiation(var));
    }
    m.bind_permanently(var, value);
    Ok(true)
}

/// Copies `count` characters, or all of them. In a binary stream each byte counts as a character.
fn copy(m: &mut Machine, from: Cell, to: Cell, count: Option<usize>) -> Outcome {
    let to = m.need_output(Some(to), Unit::Any)?;
    let from = m.begin_input(Some(from), Unit::Any)?;
    scan_count(m, from, count, |m, piece| m.streams.write(to, piece))?;
    m.streams.reader(from)?.stay_at_end();
    Ok(true)
}

/// `read_line_to_string(+Stream, -Line) is det`
fn read_line_to_string(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    read_line(m, args, TextKind::String)
}

/// `read_line_to_codes(+Stream, -Line) is det`
fn read_line_to_codes(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    read_line(m, args, TextKind::Codes)
}

/// `copy_stream_data(+From, +To) is det`
fn copy_all(m: &mut Machine, [from, to]: [Cell; 2]) -> Outcome {
    copy(m, from, to, None)
}

/// `copy_stream_data(+From, +To, +Length) is det`
fn copy_some(m: &mut Machine, [from, to, length]: [Cell; 3]) -> Outcome {
    copy(m, from, to, Some(m.need_natural(length)?))
}

/// The code of a character, or -1 for the end of the stream.
pub(super) fn code_or_end(character: Option<char>) -> Cell {
    Cell::small(character.map_or(-1, |character| character as i64))
}
