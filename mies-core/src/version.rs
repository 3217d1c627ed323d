//! The first field of a form that serde stores.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

/// Refuses any version but 1 to `N` as soon as it is read, before fields that may have changed.
pub struct Version<const N: u32>(pub u32);

impl<const N: u32> Serialize for Version<N> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, const N: u32> Deserialize<'de> for Version<N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = u32::deserialize(deserializer)?;
        let earlier = if N > 1 { " and earlier ones" } else { "" };
        let why =
            format_args!("saved in version {saved}, but this release reads version {N}{earlier}");
        if (1..=N).contains(&saved) { Ok(Self(saved)) } else { Err(D::Error::custom(why)) }
    }
}
