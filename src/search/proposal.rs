//! Where a strategy offers its candidates.

use std::{collections::BTreeSet, mem::take};

use mies_core::space::Raw;
use mies_core::{Result, Stream};

use super::{gate::Gate, start::Starter};
use crate::archive::{Archive, Id, Origin, Results};
use crate::store::LiveStore;

/// What became of a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offer {
    /// It will be evaluated under this id.
    Accepted(Id),
    /// It was proposed before under this id, which may be pending or no longer kept.
    Repeat(Id),
    /// The user's `feasible` refused it.
    Rejected,
}

impl Offer {
    pub fn accepted(self) -> Option<Id> {
        if let Self::Accepted(id) = self { Some(id) } else { None }
    }
}

/// Takes a strategy's candidates for one generation.
pub(crate) struct Proposal<'p, 'a> {
    pub(super) archive: &'p mut Archive,
    pub(super) store: &'p mut dyn LiveStore,
    /// Holds a candidate that is offered alone, and never more than one.
    pub(super) single: &'p mut dyn LiveStore,
    pub(super) gate: &'p mut Gate<'a>,
    pub(super) starter: &'p mut Starter<'a>,
    remaining: Option<usize>,
    first_id: Id,
    /// Room for the components of one candidate.
    values: Vec<Raw>,
}

impl<'p, 'a> Proposal<'p, 'a> {
    pub fn new(
        (archive, store): (&'p mut Archive, &'p mut dyn LiveStore),
        single: &'p mut dyn LiveStore,
        gate: &'p mut Gate<'a>,
        starter: &'p mut Starter<'a>,
        remaining: Option<usize>,
    ) -> Self {
        single.truncate(0);
        Self {
            first_id: archive.next_id(),
            archive,
            store,
            single,
            gate,
            starter,
            remaining,
            values: Vec::new(),
        }
    }

    pub fn archive(&self) -> Results<'_> {
        Results { archive: self.archive, store: self.store }
    }

    /// How many candidates have been accepted.
    pub fn n_accepted(&self) -> usize {
        (self.archive.next_id() - self.first_id) as usize
    }

    /// How many of this proposal's candidates `stop::evals` leaves room for. The rest wait in the
    /// checkpoint, so a strategy that reads this may go on differently under a larger budget.
    pub fn remaining(&self) -> Option<usize> {
        self.remaining
    }

    /// Offers a copy of an individual, which must lie in the space.
    pub fn offer(&mut self, store: &dyn LiveStore, at: usize) -> Result<Offer> {
        self.single.copy(0, store, &[at]);
        self.offer_single()
    }

    /// Offers the one individual in `single`.
    #[inline]
    pub(super) fn offer_single(&mut self) -> Result<Offer> {
        if !self.gate.prepare(self.single, 0)? {
            return Ok(Offer::Rejected);
        }
        let key = self.gate.key(self.single, 0);
        Ok(match self.origin(key) {
            Ok(origin) => {
                self.store.append(self.single);
                Offer::Accepted(self.gate.admit(self.archive, self.store, origin, key))
            }
            Err(first) => Offer::Repeat(first),
        })
    }

    /// Offers individuals in turn until `goal` are accepted in all, and tells `accepted` the place
    /// and id of each that is. It empties their store, and is quicker than one `offer` after
    /// another.
    pub fn offer_all(
        &mut self,
        individuals: &mut dyn LiveStore,
        goal: usize,
        mut accepted: impl FnMut(usize, Id),
    ) -> Result<()> {
        let mut keys = Vec::with_capacity(individuals.len());
        for at in 0..individuals.len() {
            keys.push(self.gate.prepare(individuals, at)?.then(|| self.gate.key(individuals, at)));
        }
        self.gate.prefetch(keys.iter().flatten().flatten().copied());
        // The archive takes them all at once, which is quicker than between the lookups.
        let (first_id, room) = (self.archive.next_id(), goal.saturating_sub(self.n_accepted()));
        let mut origins = Vec::with_capacity(room.min(keys.len()));
        let mut keep = vec![false; keys.len()];
        for (place, key) in keys.into_iter().enumerate() {
            let Some(key) = key.filter(|_| origins.len() < room) else { continue };
            let Ok(origin) = self.origin(key) else { continue };
            let id = first_id + origins.len() as Id;
            self.gate.remember(key, origin, id);
            origins.push(origin);
            accepted(place, id);
            keep[place] = true;
        }
        if origins.len() < keep.len() {
            individuals.retain(&keep);
        }
        self.store.append(individuals);
        self.archive.extend(self.store, &origins);
        Ok(())
    }

    /// Why a candidate is to be evaluated, or else the id of the one that it repeats.
    #[inline(always)]
    fn origin(&self, key: Option<u64>) -> Result<Origin, Id> {
        let is_kept = |id| id >= self.archive.next_id() || self.archive.row_of(id).is_some();
        match self.gate.earlier(key) {
            Some(first) if !self.archive.is_noisy() => Err(first),
            Some(first) if is_kept(first) => Ok(Origin::Repeat(first)),
            _ => Ok(Origin::Fresh),
        }
    }

    /// Offers values that lie in the space. The `budget` is overwritten, and opaque fields are drawn.
    pub fn offer_encoded(&mut self, values: &[Raw]) -> Result<Offer> {
        if let Err(error) = self.single.decode(0, values, &[]) {
            // A `skip` field without a `Default` travels from another individual.
            let other = self.archive.draws().next().ok_or(error)?;
            self.single.copy(0, self.store, &[other.place()]);
            self.single.write(0, values);
        }
        self.offer_single()
    }

    /// Like `offer_encoded`, for a copy of the values with some changes.
    pub fn offer_changed(
        &mut self,
        original: &[Raw],
        change: impl FnOnce(&mut [Raw]),
    ) -> Result<Offer> {
        let mut values = take(&mut self.values);
        original.clone_into(&mut values);
        change(&mut values);
        let offer = self.offer_encoded(&values);
        self.values = values;
        offer
    }

    /// Repairs a candidate, gives it the fidelity, and says whether `feasible` takes it.
    pub fn prepare(&mut self, store: &mut dyn LiveStore, at: usize) -> Result<bool> {
        self.gate.prepare(store, at)
    }

    /// Repairs a candidate and says whether `offer` would accept it after those whose `keys` earlier
    /// calls have gathered, but does not offer it.
    pub fn admits_beside(
        &mut self,
        store: &mut dyn LiveStore,
        at: usize,
        keys: &mut BTreeSet<u64>,
    ) -> Result<bool> {
        if !self.gate.prepare(store, at)? {
            return Ok(false);
        }
        let (key, earlier) = self.gate.look_up(store, at);
        Ok(self.archive.is_noisy() || earlier.is_none() && key.is_none_or(|key| keys.insert(key)))
    }

    /// Adds up to `n` candidates from the start's distribution, with a short search for each.
    pub fn fill(&mut self, n: usize, rng: &mut Stream) -> Result<()> {
        self.draw(n, 20, rng)
    }
}
