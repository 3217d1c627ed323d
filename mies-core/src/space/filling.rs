//! A record that is given its values one by one.

use alloc::{vec, vec::Vec};

use super::{Raw, Record, RecordValue, Space};
use crate::{Result, bail};

impl Space<Record> {
    /// Starts a record of this space, to be given one value for each component.
    pub fn record(&self) -> RecordBuilder<'_> {
        let record = self.decode(&vec![Raw(0); self.layout.n_values()]);
        RecordBuilder { space: self, record, given: vec![false; self.n_components()] }
    }
}

/// The values of a [`Record`] so far. Mistakes are reported by [`build`](Self::build).
#[derive(Debug)]
#[must_use]
pub struct RecordBuilder<'a> {
    space: &'a Space<Record>,
    record: Result<Record>,
    given: Vec<bool>,
}

impl RecordBuilder<'_> {
    /// Gives a real its value, also one on a grid.
    pub fn real(self, name: &str, value: f64) -> Self {
        self.with(name, RecordValue::Real(value))
    }

    /// Gives an integer its value.
    pub fn int(self, name: &str, value: i64) -> Self {
        self.with(name, RecordValue::Int(value))
    }

    /// Gives a truth value its value.
    pub fn bool(self, name: &str, value: bool) -> Self {
        self.with(name, RecordValue::Bool(value))
    }

    /// Gives a cat its level.
    pub fn cat(self, name: &str, level: &str) -> Self {
        self.with(name, RecordValue::Cat(level))
    }

    /// Gives a permutation its items.
    pub fn permutation(self, name: &str, items: &[usize]) -> Self {
        self.with(name, RecordValue::Permutation(items))
    }

    /// Says of each element of a subset whether it is a member.
    pub fn subset(self, name: &str, members: &[bool]) -> Self {
        self.with(name, RecordValue::Subset(members))
    }

    /// The record.
    ///
    /// # Errors
    /// Names the first component that is unknown, of another class, given twice, not given, or
    /// outside the space.
    pub fn build(self) -> Result<Record> {
        let record = self.record?;
        if let Some(i) = self.given.iter().position(|given| !given) {
            bail!(Input, "the record has no value for `{}`", record.schema.columns[i].name);
        }
        self.space.check(&record)?;
        Ok(record)
    }

    fn with(mut self, name: &str, value: RecordValue) -> Self {
        self.record = self.record.and_then(|mut record| {
            if core::mem::replace(&mut self.given[record.set_at(name, value)?], true) {
                bail!(Input, "the record is given `{name}` twice");
            }
            Ok(record)
        });
        self
    }
}
