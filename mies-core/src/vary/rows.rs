//! Where in a chunk the groups start.

use super::{AnyRows, Many};

/// The rows of a chunk at which groups start.
pub trait Rows: Copy {
    /// Whether there is exactly one group.
    const SINGLE: bool = false;
    /// Whether only its first child is wanted. The other rows may then hold anything afterwards.
    const FIRST_ONLY: bool = false;

    /// The same groups, of which no more than the first child is needed.
    type First: Rows;
    /// The same groups, with all their children.
    type All: Rows;
    /// One of the groups.
    type One: Rows;

    /// See [`First`](Self::First).
    fn first_only(self) -> Self::First;

    /// See [`All`](Self::All).
    fn with_siblings(self) -> Self::All;

    /// See [`One`](Self::One).
    fn one(self, group: usize) -> Self::One;

    /// The number of groups.
    fn n_groups(self) -> usize;

    /// The first row of a group.
    fn start(self, group: usize) -> usize;

    /// The same groups, so many rows further on.
    fn shifted(self, by: usize) -> Self;

    /// Just one of the groups, for code that is already compiled for these rows.
    fn only(self, group: usize) -> Self;

    /// The same, for a call through `dyn`.
    fn any<'a>(self) -> AnyRows<'a>
    where
        Self: 'a;

    /// Whether a kernel is to make a second child.
    #[inline(always)]
    fn wants_second(self) -> bool {
        !Self::FIRST_ONLY
    }

    /// One such group at the start of another chunk.
    fn rewound(self) -> Self::One;

    /// Which of a group's rows has this parent of a kernel.
    #[inline(always)]
    fn parent(self, parent: usize) -> usize {
        parent
    }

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

/// The items of rows that hold many groups, and always give all their children.
macro_rules! many {
    () => {
        type First = Self;
        type All = Self;
        type One = OneGroup<false>;

        #[inline(always)]
        fn first_only(self) -> Self {
            self
        }

        #[inline(always)]
        fn with_siblings(self) -> Self {
            self
        }

        #[inline(always)]
        fn one(self, group: usize) -> Self::One {
            OneGroup(self.start(group))
        }

        #[inline(always)]
        fn rewound(self) -> Self::One {
            OneGroup(0)
        }
    };
}

pub(super) use many;

/// Groups at equal distances.
#[derive(Clone, Copy)]
pub(crate) struct Dense {
    pub first: usize,
    pub stride: usize,
    pub n_groups: usize,
}

impl Rows for Dense {
    many!();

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

    #[inline]
    fn any<'a>(self) -> AnyRows<'a> {
        AnyRows::Many(Many::dense(self))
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
    many!();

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

    #[inline]
    fn any<'a>(self) -> AnyRows<'a>
    where
        Self: 'a,
    {
        AnyRows::Many(Many::picked(self.starts, self.offset))
    }
}

/// One group, so that a single birth runs no loop over groups.
#[derive(Clone, Copy)]
pub struct OneGroup<const FIRST_ONLY: bool>(pub usize);

impl<const FIRST_ONLY: bool> Rows for OneGroup<FIRST_ONLY> {
    const SINGLE: bool = true;
    const FIRST_ONLY: bool = FIRST_ONLY;

    type First = OneGroup<true>;
    type All = OneGroup<false>;
    type One = Self;

    #[inline(always)]
    fn first_only(self) -> Self::First {
        OneGroup(self.0)
    }

    #[inline(always)]
    fn with_siblings(self) -> Self::All {
        OneGroup(self.0)
    }

    #[inline(always)]
    fn one(self, _: usize) -> Self {
        self
    }

    #[inline(always)]
    fn rewound(self) -> Self {
        Self(0)
    }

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

    #[inline]
    fn any<'a>(self) -> AnyRows<'a> {
        AnyRows::One { row: self.0, first_only: FIRST_ONLY }
    }
}
