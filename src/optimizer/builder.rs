//! The settings of a run.

use std::{fmt, path::PathBuf};

use mies_core::__private::space::Bound;
use mies_core::{Space, Stream};

use super::generations::Schedule;
use super::observer::{Observer, OnEvaluation, OnGeneration, Verdict};
use super::outcome::Outcome;
use crate::archive::Answer;
use crate::checkpoint::Location;
use crate::search::{Design, Feasible, Plan, Repair};
use crate::strategy::Choice;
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
    pub(crate) plan: Plan,
    pub(crate) choice: Choice<'a, G>,
    pub(super) seed: u64,
    pub(super) stop: Option<Stop>,
    pub(super) directions: Option<Vec<Direction>>,
    pub(super) design: Design<'a, G>,
    pub(super) known: Vec<G>,
    pub(super) imports: Vec<(G, Answer<'static>)>,
    pub(super) feasible: Vec<Feasible<'a, G>>,
    pub(super) repair: Vec<Repair<'a, G>>,
    pub(super) schedule: Option<Schedule<'a>>,
    pub(super) max_initial_failures: usize,
    pub(super) keeps_all: bool,
    pub(super) observers: Vec<Box<dyn Observer<G> + 'a>>,
    pub(super) checkpoint: Option<Location>,
}

impl<'a, G: Clone + Send + 'static> Optimizer<'a, G> {
    /// An optimiser with the defaults, which suit any mix of classes and any number of objectives.
    pub fn new(space: Space<G>) -> Self {
        Self {
            space,
            plan: Plan::default(),
            choice: Choice::default(),
            seed: 0,
            stop: None,
            directions: None,
            design: Design::Uniform,
            known: Vec::new(),
            imports: Vec::new(),
            feasible: Vec::new(),
            repair: Vec::new(),
            schedule: None,
            max_initial_failures: 30,
            keeps_all: true,
            observers: Vec::new(),
            checkpoint: None,
        }
    }

    /// When to end. It replaces an earlier rule; join several with [`Stop::or`] and [`Stop::and`].
    pub fn stop(self, rule: Stop) -> Self {
        Self { stop: Some(rule), ..self }
    }

    /// The seed of all randomness in the run; 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The size of the population.
    pub fn mu(mut self, mu: usize) -> Self {
        self.plan.mu = Some(mu);
        self
    }

    /// The number of offspring in a generation.
    pub fn lambda(mut self, lambda: usize) -> Self {
        self.plan.lambda = Some(lambda);
        self
    }

    /// Comma survival: only `n_elite` parents survive, and offspring fill the other places. By
    /// default parents and offspring compete as equals (plus survival).
    pub fn comma(mut self, n_elite: usize) -> Self {
        self.plan.n_elite = Some(n_elite);
        self
    }

    /// The direction of each objective, for [`optimize`](Self::optimize) and
    /// [`start`](Self::start). Without it, `start` minimises them all.
    pub fn directions(self, directions: impl IntoIterator<Item = Direction>) -> Self {
        Self { directions: Some(directions.into_iter().collect()), ..self }
    }

    /// Starts from a Latin hypercube, which covers each component more evenly than uniform draws.
    pub fn latin_hypercube(self) -> Self {
        Self { design: Design::LatinHypercube, ..self }
    }

    /// Starts from individuals that `make` draws. Take all randomness from its argument.
    pub fn start_with(self, make: impl FnMut(&mut Stream) -> G + Send + 'a) -> Self {
        Self { design: Design::Custom(Box::new(make)), ..self }
    }

    /// Adds individuals to the first generation. They are evaluated first.
    pub fn start_from(mut self, individuals: impl IntoIterator<Item = G>) -> Self {
        self.known.extend(individuals);
        self
    }

    /// Adds earlier results to the first generation, at no cost in budget. If the objective has
    /// constraints, they need them too.
    pub fn evaluated<Y: Outcome>(mut self, runs: impl IntoIterator<Item = (G, Y)>) -> Self {
        let owned = |(individual, y): (G, Y)| (individual, y.answer().owned());
        self.imports.extend(runs.into_iter().map(owned));
        self
    }

    /// Adds a cheap constraint. A candidate that fails it is replaced, at no cost in budget.
    pub fn feasible(mut self, is_feasible: impl FnMut(&G) -> bool + Send + 'a) -> Self {
        self.feasible.push(Box::new(is_feasible));
        self
    }

    /// Adds a repair, which every candidate gets before [`feasible`](Self::feasible) sees it. It
    /// must keep the candidate in the space, and leave a repaired one as it is.
    pub fn repair(mut self, repair: impl FnMut(&mut G) + Send + 'a) -> Self {
        self.repair.push(Box::new(repair));
        self
    }

    /// Ends the run with an error if its first `n` evaluations all fail; 30 by default.
    pub fn max_initial_failures(self, n: usize) -> Self {
        Self { max_initial_failures: n, ..self }
    }

    /// Says that the objective gives other values each time. Repeats are then allowed, a fifth
    /// more evaluations go to the most promising individuals, and the results are means.
    pub fn noisy(mut self) -> Self {
        self.plan.is_noisy = true;
        self
    }

    /// Sets the field marked `#[mies(budget)]` by generation, to the allowed value nearest to
    /// `schedule(generation)`. When it rises, the survivors are evaluated again. Without a
    /// schedule, the field is at its upper bound.
    pub fn fidelity<T: Bound>(self, schedule: impl Fn(usize) -> T + Send + 'a) -> Self {
        Self {
            schedule: Some(Box::new(move |generation| schedule(generation).into().real)),
            ..self
        }
    }

    /// Breeds from the results so far whenever a trial is needed, and never waits for a generation
    /// to end. With several evaluations under way, the result then depends on their timing.
    pub fn steady_state(mut self) -> Self {
        self.plan.is_steady = true;
        self
    }

    /// Keeps only the population and the front, and of equal points on the front the first.
    /// Repeats are then recognised among the last 100,000 individuals or more.
    pub fn constant_memory(self) -> Self {
        Self { keeps_all: false, ..self }
    }

    /// Adds an observer.
    pub fn observe(mut self, observer: impl Observer<G> + 'a) -> Self {
        self.observers.push(Box::new(observer));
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
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(Location { path: path.into(), takes_lock: true }), ..self }
    }

    /// Like [`checkpoint`](Self::checkpoint), for a file system that has no locks. You must see to
    /// it that only one run at a time has the file.
    pub fn checkpoint_without_lock(self, path: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(Location { path: path.into(), takes_lock: false }), ..self }
    }
}

impl<G> fmt::Debug for Optimizer<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Optimizer")
            .field("space", &self.space)
            .field("seed", &self.seed)
            .field("stop", &self.stop)
            .field("checkpoint", &self.checkpoint.as_ref().map(|location| &location.path))
            .finish_non_exhaustive()
    }
}
