//! How the user sets up a run.

use std::{fmt, path::PathBuf};

use mies_core::__private::space::Bound;
use mies_core::{Space, Stream};

use super::observer::{Observer, OnEvaluation, OnGeneration, Verdict};
use super::outcome::Outcome;
use super::settings::Settings;
use crate::checkpoint::Location;
use crate::search::Design;
use crate::store::Store;
use crate::{Direction, Evaluation, Found, stop::Stop};

/// Searches a space for the individuals that an objective likes best.
///
/// Only the space and a [`stop`](Self::stop) rule are required. A set-up that cannot work is
/// refused when the run starts. `'a` is how long the closures and observers may borrow.
///
/// ```
/// use mies::prelude::*;
///
/// #[derive(Genome, Clone, Debug)]
/// struct Params {
///     #[mies(range = -5.0..=5.0)]
///     x: f64,
///     #[mies(range = 0..=20)]
///     n: i32,
/// }
///
/// let found = Optimizer::new(Params::space())
///     .stop(stop::evals(2_000))
///     .minimize(|p: &Params| p.x * p.x + f64::from(p.n - 7).abs())?;
/// assert_eq!(found.best().expect("one evaluation succeeded").individual().n, 7);
/// # Ok::<(), mies::Error>(())
/// ```
#[must_use]
pub struct Optimizer<'a, G> {
    pub(crate) space: Space<G>,
    pub(crate) settings: Box<Settings<'a>>,
}

impl<'a, G: Clone + Send + 'static> Optimizer<'a, G> {
    /// An optimiser with the defaults, which suit any mix of classes and any number of objectives.
    pub fn new(space: Space<G>) -> Self {
        Self { settings: Settings::new(space.untyped(), Box::new(Store::new(&space))), space }
    }

    /// When to end. It replaces an earlier rule; join several with [`Stop::or`] and [`Stop::and`].
    pub fn stop(mut self, rule: Stop) -> Self {
        self.settings.stop = Some(rule);
        self
    }

    /// The seed of all randomness in the run; 0 by default.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// The size of the population.
    pub fn mu(mut self, mu: usize) -> Self {
        self.settings.plan.mu = Some(mu);
        self
    }

    /// The number of offspring in a generation.
    pub fn lambda(mut self, lambda: usize) -> Self {
        self.settings.plan.lambda = Some(lambda);
        self
    }

    /// The deviation of the first steps from the best start: a share of each range, or absolute for
    /// a number without one. The search adapts it from there.
    ///
    /// It goes with `Strategy::Auto` and `Cma`, on one objective; anything else refuses it.
    pub fn step_size(mut self, share: f64) -> Self {
        self.settings.plan.step_size = Some(share);
        self
    }

    /// Comma survival: only `n_elite` parents survive, and offspring fill the other places. By
    /// default parents and offspring compete as equals (plus survival).
    pub fn comma(mut self, n_elite: usize) -> Self {
        self.settings.plan.n_elite = Some(n_elite);
        self
    }

    /// The direction of each objective, for [`optimize`](Self::optimize) and
    /// [`start`](Self::start). Without it, `start` minimises them all.
    pub fn directions(mut self, directions: impl IntoIterator<Item = Direction>) -> Self {
        self.settings.directions = Some(directions.into_iter().collect());
        self
    }

    /// Names the objectives, for the CSV file, the report and the checkpoint.
    pub fn objective_names(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.settings.names.0[0] = names.into_iter().map(|name| name.as_ref().into()).collect();
        self
    }

    /// The same for the constraints of [`constrained`](crate::constrained).
    pub fn constraint_names(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.settings.names.0[1] = names.into_iter().map(|name| name.as_ref().into()).collect();
        self
    }

    /// Starts from a Latin hypercube, which covers each component more evenly than uniform draws.
    pub fn latin_hypercube(mut self) -> Self {
        self.settings.design = Design::LatinHypercube;
        self
    }

    /// Starts from individuals that `make` draws. Take all randomness from its argument.
    pub fn start_with(mut self, mut make: impl FnMut(&mut Stream) -> G + Send + 'a) -> Self {
        self.settings.design = Design::Custom(Box::new(move |store, rng| {
            store.typed_mut().individuals.push(make(rng))
        }));
        self
    }

    /// Adds individuals to the first generation. They are evaluated first.
    pub fn start_from(mut self, individuals: impl IntoIterator<Item = G>) -> Self {
        self.settings.known.typed_mut().individuals.extend(individuals);
        self
    }

    /// Adds earlier results to the first generation, at no cost in budget. If the objective has
    /// constraints, they need them too.
    pub fn evaluated<Y: Outcome>(mut self, runs: impl IntoIterator<Item = (G, Y)>) -> Self {
        for (individual, outcome) in runs {
            self.settings.imports.typed_mut().individuals.push(individual);
            self.settings.answers.push(outcome.answer().owned());
        }
        self
    }

    /// Adds a cheap constraint. A candidate that fails it is replaced, at no cost in budget.
    pub fn feasible(mut self, mut is_feasible: impl FnMut(&G) -> bool + Send + 'a) -> Self {
        self.settings
            .feasible
            .push(Box::new(move |store, at| is_feasible(&store.typed().individuals[at])));
        self
    }

    /// Adds a repair, which every candidate gets before [`feasible`](Self::feasible) sees it. It
    /// must keep the candidate in the space, and leave a repaired one as it is.
    pub fn repair(mut self, mut repair: impl FnMut(&mut G) + Send + 'a) -> Self {
        self.settings
            .repair
            .push(Box::new(move |store, at| repair(&mut store.typed_mut().individuals[at])));
        self
    }

    /// Ends the run with an error if its first `n` evaluations all fail; 30 by default.
    pub fn max_initial_failures(mut self, n: usize) -> Self {
        self.settings.max_initial_failures = n;
        self
    }

    /// Says that the objective gives other values each time. Repeats are then allowed, a fifth
    /// more evaluations go to the most promising individuals, and the results are means.
    pub fn noisy(mut self) -> Self {
        self.settings.plan.is_noisy = true;
        self
    }

    /// Sets the field marked `#[mies(budget)]` by generation, to the allowed value nearest to
    /// `schedule(generation)`. When it rises, the survivors are evaluated again. Without a
    /// schedule, the field is at its upper bound.
    pub fn fidelity<T: Bound>(mut self, schedule: impl Fn(usize) -> T + Send + 'a) -> Self {
        self.settings.schedule = Some(Box::new(move |generation| schedule(generation).into().real));
        self
    }

    /// Breeds from the results so far whenever a trial is needed, and never waits for a generation
    /// to end. With several evaluations under way, the result then depends on their timing.
    pub fn steady_state(mut self) -> Self {
        self.settings.plan.is_steady = true;
        self
    }

    /// Keeps only the population and the front, and of equal points on the front the first.
    /// Repeats are then recognised among the last 100,000 individuals or more.
    pub fn constant_memory(mut self) -> Self {
        self.settings.keeps_all = false;
        self
    }

    /// Adds an observer.
    pub fn observe(mut self, observer: impl Observer<G> + 'a) -> Self {
        self.settings.audience.add(observer);
        self
    }

    /// Adds an observer that sees each evaluation. It returns nothing, or whether to go on.
    pub fn on_evaluation<V: Verdict>(
        self,
        see: impl FnMut(Evaluation<'_, G>) -> V + Send + 'a,
    ) -> Self {
        self.observe(OnEvaluation(see))
    }

    /// Adds an observer that sees the end of each generation. It returns nothing, or whether to go on.
    pub fn on_generation<V: Verdict>(self, see: impl FnMut(&Found<G>) -> V + Send + 'a) -> Self {
        self.observe(OnGeneration(see))
    }

    /// Saves the run to a file as it goes, and resumes from the file if it is there.
    ///
    /// Stopping and going on gives the same result as never stopping. The stop rule and the
    /// observers may change in between; a file with another space or other settings is refused.
    pub fn checkpoint(mut self, path: impl Into<PathBuf>) -> Self {
        self.settings.checkpoint = Some(Location { path: path.into(), takes_lock: true });
        self
    }

    /// Like [`checkpoint`](Self::checkpoint), for a file system that has no locks. You must see to
    /// it that only one run at a time has the file.
    pub fn checkpoint_without_lock(mut self, path: impl Into<PathBuf>) -> Self {
        self.settings.checkpoint = Some(Location { path: path.into(), takes_lock: false });
        self
    }
}

impl<G> fmt::Debug for Optimizer<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Optimizer")
            .field("space", &self.space)
            .field("seed", &self.settings.seed)
            .field("stop", &self.settings.stop)
            .field("checkpoint", &self.settings.checkpoint.as_ref().map(|location| &location.path))
            .finish_non_exhaustive()
    }
}
