//! A chunk of individuals, and the groups in it.

use alloc::{boxed::Box, vec::Vec};

use super::{
    Rows,
    tile::{CAPACITY, Column, Tile},
};
use crate::{Error, Result, Space, space::Layout};

/// The number of individuals that are varied together: whole groups that stay in the fastest
/// cache. It decides the order of draws, so it must not depend on the platform.
pub(crate) fn chunk_len(group_len: usize, layout: &Layout) -> usize {
    let individuals = (2048 / layout.n_values().max(1)).min(256);
    (individuals / group_len).max(1) * group_len
}

/// Memory that operators without children share.
#[derive(Clone)]
pub(crate) struct Scratch {
    pub tile: Box<Tile>,
    /// Why a stage had to pass over a group, until the call reports it.
    pub misfit: Option<Error>,
    /// The row of each cell of a tile that was gathered cell by cell.
    pub rows: Box<Column<u16>>,
    /// Room for crossovers of permutations.
    pub items: Vec<u32>,
}

impl Scratch {
    pub fn new() -> Self {
        Self {
            tile: Box::new(Tile::EMPTY),
            misfit: None,
            rows: Box::new([0; CAPACITY]),
            items: Vec::new(),
        }
    }

    /// Refuses a call in which a stage had to pass over a group.
    #[inline]
    pub fn require_no_misfit(&mut self) -> Result<()> {
        let Some(misfit) = self.misfit.take() else { return Ok(()) };
        let message = format_args!(
            "an operator of your own left an individual that later stages cannot vary: {misfit}; a \
             `Vec` that may grow needs a range of lengths, as in `#[mies(len = 1..=9)]`"
        );
        Err(Error::new(misfit.kind(), message))
    }
}

/// The groups of one chunk that a stage is to vary.
///
/// In a single birth all stages are inlined, so that the compiler knows these fields' values.
pub struct Groups<'a, G, R> {
    pub(crate) chunk: &'a mut [G],
    pub(crate) rows: R,
    /// A single birth's parents, if they are borrowed. The chunk then holds only a copy of the first,
    /// which nothing has changed before an operator on several parents sees it.
    pub(crate) parents: &'a [&'a G],
    /// 0, or −1 for a single group that a `maybe` passed over but runs a kernel on all the same,
    /// because a branch would cost more. The kernel's results are then dropped.
    pub(crate) dropped: i8,
    /// Whether a `combine` hides some fields.
    pub(crate) is_partial: bool,
    /// In a converted field, whose chunk is just one group, the row of that group in the real chunk.
    pub(crate) first_row: usize,
    /// `None` in a converted field.
    pub(crate) space: Option<&'a Space<G>>,
    /// The space's layout, flattened.
    pub(crate) layout: &'a Layout,
    pub(crate) scratch: &'a mut Scratch,
}

impl<G, R> Groups<'_, G, R> {
    /// Other groups of the same chunk.
    #[inline(always)]
    pub(crate) fn at<Other>(&mut self, rows: Other) -> Groups<'_, G, Other> {
        let Self { parents, dropped, is_partial, first_row, space, layout, .. } = *self;
        let (chunk, scratch) = (&mut *self.chunk, &mut *self.scratch);
        Groups { chunk, rows, parents, dropped, is_partial, first_row, space, layout, scratch }
    }

    /// The same for many groups, telling the compiler what only a single birth can have.
    #[inline(always)]
    pub(crate) fn plainly_at<Other>(&mut self, rows: Other) -> Groups<'_, G, Other> {
        Groups { parents: &[], dropped: 0, first_row: 0, ..self.at(rows) }
    }
}

impl<G, R: Rows> Groups<'_, G, R> {
    /// One group of other individuals, which stand for the group in `row`.
    #[inline(always)]
    pub(crate) fn instead<'g, U, One>(
        &'g mut self,
        row: usize,
        chunk: &'g mut [U],
        rows: One,
    ) -> Groups<'g, U, One> {
        let Self { dropped, is_partial, layout, .. } = *self;
        let (first_row, scratch) = (self.first_row + row, &mut *self.scratch);
        Groups {
            chunk,
            rows,
            parents: &[],
            dropped,
            is_partial,
            first_row,
            space: None,
            layout,
            scratch,
        }
    }

    /// The same groups, lent.
    #[inline(always)]
    pub(crate) fn lend(&mut self) -> Groups<'_, G, R> {
        self.at(self.rows)
    }

    /// One of the parents of the group that starts in `row`.
    #[inline(always)]
    pub(crate) fn parent(&self, row: usize, parent: usize) -> &G {
        Self::find(self.chunk, self.parents, row, self.rows.parent(parent))
    }

    /// The same, beside the tile.
    #[inline(always)]
    pub(super) fn parent_and_tile(&mut self, row: usize, parent: usize) -> (&G, &mut Tile) {
        (
            Self::find(self.chunk, self.parents, row, self.rows.parent(parent)),
            &mut self.scratch.tile,
        )
    }

    #[inline(always)]
    fn find<'g>(chunk: &'g [G], parents: &[&'g G], row: usize, parent: usize) -> &'g G {
        if R::FIRST_ONLY && parent > 0 && !parents.is_empty() {
            return parents[parent];
        }
        &chunk[row + parent]
    }

    /// The individual in `row`, and its mate.
    #[inline(always)]
    pub(crate) fn with_mate(&mut self, row: usize) -> (&mut G, &G) {
        if R::FIRST_ONLY && !self.parents.is_empty() {
            return (&mut self.chunk[row], self.parents[1]);
        }
        let (a, b) = self.pair(row);
        (a, b)
    }

    /// The individuals in `row` and the next.
    #[inline(always)]
    pub(crate) fn pair(&mut self, row: usize) -> (&mut G, &mut G) {
        let [a, b, ..] = &mut self.chunk[row..] else { unreachable!() };
        (a, b)
    }

    /// How many of an operator's children are wanted.
    #[inline(always)]
    pub(crate) fn wanted(&self, n_out: usize) -> usize {
        if self.rows.wants_second() { n_out } else { 1 }
    }

    /// Shows `vary` each group as `runs` groups of `len`, as far as their children are wanted.
    #[inline(always)]
    pub(crate) fn in_runs(&mut self, runs: usize, len: usize, mut vary: impl FnMut(Groups<G, R>)) {
        if const { R::FIRST_ONLY } {
            return vary(self.lend());
        }
        let (rows, passes) = self.rows.split(runs, len).map_or((self.rows, runs), |rows| (rows, 1));
        for pass in 0..passes {
            vary(self.at(rows.shifted(pass * len)));
        }
    }

    /// Shows `vary` the groups of `len` whose `Vec`s all have the lengths of the space, and notes why
    /// it passes over any other.
    #[inline(always)]
    pub(crate) fn where_fitting(&mut self, len: usize, mut vary: impl FnMut(Groups<G, R>)) {
        let Some(space) = self.space else { return };
        if !R::SINGLE && space.check_lengths(self.chunk).is_ok() {
            return vary(self.lend());
        }
        for (group, row) in self.rows.starts().enumerate() {
            match self.chunk[row..row + len]
                .iter()
                .try_for_each(|individual| space.fits(individual))
            {
                Ok(()) => vary(self.at(self.rows.only(group))),
                Err(misfit) => _ = self.scratch.misfit.get_or_insert(misfit),
            }
        }
    }
}

/// Moves the first `n_out` of every `n_in` individuals to the front, in order.
#[inline]
pub(crate) fn gather_children<G>(groups: &mut [G], n_in: usize, n_out: usize) {
    if n_out < n_in {
        for group in 1..groups.len() / n_in {
            for child in 0..n_out {
                groups.swap(group * n_out + child, group * n_in + child);
            }
        }
    }
}
