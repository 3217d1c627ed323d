//! How alike two points are, part by part.

use mies_core::math::exp;

use crate::Metric;
use crate::matrix::{Matrix, padded};

/// The parts of the kernel. `SQUARES` has those of the single numbers, which few points determine.
pub const LINEAR: usize = 0;
pub const SQUARES: usize = 1;
pub const QUADRATIC: usize = 2;
pub const ROUGH: usize = 3;
pub const LEVELS: usize = 4;
pub const N_PARTS: usize = 5;

/// Two kinds of noise follow them: the same for all points, and growing with a point's value.
pub const N_WEIGHTS: usize = N_PARTS + 2;

/// What a fit learns of the function's kind, and hands on to the next.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    /// The variance of each part.
    pub weights: [f64; N_WEIGHTS],
    /// One over the squared length scale of the rough part.
    pub sharpness: f64,
}

impl Default for Kernel {
    fn default() -> Self {
        Self { weights: [1.0, 1.0, 0.3, 1.0, 1.0, 1e-3, 1e-3], sharpness: 2.0 }
    }
}

/// A point in the units of the known ones.
pub struct Features {
    /// Its numbers in the metric.
    pub whitened: Vec<f64>,
    /// The square of each number's distance from the centre.
    pub squares: Vec<f64>,
    pub levels: Vec<f64>,
    /// The squared length of `whitened`.
    pub norm: f64,
}

/// The known points, one to a column.
pub struct Basis {
    pub metric: Metric,
    /// One over the typical distance from the centre: of each number, and in the metric.
    pub scales: Vec<f64>,
    pub scale: f64,
    pub whitened: Matrix,
    pub squares: Matrix,
    levels: Matrix,
    norms: Vec<f64>,
    /// The squared distance that another level makes, halved.
    level_weight: f64,
    pub len: usize,
}

/// Each part's value between one point and the known ones.
pub struct Likeness {
    pub parts: [Vec<f64>; N_PARTS],
    /// The squared distances, in length scales.
    pub distances: Vec<f64>,
    /// −2 times the derivative of the rough part by that.
    pub decays: Vec<f64>,
}

impl Likeness {
    pub fn new(len: usize) -> Self {
        let zeros = || vec![0.0; padded(len)];
        Self { parts: std::array::from_fn(|_| zeros()), distances: zeros(), decays: zeros() }
    }
}

impl Basis {
    pub fn new(metric: &Metric, points: &[&[f64]]) -> Self {
        let (n, len) = (metric.centre.len(), points.len());
        let n_levels = points[0].len() - n;
        let inverse_root = |total: f64| if total > 0.0 { (len as f64 / total).sqrt() } else { 0.0 };
        let scale_of = |(i, centre): (usize, &f64)| {
            let total: f64 = points.iter().map(|x| (x[i] - centre) * (x[i] - centre)).sum();
            inverse_root(total * (n as f64).sqrt())
        };
        let mut basis = Self {
            scales: metric.centre.iter().enumerate().map(scale_of).collect(),
            scale: inverse_root(points.iter().map(|x| metric.distance(x)).sum()),
            metric: metric.clone(),
            whitened: Matrix::zeros(n, len),
            squares: Matrix::zeros(n, len),
            levels: Matrix::zeros(n_levels, len),
            norms: vec![0.0; padded(len)],
            level_weight: 1.0 / (n + n_levels) as f64,
            len,
        };
        for (k, point) in points.iter().enumerate() {
            let Features { whitened, squares, levels, norm } = basis.features(point);
            basis.norms[k] = norm;
            for i in 0..n {
                (basis.whitened[i][k], basis.squares[i][k]) = (whitened[i], squares[i]);
            }
            levels.iter().enumerate().for_each(|(i, &level)| basis.levels[i][k] = level);
        }
        basis
    }

    pub fn features(&self, point: &[f64]) -> Features {
        let centre = &self.metric.centre;
        let mut way: Vec<f64> = point.iter().zip(centre).map(|(x, centre)| x - centre).collect();
        let whitened: Vec<f64> = self.metric.whiten(&way).map(|z| z * self.scale).collect();
        way.iter_mut().zip(&self.scales).for_each(|(x, scale)| *x = (*x * scale) * (*x * scale));
        let (levels, norm) = (point[centre.len()..].to_vec(), whitened.iter().map(|z| z * z).sum());
        Features { whitened, squares: way, levels, norm }
    }

    /// Compares a point with the first `len` known ones.
    #[inline(always)]
    pub fn compare(&self, point: &Features, sharpness: f64, len: usize, out: &mut Likeness) {
        let len = padded(len);
        let [linear, squares, quadratic, rough, levels] = &mut out.parts;
        self.whitened.combine(0, &point.whitened, 0..len, linear);
        self.squares.combine(0, &point.squares, 0..len, squares);
        let levels = &mut levels[..len];
        levels.fill(0.0);
        for (i, &own) in point.levels.iter().enumerate() {
            for (shared, &other) in levels.iter_mut().zip(&self.levels[i]) {
                *shared += if own == other { self.level_weight } else { 0.0 };
            }
        }
        let (linear, quadratic, rough) = (&linear[..len], &mut quadratic[..len], &mut rough[..len]);
        let (distances, decays) = (&mut out.distances[..len], &mut out.decays[..len]);
        let norms = &self.norms[..len];
        let norm = point.norm + 2.0 * self.level_weight * point.levels.len() as f64;
        for k in 0..len {
            let product = linear[k] + levels[k];
            quadratic[k] = product * product;
            distances[k] = sharpness * (norm + norms[k] - 2.0 * product).abs();
            // Matérn 5/2.
            let r = (5.0 * distances[k]).sqrt();
            let fall = exp(-r);
            rough[k] = (1.0 + r + 5.0 / 3.0 * distances[k]) * fall;
            decays[k] = 5.0 / 3.0 * (1.0 + r) * fall;
        }
    }
}
