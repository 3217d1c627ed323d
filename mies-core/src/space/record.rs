//! Individuals whose components are known only at run time.

use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};
use core::{fmt, panic::RefUnwindSafe};

use super::access::{Access, Walked};
use super::{
    Cursor, Firsts, Gene, Genome, Layout, Lens, Part, Raw, Scalar, Shape, Supply, Visitor, listing,
};
use crate::{Result, bail};

/// An individual of a space from [`Space::builder`](super::Space::builder): values by name.
///
/// Make one with [`Space::sample`](super::Space::sample) or [`Space::record`](super::Space::record).
#[derive(Default)]
pub struct Record {
    pub(super) schema: Arc<Schema>,
    pub(super) values: Vec<Raw>,
}

/// The value of one component of a [`Record`].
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
}

impl RecordValue<'_> {
    pub(super) fn scalar(self) -> Scalar {
        match self {
            Self::Real(_) => f64::SCALAR,
            Self::Int(_) => i64::SCALAR,
            Self::Bool(_) => bool::SCALAR,
            Self::Cat(_) => Column::CAT,
        }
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

from!(f64 => Real, i64 => Int, bool => Bool, &'a str => Cat);

impl fmt::Display for RecordValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::Cat(level) => level.fmt(f),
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
}

impl Schema {
    pub fn new(columns: Vec<Column>) -> Result<Self> {
        for Column { name, scalar, levels } in &columns {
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

    fn value(&self, raw: Raw) -> RecordValue<'_> {
        match self.scalar {
            Scalar::Real { .. } => RecordValue::Real(raw.real()),
            Scalar::Int { .. } => RecordValue::Int(i64::from_raw(raw)),
            Scalar::Bool => RecordValue::Bool(bool::from_raw(raw)),
            Scalar::Cat(_) => {
                RecordValue::Cat(&self.levels[(raw.0 as usize).min(self.levels.len() - 1)])
            }
        }
    }

    pub fn raw(&self, value: RecordValue) -> Result<Raw> {
        let Self { name, scalar, levels } = self;
        let (class, given) = (scalar.class(), value.scalar().class());
        if given != class {
            bail!(Input, "`{name}` is set with `.{class}(..)`, not with `.{given}(..)`");
        }
        Ok(match value {
            RecordValue::Real(value) => value.to_raw(),
            RecordValue::Int(value) => value.to_raw(),
            RecordValue::Bool(value) => value.to_raw(),
            RecordValue::Cat(level) => match levels.iter().position(|known| known == level) {
                Some(index) => Raw(index as u64),
                None => bail!(Input, "`{name}` has no level {level:?}; it has {}", listing(levels)),
            },
        })
    }
}

macro_rules! getters {
    ($($(#[$doc:meta])* $method:ident -> $ty:ty: $variant:ident;)+) => {$(
        $(#[$doc])*
        ///
        /// # Panics
        /// If the record has no such component; [`get`](Self::get) does not.
        #[track_caller]
        pub fn $method(&self, name: &str) -> $ty {
            match self.get(name) {
                Some(RecordValue::$variant(value)) => value,
                Some(other) => panic!("`{name}` is read with `.{}(..)`", other.scalar().class()),
                None => panic!("no component is named `{name}`; the record has {}", self.schema.names()),
            }
        }
    )+};
}

impl Record {
    getters! {
        /// The real of this name, which may be on a grid.
        real -> f64: Real;
        /// The integer of this name.
        int -> i64: Int;
        /// The truth value of this name.
        bool -> bool: Bool;
        /// The level of the cat of this name.
        cat -> &str: Cat;
    }

    /// The value of this name, if there is one.
    pub fn get(&self, name: &str) -> Option<RecordValue<'_>> {
        self.schema.position(name).map(|i| self.schema.columns[i].value(self.values[i]))
    }

    /// The names and values, as declared.
    pub fn iter(&self) -> impl Iterator<Item = (&str, RecordValue<'_>)> {
        let pairs = self.schema.columns.iter().zip(&self.values);
        pairs.map(|(column, &raw)| (column.name.as_str(), column.value(raw)))
    }

    /// Changes one value, as a `repair` or an operator of your own may. It does not know the
    /// range, which [`Space::check`](super::Space::check) tests.
    ///
    /// # Errors
    /// If there is no such component or level, or the value is of another class.
    pub fn set(&mut self, name: &str, value: RecordValue<'_>) -> Result<()> {
        self.set_at(name, value).map(drop)
    }

    /// Changes one value, and gives its position.
    pub(super) fn set_at(&mut self, name: &str, value: RecordValue<'_>) -> Result<usize> {
        let Some(i) = self.schema.position(name) else {
            bail!(Input, "no component is named `{name}`; the record has {}", self.schema.names());
        };
        self.values[i] = self.schema.columns[i].raw(value)?;
        Ok(i)
    }

    fn has_schema(&self, schema: &Arc<Schema>) -> bool {
        Arc::ptr_eq(&self.schema, schema) || self.schema == *schema
    }
}

impl Clone for Record {
    fn clone(&self) -> Self {
        Self { schema: self.schema.clone(), values: self.values.clone() }
    }

    fn clone_from(&mut self, source: &Self) {
        if !Arc::ptr_eq(&self.schema, &source.schema) {
            self.schema = source.schema.clone();
        }
        self.values.clone_from(&source.values);
    }
}

impl PartialEq for Record {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut record = f.debug_struct("Record");
        for (name, value) in self.iter() {
            match value {
                RecordValue::Real(value) => record.field(name, &value),
                RecordValue::Cat(level) => record.field(name, &level),
                _ => record.field(name, &format_args!("{value}")),
            };
        }
        record.finish()
    }
}

impl Part for Record {
    const SHAPE: Shape = Shape::Record;

    #[inline(always)]
    fn walk<G>(lens: impl Lens<G, Self>, cursor: &mut Cursor, visitor: &mut impl Visitor<G>) {
        if cursor.peek().is_none() {
            return;
        }
        let values = lens.then(|record| &record.values[..], |record| &mut record.values[..]);
        for i in 0..cursor.list(values, visitor) {
            cursor.scalar(values.then(move |all| &all[i], move |all| &mut all[i]), visitor);
        }
    }

    fn build(_: &mut Supply) -> Result<Self> {
        Ok(Self::default())
    }
}

impl Genome for Record {
    type Firsts = Firsts;
}

/// A `when` of a record's component.
pub(super) type Condition = Box<dyn Fn(&Record) -> bool + Send + Sync + RefUnwindSafe>;

/// The access to the records of one space.
pub(super) struct Records {
    pub schema: Arc<Schema>,
    pub conditions: Vec<(usize, Condition)>,
}

impl Access<Record> for Records {
    fn fits(&self, _: &Layout, record: &Record) -> Result<()> {
        if record.has_schema(&self.schema) {
            return Ok(());
        }
        let (ours, theirs) = (&self.schema.columns, &record.schema.columns);
        let same = ours.iter().zip(theirs).take_while(|(a, b)| a == b).count();
        let name = ours.get(same).or(theirs.get(same)).map_or("", |column| &column.name);
        bail!(
            Input,
            "the record is from another space, which differs at `{name}` in name, class or levels"
        )
    }

    fn contains(&self, layout: &Layout, record: &Record) -> Result<()> {
        Walked.contains(layout, record)
    }

    fn encode(&self, _: &Layout, record: &Record, out: &mut [Raw]) {
        out.iter_mut().zip(&record.values).for_each(|(out, raw)| *out = *raw);
    }

    fn write(&self, _: &Layout, values: &[Raw], record: &mut Record) {
        record.values.iter_mut().zip(values).for_each(|(out, raw)| *out = *raw);
    }

    fn decode(&self, _: &Layout, values: &[Raw]) -> Result<Record> {
        Ok(Record { schema: self.schema.clone(), values: values.into() })
    }

    fn activity(&self, layout: &Layout, record: &Record, out: &mut [bool]) {
        out.fill(true);
        for (i, holds) in &self.conditions {
            out[*i] &= holds(record);
        }
        layout.apply_guards(&record.values, out);
    }
}
