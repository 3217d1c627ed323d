//! The columns of records, and the values that they take.

use alloc::{string::String, vec::Vec};
use core::fmt;

use super::{Gene, Raw, Scalar, listing};
use crate::{Result, bail};

/// The value of one component of a [`Record`](super::Record).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RecordValue<'a> {
    /// A real, also one on a grid.
    Real(f64),
    /// An integer.
    Int(i64),
    /// A truth value.
    Bool(bool),
    /// The name of a level.
    Cat(&'a str),
    /// The items of a permutation, in their order.
    Permutation(&'a [usize]),
    /// For each element, whether it is a member.
    Subset(&'a [bool]),
}

impl RecordValue<'_> {
    /// The type of its scalars, and their number if they are a list.
    pub(super) fn form(self) -> (Scalar, Option<usize>) {
        match self {
            Self::Real(_) => (f64::SCALAR, None),
            Self::Int(_) => (i64::SCALAR, None),
            Self::Bool(_) => (bool::SCALAR, None),
            Self::Cat(_) => (Column::CAT, None),
            Self::Permutation(items) => (usize::SCALAR, Some(items.len())),
            Self::Subset(members) => (bool::SCALAR, Some(members.len())),
        }
    }
}

/// The name of the methods for a value of this form.
pub(super) fn method(form: (Scalar, Option<usize>)) -> &'static str {
    match form {
        (scalar, None) => scalar.class().name(),
        (Scalar::Bool, _) => "subset",
        _ => "permutation",
    }
}

macro_rules! from {
    ($($ty:ty => $variant:ident),+) => {$(
        impl<'a> From<$ty> for RecordValue<'a> {
            fn from(value: $ty) -> Self {
                Self::$variant(value)
            }
        }
    )+};
}

from!(f64 => Real, i64 => Int, bool => Bool, &'a str => Cat, &'a [usize] => Permutation, &'a [bool] => Subset);

impl fmt::Display for RecordValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::Cat(level) => level.fmt(f),
            Self::Permutation(items) => write!(f, "{items:?}"),
            Self::Subset(members) => {
                f.debug_list().entries((0..members.len()).filter(|&k| members[k])).finish()
            }
        }
    }
}

/// What the records of one space share. It has no ranges, so records outlive `with_range`.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Schema {
    pub columns: Vec<Column>,
    /// The positions of the columns, in the order of their names.
    sorted: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Column {
    pub name: String,
    pub scalar: Scalar,
    pub levels: Vec<String>,
    /// The number of elements of a permutation or subset.
    pub len: Option<usize>,
}

impl Schema {
    pub fn new(columns: Vec<Column>) -> Result<Self> {
        for Column { name, scalar, levels, .. } in &columns {
            if *scalar == Column::CAT && levels.is_empty() {
                bail!(Space, "`{name}` needs at least one level");
            }
            let mut levels: Vec<_> = levels.iter().collect();
            levels.sort_unstable();
            if let Some(pair) = levels.windows(2).find(|pair| pair[0] == pair[1]) {
                bail!(Space, "`{name}` has the level {:?} twice", pair[0]);
            }
        }
        let mut sorted: Vec<_> = (0..columns.len()).collect();
        sorted.sort_unstable_by_key(|&i| &columns[i].name);
        if let Some(pair) = sorted.windows(2).find(|i| columns[i[0]].name == columns[i[1]].name) {
            bail!(Space, "two components are named `{}`", columns[pair[0]].name);
        }
        Ok(Self { columns, sorted })
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        let found = self.sorted.binary_search_by(|&i| self.columns[i].name.as_str().cmp(name));
        found.ok().map(|at| self.sorted[at])
    }

    pub fn names(&self) -> String {
        listing(self.columns.iter().map(|column| &column.name))
    }
}

impl Column {
    /// The levels are no constants, and stand beside it.
    pub const CAT: Scalar = Scalar::Cat(&[""]);

    pub fn new(name: impl Into<String>, (scalar, len): (Scalar, Option<usize>)) -> Self {
        Self { name: name.into(), scalar, levels: Vec::new(), len }
    }

    /// Refuses a value that does not suit it, and gives the encoding of a scalar.
    pub fn raw(&self, value: RecordValue) -> Result<Raw> {
        let Self { name, scalar, levels, len } = self;
        let (own, given) = (method((*scalar, *len)), method(value.form()));
        if given != own {
            bail!(Input, "`{name}` is set with `.{own}(..)`, not with `.{given}(..)`");
        } else if let (Some(len), Some(given)) = (*len, value.form().1)
            && given != len
        {
            bail!(Input, "`{name}` has {len} elements, but is given {given}");
        }
        Ok(match value {
            RecordValue::Real(value) => value.to_raw(),
            RecordValue::Int(value) => value.to_raw(),
            RecordValue::Bool(value) => value.to_raw(),
            RecordValue::Cat(level) => match levels.iter().position(|known| known == level) {
                Some(index) => Raw(index as u64),
                None => bail!(Input, "`{name}` has no level {level:?}; it has {}", listing(levels)),
            },
            RecordValue::Permutation(_) | RecordValue::Subset(_) => Raw(0),
        })
    }
}
