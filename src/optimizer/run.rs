//! The loops that call an objective until the run is over.

use mies_core::{Result, bail};

use super::outcome::{Outcome, guarded, sealed::Outcome as _};
use super::{Optimizer, Study, TrialInfo};
use crate::{Direction, Found};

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
        while let Some(id) = self.claim() {
            if self.generations.n_proposals() > n_proposals {
                (n_proposals, started) = (self.generations.n_proposals(), self.found.elapsed);
            }
            let Some(individual) = self.found.archive.individual(id) else { break };
            let outcome = guarded(|| objective(individual, self.generations.trial_info(id)));
            let now = self.clock.now();
            let seconds = now.saturating_sub(started).as_secs_f32();
            self.commit(id, &outcome.answer(), seconds, now)?;
            self.secure();
            let was_busy = seconds > NEGLIGIBLE_SECONDS || !self.audience.is_empty();
            started = if was_busy { self.clock.now() } else { now };
        }
        self.error.clone().map_or(Ok(()), Err)
    }
}

/// The six methods of one way to `$run`: for each direction, one whose objective gets only the
/// individual, and one whose objective also gets the trial.
macro_rules! in_each_direction {
    ($(#[$doc:meta])* $min:ident $min_with:ident, $max:ident $max_with:ident, $set:ident $set_with:ident: $($run:tt)+) => {
        in_each_direction!(@ $(#[$doc])* $min $min_with, Some(Direction::Min), $($run)+);
        in_each_direction! { @
            #[doc = concat!("Like [`Self::", stringify!($min), "`], for large values.")]
            $max $max_with, Some(Direction::Max), $($run)+
        }
        in_each_direction! { @
            #[doc = concat!("Like [`Self::", stringify!($min), "`], in the [`Self::directions`] that are set.")]
            $set $set_with, None, $($run)+
        }
    };
    (@ $(#[$doc:meta])* $plain:ident $with:ident, $chosen:expr, $fn:ident $(+ $bound:ident)?, |$this:ident, $direction:ident, $objective:ident| $run:expr) => {
        $(#[$doc])*
        #[allow(unused_mut, reason = "a parallel objective is no `FnMut`")]
        pub fn $plain<Y: Outcome>(self, mut objective: impl $fn(&G) -> Y $(+ $bound)?) -> Result<Found<G>> {
            self.$with(|individual, _| objective(individual))
        }

        #[doc = concat!("Like [`Self::", stringify!($plain), "`], for an objective that also gets the trial's id and seed.")]
        pub fn $with<Y: Outcome>(self, $objective: impl $fn(&G, TrialInfo) -> Y $(+ $bound)?) -> Result<Found<G>> {
            let ($this, $direction) = (self, $chosen);
            $run
        }
    };
}

#[cfg(any(feature = "parallel", feature = "mpi"))]
pub(crate) use in_each_direction;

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

    in_each_direction! {
        /// Searches for small values of an objective that returns an [`Outcome`].
        ///
        /// NaN, `Err` and a panic are failures: they count as evaluations and rank last.
        ///
        /// # Errors
        /// A set-up that cannot work; a checkpoint that cannot be used or written; first evaluations
        /// that [all fail](Self::max_initial_failures); a changing number of objectives.
        minimize minimize_with, maximize maximize_with, optimize optimize_with:
        FnMut, |this, direction, objective| this.drive::<Y>(direction, |study| study.run(objective))
    }
}
