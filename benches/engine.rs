//! The engine's parts, timed through the public API: `cargo bench --bench engine`.

mod add;

use add::Adder;
use criterion::{Criterion, Throughput};
use minilog::{Engine, FromTerm, IntoTerm, Term};
use std::hint::black_box;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for group in [reader, compiler, collector, prime, embedding, add] {
        group(&mut criterion);
    }
    criterion.final_summary();
}

fn loaded() -> Engine {
    let mut engine = Engine::builder().allow_files(true).build();
    engine.consult(include_str!("engine.pl")).unwrap();
    engine
}

/// Calls a predicate with the inputs and one more argument, which it returns.
fn apply<T: FromTerm>(engine: &mut Engine, name: &str, inputs: &[Term]) -> T {
    let result = engine.scope(|scope| {
        let predicate = scope.predicate("user", name, inputs.len() + 1)?;
        let inputs = inputs.iter().map(|input| scope.put(input));
        let (inputs, output) = (inputs.collect::<Result<Vec<_>, _>>()?, scope.var());
        assert!(scope.apply(predicate, &inputs, output)?, "{name} failed");
        scope.get(output)
    });
    result.unwrap()
}

fn reader(criterion: &mut Criterion) {
    let fact = |n| format!("fact({n}, name_{n}, 'Quoted {n}', [1.5, \"text\", X, X]).\n");
    let texts = [
        ("facts", (0..1000).map(fact).collect()),
        ("rules", include_str!("programs/prover.pl").repeat(20)),
    ];
    let (mut engine, mut group) = (loaded(), criterion.benchmark_group("reader"));
    for (name, text) in texts {
        group.throughput(Throughput::Bytes(text.len() as u64));
        let text = [Term::string(text)];
        group.bench_function(name, |bencher| {
            bencher.iter(|| apply::<u64>(&mut engine, "count_terms", &text));
        });
    }
}

fn compiler(criterion: &mut Criterion) {
    const RULES: u64 = 200;
    let (mut engine, mut group) = (loaded(), criterion.benchmark_group("compiler"));
    group.bench_function("consult", |bencher| {
        bencher.iter_batched_ref(
            Engine::new,
            |engine| engine.consult(include_str!("programs/prover.pl")).unwrap(),
            criterion::BatchSize::PerIteration,
        );
    });
    group.throughput(Throughput::Elements(RULES));
    group.bench_function("assert_rules", |bencher| {
        bencher.iter(|| apply::<u64>(&mut engine, "compile_rules", &[RULES.into_term()]));
    });
}

fn collector(criterion: &mut Criterion) {
    let (mut engine, mut group) = (loaded(), criterion.benchmark_group("collector"));
    let outcome = engine.scope(|scope| {
        let tree = scope.predicate("user", "tree", 2)?;
        let churn = scope.predicate("user", "churn", 2)?;
        let collect = scope.predicate("system", "garbage_collect", 0)?;
        let (live, trees, done) = (scope.put(16)?, scope.put(10_000)?, scope.var());
        assert!(scope.apply(tree, &[live], live)?);
        group.bench_function("full_with_65535_nodes_live", |bencher| {
            bencher.iter(|| assert!(scope.call(collect, &[]).unwrap()));
        });
        group.bench_function("short_lived_trees", |bencher| {
            bencher.iter(|| assert!(scope.apply(churn, &[trees], done).unwrap()));
        });
        Ok(())
    });
    outcome.unwrap();
}

fn prime(criterion: &mut Criterion) {
    const PRIME: u64 = 10_007;
    let mut group = criterion.benchmark_group("prime");
    group.throughput(Throughput::Elements(PRIME - 2));
    for name in ["interp_ast", "interp_facts"] {
        let mut engine = loaded();
        let file = format!("{}/prolog_src/acol/{name}.pl", env!("CARGO_MANIFEST_DIR"));
        engine.consult_file(file).unwrap();
        let code = apply(&mut engine, "prime_code", &[Term::atom(name)]);
        let inputs = [code, PRIME.into_term()];
        group.bench_function(name, |bencher| {
            bencher.iter(|| assert_eq!(apply::<u8>(&mut engine, "is_prime", &inputs), 1));
        });
    }
}

fn embedding(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("embedding");
    group.bench_function("engine_creation", |bencher| bencher.iter(Engine::new));
    let mut engine = Engine::new();
    engine.consult("next(X, Y) :- Y is X + 1.").unwrap();
    let mut round_trip = || {
        let query = engine.query("next(X, Y)")?.bind("X", black_box(41))?;
        query.first()?.expect("next/2 succeeds").get::<i64>("Y")
    };
    group.bench_function("query_round_trip", |bencher| {
        bencher.iter(|| assert_eq!(round_trip().unwrap(), 42));
    });
}

fn add(criterion: &mut Criterion) {
    const CALLS: u64 = 10_000;
    let (mut adder, mut group) = (
        Adder::new(Default::default()).unwrap(),
        criterion.benchmark_group("add"),
    );
    group.throughput(Throughput::Elements(CALLS));
    group.bench_function("from_the_host", |bencher| {
        bencher.iter(|| assert_eq!(adder.count_in_host(CALLS).unwrap(), CALLS));
    });
    group.bench_function("from_prolog", |bencher| {
        bencher.iter(|| assert_eq!(adder.count_in_prolog(CALLS).unwrap(), CALLS));
    });
}
