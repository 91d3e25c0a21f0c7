//! The `minilog` command, end to end.

#[cfg(target_os = "linux")]
mod address_space;
mod agreement;
mod bench;
mod cases;
mod compile;
mod errors;
mod prolog;
mod run;
mod specialise;
#[cfg(unix)]
mod terminal;
mod toplevel;
#[cfg(unix)]
mod tutorial;
mod unit_tests;

use std::fmt;
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const INTERPRETERS: [&str; 8] = [
    "interp_ast.pl",
    "interp_subbc.pl",
    "interp_facts.pl",
    "interp_rt_ast.pl",
    "interp_rt_bc.pl",
    "interp_host.pl",
    "interp_host_assoc.pl",
    "interp_native.pl",
];

/// A working directory of a test's own.
struct Folder(TempDir);

/// How a command ended. The folder's path is left out of its texts.
#[derive(Debug, PartialEq, Eq)]
struct Ending {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_minilog"));
        command.args(arguments).current_dir(&self.0);
        command.stdin(Stdio::null());
        command
    }

    fn finish(&self, command: &mut Command) -> Ending {
        let output = command.output().unwrap();
        let here = self.path("").display().to_string();
        let text = |bytes| String::from_utf8(bytes).unwrap().replace(&here, "");
        Ending {
            status: output.status.code().expect("no signal ends the command"),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    /// Runs a command line whose arguments hold no spaces.
    fn run(&self, line: &str) -> Ending {
        let arguments: Vec<_> = line.split_whitespace().collect();
        self.finish(&mut self.command(&arguments))
    }

    fn run_with_input(&self, arguments: &[&str], input: &str) -> Ending {
        self.write("input", input);
        let input = File::open(self.path("input")).unwrap();
        self.finish(self.command(arguments).stdin(input))
    }

    /// Each command line and how it ended.
    fn transcript(&self, lines: &[&str]) -> String {
        let entry = |line: &&str| format!("$ minilog {line}\n{}\n\n", self.run(line));
        lines.iter().map(entry).collect()
    }
}

impl Ending {
    /// The output of a command that succeeded in silence.
    #[track_caller]
    fn output(self) -> String {
        assert_eq!((self.status, self.err.as_str()), (0, ""));
        self.out
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}[status {}]", self.out, self.err, self.status)
    }
}
