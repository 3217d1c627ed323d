//! Individuals that carry their own step sizes.

use alloc::{string::String, sync::Arc, vec::Vec};
use core::borrow::Borrow;
use core::ops::{Deref, DerefMut};

use super::access::Access;
use super::metric::Metric;
use super::{
    Cursor, Field, Genome, Layout, Lens, Part, Raw, Scale, Shape, Space, Supply, Texts, Visitor,
};
use crate::{Result, bail, error::reserve};

/// A `G` with one step size beside each component, which the mutator `self_adaptive` evolves and
/// recombinators average. It derefs to the `G`.
///
/// Its space is [`Space::adaptive`]. The optimiser wraps and unwraps for you.
#[derive(Debug, PartialEq)]
pub struct Adaptive<G> {
    pub(crate) genome: G,
    pub(crate) step_sizes: Vec<f64>,
}

impl<G> Adaptive<G> {
    /// Gives an individual of `space` the step sizes that a sample starts with.
    ///
    /// # Errors
    /// If the individual is outside the space.
    pub fn new(genome: G, space: &Space<G>) -> Result<Self> {
        space.check(&genome)?;
        Ok(Self { step_sizes: first_step_sizes(space.layout(), &space.values(&genome))?, genome })
    }

    /// The individual without its step sizes.
    pub fn into_inner(self) -> G {
        self.genome
    }

    /// One step size per component.
    ///
    /// For a real it is the standard deviation of a move, on a log scale that of the logarithm.
    /// For an int it is the mean size of a move times the number of components. For a bool or cat
    /// it is the probability of a change, and for a permutation or subset the mean number of moves.
    pub fn step_sizes(&self) -> &[f64] {
        &self.step_sizes
    }

    /// The step sizes, to be set. [`Space::check`] wants them finite and not negative.
    pub fn step_sizes_mut(&mut self) -> &mut [f64] {
        &mut self.step_sizes
    }

    #[doc(hidden)]
    pub fn into_parts(self) -> (G, Vec<f64>) {
        (self.genome, self.step_sizes)
    }

    #[doc(hidden)]
    pub fn from_parts(genome: G, step_sizes: Vec<f64>) -> Self {
        Self { genome, step_sizes }
    }
}

/// The step sizes that an individual with these components starts with.
pub fn first_step_sizes(layout: &Layout, values: &[Raw]) -> Result<Vec<f64>> {
    let n = layout.varied_fields().map(Field::n_components).sum::<usize>().max(1) as f64;
    let first = |(field, k): (&Field, usize)| {
        let (domain, value) = (field.domain(k), values[field.first + k]);
        match domain.scale() {
            _ if field.bundle.is_some() => 1.0,
            Scale::Real | Scale::Log if domain.is_bounded() => {
                domain.width() / 10.0 / domain.per_unit()
            }
            // Without a range, only the value itself tells the scale.
            Scale::Real => value.real().abs().max(1.0) / 10.0,
            Scale::Log => 0.1,
            Scale::Int | Scale::LogInt | Scale::Grid | Scale::Strided | Scale::Listed => n,
            Scale::Bool | Scale::Cat => 1.0 / (3.0 * n),
        }
    };
    let mut sizes = Vec::new();
    reserve(&mut sizes, layout.n_components())?;
    sizes.extend(layout.components().map(first));
    Ok(sizes)
}

impl<G: 'static> Space<G> {
    /// The space of [`Adaptive`] individuals with the same components, for `self_adaptive`.
    pub fn adaptive(&self) -> Space<Adaptive<G>> {
        let layout = Layout { has_step_sizes: true, ..Layout::clone(&self.layout) };
        let access = self.access.clone().map(|inner| Arc::new(Wrapped(inner)) as _);
        Space::new(layout, self.blueprint.clone(), access)
    }
}

struct Wrapped<G>(Arc<dyn Access<G>>);

impl<G> Access<Adaptive<G>> for Wrapped<G> {
    fn fits(&self, layout: &Layout, individual: &Adaptive<G>) -> Result<()> {
        let (len, n) = (individual.step_sizes.len(), layout.n_components());
        self.0.fits(layout, individual)?;
        if len != n {
            bail!(Input, "the individual has {len} step sizes, but the space has {n} components");
        }
        Ok(())
    }

    fn contains(&self, layout: &Layout, individual: &Adaptive<G>) -> Result<()> {
        self.0.contains(layout, individual)?;
        let mut sizes = layout.components().zip(&individual.step_sizes);
        if let Some(((field, k), size)) = sizes.find(|(_, size)| !(0.0..=f64::MAX).contains(*size))
        {
            let name = field.component_name(k);
            bail!(
                Input,
                "the step size of `{name}` is {size}, but must be finite and not negative"
            );
        }
        Ok(())
    }

    fn encode(&self, layout: &Layout, individual: &Adaptive<G>, out: &mut [Raw]) {
        self.0.encode(layout, individual, out);
    }

    fn write(&self, layout: &Layout, values: &[Raw], individual: &mut Adaptive<G>) {
        self.0.write(layout, values, individual);
    }

    fn texts(&self, layout: &Layout, individual: &Adaptive<G>) -> Texts {
        self.0.texts(layout, individual)
    }

    fn decode(
        &self,
        layout: &Layout,
        values: &[Raw],
        texts: &[(usize, String)],
    ) -> Result<Adaptive<G>> {
        Ok(Adaptive::from_parts(
            self.0.decode(layout, values, texts)?,
            first_step_sizes(layout, values)?,
        ))
    }

    fn activity(&self, layout: &Layout, individual: &Adaptive<G>, out: &mut [bool]) {
        self.0.activity(layout, individual, out);
    }

    fn reset(&self, individual: &mut Adaptive<G>) {
        self.0.reset(individual);
    }

    fn distance(&self, layout: &Layout, metric: &Metric, a: &Adaptive<G>, b: &Adaptive<G>) -> f64 {
        let fits = [a, b].iter().all(|it| it.step_sizes.len() == layout.n_components());
        if fits { self.0.distance(layout, metric, a, b) } else { f64::NAN }
    }
}

impl<G: Part> Part for Adaptive<G> {
    const SHAPE: Shape = G::SHAPE;
    const HAS_STEP_SIZES: bool = true;

    #[inline(always)]
    fn walk<W>(lens: impl Lens<W, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<W>) {
        G::walk(lens.then(|it| &it.genome, |it| &mut it.genome), cursor, visitor);
    }

    // Only as a field of another genome, where no operator looks for step sizes.
    fn build(supply: &mut Supply) -> Result<Self> {
        Ok(Self::from_parts(G::build(supply)?, Vec::new()))
    }

    fn reset_fields(&mut self) {
        self.genome.reset_fields();
    }

    #[inline(always)]
    fn own_step_sizes(&self) -> &[f64] {
        &self.step_sizes
    }

    #[inline(always)]
    fn own_step_sizes_mut(&mut self) -> &mut [f64] {
        &mut self.step_sizes
    }
}

impl<G: Genome> Genome for Adaptive<G> {
    type Firsts = G::Firsts;

    fn space() -> Space<Self> {
        G::space().adaptive()
    }
}

impl<G: Clone> Clone for Adaptive<G> {
    fn clone(&self) -> Self {
        Self::from_parts(self.genome.clone(), self.step_sizes.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.genome.clone_from(&source.genome);
        self.step_sizes.clone_from(&source.step_sizes);
    }
}

impl<G> Deref for Adaptive<G> {
    type Target = G;

    fn deref(&self) -> &G {
        &self.genome
    }
}

impl<G> DerefMut for Adaptive<G> {
    fn deref_mut(&mut self) -> &mut G {
        &mut self.genome
    }
}

impl<G> Borrow<G> for Adaptive<G> {
    fn borrow(&self) -> &G {
        &self.genome
    }
}
