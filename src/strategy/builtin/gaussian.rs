//! A normal distribution over integers and reals that learns its shape from ranked samples.
//!
//! This is CMA-ES (Hansen, arXiv 1604.00772) on a triangular factor `L` of the covariance, which
//! is updated by multiplication and never decomposed. Coordinates are drawn one by one, and each
//! integer is rounded before the next is drawn, so that later coordinates make up for the rounding.

use mies_core::Result;
use mies_core::math::{exp, ln};
use mies_model::Metric;

use super::axis::{SearchAxis, Spacing};
use super::state::State;

/// Beyond this many coordinates, learning correlations takes more evaluations than it saves.
pub const MOST_CORRELATED: usize = 100;

/// How much of the way in which others follow a floored integer is left after a generation. What
/// was learnt at a coarser scale would otherwise spoil every change of that integer.
const MEMORY: f64 = 0.8;

#[derive(Clone, Debug)]
pub struct Gaussian {
    mean: Vec<f64>,
    sigma: f64,
    /// Row `i` of `L` up to its diagonal, or only the diagonal if nothing is correlated.
    rows: Vec<Vec<f64>>,
    /// The recent steps of the mean: whitened, for `sigma`, and as they were, for `L`.
    sigma_path: Vec<f64>,
    shape_path: Vec<f64>,
    /// The integers whose deviation is held up, and so says nothing about `sigma`.
    floored: Vec<bool>,
    /// The least deviation of an integer, in steps.
    floor: f64,
}

/// The weight of each rank: those of the better half add up to 1, and the others to -1.
#[derive(Clone, Debug)]
pub struct RankWeights {
    pub by_rank: Vec<f64>,
    /// The number of equally weighted samples that the better half is worth.
    pub effective: f64,
}

impl RankWeights {
    pub fn new(size: usize) -> Self {
        let middle = ln((size as f64 + 1.0) / 2.0);
        let mut by_rank: Vec<f64> = (1..=size).map(|rank| middle - ln(rank as f64)).collect();
        let (better, worse) = by_rank.split_at_mut(size / 2);
        for half in [&mut *better, worse] {
            let total = half.iter().sum::<f64>().abs();
            half.iter_mut().for_each(|weight| *weight /= total);
        }
        let effective = 1.0 / dot(better, better);
        Self { by_rank, effective }
    }
}

impl Gaussian {
    /// Uncorrelated, with deviations of `sigma` times each axis's width.
    pub fn new(axes: &[SearchAxis], mean: Vec<f64>, sigma: f64) -> Self {
        let n = axes.len();
        let row = |(i, axis): (usize, &SearchAxis)| {
            let mut row = vec![0.0; if n <= MOST_CORRELATED { i } else { 0 }];
            row.push(axis.width);
            row
        };
        // At this floor about one sample in three leaves the integers that the search has settled on.
        let integers = axes.iter().filter(|axis| axis.spacing != Spacing::Real).count();
        let mut gaussian = Self {
            mean,
            sigma,
            rows: axes.iter().enumerate().map(row).collect(),
            sigma_path: vec![0.0; n],
            shape_path: vec![0.0; n],
            floored: vec![false; n],
            floor: 0.5 / (1.6 * ln(integers as f64 + 1.0) + 0.4).sqrt(),
        };
        gaussian.keep_integers_moving(axes);
        gaussian
    }

    /// Turns standard normal draws into a sample.
    pub fn sample(&self, axes: &[SearchAxis], normals: &[f64], x: &mut Vec<f64>) {
        let mut z = normals.to_vec();
        for (i, axis) in axes.iter().enumerate() {
            let (pull, own) = self.conditional(i, &z);
            let (centre, deviation) = (self.mean[i] + self.sigma * pull, self.sigma * own);
            let mut value = centre + deviation * z[i];
            if axis.spacing != Spacing::Real {
                value = axis.snapped(value);
                z[i] = (value - centre) / deviation;
            }
            x.push(value);
        }
    }

    /// Learns from samples, the best first.
    pub fn update<'a>(
        &mut self,
        axes: &[SearchAxis],
        ranked: impl Iterator<Item = &'a [f64]>,
        weights: &RankWeights,
    ) {
        let (n, mu) = (axes.len() as f64, weights.effective);
        let path_rate = 2.0 / ((n + 1.3) * (n + 1.3) + mu);
        let rank_rate =
            (2.8 * (mu - 1.75 + 1.0 / mu) / ((n + 2.0) * (n + 2.0) + mu)).min(1.0 - path_rate);
        // The diagonal has only n entries to learn, so it can take far longer strides.
        let scale_rate = (0.35 * mu / (n + 2.0)).min(0.3);

        let mut shape: Vec<Vec<f64>> = self.rows.iter().map(|row| vec![0.0; row.len()]).collect();
        let [mut shift, mut y, mut z] = [(); 3].map(|()| vec![0.0; axes.len()]);
        for (x, &weight) in ranked.zip(&weights.by_rank) {
            for ((y, x), mean) in y.iter_mut().zip(x).zip(&self.mean) {
                *y = (x - mean) / self.sigma;
            }
            self.whiten(&y, &mut z);
            // Rounding, and results that arrive late, give samples far out in the tails.
            let reach = if weight > 0.0 { 2.0 * n } else { n };
            let trust = (reach / dot(&z, &z)).min(1.0);
            add_outer(&mut shape, rank_rate * weight * trust, &z);
            for (row, z) in shape.iter_mut().zip(&z) {
                *diagonal_mut(row) += scale_rate * weight * trust * ((z * z).min(9.0) - 1.0);
            }
            let pace = weight.max(0.0) * (4.0 * trust).sqrt().min(1.0);
            shift.iter_mut().zip(&y).for_each(|(shift, y)| *shift += pace * y);
        }

        for (mean, shift) in self.mean.iter_mut().zip(&shift) {
            *mean += self.sigma * shift;
        }
        self.whiten(&shift, &mut z);
        self.adapt_sigma(&z, mu);
        accumulate(&mut self.shape_path, &shift, (4.0 + mu / n) / (n + 4.0 + 2.0 * mu / n), mu);
        self.whiten(&self.shape_path, &mut z);
        add_outer(&mut shape, path_rate * (4.0 * n / dot(&z, &z)).min(1.0), &z);

        self.reshape(shape);
        self.keep_integers_moving(axes);
    }

    /// Lengthens the steps, unless one is already a good part of its range.
    pub fn widen(&mut self, axes: &[SearchAxis], factor: f64) {
        let is_narrow =
            |(axis, row): (&SearchAxis, &Vec<f64>)| self.sigma * diagonal(row) < 0.3 * axis.width;
        if axes.iter().zip(&self.rows).all(is_narrow) {
            self.sigma *= factor;
        }
    }

    /// Goes back to a point, with shorter steps.
    pub fn retreat(&mut self, axes: &[SearchAxis], point: &[f64], factor: f64) {
        self.mean =
            axes.iter().zip(point).map(|(axis, &x)| axis.unfolded(axis.or_middle(x))).collect();
        self.sigma *= factor;
        self.sigma_path.iter_mut().chain(&mut self.shape_path).for_each(|path| *path = 0.0);
        self.keep_integers_moving(axes);
    }

    /// Narrows the distribution where an objective with this Hessian bends most, and widens it
    /// elsewhere. At a `rate` of 1, that would nearly even out small differences.
    pub fn fit_curvature(&mut self, axes: &[SearchAxis], hessian: &[Vec<f64>], rate: f64) {
        let n = self.rows.len();
        let times_factor = |vector: &[f64]| -> Vec<f64> {
            (0..n).map(|i| (i..n).map(|k| self.rows[k][i] * vector[k]).sum()).collect()
        };
        let half: Vec<Vec<f64>> = hessian.iter().map(|row| times_factor(row)).collect();
        let column = |i: usize| Vec::from_iter(half.iter().map(|row| row[i]));
        let bends: Vec<Vec<f64>> = (0..n).map(|i| times_factor(&column(i))).collect();
        let free = || (0..n).filter(|&i| !self.floored[i]);
        let count = free().count() as f64;
        let squares: f64 = free()
            .flat_map(|i| free().map(move |j| (i, j)))
            .map(|(i, j)| bends[i][j] * bends[i][j])
            .sum();
        let (size, mean) =
            ((squares / count).sqrt(), free().map(|i| bends[i][i]).sum::<f64>() / count);
        if !(size > 0.0 && bends.iter().flatten().all(|bend| (bend / size).is_finite())) {
            return;
        }
        let change = |i: usize, j: usize| {
            let excess = (bends[i][j] - if i == j { mean } else { 0.0 }) / size;
            if self.floored[i] { 0.0 } else { -rate * excess.clamp(-3.0, 3.0) }
        };
        self.reshape((0..n).map(|i| (0..=i).map(|j| change(i, j)).collect()).collect());
        self.keep_integers_moving(axes);
    }

    /// Distances from the mean in deviations, for points that are folded into their bounds.
    pub fn metric(&self, axes: &[SearchAxis]) -> Metric {
        let centre = axes.iter().zip(&self.mean).map(|(axis, &x)| axis.folded(x)).collect();
        Metric::new(centre, self.sigma, &self.rows)
    }

    /// Whether the numbers are still far from overflow and underflow.
    pub fn is_sound(&self) -> bool {
        let moderate = |size: f64| (1e-120..1e120).contains(&size);
        moderate(self.sigma) && self.rows.iter().all(|row| moderate(diagonal(row)))
    }

    pub fn exchange(&mut self, state: &mut State) -> Result<()> {
        state.numbers([&mut self.sigma])?;
        let vectors = [&mut self.mean, &mut self.sigma_path, &mut self.shape_path];
        state.numbers(vectors.into_iter().chain(&mut self.rows).flatten())?;
        self.floored.iter_mut().try_for_each(|floored| state.flag(floored))
    }

    /// How far the earlier coordinates' draws move coordinate `i`, and the deviation left to it.
    fn conditional(&self, i: usize, z: &[f64]) -> (f64, f64) {
        let row = &self.rows[i];
        (dot(&row[..row.len() - 1], z), diagonal(row))
    }

    /// Solves `L z = y`.
    fn whiten(&self, y: &[f64], z: &mut [f64]) {
        for (i, y) in y.iter().enumerate() {
            let (pull, own) = self.conditional(i, z);
            z[i] = (y - pull) / own;
        }
    }

    /// Lengthens the steps if the last ones pointed the same way, and shortens them if they cancelled.
    fn adapt_sigma(&mut self, step: &[f64], mu: f64) {
        let n = step.len() as f64;
        let rate = (mu + 2.0) / (n + mu + 5.0);
        let damping = 1.0 + rate + 2.0 * (((mu - 1.0) / (n + 1.0)).sqrt() - 1.0).max(0.0);
        accumulate(&mut self.sigma_path, step, rate, mu);
        let free = self.sigma_path.iter().zip(&self.floored).filter(|(_, floored)| !**floored);
        let (k, squares) = free.fold((0.0, 0.0), |(k, sum), (p, _)| (k + 1.0, sum + p * p));
        if k > 0.0 {
            let expected = f64::sqrt(k) * (1.0 - 1.0 / (4.0 * k) + 1.0 / (21.0 * k * k));
            self.sigma *= exp((rate / damping * (f64::sqrt(squares) / expected - 1.0)).min(0.5));
        }
    }

    /// Multiplies `L` by the triangular root of `I + change`, to first order.
    fn reshape(&mut self, mut change: Vec<Vec<f64>>) {
        for row in &mut change {
            *diagonal_mut(row) = exp(diagonal(row) / 2.0);
        }
        for (i, row) in self.rows.iter_mut().enumerate() {
            let first = i + 1 - row.len();
            for k in 0..row.len() {
                let factor = std::mem::take(&mut row[k]);
                for (entry, change) in row.iter_mut().zip(&change[first + k]) {
                    *entry += factor * change;
                }
            }
        }
    }

    /// Scales up the column of each integer that has become too narrow to change, which keeps how
    /// the later coordinates follow it.
    fn keep_integers_moving(&mut self, axes: &[SearchAxis]) {
        for (i, axis) in axes.iter().enumerate() {
            let lift =
                self.floor * axis.step(self.mean[i]) / (self.sigma * diagonal(&self.rows[i]));
            self.floored[i] = lift > 1.0;
            if lift > 1.0 {
                *diagonal_mut(&mut self.rows[i]) *= lift;
                let later = self.rows[i + 1..].iter_mut().take_while(|row| row.len() > 1);
                later.for_each(|row| row[i] *= lift * MEMORY);
            }
        }
    }
}

fn diagonal(row: &[f64]) -> f64 {
    row[row.len() - 1]
}

fn diagonal_mut(row: &mut [f64]) -> &mut f64 {
    &mut row[row.len() - 1]
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Adds `weight (z zᵀ - I)` to a triangular or diagonal matrix.
fn add_outer(rows: &mut [Vec<f64>], weight: f64, z: &[f64]) {
    for (i, row) in rows.iter_mut().enumerate() {
        let (factor, len) = (weight * z[i], row.len());
        for (entry, z) in row.iter_mut().zip(&z[i + 1 - len..]) {
            *entry += factor * z;
        }
        *diagonal_mut(row) -= weight;
    }
}

/// Fades a path and adds a step, such that random steps keep its variance at 1.
fn accumulate(path: &mut [f64], step: &[f64], rate: f64, mu: f64) {
    let gain = (rate * (2.0 - rate) * mu).sqrt();
    for (path, step) in path.iter_mut().zip(step) {
        *path = (1.0 - rate) * *path + gain * step;
    }
}
