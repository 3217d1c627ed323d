//! The model's least value in a trust region, by damped Newton steps.

use crate::Model;
use crate::kernel::{LEVELS, LINEAR, Likeness, QUADRATIC, ROUGH, SQUARES};
use crate::matrix::{Cholesky, Matrix, dot};

const N_STEPS: usize = 3;

/// Where a step may end.
pub struct Region<'a> {
    /// The point that it starts from, and whose levels it keeps.
    pub from: &'a [f64],
    /// In the model's metric.
    pub radius: f64,
    /// Those of each number.
    pub bounds: &'a [[f64; 2]],
    /// How many of the numbers, at their start, take only some values.
    pub n_discrete: usize,
    /// The allowed value of such a number that is nearest to a given one.
    pub snap: &'a dyn Fn(usize, f64) -> f64,
}

/// The model's first two derivatives at a point.
struct Slopes {
    gradient: Vec<f64>,
    hessian: Vec<Vec<f64>>,
    /// The damping that keeps a step down a plane within one unit of the metric.
    steepness: f64,
}

impl Model {
    /// A point of the region where the model is low.
    pub fn minimum(&self, region: &Region<'_>) -> Vec<f64> {
        let metric = self.basis.metric.matrix();
        let likeness = &mut Likeness::new(self.basis.len);
        let (mut x, mut last) = (region.from.to_vec(), None);
        for _ in 0..N_STEPS {
            let mut least = self.scaled(&x, likeness);
            let slopes = self.slopes(&x, likeness, &metric);
            let (mut damping, mut best) = (slopes.steepness / region.radius, None);
            // Less damping for as long as that gains, or else more until it does.
            for attempt in 0..10 {
                let next = slopes.step(&x, damping, &metric, region, false).filter(|next| {
                    self.basis.metric.between(next, region.from) <= region.radius * region.radius
                });
                match next.map(|next| (self.scaled(&next, likeness), next)) {
                    Some((value, next)) if value < least => {
                        (least, best) = (value, Some((next, damping)));
                        if attempt > 0 && damping > slopes.steepness / region.radius {
                            break;
                        }
                        damping *= if attempt < 2 { 0.25 } else { 0.03 };
                    }
                    _ if best.is_some() || attempt > 3 => break,
                    _ => damping *= 4.0,
                }
            }
            let Some((next, damping)) = best else { break };
            last = Some((slopes, std::mem::replace(&mut x, next), damping));
        }
        match last.filter(|_| region.n_discrete > 0) {
            Some((slopes, before, damping)) => slopes
                .step(&before, damping, &metric, region, true)
                .unwrap_or_else(|| region.from.to_vec()),
            None => x,
        }
    }

    /// The second derivatives at a point, up to a positive factor.
    pub fn curvature(&self, point: &[f64]) -> Vec<Vec<f64>> {
        let likeness = &mut Likeness::new(self.basis.len);
        self.scaled(point, likeness);
        self.slopes(point, likeness, &self.basis.metric.matrix()).hessian
    }

    /// `likeness` is that of the point, and `metric` the matrix of squared distances.
    fn slopes(&self, x: &[f64], likeness: &Likeness, metric: &[Vec<f64>]) -> Slopes {
        let (basis, weights, sharpness) = (&self.basis, self.kernel.weights, self.kernel.sharpness);
        let (n, len, own) = (metric.len(), basis.len, basis.features(x).whitened);
        // Each known point pulls by its place in the metric, and by its way from here.
        let (mut by_place, mut by_way, mut bends) = (Vec::new(), Vec::new(), Vec::new());
        for (k, coefficient) in self.coefficients.iter().enumerate() {
            let product = likeness.parts[LINEAR][k] + likeness.parts[LEVELS][k];
            by_place.push(coefficient * (weights[LINEAR] + 2.0 * weights[QUADRATIC] * product));
            let pull = coefficient * weights[ROUGH] * sharpness * likeness.decays[k];
            by_way.push(pull);
            bends.push(5.0 * sharpness * pull / (1.0 + (5.0 * likeness.distances[k]).sqrt()));
        }
        let places: Vec<&[f64]> = (0..n).map(|i| &basis.whitened[i][..len]).collect();
        let ways: Vec<Vec<f64>> =
            (0..n).map(|i| places[i].iter().map(|place| place - own[i]).collect()).collect();
        let gradient: Vec<f64> =
            (0..n).map(|i| dot(places[i], &by_place) + dot(&ways[i], &by_way)).collect();
        let mut hessian = vec![vec![0.0; n]; n];
        let times = |a: &[f64], b: &[f64]| Vec::from_iter(a.iter().zip(b).map(|(a, b)| a * b));
        for i in 0..n {
            let (place, way) = (times(places[i], &self.coefficients), times(&ways[i], &bends));
            for j in 0..=i {
                hessian[i][j] =
                    2.0 * weights[QUADRATIC] * dot(&place, places[j]) + dot(&way, &ways[j]);
                hessian[j][i] = hessian[i][j];
            }
        }

        // From the metric's coordinates to the point's own.
        let rows = &basis.metric.rows;
        let back = |vector: &[f64]| -> Vec<f64> {
            (0..n)
                .map(|i| (i..n).map(|k| rows[k][i] * vector[k]).sum::<f64>() * basis.scale)
                .collect()
        };
        let half: Vec<Vec<f64>> = hessian.iter().map(|row| back(row)).collect();
        let column = |i: usize| Vec::from_iter(half.iter().map(|row| row[i]));
        let mut hessian: Vec<Vec<f64>> = (0..n).map(|i| back(&column(i))).collect();
        let mut gradient = back(&gradient);
        let flattening = by_way.iter().sum::<f64>() * basis.scale * basis.scale;
        for i in 0..n {
            hessian[i].iter_mut().zip(&metric[i]).for_each(|(h, m)| *h -= flattening * m);
            let curvature = 2.0
                * weights[SQUARES]
                * basis.scales[i]
                * basis.scales[i]
                * dot(&basis.squares[i][..len], &self.coefficients);
            hessian[i][i] += curvature;
            gradient[i] += curvature * (x[i] - basis.metric.centre[i]);
        }
        let mut whitened = gradient.clone();
        for i in (0..n).rev() {
            whitened[i] /= rows[i][i];
            (0..i).for_each(|j| whitened[j] -= rows[i][j] * whitened[i]);
        }
        Slopes { gradient, hessian, steepness: dot(&whitened, &whitened).sqrt() }
    }
}

impl Slopes {
    /// The end of a damped step. A number that passes a bound or is snapped stays there, and the
    /// others make up for it.
    fn step(
        &self,
        x: &[f64],
        damping: f64,
        metric: &[Vec<f64>],
        region: &Region<'_>,
        snaps: bool,
    ) -> Option<Vec<f64>> {
        let n = metric.len();
        let entry = |i: usize, j: usize| self.hessian[i][j] + damping * metric[i][j];
        let (mut next, mut free, mut held) = (x.to_vec(), Vec::from_iter(0..n), Vec::new());
        while !free.is_empty() {
            let mut matrix = Matrix::zeros(free.len(), free.len());
            let mut way = Vec::with_capacity(free.len());
            for (row, &i) in free.iter().enumerate() {
                (row..free.len()).for_each(|column| matrix[row][column] = entry(i, free[column]));
                let pull: f64 = held.iter().map(|&j| entry(i, j) * (next[j] - x[j])).sum();
                way.push(-self.gradient[i] - pull);
            }
            way = Cholesky::new(matrix, free.len())?.solved(&way);
            let n_held = held.len();
            for (&i, way) in free.iter().zip(way) {
                let [low, high] = region.bounds[i];
                next[i] = Some(x[i] + way).filter(|x| x.is_finite())?.clamp(low, high);
                held.extend((next[i] != x[i] + way).then_some(i));
            }
            if held.len() == n_held {
                if !snaps || free[0] >= region.n_discrete {
                    break;
                }
                next[free[0]] = (region.snap)(free[0], next[free[0]]);
                held.push(free[0]);
            }
            free.retain(|i| !held.contains(i));
        }
        Some(next)
    }
}
