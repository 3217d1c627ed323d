//! What the output of `pipeline!` is made of, besides operators.

mod misuse;
mod named;
mod pipeline;
mod probe;

pub use misuse::{WarnsOfMutate, WarnsOfVariation};
pub use named::{Bare, Initializer, Rescale, call, call_for_real};
pub use pipeline::Pipeline;
pub use probe::ToStage;
