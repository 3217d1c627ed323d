//! What an operator on components implements, and the walk that runs it.

use core::marker::PhantomData;

use super::{
    Groups, Rows, Site,
    chosen::Gap,
    site::{FieldSite, outlined},
    view::{Seen, View},
};
use crate::{
    Classes, RandomSource,
    numeric::{Param, Source},
    random::Draws,
    space::{Domain, Facts, Field, Gene, Layout, Lens, MANY_FIELDS, Part, Visitor, mask, walk},
};

/// An operator on the components of `N` parents, which has prepared a `P` for each field.
pub(crate) trait Kernel<const N: usize = 1, P = ()>: Sized {
    /// The classes that it supports, at most [`Classes::INDEPENDENT`]. It is not compiled for
    /// fields of others.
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
    /// What [`View::with_param`] prepared, if it holds for this cell.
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

impl<P> View<P> {
    /// Runs the kernel on each field.
    #[inline(always)]
    pub fn run<const THIN: bool, const N: usize, G: Part, R: Rows>(
        &self,
        kernel: &impl Kernel<N, P>,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        // The compiler's time grows faster than a function does, and so many fields fit no registers.
        if const { matches!(Facts::<G>::N_FIELDS, Some(MANY_FIELDS..)) } {
            outlined(|| self.walk::<THIN, N, G, R>(kernel, groups, rng));
        } else {
            self.walk::<THIN, N, G, R>(kernel, groups, rng);
        }
    }

    #[inline(always)]
    fn walk<const THIN: bool, const N: usize, G: Part, R: Rows>(
        &self,
        kernel: &impl Kernel<N, P>,
        groups: Groups<G, R>,
        rng: &mut impl RandomSource,
    ) {
        // One check here saves one for each field.
        let fields = match Facts::<G>::N_FIELDS {
            Some(n) => &self.fields[..n],
            None => &self.fields[..],
        };
        let (layout, draws) = (groups.layout, Draws::new(rng));
        walk(
            layout,
            &mut Walk::<_, _, _, _, _, N, THIN> { fields, kernel, groups, draws, gap: Gap::NONE },
        );
    }
}

struct Walk<'a, 'b, K, P, G, R, S, const N: usize, const THIN: bool> {
    fields: &'a [Seen<P>],
    kernel: &'a K,
    groups: Groups<'b, G, R>,
    draws: Draws<'a, S>,
    gap: Gap,
}

impl<K, P, G, R, S, const N: usize, const THIN: bool> Visitor<G>
    for Walk<'_, '_, K, P, G, R, S, N, THIN>
where
    K: Kernel<N, P>,
    G: Part,
    R: Rows,
    S: RandomSource,
{
    const FLAT: bool = true;
    const UNROLLS: bool = R::SINGLE;

    // Without optimisation, inlining would give each field its own room on the stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if const { !K::CLASSES.intersects(T::CLASSES) } {
            return;
        }
        let seen = &self.fields[index];
        if seen.is_seen && self.groups.dropped == 0 {
            let (groups, gene) = (self.groups.lend(), PhantomData);
            let mut site = FieldSite::<_, _, _, _, _, THIN> { groups, lens, field, seen, gene };
            if const { R::SINGLE && THIN } {
                self.gap = site.each_chosen(self.kernel, self.gap, &mut Draws::new(self.draws.rng));
            } else {
                self.kernel.field(site, self.draws.rng);
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar<T: Gene>(&mut self, index: usize, layout: &Layout, lens: impl Lens<G, T>) {
        if const { !K::CLASSES.intersects(T::CLASSES) } {
            return;
        }
        if const { !R::SINGLE } {
            let as_slice = lens.then(core::slice::from_ref, core::slice::from_mut);
            return self.field(index, &layout.fields[index], as_slice);
        }
        let (seen, row) = (&self.fields[index], self.groups.rows.start(0));
        let is_varied = if THIN {
            self.draws.flip(&seen.coin)
        } else {
            Facts::<G>::IS_ALL_VARIED && !self.groups.is_partial || K::SKIPS_UNSEEN || seen.is_seen
        };
        if is_varied {
            let both = const { K::BOTH && !R::FIRST_ONLY };
            let mut values = [*lens.get(self.groups.parent(row, 0)); N];
            each!(i in 1..N => values[i] = *lens.get(self.groups.parent(row, i)));
            let (before, Seen { first, domain, prepared, .. }) = (values, seen);
            let at = At {
                row,
                component: *first,
                domain,
                prepared,
                scalar: Some(index),
                may_be_log: Facts::<G>::MAY_BE_LOG,
                both,
            };
            if const { K::DEALS && R::FIRST_ONLY && N > 1 } && !self.groups.parents.is_empty() {
                // One load, where a choice between two values takes several steps.
                let giver =
                    self.kernel.giver(at, &mut self.draws) & !(self.groups.dropped as usize);
                *lens.get_mut(&mut self.groups.chunk[row]) = *lens.get(self.groups.parents[giver]);
                return;
            }
            self.kernel.cell(&mut values, at, &mut self.draws);
            each!(i in 0..1 + both as usize => {
                // A choice by index stays among the registers for floats, and is never a branch.
                let kept = [values[i], before[i]][self.groups.dropped as usize & 1];
                *lens.get_mut(&mut self.groups.chunk[row + i]) = kept;
            });
        }
    }
}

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
