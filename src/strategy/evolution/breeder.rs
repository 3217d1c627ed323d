//! Breeding pipelines without their types, and the step sizes that some of them need.

use std::fmt;

use mies_core::__private::{Node, Run};
use mies_core::space::{Encoded, Layout, Raw, first_step_sizes};
use mies_core::{Adaptive, Prime, Primed, Result, Space, Stream};

use super::ranked::AnyPool;
use crate::pipeline;
use crate::store::{LiveStore, values};

pub(super) trait Breed: fmt::Display + Send {
    fn node(&self) -> Node<'_>;

    fn has_step_sizes(&self) -> bool {
        false
    }

    /// Takes note of the next calls' parents and their step sizes, which are empty for a newcomer.
    fn adopt(&mut self, _parents: AnyPool, _steps: &mut dyn Iterator<Item = &[f64]>) -> Result<()> {
        Ok(())
    }

    /// Fills the empty litter with `n` children. It does not run a filtor.
    fn breed(
        &mut self,
        parents: AnyPool,
        n: usize,
        out: &mut Litter,
        rng: &mut Stream,
    ) -> Result<()>;

    fn needed_input(&self, n: usize) -> usize;

    /// The places of the `n` candidates that its filtor picks.
    fn filter(
        &mut self,
        candidates: &Litter,
        known: AnyPool,
        n: usize,
        rng: &mut Stream,
    ) -> Result<&mut [usize]>;
}

/// The children of one round of breeding.
pub(super) struct Litter {
    pub children: Box<dyn LiveStore>,
    /// One list per child, or none at all.
    pub steps: Vec<Vec<f64>>,
}

impl Litter {
    /// An empty one, for individuals like these.
    pub fn like(store: &dyn LiveStore) -> Self {
        Self { children: store.empty(), steps: Vec::new() }
    }

    /// Adds a copy of another's child.
    pub fn push_copy(&mut self, other: &Self, place: usize) {
        self.children.push_copy(&*other.children, place);
        self.steps.extend(other.steps.get(place).cloned());
    }

    pub fn clear(&mut self) {
        self.children.truncate(0);
        self.steps.clear();
    }
}

/// A primed pipeline.
pub struct Breeder<'a>(pub(super) Box<dyn Breed + 'a>);

/// What a pipeline varies on behalf of a `G`: the `G` itself, or an [`Adaptive`] one.
pub trait Carrier<G>: Sized {
    fn breeder<'a, Op: Run<Self> + Send + 'a>(
        pipeline: Op,
        space: &Space<G>,
    ) -> Result<Breeder<'a>>;
}

impl<G: Clone + 'static> Carrier<G> for G {
    fn breeder<'a, Op: Run<G> + Send + 'a>(pipeline: Op, space: &Space<G>) -> Result<Breeder<'a>> {
        Ok(Breeder(Box::new(pipeline.prime_late(space)?)))
    }
}

impl<G: Clone + 'static, Op: Run<G> + Send> Breed for Primed<Op, G> {
    fn node(&self) -> Node<'_> {
        Primed::node(self)
    }

    fn breed(
        &mut self,
        parents: AnyPool,
        n: usize,
        out: &mut Litter,
        rng: &mut Stream,
    ) -> Result<()> {
        self.breed_in(parents.typed(), n, &mut out.children.typed_mut().individuals, rng)
    }

    fn needed_input(&self, n: usize) -> usize {
        Primed::needed_input(self, n)
    }

    fn filter(
        &mut self,
        candidates: &Litter,
        known: AnyPool,
        n: usize,
        rng: &mut Stream,
    ) -> Result<&mut [usize]> {
        self.filter_in(&candidates.children.typed().individuals, known.typed(), n, rng)
    }
}

impl<G: Clone + Send + 'static> Carrier<G> for Adaptive<G> {
    fn breeder<'a, Op: Run<Self> + Send + 'a>(
        pipeline: Op,
        space: &Space<G>,
    ) -> Result<Breeder<'a>> {
        let primed = pipeline.prime_late(&space.adaptive())?;
        Ok(WithSteps::boxed(
            primed,
            |parents, place, _| parents.typed::<G>().individuals[place].clone(),
            |_, child, children| children.typed_mut().individuals.push(child),
        ))
    }
}

/// The default: the variation of Mixed Integer Evolution Strategies. It works on encoded
/// individuals, so that the optimiser asks nothing of their type.
pub(super) fn self_adaptive<'a>(space: &Space<()>) -> Result<Breeder<'a>> {
    space.layout().require_transparent()?;
    let pipeline = pipeline!(random >> xounif(keep_complement = false) >> self_adaptive);
    Ok(WithSteps::boxed(
        pipeline.prime_late(&space.encoded().adaptive())?,
        |_, parent, values| Encoded { values, parent },
        |parents, Encoded { values, parent }, children| {
            let at = children.push_copy(parents, parent);
            children.write(at, &values);
        },
    ))
}

/// A pipeline on `Adaptive<I>`, where an `I` stands for an individual.
struct WithSteps<Op, I> {
    primed: Primed<Op, Adaptive<I>>,
    /// From a parent's place and components.
    wrap: fn(&dyn LiveStore, usize, Vec<Raw>) -> I,
    /// Adds a child of the parents to the last store.
    unwrap: fn(&dyn LiveStore, I, &mut dyn LiveStore),
    parents: Vec<Adaptive<I>>,
    children: Vec<Adaptive<I>>,
    space: Space<Adaptive<I>>,
}

impl<Op: Run<Adaptive<I>> + Send, I: Clone + Send + 'static> WithSteps<Op, I> {
    fn boxed<'a>(
        primed: Primed<Op, Adaptive<I>>,
        wrap: fn(&dyn LiveStore, usize, Vec<Raw>) -> I,
        unwrap: fn(&dyn LiveStore, I, &mut dyn LiveStore),
    ) -> Breeder<'a>
    where
        Op: 'a,
    {
        let space = primed.space().clone();
        Breeder(Box::new(Self {
            primed,
            wrap,
            unwrap,
            parents: Vec::new(),
            children: Vec::new(),
            space,
        }))
    }
}

impl<Op, I> WithSteps<Op, I> {
    /// The individuals with their step sizes. One that has none gets the first ones.
    fn wrapped(
        &self,
        store: &dyn LiveStore,
        steps: &mut dyn Iterator<Item = &[f64]>,
    ) -> Result<Vec<Adaptive<I>>> {
        let mut all: Vec<_> =
            steps.enumerate().map(|(place, steps)| (values(store, place), steps)).collect();
        if store.layout().has_forks {
            fill_absent(store.layout(), all.iter_mut().map(|(values, _)| values).collect());
        }
        let wrap = |(place, (values, steps)): (usize, (Vec<Raw>, &[f64]))| {
            let steps = if steps.is_empty() {
                first_step_sizes(store.layout(), &values)?
            } else {
                steps.into()
            };
            Ok(Adaptive::from_parts((self.wrap)(store, place, values), steps))
        };
        all.into_iter().enumerate().map(wrap).collect()
    }
}

/// Gives each absent component the value of the first individual that has it, or else a random one.
/// A child that takes it then gets what a parent could have handed down.
fn fill_absent(layout: &Layout, mut all: Vec<&mut Vec<Raw>>) {
    let Some(mut spare) = all.first().map(|first| first.to_vec()) else { return };
    let seed = all
        .iter()
        .flat_map(|values| values.iter())
        .fold(0, |seed: u64, value| seed.rotate_left(7) ^ value.0);
    layout.draw_inactive(&mut spare, &mut Stream::new(seed));
    let present: Vec<_> = all.iter().map(|values| layout.guarded(values)).collect();
    for (i, spare) in spare.into_iter().enumerate() {
        let donor =
            all.iter().zip(&present).find(|(_, has)| has[i]).map_or(spare, |(values, _)| values[i]);
        all.iter_mut()
            .zip(&present)
            .filter(|(_, has)| !has[i])
            .for_each(|(values, _)| values[i] = donor);
    }
}

impl<Op: Run<Adaptive<I>> + Send, I: Clone + Send> Breed for WithSteps<Op, I> {
    fn node(&self) -> Node<'_> {
        self.primed.node()
    }

    fn has_step_sizes(&self) -> bool {
        true
    }

    fn adopt(&mut self, parents: AnyPool, steps: &mut dyn Iterator<Item = &[f64]>) -> Result<()> {
        self.parents = self.wrapped(parents.store, steps)?;
        Ok(())
    }

    fn breed(
        &mut self,
        parents: AnyPool,
        n: usize,
        out: &mut Litter,
        rng: &mut Stream,
    ) -> Result<()> {
        let pool = parents.ranks.with_individuals(&self.space, &self.parents);
        self.primed.breed_in(pool, n, &mut self.children, rng)?;
        for (child, steps) in self.children.drain(..).map(Adaptive::into_parts) {
            (self.unwrap)(parents.store, child, &mut *out.children);
            out.steps.push(steps);
        }
        Ok(())
    }

    fn needed_input(&self, n: usize) -> usize {
        self.primed.needed_input(n)
    }

    fn filter(
        &mut self,
        candidates: &Litter,
        known: AnyPool,
        n: usize,
        rng: &mut Stream,
    ) -> Result<&mut [usize]> {
        let candidates =
            self.wrapped(&*candidates.children, &mut candidates.steps.iter().map(Vec::as_slice))?;
        let individuals =
            self.wrapped(known.store, &mut std::iter::repeat_n(&[][..], known.ranks.len()))?;
        self.primed.filter_in(
            &candidates,
            known.ranks.with_individuals(&self.space, &individuals),
            n,
            rng,
        )
    }
}

impl<Op, I> fmt::Display for WithSteps<Op, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.primed.fmt(f)
    }
}
