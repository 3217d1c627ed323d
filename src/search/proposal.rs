//! Where a strategy offers its candidates.

use std::{collections::BTreeSet, hint::black_box};

use mies_core::space::Raw;
use mies_core::{Error, Result, Stream};

use super::{gate::Gate, start::Starter};
use crate::archive::{Archive, Id, Origin};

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

/// Takes a strategy's candidates for one generation.
pub(crate) struct Proposal<'p, 'a, G> {
    pub(super) archive: &'p mut Archive<G>,
    pub(super) gate: &'p mut Gate<'a, G>,
    pub(super) starter: &'p mut Starter<'a, G>,
    remaining: Option<usize>,
    first_id: Id,
}

impl<'p, 'a, G: Clone> Proposal<'p, 'a, G> {
    pub fn new(
        archive: &'p mut Archive<G>,
        gate: &'p mut Gate<'a, G>,
        starter: &'p mut Starter<'a, G>,
        remaining: Option<usize>,
    ) -> Self {
        Self { first_id: archive.next_id(), archive, gate, starter, remaining }
    }

    pub fn archive(&self) -> &Archive<G> {
        self.archive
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

    /// Offers an individual, which must lie in the space.
    #[inline]
    pub fn offer(&mut self, mut individual: G) -> Result<Offer> {
        if !self.gate.prepare(&mut individual)? {
            return Ok(Offer::Rejected);
        }
        let key = self.gate.key(&individual);
        Ok(match self.origin(key) {
            Ok(origin) => Offer::Accepted(self.gate.admit(self.archive, individual, origin, key)),
            Err(first) => Offer::Repeat(first),
        })
    }

    /// Offers individuals in turn until `goal` are accepted in all, and tells `accepted` the place
    /// and id of each that is. It is quicker than one `offer` after another.
    pub fn offer_all(
        &mut self,
        individuals: &mut Vec<G>,
        goal: usize,
        mut accepted: impl FnMut(usize, Id),
    ) -> Result<()> {
        let mut keys = Vec::with_capacity(individuals.len());
        for individual in individuals.iter_mut() {
            keys.push(self.gate.prepare(individual)?.then(|| self.gate.key(individual)));
        }
        // With nothing between them, the lookups wait for memory together.
        black_box(keys.iter().flatten().filter_map(|&key| self.gate.earlier(key)).count());
        // The archive takes them all at once, which is quicker than between the lookups.
        let (first_id, room) = (self.archive.next_id(), goal.saturating_sub(self.n_accepted()));
        let mut origins = Vec::with_capacity(room.min(keys.len()));
        let mut keys = keys.into_iter().enumerate();
        individuals.retain(|_| {
            let Some((place, Some(key))) = keys.next().filter(|_| origins.len() < room) else {
                return false;
            };
            let Ok(origin) = self.origin(key) else { return false };
            let id = first_id + origins.len() as Id;
            self.gate.remember(key, origin, id);
            origins.push(origin);
            accepted(place, id);
            true
        });
        self.archive.append(individuals, &origins);
        Ok(())
    }

    /// Why a candidate is to be evaluated, or else the id of the one that it repeats.
    #[inline(always)]
    fn origin(&self, key: Option<u64>) -> Result<Origin, Id> {
        let is_kept = |id| id >= self.archive.next_id() || self.archive.individual(id).is_some();
        match self.gate.earlier(key) {
            Some(first) if !self.archive.is_noisy() => Err(first),
            Some(first) if is_kept(first) => Ok(Origin::Repeat(first)),
            _ => Ok(Origin::Fresh),
        }
    }

    /// Offers one value per component, each in its domain. The `budget` component is overwritten.
    pub fn offer_encoded(&mut self, values: &[Raw]) -> Result<Offer> {
        let space = self.archive.space();
        // A `skip` field without a `Default` travels from another individual.
        let individual = space.decode(values).or_else(|error| {
            let mut individual = self.archive.draws().next().ok_or(error)?.individual().clone();
            space.write(values, &mut individual);
            Ok::<_, Error>(individual)
        })?;
        self.offer(individual)
    }

    /// Repairs a candidate, gives it the fidelity, and says whether `feasible` takes it.
    pub fn prepare(&mut self, individual: &mut G) -> Result<bool> {
        self.gate.prepare(individual)
    }

    /// Repairs a candidate and says whether `offer` would accept it after those whose `keys` earlier
    /// calls have gathered, but does not offer it.
    pub fn admits_beside(&mut self, individual: &mut G, keys: &mut BTreeSet<u64>) -> Result<bool> {
        if !self.gate.prepare(individual)? {
            return Ok(false);
        }
        let (key, earlier) = self.gate.look_up(individual);
        Ok(self.archive.is_noisy() || earlier.is_none() && key.is_none_or(|key| keys.insert(key)))
    }

    /// Adds up to `n` candidates from the start's distribution, with a short search for each.
    pub fn fill(&mut self, n: usize, rng: &mut Stream) -> Result<()> {
        self.draw(n, 20, rng)
    }
}
