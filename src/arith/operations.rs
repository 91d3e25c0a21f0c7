//! From a function to its operation, by the number of arguments and their types.

use super::Function::{self, *};
use super::{Evaluator, Value, blame, clock};
use crate::term::{Cell, Throw};
use std::cmp::Ordering;
use std::f64::consts;

const ZERO: Cell = Cell::small(0);
const ONE: Cell = Cell::small(1);

impl Evaluator<'_> {
    pub(super) fn constant(&mut self, function: Function) -> Value {
        Ok(match function {
            Pi => self.heap.float(consts::PI),
            E => self.heap.float(consts::E),
            Infinity => self.heap.float(f64::INFINITY),
            NotANumber => self.heap.float(f64::NAN),
            Epsilon => self.heap.float(f64::EPSILON),
            MaxInteger => self.heap.integer(i64::MAX),
            MinInteger => self.heap.integer(i64::MIN),
            MaxTaggedInteger => Cell::small(Cell::MAX_SMALL),
            MinTaggedInteger => Cell::small(Cell::MIN_SMALL),
            RandomFloat => self.heap.float(self.state.random.float()),
            CpuTime => self.heap.float(self.state.cpu_seconds()),
            RealTime => self.heap.integer(clock::unix_seconds()),
            _ => unreachable!("{function:?} takes arguments"),
        })
    }

    pub(super) fn unary(&mut self, function: Function, x: Cell) -> Value {
        match function {
            Identity | Eval => Ok(x),
            Negate => match (x.as_small(), self.as_float(x)) {
                (Some(x), _) => Ok(self.heap.integer(-x)),
                (_, Some(x)) => Ok(self.heap.float(-x)),
                _ => self.integer_binary(Subtract, ZERO, x),
            },
            Abs if self.is_negative(x) => self.unary(Negate, x),
            Abs => Ok(x),
            Sign => Ok(match self.as_float(x) {
                Some(float) if float.is_nan() => x,
                Some(0.0) => self.heap.float(0.0),
                Some(float) => self.heap.float(float.signum()),
                None if self.is_negative(x) => Cell::small(-1),
                None => Cell::small(i64::from(x != ZERO)),
            }),
            Integer | Truncate | Trunc | Round | Ceiling | Ceil | Floor | IntegerPart
            | FractionalPart => self.round(function, x),
            Complement | Msb | Lsb | PopCount | Successor | Random => {
                self.need_integer(function, x)?;
                match function {
                    Complement => self.integer_binary(Subtract, Cell::small(-1), x),
                    Successor => self.integer_binary(Add, x, ONE),
                    Random => self.random_below(x),
                    _ => self.count_bits(function, x),
                }
            }
            Numerator | Denominator if self.as_float(x).is_some() => {
                Err(blame(function, Throw::type_error("rational", x)))
            }
            Numerator => Ok(x),
            Denominator => Ok(ONE),
            _ => self.float_unary(function, self.to_float(x)?),
        }
    }

    pub(super) fn binary(&mut self, function: Function, x: Cell, y: Cell) -> Value {
        if let (Some(x), Some(y)) = (x.as_small(), y.as_small())
            && let Some(value) = word_binary(function, x, y)
        {
            return Ok(self.heap.integer(value));
        }
        let integers = self.as_float(x).is_none() && self.as_float(y).is_none();
        match function {
            Add | Plus | Subtract | Multiply | Divide if integers => {
                self.integer_binary(function, x, y)
            }
            IntDivide | FloorDivide | Modulo | Remainder | Gcd | Lcm | ShiftLeft | ShiftRight
            | And | Or | Xor | GetBit => {
                self.need_integer(function, x)?;
                self.need_integer(function, y)?;
                self.integer_binary(function, x, y)
            }
            CopySign if self.is_negative(x) == self.is_negative(y) => Ok(x),
            CopySign => self.unary(Negate, x),
            Min | Max => Ok(self.extreme(function, x, y)),
            Power | IntPower => self.power(function, x, y, integers),
            _ => self.float_binary(function, self.to_float(x)?, self.to_float(y)?),
        }
    }

    /// Of two equal numbers, -0.0 is below any other zero, and otherwise a float is preferred.
    fn extreme(&self, function: Function, x: Cell, y: Cell) -> Cell {
        let by_sign = || self.is_negative(y).cmp(&self.is_negative(x));
        let first = match self.order(x, y).map(|order| order.then_with(by_sign)) {
            Some(Ordering::Less) => function == Min,
            Some(Ordering::Greater) => function == Max,
            Some(Ordering::Equal) => self.as_float(x).is_some(),
            None => !self.as_float(x).is_some_and(f64::is_nan),
        };
        if first { x } else { y }
    }

    /// True of -0.0 too.
    #[inline]
    pub(super) fn is_negative(&self, x: Cell) -> bool {
        match self.as_float(x) {
            Some(float) => float.is_sign_negative(),
            None => self.heap.magnitude(x, &mut 0).negative,
        }
    }
}

/// The result on two small integers, where it is an integer that fits a machine word.
#[inline(always)]
fn word_binary(function: Function, x: i64, y: i64) -> Option<i64> {
    match function {
        Add => Some(x + y),
        Subtract => Some(x - y),
        Multiply => x.checked_mul(y),
        IntDivide => x.checked_div(y),
        Remainder => x.checked_rem(y),
        FloorDivide if y != 0 => Some(num_integer::div_floor(x, y)),
        Modulo if y != 0 => Some(num_integer::mod_floor(x, y)),
        Min => Some(x.min(y)),
        Max => Some(x.max(y)),
        And => Some(x & y),
        Or => Some(x | y),
        Xor => Some(x ^ y),
        ShiftLeft if (0..63).contains(&y) => x.checked_mul(1 << y),
        ShiftRight if y >= 0 => Some(x >> y.min(63)),
        IntPower => x.checked_pow(y.try_into().ok()?),
        Gcd => Some(num_integer::gcd(x, y)),
        _ => None,
    }
}
