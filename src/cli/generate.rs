//! `minilog generate`: a random Acol program.

use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;
use std::process::ExitCode;

use super::Outcome;
use crate::acol::generate::{Recipe, generate};

#[derive(clap::Args)]
pub struct Arguments {
    /// The same seed and flags give the same program, on every platform and in every release
    #[arg(long, value_name = "N")]
    seed: u64,

    /// How deep blocks nest; a block at this depth holds one assignment
    #[arg(long, value_name = "N", default_value_t = Recipe::default().depth)]
    depth: u32,

    /// How many statements the other blocks hold: a number or a range
    #[arg(long, value_name = "MIN-MAX", default_value = "20-50", value_parser = parse_range)]
    block_size: RangeInclusive<u32>,

    /// How many turns every loop makes
    #[arg(long, value_name = "N", default_value_t = Recipe::default().loop_count)]
    loop_count: u32,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let recipe = Recipe {
        depth: arguments.depth,
        block_size: arguments.block_size.clone(),
        loop_count: arguments.loop_count,
    };
    let program = generate(arguments.seed, &recipe)?;
    let mut output = BufWriter::new(io::stdout().lock());
    write!(output, "{program}")?;
    output.flush()?;
    Ok(ExitCode::SUCCESS)
}

fn parse_range(text: &str) -> Result<RangeInclusive<u32>, String> {
    let (min, max) = text.split_once('-').unwrap_or((text, text));
    match (min.parse(), max.parse()) {
        (Ok(min), Ok(max)) if min <= max => Ok(min..=max),
        (Ok(min), Ok(max)) => Err(format!("the minimum {min} is above the maximum {max}")),
        _ => Err("expected a number such as 30 or a range such as 20-50".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_size_is_a_number_or_an_ordered_range() {
        assert_eq!(parse_range("7"), Ok(7..=7));
        assert_eq!(parse_range("20-50"), Ok(Recipe::default().block_size));
        for bad in ["", "5-2", "-3", "1-", "x"] {
            assert!(parse_range(bad).is_err(), "{bad}");
        }
    }
}
