use std::fs;
use std::io::Read;
use std::process::Stdio;

use crate::Folder;

const SCRIPT: &str = ":- initialization(main, main).\nmain(Args) :- print(Args), nl.";

#[test]
fn files_load_before_goals_whatever_the_order() {
    let folder = Folder::with(&[("a.pl", "a(1)."), ("b.pl", "b(2)."), ("c.pl", "c(3).")]);
    let line = "-g a(X),write(X). a.pl --goal b(X),write(X) -t c(X),write(X) b.pl -q -l c";
    assert_eq!(folder.run(line).output(), "123");
}

#[test]
fn a_script_gets_the_words_after_its_files() {
    let folder = Folder::with(&[("script.pl", SCRIPT)]);
    let output = |line| folder.run(line).output();
    assert_eq!(output("script.pl a b.pl -- -x"), "[a,'b.pl','-x']\n");
    assert_eq!(output("script.pl -g write(first)"), "first[]\n");
    assert_eq!(output("-l script.pl -t halt"), "");
}

#[test]
fn an_unknown_option_after_the_file_starts_the_scripts_arguments() {
    let folder = Folder::with(&[("script.pl", SCRIPT), ("script", SCRIPT)]);
    for (line, output) in [
        ("script.pl --verbose x", "['--verbose',x]"),
        ("./script a -v b.pl", "[a,'-v','b.pl']"),
        ("script.pl -5 --level=2", "['-5','--level=2']"),
        ("script.pl -quick -", "['-quick',-]"),
        ("script.pl -size 3 -log", "['-size','3','-log']"),
        ("script.pl -x -g fail -- y", "['-x','-g',fail,--,y]"),
        ("script.pl -- -x -- y", "['-x',--,y]"),
        ("script.pl -qg write(a) --timeout=60 -x", "a['-x']"),
        ("script.pl -gwrite(a) --dialect iso -x", "a['-x']"),
        ("-s script.pl a --verbose", "[a,'--verbose']"),
        ("-O -s script.pl --verbose", "['--verbose']"),
    ] {
        assert_eq!(folder.run(line).output(), format!("{output}\n"), "{line}");
    }
    assert!(folder.run("script.pl --help").output().contains("Usage:"));
    for refused in [
        "--verbose script.pl",
        "-g true --verbose",
        "script.pl --dialect klingon",
        "test script.pl --verbose",
    ] {
        assert_eq!(folder.run(refused).status, 2, "{refused}");
    }
}

#[test]
fn the_options_s_and_o_are_swipls() {
    let folder = Folder::with(&[("a.pl", ":- write(a)."), ("b.pl", ":- write(b).")]);
    assert_eq!(folder.run("b.pl -s a -t halt").output(), "ab");
    let goal = "-g current_prolog_flag(optimise,X),write(X) -t halt";
    assert_eq!(folder.run(goal).output(), "false");
    assert_eq!(folder.run(&format!("-O {goal} -O")).output(), "true");
}

#[test]
fn a_goal_does_not_keep_what_it_has_finished_with() {
    let program = "
        consume([_|Items]) :- consume(Items).
        consume([]) :-
            garbage_collect, statistics(globalused, Bytes),
            ( Bytes < 100000 -> writeln(freed) ; writeln(kept) ).";
    let goal = "numlist(1,100000,_L),consume(_L)";
    let main = format!(":- initialization(({goal}), main).");
    let folder = Folder::with(&[("a.pl", program), ("main.pl", &main)]);
    let named = goal.replace('_', "");
    for line in [
        format!("a.pl -g {named} -t halt"),
        format!("a.pl -t ({named}->true;fail),true"),
        "a.pl main.pl".to_owned(),
    ] {
        assert_eq!(folder.run(&line).output(), "freed\n", "{line}");
    }
    assert_eq!(
        folder.run(&format!("profile a.pl -g {named}")).err,
        "freed\n"
    );
    let used_again = format!("a.pl -g {named},length(L,_) -t halt");
    assert_eq!(folder.run(&used_again).output(), "kept\n");

    let hiding = ["a.pl", "-g", "set_prolog_flag(toplevel_print_anon, false)"];
    let ending = folder.run_with_input(&hiding, &format!("{goal}, X = 1."));
    assert_eq!(ending.output(), "freed\nX = 1.\n\n");
}

#[test]
fn the_dialect_decides_what_double_quotes_mean() {
    let folder = Folder::with(&[]);
    for (dialect, text) in [("swi", "\"a\""), ("sicstus", "[97]"), ("iso", "[97]")] {
        let line = format!("--dialect {dialect} -g writeq(\"a\") -t halt");
        assert_eq!(folder.run(&line).output(), text);
    }
}

#[test]
fn statuses_and_messages() {
    let folder = Folder::with(&[("broken.pl", "a(1.\nb."), ("loop.pl", "loop :- loop.")]);
    fs::create_dir(folder.path("folder")).unwrap();
    folder.write("binary.pl", b"\x7FELF\0\0\0");
    insta::assert_snapshot!(folder.transcript(&[
        "-g fail -g write(unreached)",
        "-g throw(ball)",
        "-g foo(",
        "-g halt(7)",
        "-t fail",
        "broken.pl -g b -t halt",
        "broken.pl -g halt(0)",
        "absent.pl",
        "folder",
        "binary.pl",
        "prime.acol",
        "--dialect iso test loop.pl",
        "--max-inferences 100000 loop.pl -g catch(loop,_,true)",
        "--timeout 500ms -g repeat,fail",
    ]));
}

#[test]
fn every_way_out_flushes_files_and_removes_temporary_ones() {
    let folder = Folder::with(&[]);
    for ending in ["true", "fail", "throw(x)", "halt(3)"] {
        let goal = "tmp_file(t,T),tell(T),told,write(T),open(log,write,S),write(S,kept)";
        let temporary = folder.run(&format!("-g {goal},{ending}")).out;
        assert!(temporary.contains("minilog_t_"), "{ending}");
        assert!(!fs::exists(temporary).unwrap(), "{ending}");
        assert_eq!(fs::read_to_string(folder.path("log")).unwrap(), "kept");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with(&[]);
    for arguments in [
        &["-g", "repeat, write(line), nl, fail"][..],
        &["generate", "--seed", "9"],
        &["compile", "--to", "bytes", "generated3.acol"],
    ] {
        let mut command = folder.command(arguments);
        let piped = command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn a_missing_main_is_named_as_it_was_called() {
    let ending = Folder::with(&[]).run("-g main -t halt");
    assert_eq!(ending.err, "error: -g main: unknown procedure main/0\n");
}
