//! Predicates written in C, compiled and run as a user would.
//!
//! Without a C compiler each test says that it is skipped. The ignored tests need SWI-Prolog too.
#![cfg(unix)]

mod embedded;
mod loading;
mod programs;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

const MINILOG: &str = env!("CARGO_BIN_EXE_minilog");

/// A folder with the header and copies of this one's files.
struct Project(TempDir);

impl Project {
    /// `None` if there is no C compiler.
    fn new() -> Option<Project> {
        if Command::new("cc").arg("--version").output().is_err() {
            // The test harness would hide what `eprintln!` writes.
            let test = std::thread::current().name().unwrap_or("test").to_owned();
            let note = format!("{test}: skipped, as there is no `cc` on the PATH\n");
            io::stderr().write_all(note.as_bytes()).unwrap();
            return None;
        }
        let project = Project(TempDir::new().unwrap());
        let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/foreign");
        for entry in fs::read_dir(sources).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), project.0.path().join(entry.file_name())).unwrap();
        }
        project.write(
            "SWI-Prolog.h",
            &printed(&mut project.minilog(&["c-header"])),
        );
        Some(project)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.0);
        command.stdin(Stdio::null());
        command
    }

    fn minilog(&self, arguments: &[&str]) -> Command {
        self.command(MINILOG, arguments)
    }

    /// Makes `name.so` from `name.c`. Any warning fails the test.
    fn compile(&self, name: &str, more: &[&str]) {
        let (library, source) = (format!("{name}.so"), format!("{name}.c"));
        let mut cc = self.command("cc", &["-O1", "-shared", "-fPIC", "-Wall", "-Wextra"]);
        printed(cc.args(["-I.", "-o", &library, &source]).args(more));
    }

    /// Writes a C file that includes the header, and compiles it.
    fn library(&self, name: &str, code: &str) {
        let source = format!("#include <SWI-Prolog.h>\n{code}\n");
        self.write(&format!("{name}.c"), &source);
        self.compile(name, &[]);
    }
}

/// The output and the errors of a command that succeeds.
#[track_caller]
fn streams(command: &mut Command) -> (String, String) {
    let Output {
        status,
        stdout,
        stderr,
    } = command.output().unwrap();
    let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(status.success(), "{command:?}: {status}\n{out}{err}");
    (out, err)
}

/// The output of a command that succeeds in silence.
#[track_caller]
fn printed(command: &mut Command) -> String {
    let (out, err) = streams(command);
    assert_eq!(err, "", "{command:?}");
    out
}
