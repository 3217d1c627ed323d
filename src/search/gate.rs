//! The one way into the archive, on which candidates are repaired, vetted and told from repeats.

use mies_core::space::{Raw, Scalar};
use mies_core::{Result, Space, bail};

use super::seen::{KeyMaker, SeenKeys};
use crate::archive::{Archive, Id, Origin};

pub(crate) type Feasible<'a, G> = Box<dyn FnMut(&G) -> bool + Send + 'a>;
pub(crate) type Repair<'a, G> = Box<dyn FnMut(&mut G) + Send + 'a>;

/// The cheap constraints, the fidelity, and the memory of what was proposed.
pub(crate) struct Gate<'a, G> {
    space: Space<G>,
    feasible: Vec<Feasible<'a, G>>,
    repair: Vec<Repair<'a, G>>,
    /// The index of the `budget` component, and the value that it gets.
    fidelity: Option<(usize, Raw)>,
    /// `None` where individuals have no components to tell them apart.
    keys: Option<KeyMaker>,
    seen: SeenKeys,
    /// Room for the components of one individual.
    raw: Vec<Raw>,
}

impl<'a, G> Gate<'a, G> {
    pub fn new(
        space: &Space<G>,
        feasible: Vec<Feasible<'a, G>>,
        repair: Vec<Repair<'a, G>>,
        keeps_all: bool,
    ) -> Self {
        Self {
            space: space.clone(),
            feasible,
            repair,
            fidelity: space.layout().budget().map(|field| (field.first, field.domain(0).upper())),
            keys: (!space.is_opaque()).then(|| KeyMaker::new(space.n_components())),
            seen: SeenKeys::new(keeps_all),
            raw: vec![Raw::default(); space.n_components()],
        }
    }

    /// The allowed value of the `budget` field that is nearest to `wanted`.
    pub fn nearest_fidelity(&self, wanted: f64) -> Result<Raw> {
        let Some(field) = self.space.layout().budget() else {
            bail!(Setup, "`fidelity` sets the field marked `#[mies(budget)]`, but there is none");
        };
        if wanted.is_nan() {
            bail!(Setup, "the `fidelity` schedule gave NaN; it must give a number");
        }
        let (scalar, domain) = (field.scalar, field.domain(0));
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
        match (first, self.space.layout().budget()) {
            (Some(first), _) => self.nearest_fidelity(first).map(drop),
            (None, Some(field)) if field.domain(0).open_ends()[1] => bail!(
                Setup,
                "the `budget` field has no upper bound; give it one, or a `fidelity` schedule"
            ),
            _ => Ok(()),
        }
    }

    pub fn fidelity(&self) -> Option<Raw> {
        self.fidelity.map(|(_, value)| value)
    }

    pub fn set_fidelity(&mut self, value: Raw) {
        self.fidelity = self.fidelity.map(|(component, _)| (component, value));
    }

    /// Sets the `budget` field to the present fidelity.
    #[inline]
    pub fn apply_fidelity(&mut self, individual: &mut G) {
        if let Some((component, value)) = self.fidelity {
            self.space.encode(individual, &mut self.raw);
            self.raw[component] = value;
            self.space.write(&self.raw, individual);
        }
    }

    /// Repairs an individual, gives it the fidelity, and says whether it is feasible.
    #[inline]
    pub fn prepare(&mut self, individual: &mut G) -> Result<bool> {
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

    #[inline]
    pub fn key(&mut self, individual: &G) -> Option<u64> {
        self.space.encode(individual, &mut self.raw);
        self.keys.as_mut().map(|keys| keys.of(&self.space, individual, &self.raw))
    }

    /// The id under which a key was proposed before.
    #[inline]
    pub fn earlier(&self, key: Option<u64>) -> Option<Id> {
        self.seen.get(key?)
    }

    /// An individual's key, and the id under which it was proposed before.
    #[inline]
    pub fn look_up(&mut self, individual: &G) -> (Option<u64>, Option<Id>) {
        let key = self.key(individual);
        (key, self.earlier(key))
    }

    /// Adds a pending individual.
    #[inline(always)]
    pub fn admit(
        &mut self,
        archive: &mut Archive<G>,
        individual: G,
        origin: Origin,
        key: Option<u64>,
    ) -> Id {
        let id = archive.push(individual, origin);
        self.remember(key, origin, id);
        id
    }

    /// Notes the id under which a key is proposed, unless it is a later draw.
    #[inline(always)]
    pub fn remember(&mut self, key: Option<u64>, origin: Origin, id: Id) {
        if let (Some(key), None) = (key, origin.first_draw()) {
            self.seen.insert(key, id);
        }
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
}
