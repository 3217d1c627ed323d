//! Reading either version from a format that does not name or count its fields.

use std::{fmt, marker::PhantomData};

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::SavedFound;

#[rustfmt::skip]
const FIELDS: &[&str] = &[
    "version", "space", "directions", "noisy", "constant_memory", "reason", "elapsed", "n_results",
    "n_evals", "n_failures", "n_generations", "budget_spent", "population", "last_generation",
    "open_generation", "leaders", "evaluations", "additions",
];

pub(super) fn deserialize<'de, D: Deserializer<'de>, Rows: Deserialize<'de>>(
    deserializer: D,
) -> Result<SavedFound<'static, Rows>, D::Error> {
    deserializer.deserialize_struct("Found", FIELDS, EitherVersion(PhantomData))
}

struct EitherVersion<Rows>(PhantomData<Rows>);

impl<'de, Rows: Deserialize<'de>> Visitor<'de> for EitherVersion<Rows> {
    type Value = SavedFound<'static, Rows>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("struct Found")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        Deserialize::deserialize(MapAccessDeserializer::new(map))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        let of_both = First { n: FIELDS.len() - 1, fields: &mut fields };
        let mut saved = Self::Value::deserialize(SeqAccessDeserializer::new(of_both))?;
        if saved.version.0 > 1 {
            saved.additions = fields.next_element()?.flatten();
        }
        Ok(saved)
    }
}

/// A sequence that ends after `n` more fields.
struct First<A> {
    n: usize,
    fields: A,
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for First<A> {
    type Error = A::Error;

    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, A::Error> {
        let Some(n) = self.n.checked_sub(1) else { return Ok(None) };
        self.n = n;
        self.fields.next_element_seed(seed)
    }
}
