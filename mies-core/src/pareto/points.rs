//! A borrowed table of fitness values.

use alloc::vec::Vec;
use core::slice::ChunksExact;

/// Rows of equal, non-zero width, without NaN.
#[derive(Clone, Copy, Debug)]
pub struct Points<'a> {
    values: &'a [f64],
    width: usize,
    len: usize,
}

impl<'a> Points<'a> {
    /// Reads `values` as consecutive rows of `width` objectives.
    #[inline]
    pub fn new(values: &'a [f64], width: usize) -> Self {
        Self { values, width, len: values.len() / width }
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.len
    }

    #[inline]
    pub(crate) fn width(self) -> usize {
        self.width
    }

    #[inline]
    pub(crate) fn at(self, row: usize, objective: usize) -> f64 {
        self.values[row * self.width + objective]
    }

    #[inline]
    pub(crate) fn row(self, row: usize) -> &'a [f64] {
        &self.values[row * self.width..][..self.width]
    }

    /// Some of the rows, copied to `copy`.
    #[inline]
    pub(crate) fn gather<'b>(
        self,
        rows: impl Iterator<Item = usize>,
        copy: &'b mut Vec<f64>,
    ) -> Points<'b> {
        reset(copy, self.values.len());
        rows.for_each(|row| copy.extend_from_slice(self.row(row)));
        Points::new(copy, self.width)
    }

    #[inline]
    pub(crate) fn rows(self) -> ChunksExact<'a, f64> {
        self.values.chunks_exact(self.width)
    }
}

/// Whether `a` is at least `b` in every objective.
#[inline(always)]
pub(super) fn covers(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).fold(true, |all, (a, b)| all & (a >= b))
}

/// Empties `items` and makes room for `len`, so that later growth does not depend on the data.
#[inline]
pub(crate) fn reset<T>(items: &mut Vec<T>, len: usize) {
    items.clear();
    items.reserve(len);
}
