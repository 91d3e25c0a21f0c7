//! `minilog bench`: the paper's experiment.

mod chart;
mod export;
mod paper;
mod report;
mod statistics;
mod table;
#[cfg(test)]
mod tests;
