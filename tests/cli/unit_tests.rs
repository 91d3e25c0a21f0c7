use crate::Folder;

fn unit(body: &str) -> String {
    format!(":- begin_tests(u).\n{body}\n:- end_tests(u).\n")
}

#[test]
fn the_last_line_counts_and_the_status_tells() {
    let folder = Folder::with(&[
        ("good.pl", &unit("test(a) :- write(unfinished).")),
        ("bad.pl", &unit("test(a) :- true.\ntest(b) :- fail.")),
        ("broken.pl", &unit("test(a) :- true.\ntest(b :- true.")),
        ("codes.pl", &unit("test(a) :- \"a\" = [97].")),
        ("none.pl", "a."),
        ("faulty.pl", "a(."),
    ]);
    for (line, status, last) in [
        ("test good.pl", 0, "1 passed, 0 failed"),
        ("test good.pl bad.pl", 1, "2 passed, 1 failed"),
        ("test broken.pl", 1, "1 passed, 0 failed"),
        ("test codes.pl --dialect sicstus", 0, "1 passed, 0 failed"),
        ("test none.pl", 0, "0 passed, 0 failed"),
        ("test faulty.pl", 1, "0 passed, 0 failed"),
    ] {
        let ending = folder.run(line);
        let outcome = (ending.status, ending.out.lines().last());
        assert_eq!(outcome, (status, Some(last)), "{line}");
    }
}

#[test]
fn a_halt_does_not_pass_for_success() {
    let ending = Folder::with(&[("a.pl", &unit("test(a) :- halt."))]).run("test a.pl");
    assert_eq!(ending.status, 1);
    assert!(ending.err.contains("halted before the tests ended"));
}

#[test]
fn tracing_ends_with_the_test_that_began_it() {
    let tests = unit("test(a) :- trace.\ntest(b) :- atom_length(later, _).");
    let ending = Folder::with(&[("a.pl", &tests)]).run("test a.pl");
    assert_eq!(ending.out, "2 passed, 0 failed\n");
    assert!(!ending.err.contains("later"), "{}", ending.err);
}
