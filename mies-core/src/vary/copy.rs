//! The way of a field's components into tiles and back.

use super::{
    Rows, Scales, Site, Tile,
    site::{Chosen, FieldSite},
    tile::CAPACITY,
};
use crate::{
    RandomSource,
    numeric::{Param, Source},
    space::{Gene, Lens, Part, Raw},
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

impl<G: Part, R: Rows, T: Gene, L: Lens<G, [T]>, const THIN: bool> FieldSite<'_, G, R, T, L, THIN> {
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
            site.copy(piece, n_in, |x, cell| *cell = x.to_raw());
            let tile = &mut site.groups.scratch.tile;
            formula(tile, scales, rng);
            tile.apply_moves(scales, n_out);
            site.copy(piece, n_out, |x, cell| *x = T::from_raw(*cell));
        };
        if THIN {
            let mut chosen = Chosen::new(self.groups.rows, self.seen, len);
            while let count @ 1.. = self.list(&mut chosen, rng) {
                vary(&mut self, Piece { group: 0, start: 0, count, width: 1, repeats: false }, rng);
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
            let cells = &mut self.groups.scratch.tile.param[stretch * piece.width..][..piece.width];
            for (cell, component) in cells.iter_mut().zip(self.seen.first + start..) {
                *cell = param.at(row, component);
            }
        }
    }

    /// Shows `copy` each component of the groups' first individuals, with its cell.
    #[inline(always)]
    fn copy(&mut self, piece: Piece, n_individuals: usize, copy: impl Fn(&mut T, &mut Raw)) {
        for individual in 0..n_individuals {
            for stretch in 0..piece.count {
                let (row, start) = self.place(piece, stretch);
                let all = self.lens.get_mut(&mut self.groups.chunk[row + individual]);
                // Said this way, the width is a constant wherever the field's length is.
                let components = match (THIN, all.len() <= CAPACITY) {
                    (true, _) => &mut all[start..=start],
                    (false, true) => all,
                    (false, false) => &mut all[start..start + piece.width],
                };
                let width = components.len();
                let cells = &mut self.groups.scratch.tile.values[individual][stretch * width..];
                zip_apart(components, &mut cells[..width], &copy);
            }
        }
    }
}

/// A function of its own, since its signature tells the compiler that the slices do not overlap.
#[inline(always)]
fn zip_apart<T>(components: &mut [T], cells: &mut [Raw], copy: impl Fn(&mut T, &mut Raw)) {
    components.iter_mut().zip(cells).for_each(|(x, cell)| copy(x, cell));
}
