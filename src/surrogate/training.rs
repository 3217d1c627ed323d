//! The bounded, standardised sample that a model learns from.

// Without the models, `importance` needs only the way there.
#![cfg_attr(not(feature = "surrogate"), allow(dead_code))]

use mies_core::{__private::make_finite, bail};

use super::{Prediction, penalty::without_penalties};
use crate::{Result, Space};

pub(crate) struct Training {
    /// For each feature, whether it is a level and so has no order.
    pub discrete: Vec<bool>,
    /// The features of each individual, the best individual first.
    pub rows: Vec<Vec<f64>>,
    /// Mean 0 and variance 1, or all 0.
    pub values: Vec<f64>,
    pub unit: Unit,
}

impl Training {
    pub fn new<G>(
        space: &Space<G>,
        known: &[G],
        values: &[f64],
        max_points: usize,
    ) -> Result<Self> {
        if known.len() != values.len() {
            bail!(Input, "a surrogate got {} individuals but {} values", known.len(), values.len());
        }
        let features = |at: usize| space.check(&known[at]).map(|()| space.features(&known[at]));
        let discrete = space.feature_levels().iter().map(Option::is_some).collect();
        Self::of_features(discrete, &features, values, max_points)
    }

    /// `features` gives those of the individual with the value at a place.
    pub fn of_features(
        discrete: Vec<bool>,
        features: &dyn Fn(usize) -> Result<Vec<f64>>,
        values: &[f64],
        max_points: usize,
    ) -> Result<Self> {
        if discrete.is_empty() {
            bail!(Space, "a surrogate learns from components, but this space has none");
        }
        if max_points < 2 {
            bail!(Parameter, "a surrogate's `max_points` is {max_points}; it must be at least 2");
        }
        let mut values = values.to_vec();
        if !make_finite(&mut values) {
            bail!(Input, "a surrogate needs at least one evaluation with a finite value");
        }
        without_penalties(&mut values);
        let mut best_first: Vec<usize> = (0..values.len()).collect();
        best_first.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        let kept: Vec<usize> = thin(values.len(), max_points).map(|at| best_first[at]).collect();
        let rows = kept.iter().map(|&i| features(i)).collect::<Result<_>>()?;

        let mut values: Vec<f64> = kept.iter().map(|&i| values[i]).collect();
        let unit = Unit::standardize(&mut values);
        Ok(Self { discrete, rows, values, unit })
    }
}

/// At most `max` of `len` places in a ranking: the top, where the search is, and an even sample of
/// the rest, which remembers where not to go.
pub(crate) fn thin(len: usize, max: usize) -> impl Iterator<Item = usize> {
    let kept = len.min(max);
    let sampled = kept / 2;
    let top = kept - sampled;
    let stride = (len - top) as f64 / sampled as f64;
    (0..top).chain((0..sampled).map(move |i| top + ((i as f64 + 0.5) * stride) as usize))
}

/// The way back from standardised values to the user's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    mean: f64,
    sdev: f64,
}

impl Unit {
    fn standardize(values: &mut [f64]) -> Self {
        if values.iter().all(|&value| value == values[0]) {
            let mean = values[0];
            values.fill(0.0);
            return Self { mean, sdev: 1.0 };
        }
        // Dividing by the largest first keeps the squares of huge and tiny values in range.
        let largest = values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        values.iter_mut().for_each(|value| *value /= largest);
        let n = values.len() as f64;
        let mean = values.iter().sum::<f64>() / n;
        let sdev =
            (values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>() / n).sqrt();
        values.iter_mut().for_each(|value| *value = (*value - mean) / sdev);
        Self { mean: mean * largest, sdev: sdev * largest }
    }

    pub fn prediction(self, mean: f64, variance: f64) -> Prediction {
        Prediction::new(
            (self.mean + self.sdev * mean).clamp(f64::MIN, f64::MAX),
            (self.sdev * variance.max(0.0).sqrt()).min(f64::MAX),
        )
    }
}

/// What a model says before its first fit: it knows nothing.
pub(crate) fn ignorance() -> Prediction {
    Prediction::new(0.0, f64::INFINITY)
}

#[cfg(test)]
mod tests {
    use super::thin;

    #[test]
    fn thinning_keeps_the_top_and_distinct_places_of_the_rest() {
        for len in 1..60 {
            for max in 2..40 {
                let kept: Vec<usize> = thin(len, max).collect();
                assert_eq!(kept.len(), len.min(max));
                assert!(kept.is_sorted_by(|a, b| a < b) && kept[kept.len() - 1] < len);
                assert!((0..kept.len() / 2).all(|i| kept[i] == i));
            }
        }
    }
}
