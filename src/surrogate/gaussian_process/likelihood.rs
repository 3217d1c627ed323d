//! Length scales and noise by maximum posterior density, with the mean and variance profiled out.

use mies_core::__private::math;
use nalgebra::{Cholesky, DVector, Dyn};

use super::kernel::{Coordinates, Matern, decay};

const MAX_STEPS: usize = 30;
/// Logarithms of the noise from which the climb may start.
const NOISE_STARTS: [f64; 3] = [-2.0, -6.0, -12.0];
/// Steps below this change no parameter by more than a tenth or so.
const SETTLED: f64 = 0.1;

/// The constant mean and the variance that explain the values best under one kernel.
pub(super) struct Profile {
    pub mean: f64,
    pub variance: f64,
    /// The inverse correlations times the values' distances from the mean.
    pub weights: DVector<f64>,
}

impl Profile {
    pub fn new(factor: &Cholesky<f64, Dyn>, values: &DVector<f64>) -> Self {
        let shares = factor.solve(&DVector::repeat(values.len(), 1.0));
        let mean = shares.dot(values) / shares.sum();
        let residuals = values.add_scalar(-mean);
        let weights = factor.solve(&residuals);
        let variance = weights.dot(&residuals) / values.len() as f64;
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

/// One for each axis' length scale, then one for the noise.
fn priors(n_axes: usize) -> Vec<Prior> {
    // Distances grow with the root of the dimension, and so do plausible lengths (Hvarfner et al. 2024).
    let mean = math::ln(0.4 * (n_axes as f64).sqrt());
    let mut priors = vec![Prior { mean, sdev: 1.25, bounds: (-6.0, mean + 5.0) }; n_axes];
    priors.push(Prior { mean: -10.0, sdev: 6.0, bounds: (-25.0, 1.0) });
    priors
}

fn kernel(logs: &[f64]) -> Matern {
    let (lengths, noise) = logs.split_at(logs.len() - 1);
    let relevance = lengths.iter().map(|length| math::exp(-2.0 * length)).collect();
    Matern { relevance, noise: math::exp(noise[0]) }
}

/// The log posterior density, up to a constant, and its gradient.
fn posterior(
    logs: &[f64],
    priors: &[Prior],
    points: &Coordinates,
    values: &DVector<f64>,
) -> Option<(f64, Vec<f64>)> {
    let n = points.len();
    let kernel = kernel(logs);
    let distances = kernel.distance_matrix(points);
    let factor = kernel.factor(distances.clone())?;
    let Profile { variance, weights, .. } = Profile::new(&factor, values);
    let half_log_determinant: f64 = factor.l_dirty().diagonal().iter().map(|&x| math::ln(x)).sum();
    let mut density = -0.5 * n as f64 * math::ln(variance) - half_log_determinant;

    // The derivative is ½ tr((wwᵀ/variance − C⁻¹) ∂C), summed here over the lower triangle.
    let mut gradient = vec![0.0; logs.len()];
    let mut inverse = factor.inverse();
    let weights = weights.as_slice();
    let columns =
        inverse.as_mut_slice().chunks_exact_mut(n).zip(distances.as_slice().chunks_exact(n));
    for (j, (column, distances)) in columns.enumerate() {
        let own = weights[j] / variance;
        gradient[logs.len() - 1] += 0.5 * (own * weights[j] - column[j]) * kernel.noise;
        let pulls = &mut column[j..];
        for ((pull, weight), &distance) in pulls.iter_mut().zip(&weights[j..]).zip(&distances[j..])
        {
            *pull = (own * weight - *pull) * decay(distance);
        }
        for (a, (axis, along)) in points.by_axis().enumerate() {
            let terms =
                pulls.iter().zip(&along[j..]).map(|(pull, &x)| pull * axis.gap(along[j], x));
            gradient[a] += kernel.relevance[a] * terms.sum::<f64>();
        }
    }

    for ((slope, log), prior) in gradient.iter_mut().zip(logs).zip(priors) {
        let z = (log - prior.mean) / prior.sdev;
        density -= 0.5 * z * z;
        *slope -= z / prior.sdev;
    }
    Some((density, gradient))
}

/// Climbs the posterior by Rprop, which needs no line search and so has a fixed bound on its cost.
pub(super) fn most_probable_kernel(points: &Coordinates, values: &DVector<f64>) -> Matern {
    let priors = priors(points.axes.len());
    let mut logs: Vec<f64> = priors.iter().map(|prior| prior.mean).collect();
    if values.iter().all(|&value| value == values[0]) {
        return kernel(&logs);
    }
    // From too little noise, the climb would explain noisy values by tiny length scales.
    let noise = logs.len() - 1;
    let starts = NOISE_STARTS.into_iter().filter_map(|start| {
        logs[noise] = start;
        posterior(&logs, &priors, points, values).map(|(density, _)| (density, start))
    });
    logs[noise] = starts.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, start)| start);

    let mut steps: Vec<f64> = priors.iter().map(|prior| prior.sdev / 3.0).collect();
    let mut last_slopes = vec![0.0; logs.len()];
    let mut best = (f64::NEG_INFINITY, logs.clone());
    for _ in 0..MAX_STEPS {
        let Some((density, gradient)) = posterior(&logs, &priors, points, values) else { break };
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
    kernel(&best.1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::surrogate::gaussian_process::kernel::KernelAxis;
    use crate::surrogate::training::Training;
    use crate::{Space, Stream};

    #[test]
    fn the_gradient_is_the_slope_of_the_density() {
        let space = Space::builder().real("x", 0.0..=1.0).int("n", 0..=9).cat("c", ["u", "v", "w"]);
        let space = space.build().unwrap();
        let mut rng = Stream::new(1);
        let known: Vec<_> = (0..12).map(|_| space.sample(&mut rng).unwrap()).collect();
        let values: Vec<f64> =
            known.iter().map(|r| (5.0 * r.real("x")).sin() + r.int("n") as f64).collect();
        let training = Training::new(&space, &known, &values, 12).unwrap();
        let rows: Vec<&[f64]> = training.rows.iter().map(Vec::as_slice).collect();
        let points = Coordinates::new(&KernelAxis::all(&training), &rows);
        let values = DVector::from_vec(training.values);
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
