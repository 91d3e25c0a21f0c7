//! The same runs on SWI-Prolog, each in a process of its own.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use minilog::Term;
use tempfile::TempDir;

use super::experiment::Sample;
use super::plan::Work;
use super::stop::Stop;
use crate::acol::files;
use crate::acol::syntax::parse_input;
use crate::acol::term::AsTerm;
use crate::cli::Result;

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

    pub fn run(&self, work: &Work, stop: &Stop) -> Result<Sample> {
        let [driver, job, result, errors] =
            ["bench_driver.pl", "job", "result", "errors"].map(|name| self.path(name));
        fs::write(&job, self.job(work)?)?;
        fs::write(&result, "")?;
        let mut command = Command::new("swipl");
        command
            .args(["-O", "-q", "-f", "none"])
            .args(["-g", "bench_driver:main", "-t", "halt"])
            .args([&driver, Path::new("--"), &job, &result])
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(&errors)?);
        if matches!(work, Work::Acol(..)) {
            // There a user's interpreter finds the built-in files that it imports.
            command.current_dir(self.folder.path());
        }
        let status = wait(&mut command, stop)?;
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

    /// The term that the driver reads.
    fn job(&self, work: &Work) -> Result<String> {
        let source = |file: &PathBuf| -> Result<Term> {
            let file = match files::built_in(file) {
                Some(name) => self.path(name),
                None => path::absolute(file)?,
            };
            Ok(Term::atom(file.to_string_lossy()))
        };
        Ok(match work {
            Work::Acol(file, program) => {
                let (ast, inputs) = (AsTerm(&**program), AsTerm(&program.inputs));
                format!("acol({}, {ast}, {inputs}).\n", source(file)?)
            }
            Work::Goal(files, goal) => {
                let files = files.iter().map(source).collect::<Result<Vec<_>>>()?;
                format!("goal({}, {}).\n", Term::list(files), Term::string(goal))
            }
        })
    }
}

fn wait(command: &mut Command, stop: &Stop) -> Result<ExitStatus> {
    // Out of reach of Ctrl-C, which would start its debugger.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let mut child = command.spawn()?;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        if stop.is_requested() {
            child.kill()?;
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
