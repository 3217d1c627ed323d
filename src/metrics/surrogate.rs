//! The metrics of a surrogate.

use std::cell::{OnceCell, RefCell};

use mies_core::{__private::make_finite, bail};

use super::{MetricsTracker, Snapshot};
use crate::surrogate::{Knowledge, Prediction, Surrogate};
use crate::{Found, Result};

/// A surrogate that is fitted when the first metric of a batch asks for it.
pub(super) struct LazySurrogate<G> {
    surrogate: RefCell<Box<dyn Surrogate<G> + Send>>,
    fitted: OnceCell<Result<()>>,
}

impl<G> LazySurrogate<G> {
    pub fn forget(&mut self) {
        self.fitted.take();
    }

    fn fit(&self, found: &Found<G>) -> Result<()>
    where
        G: Clone,
    {
        let known = Knowledge::new(&found.archive);
        let mut values = known.objective(0);
        if !make_finite(&mut values) {
            bail!(Input, "no evaluation has a finite value for the surrogate to learn from");
        }
        self.surrogate.borrow_mut().fit(
            found.space(),
            &found.store.part(&known.places).individuals,
            &values,
        )
    }
}

impl<G, X> MetricsTracker<G, X> {
    /// Gives the metrics a surrogate, which is fitted to the first objective as the run stood at each
    /// batch. With the settings of a filtor's or proposer's, it is the model that these fit next.
    pub fn set_surrogate(&mut self, surrogate: impl Surrogate<G> + Send + 'static) -> &mut Self {
        self.model = Some(LazySurrogate {
            surrogate: RefCell::new(Box::new(surrogate)),
            fitted: OnceCell::new(),
        });
        self
    }
}

impl<G: Clone, X> Snapshot<'_, G, X> {
    /// What the tracker's [surrogate](MetricsTracker::set_surrogate) expects of the first objective,
    /// in your own sign.
    ///
    /// # Errors
    /// There is no surrogate, or nothing to learn from; it fails, or predicts NaN; the individual is
    /// outside the space.
    pub fn predict(&self, individual: &G) -> Result<Prediction> {
        let Some(model) = self.model else {
            bail!(Setup, "the tracker has no surrogate; give it one with `set_surrogate`");
        };
        let space = self.found.space();
        space.check(individual)?;
        model.fitted.get_or_init(|| model.fit(self.found)).clone()?;
        let fitness = model.surrogate.borrow().predict(space, individual).checked()?;
        Ok(Prediction::new(self.found.directions()[0].maximised(fitness.mean()), fitness.se()))
    }

    fn errors(&self, test_set: &[(G, f64)]) -> Result<Vec<f64>> {
        require_points(test_set)?;
        test_set.iter().map(|(point, truth)| Ok(self.predict(point)?.mean() - truth)).collect()
    }

    fn variances(&self, points: &[G]) -> Result<Vec<f64>> {
        require_points(points)?;
        points.iter().map(|point| self.predict(point).map(|at| at.se() * at.se())).collect()
    }
}

fn require_points<T>(points: &[T]) -> Result<()> {
    if points.is_empty() {
        bail!(Input, "a metric of the surrogate needs at least one point");
    }
    Ok(())
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let len = values.len() as f64;
    values.sum::<f64>() / len
}

fn mean_square(values: impl IntoIterator<Item = f64, IntoIter: ExactSizeIterator>) -> f64 {
    mean(values.into_iter().map(|value| value * value))
}

/// The root mean squared error of the [surrogate](MetricsTracker::set_surrogate), on individuals
/// with their true values.
pub fn rmse<G: Clone + Send, X>(
    test_set: Vec<(G, f64)>,
) -> impl Fn(&Snapshot<'_, G, X>) -> Result<f64> + Send {
    move |now| Ok(mean_square(now.errors(&test_set)?).sqrt())
}

/// Like [`rmse`], the mean absolute error.
pub fn mae<G: Clone + Send, X>(
    test_set: Vec<(G, f64)>,
) -> impl Fn(&Snapshot<'_, G, X>) -> Result<f64> + Send {
    move |now| Ok(mean(now.errors(&test_set)?.into_iter().map(f64::abs)))
}

/// Like [`rmse`], 1 − mean squared error / variance of the true values. Where those are all equal,
/// it is 1 for no error, and else −∞.
pub fn r2<G: Clone + Send, X>(
    test_set: Vec<(G, f64)>,
) -> impl Fn(&Snapshot<'_, G, X>) -> Result<f64> + Send {
    move |now| {
        let error = mean_square(now.errors(&test_set)?);
        // Measured from one of them, equal values have a variance of exactly 0.
        let truths = test_set.iter().map(|(_, truth)| truth - test_set[0].1);
        let centre = mean(truths.clone());
        let variance = mean_square(truths.map(|truth| truth - centre));
        Ok(if error == 0.0 { 1.0 } else { 1.0 - error / variance })
    }
}

/// The mean squared standard error of the [surrogate](MetricsTracker::set_surrogate) at `points`.
pub fn mean_variance<G: Clone + Send, X>(
    points: Vec<G>,
) -> impl Fn(&Snapshot<'_, G, X>) -> Result<f64> + Send {
    move |now| Ok(mean(now.variances(&points)?.into_iter()))
}

/// Like [`mean_variance`], the largest.
pub fn max_variance<G: Clone + Send, X>(
    points: Vec<G>,
) -> impl Fn(&Snapshot<'_, G, X>) -> Result<f64> + Send {
    move |now| Ok(now.variances(&points)?.into_iter().fold(0.0, f64::max))
}

/// [`mean_variance`] at points that cover the space evenly, times its volume: the product of the
/// numbers' ranges (of their logarithms on a log scale) and the other components' numbers of levels.
pub fn integrated_variance<G: Clone + Send, X>(
    points: Vec<G>,
) -> impl Fn(&Snapshot<'_, G, X>) -> Result<f64> + Send {
    let mean_variance = mean_variance(points);
    move |now| match now.found.space().volume() {
        f64::INFINITY => bail!(Space, "`integrated_variance` needs a space of finite volume"),
        volume => Ok(mean_variance(now)? * volume),
    }
}
