//! One field of all groups in a batch, and the loops over it.

use core::{marker::PhantomData, ops::Range};

use super::{Batch, Rows, Tile, view::Seen};
use crate::{
    RandomSource,
    space::{Domain, Field, Gene, Lens, Part},
};

/// One component of one group.
#[derive(Clone, Copy)]
pub(crate) struct At<'a> {
    /// The group's first row.
    pub row: usize,
    /// The component's index in its field.
    pub k: usize,
    /// Its index among those that the operator sees.
    pub component: usize,
    pub domain: &'a Domain,
}

/// One field of all groups in a batch.
///
/// [`each`](Self::each) is all that a kernel needs. Where [`whole`](Self::whole) allows it, a kernel
/// may take a faster way through slices.
pub(crate) trait Site<T: Gene>: Sized {
    /// Shows `visit` each component of each group, but for those that a `cmpmaybe` passes over.
    fn each<S: RandomSource>(&mut self, rng: &mut S, visit: impl FnMut(&mut Self, At, &mut S));

    /// The same in stretches: a group's first row, and a range of the field's components.
    fn stretches<S: RandomSource>(
        &mut self,
        rng: &mut S,
        visit: impl FnMut(&mut Self, &Field, usize, Range<usize>, &mut S),
    );

    /// The groups, if every component of each is to be varied.
    fn whole(&self) -> Option<impl Rows + use<Self, T>>;

    fn field(&self) -> &Field;

    /// The index of the field's first component among those that the operator sees.
    fn first(&self) -> usize;

    /// The field of the individual in `row`.
    fn slice(&mut self, row: usize) -> &mut [T];

    /// The field of the individuals in `row` and the next.
    fn pair(&mut self, row: usize) -> (&mut [T], &mut [T]);

    fn tile(&mut self) -> &mut Tile;

    /// A child's step size, if it is `Adaptive`.
    fn step_size(&mut self, at: At, child: usize) -> Option<&mut f64>;

    /// A parent's value.
    #[inline(always)]
    fn get(&mut self, at: At, parent: usize) -> T {
        self.slice(at.row + parent)[at.k]
    }

    /// Sets a child's value.
    #[inline(always)]
    fn set(&mut self, at: At, child: usize, value: T) {
        self.slice(at.row + child)[at.k] = value;
    }

    /// The bounds that all components share, if plain arithmetic is right for them.
    #[inline(always)]
    fn plain(&self) -> Option<(f64, f64)> {
        if let [domain] = &self.field().domains[..] { domain.plain::<T>() } else { None }
    }
}

pub(super) struct FieldSite<'a, G, R, T, L, const THIN: bool> {
    pub batch: Batch<'a, G, R>,
    pub lens: L,
    pub field: &'a Field,
    pub seen: &'a Seen,
    pub gene: PhantomData<T>,
}

impl<G, R: Rows, T: Gene, L: Lens<G, [T]>, const THIN: bool> FieldSite<'_, G, R, T, L, THIN> {
    /// Visits the chosen cells. The gaps between them are geometric, so the others cost nothing.
    #[inline(always)]
    fn chosen<S: RandomSource>(
        &mut self,
        rng: &mut S,
        mut visit: impl FnMut(&mut Self, usize, usize, &mut S),
    ) {
        let (rows, spacings) = (self.batch.rows, &self.seen.spacings);
        let width = if spacings.len() == 1 { self.field.len } else { 1 };
        let n_cells = (rows.n_groups() * width) as u32;
        for (column, &spacing) in
            spacings.iter().enumerate().filter(|(_, spacing)| spacing.is_finite())
        {
            let mut cell = (rng.exponential() * spacing) as u32;
            while cell < n_cells {
                let group = if R::SINGLE { 0 } else { cell / width as u32 };
                let k = column + (cell - group * width as u32) as usize;
                visit(self, rows.start(group as usize), k, rng);
                cell = (cell + 1).saturating_add((rng.exponential() * spacing) as u32);
            }
        }
    }
}

impl<'a, G: Part, R: Rows, T: Gene, L: Lens<G, [T]>, const THIN: bool> Site<T>
    for FieldSite<'a, G, R, T, L, THIN>
{
    #[inline(always)]
    fn each<S: RandomSource>(&mut self, rng: &mut S, mut visit: impl FnMut(&mut Self, At, &mut S)) {
        let first = self.seen.first;
        self.stretches(
            rng,
            #[inline(always)]
            |site, field, row, range, rng| {
                for k in range {
                    visit(site, At { row, k, component: first + k, domain: field.domain(k) }, rng);
                }
            },
        );
    }

    #[inline(always)]
    fn stretches<S: RandomSource>(
        &mut self,
        rng: &mut S,
        mut visit: impl FnMut(&mut Self, &Field, usize, Range<usize>, &mut S),
    ) {
        let field = self.field;
        if THIN {
            self.chosen(rng, |site, row, k, rng| visit(site, field, row, k..k + 1, rng));
        } else {
            for row in self.batch.rows.starts() {
                // The slice's own length, which is a constant for scalars and arrays.
                let len = self.slice(row).len().min(field.len);
                visit(self, field, row, 0..len, rng);
            }
        }
    }

    #[inline(always)]
    fn whole(&self) -> Option<impl Rows + use<'a, G, R, T, L, THIN>> {
        (!THIN).then_some(self.batch.rows)
    }

    #[inline(always)]
    fn field(&self) -> &Field {
        self.field
    }

    #[inline(always)]
    fn first(&self) -> usize {
        self.seen.first
    }

    #[inline(always)]
    fn slice(&mut self, row: usize) -> &mut [T] {
        self.lens.get_mut(&mut self.batch.chunk[row])
    }

    #[inline(always)]
    fn pair(&mut self, row: usize) -> (&mut [T], &mut [T]) {
        let (a, b) = self.batch.chunk[row..row + 2].split_at_mut(1);
        (self.lens.get_mut(&mut a[0]), self.lens.get_mut(&mut b[0]))
    }

    #[inline(always)]
    fn tile(&mut self) -> &mut Tile {
        &mut self.batch.scratch.tile
    }

    #[inline(always)]
    fn step_size(&mut self, at: At, child: usize) -> Option<&mut f64> {
        self.batch.chunk[at.row + child].own_step_sizes().get_mut(self.field.first + at.k)
    }
}
