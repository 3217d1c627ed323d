//! Operators that are one formula of the distances to the bounds and to a mate.

use super::{At, Kernel, Site, Tile};
use crate::{
    Classes, RandomSource,
    numeric::{Param, Source},
    random::Draws,
    space::Gene,
};

/// A formula that gets a measured tile with one word drawn for each cell. A `static` holds it, so
/// that it is compiled here and not in each user's crate.
pub(crate) struct Moves {
    pub many: fn(&mut Tile),
    /// Of one cell's `below`, `above`, `gap`, `param` and draw, for one child or two.
    pub one: fn(f64, f64, f64, f64, u64, usize) -> (f64, f64),
}

/// The [`Moves`] of a function that takes a tile of any size.
macro_rules! moves {
    ($formula:ident) => {
        $crate::vary::Moves {
            many: $formula,
            one: |below, above, gap, param, draw, n_children| {
                let mut tile = $crate::vary::Tile::<1>::EMPTY;
                (tile.below, tile.above, tile.gap, tile.draws) = ([below], [above], [gap], [draw]);
                (tile.param, tile.shared_param, tile.n_children) =
                    ([param], Some(param), n_children);
                $formula(&mut tile);
                (tile.moves[0][0], tile.moves[1][0])
            },
        }
    };
}

pub(crate) use moves;

/// A formula with its parameter, for `N` parents.
pub(crate) struct Spread<'a, F, const N: usize, const BOTH: bool> {
    param: &'a Param<F>,
    moves: &'static Moves,
}

impl<'a, F: Source, const N: usize, const BOTH: bool> Spread<'a, F, N, BOTH> {
    #[inline(always)]
    pub fn new(param: &'a Param<F>, moves: &'static Moves) -> Self {
        Self { param, moves }
    }
}

impl<F: Source, const N: usize, const BOTH: bool> Kernel<N> for Spread<'_, F, N, BOTH> {
    const CLASSES: Classes = Classes::NUMERIC;
    const BOTH: bool = BOTH;

    #[inline(always)]
    fn cell<T: Gene, S: RandomSource>(&self, values: &mut [T; N], at: At, draws: &mut Draws<S>) {
        let (x, domain, param) = (values[0], at.domain, self.param.at(at.row, at.component));
        if F::WIDTH > 0 && param.is_nan() {
            return;
        }
        let gap = if N > 1 { domain.gap(x, values[N - 1]) } else { 0.0 };
        let (draw, n_children) = (draws.rng.bits(), 1 + usize::from(at.both));
        let moves =
            (self.moves.one)(domain.below(x), domain.above(x), gap, param, draw, n_children);
        values[0] = domain.moved(x, moves.0);
        if at.both {
            values[N - 1] = domain.moved(values[N - 1], moves.1);
        }
    }

    #[inline(always)]
    fn field<T: Gene>(&self, site: impl Site<T>, rng: &mut impl RandomSource) {
        if site.is_short() {
            return site.each(self, rng);
        }
        site.tiled((N, 1 + usize::from(BOTH)), self.param, rng, |tile, scales, rng| {
            tile.measure(scales, N);
            rng.fill_bits(&mut tile.draws[..tile.len]);
            (self.moves.many)(tile);
        });
    }
}
