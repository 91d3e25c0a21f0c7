//! `minilog specialise`, and `--specialise` in the other commands.

use crate::{Folder, INTERPRETERS};

const POWER: &str = "base = 2\nexponent = 0\nval = 32\n";

#[test]
fn the_residual_program_of_prime() {
    let folder = Folder::with(&[]);
    let listing = |file: &str| folder.run(&format!("specialise {file} prime.acol"));
    let facts = listing("interp_facts.pl").output();
    insta::assert_snapshot!(facts);
    // The dispatch style leaves no trace.
    for file in &INTERPRETERS[..5] {
        assert_eq!(
            listing(file).output().replace(file, "interp_facts.pl"),
            facts
        );
    }
}

#[test]
fn a_printed_program_runs_by_itself() {
    let folder = Folder::with(&[]);
    let listing = folder.run("specialize interp_rt_bc.pl power.acol");
    folder.write("power.pl", listing.output());
    assert_eq!(folder.run("-g main -t halt power.pl").output(), POWER);
}

#[test]
fn every_interpreter_runs_specialised() {
    let folder = Folder::with(&[]);
    for file in INTERPRETERS {
        let ending = folder.run(&format!("run {file} power.acol --specialise"));
        assert_eq!((ending.status, ending.out.as_str()), (0, POWER), "{file}");
    }
}

#[test]
fn generated_programs_give_the_same_results() {
    let folder = Folder::with(&[]);
    for seed in 1..=10 {
        let recipe = format!("generate --seed {seed} --depth 2 --block-size 2-5 --loop-count 4");
        folder.write("a.acol", folder.run(&recipe).output());
        let file = INTERPRETERS[seed % 5];
        assert_eq!(
            folder.run(&format!("run {file} a.acol --specialise")),
            folder.run(&format!("run {file} a.acol")),
            "seed {seed}"
        );
    }
}

#[test]
fn the_other_commands_take_the_option() {
    let folder = Folder::with(&[]);
    for (line, expected) in [
        ("profile interp_facts.pl power.acol", "loop_1/4"),
        ("trace interp_facts.pl power.acol", "loop_1(4,2,2,"),
        ("disasm interp_facts.pl --program power.acol", "loop_1/4"),
        (
            "bench --interpreters ast,native --programs power --runs 2",
            "AST, specialised",
        ),
    ] {
        let output = folder.run(&format!("{line} --specialise")).output();
        assert!(output.contains(expected), "{line}: {output}");
        assert!(!output.contains("fact_int") && !output.contains("Native, spec"));
    }
    let timed = folder.run("run interp_ast.pl power.acol --specialise --time");
    let labels = timed
        .err
        .lines()
        .map(|line| line.split(':').next().unwrap());
    assert_eq!(Vec::from_iter(labels), ["specialising", "time", "jit"]);
}

#[test]
fn goals_and_messages() {
    let program = ":- dynamic rate/1.\nrate(3).\n\
        total([], 0).\n\
        total([Price|Prices], Sum) :- total(Prices, Rest), rate(Rate), Sum is Rest + Price * Rate.\n\
        bump(Counter) :- setarg(1, Counter, 1).\n";
    let folder = Folder::with(&[("shop.pl", program)]);
    insta::assert_snapshot!(folder.transcript(&[
        "specialise shop.pl -g total([Tea,Milk],Sum)",
        "specialise shop.pl -g total([Tea,Milk],Sum) --constant rate/1",
        "specialise shop.pl -g bump(count(0))",
        "specialise shop.pl -g total(X,Y) --constant rate",
        "specialise shop.pl -g total(",
        "specialise shop.pl power.acol",
    ]));
}
