//! The published results: Table 2 of Philipp Körner, David Schneider and Michael Leuschel,
//! "On the Performance of Bytecode Interpreters in Prolog".

use crate::acol::samples::BENCHMARKS;

/// The interpreters that the paper measured, in its order: our file and the paper's name for it.
pub const INTERPRETERS: [(&str, &str); 6] = [
    ("interp_ast.pl", "AST"),
    ("interp_subbc.pl", "Sub-Bytecodes"),
    ("interp_facts.pl", "Facts"),
    ("interp_host.pl", "C-Interface"),
    ("interp_rt_ast.pl", "AST w/ Rational Trees"),
    ("interp_rt_bc.pl", "BC w/ Rational Trees"),
];

pub const CAVEAT: &str = "The paper's ratios are from another machine (Intel i7-7700HQ; SICStus 4.6.0, \
    SWI-Prolog 8.2.1), and its generated programs from other seeds.";

/// Run times relative to the AST interpreter: a row for each of [`BENCHMARKS`], a column for each
/// of [`INTERPRETERS`].
type Ratios = [[f64; 6]; 6];

const SICSTUS: Ratios = [
    [1.00, 1.43, 1.35, 2.20, 1.00, 1.30],
    [1.00, 1.03, 1.01, 1.03, 1.00, 1.00],
    [1.00, 1.29, 1.25, 1.76, 1.00, 1.19],
    [1.00, 1.52, 1.60, 1.89, 0.99, 1.30],
    [1.00, 1.53, 1.62, 1.89, 1.00, 1.33],
    [1.00, 1.53, 1.62, 1.90, 1.00, 1.30],
];

const SWI_PROLOG: Ratios = [
    [1.00, 1.30, 1.36, 0.23, 0.95, 1.08],
    [1.00, 1.15, 1.17, 0.47, 0.97, 1.02],
    [1.00, 1.27, 1.36, 0.23, 0.97, 1.07],
    [1.00, 1.14, 1.22, 0.17, 0.96, 1.02],
    [1.00, 1.23, 1.31, 0.18, 0.97, 1.09],
    [1.00, 1.19, 1.27, 0.18, 0.95, 1.08],
];

/// One interpreter's published ratios on one benchmark.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Published {
    pub sicstus: f64,
    pub swi_prolog: f64,
}

/// Looks up a benchmark by its built-in name and an interpreter by the paper's name.
pub fn published(benchmark: &str, interpreter: &str) -> Option<Published> {
    let row = BENCHMARKS.iter().position(|name| *name == benchmark)?;
    let column = INTERPRETERS
        .iter()
        .position(|(_, name)| *name == interpreter)?;
    Some(Published {
        sicstus: SICSTUS[row][column],
        swi_prolog: SWI_PROLOG[row][column],
    })
}
