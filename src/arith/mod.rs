//! Arithmetic: the evaluable functors, and the walk that evaluates an expression.
//!
//! Every value is a cell. The operations in the submodules take dereferenced numbers.

mod bits;
mod clock;
mod float;
mod function;
mod gcd;
mod integer;
mod operations;
mod power;
mod random;
mod walk;

#[cfg(test)]
mod tests;

pub use function::Function;
pub use random::Random;

use crate::term::{Atoms, BoxKind, Cell, Heap, Tag, Throw};
use std::cmp::Ordering;

/// The most bits that arithmetic gives an integer: about twenty million decimal digits.
/// An operation cannot be interrupted, and at this size none takes a minute.
pub const MAX_INTEGER_BITS: u64 = 1 << 26;

/// A number, or why there is none.
type Value = Result<Cell, Throw>;

/// What an engine keeps between evaluations.
#[derive(Default)]
pub struct Arithmetic {
    pub random: Random,
    pub clock: clock::Clock,
    functions: walk::FunctionCache,
    stacks: walk::Stacks,
}

impl Arithmetic {
    /// Call it when atoms have been freed, since their indexes will be reused.
    pub fn forget_functors(&mut self) {
        self.functions = walk::FunctionCache::default();
    }

    /// Seconds of processor time, as `cputime` evaluates.
    pub fn cpu_seconds(&self) -> f64 {
        self.clock.cpu_seconds()
    }

    /// Seconds since the engine was made.
    pub fn wall_seconds(&self) -> f64 {
        self.clock.wall_seconds()
    }
}

/// The parts of an engine that evaluation needs.
pub struct Evaluator<'a> {
    pub heap: &'a mut Heap,
    pub atoms: &'a Atoms,
    pub state: &'a mut Arithmetic,
    /// ISO's rules, where they differ from SWI-Prolog's.
    pub iso: bool,
}

impl Evaluator<'_> {
    /// The value of an expression.
    #[inline(always)]
    pub fn eval(&mut self, expression: Cell) -> Value {
        let term = self.heap.deref(expression);
        if self.is_number(term) {
            return Ok(term);
        }
        self.walk(term)
    }

    /// Applies a function to as many expressions as it takes, evaluated from the left.
    #[inline]
    pub fn apply(&mut self, function: Function, args: &[Cell]) -> Value {
        debug_assert_eq!(function.arity(), args.len());
        match *args {
            [] => self.constant(function),
            [x] => {
                let x = self.eval(x)?;
                self.unary(function, x)
            }
            [x, y] => {
                let (x, y) = (self.eval(x)?, self.eval(y)?);
                self.binary(function, x, y)
            }
            [x, y, z, ..] => {
                let (x, y, z) = (self.eval(x)?, self.eval(y)?, self.eval(z)?);
                self.power_modulo(x, y, z)
            }
        }
    }

    /// Compares the values of two expressions; `None` if either is NaN.
    #[inline]
    pub fn compare(&mut self, left: Cell, right: Cell) -> Result<Option<Ordering>, Throw> {
        let (left, right) = (self.eval(left)?, self.eval(right)?);
        Ok(self.order(left, right))
    }

    #[inline(always)]
    fn is_number(&self, term: Cell) -> bool {
        match term.tag() {
            Tag::Int => true,
            Tag::Boxed => self.heap.cell(term.address()).box_kind() != BoxKind::String,
            _ => false,
        }
    }

    /// An integer is compared with a float as a float, as ISO says, unless it is too large for one.
    #[inline]
    fn order(&self, x: Cell, y: Cell) -> Option<Ordering> {
        if let (Some(x), Some(y)) = (x.as_small(), y.as_small()) {
            return Some(x.cmp(&y));
        }
        match (self.as_float(x), self.as_float(y)) {
            (Some(x), Some(y)) => x.partial_cmp(&y),
            (None, None) => Some(self.heap.compare_integers(x, y)),
            _ => match (self.to_float(x), self.to_float(y)) {
                (Ok(x), Ok(y)) => x.partial_cmp(&y),
                _ => self.heap.number(x)?.compare(&self.heap.number(y)?),
            },
        }
    }
}

/// Names the function at fault in an error's context.
#[cold]
fn blame(function: Function, error: Throw) -> Throw {
    error.in_builtin(function.indicator())
}

#[cold]
fn zero_divisor(function: Function) -> Throw {
    blame(function, Throw::evaluation("zero_divisor"))
}

#[cold]
fn undefined() -> Throw {
    Throw::evaluation("undefined")
}
