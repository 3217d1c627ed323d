//! The steps of a study, of which `ask`, `tell` and every loop are made: a trial is claimed, its
//! result is committed, and between them generations open and close.

use std::time::Duration;

use mies_core::{Result, bail};

use super::audience::Audience;
use super::engine::{Claim, Engine};
use crate::archive::{Answer, AnyFound, Archive, Id, StopReason, Timing};
use crate::checkpoint::{Appender, Event};
use crate::stop::{Claims, Rule};

impl Engine<'_> {
    /// Takes the next individual to evaluate, which may be of the next generation.
    #[inline]
    pub(crate) fn claim(&mut self) -> Option<Claim> {
        loop {
            let (archive, claims) = (self.found.archive(), self.ledger.claims());
            if archive.reason.is_some()
                || self.error.is_some()
                || claims.evals > 0 && self.stop.verdict(archive, claims).is_some()
            {
                return None;
            }
            match self.ledger.claim(archive) {
                Some(id) if self.ledger.is_held(id) => self.release_held().ok()?,
                Some(id) => {
                    return Some(Claim {
                        info: self.generations.trial_info(id),
                        place: archive.row_of(id)?,
                    });
                }
                None if self.is_steady || archive.n_pending() == 0 => {
                    let advanced = self.advance();
                    if self.keep_error(advanced) != Ok(true) {
                        return None;
                    }
                }
                None => return None,
            }
        }
    }

    /// Takes one step towards new trials, or says that it must wait for results.
    fn advance(&mut self) -> Result<bool> {
        let archive = self.found.archive();
        if self.generations.has_results_to_absorb(archive) {
            self.close_generation()?;
        } else if !self.generations.is_dry(archive) {
            self.open_generation()?;
        } else if archive.n_pending() > 0 {
            return Ok(false);
        } else if archive.next_id() == 0 {
            bail!(
                Setup,
                "`feasible` refuses every individual that was tried; loosen it, add a `repair`, or \
                 give a feasible individual to `start_from`"
            );
        } else if self.generations.fidelity_will_rise(archive.n_generations() as usize)? {
            self.close_generation()?;
        } else {
            self.found.archive_mut().reason = Some(StopReason::Exhausted);
        }
        self.judge();
        Ok(true)
    }

    fn open_generation(&mut self) -> Result<()> {
        let spoken_for = self.archive().n_evals() + self.archive().n_pending();
        let remaining = self.stop.max_evals().map(|max| max.saturating_sub(spoken_for));
        let first_id = self.archive().next_id();
        self.generations.propose(&mut *self.found, remaining)?;
        self.journal.proposed(self.found.results(), first_id, remaining)?;
        self.journal.warnings(self.found.archive())?;
        self.found.archive_mut().elapsed = self.clock.now();
        Ok(())
    }

    pub(super) fn close_generation(&mut self) -> Result<()> {
        self.journal.flush(Appender::sync_if_owed)?;
        let population = self.generations.absorb(self.found.results())?;
        end_generation(&mut *self.found, &mut self.stop, population)?;
        self.found.archive_mut().elapsed = self.clock.now();
        let notes = &self.audience.on_generation(&mut *self.found, self.journal.is_open());
        self.journal.append(&Event::Closed { population, notes })?;
        self.journal.append(&Event::Elapsed(self.archive().elapsed))?;
        if self.journal.is_state_due(self.archive().elapsed) {
            self.save_state()?;
        }
        Ok(())
    }

    pub(super) fn save_state(&mut self) -> Result<()> {
        self.journal.state(self.found.archive().elapsed, |state| self.generations.save(state))
    }

    /// Takes the result of a claimed individual. Unless in steady state, it counts only when all
    /// before it have, so that the run does not depend on which evaluation ends first.
    ///
    /// An error ends the run, and the study keeps it until the results still to come are saved.
    #[cfg(any(feature = "parallel", feature = "mpi"))]
    pub(crate) fn tell_in_turn(&mut self, id: Id, answer: &Answer<'_>, seconds: f32) {
        let now = self.clock.now();
        let timing = Timing::until(now, seconds);
        if self.is_steady || self.takes_turns() && self.ledger.is_turn_of(self.found.archive(), id)
        {
            let _ = self.commit(id, answer, timing, now).and_then(|()| self.release_held());
            return;
        }
        self.ledger.hold(id, answer, timing);
        self.found.archive_mut().elapsed = now;
        // What the archive refuses may have no stored form, and will end the run in its turn.
        if self.archive().check(answer).is_ok() {
            let saved = self.journal.told(&Event::Told { id, is_held: true, timing, answer }, now);
            let _ = self.keep_error(saved);
        }
    }

    /// Waits until the slow results that were told are on the disk. A loop calls it once for all
    /// that came together, before it goes on. An error ends the run.
    #[inline]
    pub(crate) fn secure(&mut self) {
        let _ = self.flush(Appender::sync_if_owed);
    }

    #[inline]
    pub(super) fn flush(&mut self, how: fn(&mut Appender) -> Result<()>) -> Result<()> {
        let flushed = self.journal.flush(how);
        self.keep_error(flushed)
    }

    /// A run that has ended takes no more, as it would not have on one thread. But time depends on
    /// the threads anyway, and then no result need be wasted.
    fn takes_turns(&self) -> bool {
        matches!(self.archive().reason, None | Some(StopReason::Time))
    }

    pub(super) fn release_held(&mut self) -> Result<()> {
        while self.takes_turns()
            && let Some((id, (answer, timing))) = self.ledger.release(self.found.archive())
        {
            self.commit(id, &answer, timing, self.clock.now())?;
        }
        Ok(())
    }

    /// Makes the result of a claimed individual part of the run. Any error ends the run.
    #[inline]
    pub(super) fn commit(
        &mut self,
        id: Id,
        answer: &Answer<'_>,
        timing: Timing,
        now: Duration,
    ) -> Result<()> {
        let committed = self.try_commit(id, answer, timing, now);
        self.keep_error(committed)
    }

    #[inline]
    fn try_commit(
        &mut self,
        id: Id,
        answer: &Answer<'_>,
        timing: Timing,
        now: Duration,
    ) -> Result<()> {
        let archive = self.found.archive_mut();
        archive.elapsed = now;
        let knew_objectives = archive.n_objectives() > 0;
        record(archive, &mut self.stop, &self.audience, id, answer, timing)?;
        self.ledger.settle(archive.budget_at(id));
        self.journal.told(&Event::Told { id, is_held: false, timing, answer }, now)?;
        let is_last = archive.n_pending() == 0;
        if archive.n_failures() > 0 {
            self.check_failures()?;
        }
        if !knew_objectives {
            self.check_objectives(None)?;
        }
        self.audience.on_evaluation(id, &mut *self.found);
        if is_last && self.error.is_none() {
            self.close_generation()?;
        }
        self.judge();
        Ok(())
    }

    /// Ends the run if the stop rule holds.
    #[inline]
    pub(super) fn judge(&mut self) {
        let archive = self.found.archive_mut();
        if archive.reason.is_none() {
            archive.reason = self.stop.verdict(archive, Claims::default());
        }
    }

    /// Ends the run with the first error, or with one that tells where its results are now.
    #[inline]
    pub(super) fn keep_error<T>(&mut self, result: Result<T>) -> Result<T> {
        result.map_err(|error| {
            match self.journal.recover(self.found.results(), self.ledger.held()) {
                Some(loss) => self.error.insert(loss).clone(),
                None => {
                    self.error.get_or_insert_with(|| error.clone());
                    error
                }
            }
        })
    }

    pub(super) fn check_failures(&self) -> Result<()> {
        let archive = self.archive();
        let n = archive.n_evals();
        if n >= self.max_initial_failures && archive.n_failures() == n {
            let saved = match self.journal.n_restored() {
                0 => "",
                _ => "; if it is mended, delete the checkpoint, which holds those failures",
            };
            bail!(
                Objective,
                "the first {n} evaluations all failed, the first with: {}\n\
                 if that is to be expected, raise `max_initial_failures`{saved}",
                archive.first_error()
            );
        }
        Ok(())
    }

    /// Refuses a strategy or stop rule that does not suit the number of objectives, which is the
    /// archive's or else `expected`.
    pub(super) fn check_objectives(&mut self, expected: Option<usize>) -> Result<()> {
        let n_objectives = Some(self.archive().n_objectives()).filter(|&n| n > 0).or(expected);
        self.stop.check(self.archive().has_budget(), n_objectives)?;
        n_objectives.map_or(Ok(()), |n| self.generations.check(n))
    }
}

/// The part of `commit` that a resume repeats.
#[inline(always)]
pub(super) fn record(
    archive: &mut Archive,
    stop: &mut Rule,
    audience: &Audience,
    id: Id,
    answer: &Answer<'_>,
    timing: Timing,
) -> Result<()> {
    archive.tell(id, answer, timing)?;
    stop.on_evaluation(answer.counts().is_none());
    if !audience.is_empty() {
        archive.progress = stop.progress(archive);
    }
    Ok(())
}

/// The part of `close_generation` that a resume repeats even without the strategy.
pub(super) fn end_generation(
    found: &mut dyn AnyFound,
    stop: &mut Rule,
    population: &[Id],
) -> Result<()> {
    let (archive, store) = found.parts_mut();
    archive.close_generation(store, population);
    stop.on_generation(archive)?;
    archive.progress = stop.progress(archive);
    Ok(())
}
