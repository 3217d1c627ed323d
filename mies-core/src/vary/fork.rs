//! One enum, option or growing list of a group, and what a kernel can do to its shape.

use core::{hint::select_unpredictable, marker::PhantomData, mem::needs_drop};

use super::{Groups, Rows};
use crate::{
    RandomSource,
    random::Erased,
    space::{Cursor, Fork, Lens, Source, Supply, Way},
};

/// A [`Fork`] of `N` parents. A method that gives a tag gives that of the parts which stay where they
/// were in all of them.
pub(crate) trait ForkSite<const N: usize> {
    type Part: Fork;

    /// The parents' tags, before any change.
    fn tags(&self) -> [usize; N];

    /// That of the first child.
    fn part(&mut self) -> &mut Self::Part;

    /// Gives the first child another tag, and draws the parts that it brings into being.
    fn set_tag(&mut self, tag: usize, rng: &mut impl RandomSource) -> Option<usize>;

    /// Gives the first child a mate's part, or of a list what follows a cut in each. A second child
    /// gets the first parent's.
    fn exchange(&mut self, mate: usize, cuts: [usize; 2]);

    /// Gives the first child the giver's tag, with the parts that not all parents have.
    fn deal(&mut self, giver: usize) -> Option<usize>;
}

/// What parents with these tags all have.
#[inline(always)]
pub(super) fn shared<F: Fork, const N: usize>(tags: [usize; N]) -> Option<usize> {
    tags[1..].iter().try_fold(tags[0], |all, &tag| F::shared(all, tag))
}

pub(super) struct Forks<'a, G, R, F, L, W, const N: usize> {
    pub groups: Groups<'a, G, R>,
    pub lens: L,
    pub way: W,
    pub cursor: Cursor<'a>,
    pub tags: [usize; N],
    pub part: PhantomData<F>,
}

impl<G, R: Rows, F: Fork, L: Lens<G, F>, W: Way<F>, const N: usize> ForkSite<N>
    for Forks<'_, G, R, F, L, W, N>
{
    type Part = F;

    #[inline(always)]
    fn tags(&self) -> [usize; N] {
        self.tags
    }

    #[inline(always)]
    fn part(&mut self) -> &mut F {
        self.lens.get_mut(&mut self.groups.chunk[self.groups.rows.start(0)])
    }

    #[inline(always)]
    fn set_tag(&mut self, tag: usize, rng: &mut impl RandomSource) -> Option<usize> {
        if tag != self.tags[0] {
            let (cursor, way) = (self.cursor, self.way);
            rebuild(self.part(), tag, way, cursor, rng);
        }
        F::shared(self.tags[0], tag)
    }

    #[inline(always)]
    fn deal(&mut self, giver: usize) -> Option<usize> {
        let (shared, differ) = (shared::<F, N>(self.tags), self.tags != [self.tags[0]; N]);
        if const { R::FIRST_ONLY && N > 1 && !needs_drop::<F>() && size_of::<F>() <= 64 }
            && !self.groups.parents.is_empty()
        {
            // A copy of a small part costs less than a branch that goes either way.
            let row = self.groups.rows.start(0);
            let [own, mate] = [0, giver.max(1)].map(|i| self.groups.parent(row, i));
            let taken = self.lens.get(select_unpredictable((giver > 0) & differ, mate, own));
            *self.part() = taken.clone();
        } else if giver > 0 && differ {
            self.exchange(giver, [shared.unwrap_or(0); 2]);
        }
        shared
    }

    #[inline(always)]
    fn exchange(&mut self, mate: usize, cuts: [usize; 2]) {
        let (row, lens) = (self.groups.rows.start(0), self.lens);
        if R::FIRST_ONLY && !self.groups.parents.is_empty() {
            return lens
                .get_mut(&mut self.groups.chunk[row])
                .take(lens.get(self.groups.parents[mate]), cuts);
        }
        // Not a copy, which a later arm of a `combine` would take for a second parent with that part.
        let (first, mates) = self.groups.chunk.split_at_mut(row + 1);
        lens.get_mut(&mut first[row]).exchange(lens.get_mut(&mut mates[mate - 1]), cuts);
    }
}

#[inline(never)]
fn rebuild<F: Fork>(
    part: &mut F,
    tag: usize,
    way: impl Way<F>,
    at: Cursor,
    rng: &mut impl RandomSource,
) {
    // `prime` has refused a part that cannot be built.
    _ = part.set_tag(tag, way, &mut Supply::at(at, Source::Draws(Erased::new(rng))));
}
