//! The results of a run.

use std::{fmt, time::Duration};

use mies_core::{Result, Space, bail, pareto};

use super::{Archive, Direction, Evaluation, StopReason};

/// What a run has found, in your own sign: at its end, or so far.
///
/// With the feature `serde` it saves and loads whole, bar its space: see `with_space`.
#[derive(Clone)]
pub struct Found<G> {
    pub(crate) archive: Archive<G>,
    pub(crate) reason: Option<StopReason>,
    pub(crate) elapsed: Duration,
    pub(crate) progress: Option<f64>,
}

impl<G> Found<G> {
    pub(crate) fn new(archive: Archive<G>) -> Self {
        Self { archive, reason: None, elapsed: Duration::ZERO, progress: None }
    }

    /// The best feasible evaluation, and the earliest of equals. With several objectives it is the
    /// end of the front that is best in the first. With a `budget` field, only the highest fidelity
    /// at which there is a feasible evaluation counts.
    pub fn best(&self) -> Option<Evaluation<'_, G>> {
        self.archive.best()
    }

    /// The feasible evaluations that no other dominates, in the order of their ids.
    pub fn front(&self) -> impl Iterator<Item = Evaluation<'_, G>> + Clone {
        self.archive.front().into_iter().filter_map(|id| self.archive.mean(id))
    }

    /// Every evaluation in the order of their ids, with failures and imported ones. In
    /// [`constant_memory`](crate::Optimizer::constant_memory), only those that are kept.
    pub fn evaluations(&self) -> impl DoubleEndedIterator<Item = Evaluation<'_, G>> + Clone {
        self.archive.draws()
    }

    /// The survivors of the last whole generation; before that, all who are evaluated.
    pub fn population(&self) -> impl Iterator<Item = Evaluation<'_, G>> + Clone {
        let archive = &self.archive;
        let mut ids = archive.population.clone();
        if archive.n_generations == 0 {
            ids.extend(&archive.recent);
            ids.sort_unstable();
        }
        ids.into_iter().filter_map(|id| archive.get(id))
    }

    /// The evaluations that made up the last whole generation.
    pub fn last_generation(&self) -> impl Iterator<Item = Evaluation<'_, G>> + Clone {
        self.archive.last_generation.iter().filter_map(|&id| self.archive.draw(id))
    }

    /// The volume between the front and a reference point that is worse in each objective.
    ///
    /// # Errors
    /// If the reference is not one finite number per objective.
    pub fn hypervolume(&self, reference: &[f64]) -> Result<f64> {
        let n_objectives = self.archive.n_objectives();
        if let Some(value) = reference.iter().find(|value| !value.is_finite()) {
            bail!(Parameter, "the hypervolume's reference holds {value}, but must be finite");
        } else if n_objectives == 0 {
            return Ok(0.0);
        } else if reference.len() != n_objectives {
            let len = reference.len();
            bail!(
                Parameter,
                "the hypervolume's reference has {len} values for {n_objectives} objectives"
            );
        }
        let signed = reference.iter().zip(self.directions());
        let nadir: Vec<_> = signed.map(|(&value, sign)| sign.maximised(value)).collect();
        let fitness: Vec<_> = self.front().flat_map(|e| e.fitness()).collect();
        pareto::hypervolume(&fitness.chunks(n_objectives).collect::<Vec<_>>(), &nadir)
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
        self.elapsed
    }

    /// Why the run ended; `None` if it has not, or was given up.
    pub fn reason(&self) -> Option<StopReason> {
        self.reason
    }

    /// The direction of each objective; none until an evaluation has succeeded.
    pub fn directions(&self) -> &[Direction] {
        &self.archive.directions[..self.archive.n_objectives()]
    }

    /// The space that was searched.
    pub fn space(&self) -> &Space<G> {
        &self.archive.space
    }

    /// Whether every evaluation is kept.
    pub(crate) fn keeps_all(&self) -> bool {
        self.archive.keeps_all
    }

    /// For observers: the share of the stop rule that is used up, if that can be said.
    pub fn progress(&self) -> Option<f64> {
        self.progress
    }
}

impl<G: fmt::Debug> fmt::Debug for Found<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Found")
            .field("best", &self.best())
            .field("n_evals", &self.n_evals())
            .field("n_failures", &self.n_failures())
            .field("reason", &self.reason)
            .finish_non_exhaustive()
    }
}
