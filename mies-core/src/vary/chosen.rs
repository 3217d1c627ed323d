//! The cells that a `cmpmaybe` chooses in an array, or in many groups. The gaps between them are
//! geometric, so the others cost nothing.

use super::Rows;
use crate::RandomSource;

/// What is left of a gap at the end of a field. Since gaps have no memory, the next field can start
/// with it, and need not wait for a draw.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    /// What turns an exponential variate into a gap.
    spacing: f64,
    cells: u32,
}

impl Gap {
    pub const NONE: Self = Self { spacing: f64::NAN, cells: 0 };

    #[inline(always)]
    fn draw(spacing: f64, rng: &mut impl RandomSource) -> Self {
        /// More cells than a chunk has.
        const LONGEST: f64 = (1 << 30) as f64;
        /// Adding this rounds, and leaves the result in the low bits. A cast takes longer.
        const ROUNDS: f64 = (3u64 << 51) as f64;
        let gap = rng.exponential() * spacing;
        // A probability of 0 gives infinity or NaN.
        let gap = if gap < LONGEST { gap } else { LONGEST };
        Self { spacing, cells: (gap - 0.5 + ROUNDS).to_bits() as u32 }
    }
}

/// Goes through a field. Where its components differ in their probability, it goes column by column.
pub(super) struct Chosen<'a, R> {
    rows: R,
    /// From the start of the column to the next chosen cell, which is drawn a step ahead.
    pub gap: Gap,
    /// Those of the columns to come.
    spacings: &'a [f64],
    width: u32,
    column: usize,
}

impl<'a, R: Rows> Chosen<'a, R> {
    /// Takes one spacing for all of the field's `len` components, or one for each.
    #[inline(always)]
    pub fn new(
        rows: R,
        spacings: &'a [f64],
        len: usize,
        left: Gap,
        rng: &mut impl RandomSource,
    ) -> Self {
        // A growing list has spacings for elements that are not there.
        let spacings = &spacings[..spacings.len().min(len)];
        let (&spacing, spacings) = spacings.split_first().unwrap_or((&f64::INFINITY, &[]));
        let gap = if left.spacing == spacing { left } else { Gap::draw(spacing, rng) };
        let width = if spacings.is_empty() { len as u32 } else { 1 };
        Self { rows, gap, spacings, width, column: 0 }
    }

    /// The next one's row, and its index in the field. After the last, `gap` is what is left.
    #[inline(always)]
    pub fn next(&mut self, rng: &mut impl RandomSource) -> Option<(usize, usize)> {
        let n_cells = self.rows.n_groups() as u32 * self.width;
        while self.gap.cells >= n_cells {
            self.gap.cells -= n_cells;
            self.gap = Gap::draw(*self.spacings.split_off_first()?, rng);
            self.column += 1;
        }
        let cell = self.gap.cells;
        self.gap.cells += 1 + Gap::draw(self.gap.spacing, rng).cells;
        let group = if R::SINGLE { 0 } else { cell / self.width };
        Some((self.rows.start(group as usize), self.column + (cell - group * self.width) as usize))
    }
}
