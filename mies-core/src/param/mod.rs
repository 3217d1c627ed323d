//! Operators' parameters: their values, what is allowed, and how they are stored.

mod choice;
mod formula;
mod numbers;
mod slot;
mod value;
mod weights;

pub(crate) use choice::choices;
pub use choice::{Choice, IntoChoice, Options};
pub use formula::{Computed, Fixed, Formula, Numbers, Source, With, computed, computed_with};
pub use numbers::{IntoCount, IntoParam, IntoReals, Param};
pub use slot::Slot;
pub use value::{Allowed, ParamValue, Parameter};
pub use weights::{IntoWeights, Weights};
