//! One individual with its result.

use std::{cmp::Ordering, fmt};

use super::{Answer, Archive, ArchiveRow, MAX_OBJECTIVES, NEVER, Origin, RowState, noise::Samples};

/// An individual and what the objective said of it, in your own sign.
///
/// In a [`noisy`](crate::Optimizer::noisy) run, the best, the front and the population hold the
/// mean of all evaluations of an individual.
pub struct Evaluation<'a, G> {
    archive: &'a Archive<G>,
    at: usize,
    pool: Option<&'a Samples>,
}

impl<'a, G> Evaluation<'a, G> {
    #[inline]
    pub(super) fn new(archive: &'a Archive<G>, at: usize) -> Self {
        Self { archive, at, pool: None }
    }

    pub(super) fn pooled(self, pool: Option<&'a Samples>) -> Self {
        Self { pool, ..self }
    }

    #[inline]
    fn row(&self) -> &'a ArchiveRow {
        &self.archive.rows[self.at]
    }

    /// The objectives and then the constraints; none for a failure.
    #[inline(always)]
    pub(super) fn numbers(&self) -> Option<&'a [f64]> {
        let stride = self.archive.stride();
        match self.pool {
            Some(pool) => Some(&pool.means),
            None if self.row().state == RowState::Failed => None,
            None => Some(&self.archive.numbers[self.at * stride..][..stride]),
        }
    }

    /// The id of its trial. Ids count from 0 in the order in which individuals are proposed.
    #[inline]
    pub fn id(&self) -> u64 {
        self.row().id
    }

    /// What was evaluated.
    #[inline]
    pub fn individual(&self) -> &'a G {
        &self.archive.individuals[self.at]
    }

    /// The value of the first objective; NaN for a failure.
    #[inline]
    pub fn value(&self) -> f64 {
        self.numbers().map_or(f64::NAN, |numbers| numbers[0])
    }

    /// The value of each objective; all NaN for a failure.
    #[inline(always)]
    pub fn values(&self) -> &'a [f64] {
        &self.numbers().unwrap_or(&[f64::NAN; MAX_OBJECTIVES])[..self.archive.n_objectives()]
    }

    /// The value of each constraint; none for a failure.
    pub fn constraints(&self) -> &'a [f64] {
        self.numbers().map_or(&[], |numbers| &numbers[self.archive.n_objectives()..])
    }

    /// The sum of the positive constraints; infinite for a failure.
    #[inline(always)]
    pub fn violation(&self) -> f64 {
        self.pool.map_or(self.row().violation, |_| super::record::violation(self.constraints()))
    }

    /// Whether it succeeded and keeps every constraint.
    #[inline]
    pub fn is_feasible(&self) -> bool {
        self.violation() == 0.0
    }

    /// The message of a failure.
    pub fn error(&self) -> Option<&'a str> {
        self.is_failure().then(|| self.archive.errors.get(&self.id()).map_or("", String::as_str))
    }

    /// The generation in which it was born. The start is generation 0.
    pub fn generation(&self) -> usize {
        self.row().born as usize
    }

    /// The generation at whose end it was no longer in the population: its own, if it never got in.
    /// `None` if it is still there, or its generation has not ended.
    pub fn left(&self) -> Option<usize> {
        (self.row().left != NEVER).then(|| self.row().left as usize)
    }

    /// How long it took; from ask to tell in a [`Study`](crate::Study). 0 where there is no clock.
    pub fn seconds(&self) -> f64 {
        self.row().seconds.into()
    }

    /// Whether it came from [`evaluated`](crate::Optimizer::evaluated), and cost no budget.
    pub fn is_imported(&self) -> bool {
        matches!(self.row().origin, Origin::Imported(_))
    }

    /// The number of evaluations that its values are the mean of.
    pub fn n_samples(&self) -> usize {
        self.pool.map_or(1, |pool| pool.len)
    }

    #[inline]
    pub(crate) fn is_failure(&self) -> bool {
        self.pool.is_none() && self.row().state == RowState::Failed
    }

    /// The result as `tell` takes it.
    pub(crate) fn answer(&self) -> Answer<'a> {
        match self.error() {
            Some(message) => Answer::Failure(message.into()),
            None => Answer::of(self.values(), self.constraints()),
        }
    }

    /// How many results were told before this one, imported ones included.
    pub(crate) fn order(&self) -> u64 {
        self.row().order
    }

    /// The value of its `budget` field, and 0 if it has none.
    #[inline]
    pub(crate) fn budget(&self) -> f64 {
        self.archive.budgets.get(self.at).copied().unwrap_or(0.0)
    }

    /// The objectives with the sign that makes larger better; all −∞ for a failure.
    #[inline(always)]
    pub(crate) fn fitness(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a, G> {
        let signed = self.values().iter().zip(&self.archive.directions);
        signed.map(|(&y, sign)| if y.is_nan() { f64::NEG_INFINITY } else { sign.maximised(y) })
    }

    /// Whether it has a higher fidelity, or else better objectives in their order, or a lower id.
    #[inline]
    pub(super) fn beats(&self, other: &Self) -> bool {
        let by_budget = self.budget().total_cmp(&other.budget());
        let by_fitness = self.fitness().partial_cmp(other.fitness()).unwrap_or(Ordering::Equal);
        by_budget.then(by_fitness).then(other.id().cmp(&self.id())).is_gt()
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
        let mut fields = f.debug_struct("Evaluation");
        fields.field("id", &self.id()).field("individual", self.individual());
        match self.error() {
            Some(error) => fields.field("error", &error),
            None => fields.field("values", &self.values()),
        };
        if !self.constraints().is_empty() {
            fields.field("constraints", &self.constraints());
        }
        fields.field("generation", &self.generation()).finish_non_exhaustive()
    }
}
