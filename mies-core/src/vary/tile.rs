//! Formulas, computed on many components at once.
//!
//! Components of any type are copied into a tile, a formula says how far each is to move, and they
//! are copied back. Only the copying is compiled per genome. All else is short loops over the
//! tile's columns, which vectorise, and which overlap better than one long loop would.

use super::ruler::Ruler;
use crate::{
    math::{exp, ln},
    simd::dispatch,
    space::{Field, Raw, clamp},
};

pub(super) const CAPACITY: usize = 128;
/// The numbers in the widest vector.
pub(super) const VECTOR: usize = 8;

pub(crate) type Column<T = f64> = [T; CAPACITY];

/// Components of one field, from one parent or from a pair. Distances are in working units.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Tile<const N: usize = CAPACITY> {
    pub(super) values: [[Raw; N]; 2],
    /// The fields of [`Bounds`](super::ruler::Bounds).
    lower: [f64; N],
    upper: [f64; N],
    pub floor: [f64; N],
    pub ceiling: [f64; N],
    /// From [`measure`](Self::measure): how far the first parent is from its bounds.
    pub below: [f64; N],
    pub above: [f64; N],
    /// From [`measure`](Self::measure): the way from the first parent to the second.
    pub gap: [f64; N],
    /// The operator's parameter. Where it is NaN, nothing moves.
    pub param: [f64; N],
    /// For the formula's own use.
    pub draws: [u64; N],
    pub spare: [[f64; N]; 2],
    /// What the formula gives: how far to move each parent.
    pub moves: [[f64; N]; 2],
    /// Each component's index in the field.
    pub(super) indices: [u32; N],
    pub len: usize,
    /// How many parents are to move.
    pub n_children: usize,
    /// The parameter, if it is the same for all.
    pub shared_param: Option<f64>,
}

/// What a tile's values mean.
#[derive(Clone, Copy)]
pub(crate) struct Scales<'a> {
    pub(super) field: &'a Field,
    pub(super) ruler: Option<&'a Ruler>,
}

impl<const N: usize> Tile<N> {
    pub const EMPTY: Self = {
        let zeros = [0.0; N];
        Self {
            values: [[Raw(0); N]; 2],
            lower: zeros,
            upper: zeros,
            floor: zeros,
            ceiling: zeros,
            below: zeros,
            above: zeros,
            gap: zeros,
            param: zeros,
            draws: [0; N],
            spare: [zeros; 2],
            moves: [zeros; 2],
            indices: [0; N],
            len: 0,
            n_children: 0,
            shared_param: None,
        }
    };

    /// Runs `work` with vector instructions. It gets the length, rounded up to whole vectors; what
    /// it makes of the stale cells at the end is never used.
    #[inline(always)]
    pub fn vectorised(&mut self, work: impl FnOnce(&mut Self, usize)) {
        if N == 1 {
            return work(self, 1);
        }
        dispatch(
            #[inline(always)]
            || {
                let len = self.len.min(N).next_multiple_of(VECTOR);
                work(self, len);
            },
        );
    }
}

impl Tile {
    /// Looks up the bounds of each cell.
    pub(super) fn load_bounds(&mut self, scales: Scales) {
        let len = self.len.min(CAPACITY);
        match scales.ruler.map(|ruler| &ruler.bounds[..]) {
            None => {}
            Some([shared]) => {
                self.lower[..len].fill(shared.lower);
                self.upper[..len].fill(shared.upper);
                self.floor[..len].fill(shared.floor);
                self.ceiling[..len].fill(shared.ceiling);
            }
            Some(each) => {
                for i in 0..len {
                    let bounds = each[self.indices[i] as usize];
                    (self.lower[i], self.upper[i]) = (bounds.lower, bounds.upper);
                    (self.floor[i], self.ceiling[i]) = (bounds.floor, bounds.ceiling);
                }
            }
        }
    }

    /// Sets `below` and `above`, and for two parents `gap`.
    pub fn measure(&mut self, scales: Scales, n_parents: usize) {
        let Some(&Ruler { cast, log, .. }) = scales.ruler else {
            for i in 0..self.len {
                let domain = scales.field.domain(self.indices[i] as usize);
                let (x, mate) = (self.values[0][i], self.values[n_parents - 1][i]);
                (self.below[i], self.above[i]) = (domain.below(x), domain.above(x));
                self.gap[i] = domain.gap(x, mate);
            }
            return;
        };
        self.vectorised(
            #[inline(always)]
            |tile, len| {
                for (places, values) in tile.spare.iter_mut().zip(&tile.values).take(n_parents) {
                    for i in 0..len {
                        places[i] = cast.position(values[i]);
                    }
                    if log {
                        places[..len].iter_mut().for_each(|place| *place = ln(*place));
                    }
                }
                for i in 0..len {
                    let first = tile.spare[0][i];
                    tile.below[i] = first - tile.floor[i];
                    tile.above[i] = tile.ceiling[i] - first;
                    tile.gap[i] = tile.spare[1][i] - first;
                }
            },
        );
    }

    /// Has each of a pair move a share of the way to the other. `share` gets the parameter, and what
    /// `moves` held.
    pub fn approach(&mut self, scales: Scales, share: impl Fn(f64, f64) -> f64) {
        self.measure(scales, 2);
        self.vectorised(
            #[inline(always)]
            |tile, len| {
                for i in 0..len {
                    tile.moves[0][i] = share(tile.param[i], tile.moves[0][i]) * tile.gap[i];
                    tile.moves[1][i] = share(tile.param[i], tile.moves[1][i]) * -tile.gap[i];
                }
            },
        );
    }

    /// Moves the first parents' values. A move of 0 or NaN keeps the bits.
    pub(super) fn apply_moves(&mut self, scales: Scales) {
        let n_children = self.n_children;
        let Some(&Ruler { cast, log, .. }) = scales.ruler else {
            for i in (0..self.len).filter(|&i| !self.param[i].is_nan()) {
                let domain = scales.field.domain(self.indices[i] as usize);
                for child in 0..n_children {
                    self.values[child][i] =
                        domain.moved(self.values[child][i], self.moves[child][i]);
                }
            }
            return;
        };
        self.vectorised(
            #[inline(always)]
            |tile, len| {
                for (values, moves) in tile.values.iter_mut().zip(&tile.moves).take(n_children) {
                    let factors = &mut tile.spare[0];
                    if log {
                        (0..len).for_each(|i| factors[i] = exp(moves[i]));
                    }
                    for i in 0..len {
                        let from = cast.position(values[i]);
                        let to = if log { from * factors[i] } else { from + moves[i] };
                        let moved = cast.value(clamp(to, tile.lower[i], tile.upper[i]));
                        let changes = (moves[i].abs() > 0.0) & !tile.param[i].is_nan();
                        values[i] = if changes { moved } else { values[i] };
                    }
                }
            },
        );
    }
}
