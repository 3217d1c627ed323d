//! The stored forms of [`Record`] and [`Adaptive`].
//!
//! A record is stored with its names and levels, so it loads without its space and then fits it.

use alloc::{borrow::Cow, string::String, vec::Vec};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::schema::{Column, Schema};
use super::{Adaptive, Record, RecordValue};
use crate::version::Version;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Record")]
struct SavedRecord<'a> {
    version: Version<2>,
    components: Vec<(Cow<'a, str>, SavedValue<'a>)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedValue<'a> {
    Real(f64),
    Int(i64),
    Bool(bool),
    Cat { level: Cow<'a, str>, of: Cow<'a, [String]> },
    // Since version 2.
    Permutation(Cow<'a, [usize]>),
    Subset(Cow<'a, [bool]>),
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let components = self.iter().zip(&self.schema.columns).map(|((name, value), column)| {
            let value = match value {
                RecordValue::Real(value) => SavedValue::Real(value),
                RecordValue::Int(value) => SavedValue::Int(value),
                RecordValue::Bool(value) => SavedValue::Bool(value),
                RecordValue::Cat(level) => {
                    SavedValue::Cat { level: level.into(), of: (&column.levels).into() }
                }
                RecordValue::Permutation(items) => SavedValue::Permutation(items.into()),
                RecordValue::Subset(members) => SavedValue::Subset(members.into()),
            };
            (name.into(), value)
        });
        let components = Vec::from_iter(components);
        // The earliest version that can hold it, so that earlier releases read all that they can.
        let has_lists = self.schema.columns.iter().any(|column| column.len.is_some());
        SavedRecord { version: Version(1 + u32::from(has_lists)), components }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Record {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let components = SavedRecord::deserialize(deserializer)?.components;
        let columns = components.iter().map(|(name, saved)| Column {
            levels: if let SavedValue::Cat { of, .. } = saved { of.to_vec() } else { Vec::new() },
            ..Column::new(&**name, saved.value().form())
        });
        let mut record =
            Self::blank(Schema::new(columns.collect()).map_err(D::Error::custom)?.into());
        for (name, saved) in &components {
            record.set(name, saved.value()).map_err(D::Error::custom)?;
        }
        Ok(record)
    }
}

impl SavedValue<'_> {
    fn value(&self) -> RecordValue<'_> {
        match self {
            Self::Real(value) => RecordValue::Real(*value),
            Self::Int(value) => RecordValue::Int(*value),
            Self::Bool(value) => RecordValue::Bool(*value),
            Self::Cat { level, .. } => RecordValue::Cat(level),
            Self::Permutation(items) => RecordValue::Permutation(items),
            Self::Subset(members) => RecordValue::Subset(members),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Adaptive")]
struct SavedAdaptive<'a, G> {
    version: Version<1>,
    genome: G,
    step_sizes: Cow<'a, [f64]>,
}

impl<G: Serialize> Serialize for Adaptive<G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (genome, step_sizes) = (&self.genome, self.step_sizes().into());
        SavedAdaptive { version: Version(1), genome, step_sizes }.serialize(serializer)
    }
}

impl<'de, G: Deserialize<'de>> Deserialize<'de> for Adaptive<G> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = SavedAdaptive::deserialize(deserializer)?;
        Ok(Self::from_parts(saved.genome, saved.step_sizes.into()))
    }
}
