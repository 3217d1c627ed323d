//! Gaussian process regression.

use mies_core::bail;
use mies_model::{Coordinates, KernelAxis, Matern, Process, most_probable_kernel};

use super::training::{Training, Unit, ignorance, thin};
use super::{Prediction, Surrogate};
use crate::{Result, Space};

/// The kernel is fitted to this many points at most: each step of that search costs their cube.
const KERNEL_POINTS: usize = 96;

const USUAL_POINTS: usize = 200;

/// A Gaussian process with a Matérn 5/2 kernel: the better model for a smooth objective.
///
/// Each component has its own length scale. These and the noise are fitted by maximum posterior
/// density, so irrelevant components, repeats and noisy values need no setting. Two levels are equally
/// far apart whichever they are, and an inactive component is equal only to itself inactive.
///
/// A fit costs O(m³ + m²d) for m ≤ [`max_points`](Self::max_points) points of d components, and a
/// prediction O(m² + md). The standard error is that of the objective without its noise. Before the
/// first fit it is infinite.
///
/// ```
/// use mies::prelude::*;
/// use mies::surrogate::GaussianProcess;
///
/// let space = Space::reals(&[0.0], &[3.0])?;
/// let known: Vec<Vec<f64>> = (0..7).map(|i| vec![0.5 * f64::from(i)]).collect();
/// let values: Vec<f64> = known.iter().map(|x| x[0].sin()).collect();
///
/// let mut model = GaussianProcess::new();
/// model.fit(&space, &known, &values)?;
/// assert!((model.predict(&space, &vec![1.2]).mean() - 1.2_f64.sin()).abs() < 0.01);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct GaussianProcess {
    max_points: usize,
    fixed: Option<GivenKernel>,
    posterior: Option<Posterior>,
}

#[derive(Clone, Debug)]
struct GivenKernel {
    length_scales: Vec<f64>,
    noise: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Posterior {
    process: Process,
    unit: Unit,
}

impl GaussianProcess {
    /// A process that fits its kernel, and learns from at most 200 points.
    pub fn new() -> Self {
        Self { max_points: USUAL_POINTS, fixed: None, posterior: None }
    }

    /// Learns from at most this many points: half of them the best, the others spread evenly over
    /// the remaining ranks.
    #[must_use]
    pub fn max_points(self, max_points: usize) -> Self {
        Self { max_points, ..self }
    }

    /// Takes the kernel as given. The process then has the values' own mean and variance.
    ///
    /// There is one length scale for each of [`Space::features`], in its units: a share of the range
    /// for a bounded number, while different levels are 1 apart. `noise` is a share of the variance.
    #[must_use]
    pub fn fixed_kernel(mut self, length_scales: impl Into<Vec<f64>>, noise: f64) -> Self {
        self.fixed = Some(GivenKernel { length_scales: length_scales.into(), noise });
        self
    }
}

impl Default for GaussianProcess {
    fn default() -> Self {
        Self::new()
    }
}

impl GivenKernel {
    fn kernel(&self, axes: &[KernelAxis], n_features: usize) -> Result<Matern> {
        let Self { length_scales, noise } = self;
        if length_scales.len() != n_features {
            let given = length_scales.len();
            bail!(
                Parameter,
                "`fixed_kernel` has {given} length scales, but the space has {n_features} features"
            );
        }
        if let Some(length) = length_scales.iter().find(|length| length.is_nan() || **length <= 0.0)
        {
            bail!(Parameter, "`fixed_kernel` has the length scale {length}; each must be above 0");
        }
        if !(0.0..f64::INFINITY).contains(noise) {
            bail!(
                Parameter,
                "`fixed_kernel` has the noise {noise}; it must be finite and at least 0"
            );
        }
        let lengths = axes.iter().map(|axis| axis.length(length_scales[axis.feature]));
        Ok(Matern {
            relevance: lengths.map(|length| 1.0 / (length * length)).collect(),
            noise: *noise,
        })
    }
}

impl<G> Surrogate<G> for GaussianProcess {
    fn fit(&mut self, space: &Space<G>, known: &[G], values: &[f64]) -> Result<()> {
        let training = Training::new(space, known, values, self.max_points)?;
        self.posterior = Some(Posterior::new(&training, self.fixed.as_ref())?);
        Ok(())
    }

    fn predict(&self, space: &Space<G>, individual: &G) -> Prediction {
        let predict = |posterior: &Posterior| posterior.predict(&space.features(individual));
        self.posterior.as_ref().map_or_else(ignorance, predict)
    }
}

impl Posterior {
    fn new(training: &Training, fixed: Option<&GivenKernel>) -> Result<Self> {
        let axes = KernelAxis::all(&training.discrete, &training.rows);
        let sample = |max: usize| {
            let kept =
                thin(training.rows.len(), max).map(|i| (&training.rows[i][..], training.values[i]));
            let (rows, values): (Vec<&[f64]>, Vec<f64>) = kept.unzip();
            (Coordinates::new(&axes, &rows), values)
        };
        let kernel = match fixed {
            Some(fixed) => fixed.kernel(&axes, training.discrete.len())?,
            None => {
                let (points, values) = sample(KERNEL_POINTS);
                most_probable_kernel(&points, &values, &[1.0])
            }
        };

        let (points, values) = sample(usize::MAX);
        let Some(process) = Process::new(points, &values, kernel, fixed.is_some()) else {
            bail!(Input, "the Gaussian process cannot factor the correlations of these points");
        };
        Ok(Self { process, unit: training.unit })
    }

    pub fn predict(&self, features: &[f64]) -> Prediction {
        let (mean, variance) = self.process.predict(features);
        self.unit.prediction(mean, variance)
    }
}

/// For a search that has its own coordinates.
#[cfg(feature = "optimizer")]
impl Posterior {
    /// `point` gives the coordinates that belong to the value at a place, with NaN for an absent one.
    pub fn of_points(
        discrete: &[bool],
        point: &dyn Fn(usize) -> Vec<f64>,
        values: &[f64],
    ) -> Result<Self> {
        let features = |at: usize| Ok(point(at));
        Self::new(&Training::of_features(discrete.to_vec(), &features, values, USUAL_POINTS)?, None)
    }

    /// Becomes as sure of its prediction at a point as if that had been the result. To bound the
    /// cost, it passes over those beyond a few hundred.
    pub fn believe(&mut self, point: &[f64]) {
        if self.process.n_points() < 2 * USUAL_POINTS {
            self.process.believe(point);
        }
    }
}
