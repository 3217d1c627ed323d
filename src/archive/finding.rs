//! The result of one individual.

use std::{cmp::Ordering, fmt};

use super::{
    Answer, Archive, ArchiveRow, MAX_OBJECTIVES, NEVER, Origin, RowState, Samples, Timing,
    trial_seed,
};

/// An [`Evaluation`](super::Evaluation) without its individual: one draw, or the mean of several.
#[derive(Clone, Copy)]
pub(crate) struct Finding<'a> {
    archive: &'a Archive,
    at: usize,
    pool: Option<&'a Samples>,
}

impl<'a> Finding<'a> {
    #[inline]
    pub(super) fn new(archive: &'a Archive, at: usize) -> Self {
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

    #[inline]
    pub fn id(&self) -> u64 {
        self.row().id
    }

    /// The place of its individual in the archive's store.
    #[inline]
    pub fn place(&self) -> usize {
        self.at
    }

    #[inline]
    pub fn value(&self) -> f64 {
        self.numbers().map_or(f64::NAN, |numbers| numbers[0])
    }

    #[inline(always)]
    pub fn values(&self) -> &'a [f64] {
        &self.numbers().unwrap_or(&[f64::NAN; MAX_OBJECTIVES])[..self.archive.n_objectives()]
    }

    pub fn constraints(&self) -> &'a [f64] {
        self.numbers().map_or(&[], |numbers| &numbers[self.archive.n_objectives()..])
    }

    #[inline(always)]
    pub fn violation(&self) -> f64 {
        self.pool.map_or(self.row().violation, |_| super::record::violation(self.constraints()))
    }

    #[inline]
    pub fn is_feasible(&self) -> bool {
        self.violation() == 0.0
    }

    pub fn error(&self) -> Option<&'a str> {
        self.is_failure().then(|| self.archive.errors.get(&self.id()).map_or("", String::as_str))
    }

    pub fn generation(&self) -> usize {
        self.row().born as usize
    }

    pub fn left(&self) -> Option<usize> {
        (self.row().left != NEVER).then(|| self.row().left as usize)
    }

    pub fn seconds(&self) -> f64 {
        self.row().timing.seconds.into()
    }

    pub fn timing(&self) -> Timing {
        self.row().timing
    }

    #[cfg(all(feature = "report", not(target_family = "wasm")))]
    pub fn origin(&self) -> Origin {
        self.row().origin
    }

    pub fn seed(&self) -> Option<u64> {
        match self.pool {
            Some(_) => None,
            None if self.is_imported() => self.archive.imported_seeds.get(&self.id()).copied(),
            None => self.archive.seed.map(|seed| trial_seed(seed, self.id())),
        }
    }

    /// The value of each of the archive's outputs, which is NaN where it has none.
    pub fn output_values(&self) -> impl Iterator<Item = f64> + Clone + use<'a> {
        let (outputs, pool) = (&self.archive.outputs, self.pool);
        let own = outputs.names.iter().zip(outputs.row(self.at));
        own.map(move |(name, own)| pool.map_or(own, |pool| pool.output(name).unwrap_or(f64::NAN)))
    }

    pub fn outputs(&self) -> impl Iterator<Item = (&'a str, f64)> + Clone + use<'a> {
        let names = self.archive.outputs.names.iter().map(String::as_str);
        names.zip(self.output_values()).filter(|(_, value)| !value.is_nan())
    }

    /// That of an objective's mean.
    pub fn standard_error(&self, objective: usize) -> Option<f64> {
        self.pool?.standard_error(objective)
    }

    pub fn is_imported(&self) -> bool {
        matches!(self.row().origin, Origin::Imported(_))
    }

    pub fn n_samples(&self) -> usize {
        self.pool.map_or(1, |pool| pool.len)
    }

    #[inline]
    pub fn is_failure(&self) -> bool {
        self.pool.is_none() && self.row().state == RowState::Failed
    }

    /// The result as `tell` takes it.
    pub fn answer(&self) -> Answer<'a> {
        let bare = match self.error() {
            Some(message) => Answer::failure(message),
            None => Answer::of(self.values(), self.constraints()),
        };
        let outputs = self.outputs().map(|(name, value)| (name.into(), value)).collect();
        Answer { outputs, seed: self.seed(), ..bare }
    }

    /// How many results were told before this one, imported ones included.
    pub fn order(&self) -> u64 {
        self.row().order
    }

    /// The value of its `budget` field, and 0 if it has none.
    #[inline]
    pub fn budget(&self) -> f64 {
        self.archive.budgets.get(self.at).copied().unwrap_or(0.0)
    }

    /// The objectives with the sign that makes larger better; all −∞ for a failure.
    #[inline(always)]
    pub fn fitness(&self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a> {
        let signed = self.values().iter().zip(&self.archive.directions);
        signed.map(|(&y, sign)| if y.is_nan() { f64::NEG_INFINITY } else { sign.maximised(y) })
    }

    /// The first of those, which is quicker to get alone.
    #[inline(always)]
    pub fn first_fitness(&self) -> f64 {
        match self.value() {
            value if value.is_nan() => f64::NEG_INFINITY,
            value => self.archive.directions[0].maximised(value),
        }
    }

    /// Whether it has a higher fidelity, or else better objectives in their order, or a lower id.
    #[inline]
    pub(super) fn beats(&self, other: &Self) -> bool {
        let by_budget = self.budget().total_cmp(&other.budget());
        let by_fitness = self.fitness().partial_cmp(other.fitness()).unwrap_or(Ordering::Equal);
        by_budget.then(by_fitness).then(other.id().cmp(&self.id())).is_gt()
    }

    /// Writes the `Debug` form of its evaluation.
    pub(super) fn debug(
        &self,
        individual: &dyn fmt::Debug,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let mut fields = f.debug_struct("Evaluation");
        fields.field("id", &self.id()).field("individual", individual);
        match self.error() {
            Some(error) => fields.field("error", &error),
            None => fields.field("values", &self.values()),
        };
        if !self.constraints().is_empty() {
            fields.field("constraints", &self.constraints());
        }
        if self.outputs().next().is_some() {
            fields.field("outputs", &Vec::from_iter(self.outputs()));
        }
        fields.field("generation", &self.generation()).finish_non_exhaustive()
    }
}
