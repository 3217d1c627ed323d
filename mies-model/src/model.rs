//! The fit, and its predictions.

use mies_core::__private::simd::dispatch;
use mies_core::math::exp;

use crate::Metric;
use crate::kernel::{Basis, Features, Kernel, Likeness, N_PARTS, N_WEIGHTS, ROUGH};
use crate::matrix::{Cholesky, Matrix, dot, padded};

/// The variance of the constant, where the largest part has 1.
const CONSTANT: f64 = 3.0;

/// The share of a point's own variance that is added to it against rounding errors.
const JITTER: f64 = 1e-13;

/// The greatest factor by which one fit changes a weight.
const PACE: f64 = 3.0;

/// From these a weight can still come back within a few dozen fits.
const LEAST_WEIGHTS: [f64; N_WEIGHTS] = [1e-4, 1e-6, 1e-8, 1e-10, 1e-4, 1e-14, 1e-12];

/// A function that was fitted to some points.
pub struct Model {
    pub(crate) basis: Basis,
    pub(crate) kernel: Kernel,
    /// How much each point's likeness adds to a prediction.
    pub(crate) coefficients: Vec<f64>,
    /// The value for which the model has 0, and the distance to that for which it has 1.
    origin: f64,
    unit: f64,
    /// What the other points predict for each.
    pub left_out: Vec<f64>,
}

impl Model {
    /// Fits finite values, unless the points are degenerate. It also moves the kernel towards the
    /// most likely one, by a step of MacKay's iteration.
    pub fn fit(
        metric: &Metric,
        points: &[&[f64]],
        values: &[f64],
        kernel: &mut Kernel,
    ) -> Option<Self> {
        let len = points.len();
        let origin = values.iter().copied().reduce(f64::min)?;
        let unit = values.iter().map(|value| (value - origin) / len as f64).sum::<f64>();
        let scaled = |value: &f64| if unit > 0.0 { (value - origin) / unit } else { 0.0 };
        let values: Vec<f64> = values.iter().map(scaled).collect();
        let basis = Basis::new(metric, points);
        let features: Vec<Features> = points.iter().map(|point| basis.features(point)).collect();
        let used = *kernel;

        let mut likeness = Likeness::new(len);
        let mut covariance = Matrix::zeros(len, len);
        // The lower triangle of each part, and of the rough one's derivative by its sharpness.
        let mut parts = [(); N_PARTS + 1].map(|()| Vec::with_capacity(len * (len + 1) / 2));
        let mut row = vec![0.0; padded(len)];
        dispatch(
            #[inline(always)]
            || {
                for (i, point) in features.iter().enumerate() {
                    basis.compare(point, used.sharpness, i + 1, &mut likeness);
                    used.mix(&likeness, &mut row[..padded(i + 1)]);
                    (0..=i).for_each(|k| covariance[k][i] = row[k]);
                    covariance[i][i] += JITTER * row[i] + used.noise(values[i]);
                    for (part, row) in parts.iter_mut().zip(&likeness.parts) {
                        part.extend_from_slice(&row[..=i]);
                    }
                    let slopes = likeness.distances[..=i].iter().zip(&likeness.decays);
                    parts[N_PARTS].extend(slopes.map(|(distance, decay)| -distance * decay));
                }
            },
        );
        let Some(factor) = Cholesky::new(covariance, len) else {
            *kernel = Kernel::default();
            return None;
        };
        let coefficients = factor.solved(&values);
        let inverse = factor.inverse();
        if unit > 0.0 {
            kernel.learn(&parts, &inverse, &coefficients, &values);
        }
        let left_out = (0..len).map(|i| values[i] - coefficients[i] / inverse[i][i]);
        let left_out: Vec<f64> = left_out.map(|value| origin + unit * value).collect();
        let is_sound = left_out.iter().all(|value| value.is_finite());
        is_sound.then_some(Self { basis, kernel: used, coefficients, origin, unit, left_out })
    }

    /// The value at each point. It is NaN only so far away that squares overflow.
    pub fn predict(&self, points: &[Vec<f64>]) -> Vec<f64> {
        let likeness = &mut Likeness::new(self.basis.len);
        points.iter().map(|point| self.origin + self.unit * self.scaled(point, likeness)).collect()
    }

    /// A prediction in the model's own units.
    pub(crate) fn scaled(&self, point: &[f64], likeness: &mut Likeness) -> f64 {
        let (len, features) = (self.basis.len, self.basis.features(point));
        let mut row = vec![0.0; padded(len)];
        dispatch(
            #[inline(always)]
            || {
                self.basis.compare(&features, self.kernel.sharpness, len, likeness);
                self.kernel.mix(likeness, &mut row);
                dot(&row[..len], &self.coefficients)
            },
        )
    }
}

impl Kernel {
    #[inline(always)]
    fn mix(&self, likeness: &Likeness, out: &mut [f64]) {
        out.fill(CONSTANT);
        for (part, weight) in likeness.parts.iter().zip(self.weights) {
            for (sum, entry) in out.iter_mut().zip(part) {
                *sum += weight * entry;
            }
        }
    }

    fn noise(&self, value: f64) -> f64 {
        self.weights[N_PARTS] + self.weights[N_PARTS + 1] * value * value
    }

    /// Scales each weight by how much its part explains, over how much it is expected to.
    fn learn(
        &mut self,
        parts: &[Vec<f64>; N_PARTS + 1],
        inverse: &Matrix,
        coefficients: &[f64],
        values: &[f64],
    ) {
        let len = values.len();
        let variance = dot(coefficients, values) / len as f64;
        let [mut outer, mut expected] = [(); 2].map(|()| Vec::with_capacity(parts[0].len()));
        let mut noises = [[0.0; 2]; 2];
        for (i, own) in coefficients.iter().enumerate() {
            // An entry below the diagonal also stands for the one above.
            let scale = 2.0 * own / variance;
            outer.extend(coefficients[..i].iter().map(|other| scale * other));
            expected.extend(inverse[i][..i].iter().map(|entry| 2.0 * entry));
            let diagonal = [own * own / variance, inverse[i][i]];
            outer.push(diagonal[0]);
            expected.push(diagonal[1]);
            for (sums, share) in noises.iter_mut().zip([1.0, values[i] * values[i]]) {
                (0..2).for_each(|k| sums[k] += share * diagonal[k]);
            }
        }
        let mut sums = [[0.0; 2]; N_PARTS + 1];
        dispatch(
            #[inline(always)]
            || {
                for (sums, part) in sums.iter_mut().zip(parts) {
                    *sums = [dot(part, &outer), dot(part, &expected)];
                }
            },
        );

        let slope = self.weights[ROUGH] * (sums[N_PARTS][0] - sums[N_PARTS][1]);
        if slope.is_finite() {
            let sharper = self.sharpness * exp(0.3 * slope / (slope.abs() + 2.0));
            self.sharpness = sharper.clamp(0.02, 10.0);
        }
        let mut weights = self.weights;
        for (weight, [explained, expected]) in
            weights.iter_mut().zip(sums[..N_PARTS].iter().chain(&noises))
        {
            if *expected > 0.0 && (explained / expected).is_finite() {
                *weight *= (explained / expected).clamp(1.0 / PACE, PACE);
            }
        }
        let largest = weights[..=ROUGH].iter().copied().fold(0.0, f64::max);
        self.weights =
            std::array::from_fn(|i| (weights[i] / largest).clamp(LEAST_WEIGHTS[i], 100.0));
    }
}
