//! Breeding pipelines without their types, and the step sizes that some of them need.

use std::fmt;

use mies_core::__private::{Node, Run};
use mies_core::space::{Encoded, Raw, first_step_sizes};
use mies_core::{Adaptive, Pool, Prime, Primed, Result, Space, Stream, bail};

use crate::pipeline;

pub trait Breed<G>: fmt::Display + Send {
    fn node(&self) -> &'static Node;

    fn has_step_sizes(&self) -> bool {
        false
    }

    /// Takes note of the next calls' parents and their step sizes, which are empty for a newcomer.
    fn adopt(&mut self, _parents: Pool<G>, _steps: &mut dyn Iterator<Item = &[f64]>) -> Result<()> {
        Ok(())
    }

    /// Fills the empty litter with `n` children. It does not run a filtor.
    fn breed(
        &mut self,
        parents: Pool<G>,
        n: usize,
        out: &mut Litter<G>,
        rng: &mut Stream,
    ) -> Result<()>;

    fn needed_input(&self, n: usize) -> usize;

    /// The places of the `n` candidates that its filtor picks.
    fn filter(
        &mut self,
        candidates: &Litter<G>,
        known: Pool<G>,
        n: usize,
        rng: &mut Stream,
    ) -> Result<&mut [usize]>;
}

pub struct Litter<G> {
    pub(super) children: Vec<G>,
    /// One list per child, or none at all.
    pub(super) steps: Vec<Vec<f64>>,
}

impl<G> Default for Litter<G> {
    fn default() -> Self {
        Self { children: Vec::new(), steps: Vec::new() }
    }
}

/// What a pipeline varies on behalf of a `G`: the `G` itself, or an [`Adaptive`] one.
pub trait Carrier<G>: Sized {
    fn breeder<'a, Op: Run<Self> + Send + 'a>(
        pipeline: Op,
        space: &Space<G>,
    ) -> Result<Box<dyn Breed<G> + 'a>>;
}

impl<G: Clone + 'static> Carrier<G> for G {
    fn breeder<'a, Op: Run<G> + Send + 'a>(
        pipeline: Op,
        space: &Space<G>,
    ) -> Result<Box<dyn Breed<G> + 'a>> {
        Ok(Box::new(pipeline.prime_late(space)?))
    }
}

impl<G: Clone, Op: Run<G> + Send> Breed<G> for Primed<Op, G> {
    fn node(&self) -> &'static Node {
        const { &Op::NODE }
    }

    fn breed(
        &mut self,
        parents: Pool<G>,
        n: usize,
        out: &mut Litter<G>,
        rng: &mut Stream,
    ) -> Result<()> {
        self.breed_in(parents, n, &mut out.children, rng)
    }

    fn needed_input(&self, n: usize) -> usize {
        Primed::needed_input(self, n)
    }

    fn filter(
        &mut self,
        candidates: &Litter<G>,
        known: Pool<G>,
        n: usize,
        rng: &mut Stream,
    ) -> Result<&mut [usize]> {
        self.filter_in(&candidates.children, known, n, rng)
    }
}

impl<G: Clone + Send + 'static> Carrier<G> for Adaptive<G> {
    fn breeder<'a, Op: Run<Self> + Send + 'a>(
        pipeline: Op,
        space: &Space<G>,
    ) -> Result<Box<dyn Breed<G> + 'a>> {
        let primed = pipeline.prime_late(&space.adaptive())?;
        Ok(WithSteps::boxed(primed, |pool, place, _| pool.individual(place).clone(), |_, g| g))
    }
}

/// The default: the variation of Mixed Integer Evolution Strategies. It works on encoded
/// individuals, so that the optimiser asks nothing of their type.
pub(super) fn self_adaptive<'a, G: Clone + 'static>(
    space: &Space<G>,
) -> Result<Box<dyn Breed<G> + 'a>> {
    if space.is_opaque() {
        bail!(Setup, "an opaque space has no components to vary; give `offspring` your operators");
    }
    let pipeline = pipeline!(random >> xounif(keep_complement = false) >> self_adaptive);
    Ok(WithSteps::boxed(
        pipeline.prime_late(&space.encoded().adaptive())?,
        |_, parent, values| Encoded { values, parent },
        |pool, Encoded { values, parent }| {
            let mut child = pool.individual(parent).clone();
            pool.space().write(&values, &mut child);
            child
        },
    ))
}

/// A pipeline on `Adaptive<I>`, where an `I` stands for a `G`.
struct WithSteps<Op, G, I> {
    primed: Primed<Op, Adaptive<I>>,
    /// From a parent's place and components.
    wrap: fn(Pool<G>, usize, Vec<Raw>) -> I,
    unwrap: fn(Pool<G>, I) -> G,
    parents: Vec<Adaptive<I>>,
    children: Vec<Adaptive<I>>,
    space: Space<Adaptive<I>>,
}

impl<Op: Run<Adaptive<I>> + Send, G: 'static, I: Clone + Send + 'static> WithSteps<Op, G, I> {
    fn boxed<'a>(
        primed: Primed<Op, Adaptive<I>>,
        wrap: fn(Pool<G>, usize, Vec<Raw>) -> I,
        unwrap: fn(Pool<G>, I) -> G,
    ) -> Box<dyn Breed<G> + 'a>
    where
        Op: 'a,
    {
        let space = primed.space().clone();
        Box::new(Self { primed, wrap, unwrap, parents: Vec::new(), children: Vec::new(), space })
    }
}

impl<Op, G, I> WithSteps<Op, G, I> {
    /// The individuals with their step sizes. One that has none gets the first ones.
    fn wrapped(
        &self,
        pool: Pool<G>,
        steps: &mut dyn Iterator<Item = &[f64]>,
    ) -> Result<Vec<Adaptive<I>>> {
        let space = pool.space();
        let wrap = |(place, steps): (usize, &[f64])| {
            let values = space.values(pool.individual(place));
            let steps = if steps.is_empty() {
                first_step_sizes(space.layout(), &values)?
            } else {
                steps.into()
            };
            Ok(Adaptive::from_parts((self.wrap)(pool, place, values), steps))
        };
        steps.enumerate().map(wrap).collect()
    }
}

impl<Op: Run<Adaptive<I>> + Send, G, I: Clone + Send> Breed<G> for WithSteps<Op, G, I> {
    fn node(&self) -> &'static Node {
        const { &Op::NODE }
    }

    fn has_step_sizes(&self) -> bool {
        true
    }

    fn adopt(&mut self, parents: Pool<G>, steps: &mut dyn Iterator<Item = &[f64]>) -> Result<()> {
        self.parents = self.wrapped(parents, steps)?;
        Ok(())
    }

    fn breed(
        &mut self,
        parents: Pool<G>,
        n: usize,
        out: &mut Litter<G>,
        rng: &mut Stream,
    ) -> Result<()> {
        let pool = parents.with_individuals(&self.space, &self.parents);
        self.primed.breed_in(pool, n, &mut self.children, rng)?;
        for (child, steps) in self.children.drain(..).map(Adaptive::into_parts) {
            out.children.push((self.unwrap)(parents, child));
            out.steps.push(steps);
        }
        Ok(())
    }

    fn needed_input(&self, n: usize) -> usize {
        self.primed.needed_input(n)
    }

    fn filter(
        &mut self,
        candidates: &Litter<G>,
        known: Pool<G>,
        n: usize,
        rng: &mut Stream,
    ) -> Result<&mut [usize]> {
        let unrated = Pool::new(known.space(), &candidates.children, &[], 0);
        let candidates = self.wrapped(unrated, &mut candidates.steps.iter().map(Vec::as_slice))?;
        let individuals = self.wrapped(known, &mut std::iter::repeat_n(&[][..], known.len()))?;
        self.primed.filter_in(
            &candidates,
            known.with_individuals(&self.space, &individuals),
            n,
            rng,
        )
    }
}

impl<Op, G, I> fmt::Display for WithSteps<Op, G, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.primed.fmt(f)
    }
}
