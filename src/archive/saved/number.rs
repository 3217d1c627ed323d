//! Numbers that any format can hold.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// JSON has no infinities, so in a readable format they are words.
#[derive(PartialEq)]
pub struct SavedNumber(pub f64);

impl Serialize for SavedNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() && !self.0.is_finite() {
            return serializer.collect_str(&self.0);
        }
        serializer.serialize_f64(self.0)
    }
}

impl<'de> Deserialize<'de> for SavedNumber {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged, expecting = "expected a number, \"inf\" or \"-inf\"")]
        enum Readable {
            Plain(f64),
            Word(String),
        }
        if !deserializer.is_human_readable() {
            return f64::deserialize(deserializer).map(Self);
        }
        match Readable::deserialize(deserializer)? {
            Readable::Plain(value) => Ok(Self(value)),
            Readable::Word(word) => word.parse().map(Self).map_err(D::Error::custom),
        }
    }
}

pub fn wrapped(values: &[f64]) -> Vec<SavedNumber> {
    values.iter().copied().map(SavedNumber).collect()
}

pub fn plain(numbers: &[SavedNumber]) -> Vec<f64> {
    numbers.iter().map(|number| number.0).collect()
}
