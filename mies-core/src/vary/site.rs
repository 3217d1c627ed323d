//! One field of some groups, and the loops over it.

use core::{marker::PhantomData, ops::Range};

use super::{Groups, Rows, Scales, Tile, view::Seen};
use crate::{
    RandomSource,
    numeric::{Param, Source},
    simd::dispatch,
    space::{Domain, Field, Gene, Lens, Part},
};

/// The length from which a field fills a few vectors.
pub(crate) const LONG: usize = 8;

/// Keeps a kernel's general way out of line, so that its fast way inlines into a single birth.
#[inline(never)]
pub(crate) fn outlined(work: impl FnOnce()) {
    work();
}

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

/// One field of some groups.
///
/// [`each`](Self::each) is all that a kernel needs. Where [`whole`](Self::whole) allows it, a kernel
/// may take a faster way through slices, and a numeric one can go through [`tiled`](Self::tiled).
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

    /// The field's length: a constant in a genome of scalars and arrays.
    fn len(&mut self) -> usize;

    /// The field's index in the layout.
    fn index(&self) -> usize;

    /// The tile, for a kernel that fills it itself.
    fn tile(&mut self) -> &mut Tile;

    /// Whether a tile would be faster than [`each`](Self::each) even for a cheap formula.
    fn suits_tile(&mut self) -> bool;

    /// Moves the components that [`each`](Self::each) would show as far as `formula` says, in
    /// groups of this arity.
    fn tiled<S: RandomSource>(
        self,
        arity: (usize, usize),
        param: &Param<impl Source>,
        rng: &mut S,
        formula: impl Fn(&mut Tile, Scales, &mut S),
    );

    /// Runs `work`, with the best instructions if the field is long enough to gain from them.
    #[inline(always)]
    fn vectorised(mut self, work: impl FnOnce(Self)) {
        if self.len() < LONG {
            return work(self);
        }
        dispatch(
            #[inline(always)]
            move || work(self),
        );
    }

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
}

pub(super) struct FieldSite<'a, G, R, T, L, const THIN: bool> {
    pub groups: Groups<'a, G, R>,
    pub lens: L,
    pub index: usize,
    pub field: &'a Field,
    pub seen: &'a Seen,
    pub gene: PhantomData<T>,
}

/// The cells that a `cmpmaybe` chooses. The gaps between them are geometric, so the others cost
/// nothing. Where components differ in their probability, it goes through them column by column.
pub(super) struct Chosen<'a, R> {
    rows: R,
    spacings: &'a [f64],
    width: u32,
    column: usize,
    cell: u32,
}

impl<'a, R: Rows> Chosen<'a, R> {
    #[inline(always)]
    pub fn new(rows: R, seen: &'a Seen, len: usize) -> Self {
        let width = if seen.spacings.len() == 1 { len as u32 } else { 1 };
        Self { rows, spacings: &seen.spacings, width, column: 0, cell: 0 }
    }

    /// The next one's row, and its index in the field.
    #[inline(always)]
    pub fn next(&mut self, rng: &mut impl RandomSource) -> Option<(usize, usize)> {
        loop {
            let spacing = *self.spacings.get(self.column)?;
            let gap = if spacing.is_finite() { rng.exponential() * spacing } else { spacing };
            let cell = self.cell.saturating_add(gap as u32);
            if cell < self.rows.n_groups() as u32 * self.width {
                self.cell = cell + 1;
                let group = if R::SINGLE { 0 } else { cell / self.width };
                let k = self.column + (cell - group * self.width) as usize;
                return Some((self.rows.start(group as usize), k));
            }
            (self.column, self.cell) = (self.column + 1, 0);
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
            let mut chosen = Chosen::new(self.groups.rows, self.seen, self.len());
            while let Some((row, k)) = chosen.next(rng) {
                visit(self, field, row, k..k + 1, rng);
            }
        } else {
            for row in self.groups.rows.starts() {
                let len = self.slice(row).len();
                visit(self, field, row, 0..len, rng);
            }
        }
    }

    #[inline(always)]
    fn whole(&self) -> Option<impl Rows + use<'a, G, R, T, L, THIN>> {
        (!THIN).then_some(self.groups.rows)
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
        self.lens.get_mut(&mut self.groups.chunk[row])
    }

    #[inline(always)]
    fn pair(&mut self, row: usize) -> (&mut [T], &mut [T]) {
        let (a, b) = self.groups.chunk[row..row + 2].split_at_mut(1);
        (self.lens.get_mut(&mut a[0]), self.lens.get_mut(&mut b[0]))
    }

    #[inline(always)]
    fn len(&mut self) -> usize {
        // A user's operator may have resized a `Vec` in a row that is not among these groups.
        if const { G::SHAPE.n_varied().is_some() } { self.slice(0).len() } else { self.field.len }
    }

    #[inline(always)]
    fn index(&self) -> usize {
        self.index
    }

    #[inline(always)]
    fn tile(&mut self) -> &mut Tile {
        &mut self.groups.scratch.tile
    }

    #[inline(always)]
    fn suits_tile(&mut self) -> bool {
        self.seen.ruler.is_some() && !(R::SINGLE && (THIN || self.len() < LONG))
    }

    #[inline(always)]
    fn tiled<S: RandomSource>(
        self,
        arity: (usize, usize),
        param: &Param<impl Source>,
        rng: &mut S,
        formula: impl Fn(&mut Tile, Scales, &mut S),
    ) {
        self.through_tiles(arity, param, rng, formula);
    }

    #[inline(always)]
    fn step_size(&mut self, at: At, child: usize) -> Option<&mut f64> {
        self.groups.chunk[at.row + child].own_step_sizes().get_mut(self.field.first + at.k)
    }
}
