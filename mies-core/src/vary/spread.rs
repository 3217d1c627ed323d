//! Operators that are one formula of the distances to the bounds and to a mate.

use super::{Groups, Kernel, Rows, Site, Tile, View};
use crate::{
    Classes, RandomSource,
    numeric::{Param, Source},
    space::{Gene, Part},
};

/// A formula that gets a measured tile, with one word drawn for each cell.
pub(crate) struct Spread<'a, F> {
    pub arity: (usize, usize),
    pub param: &'a Param<F>,
    pub formula: fn(&mut Tile),
}

impl<F: Source> Spread<'_, F> {
    #[inline(always)]
    pub fn vary<const THIN: bool, G: Part>(
        &self,
        view: &View,
        mut groups: Groups<G, impl Rows>,
        rng: &mut impl RandomSource,
    ) {
        view.average_step_sizes(groups.lend(), self.arity);
        if THIN || !groups.is_single() || !view.shares_tile() {
            return view.run::<THIN, G>(self, groups, rng);
        }
        // One cell takes as long as a vector of them, so the fields of one birth go in together.
        view.run::<false, G>(&Measure(self), groups.lend(), rng);
        let tile = &mut groups.scratch.tile;
        (tile.len, tile.shared_param) = (view.n_components(), self.param.uniform());
        self.draw_moves(tile, rng);
        view.run::<false, G>(&Move { n_children: self.arity.1 }, groups, rng);
    }

    #[inline(always)]
    fn draw_moves(&self, tile: &mut Tile, rng: &mut impl RandomSource) {
        rng.fill_bits(&mut tile.draws[..tile.len]);
        (self.formula)(tile);
    }
}

impl<F: Source> Kernel for Spread<'_, F> {
    const CLASSES: Classes = Classes::NUMERIC;

    #[inline(always)]
    fn run<T: Gene>(&self, site: impl Site<T>, rng: &mut impl RandomSource) {
        site.tiled(self.arity, self.param, rng, |tile, scales, rng| {
            tile.measure(scales, self.arity.0);
            self.draw_moves(tile, rng);
        });
    }
}

/// Gives each component of one group a cell of the tile.
struct Measure<'a, F>(&'a Spread<'a, F>);

impl<F: Source> Kernel for Measure<'_, F> {
    const CLASSES: Classes = Classes::NUMERIC;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        site.each(rng, |site, at, _| {
            let (x, mate) = (site.get(at, 0), site.get(at, self.0.arity.0 - 1));
            let tile = site.tile();
            tile.measure_cell(at.component, at.domain, x, mate);
            tile.param[at.component] = self.0.param.at(at.row, at.component);
        });
    }
}

/// Moves each component of one group as its cell says.
struct Move {
    n_children: usize,
}

impl Kernel for Move {
    const CLASSES: Classes = Classes::NUMERIC;

    #[inline(always)]
    fn run<T: Gene>(&self, mut site: impl Site<T>, rng: &mut impl RandomSource) {
        site.each(rng, |site, at, _| {
            for child in 0..self.n_children {
                let x = site.get(at, child);
                let moved = site.tile().moved_cell(at.component, at.domain, child, x);
                site.set(at, child, moved);
            }
        });
    }
}
