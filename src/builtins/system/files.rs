//! Files, directories, the environment and the time of day.
//!
//! Every name reaches the disk through `Streams::resolve`, which checks that the host allows it.

use crate::io::{file_error, names};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Cell, Throw};
use std::fs::{self, File, Metadata};
use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf, is_separator};
use std::time::SystemTime;

pub const BUILTINS: &[Builtin] = builtins! {
    "exists_file" => exists_file,
    "exists_directory" => exists_directory,
    "delete_file" => delete_file,
    "make_directory" => make_directory,
    "delete_directory" => delete_directory,
    "rename_file" => rename_file,
    "directory_files" => directory_files,
    "working_directory" => working_directory,
    "same_file" => same_file,
    "read_link" => read_link,
    "size_file" => size_file,
    "time_file" => time_file,
    "access_file" => access_file,
    "expand_file_name" => expand_file_name,
    "tmp_file" => tmp_file,
    "$absolute_name" => absolute_name,
    "is_absolute_file_name" => is_absolute_file_name,
    "file_base_name" => file_base_name,
    "file_directory_name" => file_directory_name,
    "file_name_extension" => file_name_extension,
    "getenv" => getenv,
    "setenv" => setenv,
    "unsetenv" => unsetenv,
    "get_time" => get_time,
};

fn path_of(m: &Machine, name: Cell) -> Result<PathBuf, Throw> {
    m.streams.resolve(m.need_file_name(name)?)
}

/// Unifies `result` with an atom.
fn give(m: &mut Machine, result: Cell, text: &str) -> Outcome {
    let atom = m.new_atom(text)?;
    Ok(m.unify(result, atom))
}

fn give_all(m: &mut Machine, result: Cell, names: &[String]) -> Outcome {
    let atoms: Result<Vec<Cell>, Throw> = names.iter().map(|name| m.new_atom(name)).collect();
    let list = m.heap.list(atoms?);
    Ok(m.unify(result, list))
}

fn give_time(m: &mut Machine, result: Cell, time: SystemTime) -> Outcome {
    let seconds = m
        .heap
        .float(match time.duration_since(SystemTime::UNIX_EPOCH) {
            Ok(after) => after.as_secs_f64(),
            Err(before) => -before.duration().as_secs_f64(),
        });
    Ok(m.unify(result, seconds))
}

fn change(
    m: &Machine,
    name: Cell,
    action: &'static str,
    kind: &'static str,
    operation: impl FnOnce(PathBuf) -> io::Result<()>,
) -> Outcome {
    operation(path_of(m, name)?).map_err(|error| file_error(action, kind, name, &error))?;
    Ok(true)
}

/// `rename_file(+Old, +New) is det`
fn rename_file(m: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let (from, to) = (path_of(m, old)?, path_of(m, new)?);
    fs::rename(&from, to).map_err(|error| {
        let culprit = if from.exists() { new } else { old };
        file_error("rename", "file", culprit, &error)
    })?;
    Ok(true)
}

/// `directory_files(+Directory, -Entries) is det`: sorted, with `.` and `..`.
fn directory_files(m: &mut Machine, [directory, entries]: [Cell; 2]) -> Outcome {
    let name_of = |entry: io::Result<fs::DirEntry>| Ok(entry?.file_name().to_string_lossy().into());
    let mut names: Vec<String> = fs::read_dir(path_of(m, directory)?)
        .and_then(|entries| entries.map(name_of).collect())
        .map_err(|error| file_error("read", "directory", directory, &error))?;
    names.extend([".".into(), "..".into()]);
    names.sort();
    give_all(m, entries, &names)
}

fn with_separator(path: &Path) -> String {
    let mut text = path.to_string_lossy().into_owned();
    if !text.ends_with(is_separator) {
        text.push(MAIN_SEPARATOR);
    }
    text
}

/// `working_directory(-Old, +New) is det`
///
/// Each engine has its own working directory. The process's is not changed.
fn working_directory(m: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    if !give(m, old, &with_separator(&m.streams.absolute(".")?))? {
        return Ok(false);
    }
    let new = m.need_file_name(new)?;
    m.streams.set_working_directory(&new).map(|()| true)
}

/// `'$absolute_name'(+Name, +Directory, -Path) is det`: it keeps a final separator.
fn absolute_name(m: &mut Machine, [name, directory, path]: [Cell; 3]) -> Outcome {
    let (name, directory) = (m.need_file_name(name)?, m.need_file_name(directory)?);
    let absolute = m.streams.absolute(Path::new(&directory).join(&name))?;
    if name.is_empty() || name.ends_with(is_separator) {
        return give(m, path, &with_separator(&absolute));
    }
    give(m, path, &absolute.to_string_lossy())
}

/// `same_file(+One, +Other) is semidet`
fn same_file(m: &mut Machine, [one, other]: [Cell; 2]) -> Outcome {
    let (one, other) = (path_of(m, one)?, path_of(m, other)?);
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        path.metadata().ok().map(|found| (found.dev(), found.ino()))
    };
    #[cfg(not(unix))]
    let identity = |path: &Path| path.canonicalize().ok();
    Ok(one == other || identity(&one).is_some_and(|one| Some(one) == identity(&other)))
}

/// `read_link(+File, -Link, -Target) is semidet`
///
/// `Link` is the text of a symbolic link, and `Target` the file that it finally leads to.
fn read_link(m: &mut Machine, [name, link, target]: [Cell; 3]) -> Outcome {
    let path = path_of(m, name)?;
    let Ok(text) = path.read_link() else {
        return Ok(false);
    };
    let end = path
        .canonicalize()
        .unwrap_or_else(|_| path.with_file_name(&text));
    let (text, end) = (
        m.new_atom(&text.to_string_lossy())?,
        m.new_atom(&end.to_string_lossy())?,
    );
    Ok(m.unify(link, text) && m.unify(target, end))
}

fn inspect<T>(m: &Machine, name: Cell, fact: fn(Metadata) -> io::Result<T>) -> Result<T, Throw> {
    let found = path_of(m, name)?.metadata().and_then(fact);
    found.map_err(|error| file_error("access", "file", name, &error))
}

/// `size_file(+File, -Bytes) is det`
fn size_file(m: &mut Machine, [name, size]: [Cell; 2]) -> Outcome {
    let bytes = inspect(m, name, |found| Ok(found.len()))?;
    let bytes = m.heap.integer(bytes as i64);
    Ok(m.unify(size, bytes))
}

/// `time_file(+File, -Time) is det`
fn time_file(m: &mut Machine, [name, time]: [Cell; 2]) -> Outcome {
    give_time(m, time, inspect(m, name, |found| found.modified())?)
}

/// `access_file(+File, +Mode) is semidet`. A file that does not exist is writable if its directory is.
fn access_file(m: &mut Machine, [name, mode]: [Cell; 2]) -> Outcome {
    let path = path_of(m, name)?;
    // Opening a pipe or a device could block, so only a regular file is tried.
    Ok(match m.need_name(mode)? {
        "none" => true,
        "exist" => path.exists(),
        "read" if path.is_file() => File::open(path).is_ok(),
        "read" if path.is_dir() => path.read_dir().is_ok(),
        "read" => path.exists(),
        "write" | "append" if path.is_file() => File::options().write(true).open(path).is_ok(),
        "write" | "append" => {
            let directory = || path.parent()?.metadata().ok().filter(Metadata::is_dir);
            let found = path.metadata().ok().or_else(directory);
            found.is_some_and(|found| !found.permissions().readonly())
        }
        "execute" | "search" => path.metadata().is_ok_and(|found| is_executable(&found)),
        _ => return Err(Throw::domain("io_mode", mode)),
    })
}

#[cfg(unix)]
fn is_executable(found: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(found) & 0o111 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &Metadata) -> bool {
    true
}

/// `expand_file_name(+Pattern, -Names) is det`: `~`, `$NAME` and wildcards.
/// Without wildcards, the one name need not exist.
fn expand_file_name(m: &mut Machine, [pattern, found]: [Cell; 2]) -> Outcome {
    let pattern = m.need_file_name(pattern)?;
    m.streams.capabilities.check_files(&pattern)?;
    let pattern = with_variables(m, &pattern)?;
    if !names::has_wildcards(&pattern) {
        return give_all(m, found, &[pattern]);
    }
    let names = names::expand(&m.streams.resolve(".")?, &pattern);
    give_all(
        m,
        found,
        &names.ok_or_else(|| Throw::resource("file_name_patterns"))?,
    )
}

fn with_variables(m: &Machine, pattern: &str) -> Result<String, Throw> {
    let value = |name: &str| {
        let value = m.streams.variable(name)?;
        value.ok_or_else(|| Throw::existence("variable", name.to_owned()))
    };
    let (mut text, mut rest) = match pattern.strip_prefix('~') {
        Some(rest) if rest.is_empty() || rest.starts_with(is_separator) => (value("HOME")?, rest),
        _ => (String::new(), pattern),
    };
    while let Some((before, after)) = rest.split_once('$') {
        let braced = after
            .strip_prefix('{')
            .and_then(|after| after.split_once('}'));
        let length = after.find(|next: char| !next.is_alphanumeric() && next != '_');
        let (name, after) = braced.unwrap_or(after.split_at(length.unwrap_or(after.len())));
        text += before;
        text += &if name.is_empty() {
            "$".into()
        } else {
            value(name)?
        };
        m.claim(text.len())?;
        rest = after;
    }
    Ok(text + rest)
}

/// `tmp_file(+Base, -Name) is det`. A file of that name is removed when the engine is dropped.
fn tmp_file(m: &mut Machine, [base, name]: [Cell; 2]) -> Outcome {
    let base = m.need_file_name(base)?;
    let path = m.streams.temporary_path(&base, "")?;
    give(m, name, &path.to_string_lossy())
}

/// `file_directory_name(+Path, -Directory) is det`
fn file_directory_name(m: &mut Machine, [name, directory]: [Cell; 2]) -> Outcome {
    give(
        m,
        directory,
        names::directory_name(&m.need_file_name(name)?),
    )
}

/// `file_name_extension(?Base, ?Extension, ?Name) is semidet`. A name gets no extension twice.
fn file_name_extension(m: &mut Machine, [base, extension, name]: [Cell; 3]) -> Outcome {
    let suffix = |m: &Machine| {
        let text = m.need_file_name(extension)?;
        let dot = if text.is_empty() || text.starts_with('.') {
            ""
        } else {
            "."
        };
        Ok::<_, Throw>(format!("{dot}{text}"))
    };
    if name.is_var() {
        let (base, suffix) = (m.need_file_name(base)?, suffix(m)?);
        let stem = base.strip_suffix(&suffix).unwrap_or(&base);
        return give(m, name, &format!("{stem}{suffix}"));
    }
    let name = m.need_file_name(name)?;
    let (stem, own) = names::split_extension(&name);
    let stem = if extension.is_var() {
        give(m, extension, own)?.then_some(stem)
    } else {
        let suffix = suffix(m)?;
        name.strip_suffix(&suffix)
            .filter(|_| suffix.is_empty() == own.is_empty())
    };
    match stem {
        Some(stem) if base.is_var() => give(m, base, stem),
        Some(stem) => Ok(m.need_file_name(base)? == stem),
        None => Ok(false),
    }
}

/// `getenv(+Name, -Value) is semidet`
fn getenv(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    match m.streams.variable(&m.need_text(name)?)? {
        Some(text) => give(m, value, &text),
        None => Ok(false),
    }
}

/// `setenv(+Name, +Value) is det`, for this engine alone.
fn setenv(m: &mut Machine, [name, value]: [Cell; 2]) -> Outcome {
    let value = m.need_text(value)?.into_owned();
    let name = m.need_text(name)?.into_owned();
    m.claim(name.len() + value.len())?;
    m.streams.set_variable(&name, Some(value)).map(|()| true)
}

/// `unsetenv(+Name) is det`
fn unsetenv(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    let name = m.need_text(name)?.into_owned();
    m.streams.set_variable(&name, None).map(|()| true)
}

/// `exists_file(+File) is semidet`
fn exists_file(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    Ok(path_of(m, name)?.is_file())
}

/// `exists_directory(+Directory) is semidet`
fn exists_directory(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    Ok(path_of(m, name)?.is_dir())
}

/// `delete_file(+File) is det`
fn delete_file(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    change(m, name, "delete", "file", fs::remove_file)
}

/// `make_directory(+Directory) is det`
fn make_directory(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    change(m, name, "create", "directory", fs::create_dir)
}

/// `delete_directory(+Directory) is det`
fn delete_directory(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    change(m, name, "delete", "directory", fs::remove_dir)
}

/// `is_absolute_file_name(@Name) is semidet`
fn is_absolute_file_name(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    Ok(Path::new(&m.need_file_name(name)?).is_absolute())
}

/// `file_base_name(+Path, -Base) is det`
fn file_base_name(m: &mut Machine, [name, base]: [Cell; 2]) -> Outcome {
    give(m, base, names::base_name(&m.need_file_name(name)?))
}

/// `get_time(-Seconds) is det`
fn get_time(m: &mut Machine, [time]: [Cell; 1]) -> Outcome {
    give_time(m, time, SystemTime::now())
}
