//! What the user asks of a search.

/// How an [`Optimizer`](crate::Optimizer) searches when it has no `offspring` pipeline.
///
/// Each works on any mix of classes but `opaque`, with constraints, failures and checkpoints, and none
/// knows the budget. `docs/strategies.md` compares them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// On one objective, runs of CMA-ES that learn from models of their results, in turn with
    /// searches along the axes and [`Differential`](Self::Differential), and simulated annealing for
    /// permutations and subsets. On several objectives, [`Genetic`](Self::Genetic).
    #[default]
    Auto,
    /// CMA-ES with restarts, extended to integers and categories. It has no models, so it needs
    /// more evaluations than `Auto`, and less time for each. One objective only.
    Cma,
    /// Differential evolution with restarts. It is slow at first, and good with many local optima
    /// and with constraints. One objective only.
    Differential,
    /// An elitist genetic algorithm that ranks by dominance and keeps its front well spread.
    Genetic,
    /// The Mixed Integer Evolution Strategy (Li et al. 2013): `random >> xounif >> self_adaptive`,
    /// with plus or comma survival.
    SelfAdaptive,
    /// For evaluations that take minutes: a Gaussian process picks each candidate by its expected
    /// improvement, and on one objective takes turns with [`Auto`](Self::Auto), which refines what
    /// it finds. A generation has one candidate, or `lambda`. Needs the feature `surrogate`.
    #[cfg(feature = "surrogate")]
    Bayesian,
}

/// The settings that any strategy may need. `None` leaves a size to the strategy.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plan {
    pub strategy: Strategy,
    pub mu: Option<usize>,
    pub lambda: Option<usize>,
    /// Comma survival, with this many parents.
    pub n_elite: Option<usize>,
    /// The first step, as a share of each range.
    pub step_size: Option<f64>,
    pub is_steady: bool,
    pub is_noisy: bool,
    /// How many of the first individuals the user gave, with or without results.
    pub n_given: usize,
}
