//! Which trials are out, and which results wait for their turn.
//!
//! A pending individual is *claimed* when it is handed out, and the claim is *settled* when its
//! result counts. A result that comes before its turn is *held* until then.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use mies_core::{Error, ErrorKind, Result, bail};

use crate::archive::{Answer, Archive, Id, Timing};
use crate::checkpoint::Held;
use crate::stop::Claims;

#[derive(Default)]
pub(super) struct Ledger {
    /// Individuals are handed out in order. Those before this one are out, told or `unclaimed`.
    next_claim: Id,
    /// No individual before this one is pending.
    oldest_pending: Id,
    /// Pending since before a resume: they may be told, or else are handed out again.
    unclaimed: BTreeSet<Id>,
    /// When `ask` gave each trial that is out.
    asked: BTreeMap<Id, Duration>,
    held: Held,
    claims: Claims,
}

impl Ledger {
    /// The ledger of a run that goes on from this archive, with nothing out.
    pub fn after(archive: &Archive, mut held: Held) -> Self {
        held.retain(|&id, (answer, _)| archive.accepts(id, answer));
        let (next_claim, mut unclaimed) = (archive.next_id(), BTreeSet::new());
        unclaimed.extend(archive.pending());
        let oldest_pending = unclaimed.first().copied().unwrap_or(next_claim);
        Self { next_claim, oldest_pending, unclaimed, held, ..Self::default() }
    }

    #[inline]
    pub fn claims(&self) -> Claims {
        self.claims
    }

    /// The trials whose results the user may tell.
    pub fn awaited(&self) -> impl Iterator<Item = Id> {
        self.unclaimed.iter().chain(self.asked.keys()).copied()
    }

    /// Claims the first individual that is not out, if there is one.
    #[inline]
    pub fn claim(&mut self, archive: &Archive) -> Option<Id> {
        let id = match self.unclaimed.pop_first() {
            Some(id) => id,
            None if self.next_claim < archive.next_id() => {
                self.next_claim += 1;
                self.next_claim - 1
            }
            None => return None,
        };
        self.count(archive.budget_at(id));
        Some(id)
    }

    /// Makes sure that a trial is out.
    pub fn reclaim(&mut self, archive: &Archive, id: Id) -> Result<()> {
        if id >= self.next_claim {
            return Err(unknown(id));
        } else if !archive.is_pending(id) {
            bail!(Input, "trial {id} has its result already");
        } else if self.unclaimed.remove(&id) {
            self.count(archive.budget_at(id));
        }
        self.held.remove(&id);
        Ok(())
    }

    #[inline]
    fn count(&mut self, budget: f64) {
        self.claims.evals += 1;
        self.claims.budget += budget;
    }

    #[inline]
    pub fn settle(&mut self, budget: f64) {
        self.claims.evals -= 1;
        self.claims.budget = if self.claims.evals == 0 { 0.0 } else { self.claims.budget - budget };
    }

    #[inline]
    pub fn start_timing(&mut self, id: Id, now: Duration) {
        self.asked.insert(id, now);
    }

    /// The seconds that a trial has been out, unless it was handed out before a resume.
    #[inline]
    pub fn stop_timing(&mut self, id: Id, now: Duration) -> Option<f32> {
        self.asked.remove(&id).map(|asked| (now - asked).as_secs_f32())
    }

    /// Whether all before this pending individual have their results.
    pub fn is_turn_of(&mut self, archive: &Archive, id: Id) -> bool {
        while self.oldest_pending < id && !archive.is_pending(self.oldest_pending) {
            self.oldest_pending += 1;
        }
        self.oldest_pending == id
    }

    #[cfg(any(feature = "parallel", feature = "mpi"))]
    pub fn hold(&mut self, id: Id, answer: &Answer<'_>, timing: Timing) {
        self.held.insert(id, (answer.owned(), timing));
    }

    pub fn held(&self) -> &Held {
        &self.held
    }

    #[inline]
    pub fn is_held(&self, id: Id) -> bool {
        self.held.contains_key(&id)
    }

    /// Takes the first held result, if it is claimed and its turn has come.
    pub fn release(&mut self, archive: &Archive) -> Option<(Id, (Answer<'static>, Timing))> {
        let &id = self.held.keys().next()?;
        let is_due = !self.unclaimed.contains(&id) && self.is_turn_of(archive, id);
        if is_due { self.held.pop_first() } else { None }
    }
}

pub(super) fn unknown(id: Id) -> Error {
    Error::new(ErrorKind::Input, format_args!("no trial has the id {id}"))
}
