//! Where errors are reported, what they say, and where reading goes on.

use super::*;

#[test]
fn reading_goes_on_with_the_next_clause() {
    let text =
        "a.\r\nb c.\r\nf(x]. 'd. e'.% x.\n/* . */ g('\\q. ', 0'.). [a|b,c].\nh(\n. é é. last.";
    let expected = [
        "a",
        "2:3 operator_expected",
        "3:4 unclosed_bracket",
        "'d. e'",
        "4:12 undefined_char_escape",
        "4:29 list_rest",
        "6:1 end_of_clause",
        "6:5 operator_expected",
        "last",
    ];
    for dialect in [Dialect::Swi, Dialect::Iso] {
        assert_eq!(Desk::new(dialect).clauses(text), expected);
    }
}

#[test]
fn open_quotes_spoil_one_clause() {
    let text = "a('x).\nb.\nc.";
    assert_eq!(
        Desk::new(Dialect::Swi).clauses(text),
        ["1:3 end_of_file_in_quoted", "b", "c"]
    );
    assert_eq!(
        Desk::new(Dialect::Iso).clauses(text),
        ["1:3 newline_in_quoted", "b", "c"]
    );
}

#[test]
fn the_end_of_the_text() {
    let mut desk = Desk::new(Dialect::Swi);
    assert_eq!(desk.clauses("a. % done"), ["a"]);
    assert_eq!(desk.clauses("a.\nb\n\n"), ["a", "2:2 end_of_file"]);
    assert_eq!(
        desk.clauses("a. /* b."),
        ["a", "1:4 end_of_file_in_block_comment"]
    );
}

#[test]
fn a_message_points_at_the_place() {
    let error = Desk::new(Dialect::Swi)
        .read("a :-\r\n\tf(é b),\r\n\tc")
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "2:6: syntax error: operator expected; is a comma or a full stop missing?\n\tf(é b),\n\t    ^"
    );
}

#[test]
fn look_alike_characters_are_named() {
    for (text, column, cause) in [
        ("f(“a”)", 3, "curly quote"),
        ("f(‘a’)", 3, "curly quote"),
        ("a\u{a0}:- b", 2, "no-break space"),
        ("X is 2 – 1", 8, "dash"),
        ("X is −1", 6, "dash"),
        ("a :– b", 4, "dash"),
        ("a\u{200b}", 2, "invisible"),
        ("\u{feff}a", 1, "byte-order mark"),
        ("\0", 1, "text file"),
        ("\x1b[32m", 1, "colour codes"),
    ] {
        let error = Desk::new(Dialect::Swi).read(text).unwrap_err();
        assert!(
            error.kind.to_string().contains(cause) && error.position.column == column,
            "{error}"
        );
    }
}

#[test]
fn a_clause_starts_at_its_first_token() {
    let (mut desk, mut position) = (Desk::new(Dialect::Swi), Position::default());
    let mut start = || {
        desk.next("% é\n a. /*\né*/ b.", &mut position)
            .unwrap()
            .unwrap()
            .start
    };
    assert_eq!(
        [start(), start()].map(|start| (start.line, start.column)),
        [(2, 2), (3, 5)]
    );
}
