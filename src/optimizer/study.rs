//! Ask and tell.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};
use std::time::Duration;

use mies_core::{Error, Result, bail};

use super::outcome::Outcome;
use super::{Observer, Trial, TrialInfo};
use super::{builder::Schedule, clock::Clock};
use crate::Found;
use crate::archive::{Answer, Id};
use crate::checkpoint::Journal;
use crate::search::{Gate, Search, Starter};
use crate::stop::{Claims, Rule};

/// A run whose evaluations you make yourself: [`ask`](Self::ask) for trials, and
/// [`tell`](Self::tell) their results in any order.
///
/// ```
/// use mies::prelude::*;
///
/// let space = Space::reals(&[-1.0], &[1.0])?;
/// let mut study = Optimizer::new(space).stop(stop::evals(100)).start()?;
/// while let Some(trial) = study.ask() {
///     study.tell(trial.id(), trial.individual()[0].abs())?;
/// }
/// assert_eq!(study.finish()?.n_evals(), 100);
/// # Ok::<(), mies::Error>(())
/// ```
pub struct Study<'a, G> {
    pub(super) found: Found<G>,
    pub(super) search: Box<dyn Search<G> + 'a>,
    pub(super) gate: Gate<'a, G>,
    pub(super) starter: Starter<'a, G>,
    pub(super) schedule: Option<Schedule<'a>>,
    pub(super) stop: Rule,
    pub(super) observers: Vec<Box<dyn Observer<G> + 'a>>,
    pub(super) seed: u64,
    pub(super) is_steady: bool,
    pub(super) max_initial_failures: usize,

    /// Individuals are handed out in order. Those before this one are out, told or `unclaimed`.
    pub(super) next_claim: Id,
    /// No individual before this one is pending.
    pub(super) oldest_pending: Id,
    /// Pending since before a resume: they may be told, or else are handed out again.
    pub(super) unclaimed: BTreeSet<Id>,
    /// When `ask` gave each trial that is out.
    pub(super) asked: BTreeMap<Id, Duration>,
    /// Results that wait for their turn, and their seconds.
    pub(super) held: BTreeMap<Id, (Answer<'static>, f32)>,
    pub(super) claims: Claims,
    pub(super) n_pending: usize,

    pub(super) n_proposals: u64,
    /// Whether the last proposal found nothing new.
    pub(super) is_dry: bool,
    /// Whether the strategy has had results.
    pub(super) is_searching: bool,
    pub(super) ids: Vec<Id>,

    pub(super) clock: Clock,
    pub(super) journal: Option<Journal>,
    pub(super) snapshots: Snapshots,
    /// The individuals before this one came from a checkpoint.
    pub(super) n_restored: Id,
    pub(super) error: Option<Error>,
}

/// When the strategy's state was last saved, and its size.
#[derive(Default)]
pub(super) struct Snapshots {
    pub time: Duration,
    pub position: u64,
    pub len: u64,
}

impl<G: Clone> Study<'_, G> {
    /// The next trial.
    ///
    /// There is none once the run [is over](Self::is_over), or while it waits for trials that are
    /// out: the rest of a generation, unless in
    /// [steady state](crate::Optimizer::steady_state), or the last of the budget. If an error
    /// ended the run, [`finish`](Self::finish) returns it.
    pub fn ask(&mut self) -> Option<Trial<G>> {
        self.found.elapsed = self.clock.now();
        self.judge();
        let n_proposals = self.n_proposals;
        let id = self.claim(true)?;
        if let Some(journal) = self.journal.as_mut().filter(|_| self.n_proposals > n_proposals) {
            // After a resume in steady state, an id that was not saved might mean another individual.
            let saved =
                if self.is_steady { journal.write() } else { journal.write_if_affordable() };
            self.keep_error(saved).ok()?;
        }
        self.asked.insert(id, self.clock.now());
        self.trial(id)
    }

    /// Takes the result of a trial: anything that an objective may return.
    ///
    /// # Errors
    /// An unknown or repeated id, or another number of objectives or constraints than before,
    /// changes nothing. Other errors end the run but keep the result: the checkpoint cannot be
    /// written, an operator fails, or the first evaluations have all failed.
    pub fn tell(&mut self, id: u64, outcome: impl Outcome) -> Result<()> {
        self.tell_answer(id, &outcome.answer())
    }

    /// Gives up on a trial, which counts as a failed evaluation with this message.
    ///
    /// # Errors
    /// As for [`tell`](Self::tell).
    pub fn fail(&mut self, id: u64, message: impl Display) -> Result<()> {
        self.tell_answer(id, &Answer::Failure(message.to_string().into()))
    }

    /// Gives a trial once more that is out and was lost.
    ///
    /// # Errors
    /// An unknown id, or one that has its result.
    pub fn ask_again(&mut self, id: u64) -> Result<Trial<G>> {
        self.reclaim(id)?;
        self.asked.insert(id, self.clock.now());
        self.trial(id).ok_or_else(|| unknown(id))
    }

    /// The ids of the trials that wait for a result: those that are out, and those that were
    /// pending in the checkpoint. Unless these are told first, `ask` gives them again.
    pub fn pending(&self) -> impl Iterator<Item = u64> {
        self.unclaimed.iter().chain(self.asked.keys()).copied()
    }

    /// Whether the run has ended, so that no more trials will come. Those that are out can still
    /// be told.
    pub fn is_over(&self) -> bool {
        self.found.reason.is_some() || self.error.is_some()
    }

    /// The results so far. They are there after any error too.
    pub fn found(&self) -> &Found<G> {
        &self.found
    }

    /// Ends the run, over or not, saves it and gives its results.
    ///
    /// # Errors
    /// The error that ended the run, or a checkpoint that cannot be written.
    pub fn finish(mut self) -> Result<Found<G>> {
        self.found.elapsed = self.clock.now();
        let saved = self.save_the_end();
        self.observers.iter_mut().for_each(|observer| observer.on_finish(&self.found));
        self.error.map_or(saved, Err)?;
        self.found.archive.prune_for_good();
        self.found.archive.reset_skipped(self.n_restored)?;
        Ok(self.found)
    }

    fn tell_answer(&mut self, id: Id, answer: &Answer<'_>) -> Result<()> {
        self.found.archive.check(answer)?;
        self.reclaim(id)?;
        let now = self.clock.now();
        let asked = self.asked.remove(&id);
        self.commit(id, answer, asked.map_or(0.0, |asked| (now - asked).as_secs_f32()), now)?;
        self.release_held()?;
        let saved = match &mut self.journal {
            // It was handed out before the resume, and may have taken any time.
            Some(journal) if asked.is_none() => journal.sync(),
            Some(journal) => journal.write_if_affordable(),
            None => Ok(()),
        };
        self.keep_error(saved)
    }

    /// Makes sure that a trial is out.
    fn reclaim(&mut self, id: Id) -> Result<()> {
        if id >= self.next_claim {
            return Err(unknown(id));
        } else if !self.found.archive.is_pending(id) {
            bail!(Input, "trial {id} has its result already");
        } else if self.unclaimed.remove(&id) {
            self.count_claim(id);
        }
        self.held.remove(&id);
        Ok(())
    }

    pub(crate) fn trial(&self, id: Id) -> Option<Trial<G>> {
        let individual = self.found.archive.individual(id)?.clone();
        Some(Trial { info: TrialInfo::new(self.seed, id), individual })
    }

    /// Takes the next individual to evaluate; with `may_breed`, also one of the next generation.
    #[inline]
    pub(crate) fn claim(&mut self, may_breed: bool) -> Option<Id> {
        loop {
            if self.is_over()
                || self.claims.evals > 0 && self.stop.verdict(&self.found, self.claims).is_some()
            {
                return None;
            }
            let id = if let Some(id) = self.unclaimed.pop_first() {
                id
            } else if self.next_claim < self.found.archive.next_id() {
                self.next_claim += 1;
                self.next_claim - 1
            } else if may_breed && (self.is_steady || self.n_pending == 0) {
                let advanced = self.advance();
                if self.keep_error(advanced) == Ok(true) {
                    continue;
                }
                return None;
            } else {
                return None;
            };
            self.count_claim(id);
            if !self.held.contains_key(&id) {
                return Some(id);
            }
            self.release_held().ok()?;
        }
    }

    #[inline]
    fn count_claim(&mut self, id: Id) {
        self.claims.evals += 1;
        self.claims.budget += self.found.archive.budget_at(id);
    }

    /// Ends the run if the stop rule holds.
    #[inline]
    pub(super) fn judge(&mut self) {
        if self.found.reason.is_none() {
            self.found.reason = self.stop.verdict(&self.found, Claims::default());
        }
    }

    /// Ends the run with the first error.
    #[inline]
    pub(super) fn keep_error<T>(&mut self, result: Result<T>) -> Result<T> {
        if let (Err(error), None) = (&result, &self.error) {
            self.error = Some(error.clone());
        }
        result
    }
}

fn unknown(id: Id) -> Error {
    Error::new(mies_core::ErrorKind::Input, format_args!("no trial has the id {id}"))
}

impl<G: fmt::Debug> fmt::Debug for Study<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Study").field("found", &self.found).finish_non_exhaustive()
    }
}
