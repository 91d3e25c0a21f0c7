use super::Function::*;
use super::*;
use crate::term::{Atom, Number, ThrowKind};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::{FromPrimitive, One, ToPrimitive, Zero};
use proptest::prelude::{Just, Strategy, any, prop_oneof, proptest};
use proptest::test_runner::{Config, RngSeed};

#[derive(Default)]
struct Bench {
    heap: Heap,
    atoms: Atoms,
    state: Arithmetic,
}

impl Bench {
    fn evaluator(&mut self) -> Evaluator<'_> {
        Evaluator {
            heap: &mut self.heap,
            atoms: &self.atoms,
            state: &mut self.state,
            iso: false,
        }
    }

    /// Checks the result's form as well as its value.
    fn check(&mut self, function: Function, x: &BigInt, y: &BigInt, expected: BigInt) {
        let args = [self.heap.big(x), self.heap.big(y)];
        let found = self.evaluator().apply(function, &args).unwrap();
        let expected = self.heap.big(&expected);
        assert!(
            self.heap.unify(found, expected),
            "{function:?} of {x} and {y}"
        );
    }

    fn sum(&mut self, left: Cell, right: Cell) -> Cell {
        let plus = self.atoms.intern("+");
        self.heap.structure(plus, &[left, right])
    }

    fn doubled(&mut self, term: Cell, times: usize) -> Cell {
        (0..times).fold(term, |term, _| self.sum(term, term))
    }

    /// The error's formal term, as Rust prints its template.
    fn error(&mut self, expression: Cell) -> String {
        match *self.evaluator().eval(expression).unwrap_err().0 {
            ThrowKind::Error { formal, .. } => format!("{formal:?}"),
            other => panic!("not an error: {other:?}"),
        }
    }
}

/// Integers rich in the limbs that make, pass on and absorb carries, and near the cell's limit.
fn integers() -> impl Strategy<Value = BigInt> {
    let limb = prop_oneof![
        3 => Just(0),
        3 => Just(u64::MAX),
        1 => (0..64u32, -1..2i64).prop_map(|(bit, near)| 2u64.pow(bit).wrapping_add_signed(near)),
        1 => (-1..2i64).prop_map(|near| (Cell::MAX_SMALL + 1 + near) as u64),
        3 => any::<u64>(),
    ];
    let lengths = prop_oneof![0..2usize, 1..4usize, 14..100usize];
    let limbs =
        lengths.prop_flat_map(move |length| proptest::collection::vec(limb.clone(), length));
    (any::<bool>(), limbs).prop_map(|(negative, limbs)| {
        let size = (limbs.into_iter()).fold(BigInt::ZERO, |size, limb: u64| (size << 64u8) + limb);
        if negative { -size } else { size }
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn integer_operations_agree_with_num_bigint(x in integers(), y in integers()) {
        let mut bench = Bench::default();
        bench.check(Add, &x, &y, &x + &y);
        bench.check(Subtract, &x, &y, &x - &y);
        bench.check(Subtract, &(&x + &y), &y, x.clone());
        bench.check(Multiply, &x, &y, &x * &y);
        bench.check(And, &x, &y, &x & &y);
        bench.check(Xor, &x, &y, &x ^ &y);
        bench.check(Gcd, &x, &y, x.gcd(&y));
        bench.check(Max, &x, &y, x.clone().max(y.clone()));
        if !y.is_zero() {
            bench.check(IntDivide, &x, &y, &x / &y);
            bench.check(Remainder, &x, &y, &x % &y);
            bench.check(FloorDivide, &x, &y, x.div_floor(&y));
            bench.check(Modulo, &x, &y, x.mod_floor(&y));
            bench.check(Divide, &(&x * &y), &y, x.clone());
        }
    }

    #[test]
    fn gcd_finds_a_common_factor(x in integers(), y in integers(), factor in integers()) {
        let mut bench = Bench::default();
        let expected = x.gcd(&y) * BigInt::from(factor.magnitude().clone());
        bench.check(Gcd, &(&x * &factor), &(&y * &factor), expected);
        bench.check(Gcd, &x, &(&x + &y), x.gcd(&y));
    }

    /// Runs Euclid's algorithm backwards, to get quotients of every size in every order.
    #[test]
    fn gcd_survives_any_quotients(
        divisor in 1..u128::MAX,
        quotients in proptest::collection::vec((any::<u128>(), prop_oneof![0..128u32, 125..128u32]), 0..200),
    ) {
        let (mut x, mut y) = (BigInt::from(divisor), BigInt::ZERO);
        for (bits, dropped) in quotients {
            (x, y) = (&x * (bits >> dropped).max(1) + y, x);
        }
        Bench::default().check(Gcd, &x, &y, divisor.into());
    }

    #[test]
    fn shifts_multiply_and_floor(x in integers(), distance in 0..200u32) {
        let mut bench = Bench::default();
        let factor = BigInt::one() << distance;
        bench.check(ShiftLeft, &x, &distance.into(), &x * &factor);
        bench.check(ShiftRight, &x, &distance.into(), x.div_floor(&factor));
        bench.check(ShiftLeft, &x, &-BigInt::from(distance), x.div_floor(&factor));
    }

    #[test]
    fn an_integer_becomes_the_nearest_float(x in integers()) {
        let mut bench = Bench::default();
        let integer = bench.heap.big(&x);
        let nearest: f64 = x.to_string().parse().unwrap();
        let found = bench.evaluator().to_float(integer).ok();
        assert_eq!(found, nearest.is_finite().then_some(nearest));
    }

    /// Rust reads decimals with correct rounding, down to the subnormals.
    #[test]
    fn a_ratio_is_the_nearest_float(x in integers(), places in 0..700u32) {
        let nearest: f64 = format!("{}e-{places}", x.magnitude()).parse().unwrap();
        let divisor = BigUint::from(10u8).pow(places);
        assert_eq!(float::nearest_ratio(x.magnitude(), &divisor), nearest);
    }
}

#[test]
fn a_carry_and_a_borrow_cross_every_limb() {
    let mut bench = Bench::default();
    for limbs in 1..80u32 {
        let power: BigInt = BigInt::one() << (64 * limbs);
        let (ones, half): (BigInt, BigInt) = (&power - 1, &power >> 1);
        bench.check(Add, &ones, &BigInt::one(), power.clone());
        bench.check(Add, &(&half + 1), &(&half - 1), power.clone());
        bench.check(Subtract, &power, &BigInt::one(), ones);
        bench.check(Subtract, &(&power + &half), &(&half + 1), &power - 1);
    }
}

#[test]
fn a_tie_between_floats_goes_to_the_even_one() {
    let two = BigUint::from(2u8);
    let ratio = |offset: u64| float::nearest_ratio(&((1u64 << 53) + offset).into(), &two);
    assert_eq!(ratio(1).to_u64(), Some(1 << 52));
    assert_eq!(ratio(3).to_u64(), Some((1 << 52) + 2));
}

#[test]
fn every_function_takes_every_kind_of_number() {
    let mut bench = Bench::default();
    let huge = BigInt::from_f64(1e30).unwrap();
    let mut numbers = [0, 1, -1, 7, Cell::MIN_SMALL].map(Cell::small).to_vec();
    numbers.extend([0.0, -2.5, 1e300, f64::INFINITY, f64::NAN].map(|x| bench.heap.float(x)));
    numbers.extend([-&huge, huge.pow(20), huge].map(|x| bench.heap.big(&x)));
    for function in Function::all() {
        assert_eq!(Function::from_index(function.index()), function);
        assert_eq!(
            Function::lookup(function.name(), function.arity()),
            Some(function)
        );
        let mut values = 0;
        for &x in &numbers {
            for &y in &numbers {
                let args = &[x, y, x][..function.arity()];
                if let Ok(value) = bench.evaluator().apply(function, args) {
                    assert!(bench.heap.number(value).is_some(), "{function:?}");
                    values += 1;
                }
            }
        }
        assert!(values > 0, "{function:?}");
    }
}

#[test]
fn a_deep_expression_needs_no_native_stack() {
    let mut bench = Bench::default();
    let one = Cell::small(1);
    let sum = (0..1_000_000).fold(one, |sum, _| bench.sum(sum, one));
    assert_eq!(bench.evaluator().eval(sum).unwrap(), Cell::small(1_000_001));
}

#[test]
fn a_shared_expression_is_evaluated_once() {
    let mut bench = Bench::default();
    let shared = bench.doubled(Cell::small(1), 100);
    let value = bench.evaluator().eval(shared).unwrap();
    assert_eq!(
        bench.heap.number(value),
        Some(Number::Big(BigInt::one() << 100))
    );
}

#[test]
fn a_shared_random_number_is_drawn_at_each_occurrence() {
    let mut bench = Bench::default();
    bench.state.random = super::Random::from_state(1);
    let name = bench.atoms.intern("random");
    let coin = bench.heap.structure(name, &[Cell::small(2)]);
    let coins = bench.doubled(coin, 14);
    let heads = bench.evaluator().eval(coins).unwrap();
    let mut replay = super::Random::from_state(1);
    let expected: u64 = (0..1 << 14).map(|_| replay.below(2)).sum();
    assert_eq!(heads, Cell::small(expected as i64));
    let endless = bench.doubled(coin, 100);
    assert!(bench.error(endless).contains("expression_size"));
}

#[test]
fn a_cyclic_expression_is_an_error() {
    let mut bench = Bench::default();
    let var = bench.heap.var();
    let sum = bench.sum(Cell::small(1), var);
    bench.heap.bind(var, sum);
    assert!(bench.error(sum).contains("\"expression\""));
}

#[test]
fn a_result_too_large_is_refused_before_it_is_computed() {
    let mut bench = Bench::default();
    let power = |bench: &mut Bench, exponent| {
        let args = [Cell::small(7), Cell::small(exponent)];
        let power = bench.heap.structure(Atom::CARET, &args);
        bench.error(power)
    };
    assert!(power(&mut bench, 1 << 40).contains("integer_size"));
    assert!(power(&mut bench, 1 << 30).contains("integer_size"));
    bench.heap.allowance = 1000;
    assert!(power(&mut bench, 1 << 20).contains("memory"));
}
