use crate::Folder;

#[test]
fn the_facts_of_power_are_those_of_the_papers_figure() {
    let addresses = [0, 2, 7, 12, 14, 15, 20, 25, 30, 31, 36, 41, 43, 44, 49, 54];
    let opcodes = [
        20, 45, 40, 20, 255, 11, 40, 40, 198, 45, 40, 20, 199, 45, 10, 0,
    ];
    let arguments = "1 val exponent 0 [] 54 val base [] val exponent 1 [] exponent 7 []";
    let expected: Vec<_> = (addresses.iter().zip(opcodes).zip(arguments.split(' ')))
        .map(|((address, opcode), argument)| format!("bc({address}, {opcode}, {argument})"))
        .collect();
    let output = Folder::with(&[]).run("compile --to facts power").output();
    let facts = output.lines().filter_map(|line| line.split('.').next());
    assert_eq!(facts.collect::<Vec<_>>(), expected);
}

#[test]
fn every_form() {
    let source = "while N > 0 { if N == 2 { x := -1; } N := N - 1; }";
    insta::assert_snapshot!(Folder::with(&[("a.acol", source)]).transcript(&[
        "compile --to ast a.acol",
        "compile --to subbc a.acol",
        "compile --to facts a.acol",
        "compile --to rt-ast a.acol",
        "compile --to rt-bc a.acol",
        "compile --to bytes a.acol",
    ]));
}

#[test]
fn a_seed_gives_a_fixed_program() {
    let line = "generate --seed 1 --depth 1 --block-size 3 --loop-count 2";
    insta::assert_snapshot!(Folder::with(&[]).run(line).output());
}
