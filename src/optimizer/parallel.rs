//! The loop that calls an objective on rayon's threads.
//!
//! User code may use rayon too, and a thread that waits in rayon takes up any other job meanwhile,
//! perhaps one of ours. So no job of ours waits for another, and none is long.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use mies_core::Result;
use rayon::Scope;

use super::outcome::{Outcome, guarded, sealed::Outcome as _};
use super::{Optimizer, Study, Trial, TrialInfo, clock::Clock, in_each_direction};
use crate::archive::{Answer, Id};
use crate::{Direction, Found};

/// A job begins no trial once it is this old.
const SHIFT: Duration = Duration::from_millis(1);

/// How long a thread that is inside a trial leaves a job for the others to take.
const PASS_ON: Duration = Duration::from_micros(250);

impl<G: Clone + Send + 'static> Optimizer<'_, G> {
    in_each_direction! {
        /// Like [`minimize`](Self::minimize), on the threads of rayon's current pool. Unless in
        /// [steady state](Self::steady_state), the result is the same on any number of them.
        ///
        /// The objective and the observers may use rayon themselves.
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
        let n_threads = rayon::current_num_threads();
        let crew = Crew {
            objective: &objective,
            clock: self.clock,
            is_working: (0..n_threads).map(|_| AtomicBool::new(false)).collect(),
            caller: Caller::here(),
            desk: Mutex::new(Desk { study: Some(self), inbox: Vec::new(), n_idle: n_threads - 1 }),
        };
        rayon::in_place_scope(|scope| crew.recruit(scope));
        self.error.clone().map_or(Ok(()), Err)
    }
}

/// What the workers share. Each is in a job, waits in rayon's queue, or is counted as idle.
struct Crew<'c, 'a, G, Y> {
    desk: Mutex<Desk<'c, 'a, G>>,
    objective: &'c (dyn Fn(&G, TrialInfo) -> Y + Sync),
    clock: Clock,
    /// Whether each thread of the pool is in one of our jobs.
    is_working: Vec<AtomicBool>,
    caller: Caller,
}

/// No user code runs while this is locked: a worker takes the study away to use it. One that finds
/// it gone leaves its result for the one who has it, and becomes idle.
struct Desk<'c, 'a, G> {
    study: Option<&'c mut Study<'a, G>>,
    inbox: Vec<Report<'static>>,
    n_idle: usize,
}

/// A trial's result and seconds.
type Report<'r> = (Id, Answer<'r>, f32);

impl<'c, 'a, G: Clone + Send, Y: Outcome> Crew<'c, 'a, G, Y> {
    fn desk(&self) -> MutexGuard<'_, Desk<'c, 'a, G>> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn recruit<'s>(&'s self, scope: &Scope<'s>) {
        scope.spawn(|scope| {
            let is_working = &self.is_working[rayon::current_thread_index().unwrap_or(0)];
            if is_working.swap(true, Relaxed) {
                self.recruit(scope);
                std::thread::sleep(PASS_ON);
            } else {
                self.caller.lend(|| self.work(scope));
                is_working.store(false, Relaxed);
            }
        });
    }

    fn work<'s>(&'s self, scope: &Scope<'s>) {
        let shift_ends = self.clock.now() + SHIFT;
        let mut trial = self.visit(scope, None, true);
        while let Some(Trial { info, individual }) = trial {
            let started = self.clock.now();
            let outcome = guarded(|| (self.objective)(&individual, info));
            let ended = self.clock.now();
            let report = (info.id, outcome.answer(), (ended - started).as_secs_f32());
            trial = self.visit(scope, Some(report), ended < shift_ends);
        }
    }

    /// Hands in a worker's result, and gives the next trial if the worker stays and there is one.
    fn visit<'s>(
        &'s self,
        scope: &Scope<'s>,
        report: Option<Report<'_>>,
        stays: bool,
    ) -> Option<Trial<G>> {
        let mut desk = self.desk();
        let Some(study) = desk.study.take() else {
            desk.inbox.extend(report.map(|(id, answer, seconds)| (id, answer.owned(), seconds)));
            desk.n_idle += 1;
            return None;
        };
        drop(desk);
        let (mut report, mut inbox, mut trial) = (report, Vec::new(), None);
        let mut desk = loop {
            for (id, answer, seconds) in report.take().into_iter().chain(inbox) {
                study.tell_in_turn(id, &answer, seconds);
            }
            study.secure();
            if stays && trial.is_none() {
                trial = study.claim().and_then(|id| study.trial(id));
            }
            let mut desk = self.desk();
            if desk.inbox.is_empty() {
                break desk;
            }
            inbox = std::mem::take(&mut desk.inbox);
        };
        desk.study = Some(study);
        desk.n_idle += usize::from(trial.is_none());
        // Each worker that finds a trial calls two more, so few are called in vain.
        let n_called = desk.n_idle.min(if trial.is_some() { 2 } else { usize::from(!stays) });
        desk.n_idle -= n_called;
        drop(desk);
        (0..n_called).for_each(|_| self.recruit(scope));
        trial
    }
}

/// The tracing subscriber and span of the thread that started the run.
struct Caller {
    #[cfg(feature = "tracing")]
    tracing: (tracing::Dispatch, tracing::Span),
}

impl Caller {
    fn here() -> Self {
        Self {
            #[cfg(feature = "tracing")]
            tracing: (tracing::dispatcher::get_default(Clone::clone), tracing::Span::current()),
        }
    }

    /// Does some work as if on that thread.
    fn lend(&self, work: impl FnOnce()) {
        #[cfg(feature = "tracing")]
        if let (subscriber, span) = &self.tracing
            && !subscriber.is::<tracing::subscriber::NoSubscriber>()
        {
            return tracing::dispatcher::with_default(subscriber, || span.in_scope(work));
        }
        work();
    }
}
