//! The loop that calls an objective on rayon's threads.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use mies_core::Result;
use rayon::Scope;

use super::outcome::{Outcome, guarded, sealed::Outcome as _};
use super::{Optimizer, Study, Trial, TrialInfo, clock::Clock, in_each_direction};
use crate::{Direction, Found};

impl<G: Clone + Send + 'static> Optimizer<'_, G> {
    in_each_direction! {
        /// Like [`minimize`](Self::minimize), on the threads of rayon's current pool. Unless in
        /// [steady state](Self::steady_state), the result is the same on any number of them.
        par_minimize par_minimize_with, par_maximize par_maximize_with, par_optimize par_optimize_with:
        Fn + Sync, |this, direction, objective| this.drive::<Y>(direction, |study| study.par_run(objective))
    }
}

impl<G: Clone + Send> Study<'_, G> {
    /// Like [`run`](Self::run), on the threads of rayon's current pool.
    ///
    /// # Errors
    /// As for [`Optimizer::minimize`](crate::Optimizer::minimize).
    pub fn par_run<Y: Outcome>(
        &mut self,
        objective: impl Fn(&G, TrialInfo) -> Y + Sync,
    ) -> Result<()> {
        while let Some(first) = self.claim(true) {
            let first = self.trial(first);
            let crew = Crew {
                objective: &objective,
                clock: self.clock,
                n_idle: AtomicUsize::new(rayon::current_num_threads() - 1),
                study: Mutex::new(self),
            };
            rayon::scope(|scope| crew.work(scope, first));
        }
        self.error.clone().map_or(Ok(()), Err)
    }
}

/// What the workers share. None waits for another, or an objective that uses rayon itself could
/// deadlock: one that finds no trial ends, and the next that has one starts it again.
struct Crew<'c, 'a, G, Y> {
    study: Mutex<&'c mut Study<'a, G>>,
    objective: &'c (dyn Fn(&G, TrialInfo) -> Y + Sync),
    clock: Clock,
    n_idle: AtomicUsize,
}

impl<G: Clone + Send, Y: Outcome> Crew<'_, '_, G, Y> {
    fn work<'s>(&'s self, scope: &Scope<'s>, mut trial: Option<Trial<G>>) {
        while let Some(Trial { info, individual }) = trial {
            for _ in 0..self.n_idle.swap(0, Relaxed) {
                scope.spawn(|scope| {
                    let first = self.study.lock().ok().and_then(|mut study| self.next(&mut study));
                    self.work(scope, first);
                });
            }
            let started = self.clock.now();
            let outcome = guarded(|| (self.objective)(&individual, info));
            let seconds = (self.clock.now() - started).as_secs_f32();
            let Ok(mut study) = self.study.lock() else { return };
            let told = study.tell_in_turn(info.id, &outcome.answer(), seconds);
            trial = told.ok().and_then(|()| self.next(&mut study));
        }
    }

    /// A worker's next trial. Only in steady state may it be of another generation.
    fn next(&self, study: &mut Study<'_, G>) -> Option<Trial<G>> {
        let trial = study.claim(study.is_steady).and_then(|id| study.trial(id));
        self.n_idle.fetch_add(usize::from(trial.is_none()), Relaxed);
        trial
    }
}
