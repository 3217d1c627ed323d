//! The one way into the archive, on which candidates are repaired, vetted and told from repeats.

use std::collections::BTreeSet;

use mies_core::space::{Domain, Raw, Role, Scalar};
use mies_core::{Error, Result, Space, Stream, bail};

use super::seen::{Keys, Seen};
use super::start::Starter;
use crate::archive::{Archive, Id, Origin};
use crate::checkpoint::Batch;

pub(super) type Feasible<'a, G> = Box<dyn FnMut(&G) -> bool + Send + 'a>;
pub(super) type Repair<'a, G> = Box<dyn FnMut(&mut G) + Send + 'a>;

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
    pub(super) remaining: Option<usize>,
    pub(super) first_id: Id,
}

impl<G: Clone> Proposal<'_, '_, G> {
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
        let (key, earlier) = self.gate.look_up(&individual);
        let origin = match earlier {
            None => Origin::Fresh,
            Some(first) if !self.archive.is_noisy() => return Ok(Offer::Repeat(first)),
            Some(first) if self.archive.individual(first).is_some() => Origin::Repeat(first),
            Some(_) => Origin::Fresh,
        };
        Ok(Offer::Accepted(self.gate.admit(self.archive, individual, origin, key)))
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

/// The cheap constraints, the fidelity, and the memory of what was proposed.
pub(super) struct Gate<'a, G> {
    space: Space<G>,
    feasible: Vec<Feasible<'a, G>>,
    repair: Vec<Repair<'a, G>>,
    fidelity: Option<Fidelity>,
    /// `None` where individuals have no components to tell them apart.
    keys: Option<Keys>,
    seen: Seen,
    /// The components of the individual that was last encoded.
    raw: Vec<Raw>,
    /// What was admitted, for the checkpoint.
    pub batch: Option<Batch>,
}

struct Fidelity {
    component: usize,
    scalar: Scalar,
    domain: Domain,
    value: Raw,
}

impl<'a, G> Gate<'a, G> {
    pub fn new(
        space: &Space<G>,
        feasible: Vec<Feasible<'a, G>>,
        repair: Vec<Repair<'a, G>>,
        keeps_all: bool,
    ) -> Self {
        let budget = space.layout().fields.iter().find(|field| field.role == Role::Budget);
        let fidelity = budget.map(|field| Fidelity {
            component: field.first,
            scalar: field.scalar,
            domain: *field.domain(0),
            value: field.domain(0).upper(),
        });
        Self {
            space: space.clone(),
            feasible,
            repair,
            fidelity,
            keys: (!space.is_opaque()).then(|| Keys::new(space.n_components())),
            seen: Seen::new(keeps_all),
            raw: vec![Raw::default(); space.n_components()],
            batch: None,
        }
    }

    /// The allowed value of the `budget` field that is nearest to `wanted`.
    pub fn nearest_fidelity(&self, wanted: f64) -> Result<Raw> {
        let Some(Fidelity { scalar, domain, .. }) = &self.fidelity else {
            bail!(Setup, "`fidelity` sets the field marked `#[mies(budget)]`, but there is none");
        };
        if wanted.is_nan() {
            bail!(Setup, "the `fidelity` schedule gave NaN; it must give a number");
        }
        let (lower, upper) = (domain.lower(), domain.upper());
        Ok(match scalar {
            Scalar::Real { .. } => {
                let value = Raw::from_real(wanted.clamp(lower.real(), upper.real()));
                if domain.class() == scalar.class() {
                    value
                } else {
                    domain.at(domain.index(value))
                }
            }
            _ => {
                let whole = mies_core::math::round(wanted) as i128;
                scalar.encode_int(whole.clamp(scalar.decode_int(lower), scalar.decode_int(upper)))
            }
        })
    }

    /// Refuses a `budget` field and a schedule, given by its first value, that do not go together.
    pub fn check_schedule(&self, first: Option<f64>) -> Result<()> {
        match (first, &self.fidelity) {
            (Some(first), _) => self.nearest_fidelity(first).map(drop),
            (None, Some(fidelity)) if fidelity.domain.open_ends()[1] => bail!(
                Setup,
                "the `budget` field has no upper bound; give it one, or a `fidelity` schedule"
            ),
            _ => Ok(()),
        }
    }

    pub fn fidelity(&self) -> Option<Raw> {
        self.fidelity.as_ref().map(|fidelity| fidelity.value)
    }

    pub fn set_fidelity(&mut self, value: Raw) {
        if let Some(fidelity) = &mut self.fidelity {
            fidelity.value = value;
        }
    }

    /// Sets the `budget` field to the present fidelity.
    #[inline]
    pub fn apply_fidelity(&mut self, individual: &mut G) {
        if let Some(fidelity) = &self.fidelity {
            self.space.encode(individual, &mut self.raw);
            self.raw[fidelity.component] = fidelity.value;
            self.space.write(&self.raw, individual);
        }
    }

    /// Repairs an individual, gives it the fidelity, and says whether it is feasible.
    #[inline]
    fn prepare(&mut self, individual: &mut G) -> Result<bool> {
        self.apply_fidelity(individual);
        if !self.repair.is_empty() {
            self.repair.iter_mut().for_each(|repair| repair(individual));
            if let Err(error) = self.space.check(individual) {
                bail!(Setup, "`repair` must keep individuals in the space: {error}");
            }
            self.apply_fidelity(individual);
        }
        Ok(self.is_feasible(individual))
    }

    #[inline]
    pub fn is_feasible(&mut self, individual: &G) -> bool {
        self.feasible.iter_mut().all(|feasible| feasible(individual))
    }

    /// An individual's key, and the id under which it was proposed before.
    #[inline]
    pub fn look_up(&mut self, individual: &G) -> (Option<u64>, Option<Id>) {
        self.space.encode(individual, &mut self.raw);
        let key = self.keys.as_mut().map(|keys| keys.of(&self.space, individual, &self.raw));
        (key, key.and_then(|key| self.seen.get(key)))
    }

    /// Adds the individual that was last looked up, as pending.
    #[inline]
    pub fn admit(
        &mut self,
        archive: &mut Archive<G>,
        individual: G,
        origin: Origin,
        key: Option<u64>,
    ) -> Id {
        if let Some(batch) = &mut self.batch {
            batch.push(self.space.layout(), origin, &self.raw);
        }
        let id = archive.push(individual, origin);
        if let (Some(key), None) = (key, origin.first_draw()) {
            self.seen.insert(key, id);
        }
        id
    }

    /// Forgets the individuals from this id on.
    pub fn withdraw(&mut self, first: Id) {
        self.seen.withdraw(first);
    }

    /// Whether a saved individual is feasible, if need be after `repair` has set its `skip` fields.
    pub fn tolerates(&mut self, individual: &G) -> bool
    where
        G: Clone,
    {
        self.is_feasible(individual) || {
            let mut copy = individual.clone();
            self.repair.iter_mut().for_each(|repair| repair(&mut copy));
            self.is_feasible(&copy)
        }
    }

    /// Adds an individual without asking.
    pub fn enter(&mut self, archive: &mut Archive<G>, individual: G, origin: Origin) -> Id {
        let (key, _) = self.look_up(&individual);
        self.admit(archive, individual, origin, key)
    }
}
