//! The one table of evaluable functors.

use crate::term::Template;

macro_rules! functions {
    ($($variant:ident = $name:literal / $arity:literal,)*) => {
        /// An evaluable functor.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Function { $($variant),* }

        const TABLE: &[(Function, &str, usize)] = &[$((Function::$variant, $name, $arity)),*];

        impl Function {
            pub fn lookup(name: &str, arity: usize) -> Option<Function> {
                match (name, arity) {
                    $(($name, $arity) => Some(Function::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

functions! {
    Add = "+" / 2,
    Subtract = "-" / 2,
    Multiply = "*" / 2,
    Divide = "/" / 2,
    IntDivide = "//" / 2,
    FloorDivide = "div" / 2,
    Modulo = "mod" / 2,
    Remainder = "rem" / 2,
    Negate = "-" / 1,
    Identity = "+" / 1,
    Abs = "abs" / 1,
    Sign = "sign" / 1,
    Min = "min" / 2,
    Max = "max" / 2,
    Power = "**" / 2,
    IntPower = "^" / 2,
    ShiftLeft = "<<" / 2,
    ShiftRight = ">>" / 2,
    And = "/\\" / 2,
    Or = "\\/" / 2,
    Xor = "xor" / 2,
    Complement = "\\" / 1,
    Msb = "msb" / 1,
    Lsb = "lsb" / 1,
    PopCount = "popcount" / 1,
    GetBit = "getbit" / 2,
    Gcd = "gcd" / 2,
    Lcm = "lcm" / 2,
    PowerModulo = "powm" / 3,
    Successor = "succ" / 1,
    Plus = "plus" / 2,
    Numerator = "numerator" / 1,
    Denominator = "denominator" / 1,
    Eval = "eval" / 1,
    Float = "float" / 1,
    Integer = "integer" / 1,
    Truncate = "truncate" / 1,
    Trunc = "trunc" / 1,
    Round = "round" / 1,
    Ceiling = "ceiling" / 1,
    Ceil = "ceil" / 1,
    Floor = "floor" / 1,
    IntegerPart = "float_integer_part" / 1,
    FractionalPart = "float_fractional_part" / 1,
    CopySign = "copysign" / 2,
    NextToward = "nexttoward" / 2,
    Sqrt = "sqrt" / 1,
    Exp = "exp" / 1,
    Log = "log" / 1,
    LogBase = "log" / 2,
    Log2 = "log2" / 1,
    Log10 = "log10" / 1,
    Sin = "sin" / 1,
    Cos = "cos" / 1,
    Tan = "tan" / 1,
    Cot = "cot" / 1,
    Asin = "asin" / 1,
    Acos = "acos" / 1,
    Atan = "atan" / 1,
    Acot = "acot" / 1,
    Atan2 = "atan2" / 2,
    AtanOfRatio = "atan" / 2,
    Sinh = "sinh" / 1,
    Cosh = "cosh" / 1,
    Tanh = "tanh" / 1,
    Asinh = "asinh" / 1,
    Acosh = "acosh" / 1,
    Atanh = "atanh" / 1,
    LogGamma = "lgamma" / 1,
    Erf = "erf" / 1,
    Erfc = "erfc" / 1,
    Pi = "pi" / 0,
    E = "e" / 0,
    Infinity = "inf" / 0,
    NotANumber = "nan" / 0,
    Epsilon = "epsilon" / 0,
    MaxInteger = "max_integer" / 0,
    MinInteger = "min_integer" / 0,
    MaxTaggedInteger = "max_tagged_integer" / 0,
    MinTaggedInteger = "min_tagged_integer" / 0,
    Random = "random" / 1,
    RandomFloat = "random_float" / 0,
    CpuTime = "cputime" / 0,
    RealTime = "realtime" / 0,
}

impl Function {
    pub fn all() -> impl Iterator<Item = Function> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn arity(self) -> usize {
        TABLE[self as usize].2
    }

    #[inline(always)]
    pub fn index(self) -> u16 {
        self as u16
    }

    /// # Panics
    /// If the index did not come from [`index`](Self::index).
    #[inline(always)]
    pub fn from_index(index: u16) -> Function {
        TABLE[usize::from(index)].0
    }

    /// `Name/Arity`.
    pub(super) fn indicator(self) -> Template {
        Template::compound("/", [self.name().into(), (self.arity() as i64).into()])
    }
}
