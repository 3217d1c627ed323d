//! A Gaussian process over a whole space, with a length scale for each feature.

mod coordinates;
mod effects;
mod likelihood;
mod matern;

pub use coordinates::{Coordinates, KernelAxis};
use likelihood::Profile;
pub use likelihood::most_probable_kernel;
pub use matern::Matern;
use matern::correlation;

use crate::matrix::{Cholesky, dot};

/// What is believed of a function, after its values at some points.
#[derive(Clone, Debug)]
pub struct Process {
    points: Coordinates,
    kernel: Matern,
    factor: Cholesky,
    profile: Profile,
}

impl Process {
    /// With the mean and variance that explain the values best, or else with 0 and 1.
    pub fn new(
        points: Coordinates,
        values: &[f64],
        mut kernel: Matern,
        is_standard: bool,
    ) -> Option<Self> {
        // Repeated points need some noise. A noise of 1 is enough for any correlations.
        let factor = loop {
            match kernel.factor(kernel.distance_matrix(&points), points.len) {
                Some(factor) if factor.diagonal().all(|pivot| pivot > 1e-7) => break factor,
                _ if kernel.noise < 1.0 => kernel.noise = (10.0 * kernel.noise).max(1e-12),
                _ => return None,
            }
        };
        let profile = match is_standard {
            true => Profile { mean: 0.0, variance: 1.0, weights: factor.solved(values) },
            false => Profile::new(&factor, values),
        };
        Some(Self { points, kernel, factor, profile })
    }

    /// The number of its points.
    pub fn n_points(&self) -> usize {
        self.points.len
    }

    /// The mean and the variance of the function at a point, without its noise.
    pub fn predict(&self, features: &[f64]) -> (f64, f64) {
        let mut near = self.distances(features);
        near.iter_mut().for_each(|entry| *entry = correlation(*entry));
        let mean = self.profile.mean + dot(&near, &self.profile.weights);
        (mean, self.profile.variance * (1.0 - self.factor.squared_length(&mut near)))
    }

    /// Becomes as sure of its prediction at a point as if that had been the result.
    pub fn believe(&mut self, features: &[f64]) {
        let points = self.points.with(features);
        if let Some(factor) = self.kernel.factor(self.kernel.distance_matrix(&points), points.len) {
            (self.points, self.factor) = (points, factor);
            self.profile.weights.push(0.0);
        }
    }

    /// The mean of the squared errors with which each value is predicted from the others.
    pub fn left_out_error(&self) -> f64 {
        let (inverse, weights) = (self.factor.inverse(), &self.profile.weights);
        let errors = weights.iter().enumerate().map(|(i, weight)| weight / inverse[i][i]);
        errors.map(|error| error * error).sum::<f64>() / weights.len() as f64
    }

    /// The squared scaled distance to each of its points.
    fn distances(&self, features: &[f64]) -> Vec<f64> {
        let mut out = vec![0.0; self.points.len];
        self.points.distances(
            &self.kernel.relevance,
            |axis, _| axis.coordinate(features),
            &mut out,
        );
        out
    }
}
