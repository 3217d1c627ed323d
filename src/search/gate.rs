//! The one way into the archive, on which candidates are repaired, vetted and told from repeats.

use mies_core::space::{Raw, Scalar};
use mies_core::{Result, Space, bail};

use super::seen::{KeyMaker, SeenKeys};
use crate::archive::{Archive, Id, Origin};
use crate::store::LiveStore;

/// The user's closures, for the individual at a place.
pub(crate) type Feasible<'a> = Box<dyn FnMut(&dyn LiveStore, usize) -> bool + Send + 'a>;
pub(crate) type Repair<'a> = Box<dyn FnMut(&mut dyn LiveStore, usize) + Send + 'a>;

/// The cheap constraints, the fidelity, and the memory of what was proposed.
pub(crate) struct Gate<'a> {
    space: Space<()>,
    feasible: Vec<Feasible<'a>>,
    repair: Vec<Repair<'a>>,
    /// The index of the `budget` component, and the value that it gets.
    fidelity: Option<(usize, Raw)>,
    /// `None` where their values do not tell individuals apart.
    keys: Option<KeyMaker>,
    seen: SeenKeys,
    /// Room for the components of one individual.
    raw: Vec<Raw>,
}

impl<'a> Gate<'a> {
    pub fn new(
        space: &Space<()>,
        feasible: Vec<Feasible<'a>>,
        repair: Vec<Repair<'a>>,
        keeps_all: bool,
    ) -> Self {
        Self {
            space: space.clone(),
            feasible,
            repair,
            fidelity: space.layout().budget().map(|field| (field.first, field.domain(0).upper())),
            keys: space.layout().tells_apart().then(|| KeyMaker::new(space.layout())),
            seen: SeenKeys::new(keeps_all),
            raw: vec![Raw::default(); space.layout().n_values()],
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
                let whole = whole.clamp(scalar.decode_int(lower), scalar.decode_int(upper));
                domain.at(domain.index(scalar.encode_int(whole)))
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
    pub fn apply_fidelity(&mut self, store: &mut dyn LiveStore, at: usize) {
        if let Some((component, value)) = self.fidelity {
            store.encode(at, &mut self.raw);
            self.raw[component] = value;
            store.write(at, &self.raw);
        }
    }

    /// Repairs an individual, gives it the fidelity, and says whether it is feasible.
    #[inline(always)]
    pub fn prepare(&mut self, store: &mut dyn LiveStore, at: usize) -> Result<bool> {
        self.apply_fidelity(store, at);
        if !self.repair.is_empty() {
            self.repair(store, at)?;
        }
        Ok(self.is_feasible(store, at))
    }

    fn repair(&mut self, store: &mut dyn LiveStore, at: usize) -> Result<()> {
        self.repair.iter_mut().for_each(|repair| repair(store, at));
        if let Err(error) = store.check(at) {
            bail!(Setup, "`repair` must keep individuals in the space: {error}");
        }
        self.apply_fidelity(store, at);
        Ok(())
    }

    #[inline]
    pub fn is_feasible(&mut self, store: &dyn LiveStore, at: usize) -> bool {
        self.feasible.iter_mut().all(|feasible| feasible(store, at))
    }

    #[inline]
    pub fn key(&mut self, store: &dyn LiveStore, at: usize) -> Option<u64> {
        store.encode(at, &mut self.raw);
        self.keys.as_mut().map(|keys| keys.of(self.space.layout(), store, at, &self.raw))
    }

    /// The id under which a key was proposed before.
    #[inline(always)]
    pub fn earlier(&self, key: Option<u64>) -> Option<Id> {
        self.seen.get(key?)
    }

    /// Makes `earlier` quick for these keys.
    pub fn prefetch(&self, keys: impl Iterator<Item = u64>) {
        self.seen.prefetch(keys);
    }

    /// An individual's key, and the id under which it was proposed before.
    #[inline]
    pub fn look_up(&mut self, store: &dyn LiveStore, at: usize) -> (Option<u64>, Option<Id>) {
        let key = self.key(store, at);
        (key, self.earlier(key))
    }

    /// Makes the store's first individual without a row a pending one.
    #[inline(always)]
    pub fn admit(
        &mut self,
        archive: &mut Archive,
        store: &dyn LiveStore,
        origin: Origin,
        key: Option<u64>,
    ) -> Id {
        let id = archive.push(store, origin);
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
    pub fn tolerates(&mut self, store: &dyn LiveStore, at: usize) -> bool {
        self.is_feasible(store, at) || {
            let copy = &mut *store.empty();
            let at = copy.push_copy(store, at);
            self.repair.iter_mut().for_each(|repair| repair(copy, at));
            self.is_feasible(copy, at)
        }
    }
}
