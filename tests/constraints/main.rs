//! Every propagator of `library(clpfd)` against brute force, on generated small problems.

use minilog::Engine;

#[test]
fn the_solver_agrees_with_brute_force() {
    let mut engine = Engine::builder()
        .allow_files(true)
        .output(std::io::stderr())
        .build();
    let driver = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/constraints/brute_force.pl"
    );
    engine.consult_file(driver).unwrap();
    let answer = engine.query("check(30)").unwrap().first().unwrap();
    assert!(answer.is_some(), "the wrong problems are written above");
}
