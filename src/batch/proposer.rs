//! The settings of batch proposal, and its use on an archive.

use std::{any::type_name, fmt};

use mies_core::__private::Run;
use mies_core::{Family, RandomSource, Result, Stream, Surrogate, bail};

use super::model::{Scalarize, by_default, by_scalor};
use super::shortlist::{Distinct, Situation, already_evaluated};
use super::{Acquisition, BatchStrategy, Greedy};
use crate::{Found, Observer, Optimizer, Stop, Strategy, stop};

/// The largest batch.
const MAX_CANDIDATES: usize = 1 << 16;

/// How many random points in a row may be repeats before a space counts as used up.
const PATIENCE: usize = 10_000;

type Configure<'a, G> = Box<dyn Fn(Optimizer<'_, G>) -> Optimizer<'_, G> + Send + 'a>;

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
    pub(super) surrogate: S,
    pub(super) acquisition: Acquisition,
    pub(super) scalarize: Scalarize<'a, G>,
    scalor_family: Option<Family>,
    pub(super) n_candidates: usize,
    pub(super) pool_factor: usize,
    pub(super) strategy: Box<dyn BatchStrategy<G> + Send + 'a>,
    pub(super) strategy_name: &'static str,
    pub(super) configure: Configure<'a, G>,
    pub(super) stop: Stop,
    pub(super) observers: Vec<Box<dyn Observer<G> + 'a>>,
    pub(super) warmstart: bool,
    pub(super) warmstart_size: usize,
    pub(super) skips_evaluated: bool,
    pub(super) catch_errors: bool,
    pub(super) warnings: Vec<String>,
}

impl<'a, G: Clone + Send + 'static, S: Surrogate<G> + Clone> BatchProposer<'a, G, S> {
    /// Proposes one point at a time, by the expected improvement under `surrogate`.
    pub fn new(surrogate: S) -> Self {
        Self {
            surrogate,
            acquisition: Acquisition::default(),
            scalarize: Box::new(by_default),
            scalor_family: None,
            n_candidates: 1,
            pool_factor: 10,
            strategy: Box::new(Greedy),
            strategy_name: type_name::<Greedy>(),
            configure: Box::new(|search| search.strategy(Strategy::Differential).mu(100)),
            stop: stop::evals(2_000),
            observers: Vec::new(),
            warmstart: false,
            warmstart_size: 1,
            skips_evaluated: true,
            catch_errors: false,
            warnings: Vec::new(),
        }
    }

    /// What to maximise; the expected improvement by default.
    pub fn acquisition(self, acquisition: Acquisition) -> Self {
        Self { acquisition, ..self }
    }

    /// Changes the acquisition function for the batches to come.
    pub fn set_acquisition(&mut self, acquisition: Acquisition) {
        self.acquisition = acquisition;
    }

    /// Lets the surrogate learn this scalor's values of the known individuals.
    ///
    /// By default it learns the objective. Several are scaled by the front and joined by a Chebyshev
    /// scalarization with random weights, so that each batch aims at another part of the front.
    pub fn scalor<Op: Run<G> + Clone + Send + 'a>(self, scalor: Op) -> Self {
        Self { scalarize: by_scalor(scalor), scalor_family: Some(Op::NODE.family()), ..self }
    }

    /// The size of a batch; 1 by default.
    pub fn n_candidates(self, n_candidates: usize) -> Self {
        Self { n_candidates, ..self }
    }

    /// How many points the strategy sees for each that it chooses; 10 by default. The best few
    /// lie close together, so for a batch that spreads, make the pool about half of the search.
    pub fn pool_factor(self, pool_factor: usize) -> Self {
        Self { pool_factor, ..self }
    }

    /// How to choose the batch; [`Greedy`] by default.
    pub fn strategy<B: BatchStrategy<G> + Send + 'a>(self, strategy: B) -> Self {
        Self { strategy: Box::new(strategy), strategy_name: type_name::<B>(), ..self }
    }

    /// Sets up the optimiser that maximises the acquisition function. It comes with the space, a
    /// seed, the stop rule, the warm start and the observers.
    ///
    /// The default is `|search| search.strategy(Strategy::Differential).mu(100)`, whose best points
    /// stay apart for long enough to leave a strategy some choice.
    pub fn optimizer(
        self,
        configure: impl Fn(Optimizer<'_, G>) -> Optimizer<'_, G> + Send + 'a,
    ) -> Self {
        Self { configure: Box::new(configure), ..self }
    }

    /// When each search ends; after 2,000 predictions by default. With a rule on time, the same
    /// seed need not give the same run.
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// Whether each search starts from the archive's best. By default it does only in a space that
    /// cannot be sampled.
    pub fn warmstart(self, warmstart: bool) -> Self {
        Self { warmstart, ..self }
    }

    /// How many of the archive's best a warm start takes; 1 by default.
    pub fn warmstart_size(self, warmstart_size: usize) -> Self {
        Self { warmstart_size, ..self }
    }

    /// Whether to leave out points that are evaluated or under way; on by default. An optimiser
    /// repeats a point only if it is [`noisy`](Optimizer::noisy) too.
    pub fn skip_already_evaluated(self, skips_evaluated: bool) -> Self {
        Self { skips_evaluated, ..self }
    }

    /// Whether an error or panic of the surrogate or the search gives a batch of random points and a
    /// [warning](Self::warnings); off by default. A wrong setting, scalor or strategy stays an error.
    pub fn catch_errors(self, catch_errors: bool) -> Self {
        Self { catch_errors, ..self }
    }

    /// Adds an observer of each search, whose objective is the acquisition function. To log the
    /// searches, give it `Tracing`.
    pub fn observe(mut self, observer: impl Observer<G> + 'a) -> Self {
        self.observers.push(Box::new(observer));
        self
    }

    /// The surrogate as it was last fitted, to values of which the higher is the better.
    pub fn surrogate(&self) -> &S {
        &self.surrogate
    }

    /// One line for each batch that fell back to random points, with the cause. With the feature
    /// `tracing`, each is also an event.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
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
        self.check()?;
        let (space, archive, rng) =
            (archive.space(), &archive.archive, &mut Stream::new(rng.bits()));
        let mut seen =
            if self.skips_evaluated { already_evaluated(archive) } else { Distinct::default() };
        let list = self.shortlist(Situation::new(archive), &mut seen, &mut |_| Ok(true), rng)?;
        let picks = self.choose(&list, self.n_candidates)?;
        let mut batch: Vec<_> =
            picks.into_iter().map(|pick| list.individuals[pick].clone()).collect();
        let mut misses = 0;
        while batch.len() < self.n_candidates && misses < PATIENCE {
            let individual = space.sample(rng)?;
            misses += 1;
            if seen.insert(space, &individual) {
                batch.push(individual);
                misses = 0;
            }
        }
        Ok(batch)
    }

    pub(super) fn check(&self) -> Result<()> {
        let n = self.n_candidates;
        if !(1..=MAX_CANDIDATES).contains(&n) {
            bail!(Parameter, "`n_candidates` is {n}; it must be from 1 to {MAX_CANDIDATES}");
        }
        for (name, size) in
            [("pool_factor", self.pool_factor), ("warmstart_size", self.warmstart_size)]
        {
            if size == 0 {
                bail!(Parameter, "`{name}` is 0; it must be at least 1");
            }
        }
        if let Some(family) = self.scalor_family.filter(|&family| family != Family::Scalor) {
            bail!(Pipeline, "`scalor` needs a scalor, such as `nondom`, but got a {family}");
        }
        self.acquisition.check()?;
        self.strategy.check()
    }
}

impl<G, S> fmt::Debug for BatchProposer<'_, G, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BatchProposer")
            .field("acquisition", &self.acquisition)
            .field("n_candidates", &self.n_candidates)
            .field("pool_factor", &self.pool_factor)
            .field("strategy", &self.strategy_name)
            .field("stop", &self.stop)
            .finish_non_exhaustive()
    }
}
