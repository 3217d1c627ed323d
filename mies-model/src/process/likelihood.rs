//! Length scales and noise by maximum posterior density, with the mean and variance profiled out.

use mies_core::math;

use super::Coordinates;
use super::matern::{Matern, decay};
use crate::matrix::{Cholesky, dot};

const MAX_STEPS: usize = 30;
/// Logarithms of the noise from which the climb may start.
const NOISE_STARTS: [f64; 3] = [-2.0, -6.0, -12.0];
/// Steps below this change no parameter by more than a tenth or so.
const SETTLED: f64 = 0.1;

/// The constant mean and the variance that explain the values best under one kernel.
#[derive(Clone, Debug)]
pub(super) struct Profile {
    pub mean: f64,
    pub variance: f64,
    /// The inverse correlations times the values' distances from the mean.
    pub weights: Vec<f64>,
}

impl Profile {
    pub fn new(factor: &Cholesky, values: &[f64]) -> Self {
        let shares = factor.solved(&vec![1.0; values.len()]);
        let mean = dot(&shares, values) / shares.iter().sum::<f64>();
        let residuals: Vec<f64> = values.iter().map(|value| value - mean).collect();
        let weights = factor.solved(&residuals);
        let variance = dot(&weights, &residuals) / values.len() as f64;
        // Equal values tell nothing of the variance, and a model that is sure of them would never explore.
        Self { mean, variance: if variance > 0.0 { variance } else { 1.0 }, weights }
    }
}

/// A normal prior on a parameter's logarithm, cut off at bounds.
#[derive(Clone, Copy)]
struct Prior {
    mean: f64,
    sdev: f64,
    bounds: (f64, f64),
}

/// One for each length scale, then one for the noise.
fn priors(n_scales: usize) -> Vec<Prior> {
    // Distances grow with the root of the dimension, and so do plausible lengths (Hvarfner et al. 2024).
    let mean = math::ln(0.4 * (n_scales as f64).sqrt());
    let mut priors = vec![Prior { mean, sdev: 1.25, bounds: (-6.0, mean + 5.0) }; n_scales];
    priors.push(Prior { mean: -10.0, sdev: 6.0, bounds: (-25.0, 1.0) });
    priors
}

fn kernel(logs: &[f64], points: &Coordinates) -> Matern {
    let scales = points.scales.iter().zip(points.shares());
    let relevance = scales.map(|(&scale, share)| share * math::exp(-2.0 * logs[scale])).collect();
    Matern { relevance, noise: math::exp(logs[logs.len() - 1]) }
}

/// The log posterior density, up to a constant, and its gradient.
fn posterior(
    logs: &[f64],
    priors: &[Prior],
    points: &Coordinates,
    values: &[f64],
) -> Option<(f64, Vec<f64>)> {
    let n = points.len;
    let kernel = kernel(logs, points);
    let distances = kernel.distance_matrix(points);
    let factor = kernel.factor(distances.clone(), n)?;
    let Profile { variance, weights, .. } = Profile::new(&factor, values);
    let half_log_determinant: f64 = factor.diagonal().map(math::ln).sum();
    let mut density = -0.5 * n as f64 * math::ln(variance) - half_log_determinant;

    // The derivative is ½ tr((wwᵀ/variance − C⁻¹) ∂C), summed here over one triangle.
    let (mut gradient, inverse) = (vec![0.0; logs.len()], factor.inverse());
    let (mut pulls, mut gaps) = (Vec::new(), Vec::new());
    for j in 0..n {
        let own = weights[j] / variance;
        gradient[logs.len() - 1] += 0.5 * (own * weights[j] - inverse[j][j]) * kernel.noise;
        pulls.clear();
        pulls.extend((0..j).map(|i| (own * weights[i] - inverse[j][i]) * decay(distances[i][j])));
        for (a, (axis, along)) in points.by_axis().enumerate() {
            gaps.clear();
            gaps.extend(along[..j].iter().map(|&x| axis.gap(along[j], x)));
            gradient[points.scales[a]] += kernel.relevance[a] * dot(&pulls, &gaps);
        }
    }

    for ((slope, log), prior) in gradient.iter_mut().zip(logs).zip(priors) {
        let z = (log - prior.mean) / prior.sdev;
        density -= 0.5 * z * z;
        *slope -= z / prior.sdev;
    }
    Some((density, gradient))
}

/// The highest end of a climb from each of `starts`, which are the length scales as shares of the
/// usual ones.
pub fn most_probable_kernel(points: &Coordinates, values: &[f64], starts: &[f64]) -> Matern {
    let priors = priors(points.scales.iter().max().map_or(0, |last| last + 1));
    let logs = |share: f64| priors.iter().map(|prior| prior.mean + math::ln(share)).collect();
    let varies = values.iter().any(|&value| value != values[0]);
    let ends =
        starts.iter().filter(|_| varies).map(|&share| climb(logs(share), &priors, points, values));
    kernel(&ends.max_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(|| logs(1.0), |end| end.1), points)
}

/// Climbs the posterior by Rprop, which needs no line search and so has a fixed bound on its cost.
/// It gives the highest density, and where that is.
fn climb(
    mut logs: Vec<f64>,
    priors: &[Prior],
    points: &Coordinates,
    values: &[f64],
) -> (f64, Vec<f64>) {
    // From too little noise, the climb would explain noisy values by tiny length scales.
    let noise = logs.len() - 1;
    let starts = NOISE_STARTS.into_iter().filter_map(|start| {
        logs[noise] = start;
        posterior(&logs, priors, points, values).map(|(density, _)| (density, start))
    });
    logs[noise] = starts.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, start)| start);

    let mut steps: Vec<f64> = priors.iter().map(|prior| prior.sdev / 3.0).collect();
    let mut last_slopes = vec![0.0; logs.len()];
    let mut best = (f64::NEG_INFINITY, logs.clone());
    for _ in 0..MAX_STEPS {
        let Some((density, gradient)) = posterior(&logs, priors, points, values) else { break };
        if density > best.0 {
            best = (density, logs.clone());
        }
        let mut settled = true;
        for (i, slope) in gradient.into_iter().enumerate() {
            let agreement = slope * last_slopes[i];
            if agreement != 0.0 {
                steps[i] = (steps[i] * if agreement > 0.0 { 1.2 } else { 0.5 }).min(priors[i].sdev);
            }
            last_slopes[i] = if agreement < 0.0 { 0.0 } else { slope };
            let (low, high) = priors[i].bounds;
            let moved = (logs[i] + steps[i].copysign(slope)).clamp(low, high);
            settled &= (moved - logs[i]).abs() < SETTLED;
            logs[i] = moved;
        }
        if settled {
            break;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use mies_core::{RandomSource, Stream};

    use super::*;
    use crate::KernelAxis;

    #[test]
    fn the_gradient_is_the_slope_of_the_density() {
        let mut rng = Stream::new(1);
        let mut draw = |_| vec![rng.uniform(), rng.uniform(), rng.uniform(), rng.below(3) as f64];
        let rows: Vec<Vec<f64>> = (0..12).map(&mut draw).collect();
        let values: Vec<f64> = rows.iter().map(|x| (5.0 * x[0]).sin() + x[1] * x[3]).collect();
        let axes = KernelAxis::all(&[false, false, false, true], &rows);
        let rows: Vec<&[f64]> = rows.iter().map(Vec::as_slice).collect();
        let points = Coordinates::new(&axes, &rows).tied(&[0, 1, 1, 2]);
        let at = |logs: &[f64]| posterior(logs, &priors(3), &points, &values).unwrap();

        let logs = [-0.5, 0.3, 1.0, -4.0];
        let (density, gradient) = at(&logs);
        for (i, slope) in gradient.into_iter().enumerate() {
            let mut moved = logs;
            moved[i] += 1e-6;
            assert!(((at(&moved).0 - density) / 1e-6 - slope).abs() < 1e-4, "parameter {i}");
        }
    }
}
