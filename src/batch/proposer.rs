//! How the user sets up batch proposal.

use std::{any::type_name, fmt, marker::PhantomData, mem::take};

use mies_core::__private::Run;
use mies_core::{RandomSource, Result, Stream, Surrogate};

use super::model::{Typed, by_scalor};
use super::parts::{Parts, Searcher};
use super::settings::Settings;
use super::{Acquisition, BatchStrategy, Greedy};
use crate::archive::AnyFound;
use crate::{Found, Observer, Optimizer, Stop, Strategy};

/// Proposes the next points to evaluate: [alone](Self::propose), or for
/// [an optimiser](Optimizer::batches).
///
/// It maximises an [`Acquisition`] function, keeps the best `n_candidates` × `pool_factor` distinct
/// points, and lets a [`BatchStrategy`] choose `n_candidates` of them. Each constraint has a copy of
/// the surrogate, and points that these expect to be feasible come first.
///
/// ```
/// # #[cfg(feature = "surrogate")] {
/// use mies::{prelude::*, surrogate::GaussianProcess};
///
/// let space = Space::reals(&[0.0], &[4.0])?;
/// let runs = [0.0, 1.0, 2.0, 3.0, 4.0].map(|x: f64| (vec![x], (x - 2.5).powi(2)));
/// let archive = Found::from_runs(&space, [Min], runs)?;
///
/// let mut proposer = BatchProposer::new(GaussianProcess::new()).n_candidates(2);
/// let batch = proposer.propose(&archive, &mut Stream::new(1))?;
/// assert!(batch.len() == 2 && (2.0..3.0).contains(&batch[0][0]));
/// # }
/// # Ok::<(), mies::Error>(())
/// ```
#[must_use]
pub struct BatchProposer<'a, G, S> {
    pub(super) settings: Settings<'a>,
    pub(super) parts: Parts<'a, G, S>,
}

impl<'a, G: Clone + Send + 'static, S: Surrogate<G> + Clone> BatchProposer<'a, G, S> {
    /// Proposes one point at a time, by the expected improvement under `surrogate`.
    pub fn new(surrogate: S) -> Self {
        let searcher = Searcher {
            configure: Box::new(|search| search.strategy(Strategy::Differential).mu(100)),
            observers: Vec::new(),
        };
        let parts = Parts {
            surrogate: Typed(surrogate, PhantomData),
            strategy: Box::new(Greedy),
            searcher,
        };
        Self { settings: Settings::new(), parts }
    }

    /// What to maximise; the expected improvement by default.
    pub fn acquisition(mut self, acquisition: Acquisition) -> Self {
        self.settings.acquisition = acquisition;
        self
    }

    /// Changes the acquisition function for the batches to come.
    pub fn set_acquisition(&mut self, acquisition: Acquisition) {
        self.settings.acquisition = acquisition;
    }

    /// Lets the surrogate learn this scalor's values of the known individuals.
    ///
    /// By default it learns the objective. Several are scaled by the front and joined by a Chebyshev
    /// scalarization with random weights, so that each batch aims at another part of the front.
    pub fn scalor<Op: Run<G> + Clone + Send + 'a>(mut self, scalor: Op) -> Self {
        self.settings.scalor_family = Some(scalor.node().family());
        self.settings.scalarize = by_scalor::<G, Op>(scalor);
        self
    }

    /// The size of a batch; 1 by default.
    pub fn n_candidates(mut self, n_candidates: usize) -> Self {
        self.settings.n_candidates = n_candidates;
        self
    }

    /// How many points the strategy sees for each that it chooses; 10 by default. The best few
    /// lie close together, so for a batch that spreads, make the pool about half of the search.
    pub fn pool_factor(mut self, pool_factor: usize) -> Self {
        self.settings.pool_factor = pool_factor;
        self
    }

    /// How to choose the batch; [`Greedy`] by default.
    pub fn strategy<B: BatchStrategy<G> + Send + 'a>(mut self, strategy: B) -> Self {
        self.parts.strategy = Box::new(strategy);
        self.settings.strategy_name = type_name::<B>();
        self
    }

    /// Sets up the optimiser that maximises the acquisition function. It comes with the space, a
    /// seed, the stop rule, the warm start and the observers.
    ///
    /// The default is `|search| search.strategy(Strategy::Differential).mu(100)`, whose best points
    /// stay apart for long enough to leave a strategy some choice.
    pub fn optimizer(
        mut self,
        configure: impl Fn(Optimizer<'_, G>) -> Optimizer<'_, G> + Send + 'a,
    ) -> Self {
        self.parts.searcher.configure = Box::new(configure);
        self
    }

    /// When each search ends; after 2,000 predictions by default. With a rule on time, the same
    /// seed need not give the same run.
    pub fn stop(mut self, stop: Stop) -> Self {
        self.settings.stop = stop;
        self
    }

    /// Whether each search starts from the archive's best. By default it does only in a space that
    /// cannot be sampled.
    pub fn warmstart(mut self, warmstart: bool) -> Self {
        self.settings.warmstart = warmstart;
        self
    }

    /// How many of the archive's best a warm start takes; 1 by default.
    pub fn warmstart_size(mut self, warmstart_size: usize) -> Self {
        self.settings.warmstart_size = warmstart_size;
        self
    }

    /// Whether to leave out points that are evaluated or under way; on by default. An optimiser
    /// repeats a point only if it is [`noisy`](Optimizer::noisy) too.
    pub fn skip_already_evaluated(mut self, skips_evaluated: bool) -> Self {
        self.settings.skips_evaluated = skips_evaluated;
        self
    }

    /// Whether an error or panic of the surrogate or the search gives a batch of random points and a
    /// [warning](Self::warnings); off by default. A wrong setting, scalor or strategy stays an error.
    pub fn catch_errors(mut self, catch_errors: bool) -> Self {
        self.settings.catch_errors = catch_errors;
        self
    }

    /// Adds an observer of each search, whose objective is the acquisition function. To log the
    /// searches, give it `Tracing`.
    pub fn observe(mut self, observer: impl Observer<G> + 'a) -> Self {
        self.parts.searcher.observers.push(Box::new(observer));
        self
    }

    /// The surrogate as it was last fitted, to values of which the higher is the better.
    pub fn surrogate(&self) -> &S {
        &self.parts.surrogate.0
    }

    /// One line for each batch that fell back to random points, with the cause. With the feature
    /// `tracing`, each is also an event.
    pub fn warnings(&self) -> &[String] {
        &self.settings.warnings
    }

    /// Gives `n_candidates` distinct points to evaluate after those in `archive`.
    ///
    /// Random points stand in, with a [warning](Self::warnings), while there is no finite value to
    /// learn from or the search meets too few new points. A space that is used up gives a short batch.
    ///
    /// # Errors
    /// A setting that is not allowed; a strategy that returns other than `n_candidates` distinct
    /// indices; a surrogate or search that fails, unless [errors are caught](Self::catch_errors).
    pub fn propose(&mut self, archive: &Found<G>, rng: &mut impl RandomSource) -> Result<Vec<G>> {
        self.settings.check(&self.parts)?;
        let mut batch = self.settings.propose(
            &mut self.parts,
            archive.results(),
            &mut Stream::new(rng.bits()),
        )?;
        Ok(take(&mut batch.typed_mut().individuals))
    }
}

impl<G, S> fmt::Debug for BatchProposer<'_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BatchProposer")
            .field("acquisition", &self.settings.acquisition)
            .field("n_candidates", &self.settings.n_candidates)
            .field("pool_factor", &self.settings.pool_factor)
            .field("strategy", &self.settings.strategy_name)
            .field("stop", &self.settings.stop)
            .finish_non_exhaustive()
    }
}
