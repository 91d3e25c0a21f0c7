//! The three Prolog systems, and how each is started.

use crate::{Result, measure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

pub struct Systems {
    versions: Vec<String>,
    has_gnu: bool,
    folder: TempDir,
}

pub fn minilog() -> Command {
    Command::new(env!("CARGO_BIN_EXE_minilog"))
}

/// A file or folder under benches/.
pub fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("benches")
        .join(name)
}

/// The Prolog files of a folder under benches/, in order.
pub fn programs_in(folder: &str) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(source(folder))? {
        files.push(entry?.path());
    }
    files.retain(|file| file.extension().is_some_and(|extension| extension == "pl"));
    files.sort();
    Ok(files)
}

fn version(mut command: Command) -> Option<String> {
    let output = command.arg("--version").output().ok()?;
    let text = [output.stdout, output.stderr].concat();
    Some(String::from_utf8_lossy(&text).lines().next()?.to_owned())
}

impl Systems {
    pub fn find(needs_swipl: bool, wants_gnu: bool) -> Result<Systems> {
        let mut versions = Vec::from_iter(version(minilog()));
        if needs_swipl {
            versions.push(version(Command::new("swipl")).ok_or(
                "no `swipl` is on the PATH: install SWI-Prolog, or choose among the sections \
                 that need none, which are jit, host, collection and growth",
            )?);
        }
        let gnu = wants_gnu.then(|| version(Command::new("gplc"))).flatten();
        if wants_gnu && gnu.is_none() {
            eprintln!("warning: no `gplc` is on the PATH, so GNU Prolog's columns stay empty");
        }
        Ok(Systems {
            has_gnu: gnu.is_some(),
            versions: versions.into_iter().chain(gnu).collect(),
            folder: TempDir::with_prefix("minilog_peers_")?,
        })
    }

    /// A file in the temporary folder, which is where the commands below run.
    pub fn scratch(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn minilog(&self, files: &[&Path], goal: &str) -> Command {
        self.with_goal(minilog(), files, goal)
    }

    pub fn minilog_and_swipl(&self, files: &[&Path], goal: &str) -> [Command; 2] {
        let mut swipl = Command::new("swipl");
        swipl.args(["-O", "-f", "none"]);
        [minilog(), swipl].map(|command| self.with_goal(command, files, goal))
    }

    fn with_goal(&self, mut command: Command, files: &[&Path], goal: &str) -> Command {
        command.args(["-q", "-g", goal, "-t", "halt"]).args(files);
        command.current_dir(self.folder.path());
        command
    }

    /// Compiles a native program that runs the goal. It lasts until the next is compiled.
    pub fn gnu(&self, files: &[&Path], goal: &str) -> Result<Option<Command>> {
        if !self.has_gnu {
            return Ok(None);
        }
        let (entry, program) = (self.scratch("entry.pl"), self.scratch("native"));
        fs::write(&entry, format!(":- initialization(({goal})).\n"))?;
        let mut gplc = Command::new("gplc");
        gplc.args(["--no-top-level", "-o"]).arg(&program);
        measure::run(gplc.args(files).arg(entry))?;
        let mut command = Command::new(program);
        // In kilobytes. Its stacks do not grow, and it has no collector.
        command.envs([
            ("GLOBALSZ", "1000000"),
            ("LOCALSZ", "200000"),
            ("TRAILSZ", "200000"),
        ]);
        command.current_dir(self.folder.path());
        Ok(Some(command))
    }

    pub fn description(&self) -> String {
        let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let processor = (cpuinfo.lines())
            .find_map(|line| line.strip_prefix("model name")?.split_once(':'))
            .map_or("unknown processor", |(_, name)| name.trim());
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let (os, architecture) = (std::env::consts::OS, std::env::consts::ARCH);
        let versions = self.versions.join("; ");
        format!(
            "Hardware: {processor}, {cores} cores, {os} on {architecture}.\nVersions: {versions}."
        )
    }
}
