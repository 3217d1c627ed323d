//! Kernels that other operators use on individuals of differing shapes, or with bundles.

use alloc::vec::Vec;
use core::{cell::Cell, slice};

use super::{At, Fate, ForkSite, Groups, Kernel, OneGroup, Rows, View};
use crate::{
    Classes, RandomSource, Result,
    error::refill,
    random::Draws,
    space::{Facts, Fork, Gene, Layout, Part},
};

/// Whether individuals are more than one value for each component, so that they must be merged.
#[inline(always)]
pub(crate) fn needs_merging<G: Part>(layout: &Layout) -> bool {
    Facts::<G>::IS_IRREGULAR || Facts::<G>::MAY_HAVE_BUNDLES && layout.has_bundles
}

impl View {
    /// Gives the individual in `row` those components of `other` that `takes` chooses by their index.
    /// With `whole_lists`, a length that it sees stands for all of its list.
    pub fn merge<G: Part>(
        &self,
        mut groups: Groups<G, impl Rows>,
        (row, other): (usize, &G),
        whole_lists: bool,
        takes: &dyn Fn(usize) -> bool,
        rng: &mut impl RandomSource,
    ) {
        let groups = groups.at(OneGroup::<true>(0));
        let groups = Groups {
            chunk: slice::from_mut(&mut groups.chunk[row]),
            parents: &[other; 2],
            ..groups
        };
        self.run::<false, 2, G, _>(&Merge { takes, whole_lists }, groups, rng);
    }

    /// What [`shared`](Self::shared) needs, in a space that needs it.
    pub fn room_for_shared(&self, layout: &Layout) -> Result<Vec<usize>> {
        let mut room = Vec::new();
        refill(&mut room, if layout.is_irregular { self.n_components() } else { 0 }, 0)?;
        Ok(room)
    }

    /// Lists the components that it sees and all `N` parents of a single group have.
    pub fn shared<'r, const N: usize, G: Part>(
        &self,
        groups: Groups<G, impl Rows>,
        room: &'r mut [usize],
        rng: &mut impl RandomSource,
    ) -> &'r [usize] {
        let listing =
            Listing { found: Cell::from_mut(&mut *room).as_slice_of_cells(), len: Cell::new(0) };
        self.run::<false, N, G, _>(&listing, groups, rng);
        let len = listing.len.get();
        &room[..len]
    }
}

struct Merge<'a> {
    takes: &'a dyn Fn(usize) -> bool,
    whole_lists: bool,
}

impl Kernel<2> for Merge<'_> {
    const CLASSES: Classes = Classes::ALL;
    // Not `DEALS`, which would take the individual for a copy of the first of its `parents`.

    fn giver<S: RandomSource>(&self, at: At, _: &mut Draws<S>) -> usize {
        (self.takes)(at.component).into()
    }

    fn fork<S: RandomSource>(
        &self,
        mut site: impl ForkSite<2>,
        at: At,
        draws: &mut Draws<S>,
    ) -> Option<usize> {
        let giver = self.giver(at, draws);
        if !(self.whole_lists && is_list(&site)) {
            return site.deal(giver);
        } else if giver > 0 {
            site.exchange(giver, [0; 2]);
        }
        None
    }
}

fn is_list<S: ForkSite<2>>(_: &S) -> bool {
    S::Part::CLASSES == Classes::LEN
}

struct Listing<'a> {
    found: &'a [Cell<usize>],
    len: Cell<usize>,
}

impl Listing<'_> {
    #[inline(always)]
    fn note(&self, at: At) {
        self.found[self.len.replace(self.len.get() + 1)].set(at.component);
    }
}

impl<const N: usize> Kernel<N> for Listing<'_> {
    const CLASSES: Classes = Classes::ALL;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, _: &mut [T; N], at: At, _: &mut Draws<S>) {
        self.note(at);
    }

    #[inline(always)]
    fn fork<S: RandomSource>(
        &self,
        mut site: impl ForkSite<N>,
        at: At,
        _: &mut Draws<S>,
    ) -> Option<usize> {
        self.note(at);
        site.deal(0)
    }

    #[inline(always)]
    fn fate<S: RandomSource>(&self, at: At, _: &mut Draws<S>) -> Fate {
        self.note(at);
        Fate::Dealt(0)
    }
}
