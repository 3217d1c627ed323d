//! The components that an operator sees, and the walk over them.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{
    Groups, Rows, Site,
    ruler::Ruler,
    site::{FieldSite, LONG},
    tile::CAPACITY,
};
use crate::{
    Classes, RandomSource,
    space::{Field, Gene, Layout, Lens, Part, Raw, Visitor, walk},
    stage::Binder,
};

/// What an operator does to one field of all groups.
pub(crate) trait Kernel {
    /// The classes that it supports, at most [`Classes::INDEPENDENT`]. It is not compiled for
    /// fields of others.
    const CLASSES: Classes;

    fn run<T: Gene>(&self, site: impl Site<T>, rng: &mut impl RandomSource);
}

/// The fields that an operator sees.
#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    fields: Vec<Option<Seen>>,
    n_components: usize,
    n_fields: usize,
}

/// One field in a [`View`].
#[derive(Clone, Debug)]
pub(super) struct Seen {
    /// The index of its first component among those seen.
    pub first: usize,
    /// Under `cmpmaybe`, what turns an exponential variate into the number of cells to pass over:
    /// one for all components, or one each.
    pub spacings: Vec<f64>,
    pub ruler: Option<Ruler>,
}

impl View {
    pub fn new(binder: &mut Binder) -> Self {
        binder.will_walk();
        let mut view =
            Self { fields: alloc::vec![None; binder.layout().fields.len()], ..Self::default() };
        for (index, field) in binder.fields().filter(|(_, field)| field.len > 0) {
            let shares = binder.scope.shares.get(index).into_iter().flatten();
            let spacings = shares.map(|&share| (1.0 / libm::log1p(-share)).abs()).collect();
            let ruler = Ruler::new(field);
            view.fields[index] = Some(Seen { first: view.n_components, spacings, ruler });
            view.n_components += field.len;
            view.n_fields += 1;
        }
        view
    }

    /// For each of the layout's fields that it sees and that has a ruler: the index of its first
    /// component among those seen, and the ruler.
    pub fn rulers(&self) -> impl Iterator<Item = Option<(usize, &Ruler)>> {
        self.fields.iter().map(|seen| {
            let seen = seen.as_ref()?;
            Some((seen.first, seen.ruler.as_ref()?))
        })
    }

    pub fn n_components(&self) -> usize {
        self.n_components
    }

    /// Whether the fields are short on the whole, and fit one tile together.
    #[inline(always)]
    pub fn shares_tile(&self) -> bool {
        self.n_components <= CAPACITY && self.n_components < LONG * self.n_fields
    }

    /// Runs the kernel on each field.
    #[inline(always)]
    pub fn run<const THIN: bool, G: Part>(
        &self,
        kernel: &impl Kernel,
        groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) {
        walk(groups.layout, &mut Walk::<_, _, _, _, THIN> { view: self, kernel, groups, rng });
    }

    /// Replaces each component of one individual by what `change` makes of its index among those
    /// seen, its field, its index there and its value.
    #[inline]
    pub fn update<G: Part>(
        &self,
        layout: &Layout,
        individual: &mut G,
        change: impl FnMut(usize, &Field, usize, Raw) -> Raw,
    ) {
        walk(layout, &mut Update { view: self, individual, change });
    }

    /// The components that it sees: the index of each among those seen, and among all.
    pub fn positions(&self, layout: &Layout) -> impl Iterator<Item = (usize, usize)> {
        let seen = self.fields.iter().zip(&layout.fields);
        let seen = seen.filter_map(|(seen, field)| Some((seen.as_ref()?.first, field)));
        seen.flat_map(|(first, field)| (first..).zip(field.span()))
    }

    /// Gives the children of several `Adaptive` parents the mean of their step sizes.
    #[inline(always)]
    pub fn average_step_sizes<G: Part>(&self, groups: Groups<G, impl Rows>, arity: (usize, usize)) {
        if G::HAS_STEP_SIZES && arity.0 > 1 {
            self.average(groups, arity);
        }
    }

    fn average<G: Part>(&self, groups: Groups<G, impl Rows>, (n_in, n_out): (usize, usize)) {
        for start in groups.rows.starts() {
            let group = &mut groups.chunk[start..start + n_in];
            self.positions(groups.layout).for_each(|(_, i)| {
                let shares =
                    group.iter_mut().map(|parent| parent.own_step_sizes()[i] / n_in as f64);
                let mean = shares.sum::<f64>().min(f64::MAX);
                group[..n_out].iter_mut().for_each(|child| child.own_step_sizes()[i] = mean);
            });
        }
    }
}

struct Update<'a, G, C> {
    view: &'a View,
    individual: &'a mut G,
    change: C,
}

impl<G, C: FnMut(usize, &Field, usize, Raw) -> Raw> Visitor<G> for Update<'_, G, C> {
    #[inline]
    fn field<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if let Some(seen) = &self.view.fields[index] {
            for (k, x) in lens.get_mut(self.individual).iter_mut().enumerate().take(field.len) {
                *x = T::from_raw((self.change)(seen.first + k, field, k, x.to_raw()));
            }
        }
    }
}

struct Walk<'a, 'b, K, G, R, S, const THIN: bool> {
    view: &'a View,
    kernel: &'a K,
    groups: Groups<'b, G, R>,
    rng: &'a mut S,
}

impl<K: Kernel, G: Part, R: Rows, S: RandomSource, const THIN: bool> Visitor<G>
    for Walk<'_, '_, K, G, R, S, THIN>
{
    #[inline(always)]
    fn field<T: Gene>(&mut self, index: usize, field: &Field, lens: impl Lens<G, [T]>) {
        if const { K::CLASSES.intersects(T::CLASSES) }
            && let Some(seen) = &self.view.fields[index]
        {
            let groups = self.groups.lend();
            let site = FieldSite::<_, _, _, _, THIN> {
                groups,
                lens,
                index,
                field,
                seen,
                gene: PhantomData,
            };
            self.kernel.run(site, self.rng);
        }
    }
}

/// The methods of `Run<G>` for an operator with a `view`: a [`Kernel`] with these numeric
/// parameters, or a [`Spread`](super::Spread) with `parameter => formula`.
macro_rules! run_kernel {
    ($($param:ident),*) => {
        $crate::vary::run_kernel!($($param),*; |this, arity, groups, rng| {
            this.view.average_step_sizes(groups.lend(), arity);
            this.view.run::<THIN, G>(this, groups, rng);
        });
    };
    ($param:ident => $formula:expr) => {
        $crate::vary::run_kernel!($param; |this, arity, groups, rng| {
            let spread = $crate::vary::Spread { arity, param: &this.$param, formula: $formula };
            spread.vary::<THIN, G>(&this.view, groups.lend(), rng);
        });
    };
    ($($param:ident),*; |$this:ident, $arity:ident, $groups:ident, $rng:ident| $vary:block) => {
        #[inline(always)]
        fn observe(&mut self, _chunk: &[G]) {
            $(self.$param.observe(_chunk);)*
        }

        #[inline]
        fn vary<const THIN: bool>(
            &mut self,
            mut $groups: $crate::vary::Groups<G, impl $crate::vary::Rows>,
            $rng: &mut impl $crate::RandomSource,
        ) {
            let ($this, $arity) = (self, const { <Self as $crate::stage::Stage>::NODE.arity() });
            $vary
        }
    };
}

pub(crate) use run_kernel;
