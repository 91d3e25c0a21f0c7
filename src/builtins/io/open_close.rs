//! Opening, closing and selecting streams (ISO 8.11.1 to 8.11.7), and Edinburgh's `see/1` and `tell/1`.

use crate::arguments::Unit;
use crate::io::{Buffering, Encoding, EofAction, Mode, OpenOptions, Stream, StreamId};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Atom, Cell, Template, Throw, View};

pub const BUILTINS: &[Builtin] = builtins! {
    "open" => open_plainly,
    "open" => open,
    "open_string" => open_string,
    "open_null_stream" => open_null_stream,
    "tmp_file_stream" => tmp_file_stream,
    "close" => close_plainly,
    "close" => close,
    "current_input" => current_input,
    "current_output" => current_output,
    "set_input" => set_input,
    "set_output" => set_output,
    "flush_output" => flush_output::<0>,
    "flush_output" => flush_output::<1>,
    "ttyflush" => ttyflush,
    "with_output_to" => with_output_to,
    "see" => see,
    "tell" => tell,
    "append" => append,
    "seeing" => seeing,
    "telling" => telling,
    "seen" => seen,
    "told" => told,
};

/// The name and the dereferenced value of `Name(Value)`, or without the `iso` flag `Name = Value`.
pub(super) fn option_parts(m: &Machine, option: Cell) -> Option<(&str, Cell)> {
    let (name, value) = match m.heap.compound(option)? {
        (functor, &[value]) => (functor.name(), m.heap.deref(value)),
        _ if m.flags.iso => return None,
        _ => {
            let [name, value] = m.heap.matches(option, Atom::EQUALS)?;
            (name.as_atom()?, value)
        }
    };
    Some((m.atoms.text(name), value))
}

/// The elements of an option list, none of which is unbound.
fn option_list(m: &Machine, list: Cell) -> Result<Vec<Cell>, Throw> {
    let options = m.heap.need_list(list)?;
    if options.iter().any(|option| option.is_var()) {
        return Err(Throw::instantiation());
    }
    Ok(options)
}

pub(super) fn buffering_named(name: &str) -> Option<Buffering> {
    match name {
        "full" => Some(Buffering::Full),
        "line" => Some(Buffering::Line),
        "false" => Some(Buffering::None),
        _ => None,
    }
}

fn default_options(m: &Machine, mode: Mode) -> OpenOptions {
    let mut options = OpenOptions::new(mode);
    if !m.has_lax_streams() {
        options.eof_action = EofAction::Error;
    }
    options
}

/// What an option list asks for.
struct Request {
    options: OpenOptions,
    aliases: Vec<String>,
}

impl Request {
    fn new(m: &Machine, mode: Mode, list: &[Cell]) -> Result<Request, Throw> {
        let mut request = Request {
            options: default_options(m, mode),
            aliases: Vec::new(),
        };
        for &option in list {
            let invalid = || Throw::domain("stream_option", option);
            let (name, value) = option_parts(m, option).ok_or_else(invalid)?;
            let word = value.as_atom().map(|word| m.atoms.text(word));
            if request.apply(name, word, m.flags.iso).is_none() {
                return Err(if value.is_var() && is_open_option(name) {
                    Throw::instantiation()
                } else {
                    invalid()
                });
            }
        }
        let mut aliases = request.aliases.iter();
        if let Some(taken) = aliases.find(|alias| m.streams.find_alias(alias).is_some()) {
            let option = Template::compound("alias", [taken.clone().into()]);
            return Err(Throw::permission("open", "source_sink", option));
        }
        Ok(request)
    }

    /// `None` for an invalid option. Unless `strict`, one of an unknown name is ignored.
    fn apply(&mut self, name: &str, word: Option<&str>, strict: bool) -> Option<()> {
        if !is_open_option(name) {
            return (!strict).then_some(());
        }
        let options = &mut self.options;
        match (name, word?) {
            ("type", "text") => options.binary = false,
            ("type", "binary") => options.binary = true,
            ("alias", alias) => self.aliases.push(alias.to_owned()),
            ("eof_action", action) => options.eof_action = EofAction::from_name(action)?,
            ("reposition", truth) => options.reposition = Some(truth.parse().ok()?),
            ("encoding", encoding) => options.encoding = Some(Encoding::from_name(encoding)?),
            ("bom", truth) => options.bom = Some(truth.parse().ok()?),
            ("buffer", buffering) => options.buffering = buffering_named(buffering)?,
            _ => return None,
        }
        Some(())
    }

    fn open(&self, m: &mut Machine, name: &str, culprit: Template) -> Result<Cell, Throw> {
        m.claim(Stream::BYTES)?;
        let id = m.streams.open_file(name, &self.options, culprit)?;
        for alias in &self.aliases {
            m.streams.set_alias(alias, id);
        }
        Ok(m.stream_term(id))
    }
}

fn is_open_option(name: &str) -> bool {
    matches!(
        name,
        "type" | "alias" | "eof_action" | "reposition" | "encoding" | "bom" | "buffer"
    )
}

/// The name of a source or sink: an atom or a string, or without the `iso` flag any text.
fn source_sink(m: &Machine, file: Cell) -> Result<String, Throw> {
    let invalid = || Throw::domain("source_sink", file);
    match m.heap.view(file) {
        View::Var(_) => Err(Throw::instantiation()),
        View::Compound(..) if m.flags.iso => Err(invalid()),
        _ => m.need_file_name(file).map_err(|_| invalid()),
    }
}

/// `open(+File, +Mode, -Stream, +Options) is det` (ISO 8.11.5)
///
/// # Errors
/// - `instantiation_error`: the file, the mode or a part of the options is unbound.
/// - `type_error(atom, Mode)`, `type_error(list, Options)`, `uninstantiation_error(Stream)`.
/// - `domain_error` of `source_sink`, `io_mode` or `stream_option`.
/// - `permission_error(open, source_sink, alias(A))`, and those of `Streams::open_file`.
fn open(m: &mut Machine, [file, mode, stream, options]: [Cell; 4]) -> Outcome {
    if file.is_var() || mode.is_var() {
        return Err(Throw::instantiation());
    }
    let options = option_list(m, options)?;
    let mode_name = m.need_name(mode)?;
    if !stream.is_var() {
        return Err(Throw::uninstantiation(stream));
    }
    let name = source_sink(m, file)?;
    let mode = Mode::from_name(mode_name).ok_or_else(|| Throw::domain("io_mode", mode))?;
    let opened = Request::new(m, mode, &options)?.open(m, &name, file.into())?;
    Ok(m.unify(stream, opened))
}

/// `open_string(+Text, -Stream) is det`
fn open_string(m: &mut Machine, [text, stream]: [Cell; 2]) -> Outcome {
    let text = m.need_text(text)?.into_owned();
    m.claim(Stream::BYTES + text.len())?;
    let id = m.streams.open_text(text);
    let opened = m.stream_term(id);
    Ok(m.unify(stream, opened))
}

/// `open_null_stream(-Stream) is det`
fn open_null_stream(m: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    m.claim(Stream::BYTES)?;
    let id = m.streams.open_null();
    let opened = m.stream_term(id);
    Ok(m.unify(stream, opened))
}

/// `tmp_file_stream(+Encoding, -File, -Stream) is det`
/// `tmp_file_stream(-File, -Stream, +Options) is det`, with `extension(E)` and the options of `open/4`.
fn tmp_file_stream(m: &mut Machine, [first, second, third]: [Cell; 3]) -> Outcome {
    let (file, stream, options) = if first.is_var() {
        (first, second, option_list(m, third)?)
    } else {
        let is_type = m.need_name(first)? == "binary";
        let option = m.structure(if is_type { "type" } else { "encoding" }, &[first]);
        (second, third, vec![option])
    };
    let (mut extension, mut for_open) = (String::new(), Vec::new());
    for option in options {
        match option_parts(m, option) {
            Some(("extension", value)) => extension = m.need_file_name(value)?,
            _ => for_open.push(option),
        }
    }
    let mut request = Request::new(m, Mode::Write, &for_open)?;
    request.options.private = true;
    let path = m.streams.temporary_path("tmp", &extension)?;
    let name = path.to_string_lossy();
    let made = m.new_atom(&name)?;
    let opened = request.open(m, &name, made.into())?;
    Ok(m.unify(file, made) && m.unify(stream, opened))
}

/// `close(+Stream, +Options) is det` (ISO 8.11.6)
///
/// The stream is closed even when lost output is reported; `force(true)` drops the report.
fn close(m: &mut Machine, [stream, options]: [Cell; 2]) -> Outcome {
    if stream.is_var() {
        return Err(Throw::instantiation());
    }
    let mut force = false;
    for option in option_list(m, options)? {
        force = match option_parts(m, option) {
            Some(("force", Cell::TRUE)) => true,
            Some(("force", Cell::FALSE)) => false,
            Some(("force", value)) if value.is_var() => return Err(Throw::instantiation()),
            _ => return Err(Throw::domain("close_option", option)),
        };
    }
    match m.streams.close(m.need_stream(stream)?) {
        Err(error) if !force => Err(error),
        _ => Ok(true),
    }
}

/// The open stream that a stream term names. Without the `iso` flag an alias will do.
pub(super) fn need_stream_term(m: &Machine, stream: Cell) -> Result<StreamId, Throw> {
    m.find_stream(stream)
        .filter(|_| !(m.flags.iso && stream.as_atom().is_some()))
        .ok_or_else(|| Throw::domain("stream", stream))
}

/// `current_input(?Stream)` and `current_output(?Stream)` (ISO 8.11.1, 8.11.2)
fn current(m: &mut Machine, stream: Cell, id: StreamId) -> Outcome {
    if !stream.is_var() {
        return Ok(need_stream_term(m, stream)? == id);
    }
    let term = m.stream_term(id);
    Ok(m.unify(stream, term))
}

/// `set_input(+Stream) is det` (ISO 8.11.3)
fn set_input(m: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    let id = m.need_input(Some(stream), Unit::Any)?;
    m.streams.set_current_input(id);
    Ok(true)
}

/// `set_output(+Stream) is det` (ISO 8.11.4)
fn set_output(m: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    let id = m.need_output(Some(stream), Unit::Any)?;
    m.streams.set_current_output(id);
    Ok(true)
}

/// `flush_output(+Stream) is det` (ISO 8.11.7)
///
/// The stream is optional.
fn flush_output<const N: usize>(m: &mut Machine, args: [Cell; N]) -> Outcome {
    let id = m.need_output(args.first().copied(), Unit::Any)?;
    m.streams.flush(id).map(|()| true)
}

/// `with_output_to(+Sink, :Goal) is semidet`
fn with_output_to(m: &mut Machine, [sink, goal]: [Cell; 2]) -> Outcome {
    let module = m.context_module();
    m.with_sink(sink, |m, _| m.once(module, goal))
}

/// A file that `see/1`, `tell/1` or `append/1` opened, and that its name selects again.
struct NamedFile {
    name: String,
    id: StreamId,
    is_input: bool,
    /// The stream that was current before this file was opened. `seen/0` and `told/0` restore it.
    earlier: StreamId,
}

#[derive(Default)]
struct NamedFiles(Vec<NamedFile>);

impl crate::machine::State for NamedFiles {}

/// `see(+Source)`, `tell(+Sink)` and `append(+Sink)`, on a stream, `user` or a file name.
fn switch_to(m: &mut Machine, target: Cell, mode: Mode) -> Outcome {
    let is_input = mode == Mode::Read;
    let is_stream =
        m.find_stream(target).is_some() || StreamId::from_term(&m.heap, &m.atoms, target).is_some();
    let id = match (is_stream, is_input) {
        (true, true) => m.need_input(Some(target), Unit::Any)?,
        (true, false) => m.need_output(Some(target), Unit::Any)?,
        (false, true) if target == Atom::USER.into() => m.streams.user_input(),
        (false, false) if target == Atom::USER.into() => m.streams.user_output(),
        (false, _) => named_file(m, target, mode)?,
    };
    match is_input {
        true => m.streams.set_current_input(id),
        false => m.streams.set_current_output(id),
    }
    Ok(true)
}

fn named_file(m: &mut Machine, file: Cell, mode: Mode) -> Result<StreamId, Throw> {
    let (name, is_input) = (source_sink(m, file)?, mode == Mode::Read);
    let mut files = std::mem::take(&mut m.state::<NamedFiles>().0);
    files.retain(|file| m.streams.is_open(file.id));
    let is_it = |file: &&NamedFile| file.name == name && file.is_input == is_input;
    let found = files.iter().find(is_it).map(|file| file.id);
    m.state::<NamedFiles>().0 = files;
    if let Some(id) = found {
        return Ok(id);
    }
    let options = default_options(m, mode);
    m.claim(Stream::BYTES)?;
    let id = m.streams.open_file(&name, &options, file)?;
    let earlier = match is_input {
        true => m.streams.current_input(),
        false => m.streams.current_output(),
    };
    m.state::<NamedFiles>().0.push(NamedFile {
        name,
        id,
        is_input,
        earlier,
    });
    Ok(id)
}

/// `seeing(?Source)` and `telling(?Sink)`: `user`, or a stream.
fn selected(m: &mut Machine, name: Cell, current: StreamId, user: StreamId) -> Outcome {
    let term = match current == user {
        true => Atom::USER.into(),
        false => m.stream_term(current),
    };
    Ok(m.unify(name, term))
}

fn selected_before(m: &mut Machine, id: StreamId) -> Option<StreamId> {
    let mut files = m.state::<NamedFiles>().0.iter();
    files.find(|file| file.id == id).map(|file| file.earlier)
}

/// `seen is det`
fn seen(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    let id = m.streams.current_input();
    let next = selected_before(m, id).unwrap_or(m.streams.user_input());
    m.streams.set_current_input(next);
    m.streams.close(id).map(|()| true)
}

/// `told is det`
fn told(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    let id = m.streams.current_output();
    let next = selected_before(m, id).unwrap_or(m.streams.user_output());
    m.streams.set_current_output(next);
    m.streams.close(id).map(|()| true)
}

/// `open(+File, +Mode, -Stream) is det` (ISO 8.11.5)
fn open_plainly(m: &mut Machine, [file, mode, stream]: [Cell; 3]) -> Outcome {
    open(m, [file, mode, stream, Cell::NIL])
}

/// `close(+Stream) is det` (ISO 8.11.6)
fn close_plainly(m: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    close(m, [stream, Cell::NIL])
}

/// `current_input(?Stream) is semidet` (ISO 8.11.1)
fn current_input(m: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    current(m, stream, m.streams.current_input())
}

/// `current_output(?Stream) is semidet` (ISO 8.11.2)
fn current_output(m: &mut Machine, [stream]: [Cell; 1]) -> Outcome {
    current(m, stream, m.streams.current_output())
}

/// `ttyflush is det`
fn ttyflush(m: &mut Machine, []: [Cell; 0]) -> Outcome {
    m.streams.flush(m.streams.user_output()).map(|()| true)
}

/// `see(+Source) is det`
fn see(m: &mut Machine, [source]: [Cell; 1]) -> Outcome {
    switch_to(m, source, Mode::Read)
}

/// `tell(+Sink) is det`
fn tell(m: &mut Machine, [sink]: [Cell; 1]) -> Outcome {
    switch_to(m, sink, Mode::Write)
}

/// `append(+Sink) is det`
fn append(m: &mut Machine, [sink]: [Cell; 1]) -> Outcome {
    switch_to(m, sink, Mode::Append)
}

/// `seeing(?Source) is semidet`
fn seeing(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    selected(m, name, m.streams.current_input(), m.streams.user_input())
}

/// `telling(?Sink) is semidet`
fn telling(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    selected(m, name, m.streams.current_output(), m.streams.user_output())
}
