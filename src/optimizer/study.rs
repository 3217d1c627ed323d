//! Ask and tell.

use std::fmt::{self, Display};

use mies_core::{Error, Result};

use super::ledger::{Ledger, unknown};
use super::{Outcome, Trial, audience::Audience, clock::Clock};
use super::{generations::Generations, journal::Journal};
use crate::archive::{Answer, Found, Id};
use crate::checkpoint::{Appender, Event};
use crate::stop::Rule;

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
    pub(super) generations: Generations<'a, G>,
    pub(super) ledger: Ledger,
    pub(super) journal: Journal,
    pub(super) audience: Audience<'a, G>,
    pub(super) stop: Rule,
    pub(super) clock: Clock,
    pub(super) is_steady: bool,
    pub(super) max_initial_failures: usize,
    /// The first, which ended the run.
    pub(super) error: Option<Error>,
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
        let n_proposals = self.generations.n_proposals();
        let id = self.claim()?;
        if self.generations.n_proposals() > n_proposals {
            // After a resume in steady state, an id that was not saved might mean another individual.
            let how = if self.is_steady { Appender::write } else { Appender::write_if_affordable };
            self.flush(how).ok()?;
        }
        self.ledger.start_timing(id, self.clock.now());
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
        self.ledger.reclaim(&self.found.archive, id)?;
        self.ledger.start_timing(id, self.clock.now());
        self.trial(id).ok_or_else(|| unknown(id))
    }

    /// The ids of the trials that wait for a result: those that are out, and those that were
    /// pending in the checkpoint. Unless these are told first, `ask` gives them again.
    pub fn pending(&self) -> impl Iterator<Item = u64> {
        self.ledger.awaited()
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
        let _ = self.keep_error(saved);
        let closed = self.journal.close(&self.found.archive, self.ledger.held());
        self.audience.on_finish(&self.found);
        closed.and(self.error.map_or(Ok(()), Err))?;
        self.found.archive.prune_for_good();
        self.found.archive.reset_skipped(self.journal.n_restored())?;
        Ok(self.found)
    }

    fn tell_answer(&mut self, id: Id, answer: &Answer<'_>) -> Result<()> {
        self.found.archive.check(answer)?;
        self.ledger.reclaim(&self.found.archive, id)?;
        let now = self.clock.now();
        let seconds = self.ledger.stop_timing(id, now);
        self.commit(id, answer, seconds.unwrap_or(0.0), now)?;
        self.release_held()?;
        self.flush(Appender::sync_if_owed)?;
        // One that was handed out before the resume may have taken any time.
        self.flush(if seconds.is_some() { Appender::write_if_affordable } else { Appender::sync })
    }

    /// Leaves the checkpoint with the strategy's state at its end, so that a resume is quick.
    fn save_the_end(&mut self) -> Result<()> {
        if self.journal.n_bytes() > 0 {
            self.journal.append(&Event::Elapsed(self.found.elapsed))?;
            if self.error.is_none() {
                self.save_state()?;
            }
        }
        self.journal.flush(Appender::sync)
    }
}

impl<G: fmt::Debug> fmt::Debug for Study<'_, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Study").field("found", &self.found).finish_non_exhaustive()
    }
}
