//! Individuals whose components are known only at run time.

use alloc::{boxed::Box, string::String, sync::Arc, vec, vec::Vec};
use core::{fmt, panic::RefUnwindSafe};

use super::access::{Access, Walked};
use super::schema::{Column, RecordValue, Schema, method};
use super::{
    Bundle, Cursor, Firsts, Gene, Genome, Layout, Lens, Part, Raw, Scalar, Shape, Supply, Visitor,
};
use crate::{Result, bail};

/// An individual of a space from [`Space::builder`](super::Space::builder): values by name.
///
/// Make one with [`Space::sample`](super::Space::sample) or [`Space::record`](super::Space::record).
#[derive(Default)]
pub struct Record {
    pub(super) schema: Arc<Schema>,
    /// One per column. That of a permutation or subset is its place in the next two.
    values: Vec<Raw>,
    orders: Vec<Vec<usize>>,
    subsets: Vec<Vec<bool>>,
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
                Some(other) => panic!("`{name}` is read with `.{}(..)`", method(other.form())),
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
        /// The items of the permutation of this name, in their order.
        permutation -> &[usize]: Permutation;
        /// For each element of the subset of this name, whether it is a member.
        subset -> &[bool]: Subset;
    }

    /// One whose values are all zero.
    pub(super) fn blank(schema: Arc<Schema>) -> Self {
        fn add<T: Clone + Default>(lists: &mut Vec<Vec<T>>, len: usize) -> Raw {
            lists.push(vec![T::default(); len]);
            Raw(lists.len() as u64 - 1)
        }
        let (mut orders, mut subsets) = (Vec::new(), Vec::new());
        let values = schema.columns.iter().map(|column| match (column.len, column.scalar) {
            (None, _) => Raw(0),
            (Some(len), Scalar::Bool) => add(&mut subsets, len),
            (Some(len), _) => add(&mut orders, len),
        });
        Self { values: values.collect(), schema, orders, subsets }
    }

    fn value(&self, i: usize) -> RecordValue<'_> {
        let (Column { scalar, levels, len, .. }, raw) = (&self.schema.columns[i], self.values[i]);
        match (scalar, len) {
            (Scalar::Bool, Some(_)) => RecordValue::Subset(&self.subsets[raw.0 as usize]),
            (_, Some(_)) => RecordValue::Permutation(&self.orders[raw.0 as usize]),
            (Scalar::Real { .. }, _) => RecordValue::Real(raw.real()),
            (Scalar::Int { .. }, _) => RecordValue::Int(i64::from_raw(raw)),
            (Scalar::Bool, _) => RecordValue::Bool(bool::from_raw(raw)),
            (Scalar::Cat(_), _) => {
                RecordValue::Cat(&levels[(raw.0 as usize).min(levels.len() - 1)])
            }
        }
    }

    /// The value of this name, if there is one.
    pub fn get(&self, name: &str) -> Option<RecordValue<'_>> {
        self.schema.position(name).map(|i| self.value(i))
    }

    /// The names and values, as declared.
    pub fn iter(&self) -> impl Iterator<Item = (&str, RecordValue<'_>)> {
        self.schema.columns.iter().enumerate().map(|(i, column)| (&*column.name, self.value(i)))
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
        let (raw, place) = (self.schema.columns[i].raw(value)?, self.values[i].0 as usize);
        match value {
            RecordValue::Permutation(items) => self.orders[place].copy_from_slice(items),
            RecordValue::Subset(members) => self.subsets[place].copy_from_slice(members),
            _ => self.values[i] = raw,
        }
        Ok(i)
    }

    fn has_schema(&self, schema: &Arc<Schema>) -> bool {
        Arc::ptr_eq(&self.schema, schema) || self.schema == *schema
    }
}

impl Clone for Record {
    fn clone(&self) -> Self {
        let Self { schema, values, orders, subsets } = self;
        Self {
            schema: schema.clone(),
            values: values.clone(),
            orders: orders.clone(),
            subsets: subsets.clone(),
        }
    }

    fn clone_from(&mut self, source: &Self) {
        if !Arc::ptr_eq(&self.schema, &source.schema) {
            self.schema = source.schema.clone();
        }
        self.values.clone_from(&source.values);
        self.orders.clone_from(&source.orders);
        self.subsets.clone_from(&source.subsets);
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
            macro_rules! list {
                ($lists:ident) => {
                    lens.then(
                        move |it| &it.$lists[it.values[i].0 as usize][..],
                        move |it| &mut it.$lists[it.values[i].0 as usize][..],
                    )
                };
            }
            match cursor.next_field().bundle {
                None => {
                    cursor.scalar(values.then(move |all| &all[i], move |all| &mut all[i]), visitor)
                }
                Some(Bundle::Permutation) => cursor.joint(list!(orders), visitor),
                Some(_) => cursor.joint(list!(subsets), visitor),
            }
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

    fn encode(&self, layout: &Layout, record: &Record, out: &mut [Raw]) {
        if layout.has_bundles {
            return Walked.encode(layout, record, out);
        }
        out.iter_mut().zip(&record.values).for_each(|(out, raw)| *out = *raw);
    }

    fn write(&self, layout: &Layout, values: &[Raw], record: &mut Record) {
        if layout.has_bundles {
            return Walked.write(layout, values, record);
        }
        record.values.iter_mut().zip(values).for_each(|(out, raw)| *out = *raw);
    }

    fn decode(&self, layout: &Layout, values: &[Raw], _: &[(usize, String)]) -> Result<Record> {
        let mut record = Record::blank(self.schema.clone());
        self.write(layout, values, &mut record);
        Ok(record)
    }

    fn activity(&self, layout: &Layout, record: &Record, out: &mut [bool]) {
        out.fill(true);
        for (i, _) in self.conditions.iter().filter(|(_, holds)| !holds(record)) {
            out[layout.fields[*i].span()].fill(false);
        }
        layout.apply_guards(|parent| record.values[parent.first_component], out);
    }
}
