use num_bigint::BigInt;

use super::*;

/// The first statement's expression in postfix notation.
fn postfix(source: &str) -> String {
    let program = parse(source).unwrap();
    let (Statement::Assign(_, expression) | Statement::If(expression)) = &program.statements[0]
    else {
        panic!("no expression in {source}");
    };
    let word = |node: &Node| match node {
        Node::Int(value) => value.to_string(),
        Node::Id(name) => name.clone(),
        Node::Binary(operator) => operator.name().to_owned(),
        Node::Not => "not".to_owned(),
    };
    expression.0.iter().map(word).collect::<Vec<_>>().join(" ")
}

fn inputs(source: &str) -> Vec<String> {
    let pair = |(name, value)| format!("{name}={value}");
    parse(source)
        .unwrap()
        .inputs
        .into_iter()
        .map(pair)
        .collect()
}

#[test]
fn operators_bind_as_the_grammar_says() {
    for (source, expected) in [
        ("x := a - b - c;", "a b sub c sub"),
        ("x = a + b * c mod d;", "a b c mul d mod add"),
        ("x := (a + b) * c;", "a b add c mul"),
        ("x := -5 mod 3;", "-5 3 mod"),
        ("x := a -5;", "a 5 sub"),
        ("x := a - -5;", "a -5 sub"),
        ("x := -(5);", "0 5 sub"),
        ("x := --5;", "0 -5 sub"),
        ("x := -a * b;", "0 a sub b mul"),
        ("x := 7mod 2;", "7 2 mod"),
        ("x=-1;", "-1"),
        ("größe := mode + iffy * _not1;", "mode iffy _not1 mul add"),
        ("if not a + 1 <= b {}", "a 1 add b le not"),
        ("if (not not (a >= b)) {}", "a b ge not not"),
        ("if ((a) + 1) == (b) {}", "a 1 add b eq"),
    ] {
        assert_eq!(postfix(source), expected, "{source}");
    }
}

#[test]
fn else_if_and_a_missing_else_are_shorthand() {
    assert_eq!(
        parse("if a < 1 { x := 1; } else if a < 2 { x := 2; } y := 3;").unwrap(),
        parse("if a < 1 { x := 1; } else { if a < 2 { x := 2; } else {} } y := 3;").unwrap(),
    );
}

#[test]
fn the_way_a_file_was_saved_does_not_matter() {
    let clean = "# input: n = 3\nwhile n > 0 { # down\n  n := n - 1;\n}\n";
    for variant in [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace(' ', "\t"),
        clean.trim_end().to_owned(),
        format!("\u{FEFF}{clean}"),
        format!("#!/usr/bin/env minilog\n{clean}# “quoted”"),
    ] {
        assert_eq!(
            parse(&variant).unwrap(),
            parse(clean).unwrap(),
            "{variant:?}"
        );
    }
}

#[test]
fn inputs_come_from_leading_comments() {
    assert_eq!(
        inputs("# given (the input): b = 2, V = -5.\n\n# more\nx = 1;"),
        ["V=-5", "b=2"]
    );
    assert_eq!(
        inputs("# input: a = 1, b = 1\r\n# input: a=2"),
        ["a=2", "b=1"]
    );
    assert!(inputs("# input: any number you like\nx = 1;\n# input: a = 1").is_empty());
}

#[test]
fn an_argument_is_exactly_one_pair() {
    assert_eq!(
        parse_input("V=-12"),
        Ok(("V".to_owned(), BigInt::from(-12)))
    );
    for bad in [
        "", "V", "V=", "=1", "V=x", "V=1.5", "V=1,W=2", "V=1#", "if=1",
    ] {
        assert!(parse_input(bad).is_err(), "{bad}");
    }
}

#[test]
fn errors_name_cause_and_place() {
    for (source, line, column, cause) in [
        ("x := 1\ny := 2;", 1, 7, "missing semicolon"),
        ("x := 1;\r\ny := 2\r\n", 2, 7, "missing semicolon"),
        ("if a < b {\r\rx := 1 }", 3, 7, "missing semicolon"),
        ("x := 1 y := 2;", 1, 8, "or a semicolon, found `y`"),
        ("x := 1 + (a < b);", 1, 11, "condition is used as a number"),
        ("x := a < b;", 1, 6, "condition is used as a number"),
        ("if a < b < c {}", 1, 4, "condition is used as a number"),
        ("x := -not a < b;", 1, 7, "condition is used as a number"),
        ("while n {}", 1, 7, "number is used as a condition"),
        ("if not 1 {}", 1, 8, "number is used as a condition"),
        ("if (a = 1) {}", 1, 7, "`==`"),
        ("if a != 1 {}", 1, 6, "not a == b"),
        ("if a =< 1 {}", 1, 6, "`<=`"),
        ("if a < 1 and b < 1 {}", 1, 10, "cannot join"),
        ("é := “1”;", 1, 6, "curly quote"),
        ("x :=\u{A0}1;", 1, 5, "no-break space"),
        ("x := 2 – 1;", 1, 8, "typographic dash"),
        ("x := 1.5;", 1, 6, "only integers"),
        ("x := 1_000;", 1, 6, "only integers"),
        ("x += 1;", 1, 3, "no `+=`"),
        ("x := 4 / 2;", 1, 8, "no division"),
        ("\0\x01", 1, 1, "binary file"),
        ("\x1B[32m", 1, 1, "colour codes"),
        (":- module(m, []).", 1, 1, "looks like Prolog"),
        ("x := (1 + 2;", 1, 6, "`(` is never closed"),
        ("x := 1);", 1, 7, "`)` closes nothing"),
        ("x := ", 1, 5, "found nothing more"),
        ("x := while;", 1, 6, "the keyword `while`"),
        ("while a < b {\n  x := 1;\n", 1, 13, "`{` is never closed"),
        ("if a < b {} else if a > b {", 1, 27, "`{` is never closed"),
        ("while a < b x := 1;", 1, 13, "expected `{`"),
        ("while a < b {} else {}", 1, 16, "`else` does not follow"),
        ("if a < b {};", 1, 12, "stray `;`"),
        ("}", 1, 1, "`}` closes nothing"),
        ("\n# input: a = 1 b = 2", 2, 16, "`,` between inputs"),
        ("# input: a = 1, b = c", 1, 21, "an integer"),
        ("# input:\u{A0}a = 1", 1, 9, "no-break space"),
    ] {
        let error = parse(source).unwrap_err();
        assert!(error.cause.contains(cause), "{source:?}: {error}");
        assert_eq!((error.line, error.column), (line, column), "{source:?}");
    }
}

#[test]
fn an_error_shows_its_line() {
    assert_eq!(
        parse("a := 1;\r\n\tb := ?; # \x1B\r\n")
            .unwrap_err()
            .to_string(),
        "2:7: syntax error: unexpected character `?`\n    \tb := ?; # \u{FFFD}\n    \t     ^"
    );
    let long = format!("x := {0}?{0}", "1 + ".repeat(10_000));
    assert!(parse(&long).unwrap_err().to_string().len() < 400);
}

#[test]
fn long_integers_keep_every_digit() {
    let digits = "9000000001".repeat(1001);
    assert_eq!(postfix(&format!("x := {digits};")), digits);
}

#[test]
fn mentions_covers_reads_and_assignments() {
    let program = parse("# input: unused = 1\nwhile a < 1 { b := c; }").unwrap();
    assert!(["a", "b", "c"].iter().all(|name| program.mentions(name)));
    assert!(!program.mentions("unused"));
}

#[test]
fn composed_and_decomposed_spellings_are_one_name() {
    let composed = "# input: \u{E9}t\u{E9} = 1\n\u{D55C} := \u{E9}t\u{E9};";
    let decomposed = "# input: e\u{301}te\u{301} = 1\n\u{1112}\u{1161}\u{11AB} := \u{E9}te\u{301};";
    assert_eq!(parse(decomposed).unwrap(), parse(composed).unwrap());
    assert_eq!(inputs(decomposed), ["\u{E9}t\u{E9}=1"]);
    assert_eq!(parse_input("e\u{301}=2").unwrap().0, "\u{E9}");
    // A ligature only resembles its letters.
    assert_eq!(postfix("x := \u{FB01} + fi;"), "\u{FB01} fi add");
}
