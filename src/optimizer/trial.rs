//! An individual that is handed out to be evaluated.

use crate::archive::trial_seed;

/// An individual to evaluate, from [`Study::ask`](crate::Study::ask).
#[derive(Clone, Debug, PartialEq)]
pub struct Trial<G> {
    pub(crate) info: TrialInfo,
    pub(crate) individual: G,
}

impl<G> Trial<G> {
    /// The id under which to tell its result.
    pub fn id(&self) -> u64 {
        self.info.id
    }

    /// A seed for a stochastic simulator; see [`TrialInfo::seed`].
    pub fn seed(&self) -> u64 {
        self.info.seed
    }

    /// Its id and seed, as an objective gets them.
    pub fn info(&self) -> TrialInfo {
        self.info
    }

    /// What to evaluate.
    pub fn individual(&self) -> &G {
        &self.individual
    }

    /// Takes the individual out.
    pub fn into_individual(self) -> G {
        self.individual
    }
}

/// Which trial an objective is called for; see
/// [`minimize_with`](crate::Optimizer::minimize_with).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TrialInfo {
    pub(crate) id: u64,
    pub(crate) seed: u64,
}

impl TrialInfo {
    #[inline]
    pub(super) fn new(run_seed: u64, id: u64) -> Self {
        Self { id, seed: trial_seed(run_seed, id) }
    }

    /// The trial's id, which its [`Evaluation`](crate::Evaluation) keeps.
    pub fn id(self) -> u64 {
        self.id
    }

    /// A seed that depends only on the run's seed and the id, and that no other trial of the run
    /// has.
    pub fn seed(self) -> u64 {
        self.seed
    }
}
