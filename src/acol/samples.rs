//! The programs built into the binary, and the paper's benchmarks made from them.

use num_traits::{FromPrimitive, ToPrimitive};

use super::generate::{Recipe, generate};
use super::syntax::{Program, parse};

/// The paper's six benchmarks, in its order.
pub const BENCHMARKS: [&str; 6] = [
    "prime",
    "fib",
    "fib_mod",
    "generated1",
    "generated2",
    "generated3",
];

enum Origin {
    /// Text whose work grows as the input `size` to the power `degree`.
    Text {
        source: &'static str,
        size: &'static str,
        degree: f64,
    },
    Seed(u64),
}

/// The seeds give programs of the paper's size whose values stay small, as the paper's do.
const SAMPLES: [(&str, Origin); 7] = [
    (
        "power",
        text(
            include_str!("../../prolog_src/acol/programs/power.acol"),
            "exponent",
            1.0,
        ),
    ),
    (
        "prime",
        text(
            include_str!("../../prolog_src/acol/programs/prime.acol"),
            "V",
            1.0,
        ),
    ),
    (
        "fib",
        text(
            include_str!("../../prolog_src/acol/programs/fib.acol"),
            "n",
            2.0,
        ),
    ),
    (
        "fib_mod",
        text(
            include_str!("../../prolog_src/acol/programs/fib_mod.acol"),
            "n",
            1.0,
        ),
    ),
    ("generated1", Origin::Seed(45)),
    ("generated2", Origin::Seed(13)),
    ("generated3", Origin::Seed(9)),
];

const fn text(source: &'static str, size: &'static str, degree: f64) -> Origin {
    Origin::Text {
        source,
        size,
        degree,
    }
}

/// The built-in programs' names, without `.acol`.
pub fn names() -> impl Iterator<Item = &'static str> {
    SAMPLES.iter().map(|(name, _)| *name)
}

/// A built-in program, with or without `.acol`, made to do about `scale` times its usual work.
///
/// Only an input or the loop count changes, so the code keeps its size. `scale` is finite.
pub fn program(name: &str, scale: f64) -> Option<Program> {
    let name = name.strip_suffix(".acol").unwrap_or(name);
    let scaled = |size: f64, degree: f64| (size * scale.powf(degree.recip())).round().max(1.0);
    match SAMPLES.iter().find(|sample| sample.0 == name)?.1 {
        Origin::Text {
            source,
            size,
            degree,
        } => {
            let mut program = parse(source).expect("the samples are valid");
            let size = program.inputs.get_mut(size)?;
            *size = FromPrimitive::from_f64(scaled(size.to_f64()?, degree).min(f64::MAX))?;
            Some(program)
        }
        Origin::Seed(seed) => {
            let mut recipe = Recipe::default();
            recipe.loop_count = scaled(recipe.loop_count.into(), recipe.depth.into()) as u32;
            Some(generate(seed, &recipe).expect("the seeds give programs of moderate size"))
        }
    }
}
