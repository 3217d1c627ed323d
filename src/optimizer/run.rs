//! The loops that call an objective until the run is over.

use std::time::Duration;

use mies_core::{Result, bail};

use super::engine::{Claim, Engine};
use super::outcome::{Outcome, guarded, sealed::Outcome as _};
use super::{Optimizer, Study, TrialInfo};
use crate::archive::{Answer, Id, Timing};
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
        let mut lap = self.engine.first_lap();
        while let Some(Claim { info, place }) = self.engine.begin_lap(&mut lap) {
            let individual = &self.found().store.individuals[place];
            let outcome = guarded(|| objective(individual, info));
            self.engine.end_lap(&mut lap, info.id, &outcome.answer())?;
        }
        self.engine.status()
    }
}

/// One evaluation after another on one thread, timed with one look at the clock for each.
struct Lap {
    started: Duration,
    n_proposals: u64,
}

impl Engine<'_> {
    fn first_lap(&self) -> Lap {
        Lap { started: self.clock.now(), n_proposals: self.generations.n_proposals() }
    }

    fn begin_lap(&mut self, lap: &mut Lap) -> Option<Claim> {
        let claim = self.claim()?;
        if self.generations.n_proposals() > lap.n_proposals {
            *lap = Lap {
                started: self.archive().elapsed,
                n_proposals: self.generations.n_proposals(),
            };
        }
        Some(claim)
    }

    fn end_lap(&mut self, lap: &mut Lap, id: Id, answer: &Answer<'_>) -> Result<()> {
        let now = self.clock.now();
        let seconds = now.saturating_sub(lap.started).as_secs_f32();
        self.commit(id, answer, Timing::until(now, seconds), now)?;
        self.secure();
        let was_busy = seconds > NEGLIGIBLE_SECONDS || !self.audience.is_empty();
        lap.started = if was_busy { self.clock.now() } else { now };
        Ok(())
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
        if direction.is_none() && self.settings.directions.is_none() {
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
