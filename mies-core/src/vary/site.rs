//! One field of some groups, and the loops over it.

use core::{marker::PhantomData, mem};

use super::{
    At, Groups, Kernel, Rows, Scales, Tile,
    chosen::{Chosen, Gap},
    view::Seen,
};
use crate::{
    RandomSource,
    numeric::{Param, Source},
    random::Draws,
    simd::dispatch,
    space::{Facts, Field, Gene, Lens, Part},
};

/// The length from which a field fills a few vectors.
pub(crate) const LONG: usize = 8;

/// Keeps a kernel's general way out of line, so that its fast way stays small.
#[inline(never)]
pub(crate) fn outlined(work: impl FnOnce()) {
    work();
}

/// One field of some groups, for which the operator has prepared a `P`.
///
/// [`each`](Self::each) is all that a kernel needs. Where [`whole`](Self::whole) allows it, a kernel
/// may take a faster way through slices, and a numeric one can go through [`tiled`](Self::tiled).
pub(crate) trait Site<T: Gene, P = ()>: Sized {
    /// Whether it is of one group.
    const SINGLE: bool;
    /// Whether the genome's type tells that it has one component.
    const IS_SCALAR: bool;

    /// Runs the kernel on each cell, but for those that a `cmpmaybe` passes over.
    fn each<const N: usize, K: Kernel<N, P>>(self, kernel: &K, rng: &mut impl RandomSource);

    /// The groups, if every component of each is to be varied.
    fn whole(&self) -> Option<impl Rows + use<Self, T, P>>;

    fn seen<'s>(&self) -> &'s Seen<P>
    where
        Self: 's;

    /// The field of the individual in `row`.
    fn slice(&mut self, row: usize) -> &mut [T];

    /// The field of the pair that starts in `row`, for an operator that gives `BOTH` children.
    fn pair<const BOTH: bool>(&mut self, row: usize) -> Pair<'_, T>;

    /// The field's length: a constant in a genome of scalars and arrays.
    fn len(&self) -> usize;

    /// Whether it has too few cells to pay for a call.
    #[inline(always)]
    fn is_short(&self) -> bool {
        Self::SINGLE && self.len() < LONG
    }

    /// Moves the components that [`each`](Self::each) would show as far as `formula` says, in
    /// groups of this arity.
    fn tiled<S: RandomSource>(
        self,
        arity: (usize, usize),
        param: &Param<impl Source>,
        rng: &mut S,
        formula: impl Fn(&mut Tile, Scales, &mut S),
    );

    /// Runs `work`, with the best instructions if the field is long enough to gain from them. For a
    /// single group, that is from `least` components on.
    #[inline(always)]
    fn vectorised(self, least: usize, work: impl FnOnce(Self)) {
        if const { Self::IS_SCALAR } || self.len() < if Self::SINGLE { least } else { LONG } {
            return work(self);
        }
        dispatch(
            #[inline(always)]
            move || work(self),
        );
    }
}

/// The same components of two parents, of which both or only the first become children.
pub(crate) enum Pair<'a, T> {
    Both(&'a mut [T], &'a mut [T]),
    First(&'a mut [T], &'a [T]),
}

impl<'p, T: Gene> Pair<'p, T> {
    /// The field of the pair that starts in `row`, for an operator that gives `both` children.
    #[inline(always)]
    pub(super) fn of<G, R: Rows>(
        groups: &'p mut Groups<G, R>,
        row: usize,
        lens: impl Lens<G, [T]>,
        both: bool,
    ) -> Self {
        if both && groups.rows.wants_second() {
            let (a, b) = groups.pair(row);
            Self::Both(lens.get_mut(a), lens.get_mut(b))
        } else {
            let (a, b) = groups.with_mate(row);
            Self::First(lens.get_mut(a), lens.get(b))
        }
    }

    /// The two parents' values.
    #[inline(always)]
    pub fn parents(&self) -> [&[T]; 2] {
        match self {
            Self::Both(a, b) => [a, b],
            Self::First(a, b) => [a, b],
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        let (Self::Both(a, _) | Self::First(a, _)) = self;
        a.len()
    }

    /// Takes the first `n` components off.
    #[inline(always)]
    pub fn split_off(&mut self, n: usize) -> Self {
        #[inline(always)]
        fn front<'a, T>(all: &mut &'a mut [T], n: usize) -> &'a mut [T] {
            let front;
            (front, *all) = mem::take(all).split_at_mut(n);
            front
        }
        match self {
            Self::Both(a, b) => Self::Both(front(a, n), front(b, n)),
            Self::First(a, b) => {
                let mates;
                (mates, *b) = b.split_at(n);
                Self::First(front(a, n), mates)
            }
        }
    }

    /// [`update`](Self::update) for exactly `N` components. It works on copies, which the compiler
    /// knows not to overlap, and so makes vectors of.
    #[inline(always)]
    pub fn update_all<const N: usize>(self, children: impl Fn(usize, T, T) -> (T, T)) {
        let copy = |all: &[T]| all.as_chunks::<N>().0[0];
        let [a, b] = self.parents();
        let (mut x, mut y) = (copy(a), copy(b));
        each!(k in 0..N => (x[k], y[k]) = children(k, x[k], y[k]));
        match self {
            Self::Both(a, b) => (a.as_chunks_mut().0[0], b.as_chunks_mut().0[0]) = (x, y),
            Self::First(a, _) => a.as_chunks_mut().0[0] = x,
        }
    }

    /// Replaces the values of each component by what `children` makes of its index and them.
    #[inline(always)]
    pub fn update(self, children: impl Fn(usize, T, T) -> (T, T)) {
        match self {
            Self::Both(a, b) => {
                for (k, (a, b)) in a.iter_mut().zip(b).enumerate() {
                    (*a, *b) = children(k, *a, *b);
                }
            }
            Self::First(a, b) => {
                for (k, (a, b)) in a.iter_mut().zip(b).enumerate() {
                    *a = children(k, *a, *b).0;
                }
            }
        }
    }
}

pub(super) struct FieldSite<'a, G, R, T, L, P, const THIN: bool> {
    pub groups: Groups<'a, G, R>,
    pub lens: L,
    pub field: &'a Field,
    pub seen: &'a Seen<P>,
    pub gene: PhantomData<T>,
}

impl<G: Part, R: Rows, T: Gene, L: Lens<G, [T]>, P, const THIN: bool>
    FieldSite<'_, G, R, T, L, P, THIN>
{
    /// Runs the kernel on the cells that a `cmpmaybe` chooses, and gives what is left of the last gap.
    #[inline(always)]
    pub fn each_chosen<const N: usize, K: Kernel<N, P>>(
        &mut self,
        kernel: &K,
        left: Gap,
        draws: &mut Draws<impl RandomSource>,
    ) -> Gap {
        let (rows, spacings) = (self.groups.rows, &self.seen.spacings);
        let mut chosen = Chosen::new(rows, spacings, self.len(), left, draws.rng);
        while let Some(cell) = chosen.next(draws.rng) {
            self.cell(kernel, cell, draws);
        }
        chosen.gap
    }

    /// The same for a few cells of one group and one probability, whose coins cost less than a gap.
    #[inline(always)]
    pub fn each_by_coin<const N: usize, K: Kernel<N, P>>(
        &mut self,
        kernel: &K,
        draws: &mut Draws<impl RandomSource>,
    ) {
        for k in 0..self.len() {
            if draws.flip(&self.seen.coin) {
                self.cell(kernel, (self.groups.rows.start(0), k), draws);
            }
        }
    }

    #[inline(always)]
    fn cell<const N: usize, K: Kernel<N, P>>(
        &mut self,
        kernel: &K,
        (row, k): (usize, usize),
        draws: &mut Draws<impl RandomSource>,
    ) {
        let both = K::BOTH && self.groups.rows.wants_second();
        let mut values = [self.lens.get(self.groups.parent(row, 0))[k]; N];
        each!(i in 1..N => values[i] = self.lens.get(self.groups.parent(row, i))[k]);
        let (component, prepared) = (self.seen.first + k, &self.seen.prepared);
        let domain = self.field.domains.get(k).unwrap_or(&self.seen.domain);
        let at = At {
            row: self.groups.first_row + row,
            component,
            domain,
            prepared,
            scalar: None,
            may_be_log: Facts::<G>::MAY_BE_LOG,
            both,
        };
        kernel.cell(&mut values, at, draws);
        each!(i in 0..1 + both as usize => self.slice(row + i)[k] = values[i]);
    }
}

impl<'a, G: Part, R: Rows, T: Gene, L: Lens<G, [T]>, P, const THIN: bool> Site<T, P>
    for FieldSite<'a, G, R, T, L, P, THIN>
{
    const SINGLE: bool = R::SINGLE;
    const IS_SCALAR: bool = Facts::<G>::IS_ALL_SCALARS;

    #[inline(always)]
    fn each<const N: usize, K: Kernel<N, P>>(mut self, kernel: &K, rng: &mut impl RandomSource) {
        let (rows, len, draws) = (self.groups.rows, self.len(), &mut Draws::new(rng));
        if THIN {
            self.each_chosen(kernel, Gap::NONE, draws);
        } else {
            for row in rows.starts() {
                for k in 0..len {
                    self.cell(kernel, (row, k), draws);
                }
            }
        }
    }

    #[inline(always)]
    fn whole(&self) -> Option<impl Rows + use<'a, G, R, T, L, P, THIN>> {
        (!THIN).then_some(self.groups.rows)
    }

    #[inline(always)]
    fn seen<'s>(&self) -> &'s Seen<P>
    where
        Self: 's,
    {
        self.seen
    }

    #[inline(always)]
    fn slice(&mut self, row: usize) -> &mut [T] {
        self.lens.get_mut(&mut self.groups.chunk[row])
    }

    #[inline(always)]
    fn pair<const BOTH: bool>(&mut self, row: usize) -> Pair<'_, T> {
        Pair::of(&mut self.groups, row, self.lens, BOTH)
    }

    #[inline(always)]
    fn len(&self) -> usize {
        // A user's operator may have resized a `Vec` in a row that is not among these groups.
        if R::SINGLE {
            self.lens.get(&self.groups.chunk[self.groups.rows.start(0)]).len()
        } else if Facts::<G>::N_FIELDS.is_some() {
            self.lens.get(&self.groups.chunk[0]).len()
        } else {
            self.field.len
        }
    }

    #[inline(always)]
    fn tiled<S: RandomSource>(
        self,
        (n_in, n_out): (usize, usize),
        param: &Param<impl Source>,
        rng: &mut S,
        formula: impl Fn(&mut Tile, Scales, &mut S),
    ) {
        let arity = (n_in, self.groups.wanted(n_out));
        self.through_tiles(arity, param, rng, formula);
    }
}
