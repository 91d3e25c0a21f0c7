//! Step 1, finding: from the name of a source to its text.

use super::report::explained;
use super::state::Base;
use crate::io::decode::{self, DecodeError, Decoded};
use crate::io::{Encoding, StreamId, file_error};
use crate::library;
use crate::machine::Machine;
use crate::term::{Atom, Cell, Template, Throw, View};
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A source as a program names it.
pub enum Spec {
    Path(String),
    /// `Alias(Path)`, such as `library(lists)`.
    Aliased(Atom, String),
}

impl Spec {
    pub fn parse(m: &Machine, term: Cell) -> Result<Spec, Throw> {
        match m.heap.compound(term) {
            Some((alias, &[path])) => Ok(Spec::Aliased(alias.name(), path_text(m, path)?)),
            _ => path_text(m, term).map(Spec::Path),
        }
    }

    fn not_found(&self, m: &mut Machine) -> Throw {
        let culprit: Template = match self {
            Spec::Path(path) => path.clone().into(),
            Spec::Aliased(alias, path) => {
                let path = m.atoms.intern(path).into();
                m.heap.structure(*alias, &[path]).into()
            }
        };
        Throw::existence("source_sink", culprit)
    }
}

/// An atom, a string, or several joined by `/`.
fn path_text(m: &Machine, path: Cell) -> Result<String, Throw> {
    if !m.heap.is_acyclic(path) {
        return Err(Throw::representation("acyclic_term"));
    }
    let (mut segments, mut work) = (Vec::new(), vec![path]);
    // Sharing can make a small term stand for an enormous path.
    let mut bytes = 0;
    while let Some(term) = work.pop() {
        let segment = match (m.heap.view(term), m.heap.matches(term, Atom::SLASH)) {
            (_, Some([left, right])) => {
                work.extend([right, left]);
                continue;
            }
            (View::Atom(name), _) => m.atoms.text(name),
            (View::String(text), _) => text,
            (View::Var(_), _) => return Err(Throw::instantiation()),
            _ => return Err(Throw::domain("source_sink", path)),
        };
        bytes += 2 * (size_of::<&str>() + segment.len());
        m.claim(bytes)?;
        segments.push(segment);
    }
    Ok(segments.join("/"))
}

/// A source that was found.
pub struct Source {
    /// What the engine knows it by: for a file on disk, its absolute path.
    pub name: Atom,
    pub content: Content,
}

pub enum Content {
    Library(&'static library::File),
    Builtin(Cow<'static, str>),
    Disk(PathBuf),
    Text(String),
}

impl Source {
    pub fn text(m: &mut Machine, name: &str, text: String) -> Source {
        Source {
            name: m.atoms.intern(name),
            content: Content::Text(text),
        }
    }

    pub fn library(m: &mut Machine, file: &'static library::File) -> Source {
        Source {
            name: m.atoms.intern(file.name),
            content: Content::Library(file),
        }
    }

    /// What is left of a stream, up to a line that says `end_of_file.`
    pub fn stream(m: &mut Machine, name: &str, stream: StreamId) -> Result<Source, Throw> {
        let (mut text, mut line_start) = (String::new(), 0);
        while let Some(character) = m.streams.reader(stream)?.get_char()? {
            text.push(character);
            m.claim(text.len())?;
            if character == '\n' {
                if text[line_start..].trim_end() == "end_of_file." {
                    break;
                }
                line_start = text.len();
                m.poll()?;
            }
        }
        Ok(Source::text(m, name, text))
    }

    pub fn base(&self) -> Base {
        match &self.content {
            Content::Disk(path) => Base::Directory(path.parent().unwrap_or(path).to_owned()),
            Content::Builtin(_) => Base::BuiltinFiles,
            Content::Library(_) | Content::Text(_) => Base::WorkingDirectory,
        }
    }

    pub fn modified(&self) -> Option<SystemTime> {
        match &self.content {
            Content::Disk(path) => path.metadata().and_then(|data| data.modified()).ok(),
            _ => None,
        }
    }

    /// The text. A file without a byte-order mark is taken to be in `encoding`.
    pub fn read(self, m: &mut Machine, encoding: Encoding) -> Result<Decoded, Throw> {
        let characters = |text: String| Ok(Decoded::fixed(decode::decode(text.into_bytes())?.text));
        let decoded = match self.content {
            Content::Library(file) => return Ok(Decoded::fixed(file.source())),
            Content::Builtin(text) => characters(text.into_owned()),
            Content::Text(text) => characters(text),
            Content::Disk(path) => {
                m.claim(path.metadata().map_or(0, |data| data.len() as usize))?;
                decode::read_source(&path)
            }
        };
        let file = self.name;
        let mut decoded = decoded.map_err(|error| match error {
            DecodeError::Io(error) => file_error("open", "source_sink", file, &error),
            _ => explained(
                Throw::permission("load", "source_sink", file),
                error.to_string(),
            ),
        })?;
        if !decoded.is_marked {
            decoded.switch_to(encoding, 0, 1);
        }
        Ok(decoded)
    }
}

pub fn with_extension(name: &str) -> String {
    format!("{}.pl", name.strip_suffix(".pl").unwrap_or(name))
}

/// # Errors
/// `existence_error(source_sink, Spec)`, or a permission error if files are not allowed.
pub fn find(m: &mut Machine, spec: &Spec) -> Result<Source, Throw> {
    search(m, spec)?.ok_or_else(|| spec.not_found(m))
}

/// May run Prolog code, for an alias.
pub fn search(m: &mut Machine, spec: &Spec) -> Result<Option<Source>, Throw> {
    match spec {
        Spec::Path(name) => search_path(m, name),
        Spec::Aliased(alias, name) => {
            if m.atoms.text(*alias) == "library"
                && let Some(file) = library::named(name)
            {
                return Ok(Some(Source::library(m, file)));
            }
            for directory in alias_directories(m, *alias)? {
                if let Some(source) = search_path(m, &format!("{directory}/{name}"))? {
                    return Ok(Some(source));
                }
            }
            Ok(None)
        }
    }
}

/// What the program's `file_search_path/2` and `library_directory/1` give for an alias.
pub fn alias_directories(m: &mut Machine, alias: Atom) -> Result<Vec<String>, Throw> {
    let mut directories = [m.heap.var()];
    let goal = m.structure("$alias_directories", &[alias.into(), directories[0]]);
    m.once_keeping(Atom::SYSTEM, goal, &mut directories)?;
    let directories = m.heap.need_list(directories[0])?;
    directories.iter().map(|&path| path_text(m, path)).collect()
}

/// Looks beside the file being loaded, in the working directory, and among the built-in files.
fn search_path(m: &mut Machine, name: &str) -> Result<Option<Source>, Throw> {
    let base = m.loader().frames.last().map(|frame| frame.base.clone());
    let builtin = builtin_file(m, name);
    let prefers_builtin = matches!(base, Some(Base::BuiltinFiles)) || !m.streams.capabilities.files;
    if builtin.is_some() && prefers_builtin {
        return Ok(builtin);
    }
    m.streams.capabilities.check_files(name)?;
    let directories = match &base {
        Some(Base::Directory(directory)) => vec![directory.as_path(), Path::new("")],
        _ => vec![Path::new("")],
    };
    let mut candidates = Vec::new();
    for directory in directories {
        candidates.push(m.streams.absolute(directory.join(with_extension(name)))?);
        candidates.push(m.streams.absolute(directory.join(name))?);
    }
    candidates.retain(|path| path.exists());
    let path = match candidates.iter().find(|path| !path.is_dir()) {
        Some(path) => Some(path),
        None if builtin.is_some() => return Ok(builtin),
        // Reading a directory gives an error that says what it is.
        None => candidates.first(),
    };
    Ok(path.map(|path| Source {
        name: m.atoms.intern(&path.to_string_lossy()),
        content: Content::Disk(path.clone()),
    }))
}

fn builtin_file(m: &mut Machine, name: &str) -> Option<Source> {
    let name = with_extension(name);
    let text = m.loader().builtin_files.get(&name)?.clone();
    Some(Source {
        name: m.atoms.intern(&name),
        content: Content::Builtin(text),
    })
}

/// The name of the loaded source that `spec` means, even if its file is gone.
pub fn loaded_name(m: &mut Machine, spec: &Spec) -> Result<Option<Atom>, Throw> {
    let mut names = Vec::new();
    if let Spec::Path(name) = spec {
        if m.streams.capabilities.files {
            names.extend(search(m, spec)?.map(|source| source.name));
            for name in [&with_extension(name), name] {
                names.extend(m.atoms.find(&m.streams.absolute(name)?.to_string_lossy()));
            }
        }
        names.extend(m.atoms.find(name));
        names.extend(m.atoms.find(&with_extension(name)));
    } else {
        names.extend(search(m, spec)?.map(|source| source.name));
    }
    let files = &m.loader().files;
    Ok(names.into_iter().find(|name| files.contains_key(name)))
}
