//! An engine's open streams, their aliases, and the current input and output.
//!
//! Invariant: every alias, and the current input and output, name an open stream.

use super::access::Surroundings;
use super::input::{Input, Source};
use super::output::{Output, Sink};
use super::stream::Channel;
use super::terminal::IsInterrupted;
use super::{Buffering, Capabilities, EofAction, Mode, Position, Reader, Stream, StreamId};
use crate::term::Throw;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, IsTerminal, SeekFrom};

/// Indexed by the id of the standard stream that each alias starts on.
const STANDARD_ALIASES: [&str; 3] = ["user_input", "user_output", "user_error"];
const STANDARD_IDS: [StreamId; 3] = [StreamId::STDIN, StreamId::STDOUT, StreamId::STDERR];

/// The memory that streams hold, and may hold.
pub(super) struct Budget {
    held: usize,
    allowance: usize,
}

impl Budget {
    pub fn room(&self) -> usize {
        self.allowance.saturating_sub(self.held)
    }

    /// Records that something went from `before` bytes to `after`.
    pub fn adjust(&mut self, before: usize, after: usize) {
        self.held = self.held + after - before;
    }
}

/// The stream table. Dropping it flushes and closes every stream.
pub struct Streams {
    pub capabilities: Capabilities,
    /// Shown before reading a line from a terminal.
    pub prompt: Cow<'static, str>,
    /// Asked while a read waits for a terminal.
    pub is_interrupted: Box<IsInterrupted>,
    standard: [Stream; 3],
    opened: BTreeMap<StreamId, Stream>,
    next_id: u64,
    /// What [`STANDARD_ALIASES`] name now.
    user: [StreamId; 3],
    aliases: BTreeMap<String, StreamId>,
    /// Every alias given so far, whether or not its stream is still open.
    known_aliases: BTreeSet<String>,
    input: StreamId,
    output: StreamId,
    budget: Budget,
    /// Last, so that temporary files are closed before they are removed.
    pub(super) surroundings: Surroundings,
}

impl Default for Streams {
    fn default() -> Streams {
        let buffering = if io::stdout().is_terminal() {
            Buffering::Line
        } else {
            Buffering::Full
        };
        let stdin = Input::new(StreamId::STDIN, Source::Stdin, EofAction::Reset);
        let stdout = Output::new(StreamId::STDOUT, Sink::Stdout, buffering);
        let stderr = Output::new(StreamId::STDERR, Sink::Stderr, Buffering::None);
        let standard = [
            Stream::reading(stdin),
            Stream::writing(Mode::Append, stdout),
            Stream::writing(Mode::Append, stderr),
        ];
        Streams {
            capabilities: Capabilities::default(),
            prompt: Cow::Borrowed("|: "),
            is_interrupted: Box::new(|| false),
            budget: Budget {
                held: standard.iter().map(Stream::bytes).sum(),
                allowance: usize::MAX,
            },
            standard,
            opened: BTreeMap::new(),
            next_id: STANDARD_IDS.len() as u64,
            user: STANDARD_IDS,
            aliases: BTreeMap::new(),
            known_aliases: BTreeSet::new(),
            input: StreamId::STDIN,
            output: StreamId::STDOUT,
            surroundings: Surroundings::default(),
        }
    }
}

impl Streams {
    /// The memory held by buffers and captured output. It takes constant time.
    pub fn bytes(&self) -> usize {
        self.budget.held + self.surroundings.bytes
    }

    /// Sets the most that streams may hold in all. Capturing output or looking
    /// ahead in input beyond it gives `resource_error(memory)`.
    pub fn set_allowance(&mut self, bytes: usize) {
        self.budget.allowance = bytes;
    }

    pub(super) fn add(&mut self, make: impl FnOnce(StreamId) -> Stream) -> StreamId {
        let id = StreamId(self.next_id);
        self.next_id += 1;
        let stream = make(id);
        self.budget.adjust(0, stream.bytes());
        self.opened.insert(id, stream);
        id
    }

    pub(super) fn replace_standard(&mut self, id: StreamId, stream: Stream) {
        let slot = &mut self.standard[id.0 as usize];
        self.budget.adjust(slot.bytes(), stream.bytes());
        *slot = stream;
    }

    /// The open streams, oldest first.
    pub fn ids(&self) -> impl Iterator<Item = StreamId> {
        STANDARD_IDS.into_iter().chain(self.opened.keys().copied())
    }

    pub fn is_open(&self, id: StreamId) -> bool {
        id.is_standard() || self.opened.contains_key(&id)
    }

    /// `existence_error(stream, Stream)` if it is closed.
    pub fn get(&self, id: StreamId) -> Result<&Stream, Throw> {
        match id.is_standard() {
            true => Ok(&self.standard[id.0 as usize]),
            false => self.opened.get(&id).ok_or_else(|| closed(id)),
        }
    }

    pub fn get_mut(&mut self, id: StreamId) -> Result<&mut Stream, Throw> {
        Ok(self.with_budget(id)?.0)
    }

    fn with_budget(&mut self, id: StreamId) -> Result<(&mut Stream, &mut Budget), Throw> {
        let stream = match id.is_standard() {
            true => &mut self.standard[id.0 as usize],
            false => self.opened.get_mut(&id).ok_or_else(|| closed(id))?,
        };
        Ok((stream, &mut self.budget))
    }

    pub fn user_input(&self) -> StreamId {
        self.user[0]
    }

    pub fn user_output(&self) -> StreamId {
        self.user[1]
    }

    pub fn user_error(&self) -> StreamId {
        self.user[2]
    }

    pub fn current_input(&self) -> StreamId {
        self.input
    }

    pub fn current_output(&self) -> StreamId {
        self.output
    }

    /// A closed stream stands for `user_input`, so an earlier input can always be restored.
    pub fn set_current_input(&mut self, id: StreamId) {
        self.input = if self.is_open(id) { id } else { self.user[0] };
    }

    /// A closed stream stands for `user_output`, so an earlier output can always be restored.
    pub fn set_current_output(&mut self, id: StreamId) {
        self.output = if self.is_open(id) { id } else { self.user[1] };
    }

    pub fn find_alias(&self, alias: &str) -> Option<StreamId> {
        match STANDARD_ALIASES.iter().position(|&name| name == alias) {
            Some(index) => Some(self.user[index]),
            None => self.aliases.get(alias).copied(),
        }
    }

    /// Gives an open stream an alias, taking it from any stream that has it.
    pub fn set_alias(&mut self, alias: &str, id: StreamId) {
        match STANDARD_ALIASES.iter().position(|&name| name == alias) {
            Some(index) => self.user[index] = id,
            None => {
                self.aliases.insert(alias.to_owned(), id);
                self.known_aliases.insert(alias.to_owned());
            }
        }
    }

    /// Whether `alias` has ever named a stream that the program opened.
    pub fn was_alias(&self, alias: &str) -> bool {
        self.known_aliases.contains(alias)
    }

    pub fn aliases_of(&self, id: StreamId) -> impl Iterator<Item = &str> {
        let given = self.aliases.iter().map(|(name, &id)| (name.as_str(), id));
        let all = STANDARD_ALIASES.into_iter().zip(self.user).chain(given);
        all.filter_map(move |(name, named)| (named == id).then_some(name))
    }

    /// Borrows an input stream to read it.
    pub fn reader(&mut self, id: StreamId) -> Result<Reader<'_>, Throw> {
        let [stdin, stdout, _] = &mut self.standard;
        let (stream, console) = match (id, &mut stdout.channel) {
            (StreamId::STDIN, Channel::Output(output)) => (stdin, Some((output, &*self.prompt))),
            _ if id.is_standard() => return Err(Throw::permission("input", "stream", id)),
            _ => (self.opened.get_mut(&id).ok_or_else(|| closed(id))?, None),
        };
        let Channel::Input(input) = &mut stream.channel else {
            return Err(Throw::permission("input", "stream", id));
        };
        Ok(Reader {
            input,
            budget: &mut self.budget,
            capabilities: self.capabilities,
            console,
            is_interrupted: &*self.is_interrupted,
        })
    }

    fn writer(&mut self, id: StreamId) -> Result<(&mut Output, &mut Budget), Throw> {
        if id == StreamId::STDERR {
            // Keeps standard output and standard error in order when both go to one place.
            self.flush(StreamId::STDOUT)?;
        }
        let (stream, budget) = self.with_budget(id)?;
        match &mut stream.channel {
            Channel::Output(output) => Ok((output, budget)),
            Channel::Input(_) => Err(Throw::permission("output", "stream", id)),
        }
    }

    pub fn write(&mut self, id: StreamId, text: &str) -> Result<(), Throw> {
        let (output, budget) = self.writer(id)?;
        output.write_text(text, budget)
    }

    pub fn write_bytes(&mut self, id: StreamId, bytes: &[u8]) -> Result<(), Throw> {
        let (output, budget) = self.writer(id)?;
        output.write_bytes(bytes, budget)
    }

    /// Does nothing to an input stream.
    pub fn flush(&mut self, id: StreamId) -> Result<(), Throw> {
        match &mut self.get_mut(id)?.channel {
            Channel::Output(output) => output.flush(),
            Channel::Input(_) => Ok(()),
        }
    }

    /// Flushes every stream, and reports the first failure. Dropping flushes too, but silently.
    pub fn flush_all(&mut self) -> Result<(), Throw> {
        let mut outcome = Ok(());
        for stream in self.opened.values_mut().chain(&mut self.standard) {
            if let Channel::Output(output) = &mut stream.channel {
                outcome = outcome.and(output.flush());
            }
        }
        outcome
    }

    /// Moves to a byte offset, and returns it. The line and character counts stay as they are.
    pub fn seek(&mut self, id: StreamId, target: SeekFrom) -> Result<u64, Throw> {
        match &mut self.get_mut(id)?.channel {
            Channel::Input(input) => input.seek(target),
            Channel::Output(output) => output.seek(target),
        }
    }

    /// Returns to a position that the stream reported.
    pub fn set_position(&mut self, id: StreamId, position: Position) -> Result<(), Throw> {
        self.seek(id, SeekFrom::Start(position.bytes))?;
        *self.get_mut(id)?.position_mut() = position;
        Ok(())
    }

    /// Closes a stream, even when it reports that output was lost. A standard one is only flushed.
    pub fn close(&mut self, id: StreamId) -> Result<(), Throw> {
        if id.is_standard() {
            return self.flush(id);
        }
        match self.remove(id)? {
            Channel::Output(mut output) => output.finish(),
            Channel::Input(_) => Ok(()),
        }
    }

    /// Closes a stream from [`open_capture`](Self::open_capture), and returns its text.
    pub fn close_capture(&mut self, id: StreamId) -> Result<String, Throw> {
        match self.remove(id)? {
            Channel::Output(mut output) => Ok(output.take_captured()),
            Channel::Input(_) => Err(Throw::permission("output", "stream", id)),
        }
    }

    fn remove(&mut self, id: StreamId) -> Result<Channel, Throw> {
        let stream = self.opened.remove(&id).ok_or_else(|| closed(id))?;
        self.budget.adjust(stream.bytes(), 0);
        self.aliases.retain(|_, named| *named != id);
        for (named, original) in self.user.iter_mut().zip(STANDARD_IDS) {
            if *named == id {
                *named = original;
            }
        }
        self.set_current_input(self.input);
        self.set_current_output(self.output);
        Ok(stream.channel)
    }
}

fn closed(id: StreamId) -> Throw {
    Throw::existence("stream", id)
}
