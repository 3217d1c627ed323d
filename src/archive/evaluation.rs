//! One individual with its result.

use std::fmt;

use super::Finding;
use crate::store::Store;

/// An individual and what the objective said of it, in your own sign.
///
/// In a [`noisy`](crate::Optimizer::noisy) run, the best, the front and the population hold the
/// mean of all evaluations of an individual.
pub struct Evaluation<'a, G> {
    pub(crate) finding: Finding<'a>,
    pub(super) store: &'a Store<G>,
}

impl<'a, G> Evaluation<'a, G> {
    /// The id of its trial. Ids count from 0 in the order in which individuals are proposed.
    pub fn id(&self) -> u64 {
        self.finding.id()
    }

    /// What was evaluated.
    pub fn individual(&self) -> &'a G {
        &self.store.individuals[self.finding.place()]
    }

    /// The value of the first objective; NaN for a failure.
    pub fn value(&self) -> f64 {
        self.finding.value()
    }

    /// The value of each objective; all NaN for a failure.
    pub fn values(&self) -> &'a [f64] {
        self.finding.values()
    }

    /// The value of each constraint; none for a failure.
    pub fn constraints(&self) -> &'a [f64] {
        self.finding.constraints()
    }

    /// The sum of the positive constraints; infinite for a failure.
    pub fn violation(&self) -> f64 {
        self.finding.violation()
    }

    /// Whether it succeeded and keeps every constraint.
    pub fn is_feasible(&self) -> bool {
        self.finding.is_feasible()
    }

    /// The message of a failure.
    pub fn error(&self) -> Option<&'a str> {
        self.finding.error()
    }

    /// The generation in which it was born. The start is generation 0.
    pub fn generation(&self) -> usize {
        self.finding.generation()
    }

    /// The generation at whose end it was no longer in the population: its own, if it never got in.
    /// `None` if it is still there, or its generation has not ended.
    pub fn left(&self) -> Option<usize> {
        self.finding.left()
    }

    /// How long it took; from ask to tell in a [`Study`](crate::Study). 0 where there is no clock.
    pub fn seconds(&self) -> f64 {
        self.finding.seconds()
    }

    /// Whether it came from [`evaluated`](crate::Optimizer::evaluated), and cost no budget.
    pub fn is_imported(&self) -> bool {
        self.finding.is_imported()
    }

    /// The number of evaluations that its values are the mean of.
    pub fn n_samples(&self) -> usize {
        self.finding.n_samples()
    }
}

impl<G> Clone for Evaluation<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for Evaluation<'_, G> {}

impl<G: fmt::Debug> fmt::Debug for Evaluation<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.finding.debug(self.individual(), f)
    }
}
