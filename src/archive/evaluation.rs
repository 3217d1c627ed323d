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

    /// The number that [`with_outputs`](crate::with_outputs) gave it under this name.
    pub fn output(&self, name: &str) -> Option<f64> {
        self.outputs().find(|output| output.0 == name).map(|output| output.1)
    }

    /// All its outputs, each after its name.
    pub fn outputs(&self) -> impl Iterator<Item = (&'a str, f64)> + use<'a, G> {
        self.finding.outputs()
    }

    /// The [seed](crate::TrialInfo::seed) of its trial, with which it can be made again. A mean has
    /// none, nor has a result that was imported as bare numbers, or loaded as serde stored it in 0.1.
    pub fn seed(&self) -> Option<u64> {
        self.finding.seed()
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

    /// Whether it came from [`evaluated`](crate::Optimizer::evaluated) or
    /// [`continue_from`](crate::Optimizer::continue_from), and cost no budget.
    pub fn is_imported(&self) -> bool {
        self.finding.is_imported()
    }

    /// The number of evaluations that its values are the mean of.
    pub fn n_samples(&self) -> usize {
        self.finding.n_samples()
    }

    /// The standard error of [`value`](Self::value), if that is a mean of several evaluations.
    ///
    /// The best was chosen for its mean, which is therefore too good, often by more than this.
    /// [`Found::confirm`](crate::Found::confirm) gives a fair one.
    pub fn standard_error(&self) -> Option<f64> {
        self.finding.standard_error(0)
    }

    /// The same for each of the [`values`](Self::values).
    pub fn standard_errors(&self) -> Option<Vec<f64>> {
        (0..self.values().len().max(1)).map(|j| self.finding.standard_error(j)).collect()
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
