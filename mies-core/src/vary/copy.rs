//! The way of a field's components into tiles and back.

use core::ops::Range;

use super::{
    Rows, Scales, Site, Tile,
    chosen::{Chosen, Gap},
    site::FieldSite,
    tile::CAPACITY,
};
use crate::{
    RandomSource,
    numeric::{Param, Source},
    space::{Gene, Lens, Part},
};

/// What a tile holds: `count` stretches of `width` components.
#[derive(Clone, Copy)]
struct Piece {
    /// The first stretch's group, and each one's first component. Under `cmpmaybe` a stretch is one
    /// chosen cell, whose row and index are listed instead.
    group: usize,
    start: usize,
    count: usize,
    width: usize,
    /// Whether it has the same components in each place as the piece before.
    repeats: bool,
}

impl<G: Part, R: Rows, T: Gene, L: Lens<G, [T]>, P, const THIN: bool>
    FieldSite<'_, G, R, T, L, P, THIN>
{
    /// See [`Site::tiled`].
    #[inline(never)]
    pub fn through_tiles<S: RandomSource>(
        mut self,
        (n_in, n_out): (usize, usize),
        param: &Param<impl Source>,
        rng: &mut S,
        formula: impl Fn(&mut Tile, Scales, &mut S),
    ) {
        let scales = Scales { field: self.field, ruler: self.seen.ruler.as_ref() };
        let (len, n_groups) = (self.len(), self.groups.rows.n_groups());
        let vary = |site: &mut Self, piece: Piece, rng: &mut S| {
            site.describe(piece, param, scales);
            site.copy_in(piece, n_in);
            let tile = &mut site.groups.scratch.tile;
            tile.n_children = n_out;
            formula(tile, scales, rng);
            tile.apply_moves(scales);
            site.copy_out(piece, n_out);
        };
        if THIN {
            let mut chosen =
                Chosen::new(self.groups.rows, &self.seen.spacings, len, Gap::NONE, rng);
            let mut count = CAPACITY;
            while count == CAPACITY {
                count = self.list(&mut chosen, rng);
                if count > 0 {
                    vary(
                        &mut self,
                        Piece { group: 0, start: 0, count, width: 1, repeats: false },
                        rng,
                    );
                }
            }
            return;
        }
        for start in (0..len).step_by(CAPACITY) {
            let width = CAPACITY.min(len - start);
            for group in (0..n_groups).step_by(CAPACITY / width) {
                let count = (CAPACITY / width).min(n_groups - group);
                vary(&mut self, Piece { group, start, count, width, repeats: group > 0 }, rng);
            }
        }
    }

    /// Lists as many chosen cells as a tile holds, and gives their number.
    #[inline(always)]
    fn list(&mut self, chosen: &mut Chosen<R>, rng: &mut impl RandomSource) -> usize {
        let scratch = &mut *self.groups.scratch;
        for i in 0..CAPACITY {
            let Some((row, k)) = chosen.next(rng) else { return i };
            (scratch.rows[i], scratch.tile.indices[i]) = (row as u16, k as u32);
        }
        CAPACITY
    }

    /// The first row of a stretch, and the index of its first component.
    #[inline(always)]
    fn place(&self, piece: Piece, stretch: usize) -> (usize, usize) {
        let scratch = &*self.groups.scratch;
        if THIN {
            return (scratch.rows[stretch].into(), scratch.tile.indices[stretch] as usize);
        }
        (self.groups.rows.start(piece.group + stretch), piece.start)
    }

    /// Gives the tile its length, and the bounds and parameter of each cell.
    #[inline(always)]
    fn describe<F: Source>(&mut self, piece: Piece, param: &Param<F>, scales: Scales) {
        let tile = &mut self.groups.scratch.tile;
        (tile.len, tile.shared_param) = (piece.count * piece.width, param.uniform());
        if !piece.repeats {
            if !THIN {
                for indices in tile.indices[..tile.len].chunks_exact_mut(piece.width) {
                    indices.iter_mut().zip(piece.start..).for_each(|(index, k)| *index = k as u32);
                }
            }
            tile.load_bounds(scales);
        }
        if piece.repeats && F::WIDTH == 0 {
            return;
        }
        if let Some(shared) = param.uniform() {
            return tile.param[..tile.len].fill(shared);
        }
        for stretch in 0..piece.count {
            let (row, start) = self.place(piece, stretch);
            let row = self.groups.first_row + row;
            let cells = &mut self.groups.scratch.tile.param[stretch * piece.width..][..piece.width];
            for (cell, component) in cells.iter_mut().zip(self.seen.first + start..) {
                *cell = param.at(row, component);
            }
        }
    }

    /// A stretch's components in a field of this length. Said this way, their number is a constant
    /// wherever the length is.
    #[inline(always)]
    fn span(piece: Piece, start: usize, len: usize) -> Range<usize> {
        match (THIN, len <= CAPACITY) {
            (true, _) => start..start + 1,
            (false, true) => 0..len,
            (false, false) => start..start + piece.width,
        }
    }

    #[inline(always)]
    fn copy_in(&mut self, piece: Piece, n_parents: usize) {
        for parent in 0..n_parents {
            for stretch in 0..piece.count {
                let (row, start) = self.place(piece, stretch);
                let (individual, tile) = self.groups.parent_and_tile(row, parent);
                let all = self.lens.get(individual);
                let components = &all[Self::span(piece, start, all.len())];
                let cells = &mut tile.values[parent][stretch * components.len()..];
                convert(components, &mut cells[..components.len()], T::to_raw);
            }
        }
    }

    #[inline(always)]
    fn copy_out(&mut self, piece: Piece, n_children: usize) {
        for child in 0..n_children {
            for stretch in 0..piece.count {
                let (row, start) = self.place(piece, stretch);
                let all = self.lens.get_mut(&mut self.groups.chunk[row + child]);
                let span = Self::span(piece, start, all.len());
                let cells = &self.groups.scratch.tile.values[child][stretch * span.len()..];
                convert(&cells[..span.len()], &mut all[span], T::from_raw);
            }
        }
    }
}

/// A function of its own, since its signature tells the compiler that the slices do not overlap.
#[inline(always)]
fn convert<A: Copy, B>(from: &[A], to: &mut [B], convert: impl Fn(A) -> B) {
    from.iter().zip(to).for_each(|(from, to)| *to = convert(*from));
}
