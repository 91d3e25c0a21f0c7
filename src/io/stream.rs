//! One open stream, and the term that names it.

use super::input::Input;
use super::output::Output;
use super::{Buffering, Encoding, EofAction, Position, Unencodable};
use crate::term::{Atoms, Cell, Heap, Template, Terms};

const STREAM: &str = "$stream";

/// The `N` of `'$stream'(N)`. An engine never uses one twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StreamId(pub(super) u64);

impl StreamId {
    pub const STDIN: StreamId = StreamId(0);
    pub const STDOUT: StreamId = StreamId(1);
    pub const STDERR: StreamId = StreamId(2);

    pub fn is_standard(self) -> bool {
        self <= StreamId::STDERR
    }

    pub fn number(self) -> u64 {
        self.0
    }

    pub fn to_term(self, heap: &mut Heap, atoms: &mut Atoms) -> Cell {
        heap.structure(atoms.intern(STREAM), &[Cell::small(self.0 as i64)])
    }

    /// Recognises a stream term, whether or not its stream is open.
    pub fn from_term(terms: &Terms, atoms: &Atoms, term: Cell) -> Option<StreamId> {
        let (functor, &[number]) = terms.compound(term)? else {
            return None;
        };
        let number = u64::try_from(terms.deref(number).as_small()?).ok()?;
        (atoms.text(functor.name()) == STREAM).then_some(StreamId(number))
    }
}

impl From<StreamId> for Template {
    fn from(stream: StreamId) -> Template {
        Template::compound(STREAM, [Template::Integer(stream.0 as i64)])
    }
}

/// What a stream was opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Read,
    Write,
    Append,
    /// Writes from the start of a file without emptying it.
    Update,
}

impl Mode {
    pub fn from_name(name: &str) -> Option<Mode> {
        [Mode::Read, Mode::Write, Mode::Append, Mode::Update]
            .into_iter()
            .find(|mode| mode.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Mode::Read => "read",
            Mode::Write => "write",
            Mode::Append => "append",
            Mode::Update => "update",
        }
    }
}

pub(super) enum Channel {
    Input(Input),
    Output(Output),
}

/// An open stream. It is read and written through [`Streams`](super::Streams).
pub struct Stream {
    pub mode: Mode,
    pub binary: bool,
    /// Whether the program may set its position.
    pub reposition: bool,
    pub file_name: Option<String>,
    pub(super) channel: Channel,
}

impl Stream {
    /// What a stream takes without its buffers; the table's nodes are about half full.
    pub const BYTES: usize = 2 * size_of::<Stream>();

    pub(super) fn reading(input: Input) -> Stream {
        Stream::new(Mode::Read, Channel::Input(input))
    }

    pub(super) fn writing(mode: Mode, output: Output) -> Stream {
        Stream::new(mode, Channel::Output(output))
    }

    fn new(mode: Mode, channel: Channel) -> Stream {
        Stream {
            mode,
            binary: false,
            reposition: false,
            file_name: None,
            channel,
        }
    }

    pub fn is_input(&self) -> bool {
        matches!(self.channel, Channel::Input(_))
    }

    pub fn is_terminal(&self) -> bool {
        match &self.channel {
            Channel::Input(input) => input.is_terminal(),
            Channel::Output(output) => output.is_terminal(),
        }
    }

    pub fn position(&self) -> Position {
        match &self.channel {
            Channel::Input(input) => input.position,
            Channel::Output(output) => output.position,
        }
    }

    /// For correcting the counts; it does not move the stream.
    pub fn position_mut(&mut self) -> &mut Position {
        match &mut self.channel {
            Channel::Input(input) => &mut input.position,
            Channel::Output(output) => &mut output.position,
        }
    }

    pub fn encoding(&self) -> Encoding {
        match &self.channel {
            Channel::Input(input) => input.encoding,
            Channel::Output(output) => output.encoding,
        }
    }

    pub fn set_encoding(&mut self, encoding: Encoding) {
        match &mut self.channel {
            Channel::Input(input) => input.set_encoding(encoding),
            Channel::Output(output) => output.set_encoding(encoding),
        }
    }

    pub fn eof_action(&self) -> EofAction {
        match &self.channel {
            Channel::Input(input) => input.eof_action,
            Channel::Output(output) => output.eof_action,
        }
    }

    pub fn set_eof_action(&mut self, action: EofAction) {
        match &mut self.channel {
            Channel::Input(input) => input.eof_action = action,
            Channel::Output(output) => output.eof_action = action,
        }
    }

    /// `None` for an input stream.
    pub fn buffering(&self) -> Option<Buffering> {
        match &self.channel {
            Channel::Input(_) => None,
            Channel::Output(output) => Some(output.buffering),
        }
    }

    pub fn set_buffering(&mut self, buffering: Buffering) {
        if let Channel::Output(output) = &mut self.channel {
            output.buffering = buffering;
        }
    }

    pub fn buffer_size(&self) -> usize {
        match &self.channel {
            Channel::Input(input) => input.buffer_size,
            Channel::Output(output) => output.buffer_size,
        }
    }

    /// `bytes` is at least 1.
    pub fn set_buffer_size(&mut self, bytes: usize) {
        match &mut self.channel {
            Channel::Input(input) => input.buffer_size = bytes,
            Channel::Output(output) => output.buffer_size = bytes,
        }
    }

    /// `None` for an input stream.
    pub fn unencodable(&self) -> Option<Unencodable> {
        match &self.channel {
            Channel::Input(_) => None,
            Channel::Output(output) => Some(output.unencodable),
        }
    }

    pub fn set_unencodable(&mut self, choice: Unencodable) {
        if let Channel::Output(output) = &mut self.channel {
            output.unencodable = choice;
        }
    }

    /// Whether a newline is written as CR LF. Input is never translated.
    pub fn is_dos(&self) -> bool {
        matches!(&self.channel, Channel::Output(output) if output.is_dos)
    }

    pub fn set_dos(&mut self, is_dos: bool) {
        if let Channel::Output(output) = &mut self.channel {
            output.is_dos = is_dos;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        Stream::BYTES
            + match &self.channel {
                Channel::Input(input) => input.bytes(),
                Channel::Output(output) => output.bytes(),
            }
    }
}
