//! Numeric parameters: one number, one per component, parent or objective, or a closure's.

mod formula;
mod numbers;
mod objectives;
mod weights;

pub use formula::{Computed, Fixed, Formula, Numbers, Source, With, computed, computed_with};
pub use numbers::{IntoCount, IntoParam, IntoReals, Param};
pub use objectives::IntoRows;
pub(crate) use objectives::{Numbered, per_objective};
pub use weights::{IntoWeights, Weights};
