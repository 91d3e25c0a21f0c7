//! The toplevel and the debugger on a pseudo-terminal. Each step waits for output, not for a time.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::process::Child;

use nix::poll::{PollFd, PollFlags, poll};
use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::Folder;

const PROGRAM: &str = "
    p(X) :- q(X).
    q(1). q(2).
    echo :- read(X), p(_), get_char(Next), print(X-Next).";
/// Turns a hang into a failure.
const PATIENCE_MILLISECONDS: u16 = 60_000;

struct Terminal {
    child: Child,
    keyboard: File,
    screen: File,
    unseen: String,
    _folder: Folder,
}

impl Terminal {
    fn open() -> Terminal {
        Terminal::showing(None)
    }

    /// Standard output and error go to the pipe if there is one, as with `2>&1 | tee`.
    fn showing(pipe: Option<(io::PipeReader, io::PipeWriter)>) -> Terminal {
        let size = Winsize {
            ws_row: 50,
            ws_col: 200,
            ws_xpixel: 0,
            ws_ypixel: 0,
        };
        let pty = openpty(&size, None).unwrap();
        let copy = |end: &OwnedFd| end.try_clone().unwrap();
        let (screen, output) = match pipe {
            Some((reader, writer)) => (reader.into(), writer.into()),
            None => (copy(&pty.master), copy(&pty.slave)),
        };
        let folder = Folder::with(&[("a.pl", PROGRAM)]);
        let mut command = folder.command(&["-q", "a.pl"]);
        command.env("HOME", folder.path("")).env("TERM", "xterm");
        command
            .stdin(pty.slave)
            .stdout(copy(&output))
            .stderr(output);
        Terminal {
            child: command.spawn().unwrap(),
            keyboard: pty.master.into(),
            screen: screen.into(),
            unseen: String::new(),
            _folder: folder,
        }
    }

    /// Waits for the text, and returns what came before it.
    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        loop {
            if let Some((before, after)) = self.unseen.split_once(text) {
                let before = before.to_owned();
                self.unseen = after.to_owned();
                return before;
            }
            let mut watched = [PollFd::new(self.screen.as_fd(), PollFlags::POLLIN)];
            let mut bytes = [0; 4096];
            let count = match poll(&mut watched, PATIENCE_MILLISECONDS) {
                Ok(1) => self.screen.read(&mut bytes).unwrap_or(0),
                _ => 0,
            };
            assert!(count > 0, "no {text:?} in {:?}", self.unseen);
            self.unseen += &String::from_utf8_lossy(&bytes[..count]);
        }
    }

    /// As [`expect`](Self::expect), and then types the keys.
    #[track_caller]
    fn reply(&mut self, prompt: &str, keys: &str) -> String {
        let before = self.expect(prompt);
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        before
    }

    /// Ctrl-C at a prompt. The signal is sent directly, as this is not the child's controlling terminal.
    #[track_caller]
    fn interrupt_at(&mut self, prompt: &str) {
        self.expect(prompt);
        kill(Pid::from_raw(self.child.id() as i32), Signal::SIGINT).unwrap();
        let before = self.expect("% interrupted");
        assert!(!before.contains(" ? "), "{before}");
    }

    /// The next query is answered, and nothing is traced on the way.
    #[track_caller]
    fn expect_quiet_toplevel(&mut self) {
        let before = self.reply("?- ", "p(2), X is 6 * 7.\n") + &self.expect("X = 42.");
        assert!(!before.contains("call ("), "{before}");
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn further_answers_are_offered_wherever_the_output_goes() {
    for pipe in [None, Some(io::pipe().unwrap())] {
        let mut terminal = Terminal::showing(pipe);
        terminal.reply("?- ", "between(1, 5, X).\n");
        terminal.reply("X = 1 ", ";");
        terminal.reply("X = 2 ", " ");
        terminal.reply("X = 3 ", ".");
        assert!(!terminal.expect(".").contains("X = 4"));
        terminal.expect_quiet_toplevel();
    }
}

#[test]
fn ctrl_c_stops_a_wait_for_input() {
    for goal in [
        "read(_)",
        "get_char(_)",
        "peek_char(_)",
        "read_line_to_string(user_input, _)",
        "repeat, catch(read(_), _, fail)",
    ] {
        let mut terminal = Terminal::open();
        terminal.reply("?- ", &format!("{goal}.\n"));
        terminal.interrupt_at("|: ");
        terminal.expect_quiet_toplevel();
    }
}

#[test]
fn ctrl_c_drops_an_unfinished_term_and_runs_cleanup_handlers() {
    let mut terminal = Terminal::open();
    terminal.reply("?- ", "call_cleanup(read(_), assertz(cleaned(yes))).\n");
    terminal.reply("|: ", "unfinished(\n");
    terminal.interrupt_at("|: ");
    terminal.reply("?- ", "cleaned(X), read(Y).\n");
    terminal.reply("|: ", "fresh.\n");
    terminal.expect("X = yes,");
    terminal.expect("Y = fresh.");
}

#[test]
fn ctrl_c_stops_the_debugger_at_any_port() {
    for (keys, port) in [("c\n", "call (2) q(2) ? "), ("s\n", "exit (1) p(2) ? ")] {
        let mut terminal = Terminal::open();
        terminal.reply("?- ", "trace, p(2).\n");
        terminal.reply("call (1) p(2) ? ", keys);
        terminal.interrupt_at(port);
        terminal.expect_quiet_toplevel();
    }
}

#[test]
fn ctrl_c_in_a_traced_read_ends_the_tracing() {
    let mut terminal = Terminal::open();
    terminal.reply("?- ", "trace, read(_).\n");
    terminal.reply(") ? ", "\n");
    terminal.interrupt_at("|: ");
    terminal.expect_quiet_toplevel();
}

#[test]
fn the_debugger_and_the_program_do_not_read_each_others_input() {
    let mut terminal = Terminal::open();
    terminal.reply("?- ", "spy(p/1), echo.\n");
    terminal.reply("|: ", "hello.\n");
    terminal.reply("call (2) p(_1) ? ", "n\n");
    assert!(!terminal.expect("hello-'\\n'").contains("q("));
}

#[test]
fn a_newline_left_by_read_is_not_the_next_querys_input() {
    let mut terminal = Terminal::open();
    terminal.reply("?- ", "read(X).\n");
    terminal.reply("|: ", "one.\n");
    terminal.expect("X = one.");
    terminal.reply("?- ", "get_char(X).\n");
    terminal.reply("|: ", "z\n");
    terminal.expect("X = z.");
}

#[test]
fn the_debugger_shows_the_source_and_the_ancestors() {
    let mut terminal = Terminal::open();
    terminal.reply("?- ", "spy(p/1), echo.\n");
    terminal.reply("|: ", "hello.\n");
    terminal.expect("% a.pl:4: echo :- read(X), p(_), get_char(Next), print(X-Next).");
    terminal.reply("call (2) p(_1) ? ", "c\n");
    terminal.expect("% a.pl:2: p(X) :- q(X).");
    terminal.reply("call (3) q(_1) ? ", "g\n");
    terminal.expect("in p(_1) at ");
    terminal.expect("from echo/0 at a.pl:4");
}

#[test]
fn retry_undoes_a_call_from_its_exit_or_its_failure() {
    let mut terminal = Terminal::open();
    terminal.reply("?- ", "trace, p(X), p(3).\n");
    for (port, key) in [
        ("call (1) p(_1)", "c"),
        ("call (2) q(_1)", "c"),
        ("exit (2) q(1)", "r"),
        ("call (2) q(_1)", "c"),
        ("exit (2) q(1)", "c"),
        ("exit (1) p(1)", "c"),
        ("call (1) p(3)", "s"),
        ("fail (1) p(3)", "r"),
        ("call (1) p(3)", "s"),
        ("fail (1) p(3)", "c"),
        ("redo (1) p(_1)", "r"),
        ("call (1) p(_1)", "s"),
        ("exit (1) p(1)", "n"),
    ] {
        let before = terminal.reply(&format!("{port} ? "), &format!("{key}\n"));
        assert!(!before.contains(" ? "), "{before} before {port}");
    }
    terminal.expect("false.");
}

#[test]
fn stepping_leaves_a_call_as_deterministic_as_it_was() {
    let mut terminal = Terminal::open();
    terminal.reply("?- ", "trace, p(2), X = 6.\n");
    terminal.reply("call (1) p(2) ? ", "c\n");
    terminal.reply("call (2) q(2) ? ", "n\n");
    terminal.expect("X = 6.");
    terminal.expect_quiet_toplevel();
}

#[test]
fn tab_completes_predicates_and_files() {
    let mut terminal = Terminal::open();
    terminal.reply(
        "?- ",
        "open('with space.pl', write, S), write(S, 'one(1).'), close(S).\n",
    );
    terminal.expect("S = ");
    terminal.reply(
        "?- ",
        "open('second.pl', write, S), write(S, 'two(2).'), close(S).\n",
    );
    terminal.expect("S = ");
    terminal.reply(
        "?- ",
        "consult('wi\t'), consult(sec\t), one(X), two(Y), atom_le\t(abc, Z).\n",
    );
    terminal.expect("Z = 3.");
}
