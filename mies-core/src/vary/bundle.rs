//! What a kernel does to a permutation, a subset or an opaque field.

use core::mem;

use super::{At, Groups, Kernel, Pair, Rows, view::Seen};
use crate::{
    Classes, RandomSource, Stream,
    random::Draws,
    space::{Field, Gene, Lens, Opaque},
};

/// What becomes of a bundle that is taken whole.
pub(crate) enum Fate {
    /// The first child gets this parent's, and a second the other's.
    Dealt(usize),
    Drawn,
}

/// One bundle of some groups.
pub(super) struct Bundles<'a, G, R, K, P, const N: usize, const THIN: bool> {
    pub groups: Groups<'a, G, R>,
    pub kernel: &'a K,
    pub seen: &'a Seen<P>,
}

impl<G, R: Rows, K: Kernel<N, P>, P, const N: usize, const THIN: bool>
    Bundles<'_, G, R, K, P, N, THIN>
{
    #[inline]
    pub fn joint<T: Gene>(
        self,
        field: &Field,
        lens: impl Lens<G, [T]>,
        draws: &mut Draws<impl RandomSource>,
    ) {
        let (kernel, Some(bundle)) = (self.kernel, field.bundle) else { return };
        self.each(draws, |groups, row, at, draws| {
            if const { K::CLASSES.intersects(Classes::INDEPENDENT) } {
                match kernel.fate(at, draws) {
                    Fate::Dealt(giver) => deal(
                        groups,
                        row,
                        giver,
                        lens,
                        <[T]>::swap_with_slice,
                        <[T]>::copy_from_slice,
                    ),
                    Fate::Drawn => bundle.sample(lens.get_mut(&mut groups.chunk[row]), draws.rng),
                }
            } else if const { N == 1 } {
                kernel.rearrange(lens.get_mut(&mut groups.chunk[row]), bundle, at, draws.rng);
            } else {
                let mut room = mem::take(&mut groups.scratch.items);
                kernel.cross(Pair::of(groups, row, lens, K::BOTH), &mut room, draws.rng);
                groups.scratch.items = room;
            }
        });
    }

    #[inline]
    pub fn opaque<T: Clone>(
        self,
        lens: impl Lens<G, T>,
        way: Opaque<T>,
        draws: &mut Draws<impl RandomSource>,
    ) {
        let kernel = self.kernel;
        self.each(draws, |groups, row, at, draws| match (kernel.fate(at, draws), way.sample) {
            (Fate::Dealt(giver), _) => deal(groups, row, giver, lens, mem::swap, T::clone_from),
            (Fate::Drawn, Some(sample)) => {
                *lens.get_mut(&mut groups.chunk[row]) = sample(&mut Stream::new(draws.rng.bits()));
            }
            (Fate::Drawn, None) => unreachable!("`prime` refuses a field that cannot be drawn"),
        });
    }

    /// Shows `vary` each group, but for those that a `cmpmaybe` passes over.
    #[inline(always)]
    fn each<S: RandomSource>(
        self,
        draws: &mut Draws<S>,
        vary: impl Fn(&mut Groups<G, R>, usize, At<P>, &mut Draws<S>),
    ) {
        let Self { mut groups, seen, .. } = self;
        if !seen.is_seen || groups.dropped != 0 {
            return;
        }
        for row in groups.rows.starts() {
            if !THIN || draws.flip(&seen.coin) {
                let at = At {
                    row: groups.first_row + row,
                    component: seen.first,
                    domain: &seen.domain,
                    prepared: &seen.prepared,
                    scalar: None,
                    may_be_log: false,
                    both: K::BOTH && groups.rows.wants_second(),
                };
                vary(&mut groups, row, at, draws);
            }
        }
    }
}

/// Only a borrowed mate's is copied.
#[inline(always)]
fn deal<G, R: Rows, T: ?Sized>(
    groups: &mut Groups<G, R>,
    row: usize,
    giver: usize,
    lens: impl Lens<G, T>,
    exchange: impl Fn(&mut T, &mut T),
    copy: impl Fn(&mut T, &T),
) {
    let (first, mates) = groups.chunk.split_at_mut(row + 1);
    match (giver, groups.parents) {
        (0, _) => {}
        (_, parents @ [_, ..]) if R::FIRST_ONLY => {
            copy(lens.get_mut(&mut first[row]), lens.get(parents[giver]))
        }
        _ => exchange(lens.get_mut(&mut first[row]), lens.get_mut(&mut mates[giver - 1])),
    }
}
