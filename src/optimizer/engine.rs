//! A study without the genome's type.

use mies_core::{Error, Result};

use super::ledger::{Ledger, unknown};
use super::{TrialInfo, audience::Audience, clock::Clock};
use super::{generations::Generations, journal::Journal};
use crate::archive::{Answer, AnyFound, Archive, Id, Timing};
use crate::checkpoint::{Appender, Event};
use crate::stop::Rule;

/// A trial that is handed out, with the place of its individual. That holds until the next step.
#[derive(Clone, Copy)]
pub(crate) struct Claim {
    pub info: TrialInfo,
    pub place: usize,
}

/// A method with the name of one of [`Study`](super::Study) does its work.
pub(crate) struct Engine<'a> {
    pub(crate) found: Box<dyn AnyFound>,
    pub(super) generations: Generations<'a>,
    pub(super) ledger: Ledger,
    pub(super) journal: Journal,
    pub(super) audience: Audience<'a>,
    pub(super) stop: Rule,
    pub(super) clock: Clock,
    pub(super) is_steady: bool,
    pub(super) max_initial_failures: usize,
    /// The first, which ended the run.
    pub(super) error: Option<Error>,
}

impl Engine<'_> {
    pub(super) fn archive(&self) -> &Archive {
        self.found.archive()
    }

    pub(super) fn is_over(&self) -> bool {
        self.archive().reason.is_some() || self.error.is_some()
    }

    /// The error that has ended the run, if one has.
    pub(super) fn status(&self) -> Result<()> {
        self.error.clone().map_or(Ok(()), Err)
    }

    pub(crate) fn ask(&mut self) -> Option<Claim> {
        self.found.archive_mut().elapsed = self.clock.now();
        self.judge();
        let n_proposals = self.generations.n_proposals();
        let claim = self.claim()?;
        if self.generations.n_proposals() > n_proposals {
            // After a resume in steady state, an id that was not saved might mean another individual.
            let how = if self.is_steady { Appender::write } else { Appender::write_if_affordable };
            self.flush(how).ok()?;
        }
        self.ledger.start_timing(claim.info.id, self.clock.now());
        Some(claim)
    }

    pub(super) fn ask_again(&mut self, id: Id) -> Result<Claim> {
        self.ledger.reclaim(self.found.archive(), id)?;
        self.ledger.start_timing(id, self.clock.now());
        let place = self.archive().row_of(id).ok_or_else(|| unknown(id))?;
        Ok(Claim { info: self.generations.trial_info(id), place })
    }

    pub(crate) fn finish(mut self: Box<Self>) -> Result<Box<dyn AnyFound>> {
        self.found.archive_mut().elapsed = self.clock.now();
        let saved = self.save_the_end();
        let _ = self.keep_error(saved);
        let closed = self.journal.close(self.found.results(), self.ledger.held());
        self.audience.on_finish(&*self.found);
        closed.and(self.error.map_or(Ok(()), Err))?;
        let (archive, store) = self.found.parts_mut();
        archive.prune_for_good(store);
        archive.reset_skipped(store, self.journal.n_restored())?;
        Ok(self.found)
    }

    pub(crate) fn tell(&mut self, id: Id, answer: &Answer<'_>) -> Result<()> {
        self.archive().check(answer)?;
        self.ledger.reclaim(self.found.archive(), id)?;
        let now = self.clock.now();
        let seconds = self.ledger.stop_timing(id, now);
        self.commit(id, answer, Timing::until(now, seconds.unwrap_or(0.0)), now)?;
        self.release_held()?;
        self.flush(Appender::sync_if_owed)?;
        // One that was handed out before the resume may have taken any time.
        self.flush(if seconds.is_some() { Appender::write_if_affordable } else { Appender::sync })
    }

    /// Leaves the checkpoint with the strategy's state at its end, so that a resume is quick.
    fn save_the_end(&mut self) -> Result<()> {
        if self.journal.n_bytes() > 0 {
            self.journal.append(&Event::Elapsed(self.archive().elapsed))?;
            if self.error.is_none() {
                self.archive()
                    .reason
                    .map_or(Ok(()), |it| self.journal.append(&Event::Stopped(it)))?;
                self.save_state()?;
            }
        }
        self.journal.flush(Appender::sync)
    }
}
