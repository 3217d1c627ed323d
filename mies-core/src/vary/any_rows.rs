//! Rows for stages that are known only at run time, for which each further type costs compile time.

use super::{Dense, OneGroup, Rows, rows::many};

/// Any [`Rows`].
#[derive(Clone, Copy)]
pub enum AnyRows<'a> {
    Many(Many<'a>),
    One { row: usize, first_only: bool },
}

impl<'a> AnyRows<'a> {
    /// The same, where one group is not special.
    #[inline]
    pub fn many(self) -> Many<'a> {
        match self {
            Self::Many(many) => many,
            Self::One { row, .. } => Many::picked(&[0], row),
        }
    }
}

/// Dense or picked groups.
#[derive(Clone, Copy)]
pub struct Many<'a> {
    numbers: &'a [u16],
    stride: usize,
    offset: usize,
    is_dense: bool,
}

/// As many as a chunk can have rows.
static NUMBERS: [u16; 4096] = {
    let mut numbers = [0; 4096];
    each!(i in 0..numbers.len() => numbers[i] = i as u16);
    numbers
};

impl<'a> Many<'a> {
    #[inline]
    pub(super) fn dense(Dense { first, stride, n_groups }: Dense) -> Self {
        Self { numbers: &NUMBERS[..n_groups], stride, offset: first, is_dense: true }
    }

    #[inline]
    pub(super) fn picked(starts: &'a [u16], offset: usize) -> Self {
        Self { numbers: starts, stride: 1, offset, is_dense: false }
    }
}

impl Rows for Many<'_> {
    many!();

    #[inline(always)]
    fn n_groups(self) -> usize {
        self.numbers.len()
    }

    #[inline(always)]
    fn start(self, group: usize) -> usize {
        self.offset + usize::from(self.numbers[group]) * self.stride
    }

    #[inline(always)]
    fn shifted(self, by: usize) -> Self {
        Self { offset: self.offset + by, ..self }
    }

    #[inline]
    fn only(self, group: usize) -> Self {
        Self {
            numbers: &self.numbers[..1],
            offset: self.start(group) - self.start(0) + self.offset,
            ..self
        }
    }

    #[inline]
    fn any<'a>(self) -> AnyRows<'a>
    where
        Self: 'a,
    {
        AnyRows::Many(self)
    }

    #[inline]
    fn split(self, runs: usize, len: usize) -> Option<Self> {
        if !self.is_dense {
            return (runs == 1).then_some(self);
        }
        let dense = Dense { first: self.offset, stride: self.stride, n_groups: self.n_groups() };
        dense.split(runs, len).map(Self::dense)
    }
}

/// Groups with fewer children than their kernel is compiled for, or with `PADS`, fewer parents.
#[derive(Clone, Copy)]
pub(crate) struct Narrowed<R, const PADS: bool> {
    pub rows: R,
    /// The parent that stands in for the missing ones.
    pub last: usize,
    pub wants_second: bool,
}

impl<R, const PADS: bool> Narrowed<R, PADS> {
    #[inline(always)]
    fn with<Other>(self, rows: Other) -> Narrowed<Other, PADS> {
        Narrowed { rows, last: self.last, wants_second: self.wants_second }
    }
}

impl<R: Rows, const PADS: bool> Rows for Narrowed<R, PADS> {
    const SINGLE: bool = R::SINGLE;
    const FIRST_ONLY: bool = R::FIRST_ONLY;

    type First = Narrowed<R::First, PADS>;
    type All = Narrowed<R::All, PADS>;
    type One = Narrowed<R::One, PADS>;

    #[inline(always)]
    fn first_only(self) -> Self::First {
        self.with(self.rows.first_only())
    }

    #[inline(always)]
    fn with_siblings(self) -> Self::All {
        self.with(self.rows.with_siblings())
    }

    #[inline(always)]
    fn one(self, group: usize) -> Self::One {
        self.with(self.rows.one(group))
    }

    #[inline(always)]
    fn n_groups(self) -> usize {
        self.rows.n_groups()
    }

    #[inline(always)]
    fn start(self, group: usize) -> usize {
        self.rows.start(group)
    }

    #[inline(always)]
    fn shifted(self, by: usize) -> Self {
        self.with(self.rows.shifted(by))
    }

    fn only(self, group: usize) -> Self {
        self.with(self.rows.only(group))
    }

    fn any<'a>(self) -> AnyRows<'a>
    where
        Self: 'a,
    {
        self.rows.any()
    }

    #[inline(always)]
    fn parent(self, parent: usize) -> usize {
        if PADS { parent.min(self.last) } else { parent }
    }

    #[inline(always)]
    fn wants_second(self) -> bool {
        self.wants_second
    }

    #[inline(always)]
    fn rewound(self) -> Self::One {
        self.with(self.rows.rewound())
    }
}
