//! The stored forms of [`Record`] and [`Adaptive`].
//!
//! A record is stored with its names and levels, so it loads without its space and then fits it.

use alloc::{borrow::Cow, string::String, vec::Vec};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::record::{Column, Schema};
use super::{Adaptive, Record, RecordValue};
use crate::version::Version;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Record")]
struct SavedRecord<'a> {
    version: Version<1>,
    components: Vec<(Cow<'a, str>, SavedValue<'a>)>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedValue<'a> {
    Real(f64),
    Int(i64),
    Bool(bool),
    Cat { level: Cow<'a, str>, of: Cow<'a, [String]> },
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
            };
            (name.into(), value)
        });
        SavedRecord { version: Version, components: components.collect() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Record {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        for (name, saved) in SavedRecord::deserialize(deserializer)?.components {
            let (value, levels) = match &saved {
                SavedValue::Real(value) => (RecordValue::Real(*value), Vec::new()),
                SavedValue::Int(value) => (RecordValue::Int(*value), Vec::new()),
                SavedValue::Bool(value) => (RecordValue::Bool(*value), Vec::new()),
                SavedValue::Cat { level, of } => (RecordValue::Cat(level), of.to_vec()),
            };
            let column = Column { name: name.into(), scalar: value.scalar(), levels };
            values.push(column.raw(value).map_err(D::Error::custom)?);
            columns.push(column);
        }
        Ok(Self { schema: Schema::new(columns).map_err(D::Error::custom)?.into(), values })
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
        SavedAdaptive { version: Version, genome, step_sizes }.serialize(serializer)
    }
}

impl<'de, G: Deserialize<'de>> Deserialize<'de> for Adaptive<G> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = SavedAdaptive::deserialize(deserializer)?;
        Ok(Self::from_parts(saved.genome, saved.step_sizes.into()))
    }
}
