//! What an operator on components implements.

use alloc::vec::Vec;

use super::{Fate, ForkSite, Pair, Site};
use crate::{
    Classes, RandomSource,
    numeric::{Param, Source},
    random::Draws,
    space::{Bundle, Domain, Gene, mask},
};

/// An operator on the components of `N` parents, which has prepared a `P` for each field.
pub(crate) trait Kernel<const N: usize = 1, P = ()>: Sized {
    /// The classes that it supports. It is not compiled for fields of others.
    const CLASSES: Classes;
    /// Whether it gives a second child.
    const BOTH: bool = false;
    /// Whether `cell` leaves a scalar alone for which `P` is the default, as it is for those that it
    /// does not see. That saves a test.
    const SKIPS_UNSEEN: bool = false;

    /// Whether it only deals out its parents' values, and so is defined by `giver`. Any other kernel
    /// is defined by `cell`.
    const DEALS: bool = false;

    /// The parent whose value of one component the first child gets. A second child gets the other's.
    #[inline(always)]
    fn giver<S: RandomSource>(&self, _at: At<P>, _draws: &mut Draws<S>) -> usize {
        0
    }

    /// Turns the parents' values of one component into the children's, which come first.
    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, values: &mut [T; N], at: At<P>, draws: &mut Draws<S>) {
        let giver = self.giver(at, draws);
        match &mut values[..] {
            [a, b] if Self::BOTH => (*a, *b) = T::swapped_by(mask(giver > 0), *a, *b),
            all => all[0] = all[giver],
        }
    }

    /// The same for an array or for many groups, where vector instructions may be faster.
    #[inline(always)]
    fn field<T: Gene>(&self, site: impl Site<T, P>, rng: &mut impl RandomSource) {
        site.each(self, rng);
    }

    /// The same for the tag of a fork, with the parts that stand under it. It gives the variant, or
    /// the number of elements, whose components are then to be varied.
    #[inline(always)]
    fn fork<S: RandomSource>(
        &self,
        mut site: impl ForkSite<N>,
        at: At<P>,
        draws: &mut Draws<S>,
    ) -> Option<usize> {
        if const { Self::DEALS } {
            let giver = self.giver(at, draws);
            return site.deal(giver);
        }
        let mut tags = site.tags();
        self.cell(&mut tags, at, draws);
        site.set_tag(tags[0], draws.rng)
    }

    /// The same for a bundle, which a kernel for all classes takes whole.
    #[inline(always)]
    fn fate<S: RandomSource>(&self, at: At<P>, draws: &mut Draws<S>) -> Fate {
        Fate::Dealt(self.giver(at, draws))
    }

    /// What a mutator that is only for permutations or subsets does to one.
    fn rearrange<T: Gene>(&self, _: &mut [T], _: Bundle, _: At<P>, _: &mut impl RandomSource) {}

    /// What such a recombinator does to a pair. The room stays its own from call to call.
    fn cross<T: Gene>(&self, _: Pair<T>, _room: &mut Vec<u32>, _: &mut impl RandomSource) {}
}

/// Where a cell is.
pub(crate) struct At<'a, P = ()> {
    /// The group's first row.
    pub row: usize,
    /// The component's index among those that the operator sees.
    pub component: usize,
    pub domain: &'a Domain,
    pub prepared: &'a P,
    /// The index of its field, if it is a scalar of a single group.
    pub scalar: Option<usize>,
    /// False where the genome's type rules out a log scale.
    pub may_be_log: bool,
    /// Whether the second child is wanted.
    pub both: bool,
}

impl<'a, P> At<'a, P> {
    /// What [`with_param`](super::View::with_param) prepared, if it holds for this cell.
    #[inline(always)]
    pub fn prepared_from<F: Source>(&self, param: &Param<F>) -> Option<&'a P> {
        (F::WIDTH == 0 && (self.scalar.is_some() || param.uniform().is_some()))
            .then_some(self.prepared)
    }
}

/// Tells the compiler to lay the branch that calls it out of the way.
#[cold]
#[inline]
pub(crate) fn unusual() {}

/// The methods of `Run<G>` for an operator with a `view`: a [`Kernel`] with these numeric
/// parameters, or a [`Spread`](super::Spread) with `parameter => formula`.
macro_rules! run_kernel {
    ($($param:ident),*) => {
        $crate::vary::run_kernel!($($param),*; |this, groups, rng| {
            this.view.run::<THIN, _, G, R>(this, groups, rng);
        });
    };
    ($param:ident => $spread:ty, $moves:expr) => {
        $crate::vary::run_kernel!($param; |this, groups, rng| {
            this.view.run::<THIN, _, G, R>(&<$spread>::new(&this.$param, $moves), groups, rng);
        });
    };
    ($($param:ident),*; |$this:ident, $groups:ident, $rng:ident| $vary:block) => {
        const KNOWN: $crate::vary::Known<G> = $crate::vary::Known::ALL;

        #[inline(always)]
        fn observe(&mut self, _chunk: &[G]) {
            $(self.$param.observe(_chunk);)*
        }

        #[inline(always)]
        fn vary<const THIN: bool, R: $crate::vary::Rows>(
            &mut self,
            mut $groups: $crate::vary::Groups<G, R>,
            $rng: &mut impl $crate::RandomSource,
        ) {
            let $this = self;
            if const { G::HAS_STEP_SIZES } {
                let arity = const { <Self as $crate::stage::Stage>::NODE.arity() };
                $this.view.average_step_sizes($groups.lend(), arity);
            }
            $vary
        }
    };
}

pub(crate) use run_kernel;
