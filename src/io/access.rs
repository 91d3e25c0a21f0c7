//! What an engine may touch outside itself, and its own view of those things.

use super::error::explained;
use super::{Streams, file_error};
use crate::term::Throw;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

/// What the host allows. The default allows nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Capabilities {
    pub files: bool,
    pub environment: bool,
    /// The process's standard input. An input that the host supplies needs no permission.
    pub stdin: bool,
    /// Libraries of C predicates, which can do all that the process can.
    pub foreign: bool,
}

impl Capabilities {
    /// `permission_error(access, file, Name)` unless files are allowed.
    pub fn check_files(self, name: &str) -> Result<(), Throw> {
        check(self.files, "file", name, "this engine may not use files")
    }

    /// `permission_error(access, environment, Name)` unless the environment is allowed.
    pub fn check_environment(self, name: &str) -> Result<(), Throw> {
        let reason = "this engine may not use the environment";
        check(self.environment, "environment", name, reason)
    }

    /// `permission_error(access, foreign_library, Name)` unless such libraries are allowed.
    pub fn check_foreign(self, name: &str) -> Result<(), Throw> {
        let reason = "this engine may not load foreign libraries";
        check(self.foreign, "foreign_library", name, reason)
    }

    /// `permission_error(access, stream, user_input)` unless the standard input is allowed.
    pub fn check_stdin(self) -> Result<(), Throw> {
        let reason = "this engine may not read the standard input";
        check(self.stdin, "stream", "user_input", reason)
    }
}

fn check(allowed: bool, kind: &'static str, name: &str, reason: &'static str) -> Result<(), Throw> {
    if allowed {
        return Ok(());
    }
    let error = Throw::permission("access", kind, name.to_owned());
    Err(explained(error, reason))
}

/// An engine's own working directory, environment and temporary files.
#[derive(Default)]
pub(super) struct Surroundings {
    /// `None` follows the process.
    directory: Option<PathBuf>,
    /// Overrides of the process's environment; `None` unsets.
    variables: BTreeMap<String, Option<String>>,
    temporary_files: Vec<PathBuf>,
    pub bytes: usize,
}

impl Drop for Surroundings {
    fn drop(&mut self) {
        for path in &self.temporary_files {
            // The program may have removed it, or never made it.
            let _ = std::fs::remove_file(path);
        }
    }
}

impl Streams {
    /// The absolute path that `name` means to this engine, if files are allowed.
    /// Every file name from a program goes through here.
    pub fn resolve(&self, name: impl AsRef<Path>) -> Result<PathBuf, Throw> {
        let name = name.as_ref();
        let text = name.to_string_lossy();
        self.capabilities.check_files(&text)?;
        // The empty name is no file, though joining would make it the directory.
        if name.is_absolute() || text.is_empty() {
            return Ok(name.to_owned());
        }
        let directory = match &self.surroundings.directory {
            Some(directory) => directory.clone(),
            None => std::env::current_dir()
                .map_err(|error| file_error("access", "directory", ".", &error))?,
        };
        Ok(directory.join(name))
    }

    /// As [`resolve`](Self::resolve), with `.` and `..` worked out from the text alone:
    /// the name to show, and to know a file by.
    pub fn absolute(&self, name: impl AsRef<Path>) -> Result<PathBuf, Throw> {
        let mut path = PathBuf::new();
        for component in self.resolve(Path::new(".").join(name))?.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir => drop(path.pop()),
                _ => path.push(component),
            }
        }
        Ok(path)
    }

    pub fn set_working_directory(&mut self, name: &str) -> Result<(), Throw> {
        let path = self.absolute(name)?;
        if !path.is_dir() {
            return Err(Throw::existence("directory", name.to_owned()));
        }
        self.surroundings.directory = Some(path);
        Ok(())
    }

    pub fn variable(&self, name: &str) -> Result<Option<String>, Throw> {
        self.capabilities.check_environment(name)?;
        Ok(match self.surroundings.variables.get(name) {
            Some(value) => value.clone(),
            None => std::env::var_os(name).map(|value| value.to_string_lossy().into_owned()),
        })
    }

    /// Sets or unsets an environment variable, for this engine alone.
    pub fn set_variable(&mut self, name: &str, value: Option<String>) -> Result<(), Throw> {
        self.capabilities.check_environment(name)?;
        let size = |value: &Option<String>| {
            2 * size_of::<String>() + name.len() + value.as_ref().map_or(0, String::len)
        };
        let surroundings = &mut self.surroundings;
        surroundings.bytes += size(&value);
        if let Some(old) = surroundings.variables.insert(name.to_owned(), value) {
            surroundings.bytes -= size(&old);
        }
        Ok(())
    }

    /// A hard-to-guess path for a temporary file, which is removed when the engine is dropped.
    pub fn temporary_path(&mut self, base: &str, extension: &str) -> Result<PathBuf, Throw> {
        use std::hash::{BuildHasher, RandomState};
        self.capabilities.check_files(base)?;
        let unique = RandomState::new().hash_one(self.surroundings.temporary_files.len());
        let base = base.replace(std::path::is_separator, "_");
        let dot = if extension.is_empty() { "" } else { "." };
        let extension = extension.replace(std::path::is_separator, "_");
        let name = format!("minilog_{base}_{unique:016x}{dot}{extension}");
        let path = self.resolve(std::env::temp_dir().join(name))?;
        self.surroundings.bytes += size_of::<PathBuf>() + path.capacity();
        self.surroundings.temporary_files.push(path.clone());
        Ok(path)
    }
}
