//! The same runs on SWI-Prolog, each in a process of its own.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use minilog::{Dialect, SourceText, Term};
use tempfile::TempDir;

use super::experiment::Sample;
use super::plan::Work;
use super::stop::Stop;
use crate::acol::files;
use crate::acol::syntax::parse_input;
use crate::acol::term::AsTerm;
use crate::cli::Result;
use crate::cli::engine::EngineOptions;

const DRIVER: &str = include_str!("../../../prolog_src/acol/bench_driver.pl");
const POLL: Duration = Duration::from_millis(10);
/// How many lines of its error output explain a failed run.
const ERROR_LINES: usize = 10;

pub struct Swipl {
    pub version: String,
    /// Holds the built-in files, and each run's job and result.
    folder: TempDir,
}

impl Swipl {
    pub fn find() -> Result<Swipl> {
        let output = Command::new("swipl").arg("--version").output();
        let output = output.map_err(|error| match error.kind() {
            ErrorKind::NotFound => {
                "--against swipl needs SWI-Prolog, but no `swipl` is on the PATH".to_owned()
            }
            _ => format!("cannot start swipl: {error}"),
        })?;
        let folder = TempDir::with_prefix("minilog_bench_")?;
        for (name, text) in files::FILES.iter().chain(&[("bench_driver.pl", DRIVER)]) {
            fs::write(folder.path().join(name), text)?;
        }
        let version = String::from_utf8_lossy(&output.stdout).trim().to_owned();
        Ok(Swipl { version, folder })
    }

    pub fn can_run(work: &Work) -> bool {
        !matches!(work, Work::Acol(file, _) if files::needs_rust(file))
    }

    pub fn run(&self, work: &Work, options: &EngineOptions, stop: &Stop) -> Result<Sample> {
        let [driver, job, steps, result, errors] =
            ["bench_driver.pl", "job", "steps", "result", "errors"].map(|name| self.path(name));
        let dialect = options.dialect();
        let flags = match dialect {
            Dialect::Sicstus => "sicstus",
            Dialect::Iso => "iso",
            _ => "swi",
        };
        fs::write(&job, format!("{flags}.\n{}", self.job(work)?))?;
        fs::write(&steps, "")?;
        fs::write(&result, "")?;
        let mut command = Command::new("swipl");
        command
            // Only this makes double quotes mean codes in every module.
            .args((dialect != Dialect::Swi).then_some("--traditional"))
            .arg(format!("--stack-limit={}", options.memory_limit))
            .args(["-O", "-q", "-f", "none"])
            .args(["-g", "bench_driver:main", "-t", "halt"])
            .args([&driver, Path::new("--"), &job, &steps, &result])
            // The locale decides how swipl encodes the names of files.
            .env("LC_ALL", "C.UTF-8")
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(&errors)?);
        if matches!(work, Work::Acol(..)) {
            // There a user's interpreter finds the built-in files that it imports.
            command.current_dir(self.folder.path());
        }
        let status = wait(&mut command, stop, &steps, options.timeout)?;
        parse_result(&fs::read_to_string(result)?).ok_or_else(|| {
            let errors = fs::read(errors).unwrap_or_default();
            let errors = String::from_utf8_lossy(&errors);
            let lines = errors.lines().take(ERROR_LINES);
            let lines: String = lines.map(|line| format!("\n    {line}")).collect();
            format!("the run gave no result ({status}){lines}").into()
        })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `Name-File`, where `File` holds the text. SWI-Prolog does not guess encodings as the
    /// loader does, so it gets a copy in UTF-8 of a file that needed a guess.
    fn source(&self, file: &Path, number: usize) -> Result<Term> {
        let name = match files::built_in(file) {
            Some(name) => self.path(name),
            None => path::absolute(file)?,
        };
        let name = match name.is_file() {
            true => name,
            false => name.with_added_extension("pl"),
        };
        let mut text = name.clone();
        if let Ok(source) = SourceText::read(&name)
            && source.warning.is_some()
            && !declares_encoding(&source.text)
        {
            text = self.path(&format!("decoded{number}"));
            fs::write(&text, source.text)?;
        }
        let paths = [name, text].map(|path| Term::atom(path.to_string_lossy()));
        Ok(Term::compound("-", paths))
    }

    /// The term that tells the driver what to run.
    fn job(&self, work: &Work) -> Result<String> {
        Ok(match work {
            Work::Acol(file, program) => {
                let (ast, inputs) = (AsTerm(&**program), AsTerm(&program.inputs));
                format!("acol({}, {ast}, {inputs}).\n", self.source(file, 0)?)
            }
            Work::Goal(files, goal) => {
                let sources = files
                    .iter()
                    .zip(0..)
                    .map(|(file, number)| self.source(file, number));
                let files = sources.collect::<Result<Vec<_>>>()?;
                format!("goal({}, {}).\n", Term::list(files), Term::atom(goal))
            }
        })
    }
}

/// Such a file must not be converted to UTF-8: swipl would still obey its `encoding/1` directive.
fn declares_encoding(text: &str) -> bool {
    let mut directives = text
        .lines()
        .filter_map(|line| line.trim_start().strip_prefix(":-"));
    directives.any(|goal| goal.trim_start().starts_with("encoding("))
}

/// Runs swipl, and kills it at the time limit, which a Prolog program could catch if swipl enforced
/// it. The limit restarts at each step; the driver signals one by appending to the file `steps`.
fn wait(
    command: &mut Command,
    stop: &Stop,
    steps: &Path,
    timeout: Option<Duration>,
) -> Result<ExitStatus> {
    // In its own process group swipl does not get Ctrl-C, which would start its debugger.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut child = command.spawn()?;
    let (mut step, mut started) = (0, Instant::now());
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        if stop.is_requested() {
            child.kill()?;
        }
        if let Some(timeout) = timeout {
            let latest = fs::metadata(steps).map_or(step, |file| file.len());
            if latest != step {
                (step, started) = (latest, Instant::now());
            } else if step > 0 && started.elapsed() > timeout {
                child.kill()?;
                child.wait()?;
                return Err("the time limit was exceeded".into());
            }
        }
        thread::sleep(POLL);
    }
}

fn parse_result(text: &str) -> Option<Sample> {
    let mut lines = text.lines();
    Some(Sample {
        seconds: lines.next()?.parse().ok()?,
        env: lines.map(parse_input).collect::<Result<_, _>>().ok()?,
    })
}
