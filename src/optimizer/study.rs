//! Ask and tell.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};
use std::time::Duration;

use mies_core::{Error, Result, bail};

use super::outcome::{Outcome, OwnedReport, Report};
use super::{Observer, Trial, TrialInfo};
use super::{builder::Schedule, clock::Clock, proposal::Gate, start::Starter};
use crate::Found;
use crate::archive::Id;
use crate::checkpoint::{Journal, Record};
use crate::stop::{Claims, Rule, StopReason};
use crate::strategy::Search;

/// The result of an evaluation that took this many seconds is on the disk before the run goes on.
const SLOW: f32 = 0.5;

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
    pub(super) held: BTreeMap<Id, (OwnedReport, f32)>,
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
        outcome.report(|report| self.tell_report(id, report))
    }

    /// Gives up on a trial, which counts as a failed evaluation with this message.
    ///
    /// # Errors
    /// As for [`tell`](Self::tell).
    pub fn fail(&mut self, id: u64, message: impl Display) -> Result<()> {
        self.tell_report(id, Report::Failure(&message.to_string()))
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

    fn tell_report(&mut self, id: Id, report: Report<'_>) -> Result<()> {
        self.found.archive.check(report)?;
        self.reclaim(id)?;
        let now = self.clock.now();
        let asked = self.asked.remove(&id);
        self.commit(id, report, asked.map_or(0.0, |asked| (now - asked).as_secs_f32()), now)?;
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
            self.held.remove(&id);
            self.count_claim(id);
        }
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

    /// Takes the result of a claimed individual. Unless in steady state, it counts only when all
    /// before it have, so that the run does not depend on which evaluation ends first.
    pub(crate) fn tell_in_turn(&mut self, id: Id, report: Report<'_>, seconds: f32) -> Result<()> {
        let now = self.clock.now();
        if self.is_steady || self.is_turn_of(id) {
            self.commit(id, report, seconds, now)?;
            return self.release_held();
        }
        self.held.insert(id, (report.owned(), seconds));
        self.found.elapsed = now;
        let saved = self.save(&Record::Told { id, is_held: true, seconds, report }, seconds);
        self.keep_error(saved)
    }

    /// A run that has ended takes no more, as it would not have on one thread. But time depends on
    /// the threads anyway, and then no result need be wasted.
    fn is_turn_of(&mut self, id: Id) -> bool {
        while self.oldest_pending < id && !self.found.archive.is_pending(self.oldest_pending) {
            self.oldest_pending += 1;
        }
        self.oldest_pending == id && matches!(self.found.reason, None | Some(StopReason::Time))
    }

    fn release_held(&mut self) -> Result<()> {
        while let Some(&id) = self.held.keys().next()
            && !self.unclaimed.contains(&id)
            && self.is_turn_of(id)
            && let Some((report, seconds)) = self.held.remove(&id)
        {
            self.commit(id, report.borrowed(), seconds, self.clock.now())?;
        }
        Ok(())
    }

    /// Makes the result of a claimed individual part of the run. Any error ends the run.
    #[inline]
    pub(super) fn commit(
        &mut self,
        id: Id,
        report: Report<'_>,
        seconds: f32,
        now: Duration,
    ) -> Result<()> {
        self.found.elapsed = now;
        let committed = self.try_commit(id, report, seconds);
        self.keep_error(committed)
    }

    #[inline]
    fn try_commit(&mut self, id: Id, report: Report<'_>, seconds: f32) -> Result<()> {
        let knew_objectives = self.found.archive.n_objectives() > 0;
        self.record(id, report, seconds)?;
        self.claims.evals -= 1;
        self.claims.budget = match self.claims.evals {
            0 => 0.0,
            _ => self.claims.budget - self.found.archive.budget_at(id),
        };
        self.save(&Record::Told { id, is_held: false, seconds, report }, seconds)?;
        self.check_failures()?;
        if !knew_objectives {
            self.check_objectives(None)?;
        }
        if !self.observers.is_empty()
            && let Some(new) = self.found.archive.draw(id)
        {
            let verdicts = self.observers.iter_mut().map(|o| o.on_evaluation(new, &self.found));
            if verdicts.filter(|verdict| verdict.is_break()).count() > 0 {
                self.found.reason.get_or_insert(StopReason::Observer);
            }
        }
        if self.n_pending == 0 && self.error.is_none() {
            self.close_generation()?;
        }
        self.judge();
        Ok(())
    }

    /// The part of `commit` that a resume repeats.
    #[inline]
    pub(super) fn record(&mut self, id: Id, report: Report<'_>, seconds: f32) -> Result<()> {
        self.found.archive.tell(id, report, seconds)?;
        self.n_pending -= 1;
        self.stop.on_evaluation(matches!(report, Report::Failure(_)));
        if !self.observers.is_empty() {
            self.found.progress = self.stop.progress(&self.found);
        }
        Ok(())
    }

    #[inline]
    fn save(&mut self, result: &Record<'_>, seconds: f32) -> Result<()> {
        let Some(journal) = &mut self.journal else { return Ok(()) };
        journal.append(result)?;
        if seconds >= SLOW {
            journal.append(&Record::Elapsed(self.found.elapsed))?;
            journal.sync()?;
        }
        Ok(())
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

    #[inline]
    pub(super) fn check_failures(&self) -> Result<()> {
        let (archive, n) = (&self.found.archive, self.found.n_evals());
        if n >= self.max_initial_failures && self.found.n_failures() == n {
            bail!(
                Objective,
                "the first {n} evaluations all failed, the first with: {}\n\
                 if that is to be expected, raise `max_initial_failures`",
                archive.first_error()
            );
        }
        Ok(())
    }

    /// Refuses a strategy or stop rule that does not suit the number of objectives, which is the
    /// archive's or else `expected`.
    pub(super) fn check_objectives(&mut self, expected: Option<usize>) -> Result<()> {
        let n_objectives = Some(self.found.archive.n_objectives()).filter(|&n| n > 0).or(expected);
        self.stop.check(self.gate.fidelity().is_some(), n_objectives)?;
        n_objectives.map_or(Ok(()), |n| self.search.check(n))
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
