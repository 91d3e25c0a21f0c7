//! The options of a new engine: its dialect, limits, permissions and streams.

use super::Engine;
use super::consult::Loading;
use crate::builtins;
use crate::flags::{Dialect, Flags};
use crate::io::Capabilities;
use crate::machine::Limits;
use crate::settings::Settings;
use std::borrow::Cow;
use std::fmt;
use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering;
use std::time::Duration;

/// The options of a new [`Engine`].
///
/// The limits on time and inferences apply afresh to each *run*: a query with all its answers,
/// a consult, or a scope.
#[derive(Default)]
#[must_use]
pub struct Builder {
    dialect: Dialect,
    settings: Settings,
    limits: Limits,
    loading: Loading,
    files: Vec<(String, Cow<'static, str>)>,
    capabilities: Capabilities,
    input: Option<Box<dyn Read + Send>>,
    output: Option<Box<dyn Write + Send>>,
    error_output: Option<Box<dyn Write + Send>>,
}

impl Builder {
    /// Whose flags and operators to start with. The default is SWI-Prolog's.
    pub fn dialect(mut self, dialect: Dialect) -> Builder {
        self.dialect = dialect;
        self
    }

    /// Which optimisations to use. The default is all.
    pub fn settings(mut self, settings: Settings) -> Builder {
        self.settings = settings;
        self
    }

    /// The bytes that programs may use, for everything together. The default is 1 GiB.
    pub fn max_memory(mut self, bytes: usize) -> Builder {
        // No more can be allocated, and sums of sizes then cannot overflow.
        let bytes = bytes.min(isize::MAX as usize >> 4);
        (self.limits.memory, self.limits.memory_ceiling) = (bytes, bytes);
        self
    }

    /// The inferences that each run may make. The default is no limit.
    pub fn max_inferences(mut self, count: u64) -> Builder {
        self.limits.max_inferences = Some(count);
        self
    }

    /// The wall-clock time that each run may take, not counting the host's time between a
    /// query's answers. The default is no limit.
    pub fn timeout(mut self, time: Duration) -> Builder {
        self.limits.timeout = Some(time);
        self
    }

    /// Whether programs may read, write and list files. By default they may not.
    pub fn allow_files(mut self, allowed: bool) -> Builder {
        self.capabilities.files = allowed;
        self
    }

    /// Whether programs may see environment variables. By default they may not.
    pub fn allow_environment(mut self, allowed: bool) -> Builder {
        self.capabilities.environment = allowed;
        self
    }

    /// Whether programs may read the process's standard input. By default they may not.
    pub fn allow_stdin(mut self, allowed: bool) -> Builder {
        self.capabilities.stdin = allowed;
        self
    }

    /// Whether programs may load libraries of C predicates. By default they may not.
    ///
    /// Such a library can do all that the process can, whatever the other permissions and limits.
    #[cfg(feature = "foreign")]
    pub fn allow_foreign_libraries(mut self, allowed: bool) -> Builder {
        self.capabilities.foreign = allowed;
        self
    }

    /// What `user_input` reads. This needs no permission.
    pub fn input(mut self, reader: impl Read + Send + 'static) -> Builder {
        self.input = Some(Box::new(Contained(reader)));
        self
    }

    /// Where `user_output` goes, in place of the process's standard output.
    pub fn output(mut self, writer: impl Write + Send + 'static) -> Builder {
        self.output = Some(Box::new(Contained(writer)));
        self
    }

    /// Where `user_error` goes, in place of the process's standard error.
    pub fn error_output(mut self, writer: impl Write + Send + 'static) -> Builder {
        self.error_output = Some(Box::new(Contained(writer)));
        self
    }

    /// Supplies a source file from memory, for `use_module/1` and its like, and for
    /// [`Engine::consult_file`]. It needs no permission. If files are allowed, one of that
    /// name on disk comes first, except for the other supplied files.
    pub fn source_file(mut self, name: &str, text: impl Into<Cow<'static, str>>) -> Builder {
        self.files.push((name.to_owned(), text.into()));
        self
    }

    /// Whether a consult prints errors and warnings on `user_error` as they arise, and
    /// succeeds in spite of them. By default it returns them.
    pub fn print_diagnostics(mut self, prints: bool) -> Builder {
        self.loading.prints = prints;
        self
    }

    /// Makes the engine.
    pub fn build(mut self) -> Engine {
        let mut m = builtins::boot(self.settings, Flags::new(self.dialect));
        m.limits = self.limits;
        let remote = m.limits.remote.clone();
        m.streams.is_interrupted = Box::new(move || remote.interrupt.load(Ordering::Relaxed));
        m.streams.capabilities = self.capabilities;
        if let Some(reader) = self.input {
            m.streams.set_standard_input(reader);
        }
        if let Some(writer) = self.output {
            m.streams.set_standard_output(writer);
        }
        if let Some(writer) = self.error_output {
            m.streams.set_standard_error(writer);
        }
        for (name, text) in self.files {
            crate::load::add_builtin_file(&mut m, &name, text);
            self.loading.supplied.push(name);
        }
        Engine {
            m,
            number: super::term::unique_number(),
            loading: self.loading,
        }
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Builder").finish_non_exhaustive()
    }
}

/// A host's stream, whose panics become I/O errors and so never unwind through the machine.
struct Contained<T>(T);

fn contain<T>(action: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    catch_unwind(AssertUnwindSafe(action))
        .unwrap_or_else(|_| Err(io::Error::other("the host's stream panicked")))
}

impl<R: Read> Read for Contained<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        contain(|| self.0.read(buffer)).map(|count| count.min(buffer.len()))
    }
}

impl<W: Write> Write for Contained<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        contain(|| self.0.write(bytes)).map(|count| count.min(bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        contain(|| self.0.flush())
    }
}
