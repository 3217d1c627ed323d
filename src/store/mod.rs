//! Individuals, for code that does not know their type.
//!
//! A *store* is a list of individuals with their space. Behind one of the two traits here, the
//! optimiser is compiled once for all genomes. Every method of theirs is compiled into each user's
//! program, so they are few and short.

pub(crate) mod gaps;

use std::any::Any;

use mies_core::__private::reserve;
use mies_core::space::{Layout, Raw, Texts};
use mies_core::{Pool, Result, Space, bail};

#[derive(Clone)]
pub(crate) struct Store<G> {
    pub space: Space<G>,
    pub individuals: Vec<G>,
}

impl<G> Store<G> {
    pub fn new(space: &Space<G>) -> Self {
        Self { space: space.clone(), individuals: Vec::new() }
    }

    /// Copies of the individuals at these places.
    pub fn part(&self, places: &[usize]) -> Self
    where
        G: Clone,
    {
        let mut part = Self::new(&self.space);
        part.copy_from(0, self, places);
        part
    }

    fn copy_from(&mut self, first: usize, other: &Self, places: &[usize])
    where
        G: Clone,
    {
        self.individuals.reserve((first + places.len()).saturating_sub(self.individuals.len()));
        for (at, &place) in (first..).zip(places) {
            match self.individuals.get_mut(at) {
                Some(slot) => slot.clone_from(&other.individuals[place]),
                None => self.individuals.push(other.individuals[place].clone()),
            }
        }
    }

    /// The first individuals, with the fitness of a pool that has none of its own.
    pub fn pool<'a>(&'a self, ranks: Pool<'a, ()>) -> Pool<'a, G> {
        ranks.with_individuals(&self.space, &self.individuals[..ranks.len()])
    }
}

/// A store of any type. A method with the name of one of [`Space`] does that to the individual at
/// a place.
pub(crate) trait AnyStore {
    fn layout(&self) -> &Layout;

    fn len(&self) -> usize;

    fn check(&self, at: usize) -> Result<()>;

    fn fits(&self, at: usize) -> Result<()>;

    fn encode(&self, at: usize, out: &mut [Raw]);

    fn texts(&self, at: usize) -> Texts;

    fn activity(&self, at: usize, out: &mut [bool]);

    fn write(&mut self, at: usize, values: &[Raw]);

    /// Replaces the individual, or adds one if `at` is the length.
    fn decode(&mut self, at: usize, values: &[Raw], texts: &[(usize, String)]) -> Result<()>;

    /// Makes room for this many in all.
    fn reserve(&mut self, len: usize) -> Result<()>;

    fn truncate(&mut self, len: usize);

    /// Keeps those whose flag is set.
    fn retain(&mut self, keep: &[bool]);
}

impl<G> AnyStore for Store<G> {
    fn layout(&self) -> &Layout {
        self.space.layout()
    }

    fn len(&self) -> usize {
        self.individuals.len()
    }

    fn check(&self, at: usize) -> Result<()> {
        self.space.check(&self.individuals[at])
    }

    fn fits(&self, at: usize) -> Result<()> {
        self.space.fits(&self.individuals[at])
    }

    fn encode(&self, at: usize, out: &mut [Raw]) {
        self.space.encode(&self.individuals[at], out);
    }

    fn texts(&self, at: usize) -> Texts {
        self.space.texts(&self.individuals[at])
    }

    fn activity(&self, at: usize, out: &mut [bool]) {
        self.space.activity(&self.individuals[at], out);
    }

    fn write(&mut self, at: usize, values: &[Raw]) {
        self.space.write(values, &mut self.individuals[at]);
    }

    fn decode(&mut self, at: usize, values: &[Raw], texts: &[(usize, String)]) -> Result<()> {
        let individual = self.space.decode_with(values, texts)?;
        match self.individuals.get_mut(at) {
            Some(slot) => *slot = individual,
            None => self.individuals.push(individual),
        }
        Ok(())
    }

    fn reserve(&mut self, len: usize) -> Result<()> {
        reserve(&mut self.individuals, len)
    }

    fn truncate(&mut self, len: usize) {
        self.individuals.truncate(len);
    }

    fn retain(&mut self, keep: &[bool]) {
        let mut keep = keep.iter();
        self.individuals.retain(|_| keep.next() == Some(&true));
    }
}

/// Like `encode`, into a new `Vec`.
pub(crate) fn values(store: &dyn AnyStore, at: usize) -> Vec<Raw> {
    let mut values = vec![Raw::default(); store.layout().n_values()];
    store.encode(at, &mut values);
    values
}

/// The values, with `None` for each that is inactive.
pub(crate) fn active_values(store: &dyn AnyStore, at: usize) -> Vec<Option<Raw>> {
    let mut active = vec![true; store.layout().n_values()];
    store.activity(at, &mut active);
    let values = values(store, at).into_iter().zip(active);
    values.map(|(value, is_active)| is_active.then_some(value)).collect()
}

/// A component, as files and pages show it.
#[cfg(any(feature = "csv", all(feature = "report", not(target_family = "wasm"))))]
pub(crate) enum Shown {
    Inactive,
    Scalar(Raw),
    Text(String),
}

/// Each component. An opaque one has its text even if it is inactive, since nothing could stand in.
#[cfg(any(feature = "csv", all(feature = "report", not(target_family = "wasm"))))]
pub(crate) fn shown(store: &dyn AnyStore, at: usize) -> Vec<Shown> {
    let values = active_values(store, at);
    let mut texts = store.texts(at).into_iter().peekable();
    let each = store.layout().components().map(|(field, k)| {
        match (texts.next_if(|(first, _)| *first == field.first), values[field.first + k]) {
            (Some((_, text)), _) => Shown::Text(text),
            (None, None) => Shown::Inactive,
            (None, Some(raw)) if field.bundle.is_none() => Shown::Scalar(raw),
            _ if field.is_joint() => Shown::Text(
                field.show_joint(&Vec::from_iter(values[field.span()].iter().flatten().copied())),
            ),
            _ => Shown::Text("opaque".into()),
        }
    });
    each.collect()
}

/// A store in a run, whose individuals can be copied, and given to the user's code with their type.
/// All stores of one run have the same type.
pub(crate) trait LiveStore: AnyStore + Any + Send {
    /// The size of the individuals' type.
    fn item_size(&self) -> usize;

    /// Another store in the same space.
    fn empty(&self) -> Box<dyn LiveStore>;

    /// Puts copies from another's places at `first` and on, reusing the allocations that are there.
    fn copy(&mut self, first: usize, other: &dyn LiveStore, places: &[usize]);

    /// Moves all of another's individuals here.
    fn append(&mut self, other: &mut dyn LiveStore);
}

impl<G: Clone + Send + 'static> LiveStore for Store<G> {
    fn item_size(&self) -> usize {
        size_of::<G>()
    }

    fn empty(&self) -> Box<dyn LiveStore> {
        Box::new(Self::new(&self.space))
    }

    fn copy(&mut self, first: usize, other: &dyn LiveStore, places: &[usize]) {
        self.copy_from(first, other.typed(), places);
    }

    fn append(&mut self, other: &mut dyn LiveStore) {
        self.individuals.append(&mut other.typed_mut().individuals);
    }
}

pub(crate) const ONE_TYPE: &str = "a run has individuals of one type";

impl dyn LiveStore {
    pub fn typed<G: 'static>(&self) -> &Store<G> {
        <dyn Any>::downcast_ref(self).expect(ONE_TYPE)
    }

    pub fn typed_mut<G: 'static>(&mut self) -> &mut Store<G> {
        <dyn Any>::downcast_mut(self).expect(ONE_TYPE)
    }

    /// Copies of the individuals at these places.
    pub fn part(&self, places: &[usize]) -> Box<dyn LiveStore> {
        let mut part = self.empty();
        part.copy(0, self, places);
        part
    }

    /// Refuses an individual that would not come back from its values and texts as it is.
    pub fn require_round_trip(&self, at: usize) -> Result<()> {
        let (mut copy, texts) = (self.empty(), self.texts(at));
        copy.decode(0, &values(self, at), &texts)?;
        match texts.iter().zip(copy.texts(0)).find(|(before, after)| before.1 != after.1) {
            Some(((first, before), (_, after))) => bail!(
                Setup,
                "the opaque field `{}` is read back from {before:?} as {after:?}; its `FromStr` must \
                 undo its `Display`",
                self.layout().field_of(*first).name
            ),
            None => Ok(()),
        }
    }

    /// Adds a copy of another's individual, and gives its place.
    pub fn push_copy(&mut self, other: &dyn LiveStore, place: usize) -> usize {
        let at = self.len();
        self.copy(at, other, &[place]);
        at
    }
}
