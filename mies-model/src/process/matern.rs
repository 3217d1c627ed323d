//! The Matérn 5/2 kernel, with a length scale for each axis.

use mies_core::math::exp;

use super::Coordinates;
use crate::matrix::{Cholesky, Matrix};

/// How alike the values at two points are expected to be.
#[derive(Clone, Debug)]
pub struct Matern {
    /// One over the squared length scale, for each axis.
    pub relevance: Vec<f64>,
    /// The noise's variance over the signal's.
    pub noise: f64,
}

impl Matern {
    /// The squared scaled distances among `points`, in the upper triangle.
    pub(super) fn distance_matrix(&self, points: &Coordinates) -> Matrix {
        let n = points.len;
        let mut matrix = Matrix::zeros(n, n);
        for i in 0..n {
            points.distances(&self.relevance, |_, along| along[i], &mut matrix[i][i..n]);
        }
        matrix
    }

    /// Factors the correlations of `n` noisy values at these distances, if rounding allows it.
    pub(super) fn factor(&self, mut distances: Matrix, n: usize) -> Option<Cholesky> {
        for i in 0..n {
            distances[i][i..n].iter_mut().for_each(|entry| *entry = correlation(*entry));
            distances[i][i] += self.noise;
        }
        Cholesky::new(distances, n)
    }
}

/// The kernel at a squared scaled distance.
#[inline]
pub(super) fn correlation(distance: f64) -> f64 {
    let r = (5.0 * distance).sqrt();
    (1.0 + r + r * r / 3.0) * exp(-r)
}

/// −2 times the derivative of [`correlation`].
#[inline]
pub(super) fn decay(distance: f64) -> f64 {
    let r = (5.0 * distance).sqrt();
    5.0 / 3.0 * (1.0 + r) * exp(-r)
}
