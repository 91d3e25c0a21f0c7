//! `is/2` and the comparisons as predicates, for when they are not compiled in line,
//! and the relations over integers.

use crate::arith::{Function, Random};
use crate::machine::{Builtin, Machine, Outcome};
use crate::term::{Cell, Throw, View};
use std::cmp::Ordering::{self, Equal, Greater, Less};

pub const BUILTINS: &[Builtin] = builtins! {
    "is" => is,
    "=:=" => equal,
    "=\\=" => not_equal,
    "<" => less,
    "=<" => less_or_equal,
    ">" => greater,
    ">=" => greater_or_equal,
    "succ" => succ,
    "plus" => plus,
    "divmod" => divmod,
    "between" => between,
    "$functions" => functions,
    "set_random" => set_random,
};

const ONE: Cell = Cell::small(1);

/// `is(?Result, +Expression) is semidet` (ISO 8.6.1)
fn is(m: &mut Machine, [result, expression]: [Cell; 2]) -> Outcome {
    let value = m.evaluator().eval(expression)?;
    Ok(m.unify(result, value))
}

fn order(m: &mut Machine, [left, right]: [Cell; 2]) -> Result<Option<Ordering>, Throw> {
    m.evaluator().compare(left, right)
}

/// `+Left =:= +Right is semidet` (ISO 8.7.1)
fn equal(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    Ok(order(m, args)? == Some(Equal))
}

/// `+Left =\= +Right is semidet` (ISO 8.7.1)
fn not_equal(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    Ok(order(m, args)? != Some(Equal))
}

/// `+Left < +Right is semidet` (ISO 8.7.1)
fn less(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    Ok(order(m, args)? == Some(Less))
}

/// `+Left =< +Right is semidet` (ISO 8.7.1)
fn less_or_equal(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    Ok(order(m, args)?.is_some_and(Ordering::is_le))
}

/// `+Left > +Right is semidet` (ISO 8.7.1)
fn greater(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    Ok(order(m, args)? == Some(Greater))
}

/// `+Left >= +Right is semidet` (ISO 8.7.1)
fn greater_or_equal(m: &mut Machine, args: [Cell; 2]) -> Outcome {
    Ok(order(m, args)?.is_some_and(Ordering::is_ge))
}

fn unify_value(m: &mut Machine, result: Cell, function: Function, args: [Cell; 2]) -> Outcome {
    let value = m.evaluator().apply(function, &args)?;
    Ok(m.unify(result, value))
}

#[inline]
fn check_integer(m: &Machine, term: Cell) -> Result<(), Throw> {
    match m.heap.view(term) {
        View::Small(_) | View::Big(_) => Ok(()),
        _ => Err(Throw::expected("integer", term)),
    }
}

/// `succ(?Number, ?Next) is semidet`
///
/// One of the two must be given.
fn succ(m: &mut Machine, [number, next]: [Cell; 2]) -> Outcome {
    let given = (m.need_var_or_natural(number)?, m.need_var_or_natural(next)?);
    match given {
        (Some(_), _) => unify_value(m, next, Function::Add, [number, ONE]),
        (None, Some(0)) => Ok(false),
        (None, Some(_)) => unify_value(m, number, Function::Subtract, [next, ONE]),
        (None, None) => Err(Throw::instantiation()),
    }
}

/// `plus(?X, ?Y, ?Sum) is semidet`
///
/// Two of the three must be given.
fn plus(m: &mut Machine, args: [Cell; 3]) -> Outcome {
    for arg in args.into_iter().filter(|arg| !arg.is_var()) {
        check_integer(m, arg)?;
    }
    match args {
        [x, y, sum] if x.is_var() => unify_value(m, x, Function::Subtract, [sum, y]),
        [x, y, sum] if y.is_var() => unify_value(m, y, Function::Subtract, [sum, x]),
        [x, y, sum] => unify_value(m, sum, Function::Add, [x, y]),
    }
}

/// `divmod(+Dividend, +Divisor, -Quotient, -Remainder) is det`
fn divmod(m: &mut Machine, [dividend, divisor, quotient, rest]: [Cell; 4]) -> Outcome {
    check_integer(m, dividend)?;
    check_integer(m, divisor)?;
    Ok(
        unify_value(m, quotient, Function::FloorDivide, [dividend, divisor])?
            && unify_value(m, rest, Function::Modulo, [dividend, divisor])?,
    )
}

/// `between(+Low, +High, ?Value) is nondet`
///
/// `High` may be `inf` or `infinite`.
fn between(m: &mut Machine, [low, high, value]: [Cell; 3]) -> Outcome {
    check_integer(m, low)?;
    let endless = matches!(
        high.as_atom().map(|name| m.atoms.text(name)),
        Some("inf" | "infinite")
    );
    if !endless {
        check_integer(m, high)?;
    }
    let within = |m: &Machine, x| endless || m.heap.compare_integers(x, high).is_le();
    if value.is_var() {
        return Ok(within(m, low) && count_up(m, [low, high, value])?);
    }
    check_integer(m, value)?;
    Ok(m.heap.compare_integers(low, value).is_le() && within(m, value))
}

/// `'$functions'(-Indicators) is det`: the `Name/Arity` of every arithmetic function.
fn functions(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    let mut list = Cell::NIL;
    for function in crate::arith::Function::all() {
        let parts = [m.atom(function.name()), Cell::count(function.arity())];
        let indicator = m.structure("/", &parts);
        list = m.heap.cons(indicator, list);
    }
    Ok(m.unify(indicators, list))
}

/// Yields `low`, which the caller has checked against the upper bound, and leaves a choice point
/// unless it is the last value.
fn count_up(m: &mut Machine, [low, high, value]: [Cell; 3]) -> Outcome {
    let next = match low.as_small() {
        _ if low == high => None,
        Some(small) if small < Cell::MAX_SMALL => Some(Cell::small(small + 1)),
        _ => return count_up_big(m, [low, Cell::small(0), high, value]),
    };
    if let Some(next) = next {
        m.push_retry(native!(count_up), &[next, high, value]);
    }
    m.heap.bind(value, low);
    Ok(true)
}

/// Enumerates big integers as `base` plus a small offset. A big counter would need a new number on
/// the heap at each retry, which backtracking would never free. The offset cannot overflow in any
/// real run.
fn count_up_big(m: &mut Machine, [base, offset, high, value]: [Cell; 4]) -> Outcome {
    let before = m.heap.mark();
    let current = m.heap.add_integers(base, offset);
    let is_last = high.as_atom().is_none() && m.heap.compare_integers(current, high).is_eq();
    m.heap.discard(before);
    if !is_last {
        let next = Cell::count(offset.address() + 1);
        m.push_retry(native!(count_up_big), &[base, next, high, value]);
    }
    unify_value(m, value, Function::Add, [base, offset])
}

/// `set_random(+Option) is det`
///
/// The option is `seed(Integer)`, or `seed(random)` for an unpredictable seed.
fn set_random(m: &mut Machine, [option]: [Cell; 1]) -> Outcome {
    let seed = match m.heap.compound(option) {
        Some((functor, &[seed])) if m.atoms.text(functor.name()) == "seed" => m.heap.deref(seed),
        Some((_, [_])) => return Err(Throw::domain("random_option", option)),
        _ => return Err(Throw::expected("random_option", option)),
    };
    m.arithmetic.random = match m.heap.view(seed) {
        View::Atom(name) if m.atoms.text(name) == "random" => Random::default(),
        View::Small(seed) => Random::from_state(seed as u64),
        View::Big(big) => {
            let mix = |state, limb: &u64| Random::from_state(state ^ limb).word();
            Random::from_state(big.limbs.iter().fold(u64::from(big.negative), mix))
        }
        _ => return Err(Throw::expected("seed", seed)),
    };
    Ok(true)
}
