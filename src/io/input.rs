//! Buffered input, as bytes, characters or a window of text.
//!
//! Invariant: `raw[start..end]` is everything fetched and not yet read, and
//! `text[text_start..]` is the decoding of its first `decoded` bytes. The text is
//! only a cache of the bytes, so the encoding may change and byte positions stay exact.

use super::error::stream_error;
use super::output::Output;
use super::table::Budget;
use super::terminal::{IsInterrupted, wait_for_line};
use super::{Capabilities, Encoding, Position, StreamId};
use crate::term::{Template, Throw};
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, IsTerminal, Read, Seek, SeekFrom};

/// The least that one read asks the source for, unless the program sets a smaller buffer.
const CHUNK: usize = 1 << 14;

/// What reading does once the end of the stream has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EofAction {
    Error,
    EofCode,
    /// Asks the source again, as suits a terminal.
    Reset,
}

impl EofAction {
    pub fn from_name(name: &str) -> Option<EofAction> {
        [EofAction::Error, EofAction::EofCode, EofAction::Reset]
            .into_iter()
            .find(|action| action.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            EofAction::Error => "error",
            EofAction::EofCode => "eof_code",
            EofAction::Reset => "reset",
        }
    }
}

/// Where a stream stands relative to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EndOfStream {
    Not,
    At,
    Past,
}

pub(super) enum Source {
    Stdin,
    Host(Box<dyn Read + Send>),
    File(File),
    Memory(Cursor<Vec<u8>>),
}

pub(super) struct Input {
    id: StreamId,
    source: Source,
    raw: Vec<u8>,
    start: usize,
    end: usize,
    text: String,
    text_start: usize,
    decoded: usize,
    /// Whether decoding left the unread text byte for byte as it is in `raw`.
    verbatim: bool,
    /// The source has said that it has no more.
    exhausted: bool,
    past_end: bool,
    /// A byte-order mark at byte 0 is skipped, and sets the encoding.
    pub heeds_mark: bool,
    /// Reading never waits for a person or another process.
    pub never_blocks: bool,
    pub buffer_size: usize,
    pub encoding: Encoding,
    pub eof_action: EofAction,
    pub position: Position,
}

impl Input {
    pub fn new(id: StreamId, source: Source, eof_action: EofAction) -> Input {
        Input {
            id,
            never_blocks: matches!(source, Source::Memory(_)),
            source,
            raw: Vec::new(),
            start: 0,
            end: 0,
            text: String::new(),
            text_start: 0,
            decoded: 0,
            verbatim: true,
            exhausted: false,
            past_end: false,
            heeds_mark: false,
            buffer_size: CHUNK,
            encoding: Encoding::Utf8,
            eof_action,
            position: Position::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        let source = match &self.source {
            Source::Memory(memory) => memory.get_ref().capacity(),
            _ => 0,
        };
        source + self.raw.capacity() + self.text.capacity()
    }

    pub fn is_terminal(&self) -> bool {
        match &self.source {
            Source::Stdin => io::stdin().is_terminal(),
            Source::File(file) => file.is_terminal(),
            Source::Host(_) | Source::Memory(_) => false,
        }
    }

    pub fn set_encoding(&mut self, encoding: Encoding) {
        self.encoding = encoding;
        self.heeds_mark = false;
        self.forget_text();
    }

    fn pending(&self) -> &[u8] {
        &self.raw[self.start..self.end]
    }

    fn forget_text(&mut self) {
        self.text.clear();
        (self.text_start, self.decoded, self.verbatim) = (0, 0, true);
    }

    /// Extends the text with every whole character fetched; false if there is none.
    fn decode_pending(&mut self) -> bool {
        let mut bytes = &self.raw[self.start + self.decoded..self.end];
        let available = bytes.len();
        if available > 0 && self.text_start >= self.text.len() / 2 {
            self.text.drain(..self.text_start);
            self.text_start = 0;
        }
        loop {
            if self.encoding == Encoding::Utf8 {
                // `from_utf8` takes ASCII a word at a time, and `utf8_chunks` a byte.
                let valid = str::from_utf8(bytes)
                    .or_else(|error| str::from_utf8(&bytes[..error.valid_up_to()]))
                    .unwrap_or_default();
                self.text.push_str(valid);
                bytes = &bytes[valid.len()..];
            }
            let Some((character, length)) = self.encoding.decode(bytes, self.exhausted) else {
                break;
            };
            self.text.push(character);
            self.verbatim = false;
            bytes = &bytes[length..];
        }
        self.decoded += available - bytes.len();
        bytes.len() < available
    }

    /// Makes room for a read as large as what is unread, so that a caller who
    /// scans again after each fetch still takes linear time.
    fn make_room(&mut self, budget: &mut Budget) -> Result<(), Throw> {
        let unread = self.end - self.start;
        let chunk = match &self.source {
            Source::Memory(memory) => CHUNK.min(memory.get_ref().len() + 1),
            _ => CHUNK.min(self.buffer_size),
        };
        if self.raw.len() - self.end >= chunk {
            return Ok(());
        }
        self.raw.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, unread);
        let (wanted, capacity) = (unread + unread.max(chunk), self.raw.capacity());
        if wanted > self.raw.len() {
            // The decoded text will grow by as much again.
            if unread > CHUNK && 2 * wanted.saturating_sub(capacity) > budget.room() {
                return Err(Throw::out_of_memory());
            }
            self.raw.reserve_exact(wanted - self.raw.len());
            self.raw.resize(wanted, 0);
            budget.adjust(capacity, self.raw.capacity());
        }
        Ok(())
    }

    /// If the wait is interrupted, the unfinished input is dropped, as the terminal drops its own.
    fn wait_for_terminal(&mut self, is_interrupted: &IsInterrupted) -> Result<(), Throw> {
        let waited = match &self.source {
            Source::Stdin if self.is_terminal() => wait_for_line(io::stdin(), is_interrupted),
            Source::File(file) if !self.never_blocks && self.is_terminal() => {
                wait_for_line(file, is_interrupted)
            }
            _ => Ok(()),
        };
        waited.inspect_err(|_| {
            self.start = self.end;
            self.forget_text();
        })
    }

    fn read_source(&mut self) -> Result<(), Throw> {
        let space = &mut self.raw[self.end..];
        let count = loop {
            let result = match &mut self.source {
                Source::Stdin => io::stdin().read(space),
                Source::Host(reader) => reader.read(space),
                Source::File(file) => file.read(space),
                Source::Memory(memory) => memory.read(space),
            };
            match result {
                Ok(count) => break count.min(space.len()),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(stream_error("read", self.id, &error)),
            }
        };
        self.end += count;
        self.exhausted = count == 0;
        Ok(())
    }

    pub fn seek(&mut self, target: SeekFrom) -> Result<u64, Throw> {
        let ahead = self.pending().len() as i64;
        let target = match target {
            SeekFrom::Current(offset) => SeekFrom::Current(offset.saturating_sub(ahead)),
            _ => target,
        };
        let offset = match &mut self.source {
            Source::File(file) => file.seek(target),
            Source::Memory(memory) => memory.seek(target),
            Source::Stdin | Source::Host(_) => Err(ErrorKind::NotSeekable.into()),
        };
        self.position.bytes = offset.map_err(|error| stream_error("seek", self.id, &error))?;
        (self.start, self.end, self.exhausted, self.past_end) = (0, 0, false, false);
        self.forget_text();
        Ok(self.position.bytes)
    }
}

/// An input stream, borrowed with what reading it may need.
pub struct Reader<'a> {
    pub(super) input: &'a mut Input,
    pub(super) budget: &'a mut Budget,
    pub(super) capabilities: Capabilities,
    /// The standard output and the prompt, when this is the standard input.
    pub(super) console: Option<(&'a mut Output, &'a str)>,
    pub(super) is_interrupted: &'a IsInterrupted,
}

impl Reader<'_> {
    /// Applies `eof_action`. Call it once before reading a term, a character or a byte.
    ///
    /// # Errors
    /// `permission_error(input, past_end_of_stream, Culprit)`.
    pub fn begin(&mut self, culprit: impl Into<Template>) -> Result<(), Throw> {
        if self.input.past_end {
            match self.input.eof_action {
                EofAction::Error => {
                    return Err(Throw::permission("input", "past_end_of_stream", culprit));
                }
                EofAction::EofCode => {}
                EofAction::Reset => (self.input.past_end, self.input.exhausted) = (false, false),
            }
        }
        Ok(())
    }

    /// Records that the end of the stream was given to the program, as `end_of_file`.
    pub fn pass_end(&mut self) {
        self.input.past_end = true;
    }

    /// Takes back [`pass_end`](Self::pass_end), when the program was given text instead.
    pub fn stay_at_end(&mut self) {
        self.input.past_end = false;
    }

    /// The position of the first unread character.
    pub fn position(&self) -> Position {
        self.input.position
    }

    /// The text fetched and not yet consumed. It may be empty before the end.
    pub fn unread(&self) -> &str {
        &self.input.text[self.input.text_start..]
    }

    /// Lengthens [`unread`](Self::unread), waiting for one character at most; false at the
    /// end. From a file it about doubles; from a pipe it grows by what is there.
    pub fn fetch(&mut self) -> Result<bool, Throw> {
        loop {
            let capacity = self.input.text.capacity();
            let grew = self.input.decode_pending();
            self.budget.adjust(capacity, self.input.text.capacity());
            if grew || self.input.exhausted {
                return Ok(grew);
            }
            self.fill()?;
        }
    }

    /// Reads the first `length` bytes of [`unread`](Self::unread).
    pub fn consume(&mut self, length: usize) {
        let input = &mut *self.input;
        let text = &input.text[input.text_start..][..length];
        let raw_length = if input.verbatim {
            length
        } else {
            text.chars().fold(0, |done, _| {
                let next = input.encoding.decode(&input.pending()[done..], true);
                done + next.map_or(0, |(_, length)| length)
            })
        };
        input.position.pass_text(text);
        input.position.bytes += raw_length as u64;
        input.text_start += length;
        input.start += raw_length;
        input.decoded -= raw_length;
    }

    pub fn peek_char(&mut self) -> Result<Option<char>, Throw> {
        if self.unread().is_empty() {
            self.fetch()?;
        }
        Ok(self.unread().chars().next())
    }

    /// `None` at the end, which is then passed.
    pub fn get_char(&mut self) -> Result<Option<char>, Throw> {
        let character = self.peek_char()?;
        match character {
            Some(character) => self.consume(character.len_utf8()),
            None => self.pass_end(),
        }
        Ok(character)
    }

    pub fn peek_byte(&mut self) -> Result<Option<u8>, Throw> {
        while self.input.pending().is_empty() && !self.input.exhausted {
            self.fill()?;
        }
        Ok(self.input.pending().first().copied())
    }

    /// `None` at the end, which is then passed.
    pub fn get_byte(&mut self) -> Result<Option<u8>, Throw> {
        let byte = self.peek_byte()?;
        match byte {
            Some(byte) => {
                self.input.forget_text();
                self.input.start += 1;
                self.input.position.pass_byte(byte);
            }
            None => self.pass_end(),
        }
        Ok(byte)
    }

    /// Reads the rest of the line if it is blank and has been fetched, so this never waits.
    pub fn skip_blank_rest_of_line(&mut self) {
        let rest = self.unread().trim_start_matches([' ', '\t', '\r']);
        if let Some(next_line) = rest.strip_prefix('\n') {
            self.consume(self.unread().len() - next_line.len());
        }
    }

    /// A new line from a terminal, or `None` at its end. What the program has yet to read stays
    /// unread, and there is no prompt.
    pub fn line_aside(&mut self) -> Result<Option<String>, Throw> {
        let source = std::mem::replace(&mut self.input.source, Source::Stdin);
        let mut aside = Input::new(self.input.id, source, EofAction::Reset);
        let mut reader = Reader {
            input: &mut aside,
            console: None,
            budget: self.budget,
            ..*self
        };
        // A terminal gives one line for each read.
        let line = (reader.fetch()).map(|has_line| has_line.then(|| reader.unread().to_owned()));
        self.budget.adjust(aside.bytes(), 0);
        self.input.source = aside.source;
        line
    }

    /// Looks ahead only if that cannot block, so a terminal or a pipe may say `Not` at its end.
    pub fn end_of_stream(&mut self) -> Result<EndOfStream, Throw> {
        if self.input.past_end {
            return Ok(EndOfStream::Past);
        }
        let known = self.input.never_blocks || self.input.exhausted;
        Ok(if known && self.peek_byte()?.is_none() {
            EndOfStream::At
        } else {
            EndOfStream::Not
        })
    }

    /// Reads the source once, or as often as it takes to rule out a byte-order mark.
    fn fill(&mut self) -> Result<(), Throw> {
        let input = &mut *self.input;
        if matches!(input.source, Source::Stdin) {
            self.capabilities.check_stdin()?;
        }
        if let Some((output, prompt)) = &mut self.console {
            let prompts = output.position.column == 0 && input.is_terminal();
            if prompts {
                output.write_text(prompt, self.budget)?;
                // The terminal echoes the user's Enter, which puts the output back in column 0.
                output.position.column = 0;
            }
            output.flush()?;
        }
        let looks_for_mark = input.heeds_mark && input.position.bytes == 0;
        loop {
            input.make_room(self.budget)?;
            input.wait_for_terminal(self.is_interrupted)?;
            input.read_source()?;
            if !looks_for_mark || input.exhausted || !Encoding::is_partial_mark(input.pending()) {
                break;
            }
        }
        if looks_for_mark && let Some(encoding) = Encoding::from_mark(input.pending()) {
            input.encoding = encoding;
            input.start += encoding.mark().len();
            input.position.bytes = encoding.mark().len() as u64;
        }
        Ok(())
    }
}
