//! Operators' parameters as plain values: what they are, what is allowed, and how they are stored.

mod choice;
#[cfg(feature = "serde")]
mod saved;
mod setting;
mod slot;
mod value;

pub(crate) use choice::choices;
pub use choice::{Choice, IntoChoice, Options};
pub use setting::{Settable, Setting};
pub use slot::Slot;
pub use value::{Allowed, ParamValue, Parameter};
