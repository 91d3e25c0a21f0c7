use super::decode::{DecodeError, NotUtf8, decode, read_source};
use super::*;
use crate::term::{Abort, Template, Throw, ThrowKind};
use std::io::{self, ErrorKind, Read, SeekFrom, Write};
use std::sync::{Arc, Mutex};
use tempfile::TempDir;

/// The name of an error's formal term.
fn kind_of<T>(result: Result<T, Throw>) -> &'static str {
    match result.err().map(|throw| *throw.0) {
        Some(ThrowKind::Error {
            formal: Template::Compound(name, _),
            ..
        }) => name,
        Some(ThrowKind::Abort(Abort::Halt(0))) => "halt",
        other => panic!("expected an error, got {other:?}"),
    }
}

/// Streams that may use files, working in a new directory.
fn in_directory() -> (Streams, TempDir) {
    let directory = TempDir::new().unwrap();
    let mut streams = Streams::default();
    streams.capabilities.files = true;
    let name = directory.path().to_str().unwrap();
    streams.set_working_directory(name).unwrap();
    (streams, directory)
}

fn reading(bytes: &[u8], options: OpenOptions) -> (Streams, StreamId, TempDir) {
    let (mut streams, directory) = in_directory();
    std::fs::write(directory.path().join("in"), bytes).unwrap();
    let id = streams.open_file("in", &options, "in").unwrap();
    (streams, id, directory)
}

fn drain(streams: &mut Streams, id: StreamId) -> String {
    let mut reader = streams.reader(id).unwrap();
    std::iter::from_fn(|| reader.get_char().unwrap()).collect()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Vec<u8>>>);

impl Shared {
    fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }
}

impl Write for Shared {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Failing(ErrorKind);

impl Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Gives one byte a read.
struct Trickle(&'static [u8]);

impl Read for Trickle {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut space[..1])
    }
}

#[test]
fn streams_move_between_threads() {
    let mut streams = Streams::default();
    let id = streams.open_text("é".into());
    let read = std::thread::spawn(move || drain(&mut streams, id));
    assert_eq!(read.join().unwrap(), "é");
}

#[test]
fn everything_outside_is_denied_by_default() {
    let mut streams = Streams::default();
    let denied = "permission_error";
    let options = OpenOptions::new(Mode::Read);
    assert_eq!(kind_of(streams.open_file("a", &options, "a")), denied);
    assert_eq!(kind_of(streams.temporary_path("a", "")), denied);
    assert_eq!(kind_of(streams.set_working_directory(".")), denied);
    assert_eq!(kind_of(streams.variable("A")), denied);
    assert_eq!(kind_of(streams.set_variable("A", None)), denied);
    let mut stdin = streams.reader(StreamId::STDIN).unwrap();
    assert_eq!(kind_of(stdin.peek_char()), denied);
}

#[test]
fn the_directory_and_the_environment_belong_to_the_engine() {
    let before = std::env::current_dir().unwrap();
    let (mut streams, directory) = in_directory();
    let resolved = streams.absolute("a/../b/./c").unwrap();
    assert_eq!(resolved, directory.path().join("b/c"));
    assert_eq!(std::env::current_dir().unwrap(), before);
    streams.capabilities.environment = true;
    let name = "MINILOG_TEST_VARIABLE";
    streams.set_variable(name, Some("1".into())).unwrap();
    assert_eq!(streams.variable(name).unwrap().as_deref(), Some("1"));
    assert_eq!(std::env::var_os(name), None);
}

#[test]
fn dropping_flushes_files_and_removes_temporary_ones() {
    let (mut streams, directory) = in_directory();
    let options = OpenOptions::new(Mode::Write);
    let temporary = streams.temporary_path("test", "txt").unwrap();
    streams.open_file(&temporary, &options, "t").unwrap();
    let kept = streams.open_file("kept", &options, "kept").unwrap();
    streams.write(kept, "data").unwrap();
    assert!(temporary.exists());
    drop(streams);
    assert!(!temporary.exists());
    let written = std::fs::read(directory.path().join("kept")).unwrap();
    assert_eq!(written, b"data");
}

#[test]
fn closing_frees_the_alias_and_the_memory_but_not_the_number() {
    let mut streams = Streams::default();
    let idle = streams.bytes();
    let id = streams.open_capture();
    streams.set_alias("log", id);
    streams.set_alias("user_error", id);
    streams.set_current_output(id);
    streams.write(id, "text").unwrap();
    assert_eq!(streams.close_capture(id).unwrap(), "text");
    assert_eq!(streams.find_alias("log"), None);
    assert_eq!(streams.user_error(), StreamId::STDERR);
    assert_eq!(streams.current_output(), StreamId::STDOUT);
    assert_eq!(streams.bytes(), idle);
    assert_ne!(streams.open_null(), id);
    assert_eq!(kind_of(streams.write(id, "more")), "existence_error");
}

#[test]
fn captured_output_stops_at_the_allowance() {
    let mut streams = Streams::default();
    let id = streams.open_capture();
    let allowance = streams.bytes() + 1000;
    streams.set_allowance(allowance);
    for _ in 0..100 {
        streams.write(id, "0123456789").unwrap();
    }
    assert_eq!(kind_of(streams.write(id, "x")), "resource_error");
    assert_eq!(streams.bytes(), allowance);
}

#[test]
fn standard_output_is_flushed_before_errors_and_input() {
    let mut streams = Streams::default();
    let screen = Shared::default();
    streams.set_standard_output(Box::new(screen.clone()));
    streams.set_standard_error(Box::new(screen.clone()));
    streams.set_standard_input(Box::new(Trickle(b"y")));
    streams.write(StreamId::STDOUT, "a").unwrap();
    assert_eq!(screen.text(), "");
    streams.write(StreamId::STDERR, "b").unwrap();
    streams.write(StreamId::STDOUT, "c").unwrap();
    assert_eq!(drain(&mut streams, StreamId::STDIN), "y");
    assert_eq!(screen.text(), "abc");
}

#[test]
fn a_closed_pipe_halts_and_other_failures_are_errors() {
    for (failure, expected) in [
        (ErrorKind::BrokenPipe, "halt"),
        (ErrorKind::StorageFull, "io_error"),
    ] {
        let mut streams = Streams::default();
        streams.set_standard_output(Box::new(Failing(failure)));
        streams.write(StreamId::STDOUT, "a").unwrap();
        assert_eq!(kind_of(streams.flush_all()), expected);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn closing_reports_output_lost_earlier() {
    let (mut streams, _directory) = in_directory();
    let options = OpenOptions::new(Mode::Write);
    let id = streams.open_file("/dev/full", &options, "full").unwrap();
    streams.write(id, "a").unwrap();
    assert_eq!(kind_of(streams.flush(id)), "io_error");
    assert_eq!(kind_of(streams.close(id)), "io_error");
    assert!(!streams.is_open(id));
}

#[test]
fn characters_split_across_reads_are_whole() {
    let mut streams = Streams::default();
    streams.set_standard_input(Box::new(Trickle(b"\xF0\x9F\x98\x80\xC3\xA9 caf\xE9 \xC3")));
    assert_eq!(drain(&mut streams, StreamId::STDIN), "😀é café Ã");
    let position = streams.get(StreamId::STDIN).unwrap().position();
    assert_eq!((position.chars, position.bytes), (9, 13));
}

#[test]
fn a_byte_order_mark_sets_the_encoding() {
    let text = "\u{FEFF}a😀\né";
    for bytes in [
        text.as_bytes().to_vec(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ] {
        let (mut streams, id, _directory) = reading(&bytes, OpenOptions::new(Mode::Read));
        let start = streams.get(id).unwrap().position();
        assert_eq!(drain(&mut streams, id), "a😀\né");
        let end = streams.get(id).unwrap().position();
        assert_eq!((end.line, end.column), (2, 1));
        assert_eq!(end.bytes, bytes.len() as u64);
        streams.set_position(id, start).unwrap();
        assert_eq!(drain(&mut streams, id), "a😀\né");
    }
}

#[test]
fn the_encoding_may_change_after_text_was_fetched() {
    let (mut streams, id, _directory) = reading("éé".as_bytes(), OpenOptions::new(Mode::Read));
    assert_eq!(streams.reader(id).unwrap().get_char().unwrap(), Some('é'));
    assert_eq!(streams.reader(id).unwrap().peek_char().unwrap(), Some('é'));
    streams.get_mut(id).unwrap().set_encoding(Encoding::Latin1);
    assert_eq!(drain(&mut streams, id), "Ã©");
    assert_eq!(streams.seek(id, SeekFrom::Current(-1)).unwrap(), 3);
    assert_eq!(streams.reader(id).unwrap().get_byte().unwrap(), Some(0xA9));
}

#[test]
fn a_character_that_the_encoding_lacks_is_an_error() {
    let (mut streams, directory) = in_directory();
    let mut options = OpenOptions::new(Mode::Write);
    options.encoding = Some(Encoding::Latin1);
    let id = streams.open_file("out", &options, "out").unwrap();
    streams.write(id, "é").unwrap();
    assert_eq!(kind_of(streams.write(id, "aΔ")), "io_error");
    streams.close(id).unwrap();
    let written = std::fs::read(directory.path().join("out")).unwrap();
    assert_eq!(written, b"\xE9");
}

#[test]
fn the_end_is_reached_then_passed() {
    let mut options = OpenOptions::new(Mode::Read);
    options.eof_action = EofAction::Error;
    let (mut streams, id, _directory) = reading(b"a", options);
    let mut reader = streams.reader(id).unwrap();
    for (state, next) in [(EndOfStream::Not, Some('a')), (EndOfStream::At, None)] {
        assert_eq!(reader.end_of_stream().unwrap(), state);
        reader.begin(id).unwrap();
        assert_eq!(reader.get_char().unwrap(), next);
    }
    assert_eq!(reader.end_of_stream().unwrap(), EndOfStream::Past);
    assert_eq!(kind_of(reader.begin(id)), "permission_error");
}

#[test]
fn a_large_term_takes_few_fetches() {
    let bytes = vec![b'a'; 3 << 20];
    let (mut streams, id, _directory) = reading(&bytes, OpenOptions::new(Mode::Read));
    let mut reader = streams.reader(id).unwrap();
    let mut scanned = 0;
    while reader.fetch().unwrap() {
        scanned += reader.unread().len();
    }
    assert_eq!(reader.unread().len(), bytes.len());
    assert!(scanned < 4 * bytes.len());
}

#[test]
fn endless_input_is_read_in_flat_memory_or_refused() {
    let mut streams = Streams::default();
    streams.set_standard_input(Box::new(io::repeat(b'a')));
    streams.set_allowance(1 << 20);
    let mut reader = streams.reader(StreamId::STDIN).unwrap();
    for _ in 0..500_000 {
        while reader.unread().len() < 7 {
            reader.fetch().unwrap();
        }
        reader.consume(7);
    }
    let refusal = std::iter::repeat_with(|| reader.fetch()).find(Result::is_err);
    assert_eq!(kind_of(refusal.unwrap()), "resource_error");
    assert!(streams.bytes() < 2 << 20);
}

#[test]
fn sources_decode_to_the_clean_text() {
    let clean = "a('é').\n\nb.";
    let marked = format!("\u{FEFF}{clean}");
    for bytes in [
        clean.into(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        marked.into(),
    ] {
        let decoded = decode(bytes).unwrap();
        assert_eq!((&*decoded.text, decoded.warning), (clean, None));
    }
    assert_eq!(decode(b"#!/bin/x\r\na.".into()).unwrap().text, "\na.");
    assert_eq!(decode(b"a('\0').".into()).unwrap().text, "a('\0').");
    assert_eq!(decode(Vec::new()).unwrap().text, "");
}

#[test]
fn windows_1252_is_read_with_a_warning() {
    let decoded = decode(b"a.\r\nb.\rc('\x80\xE9').".into()).unwrap();
    assert_eq!(decoded.text, "a.\nb.\nc('€é').");
    assert_eq!(decoded.warning, Some(NotUtf8 { line: 3 }));
}

#[test]
fn a_stray_byte_leaves_the_utf8_around_it() {
    for mark in [&b""[..], b"\xEF\xBB\xBF"] {
        let decoded =
            decode([mark, b"a(\xCE\xBB).\nb(\xC3\xA9). % caf\xE9 \xCE\xBB"].concat()).unwrap();
        assert_eq!(decoded.text, "a(λ).\nb(é). % café λ");
        assert_eq!(decoded.warning, Some(NotUtf8 { line: 2 }));
    }
}

#[test]
fn switching_the_encoding_recovers_the_bytes() {
    let mut decoded = decode(b"\xE9\n\x80\xC3\xA9\n\xC3\xA9\n\x80".into()).unwrap();
    decoded.switch_to(Encoding::Latin1, "é\n".len(), 2);
    assert_eq!(
        (&*decoded.text, decoded.warning),
        ("é\n\u{80}Ã©\nÃ©\n\u{80}", None)
    );
    decoded.switch_to(Encoding::Utf8, "é\n\u{80}Ã©\n".len(), 3);
    assert_eq!(decoded.text, "é\n\u{80}Ã©\né\n€");
    assert_eq!(decoded.warning, Some(NotUtf8 { line: 4 }));

    let mut marked = decode(utf16("\u{FEFF}λ", u16::to_le_bytes)).unwrap();
    marked.switch_to(Encoding::Latin1, 0, 1);
    assert_eq!(marked.text, "λ");
}

#[test]
fn what_is_not_text_is_refused_with_its_cause() {
    for (bytes, cause) in [
        (utf16("a(b).\n", u16::to_le_bytes), "UTF-16 without"),
        (utf16("a(b).\n", u16::to_be_bytes), "UTF-16 without"),
        (b"\xFF\xFE\0\0a\0\0\0".into(), "UTF-32"),
        (b"\xFF\xFE\n\0a".into(), "line 2 is not valid UTF-16"),
        (b"\x7FELF\x02\x01".into(), "binary"),
        ((0..=255).collect(), "binary"),
        (vec![0; 100], "binary"),
    ] {
        let message = decode(bytes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let directory = TempDir::new().unwrap();
    let refusal = read_source(directory.path());
    assert!(matches!(refusal, Err(DecodeError::Directory)));
}
