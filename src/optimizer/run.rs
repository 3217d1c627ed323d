//! The loops that call an objective until the run is over.

use mies_core::{Result, bail};

use super::outcome::{Outcome, guarded, sealed::Outcome as _};
use super::{Optimizer, Study, TrialInfo};
use crate::Direction::{self, Max, Min};
use crate::Found;

/// An evaluation's time includes the study's own since the last one, where that is only a lookup.
const NEGLIGIBLE_SECONDS: f32 = 1e-3;

impl<G: Clone> Study<'_, G> {
    /// Evaluates trials until the run is over, or waits for trials that you have out.
    ///
    /// Unlike [`Optimizer::minimize`], it leaves you the results so far after an error, such as a
    /// full disk: they are in [`found`](Self::found).
    ///
    /// # Errors
    /// As for [`Optimizer::minimize`].
    pub fn run<Y: Outcome>(&mut self, mut objective: impl FnMut(&G, TrialInfo) -> Y) -> Result<()> {
        let mut started = self.clock.now();
        let mut n_proposals = self.generations.n_proposals();
        while let Some(id) = self.claim(true) {
            if self.generations.n_proposals() > n_proposals {
                (n_proposals, started) = (self.generations.n_proposals(), self.found.elapsed);
            }
            let Some(individual) = self.found.archive.individual(id) else { break };
            let outcome = guarded(|| objective(individual, self.generations.trial_info(id)));
            let now = self.clock.now();
            let seconds = now.saturating_sub(started).as_secs_f32();
            self.commit(id, &outcome.answer(), seconds, now)?;
            let was_busy = seconds > NEGLIGIBLE_SECONDS || !self.audience.is_empty();
            started = if was_busy { self.clock.now() } else { now };
        }
        self.error.clone().map_or(Ok(()), Err)
    }
}

impl<'a, G: Clone + Send + 'static> Optimizer<'a, G> {
    /// Starts a run, lets `drive` evaluate it, and finishes it, after an error too.
    pub(crate) fn drive<Y: Outcome>(
        self,
        direction: Option<Direction>,
        drive: impl FnOnce(&mut Study<'a, G>) -> Result<()>,
    ) -> Result<Found<G>> {
        if direction.is_none() && self.directions.is_none() {
            bail!(Setup, "`optimize` needs `.directions([Min, Max, ..])`, one for each objective");
        }
        let mut study = self.launch(direction, Y::COUNTS)?;
        let driven = drive(&mut study);
        let found = study.finish();
        driven.and(found)
    }

    /// Searches for small values of an objective that returns an [`Outcome`].
    ///
    /// NaN, `Err` and a panic are failures: they count as evaluations and rank last.
    ///
    /// # Errors
    /// A set-up that cannot work; a checkpoint that cannot be used or written; first evaluations
    /// that [all fail](Self::max_initial_failures); a changing number of objectives.
    pub fn minimize<Y: Outcome>(self, mut objective: impl FnMut(&G) -> Y) -> Result<Found<G>> {
        self.minimize_with(|individual, _| objective(individual))
    }

    /// Like [`minimize`](Self::minimize), for large values.
    pub fn maximize<Y: Outcome>(self, mut objective: impl FnMut(&G) -> Y) -> Result<Found<G>> {
        self.maximize_with(|individual, _| objective(individual))
    }

    /// Like [`minimize`](Self::minimize), in the [`directions`](Self::directions) that are set.
    pub fn optimize<Y: Outcome>(self, mut objective: impl FnMut(&G) -> Y) -> Result<Found<G>> {
        self.optimize_with(|individual, _| objective(individual))
    }

    /// Like [`minimize`](Self::minimize), for an objective that also gets the trial's id and seed.
    pub fn minimize_with<Y: Outcome>(
        self,
        objective: impl FnMut(&G, TrialInfo) -> Y,
    ) -> Result<Found<G>> {
        self.drive::<Y>(Some(Min), |study| study.run(objective))
    }

    /// Like [`minimize_with`](Self::minimize_with), for large values.
    pub fn maximize_with<Y: Outcome>(
        self,
        objective: impl FnMut(&G, TrialInfo) -> Y,
    ) -> Result<Found<G>> {
        self.drive::<Y>(Some(Max), |study| study.run(objective))
    }

    /// Like [`minimize_with`](Self::minimize_with), in the [`directions`](Self::directions) that
    /// are set.
    pub fn optimize_with<Y: Outcome>(
        self,
        objective: impl FnMut(&G, TrialInfo) -> Y,
    ) -> Result<Found<G>> {
        self.drive::<Y>(None, |study| study.run(objective))
    }
}

#[cfg(feature = "parallel")]
impl<G: Clone + Send + 'static> Optimizer<'_, G> {
    /// Like [`minimize`](Self::minimize), on the threads of rayon's current pool. Unless in
    /// [steady state](Self::steady_state), the result is the same on any number of them.
    pub fn par_minimize<Y: Outcome>(self, objective: impl Fn(&G) -> Y + Sync) -> Result<Found<G>> {
        self.par_minimize_with(|individual, _| objective(individual))
    }

    /// Like [`par_minimize`](Self::par_minimize), for large values.
    pub fn par_maximize<Y: Outcome>(self, objective: impl Fn(&G) -> Y + Sync) -> Result<Found<G>> {
        self.par_maximize_with(|individual, _| objective(individual))
    }

    /// Like [`par_minimize`](Self::par_minimize), in the [`directions`](Self::directions) that are
    /// set.
    pub fn par_optimize<Y: Outcome>(self, objective: impl Fn(&G) -> Y + Sync) -> Result<Found<G>> {
        self.par_optimize_with(|individual, _| objective(individual))
    }

    /// [`minimize_with`](Self::minimize_with) in parallel.
    pub fn par_minimize_with<Y: Outcome>(
        self,
        objective: impl Fn(&G, TrialInfo) -> Y + Sync,
    ) -> Result<Found<G>> {
        self.drive::<Y>(Some(Min), |study| study.par_run(objective))
    }

    /// [`maximize_with`](Self::maximize_with) in parallel.
    pub fn par_maximize_with<Y: Outcome>(
        self,
        objective: impl Fn(&G, TrialInfo) -> Y + Sync,
    ) -> Result<Found<G>> {
        self.drive::<Y>(Some(Max), |study| study.par_run(objective))
    }

    /// [`optimize_with`](Self::optimize_with) in parallel.
    pub fn par_optimize_with<Y: Outcome>(
        self,
        objective: impl Fn(&G, TrialInfo) -> Y + Sync,
    ) -> Result<Found<G>> {
        self.drive::<Y>(None, |study| study.par_run(objective))
    }
}
