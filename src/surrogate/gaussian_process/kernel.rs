//! The Matérn 5/2 kernel on mixed features.
//!
//! Every axis is a Euclidean distance in disguise (levels are the corners of a simplex), so the
//! kernel is positive definite on any mix of them.

use mies_core::__private::math;
use nalgebra::{Cholesky, DMatrix, Dyn};

use crate::surrogate::training::Training;

/// Keeps distances finite for a point far outside what is known.
const FAR: f64 = 1e9;

/// One coordinate of the points that the kernel compares. It has its own length scale.
#[derive(Clone, Copy, Debug)]
pub(super) struct KernelAxis {
    pub feature: usize,
    coding: Coding,
}

/// How a feature becomes a coordinate.
#[derive(Clone, Copy, Debug)]
enum Coding {
    /// The known values span −½ to ½, and an inactive one sits in the middle.
    Number { middle: f64, half_span: f64 },
    /// Inactive is one more level.
    Level,
    /// Whether a number is active.
    Activity,
}

impl KernelAxis {
    pub fn all(training: &Training) -> Vec<Self> {
        let mut axes = Vec::new();
        for (feature, &discrete) in training.discrete.iter().enumerate() {
            if discrete {
                axes.push(Self { feature, coding: Coding::Level });
                continue;
            }
            let values = || training.rows.iter().map(|row| row[feature]);
            let low = values().fold(f64::NAN, f64::min) / 2.0;
            let high = values().fold(f64::NAN, f64::max) / 2.0;
            let middle = if low.is_nan() { 0.5 } else { low + high };
            let half_span = if high > low { high - low } else { 0.5 };
            axes.push(Self { feature, coding: Coding::Number { middle, half_span } });
            if values().any(f64::is_nan) {
                axes.push(Self { feature, coding: Coding::Activity });
            }
        }
        axes
    }

    pub fn coordinate(self, features: &[f64]) -> f64 {
        let value = features.get(self.feature).copied().unwrap_or(f64::NAN);
        match self.coding {
            Coding::Activity => f64::from(value.is_nan()),
            Coding::Level if value.is_nan() => -1.0,
            Coding::Level => value,
            Coding::Number { .. } if value.is_nan() => 0.0,
            Coding::Number { middle, half_span } => {
                ((value / 2.0 - middle / 2.0) / half_span).clamp(-FAR, FAR)
            }
        }
    }

    /// The squared distance of two coordinates.
    #[inline]
    pub fn gap(self, a: f64, b: f64) -> f64 {
        match self.coding {
            Coding::Level => f64::from(a != b),
            _ => (a - b) * (a - b),
        }
    }

    /// A length in the feature's units, in this axis' units.
    pub fn length(self, length: f64) -> f64 {
        match self.coding {
            Coding::Number { half_span, .. } => (length / 2.0 / half_span).clamp(1.0 / FAR, FAR),
            _ => length.max(1.0 / FAR),
        }
    }
}

/// Points by their coordinates, axis after axis, so that distances to all of them vectorise.
#[derive(Clone, Debug)]
pub(super) struct Coordinates {
    pub axes: Vec<KernelAxis>,
    coordinates: Vec<Vec<f64>>,
    len: usize,
}

impl Coordinates {
    pub fn new(axes: &[KernelAxis], rows: &[&[f64]]) -> Self {
        let along = |axis: &KernelAxis| rows.iter().map(|row| axis.coordinate(row)).collect();
        Self { axes: axes.to_vec(), coordinates: axes.iter().map(along).collect(), len: rows.len() }
    }

    /// The same with one more point.
    #[cfg(feature = "optimizer")]
    pub fn with(&self, row: &[f64]) -> Self {
        let longer =
            |(axis, along): (KernelAxis, &[f64])| [along, &[axis.coordinate(row)]].concat();
        let coordinates = self.by_axis().map(longer).collect();
        Self { axes: self.axes.clone(), coordinates, len: self.len + 1 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Each axis with every point's coordinate on it.
    pub fn by_axis(&self) -> impl Iterator<Item = (KernelAxis, &[f64])> {
        self.axes.iter().copied().zip(self.coordinates.iter().map(Vec::as_slice))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Matern {
    /// One over the squared length scale, for each axis.
    pub relevance: Vec<f64>,
    /// The noise's variance over the signal's.
    pub noise: f64,
}

impl Matern {
    /// Fills `out` with the squared scaled distances from a point to the last `out.len()` of `points`.
    pub fn distances(
        &self,
        points: &Coordinates,
        coordinate: impl Fn(KernelAxis, &[f64]) -> f64,
        out: &mut [f64],
    ) {
        let first = points.len - out.len();
        out.fill(0.0);
        for ((axis, along), &relevance) in points.by_axis().zip(&self.relevance) {
            let own = coordinate(axis, along);
            for (sum, &other) in out.iter_mut().zip(&along[first..]) {
                *sum += relevance * axis.gap(own, other);
            }
        }
    }

    /// The squared scaled distances among `points`, in the lower triangle.
    pub fn distance_matrix(&self, points: &Coordinates) -> DMatrix<f64> {
        let n = points.len;
        let mut matrix = DMatrix::zeros(n, n);
        for (j, column) in matrix.as_mut_slice().chunks_exact_mut(n).enumerate() {
            self.distances(points, |_, along| along[j], &mut column[j..]);
        }
        matrix
    }

    /// Factors the correlations of noisy values at these distances, if rounding allows it.
    pub fn factor(&self, mut distances: DMatrix<f64>) -> Option<Cholesky<f64, Dyn>> {
        let n = distances.nrows();
        for (j, column) in distances.as_mut_slice().chunks_exact_mut(n).enumerate() {
            column[j..].iter_mut().for_each(|entry| *entry = correlation(*entry));
            column[j] += self.noise;
        }
        Cholesky::new(distances)
    }
}

/// The kernel at a squared scaled distance.
#[inline]
pub(super) fn correlation(distance: f64) -> f64 {
    let r = (5.0 * distance).sqrt();
    (1.0 + r + r * r / 3.0) * math::exp(-r)
}

/// −2 times the derivative of [`correlation`].
#[inline]
pub(super) fn decay(distance: f64) -> f64 {
    let r = (5.0 * distance).sqrt();
    5.0 / 3.0 * (1.0 + r) * math::exp(-r)
}
