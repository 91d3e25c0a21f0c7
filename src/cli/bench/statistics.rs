//! The geometric mean of timings and its 0.95 confidence interval.
//!
//! The logarithm of a geometric mean is an arithmetic mean, so the interval is Student's, taken
//! on the logarithms and mapped back. It is therefore a little longer above the mean than below.

use distrs::StudentsT;
use serde::Serialize;

const CONFIDENCE: f64 = 0.95;

/// Stands in for a time too short for the clock, since zero has no logarithm.
const SHORTEST_SECONDS: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Estimate {
    pub mean: f64,
    /// Low and high end. One sample gives none.
    pub interval: Option<(f64, f64)>,
}

impl Estimate {
    /// `None` if there are no samples.
    pub fn of(seconds: &[f64]) -> Option<Self> {
        if seconds.is_empty() {
            return None;
        }
        let count = seconds.len() as f64;
        let logs = || seconds.iter().map(|time| time.max(SHORTEST_SECONDS).ln());
        let centre = logs().sum::<f64>() / count;
        let interval = (seconds.len() > 1).then(|| {
            let variance = logs().map(|log| (log - centre).powi(2)).sum::<f64>() / (count - 1.0);
            let margin = critical_t(seconds.len() - 1) * (variance / count).sqrt();
            ((centre - margin).exp(), (centre + margin).exp())
        });
        Some(Self {
            mean: centre.exp(),
            interval,
        })
    }

    /// The same estimate, measured in multiples of `unit`.
    pub fn divided_by(self, unit: f64) -> Self {
        Self {
            mean: self.mean / unit,
            interval: self.interval.map(|(low, high)| (low / unit, high / unit)),
        }
    }

    /// The interval, or just the mean.
    pub fn bounds(self) -> (f64, f64) {
        self.interval.unwrap_or((self.mean, self.mean))
    }

    /// Whether the intervals overlap, so that the runs do not tell the two apart.
    pub fn ties_with(self, other: Self) -> bool {
        self.bounds().0 <= other.bounds().1 && other.bounds().0 <= self.bounds().1
    }
}

/// The `t` for which Student's distribution has `CONFIDENCE` of its mass within ±`t`.
fn critical_t(degrees: usize) -> f64 {
    StudentsT::ppf((1.0 + CONFIDENCE) / 2.0, degrees as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(actual: f64, expected: f64) {
        assert!(
            (actual / expected - 1.0).abs() < 1e-6,
            "{actual} is not {expected}"
        );
    }

    // Expected values: mpmath at 30 digits, inverting the regularised incomplete beta function.
    #[test]
    fn critical_values_match_another_method() {
        for (degrees, expected) in [
            (1, 12.7062047362),
            (2, 4.30265272975),
            (3, 3.18244630528),
            (4, 2.7764451052),
            (9, 2.2621571628),
            (30, 2.0422724563),
            (999, 1.96234146113),
        ] {
            assert_close(critical_t(degrees), expected);
        }
    }

    #[test]
    fn ten_samples_give_the_expected_mean_and_interval() {
        let estimate =
            Estimate::of(&[1.21, 1.19, 1.35, 1.22, 1.18, 1.27, 1.2, 1.9, 1.24, 1.23]).unwrap();
        assert_close(estimate.mean, 1.28587078801);
        assert_close(estimate.bounds().0, 1.1612145855);
        assert_close(estimate.bounds().1, 1.4239088142);
    }

    #[test]
    fn few_or_zero_samples_give_no_false_figure() {
        assert_eq!(Estimate::of(&[]), None);
        assert_eq!(
            Estimate::of(&[1.0]),
            Some(Estimate {
                mean: 1.0,
                interval: None
            })
        );
        assert_close(
            Estimate::of(&[0.0, 0.0]).unwrap().bounds().1,
            SHORTEST_SECONDS,
        );
    }

    #[test]
    fn a_tie_is_an_overlap() {
        let around = |mean: f64| Estimate {
            mean,
            interval: Some((mean - 1.0, mean + 1.0)),
        };
        assert!(around(5.0).ties_with(around(6.9)) && around(6.9).ties_with(around(5.0)));
        assert!(!around(5.0).ties_with(around(7.1)) && !around(7.1).ties_with(around(5.0)));
    }
}
