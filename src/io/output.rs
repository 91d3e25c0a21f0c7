//! Buffered output.

use super::error::stream_error;
use super::table::Budget;
use super::{Encoding, EofAction, Position, StreamId, Unencodable};
use crate::term::{Abort, Throw};
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Seek, SeekFrom, Write};

/// A full buffer holds this many bytes, unless the program sets another size.
const BUFFER_SIZE: usize = 1 << 15;
/// A buffer is flushed at this size whatever the program has set, to bound its memory.
const MAX_BUFFER_SIZE: usize = 1 << 20;

/// When written bytes leave the buffer, short of a flush.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buffering {
    Full,
    Line,
    None,
}

pub(super) enum Sink {
    Stdout,
    Stderr,
    Host(Box<dyn Write + Send>),
    File(File),
    /// The buffer itself, which is never emptied and always UTF-8.
    Capture,
    Null,
}

pub(super) struct Output {
    id: StreamId,
    sink: Sink,
    buffer: Vec<u8>,
    /// Why bytes were lost, if any were. Closing reports it again.
    failure: Option<io::Error>,
    pub buffering: Buffering,
    pub buffer_size: usize,
    pub encoding: Encoding,
    pub unencodable: Unencodable,
    /// A newline is written as CR LF.
    pub is_dos: bool,
    /// ISO gives every stream this property; it has no effect on output.
    pub eof_action: EofAction,
    pub position: Position,
}

impl Output {
    pub fn new(id: StreamId, sink: Sink, buffering: Buffering) -> Output {
        Output {
            id,
            sink,
            buffer: Vec::new(),
            failure: None,
            buffering,
            buffer_size: BUFFER_SIZE,
            is_dos: false,
            encoding: Encoding::Utf8,
            // A person can read past an escape, but one in a file would be wrong data.
            unencodable: if id.is_standard() {
                Unencodable::Unicode
            } else {
                Unencodable::Error
            },
            eof_action: if id.is_standard() {
                EofAction::Reset
            } else {
                EofAction::EofCode
            },
            position: Position::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.buffer.capacity()
    }

    pub fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Stdout => io::stdout().is_terminal(),
            Sink::Stderr => io::stderr().is_terminal(),
            Sink::File(file) => file.is_terminal(),
            Sink::Host(_) | Sink::Capture | Sink::Null => false,
        }
    }

    pub fn set_encoding(&mut self, encoding: Encoding) {
        if !matches!(self.sink, Sink::Capture) {
            self.encoding = encoding;
        }
    }

    pub fn write_text(&mut self, text: &str, budget: &mut Budget) -> Result<(), Throw> {
        let (length, capacity) = (self.buffer.len(), self.bytes());
        if matches!(self.sink, Sink::Capture) && text.len() > capacity - length {
            // Doubles while there is room to, and then takes what is left.
            let room = budget.room().saturating_add(capacity - length);
            if text.len() > room {
                return Err(Throw::out_of_memory());
            }
            self.buffer.reserve_exact(text.len().max(length).min(room));
        }
        let encoded = match self.is_dos {
            true => self
                .encoding
                .encode(&text.replace('\n', "\r\n"), &mut self.buffer),
            false => self.encoding.encode(text, &mut self.buffer),
        };
        budget.adjust(capacity, self.bytes());
        if let Err(character) = encoded {
            if let Some(escaped) = self
                .unencodable
                .escape(text, self.encoding.last_character())
            {
                return self.write_text(&escaped, budget);
            }
            let name = self.encoding.name();
            let reason = format!("the encoding {name} has no character {character:?}");
            return Err(stream_error("write", self.id, &io::Error::other(reason)));
        }
        self.position.pass_text(text);
        self.position.bytes += (self.buffer.len() - length) as u64;
        self.flush_if_due(length)
    }

    pub fn write_bytes(&mut self, bytes: &[u8], budget: &mut Budget) -> Result<(), Throw> {
        if matches!(self.sink, Sink::Capture) {
            let text: String = bytes.iter().copied().map(char::from).collect();
            return self.write_text(&text, budget);
        }
        let (length, capacity) = (self.buffer.len(), self.bytes());
        self.buffer.extend_from_slice(bytes);
        budget.adjust(capacity, self.bytes());
        for &byte in bytes {
            self.position.pass_byte(byte);
        }
        self.flush_if_due(length)
    }

    /// The bytes from `written_from` on are new.
    fn flush_if_due(&mut self, written_from: usize) -> Result<(), Throw> {
        let due = match self.buffering {
            Buffering::Full => false,
            Buffering::Line => self.buffer[written_from..].contains(&b'\n'),
            Buffering::None => true,
        };
        if due || self.buffer.len() >= self.buffer_size.min(MAX_BUFFER_SIZE) {
            self.flush()?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Throw> {
        if self.buffer.is_empty() {
            return Ok(());
        }
        let send = |sink: &mut dyn Write| sink.write_all(&self.buffer).and_then(|()| sink.flush());
        let sent = match &mut self.sink {
            Sink::Stdout => send(&mut io::stdout().lock()),
            Sink::Stderr => send(&mut io::stderr().lock()),
            Sink::Host(writer) => send(writer),
            Sink::File(file) => send(file),
            Sink::Null => Ok(()),
            Sink::Capture => return Ok(()),
        };
        self.buffer.clear();
        sent.map_err(|error| {
            let throw = self.write_error(&error);
            self.failure = Some(error);
            throw
        })
    }

    fn write_error(&self, error: &io::Error) -> Throw {
        if self.id.is_standard() && error.kind() == ErrorKind::BrokenPipe {
            return Abort::Halt(0).into();
        }
        stream_error("write", self.id, error)
    }

    /// Flushes, and fails if any write ever did.
    pub fn finish(&mut self) -> Result<(), Throw> {
        self.flush()?;
        match &self.failure {
            Some(error) => Err(self.write_error(error)),
            None => Ok(()),
        }
    }

    pub fn take_captured(&mut self) -> String {
        String::from_utf8(std::mem::take(&mut self.buffer)).unwrap_or_default()
    }

    pub fn seek(&mut self, target: SeekFrom) -> Result<u64, Throw> {
        self.flush()?;
        let offset = match &mut self.sink {
            Sink::File(file) => file.seek(target),
            _ => Err(ErrorKind::NotSeekable.into()),
        };
        self.position.bytes = offset.map_err(|error| stream_error("seek", self.id, &error))?;
        Ok(self.position.bytes)
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // `drop` cannot report a failure. Call `Streams::flush_all` first to see one.
        let _ = self.flush();
    }
}
