//! `**`, `^` and `powm`.

use super::Function::{self, *};
use super::integer::too_large;
use super::{Evaluator, Value, blame, undefined, zero_divisor};
use crate::term::{Cell, Throw};

/// A limit on the limb multiplications of one `powm`, which keeps it to seconds.
const MAX_POWM_WORK: u64 = 1 << 33;

impl Evaluator<'_> {
    pub(super) fn power(&mut self, function: Function, x: Cell, y: Cell, integers: bool) -> Value {
        if integers && (function == IntPower || !self.iso) {
            return self.integer_power(function, x, y);
        }
        let (base, exponent) = (self.to_float(x)?, self.to_float(y)?);
        // SWI-Prolog gives an integer where one operand alone decides the result.
        match x.as_small() {
            _ if self.iso => self.float_power(function, base, exponent),
            _ if exponent == 0.0 => Ok(Cell::small(1)),
            Some(1) => Ok(x),
            Some(0) if exponent > 0.0 => Ok(x),
            _ => self.float_power(function, base, exponent),
        }
    }

    fn float_power(&mut self, function: Function, x: f64, y: f64) -> Value {
        if x == 0.0 && y < 0.0 {
            return Err(self.pole(function));
        }
        self.put_float(x.powf(y))
    }

    fn integer_power(&mut self, function: Function, x: Cell, y: Cell) -> Value {
        let negative = self.is_negative(y);
        let odd = matches!(self.heap.magnitude(y, &mut 0).limbs, [low, ..] if low % 2 == 1);
        let exponent = y.as_small().and_then(|y| u32::try_from(y).ok());
        match (x.as_small(), exponent) {
            (Some(base), Some(exponent)) if base.checked_pow(exponent).is_some() => {
                Ok(self.heap.integer(base.pow(exponent)))
            }
            (Some(0), _) if negative => Err(self.pole(function)),
            (Some(-1), _) if !odd => Ok(Cell::small(1)),
            (Some(-1..=1), _) => Ok(x),
            _ if negative && self.iso => Err(blame(function, Throw::type_error("float", x))),
            _ if negative => self.float_power(function, self.to_float(x)?, self.to_float(y)?),
            (_, None) => Err(too_large()),
            (_, Some(exponent)) => {
                let base_bits = match x.as_small() {
                    Some(base) => (base.abs() as f64).log2(),
                    None => self.bit_length(x) as f64,
                };
                self.check_size((base_bits * f64::from(exponent)) as u64)?;
                // The base's factors of two are a shift, which costs next to nothing.
                let base = self.bigint(x);
                let twos = base.trailing_zeros().unwrap_or(0);
                self.put_big(&((base >> twos).pow(exponent) << (twos * u64::from(exponent))))
            }
        }
    }

    /// The error for zero to a negative power.
    fn pole(&self, function: Function) -> Throw {
        if self.iso {
            undefined()
        } else {
            zero_divisor(function)
        }
    }

    pub(super) fn power_modulo(&mut self, base: Cell, exponent: Cell, modulus: Cell) -> Value {
        for operand in [base, exponent, modulus] {
            self.need_integer(PowerModulo, operand)?;
        }
        self.need_natural(PowerModulo, base)?;
        self.need_natural(PowerModulo, exponent)?;
        self.need_positive(PowerModulo, modulus)?;
        let work = (self.heap.limb_count(modulus) as u64).pow(2);
        if work.saturating_mul(self.bit_length(exponent)) > MAX_POWM_WORK {
            return Err(too_large());
        }
        let [base, exponent, modulus] = [base, exponent, modulus].map(|x| self.bigint(x));
        self.put_big(&base.modpow(&exponent, &modulus))
    }
}
