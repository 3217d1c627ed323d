//! The strategies that can be chosen by name.

use crate::Optimizer;

/// How an [`Optimizer`] searches when it has no `offspring` pipeline.
///
/// Each works on any mix of classes, with constraints, failures and checkpoints, and none knows the
/// budget. `docs/strategies.md` compares them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// On one objective, runs of [`Cma`](Self::Cma) and [`Differential`](Self::Differential) in turn,
    /// or only the first if it is noisy. On several, [`Genetic`](Self::Genetic).
    #[default]
    Auto,
    /// CMA-ES with restarts, extended to integers and categories. It learns how components depend on
    /// each other, and is the quickest on smooth objectives. One objective only.
    Cma,
    /// Differential evolution with restarts. It is slow at first, and good with many local optima
    /// and with constraints. One objective only.
    Differential,
    /// An elitist genetic algorithm that ranks by dominance and keeps its front well spread.
    Genetic,
    /// The Mixed Integer Evolution Strategy (Li et al. 2013): `random >> xounif >> self_adaptive`,
    /// with plus or comma survival.
    SelfAdaptive,
}

impl<G> Optimizer<'_, G> {
    /// Chooses how to search. The default is [`Strategy::Auto`].
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.plan.strategy = strategy;
        self
    }
}
