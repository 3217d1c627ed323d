//! A chunk of individuals, and the groups in it.

use alloc::boxed::Box;

use super::tile::{CAPACITY, Column, Tile};
use crate::{Space, space::Layout};

/// The number of individuals that are varied together: whole groups that stay in the fastest
/// cache. It decides the order of draws, so it must not depend on the platform.
pub(crate) fn chunk_len(group_len: usize, layout: &Layout) -> usize {
    let individuals = (2048 / layout.n_components().max(1)).min(256);
    (individuals / group_len).max(1) * group_len
}

/// Memory that operators without children share.
#[derive(Clone)]
pub(crate) struct Scratch {
    pub tile: Box<Tile>,
    /// The row of each cell of a tile that was gathered cell by cell.
    pub rows: Box<Column<u16>>,
}

impl Scratch {
    pub fn new() -> Self {
        Self { tile: Box::new(Tile::EMPTY), rows: Box::new([0; CAPACITY]) }
    }
}

/// The rows of a chunk at which groups start.
pub trait Rows: Copy {
    /// Whether there is exactly one group.
    const SINGLE: bool = false;

    /// The number of groups.
    fn n_groups(self) -> usize;

    /// The first row of a group.
    fn start(self, group: usize) -> usize;

    /// The same groups, so many rows further on.
    fn shifted(self, by: usize) -> Self;

    /// Just one of the groups.
    fn only(self, group: usize) -> Self;

    /// Each group as `runs` groups of `len` rows, if rows of this kind can say so.
    #[inline(always)]
    fn split(self, runs: usize, _len: usize) -> Option<Self> {
        (runs == 1).then_some(self)
    }

    /// The first row of each group.
    #[inline(always)]
    fn starts(self) -> impl ExactSizeIterator<Item = usize> {
        (0..self.n_groups()).map(move |group| self.start(group))
    }
}

/// Groups at equal distances.
#[derive(Clone, Copy)]
pub(crate) struct Dense {
    pub first: usize,
    pub stride: usize,
    pub n_groups: usize,
}

impl Rows for Dense {
    #[inline(always)]
    fn n_groups(self) -> usize {
        self.n_groups
    }

    #[inline(always)]
    fn start(self, group: usize) -> usize {
        self.first + group * self.stride
    }

    #[inline(always)]
    fn shifted(self, by: usize) -> Self {
        Self { first: self.first + by, ..self }
    }

    fn only(self, group: usize) -> Self {
        Self { first: self.start(group), n_groups: 1, ..self }
    }

    #[inline(always)]
    fn split(self, runs: usize, len: usize) -> Option<Self> {
        if self.stride == runs * len {
            return Some(Self { stride: len, n_groups: self.n_groups * runs, ..self });
        }
        (runs == 1).then_some(self)
    }
}

/// The groups that a `maybe` chose.
#[derive(Clone, Copy)]
pub(crate) struct Picked<'a> {
    starts: &'a [u16],
    offset: usize,
}

impl<'a> Picked<'a> {
    pub fn new(starts: &'a [u16]) -> Self {
        Self { starts, offset: 0 }
    }
}

impl Rows for Picked<'_> {
    #[inline(always)]
    fn n_groups(self) -> usize {
        self.starts.len()
    }

    #[inline(always)]
    fn start(self, group: usize) -> usize {
        self.offset + usize::from(self.starts[group])
    }

    #[inline(always)]
    fn shifted(self, by: usize) -> Self {
        Self { offset: self.offset + by, ..self }
    }

    fn only(self, group: usize) -> Self {
        Self { starts: &self.starts[group..=group], ..self }
    }
}

/// One group, so that a single birth runs no loop over groups.
#[derive(Clone, Copy)]
pub(crate) struct OneGroup(pub usize);

impl Rows for OneGroup {
    const SINGLE: bool = true;

    #[inline(always)]
    fn n_groups(self) -> usize {
        1
    }

    #[inline(always)]
    fn start(self, _: usize) -> usize {
        self.0
    }

    #[inline(always)]
    fn shifted(self, by: usize) -> Self {
        Self(self.0 + by)
    }

    fn only(self, _: usize) -> Self {
        self
    }
}

/// The groups of one chunk that a stage is to vary.
pub struct Groups<'a, G, R> {
    pub(crate) chunk: &'a mut [G],
    pub(crate) rows: R,
    pub(crate) space: &'a Space<G>,
    pub(crate) layout: &'a Layout,
    pub(crate) scratch: &'a mut Scratch,
}

impl<G, R: Rows> Groups<'_, G, R> {
    /// Other groups of the same chunk.
    #[inline(always)]
    pub(crate) fn at<Other>(&mut self, rows: Other) -> Groups<'_, G, Other> {
        let (space, layout) = (self.space, self.layout);
        Groups { chunk: self.chunk, rows, space, layout, scratch: self.scratch }
    }

    /// Whether it is known to be one group.
    #[inline(always)]
    pub(crate) const fn is_single(&self) -> bool {
        R::SINGLE
    }

    /// The same groups, lent.
    #[inline(always)]
    pub(crate) fn lend(&mut self) -> Groups<'_, G, R> {
        self.at(self.rows)
    }

    /// Shows `vary` each group as `runs` groups of `len`.
    #[inline(always)]
    pub(crate) fn in_runs(&mut self, runs: usize, len: usize, mut vary: impl FnMut(Groups<G, R>)) {
        let (rows, passes) = self.rows.split(runs, len).map_or((self.rows, runs), |rows| (rows, 1));
        for pass in 0..passes {
            vary(self.at(rows.shifted(pass * len)));
        }
    }

    /// Shows `vary` the groups of `len` whose `Vec`s all have the lengths of the space.
    #[inline(always)]
    pub(crate) fn where_fitting(&mut self, len: usize, mut vary: impl FnMut(Groups<G, R>)) {
        if self.space.check_lengths(self.chunk).is_ok() {
            return vary(self.lend());
        }
        for (group, row) in self.rows.starts().enumerate() {
            if self.space.check_lengths(&self.chunk[row..row + len]).is_ok() {
                vary(self.at(self.rows.only(group)));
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
