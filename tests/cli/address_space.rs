//! A system that refuses memory before the engine's own limit is reached.

use crate::Folder;
use std::process::Command;

const PROGRAM: &str = "
make(N) :- length(List, N), garbage_collect, List = [_|_].
list(List) :- list([x|List]).
frames(N) :- M is N + 1, frames(M), M > 0.
choices :- between(1, 2, _), choices.
bag :- findall(N, between(1, inf, N), _).
refused(Goal) :- catch(Goal, error(resource_error(What), _), writeln(What)).
";

fn run_within(kilobytes: u32, arguments: &[&str]) -> (i32, String) {
    let folder = Folder::with(&[("program.pl", PROGRAM)]);
    let mut command = Command::new("sh");
    command.args(["-c", r#"ulimit -v "$0" && exec "$@""#]);
    command.args([&kilobytes.to_string(), env!("CARGO_BIN_EXE_minilog")]);
    command.args(arguments).args(["-t", "halt"]);
    let ending = folder.finish(command.arg(folder.path("program.pl")));
    (ending.status, ending.out + &ending.err)
}

#[test]
fn nothing_is_reserved_past_the_limit() {
    let goal = "make(3500000), make(3500000), writeln(made)";
    let ending = run_within(400_000, &["--memory-limit", "100M", "-g", goal]);
    assert_eq!(ending, (0, "made\n".to_owned()));
}

#[test]
fn a_refused_allocation_is_a_resource_error() {
    for goal in ["make(40000000)", "list([])", "frames(0)", "choices", "bag"] {
        let ending = run_within(300_000, &["-g", &format!("refused({goal})")]);
        assert_eq!(ending, (0, "memory\n".to_owned()), "{goal}");
    }
}
