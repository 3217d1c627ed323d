//! The components that an operator sees.

use alloc::vec::Vec;

use super::{Groups, Rows, ruler::Ruler};
use crate::{
    RandomSource,
    random::{Coin, Erased},
    space::{Cursor, Domain, Editor, Field, Layout, Part, Raw, Source, Supply, edit},
    stage::Binder,
};

/// The fields that an operator sees, and a `P` that it has prepared for each.
#[derive(Clone, Debug, Default)]
pub(crate) struct View<P = ()> {
    /// One for each field of the flattened layout.
    pub(super) fields: Vec<Seen<P>>,
    n_components: usize,
}

/// One field in a [`View`]. A single birth finds all that it needs for a scalar here.
#[derive(Clone, Debug)]
pub(crate) struct Seen<P> {
    pub is_seen: bool,
    pub is_bundle: bool,
    /// The index of its first component among those seen.
    pub first: usize,
    /// That of its first component.
    pub domain: Domain,
    pub prepared: P,
    /// Under `cmpmaybe`, whether its first component is chosen.
    pub coin: Coin,
    /// Under `cmpmaybe`, what turns an exponential variate into the number of cells to pass over:
    /// one for all components, or one each.
    pub spacings: Vec<f64>,
    pub ruler: Option<Ruler>,
}

impl View {
    pub fn new(binder: &mut Binder) -> Self {
        binder.will_walk();
        let mut view = Self::default();
        for (index, field) in binder.layout().fields.iter().enumerate() {
            let is_seen = binder.scope.sees[index] && field.len > 0;
            let shares = binder.scope.shares.get(index).filter(|_| is_seen);
            let shares = shares.map_or(&[][..], Vec::as_slice);
            view.fields.push(Seen {
                is_seen,
                is_bundle: field.bundle.is_some(),
                first: view.n_components,
                domain: field.domain(0).clone(),
                prepared: (),
                coin: shares.first().copied().map(Coin::new).unwrap_or_default(),
                spacings: shares.iter().map(|&share| (1.0 / libm::log1p(-share)).abs()).collect(),
                ruler: is_seen.then(|| Ruler::new(field)).flatten(),
            });
            view.n_components += if is_seen { field.n_components() } else { 0 };
        }
        view
    }

    /// The view with what `prepare` makes of each field that it sees.
    pub fn prepared<P: Default>(
        self,
        layout: &Layout,
        prepare: &dyn Fn(&Field, &Seen<()>) -> P,
    ) -> View<P> {
        let mut fields = Vec::with_capacity(self.fields.len());
        for (seen, field) in self.fields.into_iter().zip(&layout.fields) {
            let prepared = if seen.is_seen { prepare(field, &seen) } else { P::default() };
            let Seen { is_seen, is_bundle, first, domain, coin, spacings, ruler, .. } = seen;
            fields.push(Seen {
                is_seen,
                is_bundle,
                first,
                domain,
                prepared,
                coin,
                spacings,
                ruler,
            });
        }
        View { fields, n_components: self.n_components }
    }

    /// The view with what `prepare` makes of a fixed parameter's value for each field's first
    /// component.
    pub fn with_param<P: Default>(
        self,
        layout: &Layout,
        fixed: &[f64],
        prepare: fn(f64) -> P,
    ) -> View<P> {
        self.prepared(layout, &|_, seen| {
            fixed.get(seen.first).or(fixed.first()).copied().map(prepare).unwrap_or_default()
        })
    }
}

impl<P> View<P> {
    #[inline(always)]
    pub fn n_components(&self) -> usize {
        self.n_components
    }

    /// What is prepared for each field, seen or not.
    pub fn each_prepared(&self) -> impl Iterator<Item = &P> {
        self.fields.iter().map(|seen| &seen.prepared)
    }

    /// Replaces each component that one individual has by what `change` makes of its index among
    /// those seen, its field, its index there and its value. The parts under a new tag are drawn,
    /// and bundles are passed over.
    #[inline]
    pub fn update<G: Part, S: RandomSource>(
        &self,
        layout: &Layout,
        individual: &mut G,
        rng: &mut S,
        change: impl FnMut(usize, &Field, usize, Raw, &mut S) -> Raw,
    ) {
        edit(layout, individual, &mut Update { view: self, rng, change });
    }

    /// The components that it sees: the index of each among those seen, and among all.
    pub fn positions(&self, layout: &Layout) -> impl Iterator<Item = (usize, usize)> {
        let seen = self.fields.iter().zip(&layout.fields).filter(|(seen, _)| seen.is_seen);
        seen.flat_map(|(seen, field)| {
            (seen.first..).zip(field.first_component..).take(field.n_components())
        })
    }

    /// Gives the children of several `Adaptive` parents the mean of their step sizes.
    pub fn average_step_sizes<G: Part>(
        &self,
        groups: Groups<G, impl Rows>,
        (n_in, n_out): (usize, usize),
    ) {
        if n_in == 1 || groups.dropped != 0 {
            return;
        }
        let (n_in, n_out) = (groups.rows.parent(n_in - 1) + 1, groups.wanted(n_out));
        for row in groups.rows.starts() {
            self.positions(groups.layout).for_each(|(_, i)| {
                let share = |parent| groups.parent(row, parent).own_step_sizes()[i] / n_in as f64;
                let mean = (0..n_in).map(share).sum::<f64>().min(f64::MAX);
                for child in &mut groups.chunk[row..row + n_out] {
                    child.own_step_sizes_mut()[i] = mean;
                }
            });
        }
    }
}

struct Update<'a, P, S, C> {
    view: &'a View<P>,
    rng: &'a mut S,
    change: C,
}

impl<P, S: RandomSource, C: FnMut(usize, &Field, usize, Raw, &mut S) -> Raw> Editor
    for Update<'_, P, S, C>
{
    const FLAT: bool = true;

    #[inline(always)]
    fn sees(&self, index: usize) -> bool {
        self.view.fields[index].is_seen && !self.view.fields[index].is_bundle
    }

    #[inline(always)]
    fn change(&mut self, index: usize, field: &Field, k: usize, value: Raw) -> Raw {
        (self.change)(self.view.fields[index].first + k, field, k, value, self.rng)
    }

    fn with_supply(&mut self, tag: Cursor, build: impl FnOnce(&mut Supply)) {
        build(&mut Supply::at(tag, Source::Draws(Erased::new(self.rng))));
    }
}
