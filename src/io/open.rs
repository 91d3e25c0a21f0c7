//! Making streams: over files, memory and the host's readers and writers.

use super::input::{Input, Source};
use super::output::{Output, Sink};
use super::{Buffering, Encoding, EofAction, Mode, Stream, StreamId, Streams, file_error};
use crate::term::{Template, Throw};
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read, Write};
use std::path::Path;

/// How to open a file.
#[derive(Clone, Copy, Debug)]
pub struct OpenOptions {
    pub mode: Mode,
    pub binary: bool,
    /// By default UTF-8, or octet for a binary stream.
    pub encoding: Option<Encoding>,
    /// Whether to heed or write a byte-order mark. By default it is heeded when
    /// reading text of no stated encoding.
    pub bom: Option<bool>,
    pub eof_action: EofAction,
    /// By default, whatever the file allows.
    pub reposition: Option<bool>,
    pub buffering: Buffering,
    /// Makes a file that only its owner can read, and fails if it exists.
    pub private: bool,
}

impl OpenOptions {
    pub fn new(mode: Mode) -> OpenOptions {
        OpenOptions {
            mode,
            binary: false,
            encoding: None,
            bom: None,
            eof_action: EofAction::EofCode,
            reposition: None,
            buffering: Buffering::Full,
            private: false,
        }
    }

    fn open(&self, path: &Path) -> io::Result<File> {
        if path.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        let mut how = File::options();
        match self.mode {
            Mode::Read => how.read(true),
            Mode::Write => how.write(true).create(true).truncate(true),
            Mode::Append => how.append(true).create(true),
            Mode::Update => how.write(true).create(true).truncate(false),
        };
        #[cfg(unix)]
        if self.private {
            std::os::unix::fs::OpenOptionsExt::mode(&mut how, 0o600);
        }
        how.create_new(self.private).open(path)
    }
}

impl Streams {
    /// Opens the file `name`, which errors call `culprit`.
    ///
    /// # Errors
    /// - `permission_error(access, file, Name)`: the host allows no files.
    /// - `existence_error(source_sink, Culprit)`, `permission_error(open, source_sink, Culprit)`.
    /// - `permission_error(open, source_sink, reposition(true))`.
    pub fn open_file(
        &mut self,
        name: impl AsRef<Path>,
        options: &OpenOptions,
        culprit: impl Into<Template>,
    ) -> Result<StreamId, Throw> {
        let path = self.resolve(&name)?;
        let file_name = self.absolute(&name)?.to_string_lossy().into_owned();
        let found = path.metadata().ok();
        let regular = found.as_ref().is_none_or(|found| found.is_file());
        let seekable = regular && options.mode != Mode::Append;
        // Checked first, since opening may empty the file.
        if options.reposition == Some(true) && !seekable {
            let option = Template::compound("reposition", ["true".into()]);
            return Err(Throw::permission("open", "source_sink", option));
        }
        let file = options
            .open(&path)
            .map_err(|error| file_error("open", "source_sink", culprit, &error))?;
        let encoding = options.encoding.unwrap_or(match options.binary {
            true => Encoding::Octet,
            false => Encoding::Utf8,
        });
        let offset = match (options.mode, found) {
            (Mode::Append, Some(found)) => found.len(),
            _ => 0,
        };
        let id = self.add(|id| {
            let mut stream = if options.mode == Mode::Read {
                let mut input = Input::new(id, Source::File(file), options.eof_action);
                input.set_encoding(encoding);
                let by_default = !options.binary && options.encoding.is_none();
                input.heeds_mark = options.bom.unwrap_or(by_default);
                input.never_blocks = regular;
                Stream::reading(input)
            } else {
                let mut output = Output::new(id, Sink::File(file), options.buffering);
                output.set_encoding(encoding);
                output.eof_action = options.eof_action;
                output.position.bytes = offset;
                Stream::writing(options.mode, output)
            };
            stream.binary = options.binary;
            stream.reposition = options.reposition.unwrap_or(seekable);
            stream.file_name = Some(file_name);
            stream
        });
        if options.mode != Mode::Read && options.bom == Some(true) && offset == 0 {
            self.write_bytes(id, encoding.mark())?;
            let position = self.get_mut(id)?.position_mut();
            (position.chars, position.column) = (0, 0);
        }
        Ok(id)
    }

    /// A text input stream over `text`.
    pub fn open_text(&mut self, text: String) -> StreamId {
        let source = Source::Memory(Cursor::new(text.into_bytes()));
        self.add(|id| Stream {
            reposition: true,
            ..Stream::reading(Input::new(id, source, EofAction::EofCode))
        })
    }

    /// An output stream that discards its text, but counts it.
    pub fn open_null(&mut self) -> StreamId {
        self.add(|id| Stream::writing(Mode::Write, Output::new(id, Sink::Null, Buffering::Full)))
    }

    /// An output stream that keeps its text for [`close_capture`](Self::close_capture).
    pub fn open_capture(&mut self) -> StreamId {
        self.add(|id| Stream::writing(Mode::Write, Output::new(id, Sink::Capture, Buffering::Full)))
    }

    /// Reading it needs no capability. What the old input had fetched is dropped.
    pub fn set_standard_input(&mut self, reader: Box<dyn Read + Send>) {
        let input = Input::new(StreamId::STDIN, Source::Host(reader), EofAction::Reset);
        self.replace_standard(StreamId::STDIN, Stream::reading(input));
    }

    /// The writer gets each line as it ends, and the rest at a flush.
    pub fn set_standard_output(&mut self, writer: Box<dyn Write + Send>) {
        let output = Output::new(StreamId::STDOUT, Sink::Host(writer), Buffering::Line);
        self.replace_standard(StreamId::STDOUT, Stream::writing(Mode::Append, output));
    }

    pub fn set_standard_error(&mut self, writer: Box<dyn Write + Send>) {
        let output = Output::new(StreamId::STDERR, Sink::Host(writer), Buffering::None);
        self.replace_standard(StreamId::STDERR, Stream::writing(Mode::Append, output));
    }
}
