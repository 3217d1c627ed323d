//! What an evaluation is worth.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use mies_core::{__private::math, Prediction, Result, bail};

/// How much an evaluation is worth, by a surrogate's mean μ and standard error σ.
///
/// A surrogate learns values of which the higher is the better, so each function serves either
/// direction of the objective.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Acquisition {
    /// The expected gain over the best known value b: (μ − b) Φ(z) + σ φ(z), with z = (μ − b) / σ.
    #[default]
    ExpectedImprovement,
    /// μ + λσ for this λ ≥ 0; 2 is usual. A larger one explores more.
    ConfidenceBound(f64),
    /// μ, which only exploits.
    Mean,
    /// σ, which only explores: for learning the objective everywhere.
    StandardError,
}

impl Acquisition {
    /// Its value where the highest known value is `best`. Higher is better.
    ///
    /// ```
    /// # use mies::prelude::*;
    /// assert_eq!(Acquisition::ConfidenceBound(2.0).value(Prediction::new(1.0, 0.5), 0.0), 2.0);
    /// ```
    pub fn value(self, prediction: Prediction, best: f64) -> f64 {
        let (mean, se) = (finite(prediction.mean()), finite(prediction.se()));
        finite(match self {
            Self::ExpectedImprovement => expected_gain(finite(mean - best), se),
            Self::ConfidenceBound(lambda) => mean + lambda * se,
            Self::Mean => mean,
            Self::StandardError => se,
        })
    }

    /// The value; but where no improvement is expected at all, a negative number that still rises
    /// towards one.
    pub(crate) fn guide(self, prediction: Prediction, best: f64) -> f64 {
        let value = self.value(prediction, best);
        if self == Self::ExpectedImprovement && value == 0.0 {
            finite(prediction.mean() - best).min(0.0)
        } else {
            value
        }
    }

    pub(crate) fn check(self) -> Result<()> {
        if let Self::ConfidenceBound(lambda) = self
            && !(0.0..f64::INFINITY).contains(&lambda)
        {
            bail!(
                Parameter,
                "`ConfidenceBound` has λ = {lambda}; it must be finite and at least 0"
            );
        }
        Ok(())
    }
}

fn finite(value: f64) -> f64 {
    value.clamp(f64::MIN, f64::MAX)
}

pub(crate) fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z * FRAC_1_SQRT_2)
}

fn expected_gain(gain: f64, se: f64) -> f64 {
    if se == 0.0 {
        return gain.max(0.0);
    }
    let z = gain / se;
    let probability = normal_cdf(z);
    let density = math::exp(-0.5 * z * z) / TAU.sqrt();
    (gain * probability + se * density).max(0.0)
}
