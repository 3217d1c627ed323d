//! Points with mixed features, as the kernel compares them.
//!
//! Every axis is a Euclidean distance in disguise (levels are the corners of a simplex), so the
//! kernel is positive definite on any mix of them.

use std::{collections::HashMap, mem::discriminant};

/// Keeps distances finite for a point far outside what is known.
const FAR: f64 = 1e9;

/// One coordinate of the points that the kernel compares.
#[derive(Clone, Copy, Debug)]
pub struct KernelAxis {
    /// The place of its feature in a row.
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
    /// For rows of features, which are NaN where inactive. `discrete` says which are levels.
    pub fn all(discrete: &[bool], rows: &[Vec<f64>]) -> Vec<Self> {
        let mut axes = Vec::new();
        for (feature, &discrete) in discrete.iter().enumerate() {
            if discrete {
                axes.push(Self { feature, coding: Coding::Level });
                continue;
            }
            let values = || rows.iter().map(|row| row[feature]);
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

    pub(super) fn coordinate(self, features: &[f64]) -> f64 {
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
    pub(super) fn gap(self, a: f64, b: f64) -> f64 {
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
pub struct Coordinates {
    pub(super) axes: Vec<KernelAxis>,
    /// Which length scale each axis has.
    pub(super) scales: Vec<usize>,
    coordinates: Vec<Vec<f64>>,
    pub(super) len: usize,
}

impl Coordinates {
    /// With a length scale for each axis.
    pub fn new(axes: &[KernelAxis], rows: &[&[f64]]) -> Self {
        let along = |axis: &KernelAxis| rows.iter().map(|row| axis.coordinate(row)).collect();
        let (scales, coordinates) = ((0..axes.len()).collect(), axes.iter().map(along).collect());
        Self { axes: axes.to_vec(), scales, coordinates, len: rows.len() }
    }

    /// Gives one length scale to the axes of one kind whose features are in the same group.
    #[must_use]
    pub fn tied(mut self, groups: &[usize]) -> Self {
        let key = |axis: KernelAxis| (groups[axis.feature], discriminant(&axis.coding));
        let mut scales = HashMap::new();
        for (scale, &axis) in self.scales.iter_mut().zip(&self.axes) {
            let next = scales.len();
            *scale = *scales.entry(key(axis)).or_insert(next);
        }
        self
    }

    /// For each axis, its share of those that have its length scale.
    pub(super) fn shares(&self) -> Vec<f64> {
        let mut counts = vec![0.0; self.axes.len()];
        self.scales.iter().for_each(|&scale| counts[scale] += 1.0);
        self.scales.iter().map(|&scale| 1.0 / counts[scale]).collect()
    }

    /// The same with one more point.
    pub(super) fn with(&self, row: &[f64]) -> Self {
        let mut longer = Self { len: self.len + 1, ..self.clone() };
        for (along, axis) in longer.coordinates.iter_mut().zip(&self.axes) {
            along.push(axis.coordinate(row));
        }
        longer
    }

    /// Each axis with every point's coordinate on it.
    pub(super) fn by_axis(&self) -> impl Iterator<Item = (KernelAxis, &[f64])> {
        self.axes.iter().copied().zip(self.coordinates.iter().map(Vec::as_slice))
    }

    /// Fills `out` with the squared distances from a point to the last `out.len()` of these, with a
    /// weight for each axis.
    pub(super) fn distances(
        &self,
        weights: &[f64],
        coordinate: impl Fn(KernelAxis, &[f64]) -> f64,
        out: &mut [f64],
    ) {
        let first = self.len - out.len();
        out.fill(0.0);
        for ((axis, along), &weight) in self.by_axis().zip(weights) {
            let own = coordinate(axis, along);
            for (sum, &other) in out.iter_mut().zip(&along[first..]) {
                *sum += weight * axis.gap(own, other);
            }
        }
    }

    /// The places of up to `n` points, each as far from those before it as any, and at least `gap`.
    pub fn spread(&self, n: usize, gap: f64) -> Vec<usize> {
        let (shares, mut places) = (self.shares(), Vec::new());
        let (mut nearest, mut distances) = (vec![f64::INFINITY; self.len], vec![0.0; self.len]);
        while places.len() < n
            && let Some(next) =
                (0..self.len).rev().max_by(|&a, &b| nearest[a].total_cmp(&nearest[b]))
            && nearest[next] >= gap * gap
        {
            places.push(next);
            self.distances(&shares, |_, along| along[next], &mut distances);
            nearest.iter_mut().zip(&distances).for_each(|(least, &new)| *least = least.min(new));
        }
        places
    }
}
