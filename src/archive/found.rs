//! The results of a run.

use std::{fmt, time::Duration};

use mies_core::{Result, Space};

use super::{Archive, Direction, Evaluation, Finding, StopReason};
use crate::store::Store;

/// What a run has found, in your own sign: at its end, or so far.
///
/// With the feature `serde` it saves and loads whole, bar its space: see `with_space`.
#[derive(Clone)]
pub struct Found<G> {
    pub(crate) archive: Archive,
    pub(crate) store: Store<G>,
}

impl<G> Found<G> {
    pub(crate) fn evaluation<'a>(&'a self, finding: Finding<'a>) -> Evaluation<'a, G> {
        Evaluation { finding, store: &self.store }
    }

    /// The best feasible evaluation, and the earliest of equals. With several objectives it is the
    /// end of the front that is best in the first. With a `budget` field, only the highest fidelity
    /// at which there is a feasible evaluation counts.
    pub fn best(&self) -> Option<Evaluation<'_, G>> {
        Some(self.evaluation(self.archive.best()?))
    }

    /// The feasible evaluations that no other dominates, in the order of their ids.
    pub fn front(&self) -> impl Iterator<Item = Evaluation<'_, G>> + Clone {
        self.archive.front().into_iter().map(|finding| self.evaluation(finding))
    }

    /// Every evaluation in the order of their ids, with failures and imported ones. In
    /// [`constant_memory`](crate::Optimizer::constant_memory), only those that are kept.
    pub fn evaluations(&self) -> impl DoubleEndedIterator<Item = Evaluation<'_, G>> + Clone {
        self.archive.draws().map(|finding| self.evaluation(finding))
    }

    /// The survivors of the last whole generation; before that, all who are evaluated.
    pub fn population(&self) -> impl Iterator<Item = Evaluation<'_, G>> + Clone {
        self.archive.survivors().into_iter().map(|finding| self.evaluation(finding))
    }

    /// The evaluations that made up the last whole generation.
    pub fn last_generation(&self) -> impl Iterator<Item = Evaluation<'_, G>> + Clone {
        self.archive.last_generation().map(|finding| self.evaluation(finding))
    }

    /// The volume between the front and a reference point that is worse in each objective.
    ///
    /// # Errors
    /// If the reference is not one finite number per objective.
    pub fn hypervolume(&self, reference: &[f64]) -> Result<f64> {
        self.archive.hypervolume(reference)
    }

    /// The number of evaluations, with failures and without imported ones.
    pub fn n_evals(&self) -> usize {
        self.archive.n_evals
    }

    /// How many of those failed.
    pub fn n_failures(&self) -> usize {
        self.archive.n_failures
    }

    /// The number of whole generations, of which the start is the first.
    pub fn n_generations(&self) -> usize {
        self.archive.n_generations as usize
    }

    /// The sum of the `budget` field over all evaluations.
    pub fn budget_spent(&self) -> f64 {
        self.archive.budget_spent
    }

    /// How long the run has been running, over all its resumes. 0 where there is no clock.
    pub fn elapsed(&self) -> Duration {
        self.archive.elapsed
    }

    /// Why the run ended; `None` if it has not, or was given up.
    pub fn reason(&self) -> Option<StopReason> {
        self.archive.reason
    }

    /// The direction of each objective; none until an evaluation has succeeded.
    pub fn directions(&self) -> &[Direction] {
        self.archive.directions()
    }

    /// What [`objective_names`](crate::Optimizer::objective_names) was given; else none.
    pub fn objective_names(&self) -> &[String] {
        &self.archive.names.0[0]
    }

    /// What [`constraint_names`](crate::Optimizer::constraint_names) was given; else none.
    pub fn constraint_names(&self) -> &[String] {
        &self.archive.names.0[1]
    }

    /// What you should know before you trust the results, such as that earlier evaluations were
    /// passed over, or that the best lies on a bound. Each is a sentence for people, whose words may
    /// change.
    pub fn warnings(&self) -> &[String] {
        self.archive.warnings(&self.store)
    }

    /// The space that was searched.
    pub fn space(&self) -> &Space<G> {
        &self.store.space
    }

    /// For observers: the share of the stop rule that is used up, if that can be said.
    pub fn progress(&self) -> Option<f64> {
        self.archive.progress
    }
}

impl<G: fmt::Debug> fmt::Debug for Found<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Found")
            .field("best", &self.best())
            .field("n_evals", &self.n_evals())
            .field("n_failures", &self.n_failures())
            .field("reason", &self.archive.reason)
            .finish_non_exhaustive()
    }
}
