use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::bytes::{self, Bytecode};
use super::generate::{Recipe, TooLarge, generate};
use super::native::{self, Limits, RunError};
use super::print::env_text;
use super::samples;
use super::syntax::{Env, Program, parse};
use super::term::{AsTerm, Shape, build};

/// Uses every operator, every width of integer and an empty block.
const TOUR: &str = "
    if not 1 + 2 * 3 mod 200 - -4 == 5000000000 { Big := -x; } else if x <= 1 {}
    while x < 1 { if x >= 2 { x := 1; } else { if x > -200 {} } }";

fn run(program: &Program) -> Result<Env, RunError> {
    native::run(
        &Bytecode::compile(program),
        &program.inputs,
        Limits::default(),
    )
}

fn output(source: &str) -> Result<String, RunError> {
    run(&parse(source).unwrap()).map(|env| env_text(&env))
}

fn sample(name: &str, scale: f64) -> Program {
    samples::program(name, scale).unwrap()
}

#[test]
fn the_samples_compute_what_they_claim() {
    assert_eq!(
        env_text(&run(&sample("power.acol", 1.0)).unwrap()),
        "base = 2\nexponent = 0\nval = 32\n"
    );
    for (name, input, size, result, expected) in [
        ("prime", "V", 10_007, "is_prime", "1"),
        ("prime", "V", 10_001, "is_prime", "0"),
        ("fib", "n", 100, "b", "354224848179261915075"),
        ("fib_mod", "n", 100, "b", "915075"),
    ] {
        let mut program = sample(name, 1.0);
        program.inputs.insert(input.to_owned(), size.into());
        assert_eq!(run(&program).unwrap()[result].to_string(), expected);
    }
}

#[test]
fn scaling_follows_the_growth_of_the_work() {
    assert_eq!(sample("prime", 1.0).inputs["V"], 34_265_341.into());
    assert_eq!(sample("fib_mod", 0.01).inputs["n"], 100_000.into());
    assert_eq!(sample("fib", 0.01).inputs["n"], 40_000.into());
    assert!(
        sample("generated3", 0.001)
            .to_string()
            .contains("while loop_var2 < 2 {")
    );
    assert!(
        samples::BENCHMARKS
            .iter()
            .all(|name| samples::names().any(|known| known == *name))
    );
    assert_eq!(samples::program("absent", 1.0), None);
}

#[test]
fn run_time_errors_come_left_to_right() {
    assert_eq!(
        output("x := p mod 0 + q;"),
        Err(RunError::UnboundVariable("p".to_owned()))
    );
    assert_eq!(output("x := 1 mod 0 + q;"), Err(RunError::ModuloByZero));
    assert_eq!(
        output("x := 99999999999999999999 mod 0;"),
        Err(RunError::ModuloByZero)
    );
}

#[test]
fn the_output_holds_unused_inputs_and_no_unassigned_variable() {
    assert_eq!(
        output("# input: z = 1, Z = 2\nif 1 < 0 { a := b; }").unwrap(),
        "Z = 2\nz = 1\n"
    );
}

#[test]
fn native_arithmetic_is_exact_around_every_boundary() {
    let edges = [0, 3, 7, 31, 63, 64].map(|bits| BigInt::from(1) << bits);
    let near = |edge: BigInt| [&edge - 1, -&edge - 1, -&edge, edge];
    let values: Vec<BigInt> = edges.into_iter().flat_map(near).collect();
    for (x, y) in values
        .iter()
        .flat_map(|x| values.iter().map(move |y| (x, y)))
    {
        let result = |source: String| run(&parse(&source).unwrap()).map(|env| env["r"].clone());
        let number = |symbol| result(format!("r := {x} {symbol} {y};"));
        assert_eq!(number("+"), Ok(x + y));
        assert_eq!(number("-"), Ok(x - y));
        assert_eq!(number("*"), Ok(x * y));
        let remainder = (*y != 0.into()).then(|| x.mod_floor(y));
        assert_eq!(number("mod"), remainder.ok_or(RunError::ModuloByZero));
        for (symbol, truth) in [
            ("<", x < y),
            ("<=", x <= y),
            (">", x > y),
            (">=", x >= y),
            ("==", x == y),
        ] {
            let source = format!("r := 1; if not {x} {symbol} {y} {{ r := 0; }}");
            assert_eq!(
                result(source),
                Ok(u8::from(truth).into()),
                "{x} {symbol} {y}"
            );
        }
    }
}

#[test]
fn jump_if_true_jumps_only_on_true() {
    for (source, assigns) in [
        ("if 1 < 2 { x := 1; }", false),
        ("if 2 < 1 { x := 1; }", true),
    ] {
        let mut bytecode = Bytecode::compile(&parse(source).unwrap());
        assert_eq!(bytecode.code[5], bytes::JUMP_IF_FALSE);
        bytecode.code[5] = bytes::JUMP_IF_TRUE;
        let env = native::run(&bytecode, &Env::new(), Limits::default()).unwrap();
        assert_eq!(env.contains_key("x"), assigns);
    }
}

#[test]
fn limits_end_endless_runs() {
    let limited = |source, limits| {
        native::run(
            &Bytecode::compile(&parse(source).unwrap()),
            &Env::new(),
            limits,
        )
    };
    let stop = Limits {
        should_stop: &|| true,
        ..Limits::default()
    };
    assert_eq!(limited("while 0 < 1 {}", stop), Err(RunError::Stopped));
    let small = Limits {
        max_integer_bytes: 1000,
        ..Limits::default()
    };
    assert_eq!(
        limited("x := 2; while 0 < 1 { x := x * x; }", small),
        Err(RunError::IntegerTooLarge)
    );
}

#[test]
fn power_has_the_addresses_of_the_paper() {
    insta::assert_snapshot!(Bytecode::compile(&sample("power", 1.0)));
}

#[test]
fn wide_integers_are_little_endian_or_pooled() {
    let bytecode = Bytecode::compile(&parse("x := -128 + 258 + 2147483648;").unwrap());
    assert_eq!(
        bytecode.code,
        [
            20, 128, 21, 2, 1, 0, 0, 200, 22, 0, 0, 0, 0, 200, 45, 0, 0, 0, 0, 0
        ]
    );
    assert_eq!(bytecode.constants(), [BigInt::from(1_u32 << 31)]);
    let listing = bytecode.to_string();
    assert!(
        ["push1 -128", "push4 258", "push-constant 2147483648"]
            .iter()
            .all(|line| listing.contains(line))
    );
}

#[test]
fn a_program_prints_as_a_term() {
    insta::assert_snapshot!(AsTerm(&parse(TOUR).unwrap()));
    let inputs = parse("# input: V = -1, dynamic = 2").unwrap().inputs;
    assert_eq!(
        AsTerm(&inputs).to_string(),
        "[('V')-int(-1), (dynamic)-int(2)]"
    );
}

#[test]
fn the_built_term_is_the_printed_one() {
    let program = parse(TOUR).unwrap();
    let built = build(&program, |shape: Shape<String>| match shape {
        Shape::Integer(value) => value.to_string(),
        Shape::Atom(name) => name.to_owned(),
        Shape::Variable => "_".to_owned(),
        Shape::Compound(name, arguments) => format!("{name}({})", arguments.join(",")),
        Shape::List(items) => format!("[{}]", items.join(",")),
    });
    assert_eq!(
        built,
        AsTerm(&program).to_string().replace([' ', '\n', '\''], "")
    );
}

#[test]
fn no_stage_recurses_on_the_program() {
    const N: usize = 100_000;
    let nest = |open: &str, core: &str, close: &str| open.repeat(N) + core + &close.repeat(N);
    for (source, value) in [
        (format!("x := {};", nest("1 + ", "0", "")), N),
        (format!("x := {};", nest("1 + (", "0", ")")), N),
        (format!("x := {};", nest("-", "7", "")), 7),
        (format!("if {} {{ x := 7; }}", nest("not ", "0 < 1", "")), 7),
        (nest("if 0 < 1 {", "x := 7;", "}"), 7),
        (nest("if 1 < 0 {} else ", "{ x := 7; }", ""), 7),
    ] {
        let program = parse(&source).unwrap();
        assert_eq!(run(&program).unwrap()["x"], value.into());
        assert!(parse(&program.to_string()).unwrap() == program);
        assert!((N..N * 1000).contains(&AsTerm(&program).to_string().len()));
        let mut layers = 0;
        build(&program, |_| layers += 1);
        assert!(layers > N);
    }
    assert!(parse(&format!("x := {}", "(".repeat(N))).is_err());
}

#[test]
fn a_seed_always_gives_the_same_program() {
    let recipe = Recipe {
        depth: 2,
        block_size: 2..=3,
        loop_count: 4,
    };
    insta::assert_snapshot!(generate(10, &recipe).unwrap());
}

#[test]
fn the_generated_benchmarks_never_change() {
    let fingerprint = |name| {
        let text = sample(name, 1.0).to_string();
        let mix = |hash: u32, byte| hash.wrapping_mul(31).wrapping_add(u32::from(byte));
        (text.lines().count(), text.bytes().fold(0, mix))
    };
    assert_eq!(
        ["generated1", "generated2", "generated3"].map(fingerprint),
        [
            (132_724, 4_292_610_276),
            (122_422, 4_186_186_924),
            (93_077, 1_883_004_193)
        ]
    );
}

#[test]
fn the_generator_keeps_to_the_recipe() {
    let text = generate(
        1,
        &Recipe {
            depth: 2,
            ..Recipe::default()
        },
    )
    .unwrap()
    .to_string();
    let words: BTreeSet<_> = text.split([' ', '\n', ';', ',', '(', ')']).collect();
    let expected = " # input: = := a b x y z -1 0 1 2 3 20 + - < <= > >= == \
                    if else while { } loop_var0 loop_var1";
    assert_eq!(words, expected.split(' ').collect());
    let outermost = |word: &str| text.lines().filter(|line| line.starts_with(word)).count();
    let statements: usize = ["a", "b", "x", "y", "z", "if", "while"]
        .map(outermost)
        .iter()
        .sum();
    assert!((20..=50).contains(&statements));
    assert!(!text.contains("      "));
}

#[test]
fn the_generator_refuses_a_runaway_recipe() {
    assert!(
        generate(
            1,
            &Recipe {
                depth: 9,
                ..Recipe::default()
            }
        ) == Err(TooLarge)
    );
}

fn number_text() -> impl Strategy<Value = String> {
    "[ab]|-?[0-9]{1,22}".prop_recursive(5, 30, 2, |inner| {
        (inner.clone(), "[-+*]|mod", inner, "-?")
            .prop_map(|(left, operator, right, sign)| format!("{sign}({left} {operator} {right})"))
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn printing_keeps_the_tree(left in number_text(), right in number_text()) {
        let program = parse(&format!("if not {left} <= {right} {{ a := {left}; }}{TOUR}")).unwrap();
        prop_assert_eq!(parse(&program.to_string()).unwrap(), program);
    }

    #[test]
    fn a_damaged_program_parses_or_has_a_fault_inside_it(at in 0..TOUR.len(), cut in 0..4_usize, junk in "[-(){};=<# é\r]{0,2}") {
        let source = format!("{}{junk}{}", &TOUR[..at], TOUR.get(at + cut..).unwrap_or_default());
        match parse(&source) {
            Ok(program) => prop_assert_eq!(parse(&program.to_string()).unwrap(), program),
            Err(error) => prop_assert!(error.line <= source.split(['\n', '\r']).count()),
        }
    }
}
