//! Parameters' values from config files.

use alloc::{string::String, vec::Vec};
use core::fmt;

use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};

use super::ParamValue;

/// From a number, a `bool`, a string, a list of numbers, a list of such lists, or nothing. The format
/// must describe itself, as JSON and TOML do.
impl<'de> Deserialize<'de> for ParamValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Value)
    }
}

struct Value;

macro_rules! plain {
    ($($method:ident($ty:ty))+) => {$(
        fn $method<E: Error>(self, value: $ty) -> Result<ParamValue, E> {
            Ok(value.into())
        }
    )+};
}

impl<'de> Visitor<'de> for Value {
    type Value = ParamValue;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a switch, a choice, a list of numbers or a list of such lists")
    }

    plain!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str) visit_string(String));

    fn visit_unit<E: Error>(self) -> Result<ParamValue, E> {
        Ok(ParamValue::Unset)
    }

    fn visit_none<E: Error>(self) -> Result<ParamValue, E> {
        Ok(ParamValue::Unset)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<ParamValue, A::Error> {
        let (mut list, mut rows) = (Vec::new(), Vec::new());
        while let Some(entry) = entries.next_element::<ParamValue>()? {
            match (entry.as_f64(), entry) {
                (Some(number), _) if rows.is_empty() => list.push(number),
                (_, ParamValue::List(row)) if list.is_empty() => rows.push(row),
                (_, entry) => {
                    let why = "a list holds only numbers, or only lists of numbers";
                    return Err(A::Error::custom(format_args!("{why}, but this one has {entry}")));
                }
            }
        }
        Ok(if rows.is_empty() { list.into() } else { rows.into() })
    }
}
