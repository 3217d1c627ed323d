//! Costly formulas, computed on many components at once.
//!
//! Components of any type and scale are gathered into a tile as distances. The formula runs on the
//! tile with vector instructions and is compiled only once. Its moves are then scattered back.

use super::Site;
use crate::{
    RandomSource,
    param::{Param, Source},
    space::{Field, Gene},
};

const CAPACITY: usize = 128;

/// Components of one parent or of a pair, as distances in working units.
#[derive(Clone)]
pub(crate) struct Tile {
    pub len: usize,
    /// How far the first parent is from its bounds.
    pub below: [f64; CAPACITY],
    pub above: [f64; CAPACITY],
    /// The way from the first parent to the second.
    pub gap: [f64; CAPACITY],
    pub param: [f64; CAPACITY],
    /// 64 random bits.
    pub draws: [u64; CAPACITY],
    /// What the formula gives: how far to move each parent.
    pub moves: [[f64; CAPACITY]; 2],
    /// The row and the index in the field.
    cells: [(u32, u32); CAPACITY],
}

impl Tile {
    pub const EMPTY: Self = Self {
        len: 0,
        below: [0.0; CAPACITY],
        above: [0.0; CAPACITY],
        gap: [0.0; CAPACITY],
        param: [0.0; CAPACITY],
        draws: [0; CAPACITY],
        moves: [[0.0; CAPACITY]; 2],
        cells: [(0, 0); CAPACITY],
    };

    /// Runs `formula` on a field of groups that take `n_in` parents and give `n_out` children.
    #[inline(always)]
    pub fn run<T: Gene>(
        site: &mut impl Site<T>,
        (n_in, n_out): (usize, usize),
        param: &Param<impl Source>,
        formula: fn(&mut Self),
        rng: &mut impl RandomSource,
    ) {
        site.tile().len = 0;
        site.each(rng, |site, at, rng| {
            let x = site.get(at, 0);
            let gap = if n_in == 2 { at.domain.gap(x, site.get(at, 1)) } else { 0.0 };
            let tile = site.tile();
            let i = tile.len;
            (tile.below[i], tile.above[i]) = (at.domain.below(x), at.domain.above(x));
            (tile.gap[i], tile.param[i]) = (gap, param.at(at.row, at.component));
            tile.cells[i] = (at.row as u32, at.k as u32);
            tile.len += 1;
            if tile.len == CAPACITY {
                Self::flush(site, n_out, formula, rng);
            }
        });
        Self::flush(site, n_out, formula, rng);
    }

    fn flush<T: Gene>(
        site: &mut impl Site<T>,
        n_out: usize,
        formula: fn(&mut Self),
        rng: &mut impl RandomSource,
    ) {
        let tile = site.tile();
        let len = tile.len;
        rng.fill_bits(&mut tile.draws[..len]);
        formula(tile);
        tile.len = 0;
        for i in 0..len {
            let tile = site.tile();
            let (row, k) = (tile.cells[i].0 as usize, tile.cells[i].1 as usize);
            let moves = [tile.moves[0][i], tile.moves[1][i]];
            if !tile.param[i].is_nan() {
                let domain = *Field::domain(site.field(), k);
                for (child, &delta) in moves[..n_out].iter().enumerate() {
                    let x = &mut site.slice(row + child)[k];
                    *x = domain.moved(*x, delta);
                }
            }
        }
    }

    /// A uniform number in `[0, 1)` from the high bits of a draw.
    #[inline(always)]
    pub fn uniform(draw: u64) -> f64 {
        f64::from_bits(1f64.to_bits() | draw >> 12) - 1.0
    }
}
