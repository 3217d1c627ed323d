//! How a result becomes part of the run.

use std::time::Duration;

use mies_core::{Result, bail};

use super::Study;
use crate::archive::{Answer, Id};
use crate::checkpoint::Record;
use crate::stop::StopReason;

/// The result of an evaluation that took this many seconds is on the disk before the run goes on.
const SLOW: f32 = 0.5;

impl<G: Clone> Study<'_, G> {
    /// Takes the result of a claimed individual. Unless in steady state, it counts only when all
    /// before it have, so that the run does not depend on which evaluation ends first.
    #[cfg(any(feature = "parallel", feature = "mpi"))]
    pub(crate) fn tell_in_turn(&mut self, id: Id, answer: &Answer<'_>, seconds: f32) -> Result<()> {
        let now = self.clock.now();
        if self.is_steady || self.is_turn_of(id) {
            self.commit(id, answer, seconds, now)?;
            return self.release_held();
        }
        self.held.insert(id, (answer.owned(), seconds));
        self.found.elapsed = now;
        let saved = self.save(&Record::Told { id, is_held: true, seconds, answer }, seconds);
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

    pub(super) fn release_held(&mut self) -> Result<()> {
        while let Some(&id) = self.held.keys().next()
            && !self.unclaimed.contains(&id)
            && self.is_turn_of(id)
            && let Some((answer, seconds)) = self.held.remove(&id)
        {
            self.commit(id, &answer, seconds, self.clock.now())?;
        }
        Ok(())
    }

    /// Makes the result of a claimed individual part of the run. Any error ends the run.
    #[inline]
    pub(super) fn commit(
        &mut self,
        id: Id,
        answer: &Answer<'_>,
        seconds: f32,
        now: Duration,
    ) -> Result<()> {
        self.found.elapsed = now;
        let committed = self.try_commit(id, answer, seconds);
        self.keep_error(committed)
    }

    #[inline]
    fn try_commit(&mut self, id: Id, answer: &Answer<'_>, seconds: f32) -> Result<()> {
        let knew_objectives = self.found.archive.n_objectives() > 0;
        self.record(id, answer, seconds)?;
        self.claims.evals -= 1;
        self.claims.budget = match self.claims.evals {
            0 => 0.0,
            _ => self.claims.budget - self.found.archive.budget_at(id),
        };
        self.save(&Record::Told { id, is_held: false, seconds, answer }, seconds)?;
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
    pub(super) fn record(&mut self, id: Id, answer: &Answer<'_>, seconds: f32) -> Result<()> {
        self.found.archive.tell(id, answer, seconds)?;
        self.n_pending -= 1;
        self.stop.on_evaluation(matches!(answer, Answer::Failure(_)));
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

    #[inline]
    pub(super) fn check_failures(&self) -> Result<()> {
        let (archive, n) = (&self.found.archive, self.found.n_evals());
        if n >= self.max_initial_failures && self.found.n_failures() == n {
            let saved = match self.n_restored {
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
        let n_objectives = Some(self.found.archive.n_objectives()).filter(|&n| n > 0).or(expected);
        self.stop.check(self.gate.fidelity().is_some(), n_objectives)?;
        n_objectives.map_or(Ok(()), |n| self.search.check(n))
    }
}
