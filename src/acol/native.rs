//! The interpreter that is all Rust: machine integers that overflow into big ones.

use std::borrow::Cow;
use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::bytes::Bytecode;
use super::dispatch::{StackMachine, execute};
use super::syntax::{Env, Operator};

/// Asking whether to stop calls the engine, so it is done once in this many jumps.
const JUMPS_PER_POLL: u32 = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RunError {
    UnboundVariable(String),
    ModuloByZero,
    IntegerTooLarge,
    Stopped,
}

impl fmt::Display for RunError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::UnboundVariable(name) => write!(f, "variable `{name}` has no value"),
            Self::ModuloByZero => f.write_str("modulo by zero"),
            Self::IntegerTooLarge => f.write_str("an integer outgrew the memory limit"),
            Self::Stopped => f.write_str("the run was stopped"),
        }
    }
}

impl std::error::Error for RunError {}

/// The limits that stop a runaway program.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// The largest product. Only multiplication makes integers grow fast.
    pub max_integer_bytes: u64,
    pub should_stop: &'a dyn Fn() -> bool,
}

#[cfg(test)]
impl Default for Limits<'_> {
    fn default() -> Self {
        Self {
            max_integer_bytes: 128 << 20,
            should_stop: &|| false,
        }
    }
}

/// Runs `bytecode` and returns the final environment.
pub fn run(bytecode: &Bytecode, inputs: &Env, limits: Limits) -> Result<Env, RunError> {
    let input = |name| inputs.get(name).cloned().map(Value::from);
    let mut machine = Native {
        stack: Vec::new(),
        variables: bytecode.names().iter().map(input).collect(),
        constants: bytecode
            .constants()
            .iter()
            .cloned()
            .map(Value::from)
            .collect(),
        names: bytecode.names(),
        limits,
        jumps: 0,
    };
    execute(bytecode, &mut machine)?;
    let mut env = inputs.clone();
    for (name, value) in machine.names.iter().zip(&machine.variables) {
        if let Some(value) = value {
            env.insert(name.clone(), value.to_big().into_owned());
        }
    }
    Ok(env)
}

/// A number, or a condition as 0 or 1. Invariant: a `Big` does not fit an `i64`.
#[derive(Clone)]
enum Value {
    Small(i64),
    Big(Rc<BigInt>),
}

impl From<BigInt> for Value {
    fn from(value: BigInt) -> Self {
        value
            .to_i64()
            .map_or_else(|| Self::Big(Rc::new(value)), Self::Small)
    }
}

impl Value {
    fn to_big(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Small(value) => Cow::Owned((*value).into()),
            Self::Big(value) => Cow::Borrowed(value),
        }
    }
}

struct Native<'a> {
    stack: Vec<Value>,
    variables: Vec<Option<Value>>,
    constants: Vec<Value>,
    names: &'a [String],
    limits: Limits<'a>,
    jumps: u32,
}

impl Native<'_> {
    #[inline(always)]
    fn pop(&mut self) -> Value {
        self.stack
            .pop()
            .expect("compiled code keeps its stack balanced")
    }

    #[cold]
    fn check_stop(&self) -> Result<(), RunError> {
        if (self.limits.should_stop)() {
            Err(RunError::Stopped)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn big_binary(&mut self, operator: Operator) -> Result<(), RunError> {
        // One big operation can take longer than thousands of turns on small integers.
        self.check_stop()?;
        let (right, left) = (self.pop(), self.pop());
        let (x, y) = (&*left.to_big(), &*right.to_big());
        self.stack.push(match operator {
            Operator::Add => (x + y).into(),
            Operator::Sub => (x - y).into(),
            Operator::Mul if (x.bits() + y.bits()) / 8 > self.limits.max_integer_bytes => {
                return Err(RunError::IntegerTooLarge);
            }
            Operator::Mul => (x * y).into(),
            Operator::Mod if y.is_zero() => return Err(RunError::ModuloByZero),
            Operator::Mod => x.mod_floor(y).into(),
            Operator::Lt => Value::Small((x < y).into()),
            Operator::Le => Value::Small((x <= y).into()),
            Operator::Gt => Value::Small((x > y).into()),
            Operator::Ge => Value::Small((x >= y).into()),
            Operator::Eq => Value::Small((x == y).into()),
        });
        Ok(())
    }
}

/// `None` on overflow or a zero divisor, which the general case then deals with.
#[inline(always)]
fn small_binary(operator: Operator, x: i64, y: i64) -> Option<i64> {
    match operator {
        Operator::Add => x.checked_add(y),
        Operator::Sub => x.checked_sub(y),
        Operator::Mul => x.checked_mul(y),
        // Rust's remainder has the dividend's sign, and Acol's the divisor's.
        Operator::Mod => x.checked_rem(y).map(|r| {
            if r != 0 && (r < 0) != (y < 0) {
                r + y
            } else {
                r
            }
        }),
        Operator::Lt => Some((x < y).into()),
        Operator::Le => Some((x <= y).into()),
        Operator::Gt => Some((x > y).into()),
        Operator::Ge => Some((x >= y).into()),
        Operator::Eq => Some((x == y).into()),
    }
}

impl StackMachine for Native<'_> {
    type Error = RunError;

    #[inline(always)]
    fn push_integer(&mut self, value: i32) -> Result<(), RunError> {
        self.stack.push(Value::Small(value.into()));
        Ok(())
    }

    fn push_constant(&mut self, index: usize) -> Result<(), RunError> {
        self.stack.push(self.constants[index].clone());
        Ok(())
    }

    #[inline(always)]
    fn load(&mut self, slot: usize) -> Result<(), RunError> {
        let Some(value) = &self.variables[slot] else {
            return Err(RunError::UnboundVariable(self.names[slot].clone()));
        };
        self.stack.push(value.clone());
        Ok(())
    }

    #[inline(always)]
    fn assign(&mut self, slot: usize) -> Result<(), RunError> {
        self.variables[slot] = Some(self.pop());
        Ok(())
    }

    #[inline(always)]
    fn binary(&mut self, operator: Operator) -> Result<(), RunError> {
        if let [.., Value::Small(x), Value::Small(y)] = &mut self.stack[..]
            && let Some(result) = small_binary(operator, *x, *y)
        {
            *x = result;
            self.stack.pop();
            return Ok(());
        }
        self.big_binary(operator)
    }

    fn not(&mut self) -> Result<(), RunError> {
        let negation = self.pop_is(false)?;
        self.push_integer(negation.into())
    }

    #[inline(always)]
    fn pop_is(&mut self, truth: bool) -> Result<bool, RunError> {
        Ok(matches!(self.pop(), Value::Small(1)) == truth)
    }

    #[inline(always)]
    fn poll(&mut self) -> Result<(), RunError> {
        self.jumps = (self.jumps + 1) % JUMPS_PER_POLL;
        if self.jumps == 0 {
            self.check_stop()
        } else {
            Ok(())
        }
    }
}
