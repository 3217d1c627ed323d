//! Operators' parameters: their values, what is allowed, and how they are stored.

mod choice;
mod formula;
mod numbers;
mod objectives;
mod slot;
mod value;
mod weights;

pub(crate) use choice::choices;
pub use choice::{Choice, IntoChoice, Options};
pub use formula::{Computed, Fixed, Formula, Numbers, Source, With, computed, computed_with};
pub use numbers::{IntoCount, IntoParam, IntoReals, Param};
pub use objectives::IntoRows;
pub(crate) use objectives::{Numbered, per_objective};
pub use slot::Slot;
pub use value::{Allowed, ParamValue, Parameter};
pub use weights::{IntoWeights, Weights};
