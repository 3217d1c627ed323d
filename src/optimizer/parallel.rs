//! The loop that calls an objective on rayon's threads.
//!
//! User code may use rayon too, and a thread that waits in rayon takes up any other job meanwhile,
//! perhaps one of ours. So no job of ours waits for another, and none is long.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use mies_core::Result;
use rayon_core::Scope;

use super::engine::{Claim, Engine};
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
        let cast = &self.cast;
        self.engine.employ(&|worker| {
            let mut next = None;
            worker.begin(&mut |engine, claim| next = Some(cast.trial(engine, claim)));
            while let Some(Trial { info, individual }) = next.take() {
                let started = worker.now();
                let outcome = guarded(|| objective(&individual, info));
                let take = &mut |engine: &Engine, claim| next = Some(cast.trial(engine, claim));
                worker.report(info.id, &outcome.answer(), started, take);
            }
        })
    }
}

/// Evaluates trials for as long as the worker gets any.
type Work<'w> = &'w (dyn Fn(&Worker) + Sync);

/// Copies a trial's individual, while the worker has the engine.
type Take<'t> = &'t mut dyn FnMut(&Engine, Claim);

impl Engine<'_> {
    fn employ(&mut self, work: Work) -> Result<()> {
        let n_threads = rayon_core::current_num_threads();
        let crew = Crew {
            work,
            clock: self.clock,
            is_working: (0..n_threads).map(|_| AtomicBool::new(false)).collect(),
            caller: Caller::here(),
            desk: Mutex::new(Desk { engine: Some(self), inbox: Vec::new(), n_idle: n_threads - 1 }),
        };
        rayon_core::in_place_scope(|scope| crew.recruit(scope));
        self.status()
    }
}

/// One job's way to the desk.
struct Worker<'w> {
    visit: &'w dyn Fn(Option<Report>, bool, Take),
    clock: Clock,
    shift_ends: Duration,
}

impl Worker<'_> {
    fn now(&self) -> Duration {
        self.clock.now()
    }

    fn begin(&self, take: Take) {
        (self.visit)(None, true, take);
    }

    fn report(&self, id: Id, answer: &Answer<'_>, started: Duration, take: Take) {
        let ended = self.now();
        (self.visit)(
            Some((id, answer, (ended - started).as_secs_f32())),
            ended < self.shift_ends,
            take,
        );
    }
}

/// What the workers share. Each is in a job, waits in rayon's queue, or is counted as idle.
struct Crew<'c, 'a> {
    desk: Mutex<Desk<'c, 'a>>,
    work: Work<'c>,
    clock: Clock,
    /// Whether each thread of the pool is in one of our jobs.
    is_working: Vec<AtomicBool>,
    caller: Caller,
}

/// No user code runs while this is locked: a worker takes the engine away to use it. One that finds
/// it gone leaves its result for the one who has it, and becomes idle.
struct Desk<'c, 'a> {
    engine: Option<&'c mut Engine<'a>>,
    inbox: Vec<(Id, Answer<'static>, f32)>,
    n_idle: usize,
}

/// A trial's result and seconds.
type Report<'r> = (Id, &'r Answer<'r>, f32);

impl<'c, 'a> Crew<'c, 'a> {
    fn desk(&self) -> MutexGuard<'_, Desk<'c, 'a>> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn recruit<'s>(&'s self, scope: &Scope<'s>) {
        scope.spawn(|scope| {
            let is_working = &self.is_working[rayon_core::current_thread_index().unwrap_or(0)];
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
        let visit =
            &|report: Option<Report>, stays, take: Take| self.visit(scope, report, stays, take);
        (self.work)(&Worker { visit, clock: self.clock, shift_ends: self.clock.now() + SHIFT });
    }

    /// Hands in a worker's result, and lets it take the next trial if it stays and there is one.
    fn visit<'s>(&'s self, scope: &Scope<'s>, report: Option<Report<'_>>, stays: bool, take: Take) {
        let mut desk = self.desk();
        let Some(engine) = desk.engine.take() else {
            desk.inbox.extend(report.map(|(id, answer, seconds)| (id, answer.owned(), seconds)));
            desk.n_idle += 1;
            return;
        };
        drop(desk);
        if let Some((id, answer, seconds)) = report {
            engine.tell_in_turn(id, answer, seconds);
        }
        let (mut inbox, mut has_trial) = (Vec::new(), false);
        let mut desk = loop {
            for (id, answer, seconds) in inbox {
                engine.tell_in_turn(id, &answer, seconds);
            }
            engine.secure();
            if stays
                && !has_trial
                && let Some(claim) = engine.claim()
            {
                take(engine, claim);
                has_trial = true;
            }
            let mut desk = self.desk();
            if desk.inbox.is_empty() {
                break desk;
            }
            inbox = std::mem::take(&mut desk.inbox);
        };
        desk.engine = Some(engine);
        desk.n_idle += usize::from(!has_trial);
        // Each worker that finds a trial calls two more, so few are called in vain.
        let n_called = desk.n_idle.min(if has_trial { 2 } else { usize::from(!stays) });
        desk.n_idle -= n_called;
        drop(desk);
        (0..n_called).for_each(|_| self.recruit(scope));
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
        if !self.tracing.0.is::<tracing::subscriber::NoSubscriber>() {
            let (subscriber, span) = &self.tracing;
            return tracing::dispatcher::with_default(subscriber, || span.in_scope(work));
        }
        work();
    }
}
