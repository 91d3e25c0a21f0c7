//! Stream, sink and file-name arguments, with ISO's errors.
//!
//! Where a stream is an `Option<Cell>`, `None` means the current input or output.

use super::text::TextKind;
use crate::flags::Dialect;
use crate::io::{Encoding, Reader, StreamId};
use crate::machine::{Machine, Outcome};
use crate::term::{Atom, Cell, Template, Throw, View};

/// What a built-in reads or writes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Text,
    Byte,
    Any,
}

impl Machine {
    pub fn stream_term(&mut self, id: StreamId) -> Cell {
        id.to_term(&mut self.heap, &mut self.atoms)
    }

    /// The open stream that a stream term or an alias names, if it names one.
    pub fn find_stream(&self, term: Cell) -> Option<StreamId> {
        match self.heap.deref(term).as_atom() {
            Some(alias) => {
                let alias = self.atoms.text(alias);
                self.streams.find_alias(alias).or_else(|| match alias {
                    _ if self.flags.iso => None,
                    "current_input" => Some(self.streams.current_input()),
                    "current_output" => Some(self.streams.current_output()),
                    _ => None,
                })
            }
            None => StreamId::from_term(&self.heap, &self.atoms, term)
                .filter(|&id| self.streams.is_open(id)),
        }
    }

    /// # Errors
    /// `instantiation_error`, `existence_error(stream, S)` or `domain_error(stream_or_alias, S)`.
    /// Under the `iso` flag, an atom that never named a stream is not an alias.
    pub fn need_stream(&self, term: Cell) -> Result<StreamId, Throw> {
        self.find_stream(term).ok_or_else(|| {
            let could_name_one = match self.heap.view(term) {
                View::Var(_) => return Throw::instantiation(),
                View::Atom(name) => {
                    !self.flags.iso || self.streams.was_alias(self.atoms.text(name))
                }
                _ => StreamId::from_term(&self.heap, &self.atoms, term).is_some(),
            };
            match could_name_one {
                true => Throw::existence("stream", term),
                false => Throw::domain("stream_or_alias", term),
            }
        })
    }

    /// As [`need_stream`](Self::need_stream), and `permission_error(input, _, S)`.
    pub fn need_input(&self, stream: Option<Cell>, unit: Unit) -> Result<StreamId, Throw> {
        let id = match stream {
            None => self.streams.current_input(),
            Some(term) if self.is_user(term) => self.streams.user_input(),
            Some(term) => self.need_stream(term)?,
        };
        self.check_use(id, stream, true, unit)
    }

    /// As [`need_stream`](Self::need_stream), and `permission_error(output, _, S)`.
    /// Write to it with `m.streams.write(id, text)`.
    pub fn need_output(&self, stream: Option<Cell>, unit: Unit) -> Result<StreamId, Throw> {
        let id = match stream {
            None => self.streams.current_output(),
            Some(term) if self.is_user(term) => self.streams.user_output(),
            Some(term) => self.need_stream(term)?,
        };
        self.check_use(id, stream, false, unit)
    }

    /// Whether a term is Edinburgh Prolog's name for the terminal, in either direction.
    fn is_user(&self, term: Cell) -> bool {
        let is_user = self.heap.deref(term) == Atom::USER.into();
        is_user && !self.flags.iso && self.find_stream(term).is_none()
    }

    /// Whether streams follow SWI-Prolog where it is laxer than ISO.
    pub fn has_lax_streams(&self) -> bool {
        self.flags.dialect == Dialect::Swi && !self.flags.iso
    }

    fn check_use(
        &self,
        id: StreamId,
        named: Option<Cell>,
        is_input: bool,
        unit: Unit,
    ) -> Result<StreamId, Throw> {
        let stream = self.streams.get(id)?;
        let lax = self.has_lax_streams();
        let holds_bytes = || matches!(stream.encoding(), Encoding::Octet | Encoding::Latin1);
        let obstacle = match unit {
            _ if stream.is_input() != is_input => "stream",
            Unit::Text if stream.binary && !lax => "binary_stream",
            Unit::Byte if !(stream.binary || lax && holds_bytes()) => "text_stream",
            _ => return Ok(id),
        };
        let action = if is_input { "input" } else { "output" };
        Err(Throw::permission(action, obstacle, culprit(id, named)))
    }

    /// As [`need_input`](Self::need_input), and applies the stream's `eof_action`.
    /// Read from it with `m.streams.reader(id)`.
    pub fn begin_input(&mut self, stream: Option<Cell>, unit: Unit) -> Result<StreamId, Throw> {
        let id = self.need_input(stream, unit)?;
        self.streams.reader(id)?.begin(culprit(id, stream))?;
        Ok(id)
    }

    /// As [`begin_input`](Self::begin_input), for a built-in that needs only the reader.
    pub fn begin_reading(&mut self, stream: Option<Cell>, unit: Unit) -> Result<Reader<'_>, Throw> {
        let id = self.need_input(stream, unit)?;
        let mut reader = self.streams.reader(id)?;
        reader.begin(culprit(id, stream))?;
        Ok(reader)
    }

    pub fn write_text(&mut self, stream: Option<Cell>, text: &str) -> Outcome {
        let id = self.need_output(stream, Unit::Text)?;
        self.streams.write(id, text).map(|()| true)
    }

    /// Runs `action` with `id` as the current output.
    pub fn redirected<T>(&mut self, id: StreamId, action: impl FnOnce(&mut Machine) -> T) -> T {
        let earlier = self.streams.current_output();
        self.streams.set_current_output(id);
        let result = action(self);
        self.streams.set_current_output(earlier);
        result
    }

    /// Runs `action` with a new stream as the current output, and returns what it wrote
    /// there, or `None` if it failed.
    pub fn capture_output(
        &mut self,
        action: impl FnOnce(&mut Machine, StreamId) -> Outcome,
    ) -> Result<Option<String>, Throw> {
        let id = self.streams.open_capture();
        let outcome = self.redirected(id, |m| action(m, id));
        let text = self.streams.close_capture(id);
        outcome?.then_some(text).transpose()
    }

    /// Runs `action` with its output, and the current output, going to `sink`: a stream,
    /// `atom(A)`, `string(S)`, `codes(Cs)`, `codes(Cs, Tail)`, `chars(Cs)` or `chars(Cs, Tail)`.
    /// The action may run Prolog.
    pub fn with_sink(
        &mut self,
        sink: Cell,
        action: impl FnOnce(&mut Machine, StreamId) -> Outcome,
    ) -> Outcome {
        let Some((kind, mut places)) = self.text_sink(sink)? else {
            let id = self.need_output(Some(sink), Unit::Text)?;
            return self.redirected(id, |m| action(m, id));
        };
        let Some(text) = self.keeping(&mut places, |m| m.capture_output(action))? else {
            return Ok(false);
        };
        let [result, tail] = places;
        let mut term = self.new_text(kind, &text)?;
        if tail != Cell::NIL {
            let (items, _) = self.heap.list_prefix(term);
            term = self.heap.list_with_tail(items, tail);
        }
        Ok(self.unify(result, term))
    }

    /// The kind, result and tail of a sink; `None` for what may be a stream.
    fn text_sink(&self, sink: Cell) -> Result<Option<(TextKind, [Cell; 2])>, Throw> {
        let Some((functor, args)) = self.heap.compound(sink) else {
            return Ok(None);
        };
        Ok(Some(match (self.atoms.text(functor.name()), args) {
            ("atom", &[result]) => (TextKind::Atom, [result, Cell::NIL]),
            ("string", &[result]) => (TextKind::String, [result, Cell::NIL]),
            ("codes", &[result]) => (TextKind::Codes, [result, Cell::NIL]),
            ("chars", &[result]) => (TextKind::Chars, [result, Cell::NIL]),
            ("codes", &[result, tail]) => (TextKind::Codes, [result, tail]),
            ("chars", &[result, tail]) => (TextKind::Chars, [result, tail]),
            _ if StreamId::from_term(&self.heap, &self.atoms, sink).is_some() => return Ok(None),
            _ => return Err(Throw::type_error("output", sink)),
        }))
    }

    /// A file's name as the program gave it, not yet checked or resolved: any text but a number.
    pub fn need_file_name(&self, term: Cell) -> Result<String, Throw> {
        if self.heap.number(term).is_some() {
            return Err(Throw::type_error("text", term));
        }
        Ok(self.need_text(term)?.into_owned())
    }
}

pub fn char_of_code(code: i64) -> Option<char> {
    char::from_u32(u32::try_from(code).ok()?)
}

/// A stream as the program named it.
fn culprit(id: StreamId, named: Option<Cell>) -> Template {
    named.map_or_else(|| id.into(), Template::from)
}

pub fn need_encoding(m: &Machine, name: Cell) -> Result<Encoding, Throw> {
    Encoding::from_name(m.need_name(name)?).ok_or_else(|| Throw::domain("encoding", name))
}
