//! Loading programs.

use super::{Engine, Error, IntoTerm, Result, Term, level};
use crate::io::decode;
use crate::load;
use crate::machine::Machine;
use crate::messages::{Diagnostic, Severity};
use crate::term::{Atom, Throw};
use std::path::Path;

/// What a consult did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Consulted {
    /// The module that the source declares, or else `user`.
    pub module: String,
    /// Empty if they were [printed](crate::Builder::print_diagnostics).
    pub warnings: Vec<Diagnostic>,
    /// How many errors were [printed](crate::Builder::print_diagnostics).
    pub errors: usize,
}

/// What an engine remembers between consults.
#[derive(Default)]
pub(super) struct Loading {
    pub prints: bool,
    /// The names of the files that the host has supplied.
    pub supplied: Vec<String>,
    /// How many texts have been given a name.
    texts: u64,
}

/// The text of a source file in any language, read as the engine reads Prolog files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SourceText {
    /// Lines end in LF, and a `#!` line is blank.
    pub text: String,
    /// Says so if some bytes were taken to be Windows-1252.
    pub warning: Option<String>,
}

impl SourceText {
    /// Reads UTF-8, or UTF-16 with a byte-order mark. A byte that is not UTF-8 is read as Windows-1252.
    ///
    /// # Errors
    /// The file cannot be read or is not text. The message names the file and the cause.
    pub fn read(path: impl AsRef<Path>) -> Result<SourceText> {
        let name = path.as_ref().display().to_string();
        let decoded = decode::read_source(path.as_ref()).map_err(|cause| {
            let args = [Term::atom("read"), Term::atom(&name)];
            Error::formal("io_error", args).saying(format!("{name}: {cause}"))
        })?;
        Ok(SourceText {
            text: decoded.text.into_owned(),
            warning: decoded.warning.map(|warning| warning.to_string()),
        })
    }
}

impl Engine {
    /// Loads a program's text, beside those loaded before.
    ///
    /// # Errors
    /// A clause or a directive is faulty. The rest is still loaded, and
    /// [`Error::diagnostics`] has every error and warning.
    pub fn consult(&mut self, text: &str) -> Result<Consulted> {
        self.loading.texts += 1;
        self.consult_named(&format!("<text {}>", self.loading.texts), text)
    }

    /// As [`consult`](Self::consult). The name appears in diagnostics, and the text
    /// replaces any earlier one of that name.
    pub fn consult_named(&mut self, name: &str, text: &str) -> Result<Consulted> {
        self.load(|m| load::consult_text(m, name, text))
    }

    /// As [`consult_named`](Self::consult_named), for a file. The host may name a file even
    /// if programs may not, but then it must give the extension too.
    pub fn consult_file(&mut self, path: impl AsRef<Path>) -> Result<Consulted> {
        let path = path.as_ref();
        let is_found = |name: &&str| {
            let stem = |name: &str| name.strip_suffix(".pl").unwrap_or(name).to_owned();
            self.m.streams.capabilities.files
                || self
                    .loading
                    .supplied
                    .iter()
                    .any(|own| stem(own) == stem(name))
        };
        if let Some(name) = path.to_str().filter(is_found) {
            return self.load(|m| load::consult_file(m, name));
        }
        let (name, source) = (path.to_string_lossy(), SourceText::read(path)?);
        self.load(|m| {
            if let Some(message) = source.warning {
                let mut warning = Diagnostic::warning(message);
                warning.file = Some(name.to_string());
                m.report(warning);
            }
            load::consult_text(m, &name, &source.text)
        })
    }

    /// Adds each value as a fact of `user`, as `assertz/1` would, and returns how many there were.
    /// This is the host's work, so it is outside the limits on time and inferences.
    ///
    /// # Errors
    /// A value cannot be converted, is no atom or compound term, or belongs to a static predicate;
    /// or memory is full. The facts before it stay.
    pub fn add_facts(&mut self, facts: impl IntoIterator<Item: IntoTerm>) -> Result<usize> {
        self.scope(|scope| {
            (scope.m.limits.deadline, scope.m.limits.last_inference) = (None, None);
            let (assertz, clause) = (scope.predicate("user", "assertz", 1)?, scope.var());
            let body = Term::atom("true");
            facts.into_iter().try_fold(0, |count, fact| {
                // With a body of its own, a value that looks like a rule cannot become one.
                scope.set(clause, Term::compound(":-", (fact, &body)))?;
                scope.call(assertz, &[clause]).map(|_| count + 1)
            })
        })
    }

    fn load(
        &mut self,
        load: impl FnOnce(&mut Machine) -> Result<Atom, Throw>,
    ) -> Result<Consulted> {
        let collects = !self.loading.prints;
        level::run(&mut self.m, |m| {
            let errors_before = m.errors_reported();
            if collects {
                m.collect_diagnostics();
            }
            let loaded = load(m).map_err(|throw| Error::from_throw(m, throw));
            let diagnostics = if collects {
                m.take_diagnostics()
            } else {
                Vec::new()
            };
            let errors = m.errors_reported() - errors_before;
            match loaded {
                Err(error) => Err(error.with_diagnostics(diagnostics)),
                Ok(_) if collects && errors > 0 => Err(faulty(errors, diagnostics)),
                Ok(module) => Ok(Consulted {
                    module: m.atoms.text(module).to_owned(),
                    warnings: diagnostics,
                    errors,
                }),
            }
        })
    }
}

fn faulty(errors: usize, diagnostics: Vec<Diagnostic>) -> Error {
    let lines: Vec<String> = diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .map(Diagnostic::to_string)
        .collect();
    Error::formal("load_errors", [errors])
        .saying(lines.join("\n"))
        .with_diagnostics(diagnostics)
}
