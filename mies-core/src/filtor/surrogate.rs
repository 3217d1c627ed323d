//! What a filtor asks of a model of the objective.

use crate::{Result, Space};

/// A cheap model of an expensive objective: fit it to evaluated individuals, then ask it about others.
///
/// A fit must depend on its arguments and the model's settings alone, not on earlier fits or the
/// clock. A run that uses the model then resumes exactly from a checkpoint, which holds no model.
///
/// A model may read the individuals as they are, or as numbers through [`Space::features`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no surrogate for this genome",
    note = "the feature `surrogate` has models, and your own needs `impl Surrogate`"
)]
pub trait Surrogate<G> {
    /// Learns that `known[i]` has `values[i]`, and forgets whatever was learnt before.
    ///
    /// Filtors, batch proposers and metrics pass at least one individual, and finite values of which
    /// the higher is the better. They give a failed evaluation the worst value of the others.
    fn fit(&mut self, space: &Space<G>, known: &[G], values: &[f64]) -> Result<()>;

    /// What the last fit expects of `individual`.
    fn predict(&self, space: &Space<G>, individual: &G) -> Prediction;
}

/// What a [`Surrogate`] expects of one individual.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prediction {
    mean: f64,
    se: f64,
}

impl Prediction {
    /// An expected value and its standard error. A model that cannot tell its error gives 0.
    pub fn new(mean: f64, se: f64) -> Self {
        Self { mean, se }
    }

    /// The expected value.
    pub fn mean(self) -> f64 {
        self.mean
    }

    /// The standard error of [`mean`](Self::mean).
    pub fn se(self) -> f64 {
        self.se
    }

    /// Refuses what no model should predict.
    #[doc(hidden)]
    pub fn checked(self) -> Result<Self> {
        let Self { mean, se } = self;
        if mean.is_nan() || se.is_nan() || se < 0.0 {
            crate::bail!(
                Input,
                "the surrogate predicted a mean of {mean} with a standard error of {se}; \
                 neither may be NaN, and the standard error must be at least 0"
            );
        }
        Ok(self)
    }
}

/// Moves failures (NaN and −∞) to the worst finite value and +∞ to the best.
/// Says whether there was a finite value; if not, nothing changes.
pub fn make_finite(values: &mut [f64]) -> bool {
    let finite = || values.iter().copied().filter(|value| value.is_finite());
    let Some((worst, best)) = finite().reduce(f64::min).zip(finite().reduce(f64::max)) else {
        return false;
    };
    for value in values {
        *value = if value.is_nan() { worst } else { value.clamp(worst, best) };
    }
    true
}
