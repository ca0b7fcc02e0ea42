//! The objectives that one search reaches over many seeds.

use super::approximate;
use crate::plan::Decimal;

#[derive(Clone, Debug)]
pub struct Sample {
    /// Each objective with its seed, the best first. There is always at least one.
    runs: Vec<(Decimal, u64)>,
}

impl Sample {
    /// Takes each objective with its seed, in any order. Returns `None` if there are no runs.
    pub fn new(runs: impl IntoIterator<Item = (Decimal, u64)>) -> Option<Self> {
        let mut runs: Vec<_> = runs.into_iter().collect();
        runs.sort_unstable();
        (!runs.is_empty()).then_some(Self { runs })
    }

    pub fn runs(&self) -> usize {
        self.runs.len()
    }

    pub fn best(&self) -> Decimal {
        self.runs[0].0
    }

    /// The lowest seed that gives the best objective.
    pub fn best_seed(&self) -> u64 {
        self.runs[0].1
    }

    pub fn worst(&self) -> Decimal {
        self.runs[self.runs() - 1].0
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.runs.iter().map(|&(value, _)| approximate(value))
    }

    pub fn mean(&self) -> f64 {
        self.values().sum::<f64>() / self.runs() as f64
    }

    pub fn median(&self) -> f64 {
        let value = |rank: usize| approximate(self.runs[rank].0);
        value((self.runs() - 1) / 2).midpoint(value(self.runs() / 2))
    }

    /// Returns the sample standard deviation, or `None` if there is only one run.
    pub fn deviation(&self) -> Option<f64> {
        let mean = self.mean();
        let squares: f64 = self.values().map(|value| (value - mean).powi(2)).sum();
        (self.runs() > 1).then(|| (squares / (self.runs() - 1) as f64).sqrt())
    }

    /// How many runs are at least as good as `target`.
    pub fn hits(&self, target: Decimal) -> usize {
        self.runs.partition_point(|&(value, _)| value <= target)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn summarises_runs_in_any_order() {
        let runs = [(9, 1), (2, 4), (3, 3), (2, 2)].map(|(value, seed)| (value.into(), seed));
        let sample = Sample::new(runs).unwrap();
        assert_eq!((sample.best(), sample.best_seed()), (2.into(), 2));
        assert_eq!((sample.mean(), sample.median()), (4.0, 2.5));
        assert_eq!((sample.worst(), sample.hits(3.into())), (9.into(), 3));
        assert_eq!(sample.deviation(), Some((34.0_f64 / 3.0).sqrt()));
    }
}
