use alloc::vec::Vec;

use rand::Rng;

use crate::{
    Classes, ParamValue, RandomSource, Result, Run,
    check::Node,
    error::refill,
    random::Draws,
    space::{Gene, Part, Raw},
    stage::{Binder, Stage},
    vary::{At, Fate, Groups, Kernel, Known, Rows, View, needs_merging, run_kernel},
};

/// `erase`: replaces the components, of any class, by those of a fresh sample.
///
/// - `initializer`: uniform, which needs bounds and an opaque field's `sample`, or a closure from a rand generator to an
///   individual. A value of it that is outside the space leaves that component as it was, and all of
///   them in a genome whose individuals differ in shape, or that has a permutation, subset or
///   opaque field.
///
/// ```
/// # use mies::prelude::*;
/// let line = Space::reals(&[0.0], &[10.0])?;
/// let mut x = vec![5.0];
/// pipeline!(erase).prime(&line)?.mutate(&mut x, &mut Stream::new(1))?;
/// assert_ne!(x[0], 5.0);
/// # Ok::<(), mies::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Erase<I = Uniform> {
    initializer: I,
    fresh: Vec<Raw>,
    view: View,
}

/// The default `initializer` of [`Erase`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Uniform;

/// The user's `initializer` of [`Erase`].
#[derive(Clone, Copy, Debug)]
pub struct Custom<I>(I);

impl Erase {
    /// Samples uniformly.
    pub fn new() -> Self {
        Self::default()
    }

    /// Samples with this function.
    pub fn initializer<G, I: FnMut(&mut dyn Rng) -> G>(self, initializer: I) -> Erase<Custom<I>> {
        Erase { initializer: Custom(initializer), fresh: self.fresh, view: self.view }
    }
}

impl Stage for Erase {
    const NODE: Node<'static> = Node::mutator("erase", <Self as Kernel>::CLASSES);
    const THINS: bool = true;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        self.view = View::new(binder);
        binder
            .require_bounds("needs one to sample it; give it a range, or pass an `initializer`")?;
        binder.require_drawable(|_| true)
    }
}

impl<G: Part> Run<G> for Erase {
    run_kernel!();
}

impl Kernel for Erase {
    const CLASSES: Classes = Classes::ALL;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, [x]: &mut [T; 1], at: At, draws: &mut Draws<S>) {
        *x = at.domain.sample(draws.rng);
    }

    #[inline(always)]
    fn fate<S: RandomSource>(&self, _: At, _: &mut Draws<S>) -> Fate {
        Fate::Drawn
    }
}

impl<I> Stage for Erase<Custom<I>> {
    const NODE: Node<'static> = <Erase>::NODE;

    fn bind(&mut self, binder: &mut Binder) -> Result<()> {
        binder.constant("initializer", ParamValue::Opaque)?;
        self.view = View::new(binder);
        refill(&mut self.fresh, self.view.n_components(), Raw(0))
    }
}

impl<G: Part, I: FnMut(&mut dyn Rng) -> G> Run<G> for Erase<Custom<I>> {
    const KNOWN: Known<G> = Known::ALL;

    fn vary<const THIN: bool, R: Rows>(
        &mut self,
        mut groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        for row in groups.rows.starts() {
            let mut sample = (self.initializer.0)(rng.rng());
            let Some(space) = groups.space.filter(|space| space.fits(&sample).is_ok()) else {
                continue;
            };
            if needs_merging::<G>(groups.layout) {
                if space.check(&sample).is_ok() {
                    self.view.merge(groups.lend(), (row, &sample), false, &|_| true, rng);
                }
                continue;
            }
            self.view.update(groups.layout, &mut sample, rng, |i, _, _, x, _| {
                self.fresh[i] = x;
                x
            });
            self.view.update(groups.layout, &mut groups.chunk[row], rng, |i, field, k, x, _| {
                if field.contains(k, self.fresh[i]) { self.fresh[i] } else { x }
            });
        }
    }
}
